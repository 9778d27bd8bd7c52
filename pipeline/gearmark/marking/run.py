"""Marking a group: passes over the course, then the amendments that need a student's whole work."""

from collections.abc import Sequence

import numpy as np

from gearmark.course.model import Course
from gearmark.course.rules import Rules
from gearmark.engine.solve import Solution, solve
from gearmark.formula.values import Indices, encode
from gearmark.marking.checks import doubt_supplied_limits, mark_checks
from gearmark.marking.group_marks import Draft, Marks
from gearmark.marking.other_givens import find_other_givens
from gearmark.marking.outvoting import Ballot
from gearmark.marking.oversize import question_oversized_choices
from gearmark.marking.results import CODE, NO_FINDING, OF_THE_METHOD, Reason, Verdict
from gearmark.marking.spans import Span, point
from gearmark.marking.state import Batch, State
from gearmark.marking.steps import mark_step
from gearmark.marking.thousands import spare_thousands
from gearmark.marking.unsafe import flag_unsafe_designs
from gearmark.marking.unseen_errors import join_unseen_errors
from gearmark.matrix.expand import Matrix
from gearmark.submission import Submission

# A pass that learns of an omitted choice is followed by another that starts from it.
_MOST_PASSES = 4
# Arrays of this many students stay in the processor's cache.
_STUDENTS_AT_ONCE = 2500
# Beyond this, squares overflow. No quantity of a course comes near it.
_LARGEST_VALUE = 1e100


@np.errstate(all="ignore")
def mark(course: Course, rules: Rules, matrix: Matrix, submissions: Sequence[Submission]) -> Marks:
    draft = _unmarked(course, rules, submissions)
    working = np.array([index for index, work in enumerate(submissions) if work.answers], dtype=np.intp)
    for start in range(0, len(working), _STUDENTS_AT_ONCE):
        students = working[start : start + _STUDENTS_AT_ONCE]
        works = [submissions[student] for student in students]
        tasks = matrix.assignments([work.variant for work in works], [work.settings for work in works])
        _mark_in_passes(draft, students, solve(course, tasks))
    _note_unreadable(draft)
    _excuse_later_values(draft)
    spare_thousands(draft)
    find_other_givens(draft, matrix)
    join_unseen_errors(draft)
    _accept_for_the_group(draft)
    _drop_unasked(draft)
    return draft.finish()


def _unmarked(course: Course, rules: Rules, submissions: Sequence[Submission]) -> Draft:
    shape = (len(course.items), len(submissions))
    draft = Draft(
        course=course,
        rules=rules,
        submissions=submissions,
        submitted=np.full(shape, np.nan),
        expected=np.full(shape, np.nan),
        key=np.full(shape, np.nan),
        right=np.full(shape, np.nan),
        own=Span.blank(*shape),
        verdict=np.full(shape, NO_FINDING, dtype=np.int8),
        cause=np.full(shape, "", dtype=object),
        roots=np.zeros(shape, dtype=object),
    )
    for student, work in enumerate(submissions):
        cells = {
            draft.index[name]: value if type(value) is float else encode(value)
            for name, answer in work.answers.items()
            if (value := answer.value) is not None
        }
        draft.submitted[list(cells), student] = list(cells.values())
    return draft


def _mark_in_passes(draft: Draft, students: Indices, key: Solution) -> None:
    course = draft.course
    for name, values in key.values.items():
        draft.key[draft.index[name], students] = values
    no_design = dict(key.lacking)
    for name, unmet in key.unmet.items():
        lacking = [no_design[read] for read in course.checks[name].inputs]
        no_design[name] = np.logical_or.reduce([unmet, *lacking])
    written = np.clip(draft.submitted[:, students], -_LARGEST_VALUE, _LARGEST_VALUE, order="C")
    batch = Batch(
        size=len(students),
        key=key.values,
        written={name: written[draft.index[name]] for name in course.steps},
        no_design=no_design,
    )
    # Where a requirement moved the key on, a student who omits that choice most likely moved on too.
    assumed = {name: Span.blank(batch.size) for name in course.steps}
    for name, moves in key.moves.items():
        assumed[name] = point(np.where(moves > 0, key.values[name], np.nan))
    ballot = Ballot(course, batch.size)
    for _ in range(_MOST_PASSES):
        ballot.open(assumed)
        state = State(course, draft.rules, batch, assumed, ballot.settled)
        for step in course.order:
            mark_step(state, step, as_error=1 << draft.index[step.id])
        mark_checks(state)
        flag_unsafe_designs(state)
        doubt_supplied_limits(state)
        question_oversized_choices(state)
        _keep(state, draft, students)
        again = np.flatnonzero(state.reassumed)
        if not again.size:
            return
        ballot.count(state, again)
        students, batch = students[again], batch.part(again)
        assumed = {name: span[again] for name, span in assumed.items()}


