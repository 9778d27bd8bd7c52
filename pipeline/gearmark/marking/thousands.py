"""Not accusing a student whose "8,420" meant eight thousand."""

import re

import numpy as np

from gearmark.marking.compare import within
from gearmark.marking.group_marks import Marks
from gearmark.marking.results import Reason, Verdict
from gearmark.marking.state import CODE
from gearmark.text.messages import Message

_GROUPED = re.compile(r"[-−]?[1-9]\d{0,2}([.,])\d{3}")


def spare_thousands(marks: Marks) -> None:
    """Intake reads the mark as a decimal one. Leave the value to the instructor where it is right as
    thousands, the student's other decimals have the other mark, and nothing was carried from it."""
    for item, student in np.argwhere(marks.verdict == CODE[Verdict.WRONG]).tolist():
        answers, name = marks.submissions[student].answers, marks.items[item]
        grouped = _GROUPED.fullmatch(answers[name].raw) if name in answers else None
        if grouped is None:
            continue
        followers = (marks.roots[:, student] & (1 << item) != 0) & ~np.isnan(marks.submitted[:, student])
        if followers.sum() > 1:
            continue
        other_mark = re.compile(r"\d\.\d" if grouped[1] == "," else r"\d,\d")
        thousands, expected = 1000 * marks.submitted[item, [student]], marks.expected[item, [student]]
        fits = within(marks.rules.of(name).tolerance, thousands, expected, expected)[0]
        if fits and any(other_mark.search(answer.raw) for answer in answers.values()):
            cell = (item, student)
            marks.verdict[cell], marks.cause[cell] = CODE[Verdict.UNCHECKED], Reason.NOT_PLACED.value
            marks.release_followers(item, student)
            marks.explanations[cell] = Message("reasons.maybe_thousands", text=grouped[0])
