"""The specific sliding of both profiles along the line of action N1N2, hatched over the path of contact.

`line` has the length of N1N2, the gear ratio, and the radii of curvature at the lowest points of contact. A
`point` lies at a fraction of the line from N1. The curves run through the points, right or wrong.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gearmark.formula.values import Floats
from gearmark.publish.figures import Item, ItemType, View
from gearmark.publish.figures.plot import Frame, Plot, ticks
from gearmark.publish.figures.svg import WIDTH
from gearmark.publish.typeset import notation
from gearmark.text.messages import Language, translate

ITEM_TYPES: Mapping[str, ItemType] = {
    "line": ItemType(("length", "ratio", "rho1", "rho2")),
    "point": ItemType(("at", "pinion", "wheel")),
}

_LEFT, _TOP, _HEIGHT = 34.0, 20.0, 220.0
_HIGHEST, _SHALLOWEST, _DEEPEST = 1.25, -2.2, -8.0
_STYLES = {"pinion": "load", "wheel": "reaction"}
_ALONG = np.linspace(0.002, 0.998, 500)
_HATCH_PITCH = 0.0125
_VISIBLE_DIFFERENCE = 0.02


@dataclass(frozen=True)
class Sliding:
    ratio: float
    start: float  # of the path of contact, as fractions of N1N2
    end: float
    points: list[Item]

    def sliding(self, profile: str, at: Floats) -> Floats:
        """The hyperbola, bent to pass through the points."""
        places = np.array([0.0, *(point.values["at"] for point in self.points), 1.0])
        written = np.array([point.values[profile] for point in self.points])
        misses = np.pad(written - self._hyperbola(profile, places[1:-1]), 1)
        bent: Floats = self._hyperbola(profile, at) + np.interp(at, places, misses)
        return bent

    def _hyperbola(self, profile: str, at: Floats) -> Floats:
        speeds = (1 - at) / (at * self.ratio)
        return 1 - (speeds if profile == "pinion" else 1 / speeds)

    def at_roots(self) -> dict[str, float]:
        ends = np.clip([self.start, self.end], _ALONG[0], _ALONG[-1])
        return {
            profile: float(self.sliding(profile, end)) for profile, end in zip(_STYLES, ends, strict=True)
        }


def draw(views: Sequence[View], lang: Language) -> list[str | None]:
    diagrams = {view.role: _diagram(view) for view in views}
    worst = min((min(diagram.at_roots().values()) for diagram in diagrams.values() if diagram), default=0.0)
    # Whole steps, so that rounding alone never changes the scale.
    lowest = max(min(math.floor(1.2 * worst) - 0.2, _SHALLOWEST), _DEEPEST)
    frame = Frame(_LEFT, _TOP, WIDTH - 10, _TOP + _HEIGHT, (0, 1), (lowest, _HIGHEST))
    return [
        _picture(diagram, frame, diagrams.get("right") if role == "own" else None, lang) if diagram else None
        for role, diagram in diagrams.items()
    ]


def _diagram(view: View) -> Sliding | None:
    line = next((item.values for item in view.of_type("line")), None)
    if not line or not view.is_finite:
        return None
    if min(line["length"], line["ratio"]) < 1e-9:
        return None
    points = [point for point in view.of_type("point") if 0 < point.values["at"] < 1]
    points.sort(key=lambda point: point.values["at"])
    return Sliding(line["ratio"], line["rho1"] / line["length"], 1 - line["rho2"] / line["length"], points)


def _picture(diagram: Sliding, frame: Frame, right: Sliding | None, lang: Language) -> str:
    plot = Plot(frame)
    _axes(plot, diagram, lang)
    active = np.arange(max(diagram.start, _ALONG[0]), min(diagram.end, _ALONG[-1]), _HATCH_PITCH)
    ends = [
        frame.clamped(frame.place(np.column_stack([active, diagram.sliding(side, active)])))
        for side in _STYLES
    ]
    plot.stroke("".join(f"M{x:.1f} {top:.0f}V{bottom:.0f}" for x, top, _, bottom in np.hstack(ends)), "hatch")
    for profile, style in _STYLES.items():
        values = diagram.sliding(profile, _ALONG)
        if right and not np.allclose(
            values, should := right.sliding(profile, _ALONG), 0.01, _VISIBLE_DIFFERENCE
        ):
            plot.curve(np.column_stack([_ALONG, should]), "ghost")
        plot.curve(np.column_stack([_ALONG, values]), style)
        for point in diagram.points:
            if frame.holds(place := frame.at(point.values["at"], point.values[profile])):
                _marker(plot, profile, place)

    y = frame.bottom + 38
    for profile, value in diagram.at_roots().items():

        def sample(middle: float, profile: str = profile) -> None:
            plot.path(f"M1 {middle:.1f}h23", _STYLES[profile])
            _marker(plot, profile, (12, middle))

        y = plot.key(
            y,
            translate(f"mesh.sliding_{profile}", lang, value=notation.number(round(value, 2), lang)),
            sample,
        )
    y = plot.key_area(y, translate("mesh.active_line", lang), "thin", hatched=True)
    return plot.svg(y - 8, translate("mesh.sliding", lang))


def _marker(plot: Plot, profile: str, place: tuple[float, float]) -> None:
    """Filled and hollow, for pages printed in black."""
    plot.circle(place, 2.8, "load solid" if profile == "pinion" else "part")


def _axes(plot: Plot, diagram: Sliding, lang: Language) -> None:
    frame = plot.frame
    plot.border()
    for value in ticks(*frame.y_range):
        y = frame.at(0, value)[1]
        plot.path(f"M{frame.left - 4} {y:.1f}H{frame.left if value else frame.right}", "thin")
        plot.text((frame.left - 6, y + 4), notation.number(value, lang), "note", "end")
    plot.text((frame.left - 8, frame.top - 6), "", "head", "end", symbol="ϑ")
    for point in diagram.points:
        x = frame.at(point.values["at"], 0)[0]
        plot.path(f"M{x:.1f} {frame.bottom}v4", "thin")
        plot.text((x, frame.bottom + 16), point.label, "note")
    for at, name in ((0.0, "N_1"), (1.0, "N_2")):
        plot.text((frame.at(at, 0)[0], frame.bottom + 16), "", "head", symbol=name)
    for at, name in ((diagram.start, "a"), (1 / (1 + diagram.ratio), "P"), (diagram.end, "b")):
        if 0 <= at <= 1:
            x = frame.at(at, 0)[0]
            plot.path(
                f"M{x:.1f} {frame.top}V{frame.at(0, 0)[1] if name == 'P' else frame.bottom:.1f}", "thin"
            )
            plot.text((x, frame.top - 6), name, "head")
