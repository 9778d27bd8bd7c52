"""The course format, as instructors write it. docs/course-format.md is its reference."""

from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Discriminator, Field, Tag, model_validator

from gearmark.course.model import Basis, BetweenRows
from gearmark.text.messages import Text

COURSE_FORMAT = 1

FormulaText = str | float
Constant = float | str


class Spec(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, defer_build=True)


class Translated(Spec):
    en: str = ""
    uk: str = ""
    ru: str = Field(default="", description="Only matched against column headers.")


Words = Translated | str


def text_of(words: Words) -> Text:
    return Text(words, words) if isinstance(words, str) else Text(words.en, words.uk, words.ru)


class Sourced(Spec):
    source: str = Field(default="", description="The manual's formula or table number.")
    basis: Basis = Field(default="printed", description="Only 'printed' is the manual's own.")
    doubt: float = Field(
        default=0.25, gt=0, description="How far another book's figure may be from ours, as a fraction."
    )

    @property
    def is_doubted(self) -> bool:
        return self.basis == "recalled" or (self.basis != "printed" and "doubt" in self.model_fields_set)


class TableSpec(Sourced):
    title: Words = ""
    file: str | None = Field(default=None, description="A CSV file or a workbook beside the course.")
    values: list[Constant] | None = Field(
        default=None, min_length=1, description="A series: one column, 'value'."
    )
    columns: list[str] | None = Field(default=None, min_length=1)
    rows: list[list[Constant]] | None = Field(default=None, min_length=1)
    text: list[str] = Field(default=[], description="The columns that hold text.")
    headings: dict[str, Words] = {}
    aliases: dict[str, str] = Field(default={}, description="Another spelling -> the cell it stands for.")

    @model_validator(mode="after")
    def _has_one_body(self) -> Self:
        bodies = sum(body is not None for body in (self.file, self.values, self.rows))
        if bodies != 1 or (self.rows is None) != (self.columns is None):
            raise ValueError("course.table_body")
        return self


class GivenSpec(Spec):
    default: FormulaText | None = Field(
        default=None, description="Makes it a setting: variants need not give it."
    )
    origin: str | list[Constant] | None = Field(default=None, alias="from", description="What it may be.")
    min: float | None = None
    max: float | None = None
    per_student: bool = Field(default=False, description="A roster or a submissions table may set it.")


class ChoiceSpec(Spec):
    origin: str | list[Constant] | None = Field(
        default=None, alias="from", description="'table.column' or a list."
    )
    min: FormulaText | None = None
    max: FormulaText | None = None
    step: float | None = Field(default=None, gt=0, description="In a range: only multiples of this.")
    where: FormulaText | None = Field(default=None, description="A condition on the table's `row`.")
    prefer: FormulaText | None = Field(default=None, description="The rows that the key tries first.")
    default: FormulaText | None = Field(
        default=None, description="The key takes the permitted value nearest to this."
    )
    ample: FormulaText | None = Field(
        default=None, description="Above this it is far larger than needed, and the instructor decides."
    )

    @model_validator(mode="after")
    def _is_a_range_or_a_list(self) -> Self:
        if self.origin is None and (
            None in (self.min, self.max) or (self.where, self.prefer) != (None, None)
        ):
            raise ValueError("course.choice_body")
        if self.origin is not None and self.step is not None:
            raise ValueError("course.choice_body")
        return self


class LookupSpec(Spec):
    origin: str = Field(alias="from", description="'table.column'.")
    where: FormulaText | None = None
    prefer: FormulaText | None = None
    along: str | None = Field(default=None, description="The column that `at` is looked for in.")
    at: FormulaText | None = None
    other_columns: list[str] = Field(default=[], description="Columns that a student may read instead.")
    reading: BetweenRows = Field(default="linear", description="How the key reads between two rows.")
    beyond: Literal["refuse", "last", "extrapolate"] = Field(
        default="refuse", description="Past the table's ends."
    )

    @model_validator(mode="after")
    def _has_a_whole_axis(self) -> Self:
        if (self.along is None) != (self.at is None) or (self.other_columns and self.along is None):
            raise ValueError("course.lookup_body")
        return self


class Placed(Spec):
    section: str = ""
    when: FormulaText | None = Field(default=None, description="It exists only where this holds.")


class MisprintSpec(Spec):
    formula: FormulaText = Field(description="The step as the manual misprints it.")
    also: list[FormulaText] = Field(default=[], description="What else following it may come to.")
    text: Words = Field(description="What the instructor is told when students follow it.")

    @property
    def formulas(self) -> list[FormulaText]:
        return [self.formula, *self.also]


