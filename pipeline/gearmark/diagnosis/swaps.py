"""Two values written in each other's place: one mistake, so one finding and one penalty."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gearmark.course.model import Step
from gearmark.diagnosis.neighbours import TWINS, Neighbours
from gearmark.diagnosis.trial import Trial
from gearmark.formula.values import Bools, Indices
from gearmark.marking.compare import match
from gearmark.marking.marks import Marks
from gearmark.marking.results import Verdict
from gearmark.marking.sheet import CODE, NO_FINDING
from gearmark.marking.spans import Span, or_rounded, point, reach, rounding_of

# Only pairs that come this close are put to marking's own test.
_ROUGHLY = 0.1


class Swap(NamedTuple):
    row: int  # in the trial
    other: Step
    certain: bool  # the other value is spoilt too; else it merely happens to be permitted as well


def find_swaps(trial: Trial, neighbours: Neighbours) -> Iterator[Swap]:
    marks, step, workings = trial.marks, trial.step, trial.workings
    others = [
        (other, likeness)
        for other, likeness in neighbours.of(step)
        if other.kind != "given" and (likeness == TWINS or other.kind == step.kind == "formula")
    ]
    items = np.array([marks.index[other.id] for other, _ in others], dtype=np.intp)[:, None]
    theirs, verdicts = workings.written[items, trial.columns], workings.verdict[items, trial.columns]
    spoilt = verdicts != CODE[Verdict.CORRECT]
    likely = (verdicts != NO_FINDING) & ~np.isnan(theirs) & (theirs != trial.written)
    if not step.is_text:
        miss, own_miss = (
            np.abs(np.abs(values) - np.abs(trial.expected)) for values in (theirs, trial.written)
        )
        likely &= miss <= (_ROUGHLY * np.abs(trial.expected) if step.kind == "formula" else own_miss)
    for index in np.flatnonzero(likely.any(axis=1)).tolist():
        other = others[index][0]
        rows = np.flatnonzero(likely[index] & (spoilt[index] | (other.kind != "formula")))
        if other.kind == "formula":
            rows = rows[_is_near(marks, other, step, trial.students[rows])]
        if rows.size:
            for row in rows[_fit_when_exchanged(marks, step, other, trial.students[rows])].tolist():
                yield Swap(row, other, bool(spoilt[index, row]))


def join(marks: Marks, student: int, root: int, second: int) -> None:
    """The second value, and all that follows from it, now follows from the root."""
    marks.verdict[second, student] = CODE[Verdict.CARRIED]
    roots, gone, kept = marks.roots[:, student], 1 << second, 1 << root
    roots[second] |= gone
    for item, bits in enumerate(roots.tolist()):
        if bits & gone:
            roots[item] = bits & ~gone | kept


def _is_near(marks: Marks, step: Step, holder: Step, students: Indices) -> Bools:
    """Whether the holder's value could be the step's. A step that reads the holder must be worked again."""
    written, item = np.abs(marks.submitted[marks.index[holder.id], students]), marks.index[step.id]
    references = np.abs([marks.expected[item, students], marks.right[item, students]])
    return np.asarray(
        (np.abs(references - written) <= _ROUGHLY * written).any(axis=0) | (holder.id in step.inputs)
    )


def _fit_when_exchanged(marks: Marks, one: Step, other: Step, students: Indices) -> Bools:
    first, second = (other, one) if one.id in marks.course.downstream[other.id] else (one, other)

    def own(step: Step) -> dict[str, Span]:
        return {name: marks.own[:, marks.index[name], students] for name in step.inputs}

    def fit(step: Step, inputs: dict[str, Span], holder: Step) -> tuple[Bools, Span]:
        tolerance, written = (
            marks.rules.of(step.id).tolerance,
            marks.submitted[marks.index[holder.id], students],
        )
        found = match(step, tolerance, reach(step, inputs, len(students)), written)
        was_rounded = step.kind == "formula" and tolerance.kind != "exact" and not step.is_text
        return found.fits, rounding_of(found.value, tolerance.figures) if was_rounded else point(found.value)

    fits, mended = fit(first, own(first), second)
    if not fits.any():
        return fits
    also = fit(second, own(second) | {first.id: mended}, first)[0]
    if (fits & ~also).any() and second.id in marks.course.downstream[first.id]:
        # The values in between may have been worked from the misplaced one.
        right = {name: point(marks.right[marks.index[name], students]) for name in second.inputs}
        blurred = {
            name: span if marks.is_text[marks.index[name]] else or_rounded(span, 3)
            for name, span in right.items()
        }
        also |= fit(second, blurred | {first.id: mended}, first)[0]
    return fits & also
