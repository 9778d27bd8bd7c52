"""Reading the teacher's own Moodle grading worksheet, whose language and columns vary from site to site."""

import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from gearmark.intake.collected import Intake
from gearmark.intake.people.roster import Roster, RosterEntry
from gearmark.submission import Problem, Submission
from gearmark.tabular.formats import read_bytes
from gearmark.tabular.records import Records, read_records
from gearmark.text.messages import Message, refusal
from gearmark.text.numbers import parse_number
from gearmark.text.spelling import fold

_IDENTIFIER = ("Identifier", "Ідентифікатор", "Идентификатор")
_MAXIMUM = ("Maximum grade", "Максимальна оцінка", "Найвища оцінка", "Максимальная оценка")
_PARTICIPANT = re.compile(r"\D*(\d+)")


@dataclass
class Worksheet:
    file: str
    records: Records
    grade_column: int  # the maximum is in the next one
    students: dict[int, int] = field(default_factory=dict)  # a row's number -> a submission's position


def read_worksheet(file: Path) -> Worksheet:
    records = read_records(read_bytes(file), file.name, [*_IDENTIFIER, *_MAXIMUM])
    if not records.rows or len(records.header) < 3:
        raise refusal("moodle.not_a_worksheet", file=file.name)
    for number, cells in records.rows:
        if not _PARTICIPANT.fullmatch(cells[0]):
            raise refusal("moodle.no_participant", file=file.name, row=number)
    columns = [index for index in range(2, len(records.header)) if _holds_maximum(records, index)]
    named = [index for index in columns if fold(records.header[index]) in map(fold, _MAXIMUM)]
    # In an unknown language: Moodle writes the maximum with decimals, right after the grade.
    unnamed = [index for index in columns if re.search(r"[.,]\d", records.rows[0][1][index])]
    if not named and not unnamed:
        raise refusal("moodle.no_maximum", file=file.name)
    return Worksheet(file.name, records, (named or unnamed)[-1] - 1)


def _holds_maximum(records: Records, index: int) -> bool:
    values = {parse_number(cells[index]) for _, cells in records.rows}
    return len(values) == 1 and (values.pop() or 0) > 0


def match_participants(worksheet: Worksheet, intake: Intake) -> None:
    """By Moodle's number; else by an id, an email or a username; else by a name that nobody shares."""
    works = intake.submissions
    positions = {work.student: position for position, work in enumerate(works)}
    numbers = {work.identity["moodle_id"]: work.student for work in works if "moodle_id" in work.identity}
    unnumbered = Roster([_entry(work) for work in works if "moodle_id" not in work.identity])
    claims: dict[int, tuple[str, str, str]] = {}
    for row, cells in worksheet.records.rows:
        number = re.sub(r"\D", "", cells[0])
        about = [cell for cell in cells[1 : worksheet.grade_column] if cell]
        found = [
            entry for cell in about for entry in unnumbered.with_id(cell) or unnumbered.with_identity(cell)
        ]
        names = (
            {numbers[number]}
            if number in numbers
            else {entry.student for entry in found or unnumbered.with_name(cells[1])}
        )
        if len(names) == 1:
            claims[row] = (names.pop(), number, cells[1])
    claimed = Counter(student for student, _, _ in claims.values())
    for row, (student, number, name) in claims.items():
        if claimed[student] == 1:
            worksheet.students[row] = positions[student]
            works[positions[student]].identity.setdefault("moodle_id", number)
            works[positions[student]].identity.setdefault("moodle_name", name)
    for work in works:
        if work.answers and claimed[work.student] != 1:
            message = Message("moodle.not_in_worksheet", file=worksheet.file, student=work.student)
            intake.problems.append(Problem(message, student=work.student))


def _entry(work: Submission) -> RosterEntry:
    return RosterEntry(work.student, work.name, identity=work.identity)
