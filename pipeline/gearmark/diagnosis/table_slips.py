"""Why a choice or a table reading is not permitted: the wrong row, rounding down, a value of no series."""

import numpy as np

from gearmark.course.model import Interpolation, Options, Range
from gearmark.diagnosis.causes import PRIOR, Cause, Guess
from gearmark.diagnosis.likelihood import Trial
from gearmark.engine.interpolation import interpolate
from gearmark.engine.methods import evaluate, fitting_rows, limits
from gearmark.formula.library.rounding import down, to_figures
from gearmark.formula.values import Bools, Floats, slack

# That a value is no standard one can be seen rather than guessed, so long as it is of about the right size.
_SEEN = 12.0
_ABOUT_RIGHT = 1.3
# Of the readings from a wrong row, the share that comes from the very next one on a given side.
_NEXT_ROW = 0.35


def try_tables(trial: Trial) -> None:
    values = trial.own(trial.step.inputs)
    match trial.step.method:
        case Options() as method:
            _try_options(trial, method, values)
        case Range() as method:
            _try_range(trial, method, values)
        case Interpolation() as method:
            _try_coefficients(trial, method, values)


def _try_options(trial: Trial, method: Options, values: dict[str, Floats]) -> None:
    step, written, count = trial.step, trial.written, len(trial)
    cells = method.cells
    holds = _equal(cells, written[:, None])
    listed = np.asarray(holds.any(axis=1))
    fitting = fitting_rows(method, values, count)
    rounded_down = np.zeros(count, dtype=bool)

    if not step.is_text and step.kind == "choice":
        allowed = np.where(fitting, cells, np.nan)
        least, most = np.fmin.reduce(allowed, axis=1), np.fmax.reduce(allowed, axis=1)
        if method.minimum is not None:
            minimum = evaluate(method.minimum, values, count)
            series = np.unique(cells[np.isfinite(cells)])
            below = down(minimum - 2 * slack(minimum), series)
            # A series may have a second-choice size between two usual ones.
            further = _equal(down(below - 2 * slack(below), series), written)
            rounded_down = listed & (_equal(below, written) | further)
            odds = np.where(further, 0.4, 2.0) * _SEEN * rounded_down
            trial.add(Guess(Cause.ROUNDED_DOWN, "rounded_down"), odds, {"least": to_figures(minimum, 4)})
            least = np.fmin(least, minimum)
        in_reach = (written * _ABOUT_RIGHT >= least) & (written <= np.fmin(most, 2 * least) * _ABOUT_RIGHT)
        unrounded = np.abs(written - least) <= 0.01 * np.abs(least)
        odds = (~listed & in_reach) * np.where(unrounded, 10 * _SEEN, _SEEN)
        trial.add(Guess(Cause.NOT_STANDARD, "not_standard"), odds, {"right": trial.expected})

    if method.where is None and step.kind == "choice":
        return
    # How many different values lie between the row that was read and the nearest that fits.
    runs = np.cumsum(np.append(True, cells[1:] != cells[:-1]))
    apart = np.abs(runs[:, None] - runs).astype(np.float64)
    for row in np.flatnonzero(listed & ~rounded_down & fitting.any(axis=1)).tolist():
        distance = apart[np.ix_(holds[row], fitting[row])].min()
        odds = np.zeros(count)
        odds[row] = _SEEN * (2.0 if distance <= 1 else 0.8)
        trial.add(Guess(Cause.WRONG_TABLE_ROW, "next_row" if distance <= 1 else "other_row"), odds)


def _try_range(trial: Trial, method: Range, values: dict[str, Floats]) -> None:
    written, count = trial.written, len(trial)
    minimum = evaluate(method.minimum, values, count)
    if method.step is None:
        was_rounded = (minimum % 1 != 0) & (minimum > 3) & _equal(np.floor(minimum), written)
    else:
        low, high = limits(method, values, count)
        off_step = ~_equal(np.rint(written / method.step) * method.step, written)
        in_reach = (written > low - method.step) & (written < high + method.step)
        guess = Guess(
            Cause.NOT_STANDARD,
            "not_whole" if method.step == 1 else "not_multiple",
            parts={"stride": float(method.step)},
        )
        trial.add(guess, 3 * _SEEN * (off_step & in_reach))
        was_rounded = ~_equal(low, minimum) & _equal(low - method.step, written)
    trial.add(
        Guess(Cause.ROUNDED_DOWN, "rounded_down"), 2 * _SEEN * was_rounded, {"least": to_figures(minimum, 4)}
    )


def _try_coefficients(trial: Trial, method: Interpolation, values: dict[str, Floats]) -> None:
    table, count = method.table, len(trial)
    reading = interpolate(method, method.columns[0], values, count)
    rows = np.arange(len(table))
    first, last = np.minimum(reading.below, reading.above), np.maximum(reading.below, reading.above)
    distance = np.maximum(np.maximum(first[:, None] - rows, rows - last[:, None]), 0)
    # A table's values have few figures, so a made-up one meets them more often than its last place suggests.
    chance = trial.chance * trial.place
    for name, cells in table.columns.items():
        if name == method.axis or name in table.text_columns:
            continue
        holds = _equal(cells, trial.written[:, None])
        if name in method.columns:
            share = np.where(distance == 1, _NEXT_ROW, 2 * _NEXT_ROW / len(table)) * holds
            at = table.columns[method.axis][share.argmax(axis=1)]
            odds = PRIOR[Cause.WRONG_TABLE_ROW] * share.max(axis=1) / chance
            each = {"other": at, "right": to_figures(evaluate(method.at, values, count), 4)}
            trial.add(Guess(Cause.WRONG_TABLE_ROW, "row_for", parts={"part": method.at.tree}), odds, each)
        else:
            odds = (holds & (distance == 0)).any(axis=1) * _NEXT_ROW / len(table.columns) / chance
            trial.add(Guess(Cause.WRONG_TABLE_ROW, "other_column"), PRIOR[Cause.WRONG_TABLE_ROW] * odds)


def _equal(values: Floats, written: Floats) -> Bools:
    """Text is held as large whole numbers, which must agree exactly."""
    return np.abs(values - written) <= np.minimum(slack(values), 0.5)
