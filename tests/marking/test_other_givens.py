"""Another variant's work is sent back. One given taken otherwise is one error, and a few slips are slips."""

import random

import pytest

from gearmark.intake.instructor.overrides import Override
from gearmark.marking.overrule import AppliedOverride, overrule
from gearmark.marking.run import mark
from support.courses import small_course
from support.marking import built_in, finding, grounds, mark_all, mark_one, scored, submission, with_verdict
from support.pencil import Pencil
from support.solvers.helical import VARIANTS, givens, work

# Variant 2 differs from the first in both givens, and variant 3 in one.
TASKS = "variant,p,q\n1,10,3\n2,14,7\n3,17,3\n"
STEPS = """
steps.p.given = true
steps.q.given = true
steps.a.formula = "2 * p"
steps.b.formula = "p + 1"
steps.c.formula = "5 * q"
steps.fixed.formula = "42"
""" + "".join(f'steps.s{number}.formula = "a + c + {number}"\n' for number in range(16))


def solved(p, q):
    sums = {f"s{number}": 2 * p + 5 * q + number for number in range(16)}
    return {"a": 2 * p, "b": p + 1, "c": 5 * q, "fixed": 42, **sums}


@pytest.fixture
def setup(tmp_path):
    return small_course(tmp_path, STEPS, TASKS)


def overruled(setup, values, *right, verdict="correct"):
    marks = mark(setup.course, setup.rules, setup.matrix, [submission("1", values)])
    rulings = [AppliedOverride(Override(0, "S", name, verdict, None, "", ""), "", False) for name in right]
    return scored(overrule(marks, rulings))


def test_another_variants_work_earns_nothing_for_what_is_carried(setup):
    result = mark_one(setup, "1", solved(14, 7))
    assert grounds(result) == [("other_givens", "a", "b", "c")]
    assert (result.standing.status, result.grade.points, result.grade.score) == ("rework", 1, 5)


def test_only_accepting_every_sign_of_it_lifts_the_limit(setup):
    assert overruled(setup, solved(14, 7), "a", "c").grade.score == 50
    assert overruled(setup, solved(14, 7), "a", "b", "c").grade.score == 100


def test_one_given_taken_otherwise_is_one_error(setup):
    result = mark_one(setup, "1", solved(12, 3))
    assert with_verdict(result, "wrong") == ["a"]
    assert (finding(result, "b").verdict, finding(result, "b").roots) == ("carried", ("a",))
    assert "taken as 12" in str(finding(result, "a").explanation)
    assert (result.standing.status, result.grade.score) == ("accepted", 94)


def test_where_that_makes_it_another_variant_the_instructor_decides(setup):
    result = mark_one(setup, "1", solved(17, 3))
    assert (result.standing.status, grounds(result), result.grade.score) == (
        "review",
        [("neighbour", "a")],
        94,
    )
    assert overruled(setup, solved(17, 3), "a", verdict="wrong").standing.status == "accepted"


def test_no_neighbours_work_is_accepted():
    """Of a speed, a ratio, an angle and a power. Near angles, or speeds that share a motor, show nothing."""
    rng = random.Random(5)
    pairs = [(own, other) for own in VARIANTS for other in rng.sample(VARIANTS, 3)]
    pairs = [
        (own, other) for own, other in pairs if givens(own)[0] < 2000 or givens(own)[1] != givens(other)[1]
    ]
    pairs = [(own, other) for own, other in pairs if givens(own)[:2] != givens(other)[:2]]
    works = [(own, work(other, Pencil(carries_rounded=True))) for own, other in pairs]
    results = mark_all(built_in("helical-reducer"), works)
    assert [
        pair for pair, each in zip(pairs, results, strict=True) if each.standing.status == "accepted"
    ] == []


@pytest.mark.parametrize("task", [(1200, 4, 15, 8), (2500, 3, 15, 8), (1450, 3.15, 10, 5.2)])
def test_givens_that_are_nobodys_are_errors_and_no_other_assignment(task):
    result = mark_one(built_in("helical-reducer"), "28", work("28", Pencil(carries_rounded=True), task=task))
    assert with_verdict(result, "wrong")
    assert "other_givens" not in {kind for kind, *_ in grounds(result)}


def test_the_examples_givens_are_another_assignment():
    values = work("28", Pencil(carries_rounded=True), task=(1000, 2.5, 20, 1.8))
    assert grounds(mark_one(built_in("helical-reducer"), "28", values))[0][0] == "other_givens"


def test_the_other_cohorts_hardness_is_one_error():
    result = mark_one(built_in("helical-reducer"), "28", work("28", Pencil(carries_rounded=True), cadet=True))
    assert with_verdict(result, "wrong") == ["sigma_H0"]
    assert "cadet" in str(finding(result, "sigma_H0").explanation)


def test_right_hand_formulas_for_a_left_hand_pinion_are_one_error():
    result = mark_one(
        built_in("helical-reducer", hand="left"), "78", work("78", Pencil(carries_rounded=True))
    )
    assert with_verdict(result, "wrong") == ["R_zD"]
    assert (result.standing.status, result.grade.score) == ("accepted", 92)


def test_slips_in_values_that_read_the_givens_are_only_slips():
    values = work("28", Pencil(carries_rounded=True))
    result = mark_one(built_in("helical-reducer"), "28", values | {"n2": 652, "omega1": 26.2, "N1_req": 8240})
    assert with_verdict(result, "wrong") == ["N1_req", "n2", "omega1"]
    assert result.standing.status == "accepted"


def test_one_mistake_made_twice_is_not_taken_for_other_givens():
    result = mark_one(built_in("helical-reducer"), "28", {"omega1": 131, "omega2": 32.7})
    assert with_verdict(result, "wrong") == ["omega2", "omega1"]
    assert "other_givens" not in {kind for kind, *_ in grounds(result)}
