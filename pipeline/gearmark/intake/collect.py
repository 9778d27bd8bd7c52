"""From the paths that the instructor gave to one submission per student, with an account of every file."""

import gc
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from gearmark.course.model import Course
from gearmark.intake.attempts import Attempt
from gearmark.intake.collected import FileReport, Intake
from gearmark.intake.file_kinds import NOTES, WORD_NOTES, read_source
from gearmark.intake.merge import Merged, merge
from gearmark.intake.people.note_owners import NoteOwners
from gearmark.intake.people.owners import borrowed, find_owner, owner_by_file_name
from gearmark.intake.people.roster import Roster, same_person
from gearmark.intake.sources import Source, moodle_uploader, natural_order, walk
from gearmark.intake.tables.headers import Headers
from gearmark.intake.tables.later_values import settle_by_the_group
from gearmark.matrix.expand import Matrix
from gearmark.submission import Problem
from gearmark.text.messages import GearmarkError, Message

if TYPE_CHECKING:
    from pandas import DataFrame


def collect(
    work: Sequence["Path | DataFrame"],
    course: Course,
    matrix: Matrix,
    roster: Roster | None = None,
    skip: Iterable[Path] = (),
) -> Intake:
    """Nothing in the work raises: what is refused is in `problems` and `files`.

    Students come in the roster's order, then by id. `skip`: folders or files to leave out.
    """
    collector = _Collector(course, matrix, roster)
    collecting_garbage = gc.isenabled()
    gc.disable()  # a million new answers would be searched for cycles again and again
    try:
        for item in walk(work, skip):
            collector.take(item)
        return collector.finish()
    finally:
        if collecting_garbage:
            gc.enable()


@dataclass
class _ReadFile:
    """Its outcome is known only when all files are in."""

    name: str
    problems: list[Problem]
    owners: dict[Attempt, str] = field(default_factory=dict)


