"""Doubts about the method, gathered by step, so that the instructor can decide each once for everybody."""

from typing import NamedTuple

import numpy as np

from gearmark.course.model import Check, Step
from gearmark.formula.values import Value, decode
from gearmark.marking.group_marks import Marks
from gearmark.marking.results import OF_THE_METHOD, Reason


class Instance(NamedTuple):
    student: int
    written: Value | None
    expected: Value | None


class GroupQuestion(NamedTuple):
    item: Step | Check
    cause: str
    instances: list[Instance]


def group_questions(marks: Marks) -> list[GroupQuestion]:
    """The commonest first."""
    found: dict[tuple[int, str], list[Instance]] = {}
    for item, student in np.argwhere(marks.in_doubt_for(OF_THE_METHOD)).tolist():
        if (item, student) not in marks.decisions:
            # A size that is too large is permitted, so it is set against the key's.
            ours = marks.key if marks.cause[item, student] == Reason.OVERSIZED else marks.expected
            written, expected = (
                decode(values[item, student], marks.is_text[item]) for values in (marks.submitted, ours)
            )
            found.setdefault((item, marks.cause[item, student]), []).append(
                Instance(student, written, expected)
            )
    questions = [
        GroupQuestion(marks.course.items[marks.items[item]], cause, instances)
        for (item, cause), instances in found.items()
    ]
    return sorted(questions, key=lambda question: -len(question.instances))
