"""Marking requirements and identities."""

import numpy as np

from gearmark.course.model import Check
from gearmark.engine.methods import applies, evaluate
from gearmark.engine.solve import work_through
from gearmark.formula.values import Bools, Floats, Indices
from gearmark.marking.alternatives import try_alternatives
from gearmark.marking.compare import allowance
from gearmark.marking.results import CODE, Reason, Verdict
from gearmark.marking.spans import Spans, middles, span_of, take, truth_of
from gearmark.marking.state import State

# Each value of an identity may be off by its own tolerance, so one of right values is given this much more.
_IDENTITY_MARGIN = 5
_FAILS_OR_MAY_FAIL = frozenset((Reason.REQUIREMENT_UNMET, Reason.PASSES_BY_SLIP, Reason.OMITTED_CHOICE))


def mark_checks(state: State) -> None:
    values = middles(state.own)
    for check in state.course.checks.values():
        rows = np.flatnonzero(applies(check.when, values, state.batch.size))
        if rows.size:
            (_mark_requirement if check.sides is None else _mark_identity)(state, check, rows)


def doubt_supplied_limits(state: State) -> None:
    """A limit that is not the manual's accuses nobody, however it came to fail."""
    for name, item in state.course.items.items():
        if state.rules.of(name).unconfirmed and (isinstance(item, Check) or item.critical):
            marked = state.items[name]
            causes = _FAILS_OR_MAY_FAIL if isinstance(item, Check) else (Reason.PASSES_BY_SLIP,)
            fails = np.flatnonzero([cause in causes for cause in marked.cause.tolist()])
            marked.give(fails, Verdict.UNCHECKED, Reason.UNCONFIRMED_LIMIT)


def _count_inputs(state: State, check: Check, rows: Indices, verdict: Verdict | None = None) -> Indices:
    counts = np.zeros(len(rows), dtype=np.intp)
    for name in check.inputs:
        if name not in state.course.givens:
            written = ~np.isnan(state.batch.written[name][rows])
            counts += written & (state.items[name].verdict[rows] == CODE[verdict]) if verdict else written
    return counts


def _reads_an_omitted_error(state: State, check: Check, rows: Indices) -> Bools:
    found = np.zeros(len(rows), dtype=bool)
    for name in check.inputs:
        if state.rules.of(name).asked:
            found |= state.items[name].tainted[rows] & np.isnan(state.batch.written[name][rows])
    return found


def _point_at_roots(state: State, check: Check, rows: Indices, reason: Reason) -> None:
    marked = state.items[check.id]
    marked.give(rows, Verdict.CARRIED, reason)
    marked.roots[rows] = state.roots_behind(check, rows)


def _mark_requirement(state: State, check: Check, rows: Indices) -> None:
    marked = state.items[check.id]
    held = truth_of(check.holds, take(state.own, check.inputs, rows), len(rows))
    handed_in = _count_inputs(state, check, rows) > 0
    tainted = state.reads_an_error(check, rows)
    marked.give(rows[handed_in & (held == 1)], Verdict.CORRECT)
    marked.give(rows[handed_in & np.isnan(held) & tainted], Verdict.UNCHECKED, Reason.NOT_COMPUTABLE)
    # A value left out may have been worked from the right numbers: `unsafe` judges it on those.
    shown = (held == 0) & tainted & ~_reads_an_omitted_error(state, check, rows)
    _point_at_roots(state, check, rows[shown], Reason.REQUIREMENT_UNMET)
    hollow = rows[handed_in & state.reads_an_absurd_value(check, rows)]
    marked.give(hollow, Verdict.UNCHECKED, Reason.ABSURD_INPUT)
    marked.roots[hollow] = state.roots_behind(check, hollow)

    failing = np.flatnonzero((held == 0) & ~tainted)
    if not failing.size:
        return

    def test(inputs: Spans, students: Indices) -> tuple[Bools, Floats]:
        return truth_of(check.holds, inputs, len(students)) == 1, np.zeros(len(students))

    students = rows[failing]
    best = try_alternatives(state, check.inputs, students, test, remember=False)
    unsure = best.fits | best.incomplete | (_count_inputs(state, check, students, Verdict.UNCHECKED) > 0)
    marked.give(students[unsure & handed_in[failing]], Verdict.UNCHECKED, Reason.OMITTED_CHOICE)
    for name in check.inputs:
        is_doubted = state.items[name].cause[students] == Reason.UNCONFIRMED_TABLE
        marked.give(students[is_doubted], Verdict.UNCHECKED, Reason.UNCONFIRMED_TABLE)
    if not unsure.all():
        _judge_failure(state, check, students[~unsure])


def _judge_failure(state: State, check: Check, students: Indices) -> None:
    """It is an error unless something accounts for it. Each later verdict here replaces an earlier one."""
    marked, course = state.items[check.id], state.course
    marked.give(students, Verdict.WRONG, Reason.REQUIREMENT_UNMET)
    could_hold = truth_of(check.holds, take(state.doubted, check.inputs, students), len(students)) == 1
    marked.give(students[could_hold], Verdict.UNCHECKED, Reason.UNCONFIRMED_TABLE)
    marked.give(
        students[state.batch.no_design[check.id][students]], Verdict.UNCHECKED, Reason.NO_VALID_DESIGN
    )
    # A choice that is not permitted has had its penalty, even if the values here hardly show it.
    roots = np.zeros(len(students), dtype=object)
    for name, step in course.steps.items():
        if step.kind == "choice" and not course.downstream[name].isdisjoint(check.inputs):
            wrong = state.items[name].verdict[students] == CODE[Verdict.WRONG]
            roots[wrong] |= state.items[name].roots[students[wrong]]
    marked.give(students[roots != 0], Verdict.CARRIED, Reason.REQUIREMENT_UNMET)
    marked.roots[students] = roots
    # Rounding that has piled up along a chain may tip over a limit that the design itself meets.
    design = {step.id: state.own[step.id].mid[students] for step in course.order if step.kind != "formula"}
    is_sound = evaluate(check.holds, work_through(course, design, len(students)), len(students)) == 1
    marked.give(students[is_sound], Verdict.CORRECT)
    marked.roots[students[is_sound]] = 0


def _mark_identity(state: State, check: Check, rows: Indices) -> None:
    assert check.sides is not None
    marked, inputs = state.items[check.id], take(state.own, check.inputs, rows)
    left, right = (span_of(side, inputs, len(rows)) for side in check.sides)
    gap = np.maximum(left.low - right.high, right.low - left.high)
    allowed = allowance(state.rules.of(check.id).tolerance, np.maximum(np.abs(left.mid), np.abs(right.mid)))
    tainted = state.reads_an_error(check, rows)
    handed_in = _count_inputs(state, check, rows) > 0
    holds = gap <= np.where(tainted, 1, _IDENTITY_MARGIN) * allowed
    marked.give(rows[handed_in & holds], Verdict.CORRECT)
    _point_at_roots(state, check, rows[handed_in & tainted & (gap > allowed)], Reason.IDENTITY_BROKEN)
    due = len(set(check.inputs) - set(state.course.givens))
    all_right = _count_inputs(state, check, rows, Verdict.CORRECT) == due
    sure = handed_in & all_right & ~state.reads_alternatives(check, rows)
    marked.give(rows[sure & ~holds & ~np.isnan(gap)], Verdict.WRONG, Reason.IDENTITY_BROKEN)
