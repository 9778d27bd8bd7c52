"""Which quantities of a course can be taken for one another."""

import re
from collections import defaultdict
from functools import cache

from gearmark.course.model import Course, Step

TWINS = 1.0  # the names differ in one part: two supports, two planes, a size before and after rounding
_SAME_LETTER = 0.25
_SAME_UNIT = 0.03


class Neighbours:
    def __init__(self, course: Course) -> None:
        self._by_unit: dict[tuple[str, bool], list[Step]] = defaultdict(list)
        for step in course.steps.values():
            self._by_unit[step.unit, step.is_text].append(step)
        self._found: dict[str, list[tuple[Step, float]]] = {}

    def of(self, step: Step) -> list[tuple[Step, float]]:
        """The other steps in the same unit, each with how like this one it is."""
        if step.id not in self._found:
            others = (other for other in self._by_unit[step.unit, step.is_text] if other is not step)
            rated = ((other, _likeness(step, other)) for other in others)
            self._found[step.id] = [(other, likeness) for other, likeness in rated if likeness]
        return self._found[step.id]


def _likeness(step: Step, other: Step) -> float:
    mine, theirs = _parts(step.id), _parts(other.id)
    letter = _letter(step.symbol)
    if mine[0] == theirs[0] or (letter and letter == _letter(other.symbol)):
        apart = max(len(mine[1] - theirs[1]), len(theirs[1] - mine[1]))
        return TWINS if apart <= 1 else _SAME_LETTER
    if mine[1] and mine[1] == theirs[1] and not step.is_text:
        return _SAME_LETTER if step.unit else _SAME_UNIT
    # Pure numbers share no unit, only the lack of one.
    return _SAME_UNIT if step.unit else 0.0


@cache
def _parts(name: str) -> tuple[str, frozenset[str]]:
    """
    >>> stem, rest = _parts("Q_yC2")
    >>> stem, sorted(rest)
    ('Q', ['2', 'C', 'y'])
    """
    stem, *rest = re.findall(r"\d+|[A-Z]|[^\W\dA-Z_]+", name) or [name]
    return stem, frozenset(rest)


@cache
def _letter(symbol: str) -> str:
    found = re.search(r"[^\W\d_]+", symbol)
    return found[0] if found else ""
