"""What the instructor should hear of a graded group, beside each student's status."""

from collections.abc import Iterator, Sequence

import numpy as np

from gearmark.marking.group_marks import Marks
from gearmark.marking.results import CODE, Reason, Status, Verdict
from gearmark.marking.scoring import Scores
from gearmark.submission import Problem
from gearmark.text.messages import Message, Text, abridged


def grading_notices(marks: Marks, scores: Scores) -> list[Problem]:
    messages = [*_absent_rows(marks), *_misprints_followed(marks), *_passing_though_sent_back(marks, scores)]
    return [Problem(message) for message in messages]


def _absent_rows(marks: Marks) -> list[Message]:
    """Values left out of a score, since the sheet has no row for them. One warning for like sheets."""
    asked = [name for name in marks.course.steps if marks.rules.of(name).asked]
    students: dict[tuple[str, tuple[str, ...]], list[str]] = {}
    for student, work in enumerate(marks.submissions):
        later = work.later.surely - work.answers.keys()
        undecided = {
            name
            for name in work.later.perhaps - work.answers.keys()
            if marks.verdict[marks.index[name], student] == CODE[Verdict.UNCHECKED]
            and (marks.index[name], student) not in marks.decisions
        }
        for warning, absent in (("jobs.asked_later", later), ("jobs.perhaps_deleted", undecided)):
            if absent and (names := tuple(name for name in asked if name in absent)):
                students.setdefault((warning, names), []).append(work.student)
    return [Message(warning, quantities=names, students=ids) for (warning, names), ids in students.items()]


def _misprints_followed(marks: Marks) -> Iterator[Message]:
    followers: dict[Text, set[int]] = {}
    for name, step in marks.course.steps.items():
        if step.misprint is not None:
            students = np.flatnonzero(marks.cause[marks.index[name]] == Reason.AS_PRINTED).tolist()
            followers.setdefault(step.misprint.text, set()).update(students)
    for text, found in followers.items():
        if found:
            yield Message("status.misprint_followed", students=_named(marks, sorted(found)), text=text)


def _passing_though_sent_back(marks: Marks, scores: Scores) -> Iterator[Message]:
    students = [
        student
        for student, (grade, standing) in enumerate(zip(scores.grades, scores.standings, strict=True))
        if grade
        and standing
        and standing.status is Status.REWORK
        and grade.band.passed
        and not grade.decision
    ]
    if students:
        yield Message("status.passing_though_sent_back", students=_named(marks, students))


def _named(marks: Marks, students: Sequence[int]) -> list[str]:
    return abridged([marks.submissions[student].student for student in students])
