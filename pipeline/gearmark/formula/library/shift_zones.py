"""The blocking contour of a spur pair, and the part of it that is near the optimum of a design criterion.

Shifts are searched in hundredths, which is how they are read off a printed contour and written down.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property, lru_cache

import numpy as np

from gearmark.formula.library.spur_pair import Pair
from gearmark.formula.values import Bools, Floats, Indices

PER_UNIT = 100
LEAST_CONTACT_RATIO = 1.1
USUAL_CONTACT_RATIO = 1.2  # published tables of shifts stop here, short of the contour's edge
SAFE_TIP, THINNEST_TIP = 0.3, 0.25  # in modules: the optimum keeps the first, contours are drawn to either
FEWEST_TEETH, MOST_TEETH = 5, 300

# The line of equal bending strength is a fit, good to about this much.
_BENDING_DOUBT = 0.1
_FIRST_BOX = (-50, 150, -50, 150)
_COARSE, _GROWTH, _FARTHEST = 5, 10, 1500
Window = tuple[int, int, int, int]  # first and last x1, first and last x2, in hundredths


class Aim(IntEnum):
    ANY = 0
    CONTACT = 1
    BENDING = 2
    WEAR = 3
    WEAR_AT_USUAL_RATIO = 4


@dataclass(frozen=True)
class Zone:
    """For each x1, in ascending order, the least and the greatest x2."""

    x1: Floats
    low: Floats
    high: Floats

    def x2_limits(self, x1: Floats) -> tuple[Floats, Floats]:
        """Between two columns, what either permits; beyond the zone, what its nearest column does."""
        place = np.round(np.interp(np.nan_to_num(x1), self.x1, np.arange(len(self.x1))), 6)
        left, right = np.floor(place).astype(np.intp), np.ceil(place).astype(np.intp)
        low, high = np.minimum(self.low[left], self.low[right]), np.maximum(self.high[left], self.high[right])
        return np.where(np.isnan(x1), np.nan, low), np.where(np.isnan(x1), np.nan, high)


class ShiftGrid:
    """Every pair of shifts in a box: x1 down the first axis, x2 along the second."""

    def __init__(self, z1: float, z2: float, box: Window, stride: int = 1) -> None:
        self.columns, self.rows = (np.arange(box[i], box[i + 1] + 1, stride) for i in (0, 2))
        self.x1, self.x2 = self.columns / PER_UNIT, self.rows / PER_UNIT
        self.sums: Indices = self.columns[:, None] + self.rows
        with np.errstate(all="ignore"):
            self.pair = Pair(z1, z2, self.x1[:, None], self.x2[None, :])
        self._inside: dict[float, Bools] = {}

    def margins(self, tip: float) -> dict[str, Floats]:
        with np.errstate(all="ignore"):
            margins = self.pair.margins(tip, LEAST_CONTACT_RATIO)
        return {name: np.broadcast_to(margin, self.sums.shape) for name, margin in margins.items()}

    def inside(self, tip: float) -> Bools:
        if tip not in self._inside:
            self._inside[tip] = np.logical_and.reduce([margin > 0 for margin in self.margins(tip).values()])
        return self._inside[tip]

    @cached_property
    def sliding(self) -> Floats:
        with np.errstate(all="ignore"):
            return self.pair.sliding_imbalance()

    @cached_property
    def bending(self) -> Floats:
        with np.errstate(all="ignore"):
            return self.pair.bending_imbalance()

    def imbalance(self, aim: Aim) -> Floats:
        """Zero on the line along which the aim is pursued."""
        return self.bending if aim is Aim.BENDING else self.sliding

    def best(self, aim: Aim) -> tuple[int, int] | None:
        """On the aim's line, the greatest sum that keeps the usual contact ratio, or comes nearest to it."""
        candidates, ratio = self.inside(SAFE_TIP), self.pair.contact_ratio
        if not candidates.any():
            return None
        if aim is not Aim.CONTACT:
            imbalance = self.imbalance(aim)
            off_line = np.where(_zeros(imbalance), 0, np.nan_to_num(np.abs(imbalance), nan=np.inf))
            # Where the line passes the contour by, this leaves the point nearest to it.
            candidates = candidates & (off_line == off_line[candidates].min())
        merit = np.where(ratio >= USUAL_CONTACT_RATIO, self.sums + ratio / 10 + 4 * _FARTHEST, ratio)
        column, row = np.unravel_index(np.where(candidates, merit, -np.inf).argmax(), merit.shape)
        return int(column), int(row)

    def near_best(self, aim: Aim, leeway: float) -> Bools:
        """From the optimum onwards along the aim's line, give or take `leeway`, in the contour or not."""
        best = self.best(aim)
        if best is None or aim is Aim.ANY:
            return np.full(self.sums.shape, best is not None)
        reach = round((leeway + _BENDING_DOUBT * (aim is Aim.BENDING)) * PER_UNIT)
        if aim is Aim.CONTACT:
            return np.asarray(self.sums >= self.sums[best] - reach)
        ridge = _zeros(self.imbalance(aim)) & (self.sums >= self.sums[best])
        ridge &= aim is not Aim.WEAR_AT_USUAL_RATIO
        ridge[best] = True
        return _widened(ridge, reach)


