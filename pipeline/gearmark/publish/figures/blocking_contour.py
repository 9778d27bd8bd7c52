"""The blocking contour of a spur pair, with the chosen profile shifts.

`tip`, `aim` and `leeway` are as for `pinion_shift_min`. The zone near the optimum is an answer, so it is
drawn only together with right values.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gearmark.formula.library import shift_zones as search
from gearmark.formula.library.shift_zones import Aim, ShiftGrid
from gearmark.formula.values import Floats
from gearmark.publish.figures import ItemType, View
from gearmark.publish.figures.plot import CHAIN, DASHED, DOTTED, Frame, Plot, level_lines, ticks
from gearmark.publish.figures.svg import WIDTH
from gearmark.publish.typeset import notation
from gearmark.text.messages import Language, translate

ITEM_TYPES: Mapping[str, ItemType] = {"pair": ItemType(("z1", "z2", "x1", "x2"), ("tip", "aim", "leeway"))}

_LEFT, _TOP, _HEIGHT = 34.0, 8.0, 290.0
_RIM = 0.09  # of the contour's size, for the numbers of its limits
_NEARBY = 0.3
_HATCH_PITCH = 4.0
_SHORTEST_NUMBERED = 0.03  # of the outline
_LIMITS = ("contact_ratio", "undercut", "pointing", "interference")


@dataclass(frozen=True, eq=False)
class Contour:
    outlines: list[Floats]
    limits: list[tuple[str, Floats, Floats]]  # the limit, the middle of its stretch, the way out from there
    lines: dict[str, list[Floats]]
    zone: list[Floats]


def draw(views: Sequence[View], lang: Language) -> list[str | None]:
    reveals = any(view.role != "own" for view in views)
    pairs = [next((item.values for item in view.of_type("pair")), None) for view in views]
    chosen = np.array([(pair["x1"], pair["x2"]) for pair in pairs if pair])
    return [_picture(pair, chosen, reveals, lang) if pair else None for pair in pairs]


def _picture(pair: Mapping[str, float], chosen: Floats, reveals: bool, lang: Language) -> str | None:
    tip, aim, leeway = pair.get("tip", search.SAFE_TIP), pair.get("aim", 0), pair.get("leeway", 0.1)
    if not (search.can_be_cut(pair["z1"], pair["z2"]) and aim in list(Aim) and math.isfinite(tip + leeway)):
        return None
    tip = max(tip, search.THINNEST_TIP)
    task = pair["z1"], pair["z2"], tip, Aim(int(aim)) if reveals else Aim.ANY, leeway
    contour = _traced(*task)
    if not contour.outlines:
        return None
    plot = Plot(_frame(contour, chosen))
    for outline in contour.outlines:
        plot.shape(outline, "area")
    _axes(plot, lang)
    for outline in contour.zone:
        plot.stroke(_hatching(plot.frame.place(outline)), "hatch")
        plot.shape(outline, "load")
    styles = {
        "usual_ratio": ("thin", DASHED),
        "sliding": ("reaction", CHAIN),
        "bending": ("reaction", DOTTED),
    }
    for name, style in styles.items():
        for line in contour.lines[name]:
            plot.curve(line, *style)
    for limit, middle, outwards in contour.limits:
        x, y = plot.frame.place(middle) + 9 * outwards * (1, -1)
        plot.text((x, y + 4), str(_LIMITS.index(limit) + 1), "head")

    y = _point(plot, pair["x1"], pair["x2"], plot.frame.bottom + 40, lang)
    if contour.zone:
        y = plot.key_area(y, translate("mesh.near_optimum", lang), "load", hatched=True)
    for name, style in styles.items():
        if contour.lines[name]:
            y = plot.key_line(y, translate(f"mesh.line_{name}", lang), *style)
    for number, limit in enumerate(_LIMITS, start=1):
        if any(limit == drawn for drawn, _, _ in contour.limits):
            plot.text((12, y), str(number), "head")
            y = plot.key(y, translate(f"mesh.limit_{limit}", lang, tip=tip), lambda _: None)
    return plot.svg(y - 8, translate("mesh.contour", lang))


def _frame(contour: Contour, chosen: Floats) -> Frame:
    """Both axes have one scale, so that lines of equal sum run at 45°. It widens for a point nearby."""
    points = np.concatenate(contour.outlines)
    nearby = (np.abs(chosen - points.mean(axis=0)) < np.ptp(points, axis=0).max() + _NEARBY).all(axis=1)
    points = np.vstack([points, chosen[nearby]])
    low, high = points.min(axis=0), points.max(axis=0)
    room = np.array([WIDTH - 2 - _LEFT, _HEIGHT])
    half = room * ((high - low) / room).max() * (0.5 + _RIM)
    (x0, y0), (x1, y1) = ((low + high) / 2 + sign * half for sign in (-1, 1))
    return Frame(_LEFT, _TOP, WIDTH - 2, _TOP + _HEIGHT, (x0, x1), (y0, y1))


def _axes(plot: Plot, lang: Language) -> None:
    frame = plot.frame
    plot.border()
    for value in ticks(*frame.x_range):
        x = frame.at(value, 0)[0]
        plot.path(f"M{x:.1f} {frame.bottom + 4}V{frame.bottom if value else frame.top}", "thin")
        if x < frame.right - 26:
            plot.text((x, frame.bottom + 16), notation.number(value, lang), "note")
    for value in ticks(*frame.y_range):
        y = frame.at(0, value)[1]
        plot.path(f"M{frame.left - 4} {y:.1f}H{frame.left if value else frame.right}", "thin")
        if y > frame.top + 20:
            plot.text((frame.left - 6, y + 4), notation.number(value, lang), "note", "end")
    plot.text((frame.right, frame.bottom + 16), "", "head", "end", symbol="x_1")
    plot.text((frame.left - 6, frame.top + 8), "", "head", "end", symbol="x_2")


def _point(plot: Plot, x1: float, x2: float, y: float, lang: Language) -> float:
    """The point and its line of the legend. One beyond the frame gets an arrow towards it."""
    if not abs(x1) + abs(x2) < 1e15:  # NaN fails too
        return y
    place = plot.frame.at(x1, x2)
    shifts = {"x1": notation.number(x1, lang), "x2": notation.number(x2, lang)}
    if plot.frame.holds(place):
        _dot(plot, place)
        return plot.key(y, translate("mesh.point", lang, **shifts), lambda middle: _dot(plot, (12, middle)))
    tip = plot.frame.clamped(np.array(place))
    tail = tip - 26 * (place - tip) / math.dist(place, tip)
    plot.arrow((tail[0], tail[1]), (tip[0], tip[1]), "reaction")
    text = translate("mesh.point_beyond", lang, **shifts)
    return plot.key(y, text, lambda middle: plot.arrow((1, middle), (24, middle), "reaction"))


def _dot(plot: Plot, place: tuple[float, float]) -> None:
    plot.circle(place, 5.5, "part")
    plot.circle(place, 3.2, "reaction solid")


def _hatching(outline: Floats) -> str:
    start, end = outline[:-1], outline[1:]
    strokes = []
    for x in np.arange(outline[:, 0].min() + 1, outline[:, 0].max(), _HATCH_PITCH).tolist():
        cut = (start[:, 0] <= x) != (end[:, 0] <= x)
        share = (x - start[cut, 0]) / (end[cut, 0] - start[cut, 0])
        crossings = np.sort(start[cut, 1] + share * (end[cut, 1] - start[cut, 1])).reshape(-1, 2)
        strokes += [f"M{x:.1f} {top:.0f}V{bottom:.0f}" for top, bottom in crossings.tolist()]
    return "".join(strokes)


@lru_cache(maxsize=256)
def _traced(z1: float, z2: float, tip: float, aim: Aim, leeway: float) -> Contour:
    grid = search.grid(z1, z2)
    margins = grid.margins(tip)
    stacked = np.nan_to_num(np.stack(list(margins.values())), nan=-1.0)
    inside = stacked.min(axis=0)
    outlines = _closed(grid, inside)
    if not outlines:
        return Contour([], [], {}, [])
    names = np.array([name.rstrip("_12") for name in margins])
    fields = {
        "usual_ratio": grid.pair.contact_ratio - search.USUAL_CONTACT_RATIO,
        "sliding": grid.sliding,
        "bending": grid.bending,
    }
    lines = {
        name: list(level_lines(grid.x1, grid.x2, np.where(inside > 0, field, np.nan)))
        for name, field in fields.items()
    }
    zone = (
        _closed(grid, np.minimum(inside, _blurred(np.where(grid.near_best(aim, leeway), 0.5, -0.5))))
        if aim
        else []
    )
    return Contour(
        outlines, _limits(grid, max(outlines, key=len), stacked.argmin(axis=0), names), lines, zone
    )


def _closed(grid: ShiftGrid, field: Floats) -> list[Floats]:
    return [line for line in level_lines(grid.x1, grid.x2, field) if (line[0] == line[-1]).all()]


def _blurred(field: Floats) -> Floats:
    """So that an edge found on the grid is not drawn as stairs."""
    for axis in (0, 1):
        field = sum((np.roll(field, shift, axis) for shift in (-2, -1, 1, 2)), field) / 5
    return field


def _limits(
    grid: ShiftGrid, outline: Floats, tightest: np.ndarray, names: np.ndarray
) -> list[tuple[str, Floats, Floats]]:
    columns, rows = np.rint((outline - (grid.x1[0], grid.x2[0])) * search.PER_UNIT).astype(int).T
    active = tightest[columns, rows]
    limits = []
    for index in np.unique(active).tolist():
        stretch = outline[active == index]
        if len(stretch) >= _SHORTEST_NUMBERED * len(outline):
            nearest = np.hypot(*(stretch - stretch.mean(axis=0)).T).argmin()
            at = np.flatnonzero(active == index)[nearest]
            # The outline runs with the contour on its left.
            dx, dy = outline[(at + 2) % len(outline)] - outline[at - 2]
            limits.append((str(names[index]), outline[at], np.array([dy, -dx]) / math.hypot(dx, dy)))
    return limits
