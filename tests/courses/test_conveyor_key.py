"""The conveyor drive's keys, against a separate recomputation and an independent beam solver."""

from functools import cache

import numpy as np
import pytest

from gearmark.engine.gaps import find_gaps
from gearmark.engine.solve import solve, work_through
from gearmark.formula.values import encode
from gearmark.intake.tables.cells import read_answer
from gearmark.intake.tables.headers import Headers
from support.beams import beam_reactions
from support.marking import built_in, finding, mark_one, with_verdict
from support.pencil import Pencil
from support.solvers.conveyor import VARIANTS, work


@cache
def keys(**settings):
    setup = built_in("conveyor-drive", **settings)
    return solve(setup.course, setup.matrix)


def test_a_hundred_different_variants_lie_around_the_projects_task():
    solution = keys()
    assert list(solution.ids) == VARIANTS
    assert built_in("conveyor-drive").matrix.twins == {}
    assert (solution.row(55)["P_out"], solution.row(55)["n_out"]) == (4.6, 130)


@pytest.mark.parametrize("thrust_to", ["A", "B"])
def test_every_key_meets_every_requirement(thrust_to):
    solution = keys(thrust_to=thrust_to)
    key = solution.values
    assert find_gaps(solution) == {}
    assert (key["P_strand"] <= key["P_chain_allow"]).all() and (key["P_motor"] >= key["P_req"]).all()
    assert (key["sigma_H"] <= key["sigma_H_allow"]).all() and (key["sigma_F"] <= key["sigma_F_allow2"]).all()
    assert key["z1"].min() >= 17 and key["n_safety"].min() >= 1.3 and key["L_h"].min() >= 10000
    assert max(key["sigma_crush_sprocket"].max(), key["sigma_crush_wheel"].max()) <= 100


def test_the_projects_choices_give_the_recomputed_values():
    """Its own powers and sizes, but the single-strand 25.4 mm chain that the right tooth factor calls for."""
    taken = {"P_out": 4.6, "n_out": 130, "P_req": 5.34, "P2": 5.23, "P3": 5.07, "n1": 1455, "n_base": 400}
    taken |= {"t_chain": 25.4, "sigma_Hlim2": 450, "K_Fbeta": 1.05, "l3": 80, "bearing": "309"}
    taken |= {"sigma_limit": 350, "tau_limit": 210}
    fixed = {name: np.array([encode(value)], dtype=float) for name, value in taken.items()}
    values = work_through(built_in("conveyor-drive").course, fixed, 1)
    recomputed = {"T1": 35.05, "T2": 34.33, "T3": 166.37, "P_design": 14.52, "links_calc": 84.27}
    recomputed |= {"F_chain": 2744, "F_sprocket": 3155, "a_w_calc": 127.4, "beta": 9.689, "z1_calc": 30.67}
    recomputed |= {"d1": 47.17, "a_act": 141.52, "v": 3.59, "F_r": 537.3, "F_a": 248.4, "w_Hv": 2.14}
    recomputed |= {"K_Hv": 1.075, "eps_alpha": 1.731, "sigma_H": 322, "sigma_F": 75, "K_sigmaD": 6.01}
    recomputed |= {"tau_a": 4.56, "n_tau": 10.7, "R_B": 5831, "n_safety": 2.06, "L_h": 21655}
    recomputed |= {"sigma_crush_sprocket": 73}
    assert {name: values[name][0] for name in recomputed} == pytest.approx(recomputed, rel=8e-3)


@pytest.mark.parametrize(("thrust_to", "sign"), [("B", 1), ("A", -1)])
def test_reactions_agree_with_a_beam_solver(thrust_to, sign):
    solution = keys(thrust_to=thrust_to)
    for row in range(100):
        key = solution.row(row)
        wheel, span = key["l1"], key["l1"] + key["l2"]
        # The axial force's moment, as two opposite forces 40 mm apart.
        pair = sign * key["F_a"] * key["d2"] / 2 / 40
        vertical = [(wheel - 20, -pair), (wheel, key["F_r"]), (wheel + 20, pair)]
        vertical.append((span + key["l3"], key["F_sprocket"]))
        assert beam_reactions(span, vertical) == pytest.approx([key["R_Ay"], key["R_By"]], abs=0.05)
        assert beam_reactions(span, [(wheel, key["F_t"])]) == pytest.approx(
            [key["R_Ax"], key["R_Bx"]], abs=0.05
        )


def test_a_bearing_that_is_too_weak_is_the_only_error():
    values = work("99", Pencil())
    values["bearing"] = "2" + values["bearing"][1:]
    for name in ("bearing_C", "bearing_C0", "thrust_to_C0", "e_limit", "Y_table", "L_rev"):
        del values[name]
    values["L_h"] *= (35.1 / 65.8) ** 3
    assert values["bearing"] == "210" and values["L_h"] < 10000
    result = mark_one(built_in("conveyor-drive"), "99", values)
    assert with_verdict(result, "wrong") == ["life_reached"]
    assert finding(result, "life_reached").cause == "requirement_unmet"


@pytest.mark.parametrize(
    ("typed", "model"),
    [("АІР 112 М4", "АИР112М4"), ("4A112M4", "4А112М4У3"), ("4А132S6У3 ГОСТ 19523-74", "АИР132S6")],
)
def test_a_motor_is_known_by_any_of_its_names(typed, model):
    assert read_answer(built_in("conveyor-drive").course.steps["motor"], typed).value == model


@pytest.mark.parametrize("name", ["conveyor-drive", "point-machine"])
def test_every_symbol_and_title_names_its_own_step(name):
    course = built_in(name).course
    headers = Headers(course)
    confused = [
        (step.id, header)
        for step in course.steps.values()
        for header in filter(None, [step.symbol, *step.aliases, step.title.en, step.title.uk, step.title.ru])
        if (found := headers.find(header)) is None or found.step is not step
    ]
    assert confused == []
