import math

import lxml.html
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from gearmark.engine.solve import solve
from gearmark.formula.syntax import parse
from gearmark.publish.typeset import notation
from gearmark.publish.typeset.formulas import Typesetter
from gearmark.publish.typeset.worked_step import StepTypesetter
from support.marking import built_in
from support.publishing import beam, text_of

SIGNS = {"−": "-", "·": "*"}
VALUES = {"u": -2.0, "HB": 3.0, "n1": 0.5}


def as_python(element):
    """Reads MathML as a person would: only brackets that can be seen hold anything together."""
    parts = [as_python(child) for child in element]
    match element.tag:
        case "mfrac":
            return f"(({parts[0]})/({parts[1]}))"
        case "msup":
            assert element[0].tag not in ("mfrac", "msup"), "a power of this needs brackets"
            return f"{parts[0]}**({parts[1]})"
        case "msqrt":
            return f"(({parts[0]})**0.5)"
        case "mrow":
            return "".join(parts)
    return "".join(SIGNS.get(sign, sign) for sign in element.text)


formulas = st.recursive(
    st.sampled_from([*VALUES, "2", "7"]),
    lambda part: (
        st.builds("({}) {} ({})".format, part, st.sampled_from("+-*/"), part)
        | st.builds(str.format, st.sampled_from(["-({})", "({})**2", "({})**3", "(({})**2)**0.5"]), part)
    ),
    max_leaves=7,
)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(formulas)
def test_a_typeset_formula_means_what_the_formula_does(formula):
    try:
        expected = eval(formula, dict(VALUES))
    except ZeroDivisionError:
        assume(False)
    typesetter = Typesetter(built_in("helical-reducer").course, "en")
    xml = typesetter.formula(parse(formula), lambda node: VALUES[node.id]).xml
    shown = as_python(lxml.html.fragment_fromstring(xml))
    assert eval(shown) == pytest.approx(expected, abs=1e-9)
    assert not any(pair in shown for pair in ("+-", "--", "*-"))


@pytest.mark.parametrize(
    ("value", "en", "uk"),
    [
        (603.4642, "603.5", "603,5"),
        (603.46, "603.46", "603,46"),
        (-0.000123456789, "−0.0001235", "−0,0001235"),
        (9999.7123, "10000", "10000"),
        (36000, "36\u202f000", "36\u202f000"),
        (2.2 * 25, "55", "55"),
        (6e-14, "0", "0"),
        (1.23456789e12, "1.235·10¹²", "1,235·10¹²"),
        (math.nan, "—", "—"),
    ],
)
def test_numbers(value, en, uk):
    assert (notation.number(value, "en"), notation.number(value, "uk")) == (en, uk)


def shown(setup, name, lang="en"):
    working = StepTypesetter(setup.course, lang).of(
        setup.course.items[name], solve(setup.course, setup.matrix).row(0)
    )
    return working, [f"{word} {text_of(formula)}".strip() for word, formula in working.lines]


@pytest.mark.parametrize(
    ("formula", "lines"),
    [
        ("F * tan(20)", ["x=F·tg20°=1000·tg20°=364 Н"]),
        ("F * 0.25 if a > 100 else F * 0.5", ["Оскільки a=50 мм≤100", "x=F·0,5=1000·0,5=500 Н"]),
        ("F + (a if 10 < a < 20 else -a)", ["Оскільки a=50 мм≥20", "x=F−a=1000−50=950 Н"]),
        ("up(F + 1, [900, 1200])", ["x=F+1=1000+1=1001→1200 Н"]),
        ("F", ["x=F=1000 Н"]),
        ("12", ["x=12 Н"]),
    ],
)
def test_formula_then_numbers_then_result(tmp_path, formula, lines):
    setup = beam(tmp_path, f'x = {{ title = "x", unit = "N", formula = "{formula}" }}')
    assert shown(setup, "x", "uk")[1] == lines


def test_of_a_ladder_only_the_case_that_holds_is_shown(tmp_path):
    assert shown(beam(tmp_path), "K")[1] == ["Since F=1000 N<5000", "K=1.2"]


def test_a_choice_shows_what_is_permitted_and_the_row_taken(tmp_path):
    working, lines = shown(beam(tmp_path), "d")
    assert lines == ["Picked by Wmin = 1000 mm³"]
    assert working.permitted == "30, 40\u00a0mm"
    assert [(column.heading, column.cells) for column in working.rows.columns] == [
        ("d", ("40",)),
        ("W", ("6280",)),
    ]


def test_a_lookup_shows_the_rows_on_either_side(tmp_path):
    step = 'x = { title = "x", lookup = { from = "bars.W", along = "d", at = "a / 2" } }'
    working, _ = shown(beam(tmp_path, step), "x")
    assert working.permitted == "785…2650"
    assert working.rows.columns[0].cells == ("20", "30")
