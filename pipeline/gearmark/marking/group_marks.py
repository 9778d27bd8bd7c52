"""The marks of a whole group, as arrays with a row per item of the course and a column per student."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from gearmark.course.model import Course, Step
from gearmark.course.rules import Rules
from gearmark.formula.values import Floats, Value, decode
from gearmark.marking.other_givens import OtherGivens
from gearmark.marking.results import Decision, Finding, Flag, Reason, StudentResult, Verdict
from gearmark.marking.scoring import Scores, score
from gearmark.marking.spans import MID
from gearmark.marking.state import CODE, NO_FINDING, VERDICTS, Codes, Objects
from gearmark.submission import Submission
from gearmark.text.messages import Message

Cell = tuple[int, int]  # item, student
_CORRECT = CODE[Verdict.CORRECT]
_REASONS = frozenset(reason.value for reason in Reason)


@dataclass(eq=False)
class Marks:
    """Diagnosis and the instructor's overrides amend these in place, before `scores` is first read."""

    course: Course
    rules: Rules
    submissions: Sequence[Submission]
    verdict: Codes  # an index into VERDICTS, or NO_FINDING
    cause: Objects  # text
    roots: Objects  # an int with a bit per item: see `root_ids`. A wrong value has its own bit
    submitted: Floats  # text is in codes, here and below
    expected: Floats
    key: Floats
    own: Floats  # shape (3, items, students): see marking.spans
    right: Floats
    other_givens: dict[int, OtherGivens] = field(default_factory=dict)  # by student
    explanations: dict[Cell, Message] = field(default_factory=dict)  # instead of the cause's usual sentence
    decisions: dict[Cell, Decision] = field(default_factory=dict)
    set_points: dict[Cell, float] = field(default_factory=dict)
    set_scores: dict[int, tuple[float, Decision]] = field(default_factory=dict)

    @cached_property
    def items(self) -> tuple[str, ...]:
        return tuple(self.course.items)

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: row for row, name in enumerate(self.items)}

    @cached_property
    def is_text(self) -> tuple[bool, ...]:
        return tuple(isinstance(item, Step) and item.is_text for item in self.course.items.values())

    @cached_property
    def scores(self) -> Scores:
        return score(self)

    def root_ids(self, item: int, student: int) -> tuple[str, ...]:
        """The wrong values that a finding follows from."""
        bits, found = self.roots[item, student] & ~(1 << item), []
        while bits:
            found.append(self.items[(bits & -bits).bit_length() - 1])
            bits &= bits - 1
        return tuple(found)

    def release_followers(self, root: int, student: int) -> None:
        """A value is no longer held wrong, so what was carried from it alone is right too."""
        for item in np.flatnonzero(self.roots[:, student] & (1 << root)).tolist():
            cell = (item, student)
            self.roots[cell] &= ~(1 << root)
            carried = self.verdict[cell] == CODE[Verdict.CARRIED]
            if carried and not self.roots[cell] and cell not in self.decisions:
                self.verdict[cell] = _CORRECT if self.items[item] in self.course.steps else NO_FINDING
                self.cause[cell] = ""
                self.explanations.pop(cell, None)

    def student(self, student: int) -> StudentResult:
        submission, scores = self.submissions[student], self.scores
        findings = self._findings(student)
        counts = dict(zip(VERDICTS, scores.counts[:, student].tolist(), strict=True))
        own, right = (
            dict(zip(self.items, values[:, student].tolist(), strict=True))
            for values in (self.own[MID], self.right)
        )
        return StudentResult(
            submission, scores.grades[student], findings, counts, self._flags(student, findings), own, right
        )

    def _findings(self, student: int) -> tuple[Finding, ...]:
        """Built a field at a time, since most are plainly right and a faculty has millions."""
        items = np.flatnonzero(self.verdict[:, student] != NO_FINDING)
        rows, answers = items.tolist(), self.submissions[student].answers
        names, verdicts = [self.items[row] for row in rows], self.verdict[items, student].tolist()
        causes = self.cause[items, student].tolist()
        submitted, expected, key = (
            self._decoded(values[items, student], rows)
            for values in (self.submitted, self.expected, self.key)
        )
        fields = zip(
            names,
            [VERDICTS[code] for code in verdicts],
            submitted,
            [answers[name].raw if name in answers else "" for name in names],
            expected,
            key,
            causes,
            [
                None if code == _CORRECT else self._explanation(row, student, cause)
                for row, code, cause in zip(rows, verdicts, causes, strict=True)
            ],
            [
                self.root_ids(row, student) if bits else ()
                for row, bits in zip(rows, self.roots[items, student].tolist(), strict=True)
            ],
            self.scores.points[items, student].tolist(),
            self.scores.weights[items, student].tolist(),
            [self.decisions.get((row, student)) for row in rows],
            strict=True,
        )
        return tuple(map(Finding._make, fields))

    def _decoded(self, values: Floats, items: list[int]) -> list[Value | None]:
        is_text = self.is_text
        return [
            value if math.isfinite(value) and not is_text[item] else decode(value, is_text[item])
            for value, item in zip(values.tolist(), items, strict=True)
        ]

    def _explanation(self, item: int, student: int, cause: str) -> Message | None:
        if (item, student) in self.explanations:
            return self.explanations[item, student]
        answer = self.submissions[student].answers.get(self.items[item])
        if answer is not None and answer.problem is not None:
            return answer.problem
        return Message(f"reasons.{cause}") if cause in _REASONS else None

    def _flags(self, student: int, findings: Sequence[Finding]) -> tuple[Flag, ...]:
        flags = []
        if other := self.other_givens.get(student):
            flags.append(Flag("other_givens", self._other_givens_message(other), other.steps))
        elif unsafe := [finding for finding in findings if finding.cause == Reason.PASSES_BY_SLIP]:
            items = self.course.items
            reasons = [
                Message(
                    "reasons.only_because",
                    item=items[found.quantity].title,
                    roots=[items[root].title for root in found.roots],
                )
                for found in unsafe
            ]
            message = Message("reasons.flag_unsafe", reasons=reasons)
            flags.append(Flag("unsafe_design", message, tuple(finding.quantity for finding in unsafe)))
        if not other and (failing := [found.quantity for found in findings if self._fails(found, student)]):
            titles = [self.course.items[name].title for name in failing]
            flags.append(
                Flag("failing_design", Message("reasons.flag_failing", items=titles), tuple(failing))
            )
        if unchecked := tuple(
            finding.quantity for finding in findings if finding.verdict is Verdict.UNCHECKED
        ):
            flags.append(
                Flag("unchecked", Message("reasons.flag_unchecked", count=len(unchecked)), unchecked)
            )
        changed = tuple(
            finding.quantity for finding in findings if finding.decision and finding.decision.work_changed
        )
        if changed or (student in self.set_scores and self.set_scores[student][1].work_changed):
            flags.append(Flag("work_changed", Message("reasons.flag_work_changed"), changed))
        return tuple(flags)

    def _fails(self, finding: Finding, student: int) -> bool:
        """Whether the design is unsafe on the student's own numbers."""
        if finding.verdict is not Verdict.WRONG:
            return finding.cause == Reason.REQUIREMENT_UNMET
        item = self.course.items[finding.quantity]
        if not isinstance(item, Step):
            return item.kind == "requirement"
        minimum = getattr(item.method, "minimum", None) if item.critical else None
        if minimum is None or not isinstance(finding.submitted, float):
            return False
        own = {name: self.own[MID, self.index[name], student] for name in minimum.names}
        return bool(finding.submitted < minimum.at(own))

    def _other_givens_message(self, other: OtherGivens) -> Message:
        givens = [
            Message(
                "reasons.given_is",
                name=self.course.steps[name].symbol or self.course.steps[name].title,
                value=self.course.words.get(value, value) if isinstance(value, str) else value,
            )
            for name, value in other.givens.items()
        ]
        key = "reasons.flag_other_variant" if other.variant else "reasons.flag_other_givens"
        return Message(key, variant=other.variant, givens=givens, most=self.rules.other_givens_max)
