"""The mistakes that simulated students make. Nothing here comes from `gearmark.diagnosis`."""

import ast
import copy
import math
import random
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from gearmark.course.model import Course, Formula, Interpolation, Mistake, Options, Range, Step
from gearmark.engine.explain import rows_taken
from gearmark.formula.expression import Expression
from gearmark.formula.values import encode

BORROWED = "one_borrowed_value"
_TRIGONOMETRY = ("sin", "cos", "tan", "cot")
_INVERSE = ("asin", "acos", "atan")
_SPEED_FACTOR = {"rpm": math.pi / 30, "rad/s": 30 / math.pi}
_UNIT_FACTOR = {"kW": 1e3, "W": 1e-3, "N·m": 1e3, "N·mm": 1e-3, "mm": 1e-3, "m": 1e3, "kN": 1e3, "N": 1e-3}


@dataclass(frozen=True)
class Desk:
    """One student about to write one step."""

    course: Course
    step: Step
    values: Mapping[str, float]  # what they go on with, up to this step
    right: float
    rng: random.Random
    theirs: float  # another variant's value

    def worked(self, tree: ast.expr | None = None, **changed: float) -> float:
        formula = _formula(self.step)
        return (formula if tree is None else formula.with_tree(tree)).at({**self.values, **changed})


@dataclass(frozen=True)
class Kind:
    suits: Callable[[Course, Step], bool]
    make: Callable[[Desk], float]  # NaN: not this time
    pen_only: float = 0.0  # the share that is only written, while the right value is carried on
    rounded: bool = True  # False: it is written as it comes


def three_figures(value: float) -> float:
    return float(f"{value:.3g}")


def _formula(step: Step) -> Expression:
    assert isinstance(step.method, Formula)
    return step.method.expression


def _is_calculated(_: Course, step: Step) -> bool:
    return isinstance(step.method, Formula) and not step.is_text


def _name(node: ast.AST) -> str:
    return node.func.id if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) else ""


def _call(name: str, *arguments: ast.expr) -> ast.expr:
    return ast.Call(ast.Name(name), list(arguments), [])


def _nodes(node: ast.expr) -> Iterator[ast.expr]:
    """Every part that is worked out; conditions and lists are only looked at."""
    yield node
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.expr) and not isinstance(child, ast.Compare | ast.BoolOp | ast.List):
            yield from _nodes(child)


def _replaced(tree: ast.expr, old: ast.expr, new: ast.expr) -> ast.expr:
    return copy.deepcopy(tree, {id(old): new})


def _edits(node: ast.expr) -> Iterator[tuple[str, ast.expr]]:
    """What a part of a formula may wrongly become, by the sort of mistake."""
    name = _name(node)
    if isinstance(node, ast.BinOp):
        left, right = node.left, node.right
        if isinstance(node.op, ast.Div):
            yield from [("inverted", ast.BinOp(right, ast.Div(), left)), ("dropped", left)]
        elif isinstance(node.op, ast.Mult):
            yield from [("dropped", left), ("dropped", right)]
        elif isinstance(node.op, ast.Add | ast.Sub):
            is_sum = isinstance(node.op, ast.Add)
            yield from [("dropped", left), ("dropped", right if is_sum else ast.UnaryOp(ast.USub(), right))]
            yield "sign", ast.BinOp(left, ast.Sub() if is_sum else ast.Add(), right)
        elif isinstance(node.op, ast.Pow):
            yield from [("power", ast.BinOp(left, ast.Pow(), ast.Constant(power))) for power in (1, 2, 3)]
    elif isinstance(node, ast.Call) and name in ("sqrt", "cbrt"):
        yield from [
            ("power", node.args[0]),
            ("power", _call("sqrt" if name == "cbrt" else "cbrt", *node.args)),
        ]
    elif isinstance(node, ast.Call) and name == "hypot":
        yield "power", ast.BinOp(node, ast.Pow(), ast.Constant(2))
        yield "power", ast.BinOp(node.args[0], ast.Add(), node.args[1])
        yield from [("dropped", _call("abs", part)) for part in node.args]
    elif isinstance(node, ast.Call) and name in _TRIGONOMETRY + _INVERSE[:2]:
        other = {"sin": "cos", "cos": "sin", "tan": "sin", "cot": "tan", "asin": "acos", "acos": "asin"}[name]
        yield "function", _call(other, *node.args)
    elif isinstance(node, ast.Call) and name in ("ceil", "up"):
        yield "downwards", _call("floor" if name == "ceil" else "down", *node.args)


@cache
def _edits_of(step: Step) -> Mapping[str, list[tuple[ast.expr, ast.expr]]]:
    found: dict[str, list[tuple[ast.expr, ast.expr]]] = {}
    for node in _nodes(_formula(step).tree) if isinstance(step.method, Formula) else ():
        for sort, new in _edits(node):
            found.setdefault(sort, []).append((node, new))
    return found


def _edited(desk: Desk, sort: str) -> float:
    return desk.worked(_replaced(_formula(desk.step).tree, *desk.rng.choice(_edits_of(desk.step)[sort])))


