"""A formula's tree as MathML, in symbols or with the numbers put in."""

import ast
import math
from collections.abc import Callable
from functools import cache

from gearmark.course.model import Course, Step
from gearmark.formula.library import functions
from gearmark.formula.values import Value
from gearmark.publish.typeset import boxes, notation
from gearmark.publish.typeset.boxes import (
    Binding,
    Box,
    bound,
    in_brackets,
    joined,
    operator,
    row,
    sign,
    words,
)
from gearmark.text.messages import Language, translate

# The value of a name or of a catalogue's cell; None keeps its symbol.
Lookup = Callable[[ast.Name | ast.Attribute], Value | None]

RELATIONS: dict[type[ast.cmpop], str] = {
    ast.Lt: "<",
    ast.LtE: "≤",
    ast.Gt: ">",
    ast.GtE: "≥",
    ast.Eq: "=",
    ast.NotEq: "≠",
    ast.In: "∈",
    ast.NotIn: "∉",
}
_FENCES = {"abs": "||", "ceil": "⌈⌉", "floor": "⌊⌋", "up": "⌈⌉", "down": "⌊⌋"}
_TRIGONOMETRY = ("sin", "cos", "tan", "cot")
_NAMED = (*_TRIGONOMETRY[2:], "asin", "acos", "atan", "log10", "round", "nearest", "known")
_TEN = boxes.digits("10")._replace(width=1.1)
_GREEK_NAMES = "alpha beta gamma delta eta lambda mu nu rho sigma tau phi psi"
_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδηλμνρστφψ", strict=True))


