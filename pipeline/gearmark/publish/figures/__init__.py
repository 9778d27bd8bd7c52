"""Drawings. Each kind of figure is the module of that name here ("gear-mesh" is gear_mesh.py), which has:

    ITEM_TYPES: Mapping[str, ItemType]      the items that a course may put in such a figure
    def draw(views: Sequence[View], lang: Language) -> Sequence[str | None]

`draw` gets the student's view and the right one together, so that it can give them one scale, and returns an
SVG for each (see `svg.Canvas`), or None where the values make no drawing.
"""

import importlib
import pkgutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal, Protocol, cast

from markupsafe import Markup

from gearmark.course.model import Course, Figure
from gearmark.text.messages import GearmarkError, Language, Message, Text, refusal

Role = Literal["own", "right", "key"]
Panel = tuple[Role | Literal["both"], Markup | None]  # "both": the student's picture is the right one


@dataclass(frozen=True)
class ItemType:
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    groups: tuple[str, ...] = ()  # what `group` may be; empty: anything


@dataclass(frozen=True)
class Item:
    """A figure's item with its formulas worked out: NaN where there is no value, text as its code."""

    type: str
    label: str
    group: str
    values: Mapping[str, float]


@dataclass(frozen=True)
class View:
    role: Role
    items: tuple[Item, ...]

    @property
    def is_finite(self) -> bool:
        return all(abs(value) < 1e15 for item in self.items for value in item.values.values())

    def of_type(self, *types: str) -> list[Item]:
        return [item for item in self.items if item.type in types]


@dataclass(frozen=True)
class Drawing:
    title: Text
    section: str
    panels: list[Panel]


class FigureKind(Protocol):
    ITEM_TYPES: Mapping[str, ItemType]

    def draw(self, views: Sequence[View], lang: Language) -> Sequence[str | None]: ...


def check_figures(course: Course) -> None:
    """Raises GearmarkError for a figure that could not be drawn with any values."""
    for figure in course.figures:
        types = _kind(figure).ITEM_TYPES
        for number, item in enumerate(figure.items, start=1):
            if item.type not in types:
                raise _fault(figure, "unknown_type", number=number, name=item.type, known=list(types))
            allowed = types[item.type]
            keys = [*allowed.required, *allowed.optional]
            if lacking := [key for key in allowed.required if key not in item.values]:
                raise _fault(figure, "lacks_key", number=number, name=lacking)
            if unknown := [key for key in item.values if key not in keys]:
                raise _fault(figure, "unknown_key", number=number, name=unknown, known=keys)
            if allowed.groups and item.group not in allowed.groups:
                raise _fault(figure, "unknown_group", number=number, name=item.group, known=allowed.groups)


def reads_only_givens(course: Course, figure: Figure) -> bool:
    """Such a figure shows the assignment: it is the same for right and wrong work, and gives nothing away."""
    formulas = [figure.when, *(part for item in figure.items for part in (item.when, *item.values.values()))]
    return all(name in course.givens for formula in formulas if formula for name in formula.names)


def draw(figure: Figure, values: Mapping[Role, Mapping[str, float]], lang: Language) -> Drawing | None:
    """None where the figure is no part of the assignment, or there is nothing to draw."""
    if figure.when and not any(figure.when.at(each) == 1 for each in values.values()):
        return None
    views = [View(role, _items(figure, each, lang)) for role, each in values.items()]
    alike = all(view.items == views[-1].items for view in views)
    pictures = _kind(figure).draw(views[-1:] if alike else views, lang)
    if alike and not pictures[0]:
        return None
    if len(views) > 1 and pictures[0] and len(set(pictures)) == 1:
        return Drawing(figure.title, figure.section, [("both", Markup(pictures[0]))])
    panels: list[Panel] = [
        (role, Markup(svg) if svg else None) for role, svg in zip(values, pictures, strict=True)
    ]
    return Drawing(figure.title, figure.section, panels) if any(pictures) else None


def _items(figure: Figure, values: Mapping[str, float], lang: Language) -> tuple[Item, ...]:
    return tuple(
        Item(
            item.type,
            item.label.render(lang),
            item.group,
            {key: part.at(values) for key, part in item.values.items()},
        )
        for item in figure.items
        if item.when is None or item.when.at(values) == 1
    )


def _kind(figure: Figure) -> FigureKind:
    kind = _module(figure.kind)
    if kind is None:
        raise _fault(
            figure, "unknown_kind", name=figure.kind, known=[name for name in _names() if _module(name)]
        )
    return kind


@cache
def _module(kind: str) -> FigureKind | None:
    if kind.replace("_", "-") not in _names():
        return None
    module = importlib.import_module(f"{__name__}.{kind.replace('-', '_')}")
    return cast(FigureKind, module) if hasattr(module, "ITEM_TYPES") else None


@cache
def _names() -> list[str]:
    return sorted(module.name.replace("_", "-") for module in pkgutil.iter_modules(__path__))


def _fault(figure: Figure, cause: str, **args: object) -> GearmarkError:
    message = Message(f"figures.{cause}", **args)
    return refusal("figures.fault", file=figure.file, figure=figure.id, cause=message)
