"""All the MathML that pages hold: the boxes that a formula is built of, and laying them out on a line."""

from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import cache
from html import escape
from typing import NamedTuple

from markupsafe import Markup

LETTER = 0.56
_WIDEST_FONT = 1.1
_PHONE_LINE = 19.0  # em
_ALWAYS_FITS = 11.0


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


@cache
def sign(text: str, width: float = 1.3, *, rigid: bool = False, gap: str = "", infix: bool = False) -> Box:
    form = (
        ' form="infix"' * infix + ' stretchy="false"' * rigid + f' lspace="{gap}" rspace="{gap}"' * bool(gap)
    )
    return Box(f"<mo{form}>{escape(text)}</mo>", width)


def operator(text: str, width: float = 1.3) -> Box:
    # A piece may begin with its sign, which must not then be spaced like a prefix.
    return sign(text, width, infix=text in "+−")


def words(text: str) -> Box:
    return Box(f"<mtext>{escape(text).replace(' ', '&nbsp;')}</mtext>", len(text) * LETTER)


def digits(text: str, binding: Binding = Binding.ATOM) -> Box:
    return Box(f"<mn>{text}</mn>", len(text) * LETTER, binding)


def letters(text: str, upright: bool = False) -> Box:
    """Greek stays upright: without a mathematical font its italics are boxes.

    >>> letters("ω").xml, letters("M").xml
    ('<mi mathvariant="normal">ω</mi>', '<mi>M</mi>')
    """
    is_greek = len(text) == 1 and "\u0370" <= text <= "\u03ff"
    variant = ' mathvariant="normal"' * (upright or is_greek)
    return Box(f"<mi{variant}>{text}</mi>", len(text) * LETTER)


def space(size: str) -> Box:
    return Box(f'<mspace width="{size}"></mspace>', 0.2)


def fraction(above: Box, below: Box) -> Box:
    return Box(
        f"<mfrac>{above.xml}{below.xml}</mfrac>", max(above.width, below.width) + 0.3, Binding.FRACTION
    )


def subscript(base: Box, index: Box) -> Box:
    return Box(f"<msub>{base.xml}{index.xml}</msub>", base.width + 0.7 * index.width)


def row(boxes: Sequence[Box], binding: Binding = Binding.ATOM, pieces: tuple[Box, ...] = ()) -> Box:
    xml = "".join([box.xml for box in boxes])
    return Box(f"<mrow>{xml}</mrow>", sum(box.width for box in boxes), binding, pieces)


def joined(left: Box, joint: Box, right: Box, binding: Binding) -> Box:
    """`left joint right`, with leave to break the line before the joint."""
    first, *rest = right.pieces or (right,)
    pieces = (*(left.pieces or (left,)), row([joint, first]), *rest)
    return row([left, joint, right], binding, pieces)


def after(text: str, box: Box) -> Box:
    """The next term of a chain, with the relation that leads to it."""
    relation = operator(text)
    pieces = (row([relation, box.pieces[0]]), *box.pieces[1:]) if box.pieces else ()
    return row([relation, box], Binding.RELATION, pieces)


def line(terms: Iterable[Box]) -> Markup:
    """Terms side by side. Browsers do not break MathML, so each part that may wrap is a formula of its own,
    and one that is still too wide for a phone tells the stylesheet its width, to be scaled down."""
    spans = (
        f'<span class="term">{"".join(map(_math, term.pieces))}</span>'
        if term.width > _PHONE_LINE and term.pieces
        else _math(term)
        for term in terms
    )
    return Markup(f'<div class="formula">{"".join(spans)}</div>')


def bound(box: Box, binding: Binding) -> Box:
    return box if box.binding >= binding else in_brackets(box)


def in_brackets(box: Box, fences: str = "()") -> Box:
    opening, closing = (sign(fence, 0.45) for fence in fences)
    whole = row([opening, box, closing])
    if box.width <= _PHONE_LINE or len(box.pieces) < 2:
        return whole
    first, *middle, last = box.pieces
    return whole._replace(pieces=(row([opening, first]), *middle, row([last, closing])))


def power(base: Box, exponent: Box) -> Box:
    if base.xml.startswith("<msub>"):
        inner = base.xml.removeprefix("<msub>").removesuffix("</msub>")
        return Box(f"<msubsup>{inner}{exponent.xml}</msubsup>", base.width, Binding.FRACTION)
    return Box(f"<msup>{base.xml}{exponent.xml}</msup>", base.width + 0.7 * exponent.width, Binding.FRACTION)


def radical(radicand: Box, degree: Box | None = None) -> Box:
    xml = f"<mroot>{radicand.xml}{degree.xml}</mroot>" if degree else f"<msqrt>{radicand.xml}</msqrt>"
    return Box(xml, radicand.width + 1.2, Binding.FRACTION)


def applied(function: Box, angle: Box) -> Box:
    if angle.binding < Binding.FRACTION:
        return row([function, in_brackets(angle)], Binding.FRACTION)
    return row([function, space(".17em"), angle], Binding.PRODUCT)


def math_element(*boxes: Box, in_text: bool = False) -> str:
    style = "" if in_text else ' displaystyle="true"'
    return f"<math{style}>{''.join([box.xml for box in boxes])}</math>"


def _math(box: Box) -> str:
    math = math_element(box)
    if box.width <= _ALWAYS_FITS:
        return math
    return f'<span class="long" style="--em:{box.width * _WIDEST_FONT:.0f}">{math}</span>'
