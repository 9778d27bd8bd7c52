"""Tolerances, weights and grade bands: the built-in rules, under the course's, under the instructor's."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from gearmark.course.model import Check, Course, Options, Step
from gearmark.course.schema import Spec, Words, text_of
from gearmark.course.toml_files import bundled, fault, read_toml, validate
from gearmark.text.messages import Message, Text
from gearmark.text.numbers import parse_number
from gearmark.text.suggestions import suggestion

RULES_FORMAT = 1
ToleranceKind = Literal["relative", "absolute", "significant", "decimals", "exact"]
_TOLERANCE_KINDS: tuple[ToleranceKind, ...] = ("relative", "absolute", "significant", "decimals", "exact")
_WIDEST_RELATIVE = 0.5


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
    weight: float | None = Field(default=None, ge=0)

    @model_validator(mode="after")
    def _has_one_tolerance(self) -> Self:
        if sum(getattr(self, kind) is not None for kind in _TOLERANCE_KINDS) > 1:
            raise ValueError("course.two_tolerances")
        if (self.relative or 0) > _WIDEST_RELATIVE:
            raise ValueError("course.percent_meant")
        return self


class BandSpec(Spec):
    minimum: float = Field(alias="from", ge=0, le=100)
    ects: str
    national: Words
    passed: bool = True


class RulesFile(Spec):
    format: int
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
    confirmed: list[str] = Field(default=[], description="Recalled tables and steps that you have checked.")
    default: RuleSpec = RuleSpec()
    sections: dict[str, RuleSpec] = Field(default_factory=dict)
    tags: dict[str, RuleSpec] = Field(default_factory=dict)
    quantities: dict[str, RuleSpec] = Field(default_factory=dict)
    bands: list[BandSpec] | None = None


@dataclass(frozen=True)
class Tolerance:
    kind: ToleranceKind = "relative"
    amount: float = 0.0
    floor: float = 0.0
    magnitude: bool = False
    figures: int = 3


@dataclass(frozen=True)
class Rule:
    """How one step or check is marked."""

    tolerance: Tolerance
    weight: float
    asked: bool
    doubt: float  # above 0 while it rests on a recalled figure that the instructor has not confirmed


@dataclass(frozen=True)
class Band:
    minimum: float
    ects: str
    national: Text
    passed: bool


@dataclass(frozen=True)
class Rules:
    by_item: Mapping[str, Rule]
    carried_credit: float
    other_givens_max: float
    bands: tuple[Band, ...]  # the highest first

    def of(self, item: str) -> Rule:
        return self.by_item[item]

    def all_confirmed(self) -> "Rules":
        return replace(self, by_item={name: replace(rule, doubt=0.0) for name, rule in self.by_item.items()})

    def band(self, score: float) -> Band:
        return next(band for band in self.bands if score >= band.minimum)


def load_rules(course: Course, overlay: Path | None = None) -> Rules:
    files = [bundled("rules") / "defaults.toml", course.rules_file, overlay]
    layers = [_read(file, course) for file in files if file is not None]
    ask, confirmed = _topmost(layers, "ask"), {name for layer in layers for name in layer.confirmed}
    # A file that says what to ask for starts afresh.
    first = max((index for index, layer in enumerate(layers) if layer.ask), default=0)
    skip = {name for layer in layers[first:] for name in layer.skip}

    by_item = {}
    for name, item in course.items.items():
        labels = {name, f"quantities.{name}", item.section, *_tags(item)}
        by_default = isinstance(item, Check) or item.ask
        asked = (
            by_default if ask is None else name in ask or (by_default and bool(labels & set(ask)))
        ) and not (labels & skip)
        doubt = item.doubt if isinstance(item, Step) and item.recalled - confirmed else 0.0
        rule = Rule(Tolerance(), 1.0, asked, doubt)
        for spec in _matching(item, layers):
            rule = _overlaid(rule, spec)
        by_item[name] = rule

    bands = [
        Band(band.minimum, band.ects, text_of(band.national), band.passed)
        for band in _topmost(layers, "bands")
    ]
    return Rules(
        by_item=by_item,
        carried_credit=_topmost(layers, "carried_credit"),
        other_givens_max=_topmost(layers, "other_givens_max"),
        bands=tuple(sorted(bands, key=lambda band: -band.minimum)),
    )


def _topmost(layers: list[RulesFile], key: str) -> Any:
    return next((value for layer in reversed(layers) if (value := getattr(layer, key)) is not None), None)


def _tags(item: Step | Check) -> list[str]:
    """The kind counts as a tag, before those written."""
    return [item.kind, *sorted(item.tags)]


def _matching(item: Step | Check, layers: list[RulesFile]) -> Iterable[RuleSpec]:
    """The rules for an item, from the most general to the most particular."""
    yield from (layer.default for layer in layers)
    yield from (layer.sections[item.section] for layer in layers if item.section in layer.sections)
    if isinstance(item, Step) and (item.is_text or item.stride or isinstance(item.method, Options)):
        yield RuleSpec.model_validate({"exact": True})
    yield from (layer.tags[tag] for layer in layers for tag in _tags(item) if tag in layer.tags)
    yield from (layer.quantities[item.id] for layer in layers if item.id in layer.quantities)


def _overlaid(rule: Rule, spec: RuleSpec) -> Rule:
    changes: dict[str, Any] = {}
    for kind in _TOLERANCE_KINDS:
        if (amount := getattr(spec, kind)) is not None:
            changes = {"kind": kind, "amount": 0.0 if kind == "exact" else float(amount)}
    changes |= {
        key: value for key in ("floor", "magnitude", "figures") if (value := getattr(spec, key)) is not None
    }
    weight = rule.weight if spec.weight is None else spec.weight
    return Rule(replace(rule.tolerance, **changes), weight, rule.asked, rule.doubt)


def _read(file: Path, course: Course) -> RulesFile:
    layer = validate(RulesFile, read_toml(file, RULES_FORMAT), file)
    tags = {"given", "formula", "lookup", "choice", "requirement", "identity"}
    tags |= {tag for item in course.items.values() for tag in item.tags}
    anything = {*course.items, *(f"quantities.{name}" for name in course.items), *course.sections, *tags}
    uses: dict[str, Collection[str]] = {
        "sections": course.sections,
        "tags": tags,
        "quantities": course.items,
        "ask": anything,
        "skip": anything,
        "confirmed": {*course.steps, *course.tables},
    }
    for key, known in uses.items():
        for name in getattr(layer, key) or []:
            if name not in known:
                cause = Message("formula.unknown_name", name=name, hint=suggestion(name, sorted(known)))
                raise fault(file, f"{key}.{name}" if isinstance(getattr(layer, key), dict) else key, cause)
    if layer.bands is not None:
        starts = [band.minimum for band in layer.bands]
        if 0 not in starts or len(set(starts)) < len(starts):
            raise fault(file, "bands", Message("course.bad_bands"))
    return layer
