"""What intake hands to marking: each student's values, and what became of every file."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from gearmark.formula.values import Value
from gearmark.messages import Message

if TYPE_CHECKING:
    from gearmark.notes.arithmetic import Step as ArithmeticStep

# In a table of values read from notes: left for the instructor.
NOT_PLACED = "?"


class Answer(NamedTuple):
    """One cell. Blank cells and dashes make no answer at all."""

    raw: str  # as typed
    value: Value | None  # in the step's unit, or a text step's value; None when it cannot be read
    problem: Message | None = None  # why it cannot be read
    where: Message | None = None  # file, row and column, or the place in a note; always set with `problem`
    doubtful: bool = False  # no value, and that is not the student's fault: `unchecked`, not `unreadable`
    from_note: bool = False  # then `where` names no file, and the student's page shows it


@dataclass
class HandedInNote:
    """What an explanatory note adds to its values."""

    differences: list["ArithmeticStep"]
    checked: int
    steps: int
    is_graded: bool = False  # False: the values came from a table of the same student


@dataclass
class Submission:
    student: str  # the id, as text
    name: str
    variant: str  # an id of the matrix; "" only where a student has no work and no variant
    answers: dict[str, Answer] = field(default_factory=dict)  # by step id; empty: no work, so no grade
    settings: dict[str, Value] = field(default_factory=dict)  # per-student givens, such as the cohort
    files: list[str] = field(default_factory=list)  # for the instructor: a name may be another student's
    remarks: list[Message] = field(default_factory=list)  # about this student alone; their page shows them
    # What identifies the student elsewhere: "email", "username", "moodle_id", "moodle_name".
    identity: dict[str, str] = field(default_factory=dict)
    refused: bool = False  # handed something in that could not be graded: no answers, and a remark says why
    note: HandedInNote | None = None

    def __getstate__(self) -> dict[str, Any]:
        """Plain tuples pickle many times faster, and a faculty's answers go to other processes."""
        return {**vars(self), "answers": (list(self.answers), list(map(tuple, self.answers.values())))}

    def __setstate__(self, state: dict[str, Any]) -> None:
        names, answers = state["answers"]
        vars(self).update(state, answers=dict(zip(names, map(Answer._make, answers), strict=True)))


@dataclass(frozen=True)
class Problem:
    """Something the instructor should know. The message names file, place and cause."""

    message: Message
    refused: bool = False  # someone's work went ungraded, which makes the exit status 1
    student: str = ""


@dataclass(frozen=True)
class FileReport:
    file: str  # as the instructor would find it: "work.zip/folder/sheet.xlsx"
    outcome: Literal["read", "partly_read", "superseded", "ignored", "refused"]
    students: tuple[str, ...] = ()
    detail: Message | None = None


@dataclass
class Intake:
    submissions: list[Submission] = field(default_factory=list)  # one per student id
    files: list[FileReport] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
