"""Recomputing a formula from the values that the note itself has given its symbols."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import islice, product

from gearmark.notes import stream
from gearmark.notes.chain_terms import Term
from gearmark.notes.document import Note, Paragraph
from gearmark.notes.expression_tree import Node, Number, Operation, Symbol, nodes, symbol_key, value_of
from gearmark.notes.judge import Habits, Judgement, LineReason, LineVerdict, judge, unchecked
from gearmark.notes.statements import Statement
from gearmark.notes.vocabulary import ADOPTION
from gearmark.notes.written_results import WrittenResult

Meanings = Mapping[str, Statement]

_MAX_TRIALS = 250
_CONVERSIONS = (1, 60, 1 / 60, math.pi / 30, 30 / math.pi, math.pi / 180, 180 / math.pi, 9.81, 1 / 9.81)
_SURELY_APART = 0.03
_NEARBY = 10  # paragraphs


class SymbolValues:
    def __init__(self, note: Note, statements: Iterable[Statement]) -> None:
        self.note = note
        self.by_key: dict[str, list[Statement]] = defaultdict(list)
        self.spoken_for: set[int] = set()
        self.disputed: set[tuple[int, WrittenResult]] = set()  # with the paragraph where its chain begins
        for statement in sorted(statements, key=lambda statement: statement.order):
            self.spoken_for.add(statement.paragraph.index)
            for name in statement.names:
                self.by_key[symbol_key(name)].append(statement)
        self.valued = {
            key: [each for each in said if each.figure and each.figure.high is None]
            for key, said in self.by_key.items()
        }

    def dispute(self, chain_start: Paragraph, sides: Iterable[Term]) -> None:
        """A figure of a step that differs may be miscopied, and the right one used from there on."""
        self.disputed |= {(chain_start.index, side.figure) for side in sides if side.figure}

    def value_of(self, key: str, paragraph: Paragraph, order: tuple[int, int]) -> Statement | None:
        """The last value given before this place, or else one in the "where …" just after it."""
        usable = self.valued.get(key, [])
        after = bisect_right(usable, order, key=lambda statement: statement.order)
        soon = [
            each
            for each in usable[after : after + 1]
            if 0 < each.paragraph.index - paragraph.index <= _NEARBY
        ]
        return usable[after - 1] if after else next(iter(soon), None)

    def judge(
        self, formula: Term, result: Term, paragraph: Paragraph, order: tuple[int, int], habits: Habits
    ) -> tuple[Judgement, Meanings]:
        values: dict[str, Statement] = {}
        guessed = _raises_a_product(formula.node)
        for symbol in formula.symbols:
            keys = [symbol.key] if self.value_of(symbol.key, paragraph, order) else _factors(symbol)
            guessed |= keys != [symbol.key]
            for key in keys:
                if (statement := self.value_of(key, paragraph, order)) is None:
                    return unchecked(LineReason.UNDEFINED), {}
                values[key] = statement
        substituted = ((forks, _substituted(node, values)) for forks, node in formula.readings())
        judgement = judge(substituted, result.readings(), result.after, habits)
        if judgement.verdict is not LineVerdict.DIFFERS:
            return judgement, values
        habits.effort += (len(self.note.paragraphs) + sum(len(self.by_key[key]) for key in values)) // 20
        if guessed or not all(self.is_beyond_doubt(key, values[key], paragraph, order) for key in values):
            return unchecked(LineReason.REDEFINED), {}
        reason = self.other_explanation(formula, result, values, paragraph)
        return (unchecked(reason, judgement) if reason else judgement), values

    def is_beyond_doubt(
        self, key: str, given: Statement, paragraph: Paragraph, order: tuple[int, int]
    ) -> bool:
        """It has one value in this section, or in the whole note, and nothing unread may have changed it."""
        statements = self.by_key[key]
        is_last_word = [each for each in statements if each.order <= order][-1:] == [given]
        if given.bound or given.in_table or given.doubtful or given.at_point or not is_last_word:
            return False
        if (given.order[0], given.figure) in self.disputed:
            return False
        if given.paragraph.headings == paragraph.headings and paragraph.index - given.paragraph.index <= 40:
            statements = [each for each in statements if each.paragraph.headings == paragraph.headings]
        figures = [each.figure for each in statements if each.figure or each.in_table]
        if len({figure and (figure.value, figure.high) for figure in figures}) > 1:
            return False
        since = self.note.paragraphs[given.paragraph.index : paragraph.index + 1]
        # "Округлюємо до 80 мм" gives a calculated symbol a new value without naming it.
        adopted_in_words = given.calculated and any(
            ADOPTION.search(each.text) and (each.index not in self.spoken_for or each is given.paragraph)
            for each in since[:3]
        )
        return not adopted_in_words and not any(stream.LOST in each.text for each in since)

    def other_explanation(
        self, formula: Term, result: Term, values: Meanings, paragraph: Paragraph
    ) -> LineReason:
        """A formula shows no conversions, and its symbols may be meant as they are elsewhere in the note."""
        assert formula.node and result.figure
        written = abs(result.figure.value)
        own = {key: given.figure.value for key, given in values.items() if given.figure}

        def comes_to(trial: Mapping[str, float], factors: Iterable[float] | None = None) -> bool:
            assert formula.node
            value = abs(value_of(formula.node, {symbol: trial[symbol.key] for symbol in formula.symbols}))
            if not value > 0 or not written:
                return value == written
            gaps = [math.log10(value * factor) - math.log10(written) for factor in factors or (1,)]
            return any(abs(gap - round(gap)) <= math.log10(1 + _SURELY_APART) for gap in gaps)

        if comes_to(own):
            plain = abs(value_of(formula.node, {symbol: own[symbol.key] for symbol in formula.symbols}))
            return LineReason.SMALL_GAP if written / 2 < plain < written * 2 else LineReason.MAYBE_UNITS
        by_unit = {key: given.figure.unit for key, given in values.items() if given.figure}
        units = sorted(set(by_unit.values()) - {""})
        for scales in islice(product((1, 1e3, 1e-3), repeat=len(units)), _MAX_TRIALS):
            scale = dict(zip(units, scales, strict=True))
            if comes_to(
                {key: own[key] * scale.get(by_unit[key], 1) for key in own}, _conversions(by_unit.values())
            ):
                return LineReason.MAYBE_UNITS
        for key in own:
            # Its own other values, and those of its neighbours, should its index be a slip of the pen.
            elsewhere = {
                each.figure.value
                for other, statements in self.by_key.items()
                if other[:1] == key[:1]
                for each in statements
                if each.figure
                and (other == key or abs(each.paragraph.index - paragraph.index) <= 2 * _NEARBY)
            }
            if any(comes_to({**own, key: value}) for value in islice(elsewhere, _MAX_TRIALS)):
                return LineReason.REDEFINED
        return LineReason.NONE


def _conversions(units: Iterable[str]) -> tuple[float, ...]:
    turning = any(sign in unit for unit in units for sign in ("/", "^(-", "°", "rpm", "кг", "kg"))
    return _CONVERSIONS if turning else (1,)


def _factors(symbol: Symbol) -> list[str]:
    """`XVR_C` as X, V and R_C."""
    letters, _, index = symbol.text.partition("_")
    if not letters.isalpha() or len(letters) > 4:
        return [symbol.key]
    return [*map(symbol_key, letters[:-1]), symbol_key(letters[-1] + index)]


def _raises_a_product(formula: Node | None) -> bool:
    """In `rω²` the power is ω's alone, even where the note gives `rω` a value."""
    powers = (each for each in nodes(formula) if isinstance(each, Operation)) if formula else ()
    bases = (each.operands[0] for each in powers if each.name == "^")
    return any(isinstance(base, Symbol) and len(_factors(base)) > 1 for base in bases)


def _substituted(node: Node, values: Meanings) -> Node:
    if isinstance(node, Number):
        return node
    if isinstance(node, Symbol):
        factors = [values[key].figure for key in ([node.key] if node.key in values else _factors(node))]
        numbers: list[Node] = [figure.as_number() for figure in factors if figure]
        while len(numbers) > 1:
            numbers[-2:] = [Operation("*", tuple(numbers[-2:]))]
        return numbers[0]
    operands = [_substituted(operand, values) for operand in node.operands]
    base = operands[0]
    if node.name == "^" and isinstance(node.operands[0], Symbol) and isinstance(base, Operation):
        return Operation("*", (base.operands[0], Operation("^", (base.operands[1], operands[1]))))  # mv²
    return Operation(node.name, tuple(operands))
