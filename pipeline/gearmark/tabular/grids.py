"""A sheet as rows of text."""

import datetime
from dataclasses import dataclass

from gearmark.text.numbers import number_text


@dataclass(frozen=True)
class Grid:
    """One sheet. Cells are stripped text, and `rows[0]` is the spreadsheet's row 1.

    A date is "2026-05-01 12:30:00", an error "#DIV/0!", a formula with no stored result "=B2*2",
    and a cell shown as a percentage "2.5%". Rows of a text file may differ in length.
    """

    sheet: str  # "" for a text file
    rows: list[list[str]]
    hidden: bool = False
    saved: datetime.datetime | None = None  # when the workbook says it was last saved, in local time


def column_letters(index: int) -> str:
    """
    >>> column_letters(0), column_letters(27)
    ('A', 'AB')
    """
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def cell_text(cell: object) -> str:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, float):
        return number_text(cell)
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ", "seconds")
    return str(cell)
