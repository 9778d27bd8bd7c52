"""The instructor's decisions: they stand through every regrade, and are flagged if the work changes."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass

from gearmark.course.model import Check
from gearmark.formula.values import decode
from gearmark.intake.instructor.overrides import EarlierValues, Override
from gearmark.marking.group_marks import Marks
from gearmark.marking.results import Decision, Verdict
from gearmark.marking.state import CODE, NO_FINDING, VERDICTS
from gearmark.text.numbers import parse_number

_UNKNOWN_WORK = "earlier work"


@dataclass(frozen=True)
class AppliedOverride:
    override: Override
    ruled_on: str  # the value at the time; for a check or the whole work, a checksum of the values
    work_changed: bool


def overrule(marks: Marks, overrides: Sequence[Override], earlier: EarlierValues) -> list[AppliedOverride]:
    rulings = [_ruling(marks, override, earlier) for override in overrides]
    automatic = [_verdict(marks, override) for override in overrides]
    for ruling, verdict in zip(rulings, automatic, strict=True):
        override, student = ruling.override, ruling.override.student
        decision = Decision(override.comment, verdict, ruling.work_changed)
        if not override.quantity:
            assert override.points is not None
            marks.set_scores[student] = (override.points, decision)
            continue
        cell = (marks.index[override.quantity], student)
        marks.decisions[cell] = decision
        if override.verdict or marks.verdict[cell] == NO_FINDING:
            _set_verdict(marks, *cell, Verdict(override.verdict or Verdict.UNCHECKED))
        if override.points is not None:
            marks.set_points[cell] = override.points
    for student, other in list(marks.other_givens.items()):
        if all(marks.verdict[marks.index[name], student] != CODE[Verdict.WRONG] for name in other.steps):
            del marks.other_givens[student]
    return rulings


def _verdict(marks: Marks, override: Override) -> Verdict | None:
    if not override.quantity:
        return None
    code = marks.verdict[marks.index[override.quantity], override.student]
    return Verdict.UNCHECKED if code == NO_FINDING else VERDICTS[code]


def _set_verdict(marks: Marks, item: int, student: int, verdict: Verdict) -> None:
    if marks.verdict[item, student] == CODE[verdict]:
        return
    was_wrong = marks.verdict[item, student] == CODE[Verdict.WRONG]
    marks.verdict[item, student], marks.cause[item, student] = CODE[verdict], ""
    marks.explanations.pop((item, student), None)
    if verdict is not Verdict.CARRIED:
        marks.roots[item, student] = 1 << item if verdict is Verdict.WRONG else 0
    if was_wrong and verdict is Verdict.CORRECT:
        marks.release_followers(item, student)


def _ruling(marks: Marks, override: Override, earlier: EarlierValues) -> AppliedOverride:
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
    value, answer = (
        decode(marks.submitted[item, student], marks.is_text[item]),
        marks.submissions[student].answers.get(name),
    )
    if value is None:
        return answer.raw if answer else ""
    return value if isinstance(value, str) else repr(value).removesuffix(".0")


def _is_same(then: str, now: str) -> bool:
    before, after = parse_number(then), parse_number(now)
    # A spreadsheet that the value was copied through keeps fewer digits.
    return then == now if before is None or after is None else math.isclose(before, after, rel_tol=1e-8)
