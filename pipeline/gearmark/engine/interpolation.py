"""Reading a coefficient table between its rows and past its ends."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from gearmark.course.model import Interpolation
from gearmark.formula.values import Bools, Floats, Indices, slack


class TableReading(NamedTuple):
    """One entry per row of the batch. Values are NaN where the table gives none."""

    taken: Floats  # by the key
    low: Floats  # the least and the greatest fair reading
    high: Floats
    below: Indices  # the table's rows on each side; the same row on a hit and past an end
    above: Indices
    off_table: Bools


def interpolate(method: Interpolation, column: str, values: Mapping[str, Floats], rows: int) -> TableReading:
    axis, cells = method.table.columns[method.axis], method.table.columns[column]
    at = np.broadcast_to(method.at(values), (rows,))
    usable = np.tile(np.isfinite(axis) & np.isfinite(cells), (rows, 1))
    if method.where is not None:
        usable &= np.abs(method.where({name: values[name][:, None] for name in method.where.names})) > 0
    below, has_below = _closest(usable & (axis <= (at + slack(at))[:, None]), -axis)
    above, has_above = _closest(usable & (axis >= (at - slack(at))[:, None]), axis)
    below, above = np.where(has_below, below, above), np.where(has_above, above, below)
    off_table = has_below != has_above

    with np.errstate(invalid="ignore", divide="ignore"):
        share = np.where(axis[above] > axis[below], (at - axis[below]) / (axis[above] - axis[below]), 0.0)
    first, second = cells[below], cells[above]
    taken = {
        "linear": first + share * (second - first),
        "up": second,
        "down": first,
        "nearest": np.where(share < 0.5, first, second),
    }[method.reading]
    if method.beyond == "extrapolate" and off_table.any():
        second = np.where(off_table, _extrapolated(axis, cells, usable, at, below), second)
    found = has_below & has_above if method.beyond == "refuse" else has_below | has_above
    taken, low, high = (
        np.where(found, reading, np.nan)
        for reading in (taken, np.fmin(first, second), np.fmax(first, second))
    )
    return TableReading(taken, low, high, below, above, off_table)


def _closest(candidates: Bools, distance: Floats) -> tuple[Indices, Bools]:
    return np.where(candidates, distance, np.inf).argmin(axis=1), np.asarray(candidates.any(axis=1))


def _extrapolated(axis: Floats, cells: Floats, usable: Bools, at: Floats, last: Indices) -> Floats:
    """Along the line through the last two rows, up to where the next whole row would stand."""
    gaps = np.abs(axis - axis[last][:, None])
    neighbour, has_neighbour = _closest(usable & (gaps > 0), gaps)
    with np.errstate(invalid="ignore", divide="ignore"):
        strides = np.ceil((at - axis[last]) / (axis[last] - axis[neighbour]))
        return np.where(has_neighbour, cells[last] + strides * (cells[last] - cells[neighbour]), np.nan)
