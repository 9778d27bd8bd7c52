"""Kinematics and gear stages of the two-stage drive: `wrong` only where the manual or mechanics says so.

The first four works are cut down from model-written students who had only the manual.
"""

from math import atan, ceil, cos, degrees, hypot, radians, sin, tan

import pytest

from support.marking import built_in, finding, mark_one, with_verdict
from support.pencil import Pencil
from support.solvers.two_stage import work

WORM = {"u_slow": 2, "u_fast": 12.5, "n_sync": 3000, "n_motor": 2900, "T1": 17.79, "T2": 187.2}
WORM |= {"worm_z1": 4, "worm_z2": 50, "worm_a_w": 125, "worm_m": 4, "worm_q": 12.5, "worm_d1": 50}
WORM |= {"worm_d2": 200, "worm_b2": 38, "worm_gamma": 17.74, "worm_F_t2": 1872, "worm_theta": 98}
WORM |= {"worm_K_beta": 1.06, "worm_K_v": 1.2, "worm_z_v": 55.1}
SLOW = {"u_slow": 2, "u_fast": 16, "n_sync": 1500, "n_motor": 1460, "slow_psi_a": 0.315, "slow_a_w": 160}
SLOW |= {"slow_m": 3, "slow_beta": 12, "slow_z_sum": 104, "slow_beta_act": 12.8386, "slow_z1": 35}
SLOW |= {"slow_z2": 69, "slow_u_act": 1.971}
SPLIT = {"u_slow": 4, "u_fast": 5, "n_sync": 3000, "n_motor": 2880, "fast_pairs": 2, "fast_psi_a": 0.2}
SPLIT |= {"fast_a_w": 100, "fast_m": 2, "fast_beta": 30, "fast_z_sum": 86, "fast_beta_act": 30.6834}
SPLIT |= {"fast_z1": 14, "fast_z2": 72, "fast_u_act": 5.143}
SMALL = {"u_slow": 3.55, "u_fast": 2.8, "n_sync": 3000, "n_motor": 2880, "T3": 93.84}
SMALL |= {"slow_sigma_H_allow": 875, "slow_psi_a": 0.315, "slow_K_Hbeta": 1.15, "slow_a_w_calc": 74.03}


def marked(variant, values, **settings):
    return mark_one(built_in("two-stage-drive", **settings), variant, values)


def verdict(variant, values, name, value, **settings):
    return finding(marked(variant, values | {name: value}, **settings), name).verdict


def said(result, name):
    found = finding(result, name)
    return found.verdict, found.cause


def flawless(variant, **unnamed):
    return work(variant, Pencil(), **unnamed)


def test_the_other_table_of_worm_form_factors_and_its_formula():
    result = marked("47-13-5", WORM | {"worm_Y_F": 1.42, "worm_sigma_F": 15.57})
    assert with_verdict(result, "wrong") == []
    assert said(result, "worm_Y_F") == ("unchecked", "unconfirmed_table")
    assert finding(result, "worm_sigma_F").verdict == "correct"


@pytest.mark.parametrize(
    ("name", "other_book", "no_book"),
    [("worm_Y_F", 1.42, 4.3), ("worm_theta", 101, 200), ("worm_K_beta", 1.25, 2), ("worm_K_v", 1.3, 3)],
)
def test_a_supplied_worm_factor_is_wrong_only_where_no_book_has_it(name, other_book, no_book):
    assert verdict("47-13-5", WORM, name, other_book) in ("correct", "unchecked")
    assert verdict("47-13-5", WORM, name, no_book) == "wrong"


@pytest.mark.parametrize(("written", "due"), [(1.4, "correct"), (1.45, "correct"), (1.7, "wrong")])
def test_a_ratio_error_to_two_figures(written, due):
    assert verdict("44-22-9", SLOW, "slow_u_error", written) == due


def test_a_small_ratio_error_to_one_decimal_place():
    teeth = {"slow_m": 2, "slow_beta": 10, "slow_z_sum": 157, "slow_z1": 52, "slow_z2": 105}
    task = {name: SLOW[name] for name in ("u_slow", "u_fast", "slow_a_w")} | teeth
    assert verdict("44-22-9", task, "slow_u_error", 1.0) == "correct"  # 0.96


def test_teeth_need_all_their_figures():
    assert verdict("44-22-9", SLOW, "slow_z_sum_calc", 100) == "wrong"  # 104.3
    task = SLOW | {"slow_m": 2, "slow_z_sum": 156, "slow_z1": 52}
    del task["slow_beta_act"], task["slow_u_act"]
    assert verdict("44-22-9", task, "slow_z2", 100) == "wrong"  # 104


