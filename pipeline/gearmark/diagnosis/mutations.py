"""Every small change to a formula, and what each makes of it.

The tree is walked once. Each node hands up its own value and a stack of its changed ones, so the cost is
that of a few evaluations, not of one for every change.
"""

import ast
import math
from collections import ChainMap
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from gearmark.diagnosis.causes import Cause, Guess
from gearmark.diagnosis.likelihood import Predictions
from gearmark.formula.compiler import ARITHMETIC
from gearmark.formula.expression import Expression
from gearmark.formula.library import functions
from gearmark.formula.values import Floats

Change = tuple[Guess, Floats]

_TRIGONOMETRY = ("sin", "cos", "tan", "cot")
_INVERSE_TRIGONOMETRY = ("asin", "acos", "atan")
_MISTAKEN_FOR: Mapping[str, Mapping[str, float]] = {
    "sin": {"cos": 1, "tan": 0.5},
    "cos": {"sin": 1, "tan": 0.1},
    "tan": {"sin": 0.5, "cot": 0.5, "cos": 0.2},
    "cot": {"tan": 1},
    "asin": {"acos": 1, "atan": 0.3},
    "acos": {"asin": 1},
    "atan": {"asin": 0.3, "acos": 0.1},
    "sqrt": {"cbrt": 0.5},
    "cbrt": {"sqrt": 1},
    "ln": {"log10": 1},
    "log10": {"ln": 1},
    "min": {"max": 1},
    "max": {"min": 1},
}
_DOWNWARDS = {"ceil": "floor", "up": "down", "round": "floor", "nearest": "down"}


def changed_formulas(
    expression: Expression, scope: Mapping[str, Floats], shape: tuple[int, ...]
) -> Predictions:
    walk = _Walk(expression, scope, shape)
    guesses, values = walk.visit(expression.tree)
    if sum(_called(node) in _TRIGONOMETRY + _INVERSE_TRIGONOMETRY for node in ast.walk(expression.tree)) > 1:
        in_radians = expression.with_tree(_in_radian_mode(expression.tree))(scope)
        guesses.append(Guess(Cause.DEGREES_RADIANS, "radian_mode", 3))
        values = np.concatenate([values, np.broadcast_to(in_radians, (1, *shape))])
    return guesses, values


