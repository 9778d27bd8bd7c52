"""Doubts about the method, gathered by step, so that the instructor can decide each once for everybody."""

from typing import NamedTuple

import numpy as np

from gearmark.course.model import Check, Step
from gearmark.formula.values import Value, decode
from gearmark.marking.group_marks import Marks
from gearmark.marking.results import OF_THE_METHOD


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
    for item, student in np.argwhere(marks.unchecked_for(OF_THE_METHOD)).tolist():
        if (item, student) not in marks.decisions:
            written, expected = (
                decode(values[item, student], marks.is_text[item])
                for values in (marks.submitted, marks.expected)
            )
            found.setdefault((item, marks.cause[item, student]), []).append(
                Instance(student, written, expected)
            )
    questions = [
        GroupQuestion(marks.course.items[marks.items[item]], cause, instances)
        for (item, cause), instances in found.items()
    ]
    return sorted(questions, key=lambda question: -len(question.instances))
