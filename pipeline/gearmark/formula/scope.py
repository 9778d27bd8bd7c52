"""The names that a formula may use, and their values."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from gearmark.formula.values import Floats

Scope = Mapping[str, Any]  # a step's id -> its values, as arrays that broadcast together


@dataclass(frozen=True, eq=False)
class Columns:
    """What formulas need of a table."""

    id: str
    columns: Mapping[str, Floats]  # text is held as codes: see formula.values
    text_columns: frozenset[str]


@dataclass(frozen=True)
class Context:
    """The names that a formula may use."""

    steps: Mapping[str, bool]  # id -> whether it is text
    tables: Mapping[str, Columns] = field(default_factory=dict)
    catalogues: Mapping[str, tuple[Columns, str]] = field(default_factory=dict)  # step -> table, its column
    row: Columns | None = None  # in a condition on a table's rows, which then run along the last axis

    def over_rows(self, table: Columns) -> "Context":
        return replace(self, row=table)