def can_be_cut(z1: float, z2: float) -> bool:
    return all(FEWEST_TEETH <= z <= MOST_TEETH for z in (z1, z2))


@lru_cache(maxsize=32)
def grid(z1: float, z2: float) -> ShiftGrid:
    """One that holds the whole contour, with a rim of points outside it."""
    coarse = _grown(z1, z2, _FIRST_BOX, _COARSE)
    columns, rows = np.nonzero(coarse.inside(THINNEST_TIP))
    if not columns.size:
        return _grown(z1, z2, _FIRST_BOX, 1)
    x1, x2, rim = coarse.columns[columns], coarse.rows[rows], 3 * _COARSE
    return _grown(z1, z2, (x1.min() - rim, x1.max() + rim, x2.min() - rim, x2.max() + rim), 1)


@lru_cache(maxsize=4096)
def optimum(z1: float, z2: float, aim: Aim) -> tuple[float, float] | None:
    """None where no shifts make a sound pair.

    >>> optimum(28, 28, Aim.WEAR)
    (0.85, 0.85)
    """
    points = grid(z1, z2)
    best = points.best(aim)
    return best and (float(points.x1[best[0]]), float(points.x2[best[1]]))


@lru_cache(maxsize=4096)
def zone(z1: float, z2: float, aim: Aim, leeway: float, tip: float) -> Zone | None:
    """The shifts that are inside the contour and serve an aim."""
    points = grid(z1, z2)
    near = points.inside(max(tip, THINNEST_TIP)) & points.near_best(aim, leeway)
    filled = np.flatnonzero(near.any(axis=1))
    if not filled.size:
        return None
    low, high = near[filled].argmax(axis=1), -1 - near[filled, ::-1].argmax(axis=1)
    return Zone(points.x1[filled], points.x2[low], points.x2[high])


def _grown(z1: float, z2: float, box: Window, stride: int) -> ShiftGrid:
    while True:
        points = ShiftGrid(z1, z2, box, stride)
        inside, step = points.inside(THINNEST_TIP), _GROWTH * max(stride, 3)
        left, right, bottom, top = (step * int(edge.any()) for edge in (*inside[[0, -1]], *inside.T[[0, -1]]))
        if not (left or right or bottom or top) or max(map(abs, box)) > _FARTHEST:
            return points
        box = (box[0] - left, box[1] + right, box[2] - bottom, box[3] + top)


def _zeros(field: Floats) -> Bools:
    """Of two neighbours with opposite signs, the one nearer to zero."""
    found = field == 0
    for values, marks in ((field, found), (field.T, found.T)):
        crossing = np.sign(values[:-1]) * np.sign(values[1:]) < 0
        first_is_nearer = np.abs(values[:-1]) <= np.abs(values[1:])
        marks[:-1] |= crossing & first_is_nearer
        marks[1:] |= crossing & ~first_is_nearer
    return np.asarray(found)


def _widened(points: Bools, reach: int) -> Bools:
    widened = np.zeros_like(points)
    for column, row in np.argwhere(points).tolist():
        widened[max(column - reach, 0) : column + reach + 1, max(row - reach, 0) : row + reach + 1] = True
    return widened
