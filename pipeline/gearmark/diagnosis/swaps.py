"""Two values written in each other's place: one mistake, so one finding and one penalty."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gearmark.course.model import Options, Step
from gearmark.diagnosis.likelihood import Trial
from gearmark.diagnosis.neighbours import TWINS, Neighbours
from gearmark.diagnosis.on_other_givens import as_rounded
from gearmark.diagnosis.rounding_habits import RoundingHabits
from gearmark.formula.values import Bools, Floats, Indices
from gearmark.marking.compare import match
from gearmark.marking.results import CODE, NO_FINDING, Verdict
from gearmark.marking.spans import Span, reach

# Only pairs that come this close are put to marking's own test.
_ROUGHLY = 0.1


class Swap(NamedTuple):
    row: int  # in the trial
    other: Step
    certain: bool  # the other value is spoilt too; else it merely happens to be permitted as well


def find_swaps(trial: Trial, neighbours: Neighbours) -> Iterator[Swap]:
    marks, step, habits = trial.marks, trial.step, trial.habits
    others = [
        other
        for other, likeness in neighbours.of(step)
        if other.kind != "given" and (likeness == TWINS or other.kind == step.kind == "formula")
    ]
    items = np.array([marks.index[other.id] for other in others], dtype=np.intp)[:, None]
    theirs, verdicts = habits.written[items, trial.columns], habits.verdict[items, trial.columns]
    likely = (verdicts != NO_FINDING) & ~np.isnan(theirs) & (theirs != trial.written)
    if not step.is_text:
        right = np.abs(trial.expected)
        miss, own_miss = np.abs(np.abs(theirs) - right), np.abs(np.abs(trial.written) - right)
        likely &= miss <= (np.maximum(_ROUGHLY * right, own_miss / 3) if step.kind == "formula" else own_miss)
    for index in np.flatnonzero(likely.any(axis=1)).tolist():
        other, verdict = others[index], verdicts[index]
        is_wrong = verdict == CODE[Verdict.WRONG]
        # Any number of values lie in a range, so one that does shows nothing.
        spoilt = is_wrong | ((verdict != CODE[Verdict.CORRECT]) & (other.kind == "formula"))
        rows = np.flatnonzero(
            likely[index] & (spoilt | bool(other.stride) | isinstance(other.method, Options))
        )
        if other.kind == "formula" and step.id not in other.inputs:
            rows = rows[_is_near(habits, other, trial.written[rows], trial.columns[rows])]
        if rows.size:
            for row in rows[_fit_when_exchanged(habits, step, other, trial.columns[rows])].tolist():
                yield Swap(row, other, bool(spoilt[row]))


def _is_near(habits: RoundingHabits, step: Step, written: Floats, columns: Indices) -> Bools:
    """Whether values written for another step could be this one's."""
    item, size = habits.marks.index[step.id], np.abs(written)
    references = np.abs([habits.expected[item, columns], habits.marks.right[item, habits.students[columns]]])
    apart = np.abs(np.abs(habits.written[item, columns]) - size)
    return np.asarray((np.abs(references - size) <= np.maximum(_ROUGHLY * size, apart / 3)).any(axis=0))


def _fit_when_exchanged(habits: RoundingHabits, one: Step, other: Step, columns: Indices) -> Bools:
    marks, index = habits.marks, habits.marks.index
    first, second = (other, one) if one.id in marks.course.downstream[other.id] else (one, other)

    def own(step: Step) -> dict[str, Span]:
        return {name: habits.own[index[name], columns] for name in step.inputs}

    def fit(step: Step, inputs: dict[str, Span], holder: Step) -> tuple[Bools, Span]:
        tolerance = marks.rules.of(step.id).tolerance
        found = match(
            step, tolerance, reach(step, inputs, len(columns)), habits.written[index[holder.id], columns]
        )
        return found.fits, as_rounded(step, tolerance, found.value)

    fits, mended = fit(first, own(first), second)
    if not fits.any():
        return fits
    also = fit(second, own(second) | {first.id: mended}, first)[0]
    if (fits & ~also).any() and second.id in marks.course.downstream[first.id]:
        # The values in between may have been worked from the misplaced one.
        right = marks.right[:, habits.students[columns]]
        inputs = {
            name: as_rounded(marks.course.steps[name], marks.rules.of(name).tolerance, right[index[name]])
            for name in second.inputs
        }
        also |= fit(second, inputs | {first.id: mended}, first)[0]
    return fits & also
