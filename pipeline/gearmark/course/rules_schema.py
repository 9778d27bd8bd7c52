"""The rules format, as instructors write it. docs/rules.md is its reference."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from gearmark.course.schema import Spec, Words
from gearmark.text.numbers import parse_number

RULES_FORMAT = 2
ToleranceKind = Literal["relative", "absolute", "significant", "decimals", "exact"]
TOLERANCE_KINDS: tuple[ToleranceKind, ...] = ("relative", "absolute", "significant", "decimals", "exact")
_WIDEST_RELATIVE = 0.5
Scoring = Literal["consequences", "share"]


def _fraction(value: object) -> object:
    if isinstance(value, str) and value.strip().endswith("%"):
        percent = parse_number(value.strip()[:-1])
        return value if percent is None else percent / 100
    return value


Fraction = Annotated[float, BeforeValidator(_fraction, json_schema_input_type=float | str), Field(ge=0)]


class RuleSpec(Spec):
    relative: Fraction | None = Field(default=None, description='0.02 or "2%".')
    absolute: float | None = Field(default=None, ge=0, description="In the quantity's unit.")
    significant: int | None = Field(default=None, ge=1, le=15, description="Right to so many figures.")
    decimals: int | None = Field(default=None, ge=0, le=15, description="Right to so many places.")
    exact: Literal[True] | None = None
    floor: float | None = Field(default=None, ge=0, description="A difference this small is never an error.")
    magnitude: bool | None = Field(default=None, description="The sign is a convention.")
    figures: int | None = Field(default=None, ge=1, le=15, description="The figures that students round to.")
    rough: bool | None = Field(default=None, description="A right rounding to two figures is right too.")
    oversize: float | None = Field(
        default=None, gt=1, description="A choice over so many times the need goes to the instructor."
    )
    weight: float | None = Field(default=None, ge=0, description="Its share of the work.")
    cost: float | None = Field(default=None, ge=0, le=100, description="What an error here costs, of 100.")

    @model_validator(mode="after")
    def _has_one_tolerance(self) -> Self:
        if sum(getattr(self, kind) is not None for kind in TOLERANCE_KINDS) > 1:
            raise ValueError("course.two_tolerances")
        if (self.relative or 0) > _WIDEST_RELATIVE:
            raise ValueError("course.percent_meant")
        return self


class BandSpec(Spec):
    minimum: float = Field(alias="from", ge=0, le=100)
    ects: str
    national: Words
    passed: bool = True


class CostsSpec(Spec):
    blank: float | None = Field(default=None, ge=0, le=100, description="A blank, if more than its share.")
    slip: float | None = Field(default=None, ge=0, le=100, description="An error that nothing rests on.")
    carried: float | None = Field(default=None, ge=0, le=100, description="Later values rest on it.")
    main: float | None = Field(default=None, ge=0, le=100, description="A main result is among them.")


class RulesFile(Spec):
    format: int
    scoring: Scoring | None = Field(default=None, description="'share': only the share of points earned.")
    costs: CostsSpec = CostsSpec()
    rework_max: float | None = Field(default=None, ge=0, le=100, description="Top score of work sent back.")
    required: list[str] | None = Field(default=None, description="Work without these sections is sent back.")
    main_results: list[str] | None = Field(default=None, description="So is work that lacks one of these.")
    carried_credit: Fraction | None = Field(
        default=None, le=1, description="The share that a carried value earns."
    )
    other_givens_max: float | None = Field(
        default=None, ge=0, le=100, description="Top score for another task."
    )
    ask: list[str] | None = Field(
        default=None, min_length=1, description="Only these sections, tags or quantities."
    )
    skip: list[str] = Field(default=[], description="Not these sections, tags or quantities.")
    confirmed: list[str] = Field(default=[], description="Supplied figures that you have checked.")
    accept: list[str] = Field(default=[], description="Doubts on these go in every student's favour.")
    rough_places: dict[str, Annotated[int, Field(ge=0, le=15)]] = Field(
        default={}, description="Unit -> the decimal places that a rough value may be rounded to."
    )
    default: RuleSpec = RuleSpec()
    sections: dict[str, RuleSpec] = Field(default_factory=dict)
    tags: dict[str, RuleSpec] = Field(default_factory=dict)
    quantities: dict[str, RuleSpec] = Field(default_factory=dict)
    bands: list[BandSpec] | None = None

    @property
    def implied_scoring(self) -> Scoring | None:
        """Format 1 knew only the share, so a file that tuned it must go on meaning what it did."""
        places = [self.default, *self.sections.values(), *self.tags.values(), *self.quantities.values()]
        is_tuned = self.carried_credit is not None or any(spec.weight is not None for spec in places)
        return self.scoring or ("share" if self.format == 1 and is_tuned else None)
