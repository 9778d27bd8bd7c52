"""CSV files: UTF-8, commas, decimal points, and text that no spreadsheet will run as a formula."""

import math
import re
from collections.abc import Iterable, Sequence

Cell = str | int | float | None

_NUMBER = re.compile(r"[+-]?\d+([.,]\d*)?([eE][+-]?\d+)?")
# Excel set to Ukrainian splits lines at semicolons, so a cell may also begin after one.
_FORMULA_START = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+@＝＋＠－-])")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def csv_bytes(header: Iterable[str], rows: Iterable[Sequence[Cell]], *, for_excel: bool = False) -> bytes:
    """A whole file. `for_excel` adds the byte-order mark without which Excel garbles Cyrillic.

    >>> csv_bytes(["student", "M"], [["=1+1", -72.4], ["07", None]])
    b"student,M\\r\\n'=1+1,-72.4\\r\\n07,\\r\\n"
    """
    lines = csv_lines(map(csv_cell, row) for row in [header, *rows])
    return b"\xef\xbb\xbf" + lines if for_excel else lines


def csv_lines(rows: Iterable[Iterable[str]]) -> bytes:
    """Rows whose cells have already been through `csv_cell`."""
    return "\r\n".join([*map(",".join, rows), ""]).encode("utf-8", errors="replace")


def csv_cell(value: Cell) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        text = inert(value)
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
    if isinstance(value, float):
        return repr(float(value) + 0.0).removesuffix(".0") if math.isfinite(value) else ""  # -0.0 + 0.0 is 0
    return str(value)


def inert(text: str) -> str:
    """Text with an apostrophe wherever a spreadsheet would see a formula begin."""
    text = text.replace("\0", "")
    return text if _NUMBER.fullmatch(text) else _FORMULA_START.sub(r"\1'", text)
