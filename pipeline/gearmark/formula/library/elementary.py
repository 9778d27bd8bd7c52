"""Roots, logarithms, extremes and trigonometry in degrees."""

from functools import reduce

import numpy as np

from gearmark.formula.library import function
from gearmark.formula.values import Floats


@function()
def sqrt(x: Floats) -> Floats:
    return np.sqrt(x)


@function()
def cbrt(x: Floats) -> Floats:
    return np.cbrt(x)


@function()
def hypot(x: Floats, y: Floats) -> Floats:
    """√(x² + y²)."""
    return np.hypot(x, y)


@function("abs")
def magnitude(x: Floats) -> Floats:
    return np.abs(x)


@function()
def exp(x: Floats) -> Floats:
    return np.exp(x)


@function()
def ln(x: Floats) -> Floats:
    return np.log(x)


@function()
def log10(x: Floats) -> Floats:
    return np.log10(x)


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


@function()
def radians(angle: Floats) -> Floats:
    return np.radians(angle)


@function()
def degrees(angle: Floats) -> Floats:
    return np.degrees(angle)
