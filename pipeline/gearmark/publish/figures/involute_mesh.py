"""Two spur wheels in mesh, to scale: involute teeth that touch at the pitch point, and the line of action.

The first `wheel` is the pinion, which lies below and drives clockwise. Diameters and the tooth thickness on
the reference circle are in mm. The fillets are arcs of 0.25 m, as on a course drawing.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gearmark.formula.library.involute import inv
from gearmark.formula.values import Floats
from gearmark.publish.figures import ItemType, View
from gearmark.publish.figures.plot import CHAIN, DOTTED, Frame, Plot
from gearmark.publish.figures.svg import WIDTH
from gearmark.publish.typeset import notation
from gearmark.text.messages import Language, translate

ITEM_TYPES: Mapping[str, ItemType] = {
    "centres": ItemType(("distance",), ("angle",)),
    "wheel": ItemType(("teeth", "reference", "base", "tip", "root", "thickness")),
}

_CIRCLES = ("reference", "base", "tip", "root")
_HEIGHT = 270.0
_NARROWEST, _WIDEST = 11.0, 19.0  # the frame, in modules
_FILLET = 0.25
_MOST_TEETH = 1000
_VISIBLE_DIFFERENCE = 1.5  # canvas units
_ALONG_FILLET, _ALONG_FLANK = np.array([0, 0.1, 0.35, 0.65]), np.linspace(0, 1, 12) ** 1.5


@dataclass(frozen=True)
class DrawnWheel:
    """Radii. Angles are measured clockwise from the line of centres, in radians."""

    teeth: int
    reference: float
    base: float
    tip: float
    root: float
    thickness: float

    @property
    def module(self) -> float:
        return 2 * self.reference / self.teeth

    def half_angle(self, radius: Floats) -> Floats:
        """Of a tooth. Inside the base circle the flank is radial."""
        at_base = self.thickness / (2 * self.reference) + self._involute(np.array(self.reference))
        return at_base - self._involute(radius)

    def _involute(self, radius: Floats) -> Floats:
        return inv(np.degrees(np.arccos(np.minimum(self.base / radius, 1))))

    def outline(self, working: float, reach: float) -> Floats:
        """The teeth within an angle, about the centre; a flank crosses the line of centres at `working`."""
        fillet, pitch = min(_FILLET * self.module, (self.tip - self.root) / 2), 2 * math.pi / self.teeth
        start = self.root + fillet
        radii = np.concatenate(
            [self.root + fillet * _ALONG_FILLET, start + (self.tip - start) * _ALONG_FLANK]
        )
        flare = fillet - np.sqrt(np.maximum(fillet**2 - np.maximum(start - radii, 0) ** 2, 0))
        half = np.clip(self.half_angle(radii) + flare / radii, 0, pitch / 2)
        count = math.ceil(reach / pitch) + 1
        axes = np.arange(-count, count + 1) * pitch - self.half_angle(np.array(working))
        angles = (axes[:, None] + np.concatenate([-half, half[::-1]])).ravel()
        near_side = np.abs(angles) < 1.5
        return _polar(np.tile(np.concatenate([radii, radii[::-1]]), len(axes))[near_side], angles[near_side])


@dataclass(frozen=True)
class Mesh:
    """The pitch point is the origin."""

    wheels: tuple[DrawnWheel, DrawnWheel]
    distance: float

    @property
    def angle(self) -> float:
        return math.acos(sum(wheel.base for wheel in self.wheels) / self.distance)

    def working(self, wheel: DrawnWheel) -> float:
        return wheel.base / math.cos(self.angle)

    def placed(self, index: int, points: Floats) -> Floats:
        """From a wheel's own coordinates. The second wheel is upside down."""
        placed: Floats = (points - (0, self.working(self.wheels[index]))) * (1, -1)[index]
        return placed

    def teeth(self, index: int, half_width: float) -> Floats:
        wheel = self.wheels[index]
        reach = math.asin(min(half_width / wheel.root, 1))
        return self.placed(index, wheel.outline(self.working(wheel), reach))

    def stations(self) -> dict[str, float]:
        """Distances from the pitch point along the line of action."""
        n1, n2 = (wheel.base * math.tan(self.angle) for wheel in self.wheels)
        tip1, tip2 = (math.sqrt(wheel.tip**2 - wheel.base**2) for wheel in self.wheels)
        return {"N_1": -n1, "a": n2 - tip2, "P": 0.0, "b": tip1 - n1, "N_2": n2}

    def on_line(self, distances: Floats) -> Floats:
        return np.outer(distances, [math.cos(self.angle), math.sin(self.angle)])


def draw(views: Sequence[View], lang: Language) -> list[str | None]:
    meshes = {view.role: mesh_of(view) for view in views}
    drawable = [mesh for mesh in meshes.values() if mesh]
    if not drawable:
        return [None] * len(views)
    right = meshes.get("right")
    frame = _frame(right or drawable[0])
    return [
        _picture(mesh, view, frame, right if view.role == "own" else None, lang) if mesh else None
        for view, mesh in zip(views, meshes.values(), strict=True)
    ]


