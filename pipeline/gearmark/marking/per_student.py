"""One student's findings and flags, taken out of the group's arrays."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from gearmark.formula.values import Floats, Value, decode
from gearmark.marking.group_marks import Marks
from gearmark.marking.results import (
    NO_FINDING,
    REASONS,
    VERDICTS,
    Finding,
    Flag,
    Reason,
    StudentResult,
    Verdict,
)
from gearmark.marking.scoring import Scores
from gearmark.text.messages import Message


def result_of(marks: Marks, scores: Scores, student: int) -> StudentResult:
    findings = _findings(marks, scores, student)
    return StudentResult(
        position=student,
        submission=marks.submissions[student],
        standing=scores.standings[student],
        grade=scores.grades[student],
        findings=findings,
        counts=dict(zip(VERDICTS, scores.counts[student], strict=True)),
        flags=tuple(_flags(marks, student, findings)),
        own=marks.by_id(marks.own.mid[:, student]),
        right=marks.by_id(marks.right[:, student]),
    )


def _findings(marks: Marks, scores: Scores, student: int) -> tuple[Finding, ...]:
    """Built a field at a time, since most are plainly right and a faculty has millions."""
    found = np.flatnonzero(marks.verdict[:, student] != NO_FINDING)
    items, answers, is_text = found.tolist(), marks.submissions[student].answers, marks.is_text

    def decoded(values: Floats) -> list[Value | None]:
        return [
            value if math.isfinite(value) and not is_text[item] else decode(value, is_text[item])
            for value, item in zip(values[found, student].tolist(), items, strict=True)
        ]

    names = [marks.items[item] for item in items]
    verdicts = [VERDICTS[code] for code in marks.verdict[found, student].tolist()]
    roots = marks.roots[found, student].tolist()
    fields = zip(
        names,
        verdicts,
        decoded(marks.submitted),
        [answers[name].raw if name in answers else "" for name in names],
        decoded(marks.expected),
        decoded(marks.key),
        marks.cause[found, student].tolist(),
        [
            None if verdict is Verdict.CORRECT else _explanation(marks, item, student)
            for item, verdict in zip(items, verdicts, strict=True)
        ],
        [marks.root_ids(item, student) if bits else () for item, bits in zip(items, roots, strict=True)],
        scores.points[found, student].tolist(),
        scores.weights[found, student].tolist(),
        scores.lost[found, student].tolist(),
        scores.built_on[found, student].tolist(),
        [marks.decisions.get((item, student)) for item in items],
        strict=True,
    )
    return tuple(map(Finding._make, fields))


def _explanation(marks: Marks, item: int, student: int) -> Message | None:
    answer, cause = marks.submissions[student].answers.get(marks.items[item]), marks.cause[item, student]
    own = marks.explanations.get((item, student)) or (answer.problem if answer else None)
    return own or (Message(f"reasons.{cause}") if cause in REASONS else None)


def _flags(marks: Marks, student: int, findings: Sequence[Finding]) -> Iterator[Flag]:
    unjudged = (each for each in findings if each.verdict is Verdict.UNCHECKED)
    # A value that is no part of the design leaves nothing to look at.
    if unchecked := tuple(each.quantity for each in unjudged if each.cause != Reason.NOT_APPLICABLE):
        yield Flag("unchecked", Message("reasons.flag_unchecked", count=len(unchecked)), unchecked)
    changed = tuple(each.quantity for each in findings if each.decision and each.decision.work_changed)
    if changed or ((whole := marks.work_decisions.get(student)) and whole.work_changed):
        yield Flag("work_changed", Message("reasons.flag_work_changed"), changed)
