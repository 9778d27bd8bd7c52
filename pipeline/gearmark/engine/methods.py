"""What one step permits, and what the key takes, for given values of its inputs."""

from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from gearmark.course.model import Formula, Given, Interpolation, Options, Range, Step
from gearmark.engine.interpolation import interpolate
from gearmark.formula.expression import Expression
from gearmark.formula.library.rounding import ceil, floor, half_up
from gearmark.formula.values import Bools, Floats, Indices, slack

Values = Mapping[str, Floats]  # a step's id -> one value per row

# A free range is tried at so many points on each side of its default when the key has to move on.
_MOVES_IN_RANGE = 8
_FEWEST_WORTH_SHARING = 1000

T = TypeVar("T", bound=np.generic)
ByRowAndBand = np.ndarray[tuple[int, int], np.dtype[T]]


class Bands(NamedTuple):
    """Per row, a few stretches of permitted values, most often single points."""

    low: ByRowAndBand[np.float64]
    high: ByRowAndBand[np.float64]
    permitted: ByRowAndBand[np.bool_]


def evaluate(expression: Expression, values: Values, rows: int) -> Floats:
    result = expression(values)
    return result if result.shape == (rows,) else np.full(rows, result)


def applies(when: Expression | None, values: Values, rows: int) -> Bools:
    return np.ones(rows, dtype=bool) if when is None else np.abs(evaluate(when, values, rows)) > 0


def subset(values: Values, names: tuple[str, ...], rows: Indices) -> dict[str, Floats]:
    return {name: values[name][rows] for name in names}


def permitted(step: Step, values: Values, rows: int) -> Bands:
    """Every right value of a step. The other fair readings come last, one band each."""
    match step.method:
        case Formula(expression):
            low = high = evaluate(expression, values, rows)[:, None]
        case Range() as method:
            low, high = (limit[:, None] for limit in limits(method, values, rows))
        case Interpolation() as method:
            readings = [interpolate(method, column, values, rows) for column in method.columns]
            low = np.column_stack([reading.low for reading in readings])
            high = np.column_stack([reading.high for reading in readings])
        case Options() as method:
            distinct, starts, order = _grouped(method)
            by_row = _once_each(partial(fitting_rows, method), step.inputs, values, rows)
            fitting = np.logical_or.reduceat(by_row[:, order], starts, axis=1)
            if not step.also:
                every = np.broadcast_to(distinct, fitting.shape)
                return Bands(every, every, fitting)
            low = high = np.where(fitting, distinct, np.nan)
        case Given():
            low = high = pick(step, values, rows)[:, None]
    if step.also:
        others = [evaluate(other, values, rows) for other in step.also]
        low, high = np.column_stack([low, *others]), np.column_stack([high, *others])
    return Bands(low, high, np.isfinite(low) & np.isfinite(high))


def pick(step: Step, values: Values, rows: int, moves: Indices | None = None) -> Floats:
    """The key's value; for a choice, after passing over so many candidates. NaN where there is none."""
    match step.method:
        case Formula(expression):
            return evaluate(expression, values, rows)
        case Given(default):
            return np.full(rows, np.nan) if default is None else evaluate(default, values, rows)
        case Interpolation() as method:
            return interpolate(method, method.columns[0], values, rows).taken
        case Range() as method:
            return _pick_in_range(step, method, values, rows, moves)
        case Options() as method if moves is not None and moves.any():
            return _pick_later_option(method, values, rows, moves)
        case Options() as method:
            return _once_each(partial(_pick_option, method), step.inputs, values, rows)


def limits(method: Range, values: Values, rows: int) -> tuple[Floats, Floats]:
    """The first and last permitted value; NaN where the range is empty."""
    low, high = evaluate(method.minimum, values, rows), evaluate(method.maximum, values, rows)
    if method.step is not None:
        low, high = ceil(low / method.step) * method.step, floor(high / method.step) * method.step
    holds_any = low <= high + slack(high)
    return np.where(holds_any, low, np.nan), np.where(holds_any, high, np.nan)


