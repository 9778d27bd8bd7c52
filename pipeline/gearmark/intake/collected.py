"""What intake has collected: the submissions, and what became of every file."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from gearmark.submission import Problem, Submission
from gearmark.text.messages import Message

if TYPE_CHECKING:
    from gearmark.notes.arithmetic import Equality

# In a table of values read from notes: left for the instructor.
NOT_PLACED = "?"


@dataclass
class HandedInNote:
    """What an explanatory note adds to its values."""

    differences: list["Equality"]
    checked: int
    steps: int
    is_graded: bool = False  # False: the values came from a table of the same student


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
    notes: dict[str, HandedInNote] = field(default_factory=dict)  # by student
