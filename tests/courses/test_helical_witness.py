"""A value is wrong only where the manual or mechanics says so. The numbers are worked on paper."""

import pytest

from support.marking import accusations, built_in, finding, mark_all, mark_one, with_verdict
from support.pencil import Pencil
from support.solvers.helical import MOTORS, VARIANTS, givens, work

NOT_RIGHT = ("wrong", "carried", "unchecked")


def values_of(text):
    pairs = (pair.split("=") for pair in text.split())
    return {name: value if name.startswith(("motor", "bearing")) else float(value) for name, value in pairs}


def marked(variant, text, **settings):
    return mark_one(built_in("helical-reducer", **settings), variant, values_of(text))


def verdict_on_last(variant, text, **settings):
    """The values before the last must all be right."""
    result = marked(variant, text, **settings)
    *before, last = values_of(text)
    assert {finding(result, name).verdict for name in before} <= {"correct"}
    return finding(result, last).verdict


@pytest.mark.parametrize(
    ("variant", "text"),
    [
        (
            "82",
            "motor=АИР80В2 N1=2200 n2=1500 omega2=157 M2=13.3 a_w_calc=41.0 a_w=50 omega1=314 M1=7.01"
            " d_end1_calc=9.94 d_end1=12 d_end2_calc=12.3 d_end2=14",
        ),
        (
            "54",
            "motor=АИР112М4 N1=5500 psi_ba=0.315 n2=300 omega2=31.4 M2=166 a_w_calc=114 a_w=125 omega1=157"
            " M1=35.0 d_end1_calc=17.0 d_end1=18 d_end2_calc=28.5 d_end2=32",
        ),
        (
            "59",
            "motor=АИР132М2 N1=11000 n2=1200 omega2=126 M2=82.5 a_w_calc=76.3 a_w=80 omega1=314 M1=35.0"
            " d_end1_calc=17.0 d_end1=18 d_end2_calc=22.6 d_end2=25",
        ),
        ("54", "n2=300 omega2=31.4 omega1=157"),
    ],
)
def test_going_on_with_the_motors_own_speed_is_right(variant, text):
    result = marked(variant, text)
    assert accusations([result], NOT_RIGHT) == []
    assert not result.flags


@pytest.mark.parametrize("speed", [1500, 3000])
def test_it_is_right_throughout_in_every_variant_that_has_no_motor(speed):
    works = [
        (variant, work(variant, Pencil(carries_rounded=True), task=(speed, *givens(variant)[1:])))
        for variant in VARIANTS
        if givens(variant)[0] not in MOTORS
    ]
    assert len(works) == 40
    results = mark_all(built_in("helical-reducer"), works)
    assert accusations(results, (*NOT_RIGHT, "missing")) == []
    assert not any(result.flags for result in results)


def test_the_speed_of_a_motor_that_was_not_chosen_is_wrong():
    assert verdict_on_last("82", "motor=АИР80В2 n2=750") == "wrong"  # a 3000 rpm motor, and 1500 / 2


def test_two_speeds_in_one_work_are_not_both_right():
    result = marked("82", "motor=АИР80В2 n2=1500 omega1=262")  # 3000 rpm, then 2500
    assert {"n2", "omega1"} & set(with_verdict(result, *NOT_RIGHT))


def test_a_motor_of_the_wrong_speed_is_one_error():
    result = marked("12", "N1=2200 motor=АИР80В2 n2=1200 omega2=126 omega1=314")  # 1500 rpm is due
    assert with_verdict(result, "wrong") == ["motor"]


@pytest.mark.parametrize(
    ("gap", "verdict"), [(8, "wrong"), (9, "correct"), (9.6, "correct"), (12, "correct"), (30, "unchecked")]
)
def test_the_wall_gap_is_a_least_one_and_may_be_cut_as_in_the_example(gap, verdict):
    assert verdict_on_last("82", f"wall=8 wall_gap={gap}") == verdict


SMALL_WHEEL = "psi_ba=0.3 a_w=40 m_n=1.5 z_sum=51 z1=17 z2=34 d_w2=53.3 d_f2=49.5 rim=10"  # variant 41
FORGED = "a_w=100 m_n=1.5 z_sum=129 z1=26 z2=103 d_a2=163"  # variant 28
STAMPED = "a_w=125 m_n=1.5 z_sum=161 z1=32 z2=129 d_w2=200.3 d_a2=203.3"  # variant 28


