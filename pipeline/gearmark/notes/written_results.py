"""A figure: a result with nothing left to compute, such as `−1,06·10⁶ год` or `43,2…54 мм`."""

import math
from dataclasses import dataclass, replace
from itertools import product

from gearmark.notes.expression_tree import Node, Number, Operation, leaves, value_of
from gearmark.text.units import Unit, factor, readings

_MULTIPLES = {
    "kilonewton": ("newton", 1e3),
    "kilowatt": ("watt", 1e3),
    "millimeter": ("meter", 1e-3),
    "centimeter": ("meter", 1e-2),
    "megapascal": ("pascal", 1e6),
    "minute": ("second", 60.0),
    "degree": ("radian", math.pi / 180),
}


@dataclass(frozen=True, slots=True)
class WrittenResult:
    value: float
    last_place: float
    digits: int
    unit: str
    high: float | None = None  # the other end of a range

    def as_number(self) -> Number:
        return Number(self.value, "", self.last_place, self.digits, self.unit)


def figure(node: Node | None) -> WrittenResult | None:
    if isinstance(node, Number):
        return (
            None if node.text == "π" else WrittenResult(node.value, node.last_place, node.digits, node.unit)
        )
    if not isinstance(node, Operation):
        return None
    if power := _power_of_ten(node):
        return WrittenResult(power, power, 1, unit_of(node))
    first, last = figure(node.operands[0]), node.operands[-1]
    if first is None or node.name == "group":
        return first
    if node.name == "negative" and first.high is None:
        return replace(first, value=-first.value)
    if node.name == "range" and (high := figure(last)):
        return replace(
            high, value=first.value, high=high.value, last_place=max(first.last_place, high.last_place)
        )
    if node.name == "*" and (scale := _power_of_ten(last) or float(_only_a_unit(last))):
        value, upper = (float(f"{end * scale:.15g}") for end in (first.value, first.high or 0))
        if math.isfinite(value + upper):
            return WrittenResult(
                value, first.last_place * scale, first.digits, unit_of(node), first.high and upper
            )
    return None


def _only_a_unit(node: Node) -> bool:
    return isinstance(node, Number) and not node.text and bool(node.unit)


def _power_of_ten(node: Node) -> float:
    """0 for anything else."""
    if not isinstance(node, Operation):
        return 0
    if node.name == "*" and _only_a_unit(node.operands[1]):
        return _power_of_ten(node.operands[0])
    if node.name != "^" or getattr(node.operands[0], "text", "") != "10" or not figure(node.operands[1]):
        return 0
    whole = value_of(node.operands[1], {}) % 1 == 0
    return power if whole and (power := value_of(node, {})) > 0 else 0


def unit_of(node: Node) -> str:
    """The last unit written in it."""
    return ["", *(leaf.unit for leaf in leaves(node) if isinstance(leaf, Number) and leaf.unit)][-1]


def unit_parts(unit: str) -> set[str]:
    """Pint's names of all that a unit may be made of."""
    return {name for reading in readings(unit) for name, _ in reading}


def conversion(written: str, unit: str) -> float | None:
    """As `units.factor`. The usual changes are made here: loading Pint takes as long as a whole note."""
    for first, second in product(readings(written), readings(unit)):
        (size, base), (other_size, other_base) = _without_multiples(first), _without_multiples(second)
        if base == other_base:
            return size / other_size
    return factor(written, unit)


def _without_multiples(unit: Unit) -> tuple[float, Unit]:
    parts = [(*_MULTIPLES.get(name, (name, 1.0)), power) for name, power in unit]
    return math.prod(size**power for _, size, power in parts), tuple(
        sorted((name, power) for name, _, power in parts)
    )


def is_length(unit: str) -> bool:
    return any(
        len(reading) == 1 and reading[0][0].endswith("meter") and reading[0][1] == 1
        for reading in readings(unit)
    )
