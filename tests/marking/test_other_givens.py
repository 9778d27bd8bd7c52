"""Solving other givens than one's own earns no pass; a few slips are not taken for that."""

import random

import pytest

from support.marking import built_in, mark_all, mark_one, with_verdict
from support.pencil import Pencil
from support.solvers.helical import VARIANTS, givens, work


def is_flagged(result):
    return any(flag.kind == "other_givens" for flag in result.flags)


def test_a_neighbours_work_does_not_pass():
    rng = random.Random(5)
    pairs = [
        (own, other) for own in VARIANTS for other in rng.sample(VARIANTS, 3) if givens(own) != givens(other)
    ]
    results = mark_all(
        built_in("helical-reducer"),
        [(own, work(other, Pencil(carries_rounded=True))) for own, other in pairs],
    )
    assert [pair for pair, result in zip(pairs, results, strict=True) if result.grade.band.passed] == []


def test_the_other_variant_is_named():
    result = mark_one(built_in("helical-reducer"), "28", work("82", Pencil(carries_rounded=True)))
    assert "variant 82" in str(result.flags[0].message)


@pytest.mark.parametrize(
    "task", [(1200, 4, 15, 8), (2500, 3, 15, 8), (1000, 2.5, 20, 1.8), (1450, 3.15, 10, 5.2)]
)
def test_givens_that_are_no_variants_do_not_pass(task):
    result = mark_one(built_in("helical-reducer"), "28", work("28", Pencil(carries_rounded=True), task=task))
    assert is_flagged(result) and not result.grade.band.passed


def test_the_other_cohorts_hardness_is_named():
    result = mark_one(built_in("helical-reducer"), "28", work("28", Pencil(carries_rounded=True), cadet=True))
    assert "cadet" in str(result.flags[0].message)


def test_two_slips_in_values_that_read_the_givens_are_only_slips():
    values = work("28", Pencil(carries_rounded=True))
    result = mark_one(built_in("helical-reducer"), "28", values | {"n2": 652, "omega1": 26.2, "N1_req": 8240})
    assert with_verdict(result, "wrong") == ["N1_req", "n2", "omega1"]
    assert not is_flagged(result)


def test_one_mistake_made_twice_is_not_taken_for_other_givens():
    result = mark_one(built_in("helical-reducer"), "28", {"omega1": 131, "omega2": 32.7})
    assert with_verdict(result, "wrong") == ["omega2", "omega1"]
    assert not is_flagged(result)
