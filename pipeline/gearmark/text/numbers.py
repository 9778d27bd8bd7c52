"""The one parser of numbers, as people type them in cells, notes and options."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

RAISED = dict(zip("0123456789+-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", strict=True))
_LOWERED = str.maketrans({high: plain for plain, high in RAISED.items()})
_PLAIN_SIGNS = str.maketrans(
    {
        **dict.fromkeys("−–—‒‐‑﹣－", "-"),
        **dict.fromkeys("\u00a0\u2007\u2009\u200a\u202f\t\r\n", " "),
        **dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", ""),
        **{chr(0xFF10 + digit): str(digit) for digit in range(10)},
        "．": ".",
        "，": ",",
    }
)
_POWER = r"10\ ?(?:(?:\^|\*\*)\ ?(?:[-+]?[0-9]+|\([-+]?[0-9]+\))|[⁺⁻]?[⁰¹²³⁴-⁹]+)"
# A mark groups thousands only where it cannot be the decimal one: "1,450" is 1.45.
_NUMBER = re.compile(
    rf"""(?P<sign>[-+]?)\ ?
    (?: (?P<bare>{_POWER})
      | (?: (?P<whole> [1-9][0-9]{{0,2}}
                (?: (?:[ '’][0-9]{{3}})+
                  | (?:,[0-9]{{3}})+(?=\.[0-9]) | (?:\.[0-9]{{3}})+(?=,[0-9])
                  | (?:,[0-9]{{3}}){{2,}} | (?:\.[0-9]{{3}}){{2,}} )(?![0-9])
              | [0-9]+ )
          | (?=[.,][0-9]) )
        (?: [.,](?P<fraction>[0-9]+) | [.,]$ )?
        (?: [eEеЕ](?P<exponent>[-+]?[0-9]+) | \ ?[·∙⋅•*×xXхХ]\ ?(?P<power>{_POWER}) )?
    )""",
    re.VERBOSE,
)
_LONGEST_EXPONENT = 20
_PLAIN = re.compile("[-+0-9.,eE|]+")
_GROUP_MARKS = str.maketrans("", "", " '’,.")


class Numeral(NamedTuple):
    value: float
    digits: str  # as written, without marks: "12.50" has "1250"
    last_place: int  # the power of ten of the last one
    rest: str  # of the text


def plain_signs(text: str) -> str:
    """Every kind of minus as "-", every kind of space as one " "."""
    return " ".join(text.translate(_PLAIN_SIGNS).split())


def parse_number(text: str) -> float | None:
    """The number that the whole text spells, if it spells one. Never nan or infinity.

    >>> parse_number("1 450,5"), parse_number("2,1·10⁵"), parse_number("nan")
    (1450.5, 210000.0, None)
    """
    if text.isascii() and "_" not in text:
        try:
            number = float(text.replace(",", "."))
        except ValueError:
            pass
        else:
            return number if math.isfinite(number) else None
    found = leading_number(plain_signs(text))
    return found.value if found and not found.rest else None


def parse_plain_numbers(texts: Sequence[str]) -> list[float] | None:
    """As `parse_number`, many times faster, where every text is a plain number. Else None."""
    joined = "|".join(texts)
    try:
        numbers = list(map(float, joined.replace(",", ".").split("|"))) if _PLAIN.fullmatch(joined) else []
    except ValueError:
        return None
    return numbers if len(numbers) == len(texts) and math.isfinite(sum(numbers)) else None


def leading_number(text: str) -> Numeral | None:
    """The number that a text in `plain_signs` starts with."""
    match = _NUMBER.match(text)
    if match is None:
        return None
    whole = "1" if match["bare"] else (match["whole"] or "0").translate(_GROUP_MARKS)
    exponent = match["exponent"] or "0"
    if power := match["bare"] or match["power"]:
        exponent = power[2:].translate(_LOWERED).strip(" ^*()")
    fraction = match["fraction"] or ""
    value = float(f"{match['sign']}{whole}.{fraction}e{exponent}")
    if not math.isfinite(value) or len(exponent) > _LONGEST_EXPONENT:
        return None
    return Numeral(value, whole + fraction, int(exponent) - len(fraction), text[match.end() :].strip())


def raised(exponent: object) -> str:
    return "".join(RAISED[sign] for sign in str(exponent))


def number_text(number: float) -> str:
    """A numeric cell as text: 7205.0 is "7205", and 0.1 + 0.2 is "0.3", as a spreadsheet shows it."""
    return str(int(number)) if number.is_integer() and abs(number) < 1e18 else f"{number:.15g}"
