"""What a reader makes of one file, before anyone is matched with the roster."""

import datetime
from dataclasses import dataclass, field

from gearmark.course.model import Course
from gearmark.intake.collected import HandedInNote
from gearmark.submission import Answer, LaterValues, Problem
from gearmark.text.messages import Message


@dataclass(eq=False)
class Attempt:
    """One student's work in one file. A reader fills in what the file says and leaves the rest."""

    file: str
    where: Message  # the file, and the row if it holds several students
    # By role, as typed: "student", "name", "record_book", "email", "username".
    who: dict[str, str] = field(default_factory=dict)
    variants: dict[str, Message] = field(default_factory=dict)  # each one written, and where
    settings: dict[str, tuple[str, Message]] = field(default_factory=dict)  # per-student givens, as typed
    answers: dict[str, Answer] = field(default_factory=dict)
    stamp: datetime.datetime | None = None  # from a timestamp column
    saved: datetime.datetime | None = None  # what the file says of itself
    modified: datetime.datetime = datetime.datetime.min  # what the disk or the zip says
    fault: Message | None = None  # why it cannot be graded, with the place
    remarks: list[Message] = field(default_factory=list)
    note: HandedInNote | None = None  # the file is an explanatory note
    later: LaterValues | None = None  # the file is an answer sheet

    def has_work(self, course: Course) -> bool:
        """An answer sheet that was never filled in still holds its givens."""
        return self.fault is not None or not self.answers.keys() <= course.givens.keys()


@dataclass
class FileContents:
    attempts: list[Attempt] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)  # what was left unread, and why
    ignored: Message | None = None  # the file holds nobody's work, and that is no fault


def identity_of(who: dict[str, str]) -> dict[str, str]:
    return {role: text for role, text in who.items() if role not in ("student", "name")}


def student_of(who: dict[str, str]) -> str:
    """What serves as the id, in a file that may have no column for it."""
    role = next(filter(who.get, ("student", "record_book", "email", "username", "name")), "")
    return who[role].lower() if role == "email" else who.get(role, "")
