"""Whether the two sides of one step are equal.

A step agrees under any fair reading. It differs only when no reading, rounding or change of unit explains
the gap. In between it is left unchecked, with the reason.
"""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from itertools import islice, product

from gearmark.notes import allowances
from gearmark.notes.ambiguities import Fork
from gearmark.notes.expression_tree import Node, Number, Operation, leaves, nodes, number_node, uses, value_of
from gearmark.notes.vocabulary import OLD_UNITS
from gearmark.notes.written_results import WrittenResult, figure, is_length, unit_of, unit_parts
from gearmark.text.units import readings

ParsedSide = tuple[frozenset[Fork], Node]


class LineVerdict(StrEnum):
    AGREES = "agrees"
    DIFFERS = "differs"
    UNCHECKED = "unchecked"


class LineReason(StrEnum):
    """Each has a sentence under `notes.reason_<value>`."""

    NONE = ""
    OTHER_UNIT = "other_unit"
    ADOPTED = "adopted"
    UNREADABLE = "unreadable"
    LOST_EQUATION = "lost_equation"
    NO_VALUE = "no_value"
    SMALL_GAP = "small_gap"
    MAYBE_UNITS = "maybe_units"
    MAYBE_ADOPTED = "maybe_adopted"
    SIGN = "sign"
    NOTATION = "notation"
    UNDEFINED = "undefined"
    REDEFINED = "redefined"
    TOO_MUCH = "too_much"


@dataclass(frozen=True)
class Judgement:
    verdict: LineVerdict
    reason: LineReason = LineReason.NONE
    computed: float | None = None  # in the unit of the written figure
    computed_high: float | None = None


def unchecked(reason: LineReason, found: Judgement | None = None) -> Judgement:
    """It keeps the value that was `found`."""
    return replace(found or Judgement(LineVerdict.UNCHECKED), verdict=LineVerdict.UNCHECKED, reason=reason)


@dataclass
class Habits:
    """What the rest of the note tells about how to read a step."""

    old_units: bool = False
    rounded: dict[float, float] = field(default_factory=dict)  # a figure -> how far it was rounded
    effort: int = 0  # spent so far


_AGREEING = (LineReason.NONE, LineReason.OTHER_UNIT, LineReason.ADOPTED)
_SURELY_ADOPTED = 0.07  # the step of the normal sizes
_MAX_RANGES = 3
_MAX_READINGS = 24
# Counted, not timed, so that every run gives the same result. A long note spends under a tenth of it.
_MAX_EFFORT = 600_000
_EFFORT_OF_A_TRY = 20
_EQUALLY_FAIR = {Fork.RADIANS, Fork.RADIAN_RESULT, Fork.RAISED_DEGREE, Fork.ZERO_POWER}
_ONLY_EXCUSES = {Fork.LOST_BRACKETS, Fork.HYPHEN_MULTIPLIES}
_THOUSANDS = (1e3, 1e-3, 1e6, 1e-6, 1e9, 1e-9)
_TENS = (10, 0.1, 100, 0.01, 1e4, 1e-4, 1e5, 1e-5)
_WEIGHTS = {"gram", "kilogram", "tonne", "force_kilogram"}
_GRAVITY = (9.81, 1 / 9.81, 0.0981, 1 / 0.0981)
_ANGLE = (180 / math.pi, math.pi / 180)
_TIME = (*(60**n * k for n in (1, -1, 2, -2) for k in (1, 1e3, 1e-3, 1e6, 1e-6)), math.pi / 30, 30 / math.pi)
_TRANSCENDENTAL = ("sin", "cos", "tan", "cot", "inv", "asin", "acos", "atan", "acot", "exp", "ln", "lg")


