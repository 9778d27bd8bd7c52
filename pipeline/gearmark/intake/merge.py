"""One student's attempts become one submission: which counts, and under which variant."""

import datetime
from dataclasses import dataclass, field
from itertools import combinations

from gearmark.course.model import Course
from gearmark.intake.attempts import Attempt, identity_of
from gearmark.intake.collected import HandedInNote
from gearmark.intake.people.roster import RosterEntry, name_words, same_person
from gearmark.intake.sources import moodle_uploader
from gearmark.intake.tables.layout import shortened
from gearmark.intake.tables.variant_cells import read_settings, read_variant
from gearmark.matrix.expand import Matrix
from gearmark.submission import LaterValues, Problem, Submission
from gearmark.text.messages import GearmarkError, Message, refusal


@dataclass
class Merged:
    submission: Submission
    superseded: list[Attempt] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    note: HandedInNote | None = None

    def warn(self, message: Message, remark: Message | None = None) -> None:
        """`message` is for the instructor. `remark` is for the student, and names no file or classmate."""
        self.problems.append(Problem(message, student=self.submission.student))
        if remark is not None and remark not in self.submission.remarks:
            self.submission.remarks.append(remark)

    def refuse(self, message: Message) -> None:
        self.problems.append(Problem(message, refused=True, student=self.submission.student))
        self.submission.answers, self.submission.refused = {}, True
        self.submission.remarks = [Message("intake.not_graded")]


def merge(
    student: str, attempts: list[Attempt], entry: RosterEntry | None, course: Course, matrix: Matrix
) -> Merged:
    """`attempts` are in the order in which they were read."""
    merged = Merged(Submission(student, "", ""))
    submission = merged.submission
    work = [attempt for attempt in attempts if attempt.has_work(course)]
    notes = [attempt for attempt in work if attempt.note]
    if len(notes) < len(work):  # values that the student entered count over those read from prose
        work = [attempt for attempt in work if not attempt.note]
    clash = _two_people(work)
    counted = work if clash else _choose(work, merged, course)
    merged.superseded += [attempt for attempt in notes if attempt not in work]
    for attempt in [] if clash else counted or attempts:
        _take_identity(submission, attempt)
    if entry is not None:
        submission.name, submission.variant = entry.name or submission.name, entry.variant
        submission.settings = dict(entry.settings)
        submission.identity.update(entry.identity)
    submission.files = list(dict.fromkeys(attempt.file for attempt in counted or attempts))
    if not work:
        typed = [text for attempt in attempts for text in attempt.variants]
        submission.variant = submission.variant or (typed and matrix.resolve(typed[-1])) or ""
        if entry and entry.fault:
            merged.warn(entry.fault)
        return merged
    try:
        if clash:
            raise refusal("intake.two_people", student=student, places=_places(clash))
        if fault := next(
            filter(None, [entry and entry.fault, *(attempt.fault for attempt in counted)]), None
        ):
            raise GearmarkError(fault)
        _settle_variant(merged, counted, matrix)
        _settle_settings(merged, counted, course)
    except GearmarkError as error:
        merged.refuse(error.message)
        return merged
    for attempt in counted:
        submission.answers.update(attempt.answers)
        submission.remarks += attempt.remarks
    if sheets := [attempt.later for attempt in counted if attempt.later is not None]:
        submission.later = _on_none_of(sheets)
    _take_note(merged, [attempt for attempt in counted if attempt.note], notes)
    for name, answer in submission.answers.items():
        if answer.problem is not None and not answer.from_note:
            about = {"where": answer.where, "student": student, "quantity": name, "why": answer.problem}
            merged.warn(Message("intake.unreadable", text=shortened(answer.raw), **about))
    return merged


def _on_none_of(sheets: list[LaterValues]) -> LaterValues:
    """A value was asked of a student if any of their sheets asked for it."""
    surely = frozenset.intersection(*(sheet.surely for sheet in sheets))
    at_all = frozenset.intersection(*(sheet.surely | sheet.perhaps for sheet in sheets))
    return LaterValues(surely, at_all - surely, all(sheet.is_known for sheet in sheets))


def _take_note(merged: Merged, graded: list[Attempt], notes: list[Attempt]) -> None:
    """`graded` are the notes whose values count: several, where each holds other chapters."""
    submission = merged.submission
    if parts := [attempt.note for attempt in graded or sorted(notes, key=_time)[-1:] if attempt.note]:
        differences = [step for part in parts for step in part.differences]
        checked, steps = sum(part.checked for part in parts), sum(part.steps for part in parts)
        merged.note = HandedInNote(differences, checked, steps, is_graded=bool(graded))
    if not graded and any(len(attempt.answers) > 2 * len(submission.answers) for attempt in notes):
        merged.warn(Message("notes.fuller_than_table", where=notes[-1].where, student=submission.student))
    if graded and (
        left := sum(answer.from_note and answer.doubtful for answer in submission.answers.values())
    ):
        read = len(submission.answers) - left
        merged.warn(
            Message(
                "notes.left_for_you", where=graded[-1].where, student=submission.student, read=read, left=left
            )
        )


