"""Laying out a kinematic diagram: each part is put on the current shaft, and hands on the next one."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gearmark.publish.figures import Item
from gearmark.publish.figures.svg import Point

Extent = tuple[Point, Point]

_FACE = 8.0  # half the width of a gear
_PITCH = 30.0  # between neighbouring gears of a shaft
_TO_BEARING = 13.0
_PINION, _WHEEL = 11.0, 33.0
_SMALL_PULLEY, _LARGE_PULLEY, _SPAN = 11.0, 24.0, 68.0
_WALL = 10.0


class Stroke(NamedTuple):
    points: list[Point]
    style: str
    closed: bool = False


@dataclass
class Shaft:
    """Places on it are given as `along` it and `aside` from it."""

    upright: bool
    line: float
    start: float
    end: float
    seats: list[tuple[float, float]] = field(default_factory=list)  # of the parts that need bearings
    overhung: bool = False  # its last seat has no bearing beyond it
    name: str = ""

    def at(self, along: float, aside: float = 0.0) -> Point:
        return (self.line + aside, along) if self.upright else (along, self.line + aside)

    def box(self, start: float, end: float, reach: float) -> Extent:
        return bounds([self.at(start, -reach), self.at(end, reach)])

    def own_bearings(self) -> list[float]:
        first = min(start for start, _ in self.seats) - _TO_BEARING
        if self.overhung:
            near = self.seats[-1][0] - _TO_BEARING
            return [min(first, near - 18), near]
        return [first, max(end for _, end in self.seats) + _TO_BEARING]


def bounds(points: Sequence[Point]) -> Extent:
    xs, ys = zip(*points, strict=True)
    return (min(xs), min(ys)), (max(xs), max(ys))


def _overlap(one: Extent, other: Extent) -> bool:
    return all(one[0][axis] < other[1][axis] and other[0][axis] < one[1][axis] for axis in (0, 1))


class Plan:
    def __init__(self, items: Sequence[Item]) -> None:
        self.legend: list[tuple[Point, str]] = []
        self.shaft_names: list[tuple[Point, str]] = []
        self._parts: list[Stroke] = []
        self._housings: list[Stroke] = []
        self._shaft = Shaft(False, 0.0, 0.0, 0.0)
        self._shafts = [self._shaft]
        self._along = 0.0  # where the next part goes
        self._housed: list[Shaft] = []
        self._housed_parts: list[Extent] = []
        for item in items:
            self._add(item)
        self._close_housing()
        shafts = [Stroke([shaft.at(shaft.start), shaft.at(shaft.end)], "reaction") for shaft in self._shafts]
        self.strokes = [*self._housings, *shafts, *self._parts]

    def _add(self, item: Item) -> None:
        if item.type == "shaft":
            self._shaft.name = item.label
            return
        if not item.group:
            self._close_housing()
        elif not self._housed:
            self._housed = [self._shaft]
            self._along += 24
        first = len(self._parts)
        flags = {key for key, value in item.values.items() if value == 1}
        match item.type:
            case "motor":
                mark = self._motor()
            case "coupling":
                mark = self._coupling()
            case "belt" | "chain":
                mark = self._loop(item.type, flags)
            case "gears":
                mark = self._ring_gear() if "internal" in flags else self._gears(flags)
            case "bevel":
                mark = self._bevel(flags)
            case "worm":
                mark = self._worm()
            case _:
                mark = self._output()
        if item.group:
            self._housed.append(self._shaft)
            self._housed_parts += [bounds(stroke.points) for stroke in self._parts[first:]]
        if item.label:
            self.legend.append((mark, item.label))

    def _draw(self, shaft: Shaft, points: Sequence[Point], style: str = "part", closed: bool = False) -> None:
        self._parts.append(Stroke([shaft.at(*point) for point in points], style, closed))

    def _disc(
        self, shaft: Shaft, along: float, radius: float, face: float = _FACE, style: str = "part"
    ) -> None:
        left, right = along - face, along + face
        corners = [(left, -radius), (right, -radius), (right, radius), (left, radius)]
        self._draw(shaft, corners, style, closed=True)
        shaft.start, shaft.end = min(shaft.start, left), max(shaft.end, right)

    def _teeth(self, shaft: Shaft, along: float, aside: float, slant: float) -> None:
        for offset in (-3.5, 0.0, 3.5):
            middle = aside + offset
            self._draw(shaft, [(along - _FACE, middle - slant), (along + _FACE, middle + slant)], "thin")

    def _hand_on(self, aside: float, along: float, turn: bool = False) -> Shaft:
        """The driven shaft: parallel to the current one, or across it through the given place."""
        old = self._shaft
        if turn:
            self._shaft = Shaft(not old.upright, along, old.line + aside, old.line + aside)
        else:
            self._shaft = Shaft(old.upright, old.line + aside, along, along)
        self._shafts.append(self._shaft)
        return self._shaft

    def _motor(self) -> Point:
        middle = self._along + 22
        self._disc(self._shaft, middle, 15, face=22)
        for end in (middle - 15, middle + 15):
            self._draw(self._shaft, [(end, -15), (end, 15)], "thin")
        self._along = middle + 40
        return self._shaft.at(middle)

    def _coupling(self) -> Point:
        along = self._along
        for half in (along - 3, along + 3):
            self._disc(self._shaft, half, 11, face=2, style="area")
        self._along += 26
        return self._shaft.at(along, -21)

    def _loop(self, kind: str, flags: set[str]) -> Point:
        driver, along = self._shaft, self._along
        driven = self._hand_on(_SPAN, along)
        face = 3.0 if kind == "chain" else 7.0
        self._disc(driver, along, _SMALL_PULLEY, face)
        self._disc(driven, along, _LARGE_PULLEY, face)
        top, bottom = -_SMALL_PULLEY - 2, _SPAN + _LARGE_PULLEY + 2
        if kind == "chain":
            for link in range(int(top), int(bottom) - 4, 8):
                self._draw(driver, [(along, link), (along, link + 5)], "load")
        elif "vee" in flags:
            for strand in (along - 3.5, along, along + 3.5):
                self._draw(driver, [(strand, top), (strand, bottom)], "load")
        else:
            band = [(along - 4, top), (along + 4, top), (along + 4, bottom), (along - 4, bottom)]
            self._draw(driver, band, "area", closed=True)
            for tooth in range(int(top) + 4, int(bottom), 4) if "toothed" in flags else ():
                self._draw(driver, [(along - 4, tooth), (along + 4, tooth)], "hatch")
        self._along += 30
        return driver.at(along - 16, _SPAN / 2 - 3)

    def _gears(self, flags: set[str]) -> Point:
        side = -1 if "coaxial" in flags else 1
        along = self._along + (34 if "coaxial" in flags else 0)  # room for the two inner bearings
        driver, driven = self._shaft, self._hand_on(side * (_PINION + _WHEEL), along)
        slant = 4.0 if "helical" in flags else 0.0
        halves = [(along, slant), (along + 2 * _PITCH, -slant)] if "split" in flags else [(along, slant)]
        for place, hand in halves:
            for shaft, radius in ((driver, _PINION), (driven, _WHEEL)):
                self._disc(shaft, place, radius)
                shaft.seats.append((place - _FACE, place + _FACE))
            self._teeth(driver, place, 0, hand)
            self._teeth(driven, place, 0, -hand)
        self._along = along + _PITCH
        return driven.at(along, side * 22)

    def _ring_gear(self) -> Point:
        along, radius = self._along + 40, 2 * _PINION + _WHEEL
        back = along + _FACE + 6
        driver, driven = self._shaft, self._hand_on(-(_PINION + _WHEEL), back)
        self._disc(driver, along, _PINION - 1)
        self._teeth(driver, along, 0, 0)
        mouth, rim = along - _FACE, radius + 5
        half = [(back, radius), (mouth, radius), (mouth, rim), (back + 5, rim)]
        self._draw(driven, half + [(place, -aside) for place, aside in reversed(half)], closed=True)
        driver.seats.append((mouth, along + _FACE))
        driver.overhung = True
        # The ring is open towards the input, so both of its bearings stand behind it.
        driven.seats.append((back + 5 + 2 * _TO_BEARING, back + 5 + 2 * _TO_BEARING - 8))
        self._along = back + _PITCH
        return driven.at(along, -radius + 12)

    def _bevel(self, flags: set[str]) -> Point:
        driver, along = self._shaft, self._along + 18
        apex, shrink = along + _WHEEL, 0.62
        inner = apex - _WHEEL * shrink
        cone = [(along, -_PINION), (inner, -_PINION * shrink), (inner, _PINION * shrink), (along, _PINION)]
        self._draw(driver, cone, closed=True)
        driver.seats.append((along, inner))
        driver.end, driver.overhung = inner, True
        driven = self._hand_on(0, apex, turn=True)
        small, large, back = (driver.line + _PINION * share for share in (shrink, 1, 1.6))
        half = [(small, _WHEEL * shrink), (large, _WHEEL), (back, _WHEEL - 2)]
        self._draw(driven, half + [(place, -aside) for place, aside in reversed(half)], closed=True)
        bow = 2.5 if "spiral" in flags else 0.0
        for offset in (-3.5, 0.0, 3.5):
            tooth = [(along, offset), ((along + inner) / 2, offset * 0.8 - bow), (inner, offset * shrink)]
            self._draw(driver, tooth, "thin")
        driven.seats.append((driver.line - _PINION, back))
        self._along = back + _PITCH - _FACE
        return driver.at(along + 6, -_PINION - 10)

    def _worm(self) -> Point:
        """The worm lies across the wheel, which is seen edge on."""
        radius = _WHEEL - 9
        driver, middle = self._shaft, self._along + radius - _FACE
        driven = self._hand_on(0, middle, turn=True)
        self._disc(driven, driver.line, radius, face=_FACE + 3)
        self._disc(driver, middle, 6, face=15, style="area")
        self._draw(driver, [(middle - radius, 0), (middle - 15, 0)], "reaction")
        self._draw(driver, [(middle + radius, 0), (middle + 15, 0)], "reaction")
        for thread in range(-12, 13, 6):
            self._draw(driver, [(middle + thread - 2, 6), (middle + thread + 2, -6)], "hatch")
        driver.seats.append((middle - radius + 4, middle + radius - 4))
        driven.seats.append((driver.line - _FACE - 3, driver.line + _FACE + 3))
        self._along = driver.line + _PITCH + 4
        return driver.at(middle + radius - 6, -21)

    def _output(self) -> Point:
        shaft, along = self._shaft, self._along - 6
        for place in (along, along + 22):
            self._bearing(shaft, place)
        tip = along + 46
        shaft.end = tip - 8
        self._draw(shaft, [(tip, 0), (tip - 9, -3.5), (tip - 9, 3.5)], "reaction solid", closed=True)
        self._along = tip
        return shaft.at(along + 11, -17)

    def _bearing(self, shaft: Shaft, along: float) -> None:
        for side in (-1, 1):
            points = [
                (along - 5, 7 * side),
                (along - 5, 4 * side),
                (along + 5, 4 * side),
                (along + 5, 7 * side),
            ]
            self._draw(shaft, points, "reaction")
        shaft.start, shaft.end = min(shaft.start, along - 5), max(shaft.end, along + 5)

    def _close_housing(self) -> None:
        if not self._housed:
            return
        first = len(self._parts)
        for shaft, bearings in [(shaft, self._aligned_bearings(shaft)) for shaft in self._housed]:
            for place in bearings:
                self._bearing(shaft, place)
            if shaft.name:
                self.shaft_names.append((shaft.at(bearings[shaft is self._shaft], -15), shaft.name))
        boxes = [*self._housed_parts, *(bounds(stroke.points) for stroke in self._parts[first:])]
        (left, top), (right, bottom) = bounds([corner for box in boxes for corner in box])
        left, top, right, bottom = left - _WALL, top - _WALL - 4, right + _WALL, bottom + _WALL
        self._housings.append(
            Stroke([(left, top), (right, top), (right, bottom), (left, bottom)], "thin", True)
        )
        self._along = (bottom if self._shaft.upright else right) + 26
        self._housed, self._housed_parts = [], []

    def _aligned_bearings(self, shaft: Shaft) -> list[float]:
        """Parallel shafts end in the same two walls, unless something stands in the way."""
        own = shaft.own_bearings()
        others = [other for other in self._housed if other is not shaft]
        places = own + [
            place for other in others if other.upright == shaft.upright for place in other.own_bearings()
        ]
        obstacles = [
            *self._housed_parts,
            *(other.box(min(other.own_bearings()), max(other.own_bearings()), 7) for other in others),
        ]
        aligned = []
        for place, wall in zip(own, (min(places), max(places)), strict=True):
            stays = shaft.overhung and place == own[1]
            blocked = any(_overlap(shaft.box(place, wall, 7), box) for box in obstacles)
            aligned.append(place if stays or blocked else wall)
        return aligned
