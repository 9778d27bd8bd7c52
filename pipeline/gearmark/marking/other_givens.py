"""Telling work that solves another assignment from work with a few slips.

Follow-through alone would pass a neighbour's solution: only the handful of steps that read the givens are
wrong in it. So where several of those are wrong, other givens are tried that would make them right. Only a
variant's or an example's count as another assignment. One given taken otherwise is one error.
"""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from gearmark.engine.explain import permitted_values
from gearmark.formula.values import encode
from gearmark.marking.given_search import GivenSearch
from gearmark.marking.group_marks import Draft
from gearmark.marking.results import CODE, OtherGivens, Reason, Verdict
from gearmark.matrix.expand import Matrix
from gearmark.text.messages import Message


def find_other_givens(draft: Draft, matrix: Matrix) -> None:
    search = GivenSearch(draft, matrix)
    wrong = draft.having(Verdict.WRONG)
    for name in draft.course.givens:
        wrong[draft.index[name]] = draft.cause[draft.index[name]] == Reason.OTHER_GIVENS.value
    handed_in = ~np.isnan(draft.submitted)
    carried = (handed_in & draft.having(Verdict.CARRIED)).sum(axis=0) / handed_in.sum(axis=0)
    for student in np.flatnonzero(search.suspects(draft.index, handed_in, wrong, carried)).tolist():
        found = search.find(
            variant=draft.submissions[student].variant,
            own=draft.by_id(draft.own.mid[:, student]),
            written=draft.by_id(draft.submitted[:, student]),
            wrong=set(compress(draft.items, wrong[:, student])),
            carried=carried[student],
        )
        if found.other_task:
            draft.other_givens[student] = found.other_task
            signs = [draft.index[name] for name in found.other_task.steps]
            draft.cause[signs, student] = Reason.OTHER_GIVENS.value
        if found.misread:
            _count_as_one_error(draft, student, found.misread)
        if found.neighbour:
            draft.neighbours[student] = found.neighbour


def _count_as_one_error(draft: Draft, student: int, misread: OtherGivens) -> None:
    course, mended = draft.course, {*misread.steps, *_choices_mended(draft, student, misread)}
    root, *repeats = (draft.index[step.id] for step in course.order if step.id in mended)
    for item in repeats:
        draft.join(student, root, item)
    (name, value), *_ = misread.givens.items()
    given = course.steps[name]
    for item in (root, *repeats):
        draft.cause[item, student] = Reason.MISREAD_GIVEN.value
        draft.explanations[item, student] = Message(
            "reasons.misread_as", given=given.title, value=course.word_for(value)
        )


def _choices_mended(draft: Draft, student: int, misread: OtherGivens) -> Iterator[str]:
    """The wrong choices and table readings that the misread given would permit."""
    values = draft.by_id(draft.own.mid[:, student]) | {
        name: encode(each) for name, each in misread.givens.items()
    }
    for step in draft.course.order:
        cell = draft.index[step.id], student
        if (
            step.formula
            or draft.verdict[cell] != CODE[Verdict.WRONG]
            or misread.givens.keys().isdisjoint(step.inputs)
        ):
            continue
        if any(low <= draft.submitted[cell] <= high for low, high in permitted_values(step, values)):
            yield step.id
