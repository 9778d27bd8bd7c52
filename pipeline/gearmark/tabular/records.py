"""A plain table with one header row: a catalogue, a variant table, a roster."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

from gearmark.tabular.delimited import maybe_thousands
from gearmark.tabular.formats import read_grids
from gearmark.tabular.grids import Grid
from gearmark.text.messages import refusal
from gearmark.text.numbers import parse_number
from gearmark.text.spelling import fold

HEADER_SEARCH_ROWS = 40  # non-empty rows


@dataclass(frozen=True)
class Records:
    header: tuple[str, ...]
    rows: list[tuple[int, tuple[str, ...]]]  # the row's number in a spreadsheet, and a cell per header


def read_records(data: bytes, name: str, expected: Collection[str] = ()) -> Records:
    """Read the table, skipping titles and empty rows. `expected` headers help to find its header row."""
    keys = {fold(header) for header in expected}
    return find_records(data, name, lambda cell: fold(cell) in keys)


def find_records(data: bytes, name: str, is_header: Callable[[str], bool]) -> Records:
    """Of several sheets, the one with the most known headers is read; failing that, the first."""
    grids = sorted(read_grids(data, name), key=lambda grid: grid.hidden)
    found = [(grid, *_header_row(grid, is_header)) for grid in grids]
    grid, top, _ = max(found, key=lambda item: item[2])
    header = grid.rows[top]
    body = [(number, row) for number, row in enumerate(grid.rows[top + 1 :], top + 2) if any(row)]
    doubtful = set() if grid.sheet else maybe_thousands([row for _, row in body], enough=1)
    for number, row in body:
        if doubtful and (text := next((cell for cell in row if cell in doubtful), None)):
            raise refusal("tabular.maybe_thousands", file=name, row=number, text=text)
        if any(row[len(header) :]):
            raise refusal("tabular.row_too_long", file=name, row=number)
        row.extend([""] * (len(header) - len(row)))
    used = [index for index, cell in enumerate(header) if cell or any(row[index] for _, row in body)]
    return Records(
        tuple(header[index] for index in used),
        [(number, tuple(map(row.__getitem__, used))) for number, row in body if row != header],
    )


def top_rows(grid: Grid) -> list[int]:
    """The rows among which the header is looked for."""
    found = []
    for index, row in enumerate(grid.rows):
        if any(row):
            found.append(index)
            if len(found) == HEADER_SEARCH_ROWS:
                break
    return found


def _header_row(grid: Grid, is_header: Callable[[str], bool]) -> tuple[int, int]:
    """Its index, and how many known headers it has."""
    filled = {index: [cell for cell in grid.rows[index] if cell] for index in top_rows(grid)}
    known = {index: sum(map(is_header, set(cells))) for index, cells in filled.items()}
    best = max(known, key=lambda index: (known[index], known[index] and len(filled[index]) > 1))
    if known[best]:
        return best, known[best]
    # A title fills far fewer cells than the table, or fewer than a row of words right under it.
    widest = max(map(len, filled.values()))
    for (index, cells), below in zip(filled.items(), [*list(filled.values())[1:], []], strict=True):
        over_words = len(below) > len(cells) and all(parse_number(cell) is None for cell in below)
        if 2 * len(cells) > widest and not (over_words and index + 2 < len(grid.rows)):
            return index, 0
    return best, 0
