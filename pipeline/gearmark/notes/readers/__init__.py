"""Reading a note from its bytes. Its content says what it is; the name only tells kinds of text apart."""

import io
from pathlib import PurePath

from gearmark.notes import stream
from gearmark.notes.document import MAX_CHARACTERS, Block, Note, arranged
from gearmark.notes.readers import markup
from gearmark.tabular import formats, limits
from gearmark.tabular.delimited import decode_text
from gearmark.text.messages import GearmarkError, Message, refusal

WORD_SUFFIXES = (".docx", ".docm", ".doc")
SUFFIXES = (*WORD_SUFFIXES, ".md", ".markdown", ".tex", ".txt")
PICTURE_SUFFIXES = (".djvu", ".jpg", ".jpeg", ".png", ".tif", ".tiff", ".heic", ".webp", ".gif", ".bmp")
OTHER_EDITORS_SUFFIXES = (".odt", ".rtf", ".pages")

_PICTURE_MARKS = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF8", b"AT&TFORM")
_FEWEST_LETTERS = 40


def read_note(data: bytes, name: str) -> Note:
    """Raises `GearmarkError` with what to hand in instead."""
    limits.check_size(len(data), limits.FILE_BYTES, name)
    suffix = PurePath(name).suffix.lower()
    remarks: list[Message] = []
    if b"%PDF-" in data[:64] or suffix == ".pdf":
        raise refusal("notes.pdf", file=name)
    if data.startswith(formats.OLE_SIGNATURE):
        data = _converted(data, name)
        remarks.append(Message("notes.converted"))
    if data.startswith(formats.ZIP_SIGNATURE) and suffix not in OTHER_EDITORS_SUFFIXES:
        from gearmark.notes.readers.word import read_word

        blocks = read_word(data, name)
    elif data.startswith(_PICTURE_MARKS) or suffix in PICTURE_SUFFIXES:
        raise refusal("notes.scan", file=name)
    elif not data.strip():
        raise refusal("notes.empty", file=name)
    elif suffix not in SUFFIXES or data.startswith(b"{\\rtf"):
        raise refusal("notes.unknown_format", file=name)
    elif suffix in WORD_SUFFIXES:
        raise refusal("notes.damaged", file=name)
    else:
        blocks = _text_blocks(data, name, suffix, remarks)
    if sum(len(block.text) for block in blocks) > MAX_CHARACTERS:
        raise refusal("notes.too_large", file=name)
    note = arranged(name, blocks)
    pictures = sum(block.text.count(stream.PICTURE) for block in blocks)
    text = "".join(block.text for block in blocks).replace(stream.PICTURE, "")
    if pictures and "=" not in text and sum(map(str.isalpha, text)) < _FEWEST_LETTERS * pictures:
        raise refusal("notes.scan", file=name)
    if not note.paragraphs:
        raise refusal("notes.empty", file=name)
    note.remarks = [*remarks, *([Message("notes.pictures", count=pictures)] if pictures else [])]
    return note


def _converted(data: bytes, name: str) -> bytes:
    import olefile

    from gearmark.notes.readers.legacy_word import to_docx

    try:
        with olefile.OleFileIO(io.BytesIO(data)) as container:
            is_word = container.exists("WordDocument")
            flags = container.openstream("WordDocument").read(12)[11] if is_word else 0
            encrypted = container.exists("EncryptedPackage") or flags & 1
    except Exception:  # olefile has no one exception for a damaged container
        raise refusal("notes.damaged", file=name) from None
    if encrypted or not is_word:
        raise refusal("notes.encrypted" if encrypted else "notes.unknown_format", file=name)
    return to_docx(data, name)


def _text_blocks(data: bytes, name: str, suffix: str, remarks: list[Message]) -> list[Block]:
    try:
        text = decode_text(data, name)
    except GearmarkError as error:
        if error.message.key == "tabular.broken_encoding":
            raise refusal("notes.broken_encoding", **error.message.args) from None
        raise refusal("notes.not_text", file=name) from None
    if len(text) > MAX_CHARACTERS:
        raise refusal("notes.too_large", file=name)
    if suffix != ".tex":
        return markup.read_text(text, markdown=suffix != ".txt")
    blocks, included = markup.read_tex(text)
    remarks += [Message("notes.not_included", files=included)] if included else []
    return blocks
