"""What a note says its symbols are equal to, in its chains and in its tables."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from gearmark.notes import stream
from gearmark.notes.chains import Chain
from gearmark.notes.document import Note, Paragraph
from gearmark.notes.expression import Node, evaluate, uses
from gearmark.notes.figures import Figure
from gearmark.notes.lexicon import classified
from gearmark.notes.members import Member, member
from gearmark.notes.tokens import Kind, tokenize
from gearmark.notes.vocabulary import ADOPTION

_ADOPTED_NEXT = re.compile(
    rf"[^\w=]{{0,8}}(?:{ADOPTION.pattern})[^\W\d]*(?: [^\W\d]{{2,}}){{0,4}} "
    r"(\d+(?:[.,]\d+)?)(?![\d.,]*\d| *[-+·*/=…])",
    re.IGNORECASE,
)
_SENTENCE_END = re.compile(r"[^\W\d_]{5}[.!?] |\n")
_LONGEST_CELL = 40


@dataclass(frozen=True, eq=False)
class Statement:
    names: tuple[str, ...]  # all that are said to be equal to it
    figure: Figure | None  # None: only a formula, or what cannot be read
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
    doubtful: bool = False  # the figure may be cut short, or be the value at one point of a function
    in_table: bool = False


def in_chain(chain: Chain) -> Iterator[Statement]:
    for group in chain.equalities():
        names = tuple(each.name for each in group if each.name)
        if names and len(group) > 1:
            yield from _in_equality(chain, group, names)


def _in_equality(chain: Chain, group: list[Member], names: tuple[str, ...]) -> Iterator[Statement]:
    text = chain.passage.text
    paragraph = chain.passage.paragraph_at(group[0].start)
    lead = stream.flat(text[max(0, chain.start - 400) : chain.start])
    tail = stream.flat(text[chain.end : chain.end + 200])
    working = [each for each in group if not each.name and not each.figure and each.tokens]
    formula = next((each.node for each in working if each.is_formula), None)
    substitution = next((each.node for each in working if each.is_substitution), None)

    def stated(
        figure: Figure | None, at: Member, calculated: bool, adopted: bool, written: str = ""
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
            doubtful=at.ragged or any(each.argument for each in group),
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
    elif results and group[-1].end == chain.end and (taken := _ADOPTED_NEXT.match(tail)):
        yield stated(cell_member(taken[1]).figure, group[-1], False, True, taken[1])


def _value_of(last: Member) -> Figure | None:
    """`p = 10/3` gives its value as surely as a figure does."""
    if (
        last.node is None
        or not last.is_numeric
        or last.ragged
        or uses(last.node, "range")
        or len(last.tokens) > 3
    ):
        return None
    value = evaluate(last.node, {})
    return Figure(value, 0.0, 15, "") if value == value else None


def cell_member(text: str) -> Member:
    tokens = classified(tokenize(text))
    return member(
        [token for token in tokens if token.kind is not Kind.BREAK and token.text not in (".", ";")]
    )


def table_rows(note: Note) -> Iterator[list[list[Paragraph]]]:
    """Each row of each table, as the paragraphs of its cells."""
    in_cells = (paragraph for paragraph in note.paragraphs if paragraph.cell)
    for _, row in groupby(in_cells, lambda paragraph: paragraph.cell and paragraph.cell[:2]):
        yield [list(cell) for _, cell in groupby(row, lambda paragraph: paragraph.cell)]


def in_tables(note: Note) -> Iterator[Statement]:
    """Rows that hold one symbol and then one figure. A row with more figures gives no value."""
    for row in table_rows(note):
        cells = [" ".join(paragraph.text for paragraph in cell) for cell in row]
        if len(cells) > 8 or any("=" in cell for cell in cells):
            continue
        read = [_short_cell(cell) for cell in cells]
        symbols = [index for index, each in enumerate(read) if each and each.name and not each.argument]
        if not symbols:
            continue
        at = symbols[0]
        figures = [
            (index, each.figure) for index, each in enumerate(read) if index > at and each and each.figure
        ]
        words = " | ".join(
            stream.plain(cell)
            for index, cell in enumerate(cells)
            if index != at and index not in dict(figures)
        )
        name = read[at]
        if figures and name:
            index, figure = figures[0]
            place = row[index][0]
            sure = len(figures) == 1
            written = stream.plain(cells[index])
            yield Statement(
                (name.name,), figure if sure else None, place, (place.index, 0), written, words, in_table=True
            )


def _short_cell(text: str) -> Member | None:
    if len(text) > _LONGEST_CELL:
        return None
    name, comma, _ = text.partition(", ")
    read = cell_member(name)
    return read if not comma or read.name else None
