"""Not accusing a student whose "8,420" meant eight thousand."""

import re

import numpy as np

from gearmark.marking.compare import within
from gearmark.marking.group_marks import Draft
from gearmark.marking.results import CODE, Reason, Verdict
from gearmark.text.messages import Message

_GROUPED = re.compile(r"[-−]?[1-9]\d{0,2}([.,])\d{3}")


def spare_thousands(draft: Draft) -> None:
    """Intake reads the mark as a decimal one. Leave the value to the instructor where it is right as
    thousands, the student's other decimals have the other mark, and nothing was carried from it."""
    for item, student in np.argwhere(draft.having(Verdict.WRONG)).tolist():
        answers, name = draft.submissions[student].answers, draft.items[item]
        grouped = _GROUPED.fullmatch(answers[name].raw) if name in answers else None
        if grouped is None:
            continue
        followers = (draft.roots[:, student] & (1 << item) != 0) & ~np.isnan(draft.submitted[:, student])
        if followers.sum() > 1:
            continue
        other_mark = re.compile(r"\d\.\d" if grouped[1] == "," else r"\d,\d")
        thousands, expected = 1000 * draft.submitted[item, [student]], draft.expected[item, [student]]
        fits = within(draft.rules.of(name).tolerance, thousands, expected, expected)[0]
        if fits and any(other_mark.search(answer.raw) for answer in answers.values()):
            draft.give((item, student), CODE[Verdict.UNCHECKED], Reason.NOT_PLACED.value)
            draft.release_followers(item, student)
            draft.explanations[item, student] = Message("reasons.maybe_thousands", text=grouped[0])
