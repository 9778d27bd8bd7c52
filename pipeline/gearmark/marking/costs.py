"""What each finding takes off the score of 100. An error costs by what rests on it."""

import numpy as np

from gearmark.course.model import Check, Course
from gearmark.course.rules import Rules
from gearmark.marking.group_marks import Marks
from gearmark.marking.points import Points
from gearmark.marking.results import CODE, NO_FINDING, OWN_DOING, Reason, Verdict
from gearmark.marking.shapes import ByItemAndStudent

_SHOWS_NOTHING = frozenset(CODE[each] for each in (Verdict.WRONG, Verdict.MISSING, Verdict.UNREADABLE))


class PriceList:
    """By item, what an error there costs: alone, and where later values rest on it."""

    def __init__(self, marks: Marks) -> None:
        self.marks = marks
        prices = np.array([_prices(marks.course, marks.rules, name) for name in marks.items], dtype=float)
        self.alone, self.built_on = prices.T
        has_readers = [bool(marks.course.readers.get(name)) for name in marks.items]
        self.at_worst = np.where(has_readers, self.built_on, self.alone)

    def losses(self, points: Points, built_on: ByItemAndStudent[np.bool_]) -> ByItemAndStudent[np.float64]:
        """Nothing costs less than its share of the work, so the score is never above the share earned."""
        marks, possible = self.marks, points.weights.sum(axis=0)
        lost = 100 * (points.weights - points.earned) / np.where(possible > 0, possible, 1)
        wrong = marks.having(Verdict.WRONG) & (points.weights > 0)
        _move_to_roots(marks, lost, wrong)
        items, students = cells = np.nonzero(wrong)
        price = np.where(built_on[cells], self.built_on[items], self.alone[items])
        lost[items, students] = np.maximum(
            lost[cells], price * (1 - points.earned[cells] / points.weights[cells])
        )
        absent = points.blank | points.unplaced
        if marks.rules.scoring != "share":
            counted = absent & (points.weights > 0)
            lost[counted] = np.maximum(lost[counted], marks.rules.costs.blank)
        # Leaving a main result out must not pay better than getting it wrong.
        for item in (marks.index[name] for name in marks.rules.main_results):
            lost[item, absent[item]] = np.maximum(lost[item, absent[item]], self.built_on[item])
        return lost


def _prices(course: Course, rules: Rules, name: str) -> tuple[float, float]:
    item, costs = course.items[name], rules.costs
    if rules.scoring == "share" or rules.of(name).weight == 0:
        return 0, 0
    if (cost := rules.of(name).cost) is not None:
        return cost, cost
    if isinstance(item, Check):
        return (costs.main, costs.main) if item.kind == "requirement" else (costs.slip, costs.slip)
    reaches_main = not course.downstream[name].union([name]).isdisjoint(rules.main_results)
    return costs.slip, max(costs.slip, costs.carried, costs.main * reaches_main)


def _move_to_roots(
    marks: Marks, lost: ByItemAndStudent[np.float64], wrong: ByItemAndStudent[np.bool_]
) -> None:
    """What a value loses only by following from an error is part of that error's cost."""
    for item, student in np.argwhere(_followers(marks) & (lost > 0)).tolist():
        behind = (marks.index[name] for name in marks.root_ids(item, student))
        if roots := [root for root in behind if wrong[root, student]]:
            lost[roots, student] += lost[item, student] / len(roots)
            lost[item, student] = 0


def errors_built_on(marks: Marks) -> ByItemAndStudent[np.bool_]:
    """All but those that nothing reads, and those after which the student went on with the right value."""
    wrong, followers = marks.having(Verdict.WRONG), _followers(marks)
    built_on = np.zeros_like(wrong)
    for student in np.flatnonzero(wrong.any(axis=0)).tolist():
        followed = np.bitwise_or.reduce(marks.roots[followers[:, student], student], initial=0)
        for item in np.flatnonzero(wrong[:, student]).tolist():
            built_on[item, student] = bool(followed & (1 << item)) or _may_be_built_on(marks, item, student)
    return built_on


def _followers(marks: Marks) -> ByItemAndStudent[np.bool_]:
    is_step = np.array([name in marks.course.steps for name in marks.items])[:, None]
    return np.asarray((marks.having(Verdict.CARRIED) | marks.unchecked_for(OWN_DOING)) & is_step)


def _may_be_built_on(marks: Marks, item: int, student: int) -> bool:
    """A later value that is wrong or blank does not show which one the student went on with."""
    readers, seen = marks.course.readers, set[str]()
    pending = list(readers.get(marks.items[item], ()))
    while pending:
        name = pending.pop()
        cell = marks.index[name], student
        if marks.verdict[cell] in _SHOWS_NOTHING or marks.cause[cell] == Reason.NOT_PLACED:
            return True
        if marks.verdict[cell] == NO_FINDING and name not in seen:
            seen.add(name)
            pending += readers[name]
    return False
