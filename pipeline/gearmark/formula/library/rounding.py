"""Rounding as a person does it: to whole numbers, to figures, and to a standard series."""

import numpy as np

from gearmark.formula.library import function
from gearmark.formula.values import Floats, slack


@function()
def ceil(x: Floats) -> Floats:
    """The next whole number up, float noise aside.

    >>> float(ceil(np.float64(2.2) * 25))
    55.0
    """
    return np.ceil(x - slack(x))


@function()
def floor(x: Floats) -> Floats:
    return np.floor(x + slack(x))


@function("round")
def half_up(x: Floats, places: Floats | float = 0.0) -> Floats:
    """Halves go away from zero, as taught at school.

    >>> float(half_up(np.float64(2.675), 2))
    2.68
    """
    scale = np.power(10.0, places)
    rounded: Floats = np.sign(x) * floor(np.abs(x) * scale + 0.5) / scale
    return rounded


def last_place(x: Floats, figures: int) -> Floats:
    """One unit in the last of so many significant figures; 0 for zero."""
    size = np.abs(x) + slack(x)
    with np.errstate(divide="ignore"):
        unit: Floats = np.power(10.0, np.floor(np.log10(size)) - (figures - 1))
    return unit


def to_figures(x: Floats, figures: int) -> Floats:
    """
    >>> float(to_figures(np.float64(1894.7), 3))
    1890.0
    """
    unit = last_place(x, figures)
    unit = np.where(unit > 0, unit, 1.0)
    return half_up(x / unit) * unit


@function()
def up(x: Floats, series: Floats) -> Floats:
    """The smallest member of an ascending series that is not below x.

    >>> float(up(np.float64(64.5), np.array([50.0, 63, 80])))
    80.0
    """
    return np.append(series, np.nan)[np.searchsorted(series, x - slack(x))]


@function()
def down(x: Floats, series: Floats) -> Floats:
    """The largest member of an ascending series that is not above x."""
    found = np.append(np.nan, series)[np.searchsorted(series, x + slack(x), side="right")]
    return np.where(np.isnan(x), np.nan, found)


@function()
def nearest(x: Floats, series: Floats) -> Floats:
    """The closest member of an ascending series; of two as close, the larger."""
    above, below = up(x, series), down(x, series)
    return np.where(np.isnan(above) | (x - below < above - x - slack(x)), below, above)
