"""An explanatory note as one student's attempt."""

from gearmark.course.model import Course
from gearmark.intake.attempts import Attempt, FileContents
from gearmark.intake.collected import HandedInNote
from gearmark.notes.coursework import NoteWork, read_work
from gearmark.notes.judge import LineVerdict
from gearmark.notes.mapping.title_page import variant_in_name
from gearmark.submission import Problem
from gearmark.text.messages import GearmarkError, Message, refusal

_FEWEST_STEPS_IN_PROSE = 5


def note_attempt(data: bytes, file: str, course: Course) -> FileContents:
    return _reading(read_work(data, file, course), file, course)


def read_if_note(data: bytes, file: str, course: Course) -> FileContents | None:
    """A .txt file may be a table or a note. A note has calculations in its running text."""
    try:
        work = read_work(data, file, course)
    except GearmarkError:
        return None
    in_prose = sum(not step.paragraph.cell for step in work.arithmetic.steps)
    return _reading(work, file, course) if in_prose >= _FEWEST_STEPS_IN_PROSE else None


def _reading(work: NoteWork, file: str, course: Course) -> FileContents:
    if not work.placed:
        raise refusal("notes.other_subject", file=file, course=course.title)
    arithmetic, page = work.arithmetic, work.title_page
    where = Message("intake.file", file=file)
    attempt = Attempt(file, where, {"name": page.name} if page.name else {})
    attempt.answers = {name: answer._replace(from_note=True) for name, answer in work.answers.items()}
    attempt.note = HandedInNote(
        arithmetic.having(LineVerdict.DIFFERS), arithmetic.checked, len(arithmetic.steps)
    )
    attempt.variants = {text: _in_file(file, place) for text, place in page.variants.items()}
    attempt.settings = {name: (text, _in_file(file, place)) for name, (text, place) in page.settings.items()}
    reading = FileContents([attempt])
    if variant := variant_in_name(file):
        if others := [text for text in attempt.variants if text.lstrip("0") != variant.lstrip("0")]:
            reading.problems.append(
                Problem(Message("notes.variant_by_name", file=file, variant=variant, written=others))
            )
        attempt.variants = {variant: where}
    return reading


def _in_file(file: str, place: Message) -> Message:
    return Message("notes.place_in_file", file=file, place=place)
