"""Marking a group: the passes over the course, and gathering their results."""

from collections.abc import Sequence

import numpy as np

from gearmark.course.model import Course
from gearmark.course.rules import Rules
from gearmark.engine.solve import Solution, solve
from gearmark.formula.values import Floats, Indices, encode
from gearmark.marking.checks import mark_checks
from gearmark.marking.group_marks import Marks
from gearmark.marking.other_givens import Anchors
from gearmark.marking.results import Reason, Verdict
from gearmark.marking.spans import MID, Span, point
from gearmark.marking.state import CODE, NO_FINDING, Batch, State
from gearmark.marking.steps import mark_step
from gearmark.marking.thousands import spare_thousands
from gearmark.marking.unsafe import flag_unsafe_designs
from gearmark.matrix.expand import Matrix
from gearmark.submission import Submission

# A pass that learns of an omitted choice is followed by another that starts from it.
_MOST_PASSES = 4
# Arrays of this many students stay in the processor's cache.
_STUDENTS_AT_ONCE = 2500
# Beyond this, squares overflow. No quantity of a course comes near it.
_LARGEST_VALUE = 1e100


def mark(course: Course, rules: Rules, matrix: Matrix, submissions: Sequence[Submission]) -> Marks:
    marks = _blank_marks(course, rules, submissions)
    working = np.array([index for index, work in enumerate(submissions) if work.answers], dtype=np.intp)
    for start in range(0, len(working), _STUDENTS_AT_ONCE):
        students = working[start : start + _STUDENTS_AT_ONCE]
        works = [submissions[student] for student in students]
        key = solve(
            course, matrix.assignments([work.variant for work in works], [work.settings for work in works])
        )
        for name, values in key.values.items():
            marks.key[marks.index[name], students] = values
        with np.errstate(all="ignore"):
            _mark_in_passes(marks, students, key)
    _note_unreadable(marks)
    with np.errstate(all="ignore"):
        spare_thousands(marks)
        _find_other_givens(marks, matrix)
    _drop_unasked(marks)
    return marks


def _blank_marks(course: Course, rules: Rules, submissions: Sequence[Submission]) -> Marks:
    shape = (len(course.items), len(submissions))
    submitted, expected, key, right = (np.full(shape, np.nan) for _ in range(4))
    rows = {name: row for row, name in enumerate(course.items)}
    for student, work in enumerate(submissions):
        cells = {
            rows[name]: value if type(value) is float else encode(value)
            for name, answer in work.answers.items()
            if (value := answer.value) is not None
        }
        submitted[list(cells), student] = list(cells.values())
    verdict = np.full(shape, NO_FINDING, dtype=np.int8)
    cause, roots = np.full(shape, "", dtype=object), np.zeros(shape, dtype=object)
    own = np.full((3, *shape), np.nan)
    return Marks(course, rules, submissions, verdict, cause, roots, submitted, expected, key, own, right)


def _mark_in_passes(marks: Marks, students: Indices, key: Solution) -> None:
    course, size = marks.course, len(students)
    no_design = dict(key.lacking)
    for name, unmet in key.unmet.items():
        no_design[name] = np.logical_or.reduce(
            [unmet, *(no_design[read] for read in course.checks[name].inputs)]
        )
    batch = Batch(
        size=size,
        givens={name: key.values[name] for name in course.givens},
        written={
            name: np.clip(marks.submitted[marks.index[name], students], -_LARGEST_VALUE, _LARGEST_VALUE)
            for name in course.steps
        },
        no_design=no_design,
    )
    # Where a requirement moved the key on, a student who omits that choice most likely moved on too.
    assumed: dict[str, Span] = {name: np.full((3, size), np.nan) for name in course.steps}
    assumed |= {
        name: point(np.where(moves > 0, key.values[name], np.nan)) for name, moves in key.moves.items()
    }
    for _ in range(_MOST_PASSES):
        sheet = State(course, marks.rules, batch, assumed)
        for step in course.order:
            mark_step(sheet, step, 1 << marks.index[step.id])
        mark_checks(sheet)
        flag_unsafe_designs(sheet)
        _copy(sheet, marks, students)
        again = np.flatnonzero(sheet.reassumed)
        if not again.size:
            return
        students, batch = students[again], batch.part(again)
        assumed = {name: span[:, again] for name, span in assumed.items()}


def _copy(sheet: State, marks: Marks, students: Indices) -> None:
    for name, column in sheet.columns.items():
        item = marks.index[name]
        marks.verdict[item, students] = column.verdict
        marks.cause[item, students] = column.cause
        marks.roots[item, students] = column.roots
        marks.expected[item, students] = column.expected
        if name in sheet.own:
            marks.own[:, item, students] = sheet.own[name]
            marks.right[item, students] = sheet.right[name][MID]


def _note_unreadable(marks: Marks) -> None:
    for student, work in enumerate(marks.submissions):
        for name in [name for name, answer in work.answers.items() if answer.value is None]:
            cell, doubtful = (marks.index[name], student), work.answers[name].doubtful
            if marks.verdict[cell] == NO_FINDING:  # no part of this design
                continue
            if doubtful:
                marks.verdict[cell], marks.cause[cell] = CODE[Verdict.UNCHECKED], Reason.NOT_PLACED.value
            elif marks.verdict[cell] == CODE[Verdict.MISSING]:
                marks.verdict[cell] = CODE[Verdict.UNREADABLE]


def _find_other_givens(marks: Marks, matrix: Matrix) -> None:
    course, anchors = marks.course, Anchors(marks.course, marks.rules, matrix)
    wrong = marks.verdict == CODE[Verdict.WRONG]
    for name in course.givens:
        wrong[marks.index[name]] = marks.cause[marks.index[name]] == Reason.OTHER_GIVENS.value

    def of_student(values: Floats, student: int) -> dict[str, float]:
        return dict(zip(marks.items, values[:, student].tolist(), strict=True))

    by_item = [dict(zip(marks.items, values, strict=True)) for values in (marks.submitted, wrong)]
    handed_in = ~np.isnan(marks.submitted)
    carried = (handed_in & (marks.verdict == CODE[Verdict.CARRIED])).sum(axis=0) / handed_in.sum(axis=0)
    for student in np.flatnonzero(anchors.suspects(by_item[0], by_item[1], carried)).tolist():
        own, written = of_student(marks.own[MID], student), of_student(marks.submitted, student)
        names = {marks.items[item] for item in np.flatnonzero(wrong[:, student])}
        if other := anchors.find(marks.submissions[student].variant, own, written, names, carried[student]):
            marks.other_givens[student] = other
            marks.cause[[marks.index[name] for name in other.steps], student] = Reason.OTHER_GIVENS.value


def _drop_unasked(marks: Marks) -> None:
    """What was not asked for gets no finding, unless it explains one that was or shows other givens."""
    asked = np.array([marks.rules.of(name).asked for name in marks.items])
    blamed = None
    for item in np.flatnonzero(~asked).tolist():
        verdict = marks.verdict[item]
        keep = marks.cause[item] == Reason.OTHER_GIVENS.value
        wrong = np.flatnonzero(verdict == CODE[Verdict.WRONG])
        if wrong.size:
            if blamed is None:
                carried = marks.verdict[asked] == CODE[Verdict.CARRIED]
                blamed = np.bitwise_or.reduce(np.where(carried, marks.roots[asked], 0), axis=0, initial=0)
            keep[wrong] |= (blamed[wrong] & (1 << item)) != 0
        verdict[~keep] = NO_FINDING
