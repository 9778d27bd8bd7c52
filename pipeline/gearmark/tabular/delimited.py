"""CSV and TSV: the encoding and the separator are found from the file itself."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from gearmark.tabular import limits
from gearmark.text.messages import GearmarkError, Message, refusal
from gearmark.text.spelling import fold

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SAMPLE = 200_000
_CYRILLIC_WORD = re.compile("[А-ЯІЇЄҐЁ]?[а-яіїєґё]+|[А-ЯІЇЄҐЁ]+")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*[\r\n]+', re.IGNORECASE)
# How exports keep a spreadsheet from reading text as a number or a formula: ="07" and '=text.
_GUARDED = re.compile(r'="([^"]*)"|\'([-+=@].*)', re.DOTALL)


def decode_text(data: bytes, name: str) -> str:
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "")
    head = data[:4096]
    if not encoding and head.count(0) * 10 > len(head):
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        # UTF-8 up to some point and not after it was pasted together or cut: no code page reads it.
        if encoding or re.search(rb"(?:[\xd0\xd1][\x80-\xbf]){4}", data):
            row = data.count(b"\n", 0, error.start) + 1
            raise refusal("tabular.broken_encoding", file=name, row=row) from None
        text = data.decode(_code_page(data[:_SAMPLE]), errors="replace")
    text = text.rstrip("\x00\x1a")
    if _CONTROL.search(text, 0, _SAMPLE):
        raise refusal("tabular.not_a_table", file=name)
    return text.replace("\ufeff", "").replace("\u200b", "")


def _code_page(sample: bytes) -> str:
    """Windows-1251, unless that makes nonsense of the words."""
    tokens = re.findall(rb"[A-Za-z\x80-\x84\x86-\x90\x98-\x9f\xa1-\xaa\xac-\xba\xbc-\xff]{4,}", sample)
    words = {token.decode("cp1251", errors="replace") for token in tokens if not token.isascii()}
    plausible = sum(bool(_CYRILLIC_WORD.fullmatch(word)) or fold(word).isascii() for word in words)
    if 2 * plausible >= len(words):
        return "cp1251"
    if all(2 * sum(map(str.isascii, word)) >= len(word) for word in words) and not plausible:
        return "cp1252"  # Latin words with an accent here and there
    from charset_normalizer import from_bytes

    pages = ["cp1251", "cp1252", "cp866", "koi8_u", "mac_cyrillic"]
    best = from_bytes(b" ".join(token for token in tokens if not token.isascii()), cp_isolation=pages).best()
    return best.encoding if best else "cp1251"


def split(text: str, name: str) -> list[list[str]]:
    """Every row, empty ones too, so that a row's position is its number in a spreadsheet."""
    limits.check_shape(max(text.count("\n"), text.count("\r")), 1, name)
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]
    separator = declared[1] if declared and declared[1] not in '" ' else find_separator(text)
    rows = _rows(text, separator, name)
    limits.check_shape(len(rows), max(map(len, rows), default=0), name)
    if max(map(len, text.splitlines()), default=0) > limits.CELL_LENGTH or '"' in text:
        limits.check_cells(rows, name)
    if '="' in text or re.search("'[-+=@]", text):
        return [[unguarded(cell) for cell in row] for row in rows]
    return rows


def find_separator(text: str) -> str:
    """Commas also stand in numbers and titles, so they must split the rows evenly to count."""
    scores = {}
    for separator in "\t;,|":
        reader = csv.reader(io.StringIO(text[:100_000], newline=""), delimiter=separator)
        widths = Counter(len(row) for row in islice(filter(any, reader), 100) if len(row) > 1)
        scores[separator] = max(widths.values(), default=0) if separator == "," else widths.total()
    return max(scores, key=scores.__getitem__)


def _rows(text: str, separator: str, name: str) -> list[list[str]]:
    stream = io.StringIO(text, newline="")
    try:
        reader = csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=True)
        return [list(map(str.strip, row)) for row in reader]
    except csv.Error:
        stream.seek(0)
    # A stray quotation mark must not swallow the rows after it.
    rows: list[list[str]] = []
    for line in stream:
        quote = None if line.count('"') % 2 else '"'
        try:
            row = next(csv.reader([line], delimiter=separator, skipinitialspace=True, quotechar=quote))
        except csv.Error:
            message = Message("tabular.cell_too_long", file=name, row=len(rows) + 1, limit=limits.CELL_LENGTH)
            raise GearmarkError(message) from None
        rows.append([cell.strip() for cell in row])
    return rows


def unguarded(cell: str) -> str:
    match = _GUARDED.fullmatch(cell)
    return cell if match is None else match[1] or match[2] or ""


def maybe_thousands(rows: list[list[str]], enough: int) -> set[str]:
    """Values like 1,450 in a table that shows no sign of using that mark for decimals.

    They are in doubt if another value plainly groups thousands, or if there are `enough` of them and
    other values use the other mark.
    """
    found: set[str] = set()
    for mark, other in ((",", "."), (".", ",")):
        grouped = rf"-?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})"
        suspects, proven = set(), False
        for cell in _numbers_with(mark, rows):
            if re.fullmatch(grouped, cell):
                suspects.add(cell)
            elif re.fullmatch(rf"{grouped}+(?:[{other}]\d+)?", cell):
                proven = True
            elif other not in cell and cell.count(mark) == 1:
                break
        else:
            if proven or (len(suspects) >= enough and any(_numbers_with(other, rows))):
                found |= suspects
    return found


def _numbers_with(mark: str, rows: list[list[str]]) -> Iterator[str]:
    return (cell for row in rows for cell in row if mark in cell and re.fullmatch(r"-?[\d.,]+", cell))
