"""Simulated students over all 100 variants. Their values come from a separate script."""

from functools import partial

import pytest

from support.marking import accusations, built_in, mark_all
from support.pencil import CAREFUL_STUDENTS
from support.simulation import careful_group, try_slips
from support.solvers.helical import VARIANTS, work


@pytest.mark.parametrize("cohort", ["student", "cadet"])
@pytest.mark.parametrize("habit", CAREFUL_STUDENTS)
def test_a_student_who_makes_no_mistake_gets_full_marks(habit, cohort):
    works = careful_group(partial(work, cadet=cohort == "cadet"), VARIANTS, habit, seed=1)
    results = mark_all(built_in("helical-reducer", cohort=cohort), works)
    assert accusations(results) == []
    assert {result.grade.score for result in results} == {100}


@pytest.mark.parametrize("share", [0.1, 0.4, 0.8])
@pytest.mark.parametrize("habit", ["carries three figures", "takes other choices, carries all"])
def test_leaving_values_out_makes_no_other_value_wrong(habit, share):
    works = careful_group(work, VARIANTS, habit, seed=2, left_out=share)
    assert accusations(mark_all(built_in("helical-reducer"), works)) == []


def test_leaving_out_every_choice_makes_no_value_wrong():
    setup = built_in("helical-reducer")
    works = [
        (
            variant,
            {name: value for name, value in values.items() if setup.course.steps[name].kind == "formula"},
        )
        for variant, values in careful_group(work, VARIANTS, "takes other choices", seed=3)
    ]
    assert accusations(mark_all(setup, works)) == []


@pytest.mark.parametrize("habit", CAREFUL_STUDENTS)
def test_a_value_ten_per_cent_off_and_carried_on_is_the_only_wrong_one(habit):
    accused, found_alone = try_slips(
        built_in("helical-reducer"), work, VARIANTS, habit, seed=4, per_variant=15
    )
    assert accused == []
    assert found_alone >= 0.99
