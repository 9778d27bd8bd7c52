"""No stage changes the marks that it is given."""

import pytest

from gearmark.diagnosis.diagnose import diagnose
from gearmark.intake.instructor.overrides import Override
from gearmark.marking.overrule import AppliedOverride, overrule
from gearmark.marking.run import mark
from support.marking import finding, scored, submission
from support.publishing import beam


def test_each_stage_makes_new_marks(tmp_path):
    setup = beam(tmp_path)
    marked = mark(setup.course, setup.rules, setup.matrix, [submission("1", {"R_B": 12500, "R_A": -11500})])
    diagnosed = diagnose(marked, setup.matrix)
    accepted = Override(0, "S", "R_B", "correct", None, "", "")
    overruled = overrule(diagnosed, [AppliedOverride(accepted, "12500", False)])

    stages = (marked, diagnosed, overruled)
    found = [finding(scored(marks), "R_B") for marks in stages]
    assert [(each.verdict, each.cause) for each in found] == [
        ("wrong", ""),
        ("wrong", "power_of_ten"),
        ("correct", ""),
    ]
    for marks in stages:
        with pytest.raises(ValueError, match="read-only"):
            marks.verdict[0, 0] = 0
