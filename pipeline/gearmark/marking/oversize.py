"""Choices that are permitted, but far larger than anything needs. They go to the instructor."""

import numpy as np

from gearmark.course.model import Options, Range, Step
from gearmark.engine.methods import Bands, applies, evaluate, permitted, pick
from gearmark.engine.solve import work_through
from gearmark.formula.expression import Expression
from gearmark.formula.values import Bools, Floats, Indices, slack
from gearmark.marking.results import CODE, Reason, Verdict
from gearmark.marking.spans import middles, take
from gearmark.marking.state import State

# In a coarse series, such as the torques of couplings, the very next size may be twice as large.
_FEWEST_SIZES_UP = 3


def question_oversized_choices(state: State) -> None:
    for step in state.course.order:
        method, marked = step.method, state.items[step.id]
        if step.kind != "choice" or step.is_text or not isinstance(method, Options | Range):
            continue
        above_key = state.own[step.id].mid > np.nan_to_num(state.batch.key[step.id])
        # Leaving the choice blank does not hide it, where later values show what it was.
        is_shown = (
            (marked.verdict == CODE[Verdict.MISSING])
            & ~np.isnan(state.assumed[step.id].mid)
            & ~marked.tainted
        )
        # A size that follows from an error is as large as that error made it seem necessary.
        rows = np.flatnonzero(above_key & (is_shown | (marked.verdict == CODE[Verdict.CORRECT])))
        if rows.size and method.ample is not None:
            rows = rows[_is_past(method.ample, state, step, rows)]
        elif rows.size and method.minimum is not None and method.maximum is None:
            rows = _far_above_the_need(state, step, rows)
        else:
            continue
        marked.give(rows[is_shown[rows]], Verdict.MISSING, Reason.OVERSIZED)
        marked.give(rows[~is_shown[rows]], Verdict.UNCHECKED, Reason.OVERSIZED)


def _is_past(ample: Expression, state: State, step: Step, rows: Indices) -> Bools:
    own, right = (middles(take(values, step.inputs, rows)) for values in (state.own, state.right))
    most = np.fmax(evaluate(ample, own, len(rows)), evaluate(ample, right, len(rows)))
    return np.asarray(state.own[step.id].low[rows] > most + slack(most))


def _far_above_the_need(state: State, step: Step, rows: Indices) -> Indices:
    inputs = middles(take(state.own, step.inputs, rows))
    sizes = permitted(step, inputs, len(rows))
    factor, written = state.rules.of(step.id).oversize, state.own[step.id].low[rows]

    def is_far_above(need: Floats) -> Bools:
        passed_over = sizes.permitted & (sizes.low > need[:, None]) & (sizes.low <= written[:, None])
        return np.asarray(
            (written > factor * need + slack(written)) & (passed_over.sum(axis=1) >= _FEWEST_SIZES_UP)
        )

    need = np.fmax(pick(step, inputs, len(rows)), state.batch.key[step.id][rows])
    suspect = is_far_above(need)
    if not suspect.any():
        return rows[suspect]
    smaller = sizes._replace(permitted=sizes.permitted & suspect[:, None] & (sizes.low < written[:, None]))
    # NaN where no smaller size would do, and then nothing is above it.
    return rows[is_far_above(np.maximum(need, _least_that_holds(state, step, rows, smaller)))]


def _least_that_holds(state: State, step: Step, rows: Indices, sizes: Bands) -> Floats:
    """On the student's earlier values, the least size that meets the requirements which move it."""
    course = state.course
    row, size = np.nonzero(sizes.permitted)
    earlier = course.steps.keys() - course.downstream[step.id]
    fixed = {name: state.own[name].mid[rows[row]] for name in earlier} | {step.id: sizes.low[row, size]}
    design, holds = work_through(course, fixed, len(row)), sizes.permitted.copy()
    for check in course.checks.values():
        if step.id in check.adjust:
            fails = evaluate(check.holds, design, len(row)) != 1
            holds[row, size] &= ~(fails & applies(check.when, design, len(row)))
    return np.asarray(np.fmin.reduce(np.where(holds, sizes.low, np.nan), axis=1))
