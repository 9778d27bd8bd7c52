"""`wrong` needs a witness: the project's text or physics. Other books' values are worked out here."""

from math import acos, cos, degrees, radians, sqrt, tan

import pytest

from support.marking import accusations, built_in, finding, mark_all, mark_one, with_verdict
from support.pencil import Pencil
from support.solvers.conveyor import VARIANTS, work

COURSE = "conveyor-drive"


def flawless(variant="55"):
    """In variant 55: T2 34.5 and T3 167 N·m, a_w 128 taken as 140, shaft ends 22.6 and 38.2 mm."""
    return work(variant, Pencil())


def marked(values, variant="55"):
    return mark_one(built_in(COURSE), variant, values)


def up_to(name, value, variant="55", **earlier):
    """The work as far as one value, so that nothing later has to follow from it."""
    values = flawless(variant) | earlier
    later = built_in(COURSE).course.downstream[name]
    return marked({key: each for key, each in values.items() if key not in later} | {name: value}, variant)


def verdict_of(name, value, **options):
    return finding(up_to(name, value, **options), name).verdict


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("eta4", 0.86),
        ("P_req", 5.3),
        ("u_chain", 2.2),
        ("K_z", 1.7),
        ("v_chain", 1.8),
        ("beta", 10),
        ("v", 3.6),
        ("K_Hv", 1.1),
        ("z_v1", 32),
        ("gap_calc", 10),
        ("gap", 9.6),
        ("wall_calc", 6),
        ("d_end1_calc", 23),
        ("d_end1", 22),
        ("d_end2", 38),
        ("d_end2", 41),
        ("d_journal1", 29),  # 24 + 2·2.5, as the project's formula gives it
        ("l_hub", 67.5),
        ("thrust_to_C0", 0.008),
        ("thrust_to_radial", 0.04),
    ],
)
def test_the_projects_habits_and_ordinary_rounding_are_right(name, value):
    assert verdict_of(name, value) == "correct"


def test_every_factor_and_ratio_may_be_written_to_two_figures():
    steps, works = built_in(COURSE).course.steps, []
    for variant in VARIANTS:
        pencil = Pencil()
        values = work(variant, pencil)
        factors = [name for name in pencil.calculated if steps[name].unit in ("", "%")]
        works.append((variant, values | {name: float(f"{values[name]:.2g}") for name in factors}))
    assert accusations(mark_all(built_in(COURSE), works), ("wrong", "carried", "unchecked")) == []


def test_an_efficiency_may_be_cut_off_as_in_the_project():
    values = {"eta_coupling": 0.98, "eta_bearings": 0.99, "eta_gears": 0.97, "eta_chain": 0.91}
    assert with_verdict(marked(values | {"eta4": 0.83}), "wrong") == []  # 0.8394


def test_either_standard_ratio_near_the_chains_is_right():
    assert verdict_of("u_chain", 2, variant="56") == "correct"  # 2.057
    assert verdict_of("u_chain", 2, variant="55") == "wrong"  # 2.215: the drum would run 11 % fast


