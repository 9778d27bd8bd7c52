"""Roots, logarithms, extremes and trigonometry in degrees."""

from functools import reduce

import numpy as np

from gearmark.formula.library import REGISTERED, Function, function
from gearmark.formula.values import Floats

_AS_IN_NUMPY = {"ln": np.log, "abs": np.abs} | {
    each.__name__: each for each in (np.sqrt, np.cbrt, np.hypot, np.exp, np.log10, np.radians, np.degrees)
}
for _name, _call in _AS_IN_NUMPY.items():
    REGISTERED[_name] = Function(_call, fewest=_call.nin, most=_call.nin)


@function("min")
def least(first: Floats, second: Floats, *more: Floats) -> Floats:
    return reduce(np.minimum, more, np.minimum(first, second))


@function("max")
def greatest(first: Floats, second: Floats, *more: Floats) -> Floats:
    return reduce(np.maximum, more, np.maximum(first, second))


@function()
def known(x: Floats) -> Floats:
    """True where there is a value: the catalogue has such a row, the root is real."""
    return np.isfinite(x).astype(np.float64)


@function()
def sin(angle: Floats) -> Floats:
    return np.sin(np.radians(angle))


@function()
def cos(angle: Floats) -> Floats:
    return np.cos(np.radians(angle))


@function()
def tan(angle: Floats) -> Floats:
    return np.tan(np.radians(angle))


@function()
def cot(angle: Floats) -> Floats:
    return 1 / tan(angle)


@function()
def asin(x: Floats) -> Floats:
    return np.degrees(np.arcsin(x))


@function()
def acos(x: Floats) -> Floats:
    return np.degrees(np.arccos(x))


@function()
def atan(x: Floats) -> Floats:
    return np.degrees(np.arctan(x))
