"""grades.csv, decisions.csv and findings.csv, straight from the arrays of marks."""

from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np

from gearmark.formula.values import Floats, Indices
from gearmark.intake.instructor.overrides import DECISIONS_HEADER
from gearmark.marking.group_marks import Marks
from gearmark.marking.overrule import AppliedOverride
from gearmark.marking.results import CODE, NO_FINDING, VERDICTS, Verdict
from gearmark.publish.files.csv_columns import Cells, value_cells
from gearmark.publish.files.csv_text import Cell, csv_bytes, csv_cell, csv_lines
from gearmark.publish.grades.report import Report
from gearmark.publish.progress import Tally
from gearmark.text.messages import Language

_FINDINGS = ("student", "variant", "quantity", "submitted", "expected", "key", "verdict", "cause", "root")
_STUDENTS_AT_ONCE = 1000  # bounds the memory that cells take as strings


def grades_csv(report: Report, lang: Language) -> bytes:
    rows: list[list[Cell]] = []
    for work, grade, counts in zip(
        report.marks.submissions, report.scores.grades, report.scores.counts, strict=True
    ):
        marked = [grade.score, grade.band.ects, grade.band.national.render(lang)] if grade else [None] * 3
        rows.append([work.student, work.name, work.variant, *marked, *counts])
    return csv_bytes(["student", "name", "variant", "score", "grade", "national", *VERDICTS], rows)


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
