"""The tables of `grade`: grades, findings and decisions."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any

import numpy as np

from gearmark.formula.values import Floats, decode
from gearmark.intake.instructor.overrides import DECISIONS_HEADER
from gearmark.marking.group_marks import Marks
from gearmark.marking.overrule import AppliedOverride
from gearmark.marking.results import CODE, NO_FINDING, VERDICTS, Verdict
from gearmark.publish.data_frames import Header, TypedColumns, from_rows
from gearmark.publish.files.csv_columns import Cells, value_cells
from gearmark.publish.files.csv_text import Cell, csv_bytes, csv_cell, csv_lines
from gearmark.publish.grades.report import Report
from gearmark.publish.grades.status_words import status_reason
from gearmark.publish.progress import Tally
from gearmark.text.messages import Language

_GRADES: Header = {
    **dict.fromkeys(("student", "name", "variant"), "str"),
    "score": "float64",
    **dict.fromkeys(("grade", "national"), "str"),
    **{verdict.value: "int64" for verdict in VERDICTS},
    **dict.fromkeys(("status", "status_reason"), "str"),
}
_FINDINGS: Header = {
    **dict.fromkeys(("student", "variant", "quantity"), "str"),
    **dict.fromkeys(("submitted", "expected", "key"), "object"),
    **dict.fromkeys(("verdict", "cause", "root"), "str"),
}
_STUDENTS_AT_ONCE = 1000  # bounds the memory that cells take as strings


def grades_csv(report: Report, lang: Language) -> bytes:
    return csv_bytes(_GRADES, _grade_rows(report, lang))


def grades_table(report: Report, lang: Language) -> TypedColumns:
    return from_rows(_GRADES, _grade_rows(report, lang))


def _grade_rows(report: Report, lang: Language) -> Iterator[list[Cell]]:
    scores = report.scores
    for student, work in enumerate(report.marks.submissions):
        grade, standing = scores.grades[student], scores.standings[student]
        marked = [grade.score, grade.band.ects, grade.band.national.render(lang)] if grade else [None] * 3
        status = [standing.status.value if standing else None, status_reason(report, student, lang)]
        yield [work.student, work.name, work.variant, *marked, *scores.counts[student], *status]


def decisions_csv(applied: Iterable[AppliedOverride]) -> bytes:
    rows = [
        [*override.wording, ruled_on, "yes" if changed else "no"] for override, ruled_on, changed in applied
    ]
    return csv_bytes(DECISIONS_HEADER, rows)


def findings_table(marks: Marks) -> TypedColumns:
    columns = _finding_columns(marks, range(len(marks.submissions)), _decoded, lambda text: text or None)
    return {name: (dtype, cells) for (name, dtype), cells in zip(_FINDINGS.items(), columns, strict=True)}


def findings_csv(marks: Marks, tally: Tally) -> Iterator[bytes]:
    """The file in pieces."""
    yield csv_lines([_FINDINGS])
    everyone, text_cell = range(len(marks.submissions)), cache(csv_cell)
    for start in everyone[::_STUDENTS_AT_ONCE]:
        batch = everyone[start : start + _STUDENTS_AT_ONCE]
        columns = _finding_columns(marks, batch, value_cells, text_cell)
        yield csv_lines(zip(*(column.tolist() for column in columns), strict=True))
        tally.advance(len(batch))


def _finding_columns(
    marks: Marks, batch: range, as_values: Callable[[Floats, bool], Cells], as_text: Callable[[str], Any]
) -> list[Cells]:
    """Student by student, in the order of the course. Made by columns, since a faculty has a million rows."""
    in_batch, items = np.nonzero(marks.verdict[:, batch.start : batch.stop].T != NO_FINDING)
    students = in_batch + batch.start
    codes, is_text = marks.verdict[items, students], np.array(marks.is_text)[items]

    def values(of_all: Floats) -> Cells:
        found, cells = of_all[items, students], np.empty(len(items), dtype=object)
        cells[is_text], cells[~is_text] = as_values(found[is_text], True), as_values(found[~is_text], False)
        return cells

    def texts(found: Iterable[str]) -> Cells:
        return np.array(list(map(as_text, found)), dtype=object)

    submitted, roots = values(marks.submitted), texts([""]).repeat(len(items))
    notable = np.flatnonzero((codes != CODE[Verdict.CORRECT]) & (codes != CODE[Verdict.MISSING]))
    for row, item, student in np.column_stack([notable, items[notable], students[notable]]).tolist():
        roots[row] = as_text(" ".join(marks.root_ids(item, student)))
        if submitted[row] in ("", None) and (
            answer := marks.submissions[student].answers.get(marks.items[item])
        ):
            submitted[row] = as_text(answer.raw)
    works = marks.submissions[batch.start : batch.stop]
    return [
        texts(work.student for work in works)[in_batch],
        texts(work.variant for work in works)[in_batch],
        texts(marks.items)[items],
        submitted,
        values(marks.expected),
        values(marks.key),
        texts(verdict.value for verdict in VERDICTS)[codes],
        texts(marks.cause[items, students].tolist()),
        roots,
    ]


def _decoded(values: Floats, is_text: bool) -> Cells:
    distinct, positions = np.unique(values, return_inverse=True)
    return np.array([decode(value, is_text) for value in distinct.tolist()], dtype=object)[positions]
