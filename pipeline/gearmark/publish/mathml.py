"""A formula's tree as MathML, in symbols or with the numbers put in."""

import ast
import math
from collections.abc import Callable, Iterable, Sequence
from enum import IntEnum
from functools import cache
from html import escape
from typing import NamedTuple

from markupsafe import Markup

from gearmark.course.model import Course, Step
from gearmark.formula.library import functions
from gearmark.formula.values import Value
from gearmark.messages import Language, translate
from gearmark.publish import notation


class Binding(IntEnum):
    """How tightly a part holds together, which decides where brackets are needed."""

    RELATION = 0
    SUM = 1
    NEGATIVE = 2
    PRODUCT = 3
    FRACTION = 4
    ATOM = 5


class Box(NamedTuple):
    xml: str  # one element
    width: float  # an estimate, in em
    binding: Binding = Binding.ATOM
    pieces: tuple["Box", ...] = ()  # where a line may break between them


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
_GREEK = dict(
    zip(
        ["alpha", "beta", "gamma", "delta", "eta", "lambda", "mu", "nu", "rho", "sigma", "tau", "phi", "psi"],
        "αβγδηλμνρστφψ",
        strict=True,
    )
)
_LETTER = 0.56
_WIDEST_FONT = 1.1
_PHONE_LINE = 19.0  # em
_ALWAYS_FITS = 11.0


@cache
def operator(sign: str, width: float = 1.3) -> Box:
    # A piece may begin with its sign, which must not then be spaced like a prefix.
    form = ' form="infix"' if sign in "+−" else ""
    return Box(f"<mo{form}>{escape(sign)}</mo>", width)


def words(text: str) -> Box:
    return Box(f"<mtext>{escape(text).replace(' ', '&nbsp;')}</mtext>", len(text) * _LETTER)


def row(boxes: Sequence[Box], binding: Binding = Binding.ATOM) -> Box:
    xml = "".join([box.xml for box in boxes])
    return Box(f"<mrow>{xml}</mrow>", sum(box.width for box in boxes), binding)


def joined(left: Box, sign: Box, right: Box, binding: Binding) -> Box:
    """`left sign right`, with leave to break the line before the sign."""
    first, *rest = right.pieces or (right,)
    pieces = (*(left.pieces or (left,)), row([sign, first]), *rest)
    return Box(
        f"<mrow>{left.xml}{sign.xml}{right.xml}</mrow>",
        left.width + sign.width + right.width,
        binding,
        pieces,
    )


def after(sign: str, box: Box) -> Box:
    """The next term of a chain, with the relation that leads to it."""
    relation = operator(sign)
    pieces = (row([relation, box.pieces[0]]), *box.pieces[1:]) if box.pieces else ()
    return Box(f"<mrow>{relation.xml}{box.xml}</mrow>", relation.width + box.width, Binding.RELATION, pieces)


def line(terms: Iterable[Box]) -> Markup:
    """Terms side by side. Browsers do not break MathML, so each part that may wrap is a formula of its own,
    and one that is still too wide for a phone tells the stylesheet its width, to be scaled down."""
    parts = [
        part
        for term in terms
        for part in (term.pieces if term.width > _PHONE_LINE and term.pieces else [term])
    ]
    spans = (
        f'<span class="long" style="--em:{part.width * _WIDEST_FONT:.0f}">{_math(part)}</span>'
        if part.width > _ALWAYS_FITS
        else _math(part)
        for part in parts
    )
    return Markup(f'<div class="formula">{"".join(spans)}</div>')


