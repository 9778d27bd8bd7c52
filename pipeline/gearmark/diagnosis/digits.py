"""Slips of the pen: two digits transposed, one dropped, doubled or mistyped."""

import math
from collections.abc import Iterator

from gearmark.diagnosis.causes import PRIOR, Cause, Guess, Lead
from gearmark.diagnosis.trial import Trial
from gearmark.diagnosis.working import AS_WRITTEN, MOST_FIGURES, UNROUNDED
from gearmark.formula.values import Floats

_SHARE = {"transposed": 0.3, "digit_dropped": 0.25, "digit_doubled": 0.05, "mistyped": 0.4}


def try_digit_slips(trial: Trial, right: Floats) -> None:
    """`right`: the readings of what the step should have come to."""
    chance = (trial.chance * trial.place).tolist()
    habits, readings = trial.habits.T.tolist(), right.T.tolist()
    for row, (written, figures) in enumerate(
        zip(trial.written.tolist(), trial.figures.tolist(), strict=True)
    ):
        mixed = 1 - habits[row][AS_WRITTEN] - habits[row][UNROUNDED]
        shares: dict[float, float] = {}
        for way in (AS_WRITTEN, UNROUNDED):
            value = readings[row][way]
            if 1e-9 < abs(value) < 1e15 and (value * written > 0 or trial.tolerance.magnitude):
                shares[abs(value)] = shares.get(abs(value), 0) + habits[row][way] + mixed / 2
        for value, share in shares.items():
            for key, meant, probability in slips(value, abs(written), figures, trial.tolerance.figures):
                odds = PRIOR[Cause.DIGIT_SLIP] * share * probability / chance[row] if chance[row] > 0 else 0
                guess = Guess(Cause.DIGIT_SLIP, key, parts={"right": math.copysign(meant, written)})
                trial.leads[row].append(Lead(odds, guess))


def slips(right: float, written: float, typed: int, usual: int) -> Iterator[tuple[str, float, float]]:
    """Each slip that turns the right value into the written one: its kind, what was meant, and its chance.

    >>> [(kind, meant) for kind, meant, _ in slips(603.2, 630.0, 2, 3)]
    [('transposed', 603.0)]
    """
    for figures in {max(typed, usual), min(max(typed + 1, usual), MOST_FIGURES)}:
        # To a student who writes three figures, a fourth is only there in a long whole number.
        doubt = 1.0 if figures == max(typed, usual) else 0.3
        meant = float(f"{right:.{figures}g}")
        places = max(0, figures - 1 - math.floor(math.log10(meant)))
        text = f"{meant:.{places}f}"
        positions = [index for index, digit in enumerate(text) if digit != "."]
        if any(float(text[:index] + text[index + 1 :] or 0) == written for index in positions):
            yield "digit_dropped", meant, doubt * _SHARE["digit_dropped"] / figures
        if any(float(text[: index + 1] + text[index:]) == written for index in positions):
            yield "digit_doubled", meant, doubt * _SHARE["digit_doubled"] / figures
        shown = f"{written:0{len(text)}.{places}f}"
        if len(shown) != len(text) or float(shown) != written:
            continue
        good, bad = text.replace(".", ""), shown.replace(".", "")
        differ = [index for index in range(len(good)) if good[index] != bad[index]]
        if len(differ) == 1 and doubt == 1:
            yield "mistyped", meant, _SHARE["mistyped"] / (9 * figures)
        elif len(differ) == 2 and good[differ[0] : differ[1] + 1] == bad[differ[1]] + bad[differ[0]]:
            yield "transposed", meant, doubt * _SHARE["transposed"] / max(figures - 1, 1)
