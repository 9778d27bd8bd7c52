"""The wrong values at one step, and how much likelier than chance a guess makes each of them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache, cached_property

import numpy as np

from gearmark.course.model import Step
from gearmark.diagnosis.causes import PRIOR, Guess, Lead
from gearmark.diagnosis.rounding_habits import AS_WRITTEN, FIRST_END, UNROUNDED, RoundingHabits
from gearmark.formula.values import Bools, Floats, Indices, slack

# Guesses with what they predict: shape (guesses, readings, students).
Predictions = tuple[list[Guess], Floats]

_CARELESS = 0.01  # how far careless rounding takes a result
_NEGLIGIBLE_ODDS = 0.05
# A value with no known cause is as often a near miss as a far one: the two widths, on a logarithmic scale.
_NEAR, _FAR = 0.4, 2.0
# Coarse rounding along the way adds many misses of a per cent or two: their weight, and their width.
_COARSE, _COARSE_WIDTH = 0.3, 0.012


class Trial:
    def __init__(self, habits: RoundingHabits, step: Step, columns: Indices) -> None:
        marks = self.marks = habits.marks
        self.habits, self.step, self.columns = habits, step, columns
        self.item = marks.index[step.id]
        self.students = habits.students[columns]
        self.tolerance = marks.rules.of(step.id).tolerance
        self.written = habits.written[self.item, columns]
        self.expected = habits.expected[self.item, columns]
        self.figures = habits.figures[self.item, columns]
        self.place = habits.place[self.item, columns]
        if self.tolerance.kind == "exact":
            self.place = np.where(self.written % 1 == 0, np.maximum(self.place, 1), self.place)
        self.shares = habits.shares[:, columns]
        self.leads: list[list[Lead]] = [[] for _ in columns]

    def __len__(self) -> int:
        return len(self.columns)

    def own(self, names: Iterable[str]) -> dict[str, Floats]:
        return {name: self.habits.own.mid[self.marks.index[name], self.columns] for name in names}

    def left_out(self, name: str) -> Bools:
        return np.asarray(np.isnan(self.habits.written[self.marks.index[name], self.columns]))

    @cached_property
    def chance(self) -> Floats:
        """The density of the written values, were their cause none of the known ones."""
        ratio = self.written / self.expected
        distance = np.nan_to_num(np.abs(np.log(np.abs(ratio))), nan=_FAR, posinf=_FAR)
        distance = np.minimum(distance, 4 * _FAR)
        density = sum(np.exp(-distance / width) / (4 * width) for width in (_NEAR, _FAR))
        coarse = _COARSE * (self.figures <= self.tolerance.figures + 1)
        density = density + coarse * np.exp(-distance / _COARSE_WIDTH) / (2 * _COARSE_WIDTH)
        if not self.tolerance.magnitude:
            density = density * np.where(ratio < 0, 0.3 if self.step.signed else 0.05, 1)
        # People make up and misremember round numbers far more often than others.
        liking = 1 + 0.02 * (10.0 ** np.maximum(self.tolerance.figures - self.figures, 0) - 1)
        return np.where(self.written == 0, np.inf, density * liking / np.abs(self.written))

    def likelihood(self, values: Floats) -> Floats:
        """Against chance, per guess and student. `values` has the shape (guesses, readings, students)."""
        if self.step.is_text:
            return np.where(values[:, AS_WRITTEN] == self.written, 10.0, 0.0)
        written, half = self.written, self.place / 2 + slack(self.written)
        if self.tolerance.magnitude:
            written, values = np.abs(written), np.abs(values)
        middle = values[:, AS_WRITTEN]
        shifts = values[:, FIRST_END:] - middle[:, None]
        low = middle + np.fmin(np.fmin(shifts[:, ::2], shifts[:, 1::2]), 0).sum(axis=1) - half
        high = middle + np.fmax(np.fmax(shifts[:, ::2], shifts[:, 1::2]), 0).sum(axis=1) + half
        outside = np.maximum(low - written, written - high)
        # A number cut short to two figures is off by up to a whole unit of the second.
        careless = _CARELESS * np.abs(written) + np.where(self.figures == 2, 10 * self.place, 0)
        if self.tolerance.kind == "exact":
            careless = np.zeros(len(self))
        densities = (
            (np.abs(middle - written) <= half) / (2 * half),
            (np.abs(values[:, UNROUNDED] - written) <= half) / (2 * half),
            (outside <= 0) / (high - low),
            (outside <= careless) / (high - low + 2 * careless),
        )
        found = sum(share * density for share, density in zip(self.shares, densities, strict=True))
        return np.where(found > 0, found / self.chance, 0.0)

    def weigh(self, predictions: Iterable[Predictions]) -> None:
        """The guesses of a cause share its prior, so the more there are, the less it means that one fits."""
        batches = list(predictions)
        totals: dict[str, Floats | float] = defaultdict(float)
        open_to = cache(lambda name: self.left_out(name) if name else 1.0)
        for guesses, _ in batches:
            for guess in guesses:
                totals[guess.cause] = totals[guess.cause] + guess.weight * open_to(guess.left_out)
        unit = {
            cause: PRIOR[cause] / np.maximum(total, np.ones(len(self))) for cause, total in totals.items()
        }
        for guesses, values in (batch for batch in batches if batch[0]):
            weights = np.array([guess.weight for guess in guesses])[:, None]
            odds = self.likelihood(values) * weights * np.array([unit[guess.cause] for guess in guesses])
            for index, row in zip(*np.nonzero(odds > _NEGLIGIBLE_ODDS), strict=True):
                self.leads[row].append(Lead(float(odds[index, row]), guesses[index]))

    def add(
        self, guess: Guess, odds: Floats, each: Mapping[str, Floats] | None = None, declared: bool = False
    ) -> None:
        """`each`: the parts of the sentence that differ from student to student."""
        for row in np.flatnonzero(odds > _NEGLIGIBLE_ODDS).tolist():
            parts = {**guess.parts, **{name: float(values[row]) for name, values in (each or {}).items()}}
            self.leads[row].append(Lead(float(odds[row]), guess._replace(parts=parts), declared))
