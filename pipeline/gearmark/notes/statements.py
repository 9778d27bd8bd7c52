"""What a note says its symbols are equal to, in its chains."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from gearmark.notes import stream
from gearmark.notes.chain_terms import Term, term
from gearmark.notes.chains import Chain
from gearmark.notes.document import Note, Paragraph
from gearmark.notes.expression_tree import Node, uses, value_of
from gearmark.notes.tokens import Kind, tokenize
from gearmark.notes.vocabulary import ADOPTION
from gearmark.notes.written_results import WrittenResult

_ADOPTED_NEXT = re.compile(
    rf"[^\w=]{{0,8}}(?:[^\W\d]+,? ){{0,4}}?(?:{ADOPTION.pattern})[^\W\d]*"
    r"(?P<words>(?: [^\W\d]{2,}){0,5}):? "
    r"(?P<number>\d+(?:[.,]\d+)?)(?![\d.,]*\d| *[-+·*/=…])",
    re.IGNORECASE,
)
_ARROW_NEXT = re.compile(
    r" *(?:[→⇒]|[-=]>) *(?P<words>)(?P<number>\d+(?:[.,]\d+)?)(?![\d.,]*\d| *[-+·*/=…(])"
)
_REFERENCE = re.compile(
    r"табл|додат|прилож|рис|ряд|гост|дсту|пункт|формул|table|append|row|iso", re.IGNORECASE
)
_SENTENCE_END = re.compile(r"[^\W\d_]{5}[.!?] |\n")


@dataclass(frozen=True, eq=False)
class Statement:
    names: tuple[str, ...]  # all that are said to be equal to it
    figure: WrittenResult | None  # None: only a formula, or what cannot be read
    paragraph: Paragraph
    order: tuple[int, int]  # in the note
    text: str = ""  # the figure as it is written
    lead: str = ""  # the words before it in its paragraph; in a table, those of its row
    tail: str = ""  # the words after it
    formula: Node | None = None
    substitution: Node | None = None
    calculated: bool = False
    adopted: bool = False  # the note says that it takes this value
    bound: bool = False  # "d ≥ …"
    doubtful: bool = False  # the figure may be cut short
    at_point: bool = False  # the value of a function at one point: M(0,038)
    in_table: bool = False


def in_chain(chain: Chain, note: Note) -> Iterator[Statement]:
    for group in chain.equalities():
        names = tuple(each.name for each in group if each.name)
        if sizes := _sizes(group):
            for pair in sizes:
                yield from _in_equality(chain, pair, (pair[0].name,), note)
        elif len(group) > 1 and (names or group[0].is_substitution or not group[0].tokens):
            yield from _in_equality(chain, group, names, note)


def _sizes(group: list[Term]) -> list[list[Term]]:
    """`b×h×l = 14×9×63 мм` as three equalities."""
    if len(group) != 2:
        return []
    names, numbers = group[0].tokens, group[1].tokens
    numbers, unit = numbers[: len(names)], numbers[len(names) :]
    if len(names) < 3 or len(numbers) < len(names) or [each.kind for each in unit] not in ([], [Kind.UNIT]):
        return []
    if any(sign.text != "×" for sign in (*names[1::2], *numbers[1::2])):
        return []
    pairs = [
        [term([name]), term([number, *unit])] for name, number in zip(names[::2], numbers[::2], strict=True)
    ]
    if not all(name.name and size.figure for name, size in pairs):
        return []
    return [[name, replace(size, end=size.tokens[0].end)] for name, size in pairs]


def _in_equality(chain: Chain, group: list[Term], names: tuple[str, ...], note: Note) -> Iterator[Statement]:
    text = chain.passage.text
    paragraph = chain.passage.paragraph_at(group[0].start)
    lead = stream.flat(text[max(0, chain.start - 400) : chain.start])
    tail = stream.flat(text[chain.end : chain.end + 200])
    working = [each for each in group if not each.name and not each.figure and each.tokens]
    formula = next((each.node for each in working if each.is_formula), None)
    substitution = next((each.node for each in working if each.is_substitution), None)

    def stated(
        figure: WrittenResult | None, at: Term, calculated: bool, adopted: bool, written: str = ""
    ) -> Statement:
        return Statement(
            names,
            figure,
            paragraph,
            (chain.passage.paragraphs[0].index, at.end + len(written)),
            written or stream.plain(text[at.start : at.end]),
            lead,
            tail,
            formula,
            substitution,
            calculated,
            adopted,
            bound=group[1].after in ("≥", "≤") and not adopted,
            doubtful=at.ragged or chain.parted_by_guess,
            at_point=any(each.argument for each in group),
        )

    results = [each for each in group if each.figure]
    said_adopted = bool(ADOPTION.search(_SENTENCE_END.split(lead)[-1]))
    for index, result in enumerate(results):
        assert result.figure and results[0].figure
        # A second figure in another unit is the same value over again.
        if not index or results[0].figure.unit in ("", result.figure.unit):
            yield stated(
                result.figure,
                result,
                bool(working) and not index,
                bool(index) or (said_adopted and not working),
            )
    if not results and working:
        yield stated(_value_of(group[-1]), group[-1], False, said_adopted)
    elif working and (last := group[-1].figure) and group[-1].end == chain.end:
        index = chain.passage.paragraphs[-1].index + 1
        below = (
            ""
            if re.search(r"\w", tail)
            else "".join(each.text for each in note.paragraphs[index : index + 1])
        )
        written, taken = _adopted_in_words(stream.flat(below)[:200] or tail)
        if taken and 0.5 <= taken.value / (last.value or math.inf) <= 6:
            yield stated(replace(taken, unit=last.unit), group[-1], False, True, written)


def _adopted_in_words(text: str) -> tuple[str, WrittenResult | None]:
    """ "(приймаємо 29)", "Округлюємо до 80 мм", "→ 32"."""
    found = _ADOPTED_NEXT.match(text) or _ARROW_NEXT.match(text)
    if not found or _REFERENCE.search(found["words"].rpartition(" ")[2]):
        return "", None
    return found["number"], term(tokenize(found["number"])).figure


def _value_of(last: Term) -> WrittenResult | None:
    """`p = 10/3` gives its value as surely as a figure does."""
    if (
        last.node is None
        or not last.is_numeric
        or last.ragged
        or uses(last.node, "range")
        or len(last.tokens) > 3
    ):
        return None
    value = value_of(last.node, {})
    return WrittenResult(value, 0.0, 15, "") if value == value else None
