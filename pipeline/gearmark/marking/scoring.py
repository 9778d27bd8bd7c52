"""From finished marks to each work's score, grade and status."""

from dataclasses import dataclass

import numpy as np

from gearmark.formula.library.rounding import half_up
from gearmark.marking.costs import PriceList, errors_built_on
from gearmark.marking.grounds import absent_parts, errors_behind, faults_of_design, step_to_redo
from gearmark.marking.group_marks import Marks
from gearmark.marking.points import count_points
from gearmark.marking.results import VERDICTS, Grade, Ground, GroundKind, Standing, Status
from gearmark.marking.shapes import ByItemAndStudent
from gearmark.marking.undecided import Undecided, find_undecided

_SOUND = Standing(Status.ACCEPTED, (Ground(GroundKind.SOUND),))
_NOTHING_UNDECIDED = Undecided()


@dataclass(frozen=True, eq=False)
class Scores:
    points: ByItemAndStudent[np.float64]
    weights: ByItemAndStudent[np.float64]  # 0: left out of the score
    lost: ByItemAndStudent[np.float64]  # of the score's 100
    built_on: ByItemAndStudent[np.bool_]  # the errors that later values rest on
    counts: list[list[int]]  # by student, in the order of VERDICTS
    grades: list[Grade | None]  # None: nothing was handed in, or too little could be checked
    standings: list[Standing | None]  # None: nothing was handed in

    def is_in_review(self, student: int) -> bool:
        standing = self.standings[student]
        return standing is not None and standing.status is Status.REVIEW

    def final_grade(self, student: int) -> Grade | None:
        """The one that may go to a gradebook: a provisional grade goes nowhere."""
        return None if self.is_in_review(student) else self.grades[student]


@np.errstate(all="ignore")
def score(marks: Marks) -> Scores:
    judge = _Judge(marks)
    students = range(len(marks.submissions))
    grades = [judge.grade(student) for student in students]
    return Scores(
        points=judge.points.earned,
        weights=judge.points.weights,
        lost=judge.lost,
        built_on=judge.built_on,
        counts=np.stack([marks.having(kind).sum(axis=0) for kind in VERDICTS]).T.tolist(),
        grades=grades,
        standings=[judge.standing(student, grades[student]) for student in students],
    )


class _Judge:
    def __init__(self, marks: Marks) -> None:
        self.marks, self.rules = marks, marks.rules
        self.points = points = count_points(marks)
        prices = PriceList(marks)
        self.built_on = errors_built_on(marks)
        self.lost = prices.losses(points, self.built_on)
        self.earned, self.possible = points.earned.sum(axis=0).tolist(), points.weights.sum(axis=0).tolist()
        self.uncapped = np.maximum(half_up(100 - self.lost.sum(axis=0), 1), 0).tolist()
        self.faults = faults_of_design(marks)
        self.absent = absent_parts(marks, points.blank)
        self.perhaps_absent = absent_parts(marks, points.blank | points.unplaced)
        self.undecided = find_undecided(marks, points, prices, self.lost)

    def grade(self, student: int) -> Grade | None:
        decision, uncapped = self.marks.work_decisions.get(student), self.uncapped[student]
        if decision and decision.points is not None:
            total = decision.points
        elif self.possible[student] == 0 or (not decision and self._undecided(student).is_most_of_the_work):
            return None
        else:
            total = min(uncapped, self._most(student))
        earned, possible = self.earned[student], self.possible[student]
        return Grade(total, self.rules.band(total), earned, possible, uncapped, decision)

    def _most(self, student: int) -> float:
        decision = self.marks.work_decisions.get(student)
        if decision and decision.status is Status.ACCEPTED:
            return 100
        has_grounds = decision or student in self.faults or student in self.perhaps_absent
        most = self.rules.rework_max if has_grounds or not self._passes(self.uncapped[student]) else 100
        return min(most, self.rules.other_givens_max) if student in self.marks.other_givens else most

    def standing(self, student: int, grade: Grade | None) -> Standing | None:
        work, undecided = self.marks.submissions[student], self._undecided(student)
        if grade and grade.decision:
            status = grade.decision.status or (Status.ACCEPTED if grade.band.passed else Status.REWORK)
            still_stand = self._grounds(student) if status is Status.REWORK else []
            return self._with(status, [Ground(GroundKind.DECIDED), *still_stand], student)
        if not work.answers:
            return None
        if student in self.faults:
            return self._with(Status.REWORK, self._grounds(student), student)
        if grounds := self._grounds(student):
            is_from_note = any(answer.from_note for answer in work.answers.values())
            # What seems absent from a note may only have gone unread.
            if is_from_note and self.points.blank[:, student].any():
                return Standing(Status.REVIEW, (Ground(GroundKind.PARTLY_READ), *grounds))
            if grade is not None:
                return self._with(Status.REWORK, grounds, student)
        doubts = self._neighbour(student)
        if grade is None or self._could_change(student, undecided):
            doubts.append(Ground(GroundKind.UNDECIDED, undecided.names))
        return Standing(Status.REVIEW, tuple(doubts)) if doubts else _SOUND

    def _grounds(self, student: int) -> list[Ground]:
        """Those for sending it back that hold however the doubts are decided."""
        grounds = [*self.faults.get(student, ()), *self.absent.get(student, ())]
        at_best = self.uncapped[student] + self._undecided(student).could_gain
        return grounds or ([] if self._passes(at_best) else [Ground(GroundKind.LOW_SCORE)])

    def _with(self, status: Status, grounds: list[Ground], student: int) -> Standing:
        return Standing(
            status, tuple(grounds), step_to_redo(self.marks, student, grounds, self.lost[:, student])
        )

    def _could_change(self, student: int, undecided: Undecided) -> bool:
        if undecided.could_send_back or student in self.perhaps_absent:
            return True
        now = self.uncapped[student]
        best, worst = now + undecided.could_gain, max(now - undecided.could_lose, 0)
        return self.rules.band(round(best, 1)) != self.rules.band(round(worst, 1))

    def _neighbour(self, student: int) -> list[Ground]:
        """A misread given and a neighbour's work look the same, until she has ruled on that error."""
        marks, other = self.marks, self.marks.neighbours.get(student)
        if other is None:
            return []
        root, *_ = errors_behind(marks, marks.index[other.steps[0]], student) or [""]
        is_open = root and (marks.index[root], student) not in marks.decisions
        return [Ground(GroundKind.NEIGHBOUR, (root,))] if is_open else []

    def _undecided(self, student: int) -> Undecided:
        return self.undecided.get(student, _NOTHING_UNDECIDED)

    def _passes(self, total: float) -> bool:
        return self.rules.band(round(total, 1)).passed