def _inputs(course: Course, step: Step, test: Callable[[Step], object]) -> list[Step]:
    names = _formula(step).names if _is_calculated(course, step) else ()
    return [course.steps[name] for name in names if test(course.steps[name])]


def _formula_sorts(course: Course, step: Step) -> list[str]:
    sorts = [sort for sort in ("inverted", "dropped", "power", "function") if sort in _edits_of(step)]
    return sorts + ["radius"] * bool(_inputs(course, step, _is_diameter))


def _is_diameter(step: Step) -> bool:
    return step.unit == "mm" and step.symbol[:1] in ("d", "D")


def _is_other_kind(value: float, right: float) -> bool:
    """A result that is exactly the right one times −1 or a power of ten is counted under those kinds."""
    ratio = value / right if right else math.nan
    return (
        not (0 < abs(ratio) < math.inf) or abs(math.log10(abs(ratio)) - round(math.log10(abs(ratio)))) < 1e-6
    )


def _wrong_formula(desk: Desk) -> float:
    sort = desk.rng.choice(_formula_sorts(desk.course, desk.step))
    if sort == "radius":
        name = desk.rng.choice(_inputs(desk.course, desk.step, _is_diameter)).id
        value = desk.worked(None, **{name: desk.values[name] / 2})
    else:
        value = _edited(desk, sort)
    return math.nan if _is_other_kind(value, desk.right) else value


def _sign(desk: Desk) -> float:
    return (
        _edited(desk, "sign") if "sign" in _edits_of(desk.step) and desk.rng.random() < 0.7 else -desk.right
    )


def _power_of_ten(desk: Desk) -> float:
    inputs = _inputs(desk.course, desk.step, lambda used: used.unit in _UNIT_FACTOR)
    if inputs and desk.rng.random() < 0.3:
        used = desk.rng.choice(inputs)
        return desk.worked(None, **{used.id: desk.values[used.id] * _UNIT_FACTOR[used.unit]})
    return desk.right * 10.0 ** desk.rng.choice([-3, -2, -1, 1, 2, 3])


def _has_angles(course: Course, step: Step) -> bool:
    if not _is_calculated(course, step):
        return False
    return step.unit == "deg" or any(_name(node) in _TRIGONOMETRY for node in _nodes(_formula(step).tree))


def _degrees_radians(desk: Desk) -> float:
    """The calculator is set to radians, or an angle is written down in them."""
    tree = copy.deepcopy(_formula(desk.step).tree)
    direct = [node for node in _nodes(tree) if isinstance(node, ast.Call) and _name(node) in _TRIGONOMETRY]
    if desk.step.unit == "deg" or not direct:
        return math.radians(desk.right)
    for node in direct:
        node.args = [_call("degrees", *node.args)]
    return desk.worked(tree)


def _speeds(course: Course, step: Step) -> list[Step]:
    own = [step] if _is_calculated(course, step) and step.unit in _SPEED_FACTOR else []
    return own + _inputs(course, step, lambda used: used.unit in _SPEED_FACTOR)


def _rpm_rad_s(desk: Desk) -> float:
    speed = desk.rng.choice(_speeds(desk.course, desk.step))
    if speed is desk.step:
        return desk.right * _SPEED_FACTOR[speed.unit]
    return desk.worked(None, **{speed.id: desk.values[speed.id] * _SPEED_FACTOR[speed.unit]})


def _digit_slip(how: str) -> Callable[[Desk], float]:
    def make(desk: Desk) -> float:
        meant = three_figures(abs(desk.right))
        text = list(np.format_float_positional(meant, trim="-"))
        places = [index for index, digit in enumerate(text) if digit != "."]
        first = next((order for order, index in enumerate(places) if text[index] != "0"), 0)
        order = desk.rng.randrange(first, min(first + 3, len(places)))
        at = places[order]
        if how == "dropped":
            text[at] = ""
        elif how == "mistyped":
            text[at] = desk.rng.choice([digit for digit in "0123456789" if digit != text[at]])
        elif order + 1 < len(places):
            text[at], text[places[order + 1]] = text[places[order + 1]], text[at]
        value = float("0" + "".join(text))
        return math.nan if _is_other_kind(value, meant) else math.copysign(value, desk.right)

    return make


@cache
def _look_alikes(course: Course, step: Step) -> list[tuple[str, str]]:
    """An input, and an earlier quantity in the same unit whose symbol starts with the same letter."""
    earlier = course.order[: course.order.index(step)]
    return [
        (used.id, other.id)
        for used in _inputs(course, step, lambda used: used.symbol and not used.is_text)
        for other in earlier
        if other is not used and other.unit == used.unit and _initial(other) == _initial(used)
    ]


def _initial(step: Step) -> str:
    return step.symbol.lstrip("[")[:1]


def _wrong_input(desk: Desk) -> float:
    used, other = desk.rng.choice(_look_alikes(desk.course, desk.step))
    return desk.worked(None, **{used: desk.values[other]})


