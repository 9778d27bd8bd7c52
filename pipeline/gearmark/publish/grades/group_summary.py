"""What the instructor is told about her group, gathered one student at a time."""

import statistics
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field

from gearmark.course.model import Check, Course, Step
from gearmark.diagnosis.causes import Cause
from gearmark.diagnosis.sentences import ways_of
from gearmark.marking.results import Finding, Flag, Grade, Reason, Standing, Status, StudentResult, Verdict
from gearmark.publish.grades.labels import UNEXPLAINED, why_no_grade, worst
from gearmark.submission import Submission
from gearmark.text.messages import Message

# Fewer students than this can share a mistake by sharing a desk.
_FEWEST_TO_DOUBT_A_RULE = 4
_SAME_RATIO = 0.02
_OTHER_TASK = (Reason.OTHER_GIVENS, Cause.OTHER_VARIANT)
# Sharing one of these says nothing of a rule, unless the values are off by the same ratio as well.
_EACH_THEIR_OWN = (*UNEXPLAINED, Cause.DIGIT_SLIP, Cause.STALE_VALUE, Reason.NOT_PERMITTED)
_JUDGED = frozenset((Verdict.CORRECT, Verdict.CARRIED, Verdict.WRONG))


@dataclass(slots=True)
class SectionTally:
    """One square of the students × sections map."""

    counts: Counter[Verdict] = field(default_factory=Counter)
    points: float = 0.0
    possible: float = 0.0

    @property
    def worst(self) -> Verdict:
        return worst(self.counts)


@dataclass(frozen=True)
class Member:
    submission: Submission
    link: str
    standing: Standing | None
    grade: Grade | None
    counts: Mapping[Verdict, int]
    flags: tuple[Flag, ...]
    unreadable: list[Finding]
    with_cause: Mapping[str, Finding]
    decisions: int
    sections: Mapping[str, SectionTally]

    @property
    def status(self) -> Status | None:
        return self.standing.status if self.standing else None

    @property
    def no_grade(self) -> Message:
        return why_no_grade(self.submission)


@dataclass
class Trouble:
    """The root errors that the group made at one step."""

    item: Step | Check
    attempts: int = 0
    is_handed_in: bool = False  # by anybody, readable or not
    missing: int = 0  # students who lost points by leaving it out
    causes: Counter[str] = field(default_factory=Counter)
    ways: Counter[tuple[str, Hashable]] = field(default_factory=Counter)  # a tie counts for each side
    ratios: list[float] = field(default_factory=list)  # written over expected
    members: list[Member] = field(default_factory=list)

    @property
    def shared(self) -> tuple[int, str, float | None] | None:
        """How many were wrong in one way, and that cause or ratio, where they are most of the group."""
        named = [(count, cause) for (cause, _), count in self.ways.items() if cause not in _EACH_THEIR_OWN]
        count, cause = max(named, default=(0, ""))
        alike = _densest(self.ratios)
        if max(count, len(alike)) < max(_FEWEST_TO_DOUBT_A_RULE, self.attempts // 2 + 1):
            return None
        return (count, cause, None) if count >= len(alike) else (len(alike), "", statistics.median(alike))


class Group:
    def __init__(self, course: Course) -> None:
        self.course = course
        self.members: list[Member] = []
        self._troubles = {name: Trouble(item) for name, item in course.items.items()}

    def add(self, result: StudentResult, link: str) -> Member:
        findings = result.findings
        sections = defaultdict[str, SectionTally](SectionTally)
        member = Member(
            submission=result.submission,
            link=link,
            standing=result.standing,
            grade=result.grade,
            counts=result.counts,
            flags=result.flags,
            unreadable=[finding for finding in findings if finding.verdict is Verdict.UNREADABLE],
            with_cause={each.quantity: each for each in findings if each.cause},
            decisions=sum(part.decision is not None for part in (*findings, result.grade) if part),
            sections=sections,
        )
        for finding in findings:
            trouble, verdict = self._troubles[finding.quantity], finding.verdict
            tally = sections[trouble.item.section]
            tally.counts[verdict] += 1
            tally.points += finding.points
            tally.possible += finding.weight
            trouble.attempts += verdict in _JUDGED
            trouble.is_handed_in |= verdict is not Verdict.MISSING
            trouble.missing += verdict is Verdict.MISSING and finding.weight > 0
            # Solving another variant says nothing of how well a step was understood.
            if verdict is Verdict.WRONG and finding.cause not in _OTHER_TASK:
                trouble.members.append(member)
                trouble.causes[finding.cause or "unexplained"] += 1
                trouble.ways.update(ways_of(finding.cause, finding.explanation))
                if (
                    isinstance(finding.submitted, float)
                    and isinstance(finding.expected, float)
                    and finding.expected
                ):
                    trouble.ratios.append(finding.submitted / finding.expected)
        self.members.append(member)
        return member

    @property
    def scores(self) -> list[float]:
        """The final ones."""
        return [
            member.grade.score
            for member in self.members
            if member.grade and member.status is not Status.REVIEW
        ]

    @property
    def troubles(self) -> list[Trouble]:
        """The commonest first."""
        found = [trouble for trouble in self._troubles.values() if trouble.members]
        return sorted(found, key=lambda trouble: -len(trouble.members))

    @property
    def left_out_by_all(self) -> list[Step | Check]:
        """What costs everybody points, and was perhaps never asked of them."""
        return [
            trouble.item
            for trouble in self._troubles.values()
            if trouble.missing >= _FEWEST_TO_DOUBT_A_RULE and not trouble.is_handed_in
        ]

    @property
    def sections(self) -> list[str]:
        marked = {name for member in self.members for name in member.sections}
        return [name for name in self.course.sections if name in marked]


def _densest(ratios: list[float]) -> list[float]:
    """The largest run of ratios that differ by no more than rounding."""
    ordered = sorted(ratios)
    runs = ((start, bisect_right(ordered, low + _SAME_RATIO * abs(low))) for start, low in enumerate(ordered))
    start, end = max(runs, key=lambda run: run[1] - run[0], default=(0, 0))
    return ordered[start:end]
