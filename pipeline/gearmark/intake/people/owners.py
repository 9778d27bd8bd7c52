"""Whose work an attempt is: by what it says, by the roster, and by who uploaded it to Moodle."""

from pathlib import PurePosixPath

from gearmark.intake.attempts import Attempt, student_of
from gearmark.intake.people.roster import Roster, RosterEntry, same_person
from gearmark.intake.sources import moodle_uploader
from gearmark.intake.tables.layout import shortened
from gearmark.text.messages import Message, refusal


def find_owner(attempt: Attempt, roster: Roster | None) -> tuple[str, Message | None]:
    """The student's id, and a warning where it is not simply the one written."""
    written = student_of(attempt.who)
    uploader = moodle_uploader(attempt.file)
    entry, warning = _in_roster(attempt, written, roster) if roster and written else (None, None)
    if uploader and roster and len(senders := roster.with_name(uploader[1])) == 1:
        # Moodle knows who logged in. A classmate's sheet must not replace the classmate's own work.
        sender = senders[0]
        if entry is None or (
            entry is not sender and not same_person(uploader[1], entry.name or entry.student)
        ):
            if written:
                attempt.remarks.append(Message("intake.not_own_sheet"))
                warning = Message(
                    "intake.other_sender",
                    where=attempt.where,
                    written=shortened(written),
                    student=sender.student,
                )
            attempt.who = {}
            return sender.student, warning
    if entry is not None:
        return entry.student, warning
    if written:
        return written, None
    if uploader:
        return uploader[0], None
    student = owner_by_file_name(attempt.file, roster) or PurePosixPath(attempt.file).stem
    return student, Message("intake.named_by_file", where=attempt.where, student=student)


def borrowed(attempts: list[Attempt]) -> list[Attempt]:
    """Of one student's attempts, those that someone else uploaded, where the student uploaded one too."""
    senders = {attempt: uploader for attempt in attempts if (uploader := moodle_uploader(attempt.file))}
    own = {
        name
        for attempt, (_, name) in senders.items()
        if "name" in attempt.who and same_person(name, attempt.who["name"])
    }
    return [attempt for attempt, (_, name) in senders.items() if len(own) == 1 and name not in own]


def owner_by_file_name(file: str, roster: Roster | None) -> str:
    """Whose a file is that does not say so itself; "" where its path does not tell."""
    uploader, stem = moodle_uploader(file), PurePosixPath(file).stem
    if roster is None:
        return ""
    if uploader:
        found = roster.with_name(uploader[1])
    else:
        first, _, rest = stem.partition(" ")
        found = roster.with_id(stem) or roster.with_name(stem)
        found = found or [entry for entry in roster.with_id(first) if same_person(rest, entry.name)]
    return found[0].student if len(found) == 1 else ""


def _in_roster(attempt: Attempt, written: str, roster: Roster) -> tuple[RosterEntry | None, Message | None]:
    who, name = attempt.who, attempt.who.get("name", "")
    about = {"where": attempt.where, "written": shortened(written)}
    found = roster.with_id(written) or roster.with_similar_id(written)
    if len(found) == 1 and not same_person(name, found[0].name) and len(named := roster.with_name(name)) == 1:
        raise refusal("intake.id_and_name", name=shortened(name), student=named[0].student, **about)
    for role in ("student", "record_book", "email", "username"):
        found = found or roster.with_identity(who.get(role, ""))
    # An id that the roster lacks may be a namesake's, so the name decides only where there is no other id.
    if not found:
        by_name = roster.with_name(written) or roster.with_name(name)
        has_id = "student" in who and any(map(str.isdigit, written)) and not roster.with_name(written)
        found = [entry for entry in by_name if not has_id or entry.student == entry.name]
    if len(found) > 1 and name:
        found = [entry for entry in found if same_person(name, entry.name)] or found
    if len(found) > 1:
        raise refusal("intake.several_match", students=[entry.student for entry in found], **about)
    if not found:
        return None, None
    (entry,) = found
    if written in (entry.student, entry.name, *entry.identity.values()):
        return entry, None
    return entry, Message("intake.matched", student=entry.student, **about)
