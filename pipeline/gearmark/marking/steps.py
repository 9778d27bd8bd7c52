"""Marking one step for a whole batch: a given, a value that was left out, or one that was written."""

from copy import deepcopy

import numpy as np

from gearmark.course.model import Step
from gearmark.engine.methods import applies
from gearmark.formula.values import Indices, slack
from gearmark.marking.compare import has_alternatives, stand_in, within
from gearmark.marking.results import NO_FINDING, Reason, Verdict
from gearmark.marking.rulings import rule_on
from gearmark.marking.spans import Span, hull, middles, point, reach, take
from gearmark.marking.state import State


def mark_step(state: State, step: Step, as_error: int) -> None:
    """`as_error`: the error set that holds this step alone."""
    if step.kind == "given":
        _note_given(state, step)
        return
    size = state.batch.size
    state.own[step.id] = state.doubted[step.id] = Span.blank(size)
    state.right[step.id] = Span.blank(size)
    written = ~np.isnan(state.batch.written[step.id])
    exists = applies(step.when, middles(state.own) if step.when else {}, size)
    is_due = applies(step.when, middles(state.right) if step.when else {}, size)
    exists |= written & is_due
    state.items[step.id].give(np.flatnonzero(written & ~exists), Verdict.UNCHECKED, Reason.NOT_APPLICABLE)
    if (exists & written).any():
        rule_on(state, step, np.flatnonzero(exists & written), as_error)
    if (exists & ~written).any():
        _fill_in(state, step, np.flatnonzero(exists & ~written))
    # A step that only an error calls for is not missed.
    state.items[step.id].verdict[~written & ~is_due] = NO_FINDING


def _note_given(state: State, step: Step) -> None:
    """A given stands whatever was written for it: a column may well mean another quantity of that symbol."""
    marked = state.items[step.id]
    written = state.batch.written[step.id]
    given = marked.expected = state.batch.key[step.id]
    state.own[step.id] = state.right[step.id] = state.doubted[step.id] = point(given)
    tolerance = state.rules.of(step.id).tolerance
    agrees = written == given if step.is_text else within(tolerance, written, given, given)
    marked.give(np.flatnonzero(~np.isnan(written) & ~agrees), Verdict.UNCHECKED, Reason.OTHER_GIVENS)


def _fill_in(state: State, step: Step, rows: Indices) -> None:
    """A value that was not handed in: later steps go on from the expected one."""
    marked = state.items[step.id]
    inputs = take(state.own, step.inputs, rows)
    bands = reach(step, inputs, len(rows))
    own = stand_in(step, state.rules.of(step.id).tolerance, bands, inputs, state.assumed[step.id][rows])
    state.own[step.id][rows] = state.right[step.id][rows] = own
    marked.expected[rows] = own.mid

    behind = np.flatnonzero(state.reads_an_error(step, rows))
    if behind.size:
        # A choice that would also be permitted without the mistake owes nothing to it.
        right = state.right_value(step, rows[behind], own[behind] if step.kind == "choice" else None)
        state.right[step.id][rows[behind]] = right
        is_same = np.abs(right.mid - own.mid[behind]) <= slack(right.mid)
        state.inherit_errors(step, rows[behind[~is_same]])
    inputs_vary = state.reads_alternatives(step, rows)
    marked.varies[rows] = has_alternatives(step, bands) | inputs_vary
    if step.id in state.settled:
        marked.varies[state.settled[step.id]] = False

    if not step.optional:
        marked.give(rows, Verdict.MISSING)
        no_design = (np.isnan(own.mid) & ~inputs_vary) | state.batch.no_design[step.id][rows]
        marked.give(rows[no_design], Verdict.UNCHECKED, Reason.NO_VALID_DESIGN)
    if state.is_doubted(step):
        state.doubted[step.id] = deepcopy(state.own[step.id])
        if step.kind != "choice":
            wide = state.doubted_reach(step, rows)
            low, high = (np.where(wide.permitted, end, np.nan) for end in (wide.low, wide.high))
            state.doubted[step.id][rows] = hull(own, *low.T, *high.T)
