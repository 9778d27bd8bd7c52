"""Work from other givens, and shared wrong values. The students come from the plain helical script."""

import random

import pytest

from gearmark.diagnosis.copying import find_resemblances
from support.diagnosing import Erring, diagnosed, errors, helical
from support.marking import built_in, scored
from support.solvers.helical import VARIANTS, work

ODD = {"M_coupling": 31.9, "R_C": 1190.0, "W_axial": 5170.0}


def resemblances(works):
    return find_resemblances(diagnosed(works), built_in("helical-reducer").matrix)


def circles(works):
    return [each.students for each in resemblances(works) if len(each.students) > 1]


def classmates(count=20):
    return [(variant, helical(variant)) for variant in VARIANTS[:count]]


@pytest.mark.parametrize(
    ("solved", "words"),
    [("74", "variant 74: that is your 47 with its digits exchanged"), ("15", "variant 15, and")],
)
def test_work_on_another_variant_says_which(solved, words):
    marks = diagnosed([("47", helical(solved))])
    found = errors(marks)
    assert {each.cause for each in found.values()} == {"other_variant"}
    assert words in str(found["N1_req"].explanation)
    (sign,) = find_resemblances(marks, built_in("helical-reducer").matrix)
    assert (sign.students, set(sign.quantities)) == ((0,), set(found))
    assert solved in sign.message.render("uk")


def test_a_further_mistake_in_such_work_is_explained_on_the_givens_used():
    found = errors(diagnosed([("47", helical("15", omega1=lambda _, right: right * 100))]))
    assert found["omega1"].cause == "power_of_ten"


def test_the_worked_example_handed_in_as_ones_own():
    setup = built_in("helical-reducer")
    marks = diagnosed([("47", setup.course.examples[0].values)])
    assert {"stale_value" in each.cause for each in errors(marks).values()} == {True}
    (sign,) = find_resemblances(marks, setup.matrix)
    assert "worked example" in str(sign.message)


def test_givens_that_are_nobodys_blame_no_variant():
    made_up = work("47", Erring(carries_rounded=True), task=(3000, 4.3, 17, 7))
    causes = {each.cause for each in errors(diagnosed([("47", made_up)])).values()}
    assert causes and not causes & {"other_givens", "other_variant"}
    assert resemblances([("47", made_up)]) == []


def test_shared_improbable_values_are_shown_and_change_no_grade():
    works = [*classmates(), ("47", helical("47", **ODD)), ("47", helical("47", False, **ODD))]
    marks = diagnosed(works)
    (sign,) = find_resemblances(marks, built_in("helical-reducer").matrix)
    assert (sign.students, sign.quantities) == ((20, 21), ("M_coupling", "R_C", "W_axial"))
    assert "M = 31,9; R_C = 1190" in sign.message.render("uk")
    assert scored(marks, 20).grade == scored(diagnosed(works[20:21]), 0).grade


def test_a_copy_from_another_variant_is_matched_with_its_source():
    source = helical("47", **ODD)
    assert circles([*classmates(), ("47", source), ("63", source)]) == [(20, 21)]


def test_a_ring_is_one_finding():
    assert circles([("47", helical("47", **ODD))] * 5 + classmates()) == [(0, 1, 2, 3, 4)]


def test_one_improbable_value_counts_only_where_the_works_are_otherwise_the_same():
    one = ("47", helical("47", R_C=1190.0))
    assert circles([one, one]) == [(0, 1)]
    assert circles([one, ("47", helical("47", False, R_C=1190.0, K_coupling=1.3, K_safety=1.5))]) == []


def test_right_answers_and_identical_assignments_are_no_evidence():
    assert resemblances([("47", helical("47"))] * 6) == []


def test_shared_common_mistakes_are_no_evidence():
    common = {
        "sigma_H0": 500,
        "F_t": lambda w, _: 2000 * w["M2"] / w["d_w1"],
        "L_h": lambda _, right: right / 1000,
        "a_w": 90,
    }
    assert resemblances([("47", helical("47", **common))] * 2) == []


def test_a_mistake_that_many_make_is_common_even_if_it_has_no_name():
    habit = {"M_coupling": lambda _, right: right * 1.237, "W_axial": lambda _, right: right * 0.871}
    pair = [("47", helical("47", **habit))] * 2
    assert circles(pair) == [(0, 1)]
    assert circles(pair + [(variant, helical(variant, **habit)) for variant in VARIANTS[:8]]) == []
    assert circles(pair * 6) == []


def test_independent_students_with_odd_errors_are_not_paired():
    rng, names = random.Random(5), ["M2", "F_t", "R_C", "W_axial", "L_rev", "sigma_max"]

    def student(variant):
        factors = {name: rng.uniform(1.05, 2) for name in rng.sample(names, 2)}
        slips = {name: lambda _, right, factor=factor: right * factor for name, factor in factors.items()}
        return variant, helical(variant, **slips)

    assert circles([student(variant) for variant in rng.choices(VARIANTS, k=300)]) == []


def test_students_who_round_alike_and_too_coarsely_are_not_paired():
    coarse = ("47", helical("47", F_r=525, W_axial=6210, d_end1_calc=14.5))
    assert len(errors(diagnosed([coarse]))) == 3
    assert resemblances([coarse, coarse]) == []
