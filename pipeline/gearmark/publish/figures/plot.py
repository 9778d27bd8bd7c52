"""Curves in a frame with its own coordinates, for figures that are graphs or drawings to scale."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gearmark.formula.values import Floats
from gearmark.publish.figures.svg import Canvas, Point

DASHED, DOTTED, CHAIN = "5 3", "1.5 2.5", "9 2.5 1.5 2.5"
KEY_LINE = 16.0
_VISIBLE_BEND = 0.12  # canvas units
_MOST_TICKS = 7


@dataclass(frozen=True)
class Frame:
    """A rectangle of the canvas, and the values at its edges. Values grow rightwards and upwards."""

    left: float
    top: float
    right: float
    bottom: float
    x_range: tuple[float, float]
    y_range: tuple[float, float]

    def place(self, points: Floats) -> Floats:
        (x0, x1), (y0, y1) = self.x_range, self.y_range
        scale = (self.right - self.left) / (x1 - x0), (self.top - self.bottom) / (y1 - y0)
        placed: Floats = (points - (x0, y0)) * scale + (self.left, self.bottom)
        return placed

    def at(self, x: float, y: float) -> Point:
        across, down = self.place(np.array([x, y])).tolist()
        return across, down

    def holds(self, point: Point) -> bool:
        return self.left <= point[0] <= self.right and self.top <= point[1] <= self.bottom

    def clamped(self, placed: Floats) -> Floats:
        return np.clip(placed, (self.left, self.top), (self.right, self.bottom))


class Plot(Canvas):
    """Curves are arrays of (x, y) rows, with points close enough to be cut off at the frame one by one."""

    def __init__(self, frame: Frame) -> None:
        super().__init__()
        self.frame = frame

    def stroke(self, data: str, style: str, dashes: str = "") -> None:
        pattern = f' stroke-dasharray="{dashes}"' if dashes else ""
        if data:
            self._parts.append(f'<path class="{style}"{pattern} d="{data}"/>')

    def curve(self, points: Floats, style: str, dashes: str = "") -> None:
        """It breaks off outside the frame and at NaN."""
        placed = self.frame.place(points)
        clamped = self.frame.clamped(placed)
        within = np.abs(clamped - placed).max(axis=1) < 0.01
        runs = np.split(np.arange(len(points)), np.flatnonzero(np.diff(within)) + 1)
        self.stroke(
            "".join(_data(placed[run]) for run in runs if len(run) > 1 and within[run[0]]), style, dashes
        )

    def shape(self, points: Floats, style: str) -> None:
        self.stroke(_data(self.frame.clamped(self.frame.place(points))) + "Z", style)

    def border(self) -> None:
        frame = self.frame
        self.path(
            f"M{frame.left:.1f} {frame.top:.1f}H{frame.right:.1f}V{frame.bottom:.1f}H{frame.left:.1f}Z",
            "thin",
        )

    def key(self, y: float, text: str, sample: Callable[[float], None]) -> float:
        """One line of the legend. `sample` draws between x = 0 and 24, about the height that it is given."""
        sample(y - 4)
        self.text((32, y), text, "note", "start")
        return y + KEY_LINE

    def key_line(self, y: float, text: str, style: str, dashes: str = "") -> float:
        return self.key(y, text, lambda middle: self.stroke(f"M1 {middle:.1f}h23", style, dashes))

    def key_area(self, y: float, text: str, style: str, hatched: bool = False) -> float:
        def sample(middle: float) -> None:
            self.path(f"M1 {middle - 5:.1f}h23v10h-23Z", style)
            self.stroke("".join(f"M{x} {middle - 5:.1f}v10" for x in range(4, 24, 3)) * hatched, "hatch")

        return self.key(y, text, sample)


def ticks(low: float, high: float) -> list[float]:
    """
    >>> ticks(-0.3, 1.9)
    [0.0, 0.5, 1.0, 1.5]
    """
    least = (high - low) / _MOST_TICKS
    decade = 10.0 ** math.floor(math.log10(least))
    step = next(factor * decade for factor in (1, 2, 5, 10) if factor * decade >= least)
    return [round(index * step, 10) for index in range(math.ceil(low / step), math.floor(high / step) + 1)]


def level_lines(x: Floats, y: Floats, field: Floats) -> Iterator[Floats]:
    """The curves on which `field[i, j]`, taken at (x[i], y[j]), is zero. A closed one ends at its start."""
    positive, defined = field > 0, np.isfinite(field)
    corners = [np.s_[:-1, :-1], np.s_[1:, :-1], np.s_[1:, 1:], np.s_[:-1, 1:]]
    count = sum(positive[corner].astype(int) for corner in corners)
    crossed = (count % 4 > 0) & np.logical_and.reduce([defined[corner] for corner in corners])
    # Marching squares: a curve crosses a cell from a side that leaves the positive part to one that enters.
    following: dict[tuple[int, ...], tuple[int, ...]] = {}
    for i, j in np.argwhere(crossed).tolist():
        around = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1), (i, j)]
        sides = [
            (around[k], around[k + 1]) for k in range(4) if positive[around[k]] != positive[around[k + 1]]
        ]
        leaving = [(*start, *end) for start, end in sides if positive[start]]
        entering = [(*end, *start) for start, end in sides if positive[end]]
        following.update(zip(leaving, entering, strict=True))
    for side in [*sorted(following.keys() - following.values()), *following]:
        chain = [side]
        while chain[-1] in following:
            chain.append(following.pop(chain[-1]))
        if len(chain) > 1:
            i0, j0, i1, j1 = np.array(chain).T
            share = field[i0, j0] / (field[i0, j0] - field[i1, j1])
            yield np.column_stack([x[i0] + share * (x[i1] - x[i0]), y[j0] + share * (y[j1] - y[j0])])


def _data(placed: Floats) -> str:
    return "M" + " ".join([f"{x:.1f} {y:.1f}" for x, y in _thinned(placed.tolist())])


def _thinned(points: Sequence[Sequence[float]]) -> Iterator[Sequence[float]]:
    """Without the points that lie on the way to the next one: a page holds thousands."""
    kept, skipped = points[0], 0.0
    yield kept
    for (x, y), (next_x, next_y) in pairwise(points[1:]):
        skipped += (x - kept[0]) * (next_y - kept[1]) - (y - kept[1]) * (next_x - kept[0])
        if abs(skipped) > _VISIBLE_BEND * math.dist(kept, (next_x, next_y)):
            kept, skipped = (x, y), 0.0
            yield kept
    yield points[-1]
