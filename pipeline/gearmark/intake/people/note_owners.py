"""Whose a note is. Unlike a table it holds no id, so its path and its title page must tell."""

import re
from collections.abc import Mapping, Sequence
from pathlib import PurePosixPath

from gearmark.intake.attempts import Attempt
from gearmark.intake.people.owners import owner_by_file_name
from gearmark.intake.people.roster import Roster, RosterEntry, name_words, same_person
from gearmark.intake.sources import moodle_uploader
from gearmark.text.messages import Message

# What a file's name may hold that is the same for everybody.
_COMMON = re.compile(
    r"(?<![^\W_])(?:поясн\w*|запис\w*|курс\w*|робота|работа|про[еє]кт\w*|розрах\w*|расч\w*|р?пз|r?pz|кр|кп|note|report"
    r"|course\w*|work|document|документ|final|20\d\d|(?:вар(?:[іи]ант)?|var(?:iant)?)[\s.№-]*\d+)(?![^\W_])|\(\d+\)",
    re.IGNORECASE,
)


class NoteOwners:
    """`attempts` are those of the tables, by student. With no roster, they stand in for one."""

    def __init__(self, roster: Roster | None, attempts: Mapping[str, Sequence[Attempt]]) -> None:
        self.attempts = attempts
        self.roster = roster or Roster(
            [RosterEntry(student, own[0].who.get("name", "")) for student, own in attempts.items() if own]
        )

    def known(self, file: str, name: str = "") -> tuple[str, Message | None]:
        """A student whom the roster or another file names, with a warning where the signs disagree; or ""."""
        path = PurePosixPath(file)
        by_title = _only(self.roster.with_name(name)) if name else ""
        if uploader := moodle_uploader(file):
            same_upload = [
                student
                for student, own in self.attempts.items()
                if any(moodle_uploader(attempt.file) == uploader for attempt in own)
            ]
            student = next(iter(same_upload), "") or owner_by_file_name(file, self.roster) or by_title
        else:
            labels = (path.stem, _own_part(path.stem), path.parent.name)
            student = next(
                filter(None, (owner_by_file_name(f"{label}.x", self.roster) for label in labels if label)), ""
            )
            student = student or by_title or self.mentioned_in(_own_part(path.stem))
        if by_title and by_title != student:
            return student, Message("notes.other_title_page", file=file, student=student, name=name)
        return student, None

    def mentioned_in(self, label: str) -> str:
        """`Прізвище_ДМ.docx`, `ДМ 07.docx`."""
        words = set(name_words(label))
        by_surname = [
            entry for entry in self.roster.entries if words.intersection(name_words(entry.name)[:1])
        ]
        by_id = [entry for word in re.findall(r"\w\w+", label) for entry in self.roster.with_id(word)]
        return _only(by_id) or _only(by_surname)

    def owner(self, attempt: Attempt) -> tuple[str, Message | None]:
        name = attempt.who.get("name", "")
        student, warning = self.known(attempt.file, name)
        uploader = moodle_uploader(attempt.file)
        if uploader or any(not same_person(name, entry.name) for entry in self.roster.with_id(student)):
            attempt.who = {}  # a title page is often a classmate's, filled in again
        if student or uploader:
            return student or (uploader[0] if uploader else ""), warning
        path = PurePosixPath(attempt.file)
        in_own_folder = path.parent.name if len(path.parts) > 2 else ""
        return _own_part(path.stem) or in_own_folder or name or path.stem, None


def _own_part(stem: str) -> str:
    return " ".join(_COMMON.sub(" ", stem.replace("_", " ")).split()).strip(" .,-–")


def _only(entries: Sequence[RosterEntry]) -> str:
    return entries[0].student if len(entries) == 1 else ""
