"""What Gearmark's workbooks share: plain sheets with a heading row, in which text is only ever text."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from gearmark.publish.files.csv_text import Cell

_STYLES: dict[str, dict[str, object]] = {
    "head": {"bold": True, "bg_color": "#E8EDF4", "text_wrap": True, "valign": "top"},
    "subhead": {"font_color": "#5A6372", "bg_color": "#E8EDF4", "bottom": 1, "valign": "top"},
    "text": {"num_format": "@"},  # so that "07" stays "07" when the cell is edited
    "strong": {"bold": True},
    "wrap": {"text_wrap": True},
    "wrong": {"font_color": "#B3261E", "bg_color": "#FCEFED", "bold": True},
    "carried": {"font_color": "#855700", "bg_color": "#FDF6E4", "italic": True},
    "missing": {"font_color": "#5A6372", "bg_color": "#F1F1EE"},
    "unchecked": {"font_color": "#54469C", "bg_color": "#F1EFFA", "underline": 1},
    "unreadable": {"font_color": "#54469C", "bg_color": "#F1EFFA", "underline": 1, "bold": True},
}
_LINE_HEIGHT, _TALLEST_ROW = 15, 409  # in points; the second is Excel's limit


class Column(NamedTuple):
    heading: str
    width: float
    style: str = ""


class Sheet:
    """Rows are added from the top down."""

    def __init__(self, sheet: Any, formats: dict[str, Any], columns: Sequence[Column], frozen: int) -> None:
        self._sheet = sheet
        self._formats = formats
        self._styles = [column.style for column in columns]
        self._wrapped = {
            index: column.width for index, column in enumerate(columns) if column.style == "wrap"
        }
        self._frozen = frozen
        self._head_rows = 0
        self._rows = 0
        for index, column in enumerate(columns):
            sheet.set_column(index, index, column.width)
        lines = max(_lines(column.heading, column.width) for column in columns)
        sheet.set_row(0, _LINE_HEIGHT * min(lines, 7) + 3)
        self.add_heading([column.heading for column in columns], "head")

    def add_heading(self, cells: Sequence[str], style: str = "subhead") -> None:
        self.add(cells, [style] * len(cells))
        self._head_rows += 1

    def add(self, cells: Sequence[Cell], styles: Sequence[str] = ()) -> None:
        sheet, row, format_of = self._sheet, self._rows, self._formats.get
        # LibreOffice does not fit a row to its text on opening, and prints it over the row above.
        lines = max((_lines(str(cells[at] or ""), width) for at, width in self._wrapped.items()), default=1)
        if lines > 1 and row:
            sheet.set_row(row, min(_LINE_HEIGHT * lines, _TALLEST_ROW))
        for column, (cell, style) in enumerate(zip(cells, styles or self._styles, strict=True)):
            if isinstance(cell, str):
                sheet.write_string(row, column, cell, format_of(style))
            elif cell is not None and math.isfinite(cell):
                sheet.write_number(row, column, cell, format_of(style))
        self._rows += 1

    def finish(self) -> None:
        self._sheet.freeze_panes(self._head_rows, self._frozen)
        self._sheet.autofilter(self._head_rows - 1, 0, self._rows - 1, len(self._styles) - 1)
        self._sheet.repeat_rows(0, self._head_rows - 1)
        self._sheet.set_paper(9)  # A4
        self._sheet.set_landscape()
        if len(self._styles) <= 20:
            self._sheet.fit_to_pages(1, 0)


def _lines(text: str, width: float) -> int:
    return math.ceil(1.25 * len(text) / width)


class Book:
    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._formats = {name: workbook.add_format(style) for name, style in _STYLES.items()}
        self.sheets: list[Sheet] = []

    def sheet(self, name: str, columns: Sequence[Column], *, frozen: int = 1) -> Sheet:
        self.sheets.append(Sheet(self._workbook.add_worksheet(name), self._formats, columns, frozen))
        return self.sheets[-1]


@contextmanager
def new_book(path: Path, title: str, *, cells: int) -> Iterator[Book]:
    """`cells` is about how many there will be: a large book is spooled to disk, beside `path`."""
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    is_large = cells > 200_000
    options = {"constant_memory": is_large, "in_memory": not is_large, "tmpdir": str(path.parent)}
    workbook = Workbook(str(path), options)
    # A fixed date, so that the same inputs give the same file.
    workbook.set_properties({"title": title, "author": "Gearmark", "created": datetime(2000, 1, 1)})
    book = Book(workbook)
    yield book
    for sheet in book.sheets:
        sheet.finish()
    try:
        workbook.close()
    except FileCreateError as error:
        raise error.args[0] from None  # the OSError behind it