def test_undercut_goes_by_the_virtual_teeth():
    result = marked("15-14-1", SPLIT)
    assert with_verdict(result, "wrong") == []
    assert finding(result, "fast_no_undercut").verdict == "correct"


@pytest.mark.parametrize(
    ("variant", "values", "check"),
    [
        ("10-1-1", {"slow_a_w": 250, "slow_m": 6, "slow_z_sum": 83, "slow_z1": 16}, "slow_no_undercut"),
        ("47-13-5", {"worm_a_w": 125, "worm_m": 4, "worm_q": 20, "worm_x": -3.75}, "worm_shift_allowed"),
        ("47-13-5", WORM | {"worm_material": "БрАЖ9-4", "worm_v_s": 7.97}, "worm_material_suits"),
    ],
)
def test_a_limit_that_the_manual_lacks_goes_to_the_instructor(variant, values, check):
    assert said(marked(variant, values), check) == ("unchecked", "unconfirmed_limit")


def test_so_does_the_error_of_a_ratio():
    teeth = {"fast_m": 2.5, "fast_z_sum": 69, "fast_beta_act": 30.4, "fast_z1": 11, "fast_z2": 58}
    result = marked("15-14-1", SPLIT | teeth | {"fast_u_act": 5.273, "fast_u_error": 5.45})
    assert said(result, "fast_ratio_kept") == ("unchecked", "unconfirmed_limit")


def test_one_rounded_factor_is_no_error():
    result = marked("37-12-2", flawless("37-12-2") | {"mu_H": 0.51})
    assert with_verdict(result, "wrong", "carried") == []


def test_one_factor_rounded_too_far_is_at_most_one_error():
    result = marked("37-12-2", flawless("37-12-2") | {"mu_H": 0.5})
    assert set(with_verdict(result, "wrong")) <= {"mu_H"}
    assert "other_givens" not in [flag.kind for flag in result.flags]


@pytest.mark.parametrize(
    ("variant", "name"),
    [
        ("18-5-4", "fast_K_Hbeta"),
        ("18-5-4", "slow_Y_F1"),
        ("37-12-2", "bevel_w_Hv"),
        ("47-13-5", "worm_K_beta"),
        ("47-13-5", "worm_Y_F"),
    ],
)
def test_a_slip_in_a_supplied_value_leaves_later_right_values_right(variant, name):
    values = flawless(variant)
    result = marked(variant, values | {name: 1.1 * values[name]})
    assert with_verdict(result, "wrong", "carried") == []
    assert finding(result, name).verdict == "unchecked"


@pytest.mark.parametrize(
    ("size", "due"),
    [(63, "wrong"), (71, "correct"), (80, "correct"), (100, "correct"), (250, "unchecked"), (500, "wrong")],
)
def test_a_centre_distance_for_a_calculated_74(size, due):
    assert verdict("38-9-7", SMALL, "slow_a_w", size) == due


@pytest.mark.parametrize(
    ("variant", "name", "size"),
    [("2-17-1", "fast_a_w", 315), ("37-17-1", "bevel_d_e2", 630), ("46-17-1", "worm_a_w", 400)],
)
def test_no_stage_is_oversized_in_silence(variant, name, size):
    assert said(marked(variant, {name: size}), name) == ("unchecked", "oversized")


def test_a_coaxial_fast_stage_has_the_slow_one_s_centre_distance():
    values = flawless("30-2-1")
    assert values["slow_a_w"] == 225
    found = [verdict("30-2-1", values, "fast_a_w", size) for size in (200, 225, 250)]
    assert found == ["wrong", "correct", "wrong"]


def test_a_larger_motor_is_for_the_instructor():
    found = [verdict("2-3-1", {"P_req": 7.4}, "P_motor", power) for power in (3, 7.5, 22)]
    assert found == ["wrong", "correct", "unchecked"]


def test_the_greatest_ratios_of_table_2_1_are_limits():
    assert finding(marked("2-11-1", {"u_slow": 5, "u_fast": 10}), "stage_ratios_allowed").verdict == "wrong"
    assert with_verdict(marked("2-11-1", {"u_slow": 6.3, "u_fast": 8}), "wrong") == []


def test_scheme_44_has_no_rule_for_its_split():
    assert with_verdict(marked("44-11-1", {"u_slow": 4, "u_fast": 12.5}), "wrong", "unchecked") == []


def test_torques_may_be_worked_back_from_the_given_one():
    """The chain's ratio of 1.46 is taken as 1.4, so the two ways differ by 4 %."""
    values = {"u_slow": 4, "u_fast": 5, "n_sync": 1500, "n_motor": 1460, "u_open": 1.4}
    values["T3"] = 2000 / (1.4 * 0.95 * 0.99)
    values["T2"] = values["T3"] / (4 * 0.98 * 0.99)
    values["T1"] = values["T2"] / (5 * 0.98 * 0.99)
    assert with_verdict(marked("10-1-1", values), "wrong", "unchecked") == []


