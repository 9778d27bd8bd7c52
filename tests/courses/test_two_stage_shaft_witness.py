"""Open drives, shafts, bearings, keys and fatigue: only the manual or physics makes a value wrong.

The students come from a separate script. Other numbers are the manual's, or are worked here.
"""

from math import ceil, pi

import pytest

from support.marking import accusations, built_in, finding, mark_one, with_verdict
from support.pencil import Pencil
from support.solvers.two_stage import work

FLAT, VEE, TOOTHED, CHAIN, BEVEL, WORM = "1-4-1", "2-2-3", "3-4-1", "11-4-1", "37-4-2", "46-11-1"
DOUBTED_LIMIT = ("unchecked", "unconfirmed_limit")


def marked(variant, values):
    return mark_one(built_in("two-stage-drive"), variant, values)


def ruling(variant, values, name):
    found = finding(marked(variant, values), name)
    return found.verdict, found.cause


def verdict(variant, values, name):
    return ruling(variant, values, name)[0]


def student(variant, favourite=None):
    """A flawless work, by a student who takes the favourite wherever it is on offer."""

    class Wilful(Pencil):
        def pick(self, options):
            return favourite if favourite in options else options[0]

    return work(variant, Wilful())


def up_to(values, last):
    names = list(values)
    return {name: values[name] for name in names[: names.index(last) + 1]}


def test_a_v_belts_rating_past_our_table_is_for_the_instructor():
    values = {"u_slow": 3.55, "u_fast": 4.5, "P_req": 14.81, "n_sync": 3000, "n_motor": 2940, "u_open": 2.3}
    belt = {"section": "B", "d1": 160, "slip": 0.015, "d2": 355, "u_act": 2.25, "a_prelim": 430, "wrap": 151}
    belt |= {"v": 24.6, "L": 1600, "a": 383.1, "P0": 4.9}
    result = marked(VEE, values | {f"vee_{name}": value for name, value in belt.items()})
    assert (with_verdict(result, "wrong"), with_verdict(result, "unchecked")) == ([], ["vee_P0"])


@pytest.mark.parametrize(
    ("variant", "name", "other_book", "no_book"),
    [
        (FLAT, "flat_k0", 1.3, 25),
        (VEE, "vee_K_duty", 0.8, 11),
        (VEE, "vee_C_z", 0.8, 9),
        (CHAIN, "K_shifts", 1.5, 15),
        (CHAIN, "K_lubrication", 1.3, 13),
        (CHAIN, "out_tau_allow", 40, 400),
        (CHAIN, "sigma_crush_allow", 190, 1900),
        (CHAIN, "seat_K_sigma", 2.15, 21),
        (CHAIN, "psi_tau", 0.15, 1.5),
        (CHAIN, "out_l3", 450, 4500),
    ],
)
def test_another_books_figure_is_unchecked_and_no_books_is_wrong(variant, name, other_book, no_book):
    values = up_to(student(variant), name)
    assert verdict(variant, values | {name: other_book}, name) == "unchecked"
    assert verdict(variant, values | {name: no_book}, name) == "wrong"


@pytest.mark.parametrize(
    ("variant", "name", "formula"),
    [
        (VEE, "vee_wrap", lambda v: 180 - 60 * (v["vee_d2"] - v["vee_d1"]) / v["vee_a"]),
        (VEE, "vee_F_t", lambda v: 1000 * v["P_motor"] / v["vee_v"]),
        (CHAIN, "F_sprocket", lambda v: v["F_chain"] + 2 * v["F_sag"]),
        (CHAIN, "in_d_calc", lambda v: ceil(v["in_d_calc"])),
        (
            CHAIN,
            "out_sigma_crush",
            lambda v: 4400 * v["T3"] / (v["out_d"] * v["out_key_h"] * (v["out_key_l"] - v["out_key_b"])),
        ),
        (CHAIN, "seat_W", lambda v: pi * v["out_seat"] ** 3 / 32),
        (CHAIN, "seat_K_sigmaD", lambda v: v["seat_K_sigma"] / v["seat_eps_sigma"] + 1 / v["K_surface"] - 1),
    ],
)
def test_another_books_formula_and_ordinary_rounding_are_right(variant, name, formula):
    values = student(variant)
    result = marked(variant, up_to(values, name) | {name: formula(values)})
    assert finding(result, name).verdict == "correct"
    assert accusations([result]) == []


