"""The points that each finding earns, and the share of the work that they make."""

from typing import NamedTuple

import numpy as np

from gearmark.marking.group_marks import Marks
from gearmark.marking.results import NO_FINDING, OWN_DOING, Reason, Verdict
from gearmark.marking.shapes import ByItemAndStudent


class Points(NamedTuple):
    earned: ByItemAndStudent[np.float64]
    weights: ByItemAndStudent[np.float64]  # 0: left out of the score
    # A cell that could mean several things is a blank until it is decided. Else it would pay to write so.
    unplaced: ByItemAndStudent[np.bool_]
    blank: ByItemAndStudent[np.bool_]  # missing or unreadable, and not excused by the instructor


def count_points(marks: Marks) -> Points:
    rules = marks.rules
    full = np.array([rules.of(name).weight * rules.of(name).asked for name in marks.items])[:, None]
    is_check = np.array([name in marks.course.checks for name in marks.items])[:, None]
    unplaced = marks.unchecked_for([Reason.NOT_PLACED])
    blank = marks.blank()

    counted = (marks.verdict != NO_FINDING) & ~marks.having(Verdict.UNCHECKED)
    counted |= unplaced | marks.unchecked_for(OWN_DOING)
    # A check earns nothing, since its values already do. It costs only as a root error.
    counted &= ~is_check | marks.having(Verdict.WRONG)
    weights = np.where(counted, full, 0.0)

    carried_credit = np.full(len(marks.submissions), rules.carried_credit)
    carried_credit[list(marks.other_givens)] = 0
    earned = weights * (marks.having(Verdict.CORRECT) + marks.having(Verdict.CARRIED) * carried_credit)
    for cell, decision in marks.decisions.items():
        if decision.points is not None:
            earned[cell] = decision.points
            weights[cell] = rules.of(marks.items[cell[0]]).weight
            unplaced[cell] = False
            blank[cell] = decision.points == 0
    return Points(earned, weights, unplaced, blank & (weights > 0))
