"""The instructor's list of the group, and finding a student in it."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from gearmark.course.model import Course
from gearmark.formula.values import Value
from gearmark.intake.attempts import identity_of, student_of
from gearmark.intake.tables.headers import Headers
from gearmark.intake.tables.layout import Layout, describe, shortened
from gearmark.intake.tables.roles import role_of
from gearmark.intake.tables.variant_cells import read_settings, read_variant
from gearmark.matrix.expand import Matrix
from gearmark.submission import Problem
from gearmark.tabular.formats import read_bytes
from gearmark.tabular.grids import column_letters
from gearmark.tabular.records import find_records
from gearmark.text.messages import GearmarkError, Message, refusal
from gearmark.text.spelling import fold


@dataclass
class RosterEntry:
    student: str
    name: str = ""
    variant: str = ""  # an id of the matrix; "" where the roster gives none
    settings: dict[str, Value] = field(default_factory=dict)
    identity: dict[str, str] = field(default_factory=dict)  # "email", "username", "record_book"
    fault: Message | None = None  # why this student can be neither given a sheet nor graded


@dataclass
class Roster:
    entries: list[RosterEntry]  # in the file's order, one per id
    problems: list[Problem] = field(default_factory=list)

    def with_id(self, student: str) -> list[RosterEntry]:
        return self._index.get(("id", student), [])

    def with_similar_id(self, student: str) -> list[RosterEntry]:
        """A spreadsheet makes 71 of 0071."""
        return self._index.get(("similar", _similar(student)), [])

    def with_identity(self, text: str) -> list[RosterEntry]:
        return self._index.get(("identity", _similar(text)), [])

    def with_name(self, name: str) -> list[RosterEntry]:
        """By all its words in any order, or else by a fuller or a shorter form of it."""
        words = name_words(name)
        if exact := self._index.get(("name", " ".join(sorted(words))), []):
            return exact
        near = self._index.get(("word", max(words, key=len)), []) if len(words) > 1 else []
        return [entry for entry in near if same_person(name, entry.name)]

    @cached_property
    def _index(self) -> dict[tuple[str, str], list[RosterEntry]]:
        index: dict[tuple[str, str], list[RosterEntry]] = {}
        for entry in self.entries:
            keys = {("id", entry.student), ("similar", _similar(entry.student))}
            keys.add(("name", " ".join(sorted(name_words(entry.name or entry.student)))))
            keys.update(("identity", _similar(text)) for text in entry.identity.values())
            keys.update(("word", word) for word in name_words(entry.name))
            for kind, text in keys:
                if text:
                    index.setdefault((kind, text), []).append(entry)
        return index


def _similar(student: str) -> str:
    number = re.fullmatch(r"0*(\d+)(?:[.,]0+)?", student)
    return number[1] if number else fold(student)


def name_words(name: str) -> list[str]:
    return [fold(word) for word in re.findall(r"[^\W_]+", re.sub("['’ʼ`]", "", name))]


def same_person(first: str, second: str) -> bool:
    """Whether one name may be the other, reordered, or cut to initials. A blank may be anyone."""
    shorter, longer = sorted((name_words(first), name_words(second)), key=len)
    for word in sorted(shorter, key=len, reverse=True):
        initials = (
            other
            for other in longer
            if word.isalpha() and other[0] == word[0] and 1 in (len(word), len(other))
        )
        match = word if word in longer else next(initials, None)
        if match is None:
            return False
        longer.remove(match)
    return True


def read_roster(path: Path, course: Course, matrix: Matrix) -> Roster:
    """A faulty row costs only its own student. A file that is no roster raises GearmarkError."""
    file, headers = path.name, Headers(course)
    records = find_records(read_bytes(path), file, lambda cell: role_of(cell) is not None)
    layout = describe(Layout(file, file, list(records.header), 0, 0), headers)
    if not layout.names_students:
        raise refusal("intake.roster_without_students", file=file)
    roster = Roster([])
    settings = {column: step for column, (step, _) in layout.headings.items() if step.per_student}
    for column in sorted({*layout.unknown, *layout.headings} - {*settings}):
        if header := shortened(layout.header[column]):
            message = Message("intake.roster_column", file=file, column=column_letters(column), header=header)
            roster.problems.append(Problem(message))

    first: dict[str, tuple[int, RosterEntry]] = {}
    for number, row in records.rows:
        who = layout.who(row)
        identity = identity_of(who)
        entry = RosterEntry(student_of(who), who.get("name", ""), identity=identity)
        if not entry.student:
            if layout.cell(row, "variant"):
                roster.problems.append(Problem(Message("intake.no_student", where=layout.row_place(number))))
            continue
        try:
            entry.variant = _variant(layout, number, row, course, matrix)
            typed = {step.id: (row[at], layout.place(number, at)) for at, step in settings.items() if row[at]}
            entry.settings = read_settings(typed, course)
        except GearmarkError as error:
            entry.fault = error.message
        first_row, earlier = first.setdefault(entry.student, (number, entry))
        if earlier is entry:
            roster.entries.append(entry)
            continue
        about = {"where": layout.row_place(number), "student": entry.student, "row": first_row}
        if earlier == entry:
            roster.problems.append(Problem(Message("intake.roster_repeat", **about), student=entry.student))
        else:
            earlier.fault = Message("intake.roster_clash", **about)
    if not roster.entries:
        raise refusal("intake.roster_empty", file=file)
    return roster


def _variant(layout: Layout, number: int, row: tuple[str, ...], course: Course, matrix: Matrix) -> str:
    if typed := layout.cell(row, "variant").strip("-–—"):
        return read_variant(typed, layout.place(number, layout.roles["variant"]), matrix)
    book = layout.cell(row, "record_book")
    if not book or not course.variants.record_book_digits:
        return ""
    variant = matrix.from_record_book(book)
    if variant is None:
        where = layout.place(number, layout.roles["record_book"])
        raise refusal("intake.bad_record_book", where=where, text=shortened(book))
    return variant
