"""A shaft on its supports: for each plane the loads and the bending moments, then the torque.

Lengths are in mm, forces in N and positive upwards, couples in N·m and positive clockwise. A plane's diagram
runs through its `moment` items where it has any; otherwise it is summed from the left, sagging positive.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from gearmark.publish.figures import Item, ItemType, View
from gearmark.publish.figures.svg import WIDTH, Anchor, Canvas, Point
from gearmark.publish.typeset import notation
from gearmark.text.messages import Language, translate

ITEM_TYPES: Mapping[str, ItemType] = {
    "support": ItemType(("at",)),
    "gear": ItemType(("at",)),
    "force": ItemType(("at", "value")),
    "couple": ItemType(("at", "value")),
    "moment": ItemType(("at", "value"), ("right",)),
    "torque": ItemType(("start", "end", "value")),
}

_LEFT, _RIGHT = 52.0, WIDTH - 52.0
_ARROW = 30.0
_DIAGRAM_HEIGHT = 46.0
_HATCH_PITCH = 6
_VISIBLE_DIFFERENCE = 0.02  # of the diagram's height
_FIGURES = 3
# For each anchor of an ordinate's label: its shift, and about where its ends are.
_BESIDE = {"start": (3, 0, 26), "middle": (0, -13, 13), "end": (-3, -26, 0)}


@dataclass(frozen=True)
class Diagram:
    symbol: str
    points: list[Point]  # (place, moment) from end to end; two at one place make a jump


@dataclass(frozen=True)
class Beam:
    view: View
    start: float
    end: float
    _diagrams: dict[str | None, Diagram] = field(default_factory=dict)

    def x(self, place: float) -> float:
        return _LEFT + (place - self.start) / (self.end - self.start) * (_RIGHT - _LEFT)

    def loads(self, plane: str, *types: str) -> list[Item]:
        return [item for item in self.view.of_type(*types) if item.group == plane]

    def diagram(self, plane: str | None) -> Diagram:
        """The bending moments in a plane; for None, the torque."""
        if plane not in self._diagrams:
            self._diagrams[plane] = self._torque() if plane is None else self._bending(plane)
        return self._diagrams[plane]

    def _bending(self, plane: str) -> Diagram:
        points: list[Point] = []
        written = sorted(self.loads(plane, "moment"), key=lambda item: item.values["at"])
        for item in written:
            place, left = item.values["at"], item.values["value"]
            points += [(place, left), (place, item.values.get("right", left))]
        if written:
            return Diagram(written[0].label or "M", [(self.start, 0.0), *points, (self.end, 0.0)])
        forces, couples = (
            [(item.values["at"], item.values["value"]) for item in self.loads(plane, kind)]
            for kind in ("force", "couple")
        )
        for place in sorted({self.start, self.end, *(at for at, _ in forces + couples)}):
            left = sum(force * (place - at) / 1000 for at, force in forces if at < place)
            left += sum(couple for at, couple in couples if at < place)
            points += [(place, left), (place, left + sum(couple for at, couple in couples if at == place))]
        return Diagram("M", [*points, (self.end, 0.0)])

    def _torque(self) -> Diagram:
        items = self.view.of_type("torque")
        spans = [
            (*sorted((item.values["start"], item.values["end"])), item.values["value"]) for item in items
        ]
        points = [(self.start, 0.0)]
        for left, right in pairwise(
            sorted({self.start, self.end, *(end for span in spans for end in span[:2])})
        ):
            torque = sum(value for start, end, value in spans if start <= left and right <= end)
            points += [(left, torque), (right, torque)]
        return Diagram(next((item.label for item in items if item.label), "T"), [*points, (self.end, 0.0)])


def draw(views: Sequence[View], lang: Language) -> list[str | None]:
    shafts = [_shaft(view) for view in views]
    drawable = [shaft for shaft in shafts if shaft]
    return [_Picture(shaft, drawable, lang).svg() if shaft else None for shaft in shafts]


def _shaft(view: View) -> Beam | None:
    if not view.is_finite:
        return None
    places = [item.values[key] for item in view.items for key in ("at", "start", "end") if key in item.values]
    return Beam(view, min(places), max(places)) if places and max(places) - min(places) > 1e-6 else None


class _Picture:
    """One view. `everyone` share each diagram's scale, and the right one shows through the student's."""

    def __init__(self, shaft: Beam, everyone: list[Beam], lang: Language) -> None:
        self.shaft = shaft
        self.everyone = everyone
        self.lang = lang
        self.canvas = Canvas()
        self.stations = sorted({item.values["at"] for item in shaft.view.items if "at" in item.values})

    def svg(self) -> str:
        view = self.shaft.view
        y = self._dimensions(16.0)
        for plane in dict.fromkeys(item.group for item in view.of_type("force", "couple", "moment")):
            if plane:
                self.canvas.text(
                    (0, y + 14), translate("figures.plane", self.lang, plane=plane), "head", "start"
                )
            y = self._diagram(plane, self._scheme(plane, y + 14))
        if view.of_type("torque"):
            y = self._diagram(None, y)
        return self.canvas.svg(y, translate("figures.shaft", self.lang))

    def _dimensions(self, y: float) -> float:
        places = [self.shaft.x(station) for station in self.stations]
        ticks = "".join(f"M{x:.1f} {y - 5}v10M{x - 3:.1f} {y + 3}l6 -6" for x in places)
        self.canvas.path(f"M{_LEFT} {y}H{_RIGHT}{ticks}", "thin")
        for left, right in pairwise(self.stations):
            self.canvas.text((self.shaft.x((left + right) / 2), y - 4), self._number(right - left), "note")
        self.canvas.text((WIDTH, y + 4), notation.unit("mm", self.lang), "note", "end")
        return y + 8

    def _scheme(self, plane: str, top: float) -> float:
        """Loads stand above the shaft, and reactions below their supports."""
        canvas, shaft, y = self.canvas, self.shaft, top + _ARROW + 28
        supports = {item.values["at"]: item.label for item in shaft.view.of_type("support")}
        for gear in shaft.view.of_type("gear"):
            canvas.path(f"M{shaft.x(gear.values['at']) - 4:.1f} {y - 10}h8v20h-8Z", "part")
        canvas.line([(_LEFT - 8, y), (_RIGHT + 8, y)], "beam")
        for place, label in supports.items():
            x = shaft.x(place)
            canvas.path(f"M{x:.1f} {y + 2}l-6 10h12ZM{x - 10:.1f} {y + 12}h20", "part")
            canvas.text((x, y - 7), "", "head", symbol=label)
        for force in shaft.loads(plane, "force"):
            x, value = shaft.x(force.values["at"]), force.values["value"]
            is_reaction = force.values["at"] in supports
            high, low = (y + 15, y + 9 + _ARROW) if is_reaction else (y - 6 - _ARROW, y - 11)
            if value:
                tail, tip = (low, high) if value > 0 else (high, low)
                canvas.arrow((x, tail), (x, tip), "reaction" if is_reaction else "load")
            self._label(force, (x, low + 13 if is_reaction else high - 6), "N", 1 if is_reaction else -1)
        for couple in shaft.loads(plane, "couple"):
            x, turn = shaft.x(couple.values["at"]), math.copysign(1, couple.values["value"])
            # An arc under the shaft: turning clockwise, it runs from right to left.
            canvas.path(
                f"M{x + 17 * turn:.1f} {y + 4}A17.5 17.5 0 0 {int(turn > 0)} {x - 14 * turn:.1f} {y + 10}",
                "load",
            )
            canvas.arrow_head((x - 13 * turn, y + 12), (x - 17.5 * turn, y + 3), "load")
            self._label(couple, (x, y + 33), "N·m", 1)
        return y + _ARROW + 28

    def _label(self, load: Item, at: Point, unit: str, dodge: int) -> None:
        size = self._number(abs(load.values["value"])) + notation.unit_suffix(unit, self.lang)
        self.canvas.text(at, f" = {size}" if load.label else size, symbol=load.label, dodge=dodge)

    def _diagram(self, plane: str | None, top: float) -> float:
        diagrams = {shaft.view.role: (shaft, shaft.diagram(plane)) for shaft in self.everyone}
        moments = [moment for _, diagram in diagrams.values() for _, moment in diagram.points]
        span = max(moments) - min(moments)
        scale = _DIAGRAM_HEIGHT / span if span > 1e-9 else 0.0
        axis = top + 26 + max(moments) * scale
        outlines = {
            role: [(shaft.x(place), axis - moment * scale) for place, moment in diagram.points]
            for role, (shaft, diagram) in diagrams.items()
        }
        role, canvas = self.shaft.view.role, self.canvas
        diagram, outline = diagrams[role][1], outlines[role]
        canvas.line(outline, "area", closed=True)
        canvas.path(_hatching(outline, axis), "hatch")
        if role == "own" and _differ(outline, outlines.get("right", outline)):
            canvas.line(outlines["right"], "ghost")
        canvas.line([(_LEFT, axis), (_RIGHT, axis)], "thin")
        canvas.text((0, axis - 1), "", "head", "start", symbol=diagram.symbol)
        canvas.text((0, axis + 14), notation.unit("N·m", self.lang), "note", "start")
        self._ordinates(diagram, outline, axis, scale)
        return top + 26 + _DIAGRAM_HEIGHT + 22

    def _ordinates(self, diagram: Diagram, outline: list[Point], axis: float, scale: float) -> None:
        # Rounded reactions leave a trace of a moment at the last support, which is no ordinate.
        points = list(dict.fromkeys(diagram.points))
        least = 0.01 * max(abs(moment) for _, moment in points)
        for index, (place, moment) in enumerate(points):
            before, after = points[max(index - 1, 0)], points[min(index + 1, len(points) - 1)]
            if abs(moment) <= least or (index and before[1] == moment):
                continue
            x = self.shaft.x(place)
            anchor: Anchor = "middle"
            if after[0] != place and after[1] == moment:
                x = self.shaft.x((place + after[0]) / 2)
            elif after[0] == place and after[1] != moment:
                anchor = "end"
            elif before[0] == place and before[1] != moment:
                anchor = "start"
            # The label must clear a slope that runs on under it.
            x, ends = x + _BESIDE[anchor][0], _BESIDE[anchor][1:]
            heights = [axis - moment * scale, *(_height(outline, x + end, axis) for end in ends)]
            y = min(heights) - 5 if moment > 0 else max(heights) + 14
            self.canvas.text((x, y), self._number(moment), anchor=anchor, dodge=-1 if moment > 0 else 1)

    def _number(self, value: float) -> str:
        return notation.number(
            float(f"{value:.{_FIGURES}g}") if abs(value) < 1000 else round(value), self.lang
        )


def _height(outline: list[Point], x: float, axis: float) -> float:
    sides = ((left, right) for left, right in pairwise(outline) if left[0] <= x < right[0])
    return next((y1 + (y2 - y1) * (x - x1) / (x2 - x1) for (x1, y1), (x2, y2) in sides), axis)


def _hatching(outline: list[Point], axis: float) -> str:
    foot = f"{axis:.1f}"
    strokes = [
        f"M{x} {foot}V{round(y1 + (y2 - y1) * (x - x1) / (x2 - x1))}"
        for (x1, y1), (x2, y2) in pairwise(outline)
        if x2 > x1 and (y1 != axis or y2 != axis)
        for x in range(math.ceil(x1 / _HATCH_PITCH) * _HATCH_PITCH, math.ceil(x2), _HATCH_PITCH)
    ]
    return "".join(strokes)


def _differ(outline: list[Point], other: list[Point]) -> bool:
    gaps = (math.dist(point, twin) for point, twin in zip(outline, other, strict=False))
    return len(outline) != len(other) or max(gaps) > _VISIBLE_DIFFERENCE * _DIAGRAM_HEIGHT
