"""Joining a course's variant tables into the matrix of all its assignments."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearmark.course.model import Course, Given, Step, VariantTable
from gearmark.formula.values import Floats, Value, encode
from gearmark.matrix.givens import parse_given, what_is_due
from gearmark.text.messages import Message, refusal
from gearmark.text.spelling import fold
from gearmark.text.suggestions import suggestion

MOST_VARIANTS = 1_000_000
_Columns = dict[str, NDArray[Any]]  # a key's text or a given's numbers, one per row


@dataclass(frozen=True, eq=False)
class Assignments:
    """The rows to solve: variants, or students with their variants."""

    ids: tuple[str, ...]
    givens: Mapping[str, Floats]  # NaN: the given's default applies

    def __len__(self) -> int:
        return len(self.ids)


@dataclass(frozen=True, eq=False)
class Matrix(Assignments):
    course: Course
    settings: Mapping[str, Value]  # those that the instructor set

    def assignments(
        self, ids: Sequence[str], per_student_settings: Sequence[Mapping[str, Value]] = ()
    ) -> Assignments:
        rows = np.array([self._rows[name] for name in ids], dtype=np.intp)
        givens = {name: values[rows] for name, values in self.givens.items()}
        for row, settings in enumerate(per_student_settings):
            for name, value in settings.items():
                givens[name][row] = encode(value)
        return Assignments(tuple(ids), givens)

    def resolve(self, typed: str) -> str | None:
        """The id that was meant: a spreadsheet turns "01" into 1, and people vary their dashes."""
        return typed if typed in self._rows else self._by_loose_id.get(_loose(typed))

    def require(self, typed: str) -> str:
        found = self.resolve(typed)
        if found is None:
            raise refusal("matrix.unknown_variant", variant=typed, first=self.ids[0], last=self.ids[-1])
        return found

    def from_record_book(self, number: str) -> str | None:
        count, digits = self.course.variants.record_book_digits, re.sub(r"\D", "", number)
        return self.resolve(digits[-count:].zfill(count)) if count and digits else None

    @cached_property
    def twins(self) -> Mapping[str, str]:
        """Each variant that repeats an earlier one's givens -> the first such variant."""
        table = np.column_stack([np.zeros(len(self)), *self.givens.values()])
        first: dict[bytes, str] = {}
        originals = [first.setdefault(row.tobytes(), name) for name, row in zip(self.ids, table, strict=True)]
        return {
            name: original for name, original in zip(self.ids, originals, strict=True) if name != original
        }

    @cached_property
    def _rows(self) -> Mapping[str, int]:
        return {name: row for row, name in enumerate(self.ids)}

    @cached_property
    def _by_loose_id(self) -> Mapping[str, str]:
        loose = [_loose(name) for name in self.ids]
        counts = Counter(loose)
        return {key: name for key, name in zip(loose, self.ids, strict=True) if counts[key] == 1}


def expand(
    course: Course, settings: Mapping[str, Value] | None = None, table: VariantTable | None = None
) -> Matrix:
    """Every variant of the course, or of the instructor's own table. A setting overrides the tables."""
    chosen = {name: _setting(course, name, str(text)) for name, text in (settings or {}).items()}
    tables = course.variants.tables if table is None else (table,)
    if not tables:
        raise refusal("matrix.no_variants", file=course.file)
    files = ", ".join(part.file for part in tables)
    keys, values = _parsed(course, tables[0])
    for part in tables[1:]:
        keys, values = _joined((keys, values), _parsed(course, part), files)
    pattern = _id_pattern(course, chosen) if table is None else "{variant}"
    names = [
        pattern.format_map(dict(zip(keys, row, strict=True))) for row in zip(*keys.values(), strict=True)
    ]
    if not names:
        raise refusal("course.file_fault", file=files, cause=Message("course.no_variants"))
    order = list(range(len(names)))
    if len(keys) > 1:
        order.sort(key=lambda row: _natural(names[row]))
    ids = tuple(names[row] for row in order)
    repeated, count = Counter(ids).most_common(1)[0]
    if count > 1:
        raise refusal("matrix.same_id", file=files, variant=repeated)

    givens = {}
    for name, step in course.givens.items():
        if name in chosen:
            givens[name] = np.full(len(ids), encode(chosen[name]))
            continue
        givens[name] = values[name][order] if name in values else np.full(len(ids), np.nan)
        lacking = np.flatnonzero(np.isnan(givens[name]))
        if lacking.size and isinstance(step.method, Given) and step.method.default is None and not step.when:
            raise refusal("matrix.no_given", file=files, variant=ids[lacking[0]], name=name)
    return Matrix(ids, givens, course, chosen)


