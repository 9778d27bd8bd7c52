"""A note as a student's work on a course."""

from dataclasses import dataclass

from gearmark.course.model import Course
from gearmark.notes.arithmetic import Arithmetic, check_arithmetic
from gearmark.notes.mapping.answers import answers
from gearmark.notes.mapping.title_page import TitlePage, read_title_page
from gearmark.notes.readers import read_note
from gearmark.submission import Answer


@dataclass(frozen=True)
class NoteWork:
    answers: dict[str, Answer]  # by step id, each with its place; a doubtful one says why it has no value
    title_page: TitlePage
    arithmetic: Arithmetic

    @property
    def placed(self) -> int:
        return sum(answer.value is not None for answer in self.answers.values())


def read_work(data: bytes, name: str, course: Course) -> NoteWork:
    """Raises `GearmarkError` for a file that is no readable note."""
    arithmetic = check_arithmetic(read_note(data, name))
    return NoteWork(answers(arithmetic, course), read_title_page(arithmetic, course), arithmetic)
