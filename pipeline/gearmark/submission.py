"""What a student handed in, whatever file it came from."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from gearmark.text.messages import Message


class Answer(NamedTuple):
    """One cell. Blank cells and dashes make no answer at all."""

    raw: str  # as typed
    value: float | str | None  # in the step's unit, or a text step's value; None when it cannot be read
    problem: Message | None = None  # why it cannot be read
    where: Message | None = None  # file, row and column, or the place in a note; always set with `problem`
    doubtful: bool = False  # no value, and that is not the student's fault: `unchecked`, not `unreadable`
    from_note: bool = False  # then `where` names no file, and the student's page shows it


class LaterValues(NamedTuple):
    """Steps that have no row on an answer sheet, since they were asked for only after the handout."""

    surely: frozenset[str] = frozenset()
    perhaps: frozenset[str] = frozenset()  # the row may as well have been deleted
    is_known: bool = True  # what the course asked for at the handout


@dataclass
class Submission:
    student: str  # the id, as text
    name: str
    variant: str  # an id of the matrix; "" only where a student has no work and no variant
    answers: dict[str, Answer] = field(default_factory=dict)  # by step id; empty: no work, so no grade
    settings: dict[str, float | str] = field(default_factory=dict)  # per-student givens, such as the cohort
    files: list[str] = field(default_factory=list)  # for the instructor: a name may be another student's
    remarks: list[Message] = field(default_factory=list)  # about this student alone; their page shows them
    # What identifies the student elsewhere: "email", "username", "moodle_id", "moodle_name".
    identity: dict[str, str] = field(default_factory=dict)
    refused: bool = False  # handed something in that could not be graded: no answers, and a remark says why
    later: LaterValues = field(default_factory=LaterValues)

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
