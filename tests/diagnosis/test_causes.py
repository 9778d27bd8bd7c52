"""Each mistake is made by the plain helical script, with its own arithmetic, and carried on."""

from math import cos, hypot, pi, radians, sin, tan

import pytest

from support.diagnosing import diagnosed, errors, helical

VARIANT = "47"  # 3000 rpm, u = 5, 17°, 7 kW


def angle(written):
    return radians(written["beta_act"])


# The step, what is written for it, its cause, and words that the sentence must hold.
MISTAKES = [
    ("F_x", lambda _, right: -right, "sign", "the wrong sign"),
    ("d_f2", lambda w, _: w["d_w2"] + 2.5 * w["m_n"], "sign", "2.5·m_n is taken with the wrong sign"),
    ("N2_act", lambda _, right: right / 1000, "power_of_ten", "in kW instead of W"),
    ("M_coupling", lambda _, right: right * 1000, "power_of_ten", "in N·mm instead of N·m"),
    (
        "sigma_crush",
        lambda _, right: right / 1000,
        "power_of_ten",
        "M_2 was left in N·m where N·mm is needed.",
    ),
    ("L_h", lambda _, right: right * 100, "power_of_ten", "4.61·10⁷ is 100 times too large"),
    ("F_x", lambda w, _: w["F_t"] * tan(w["beta_act"]), "degrees_radians", "tan(β_ф) is worked in radians"),
    ("F_r", lambda w, _: w["F_t"] * tan(20) / cos(w["beta_act"]), "degrees_radians", "set to radians"),
    ("M1", lambda w, _: w["N1"] / 3000, "rpm_rad_s", "ω_1 is put in as rpm"),
    ("omega1", 3000, "rpm_rad_s", "is in rpm"),
    ("R_C", 793, "digit_slip", "changed places: you wrote 793 for 973"),
    ("W_axial", 630, "digit_slip", "missing: you wrote 630 for 6430"),
    ("R_D", 401, "digit_slip", "you wrote 401 for 701"),
    ("d_end1_calc", 15.2, "unexplained", "None of the usual mistakes"),
    ("n_sigma", 21, "digit_slip", "Too few figures are kept: you wrote 21 for 21.9"),
    ("n_sigma", lambda _, right: 1 / right, "wrong_formula", "upside down"),
    ("sigma_H0", 500, "wrong_formula", "the term 70 is left out"),
    ("F_r", lambda w, _: w["F_t"] * tan(radians(20)), "wrong_formula", "division by cos(β_ф) is left out"),
    ("F_r", lambda w, _: w["F_t"] * tan(radians(20)) / sin(angle(w)), "wrong_formula", "sin(β_ф) is taken"),
    ("d_end1_calc", lambda w, _: (140 * w["M1"]) ** 0.5, "wrong_formula", "√(140·M_1) is taken"),
    ("M_bend", lambda w, _: abs(w["M_y"]) + abs(w["M_z_left"]), "wrong_formula", "simply added"),
    ("W_polar", lambda _, right: right - 0.2 * 42**3 + 0.2 * 42**4, "wrong_formula", "d_ст⁴"),
    ("v", lambda w, _: w["omega2"] * w["d_w2"] / 4000, "wrong_formula", "radius is put in for the diameter"),
    (
        "F_t",
        lambda w, _: 2000 * w["M2"] / w["d_w1"],
        "wrong_input",
        "d_w1 is put in where the formula has d_w2",
    ),
    ("R_D", lambda w, _: hypot(w["R_yD"], w["F_r"]), "unexplained", "None of the usual mistakes"),
    ("K_Hbeta", 1.04, "wrong_table_row", "ψ_bd = 0.6, and you have ψ_bd = 1.2"),
    ("d_motor", 38, "wrong_table_row", "next to the row"),
    ("a_w", 93.5, "not_standard", "not in the standard series"),
    ("z1", 21.3, "not_standard", "a whole number"),
    ("a_w", 90, "rounded_down", "at least 93.5"),
    ("M2", 49.9, "stale_value", "worked example"),
    ("omega1", pi * 1000 / 30, "stale_value", "the worked example’s n_1 = 1000"),
    ("psi_ba", 0.47, "not_permitted", "does not permit"),
    ("M_torsion", 147, "unexplained", "None of the usual mistakes"),
]


@pytest.fixture(scope="module")
def rounded():
    return diagnosed([(VARIANT, helical(VARIANT, **{name: value})) for name, value, *_ in MISTAKES])


@pytest.mark.parametrize("case", range(len(MISTAKES)), ids=[f"{case[0]}-{case[2]}" for case in MISTAKES])
def test_a_mistake_gets_its_cause_and_a_sentence_in_both_languages(rounded, case):
    name, _, cause, words = MISTAKES[case]
    found = errors(rounded, case)
    assert {quantity: each.cause for quantity, each in found.items()} == {name: cause}
    assert words in found[name].explanation.render("en")
    assert found[name].explanation.render("uk") != found[name].explanation.render("en")


def test_a_student_who_carries_every_figure_is_understood_too():
    cases = [case for case in MISTAKES if case[2] in ("sign", "power_of_ten") and case[0] != "d_f2"]
    cases += [("M1", lambda _, right: right * pi / 30, "rpm_rad_s", "")]
    marks = diagnosed([(VARIANT, helical(VARIANT, False, **{name: value})) for name, value, *_ in cases])
    assert [errors(marks, index)[case[0]].cause for index, case in enumerate(cases)] == [
        case[2] for case in cases
    ]


def test_ukrainian_sentences_use_ukrainian_notation(rounded):
    by_words = {words: index for index, (*_, words) in enumerate(MISTAKES)}
    in_radians = errors(rounded, by_words["tan(β_ф) is worked in radians"])["F_x"]
    in_kilowatts = errors(rounded, by_words["in kW instead of W"])["N2_act"]
    assert "tg(β_ф)" in in_radians.explanation.render("uk")
    assert "7,12" in in_kilowatts.explanation.render("uk")
    assert "в кВт замість Вт" in in_kilowatts.explanation.render("uk")


def test_a_mistake_in_a_value_left_out_is_named_at_the_next_one():
    work = helical(VARIANT, sigma_H0=2 * 250)
    del work["sigma_H0"]
    found = errors(diagnosed([(VARIANT, work)]))
    assert {name: each.cause for name, each in found.items()} == {"sigma_H_allow": "wrong_formula"}
    assert "in σ_H0, which was not handed in" in str(found["sigma_H_allow"].explanation)


@pytest.mark.parametrize("value", [0, -0.0, 1e-300, 1e300, -1e300, 123456789.123])
def test_a_senseless_number_at_every_step_is_survived(value):
    work = helical(VARIANT)
    names = [name for name, written in work.items() if not isinstance(written, str)]
    marks = diagnosed([(VARIANT, work | {name: value}) for name in names[::3]])
    for student in range(len(marks.submissions)):
        for found in errors(marks, student).values():
            assert found.cause
            assert found.explanation.render("uk")


def test_a_group_with_nothing_wrong_and_a_student_with_no_work_are_left_alone():
    marks = diagnosed([(VARIANT, helical(VARIANT)), ("12", {})])
    assert marks.explanations == {}
    assert diagnosed([]).explanations == {}
