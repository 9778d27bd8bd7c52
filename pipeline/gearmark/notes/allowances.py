"""How far a written result may be from the exact one without anybody having made a mistake."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Mapping

from gearmark.notes.expression_tree import Node, Number, Operation, leaves, value_of
from gearmark.notes.written_results import WrittenResult, is_length

# Covers π = 3,14 and intermediate results kept to three figures.
AGREES_WITHIN = 0.005
# Nothing nearer than this is called a difference.
DIFFERS_BEYOND = 0.01
_ROUND_FIGURE_WITHIN = 0.05
_SHORT_DECIMAL_WITHIN = 0.015  # most, such as a module of 1,5, are exact

_RA40 = (
    *(10, 10.5, 11, 11.5, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 24, 25, 26, 28, 30),
    *(32, 34, 36, 38, 40, 42, 45, 48, 50, 53, 56, 60, 63, 67, 71, 75, 80, 85, 90, 95),
)
_R20 = (10, 11.2, 12.5, 14, 16, 18, 20, 22.4, 25, 28, 31.5, 35.5, 40, 45, 50, 56, 63, 71, 80, 90)


def _decades(series: tuple[float, ...]) -> list[float]:
    return [round(size * 10**power, 6) for power in range(-1, 3) for size in series]


_NORMAL_SIZES = _decades(_RA40)
_SERIES = (
    _NORMAL_SIZES,
    _decades(_RA40[::2]),
    _decades(_R20),
    _decades(_R20[::2]),  # the first row of centre distances
    [0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20],  # modules
    [*range(5, 2000, 5)],  # bearing seats
    [*range(2, 100, 2)],
)


def operand_spread(
    node: Node, ends: Mapping[Node, float], rounded: Mapping[float, float]
) -> tuple[float, float]:
    """How far the value moves as its operands move within their rounding; and what a short one could add.

    A short number (2, 0,4, 18) is exact, unless the note got it by rounding: `rounded` says by how much.
    """
    centre = value_of(node, ends)

    def effect(operand: Number, reach: float) -> float:
        moved = [value_of(node, {**ends, operand: operand.value + side * reach}) for side in (-1, 1) if reach]
        return max((abs(each - centre) for each in moved if math.isfinite(each)), default=0)

    likely = possible = 0.0
    for leaf in leaves(node):
        if not isinstance(leaf, Number) or not leaf.last_place or not leaf.value:
            continue
        half, whole = leaf.last_place / 2, leaf.last_place >= 1
        is_long = leaf.digits >= 3 and not (whole and leaf.value % 10 == 0)
        likely += effect(leaf, max(half * is_long, rounded.get(abs(leaf.value), 0)))
        if not is_long and leaf.last_place < 0.05:
            possible = max(possible, effect(leaf, half))
        elif leaf.digits == 2 and not whole:
            possible = max(possible, effect(leaf, min(half, _SHORT_DECIMAL_WITHIN * abs(leaf.value))))
    return likely, possible


def largest_term(node: Node, ends: Mapping[Node, float]) -> float:
    if isinstance(node, Operation) and node.name in ("+", "-", "negative", "group"):
        return max(largest_term(operand, ends) for operand in node.operands)
    return abs(value_of(node, ends))


def is_rounded_to(exact: float, spread: float, written: float, last_place: float) -> bool:
    """Up, down or to the nearest in the last place; only to the nearest where zeros fill the places."""
    gap = abs(exact - written)
    if (
        gap < last_place * (1 - 1e-9) and (written or gap <= last_place / 2)
    ) or gap <= spread + last_place / 2:
        return True
    if last_place != 1 or not 0 < abs(written) < 1e15:
        return False
    digits = str(int(abs(written)))
    place = 10 ** (len(digits) - len(digits.rstrip("0")))
    return gap <= spread + place / 2 and gap <= _ROUND_FIGURE_WITHIN * abs(written) and abs(written) >= 100


def is_adopted_size(exact: float, written: WrittenResult) -> bool:
    """Whether the figure is a standard size next to the exact value, and that is no standard size itself."""
    if (written.unit and not is_length(written.unit)) or exact <= 0 or written.high is not None:
        return False
    if written.last_place < 1 and written.value >= 10 and written.value % 1 == 0:  # nobody adopts "125,0"
        return False
    if round(exact, 6) in _NORMAL_SIZES and exact % 5 < 1e-9:
        return False
    for series in _SERIES:
        above, below = bisect_left(series, exact - 1e-9), bisect_right(series, exact + 1e-9) - 1
        if below < 0 or above >= len(series):
            continue
        nearest = min(series[above], series[below], key=lambda size: abs(size - exact))
        if written.value in (series[above], nearest) and abs(written.value - exact) <= 0.25 * exact:
            return True
    return False