@pytest.mark.parametrize(
    ("name", "formula"),
    [
        ("K_shock", lambda v: 1.1),
        ("K_slope", lambda v: 1.15),
        ("K_lubrication", lambda v: 1.3),
        ("K_shifts", lambda v: 1.5),
        ("z_chain1", lambda v: 27),  # 31 − 2u
        ("sigma_Hlim1", lambda v: 1.8 * 230 + 67),
        ("sigma_Flim2", lambda v: 170 + 260),
        ("psi_ba", lambda v: 0.2),
        ("psi_bd", lambda v: 0.53 * 0.4 * 6),
        ("a_w", lambda v: 125),  # the nearest standard one
        ("a_w", lambda v: 130),
        ("a_w", lambda v: 143),
        ("sigma_H", lambda v: 376 * sqrt(v["F_t"] * 6 / (v["d2"] * 56) * 1.09 * 1.1 * v["K_Hv"])),
        ("w_Ft", lambda v: 0.91 * v["w_Ft"]),
        ("Y_F2", lambda v: 3.75),
        ("Y_F1", lambda v: 3.47 + 13.2 / v["z_v1"]),
        ("Y_beta", lambda v: 1 - 2 * v["beta"] / 120),
        ("sigma_F", lambda v: v["sigma_F"] / v["eps_alpha"]),
        ("gap_calc", lambda v: v["L_gears"] ** (1 / 3) + 4),
        ("wall_calc", lambda v: 1.8 * v["T3"] ** 0.25),
        ("wall_calc", lambda v: 1.2 * v["T3"] ** 0.25),
        ("wall_calc", lambda v: 0.025 * 140 + 3),
        ("tau_allow", lambda v: 35),
        ("d_end2_calc", lambda v: 1.08 * v["d_end2_calc"]),
        ("K_sigmaD", lambda v: (4.1 + 1.15 - 1) / 0.7),
        ("n_tau", lambda v: 150 / ((v["K_tauD"] + 0.1) * v["tau_a"])),
        ("bearing", lambda v: "409"),
        ("sigma_crush_wheel", lambda v: 2000 * v["T3"] / (50 * (0.94 * 9 - 5.5) * (70 - 14))),
        ("sigma_crush_wheel", lambda v: 2000 * v["T3"] / (50 * (9 - 5.5) * 70)),
        ("oil_class", lambda v: 28),
    ],
)
def test_another_books_answer_is_not_an_error(name, formula):
    result = up_to(name, formula(flawless()))
    assert finding(result, name).verdict in ("correct", "unchecked")


def test_a_helix_angle_refitted_to_the_centre_distance_accuses_nobody():
    values = flawless()
    later = built_in(COURSE).course.downstream["a_w"]
    values = {name: value for name, value in values.items() if name not in later}
    # At 145 mm: b2 58, β 9.35°, 31.8 teeth taken as 31.
    beta = degrees(acos(1.5 * 186 / 290))
    d1 = 1.5 * 31 / cos(radians(beta))
    force = 2000 * values["T2"] / d1
    values |= {"a_w": 145, "b2": 58, "m_n": 1.5, "eps_beta": 2, "beta": 9.35, "z1": 31, "z2": 155}
    values |= {"beta_act": beta, "d1": d1, "a_act": 145, "F_t": force, "F_a": force * tan(radians(beta))}
    result = marked(values)
    assert (with_verdict(result, "wrong"), with_verdict(result, "unchecked")) == ([], ["beta_act"])


def test_a_load_sharing_factor_that_is_written_down_accuses_nobody():
    result = up_to("w_Ht", 1.13 * flawless()["w_Ht"], K_Halpha=1.13)
    assert (with_verdict(result, "wrong"), with_verdict(result, "unchecked")) == ([], ["K_Halpha"])


def test_another_catalogues_rating_goes_to_the_instructor_and_the_life_follows_it():
    values = flawless("00")
    rating = 0.75 * values["bearing_C"]
    result = up_to("L_rev", (1000 * rating / values["F_E"]) ** 3, variant="00", bearing_C=rating)
    assert [finding(result, name).verdict for name in ("bearing_C", "L_rev")] == ["unchecked", "correct"]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("P_motor", 11),
        ("t_chain", 50.8),
        ("a_w", 500),
        ("gap", 30),
        ("floor_gap", 120),
        ("wall", 20),
        ("d_end1", 60),
        ("d_end2", 80),
        ("d_seat", 70),
        ("rim", 25),
        ("l1", 200),
        ("l_key_sprocket", 160),
        ("T_coupling", 2000),
    ],
)
def test_a_size_far_above_the_need_goes_to_the_instructor(name, value):
    found = finding(up_to(name, value), name)
    assert (found.verdict, found.cause) == ("unchecked", "oversized")


