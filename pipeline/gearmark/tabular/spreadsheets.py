"""xlsx, xls and ods, read by calamine and completed with what it leaves out."""

import datetime
import io
import zipfile

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from gearmark.tabular import delimited, limits
from gearmark.tabular.grids import Grid, cell_text
from gearmark.tabular.special_cells import PERCENT, SpecialCells, scan_ods, scan_xls, scan_xlsx
from gearmark.text.messages import GearmarkError, refusal
from gearmark.text.numbers import number_text


def read_sheets(data: bytes, name: str, skip: str) -> list[Grid]:
    try:
        marks = _scan(data, name)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = []
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet and about.name != skip:
                sheet = book.get_sheet_by_name(about.name)
                last_row, last_column = sheet.end or (0, 0)
                limits.check_shape(last_row + 1, last_column + 1, name)
                rows = [list(map(cell_text, row)) for row in sheet.to_python(skip_empty_area=False)]
                _complete(rows, marks.get(about.name, {}))
                limits.check_cells(rows, name)
                hidden = about.visible != SheetVisibleEnum.Visible
                sheets.append(Grid(about.name, _unpacked(rows, name), hidden, _saved(book)))
    except (GearmarkError, KeyboardInterrupt):
        raise
    except PasswordError:
        raise refusal("tabular.password", file=name) from None
    except BaseException as error:  # calamine's panic on a damaged file is no Exception
        raise refusal("tabular.corrupt", file=name) from error
    return sheets


def _scan(data: bytes, name: str) -> dict[str, SpecialCells]:
    """Runs before calamine, which would allocate a sheet of any size."""
    if not data.startswith(b"PK"):
        return scan_xls(data, name)
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        size = sum(member.file_size for member in package.infolist())
        limits.check_size(size, limits.WORKBOOK_BYTES, name, unpacked=True)
        if "xl/workbook.xml" in package.namelist():
            return scan_xlsx(package, name)
        if "META-INF/manifest.xml" in package.namelist():
            return scan_ods(package, name)
    raise refusal("tabular.not_a_table", file=name)


def _saved(book: CalamineWorkbook) -> datetime.datetime | None:
    try:
        saved = book.workbook_properties.modified
        return saved.astimezone().replace(tzinfo=None) if saved and saved.year > 2000 else None
    except (CalamineError, ValueError, OverflowError, OSError):
        return None


def _complete(rows: list[list[str]], marks: SpecialCells) -> None:
    for (row, column), mark in marks.items():
        if mark != PERCENT:
            rows.extend([] for _ in range(row + 1 - len(rows)))
            rows[row].extend([""] * (column + 1 - len(rows[row])))
            rows[row][column] = mark
        elif row < len(rows) and column < len(rows[row]) and rows[row][column]:
            rows[row][column] = number_text(float(rows[row][column]) * 100) + PERCENT
    width = max(map(len, rows), default=0)
    for cells in rows:
        cells.extend([""] * (width - len(cells)))


def _unpacked(rows: list[list[str]], name: str) -> list[list[str]]:
    """A CSV file that was opened with the wrong separator and saved as a workbook lies whole in column A."""
    lines = [row[0] for row in rows if len(row) == 1]
    filled = list(filter(None, lines))
    if len(filled) > 1 and any(all(line.count(mark) >= 2 for line in filled) for mark in ",;"):
        return delimited.split("\n".join(lines), name)
    return rows
