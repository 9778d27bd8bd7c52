"""The instructor's decisions: they stand through every regrade, and are flagged if the work changes."""

import hashlib
import math
from collections.abc import Sequence
from typing import NamedTuple

from gearmark.course.model import Check
from gearmark.formula.values import decode
from gearmark.intake.instructor.overrides import EarlierValues, Override
from gearmark.marking.group_marks import Draft, ItemOfStudent, Marks
from gearmark.marking.results import CODE, NO_FINDING, VERDICTS, Decision, Status, Verdict
from gearmark.text.numbers import parse_number

_UNKNOWN_WORK = "earlier work"


class AppliedOverride(NamedTuple):
    override: Override
    ruled_on: str  # the value at the time; for a check or the whole work, a checksum of the values
    work_changed: bool


def overrule(marks: Marks, applied: Sequence[AppliedOverride]) -> Marks:
    draft = marks.draft()
    for override, _, work_changed in applied:
        if not override.quantity:
            status = Status(override.verdict) if override.verdict else None
            draft.work_decisions[override.student] = Decision(
                override.comment, None, work_changed, override.points, status
            )
            continue
        cell = marks.index[override.quantity], override.student
        automatic = Verdict.UNCHECKED if marks.verdict[cell] == NO_FINDING else VERDICTS[marks.verdict[cell]]
        draft.decisions[cell] = Decision(override.comment, automatic, work_changed, override.points)
        if override.verdict or draft.verdict[cell] == NO_FINDING:
            _set_verdict(draft, cell, Verdict(override.verdict or Verdict.UNCHECKED))
    for student, other in marks.other_givens.items():
        if all(draft.verdict[marks.index[name], student] != CODE[Verdict.WRONG] for name in other.steps):
            del draft.other_givens[student]
    return draft.finish()


def _set_verdict(draft: Draft, cell: ItemOfStudent, verdict: Verdict) -> None:
    if draft.verdict[cell] == CODE[verdict]:
        return
    was_wrong = draft.verdict[cell] == CODE[Verdict.WRONG]
    draft.give(cell, CODE[verdict])
    if verdict is not Verdict.CARRIED:
        draft.roots[cell] = 1 << cell[0] if verdict is Verdict.WRONG else 0
    if was_wrong and verdict is Verdict.CORRECT:
        draft.release_followers(*cell)


def against_the_work(marks: Marks, override: Override, earlier: EarlierValues) -> AppliedOverride:
    """She ruled on the value that her table names; else on the one of the last run; else on today's."""
    item = marks.course.items.get(override.quantity)
    names = (
        list(marks.course.steps) if item is None else item.inputs if isinstance(item, Check) else [item.id]
    )
    values = {name: _written(marks, name, override.student) for name in names}
    last_run = {
        name: text for name, text in earlier.submitted.get(override.student_id, {}).items() if name in values
    }
    remembered = earlier.ruled_on.get(override.wording)
    if override.quantity in values:
        now = values[override.quantity]
        then = override.submitted or (
            last_run.get(override.quantity, now) if remembered is None else remembered
        )
        return AppliedOverride(override, then, not _is_same(then, now))
    now = "sha256:" + hashlib.sha256(repr(sorted(values.items())).encode(errors="replace")).hexdigest()[:16]
    unchanged = all(_is_same(text, values[name]) for name, text in last_run.items())
    then = remembered or (now if unchanged else _UNKNOWN_WORK)
    return AppliedOverride(override, then, then != now)


def _written(marks: Marks, name: str, student: int) -> str:
    item = marks.index[name]
    value = decode(marks.submitted[item, student], marks.is_text[item])
    answer = marks.submissions[student].answers.get(name)
    if value is None:
        return answer.raw if answer else ""
    return value if isinstance(value, str) else repr(value).removesuffix(".0")


def _is_same(then: str, now: str) -> bool:
    before, after = parse_number(then), parse_number(now)
    # A spreadsheet that the value was copied through keeps fewer digits.
    return then == now if before is None or after is None else math.isclose(before, after, rel_tol=1e-8)
