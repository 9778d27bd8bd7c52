"""The point machine accuses only where its manual, or plain geometry, is a witness."""

import pytest

from support.marking import built_in, finding, mark_one, with_verdict
from support.pencil import Pencil
from support.simulation import try_slips
from support.solvers.point_machine import VARIANTS, work

COURSE = "point-machine"
SHAFT = ("T2", "tau_allow", "d_shaft_calc", "d_shaft", "d_journal", "bearing", "key_b", "l_key_calc", "l_key")


def faults(variant, values):
    result = mark_one(built_in(COURSE), variant, values)
    return with_verdict(result, "wrong"), with_verdict(result, "unchecked")


def shaft(variant, *row):
    return faults(variant, {name: value for name, value in zip(SHAFT, row, strict=True) if value is not None})


@pytest.mark.parametrize(
    ("row", "wrong"),
    [
        (("11", 4.46, 15, 11.4, 13, 8, "200", 5, 2.74, 10), "d_journal"),
        (("72", 8.0, 15, 13.9, 30, 20, "204", 8, 1.52, 18), "d_shaft"),
        (("72", 8.0, 15, 13.9, 20, 10, "200", 6, 2.67, 16), "d_journal"),
        (("16", 15.7, 20, 15.8, 16, 12, "201", 5, 7.85, 10), "d_shaft"),
        (("11", 4.46, 15, 11.4, 20, 15, "202", 6, 1.49, 6), "l_key"),
        (("11", 4.46, 15, 11.4, 14, 10, "200", 5, 2.55, 18), "l_key"),
        (("16", 15.7, 20, 158, 18, 12, "201", 6, 5.81, 16), "d_shaft_calc"),
        (("16", 15.7, 200, 15.8, 18, 12, "201", 6, 5.81, 16), "tau_allow"),
    ],
    ids=[
        "journal under the bore",
        "no bearing within 8 mm",
        "step over 8 mm",
        "no keyway allowance",
        "key shorter than its section's",
        "key past the nearest length",
        "diameter of no method",
        "stress of no book",
    ],
)
def test_what_the_manual_forbids_or_no_book_gives_is_wrong(row, wrong):
    assert shaft(*row)[0] == [wrong]


@pytest.mark.parametrize(
    "row",
    [
        ("16", 15.7, 35, 13.1, 15, 10, "200", 5, 8.37, 10),
        ("16", 15.7, 15, 19.1, 20, 15, "202", 6, 5.23, 16),
        ("16", 15.7, 15, 19.1, 19, 15, "202", 6, 5.51, 16),
        ("16", 15.7, 20, 15.8, 17, 12, "201", 5, 7.39, 14),
        ("16", 15.7, 20, 15.8, 17.4, 12, "201", 6, 6.0, 16),
        ("16", 15.7, 20, 16, 17, 12, "201", 5, 8, 10),
        ("16", 15.7, None, 13.8, 15, 10, "200", 5, 8.4, 10),
    ],
    ids=[
        "35 MPa",
        "allowance inside",
        "then rounded down",
        "5 %",
        "10 % unrounded",
        "rounded up",
        "no stress",
    ],
)
def test_another_books_shaft_is_right(row):
    assert shaft(*row) == ([], [])


@pytest.mark.parametrize(
    ("row", "unchecked"),
    [
        (("16", 15.7, 50, 11.6, 14, 10, "200", 5, 8.97, 10), "tau_allow"),
        (("16", 15.7, 20, 19, 20, 15, "202", 6, 5.23, 16), "d_shaft_calc"),
        (("11", 4.46, 15, 11.4, 13, 10, "200", 5, 2.74, 10), "shaft_suits_bearings"),
        (("11", 4.46, 15, 11.4, 26, 20, "204", 8, 0.98, 18), "d_shaft"),
    ],
)
def test_a_shaft_past_our_own_limits_goes_to_the_instructor(row, unchecked):
    assert shaft(*row) == ([], [unchecked])


def test_so_does_a_stress_over_the_recalled_one():
    result = mark_one(built_in(COURSE, sigma_allow="30"), "16", work("16", Pencil()))
    assert with_verdict(result, "wrong") == []
    assert finding(result, "shaft_holds").verdict == "unchecked"


def test_and_a_motor_of_another_speed():
    values = {"n_req": 1510, "P_motor": 150, "n_motor": 850, "motor": "МСП-0,15", "n2": 175}
    assert faults("11", values) == ([], ["motor_speed_suits"])


def test_and_one_of_twice_the_power():
    assert faults("12", {"P_req": 148, "P_motor": 300, "n_motor": 850}) == ([], ["P_motor"])


def test_what_the_manual_never_asks_for_may_be_left_blank():
    unasked = {f"d_{circle}{gear}" for circle in "af" for gear in "14567"} | {
        "d4",
        "d6",
        "key_t1",
        "tau_allow",
    }
    values = {name: value for name, value in work("72", Pencil()).items() if name not in unasked}
    assert {found.verdict for found in mark_one(built_in(COURSE), "72", values).findings} == {"correct"}
    del values["d_a2"]
    assert with_verdict(mark_one(built_in(COURSE), "72", values), "missing") == ["d_a2"]


@pytest.mark.parametrize(
    ("name", "value", "verdict"),
    [
        ("d_a1", 24, "wrong"),  # unshifted, in a pair that the manual shifts
        ("d_a5", 51, "correct"),
        ("d_f6", 145.5, "correct"),
        ("d_a7", 89.74, "unchecked"),  # x = 0.41, the least against undercut
        ("d_a7", 70, "wrong"),
        ("u12", 4.9, "correct"),
        ("u12", 4.8, "wrong"),
        ("V_mean", 0.039, "correct"),
        ("width2_calc", 18, "correct"),
        ("width4", 20, "correct"),
        ("width4", 30, "wrong"),
        ("width7", 48, "correct"),
    ],
)
def test_one_value_of_variant_11(name, value, verdict):
    assert finding(mark_one(built_in(COURSE), "11", {name: value}), name).verdict == verdict


def test_half_a_millimetre_along_the_shaft_may_be_rounded():
    sizes = {"width2": 18, "width3": 22, "d_shaft": 14, "bearing": "200", "l1": 16, "l_key": 10}
    assert faults("11", sizes | {"a1": 20, "b2": 22, "L_span": 61, "b1": 41, "a2": 39}) == ([], [])


def test_slips_are_found_wherever_the_method_is_the_manuals():
    setup = built_in(COURSE)

    def printed_work(variant, pencil):
        written = work(variant, pencil)
        pencil.calculated = [
            name for name in pencil.calculated if setup.course.steps[name].basis == "printed"
        ]
        return written

    accused, found = try_slips(setup, printed_work, VARIANTS, "takes other choices", seed=4, per_variant=15)
    assert accused == []
    assert found >= 0.99


def test_every_part_of_the_project_is_required():
    course = built_in(COURSE).course
    assert set(course.required_sections) == set(course.sections) - {"task"}
    assert {"P_motor", "d_shaft", "sigma_eq", "L_h", "l_key"} <= set(course.main_results)