def _is_read_from_a_row(_: Course, step: Step) -> bool:
    """A size that must reach a minimum is left to `rounded_down`: its row above is the same mistake."""
    method = step.method
    if isinstance(method, Options):
        return method.where is not None and method.minimum is None
    return isinstance(method, Interpolation)


def _wrong_table_row(desk: Desk) -> float:
    method = desk.step.method
    assert isinstance(method, Options | Interpolation)
    cells = method.table.columns[method.column if isinstance(method, Options) else method.columns[0]]
    rows = rows_taken(desk.step, {**desk.values, desk.step.id: desk.right}) or [-9]
    row = desk.rng.choice([rows[0] - 2, rows[0] - 1, rows[0] - 1, rows[-1] + 1, rows[-1] + 1, rows[-1] + 2])
    return float(cells[row]) if 0 <= row < len(cells) else math.nan


def _is_from_a_series(_: Course, step: Step) -> bool:
    method = step.method
    if isinstance(method, Options):
        return step.kind == "choice" and method.minimum is not None and not step.is_text
    return isinstance(method, Range) and method.step is not None


def _not_standard(desk: Desk) -> float:
    """The calculated size is kept, or rounded up to a whole number that is in no series."""
    method = desk.step.method
    if isinstance(method, Range):
        value = three_figures((method.default or method.minimum).at(desk.values))
        return value if method.step and value % method.step else math.nan
    assert isinstance(method, Options) and method.minimum is not None
    least = method.minimum.at(desk.values)
    value = desk.rng.choice([three_figures(least), float(np.ceil(least))])
    return math.nan if value in method.table.columns[method.column] else value


def _rounded_down(desk: Desk) -> float:
    method = desk.step.method
    if isinstance(method, Formula):
        return _edited(desk, "downwards")
    assert isinstance(method, Options | Range) and method.minimum is not None
    least = method.minimum.at(desk.values)
    if isinstance(method, Range):
        return float(np.floor(least / (method.step or 1)) * (method.step or 1))
    cells = method.table.columns[method.column]
    return float(max(cells[cells <= least], default=math.nan))


def _printed(course: Course, step: Step) -> list[float]:
    return [encode(example.values[step.id]) for example in course.examples if step.id in example.values]


def _random(least: float, most: float) -> Callable[[Desk], float]:
    def make(desk: Desk) -> float:
        return desk.right * math.exp(
            desk.rng.choice([-1, 1]) * desk.rng.uniform(math.log(least), math.log(most))
        )

    return make


# A name is the cause that should be given, with the sort of mistake after a colon.
KINDS: Mapping[str, Kind] = {
    "sign": Kind(_is_calculated, _sign),
    "power_of_ten": Kind(_is_calculated, _power_of_ten),
    "degrees_radians": Kind(_has_angles, _degrees_radians),
    "rpm_rad_s": Kind(lambda course, step: bool(_speeds(course, step)), _rpm_rad_s),
    **{
        f"digit_slip:{how}": Kind(_is_calculated, _digit_slip(how), pen_only=0.5, rounded=False)
        for how in ("transposed", "dropped", "mistyped")
    },
    "wrong_formula": Kind(lambda course, step: bool(_formula_sorts(course, step)), _wrong_formula),
    "wrong_input": Kind(lambda course, step: bool(_look_alikes(course, step)), _wrong_input),
    "wrong_table_row": Kind(_is_read_from_a_row, _wrong_table_row),
    "not_standard": Kind(_is_from_a_series, _not_standard),
    "rounded_down": Kind(
        lambda course, step: _is_from_a_series(course, step) or "downwards" in _edits_of(step), _rounded_down
    ),
    "stale_value": Kind(
        lambda course, step: bool(_printed(course, step)),
        lambda desk: desk.rng.choice(_printed(desk.course, desk.step)),
        rounded=False,
    ),
    BORROWED: Kind(_is_calculated, lambda desk: desk.theirs),
    "random:near": Kind(_is_calculated, _random(1.03, 2), pen_only=0.5),
    "random:far": Kind(_is_calculated, _random(2, 10), pen_only=0.5),
}


def _declared(mistake: Mistake, desk: Desk) -> float:
    """NaN for one that reads a value the student has not come to yet."""
    return mistake.expression.at(dict.fromkeys(mistake.expression.names, math.nan) | dict(desk.values))


def declared_kinds(course: Course) -> dict[str, Kind]:
    def kind(mistake: Mistake) -> Kind:
        return Kind(lambda _, step: step.id == mistake.step, partial(_declared, mistake))

    return {f"declared:{mistake.id}": kind(mistake) for mistake in course.mistakes}


def declared_as(desk: Desk, wrong: float, within: float = 1e-9) -> tuple[str, ...]:
    """The causes of the course's own mistakes that come to this very value."""
    known = (mistake for mistake in desk.course.mistakes if mistake.step == desk.step.id)
    return tuple(
        mistake.cause for mistake in known if math.isclose(_declared(mistake, desk), wrong, rel_tol=within)
    )
