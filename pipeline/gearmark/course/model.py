"""A loaded course: blocks expanded, formulas compiled, every name known."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal

from gearmark.formula.expression import Expression
from gearmark.formula.scope import Columns
from gearmark.formula.values import Floats, Value
from gearmark.text.messages import Text

StepKind = Literal["given", "formula", "lookup", "choice"]
# Where a figure or a formula comes from. Only "printed" is the manual's own.
Basis = Literal["printed", "sourced", "recalled", "derived"]
BetweenRows = Literal["linear", "up", "down", "nearest"]


@dataclass(frozen=True, eq=False)
class Table(Columns):
    """A catalogue, a coefficient table or a standard series."""

    title: Text
    source: str
    basis: Basis
    headings: Mapping[str, Text]  # what pages call a column, with its unit
    aliases: Mapping[str, str]  # another spelling of a text cell -> the cell

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))


@dataclass(frozen=True)
class Given:
    """Comes with the variant, or is a setting with a default."""

    default: Expression | None
    values: tuple[Value, ...]  # what it may be; empty: any number within the limits
    minimum: float | None
    maximum: float | None
    per_student: bool  # a roster or a submissions table may have a column for it


@dataclass(frozen=True)
class Formula:
    expression: Expression


@dataclass(frozen=True)
class Range:
    """Any value from `minimum` to `maximum`; with `step`, only its multiples."""

    minimum: Expression
    maximum: Expression
    step: float | None
    default: Expression | None  # what the key takes; else the minimum
    ample: Expression | None = None  # above this it is far larger than needed


@dataclass(frozen=True)
class Options:
    """One of a table's rows that meet the conditions. The key takes the first, `prefer`red ones first."""

    table: Table
    column: str
    minimum: Expression | None
    maximum: Expression | None
    where: Expression | None
    prefer: Expression | None
    default: Expression | None  # the key takes the permitted value nearest to this
    ample: Expression | None = None  # above this it is far larger than needed

    @property
    def cells(self) -> Floats:
        return self.table.columns[self.column]


@dataclass(frozen=True)
class Interpolation:
    """A coefficient read at `at` along `axis`: either neighbouring row is right, or anything between."""

    table: Table
    columns: tuple[str, ...]  # the key reads the first; a student may read any
    axis: str
    at: Expression
    where: Expression | None
    reading: BetweenRows
    beyond: Literal["refuse", "last", "extrapolate"]


Method = Given | Formula | Range | Options | Interpolation


@dataclass(frozen=True)
class Misprint:
    text: Text
    readings: int  # so many of the step's `also`, the last ones, follow it


@dataclass(frozen=True, eq=False)
class Step:
    """One quantity of the course and how it is found."""

    id: str
    kind: StepKind
    method: Method
    title: Text
    symbol: str  # "σ_H0", "[σ_H]", "a_w": what follows "_" is a subscript
    unit: str  # "N·m", "mm", "deg", "rpm", "MPa", "%"; "" for a pure number
    section: str
    inputs: tuple[str, ...]  # the steps that the method and `also` read
    file: str  # where it is defined, for messages
    source: str = ""  # the manual's formula or table number
    note: Text = field(default_factory=Text)
    basis: Basis = "printed"
    doubt: float = 0.0  # how far, as a fraction, our figure may be from the one students were given
    doubted: frozenset[str] = frozenset()  # the tables with a doubt that it reads, or its own id
    aliases: tuple[str, ...] = ()  # other symbols and names that people write for it
    tags: frozenset[str] = frozenset()
    also: tuple[Expression, ...] = ()  # other fair readings of the manual
    misprint: Misprint | None = None
    when: Expression | None = None  # the step exists only where this holds
    ask: bool = True  # False: a given or a helper that students do not hand in
    optional: bool = False  # marked if handed in, and a blank costs nothing
    signed: bool = False  # zero and negative values make sense
    critical: bool = False  # a choice that is unsafe when its limits are not met
    is_text: bool = False
    # For a text step: every spelling that is understood -> the value it stands for.
    spellings: Mapping[str, str] = field(default_factory=dict)
    table: Table | None = None  # the catalogue that `step.column` reads in formulas

    @cached_property
    def limited_by(self) -> frozenset[str]:
        """The inputs that decide what is permitted, without those that only steer the key's pick."""
        parts = [part for key, part in vars(self.method).items() if key not in ("default", "prefer", "ample")]
        return frozenset(
            name for part in (*parts, *self.also) if isinstance(part, Expression) for name in part.names
        )

    @property
    def formula(self) -> Expression | None:
        return self.method.expression if isinstance(self.method, Formula) else None

    @property
    def per_student(self) -> bool:
        return isinstance(self.method, Given) and self.method.per_student

    @property
    def stride(self) -> float | None:
        """Of a range that holds only the multiples of this."""
        return self.method.step if isinstance(self.method, Range) else None

    @property
    def needs(self) -> tuple[str, ...]:
        """The inputs, and the steps that decide whether this one exists."""
        return self.inputs if self.when is None else (*self.inputs, *self.when.names)


