"""Trying other givens on one student's work: every variant's, the examples', and each given changed alone."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from gearmark.course.model import Given, Step
from gearmark.engine.methods import evaluate
from gearmark.formula.library.rounding import to_figures
from gearmark.formula.values import Bools, Floats, Indices, Value, decode, encode, slack
from gearmark.marking.compare import allowance, distance
from gearmark.marking.group_marks import Marks
from gearmark.marking.results import OtherGivens
from gearmark.marking.spans import rounding_of
from gearmark.matrix.expand import Matrix

_FEWEST_SIGNS = 2
# Two variants may differ in one given that one step reads. That lone sign counts only where it is the other
# variant's value to the last figure, and this share of the work rests on it.
_LONE_SIGN_SHARE = 0.25
# Factors tried on one given at a time, finely enough for the tolerance to bridge them.
_FACTORS = np.exp(np.arange(-400, 401) * 0.004)
# The student's inputs are taken here without their rounding, so the tolerance is doubled.
_LEEWAY = 2


class Found(NamedTuple):
    other_task: OtherGivens | None = None  # no single given accounts for it
    misread: OtherGivens | None = None  # one does, at several steps
    neighbour: OtherGivens | None = None  # and another variant accounts for as much


class GivenSearch:
    def __init__(self, marks: Marks, matrix: Matrix) -> None:
        self.course, self.rules, self.matrix = marks.course, marks.rules, matrix
        self.formulas = [step for step in self.course.order if step.formula]

    @cached_property
    def _variants(self) -> Mapping[str, Floats]:
        """The givens that the tables of variants set; NaN leaves the student's own."""
        return {name: values for name, values in self.matrix.givens.items() if not np.isnan(values).all()}

    def suspects(self, index: Mapping[str, int], handed_in: Bools, wrong: Bools, carried: Floats) -> Bools:
        """Students with enough wrong values that rest on the givens with nothing handed in between.

        `carried` is the share of each student's values that is carried.
        """
        size = len(carried)
        bare = {name: np.ones(size, dtype=bool) for name in self.course.givens}
        signs = np.zeros(size, dtype=np.intp)
        for name in self.course.givens:
            signs += wrong[index[name]]
        for step in self.formulas:
            reads = np.logical_or.reduce([bare[name] for name in step.inputs if name in bare], initial=False)
            signs += reads & wrong[index[step.id]]
            bare[step.id] = reads & ~handed_in[index[step.id]]
        return signs >= np.where(carried >= _LONE_SIGN_SHARE, 1, _FEWEST_SIGNS)

    def find(
        self,
        variant: str,
        own: Mapping[str, float],
        written: Mapping[str, float],
        wrong: set[str],
        carried: float,
    ) -> Found:
        """For one student. `wrong` includes the givens that they wrote down differently."""
        trials = self._trials(own, wrong)
        rows, mended, exactly = self._try(trials, own, written, wrong)
        is_variant = rows <= len(self.matrix)
        is_a_task = rows <= len(self.matrix) + len(self.course.examples)
        signs = np.zeros(len(rows), dtype=np.intp)
        for name, fits in mended.items():
            # Givens that nobody was given take more to believe: one mistake made twice can mimic them.
            if name not in trials and trials.keys().isdisjoint(self.course.steps[name].inputs):
                fits &= is_a_task
            signs += fits
        believed = (signs >= _FEWEST_SIGNS) | (exactly & is_variant & (carried >= _LONE_SIGN_SHARE))

        def best_of(among: Bools) -> OtherGivens | None:
            best = int((among * believed * signs).argmax())
            steps = tuple(name for name in self.course.steps if name in mended and mended[name][best])
            if not (among & believed)[best] or set(steps) <= self.course.givens.keys():
                return None
            name = self.matrix.ids[rows[best] - 1] if is_variant[best] else ""
            return OtherGivens("" if name == variant else name, self._differences(trials, rows[best]), steps)

        is_one_change = ~is_a_task | (self._changes(trials)[rows] == 1)
        task, single = best_of(is_a_task), best_of(is_one_change)
        if task and len(task.steps) > max(len(single.steps) if single else 0, 1):
            return Found(other_task=task)
        task, single = self._without_givens(task), self._without_givens(single)
        is_neighbour = task and task.variant and (not single or len(task.steps) >= len(single.steps))
        return Found(
            misread=single if single and len(single.steps) >= _FEWEST_SIGNS else None,
            neighbour=task if is_neighbour else None,
        )

    def _changes(self, trials: Mapping[str, Floats]) -> Indices:
        """For each trial, how many of the variants' givens it changes."""
        changed = [~np.isclose(trials[name], trials[name][0], equal_nan=True) for name in self._variants]
        return sum(changed, start=np.zeros(len(next(iter(trials.values()))), dtype=np.intp))

    def _without_givens(self, other: OtherGivens | None) -> OtherGivens | None:
        return other and replace(
            other, steps=tuple(name for name in other.steps if name not in self.course.givens)
        )

    def _try(
        self,
        trials: Mapping[str, Floats],
        own: Mapping[str, float],
        written: Mapping[str, float],
        wrong: set[str],
    ) -> tuple[Indices, dict[str, Bools], Bools]:
        """The trials that spoil no right value; the wrong values that each mends; and whether exactly."""
        values = dict(trials)
        rows = np.arange(len(next(iter(trials.values()))))
        exactly = np.zeros(len(rows), dtype=bool)
        mended = {
            name: np.abs(trials[name] - written[name]) <= slack(trials[name])
            for name in wrong & trials.keys()
        }
        readers = self._readers(own, written)
        waiting = {step.id for step in readers} & wrong
        for step in readers:
            assert step.formula
            if not waiting and not any(fits.any() for fits in mended.values()):
                break
            waiting.discard(step.id)
            inputs = {name: values.get(name, np.asarray(own[name])) for name in step.inputs}
            result = evaluate(step.formula, inputs, len(rows))
            if math.isnan(written[step.id]):
                values[step.id] = result
                continue
            tolerance = self.rules.of(step.id).tolerance
            gap, allowed = distance(tolerance, written[step.id], result), allowance(tolerance, result)
            fits = gap <= _LEEWAY * allowed
            if step.id in wrong:
                mended[step.id] = fits & (gap < gap[0] / 2)
                if mended[step.id].any():
                    exactly |= mended[step.id] & self._is_exactly(step, written[step.id], result)
                continue
            no_worse = fits & (gap <= gap[0] + allowed)
            if fits[0] and not no_worse.all():
                rows, exactly = rows[no_worse], exactly[no_worse]
                values = {name: column[no_worse] for name, column in values.items()}
                mended = {name: column[no_worse] for name, column in mended.items()}
        return rows, mended, exactly

    def _readers(self, own: Mapping[str, float], written: Mapping[str, float]) -> list[Step]:
        """The student's formulas that rest on a given with nothing handed in between."""
        bare, readers = set(self.course.givens), []
        for step in self.formulas:
            if not math.isnan(own[step.id]) and not bare.isdisjoint(step.inputs):
                readers.append(step)
                if math.isnan(written[step.id]):
                    bare.add(step.id)
        # One that leads to no written value tells nothing, and may be costly: a search of a contour, say.
        telling = {step.id for step in readers if not math.isnan(written[step.id])}
        later = self.course.downstream
        return [step for step in readers if step.id in telling or not telling.isdisjoint(later[step.id])]

    def _is_exactly(self, step: Step, written: float, results: Floats) -> Bools:
        """To the last figure, and not merely the student's own value with its decimal point moved."""
        low, _, high = rounding_of(np.array([written]), self.rules.of(step.id).tolerance.figures).ends
        decades = np.log10(np.abs(results / results[0]))
        exactly: Bools = (low <= results) & (results <= high) & (np.abs(decades - np.rint(decades)) > 0.005)
        return exactly

    def _trials(self, own: Mapping[str, float], wrong: set[str]) -> dict[str, Floats]:
        """Rows of givens: the student's; every variant; the examples; each given changed alone."""
        blocks: list[Mapping[str, Floats]] = [{}, self._variants]
        if len(wrong) >= _FEWEST_SIGNS:
            blocks += [
                {name: np.array([encode(value)]) for name, value in example.givens.items()}
                for example in self.course.examples
            ]
            for name, step in self.course.givens.items():
                assert isinstance(step.method, Given)
                if len(wrong & {name, *self.course.downstream[name]}) < _FEWEST_SIGNS:
                    continue
                listed = np.array([encode(value) for value in step.method.values])
                blocks.append({name: listed if listed.size else _around(own[name])})
        sizes = [max((len(values) for values in block.values()), default=1) for block in blocks]
        sizes[1] = len(self.matrix)
        trials = {}
        for name in self.course.givens:
            parts = [
                block.get(name, np.full(size, np.nan)) for block, size in zip(blocks, sizes, strict=True)
            ]
            trials[name] = np.concatenate(parts)
        return self._completed(trials, own)

    def _completed(self, trials: dict[str, Floats], own: Mapping[str, float]) -> dict[str, Floats]:
        """A given that a trial leaves open is the student's, unless it follows from a changed one."""
        for step in self.course.order:
            if isinstance(step.method, Given):
                fallback = np.full(len(trials[step.id]), own[step.id])
                if step.method.default is not None and step.inputs and set(step.inputs) <= trials.keys():
                    moved = np.logical_or.reduce([trials[name] != own[name] for name in step.inputs])
                    fallback = np.where(moved, step.method.default(trials), fallback)
                trials[step.id] = np.where(np.isnan(trials[step.id]), fallback, trials[step.id])
        return trials

    def _differences(self, trials: Mapping[str, Floats], row: int) -> dict[str, Value]:
        changed = {
            name: decode(values[row], self.course.givens[name].is_text)
            for name, values in trials.items()
            if values[row] != values[0]
        }
        return {name: value for name, value in changed.items() if value is not None}


@lru_cache(maxsize=1024)
def _around(given: float) -> Floats:
    """Givens are round numbers, so of the values that fit, the one with the fewest figures is reported."""
    values = given * _FACTORS
    return np.concatenate(
        [np.unique(to_figures(values, figures)) for figures in (1, 2)] + [to_figures(values, 3)]
    )