def _setting(course: Course, name: str, text: str) -> Value:
    if name not in course.givens:
        known = list(course.givens)
        raise refusal("matrix.unknown_setting", name=name, hint=suggestion(name, known), known=known)
    value = parse_given(course.givens[name], text)
    if value is None:
        raise refusal("matrix.bad_setting", name=name, text=text, cause=what_is_due(course.givens[name]))
    return value


def _parsed(course: Course, table: VariantTable) -> tuple[_Columns, _Columns]:
    """The table's keys, and its givens with NaN for a blank."""
    titles = dict.fromkeys(chain.from_iterable(table.rows))
    texts = {name: [row.get(name, "") for row in table.rows] for name in titles}
    values = {}
    for name, cells in texts.items():
        if name in course.givens:
            numbers = {text: _cell(course.givens[name], text, table) for text in dict.fromkeys(cells)}
            values[name] = np.array([numbers[text] for text in cells])
        elif name not in table.keys and any(cells):
            known = list(course.givens)
            hint = suggestion(name, known)
            raise refusal("matrix.unknown_column", file=table.file, column=name, hint=hint, known=known)
    return {key: np.array(texts[key], dtype=object) for key in table.keys}, values


def _cell(given: Step, text: str, table: VariantTable) -> float:
    value = parse_given(given, text) if text else np.nan
    if value is None:
        row = next(
            number
            for number, row in zip(table.row_numbers, table.rows, strict=True)
            if row.get(given.id) == text
        )
        place = {"file": table.file, "row": row, "column": given.id}
        raise refusal("matrix.bad_cell", text=text, cause=what_is_due(given), **place)
    return encode(value)


def _joined(
    left: tuple[_Columns, _Columns], right: tuple[_Columns, _Columns], files: str
) -> tuple[_Columns, _Columns]:
    """Rows pair up where the keys that both tables have agree; with none in common, each with each."""
    shared = [key for key in right[0] if key in left[0]]

    def shared_keys(keys: _Columns) -> list[tuple[str, ...]]:
        return [tuple(keys[key][row] for key in shared) for row in range(len(next(iter(keys.values()))))]

    partners: dict[tuple[str, ...], list[int]] = {}
    for row, key in enumerate(shared_keys(right[0])):
        partners.setdefault(key, []).append(row)
    found = [partners.get(key, []) for key in shared_keys(left[0])]
    if sum(map(len, found)) > MOST_VARIANTS:
        raise refusal("matrix.too_many", file=files, limit=MOST_VARIANTS)
    ours = np.repeat(np.arange(len(found)), [len(rows) for rows in found])
    theirs = np.array(list(chain.from_iterable(found)), dtype=np.intp)
    keys = {name: cells[ours] for name, cells in left[0].items()} | {
        name: cells[theirs] for name, cells in right[0].items()
    }
    values = {name: cells[ours] for name, cells in left[1].items()}
    for name, cells in right[1].items():
        values[name] = np.where(np.isnan(cells[theirs]), values.get(name, np.nan), cells[theirs])
    return keys, values


def _id_pattern(course: Course, settings: Mapping[str, Value]) -> str:
    for name, patterns in course.variants.id_pattern_when.items():
        method = course.givens[name].method
        default = method.default if isinstance(method, Given) else None
        value = encode(settings[name]) if name in settings else None
        if value is None and default is not None and not default.names:
            value = default.at({})
        for case, pattern in patterns.items():
            parsed = parse_given(course.givens[name], case)
            if parsed is not None and encode(parsed) == value:
                return pattern
    return course.variants.id_pattern


def _natural(name: str) -> list[tuple[int, str]]:
    return [(len(part) if part.isdigit() else 0, part) for part in re.split(r"(\d+)", name)]


def _loose(name: str) -> str:
    name = re.sub(r"^(№|#|variant|варіант|вариант|\s)+", "", name.strip().lower())
    name = re.sub(r"^(\d+)[.,]0$", r"\1", name)
    return "-".join(part.lstrip("0") or part[:1] for part in map(fold, re.split(r"[\s\-‐‑–—−_/]+", name)))