def _take_identity(submission: Submission, attempt: Attempt) -> None:
    identity = identity_of(attempt.who)
    if uploader := moodle_uploader(attempt.file):
        identity["moodle_id"], identity["moodle_name"] = uploader
    submission.identity.update(identity)
    submission.name = attempt.who.get("name") or submission.name or identity.get("moodle_name", "")


def _choose(work: list[Attempt], merged: Merged, course: Course) -> list[Attempt]:
    """The latest attempt, and with it any other file or sheet that holds only other values."""
    if len(work) < 2:
        return work
    one_file = len({attempt.file for attempt in work}) == 1
    if all(attempt.stamp for attempt in work):
        basis, ordered = "by_timestamp", sorted(work, key=_time)
    elif one_file:
        basis, ordered = "by_row", work
    else:
        basis, ordered = "by_file_time", sorted(work, key=_time)
    latest = ordered[-1]
    if _time(latest) == _time(ordered[-2]):
        basis = "by_row" if latest.file == ordered[-2].file else "by_file_name"
    counted, taken = [latest], latest.answers.keys() - course.givens.keys()
    for attempt in reversed(ordered[:-1]):
        if attempt.fault is None and taken.isdisjoint(attempt.answers):
            counted.insert(0, attempt)
            taken |= attempt.answers.keys() - course.givens.keys()
        else:
            merged.superseded.append(attempt)
    student = merged.submission.student
    if len(counted) > 1:
        merged.warn(Message("intake.joined", student=student, places=_places(counted)))
    if merged.superseded:
        about = {"student": student, "where": latest.where, "others": _places(merged.superseded)}
        remark = Message("intake.latest_counts", count=len(merged.superseded) + 1)
        merged.warn(Message("intake.several_attempts", basis=Message(f"intake.{basis}"), **about), remark)
    return counted


def _time(attempt: Attempt) -> tuple[datetime.datetime, datetime.datetime]:
    return attempt.stamp or attempt.saved or attempt.modified, attempt.modified


def _places(attempts: list[Attempt]) -> Message:
    first, *rest = attempts[:10]
    return Message("intake.places", first=first.where, rest=_places(rest)) if rest else first.where


def _two_people(work: list[Attempt]) -> list[Attempt]:
    """Two people under one id are not two attempts, and neither may be graded as the other."""
    for one, other in combinations(work[-50:], 2):
        accounts = [moodle_uploader(attempt.file) for attempt in (one, other)]
        if accounts[0] and accounts[1] and accounts[0][1] != accounts[1][1]:
            return [one, other]
        first, second = (attempt.who.get("name", "") for attempt in (one, other))
        # One person may well spell their name in two ways, but keeps a word of it and the variant.
        alike = one.variants.keys() == other.variants.keys() and {*name_words(first)} & {*name_words(second)}
        if not alike and not same_person(first, second):
            return [one, other]
    return []


def _settle_variant(merged: Merged, counted: list[Attempt], matrix: Matrix) -> None:
    submission = merged.submission
    written = {text: where for attempt in counted for text, where in attempt.variants.items()}
    if submission.variant:
        for text, where in written.items():
            if matrix.resolve(text) != submission.variant:
                about = {"written": shortened(text), "variant": submission.variant}
                message = Message("intake.roster_variant", where=where, student=submission.student, **about)
                merged.warn(message, Message("intake.roster_variant_remark", **about))
        return
    found = {read_variant(text, where, matrix): where for text, where in written.items()}
    if len(found) > 1:
        where = list(found.values())[1]
        raise refusal("intake.two_variants", where=where, student=submission.student, variants=[*found])
    if not found and len(matrix.ids) > 1:
        key = "notes.no_variant" if counted[-1].note else "intake.no_variant"
        raise refusal(key, where=counted[-1].where, student=submission.student)
    submission.variant = next(iter(found or matrix.ids))


def _settle_settings(merged: Merged, counted: list[Attempt], course: Course) -> None:
    submission = merged.submission
    typed = {name: pair for attempt in counted for name, pair in attempt.settings.items()}
    for name, (text, where) in typed.items():
        ruling = submission.settings.get(name)
        try:
            value = read_settings({name: (text, where)}, course)[name]
        except GearmarkError:
            if ruling is None:
                raise
            value = text
        if submission.settings.setdefault(name, value) != value:
            merged.warn(
                Message(
                    "intake.roster_setting", where=where, name=name, written=shortened(text), value=ruling
                )
            )