@pytest.mark.parametrize(
    ("name", "value", "variant", "check"),
    [
        ("P_motor", 5.5, "75", "motor_copes"),  # of 6.23 kW
        ("d_journal1", 45, "55", "shoulder1"),
        ("T_coupling", 125, "55", "coupling_takes_shafts"),
    ],
)
def test_a_limit_that_we_supplied_accuses_nobody(name, value, variant, check):
    earlier = {"eta_chain": 0.95} if name == "P_motor" else {}
    values = flawless(variant) | earlier
    course = built_in(COURSE).course
    dropped = course.downstream[name].union(*(course.downstream[each] for each in earlier))
    result = marked(
        {key: each for key, each in values.items() if key not in dropped} | {name: value}, variant
    )
    assert with_verdict(result, "wrong") == []
    assert finding(result, check).verdict == "unchecked"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("P_motor", 4),
        ("u_gears", 4.8),
        ("z_chain1", 13),
        ("S_F", 1.5),
        ("a_w", 100),
        ("b1", 64),
        ("m_n", 3),
        ("floor_gap", 30),
        ("d_end2", 36),
        ("d_seat", 40),
        ("l_hub", 50),
        ("sigma_crush_allow", 80),
        ("sigma_crush_allow", 150),
        ("l_key_wheel", 80),
        ("l_key_sprocket", 6),
        ("oil_volume", 1),
        ("e_limit", 9),
        ("bearing_C", 200),
        ("sigma_F", 9),
    ],
)
def test_what_the_project_forbids_or_no_method_gives_is_wrong(name, value):
    assert verdict_of(name, value) == "wrong"


def test_the_base_speed_is_the_nearest_or_as_in_the_project_the_next_higher():
    assert [verdict_of("n_base", speed) for speed in (200, 400)] == ["correct", "correct"]  # 288 rpm
    assert finding(marked({"n1": 1440, "u_gears": 4, "n3": 360, "n_base": 200}), "n_base").verdict == "wrong"


def test_a_bearing_that_cannot_pass_the_shafts_end_fails_a_requirement():
    assert finding(up_to("d_journal2", 35), "bearing_passes2").verdict == "wrong"


def test_a_key_shorter_than_its_width_does_not_pass_by_a_negative_stress():
    stress = 2000 * flawless()["T3"] / (40 * 3 * (6 - 12))
    result = marked(flawless() | {"l_key_sprocket": 6, "sigma_crush_sprocket": stress})
    assert finding(result, "key_holds_sprocket").cause == "requirement_unmet"


@pytest.mark.parametrize("name", ["omega3", "T3", "d2", "v", "F_t", "F_a", "R_B", "sigma_a", "L_rev", "L_h"])
def test_plain_mechanics_leave_no_doubt(name):
    assert verdict_of(name, 1.04 * flawless()[name]) == "wrong"


def test_a_slip_in_a_supplied_value_leaves_later_right_values_right():
    for name in ("w_Ft", "wall_calc", "Y_F2", "d_end2_calc", "bearing_C", "sigma_Hlim2"):
        values = flawless()
        values[name] *= 1.05 if name != "sigma_Hlim2" else 0.88
        assert set(with_verdict(marked(values), "wrong")) <= {name}


def test_boring_both_halves_for_the_motor_follows_the_project_and_is_reported():
    found = finding(up_to("bore_reducer", 32), "bore_reducer")
    assert (found.verdict, found.cause) == ("correct", "as_printed")


def test_what_the_project_never_asks_for_may_be_left_blank():
    unasked = {"u_total", "d_motor", "Y_beta", "bearing_C", "bearing_C0"}
    result = marked({name: value for name, value in flawless().items() if name not in unasked})
    assert with_verdict(result, "missing", "wrong", "unchecked") == []


def test_every_requirement_of_strength_is_demanded_through_a_main_result():
    course = built_in(COURSE).course
    judged = {"sigma_H", "sigma_F", "n_safety", "L_h", "sigma_crush_sprocket", "sigma_crush_wheel"}
    assert judged <= set(course.main_results) <= set(flawless())
    assert set(course.required_sections) == {"drive", "gears", "shaft"}


@pytest.mark.parametrize(
    ("motor", "verdict", "status"), [("5А112М4", "unchecked", "review"), ("4А112S4У3", "wrong", "accepted")]
)
def test_a_motor_of_another_catalogue_goes_to_the_instructor_but_the_projects_own_is_wrong(
    motor, verdict, status
):
    result = marked(flawless() | {"motor": motor})
    assert (finding(result, "motor").verdict, result.standing.status) == (verdict, status)
