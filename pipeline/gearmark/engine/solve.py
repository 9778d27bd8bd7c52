"""The key: the default design of each assignment, moved on until it meets every requirement."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearmark.course.model import Check, Course, Step
from gearmark.engine.methods import Values, applies, evaluate, pick, subset
from gearmark.formula.values import Bools, Floats, Indices
from gearmark.matrix.expand import Assignments

# Requirements that pull one choice both ways would otherwise go round for ever.
_MOST_ROUNDS = 400
_NO_CANDIDATE = 10**9


@dataclass(frozen=True, eq=False)
class Solution:
    course: Course
    assignments: Assignments
    values: Mapping[str, Floats]  # NaN: the step is no part of the assignment, or has no valid value
    moves: Mapping[str, Indices]  # per adjustable choice, how many candidates the key passed over
    moved_for: Mapping[str, Bools]  # per requirement, where it made the key move on
    unmet: Mapping[str, Bools]  # per requirement, where no permitted choice meets it

    @property
    def ids(self) -> tuple[str, ...]:
        return self.assignments.ids

    @cached_property
    def applies(self) -> Mapping[str, Bools]:
        """For each step and check, the assignments that it is part of."""
        return {
            name: applies(item.when, self.values, len(self.ids)) for name, item in self.course.items.items()
        }

    @cached_property
    def lacking(self) -> Mapping[str, Bools]:
        """For each step, the assignments that it is part of and has no value in."""
        return {name: np.isnan(values) & self.applies[name] for name, values in self.values.items()}

    @cached_property
    def has_no_design(self) -> Bools:
        """Where a value is lacking or a requirement unmet. `gaps.find_gaps` says why."""
        found: Bools = np.logical_or.reduce([*self.lacking.values(), *self.unmet.values()])
        return found

    def row(self, index: int) -> dict[str, float]:
        """One assignment's values, ready for `Expression.at`."""
        return {name: float(values[index]) for name, values in self.values.items()}


def solve(course: Course, assignments: Assignments) -> Solution:
    search = _Search(course, assignments)
    search.run()
    values = {name: search.values[name] for name in course.steps}
    moves = {name: np.where(count == _NO_CANDIDATE, 0, count) for name, count in search.moves.items()}
    return Solution(course, assignments, values, moves, search.moved_for, search.unmet)


def work_through(course: Course, fixed: Values, rows: int) -> dict[str, Floats]:
    """Every step once, with no second try. A value in `fixed` stands unless it is NaN."""
    values: dict[str, Floats] = {}
    for step in course.order:
        values[step.id] = _solve_step(step, values, rows, fixed.get(step.id))
    return values


def _solve_step(
    step: Step, values: Values, rows: int, fixed: Floats | None = None, moves: Indices | None = None
) -> Floats:
    if step.when is None:
        result = pick(step, values, rows, moves)
    else:
        result = np.full(rows, np.nan)
        present = np.flatnonzero(applies(step.when, values, rows))
        if present.size:
            own_moves = None if moves is None else moves[present]
            result[present] = pick(step, subset(values, step.inputs, present), present.size, own_moves)
    return result if fixed is None else np.where(np.isnan(fixed), result, fixed)


class _Search:
    """The manual's "take the next size and repeat", for all rows at once."""

    def __init__(self, course: Course, assignments: Assignments) -> None:
        self.course = course
        self.count = count = len(assignments)
        self.givens = assignments.givens
        self.values = work_through(course, assignments.givens, count)
        self.requirements = [check for check in course.checks.values() if check.kind == "requirement"]
        # The earliest failure is mended first, since mending it changes all that follows.
        position = {step.id: index for index, step in enumerate(course.order)}
        self.requirements.sort(key=lambda check: max((position[name] for name in check.inputs), default=0))
        self.moves = {
            name: np.zeros(count, dtype=np.intp) for check in self.requirements for name in check.adjust
        }
        self.moved_for = {check.id: np.zeros(count, dtype=bool) for check in self.requirements}
        self.unmet = {check.id: np.zeros(count, dtype=bool) for check in self.requirements}

    def run(self) -> None:
        rows = np.arange(self.count)
        for round_number in range(_MOST_ROUNDS + len(self.requirements)):
            waiting = rows
            changed: set[str] = set()
            for check in self.requirements:
                fails = self._fails(check, waiting)
                if fails.any() and not check.adjust:
                    self.unmet[check.id][waiting[fails]] = True
                elif fails.any():
                    self._move_on(check, waiting[fails], give_up=round_number >= _MOST_ROUNDS)
                    waiting = waiting[~fails]
                    changed.update(check.adjust)
            rows = np.setdiff1d(rows, waiting, assume_unique=True)
            if not rows.size:
                return
            self._solve_again(rows, changed)

    def _fails(self, check: Check, rows: Indices) -> Bools:
        values = subset(self.values, (*check.inputs, *(check.when.names if check.when else ())), rows)
        broken = (evaluate(check.holds, values, rows.size) == 0) & applies(check.when, values, rows.size)
        if not check.adjust:
            self.unmet[check.id][rows] = False
        fails: Bools = broken & ~self.unmet[check.id][rows]
        return fails

    def _move_on(self, check: Check, rows: Indices, give_up: bool) -> None:
        """Like an odometer: the first choice runs out, then starts over as the second moves."""
        self.moved_for[check.id][rows] = True
        for index, name in enumerate(() if give_up else check.adjust):
            step = self.course.steps[name]
            further = self.moves[name][rows] + 1
            has_next = np.isfinite(
                _solve_step(step, subset(self.values, step.needs, rows), rows.size, None, further)
            )
            moving, rows = rows[has_next], rows[~has_next]
            self.moves[name][moving] = further[has_next]
            for later in {*check.adjust[:index], *(self.course.downstream[name] & self.moves.keys())}:
                self.moves[later][moving] = 0
            for other in self.requirements:
                if other.adjust and self.course.downstream[name].issuperset(other.adjust):
                    self.unmet[other.id][moving] = False
        # No design exists, so the key shows none.
        self.unmet[check.id][rows] = True
        for name in check.adjust:
            self.moves[name][rows] = _NO_CANDIDATE

    def _solve_again(self, rows: Indices, changed: Collection[str]) -> None:
        stale = set(changed).union(*(self.course.downstream[name] for name in changed))
        steps = [step for step in self.course.order if step.id in stale]
        values = subset(self.values, tuple({name for step in steps for name in step.needs} - stale), rows)
        for step in steps:
            moves = self.moves[step.id][rows] if step.id in self.moves else None
            fixed = self.givens[step.id][rows] if step.id in self.givens else None
            values[step.id] = self.values[step.id][rows] = _solve_step(step, values, rows.size, fixed, moves)