class _Collector:
    def __init__(self, course: Course, matrix: Matrix, roster: Roster | None) -> None:
        self.course, self.matrix, self.roster = course, matrix, roster
        self.headers = Headers(course)
        self.entries = {entry.student: entry for entry in roster.entries} if roster else {}
        self.attempts: dict[str, list[Attempt]] = {student: [] for student in self.entries}
        self.files: list[FileReport | _ReadFile] = []
        self.problems: list[Problem] = list(roster.problems) if roster else []
        # Notes wait for the tables, which may tell whose they are.
        self.notes: list[tuple[Attempt, _ReadFile]] = []
        self.unread_notes: dict[int, Source] = {}  # by place in `files`

    def take(self, item: Source | FileReport) -> None:
        if isinstance(item, FileReport):
            self.files.append(item)
            return
        try:
            reading = read_source(item, self.headers)
        except GearmarkError as error:
            if item.suffix in NOTES:
                self.unread_notes[len(self.files)] = item
            self.files.append(FileReport(item.name, "refused", detail=error.message))
            return
        if reading.ignored or not reading.attempts:
            self.files.append(
                FileReport(item.name, "ignored", detail=reading.ignored or Message("intake.no_values"))
            )
            return
        file = _ReadFile(item.name, reading.problems)
        for attempt in self._senders_own(reading.attempts, file):
            attempt.modified = item.modified
            if attempt.note:
                self.notes.append((attempt, file))
            else:
                self._assign(attempt, file)
        self.files.append(file)
        self.problems += file.problems

    def _senders_own(self, attempts: list[Attempt], file: _ReadFile) -> list[Attempt]:
        """What a student uploads to Moodle counts for that student alone."""
        uploader = moodle_uploader(file.name)
        if uploader is None or len({tuple(attempt.who.items()) for attempt in attempts}) == 1:
            return attempts
        work = [attempt for attempt in attempts if attempt.has_work(self.course)]
        if len({tuple(attempt.who.items()) for attempt in work}) <= 1:
            return work
        student = owner_by_file_name(file.name, self.roster)
        own = [
            attempt
            for attempt in work
            if attempt.who.get("student") == student
            or same_person(uploader[1], attempt.who.get("name") or attempt.who.get("student") or "0")
        ]
        file.problems.append(Problem(Message("intake.group_from_student", file=file.name), refused=not own))
        return own

    def _assign(self, attempt: Attempt, file: _ReadFile) -> None:
        try:
            if attempt.fault and not attempt.who:
                raise GearmarkError(attempt.fault)
            student, warning = find_owner(attempt, self.roster)
        except GearmarkError as error:
            file.problems.append(Problem(error.message, refused=attempt.has_work(self.course)))
            return
        self._add(attempt, file, student, warning)

    def _add(self, attempt: Attempt, file: _ReadFile, student: str, warning: Message | None) -> None:
        if self.roster and student not in self.attempts:
            warning = Message("intake.not_in_roster", where=attempt.where, student=student)
        if warning:
            self.problems.append(Problem(warning, student=student))
        self.attempts.setdefault(student, []).append(attempt)
        file.owners[attempt] = student

    def finish(self) -> Intake:
        self._refuse_borrowed_sheets()
        owners = NoteOwners(self.roster, self.attempts)
        for attempt, note in self.notes:
            self._add(attempt, note, *owners.owner(attempt))
        self._pass_over_unneeded_notes()
        unread = self._owners_of_unread_files()
        others = sorted(self.attempts.keys() - self.entries.keys(), key=natural_order)
        merged = {
            student: merge(
                student, self.attempts[student], self.entries.get(student), self.course, self.matrix
            )
            for student in [*self.entries, *others]
        }
        settle_by_the_group(one.submission for one in merged.values())
        for file in self.files:
            if isinstance(file, FileReport) and file.outcome == "refused" and file.detail:
                self.problems.append(Problem(file.detail, refused=True, student=unread.get(file.file, "")))
        for file_name, student in unread.items():
            self._note_unread_work(merged[student], file_name)
        problems = [*self.problems, *(problem for one in merged.values() for problem in one.problems)]
        files = [file if isinstance(file, FileReport) else self._report(file, merged) for file in self.files]
        notes = {student: one.note for student, one in merged.items() if one.note}
        return Intake([one.submission for one in merged.values()], files, problems, notes)

    def _refuse_borrowed_sheets(self) -> None:
        for student, attempts in self.attempts.items():
            for attempt in borrowed(attempts) if len(attempts) > 1 else []:
                attempts.remove(attempt)
                detail = Message("intake.borrowed", file=attempt.file, student=student)
                self.files = [
                    FileReport(attempt.file, "refused", detail=detail)
                    if isinstance(file, _ReadFile) and file.owners.keys() == {attempt}
                    else file
                    for file in self.files
                ]

    def _pass_over_unneeded_notes(self) -> None:
        """A note that cannot be read is a refusal only where it may be all that somebody handed in."""
        owners = NoteOwners(self.roster, self.attempts)
        for index, source in self.unread_notes.items():
            file = self.files[index]
            assert isinstance(file, FileReport) and file.detail
            student, _ = owners.known(source.name)
            has_other_work = any(attempt.has_work(self.course) for attempt in self.attempts.get(student, []))
            is_pdf = source.suffix == ".pdf"
            is_like_work = source.suffix in WORD_NOTES or (is_pdf and bool(self.notes))
            is_somebodys = student or source.named or moodle_uploader(source.name)
            if has_other_work or not (is_somebodys or is_like_work):
                self.files[index] = replace(file, outcome="ignored")
                self.problems += [Problem(file.detail)] if is_pdf and not has_other_work else []

    def _owners_of_unread_files(self) -> dict[str, str]:
        """Who sent a damaged file, or nothing but a PDF, is not one who handed in nothing."""
        senders = {
            uploader[0]: student
            for student, attempts in self.attempts.items()
            for attempt in attempts
            if (uploader := moodle_uploader(attempt.file))
        }
        owners = {}
        for file in self.files:
            if isinstance(file, _ReadFile) and file.owners:
                continue
            name = file.file if isinstance(file, FileReport) else file.name
            student = owner_by_file_name(name, self.roster)
            if uploader := moodle_uploader(name):
                student = senders.get(uploader[0]) or student or uploader[0]
            elif isinstance(file, FileReport) and file.outcome != "refused":
                continue
            if student:
                owners[name] = student
                self.attempts.setdefault(student, []).append(Attempt(name, Message("intake.file", file=name)))
        return owners

    def _note_unread_work(self, merged: Merged, file: str) -> None:
        submission = merged.submission
        if submission.answers or submission.refused:
            return
        if any(problem.refused and problem.student == submission.student for problem in self.problems):
            submission.refused, submission.remarks = True, [Message("intake.not_graded")]
        else:
            merged.refuse(Message("intake.nothing_readable", file=file, student=submission.student))

    def _report(self, file: _ReadFile, merged: dict[str, Merged]) -> FileReport:
        students = tuple(dict.fromkeys(file.owners.values()))
        work = {
            attempt: merged[student]
            for attempt, student in file.owners.items()
            if attempt.has_work(self.course)
        }
        fates = Counter(
            "refused" if one.submission.refused else "superseded" if attempt in one.superseded else "read"
            for attempt, one in work.items()
        )
        problems = [*file.problems, *(problem for one in work.values() for problem in one.problems)]
        refusal = next((problem.message for problem in problems if problem.refused), None)
        if fates["read"]:
            detail = refusal or next((problem.message for problem in file.problems), None)
            return FileReport(file.name, "partly_read" if refusal else "read", students, detail)
        if refusal:
            return FileReport(file.name, "refused", students, refusal)
        if any(attempt.note and one.note and not one.note.is_graded for attempt, one in work.items()):
            return FileReport(file.name, "read", students, Message("notes.arithmetic_only"))
        if fates["superseded"]:
            return FileReport(file.name, "superseded", students, Message("intake.later_attempt"))
        return FileReport(file.name, "read", students, Message("intake.not_filled_in"))