@pytest.mark.parametrize(
    ("variant", "text", "verdict"),
    [
        ("41", f"{SMALL_WHEEL} D_rim=30", "correct"),  # 29.5
        ("41", f"{SMALL_WHEEL} D_rim=29", "correct"),
        ("41", f"{SMALL_WHEEL} D_rim=33.5", "wrong"),
        ("41", "d_seat=23 d_hub=36", "correct"),  # 36.8
        ("41", "d_seat=26 d_hub=41", "correct"),  # 41.6
        ("41", "d_seat=26 d_hub=47", "wrong"),
        ("41", "bearing2=7203 a_offset=10", "correct"),  # 9.57
        ("41", "bearing2=7203 a_offset=11", "wrong"),
        ("41", "d_end1=12 d_bearing1_calc=16", "correct"),  # 15.6
        ("41", "d_end1=12 d_bearing1_calc=15", "wrong"),
        ("41", f"{SMALL_WHEEL} M2=7.98 d_end2_calc=11", "correct"),  # 10.4
        ("41", f"{SMALL_WHEEL} M2=7.98 d_end2_calc=10", "wrong"),
        ("41", "wall=9 flange=13", "correct"),  # 13.5
        ("41", "wall=9 flange=12", "wrong"),
        ("28", "a_w=160 d_bolt=9", "correct"),  # 9.2
        ("28", "d_bearing2=40 bearing2=7208 d_seat=47 l_hub=56", "correct"),  # 56.4
        ("28", "b2=40 d_bearing2=40 bearing2=7208 d_seat=47 l_hub=53", "wrong"),
        ("28", "a_w=125 m_n=2.25 chamfer=1.2", "correct"),  # 1.125
    ],
)
def test_a_size_may_be_rounded_but_a_least_diameter_only_up(variant, text, verdict):
    assert verdict_on_last(variant, text) == verdict


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("u_act=3.9615 u_error=1.0", "correct"),  # 0.96
        ("u_act=3.9615 u_error=1.5", "wrong"),
        ("K_sigma=2.15 K_F=1.15 K_d=0.7 K_sigmaD=3.3", "correct"),  # 3.286
        ("K_sigma=2.15 K_F=1.15 K_d=0.75 K_sigmaD=3.1", "correct"),  # 3.067
        ("K_sigma=2.15 K_F=1.15 K_d=0.75 K_sigmaD=3.0", "wrong"),
    ],
)
def test_a_deviation_or_a_factor_may_have_two_figures(text, verdict):
    assert verdict_on_last("28", f"{FORGED} {text}") == verdict


def test_the_total_of_teeth_needs_its_third_figure():
    assert verdict_on_last("66", "a_w=125 m_n=1.5 z_sum_calc=160") == "wrong"  # 156.6


@pytest.mark.parametrize(
    ("wheel", "holes", "verdict"),
    [
        (FORGED, 10, "wrong"),
        (FORGED, 12, "correct"),
        (FORGED, 20, "correct"),
        (FORGED, 25, "wrong"),
        (STAMPED, 25, "correct"),
        (STAMPED, 28, "wrong"),
    ],
)
def test_holes_keep_to_the_range_of_their_kind_of_wheel(wheel, holes, verdict):
    assert verdict_on_last("28", f"{wheel} d_holes={holes}") == verdict


def test_a_huge_reducer_for_one_kilowatt():
    result = marked(
        "21", "a_w_calc=40.9 a_w=500 m_n=10 d_end1_calc=9.94 d_end1=48 d_end2_calc=12.3 d_end2=48"
    )
    assert with_verdict(result, "wrong") == ["d_end1", "d_end2"]
    assert [finding(result, name).cause for name in ("a_w", "m_n")] == ["oversized"] * 2


