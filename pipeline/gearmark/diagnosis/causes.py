"""The causes, how common each is taken to be, and the choice between explanations that fit."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from enum import StrEnum
from typing import NamedTuple

TIE = "|"  # between the causes of a tie, in `Finding.cause`


class Cause(StrEnum):
    """Each has a short name under `causes.<value>`."""

    SWAPPED = "swapped"
    SIGN = "sign"
    POWER_OF_TEN = "power_of_ten"
    DEGREES_RADIANS = "degrees_radians"
    RPM_RAD_S = "rpm_rad_s"
    DIGIT_SLIP = "digit_slip"
    WRONG_FORMULA = "wrong_formula"
    WRONG_INPUT = "wrong_input"
    WRONG_TABLE_ROW = "wrong_table_row"
    NOT_STANDARD = "not_standard"
    ROUNDED_DOWN = "rounded_down"
    STALE_VALUE = "stale_value"
    OTHER_VARIANT = "other_variant"
    UNEXPLAINED = "unexplained"


# How often each cause is behind a wrong value at a step where it can be, against 1 for a cause that nothing
# here knows of. These are judgements, not counts of real students' mistakes.
PRIOR: Mapping[str, float] = {
    Cause.SIGN: 0.4,
    Cause.POWER_OF_TEN: 0.6,
    Cause.DEGREES_RADIANS: 0.6,
    Cause.RPM_RAD_S: 0.6,
    Cause.DIGIT_SLIP: 0.75,
    Cause.WRONG_FORMULA: 1.0,
    Cause.WRONG_INPUT: 0.6,
    Cause.WRONG_TABLE_ROW: 1.0,
    Cause.NOT_STANDARD: 0.5,
    Cause.ROUNDED_DOWN: 0.5,
    Cause.STALE_VALUE: 0.2,
    Cause.OTHER_VARIANT: 0.1,
}
DECLARED_PRIOR = 2.0
CERTAIN = 1e15  # the odds of what is seen rather than guessed

# A cause is named when it is this many times likelier than a coincidence.
LEAST_ODDS = 5.5
# A rival that is not this many times less likely than the best is named with it, if it beats chance.
_TIE_RATIO = 12.0
_MOST_IN_A_TIE = 3


class Guess(NamedTuple):
    """One way to go wrong."""

    cause: str
    key: str  # its sentence, under `diagnosis.`
    weight: float = 1.0  # against the other guesses of the same cause
    parts: Mapping[str, object] = {}  # for the sentence: steps, parts of the formula, numbers
    left_out: str = ""  # it is open only to students who did not hand this step in


class Lead(NamedTuple):
    """A guess that fits one student's value."""

    odds: float  # against a cause that is not known
    guess: Guess
    declared: bool = False


def decide(leads: Iterable[Lead]) -> list[list[Lead]]:
    """The causes to name, each as its leads, likeliest first: none, one, or those that tie.

    >>> weak, strong = (Lead(odds, Guess("sign", "sign")) for odds in (1.0, 50.0))
    >>> decide([weak]), decide([strong]) == [[strong]]
    ([], True)
    """
    by_cause: dict[str, list[Lead]] = defaultdict(list)
    ranked = sorted(leads, key=lambda lead: -lead.odds)
    certain = [lead for lead in ranked if lead.odds >= CERTAIN]
    for lead in certain or [lead for lead in ranked if lead.declared and lead.odds >= LEAST_ODDS] or ranked:
        by_cause[lead.guess.cause].append(lead)
    odds = {cause: sum(lead.odds for lead in found) for cause, found in by_cause.items()}
    best = max(odds.values(), default=0.0)
    named = [
        cause
        for cause in sorted(odds, key=lambda cause: -odds[cause])
        if odds[cause] >= max(best / _TIE_RATIO, 1)
    ]
    return [by_cause[cause] for cause in named] if best >= LEAST_ODDS and len(named) <= _MOST_IN_A_TIE else []
