"""Expressions as they are written in notes, and their values."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

from gearmark.notes.stream import flat
from gearmark.text.numbers import leading_number, plain_signs
from gearmark.text.spelling import AS_TWINS

MAX_DIGITS = 24
MAX_EXPONENT = 300


class Unreadable(ValueError):
    """The tokens are no expression."""


@dataclass(frozen=True, eq=False, slots=True)
class Number:
    """One number in one place: two equal numbers are two operands."""

    value: float
    text: str = ""
    last_place: float = 0.0  # what its last written digit is worth; 0 for an exact number
    digits: int = 0  # significant ones
    unit: str = ""


@dataclass(frozen=True, eq=False, slots=True)
class Symbol:
    text: str  # "F_t2", "[σ_H]", "h′_a"

    @property
    def key(self) -> str:
        return symbol_key(self.text)


@dataclass(frozen=True, eq=False, slots=True)
class Operation:
    name: str
    operands: tuple["Node", ...]


Node = Number | Symbol | Operation


@lru_cache(maxsize=4096)
def symbol_key(text: str) -> str:
    """The same for `F_t1` and `Ft1`, and in either keyboard layout. Case counts: F_a is not F_A."""
    return re.sub(r"[_.\s]", "", text).translate(AS_TWINS)


def number_node(text: str) -> Number:
    """
    >>> number_node("12 000,50").value, number_node("20°21′36″").value, number_node("1,06e6").last_place
    (12000.5, 20.36, 10000.0)
    """
    if text == "π":
        return Number(math.pi, text)
    if "°" in text:
        return _angle(text)
    # In a note, 3.125.200 is sooner a section's number or a list than three million.
    found = (
        None if len(text) > MAX_DIGITS or re.search(r"\..*[.,]", text) else leading_number(plain_signs(text))
    )
    if found is None or found.rest or abs(found.last_place) > MAX_EXPONENT - MAX_DIGITS:
        raise Unreadable(text)
    return Number(found.value, text, float(f"1e{found.last_place}"), len(found.digits.lstrip("0")))


def _angle(text: str) -> Number:
    degrees, _, rest = text.partition("°")
    parts = [number_node(degrees), *map(number_node, re.findall(r"\d[\d.,]*", flat(rest)))]
    value = sum(part.value / 60**index for index, part in enumerate(parts))
    last_place = parts[-1].last_place / 60 ** (len(parts) - 1)
    return Number(round(value, 12), text, last_place, sum(part.digits for part in parts), "°")


def leaves(node: Node) -> Iterator[Number | Symbol]:
    return (each for each in nodes(node) if not isinstance(each, Operation))


def nodes(node: Node) -> Iterator[Node]:
    """In the order they are written."""
    waiting = [node]
    while waiting:
        each = waiting.pop()
        yield each
        if isinstance(each, Operation):
            waiting += reversed(each.operands)


def uses(node: Node, *names: str) -> bool:
    return any(isinstance(each, Operation) and each.name in names for each in nodes(node))


def _root(degree: float, radicand: float) -> float:
    if radicand < 0 and degree % 2 == 1:
        return -math.pow(-radicand, 1 / degree)
    return math.pow(radicand, 1 / degree)


_OPERATIONS: dict[str, Callable[..., float]] = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: a / b,
    "^": math.pow,  # on floats, so a huge exponent overflows at once instead of running for ever
    "negative": lambda a: -a,
    "group": lambda a: a,
    "root": _root,
    "abs": abs,
    "floor": lambda a: float(math.floor(round(a, 9))),
    "ceil": lambda a: float(math.ceil(round(a, 9))),
    "radians": math.radians,
    "degrees": math.degrees,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "cot": lambda a: 1 / math.tan(a),
    "inv": lambda a: math.tan(a) - a,
    "asin": math.asin,
    "acos": math.acos,
    "atan": math.atan,
    "acot": lambda a: math.pi / 2 - math.atan(a),
    "sqrt": math.sqrt,
    "cbrt": math.cbrt,
    "ln": math.log,
    "lg": math.log10,
    "exp": math.exp,
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
}


def value_of(node: Node, values: Mapping[Node, float]) -> float:
    """NaN where there is no value. `values` gives each symbol and range one, and may move any number."""
    try:
        result = _value(node, values)
    except (ArithmeticError, ValueError, KeyError):
        return math.nan
    return result if math.isfinite(result) else math.nan


def _value(node: Node, values: Mapping[Node, float]) -> float:
    if isinstance(node, Number):
        return values.get(node, node.value)
    if isinstance(node, Symbol):
        return values[node]
    if node.name == "range":  # its value in `values` says which end
        return _value(node.operands[int(values.get(node, 0))], values)
    return _OPERATIONS[node.name](*[_value(operand, values) for operand in node.operands])