class _Walk:
    def __init__(self, expression: Expression, scope: Mapping[str, Floats], shape: tuple[int, ...]) -> None:
        self.expression, self.scope, self.shape = expression, scope, shape
        self.value: dict[ast.expr, Floats] = {}

    def visit(self, node: ast.expr) -> Predictions:
        operands = _operands(node)
        below = [self.visit(operand) for operand in operands]
        values = [self.value[operand] for operand in operands]
        self.value[node] = self._apply(node, values)
        changes = list(self._changes(node))
        guesses = [guess for guess, _ in changes]
        stacks = [np.empty((len(changes), *self.shape))]
        for index, (_, value) in enumerate(changes):
            stacks[0][index] = value
        for position, (inner, stack) in enumerate(below):
            if inner:
                guesses += inner
                stacks.append(self._apply(node, [*values[:position], stack, *values[position + 1 :]]))
        return guesses, np.concatenate(stacks)

    def _apply(self, node: ast.expr, values: list[Floats]) -> Floats:
        """The node's own operation on these values of its operands."""
        match node:
            case ast.Name(id=name) if name in self.scope:
                return self.scope[name]
            case ast.Constant(value=int() | float() as number):
                return np.asarray(float(number))
            case ast.BinOp():
                return np.asarray(ARITHMETIC[type(node.op)](*values))
            case ast.UnaryOp(op=ast.USub()):
                return -values[0]
            case ast.Call(func=ast.Name(id=name)) if values and len(values) == len(node.args):
                return functions()[name].call(*values)
        holes = {f"_{index}": value for index, value in enumerate(values)}
        names: list[ast.expr] = [ast.Name(name) for name in holes]
        if isinstance(node, ast.IfExp):
            node = ast.IfExp(node.test, *names)
        elif isinstance(node, ast.Call):
            node = ast.Call(node.func, names + node.args[len(names) :], [])
        context = self.expression.context
        context = replace(context, steps=ChainMap(dict.fromkeys(holes, False), context.steps))  # type: ignore[arg-type]
        return Expression(node, context)({**self.scope, **holes})

    def _changes(self, node: ast.expr) -> Iterator[Change]:
        match node:
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                yield from self._of_sum(node)
            case ast.BinOp(op=ast.Mult()):
                yield from self._of_product(node)
            case ast.BinOp(op=ast.Div()):
                yield from self._of_fraction(node)
            case ast.BinOp(op=ast.Pow()):
                yield from self._of_power(node)
            case ast.UnaryOp(op=ast.USub()):
                yield Guess(Cause.SIGN, "term_sign", 0.5, {"part": node.operand}), self.value[node.operand]
            case ast.Call(func=ast.Name(id="hypot")):
                yield from self._of_resultant(node)
            case ast.Call(func=ast.Name(id=name)) if _operands(node):
                yield from self._of_call(node, name)
            case ast.IfExp(body=body, orelse=other):
                flipped = self._apply(node, [self.value[other], self.value[body]])
                is_sign = any(_is_negation(*pair) for pair in ((body, other), (other, body)))
                if is_sign:
                    yield Guess(Cause.SIGN, "term_sign", 1, {"part": _unsigned(body)}), flipped
                else:
                    yield _formula("other_case", 1.5), flipped

    def _of_sum(self, node: ast.BinOp) -> Iterator[Change]:
        left, right = self.value[node.left], self.value[node.right]
        term = right if isinstance(node.op, ast.Add) else -right
        yield Guess(Cause.SIGN, "term_sign", 1, {"part": node.right}), left - term
        yield _formula("term_dropped", 1, part=node.right), left
        if not _is(node.left, ast.Add, ast.Sub):
            yield Guess(Cause.SIGN, "term_sign", 0.2, {"part": node.left}), term - left
        yield _formula("term_dropped", 0.1 if _is(node.left, ast.Add, ast.Sub) else 0.5, part=node.left), term

    def _of_product(self, node: ast.BinOp) -> Iterator[Change]:
        left, right = self.value[node.left], self.value[node.right]
        yield _dropped("factor_dropped", node.left, 0.15 if _is(node.left, ast.Mult, ast.Div) else 1), right
        yield _dropped("factor_dropped", node.right), left
        yield _formula("divided", 0.15, part=node.right), left / right
        yield from self._without_brackets(node)

    def _of_fraction(self, node: ast.BinOp) -> Iterator[Change]:
        top, bottom = self.value[node.left], self.value[node.right]
        yield _formula("inverted", 1, part=node), bottom / top
        yield _dropped("divisor_dropped", node.right, 0.3 if _is(node.right, ast.Mult) else 1), top
        yield _formula("multiplied", 0.2, part=node.right), top * bottom
        if isinstance(node.left, ast.BinOp) and _is(node.left, ast.Mult):
            factor, last = self.value[node.left.left], node.left.right
            fraction = ast.BinOp(last, ast.Div(), node.right)
            yield _formula("inverted", 0.4, part=fraction), factor * bottom / self.value[last]
        elif isinstance(node.left, ast.Constant):
            yield _dropped("factor_dropped", node.left, 0.3), 1 / bottom
        if isinstance(node.right, ast.BinOp) and _is(node.right, ast.Mult):
            first, second = self.value[node.right.left], self.value[node.right.right]
            yield _formula("brackets", 0.4, part=node.right), top / first * second
        yield from self._without_brackets(node)

    def _without_brackets(self, node: ast.BinOp) -> Iterator[Change]:
        """a·(b + c) keyed in as a·b + c, and (a + b)/c as a + b/c."""
        value = self.value
        if isinstance(inner := node.right, ast.BinOp) and _is(inner, ast.Add, ast.Sub):
            first = self._apply(node, [value[node.left], value[inner.left]])
            yield _formula("brackets", 0.2, part=inner), self._apply(inner, [first, value[inner.right]])
        if isinstance(inner := node.left, ast.BinOp) and _is(inner, ast.Add, ast.Sub):
            last = self._apply(node, [value[inner.right], value[node.right]])
            yield _formula("brackets", 0.2, part=inner), self._apply(inner, [value[inner.left], last])

    def _of_power(self, node: ast.BinOp) -> Iterator[Change]:
        base, exponent = self.value[node.left], self.value[node.right]
        is_root = bool(np.all(np.abs(exponent) < 1))
        yield _formula("root_dropped" if is_root else "power_dropped", 1, part=node), base
        for other in (1 / 2, 1 / 3) if is_root else (2, 3, 4):
            if not np.all(exponent == other):
                shown = ast.BinOp(node.left, ast.Pow(), ast.Constant(other))
                yield _formula("replaced", 0.1 if other == 4 else 0.6, part=node, other=shown), base**other

    def _of_resultant(self, node: ast.Call) -> Iterator[Change]:
        first, second = (self.value[part] for part in node.args)
        yield _formula("root_dropped", 1, part=node), first**2 + second**2
        yield _formula("plain_sum", 1, part=node), np.abs(first) + np.abs(second)
        yield _formula("plain_sum", 0.3, part=node), first + second
        yield _formula("power_dropped", 0.3, part=node), np.sqrt(np.abs(first) + np.abs(second))
        yield (
            Guess(Cause.SIGN, "squares_subtracted", 0.3, {"part": node}),
            np.sqrt(np.abs(first**2 - second**2)),
        )
        for dropped, kept in zip(node.args, (second, first), strict=True):
            yield _formula("term_dropped", 0.5, part=dropped), np.abs(kept)

    def _of_call(self, node: ast.Call, name: str) -> Iterator[Change]:
        values = [self.value[operand] for operand in _operands(node)]
        for other, weight in _MISTAKEN_FOR.get(name, {}).items():
            call = ast.Call(ast.Name(other), node.args, [])
            yield _formula("replaced", weight, part=node, other=call), self._apply(call, values)
        if name in ("sqrt", "cbrt"):
            yield _formula("root_dropped", 1, part=node), values[0]
        elif name == "abs":
            yield Guess(Cause.SIGN, "modulus_dropped", 0.5, {"part": node}), values[0]
        elif name in _TRIGONOMETRY:
            in_radians = self._apply(node, [np.degrees(values[0])])
            yield Guess(Cause.DEGREES_RADIANS, "angle_as_radians", 2, {"part": node}), in_radians
        elif name in _INVERSE_TRIGONOMETRY:
            yield (
                Guess(Cause.DEGREES_RADIANS, "angle_in_radians", 2, {"part": node}),
                np.radians(self.value[node]),
            )
        elif name in ("radians", "degrees"):
            yield Guess(Cause.DEGREES_RADIANS, f"not_in_{name}", 2, {"part": node.args[0]}), values[0]
        elif name in _DOWNWARDS and (name != "round" or len(values) == 1):
            downwards = self._apply(ast.Call(ast.Name(_DOWNWARDS[name]), node.args, []), values)
            yield Guess(Cause.ROUNDED_DOWN, "part_rounded_down", 1, {"part": node.args[0]}), downwards
            yield Guess(Cause.NOT_STANDARD, "part_not_rounded", 1, {"part": node.args[0]}), values[0]