def fitting_rows(method: Options, values: Values, rows: int) -> Bools:
    """Per row of the batch, the rows of the table that meet the conditions."""
    cells = method.cells
    fitting = np.tile(np.isfinite(cells), (rows, 1))
    if method.minimum is not None:
        fitting &= cells + slack(cells) >= evaluate(method.minimum, values, rows)[:, None]
    if method.maximum is not None:
        fitting &= cells - slack(cells) <= evaluate(method.maximum, values, rows)[:, None]
    if method.where is not None:
        fitting &= _over_rows(method.where, values)
    return fitting


def rank_rows(method: Options, values: Values, rows: int) -> Floats:
    """The order in which the key tries the table's rows, lowest first; infinite for those that do not fit."""
    cells = method.cells
    rank = np.arange(len(cells)) / len(cells)
    if method.default is not None:
        wanted = evaluate(method.default, values, rows)[:, None]
        distance = np.abs(cells - wanted) / (np.abs(cells) + np.abs(wanted) + np.finfo(float).tiny)
        if method.column in method.table.text_columns:
            distance = (cells != wanted) * 0.5
        rank = np.where(np.isnan(distance), rank, distance + rank * 1e-9)
    if method.prefer is not None:
        rank = rank + 2.0 * ~_over_rows(method.prefer, values)
    return np.where(fitting_rows(method, values, rows), rank, np.inf)


def _over_rows(condition: Expression, values: Values) -> Bools:
    return np.abs(condition({name: values[name][:, None] for name in condition.names})) > 0


@lru_cache(maxsize=1024)
def _grouped(method: Options) -> tuple[Floats, Indices, Indices]:
    """The column's distinct values, and how to bring together the rows that share one."""
    cells = method.cells
    order = np.argsort(cells, kind="stable")
    distinct, starts = np.unique(cells[order], return_index=True)
    return distinct, starts, order


def _once_each(
    work: Callable[[Values, int], NDArray[T]], names: tuple[str, ...], values: Values, rows: int
) -> NDArray[T]:
    """Searching a table is slow, and most rows of a large batch ask it the same question."""
    if rows < _FEWEST_WORTH_SHARING:
        return work(values, rows)
    question = np.zeros(rows, dtype=np.intp)
    for name in names:
        distinct, codes = np.unique(values[name], return_inverse=True)
        if 2 * len(distinct) > rows:
            return work(values, rows)
        question = (
            np.unique(question * len(distinct) + codes, return_inverse=True)[1] if question.any() else codes
        )
    askers = np.empty(question.max() + 1, dtype=np.intp)
    askers[question] = np.arange(rows)
    return work(subset(values, names, askers), len(askers))[question]


def _pick_option(method: Options, values: Values, rows: int) -> Floats:
    rank = rank_rows(method, values, rows)
    best = rank.argmin(axis=1)
    return np.where(np.isfinite(rank[np.arange(rows), best]), method.cells[best], np.nan)


def _pick_later_option(method: Options, values: Values, rows: int, moves: Indices) -> Floats:
    rank, every = rank_rows(method, values, rows), np.arange(rows)
    distinct, starts, order = _grouped(method)
    rank = np.minimum.reduceat(rank[:, order], starts, axis=1)
    best = np.argsort(rank, axis=1, kind="stable")[every, np.minimum(moves, len(distinct) - 1)]
    return np.where(np.isfinite(rank[every, best]) & (moves < len(distinct)), distinct[best], np.nan)


def _pick_in_range(step: Step, method: Range, values: Values, rows: int, moves: Indices | None) -> Floats:
    low, high = limits(method, values, rows)
    wanted = low if method.default is None else evaluate(method.default, values, rows)
    first = np.clip(wanted if method.step is None else half_up(wanted / method.step) * method.step, low, high)
    for other in step.also:
        first = np.where(np.abs(evaluate(other, values, rows) - wanted) <= slack(wanted), wanted, first)
    if moves is None or not moves.any():
        return first
    # Upwards from the default to the maximum, then downwards from the default.
    stride = np.full(rows, method.step) if method.step else (high - low) / _MOVES_IN_RANGE
    with np.errstate(invalid="ignore", divide="ignore"):
        upwards, downwards = ceil((high - first) / stride), ceil((first - low) / stride)
    moved = np.where(moves <= upwards, first + moves * stride, first - (moves - upwards) * stride)
    return np.where(
        moves == 0, first, np.where(moves <= upwards + downwards, np.clip(moved, low, high), np.nan)
    )
