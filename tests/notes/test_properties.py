"""Seeded properties of the expression parser and the equation readers."""

import math
from contextlib import suppress
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from gearmark.notes import stream
from gearmark.notes.readers import mtef
from gearmark.publish.proofreading import shown_equality
from gearmark.text.messages import GearmarkError
from support import notes

seeded = settings(derandomize=True, deadline=None, max_examples=150, database=None)

# (the parts of an equation, its value), with the value worked out here
numbers = st.integers(11, 9999).map(lambda n: ([f"{n // 10},{n % 10}"], Fraction(n, 10)))


def combined(children):
    def combine(kind, first, second):
        (a, x), (b, y) = first, second
        assume(y)
        return {
            "+": ([*a, "+", *b], x + y),
            "-": ([*a, "−", ("brackets", b)], x - y),
            "*": ([("brackets", a), "⋅", ("brackets", b)], x * y),
            "/": ([("frac", a, b)], x / y),
            "^": ([("brackets", a), ("sup", "2")], x * x),
            "√": ([("root", "3", a)], Fraction(math.cbrt(x))),
        }[kind]

    return st.builds(combine, st.sampled_from("+-*/^√"), children, children)


expressions = combined(st.recursive(numbers, combined, max_leaves=5))


def latex(slot):
    forms = {
        "frac": r"\frac{%s}{%s}",
        "root": r"\sqrt[%s]{%s}",
        "sup": "^{%s}",
        "brackets": r"\left(%s\right)",
    }
    if isinstance(slot, list):
        return "".join(map(latex, slot))
    return slot if isinstance(slot, str) else forms[slot[0]] % tuple(map(latex, slot[1:]))


def only_step(form, parts):
    if form == "latex":
        (step,) = notes.checked(f"${latex(parts)}$").steps
    elif form == "omml":
        (step,) = notes.checked(notes.docx(notes.paragraph(notes.omml(*parts))), "a.docx").steps
    else:
        objects = [notes.equation_object(notes.mtef(form, *parts))]
        (step,) = notes.checked(
            notes.docx(notes.paragraph(notes.embedded(0)), objects=objects), "a.docx"
        ).steps
    return step


@seeded
@given(expressions, st.sampled_from(["latex", "omml", 3, 5]))
def test_a_right_result_agrees_in_every_format(expression, form):
    parts, value = expression
    step = only_step(form, ["x=", *parts, f"={float(value):.2e}"])
    assert step.verdict == "agrees"
    assert step.computed == pytest.approx(float(value), rel=1e-6, abs=1e-6)


@seeded
@given(st.lists(st.integers(101, 999), min_size=2, max_size=4), st.sampled_from([0.7, 0.9, 1.1, 1.3]))
def test_a_product_a_tenth_off_differs(factors, error):
    written = math.prod(factors) / 10 ** len(factors) * error
    line = f"F = {'·'.join(str(n / 10) for n in factors)} = {written:.1f} Н"
    assert notes.verdicts(line) == ["differs"]


def is_whole(text):
    return sum(map(text.count, stream.OPENERS)) == text.count(stream.END)


@seeded
@given(
    expressions,
    st.sampled_from([3, 5]),
    st.lists(st.tuples(st.integers(0, 999), st.integers(0, 255)), max_size=4),
    st.integers(0, 40),
)
def test_a_damaged_equation_is_read_or_called_corrupt(expression, version, changes, cut):
    data = bytearray(notes.mtef(version, *expression[0]))
    for place, byte in changes:
        data[place % len(data)] = byte
    with suppress(mtef.CorruptEquation):
        assert is_whole(mtef.read_mtef(bytes(data[: len(data) - cut])))


@seeded
@given(st.lists(st.tuples(st.integers(0, 1800), st.integers(0, 255)), min_size=1, max_size=8))
def test_a_damaged_object_never_raises(changes):
    data = bytearray(notes.equation_object(notes.mtef(3, "2+2=4")))
    for place, byte in changes:
        data[place] = byte
    assert is_whole(mtef.read_object(bytes(data)) or "")


SIGNS = "0 1 2,5 10 103 999 1e300 = = = ≈ < ≥ + - · / ÷ : ^ … ( ) [ ] { } | √ ² ° ′ % ; , . $ _ <b>"
NAMES = r"π x d_1 e sin tg max log мм Н приймаємо \frac \sqrt \left \over \text \\ \begin{cases}"
PIECES = [*SIGNS.split(), *NAMES.split(), " ", "\n", "\t", stream.END, stream.SUB]


@settings(seeded, max_examples=600)
@given(
    st.lists(st.sampled_from(PIECES), max_size=25).map("".join), st.sampled_from(["a.md", "a.tex", "a.txt"])
)
def test_any_text_is_checked_and_shown_without_a_fault(text, name):
    with suppress(GearmarkError):
        for step in notes.checked(f"x = {text} = 5", name).steps:
            assert step.verdict == "unchecked" or math.isfinite(step.computed)
            page = shown_equality(step, "uk")
            assert "<b>" not in page.formula + page.lead