def _operands(node: ast.expr) -> list[ast.expr]:
    """The parts that may be changed. Conditions and series stay as they are."""
    match node:
        case ast.BinOp():
            return [node.left, node.right]
        case ast.UnaryOp(op=ast.USub()):
            return [node.operand]
        case ast.IfExp():
            return [node.body, node.orelse]
        case ast.Call(func=ast.Name(id=name)) if name != "known":
            return node.args[: min(functions()[name].series, default=len(node.args))]
    return []


def _formula(key: str, weight: float, **parts: ast.expr) -> Guess:
    return Guess(Cause.WRONG_FORMULA, key, weight, parts)


def _dropped(key: str, part: ast.expr, weight: float = 1) -> Guess:
    """A factor of 1000 is there to convert a unit."""
    base = part.left if isinstance(part, ast.BinOp) and _is(part, ast.Pow) else part
    number = base.value if isinstance(base, ast.Constant) else None
    converts = isinstance(number, int | float) and number > 0 and math.log10(number) % 1 == 0
    return Guess(Cause.POWER_OF_TEN if converts else Cause.WRONG_FORMULA, key, weight, {"part": part})


def _is(node: ast.expr, *operators: type[ast.operator]) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, operators)


def _unsigned(node: ast.expr) -> ast.expr:
    return node.operand if isinstance(node, ast.UnaryOp) else node


def _is_negation(node: ast.expr, other: ast.expr) -> bool:
    return isinstance(node, ast.UnaryOp) and ast.dump(node.operand) == ast.dump(other)


def _called(node: ast.AST) -> str:
    return node.func.id if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) else ""


def _in_radian_mode(tree: ast.expr) -> ast.expr:
    class Switch(ast.NodeTransformer):
        def visit_Call(self, node: ast.Call) -> ast.expr:
            self.generic_visit(node)
            if _called(node) in _TRIGONOMETRY:
                node.args = [ast.Call(ast.Name("degrees"), node.args, [])]
            return (
                ast.Call(ast.Name("radians"), [node], []) if _called(node) in _INVERSE_TRIGONOMETRY else node
            )

    switched: ast.expr = Switch().visit(ast.parse(ast.unparse(tree), mode="eval").body)
    return switched
