"""How each student works: the figures they write, and whether they go on with those or with all of them.

Knowing this, a guess predicts one written value instead of a band of several, so that far fewer guesses
fit by chance.
"""

from collections.abc import Sequence

import numpy as np

from gearmark.course.model import Example
from gearmark.diagnosis.on_other_givens import on_other_givens
from gearmark.formula.library.rounding import last_place
from gearmark.formula.values import Bools, Floats, Indices, encode, slack
from gearmark.marking.group_marks import Marks
from gearmark.marking.results import CODE, Verdict

# A student's readings of a value, along the first axis of a sample. Each input's two ends follow.
AS_WRITTEN, UNROUNDED, FIRST_END = 0, 1, 2
MOST_FIGURES = 7
# The habits: going on as written, going on unrounded, some of each, and careless rounding. Before any value
# is seen, they count as so many values.
_HABITS_AT_FIRST = np.array([0.5, 0.5, 0.4, 0.1])[:, None]


def figures_of(values: Floats) -> Indices:
    """The significant figures of numbers as typed, less trailing zeros.

    >>> figures_of(np.array([0.086, 1890.0, 1486.82, np.pi])).tolist()
    [2, 3, 6, 7]
    """
    size = np.where(np.isfinite(values) & (np.abs(values) > 1e-100), np.abs(values), 1.0)
    digits = np.rint(size / last_place(size, MOST_FIGURES)).astype(np.int32)
    zeros = sum((digits % 10**place == 0).astype(np.intp) for place in range(1, MOST_FIGURES))
    return np.asarray(MOST_FIGURES - zeros)


class RoundingHabits:
    """The students with a wrong value. Arrays have a row per item, and a column per one of `students`."""

    def __init__(self, marks: Marks, students: Indices) -> None:
        self.marks, self.students = marks, students
        self.own = marks.own[:, students]
        self.written = marks.submitted[:, students]
        self.verdict = marks.verdict[:, students]
        self.follows = np.isin(self.verdict, (CODE[Verdict.CORRECT], CODE[Verdict.CARRIED]))
        self.expected = marks.expected[:, students]
        # Further mistakes in a work on other givens were made on those givens.
        columns = np.flatnonzero(np.isin(students, list(marks.other_givens)))
        if columns.size:
            self.own[:, columns], self.expected[:, columns] = on_other_givens(marks, students[columns])
        self.figures = figures_of(self.written)
        asked = np.array([marks.rules.of(name).tolerance.figures for name in marks.items])[:, None]
        # One unit in the last place written. A dropped trailing zero does not make it larger.
        self.place = last_place(self.written, 1) / 10.0 ** (np.maximum(self.figures, asked) - 1)
        self.unrounded = self.own.mid.copy()
        self.shares = self._follow()
        # Nothing is left over from an example that is the student's own assignment.
        self.examples = {example: ~self._is_assigned(example) for example in marks.course.examples}

    def samples(self, names: Sequence[str], columns: Indices, position: int, count: int) -> Floats:
        """Values standing as the `position`-th of `count` inputs. Shape: (names, readings, students)."""
        items = np.array([self.marks.index[name] for name in names], dtype=np.intp)[:, None]
        own = self.own[items, columns]
        readings = np.repeat(own.mid[:, None], FIRST_END + 2 * count, axis=1)
        readings[:, UNROUNDED] = self.unrounded[items, columns]
        if position < count:
            readings[:, FIRST_END + 2 * position] = own.low
            readings[:, FIRST_END + 2 * position + 1] = own.high
        return readings

    def scope(self, names: Sequence[str], columns: Indices) -> dict[str, Floats]:
        return {name: self.samples([name], columns, index, len(names))[0] for index, name in enumerate(names)}

    def _is_assigned(self, example: Example) -> Bools:
        marks = self.marks
        variants = np.array([marks.submissions[student].variant for student in self.students.tolist()])
        assigned = variants == example.variant if example.variant else np.ones(len(variants), dtype=bool)
        for name, value in example.givens.items():
            assigned &= marks.key[marks.index[name], self.students] == encode(value)
        return assigned

    def _follow(self) -> Floats:
        """Work every formula both ways. Returns each student's share of each habit."""
        index = self.marks.index
        both = np.stack([self.own.mid, self.unrounded], axis=1)
        results = np.full_like(both, np.nan)
        # A value that was not written down may be anywhere.
        reach = np.nan_to_num(self.place / 2 + slack(self.written), nan=np.inf)
        for step in self.marks.course.order:
            if step.formula and not step.is_text:
                item = index[step.id]
                results[item] = step.formula({name: both[index[name]] for name in step.formula.names})
                result, own = results[item, UNROUNDED], both[item, AS_WRITTEN]
                near = np.abs(result - own) <= 3 * reach[item]
                both[item, UNROUNDED] = np.where(
                    near, np.clip(result, own - reach[item], own + reach[item]), own
                )
        self.unrounded = both[:, UNROUNDED]

        miss = np.abs(results - both[:, :1])
        # A value far from the formula follows another fair reading, and says nothing of rounding.
        follows = self.follows & (np.fmin(miss[:, 0], miss[:, 1]) <= 0.01 * np.abs(self.written))
        as_written, unrounded = (follows & (miss[:, way] <= reach) for way in (AS_WRITTEN, UNROUNDED))
        either = 0.1 * (as_written & unrounded).sum(axis=0)
        neither = (follows & ~as_written & ~unrounded).sum(axis=0)
        counts = _HABITS_AT_FIRST + np.stack(
            [
                (as_written & ~unrounded).sum(axis=0) + either,
                (unrounded & ~as_written).sum(axis=0) + either,
                0.75 * neither,
                0.25 * neither,
            ]
        )
        return np.asarray(counts / counts.sum(axis=0))