@pytest.mark.parametrize(
    ("variant", "name"),
    [(VEE, "vee_L_calc"), (VEE, "vee_v"), (CHAIN, "d_sprocket1"), (CHAIN, "out_R_B"), (CHAIN, "in_L_h")],
)
def test_a_slip_in_plain_mechanics_is_still_found(variant, name):
    assert with_verdict(marked(variant, work(variant, Pencil(slip=name))), "wrong") == [name]


@pytest.mark.parametrize(("angle", "written"), [(20, True), (-90, True), (20, False)])
def test_an_overhung_load_may_point_any_way(angle, written):
    values = student(VEE, favourite=angle)
    assert values["in_pull_angle"] == values["out_pull_angle"] == angle
    if not written:
        del values["in_pull_angle"], values["out_pull_angle"]
    assert accusations([marked(VEE, values)], ("wrong", "carried", "unchecked")) == []


@pytest.mark.parametrize(
    ("kind", "number", "e", "y", "expected"),
    [
        ("tapered", "7206", 0.365, 1.645, "correct"),
        ("tapered", "7206", 9, 99, "wrong"),
        ("angular_26", "46306", 0.68, 0.87, "correct"),
        ("self_aligning", "1208", 0.22, 4.44, "correct"),
        ("self_aligning", "1212", 0.185, 3.4, "correct"),
    ],
)
def test_e_and_y_are_marked_against_the_catalogue(kind, number, e, y, expected):
    result = marked(BEVEL, {"in_type": kind, "in_bearing": number, "in_e": e, "in_Y": y})
    assert [finding(result, name).verdict for name in ("in_e", "in_Y")] == [expected] * 2


def test_a_misread_e_is_one_error():
    values = up_to(student(BEVEL), "in_e")
    result = marked(BEVEL, values | {"in_e": 0.5, "in_S_A": 0.83 * 0.5 * values["in_R_A"]})
    assert with_verdict(result, "wrong") == ["in_e"]
    assert finding(result, "in_S_A").verdict == "carried"


def test_a_y_of_zero_does_not_excuse_a_loaded_bearing():
    values = up_to(student(WORM), "in_P_B") | {"in_Y": 0}
    assert values["in_F_aB"] > values["in_e"] * values["in_R_B"]
    assert accusations([marked(WORM, values)]) == []
    values["in_P_B"] = values["K_bearing"] * 0.4 * values["in_R_B"]
    assert with_verdict(marked(WORM, values), "wrong") == ["in_P_B"]


def test_what_the_manual_never_asks_for_may_be_left_blank():
    unasked = {"K_z", "n_base", "K_n", "P_design", "P_strand", "P_chain_allow", "chain_impacts"}
    unasked |= {"in_e", "mid_e", "out_e"}
    values = {
        name: value
        for name, value in student(BEVEL).items()
        if name not in unasked and not name.startswith("journal_") and name[-2:] != "_Y"
    }
    assert accusations([marked(BEVEL, values)], ("wrong", "carried", "unchecked", "missing")) == []


def test_the_note_under_the_wrong_table_may_be_followed():
    values = {"in_type": "angular_12", "in_bearing": "36308", "K_bearing": 1.3}
    result = marked(CHAIN, values)
    radial, axial = (finding(result, name).expected for name in ("in_R_B", "in_F_aB"))
    as_printed = 1.3 * (radial if axial <= 0.68 * radial else 0.41 * radial + 0.87 * axial)
    assert as_printed < 0.95 * finding(result, "in_P_B").expected
    assert ruling(CHAIN, values | {"in_P_B": as_printed}, "in_P_B") == ("unchecked", "as_printed")


