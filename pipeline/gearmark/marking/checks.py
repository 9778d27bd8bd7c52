"""Marking requirements and identities."""

import numpy as np

from gearmark.course.model import Check
from gearmark.engine.methods import applies, evaluate
from gearmark.engine.solve import work_through
from gearmark.formula.values import Bools, Floats, Indices
from gearmark.marking.alternatives import try_readings
from gearmark.marking.compare import allowance
from gearmark.marking.results import Reason, Verdict
from gearmark.marking.spans import HIGH, LOW, MID, Spans, middles, span_of, take, truth_of
from gearmark.marking.state import CODE, ItemState, State

# Each value of an identity may be off by its own tolerance, so one of right values is given this much more.
_IDENTITY_MARGIN = 5


def mark_checks(sheet: State) -> None:
    values = middles(sheet.own)
    for check in sheet.course.checks.values():
        sheet.columns[check.id] = ItemState.blank(sheet.batch.size)
        rows = np.flatnonzero(applies(check.when, values, sheet.batch.size))
        if rows.size:
            (_mark_requirement if check.sides is None else _mark_identity)(sheet, check, rows)


def _count_inputs(sheet: State, check: Check, rows: Indices, *verdicts: Verdict) -> Indices:
    codes, counts = [CODE[verdict] for verdict in verdicts], np.zeros(len(rows), dtype=np.intp)
    for name in check.inputs:
        if name not in sheet.course.givens:
            written = ~np.isnan(sheet.batch.written[name][rows])
            counts += written & np.isin(sheet.columns[name].verdict[rows], codes) if codes else written
    return counts


def _point_at_roots(sheet: State, check: Check, rows: Indices, reason: Reason) -> None:
    column = sheet.columns[check.id]
    column.give(rows, Verdict.CARRIED, reason)
    column.roots[rows] = sheet.roots_of(check.inputs, rows)


def _mark_requirement(sheet: State, check: Check, rows: Indices) -> None:
    column = sheet.columns[check.id]
    held = truth_of(check.holds, take(sheet.own, check.inputs, rows), len(rows))
    handed_in = _count_inputs(sheet, check, rows) > 0
    tainted, absurd = (sheet.any_input(check.inputs, flag, rows) for flag in ("tainted", "absurd"))
    column.give(rows[handed_in & (held == 1)], Verdict.CORRECT)
    column.give(rows[handed_in & np.isnan(held) & tainted], Verdict.UNCHECKED, Reason.NOT_COMPUTABLE)
    _point_at_roots(sheet, check, rows[handed_in & (held == 0) & tainted], Reason.REQUIREMENT_UNMET)
    column.give(rows[handed_in & absurd], Verdict.UNCHECKED, Reason.ABSURD_INPUT)

    failing = np.flatnonzero((held == 0) & ~tainted)
    if not failing.size:
        return

    def test(inputs: Spans, students: Indices) -> tuple[Bools, Floats]:
        return truth_of(check.holds, inputs, len(students)) == 1, np.zeros(len(students))

    students = rows[failing]
    outcome = try_readings(sheet, check.inputs, students, test, remember=False)
    unsure = (
        outcome.fits | outcome.incomplete | (_count_inputs(sheet, check, students, Verdict.UNCHECKED) > 0)
    )
    column.give(students[unsure & handed_in[failing]], Verdict.UNCHECKED, Reason.OMITTED_CHOICE)
    if not unsure.all():
        _blame(sheet, check, students[~unsure])


def _blame(sheet: State, check: Check, students: Indices) -> None:
    """The written values fail the requirement. That is an error unless something else accounts for it."""
    column, course = sheet.columns[check.id], sheet.course
    column.give(students, Verdict.WRONG, Reason.REQUIREMENT_UNMET)
    could_hold = truth_of(check.holds, take(sheet.doubted, check.inputs, students), len(students)) == 1
    column.give(students[could_hold], Verdict.UNCHECKED, Reason.UNCONFIRMED_TABLE)
    column.give(
        students[sheet.batch.no_design[check.id][students]], Verdict.UNCHECKED, Reason.NO_VALID_DESIGN
    )
    # A choice that is not permitted has had its penalty, even if the values here hardly show it.
    choices = [
        name
        for name, step in course.steps.items()
        if step.kind == "choice" and not course.downstream[name].isdisjoint(check.inputs)
    ]
    roots = sheet.wrong_among(choices, students)
    column.give(students[roots != 0], Verdict.CARRIED, Reason.REQUIREMENT_UNMET)
    column.roots[students] = roots
    # Rounding that has piled up along a chain may tip over a limit that the design itself meets.
    design = {step.id: sheet.own[step.id][MID, students] for step in course.order if step.kind != "formula"}
    is_sound = evaluate(check.holds, work_through(course, design, len(students)), len(students)) == 1
    column.give(students[is_sound], Verdict.CORRECT)
    column.roots[students[is_sound]] = 0


def _mark_identity(sheet: State, check: Check, rows: Indices) -> None:
    assert check.sides is not None
    column, inputs = sheet.columns[check.id], take(sheet.own, check.inputs, rows)
    left, right = (span_of(side, inputs, len(rows)) for side in check.sides)
    gap = np.maximum(left[LOW] - right[HIGH], right[LOW] - left[HIGH])
    allowed = allowance(sheet.rules.of(check.id).tolerance, np.maximum(np.abs(left[MID]), np.abs(right[MID])))
    tainted = sheet.any_input(check.inputs, "tainted", rows)
    handed_in = _count_inputs(sheet, check, rows) > 0
    holds = gap <= np.where(tainted, 1, _IDENTITY_MARGIN) * allowed
    column.give(rows[handed_in & holds], Verdict.CORRECT)
    _point_at_roots(sheet, check, rows[handed_in & tainted & (gap > allowed)], Reason.IDENTITY_BROKEN)
    due = len(set(check.inputs) - set(sheet.course.givens))
    all_right = _count_inputs(sheet, check, rows, Verdict.CORRECT) == due
    sure = handed_in & all_right & ~sheet.any_input(check.inputs, "varies", rows)
    column.give(rows[sure & ~holds & ~np.isnan(gap)], Verdict.WRONG, Reason.IDENTITY_BROKEN)
