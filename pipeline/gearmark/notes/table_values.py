"""Values in a note's tables: a symbol and its figure in one row, or one under the other."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from gearmark.notes import stream
from gearmark.notes.chain_terms import term
from gearmark.notes.document import Note, Paragraph
from gearmark.notes.lexicon import classified
from gearmark.notes.statements import Statement
from gearmark.notes.tokens import Kind, tokenize
from gearmark.notes.written_results import WrittenResult
from gearmark.text.units import readings

_LONGEST_VALUE = 40
_WIDEST_ROW = 12


@dataclass
class TableCell:
    paragraph: Paragraph  # its first
    column: int
    text: str

    @cached_property
    def words(self) -> str:
        return stream.plain(self.text)

    @cached_property
    def figure(self) -> WrittenResult | None:
        if len(self.text) > _LONGEST_VALUE or not any(map(str.isdigit, self.text)):
            return None
        return term(
            [token for token in classified(tokenize(self.text)) if token.kind is not Kind.BREAK]
        ).figure

    @cached_property
    def symbol(self) -> str:
        """Alone, before its unit, or at the end of a description: `d_w1`, `d_w1, мм`, `Діаметр d_w1, мм`."""
        text = self.text.rpartition(",")[0] if self.unit else self.text
        tokens = classified(tokenize(text.strip()[-_LONGEST_VALUE:]))
        if not tokens or tokens[-1].kind is not Kind.SYMBOL:
            return ""
        described = len(tokens) > 1 and tokens[-2].kind in (Kind.WORD, Kind.PUNCTUATION)
        name = tokens[-1].text
        return name if len(tokens) == 1 or (described and ("_" in name or not name.isupper())) else ""

    @cached_property
    def unit(self) -> str:
        """The one after its last comma."""
        _, comma, unit = self.words.rpartition(",")
        return unit.strip(" .") if comma and _is_unit(unit) else ""


def _is_unit(text: str) -> bool:
    return bool(text.strip(" .1")) and bool(readings(text))


def tables(note: Note) -> Iterator[list[list[TableCell]]]:
    """Each table's rows, without their empty cells."""
    placed = [(paragraph.cell, paragraph) for paragraph in note.paragraphs if paragraph.cell]
    for _, table in groupby(placed, lambda pair: pair[0].table):
        rows: dict[int, list[TableCell]] = {}
        for cell, pairs in groupby(table, lambda pair: pair[0]):
            paragraphs = [paragraph for _, paragraph in pairs]
            text = "\n".join(paragraph.text for paragraph in paragraphs)
            rows.setdefault(cell.row, []).append(TableCell(paragraphs[0], cell.column, text))
        yield list(rows.values())


def statements(note: Note) -> Iterator[Statement]:
    for rows in tables(note):
        if len(rows) == 2 and not any(cell.figure for cell in rows[0]) and _is_mostly_figures(rows[1]):
            below = {cell.column: cell for cell in rows[1]}
            rows = [[head, below[head.column]] for head in rows[0] if head.column in below]
        rows = [row for row in rows if len(row) <= _WIDEST_ROW]
        yield from _under_heads(rows)
        for row in (part for whole in rows for part in _side_by_side(whole)):
            if len(row) > 1 and not any("=" in cell.text for cell in row):
                yield from _in_row(row)


def _under_heads(rows: list[list[TableCell]]) -> Iterator[Statement]:
    """A row with a pinion's and a wheel's figure: each is named by its row and its column together."""
    if not rows or any(cell.figure for cell in rows[0]):
        return
    heads = {cell.column: cell.words for cell in rows[0]}
    for label, *cells in rows[1:]:
        values = [cell for cell in cells if cell.figure]
        if label.figure or len(values) != 2 or len({heads.get(cell.column) for cell in values} - {None}) != 2:
            continue
        units = [label.unit, *(cell.words for cell in cells if not cell.figure and _is_unit(cell.words))]
        for cell in values:
            assert cell.figure
            yield Statement(
                (),
                replace(cell.figure, unit=cell.figure.unit or units[-1]),
                cell.paragraph,
                (cell.paragraph.index, 0),
                cell.words,
                lead=f"{label.words} {heads[cell.column]}",
                in_table=True,
            )


def _side_by_side(row: list[TableCell]) -> list[list[TableCell]]:
    """A wide table may hold two lists: a new one begins at the first words after a figure."""
    parts: list[list[TableCell]] = [[]]
    for cell in row:
        has_value = any(each.figure for each in parts[-1][1:])
        if has_value and not cell.figure and not _is_unit(cell.words):
            parts.append([])
        parts[-1].append(cell)
    return parts


def _is_mostly_figures(row: list[TableCell]) -> bool:
    return 2 * sum(cell.figure is not None for cell in row) > len(row)


def _in_row(row: list[TableCell]) -> Iterator[Statement]:
    row = row[1:] if row[0].figure and not row[1].figure else row  # the row's number
    values = [cell for cell in row if cell.figure]
    labels = [cell for cell in row if not cell.figure]
    if not values or row[0] in values:
        return
    before = row[: row.index(values[0])]
    named = sorted((cell for cell in before if cell.symbol), key=lambda cell: cell is row[0])[:1]
    units = [
        cell.unit or cell.words
        for cell in labels
        if cell.unit or (cell not in named and _is_unit(cell.words))
    ]
    figure = values[0].figure
    assert figure
    if named or len(values) == 1:
        yield Statement(
            tuple(cell.symbol for cell in named),
            # With more figures (a pinion's and a wheel's), the row only shows that the symbol has several.
            replace(figure, unit=figure.unit or "".join(units[-1:])) if len(values) == 1 else None,
            values[0].paragraph,
            (values[0].paragraph.index, 0),
            values[0].words,
            lead=" ".join(cell.words for cell in before),
            in_table=True,
        )
