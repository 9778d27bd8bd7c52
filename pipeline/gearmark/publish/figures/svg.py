"""A small canvas for figures. Colours and line styles are classes in reports/templates/figure.css."""

import math
from collections.abc import Iterable
from functools import cache
from html import escape
from typing import Literal

from gearmark.publish.typeset.notation import symbol_parts

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]

WIDTH = 360  # one unit is about a pixel on a phone, so that 12-unit text stays readable
_LETTER, _LINE = 6.5, 12.0
_SHARE_ON_THE_LEFT = {"start": 0, "middle": 0.5, "end": 1}
_HEAD_LENGTH, _HEAD_HALF_WIDTH = 8.0, 2.8


class Canvas:
    def __init__(self) -> None:
        self._parts: list[str] = []
        self._labels: list[tuple[float, float, float]] = []  # left, right, baseline

    def path(self, data: str, style: str) -> None:
        self._parts.append(f'<path class="{style}" d="{data}"/>')

    def line(self, points: Iterable[Point], style: str, *, closed: bool = False) -> None:
        self.path("M" + " ".join([f"{x:.1f} {y:.1f}" for x, y in points]) + "Z" * closed, style)

    def circle(self, centre: Point, radius: float, style: str) -> None:
        self._parts.append(
            f'<circle class="{style}" cx="{centre[0]:.1f}" cy="{centre[1]:.1f}" r="{radius:.1f}"/>'
        )

    def arrow(self, tail: Point, tip: Point, style: str) -> None:
        self.line([tail, self.arrow_head(tail, tip, style)], style)

    def arrow_head(self, tail: Point, tip: Point, style: str) -> Point:
        """Returns where the head begins."""
        length = math.dist(tail, tip) or 1.0
        along, across = (tip[0] - tail[0]) / length, (tip[1] - tail[1]) / length
        x, y = tip[0] - _HEAD_LENGTH * along, tip[1] - _HEAD_LENGTH * across
        dx, dy = _HEAD_HALF_WIDTH * across, _HEAD_HALF_WIDTH * along
        self.line([tip, (x - dx, y + dy), (x + dx, y - dy)], f"{style} solid", closed=True)
        return x, y

    def text(
        self,
        at: Point,
        text: str,
        style: str = "",
        anchor: Anchor = "middle",
        *,
        symbol: str = "",
        dodge: int = 0,
    ) -> None:
        """`symbol`, with its subscript, goes before the text. The label is kept within the canvas, and with
        `dodge` moves up (-1) or down (1) until it is clear of earlier ones."""
        lead, letters = _symbol(symbol)
        width = _LETTER * (letters + len(text))
        left = at[0] - width * _SHARE_ON_THE_LEFT[anchor]
        shift = max(0.0, -left) - max(0.0, left + width - WIDTH)
        left, y = left + shift, at[1]
        while dodge and any(a < left + width and left < b and abs(y - c) < _LINE for a, b, c in self._labels):
            y += dodge * _LINE / 2
        self._labels.append((left, left + width, y))
        place = f'x="{round(at[0] + shift)}" y="{round(y)}"'
        self._parts.append(f'<text class="{anchor} {style}" {place}>{lead}{escape(text)}</text>')

    def svg(self, height: float, description: str) -> str:
        opening = f'<svg viewBox="0 0 {WIDTH} {height:.0f}" role="img" aria-label="{escape(description)}">'
        return f"{opening}{''.join(self._parts)}</svg>"


@cache
def _symbol(symbol: str) -> tuple[str, float]:
    """Its markup, and its width in letters."""
    parts = symbol_parts(symbol)
    markup = "".join(
        f'{escape(base)}<tspan class="low" dy="3">{escape(low)}</tspan><tspan dy="-3">\u200a</tspan>'
        if low
        else escape(base or sign)
        for base, low, sign in parts
    )
    return markup, sum(len(base or sign) + 0.75 * len(low) for base, low, sign in parts)