@pytest.mark.parametrize(
    ("variant", "grades", "right", "wrong"),
    [
        (WORM, {"slow_grade": 8}, 1.3, 1.1),
        (CHAIN, {"slow_grade": 8, "fast_grade": 7}, 1.5, 1.2),
        (CHAIN, {"slow_grade": 6, "fast_grade": 6}, 1.1, 1.5),
        (CHAIN, {"slow_grade": 8, "fast_grade": 6}, 1.2, 1.8),
        (CHAIN, {"slow_grade": 9, "fast_grade": 9}, 2, 1.3),
    ],
)
def test_the_load_factor_of_bearings_follows_the_accuracy_grade(variant, grades, right, wrong):
    assert verdict(variant, grades | {"K_bearing": right}, "K_bearing") == "correct"
    assert verdict(variant, grades | {"K_bearing": wrong}, "K_bearing") == "wrong"


@pytest.mark.parametrize(
    ("span", "expected"), [(1, "wrong"), (2.5, "correct"), (3, "correct"), (6, "unchecked")]
)
def test_a_bevel_pinions_supports_stand_as_far_apart_as_the_manual_says(span, expected):
    values = up_to(student(BEVEL), "in_l1") | {"in_l1": -40, "in_l2": 40 + 40 * span}
    assert verdict(BEVEL, values, "in_l2") == expected


@pytest.mark.parametrize(("size", "expected"), [(12, "wrong"), (25, "correct"), (70, "unchecked")])
def test_a_shaft_may_be_just_under_its_estimate_and_a_huge_one_is_questioned(size, expected):
    values = up_to(student(VEE), "T3")
    values |= {"in_tau_allow": 1000 * values["T1"] / (0.2 * 25.7**3), "in_d_calc": 25.7, "in_d": size}
    assert verdict(VEE, values, "in_d") == expected


@pytest.mark.parametrize(("rated", "expected"), [(1600, "correct"), (2000, "correct"), (1000, "wrong")])
def test_a_coupling_may_be_of_another_kind_but_not_too_weak(rated, expected):
    values = up_to(student(FLAT), "T_coupling")
    assert 1000 < values["T_coupling"] < 1250
    assert verdict(FLAT, values | {"coupling": rated}, "coupling") == expected


@pytest.mark.parametrize(
    ("variant", "values", "check"),
    [
        (VEE, {"vee_section": "B", "n_sync": 3000, "vee_d1": 180, "vee_v": 27.6}, "vee_speed_allowed"),
        (
            TOOTHED,
            {"toothed_z1": 10, "toothed_a_prelim": 200, "toothed_z_mesh": 4.49},
            "toothed_teeth_in_mesh",
        ),
        (CHAIN, {"mid_d": 55, "mid_type": "tapered", "mid_bearing": "7304"}, "mid_journals_stout"),
    ],
)
def test_a_limit_that_we_supplied_accuses_nobody(variant, values, check):
    assert ruling(variant, values, check) == DOUBTED_LIMIT


def test_a_shaft_fails_only_under_a_safety_factor_of_one():
    def journal(overhang):
        values = up_to(student(CHAIN), "F_sprocket") | {"out_l3": overhang, "out_pull_angle": 0}
        values |= {"out_d": 55, "out_type": "ball", "out_bearing": "311", "sigma_B": 600, "K_surface": 0.9}
        values |= {"psi_tau": 0.1, "journal_K_sigma": 3.3, "sigma_limit": 258, "tau_limit": 149.6}
        bending = 258 / (3.3 / 0.9) / (values["F_sprocket"] * overhang / (pi * 55**3 / 32))
        torsion = 149.6 / (2.38 / 0.9 + 0.1) / (500 * values["T3"] / (pi * 55**3 / 16))
        safety = (bending**-2 + torsion**-2) ** -0.5
        return safety, marked(CHAIN, values | {"journal_n_safety": safety})

    safety, result = journal(200)
    assert 1 < safety < 1.5
    assert finding(result, "journal_fatigue_safe").verdict == "unchecked"
    assert finding(result, "journal_endures").verdict == "correct"
    safety, result = journal(400)
    assert safety < 1
    assert finding(result, "journal_endures").verdict == "wrong"