class StepSpec(Placed, Sourced):
    title: Words = ""
    symbol: str = Field(default="", description="'σ_H0': what follows '_' is a subscript. Default: the id.")
    unit: str = ""
    note: Words = ""
    aliases: list[str] = []
    tags: list[str] = []
    given: GivenSpec | Literal[True] | None = None
    formula: FormulaText | None = None
    lookup: LookupSpec | None = None
    choice: ChoiceSpec | None = None
    also: list[FormulaText] = Field(default=[], description="Other fair readings of the manual.")
    misprint: MisprintSpec | None = None
    ask: bool = Field(default=True, description="False: students do not hand it in.")
    optional: bool = Field(default=False, description="It is marked if handed in, and a blank costs nothing.")
    signed: bool = Field(default=False, description="Zero and negative values make sense.")
    critical: bool = Field(default=False, description="A choice that is unsafe below its `min`.")

    @model_validator(mode="after")
    def _has_one_kind(self) -> Self:
        if sum(kind is not None for kind in (self.given, self.formula, self.lookup, self.choice)) != 1:
            raise ValueError("course.step_body")
        return self


class BlockUse(Placed):
    block: str
    prefix: str = ""
    suffix: str = ""
    rename: dict[str, str] = Field(default={}, description="The block's id -> the course's.")
    bind: dict[str, FormulaText] = Field(
        default={}, description="The block's parameter -> a formula or a table."
    )
    words: dict[str, Words] = Field(default={}, description="What stands for {name} in titles and symbols.")
    sources: dict[str, str] = Field(default={}, description="The block's id -> this manual's formula number.")
    basis: Basis = Field(default="printed", description="For those of its steps that state none.")
    omit: list[str] = []
    change: dict[str, dict[str, Any]] = Field(default={}, description="The block's id -> fields to replace.")


def _entry_kind(entry: object) -> str:
    return "BlockUse" if isinstance(entry, dict) and "block" in entry else "StepSpec"


StepEntry = Annotated[
    Annotated[StepSpec, Tag("StepSpec")] | Annotated[BlockUse, Tag("BlockUse")], Discriminator(_entry_kind)
]


class CheckSpec(Placed):
    title: Words = ""
    source: str = ""
    basis: Basis = Field(default="printed", description="A recalled or sourced limit sends no work back.")
    tags: list[str] = []
    require: FormulaText | None = Field(default=None, description="A condition that the design must meet.")
    identity: FormulaText | None = Field(
        default=None, description="'left == right', true of any right solution."
    )
    adjust: list[str] = Field(default=[], description="The choices that the key moves on when it fails.")

    @model_validator(mode="after")
    def _has_one_kind(self) -> Self:
        if (self.require is None) == (self.identity is None):
            raise ValueError("course.check_body")
        return self


class CaveatSpec(Spec):
    when: FormulaText
    text: Words


class FigureItemSpec(Spec):
    """Every further key is a formula, whose meaning depends on the figure's kind."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, FormulaText]

    type: str
    label: Words = ""
    group: str = ""
    when: FormulaText | None = None


class FigureSpec(Placed):
    kind: str
    title: Words = ""
    items: list[FigureItemSpec]


class MistakeSpec(Spec):
    step: str
    formula: FormulaText = Field(description="What the step comes to when the mistake is made.")
    cause: str = Field(
        default="", pattern=r"^\w*$", description="For findings.csv. Default: the mistake's id."
    )
    text: Words


class ExampleSpec(Spec):
    title: Words = ""
    variant: str = ""
    givens: dict[str, Constant] = {}
    values: dict[str, Constant] = Field(description="As printed, mistakes included.")
    wrong: list[str] = Field(default=[], description="The values that are known to be wrong.")


class Definitions(Spec):
    steps: dict[str, StepEntry] = {}
    checks: dict[str, CheckSpec] = {}
    figures: dict[str, FigureSpec] = {}
    mistakes: dict[str, MistakeSpec] = {}
    tables: dict[str, TableSpec] = {}


class PartFile(Definitions):
    """A file that a course includes. It has the course's format."""

    caveats: dict[str, CaveatSpec] = {}
    examples: dict[str, ExampleSpec] = {}
    words: dict[str, Words] = Field(default={}, description="How pages say a text value.")


class ParameterSpec(Spec):
    about: str
    default: FormulaText | None = None


class BlockFile(Definitions):
    format: int
    parameters: dict[str, ParameterSpec | str] = {}
    words: dict[str, Words] = Field(default={}, description="What stands for {name} unless the course says.")


class SectionSpec(Spec):
    title: Words
    file: str | None = None
    required: bool = Field(default=False, description="Work without it is sent back.")


class VariantTableSpec(Spec):
    file: str
    keys: list[str] = Field(default=["variant"], min_length=1, description="The columns that name a row.")
    across: str | None = Field(
        default=None, description="The key that runs along the header; see the reference."
    )


class VariantsSpec(Spec):
    id: str = "{variant}"
    id_when: dict[str, dict[str, str]] = Field(
        default={}, description="Setting -> its value -> another `id`."
    )
    record_book_digits: int = Field(default=0, ge=0, description="So many last digits name the variant.")
    tables: list[VariantTableSpec] = []


class CourseFile(PartFile):
    format: int
    id: str = Field(default="", description="Default: the name of the course's folder or file.")
    title: Words
    source: Words = ""
    rules: str | None = Field(default=None, description="The course's rules file.")
    include: list[str] = []
    sections: dict[str, SectionSpec] = {}
    main_results: list[str] = Field(default=[], description="The steps that the work exists to find.")
    variants: VariantsSpec = VariantsSpec()