def mesh_of(view: View) -> Mesh | None:
    """None where the values make no two gears that reach each other."""
    centres, items = view.of_type("centres"), [item.values for item in view.of_type("wheel")]
    if len(centres) != 1 or len(items) != 2 or not all(0 < size < 1e9 for v in items for size in v.values()):
        return None
    first, second = (
        DrawnWheel(round(v["teeth"]), thickness=v["thickness"], **{key: v[key] / 2 for key in _CIRCLES})
        for v in items
    )
    for wheel in (first, second):
        sizes_agree = wheel.reference / 2 < min(wheel.base, wheel.root) and wheel.tip < 2 * wheel.reference
        has_flanks = wheel.tip > max(wheel.base, wheel.root) and wheel.thickness < wheel.reference
        if not (3 <= wheel.teeth <= _MOST_TEETH and sizes_agree and has_flanks):
            return None
    distance = centres[0].values["distance"]
    return Mesh((first, second), distance) if 1 < distance / (first.base + second.base) < 2 else None


def _frame(mesh: Mesh) -> Frame:
    """As much of N1N2 as leaves the teeth large enough to see."""
    module, stations = mesh.wheels[0].module, mesh.stations()
    ends = mesh.on_line(np.array([stations["N_1"], stations["N_2"]]))
    width = min(max(ends[1, 0] - ends[0, 0] + 2.5 * module, _NARROWEST * module), _WIDEST * module)
    half = np.array([width, width * _HEIGHT / WIDTH]) / 2
    (x0, y0), (x1, y1) = (
        np.clip(ends.mean(axis=0), -half / 2.5, half / 2.5) + sign * half for sign in (-1, 1)
    )
    return Frame(1, 1, WIDTH - 1, 1 + (WIDTH - 2) * _HEIGHT / WIDTH, (x0, x1), (y0, y1))


def _picture(mesh: Mesh, view: View, frame: Frame, right: Mesh | None, lang: Language) -> str:
    plot, half_width = Plot(frame), max(map(abs, frame.x_range))
    for index, style in enumerate(("area", "part")):
        teeth = mesh.teeth(index, half_width)
        beyond = 10 * half_width * (-1, 1)[index]
        plot.shape(np.vstack([(teeth[0, 0], beyond), teeth, (teeth[-1, 0], beyond)]), style)
    for index, wheel in enumerate(mesh.wheels):
        for radius, dashes in ((mesh.working(wheel), CHAIN), (wheel.base, DOTTED)):
            reach = math.asin(min(half_width / radius, 1))
            plot.curve(mesh.placed(index, _polar(radius, np.linspace(-reach, reach, 120))), "thin", dashes)
    for index in (0, 1):
        if right and _differ(mesh, right, index, (frame.x_range[1] - frame.x_range[0]) / WIDTH):
            plot.curve(right.teeth(index, half_width), "ghost")
    plot.stroke(f"M{frame.at(0, 0)[0]:.1f} {frame.top}V{frame.bottom:.1f}", "thin", CHAIN)
    _line_of_action(plot, mesh, half_width)
    plot.border()
    for number, wheel, y in ((1, mesh.wheels[0], frame.bottom - 8), (2, mesh.wheels[1], frame.top + 16)):
        plot.text((frame.at(0, 0)[0] + 8, y), f" = {wheel.teeth}", anchor="start", symbol=f"z_{number}")

    angle = view.of_type("centres")[0].values.get("angle", math.degrees(mesh.angle))
    y = plot.key_line(frame.bottom + 20, translate("mesh.active_line", lang), "beam")
    y = plot.key_line(
        y, translate("mesh.line_of_action", lang, angle=notation.number(angle, lang)), "reaction"
    )
    y = plot.key_line(y, translate("mesh.working_circles", lang), "thin", CHAIN)
    y = plot.key_line(y, translate("mesh.base_circles", lang), "thin", DOTTED)
    return plot.svg(y - 8, translate("mesh.teeth", lang))


def _line_of_action(plot: Plot, mesh: Mesh, half_width: float) -> None:
    stations = mesh.stations()
    for first, last, style in (("N_1", "N_2", "reaction"), ("a", "b", "beam")):
        ends = np.clip([stations[first], stations[last]], -2 * half_width, 2 * half_width)
        plot.curve(mesh.on_line(np.linspace(ends[0], ends[1], 200)), style)
    for index, name in enumerate(("N_1", "N_2")):
        centre = mesh.placed(index, np.zeros(2))
        plot.curve(np.linspace(mesh.on_line(np.array([stations[name]]))[0], centre, 200), "thin")
    for name, distance in stations.items():
        x, y = plot.frame.place(mesh.on_line(np.array([distance]))[0]).tolist()
        if plot.frame.holds((x, y)):
            plot.circle((x, y), 2.6, "part")
            dx, dy = (8, 16) if name in ("a", "b") else (-9, -8)
            plot.text((x + dx, y + dy), "", "head", symbol=name)


def _differ(mesh: Mesh, other: Mesh, index: int, canvas_unit: float) -> bool:
    """By more than the rounding of a diameter to three figures, and enough to see."""
    wheel, twin = mesh.wheels[index], other.wheels[index]
    sizes = [(getattr(wheel, size), getattr(twin, size)) for size in (*_CIRCLES, "thickness")]
    return any(
        abs(own - right) > max(_VISIBLE_DIFFERENCE * canvas_unit, 0.005 * right)
        for own, right in [*sizes, (mesh.distance, other.distance)]
    )


def _polar(radius: Floats | float, angles: Floats) -> Floats:
    return np.column_stack([radius * np.sin(angles), radius * np.cos(angles)])
