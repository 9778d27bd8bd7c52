"""Simulated students over all 90 variants. Their values come from a separate script."""

import random
from functools import partial

import pytest

from gearmark.jobs.setup import set_up
from support.marking import accusations, built_in, mark_all
from support.pencil import CAREFUL_STUDENTS, Pencil
from support.simulation import careful_group, try_slips
from support.solvers import involute
from support.solvers.involute import VARIANTS, work

COURSE = "involute-mesh"


@pytest.mark.parametrize("module", [10, 2.5])
@pytest.mark.parametrize("habit", CAREFUL_STUDENTS)
def test_a_student_who_makes_no_mistake_gets_full_marks(habit, module):
    works = careful_group(partial(work, m=module), VARIANTS, habit, seed=1)
    results = mark_all(built_in(COURSE, m=module), works)
    assert accusations(results) == []
    assert {result.grade.score for result in results} == {100}


@pytest.mark.parametrize("module", [10, 1])
def test_so_does_one_who_writes_only_the_asked_values_to_two_places(module):
    setup, rng = built_in(COURSE, m=module), random.Random(5)
    works = [(variant, work(variant, Pencil(free=rng), m=module)) for variant in VARIANTS]
    works = [
        (variant, {name: round(value, 2) for name, value in values.items() if setup.rules.of(name).asked})
        for variant, values in works
    ]
    results = mark_all(setup, works)
    assert accusations(results) == []
    assert {result.grade.score for result in results} == {100}


@pytest.mark.parametrize("share", [0.1, 0.4, 0.8])
@pytest.mark.parametrize("habit", ["carries three figures", "takes other choices, carries all"])
def test_leaving_values_out_makes_no_other_value_wrong(habit, share):
    works = careful_group(work, VARIANTS, habit, seed=2, left_out=share)
    assert accusations(mark_all(built_in(COURSE), works)) == []


@pytest.mark.parametrize("omitted", [{"x1"}, {"x2"}, {"x1", "x2", "x_sum"}], ids=["x1", "x2", "both"])
def test_leaving_out_the_shifts_makes_no_value_wrong(omitted):
    works = [
        (variant, {name: value for name, value in values.items() if name not in omitted})
        for variant, values in careful_group(work, VARIANTS, "takes other choices, carries all", seed=3)
    ]
    assert accusations(mark_all(built_in(COURSE), works)) == []


def test_a_program_that_takes_pi_as_3_14_is_right(monkeypatch):
    """So does the manual's, to judge by its table 2.1."""
    monkeypatch.setattr(involute, "radians", lambda angle: angle * 3.14 / 180)
    monkeypatch.setattr(involute, "degrees", lambda angle: angle * 180 / 3.14)
    printed = {"d_b2": 263.13, "d_a1": 188.91, "rho_l1": 16.23, "rho_l2": 37.33}
    assert {name: round(involute.exact(16, 28, 0.62, 0.64)[name], 2) for name in printed} == printed
    works = [
        (variant, {name: round(value, 4) for name, value in work(variant, Pencil(), m=25).items()})
        for variant in VARIANTS
    ]
    assert accusations(mark_all(built_in(COURSE, m=25), works)) == []


def test_a_value_ten_per_cent_off_and_carried_on_is_the_only_wrong_one(tmp_path):
    """Every value of every variant, the habits taking turns. The intermediate values are asked for too."""
    rules = tmp_path / "rules.toml"
    rules.write_text(f"format = 1\nask = {list(built_in(COURSE).course.sections)}", encoding="utf-8")
    setup, found = set_up(COURSE, rules=rules), 0
    for turn, habit in enumerate(CAREFUL_STUDENTS):
        variants = VARIANTS[turn :: len(CAREFUL_STUDENTS)]
        accused, found_alone = try_slips(setup, work, variants, habit, seed=4, per_variant=100)
        assert accused == []
        found += found_alone * len(variants)
    assert found / len(VARIANTS) >= 0.99
