"""What marking says about one student, in plain values that pages and workbooks can show."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, NamedTuple

from gearmark.course.rules import Band
from gearmark.formula.values import Value
from gearmark.submission import Submission
from gearmark.text.messages import Message


class Verdict(StrEnum):
    CORRECT = "correct"
    CARRIED = "carried"
    WRONG = "wrong"
    MISSING = "missing"
    UNREADABLE = "unreadable"
    UNCHECKED = "unchecked"


VERDICTS = tuple(Verdict)
CODE = {verdict: code for code, verdict in enumerate(VERDICTS)}  # a verdict as arrays hold it
NO_FINDING = -1


class Status(StrEnum):
    ACCEPTED = "accepted"
    REWORK = "rework"
    REVIEW = "review"


class GroundKind(StrEnum):
    """Why a work has its status. Each has a sentence and a label in `status.toml`."""

    SOUND = "sound"
    DECIDED = "decided"  # by the instructor
    OTHER_GIVENS = "other_givens"
    FAILS = "fails"  # on the student's own numbers
    UNSAFE = "unsafe"  # on the true numbers
    HOLLOW = "hollow"  # a requirement or a main result rests on an absurd value
    SECTION_ABSENT = "section_absent"
    RESULT_ABSENT = "result_absent"
    LOW_SCORE = "low_score"
    UNDECIDED = "undecided"
    NEIGHBOUR = "neighbour"  # one given was taken otherwise, which makes it another variant
    PARTLY_READ = "partly_read"  # a note in which too little was found


class Reason(StrEnum):
    """What marking itself can say in `cause`. Each has a sentence under `reasons.<value>`."""

    NOT_PERMITTED = "not_permitted"  # wrong: a choice or a table reading outside what the manual allows
    REQUIREMENT_UNMET = "requirement_unmet"  # wrong or carried
    IDENTITY_BROKEN = "identity_broken"  # carried, naming the root behind it
    PASSES_BY_SLIP = "passes_by_slip"  # carried: with the right values, this design fails
    OTHER_GIVENS = "other_givens"  # wrong: worked from givens that are not the student's
    MISREAD_GIVEN = "misread_given"  # wrong or carried: one given was taken otherwise, at several steps
    ABSURD_INPUT = "absurd_input"  # unchecked, no credit: follows a zero or an absurd value
    NOT_COMPUTABLE = "not_computable"  # unchecked, no credit: the student's inputs give no result
    OMITTED_CHOICE = "omitted_choice"  # unchecked: hangs on a choice that was not handed in
    NO_VALID_DESIGN = "no_valid_design"  # unchecked: the manual's tables hold no answer
    UNCONFIRMED_TABLE = "unconfirmed_table"  # unchecked: a figure that we supplied could explain it
    UNCONFIRMED_LIMIT = "unconfirmed_limit"  # unchecked: it fails a limit that we supplied
    OVERSIZED = "oversized"  # unchecked: permitted, but far larger than needed
    AS_PRINTED = "as_printed"  # follows the manual's misprint; unchecked where the design rests on it
    NOT_PLACED = "not_placed"  # unchecked: intake could not tell which value was meant
    NOT_ON_SHEET = "not_on_sheet"  # unchecked: the sheet has no row for it, and may never have had one
    NOT_APPLICABLE = "not_applicable"  # unchecked: handed in, but no part of this assignment


REASONS = frozenset(reason.value for reason in Reason)
# Unchecked through the student's own doing. Were these left out of the total, one zero would raise a score.
OWN_DOING = frozenset((Reason.ABSURD_INPUT, Reason.NOT_COMPUTABLE))
# Doubts about the method and not about one student's work, so that one decision can serve a whole group.
OF_THE_METHOD = frozenset(
    (Reason.UNCONFIRMED_TABLE, Reason.UNCONFIRMED_LIMIT, Reason.OVERSIZED, Reason.AS_PRINTED)
)


@dataclass(frozen=True)
class Decision:
    """The instructor's ruling on one finding, or on the whole work."""

    comment: str
    automatic: Verdict | None  # what Gearmark had said; None for the whole work
    work_changed: bool = False  # the value is no longer the one she ruled on
    points: float | None = None  # for the whole work, its score
    status: Status | None = None  # for the whole work


class Finding(NamedTuple):
    quantity: str  # a step's id or a check's: a key of `Course.items`
    verdict: Verdict
    submitted: Value | None
    raw: str  # as typed; "" for a check and for a missing value
    expected: Value | None  # the step applied to the inputs that the student used; None for a check
    key: Value | None
    cause: str  # a Reason, or a diagnosis; "" where there is nothing to say
    explanation: Message | None  # the cause as a sentence; it may hold right values
    roots: tuple[str, ...]  # the wrong values that this one follows from
    points: float
    weight: float  # 0: left out of the score
    lost: float  # of the score's 100; an error's holds what its followers lost
    is_built_on: bool  # an error that later values rest on
    decision: Decision | None = None


@dataclass(frozen=True)
class OtherGivens:
    variant: str  # "" where they are an example's, or nobody's
    givens: Mapping[str, Value]  # those that differ from the student's, as far as the work shows
    steps: tuple[str, ...]  # the wrong values that they explain


@dataclass(frozen=True)
class Flag:
    """Something about a student's work that the instructor should look at."""

    kind: Literal["unchecked", "work_changed"]
    message: Message
    quantities: tuple[str, ...] = ()


@dataclass(frozen=True)
class Grade:
    score: float  # 0-100, rounded once; every output shows this number
    band: Band
    points: float
    possible: float
    uncapped: float  # 100, less what the findings lost
    decision: Decision | None = None  # the instructor set the score


class Ground(NamedTuple):
    kind: GroundKind
    names: tuple[str, ...] = ()  # the steps, checks or sections that it is about
    roots: tuple[str, ...] = ()  # the errors behind it


@dataclass(frozen=True)
class Standing:
    """Whether a work is admitted to its defence, and why."""

    status: Status
    grounds: tuple[Ground, ...]  # the weightiest first
    redo_from: str = ""  # a step or a check, for work that is sent back


@dataclass(frozen=True)
class StudentResult:
    position: int  # in `Marks.submissions`
    submission: Submission
    standing: Standing | None  # None: nothing was handed in
    grade: Grade | None  # None also where too little could be checked
    findings: tuple[Finding, ...]  # in the order of `Course.items`
    counts: Mapping[Verdict, int]
    flags: tuple[Flag, ...]
    # Every step's value, givens too, ready for `Expression.at`; text as codes, NaN where there is none.
    own: Mapping[str, float]  # as the student had it: written, or else expected
    right: Mapping[str, float]  # with the student's permitted choices and no mistake
