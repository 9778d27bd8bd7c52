"""From finished marks to points, scores and grades."""

from dataclasses import dataclass

import numpy as np

from gearmark.formula.library.rounding import half_up
from gearmark.marking.group_marks import Marks
from gearmark.marking.results import NO_FINDING, VERDICTS, Grade, Reason, Verdict
from gearmark.marking.shapes import ByItemAndStudent

# Unchecked through the student's own doing. Were these left out of the total, one zero would raise a score.
_NO_CREDIT = (Reason.ABSURD_INPUT.value, Reason.NOT_COMPUTABLE.value)
# Left for the instructor. Where these are most of the work, a score from the rest would mean nothing.
_UNDECIDED = (Reason.NOT_PLACED.value, Reason.OMITTED_CHOICE.value, Reason.NOT_ON_SHEET.value)


@dataclass(frozen=True, eq=False)
class Scores:
    points: ByItemAndStudent[np.float64]
    weights: ByItemAndStudent[np.float64]  # 0: left out of the score
    counts: list[list[int]]  # by student, in the order of VERDICTS
    grades: list[Grade | None]  # None: nothing was handed in, or too little could be checked


def score(marks: Marks) -> Scores:
    rules = marks.rules
    full = np.array([rules.of(name).weight * rules.of(name).asked for name in marks.items])[:, None]
    is_check = np.array([name in marks.course.checks for name in marks.items])[:, None]

    counted = marks.verdict != NO_FINDING
    unchecked = marks.having(Verdict.UNCHECKED)
    counted[unchecked] = [cause in _NO_CREDIT for cause in marks.cause[unchecked]]
    # A check earns nothing, since its values already do. It costs only as a root error.
    counted &= ~is_check | marks.having(Verdict.WRONG)
    weights = np.where(counted, full, 0.0)

    carried_credit = np.full(len(marks.submissions), rules.carried_credit)
    carried_credit[list(marks.other_givens)] = 0
    points = weights * (marks.having(Verdict.CORRECT) + marks.having(Verdict.CARRIED) * carried_credit)
    for (item, student), decision in marks.decisions.items():
        if decision.points is not None:
            points[item, student] = decision.points
            weights[item, student] = rules.of(marks.items[item]).weight

    counts = np.stack([marks.having(kind).sum(axis=0) for kind in VERDICTS]).T.tolist()
    undecided = unchecked & ~is_check & (weights == 0)
    undecided[undecided] = [cause in _UNDECIDED for cause in marks.cause[undecided]]
    totals = np.column_stack([part.sum(axis=0) for part in (points, weights, undecided * full)]).tolist()
    grades = [_grade(marks, student, *total) for student, total in enumerate(totals)]
    return Scores(points, weights, counts, grades)


def _grade(marks: Marks, student: int, points: float, possible: float, undecided: float) -> Grade | None:
    if (decision := marks.work_decisions.get(student)) and decision.points is not None:
        return Grade(decision.points, marks.rules.band(decision.points), points, possible, decision)
    if possible == 0 or undecided > possible:
        return None
    earned = float(half_up(np.asarray(100 * points / possible), 1))
    total = min(earned, marks.rules.other_givens_max if student in marks.other_givens else 100.0)
    return Grade(total, marks.rules.band(total), points, possible)
