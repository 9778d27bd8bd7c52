"""Fair ways of working that differ from the manual's example. The numbers are worked on paper."""

import pytest

from gearmark.diagnosis.diagnose import diagnose
from gearmark.marking.run import mark
from support.marking import accusations, built_in, finding, mark_one, scored, submission, with_verdict

# Variant 12 (1500 rpm, u = 2.5, 2 kW) with 28 and 73 teeth, so that the actual ratio is 2.607.
STAGE = {
    **{"N1": 2200, "N2_act": 2090, "psi_ba": 0.4, "n2": 600, "omega2": 62.8, "M2": 33.3, "a_w": 80},
    **{"b2": 32, "m_n": 1.5, "z_sum": 101, "beta_act": 18.76, "z1": 28, "z2": 73, "u_act": 2.607},
    **{"d_w2": 115.6, "d_end2": 18, "d_bearing2": 25, "bearing2": "7205", "d_seat": 31, "l_hub": 40},
}
# By the actual ratio: n2 = 575.3 rpm, ω2 = 60.25 rad/s, M2 = 34.69 N·m.
REFINED = {"v": 3.48, "F_t": 600, "M_torsion": 34.7, "d_end2_calc": 16.93, "sigma_crush": 18.65}


def marked(variant, values):
    return mark_one(built_in("helical-reducer"), variant, values)


def test_going_on_with_the_actual_ratio_is_right():
    result = marked("12", STAGE | REFINED)
    assert accusations([result]) == []
    assert set(REFINED) <= set(with_verdict(result, "correct"))


@pytest.mark.parametrize(("speed", "verdict"), [(600, "correct"), (575.3, "correct"), (1500, "wrong")])
def test_the_life_in_hours_may_use_either_output_speed(speed, verdict):
    loads = {"F_EC": 700, "F_ED": 1000, "L_rev": 25900}  # 0.65 · 24^(10/3)
    result = marked("12", STAGE | loads | {"L_h": 16667 * 25900 / speed})
    assert (finding(result, "L_h").verdict == "wrong") == (verdict == "wrong")


@pytest.mark.parametrize(("angle", "verdict"), [(14.5, "correct"), (14.8, "correct"), (15, "wrong")])
def test_the_helix_angle_may_come_from_a_cosine_of_three_places(angle, verdict):
    # cos β = 129 · 1.5 / 200 = 0.9675, which is 14.65°; 0.968 gives 14.53° and 0.967 gives 14.76°.
    result = marked("14", {"psi_ba": 0.4, "a_w": 100, "m_n": 1.5, "z_sum": 129, "beta_act": angle})
    assert finding(result, "beta_act").verdict == verdict


@pytest.mark.parametrize(("ratio", "verdict"), [(0.38, "correct"), (0.39, "wrong")])
def test_the_width_ratio_may_be_written_to_two_places(ratio, verdict):
    result = marked("11", {"psi_ba": 0.25, "psi_bd": ratio})  # 0.5 · 0.25 · (2 + 1) = 0.375
    assert finding(result, "psi_bd").verdict == verdict


def test_an_exponent_of_two_figures_is_named_as_the_cause():
    setup = built_in("helical-reducer")
    values = STAGE | {"F_EC": 700, "F_ED": 1002, "L_rev": 23150}  # 0.65 · (24 / 1.002)^3.3
    marks = mark(setup.course, setup.rules, setup.matrix, [submission("12", values)])
    marks = diagnose(marks, setup.matrix)
    assert finding(scored(marks, 0), "L_rev").cause == "wrong_formula"
