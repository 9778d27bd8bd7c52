"""Simulated students over all 100 variants. Their values come from a separate script."""

import random

import pytest

from support.marking import accusations, built_in, mark_all, with_verdict
from support.pencil import CAREFUL_STUDENTS, Pencil, leave_out
from support.solvers import helical


def group(habit, rng, cohort="student"):
    return [(variant, helical.work(variant, habit(rng), cohort == "cadet")) for variant in helical.VARIANTS]


@pytest.mark.parametrize("cohort", ["student", "cadet"])
@pytest.mark.parametrize("habit", CAREFUL_STUDENTS)
def test_a_student_who_makes_no_mistake_gets_full_marks(habit, cohort):
    works = group(CAREFUL_STUDENTS[habit], random.Random(1), cohort)
    results = mark_all(built_in("helical-reducer", cohort=cohort), works)
    assert accusations(results) == []
    assert sum(result.grade.score == 100 for result in results) >= 99


@pytest.mark.parametrize("share", [0.1, 0.4, 0.8])
@pytest.mark.parametrize("habit", ["carries three figures", "takes other choices, carries all"])
def test_leaving_values_out_makes_no_other_value_wrong(habit, share):
    rng = random.Random(2)
    works = [
        (variant, leave_out(values, share, rng)) for variant, values in group(CAREFUL_STUDENTS[habit], rng)
    ]
    assert accusations(mark_all(built_in("helical-reducer"), works)) == []


def test_leaving_out_every_choice_makes_no_value_wrong():
    setup = built_in("helical-reducer")
    works = [
        (
            variant,
            {name: value for name, value in values.items() if setup.course.steps[name].kind == "formula"},
        )
        for variant, values in group(CAREFUL_STUDENTS["takes other choices"], random.Random(3))
    ]
    assert accusations(mark_all(setup, works)) == []


@pytest.mark.parametrize("habit", ["carries three figures", "takes other choices, carries all"])
def test_a_value_ten_per_cent_off_and_carried_on_is_the_only_wrong_one(habit):
    rng, works, slips = random.Random(4), [], []
    for variant in helical.VARIANTS:
        clean = Pencil()
        helical.work(variant, clean)
        for name in rng.sample(clean.calculated, 20):
            pencil = CAREFUL_STUDENTS[habit](rng)
            pencil.slip, pencil.factor = name, rng.choice([0.9, 1.1])
            if helical.work(variant, pencil).get(name):  # ten per cent of nothing is no slip
                works.append((variant, pencil.written))
                slips.append(name)
    wrong = [with_verdict(result, "wrong") for result in mark_all(built_in("helical-reducer"), works)]
    assert [(slip, found) for slip, found in zip(slips, wrong, strict=True) if set(found) - {slip}] == []
    assert sum(found == [slip] for slip, found in zip(slips, wrong, strict=True)) >= 0.99 * len(slips)
