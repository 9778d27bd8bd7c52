"""The kinematic diagram of a drive, seen from above and not to scale.

The items are the drive's parts in the order that power flows through them. Those in the group "reducer"
share a housing. A `shaft` item only names the shaft that the next part sits on; any other label goes into a
numbered legend. Of gears, `helical` slants the teeth, `split` doubles the pair around the next stage, and
`coaxial` and `internal` bring the output back to the line of the input.
"""

from collections.abc import Mapping, Sequence

from gearmark.publish.figures import ItemType, View
from gearmark.publish.figures.drive_plan import Plan, bounds
from gearmark.publish.figures.svg import WIDTH, Canvas, Point
from gearmark.text.messages import Language, translate

_GROUPS = ("", "reducer")
ITEM_TYPES: Mapping[str, ItemType] = {
    "motor": ItemType(()),
    "coupling": ItemType(()),
    "belt": ItemType((), ("vee", "toothed")),
    "chain": ItemType(()),
    "gears": ItemType((), ("helical", "split", "coaxial", "internal"), _GROUPS),
    "bevel": ItemType((), ("spiral",), _GROUPS),
    "worm": ItemType((), (), _GROUPS),
    "shaft": ItemType(()),
    "output": ItemType(()),
}

_MARGIN = 16.0
_LINE = 15.0
_LARGEST_SCALE = 1.15


def draw(views: Sequence[View], lang: Language) -> Sequence[str | None]:
    has_parts = [any(item.type != "shaft" for item in view.items) for view in views]
    return [
        _picture(Plan(view.items), lang) if has else None for view, has in zip(views, has_parts, strict=True)
    ]


def _picture(plan: Plan, lang: Language) -> str:
    (left, top), (right, bottom) = bounds([point for stroke in plan.strokes for point in stroke.points])
    scale = min((WIDTH - 2 * _MARGIN) / max(right - left, 1.0), _LARGEST_SCALE)

    def placed(point: Point) -> Point:
        return WIDTH / 2 + (point[0] - (left + right) / 2) * scale, _MARGIN + (point[1] - top) * scale

    canvas = Canvas()
    for stroke in plan.strokes:
        canvas.line(map(placed, stroke.points), stroke.style, closed=stroke.closed)
    marks = [(point, name, "note") for point, name in plan.shaft_names]
    marks += [(point, str(number), "head") for number, (point, _) in enumerate(plan.legend, start=1)]
    for point, text, style in marks:
        x, y = placed(point)
        canvas.text((x, y + 4), text, style)
    y = placed((right, bottom))[1] + _MARGIN
    for number, (_, label) in enumerate(plan.legend, start=1):
        y += _LINE
        canvas.text((_MARGIN, y), f"{number} — {label}", anchor="start")
    return canvas.svg(y + _LINE / 2, translate("kinematic.diagram", lang))
