"""Reading any table file. Its kind is told from its content, not from its name."""

from pathlib import Path

from gearmark.tabular import delimited, limits
from gearmark.tabular.grids import Grid
from gearmark.text.messages import refusal

ZIP_SIGNATURE = b"PK\3\4"
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"


def read_bytes(path: Path, name: str = "") -> bytes:
    name = name or path.name
    try:
        limits.check_size(path.stat().st_size, limits.FILE_BYTES, name)
        return path.read_bytes()
    except FileNotFoundError:
        raise refusal("tabular.not_found", file=str(path)) from None
    except OSError as error:
        raise refusal("tabular.cannot_open", file=name, reason=error.strerror) from None


def read_grids(data: bytes, name: str, skip: str = "") -> list[Grid]:
    """The sheets that hold anything: at least one. `skip` names a sheet to leave out."""
    limits.check_size(len(data), limits.FILE_BYTES, name)
    if data.startswith((ZIP_SIGNATURE, OLE_SIGNATURE)):
        from gearmark.tabular.spreadsheets import read_sheets

        grids = read_sheets(data, name, skip)
    else:
        text = delimited.decode_text(data, name)
        if text.lstrip()[:9].lower().startswith(("<?xml", "<html", "<!doctype", "<table", "%pdf", "{\\rtf")):
            raise refusal("tabular.not_a_table", file=name)
        grids = [Grid("", delimited.split(text, name))]
    grids = [grid for grid in grids if any(map(any, grid.rows))]
    if not grids:
        raise refusal("tabular.empty", file=name)
    return grids
