"""Reading the instructor's table of decisions. Gearmark never writes to it."""

import csv
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from gearmark.course.model import Course
from gearmark.course.rules import Rules
from gearmark.intake.collected import Intake
from gearmark.intake.people.roster import Roster, RosterEntry
from gearmark.intake.tables.headers import Headers
from gearmark.intake.tables.layout import shortened
from gearmark.submission import Problem
from gearmark.tabular.delimited import unguarded
from gearmark.tabular.formats import read_bytes
from gearmark.tabular.grids import column_letters
from gearmark.tabular.records import find_records
from gearmark.text.messages import LANGUAGES, Message, refusal, translate
from gearmark.text.numbers import parse_number
from gearmark.text.spelling import fold
from gearmark.text.suggestions import suggestion

DECISIONS_FILE = "decisions.csv"
DECISIONS_HEADER = ("student", "quantity", "verdict", "points", "comment", "ruled_on", "work_changed")
_HEADERS = {
    "student": "student; id; студент; курсант; код",
    "quantity": "quantity; величина; параметр",
    "verdict": "verdict; вердикт; висновок; рішення; решение",
    "points": "points; score; бали; бал; баллы; балл; оцінка; оценка",
    "comment": "comment; comments; note; коментар; примітка; комментарий",
    "submitted": "submitted; подано",
}
_VERDICTS = {
    "correct": "right; ok; правильно; вірно; зараховано; верно",
    "carried": "похідна помилка; наслідок; следствие",
    "wrong": "помилка; неправильно; невірно; ошибка; неверно",
    "missing": "немає; нет",
    "unreadable": "нерозбірливо",
    "unchecked": "не перевірено; не проверено",
}
_STATUSES = {
    "accepted": "accept; прийнято; допущено; принято",
    "rework": "на доопрацювання; доопрацювати; на доработку",
}
_ROLE_OF = {fold(word): role for role, words in _HEADERS.items() for word in words.split("; ")}
_WHOLE_WORK = ("", "*", "score", "total", "grade", "оцінка", "разом", "уся робота", "итого")


@dataclass(frozen=True)
class Override:
    student: int  # position among the submissions
    student_id: str
    quantity: str  # "": the whole work, and then `points` is its score and `verdict` its status
    verdict: str
    points: float | None
    comment: str
    submitted: str  # the value that she ruled on, where her table says

    @property
    def wording(self) -> tuple[str, ...]:
        """What makes it the same decision in a later run."""
        points = "" if self.points is None else f"{self.points:g}"
        return (self.student_id, self.quantity, self.verdict, points, self.comment)


@dataclass(frozen=True)
class EarlierValues:
    """What the last run into the same folder saw."""

    ruled_on: Mapping[tuple[str, ...], str]  # by a decision's wording
    submitted: Mapping[str, Mapping[str, str]]  # by student and quantity


class _RowError(Exception):
    def __init__(self, column: str, key: str, /, **args: object) -> None:
        self.column, self.cause = column, Message(key, **args)


def read_overrides(file: Path, course: Course, rules: Rules, intake: Intake) -> list[Override]:
    """A faulty row is reported in `intake.problems` and passed over."""
    records = find_records(read_bytes(file), file.name, lambda cell: fold(cell) in _ROLE_OF)
    roles = [_ROLE_OF.get(fold(title), "") for title in records.header]
    if "student" not in roles or not {"verdict", "points"} & set(roles):
        raise refusal("overrides.no_columns", file=file.name, found=records.header)
    for role in _HEADERS:
        if roles.count(role) > 1:
            raise refusal("overrides.column_twice", file=file.name, column=role)
    reader = _RowReader(course, rules, intake)
    found: dict[tuple[int, str], tuple[int, Override]] = {}
    for number, cells in records.rows:
        try:
            override = reader.read(dict(zip(roles, cells, strict=True)))
        except _RowError as error:
            column = column_letters(roles.index(error.column if error.column in roles else "student"))
            message = Message(
                "overrides.bad_row", file=file.name, row=number, column=column, cause=error.cause
            )
            intake.problems.append(Problem(message, refused=True))
            continue
        key = (override.student, override.quantity)
        if key in found:
            intake.problems.append(
                Problem(Message("overrides.repeated", file=file.name, row=number, first=found[key][0]))
            )
        found[key] = (number, override)
    return [override for _, override in found.values()]


