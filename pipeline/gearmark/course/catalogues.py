"""Reading a course's catalogues and its tables of variants."""

from collections.abc import Collection, Sequence
from pathlib import Path

import numpy as np

from gearmark.course import schema
from gearmark.course.blocks import Entry
from gearmark.course.model import Table, VariantTable
from gearmark.course.toml_files import bundled, fault, file_label, read_course_file
from gearmark.formula.values import Value, encode
from gearmark.tabular.records import read_records
from gearmark.text.messages import GearmarkError, Message, Text
from gearmark.text.numbers import parse_number
from gearmark.text.spelling import fold

SERIES_COLUMN = "value"
QUANTITY_COLUMN = "quantity"
_REMARK_COLUMNS = ("comment", "comments", "note", "notes", "remarks", "коментар", "примітка", "примітки")
_EMPTY_CELLS = ("", "-", "–", "—")


def build_table(name: str, entry: Entry[schema.TableSpec]) -> Table:
    spec, site = entry.spec, entry.site
    rows: Sequence[tuple[int, Sequence[Value]]]
    file = site.file
    if spec.file is not None:
        file = site.file.parent / spec.file
        records = read_records(read_course_file(file), file_label(file), [*spec.text, *spec.headings])
        header, rows = list(records.header), records.rows
    else:
        header = spec.columns or [SERIES_COLUMN]
        rows = list(enumerate(spec.rows or [[value] for value in spec.values or []], start=1))
    if not rows:
        raise fault(file, entry.place, Message("course.empty_list"))
    for column in [*spec.text, *spec.headings]:
        if column not in header:
            cause = Message("formula.unknown_column", table=name, column=column, known=header)
            raise site.fault(entry.place, cause)
    text_columns = frozenset(spec.text)
    if spec.values and all(isinstance(value, str) for value in spec.values):
        text_columns = frozenset(header)
    columns = {column: np.full(len(rows), np.nan) for column in header if column}
    for index, (number, cells) in enumerate(rows):
        if len(cells) != len(header):
            raise fault(file, entry.place, Message("course.row_length", row=number, due=len(header)))
        for column, cell in zip(header, cells, strict=True):
            if not column or cell in _EMPTY_CELLS:
                continue
            value = _as_text(cell) if column in text_columns else _as_number(cell)
            if value is None:
                cause = Message("course.cell_not_number", row=number, column=column, text=cell)
                raise fault(file, entry.place, cause)
            columns[column][index] = encode(value)
    headings = {column: site.text(words) for column, words in spec.headings.items()}
    title = site.text(spec.title) or Text(name, name)
    return Table(name, columns, text_columns, title, spec.source, spec.basis, headings, spec.aliases)


def list_table(values: Sequence[Value]) -> Table:
    """The nameless table behind a list written in a step."""
    is_text = any(isinstance(value, str) for value in values)
    column = np.array([encode(_as_text(value) if is_text else value) for value in values])
    text_columns = frozenset([SERIES_COLUMN] if is_text else [])
    return Table("", {SERIES_COLUMN: column}, text_columns, Text(), "", "printed", {}, {})


def find_variant_file(name: str, folder: Path) -> Path:
    own, built_in = folder / name, bundled("variants") / name
    return built_in if not own.is_file() and built_in.is_file() else own


def read_variant_table(
    file: Path, givens: Collection[str], keys: Sequence[str] = ("variant",), across: str | None = None
) -> VariantTable:
    """A row per variant; or, with `across`, a row per quantity and a column per value of that key."""
    down = [key for key in keys if key != across] + ([QUANTITY_COLUMN] if across else [])
    known = [*down, *givens]
    records = read_records(read_course_file(file), file_label(file), known)
    header = [_recognised(title, known) for title in records.header]
    for title in down:
        if title not in header:
            raise fault(file, "", Message("course.no_column", column=title, found=records.header))
    for title in header:
        if title and header.count(title) > 1:
            raise fault(file, "", Message("course.column_twice", column=title))
    merged: dict[tuple[str, ...], dict[str, str]] = {}
    places: dict[tuple[str, ...], int] = {}
    for number, cells in records.rows:
        row = dict(zip(header, cells, strict=True))
        row.pop("", None)
        for part in _unfolded(row, down, across, givens) if across else [row]:
            key = tuple(map(part.__getitem__, keys))
            if "" in key:
                raise _row_fault(file, number, Message("course.no_variant_id"))
            if key in merged and (not across or (merged[key].keys() & part.keys()) - set(keys)):
                raise _row_fault(file, number, Message("course.variant_twice", name=key, first=places[key]))
            merged.setdefault(key, {}).update(part)
            places.setdefault(key, number)
    if not merged:
        raise fault(file, "", Message("course.no_variants"))
    return VariantTable(file_label(file), tuple(keys), tuple(merged.values()), tuple(places.values()))


def _unfolded(
    row: dict[str, str], down: list[str], across: str, givens: Collection[str]
) -> list[dict[str, str]]:
    quantity = _recognised(row[QUANTITY_COLUMN], givens)
    shared = {key: row[key] for key in down if key != QUANTITY_COLUMN}
    return [shared | {across: title, quantity: cell} for title, cell in row.items() if title not in down]


def _recognised(title: str, known: Collection[str]) -> str:
    if title in known:
        return title
    alike = [name for name in known if fold(name) == fold(title)]
    if not alike and fold(title) in (fold("варіант"), fold("вариант")):
        return "variant"
    if not alike and title.lower() in _REMARK_COLUMNS:
        return ""
    return alike[0] if len(set(alike)) == 1 else title


def _row_fault(file: Path, row: int, cause: Message) -> GearmarkError:
    return fault(file, "", Message("course.at_row", row=row, cause=cause))


def _as_text(cell: Value) -> str:
    return cell if isinstance(cell, str) else f"{cell:g}"


def _as_number(cell: Value) -> float | None:
    return parse_number(cell) if isinstance(cell, str) else cell
