"""One value against one rule, including the cases that other graders have got wrong."""

import pytest

from support.courses import small_course
from support.marking import finding, mark_one


@pytest.mark.parametrize(
    ("formula", "rule", "written", "verdict"),
    [
        ("6e-14", "", 0, "correct"),
        ("0.04", "floor = 0.05", 0, "correct"),
        ("0.06", "floor = 0.05", 0, "wrong"),
        ("1", "absolute = 0.01", 1.01, "correct"),
        ("1", "absolute = 0.01", 0.99, "correct"),
        ("1", "absolute = 0.01", 1.011, "wrong"),
        ("1", "", 1.01, "correct"),
        ("1", "", 1.0101, "wrong"),
        ("2.675", "decimals = 2", 2.68, "correct"),
        ("2.675", "decimals = 2", 2.69, "wrong"),
        ("ceil(2.2 * 25)", "exact = true", 55, "correct"),
        ("ceil(2.2 * 25)", "exact = true", 56, "wrong"),
        ("1894.7", "significant = 4", 1895, "correct"),
        ("1894.7", "significant = 4", 1890, "wrong"),
        ("104.72", "relative = 0.001", 105, "correct"),
        ("104.72", "relative = 0.001", 104, "wrong"),
        ("104.72", "relative = 0.001\nfigures = 4", 105, "wrong"),
        ("1.44", "", 1.4, "wrong"),
        ("-72.4", "magnitude = true", 72.4, "correct"),
        ("-72.4", "", 72.4, "wrong"),
        ("5", "", 1e308, "wrong"),
    ],
)
def test_tolerance(tmp_path, formula, rule, written, verdict):
    setup = small_course(tmp_path, f'steps.a.formula = "{formula}"', rules=f"[quantities.a]\n{rule}")
    assert finding(mark_one(setup, "1", {"a": written}), "a").verdict == verdict


DIFFERENCE = """
steps.a.formula = "1004.4"
steps.b.formula = "1.0001 * a"
steps.c.formula = "0.99 * a"
steps.gap.formula = "b - c"
steps.power.formula = "(b / 1000)^10"
"""


@pytest.mark.parametrize(
    ("values", "verdict"),
    [
        ({"a": 1000, "b": 1000, "c": 994, "gap": 10.1}, "correct"),  # carried in full
        ({"a": 1000, "b": 1000, "c": 990, "gap": 10}, "correct"),
        ({"a": 1000, "b": 1000, "c": 994, "gap": 6}, "correct"),  # carried as written
        ({"a": 1000, "b": 1000, "c": 994, "gap": 13}, "wrong"),
        ({"a": 1000, "b": 1000, "power": 1.046}, "correct"),
        ({"a": 1000, "b": 1000, "power": 1.07}, "wrong"),
    ],
)
def test_rounding_of_the_inputs_is_no_error(tmp_path, values, verdict):
    result = mark_one(small_course(tmp_path, DIFFERENCE), "1", values)
    assert finding(result, list(values)[-1]).verdict == verdict


def test_a_value_that_fits_two_readings_may_have_been_carried_as_either(tmp_path):
    steps = 'steps.u = { formula = "2.2376", also = ["2.24"] }\nsteps.gap.formula = "u - 2.2"'
    result = mark_one(small_course(tmp_path, steps), "1", {"u": 2.24, "gap": 0.0376})
    assert finding(result, "gap").verdict == "correct"