@pytest.mark.parametrize(
    ("variant", "text", "verdict"),
    [
        # 21.6 mm is needed, and the coupling for a 38 mm motor shaft is bored from 25.
        ("16", "d_end1=20", "wrong"),
        ("16", "d_end1=22", "correct"),
        ("16", "d_end1=25", "correct"),
        ("16", "d_end1=28", "wrong"),
        # 9.9 mm, and the coupling is bored from 16.
        ("21", "d_end1=16", "correct"),
        ("21", "d_end1=18", "wrong"),
        # 28.2 mm.
        ("28", "d_end2=30", "correct"),
        ("28", "d_end2=32", "correct"),
        ("28", "d_end2=36", "unchecked"),
        ("28", "d_end2_calc=28.2 d_end2=38", "wrong"),
    ],
)
def test_a_shaft_end_is_the_nearest_larger_or_the_couplings_bore(variant, text, verdict):
    assert verdict_on_last(variant, text) == verdict


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("a_w=125 wall=7", "wrong"),
        ("wall=12", "correct"),
        ("wall=20", "unchecked"),
        ("bearing2=7208 d_seat=45", "wrong"),
        ("bearing2=7208 d_seat=60", "correct"),
        ("bearing2=7208 d_seat=71", "unchecked"),
        ("a_w=125 b2=50 m_n_calc=0.49 m_n=1.25", "wrong"),
        ("m_n=3", "correct"),
    ],
)
def test_only_the_manuals_limits_make_a_size_wrong(text, verdict):
    assert verdict_on_last("28", text) == verdict


def test_following_the_misprinted_centre_distance_goes_to_the_instructor():
    # 430 · 5 · ∛(159.7 · 1.1 / (16 · 0.4 · 518.2)²), where 100.5 is due.
    found = finding(marked("28", "psi_ba=0.4 K_Hbeta=1.1 a_w_calc=54.1"), "a_w_calc")
    assert (found.verdict, found.cause) == ("unchecked", "as_printed")


@pytest.mark.parametrize(("n_sigma", "verdict"), [(18.8, "correct"), (17, "wrong")])
def test_the_shaft_may_be_of_either_steel(n_sigma, verdict):
    # Steel 45 under gears of 40Х: 345 / (3.07 · 5.98) = 18.8.
    shaft = "M_bend=53.6 W_axial=8970 sigma_max=5.98 K_sigma=1.9 K_F=1.25 K_d=0.7 K_sigmaD=3.07"
    result = marked("28", f"{shaft} n_sigma={n_sigma}")
    assert finding(result, "K_sigma").verdict == "correct"
    assert (finding(result, "n_sigma").verdict == "wrong") == (verdict == "wrong")


def test_what_the_manual_never_asks_for_is_not_missed():
    unasked = ("cover_", "seal_", "D_rim", "D_holes", "d_holes")
    values = {name: value for name, value in work("28", Pencil()).items() if not name.startswith(unasked)}
    result = mark_one(built_in("helical-reducer"), "28", values)
    assert with_verdict(result, "missing", *NOT_RIGHT) == []


def test_the_checks_of_bearings_key_and_shaft_cannot_be_left_out():
    course = built_in("helical-reducer").course
    assert {"bearings", "key", "shaft"} <= set(course.required_sections)
    assert {"L_h", "sigma_crush", "n_safety"} <= set(course.main_results)


def test_the_manuals_example_has_every_main_result():
    course = built_in("helical-reducer").course
    assert set(course.main_results) <= set(course.examples[0].values)


def test_an_undersized_reducer_fails_its_requirements():
    result = marked(
        "66",
        "a_w_calc=114 a_w=63 b2=25 b1=30 m_n=4 z_sum=30 z1=7 z2=23 u_error=8.72 d_end2=12 d_bearing2=17"
        " bearing2=7203 L_h=335 d_seat=23 l_hub=28 sigma_crush=254 n_safety=0.879",
    )
    assert with_verdict(result, "wrong") == ["a_w", "d_end2"]
    for check in ("no_undercut", "ratio_kept", "life_reached", "key_holds", "fatigue_safe"):
        assert finding(result, check).cause == "requirement_unmet"


@pytest.mark.parametrize(("needed", "root"), [(6320, "N1"), (632, "N1_req")])
def test_a_motor_too_weak_is_a_critical_choice_that_fails(needed, root):
    result = marked("66", f"N1_req={needed} N1=750 motor=АИР80А6")
    assert with_verdict(result, "wrong") == [root]
    assert built_in("helical-reducer").course.steps["N1"].critical
    assert root == "N1" or finding(result, "N1").cause == "passes_by_slip"
