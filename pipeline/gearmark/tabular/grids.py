"""Any table file as rows of text. The kind of file is told from its content, not from its name."""

import datetime
from dataclasses import dataclass
from pathlib import Path

from gearmark.messages import GearmarkError, Message
from gearmark.tabular import delimited, limits

ZIP_SIGNATURE = b"PK"
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"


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


def read_bytes(path: Path, name: str = "") -> bytes:
    name = name or path.name
    try:
        limits.check_size(path.stat().st_size, limits.FILE_BYTES, name)
        return path.read_bytes()
    except FileNotFoundError:
        raise GearmarkError(Message("tabular.not_found", file=str(path))) from None
    except OSError as error:
        raise GearmarkError(Message("tabular.cannot_open", file=name, reason=error.strerror)) from None


def read_grids(data: bytes, name: str, skip: str = "") -> list[Grid]:
    """The sheets that hold anything: at least one. `skip` names a sheet to leave out."""
    limits.check_size(len(data), limits.FILE_BYTES, name)
    if data.startswith((ZIP_SIGNATURE + b"\x03\x04", OLE_SIGNATURE)):
        from gearmark.tabular.workbook import read_sheets

        grids = read_sheets(data, name, skip)
    else:
        text = delimited.decode(data, name)
        if text.lstrip()[:9].lower().startswith(("<?xml", "<html", "<!doctype", "<table", "%pdf", "{\\rtf")):
            raise GearmarkError(Message("tabular.not_a_table", file=name))
        grids = [Grid("", delimited.split(text, name))]
    grids = [grid for grid in grids if any(map(any, grid.rows))]
    if not grids:
        raise GearmarkError(Message("tabular.empty", file=name))
    return grids


def column_letters(index: int) -> str:
    """
    >>> column_letters(0), column_letters(27)
    ('A', 'AB')
    """
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
