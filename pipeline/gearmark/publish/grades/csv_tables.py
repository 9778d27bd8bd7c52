"""The tables of `grade`: grades, findings and decisions."""

from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np

from gearmark.formula.values import Floats, Indices
from gearmark.intake.instructor.overrides import DECISIONS_HEADER
from gearmark.marking.group_marks import Marks
from gearmark.marking.overrule import AppliedOverride
from gearmark.marking.results import CODE, NO_FINDING, VERDICTS, Verdict
from gearmark.publish.data_frames import Header, TypedColumns, from_rows
from gearmark.publish.files.csv_columns import Cells, value_cells
from gearmark.publish.files.csv_text import Cell, csv_bytes, csv_cell, csv_lines
from gearmark.publish.grades.report import Report
from gearmark.publish.progress import Tally
from gearmark.text.messages import Language

_GRADES: Header = {
    **dict.fromkeys(("student", "name", "variant"), "str"),
    "score": "float64",
    **dict.fromkeys(("grade", "national"), "str"),
    **{verdict.value: "int64" for verdict in VERDICTS},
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
    for work, grade, counts in zip(report.marks.submissions, scores.grades, scores.counts, strict=True):
        marked = [grade.score, grade.band.ects, grade.band.national.render(lang)] if grade else [None] * 3
        yield [work.student, work.name, work.variant, *marked, *counts]


def findings_table(report: Report) -> TypedColumns:
    return from_rows(_FINDINGS, _finding_rows(report))


def _finding_rows(report: Report) -> Iterator[tuple[Cell, ...]]:
    """What `findings_csv` writes, as values. That one works by columns, to be quick for a whole faculty."""
    for student, work in enumerate(report.marks.submissions):
        for found in report.result(student).findings:
            notable = found.verdict not in (Verdict.CORRECT, Verdict.MISSING)
            submitted = found.raw if found.submitted is None and notable else found.submitted
            roots = " ".join(found.roots) if notable else ""
            values = submitted, found.expected, found.key
            yield work.student, work.variant, found.quantity, *values, found.verdict.value, found.cause, roots


def decisions_csv(applied: Iterable[AppliedOverride]) -> bytes:
    rows = [
        [*override.wording, ruled_on, "yes" if changed else "no"] for override, ruled_on, changed in applied
    ]
    return csv_bytes(DECISIONS_HEADER, rows)


def findings_csv(marks: Marks, tally: Tally) -> Iterator[bytes]:
    """The file in pieces: student by student, in the order of the course."""
    yield csv_lines([_FINDINGS])
    who = _cells([f"{csv_cell(work.student)},{csv_cell(work.variant)}" for work in marks.submissions])
    quantities = _cells([csv_cell(name) for name in marks.items])
    verdicts = _cells([verdict.value for verdict in VERDICTS])
    cause_cell = cache(csv_cell)
    for start in range(0, len(who), _STUDENTS_AT_ONCE):
        batch = marks.verdict[:, start : start + _STUDENTS_AT_ONCE]
        students, items = np.nonzero(batch.T != NO_FINDING)
        students += start
        codes = marks.verdict[items, students]
        submitted, expected, key = (
            _values(marks, values[items, students], items)
            for values in (marks.submitted, marks.expected, marks.key)
        )
        roots = [""] * len(items)
        notable = np.flatnonzero((codes != CODE[Verdict.CORRECT]) & (codes != CODE[Verdict.MISSING]))
        for row, item, student in zip(
            notable.tolist(), items[notable].tolist(), students[notable].tolist(), strict=True
        ):
            roots[row] = " ".join(marks.root_ids(item, student))
            if not submitted[row] and (answer := marks.submissions[student].answers.get(marks.items[item])):
                submitted[row] = csv_cell(answer.raw)
        causes = map(cause_cell, marks.cause[items, students].tolist())
        columns = (who[students], quantities[items], submitted, expected, key, verdicts[codes])
        yield csv_lines(zip(*(column.tolist() for column in columns), causes, roots, strict=True))
        tally.advance(batch.shape[1])


def _values(marks: Marks, values: Floats, items: Indices) -> Cells:
    is_text = np.array(marks.is_text)[items]
    cells = np.empty(len(values), dtype=object)
    cells[is_text] = value_cells(values[is_text], is_text=True)
    cells[~is_text] = value_cells(values[~is_text], is_text=False)
    return cells


def _cells(texts: list[str]) -> Cells:
    return np.array(texts, dtype=object)
