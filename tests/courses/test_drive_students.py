"""Simulated students over all 100 variants. Their values come from a separate script."""

import pytest

from support.marking import accusations, built_in, mark_all
from support.pencil import CAREFUL_STUDENTS
from support.simulation import careful_group, try_slips
from support.solvers import conveyor, point_machine

pytestmark = pytest.mark.parametrize(
    ("course", "solver"),
    [("conveyor-drive", conveyor), ("point-machine", point_machine)],
    ids=["conveyor", "point"],
)


def with_slips_only_in_the_manuals_own_steps(course, solver):
    """Where the course supplies the method, ten per cent may be another book's answer."""
    not_printed = {name for name, step in built_in(course).course.steps.items() if step.basis != "printed"}
    # The conveyor project prints few formulas, but mechanics leaves no choice in most of the others.
    supplied = conveyor.SUPPLIED if solver is conveyor else not_printed
    # After another value than ours for a figure that we recalled, the slip may as well be in that figure.
    steps = built_in(course).course.steps
    recalled = {name for name, step in steps.items() if step.doubt and not step.formula}
    supplied = supplied | {name for name, step in steps.items() if recalled.intersection(step.inputs)}

    def work(variant, pencil):
        written = solver.work(variant, pencil)
        pencil.calculated = [name for name in pencil.calculated if name not in supplied]
        return written

    return work


@pytest.mark.parametrize("habit", CAREFUL_STUDENTS)
def test_a_student_who_makes_no_mistake_gets_full_marks(course, solver, habit):
    results = mark_all(built_in(course), careful_group(solver.work, solver.VARIANTS, habit, seed=1))
    assert accusations(results, ("wrong", "carried", "unchecked")) == []
    assert {result.grade.score for result in results} == {100}


@pytest.mark.parametrize(
    ("habit", "share"), [("carries three figures", 0.4), ("takes other choices, carries all", 0.15)]
)
def test_leaving_values_out_makes_no_other_value_wrong(course, solver, habit, share):
    works = careful_group(solver.work, solver.VARIANTS, habit, seed=2, left_out=share)
    assert accusations(mark_all(built_in(course), works)) == []


@pytest.mark.parametrize("habit", ["carries three figures", "takes other choices, carries all"])
def test_a_value_ten_per_cent_off_and_carried_on_is_the_only_wrong_one(course, solver, habit):
    work = with_slips_only_in_the_manuals_own_steps(course, solver)
    accused, found_alone = try_slips(built_in(course), work, solver.VARIANTS, habit, seed=4, per_variant=5)
    assert accused == []
    assert found_alone >= 0.99
