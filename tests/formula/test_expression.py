import ast
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearmark.formula.expression import Expression
from gearmark.formula.scope import Context
from gearmark.formula.syntax import FormulaError, parse, substitute
from gearmark.formula.values import encode

CONTEXT = Context({"a": False, "b": False, "nothing": False, "steel": True})
VALUES = {"a": 3.0, "b": 4.0, "nothing": math.nan, "steel": encode("45")}


def value_of(text):
    return Expression(parse(text), CONTEXT).at(VALUES)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("hypot(a, b)", 5),
        ("-a^2 + 2 * b^2", 23),
        ("a · b − 2", 10),
        ("sin(30) + cos(60) + tan(45) + cot(45)", 3),
        ("acos(0.5)", 60),
        ("cbrt(-27)", -3),
        ("ceil(2.2 * 25)", 55),
        ("floor(0.3 / 0.1)", 3),
        ("round(2.675, 2)", 2.68),
        ("round(-2.5)", -3),
        ("up(0.1 * 3, [0.3, 0.4])", 0.3),
        ("down(b, [1, 2, 5])", 2),
        ("nearest(b, [3, 5])", 5),
        ("1 if steel == '45' else 2", 1),
        ("1 if 2 < a <= 3 and not b in [1, 2] else 2", 1),
        ("0.1 + 0.2 <= 0.3", 1),
        ("a if a > 1 else nothing", 3),
        ("nothing > 1 or a > 1", 1),
        ("nothing > 1 and a > 9", 0),
        ("known(nothing)", 0),
    ],
)
def test_evaluates(text, expected):
    assert value_of(text) == pytest.approx(expected)


@pytest.mark.parametrize(
    "text",
    [
        "a / 0",
        "sqrt(-a)",
        "acos(a)",
        "9^9^9^9",
        "up(b, [1, 2])",
        "nothing > 1",
        "1 if nothing > 1 else 2",
        "max(a, nothing)",
    ],
)
def test_what_has_no_value_is_nan_and_never_zero(text):
    assert math.isnan(value_of(text))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("__import__('os')", "not permitted"),
        ("a.__class__", "not permitted"),
        ("(lambda: 1)()", "not permitted"),
        ("[x for x in (1, 2)]", "not permitted"),
        ("a[0]", "not permitted"),
        ("sqrt(x=a)", "not permitted"),
        ("f'{a}'", "not permitted"),
        ("1j", "not permitted"),
        ("sqr(a)", "Did you mean “sqrt”"),
        ("stel", "Did you mean “steel”"),
        ("0,5 * a", "decimal point"),
        ("sqrt(0,5)", "decimal comma"),
        ("steel * 2", "is text"),
        ("steel == 45", "mixes text"),
        ("up(a, b)", "not a series"),
        ("(a + ", "brackets"),
        ("-" * 500 + "a", "nested"),
    ],
)
def test_refuses_what_is_outside_the_language(text, said):
    with pytest.raises(FormulaError) as error:
        Expression(parse(text), CONTEXT)
    assert said in str(error.value.message)


@settings(derandomize=True, max_examples=300, deadline=None)
@given(
    st.lists(
        st.sampled_from([*"ab012()[]+-*/^,.<'", "steel", "max", "up", " if ", " else ", " in ", "=="]),
        max_size=12,
    )
)
def test_any_text_is_a_formula_or_a_formula_error(pieces):
    try:
        expression = Expression(parse("".join(pieces)), CONTEXT)
    except FormulaError as error:
        assert error.message.render("uk")
    else:
        assert not np.isinf(expression({name: np.full(2, value) for name, value in VALUES.items()})).any()


@settings(derandomize=True, max_examples=200, deadline=None)
@given(
    st.sampled_from(
        ["p * a + q", "a - p * b * q", "p - a / q", "-p * q + b", "a * p - q * b", "p / a - q", "a^p + q"]
    ),
    st.lists(st.sampled_from(["0", "1", "-1", "-b", "a", "2"]), min_size=2, max_size=2),
)
def test_tidying_a_bound_formula_keeps_its_value(text, bound):
    spelled_out = text.replace("p", f"({bound[0]})").replace("q", f"({bound[1]})")
    tidied = ast.unparse(substitute(parse(text), {"p": parse(bound[0]), "q": parse(bound[1])}))
    assert value_of(tidied) == pytest.approx(value_of(spelled_out), nan_ok=True)
