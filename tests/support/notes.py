"""Building notes for tests: Word files with text, Office Math and embedded MathType objects."""

import io
import struct
import zipfile
from xml.sax.saxutils import escape

from gearmark.notes.arithmetic import check_arithmetic
from gearmark.notes.readers import read_note

_RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_NAMESPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math" '
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
    f'xmlns:o="urn:schemas-microsoft-com:office:office" xmlns:r="{_RELATIONSHIPS}" '
    'xmlns:v="urn:schemas-microsoft-com:vml"'
)
_CONTENT_TYPES = (
    '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">'
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="bin" ContentType="application/vnd.openxmlformats-officedocument.oleObject"/>'
    '<Override PartName="/word/document.xml" '
    'ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/></Types>'
)
_STYLES = f'<w:styles {_NAMESPACES}><w:style w:styleId="1"><w:name w:val="heading 1"/></w:style></w:styles>'


def checked(content, name="note.md"):
    data = content.encode() if isinstance(content, str) else content
    return check_arithmetic(read_note(data, name))


def verdicts(content, name="note.md"):
    return [str(step.verdict) for step in checked(content, name).steps]


def docx(*blocks, objects=(), prolog="", links=""):
    """`blocks` are XML, or plain text for a paragraph. `embedded(n)` shows `objects[n]`."""
    body = "".join(block if block.startswith("<") else paragraph(run(block)) for block in blocks)
    links += "".join(_link(f"o{n}", "oleObject", f"embeddings/{n}.bin") for n in range(len(objects)))
    parts = {
        "[Content_Types].xml": _CONTENT_TYPES,
        "_rels/.rels": _links(_link("main", "officeDocument", "word/document.xml")),
        "word/document.xml": f"{prolog}<w:document {_NAMESPACES}><w:body>{body}</w:body></w:document>",
        "word/styles.xml": _STYLES,
        "word/_rels/document.xml.rels": _links(_link("styles", "styles", "styles.xml") + links),
        **{f"word/embeddings/{n}.bin": content for n, content in enumerate(objects)},
    }
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def _link(name, kind, target):
    return f'<Relationship Id="{name}" Type="{_RELATIONSHIPS}/{kind}" Target="{target}"/>'


def _links(links):
    return f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{links}</Relationships>'


def paragraph(*parts):
    return f"<w:p>{''.join(part if part.startswith('<') else run(part) for part in parts)}</w:p>"


def heading(text):
    return f'<w:p><w:pPr><w:pStyle w:val="1"/></w:pPr>{run(text)}</w:p>'


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def raised(text):
    return run(text, '<w:vertAlign w:val="superscript"/>')


def lowered(text):
    return run(text, '<w:vertAlign w:val="subscript"/>')


def table(*rows):
    cells = ("".join(f"<w:tc>{paragraph(cell)}</w:tc>" for cell in row) for row in rows)
    return f"<w:tbl>{''.join(f'<w:tr>{row}</w:tr>' for row in cells)}</w:tbl>"


def embedded(number):
    return f'<w:r><w:object><o:OLEObject ProgID="Equation.3" r:id="o{number}"/></w:object></w:r>'


# An equation is described once and written in any format. Its parts are text, or ("frac", a, b),
# ("root", degree, a), ("sup", a), ("sub", a) and ("brackets", a), where a slot is text or a list of parts.


def _parts(slot):
    return [slot] if isinstance(slot, str | tuple) else slot


def omml(*parts):
    return f"<m:oMath>{_omml(list(parts))}</m:oMath>"


def _omml(slot):
    done = []
    for part in _parts(slot):
        if isinstance(part, str):
            done.append(f"<m:r><m:t>{escape(part)}</m:t></m:r>")
            continue
        kind, first, last = part[0], _omml(part[1]), _omml(part[-1])
        if kind == "frac":
            done.append(f"<m:f><m:num>{first}</m:num><m:den>{last}</m:den></m:f>")
        elif kind == "root":
            done.append(f"<m:rad><m:deg>{first}</m:deg><m:e>{last}</m:e></m:rad>")
        elif kind == "brackets":
            done.append(f"<m:d><m:e>{first}</m:e></m:d>")
        else:
            tag = f"m:s{kind.title()}"
            done.append(f"<{tag}><m:e>{done.pop()}</m:e><m:{kind}>{first}</m:{kind}></{tag}>")
    return "".join(done)


def mtef(version, *parts):
    header = (
        b"\3\1\1\3\x0a" if version == 3 else b"\5\1\0\6\x09DSMT6\0\1" + b"\x13WinAllCodePages\0\x11\5Symbol\0"
    )
    return header + b"\x0a" + _line(version, list(parts)) + b"\0"


def _line(version, slot):
    if not slot:
        return b"\x11" if version == 3 else b"\1\1"
    start = b"\1" if version == 3 else b"\1\0"
    return start + b"".join(_record(version, part) for part in _parts(slot)) + b"\0"


def _record(version, part):
    if isinstance(part, str):
        start = b"\2\x88" if version == 3 else b"\2\0\x88"
        return b"".join(start + struct.pack("<H", ord(character)) for character in part)
    kind, *slots = part
    selector, variation = {
        "frac": ((14, 0), (11, 0)),
        "root": ((13, int(bool(slots[0]))), (10, int(bool(slots[0])))),
        "sup": ((15, 0), (28, 0)),
        "sub": ((15, 1), (27, 0)),
        "brackets": ((1, 0), (1, 3)),
    }[kind][version == 5]
    slots = {"root": slots[::-1], "sup": ["", *slots], "sub": [*slots, ""]}.get(kind, slots)
    fences = _record(version, "()") if kind == "brackets" else b""
    start = b"\3" if version == 3 else b"\3\0"
    return (
        start + bytes([selector, variation, 0]) + b"".join(_line(version, s) for s in slots) + fences + b"\0"
    )


def equation_object(content):
    return compound_file("Equation Native", struct.pack("<H26x", 28) + content)


def compound_file(name, content):
    """An OLE file with one stream, padded to where streams leave the mini stream."""
    free, end = 0xFFFFFFFF, 0xFFFFFFFE
    sectors = max(8, -(-len(content) // 512))

    def entry(title, kind, child, start, size):
        encoded = title.encode("utf-16-le") + b"\0\0"
        return struct.pack("<64sHBB3I36xIQ", encoded, len(encoded), kind, 1, free, free, child, start, size)

    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack(
        "<16x5H6x9I", 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, end, 0, end, 0
    )
    chain = [0xFFFFFFFD, end, *range(3, sectors + 2), end]
    return (
        (header + struct.pack("<I", 0)).ljust(512, b"\xff")
        + struct.pack(f"<{len(chain)}I", *chain).ljust(512, b"\xff")
        + (entry("Root Entry", 5, 1, end, 0) + entry(name, 2, free, 2, sectors * 512)).ljust(512, b"\0")
        + content.ljust(sectors * 512, b"\0")
    )
