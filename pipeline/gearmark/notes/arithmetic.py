"""A note's arithmetic, step by step."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from gearmark.notes import statements, stream, table_values
from gearmark.notes.allowances import is_adopted_size
from gearmark.notes.chain_terms import Term
from gearmark.notes.chains import Chain, chains
from gearmark.notes.definitions import SymbolValues
from gearmark.notes.document import Note, Paragraph
from gearmark.notes.expression_tree import Node, Number, Operation, symbol_key, value_of
from gearmark.notes.judge import Habits, Judgement, LineReason, LineVerdict, judge, unchecked
from gearmark.notes.statements import Statement
from gearmark.notes.tokens import Kind, Token
from gearmark.notes.vocabulary import OLD_UNITS
from gearmark.notes.written_results import WrittenResult, conversion
from gearmark.text.messages import refusal

_MAX_RELATIONS = 12_000
_RELATION = re.compile("[=≈≤≥]")
_PROSE = re.compile(f"(?<![{stream.SUB}\\w])[^\\W\\d_]{{5}}")
_DENOMINATOR = re.compile(r"(?!\(\d+(\.\d+)*\)$)(?=.*\d)(?:[-–+·*×/()√π°,.;\d\s]|sin|cos|tg){1,80}")
_INVERSES = {"sin": "asin", "cos": "acos", "tan": "atan", "cot": "acot"}


@dataclass(frozen=True)
class Equality:
    """One `left = right` of a chain. Its four texts are streams."""

    paragraph: Paragraph
    before: str  # the chain up to the right side
    right: str
    after: str  # the rest of the chain
    lead: str  # the words that lead up to the chain
    written: WrittenResult | None
    verdict: LineVerdict
    reason: LineReason = LineReason.NONE
    computed: float | None = None
    computed_high: float | None = None
    values: tuple[tuple[str, Statement], ...] = ()  # what its symbols stood for, where it has no substitution

    @property
    def text(self) -> str:
        return stream.plain(self.before + self.right + self.after)


@dataclass
class Arithmetic:
    note: Note
    steps: list[Equality]
    statements: list[Statement]

    @cached_property
    def counts(self) -> Counter[LineVerdict]:
        return Counter(step.verdict for step in self.steps)

    @property
    def checked(self) -> int:
        return len(self.steps) - self.counts[LineVerdict.UNCHECKED]

    def having(self, verdict: LineVerdict) -> list[Equality]:
        return [step for step in self.steps if step.verdict is verdict]


def check_arithmetic(note: Note) -> Arithmetic:
    """Raises `GearmarkError` for a file with more equalities than any note has."""
    if sum(len(_RELATION.findall(each.text)) for each in note.paragraphs) > _MAX_RELATIONS:
        raise refusal("notes.too_large", file=note.name)
    found = list(chains(note))
    said = [statement for chain in found for statement in statements.in_chain(chain, note)]
    said = sorted([*said, *table_values.statements(note)], key=lambda statement: statement.order)
    checker = _Checker(note, SymbolValues(note, said))
    steps = [step for chain in found for step in checker.steps(chain)]
    for paragraph in note.paragraphs:
        lost = Equality(
            paragraph, stream.LOST, "", "", "", None, LineVerdict.UNCHECKED, LineReason.LOST_EQUATION
        )
        steps += [lost] * paragraph.text.count(stream.LOST)
    return Arithmetic(note, sorted(steps, key=lambda step: step.paragraph.index), said)


class _Checker:
    def __init__(self, note: Note, definitions: SymbolValues) -> None:
        self.note = note
        self.definitions = definitions
        self.habits = Habits(
            old_units=any(OLD_UNITS.search(each.text.replace(stream.EDGE, "")) for each in note.paragraphs)
        )

    def steps(self, chain: Chain) -> Iterator[Equality]:
        for group in chain.equalities():
            sides = [each for each in group if not each.name]
            miswritten: Term | None = None  # the left side of the last step, where that differed
            for left, right in pairwise(sides):
                step = self.step(chain, group, left, right)
                # One wrong member in the middle is one difference, not two.
                if step and not (
                    miswritten and self.compared(miswritten, right).verdict is LineVerdict.AGREES
                ):
                    yield step
                differs = (
                    step and step.verdict is LineVerdict.DIFFERS and left.is_numeric and right.is_substitution
                )
                miswritten = left if differs else None

    def step(self, chain: Chain, group: list[Term], left: Term, right: Term) -> Equality | None:
        passage = chain.passage
        paragraph = passage.paragraph_at(left.start)
        values: dict[str, Statement] = {}
        judgement: Judgement | None
        if left.figure and right.figure:
            judgement = self.restated(left, right, is_result=left is not group[0] and not group[0].figure)
        elif left.is_numeric and right.is_numeric:
            judgement = self.compared(*((right, left) if left.figure else (left, right)))
            judgement = self.excused(judgement, group, left, right)
            if judgement.verdict is LineVerdict.DIFFERS and self.may_be_built_by_hand(chain, left, right):
                judgement = unchecked(LineReason.NOTATION, judgement)
        elif left.is_formula and right.figure:
            order = (passage.paragraphs[0].index, group[0].start)
            judgement, used = self.definitions.judge(left, right, paragraph, order, self.habits)
            values = dict(used)
            # With no name before it, or equal to zero, it may be an equation to solve and not a result.
            if judgement.verdict is not LineVerdict.AGREES and (left is group[0] or not right.figure.value):
                return None
            names = {symbol_key(each.name) for each in group if each.name}
            if judgement.verdict is LineVerdict.DIFFERS and (names & set(values) or _has_call(left.tokens)):
                judgement = unchecked(LineReason.REDEFINED)
            judgement = self.excused(judgement, group, left, right)
        elif _is_unread_step(left, right, left is group[0]):
            judgement = unchecked(LineReason.UNREADABLE)
        else:
            return None
        if judgement is None:
            return None
        result = left if left.figure and right.is_substitution else right
        self.remember(result.figure, judgement)
        if judgement.verdict is LineVerdict.DIFFERS:
            self.definitions.dispute(passage.paragraphs[0], (left, right))
        return Equality(
            paragraph,
            passage.text[chain.start : result.start],
            passage.text[result.start : result.end],
            passage.text[result.end : chain.end],
            self.lead(chain),
            result.figure or _value(result),
            judgement.verdict,
            judgement.reason,
            judgement.computed,
            judgement.computed_high,
            tuple((_shown_name(key, given), given) for key, given in values.items()),
        )

    def compared(self, left: Term, right: Term) -> Judgement:
        if not right.is_numeric:
            return unchecked(LineReason.UNREADABLE)
        return judge(left.readings(), right.readings(), right.after, self.habits)

    def excused(self, judgement: Judgement, group: list[Term], left: Term, right: Term) -> Judgement:
        """What only the rest of the chain can show."""
        if judgement.verdict is not LineVerdict.DIFFERS:
            return judgement
        excuse = unchecked(LineReason.NOTATION, judgement)
        if left.ragged or right.ragged or (left.figure and (left is group[0] or left.figure.high)):
            return excuse
        solved = _solved(group[0].node, left.node) if left.node and left.is_numeric else None
        if (
            solved
            and judge(iter([(frozenset(), solved)]), right.readings(), "=", self.habits).verdict != "differs"
        ):
            return excuse
        if left.figure and group.index(left) > 1:  # "… = 8 = 8·2": a new calculation from the result
            return excuse
        return judgement

    def may_be_built_by_hand(self, chain: Chain, left: Term, right: Term) -> bool:
        """A fraction made of table cells, or of an underlined line with the denominator below it."""
        passage = chain.passage
        first, last = passage.paragraph_at(left.start), passage.paragraph_at(right.start)
        below = [line for line in passage.text[chain.end : chain.end + 200].split("\n")[1:] if line.strip()]
        after = passage.paragraphs[-1].index + 1
        below += [each.text for each in self.note.paragraphs[after : after + 1] if each.cell == last.cell]
        if below and _DENOMINATOR.fullmatch(stream.flat(below[0]).strip()):
            return True
        return bool(first.cell) and first.cell != last.cell and _has_row_of_numbers_below(self.note, last)

    def restated(self, left: Term, right: Term, *, is_result: bool) -> Judgement | None:
        """One figure said to equal another: a change of unit, or a rounding."""
        first, second = left.figure, right.figure
        assert first and second
        if first.unit and second.unit and first.unit != second.unit and first.high is None:
            if (factor := conversion(first.unit, second.unit)) is None:
                return unchecked(LineReason.MAYBE_UNITS) if is_result else None
            converted = Operation("*", (first.as_number(), Number(factor)))
            judgement = judge(iter([(frozenset(), converted)]), right.readings(), right.after, self.habits)
            # Here both units are written, and they do not allow it.
            if judgement.reason is LineReason.OTHER_UNIT:
                judgement = Judgement(LineVerdict.DIFFERS, computed=first.value * factor)
            # A lone Latin letter may be a symbol after all.
            if left.ragged or right.ragged or re.fullmatch("[A-Za-z]", first.unit):
                return judgement if judgement.verdict is LineVerdict.AGREES else None
            return judgement
        judgement = self.compared(left, right)
        if judgement.verdict is LineVerdict.AGREES:
            return judgement
        if is_adopted_size(first.value, second):
            return replace(judgement, verdict=LineVerdict.AGREES, reason=LineReason.ADOPTED)
        return unchecked(judgement.reason or LineReason.MAYBE_ADOPTED) if is_result else None

    def remember(self, written: WrittenResult | None, judgement: Judgement) -> None:
        """A student may write a rounded figure and go on calculating with the full one."""
        if (
            written
            and judgement.computed
            and judgement.verdict is LineVerdict.AGREES
            and written.high is None
        ):
            gap = abs(judgement.computed - written.value)
            if judgement.computed_high is None and judgement.reason is not LineReason.ADOPTED:
                self.habits.rounded[abs(written.value)] = gap

    def lead(self, chain: Chain) -> str:
        """The chain's own line up to it, or else the nearest words above."""
        own = chain.passage.text[max(0, chain.start - 1000) : chain.start]
        first = chain.passage.paragraphs[0]
        above = (
            each.text
            for each in reversed(self.note.paragraphs[max(0, first.index - 4) : first.index])
            if each.number
        )
        return next((text for text in (own, *above) if _PROSE.search(text[-400:])), "")


