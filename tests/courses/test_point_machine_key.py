"""The point machine's keys, against the manual's data, a separate script and an independent beam solver."""

from functools import cache

import pytest

from gearmark.engine.gaps import find_gaps
from gearmark.engine.solve import solve
from gearmark.formula.values import decode
from support.beams import beam_reactions
from support.marking import built_in, finding, mark_one, with_verdict
from support.pencil import Pencil
from support.solvers.point_machine import VARIANTS, work


@cache
def keys(**settings):
    setup = built_in("point-machine", **settings)
    return solve(setup.course, setup.matrix)


def test_every_key_agrees_with_the_separate_script():
    solution = keys()
    assert list(solution.ids) == VARIANTS
    for row, variant in enumerate(VARIANTS):
        steps, values = solution.course.steps, solution.row(row)
        key = {name: decode(values[name], step.is_text) for name, step in steps.items() if step.ask}
        expected = work(variant, Pencil())
        for name in ("motor", "bearing"):
            assert key.pop(name) == expected.pop(name), variant
        assert key == pytest.approx(expected, rel=1e-9), variant


@pytest.mark.parametrize(
    ("digit", "power", "speed", "motor"),
    [
        (1, 149, 1500, (150, 1500)),
        (2, 148, 850, (150, 850)),
        (3, 246, 1450, (250, 1460)),
        (4, 249, 1700, (250, 1700)),
        (5, 201, 1250, (200, 1250)),
        (6, 300.8, 850, (300, 850)),
    ],
)
def test_each_load_lands_on_the_motor_it_was_made_for(digit, power, speed, motor):
    for row in range(digit, 100, 10):
        key = keys().row(row)
        assert key["P_req"] == pytest.approx(power, abs=0.5)
        assert key["n_req"] == pytest.approx(speed, rel=0.012)
        assert (key["P_motor"], key["n_motor"]) == motor


def test_forty_variants_repeat_others():
    twins = built_in("point-machine").matrix.twins
    pairs = {
        frozenset((f"{first}{a}", f"{first}{b}")) for first in range(10) for a, b in ("27", "38", "49", "50")
    }
    assert set(map(frozenset, twins.items())) == pairs


def test_the_only_remark_is_a_motor_just_too_small():
    gaps = {keys().ids[row]: [gap.problem for gap in found] for row, found in find_gaps(keys()).items()}
    assert gaps == {variant: ["motor_overloaded"] for variant in VARIANTS if variant[1] in "560"}


def test_a_lower_allowable_stress_moves_the_key_to_a_thicker_shaft():
    usual, strict = keys().values, keys(sigma_allow="40").values
    assert strict["sigma_eq"].max() <= 40 < usual["sigma_eq"].max()
    assert ((strict["d_shaft"] > usual["d_shaft"]) == (usual["sigma_eq"] > 40)).all()


def test_reactions_agree_with_a_beam_solver():
    for row in range(100):
        key = keys().row(row)
        vertical = [(key["a1"], key["F_t12"]), (key["a2"], key["F_t43"])]
        horizontal = [(key["a1"], -key["F_r12"]), (key["a2"], key["F_r43"])]
        assert beam_reactions(key["L_span"], vertical) == pytest.approx([key["R_Av"], key["R_Bv"]], abs=0.01)
        assert beam_reactions(key["L_span"], horizontal) == pytest.approx(
            [key["R_Ah"], key["R_Bh"]], abs=0.01
        )


@pytest.mark.parametrize(
    ("tip", "verdict"), [(104.1, "correct"), (104, "correct"), (105, "wrong"), (105.9, "wrong")]
)
def test_a_wheel_without_its_shift_is_found(tip, verdict):
    assert finding(mark_one(built_in("point-machine"), "11", {"d_a2": tip}), "d_a2").verdict == verdict


def test_a_motor_that_is_too_weak_is_the_only_error():
    values = {"P_req": 300.8, "P_motor": 150, "n_motor": 850, "motor": "МСП-0,15", "T1": 1.69, "T2": 7.88}
    result = mark_one(built_in("point-machine"), "16", values)
    assert with_verdict(result, "wrong") == ["P_motor"]
    assert finding(result, "T2").roots == ("P_motor",)