def read_earlier_values(out: Path | None, overrides: Sequence[Override]) -> EarlierValues:
    if out is None:
        return EarlierValues({}, {})

    def rows(name: str) -> list[dict[str, str]]:
        try:
            with (out / name).open(encoding="utf-8-sig", newline="") as stream:
                theirs = (
                    row for row in csv.DictReader(stream) if unguarded(row.get("student") or "") in students
                )
                return [
                    {title: unguarded(cell or "") for title, cell in row.items() if title} for row in theirs
                ]
        except (OSError, ValueError, csv.Error):
            return []

    students = {override.student_id for override in overrides}
    ruled_on = {
        tuple(row.get(title, "") for title in DECISIONS_HEADER[:5]): row.get("ruled_on", "")
        for row in rows(DECISIONS_FILE)
    }
    submitted: dict[str, dict[str, str]] = {}
    for row in rows("findings.csv"):
        submitted.setdefault(row["student"], {})[row.get("quantity", "")] = row.get("submitted", "")
    return EarlierValues(ruled_on, submitted)


def _by_spelling(spellings: Mapping[str, str], area: str) -> dict[str, str]:
    """Each name, by itself, by its other spellings, and by what pages call it."""
    return {
        fold(word): name
        for name, words in spellings.items()
        for word in (name, *words.split("; "), *(translate(f"{area}.{name}", lang) for lang in LANGUAGES))
    }


class _RowReader:
    def __init__(self, course: Course, rules: Rules, intake: Intake) -> None:
        self.course, self.rules, self.submissions = course, rules, intake.submissions
        self.headers = Headers(course)
        self.verdicts = _by_spelling(_VERDICTS, "pages")
        self.statuses = _by_spelling(_STATUSES, "status")
        self.group = Roster([RosterEntry(work.student, work.name) for work in intake.submissions])
        self.positions = {work.student: position for position, work in enumerate(intake.submissions)}

    def read(self, row: Mapping[str, str]) -> Override:
        student, quantity = self._student(row["student"]), self._quantity(row.get("quantity", ""))
        status = "" if quantity else self.statuses.get(fold(row.get("verdict", "")), "")
        verdict = status or self._verdict(row.get("verdict", ""))
        points = self._points(row.get("points", ""), self.rules.of(quantity).weight if quantity else 100.0)
        if not quantity and not status and (points is None or verdict):
            raise _RowError("points", "overrides.score_due")
        if not verdict and points is None:
            raise _RowError("verdict", "overrides.nothing_decided")
        position = self.positions[student]
        if (quantity or points is None) and not self.submissions[position].answers:
            raise _RowError("student", "overrides.no_work", student=student)
        return Override(
            position, student, quantity, verdict, points, row.get("comment", ""), row.get("submitted", "")
        )

    def _student(self, text: str) -> str:
        found = self.group.with_id(text) or self.group.with_similar_id(text) or self.group.with_name(text)
        if len(found) != 1:
            key = "overrides.several_students" if found else "overrides.unknown_student"
            raise _RowError("student", key, text=shortened(text), ids=[entry.student for entry in found])
        return found[0].student

    def _quantity(self, text: str) -> str:
        if text in self.course.items:
            return text
        if heading := self.headers.find(text):
            return heading.step.id
        for check in self.course.checks.values():
            if text and fold(text) in map(fold, (check.id, check.title.en, check.title.uk)):
                return check.id
        if fold(text) in map(fold, _WHOLE_WORK):
            return ""
        hint = suggestion(text, self.course.items)
        raise _RowError("quantity", "formula.unknown_name", name=shortened(text), hint=hint)

    def _verdict(self, text: str) -> str:
        if text and fold(text) not in self.verdicts:
            raise _RowError(
                "verdict", "overrides.unknown_verdict", text=shortened(text), known=list(_VERDICTS)
            )
        return self.verdicts.get(fold(text), "")

    def _points(self, text: str, most: float) -> float | None:
        points = parse_number(text)
        if text and (points is None or not 0 <= points <= most):
            raise _RowError("points", "overrides.bad_points", text=shortened(text), most=most)
        return points