def _has_row_of_numbers_below(note: Note, paragraph: Paragraph) -> bool:
    assert paragraph.cell
    table, row, _ = paragraph.cell
    nearby = note.paragraphs[paragraph.index : paragraph.index + 20]
    below = [each.text for each in nearby if each.cell and each.cell[:2] == (table, row + 1)]
    return bool(below) and not any("=" in text for text in below)


def _value(side: Term) -> WrittenResult | None:
    value = value_of(side.node, {}) if side.node and side.is_numeric else math.nan
    return WrittenResult(value, 0, 0, "") if math.isfinite(value) else None


def _shown_name(key: str, given: Statement) -> str:
    return next(name for name in given.names if symbol_key(name) == key)


def _has_call(tokens: list[Token]) -> bool:
    """`f(x)` may be a function as well as a product."""
    kinds = [token.kind for token in tokens]
    return any(
        kinds[at : at + 2] == [Kind.SYMBOL, Kind.OPEN] and kinds[at + 3 : at + 4] == [Kind.CLOSE]
        for at in range(len(kinds))
    ) or any(_has_call(slot) for token in tokens for slot in token.slots)


def _solved(first: Node | None, value: Node) -> Node | None:
    """In `tg γ = 2/10 = 11,3°` the last figure is γ itself."""
    if isinstance(first, Operation) and first.name in _INVERSES:
        return Operation("degrees", (Operation(_INVERSES[first.name], (value,)),))
    if isinstance(first, Operation) and first.name == "^" and isinstance(first.operands[1], Number):
        return Operation("root", (first.operands[1], value))
    return None


def _is_unread_step(left: Term, right: Term, opens_chain: bool) -> bool:
    """Whether there seems to be a calculation here, although one side of it cannot be read."""
    if left.is_substitution and not right.is_numeric and right.tokens:
        return right.node is None or right.tokens[0].kind is Kind.NUMBER
    if (
        left.node is not None
        or not right.is_numeric
        or any(token.text == stream.LOST for token in left.tokens)
    ):
        return False
    if (
        right.figure
        and not right.figure.value
        and not any(token.kind is Kind.NUMBER for token in left.tokens)
    ):
        return False  # an equation of equilibrium
    numbers = len(
        re.findall(r"\d+(?:[.,]\d+)*", " ".join(t.text for t in left.tokens if t.kind is not Kind.SYMBOL))
    )
    return numbers >= 2 or (not opens_chain and bool(right.figure) and len(left.tokens) > 1)
