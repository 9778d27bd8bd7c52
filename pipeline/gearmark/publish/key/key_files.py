"""All that `key` writes: key.csv, key.xlsx, key.html and a worked solution for each variant asked for."""

from collections.abc import Mapping, Sequence

import numpy as np

from gearmark.engine.gaps import Gap, find_gaps
from gearmark.engine.solve import Solution
from gearmark.formula.values import decode
from gearmark.publish.data_frames import Dtype, TypedColumns
from gearmark.publish.files.csv_columns import encoded, joined_columns
from gearmark.publish.files.csv_text import Cell, csv_cell, csv_lines
from gearmark.publish.files.output_folder import OutputFolder
from gearmark.publish.files.workbook import Column, new_book
from gearmark.publish.progress import Progress, Tally
from gearmark.publish.typeset import notation
from gearmark.text.messages import Language, translate

KEY_PAGE = "key.html"
_ROWS_AT_ONCE = 16384  # bounds the memory that cells take as strings


def write_key(
    out: OutputFolder,
    solution: Solution,
    *,
    lang: Language,
    worked: Sequence[int],
    csv_only: bool = False,
    progress: Progress | None = None,
) -> None:
    """`worked` holds the rows of `solution` that get a worked solution."""
    count = len(solution.ids)
    tally = Tally(progress, count if csv_only else 2 * count + len(worked))
    _write_csv(out, solution, tally)
    if csv_only:
        return
    from gearmark.publish.key.key_pages import KeyPages

    gaps = find_gaps(solution)
    pages = KeyPages(solution, gaps, worked, lang)
    for row in worked:
        out.write_text(pages.files[row], pages.worked_solution(row))
        tally.advance()
    out.write_text(KEY_PAGE, pages.index())
    _write_workbook(out, solution, gaps, lang, tally)


def key_table(solution: Solution) -> TypedColumns:
    columns: dict[str, tuple[Dtype, object]] = {"variant": ("str", list(solution.ids))}
    for name, step in solution.course.steps.items():
        values = solution.values[name]
        if step.is_text:
            columns[name] = "str", [decode(code, is_text=True) for code in values.tolist()]
        else:
            columns[name] = "float64", values
    return columns


def _write_csv(out: OutputFolder, solution: Solution, tally: Tally) -> None:
    steps = solution.course.steps
    with out.staged_path("key.csv").open("wb", buffering=2**18) as file:
        file.write(csv_lines([map(csv_cell, ["variant", *steps])]))
        for start in range(0, len(solution.ids), _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            ids = encoded(map(csv_cell, solution.ids[rows]))
            columns = joined_columns(
                (solution.values[name][rows], step.is_text) for name, step in steps.items()
            )
            file.writelines(b",".join(cells) + b"\r\n" for cells in zip(ids, *columns, strict=True))
            tally.advance(len(ids))


def _write_workbook(
    out: OutputFolder, solution: Solution, gaps: Mapping[int, list[Gap]], lang: Language, tally: Tally
) -> None:
    course = solution.course
    steps = [step for step in course.steps.values() if solution.applies[step.id].any()]
    variant = Column(translate("pages.variant", lang), 11, "text")
    cells = len(steps) * len(solution.ids)
    with new_book(out.staged_path("key.xlsx"), course.title.render(lang), cells=cells) as book:
        columns = [variant, *(Column(step.title.render(lang), 15) for step in steps)]
        sheet = book.sheet(translate("workbook.key", lang), columns)
        sheet.add_heading(["", *(notation.heading(step, lang) for step in steps)])
        sheet.add_heading(["variant", *(step.id for step in steps)])
        table = np.column_stack([solution.values[step.id] for step in steps])
        texts = [index for index, step in enumerate(steps) if step.is_text]
        for name, values in zip(solution.ids, table, strict=True):
            row: list[Cell] = values.tolist()
            for index in texts:
                text = decode(values[index], is_text=True)
                row[index] = None if text is None else notation.value_text(course, text, lang)
            sheet.add([name, *row])
            tally.advance()
        if gaps:
            design, remark = (translate(f"workbook.{name}", lang) for name in ("design", "remark"))
            sheet = book.sheet(
                translate("workbook.remarks", lang),
                [variant, Column(design, 26), Column(remark, 110, "wrap")],
            )
            for index, found in gaps.items():
                for gap in found:
                    state = translate("key_pages.no_design" if gap.fatal else "key_pages.assumed", lang)
                    sheet.add([solution.ids[index], state, gap.detail.render(lang)])
