"""Numbers, units and symbols as an engineer writes them, in either language."""

import math
import re
from functools import cache, lru_cache

from markupsafe import Markup, escape

from gearmark.course.model import Course, Step
from gearmark.formula.values import NOISE, Value
from gearmark.text.messages import Language, translate
from gearmark.text.numbers import raised

DIGITS = 4  # one more than students are asked for, so that they can check their own rounding
NONE = "—"
_TYPED_DIGITS = 6
_SPACE = "\u00a0"
_THIN_SPACE = "\u202f"
_SOURCE_WORD = re.compile(r"\b(tables?|figures?|formulas?|sections?|appendix|page|and)\b", re.IGNORECASE)
_SYMBOL_IN_TEXT = re.compile(r"(?<!\w)([^\W\d_]{1,2}′*_[^\W_]+(?:,[^\W_]+)?)(?!\w)")
# A symbol's parts: a letter or word with its subscript, or a single sign such as "[" or "/".
_SYMBOL_PART = re.compile(r"([^\W_]+[′'*]*)(?:_([^\s\[\]()/·]+))?|(.)")


def number_parts(value: float, lang: Language, digits: int = DIGITS) -> tuple[str, int]:
    """The digits and the power of ten, 0 for all but extreme numbers.

    A number short enough to have been typed keeps all its digits, and no whole part is ever rounded.
    """
    size = abs(value)
    if size < NOISE:
        return "0", 0
    if 1e-3 < size < 9999 and digits == DIGITS:  # nearly every number, so it has a short cut
        text = f"{value:.{_TYPED_DIGITS}g}"
        text = (text if abs(float(text) - value) <= NOISE * size else f"{value:.{DIGITS}g}").replace("-", "−")
        return (text.replace(".", ",") if lang == "uk" else text), 0
    if abs(float(f"{value:.{_TYPED_DIGITS}g}") - value) <= NOISE * size:
        digits = max(digits, _TYPED_DIGITS)
    power = 0
    if 1e-4 <= size < 1e7:
        text = f"{value:,.{max(0, digits - 1 - math.floor(math.log10(size)))}f}"
    else:
        text, _, exponent = f"{value:.{digits - 1}e}".partition("e")
        power = int(exponent)
    if "." in text:
        text = text.rstrip("0").removesuffix(".")
    text = text.replace(",", _THIN_SPACE if size >= 1e4 else "").replace("-", "−")
    return (text.replace(".", ",") if lang == "uk" else text), power


def number(value: float, lang: Language, digits: int = DIGITS) -> str:
    """
    >>> number(-72.43815, "uk"), number(113.625, "en"), number(2.5e9, "en")
    ('−72,44', '113.625', '2.5·10⁹')
    """
    if not math.isfinite(value):
        return NONE
    text, power = number_parts(value, lang, digits)
    return f"{text}·10{raised(power)}" if power else text


@cache
def unit(name: str, lang: Language) -> str:
    """
    >>> unit("N·m", "uk"), unit("mm^3", "uk"), unit("deg", "en")
    ('Н·м', 'мм³', '°')
    """

    def translated(word: re.Match[str]) -> str:
        try:
            return translate(f"units.{word[0]}", lang)
        except KeyError:  # a unit of the instructor's own
            return word[0]

    powers = re.sub(r"(?:\^|\*\*)(-?[0-9]+)(?![.\d])", lambda power: raised(power[1]), name)
    return re.sub("[A-Za-zµμ]+", translated, powers).replace("*", "·")


@cache
def unit_suffix(name: str, lang: Language) -> str:
    """The unit with the space that goes before it."""
    shown = unit(name, lang)
    return shown if shown in ("", "°") else _SPACE + shown


def value_text(course: Course, value: Value | None, lang: Language, digits: int = DIGITS) -> str:
    if value is None:
        return NONE
    if isinstance(value, str):
        return course.words[value].render(lang) if value in course.words else value
    return number(value, lang, digits)


def quantity(course: Course, step: Step, value: Value | None, lang: Language, digits: int = DIGITS) -> str:
    """A step's value with its unit."""
    text = value_text(course, value, lang, digits)
    return text + unit_suffix(step.unit, lang) if value is not None and not isinstance(value, str) else text


def heading(step: Step, lang: Language) -> str:
    """Symbol and unit in plain text, for a column of a workbook."""
    return ", ".join(filter(None, [step.symbol, unit(step.unit, lang)]))


@cache
def source(reference: str, lang: Language) -> str:
    """A place in the manual. Courses write it once, in English; a bare number is a formula's.

    >>> source("table 3.2.1", "uk"), source("3.5.9", "en")
    ('табл.\\xa03.2.1', 'formula\\xa03.5.9')
    """
    if re.fullmatch(r"[\d.]+", reference):
        reference = f"formula {reference}"
    reference = re.sub(r"(?<=[a-z]) (?=\d)", _SPACE, reference)
    return _SOURCE_WORD.sub(lambda word: translate(f"math.source_{word[0].lower()}", lang), reference)


def symbol_parts(symbol: str) -> list[tuple[str, str, str]]:
    """(letters, subscript, sign) for each part; either the letters or the sign is empty.

    >>> symbol_parts("[σ_H]")
    [('', '', '['), ('σ', 'H', ''), ('', '', ']')]
    """
    return [(base, low.replace("_", ","), sign) for base, low, sign in _SYMBOL_PART.findall(symbol)]


@lru_cache(maxsize=4096)
def subscripted(text: str) -> Markup:
    """Words with symbols among them.

    >>> str(subscripted("a_w < 80 in my_own_file"))
    '<var><i>a</i><sub>w</sub></var> &lt; 80 in my_own_file'
    """
    parts = _SYMBOL_IN_TEXT.split(text)  # every second one is a symbol
    return Markup().join(symbol_html(part) if index % 2 else part for index, part in enumerate(parts))


@cache
def symbol_html(symbol: str) -> Markup:
    parts = (
        (f"<i>{escape(base)}</i>" if base[:1].isalpha() else str(escape(base or sign)))
        + (f"<sub>{escape(low)}</sub>" if low else "")
        for base, low, sign in symbol_parts(symbol)
    )
    return Markup(f"<var>{''.join(parts)}</var>" if symbol else "")
