"""The answer sheet's format. A long table in which each row names its own quantity, so rows may move."""

import re

from gearmark.intake.tables.headers import Headers
from gearmark.intake.tables.later_values import later_values
from gearmark.intake.tables.layout import Layout, describe
from gearmark.tabular.grids import Grid
from gearmark.text.messages import Message, refusal

FORMAT = 1
CODE_HEADER = "quantity_id"
LISTS_SHEET = "gearmark-lists"
_MARK = re.compile(r"gearmark:(\d{1,9}):(.+)")
_MOST_ROWS = 5000


def sheet_mark(course_id: str) -> str:
    """Stands in the column of ids, in a row of its own."""
    return f"gearmark:{FORMAT}:{course_id}"


def sheet_layout(grid: Grid, headers: Headers, file: str, label: str | Message) -> Layout | None:
    """None where the grid is no answer sheet."""
    rows = grid.rows if len(grid.rows) <= _MOST_ROWS else []
    marks = (
        (row, column, _MARK.fullmatch(cell))
        for row in rows
        for column, cell in enumerate(row)
        if "k:" in cell
    )
    last_row, column, mark = next((found for found in marks if found[-1]), (list[str](), 0, None))
    if mark and int(mark[1]) > FORMAT:
        raise refusal("intake.newer_sheet", file=file)
    if mark and mark[2] != headers.course.id:
        raise refusal("intake.other_course", file=file, found=mark[2], course=headers.course.id)
    top = next((index for index, row in enumerate(rows) if CODE_HEADER in row), None)
    if top is None and mark is None:
        return None
    header = list(rows[top]) if top is not None else [""] * max(map(len, rows))
    layout = describe(Layout(file, label, header, top or 0, 0, is_sheet=True), headers)
    column = layout.roles.setdefault("code", column)
    if "student" in layout.roles or not column:
        return None  # a group's table that happens to use the same header
    layout.roles.setdefault("value", column - 1)
    layout.unknown = [index for index in layout.unknown if index not in layout.roles.values()]
    if mark:
        codes = [row[column] for row in rows if column < len(row)]
        layout.later = later_values(headers.course, codes, last_row)
    if top is not None:
        rows[top] = []
    return layout
