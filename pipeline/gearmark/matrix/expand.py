"""Joining a course's variant tables into the matrix of all its assignments."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from gearmark.course.model import Course, Given, VariantTable
from gearmark.formula.compiler import suggestion
from gearmark.formula.values import Floats, Value, encode
from gearmark.matrix.givens import parse_given, what_is_due
from gearmark.messages import GearmarkError, Message
from gearmark.spelling import fold

MOST_VARIANTS = 1_000_000
_Row = tuple[dict[str, str], dict[str, float]]  # its keys, and its givens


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
            raise GearmarkError(
                Message("matrix.unknown_variant", variant=typed, first=self.ids[0], last=self.ids[-1])
            )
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
        raise GearmarkError(Message("matrix.no_variants", file=course.file))
    files = ", ".join(part.file for part in tables)
    rows = _parsed(course, tables[0])
    for part in tables[1:]:
        rows = _joined(rows, _parsed(course, part), files)
    if not rows:
        raise GearmarkError(Message("course.file_fault", file=files, cause=Message("course.no_variants")))

    pattern = _id_pattern(course, chosen) if table is None else "{variant}"
    named = [(pattern.format_map(keys), values) for keys, values in rows]
    if len(tables[0].keys) > 1 or len(tables) > 1:
        named.sort(key=lambda pair: _natural(pair[0]))
    ids = tuple(name for name, _ in named)
    repeated, count = Counter(ids).most_common(1)[0]
    if count > 1:
        raise GearmarkError(Message("matrix.same_id", file=files, variant=repeated))

    givens = {}
    tabled = set().union(*(values for _, values in named))
    for name, step in course.givens.items():
        if name in chosen:
            givens[name] = np.full(len(ids), encode(chosen[name]))
            continue
        givens[name] = np.full(len(ids), np.nan)
        if name in tabled:
            givens[name][:] = [values.get(name, np.nan) for _, values in named]
        lacking = np.flatnonzero(np.isnan(givens[name]))
        if lacking.size and isinstance(step.method, Given) and step.method.default is None and not step.when:
            raise GearmarkError(Message("matrix.no_given", file=files, variant=ids[lacking[0]], name=name))
    return Matrix(ids, givens, course, chosen)


def _setting(course: Course, name: str, text: str) -> Value:
    if name not in course.givens:
        known = list(course.givens)
        raise GearmarkError(
            Message("matrix.unknown_setting", name=name, hint=suggestion(name, known), known=known)
        )
    value = parse_given(course.givens[name], text)
    if value is None:
        raise GearmarkError(
            Message("matrix.bad_setting", name=name, text=text, cause=what_is_due(course.givens[name]))
        )
    return value


def _parsed(course: Course, table: VariantTable) -> list[_Row]:
    parse = cache(lambda name, text: parse_given(course.givens[name], text))
    rows = []
    for number, row in zip(table.row_numbers, table.rows, strict=True):
        values = {}
        for name, text in row.items():
            if not text or (name in table.keys and name not in course.givens):
                continue
            if name not in course.givens:
                known = list(course.givens)
                hint = suggestion(name, known)
                raise GearmarkError(
                    Message("matrix.unknown_column", file=table.file, column=name, hint=hint, known=known)
                )
            value = parse(name, text)
            if value is None:
                cause = what_is_due(course.givens[name])
                raise GearmarkError(
                    Message(
                        "matrix.bad_cell", file=table.file, row=number, column=name, text=text, cause=cause
                    )
                )
            values[name] = encode(value)
        rows.append(({key: row[key] for key in table.keys}, values))
    return rows


def _joined(left: list[_Row], right: list[_Row], files: str) -> list[_Row]:
    """Rows pair up where the keys that both tables have agree; with none in common, each with each."""
    shared = [key for key in right[0][0] if left and key in left[0][0]]
    partners: dict[tuple[str, ...], list[_Row]] = {}
    for row in right:
        partners.setdefault(tuple(row[0][key] for key in shared), []).append(row)
    pairs = [(row, partners.get(tuple(row[0][key] for key in shared), [])) for row in left]
    if sum(len(found) for _, found in pairs) > MOST_VARIANTS:
        raise GearmarkError(Message("matrix.too_many", file=files, limit=MOST_VARIANTS))
    return [(keys | more_keys, values | more) for (keys, values), found in pairs for more_keys, more in found]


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