class Typesetter:
    def __init__(self, course: Course, lang: Language) -> None:
        self.course = course
        self.lang = lang
        self._comma = Box(f"<mo>{';' if lang == 'uk' else ','}</mo>", 0.5)
        self._symbols: dict[str, Box] = {}

    def step(self, step: Step) -> Box:
        return self.symbol(step.symbol) if step.symbol else words(step.title.render(self.lang))

    def symbol(self, symbol: str) -> Box:
        if symbol not in self._symbols:
            parts = [_symbol_part(*part) for part in notation.symbol_parts(symbol)]
            is_one = symbol[0] + symbol[-1] == "[]"  # "F_a/C_0" is a quotient
            self._symbols[symbol] = (
                parts[0] if len(parts) == 1 else row(parts, Binding.ATOM if is_one else Binding.PRODUCT)
            )
        return self._symbols[symbol]

    def value(self, value: Value | None, unit: str = "", digits: int = notation.DIGITS) -> Box:
        if not isinstance(value, float | int) or not math.isfinite(value):
            return words(notation.value_text(self.course, value, self.lang))
        text, power = notation.number_parts(value, self.lang, digits)
        box = Box(f"<mn>{text}</mn>", len(text) * _LETTER, Binding.NEGATIVE if value < 0 else Binding.ATOM)
        if power:
            ten = _raised(Box("<mn>10</mn>", 1.1), self.value(float(power)))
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
                return Box("<mi>π</mi>", _LETTER)
            case ast.Name() | ast.Attribute():
                return self._name(node, lookup)
            case ast.BinOp():
                return self._arithmetic(node, lookup)
            case ast.UnaryOp(op=ast.USub()):
                operand = _bound(self.formula(node.operand, lookup), Binding.PRODUCT)
                return row([Box("<mo>−</mo>", 0.8), operand], Binding.NEGATIVE)
            case ast.UnaryOp(op=ast.Not()):
                operand = _fenced(self.formula(node.operand, lookup))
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
                    _fenced(self.formula(part, lookup))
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
            return _raised(Box("<mn>10</mn>", 1.1), self.value(math.log10(value)))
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
        return self.symbol(
            f"{_GREEK.get(base, base)}_{low}_{mark}" if low else f"{_GREEK.get(base, base)}_{mark}"
        )

    def _series(self, node: ast.expr | None) -> Box:
        if isinstance(node, ast.List):
            return _fenced(self._listed([self.formula(member) for member in node.elts]), "{}")
        return words(translate("math.series", self.lang))

    def _arithmetic(self, node: ast.BinOp, lookup: Lookup | None) -> Box:
        if isinstance(node.op, ast.Pow):
            return self._power(node.left, node.right, lookup)
        left, right = self.formula(node.left, lookup), self.formula(node.right, lookup)
        if isinstance(node.op, ast.Div):
            width = max(left.width, right.width) + 0.3
            return Box(f"<mfrac>{left.xml}{right.xml}</mfrac>", width, Binding.FRACTION)
        if isinstance(node.op, ast.Add | ast.Sub):
            is_sum = isinstance(node.op, ast.Add)
            plain = is_sum and right.binding is Binding.SUM and not _starts_negative(right)
            right = right if plain else _bound(right, Binding.PRODUCT)
            return joined(_bound(left, Binding.SUM), operator("+" if is_sum else "−"), right, Binding.SUM)
        left = _bound(left, Binding.NEGATIVE)
        if isinstance(node.op, ast.Mod):
            return joined(left, operator("mod", 2.4), _bound(right, Binding.ATOM), Binding.SUM)
        return joined(
            left, operator("·", 0.7), _bound(right, Binding.PRODUCT), min(left.binding, Binding.PRODUCT)
        )

    def _power(self, base: ast.expr, exponent: ast.expr, lookup: Lookup | None) -> Box:
        match base, exponent:
            case _, ast.BinOp(left=ast.Constant(value=1), op=ast.Div(), right=degree):
                return _root(self.formula(base, lookup), self.formula(degree, lookup))
            case _, ast.Constant(value=0.5):
                return _root(self.formula(base, lookup))
            case ast.Call(func=ast.Name(id=name), args=[angle]), ast.Constant() if name in _TRIGONOMETRY:
                return _applied(
                    _raised(self._function(name), self.formula(exponent)), self._angle(angle, lookup)
                )
            case _, ast.BinOp(op=ast.Div(), left=above, right=below):
                parts = [_bound(self.formula(part, lookup), Binding.ATOM) for part in (above, below)]
                raised = row([parts[0], Box('<mo lspace="0" rspace="0">/</mo>', 0.5), parts[1]])
            case _:
                raised = self.formula(exponent, lookup)
        return _raised(_bound(self.formula(base, lookup), Binding.ATOM), raised)

    def _call(self, name: str, nodes: list[ast.expr], lookup: Lookup | None) -> Box:
        is_value = nodes and 0 not in functions()[name].series
        first = self.formula(nodes[0], lookup) if is_value else self._series(None)
        match name:
            case "sqrt":
                return _root(first)
            case "cbrt":
                return _root(first, self.value(3.0))
            case "hypot":
                squares = [ast.BinOp(side, ast.Pow(), ast.Constant(2)) for side in nodes]
                return _root(self.formula(ast.BinOp(squares[0], ast.Add(), squares[1]), lookup))
            case "radians" | "degrees":
                pi, half_turn = "<mi>π</mi>", "<mn>180°</mn>"
                factor = Box(f"<mfrac>{pi + half_turn if name == 'radians' else half_turn + pi}</mfrac>", 2.4)
                return joined(_bound(first, Binding.PRODUCT), operator("·", 0.7), factor, Binding.PRODUCT)
            case "up" | "down":
                fenced = _fenced(first, _FENCES[name])
                return Box(f"<msub>{fenced.xml}{self._series(None).xml}</msub>", fenced.width + 2)
            case "abs" | "ceil" | "floor":
                return _fenced(first, _FENCES[name])
            case "sin" | "cos" | "tan" | "cot":
                return _applied(self._function(name), self._angle(nodes[0], lookup))
        series = functions()[name].series
        rest = [
            self._series(node) if index in series else self.formula(node, lookup)
            for index, node in enumerate(nodes[1:], start=1)
        ]
        return row([self._function(name), _fenced(self._listed([first, *rest]))])

    def _angle(self, node: ast.expr, lookup: Lookup | None) -> Box:
        """A bare number gets its degree sign."""
        box = self.formula(node, lookup)
        return row([box, words("°")], box.binding) if box.xml.startswith("<mn>") else box

    def _function(self, name: str) -> Box:
        shown = translate(f"math.{name}", self.lang) if name in _NAMED else name.replace("_", "\u00a0")
        return Box(f'<mi mathvariant="normal">{shown}</mi>', len(shown) * _LETTER)

    def _listed(self, boxes: list[Box]) -> Box:
        box = boxes[0]
        for other in boxes[1:]:
            box = joined(box, self._comma, other, Binding.RELATION)
        return box

    def _word(self, name: str) -> Box:
        return words(f" {translate(f'math.{name}', self.lang)} ")