def test_the_pinion_s_teeth_may_be_rounded_first():
    pinion = 2 * 250 * cos(radians(10)) / (4 * 5)
    values = {"u_slow": 4, "slow_a_w": 250, "slow_m": 4, "slow_beta": 10, "slow_z1_calc": pinion}
    values |= {"slow_z1": 24, "slow_z2": 96, "slow_z_sum": 120, "slow_beta_act": 16.26}
    assert with_verdict(marked("11-1-1", values), "wrong", "unchecked") == []


def test_other_books_geometry_and_forces_of_a_bevel_stage():
    values = flawless("37-2-1", bevel="spiral")
    force, cone = values["bevel_F_t"], radians(values["bevel_delta1"])
    other_hand = force * (0.44 * cos(cone) + 0.7 * sin(cone))
    assert verdict("37-2-1", values, "bevel_F_r1", other_hand, bevel_teeth="spiral") == "correct"
    rounded = {"u_fast": 3.55, "bevel_d_e2": 280, "bevel_z1": 25, "bevel_z2": 90, "bevel_m_e": 3.1}
    rounded |= {"bevel_delta1": degrees(atan(25 / 90)), "bevel_R_e": 140 * hypot(25, 90) / 90}
    assert with_verdict(marked("37-2-1", rounded), "wrong", "unchecked") == []


def test_other_books_forces_of_a_worm_stage():
    values = flawless("47-13-5")
    force, lead = values["worm_F_t2"], values["worm_gamma"]
    by_friction = force * tan(radians(lead + values["worm_phi"]))
    assert verdict("47-13-5", values, "worm_F_t1", by_friction) == "correct"
    assert verdict("47-13-5", values, "worm_F_r", force * tan(radians(20)) / cos(radians(lead))) == "correct"
    assert verdict("47-13-5", values, "worm_F_r", force * tan(radians(25))) == "wrong"


def test_a_worm_s_centre_distance_need_not_be_standard():
    values = flawless("47-13-5")
    assert verdict("47-13-5", values, "worm_a_w", ceil(values["worm_a_w_calc"])) == "correct"
    assert verdict("47-13-5", values, "worm_a_w", 132) == "unchecked"


def test_a_printed_table_is_doubted_only_past_its_end():
    assert verdict("47-13-5", WORM, "k_t", 17) == "unchecked"  # 2900 rpm
    assert verdict("44-22-9", SLOW, "k_t", 25) == "wrong"  # 1460 rpm


@pytest.mark.parametrize(
    ("variant", "values", "name", "printed"),
    [
        ("2-5-1", {}, "sigma_Hlim2", 230 * 63),
        ("11-1-1", {"slow_b": 80, "slow_m": 4, "slow_b_to_h": 10}, "slow_K_F_power", 100 / 1011),
        ("47-13-5", {"worm_material": "БрОФ10-1"}, "worm_sigma_F_allow", 550),
        ("47-13-5", WORM | {"worm_Y_F": 2.17}, "worm_sigma_F", 1872 * 1.272 * 0.9524 * 2.17 / 800),
    ],
)
def test_a_misprint_that_flatters_the_design_goes_to_the_instructor(variant, values, name, printed):
    assert said(marked(variant, values | {name: printed}), name) == ("unchecked", "as_printed")


def test_other_steels_are_not_taken_for_the_misprint():
    assert said(marked("2-1-1", {"sigma_Hlim2": 570}), "sigma_Hlim2") == ("correct", "")


@pytest.mark.parametrize("variant", ["15-14-1", "37-12-2", "47-13-5"])
def test_what_the_manual_never_asks_for_may_be_left_blank(variant):
    unasked = ("eta_bearings", "mu_H", "mu_F", "_b_to_h", "_z_sum_calc", "_u_error", "_prelim", "_theta")
    values = flawless(variant)
    left_out = {name for name in values if name.endswith(unasked)}
    left_out = {name for name in left_out if name.startswith(("eta", "mu", "fast", "slow", "bevel", "worm"))}
    result = marked(variant, {name: value for name, value in values.items() if name not in left_out})
    assert with_verdict(result, "wrong", "missing") == []


def test_every_assignment_has_its_few_main_results_and_none_is_optional():
    course = built_in("two-stage-drive").course
    assert set(course.required_sections) == set(course.sections) - {"task"}
    assert not any(course.steps[name].optional for name in course.main_results)
    for variant in ("1-1-1", "2-1-1", "3-1-1", "30-2-1", "37-12-2", "47-13-5", "48-11-4"):
        assert 14 <= len(flawless(variant).keys() & course.main_results) <= 15
