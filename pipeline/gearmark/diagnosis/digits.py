"""Slips of the pen: two digits transposed, one dropped, doubled or mistyped."""

import math
from collections.abc import Iterator

from gearmark.diagnosis.causes import PRIOR, Cause, Guess, Lead
from gearmark.diagnosis.likelihood import Trial
from gearmark.diagnosis.rounding_habits import AS_WRITTEN, MOST_FIGURES, UNROUNDED
from gearmark.formula.values import Floats

_SHARE = {"transposed": 0.2, "digit_dropped": 0.2, "digit_doubled": 0.02, "mistyped": 0.58}
# The values of a table or a series differ from one another by a digit as a rule.
_OF_A_TABLE = 0.25
_CUT_SHORT = 0.5  # far commoner than any one slip


def try_digit_slips(trial: Trial, right: Floats) -> None:
    """`right`: the readings of what the step should have come to."""
    chance = (trial.chance * trial.place / (1 if trial.step.kind == "formula" else _OF_A_TABLE)).tolist()
    habits, readings = trial.shares.T.tolist(), right.T.tolist()
    for row, (written, figures) in enumerate(
        zip(trial.written.tolist(), trial.figures.tolist(), strict=True)
    ):
        for value, share in _meant(readings[row], habits[row]).items():
            if not 1e-9 < abs(value) < 1e15 or not (value * written > 0 or trial.tolerance.magnitude):
                continue
            usual, found = trial.tolerance.figures, []
            if not _is_cut_short(abs(value), abs(written), figures, usual):
                found = list(slips(abs(value), abs(written), figures, usual))
            elif not any(lead.guess.cause == Cause.ROUNDED_DOWN for lead in trial.leads[row]):
                found = [("cut_short", float(f"{abs(value):.{usual}g}"), _CUT_SHORT)]
            for key, meant, probability in found:
                odds = PRIOR[Cause.DIGIT_SLIP] * share * probability / chance[row] if chance[row] > 0 else 0
                guess = Guess(Cause.DIGIT_SLIP, key, parts={"right": math.copysign(meant, written)})
                trial.leads[row].append(Lead(odds, guess))


def _is_cut_short(right: float, written: float, typed: int, usual: int) -> bool:
    """Whether it is the right value, rounded or truncated to fewer figures than the course asks for.

    >>> [_is_cut_short(14.62, written, 2, 3) for written in (14, 15, 13)]
    [True, True, False]
    """
    first = math.floor(math.log10(right))
    # Nobody keeps a single figure of 570, though some drop the decimals of 9.6.
    fewest = max(typed, 2) if first > 0 else typed
    places = [10.0 ** (first + 1 - figures) for figures in range(fewest, usual)]
    return any(
        math.isclose(written, cut(right / place) * place) for place in places for cut in (math.floor, round)
    )


def _meant(readings: list[float], habits: list[float]) -> dict[float, float]:
    """What the student had before them, with the chance of each.

    Some number near the right one is always a digit away, so only the student's own way of rounding counts.
    """
    usual = max(habits[AS_WRITTEN], habits[UNROUNDED])
    ways = [way for way in (AS_WRITTEN, UNROUNDED) if 2 * habits[way] >= usual]
    shares = dict.fromkeys((readings[way] for way in ways), 0.0)
    for way in ways:
        shares[readings[way]] += habits[way] / sum(habits[way] for way in ways)
    return shares


def slips(right: float, written: float, typed: int, usual: int) -> Iterator[tuple[str, float, float]]:
    """Each slip that turns the right value into the written one: its kind, what was meant, and its chance.

    >>> [(kind, meant) for kind, meant, _ in slips(603.2, 630.0, 2, 3)]
    [('transposed', 603.0)]
    """
    for figures in {max(typed, usual), min(max(typed + 1, usual), MOST_FIGURES)}:
        # To a student who writes three figures, a fourth is only there in a long whole number.
        doubt = 1.0 if figures == max(typed, usual) else 0.3
        meant = float(f"{right:.{figures}g}")
        if written and abs(math.remainder(math.log10(written / meant), 1)) < 1e-9:
            continue  # a zero more or less is a power of ten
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