class _Comparison:
    """One reading of each side."""

    def __init__(self, left: Node, right: Node, habits: Habits) -> None:
        self.left, self.habits = left, habits
        self.bare = figure(right)
        ends = [value_of(right, corner) for corner in _corners(right)]
        self.written = self.bare or WrittenResult(
            min(ends), 0, 0, unit_of(right), max(ends) if ends[1:] else None
        )
        self.right = right
        self.corners = _corners(left)
        self.values = [value_of(left, corner) for corner in self.corners]
        self.has_value = all(map(math.isfinite, self.values + ends))

    @cached_property
    def spread(self) -> tuple[float, float]:
        return allowances.operand_spread(self.left, self.corners[-1], self.habits.rounded)

    @cached_property
    def right_spread(self) -> float:
        return 0 if self.bare else allowances.operand_spread(self.right, {}, self.habits.rounded)[0]

    def holds(self, scale: float = 1, *, generous: bool = False, values: Sequence[float] = ()) -> bool:
        ends = [value * scale for value in values or self.values]
        low, high, written = min(ends), max(ends), self.written
        share = allowances.DIFFERS_BEYOND if generous else allowances.AGREES_WITHIN
        share *= 1.5 if generous and uses(self.left, *_TRANSCENDENTAL) else 1
        if written.high is None:
            pairs = [(min(max(written.value, low), high), written.value)]
        elif low == high:
            pairs = [(low, min(max(low, written.value), written.high))]
        else:
            pairs = [(low, min(written.value, written.high)), (high, max(written.value, written.high))]
        half_place = written.last_place / 2 * bool(written.value)
        if all(abs(exact - value) <= 1e-9 * abs(value) + half_place for exact, value in pairs):
            return True
        if scale != 1 and not written.value:
            return False
        likely, possible = (0, 0) if values else (abs(scale) * each for each in self.spread)
        for exact, value in pairs:
            size = abs(exact) if value else allowances.largest_term(self.left, self.corners[0])
            slack = 0 if self.is_whole_sum(scale) and not generous else max(share * size, possible * generous)
            last_place = written.last_place if value or written.last_place < 1 else 0
            if not allowances.is_rounded_to(exact, likely + self.right_spread + slack, value, last_place):
                return False
        return True

    def is_whole_sum(self, scale: float) -> bool:
        """Adding figures leaves nothing to round on the way."""
        return scale == 1 and all(
            each.name in ("+", "-") for each in nodes(self.left) if isinstance(each, Operation)
        )

    def judgement(self, reason: LineReason = LineReason.NONE, scale: float = 1) -> Judgement:
        low, high = min(self.values) * scale, max(self.values) * scale
        return Judgement(
            LineVerdict.AGREES if reason in _AGREEING else LineVerdict.UNCHECKED,
            reason,
            low,
            high if high != low else None,
        )

    def scales(self) -> tuple[list[float], list[float]]:
        """The changes of unit that the written unit accounts for, and those that are merely possible."""
        unit = self.written.unit
        parts = unit_parts(unit)
        sure: list[float] = []
        possible: list[float] = [*_THOUSANDS]
        if unit == "%" or any(getattr(leaf, "unit", "") == "%" for leaf in leaves(self.left)):
            return [100, 0.01], [1e4]
        if parts and parts <= {"degree", "radian"}:
            return list(_ANGLE), [60, 1 / 60]
        if unit:
            sure += _THOUSANDS
        else:
            possible += [100, 0.01, *_ANGLE, 60, 1 / 60]
        if OLD_UNITS.search(unit):
            sure += _TENS
        if self.habits.old_units:
            possible += _TENS
        if parts & _WEIGHTS or (self.habits.old_units and not is_length(unit)):
            possible += _GRAVITY
        if parts & {"second", "minute", "hour", "turn", "hertz", "year"} or (unit and not parts):
            possible += _TIME
        return sure, possible

    def agreement(self, relation: str) -> Judgement | None:
        if self.holds():
            return self.judgement()
        for scale in self.scales()[0]:
            if self.holds(scale) and self.written.value and not self.is_lost_in_rounding(scale):
                return self.judgement(LineReason.OTHER_UNIT, scale)
        if relation == "≈" and self.is_about(0.05):
            return self.judgement(LineReason.ADOPTED)
        if (self.written.unit or relation == "≈") and self.is_about(_SURELY_ADOPTED) and self.is_adopted():
            return self.judgement(LineReason.ADOPTED)
        return None

    def is_lost_in_rounding(self, scale: float) -> bool:
        """Anything tiny rounds up to 1: that shows no change of unit."""
        return abs(max(self.values, key=abs) * scale) < abs(self.written.value) / 2

    def is_about(self, share: float) -> bool:
        return any(abs(value - self.written.value) <= share * abs(value) for value in self.values)

    def is_adopted(self, scale: float = 1) -> bool:
        return bool(self.bare) and any(
            allowances.is_adopted_size(end * scale, self.written) for end in self.values
        )

    def excuse(self, relation: str) -> Judgement | None:
        sure, possible = self.scales()
        for scale in (1, *sure, *possible):
            if scale != 1 and self.is_lost_in_rounding(scale):
                continue
            if self.holds(scale, generous=True):
                if scale in possible and scale not in sure:
                    return self.judgement(LineReason.MAYBE_UNITS)
                return self.judgement(LineReason.SMALL_GAP, scale)
            if scale in (1, *sure) and self.may_differ_in_sign() and self.holds(-scale, generous=True):
                return self.judgement(LineReason.SIGN, scale)
            if scale in (1, 1e3) and self.is_adopted(scale):
                return self.judgement(LineReason.MAYBE_ADOPTED, scale)
        if relation == "≈" and self.is_about(0.15):
            return self.judgement(LineReason.MAYBE_ADOPTED)
        if self.with_operands_in_other_units() or self.with_pi_in_degrees():
            return self.judgement(LineReason.MAYBE_UNITS)
        if self.with_lost_powers() or self.with_lost_root() or self.runs_on() or self.is_logic():
            return self.judgement(LineReason.NOTATION)
        return None

    def may_differ_in_sign(self) -> bool:
        """A magnitude drops the minus, and a force or a moment may gain one for its direction."""
        unit = self.written.unit
        return self.written.value > 0 or (self.written.value < 0 and bool(unit) and not is_length(unit))

    def holds_with(self, moved: Mapping[Node, float], scales: Sequence[float]) -> bool:
        values = [value_of(self.left, {**corner, **moved}) for corner in self.corners]
        size = abs(self.written.value)
        return all(map(math.isfinite, values)) and any(
            self.holds(scale, generous=True, values=values)
            for scale in scales
            if not size or size / 2 < abs(values[0] * scale) < size * 2
        )

    def with_operands_in_other_units(self) -> bool:
        operands = [leaf for leaf in leaves(self.left) if isinstance(leaf, Number) and leaf.last_place]
        units = {leaf.unit for leaf in operands if leaf.unit}
        if "%" in units and any(leaf.unit == "%" and leaf.value != 100 for leaf in operands):
            return True
        groups = [[leaf] for leaf in operands]
        groups += [[leaf for leaf in operands if leaf.unit == unit] for unit in units]
        scales = [1, *(1e3**power for power in range(-18, 19) if power)] if self.written.value else [1]
        near_scales = (1, *_THOUSANDS) if self.written.value else (1,)
        factors = (1e3, 1e-3, 1e6, 1e-6, *(_TENS[:4] if self.habits.old_units else ()))
        for group, factor in product(groups, factors):
            if self.holds_with({leaf: leaf.value * factor for leaf in group}, near_scales):
                # If it only makes a term vanish, that term was forgotten, not in other units.
                extreme = 1e18 if factor > 1 else 1e-18
                if not self.holds_with({leaf: leaf.value * extreme for leaf in group}, scales):
                    return True
        return False

    def with_pi_in_degrees(self) -> bool:
        """`π/2 − 13°` mixes the two measures of an angle."""
        numbers = [leaf for leaf in leaves(self.left) if isinstance(leaf, Number)]
        half_turns: dict[Node, float] = {leaf: 180 for leaf in numbers if abs(leaf.value - math.pi) < 0.002}
        has_degrees = any(each.unit == "°" for each in numbers) or self.written.unit == "°"
        return bool(half_turns) and has_degrees and self.holds_with(half_turns, (1, math.pi / 180))

    def with_lost_powers(self) -> bool:
        """`4402 + 4132` is what plain text makes of 440² + 413²."""
        raised: dict[Node, float] = {
            leaf: number_node(leaf.text[:-1]).value ** int(leaf.text[-1])
            for leaf in leaves(self.left)
            if isinstance(leaf, Number) and re.fullmatch(r"\d+([.,]\d+)?[23]", leaf.text)
        }
        trials = [raised, *({leaf: value} for leaf, value in raised.items())] if raised else []
        return any(self.holds_with(moved, (1, *_THOUSANDS)) for moved in trials)

    def with_lost_root(self) -> bool:
        """A root sign that was drawn, not typed, is not in the text."""
        is_sum = isinstance(self.left, Operation) and self.left.name in ("+", "-", "group")
        if not (is_sum and uses(self.left, "^")) or uses(self.left, "root", "sqrt") or min(self.values) <= 0:
            return False
        return self.holds(generous=True, values=[math.sqrt(value) for value in self.values])

    def runs_on(self) -> bool:
        """`5 + 3 = 8·2 = 16`: the calculation goes on from the result, as on a calculator."""
        first = next(leaves(self.right))
        if self.bare or not isinstance(first, Number):
            return False
        return _Comparison(self.left, first, self.habits).holds(generous=True)

    def is_logic(self) -> bool:
        """`1 + 1 = 0` is a sum modulo two, and `1 + 1 = 1` a Boolean one."""
        sides = (*leaves(self.left), *leaves(self.right))
        return all(isinstance(leaf, Number) and leaf.text in ("0", "1") and not leaf.unit for leaf in sides)

    def difference(self) -> Judgement:
        """With the value in the unit that the figure seems to be in."""
        value, written = max(self.values, key=abs), self.written.value
        near = [scale for scale in self.scales()[0] if value and 0.3 < written / (value * scale) < 3]
        is_count = bool(readings(self.written.unit)) and not unit_parts(self.written.unit)
        is_plain = is_count or (bool(value) and 0.03 < abs(written / value) < 30)
        found = self.judgement(scale=near[0] if near and not is_plain else 1)
        return replace(found, verdict=LineVerdict.DIFFERS)


