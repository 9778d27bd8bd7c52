"""Simulated students on a seeded sample that has every scheme. Their values come from a separate script."""

import random
from dataclasses import replace
from functools import partial

import pytest

from gearmark.course.rules import load_rules
from support.marking import accusations, built_in, finding, mark_all, mark_one, with_verdict
from support.pencil import CAREFUL_STUDENTS, Pencil
from support.simulation import careful_group, try_slips
from support.solvers.two_stage import work

OTHER_SETTINGS = {"unnamed_drive": "open_gear", "unnamed_teeth": "spur", "bevel_teeth": "spiral"}


def sample(seed, schemes=range(1, 50)):
    rng = random.Random(seed)
    return [f"{scheme}-{rng.randint(1, 30)}-{rng.randint(1, 11)}" for scheme in schemes]


def everyone(work, variants, seed):
    return [student for habit in CAREFUL_STUDENTS for student in careful_group(work, variants, habit, seed)]


@pytest.fixture(scope="module")
def confirmed(tmp_path_factory):
    """The instructor has confirmed every recalled figure, so that none can excuse a mismatch."""
    setup = built_in("two-stage-drive")
    recalled = sorted({name for step in setup.course.steps.values() for name in step.doubted})
    rules = tmp_path_factory.mktemp("rules") / "rules.toml"
    rules.write_text(f"format = 1\nconfirmed = {recalled}\n", encoding="utf-8")
    return replace(setup, rules=load_rules(setup.course, rules))


def test_a_student_who_makes_no_mistake_gets_full_marks(confirmed):
    works = everyone(work, sample(1), seed=1)
    results = mark_all(confirmed, works)
    assert accusations(results, ("wrong", "carried", "unchecked", "missing")) == []
    assert {result.grade.score for result in results} == {100}
    bearings = {values[name] for _, values in works for name in ("in_type", "mid_type", "out_type")}
    assert len(bearings) == 7
    assert any("mid_thrust_bearing" in values for _, values in works)


def test_so_does_one_with_the_other_teeth_and_open_drive():
    other = partial(work, drive="open_gear", teeth="spur", bevel="spiral")
    works = everyone(other, sample(2, [1, 11, 14, 21, 28, 33, 37, 40, 45, 48]), seed=2)
    results = mark_all(built_in("two-stage-drive", **OTHER_SETTINGS), works)
    assert accusations(results, ("wrong", "carried", "unchecked", "missing")) == []


def test_leaving_values_out_makes_no_other_value_wrong(confirmed):
    variants = sample(3, [1, 12, 15, 22, 26, 30, 38, 44, 49])
    works = careful_group(work, variants, "takes other choices", seed=3, left_out=0.2)
    assert all(values for _, values in works)
    assert accusations(mark_all(confirmed, works)) == []


def test_a_value_ten_per_cent_off_and_carried_on_makes_no_other_wrong(confirmed):
    accused, _ = try_slips(confirmed, work, sample(4), "takes other choices", seed=4, per_variant=8)
    assert accused == []


def test_it_is_found_wherever_ten_per_cent_is_an_error(confirmed):
    """It is none where a second right method lies that far off, or in a deviation to one decimal place."""
    lenient = {"fast_sigma_H_allow", "slow_sigma_H_allow", "worm_F_t1", "vee_F_0"}
    lenient |= {name for name, step in confirmed.course.steps.items() if "deviation" in step.tags}

    def elsewhere(variant, pencil):
        values = work(variant, pencil)
        pencil.calculated[:] = [name for name in pencil.calculated if name not in lenient]
        return values

    _, found_alone = try_slips(confirmed, elsewhere, sample(4), "takes other choices", seed=4, per_variant=30)
    assert found_alone >= 0.99


def test_a_mismatch_that_a_recalled_table_could_explain_is_unchecked_until_it_is_confirmed(confirmed):
    values = work("3-4-1", Pencil(slip="toothed_b_calc", factor=1.2))
    unconfirmed = mark_one(built_in("two-stage-drive"), "3-4-1", values)
    assert with_verdict(unconfirmed, "wrong") == []
    assert finding(unconfirmed, "toothed_b_calc").cause == "unconfirmed_table"
    assert with_verdict(mark_one(confirmed, "3-4-1", values), "wrong") == ["toothed_b_calc"]