def _math(box: Box) -> str:
    return f'<math displaystyle="true">{box.xml}</math>'


def _symbol_part(base: str, low: str, sign: str) -> Box:
    if sign:
        return Box(f'<mo stretchy="false" lspace="0" rspace="0">{escape(sign)}</mo>', 0.4)
    stem = base.rstrip("′'*")
    letters = f"<mn>{stem}</mn>" if stem.isdigit() else f"<mi>{stem}</mi>"
    if stem != base:
        letters = f"<mrow>{letters}<mtext>{escape(base[len(stem) :])}</mtext></mrow>"
    width = (len(base) + 0.2 + 0.7 * len(low)) * _LETTER
    return Box(f"<msub>{letters}<mtext>{escape(low)}</mtext></msub>" if low else letters, width)


def _starts_negative(box: Box) -> bool:
    return bool(box.pieces) and box.pieces[0].binding is Binding.NEGATIVE


def _bound(box: Box, binding: Binding) -> Box:
    return box if box.binding >= binding else _fenced(box)


def _fenced(box: Box, fences: str = "()") -> Box:
    opening, closing = (Box(f"<mo>{fence}</mo>", 0.45) for fence in fences)
    whole = row([opening, box, closing])
    if box.width <= _PHONE_LINE or len(box.pieces) < 2:
        return whole
    first, *middle, last = box.pieces
    return whole._replace(pieces=(row([opening, first]), *middle, row([last, closing])))


def _raised(base: Box, exponent: Box) -> Box:
    if base.xml.startswith("<msub>"):
        inner = base.xml.removeprefix("<msub>").removesuffix("</msub>")
        return Box(f"<msubsup>{inner}{exponent.xml}</msubsup>", base.width, Binding.FRACTION)
    return Box(f"<msup>{base.xml}{exponent.xml}</msup>", base.width + 0.7 * exponent.width, Binding.FRACTION)


def _root(radicand: Box, degree: Box | None = None) -> Box:
    xml = f"<mroot>{radicand.xml}{degree.xml}</mroot>" if degree else f"<msqrt>{radicand.xml}</msqrt>"
    return Box(xml, radicand.width + 1.2, Binding.FRACTION)


def _applied(function: Box, angle: Box) -> Box:
    if angle.binding < Binding.FRACTION:
        return row([function, _fenced(angle)], Binding.FRACTION)
    return row([function, Box('<mspace width=".17em"></mspace>', 0.2), angle], Binding.PRODUCT)