@dataclass(frozen=True, eq=False)
class Check:
    """A requirement (life ≥ 36 000 h) or an identity (d1 + d2 = 2a) over several values."""

    id: str
    kind: Literal["requirement", "identity"]
    title: Text
    section: str
    holds: Expression
    sides: tuple[Expression, Expression] | None  # of an identity
    adjust: tuple[str, ...]  # the choices that the key moves on, first one first, when it fails
    file: str
    source: str = ""
    tags: frozenset[str] = frozenset()
    when: Expression | None = None
    doubted: frozenset[str] = frozenset()  # where its limit is not the manual's: its own id, or what it reads

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.holds.names


@dataclass(frozen=True, eq=False)
class Caveat:
    """A known gap in the manual that touches some variants. Keys show it and the audit lists it."""

    id: str
    when: Expression
    text: Text


@dataclass(frozen=True, eq=False)
class FigureItem:
    """One element of a drawing. What `type` and `values` mean is up to the figure's kind."""

    type: str
    label: Text
    group: str
    values: Mapping[str, Expression]
    when: Expression | None


@dataclass(frozen=True, eq=False)
class Figure:
    id: str
    kind: str
    title: Text
    section: str
    items: tuple[FigureItem, ...]
    file: str
    when: Expression | None = None


@dataclass(frozen=True, eq=False)
class Mistake:
    """A mistake that the course knows of: what `step` comes to when it is made."""

    id: str
    step: str
    expression: Expression
    cause: str
    text: Text


@dataclass(frozen=True, eq=False)
class Example:
    """A worked example: with these givens and choices, the course must come to these results."""

    id: str
    title: Text
    variant: str  # "" where `givens` holds them all
    givens: Mapping[str, Value]
    values: Mapping[str, Value]  # as printed, mistakes included
    wrong: tuple[str, ...]  # the printed values that are known to be wrong


@dataclass(frozen=True, eq=False)
class VariantTable:
    """A table of givens, as text. Tables are joined on the key columns they share."""

    file: str
    keys: tuple[str, ...]
    rows: tuple[Mapping[str, str], ...]
    row_numbers: tuple[int, ...]  # where each starts in the file


@dataclass(frozen=True, eq=False)
class VariantPlan:
    tables: tuple[VariantTable, ...]
    id_pattern: str  # "{row}{column}"
    id_pattern_when: Mapping[str, Mapping[str, str]]  # setting -> its value -> the pattern then in force
    record_book_digits: int  # how many digits of a record-book number name the variant; 0: no such rule


@dataclass(frozen=True, eq=False)
class Course:
    id: str
    title: Text
    source: Text  # the manual, by institution, title and year
    file: str
    sections: Mapping[str, Text]  # in the manual's order
    steps: Mapping[str, Step]  # in the manual's order, section by section
    order: tuple[Step, ...]  # every step after its inputs
    checks: Mapping[str, Check]
    required_sections: tuple[str, ...]
    main_results: tuple[str, ...]
    tables: Mapping[str, Table]
    variants: VariantPlan
    caveats: tuple[Caveat, ...]
    figures: tuple[Figure, ...]
    mistakes: tuple[Mistake, ...]
    examples: tuple[Example, ...]
    words: Mapping[str, Text]  # how pages say a text value: "cadet" -> "курсант"
    rules_file: Path | None
    files: tuple[Path, ...]  # all that it was read from: the main file first

    def word_for(self, value: object) -> object:
        """A value as a message should say it."""
        return self.words.get(value, value) if isinstance(value, str) else value

    @cached_property
    def givens(self) -> Mapping[str, Step]:
        return {name: step for name, step in self.steps.items() if step.kind == "given"}

    @cached_property
    def items(self) -> Mapping[str, Step | Check]:
        """Everything that can get a verdict, section by section: the steps, then the checks on them."""
        position = {section: index for index, section in enumerate(self.sections)}
        everything: list[Step | Check] = [*self.steps.values(), *self.checks.values()]
        return {item.id: item for item in sorted(everything, key=lambda item: position[item.section])}

    @cached_property
    def readers(self) -> Mapping[str, tuple[str, ...]]:
        """For each step, the steps whose inputs it is among."""
        found: dict[str, list[str]] = {name: [] for name in self.steps}
        for step in self.order:
            for name in step.inputs:
                found[name].append(step.id)
        return {name: tuple(later) for name, later in found.items()}

    @cached_property
    def downstream(self) -> Mapping[str, frozenset[str]]:
        """For each step, the steps that depend on it, at any remove."""
        found: dict[str, set[str]] = {name: set() for name in self.steps}
        for step in reversed(self.order):
            for name in step.needs:
                found[name] |= found[step.id] | {step.id}
        return {name: frozenset(later) for name, later in found.items()}
