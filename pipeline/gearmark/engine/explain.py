"""For one student or variant: what a step permits, and which rows of its table a value comes from."""

from collections.abc import Mapping

import numpy as np

from gearmark.course.model import Interpolation, Options, Step
from gearmark.engine.interpolation import interpolate
from gearmark.engine.methods import Values, permitted, rank_rows
from gearmark.formula.values import slack


def permitted_values(step: Step, values: Mapping[str, float]) -> list[tuple[float, float]]:
    """Stretches from low to high, ascending; a single value has both the same. Text is in codes."""
    bands = permitted(step, _one_row(step, values), 1)
    chosen = bands.permitted[0]
    return sorted(set(zip(bands.low[0, chosen].tolist(), bands.high[0, chosen].tolist(), strict=True)))


def rows_taken(step: Step, values: Mapping[str, float]) -> list[int]:
    """The table rows behind `values[step.id]`: one of a catalogue, up to two of a coefficient table."""
    inputs, value = _one_row(step, values), np.float64(values[step.id])
    if isinstance(step.method, Interpolation):
        reading = interpolate(step.method, step.method.columns[0], inputs, 1)
        return sorted({int(reading.below[0]), int(reading.above[0])}) if np.isfinite(reading.taken[0]) else []
    if isinstance(step.method, Options):
        cells = step.method.cells
        holding = np.flatnonzero(np.abs(cells - value) <= slack(cells))
        return [int(holding[rank_rows(step.method, inputs, 1)[0, holding].argmin()])] if holding.size else []
    return []


def _one_row(step: Step, values: Mapping[str, float]) -> Values:
    return {name: np.array([values[name]], dtype=np.float64) for name in step.inputs}
