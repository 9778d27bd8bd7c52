"""Reading a table file: which of its sheets hold work, and in which layout."""

import re
from dataclasses import replace

from gearmark.intake.attempts import FileContents
from gearmark.intake.tables.headers import Headers
from gearmark.intake.tables.layout import QUANTITY_ROLES, Layout, describe, find_layout, shortened
from gearmark.intake.tables.long import read_fact, read_long
from gearmark.intake.tables.roles import role_of
from gearmark.intake.tables.rows import Body
from gearmark.intake.tables.sheet_format import LISTS_SHEET, sheet_layout
from gearmark.intake.tables.wide import read_wide
from gearmark.submission import Problem
from gearmark.tabular.formats import read_grids
from gearmark.tabular.grids import Grid
from gearmark.text.messages import LANGUAGES, GearmarkError, Message, refusal, translate

# After a label: "Name: ...", and "Variant No. 28" with no colon.
_FACT_BREAK = re.compile(r":|(?<=variant|варіант|вариант)\s*(?:№|No\.?)?\s*(?=\d+$)", re.IGNORECASE)


def read_table(data: bytes, file: str, headers: Headers) -> FileContents:
    return read_work_in(read_grids(data, file, skip=LISTS_SHEET), file, headers)


def read_work_in(grids: list[Grid], file: str, headers: Headers) -> FileContents:
    if any(map(_is_gradebook, grids)):  # its copy of the values would pass for everybody's latest attempt
        return FileContents(ignored=Message("intake.own_gradebook"))
    labels = [
        file if len(grids) == 1 else Message("intake.sheet", file=file, sheet=grid.sheet) for grid in grids
    ]
    layouts = [sheet_layout(grid, headers, file, label) for grid, label in zip(grids, labels, strict=True)]
    if not any(layouts):  # beside an answer sheet, other sheets are the student's rough work
        layouts = [find_layout(grid, headers, file, label) for grid, label in zip(grids, labels, strict=True)]
    usable = [index for index, layout in enumerate(layouts) if layout and _holds_work(layout, headers)]
    usable = [index for index in usable if not grids[index].hidden] or usable
    if not usable:
        return _without_work(next(filter(None, layouts), None), file, headers)

    reading, refusals = FileContents(), []
    for index, (grid, layout) in enumerate(zip(grids, layouts, strict=True)):
        if layout is None or index not in usable:
            key = "intake.hidden_sheet" if grid.hidden else "intake.sheet_not_read"
            reading.problems.append(Problem(Message(key, file=labels[index])))
            continue
        try:
            part = _read_sheet(grid, layout, headers)
        except GearmarkError as error:
            refusals.append(error)
            reading.problems.append(Problem(error.message, refused=True))
        else:
            reading.attempts += part.attempts
            reading.problems += part.problems
    if len(refusals) == len(usable):
        raise refusals[0]
    return reading


def _is_gradebook(grid: Grid) -> bool:
    return any(
        grid.sheet == translate("workbook.grades", lang)
        and {translate(f"pages.{column}", lang) for column in ("ects", "national", "count_carried")}
        <= {cell for row in grid.rows[:1] for cell in row}
        for lang in LANGUAGES
    )


def _holds_work(layout: Layout, headers: Headers) -> bool:
    return layout.is_long or any(step.id not in headers.course.givens for step, _ in layout.headings.values())


def _without_work(layout: Layout | None, file: str, headers: Headers) -> FileContents:
    """A roster, a table of variants or of marks may well lie among the work."""
    if layout is None or len(layout.roles) + len(layout.headings) < 2:
        raise refusal("intake.no_header", file=file, course=headers.course.id)
    unknown = [layout.header[column] for column in layout.unknown if layout.header[column]]
    if unknown and "mark" not in layout.roles:
        why, header = headers.why_unknown(unknown[0]), shortened(unknown[0])
        raise refusal("intake.no_known_column", file=file, header=header, why=why)
    return FileContents(ignored=Message("intake.no_values"))


def _read_sheet(grid: Grid, layout: Layout, headers: Headers) -> FileContents:
    suited = headers if layout.is_sheet else headers.suited_to(_quantity_names(grid, layout))
    if suited is not headers and not layout.is_long:
        layout = describe(replace(layout, roles={}, headings={}, other_names=[], unknown=[]), suited)
    body = Body(grid, layout, suited)
    if layout.is_long:
        read_long(body)
    elif len(body.rows) > 1 and not layout.names_students:
        raise refusal("intake.no_student_column", where=layout.row_place(layout.top + 1))
    else:
        read_wide(body)
    body.note_unknown_columns()
    if len(body.reading.attempts) == 1 and layout.start:
        _read_title_rows(body)
    return body.reading


def _quantity_names(grid: Grid, layout: Layout) -> set[str]:
    if not layout.is_long:
        return {layout.header[column] for column in layout.headings}
    column = next(layout.roles[role] for role in QUANTITY_ROLES if role in layout.roles)
    return {row[column] for row in grid.rows[layout.start : layout.start + 1000] if column < len(row)}


def _read_title_rows(body: Body) -> None:
    """One student's own table may say above it whose it is."""
    (attempt,) = body.reading.attempts
    for number, row in enumerate(body.grid.rows[: body.layout.top], 1):
        parts = [part.strip() for cell in row for part in _FACT_BREAK.split(cell) if part.strip()]
        labels, texts = parts[::2], parts[1::2]
        if len(labels) == len(texts) and all(map(role_of, labels)) and not any(map(role_of, texts)):
            for label, text in zip(labels, texts, strict=True):
                read_fact(attempt, label, text, body.layout.row_place(number), named=True)
