"""Choosing the profile shifts of an external spur pair on its blocking contour.

`aim` is 0 for any sound pair, 1 for contact strength, 2 for bending strength, 3 for wear and 4 for equal
sliding at a contact ratio of 1.2. `leeway` is how far a shift may be from the optimum, and `tip` the thinnest
tooth tip in modules. Every result is NaN where no shifts make a sound pair.
"""

import math
from collections.abc import Callable

import numpy as np

from gearmark.formula.library import function
from gearmark.formula.library.shift_zones import (
    LEAST_CONTACT_RATIO,
    SAFE_TIP,
    Aim,
    Zone,
    can_be_cut,
    optimum,
    zone,
)
from gearmark.formula.library.spur_pair import Pair
from gearmark.formula.values import Floats

_FAULTS = ("contact_ratio", "undercut", "pointing", "interference")


@function(shown=False)
def shift_fault(z1: Floats, z2: Floats, x1: Floats, x2: Floats) -> Floats:
    """0 for a sound pair, else its first fault: 1 ε < 1.1, 2 undercut, 3 a tip under 0.3m, 4 interference.

    >>> shift_fault(*np.array([[16, 12], [28, 12], [0.62, 0.47], [0.64, 0.23]])).tolist()
    [0.0, 2.0]
    """
    with np.errstate(all="ignore"):
        margins = Pair(z1, z2, x1, x2).margins(SAFE_TIP, LEAST_CONTACT_RATIO)
    fault = np.zeros_like(margins["contact_ratio"])
    for name, margin in reversed(margins.items()):
        fault = np.where(margin > 0, fault, _FAULTS.index(name.rstrip("_12")) + 1)
    return np.where(np.isnan(z1 + z2 + x1 + x2), np.nan, fault)


@function(shown=False)
def pinion_shift(z1: Floats, z2: Floats, aim: Floats) -> Floats:
    """x1 of the best pair that keeps a contact ratio of 1.2.

    >>> float(pinion_shift(*np.array([22.0, 22, Aim.CONTACT])))
    0.68
    """
    return _optimum(0, z1, z2, aim)


@function(shown=False)
def wheel_shift(z1: Floats, z2: Floats, aim: Floats) -> Floats:
    """x2 of the same pair."""
    return _optimum(1, z1, z2, aim)


@function(shown=False)
def pinion_shift_min(z1: Floats, z2: Floats, aim: Floats, leeway: Floats, tip: Floats) -> Floats:
    """The least x1 inside the contour and near the optimum. Twelve teeth are undercut below 0.298:

    >>> float(pinion_shift_min(*np.array([12, 28, Aim.ANY, 0.1, 0.25])))
    0.3
    """
    return _in_zone(lambda near, _: near.x1[0], z1, z2, aim, leeway, tip, z1)


@function(shown=False)
def pinion_shift_max(z1: Floats, z2: Floats, aim: Floats, leeway: Floats, tip: Floats) -> Floats:
    """The greatest such x1."""
    return _in_zone(lambda near, _: near.x1[-1], z1, z2, aim, leeway, tip, z1)


@function(shown=False)
def wheel_shift_min(z1: Floats, z2: Floats, aim: Floats, leeway: Floats, tip: Floats, x1: Floats) -> Floats:
    """The least x2 that goes with x1, or with the permitted x1 nearest to it."""
    return _in_zone(lambda near, x: near.x2_limits(x)[0], z1, z2, aim, leeway, tip, x1)


@function(shown=False)
def wheel_shift_max(z1: Floats, z2: Floats, aim: Floats, leeway: Floats, tip: Floats, x1: Floats) -> Floats:
    """The greatest such x2."""
    return _in_zone(lambda near, x: near.x2_limits(x)[1], z1, z2, aim, leeway, tip, x1)


def _optimum(index: int, z1: Floats, z2: Floats, aim: Floats) -> Floats:
    def find(task: list[float], _: Floats) -> float:
        best = optimum(task[0], task[1], Aim(int(task[2])))
        return best[index] if best else math.nan

    return _by_task(find, z1, z2, aim, z1)


def _in_zone(read: Callable[[Zone, Floats], Floats], *arguments: Floats) -> Floats:
    def find(task: list[float], x1: Floats) -> Floats | float:
        near = zone(task[0], task[1], Aim(int(task[2])), task[3], task[4])
        return read(near, x1) if near else math.nan

    return _by_task(find, *arguments)


def _by_task(find: Callable[[list[float], Floats], Floats | float], *arguments: Floats) -> Floats:
    """Calls `find` once for all the rows that differ only in the last argument: a contour takes a search."""
    *givens, last = np.broadcast_arrays(*arguments)
    table, values = np.stack([given.ravel() for given in givens]), last.ravel()
    results = np.full(values.shape, np.nan)
    order = np.flatnonzero(np.isfinite(table).all(axis=0))
    order = order[np.lexsort(table[::-1, order])]
    starts = np.flatnonzero((np.diff(table[:, order]) != 0).any(axis=0)) + 1
    for rows in np.split(order, starts) if order.size else ():
        task = table[:, rows[0]].tolist()
        if can_be_cut(task[0], task[1]) and task[2] in list(Aim):
            results[rows] = find(task, values[rows])
    return results.reshape(last.shape)
