"""Tolerances, costs and grade bands: the built-in rules, under the course's, under the instructor's."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from gearmark.course.model import Check, Course, Formula, Interpolation, Options, Step
from gearmark.course.rules_schema import (
    RULES_FORMAT,
    TOLERANCE_KINDS,
    CostsSpec,
    RulesFile,
    RuleSpec,
    Scoring,
    ToleranceKind,
)
from gearmark.course.schema import Spec, text_of
from gearmark.course.toml_files import bundled, fault, read_toml, validate
from gearmark.text.messages import Message, Text
from gearmark.text.suggestions import suggestion

_APPROXIMATE = "approximate"
_UNITS_OF_GEOMETRY = ("mm", "m", "deg", "rad")
_AUTOMATIC_TAGS = {"given", "formula", "lookup", "choice", "requirement", "identity", _APPROXIMATE}


@dataclass(frozen=True)
class Tolerance:
    kind: ToleranceKind = "relative"
    amount: float = 0.0
    floor: float = 0.0
    magnitude: bool = False
    figures: int = 3
    rough: bool = False
    places: int | None = None  # that a rough value of this unit may be rounded to


@dataclass(frozen=True)
class Rule:
    """How one step or check is marked."""

    tolerance: Tolerance
    asked: bool
    unconfirmed: frozenset[str]  # the supplied figures behind it that the instructor has not confirmed
    doubt: float  # of a step: how far off those may be
    accepted: bool  # a doubt on it goes in the student's favour
    weight: float = 1.0
    cost: float | None = None  # None: by what rests on it
    oversize: float = math.inf


@dataclass(frozen=True)
class Costs:
    """Points of 100 that an error costs, by what rests on it."""

    blank: float
    slip: float
    carried: float
    main: float


@dataclass(frozen=True)
class Band:
    minimum: float
    ects: str
    national: Text
    passed: bool


@dataclass(frozen=True)
class Rules:
    by_item: Mapping[str, Rule]
    scoring: Scoring
    costs: Costs
    carried_credit: float
    other_givens_max: float
    rework_max: float
    required_sections: tuple[str, ...]
    main_results: tuple[str, ...]
    bands: tuple[Band, ...]  # the highest first

    def of(self, item: str) -> Rule:
        return self.by_item[item]

    def all_confirmed(self) -> "Rules":
        sure = {
            name: replace(rule, unconfirmed=frozenset(), doubt=0.0) for name, rule in self.by_item.items()
        }
        return replace(self, by_item=sure)

    def band(self, score: float) -> Band:
        return next(band for band in self.bands if score >= band.minimum)


def load_rules(course: Course, overlay: Path | None = None) -> Rules:
    files = [bundled("rules") / "defaults.toml", course.rules_file, overlay]
    layers = [_read(file, course) for file in files if file is not None]
    ask, confirmed = _topmost(layers, "ask"), {name for layer in layers for name in layer.confirmed}
    # A file that says what to ask for starts afresh.
    first = max((index for index, layer in enumerate(layers) if layer.ask), default=0)
    skip = {name for layer in layers[first:] for name in layer.skip}

    accept = {name for layer in layers for name in layer.accept}

    places = {unit: count for layer in layers for unit, count in layer.rough_places.items()}
    by_item = {}
    for name, item in course.items.items():
        labels = {name, f"quantities.{name}", item.section, *_tags(item)}
        by_default = isinstance(item, Check) or item.ask
        asked = (
            by_default if ask is None else name in ask or (by_default and bool(labels & set(ask)))
        ) and not (labels & skip)
        unconfirmed = frozenset() if name in confirmed else item.doubted - confirmed
        doubt = item.doubt if isinstance(item, Step) and unconfirmed else 0.0
        rule = Rule(
            Tolerance(places=places.get(item.unit) if isinstance(item, Step) else None),
            asked,
            unconfirmed,
            doubt,
            accepted=name in accept,
        )
        for spec in _matching(item, layers):
            rule = _overlaid(rule, spec)
        by_item[name] = rule

    bands = [
        Band(band.minimum, band.ects, text_of(band.national), band.passed)
        for band in _topmost(layers, "bands")
    ]
    scoring = _topmost(layers, "implied_scoring")
    pass_mark = min((band.minimum for band in bands if band.passed), default=0)
    # A whole point under the pass mark, since gradebooks round.
    just_failing = max(pass_mark - 1, 0) if pass_mark and scoring != "share" else 100.0
    costs = [layer.costs for layer in layers]
    return Rules(
        by_item=by_item,
        scoring=scoring,
        costs=Costs(**{name: _topmost(costs, name) for name in CostsSpec.model_fields}),
        rework_max=_topmost(layers, "rework_max", just_failing),
        required_sections=tuple(_topmost(layers, "required", course.required_sections)),
        main_results=tuple(_topmost(layers, "main_results", course.main_results)),
        carried_credit=_topmost(layers, "carried_credit"),
        other_givens_max=_topmost(layers, "other_givens_max"),
        bands=tuple(sorted(bands, key=lambda band: -band.minimum)),
    )


def _topmost(layers: Sequence[Spec], key: str, otherwise: object = None) -> Any:
    values = (getattr(layer, key) for layer in reversed(layers))
    return next((value for value in values if value is not None), otherwise)


def _tags(item: Step | Check) -> list[str]:
    """The automatic ones come before those written."""
    is_approximate = (
        isinstance(item, Step)
        and isinstance(item.method, Formula | Interpolation)
        and not item.is_text
        and item.unit not in _UNITS_OF_GEOMETRY
    )
    return [item.kind, *[_APPROXIMATE] * is_approximate, *sorted(item.tags)]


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
    for kind in TOLERANCE_KINDS:
        if (amount := getattr(spec, kind)) is not None:
            changes = {"kind": kind, "amount": 0.0 if kind == "exact" else float(amount)}
    changes |= _stated(spec, "floor", "magnitude", "figures", "rough")
    tolerance = replace(rule.tolerance, **changes)
    return replace(rule, tolerance=tolerance, **_stated(spec, "weight", "cost", "oversize"))


def _stated(spec: RuleSpec, *keys: str) -> dict[str, Any]:
    return {key: value for key in keys if (value := getattr(spec, key)) is not None}


def _read(file: Path, course: Course) -> RulesFile:
    layer = validate(RulesFile, read_toml(file, RULES_FORMAT), file)
    tags = _AUTOMATIC_TAGS | {tag for item in course.items.values() for tag in item.tags}
    anything = {*course.items, *(f"quantities.{name}" for name in course.items), *course.sections, *tags}
    uses: dict[str, Collection[str]] = {
        "sections": course.sections,
        "tags": tags,
        "quantities": course.items,
        "ask": anything,
        "skip": anything,
        "confirmed": {*course.items, *course.tables},
        "accept": course.items,
        "required": course.sections,
        "main_results": course.steps,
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