def _keep(state: State, draft: Draft, students: Indices) -> None:
    for name, marked in state.items.items():
        cells = draft.index[name], students
        draft.verdict[cells] = marked.verdict
        draft.cause[cells] = marked.cause
        draft.roots[cells] = marked.roots
        draft.expected[cells] = marked.expected
        if name in state.own:
            draft.own[cells] = state.own[name]
            draft.right[cells] = state.right[name].mid


def _note_unreadable(draft: Draft) -> None:
    for student, work in enumerate(draft.submissions):
        for name in [name for name, answer in work.answers.items() if answer.value is None]:
            cell = draft.index[name], student
            if work.answers[name].doubtful and draft.verdict[cell] != NO_FINDING:
                draft.give(cell, CODE[Verdict.UNCHECKED], Reason.NOT_PLACED.value)
            elif draft.verdict[cell] == CODE[Verdict.MISSING]:
                draft.give(cell, CODE[Verdict.UNREADABLE], draft.cause[cell])


def _excuse_later_values(draft: Draft) -> None:
    """A sheet loses no points for what the course came to ask for after it was handed out."""
    for student, work in enumerate(draft.submissions):
        for name in work.later.surely | work.later.perhaps:
            cell = draft.index[name], student
            if draft.verdict[cell] != CODE[Verdict.MISSING] or not draft.rules.of(name).asked:
                continue
            if name in work.later.surely:
                draft.give(cell, NO_FINDING)
            else:
                draft.give(cell, CODE[Verdict.UNCHECKED], Reason.NOT_ON_SHEET.value)
            _excuse_checks_on(draft, name, student)


def _excuse_checks_on(draft: Draft, name: str, student: int) -> None:
    """A requirement on a later value may be as new as the value."""
    for check in draft.course.checks.values():
        cell = draft.index[check.id], student
        if name in check.inputs and draft.verdict[cell] == CODE[Verdict.WRONG]:
            draft.give(cell, CODE[Verdict.UNCHECKED], Reason.NOT_ON_SHEET.value)


def _accept_for_the_group(draft: Draft) -> None:
    accepted = np.array([draft.rules.of(name).accepted for name in draft.items])
    for item, student in np.argwhere(draft.in_doubt_for(OF_THE_METHOD) & accepted[:, None]).tolist():
        is_blank = draft.verdict[item, student] != CODE[Verdict.UNCHECKED]
        draft.give((item, student), draft.verdict[item, student] if is_blank else CODE[Verdict.CORRECT])


def _drop_unasked(draft: Draft) -> None:
    """What was not asked for gets no finding, unless it explains one that was or shows other givens."""
    asked = np.array([draft.rules.of(name).asked for name in draft.items])
    blamed = None
    for item in np.flatnonzero(~asked).tolist():
        verdict = draft.verdict[item]
        keep = draft.cause[item] == Reason.OTHER_GIVENS.value
        wrong = np.flatnonzero(verdict == CODE[Verdict.WRONG])
        if wrong.size:
            if blamed is None:
                carried = draft.verdict[asked] == CODE[Verdict.CARRIED]
                blamed = np.bitwise_or.reduce(np.where(carried, draft.roots[asked], 0), axis=0, initial=0)
            keep[wrong] |= (blamed[wrong] & (1 << item)) != 0
        verdict[~keep] = NO_FINDING
