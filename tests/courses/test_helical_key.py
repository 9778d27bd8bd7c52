"""The helical reducer's key, against the manual, a separate script and a separate beam solver."""

from functools import cache

import pytest

from gearmark.engine.gaps import find_gaps
from gearmark.engine.solve import solve
from gearmark.formula.values import decode
from gearmark.jobs.setup import set_up
from support.beams import beam_reactions
from support.marking import built_in, finding, mark_one, with_verdict
from support.pencil import Pencil
from support.solvers.helical import VARIANTS, work


@cache
def keys(**settings):
    setup = built_in("helical-reducer", **settings)
    return solve(setup.course, setup.matrix)


def test_the_manuals_example_has_exactly_two_errors(tmp_path):
    (tmp_path / "variants.csv").write_text(
        "variant,n1,u,beta,N2,steel,HB\n82,1000,2.5,20,1.8,40Х,300\n", "utf-8"
    )
    setup = set_up("helical-reducer", variants=tmp_path / "variants.csv")
    printed = setup.course.examples[0].values
    result = mark_one(setup, "82", printed)
    wrong = {name: finding(result, name).expected for name in with_verdict(result, "wrong")}
    assert wrong == pytest.approx({"sigma_H0": 670, "R_C": 603}, abs=0.5)
    assert {
        name: finding(result, name).roots for name in with_verdict(result, "carried") if name in printed
    } == {
        **dict.fromkeys(["sigma_H_allow", "a_w_calc"], ("sigma_H0",)),
        **dict.fromkeys(["F_SC", "F_aC", "F_EC"], ("R_C",)),
    }
    assert len(set(with_verdict(result, "correct")) & set(printed)) == 103 - 7


@pytest.mark.parametrize("cohort", ["student", "cadet"])
def test_every_key_agrees_with_the_separate_script(cohort):
    solution = keys(cohort=cohort)
    assert list(solution.ids) == VARIANTS
    for row, variant in enumerate(VARIANTS):
        steps, values = solution.course.steps, solution.row(row)
        key = {name: decode(values[name], step.is_text) for name, step in steps.items() if step.ask}
        expected = work(variant, Pencil(), cadet=cohort == "cadet")
        assert {name for name, value in key.items() if value is not None} == set(expected)
        for name, value in expected.items():
            # The script takes the manual's 16667 for 10⁶/60.
            assert key[name] == (value if isinstance(value, str) else pytest.approx(value, rel=3e-5)), (
                variant,
                name,
            )


@pytest.mark.parametrize("hand", ["right", "left"])
@pytest.mark.parametrize("cohort", ["student", "cadet"])
def test_every_key_meets_every_requirement(cohort, hand):
    solution = keys(cohort=cohort, hand=hand)
    values = solution.values
    assert not any(gap.fatal for gaps in find_gaps(solution).values() for gap in gaps)
    assert values["z1"].min() >= 17 and values["u_error"].max() <= 5
    assert (
        values["L_h"].min() >= 36000
        and values["sigma_crush"].max() <= 120
        and values["n_safety"].min() >= 1.5
    )


@pytest.mark.parametrize(("cohort", "variants"), [("student", "01 81 91"), ("cadet", "01 33 71 81 91")])
def test_the_variants_that_need_a_larger_centre_distance(cohort, variants):
    solution = keys(cohort=cohort)
    assert [
        variant for variant, moves in zip(solution.ids, solution.moves["a_w"], strict=True) if moves
    ] == variants.split()


@pytest.mark.parametrize(("cohort", "hand", "sign"), [("student", "right", 1), ("cadet", "left", -1)])
def test_reactions_agree_with_a_beam_solver(cohort, hand, sign):
    solution = keys(cohort=cohort, hand=hand)
    for row in range(100):
        key = solution.row(row)
        span = key["L_span"]
        # The axial force's moment, as two opposite forces half a span apart. Right-hand teeth load C (3.5.7).
        pair = sign * key["F_x"] * key["d_w2"] / 2 / (span / 2)
        in_z = [(span / 4, pair), (span / 2, key["F_r"]), (3 * span / 4, -pair)]
        assert beam_reactions(span, [(span / 2, key["F_t"])]) == pytest.approx(
            [key["R_yC"], key["R_yD"]], abs=0.01
        )
        assert beam_reactions(span, in_z) == pytest.approx([key["R_zC"], key["R_zD"]], abs=0.01)