def _corners(node: Node) -> list[dict[Node, float]]:
    ranges = [each for each in nodes(node) if isinstance(each, Operation) and each.name == "range"]
    if len(ranges) > _MAX_RANGES:
        return [dict.fromkeys(ranges, 0), dict.fromkeys(ranges, 1)]
    return [dict(zip(ranges, ends, strict=True)) for ends in product((0.0, 1.0), repeat=len(ranges))]


def judge(
    left: Iterator[ParsedSide], right: Iterator[ParsedSide], relation: str, habits: Habits
) -> Judgement:
    """Each side comes as its readings, the usual one first. Neither holds a symbol."""
    rights = list(islice(right, _MAX_READINGS // 6))
    tried: list[tuple[frozenset[Fork], _Comparison]] = []
    for left_forks, left_node in islice(left, _MAX_READINGS):
        for right_forks, right_node in rights:
            habits.effort += (
                sum(1 for side in (left_node, right_node) for _ in leaves(side)) ** 2 + _EFFORT_OF_A_TRY
            )
            if habits.effort > _MAX_EFFORT:
                return unchecked(LineReason.TOO_MUCH)
            comparison = _Comparison(left_node, right_node, habits)
            forks = left_forks | right_forks
            tried.append((forks, comparison))
            if comparison.has_value and not forks & _ONLY_EXCUSES:
                agreement = comparison.agreement(relation)
                # Another reading must give the figure itself, not just a standard size near it.
                if agreement and not (forks and agreement.reason is LineReason.ADOPTED):
                    return agreement
    usual = tried[0][1]
    if not usual.has_value:
        return unchecked(LineReason.NO_VALUE)
    for forks, comparison in tried:
        if Fork.HYPHEN_MULTIPLIES in forks:  # far-fetched, so it must give the very figure
            if comparison.has_value and comparison.holds():
                return usual.judgement(LineReason.NOTATION)
            continue
        excuse = comparison.excuse(relation) if comparison.has_value else None
        if excuse and not forks:
            return excuse
        if excuse and excuse.reason is not LineReason.MAYBE_ADOPTED:
            return usual.judgement(LineReason.NOTATION)
    fair = [each for forks, each in tried if each.has_value and forks <= _EQUALLY_FAIR]
    return min(fair, key=lambda each: abs(each.values[0] - each.written.value)).difference()
