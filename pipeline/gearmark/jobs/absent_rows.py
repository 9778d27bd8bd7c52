"""Warning the instructor of values that were left out of a score, since the sheet has no row for them."""

from gearmark.marking.group_marks import Marks
from gearmark.marking.results import CODE, Verdict
from gearmark.submission import Problem
from gearmark.text.messages import Message


def absent_rows(marks: Marks) -> list[Problem]:
    """One warning for all the students whose sheets lack the same rows."""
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
    return [
        Problem(Message(warning, quantities=names, students=ids))
        for (warning, names), ids in students.items()
    ]
