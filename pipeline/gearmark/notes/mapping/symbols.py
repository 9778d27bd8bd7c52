"""How near a written symbol is to a course's, whichever textbook the student took it from."""

import re
from enum import IntEnum
from functools import lru_cache

from gearmark.notes.expression_tree import symbol_key
from gearmark.notes.written_results import unit_parts
from gearmark.text.spelling import AS_HANDWRITTEN

_EITHER_CASE = "zvuωψ"  # mean the same whether large or small, unlike N and n
_SPELLED_OUT_INDEX = 4  # letters


class Likeness(IntEnum):
    """Of a written symbol to a step's."""

    NONE = 0
    STEM = 1  # F_E for F_EC, u for u_ф
    OTHER_CASE = 2
    LOOSE = 3
    SAME = 4


def best_likeness(name: str, spellings: list[str]) -> Likeness:
    """To a step's symbol or to one of its aliases. A part of an alias is nothing: σ_H is not σ_HP."""
    found = [_likeness(name, each) for each in spellings]
    return max([*found[:1], *(each for each in found if each > Likeness.STEM)], default=Likeness.NONE)


def _likeness(name: str, symbol: str) -> Likeness:
    key, other = symbol_key(name), symbol_key(symbol)
    if key in (other, other.replace("′", "")):
        return Likeness.SAME
    loose, bare = (_loose_key(each).replace("′", "") for each in (name, symbol))
    same_case = key[0] == other[0] or loose[0] in _EITHER_CASE
    if loose == bare:
        return Likeness.LOOSE if same_case else Likeness.OTHER_CASE
    if same_case and loose[0] == bare[0] and _is_same_index(loose[1:], bare[1:]):
        return Likeness.LOOSE
    # The course may add to an index what the note leaves to its words. But σ_F is not σ_F0.
    adds_words = bare.startswith(loose) and not ("_" in name and other[-1].isdigit())
    return Likeness.STEM if same_case and adds_words else Likeness.NONE


def other_spelling(name: str, unit: str) -> str:
    """The unit shows where another letter is meant: P or N for a power, T for a torque M, w for ω."""
    letter, parts = symbol_key(name)[:1], unit_parts(unit)
    if parts & {"watt", "kilowatt"}:
        other = {"P": "N", "N": "P"}.get(letter)
    elif letter == "T" and parts & {"newton", "kilonewton"} and parts & {"meter", "millimeter"}:
        other = "M"
    else:
        other = "ω" if letter == "w" and "second" in parts else None
    return other + name[1:] if other else ""


@lru_cache(maxsize=4096)
def _loose_key(symbol: str) -> str:
    """The same for `Z_1` and `z_1`, `a_ω` and `a_w`, `σ_HO` and `σ_H0`, `[σ]_H` and `[σ_H]`."""
    key = symbol_key(symbol).replace(",", "")
    return key[:1].casefold() + symbol_key(key[1:].casefold()).translate(AS_HANDWRITTEN)


def _is_same_index(written: str, index: str) -> bool:
    """An axis before or after the support (`R_Cy`, `R_yC`), or a word with one more letter (`σ_Hlimb`)."""
    if re.fullmatch("[xyz][^xyz]|[^xyz][xyz]", index):
        return written == index[::-1]
    return len(index) >= _SPELLED_OUT_INDEX and written[:-1] == index and written[-1].isalpha()