class Typesetter:
    def __init__(self, course: Course, lang: Language) -> None:
        self.course = course
        self.lang = lang
        self._comma = sign(";" if lang == "uk" else ",", 0.5)

    def step(self, step: Step) -> Box:
        return _symbol(step.symbol) if step.symbol else words(step.title.render(self.lang))

    def value(self, value: Value | None, unit: str = "", digits: int = notation.DIGITS) -> Box:
        if not isinstance(value, float | int) or not math.isfinite(value):
            return words(notation.value_text(self.course, value, self.lang))
        text, exponent = notation.number_parts(value, self.lang, digits)
        box = boxes.digits(text, Binding.NEGATIVE if value < 0 else Binding.ATOM)
        if exponent:
            ten = boxes.power(_TEN, self.value(float(exponent)))
            box = (
                ten if text == "1" else row([box, operator("·", 0.7), ten], min(box.binding, Binding.PRODUCT))
            )
        return row([box, words(notation.unit_suffix(unit, self.lang))], box.binding) if unit else box

    def formula(self, node: ast.expr, lookup: Lookup | None = None) -> Box:
        """Without `lookup`, in symbols."""
        match node:
            case ast.Constant(value=str() as text):
                return self.value(text)
            case ast.Constant(value=int() | float() as constant):
                return self._constant(float(constant))
            case ast.Name(id="pi"):
                return boxes.letters("π")
            case ast.Name() | ast.Attribute():
                return self._name(node, lookup)
            case ast.BinOp():
                return self._arithmetic(node, lookup)
            case ast.UnaryOp(op=ast.USub()):
                operand = bound(self.formula(node.operand, lookup), Binding.PRODUCT)
                return row([sign("−", 0.8), operand], Binding.NEGATIVE)
            case ast.UnaryOp(op=ast.Not()):
                operand = in_brackets(self.formula(node.operand, lookup))
                return row([self._word("not"), operand], Binding.RELATION)
            case ast.UnaryOp():
                return self.formula(node.operand, lookup)
            case ast.Compare():
                box = self.formula(node.left, lookup)
                for relation, side in zip(node.ops, node.comparators, strict=True):
                    other = (
                        self._series(side)
                        if isinstance(relation, ast.In | ast.NotIn)
                        else self.formula(side, lookup)
                    )
                    box = joined(box, operator(RELATIONS[type(relation)]), other, Binding.RELATION)
                return box
            case ast.BoolOp():
                box, *others = (
                    in_brackets(self.formula(part, lookup))
                    if isinstance(part, ast.BoolOp)
                    else self.formula(part, lookup)
                    for part in node.values
                )
                word = self._word("and" if isinstance(node.op, ast.And) else "or")
                for other in others:
                    box = joined(box, word, other, Binding.RELATION)
                return box
            case ast.IfExp():
                then, test, otherwise = (
                    self.formula(part, lookup) for part in (node.body, node.test, node.orelse)
                )
                box = joined(then, self._word("if"), test, Binding.RELATION)
                return joined(box, self._word("otherwise"), otherwise, Binding.RELATION)
            case ast.Call(func=ast.Name(id=name)):
                return self._call(name, node.args, lookup)
        return self._series(node)

    def _constant(self, value: float) -> Box:
        if value >= 1e5 and math.log10(value).is_integer():
            return boxes.power(_TEN, self.value(math.log10(value)))
        return self.value(value, digits=10)

    def _name(self, node: ast.Name | ast.Attribute, lookup: Lookup | None) -> Box:
        value = lookup(node) if lookup else None
        if isinstance(node, ast.Name):
            step = self.course.steps[node.id]
            return (
                self.step(step) if value is None else self.value(value, "deg" if step.unit == "deg" else "")
            )
        if value is not None:
            return self.value(value)
        base, _, low = node.attr.partition("_")
        mark = translate("math.from_table", self.lang)
        return _symbol(_GREEK.get(base, base) + (f"_{low}_{mark}" if low else f"_{mark}"))

    def _series(self, node: ast.expr | None) -> Box:
        if isinstance(node, ast.List):
            return in_brackets(self._listed([self.formula(member) for member in node.elts]), "{}")
        return words(translate("math.series", self.lang))

    def _arithmetic(self, node: ast.BinOp, lookup: Lookup | None) -> Box:
        if isinstance(node.op, ast.Pow):
            return self._power(node.left, node.right, lookup)
        left, right = self.formula(node.left, lookup), self.formula(node.right, lookup)
        if isinstance(node.op, ast.Div):
            return boxes.fraction(left, right)
        if isinstance(node.op, ast.Add | ast.Sub):
            is_sum = isinstance(node.op, ast.Add)
            plain = is_sum and right.binding is Binding.SUM and not _starts_negative(right)
            right = right if plain else bound(right, Binding.PRODUCT)
            return joined(bound(left, Binding.SUM), operator("+" if is_sum else "−"), right, Binding.SUM)
        left = bound(left, Binding.NEGATIVE)
        if isinstance(node.op, ast.Mod):
            return joined(left, operator("mod", 2.4), bound(right, Binding.ATOM), Binding.SUM)
        return joined(
            left, operator("·", 0.7), bound(right, Binding.PRODUCT), min(left.binding, Binding.PRODUCT)
        )

    def _power(self, base: ast.expr, exponent: ast.expr, lookup: Lookup | None) -> Box:
        match base, exponent:
            case _, ast.BinOp(left=ast.Constant(value=1), op=ast.Div(), right=degree):
                return boxes.radical(self.formula(base, lookup), self.formula(degree, lookup))
            case _, ast.Constant(value=0.5):
                return boxes.radical(self.formula(base, lookup))
            case ast.Call(func=ast.Name(id=name), args=[angle]), ast.Constant() if name in _TRIGONOMETRY:
                return boxes.applied(
                    boxes.power(self._function(name), self.formula(exponent)), self._angle(angle, lookup)
                )
            case _, ast.BinOp(op=ast.Div(), left=above, right=below):
                parts = [bound(self.formula(part, lookup), Binding.ATOM) for part in (above, below)]
                raised = row([parts[0], sign("/", 0.5, gap="0"), parts[1]])
            case _:
                raised = self.formula(exponent, lookup)
        return boxes.power(bound(self.formula(base, lookup), Binding.ATOM), raised)

    def _call(self, name: str, nodes: list[ast.expr], lookup: Lookup | None) -> Box:
        is_value = nodes and 0 not in functions()[name].series
        first = self.formula(nodes[0], lookup) if is_value else self._series(None)
        match name:
            case "sqrt":
                return boxes.radical(first)
            case "cbrt":
                return boxes.radical(first, self.value(3.0))
            case "hypot":
                squares = [ast.BinOp(side, ast.Pow(), ast.Constant(2)) for side in nodes]
                return boxes.radical(self.formula(ast.BinOp(squares[0], ast.Add(), squares[1]), lookup))
            case "radians" | "degrees":
                pi, half_turn = boxes.letters("π"), boxes.digits("180°")._replace(width=2.1)
                factor = boxes.fraction(pi, half_turn) if name == "radians" else boxes.fraction(half_turn, pi)
                return joined(bound(first, Binding.PRODUCT), operator("·", 0.7), factor, Binding.PRODUCT)
            case "up" | "down":
                fenced = in_brackets(first, _FENCES[name])
                return boxes.subscript(fenced, self._series(None))._replace(width=fenced.width + 2)
            case "abs" | "ceil" | "floor":
                return in_brackets(first, _FENCES[name])
            case "sin" | "cos" | "tan" | "cot":
                return boxes.applied(self._function(name), self._angle(nodes[0], lookup))
        series = functions()[name].series
        rest = [
            self._series(node) if index in series else self.formula(node, lookup)
            for index, node in enumerate(nodes[1:], start=1)
        ]
        return row([self._function(name), in_brackets(self._listed([first, *rest]))])

    def _angle(self, node: ast.expr, lookup: Lookup | None) -> Box:
        """A bare number gets its degree sign."""
        box = self.formula(node, lookup)
        return row([box, words("°")], box.binding) if box.xml.startswith("<mn>") else box

    def _function(self, name: str) -> Box:
        shown = translate(f"math.{name}", self.lang) if name in _NAMED else name.replace("_", "\u00a0")
        return boxes.letters(shown, upright=True)

    def _listed(self, members: list[Box]) -> Box:
        box = members[0]
        for other in members[1:]:
            box = joined(box, self._comma, other, Binding.RELATION)
        return box

    def _word(self, name: str) -> Box:
        return words(f" {translate(f'math.{name}', self.lang)} ")


@cache
def _symbol(symbol: str) -> Box:
    parts = [_symbol_part(*part) for part in notation.symbol_parts(symbol)]
    is_one = symbol[0] + symbol[-1] == "[]"  # "F_a/C_0" is a quotient
    return parts[0] if len(parts) == 1 else row(parts, Binding.ATOM if is_one else Binding.PRODUCT)


def _symbol_part(base: str, low: str, mark: str) -> Box:
    if mark:
        return sign(mark, 0.4, rigid=True, gap="0")
    stem = base.rstrip("′'*")
    box = boxes.digits(stem) if stem.isdigit() else boxes.letters(stem)
    if stem != base:
        box = row([box, words(base[len(stem) :])])
    width = (len(base) + 0.2 + 0.7 * len(low)) * boxes.LETTER
    return (boxes.subscript(box, words(low)) if low else box)._replace(width=width)


def _starts_negative(box: Box) -> bool:
    return bool(box.pieces) and box.pieces[0].binding is Binding.NEGATIVE
