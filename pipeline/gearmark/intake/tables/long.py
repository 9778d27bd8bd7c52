"""A table with a row per value: a whole group's, or one student's own, as an answer sheet is."""

import datetime
from collections.abc import Iterable
from functools import lru_cache
from operator import itemgetter

from gearmark.intake.attempts import Attempt, student_of
from gearmark.intake.collected import NOT_PLACED
from gearmark.intake.tables.headers import Headers, Heading, trailing_unit
from gearmark.intake.tables.layout import QUANTITY_ROLES, WHO_ROLES, shortened
from gearmark.intake.tables.roles import is_summary, role_of
from gearmark.intake.tables.rows import Body
from gearmark.submission import Answer
from gearmark.text import units
from gearmark.text.messages import Message

_ABOUT_THE_STUDENT = (*WHO_ROLES, "variant")


def read_long(body: Body) -> None:
    layout, settings = body.layout, body.setting_columns()
    roles = layout.roles
    layout.unknown += [column for column in layout.headings if column not in settings]
    value_column = roles["value"]
    naming = [roles[role] for role in QUANTITY_ROLES if role in roles]
    context = [
        column for role, column in roles.items() if role not in (*QUANTITY_ROLES, "value", "unit", "place")
    ]
    context = [column for column in context if column != roles.get("other")] + list(settings)
    get_context = itemgetter(*context) if context else lambda _: ()
    get_quantity = itemgetter(*naming, *([roles["unit"]] if "unit" in roles else []))

    students = _Students(body)
    attempt = None if layout.names_students else students.of(0, {})
    quantities: dict[object, tuple[Heading | None, bool]] = {}  # and whether it is an answer
    last_context = None
    lines: Iterable[tuple[int, list[str], datetime.datetime | None]]
    lines = zip(body.numbers, body.rows, body.stamps(), strict=True)
    if layout.is_sheet:  # the sheet's own rows come last, and so count over rows that the student added
        lines = sorted(lines, key=lambda line: bool(line[1][roles["code"]]))
    for number, row, stamp in lines:
        if get_context(row) != last_context:
            last_context = get_context(row)
            attempt = students.next(attempt, number, row)
            body.read_context(attempt, number, row, settings)
        assert attempt is not None
        if (quantity := get_quantity(row)) not in quantities:
            heading = _heading(body, row)
            quantities[quantity] = heading, heading is not None and not heading.step.per_student
        (heading, is_answer), text = quantities[quantity], row[value_column]
        if heading is None or not is_answer:
            _read_other_row(body, attempt, heading, number, row)
            continue
        answer = body.answer(heading, text)
        if "place" in roles and answer is not None:
            answer = _read_from_note(answer, layout.cell(row, "place"))
        if number in body.overlong:
            answer = Answer(text + "…", None, Message("intake.shifted"), doubtful=True)
        if answer is None:
            continue
        if answer.problem is None and stamp is None and heading.step.id not in attempt.answers:
            attempt.answers[heading.step.id] = answer
        else:
            students.add(attempt, heading.step.id, answer, number, stamp)
    # A caption or a footer names no quantity, and is nobody's work.
    body.reading.attempts = [
        found
        for found in body.reading.attempts
        if found.answers or not (found.fault or is_summary(student_of(found.who)))
    ]


class _Students:
    """A student's rows are one attempt, wherever they stand in the table."""

    def __init__(self, body: Body) -> None:
        self._body = body
        self._attempts: dict[tuple[str, str], Attempt] = {}
        self._stamps: dict[tuple[Attempt, str], datetime.datetime] = {}
        self._said_blank = False

    def of(self, number: int, who: dict[str, str]) -> Attempt:
        key = student_of(who), who.get("name", "")
        if key not in self._attempts:
            # A name is often written in a student's first row alone.
            nameless = self._attempts.get((key[0], ""))
            if nameless and "name" not in nameless.who:
                self._attempts[key] = nameless
            else:
                self._attempts[key] = self._body.new_attempt(number, {})
                self._attempts.setdefault((key[0], ""), self._attempts[key])
        self._attempts[key].who.update(who)
        return self._attempts[key]

    def next(self, current: Attempt | None, number: int, row: list[str]) -> Attempt:
        layout = self._body.layout
        if who := layout.who(row):
            return self.of(number, who)
        if current is None or (layout.names_students and self._starts_anew(current, row)):
            attempt = self._body.new_attempt(number, {})
            attempt.fault = Message("intake.no_student", where=attempt.where)
            return attempt
        if layout.names_students and not self._said_blank and layout.cell(row, "value"):
            self._said_blank = True
            self._body.note(Message("intake.student_above", where=layout.row_place(number)))
        return current

    def _starts_anew(self, current: Attempt, row: list[str]) -> bool:
        """Under a merged cell the variant is blank as well, or the same."""
        variant = self._body.layout.cell(row, "variant")
        return bool(variant and current.variants and variant not in current.variants)

    def add(
        self, attempt: Attempt, name: str, answer: Answer, row: int, stamp: datetime.datetime | None
    ) -> None:
        where = self._body.layout.place(row, self._body.layout.roles["value"])
        earlier, earlier_stamp = attempt.answers.get(name), self._stamps.get((attempt, name))
        counts = answer if answer.from_note else answer._replace(where=where)
        if earlier is not None:
            if stamp and earlier_stamp and stamp < earlier_stamp:
                counts, earlier, stamp = earlier, counts, earlier_stamp
            key = "intake.repeated_same" if earlier.raw == counts.raw else "intake.repeated_value"
            message = Message(key, where=where, quantity=name, counts=counts.raw, other=earlier.raw)
            self._body.note(message, student_of(attempt.who))
        attempt.answers[name] = counts
        if stamp:
            self._stamps[attempt, name] = stamp
            attempt.stamp = max(stamp, attempt.stamp or stamp)


def _read_from_note(answer: Answer, place: str) -> Answer:
    """A row of the table that `grade` writes for notes."""
    where = Message("notes.place_as_written", place=place) if place else None
    if answer.raw == NOT_PLACED:
        return Answer("", None, where=where, doubtful=True, from_note=True)
    return answer if answer.problem else answer._replace(where=where, from_note=True)


def _label(body: Body, row: list[str]) -> str:
    """What names the row's quantity. Should cells have been moved apart, the words beside the value win."""
    return _best_name(body.headers, *(body.layout.cell(row, role) for role in QUANTITY_ROLES))


@lru_cache(maxsize=4096)
def _best_name(headers: Headers, code: str, title: str, symbol: str) -> str:
    if role_of(title) in _ABOUT_THE_STUDENT:
        return title
    names = [name for name in (title and symbol and f"{title} {symbol}", code, title, symbol) if name]
    known = (name for name in names if role_of(name) in _ABOUT_THE_STUDENT or headers.find(name))
    return next(known, code or symbol or title)


def _heading(body: Body, row: list[str]) -> Heading | None:
    label, unit = _label(body, row), body.layout.cell(row, "unit").strip("-–—")
    heading = None if role_of(label) in _ABOUT_THE_STUDENT else body.headers.find(label)
    if heading is None or heading.step.is_text:
        return heading
    if not unit:  # "Torque, N·mm" gives the unit even where only the symbol beside it is known
        units_named = (trailing_unit(body.layout.cell(row, role)) for role in QUANTITY_ROLES)
        unit = next((found for found in units_named if found and units.factor(found, heading.step.unit)), "")
    if not unit:
        return heading
    scale = units.factor(unit, heading.step.unit)
    # An answer sheet may show a translation of a unit that only its course knows.
    return Heading(heading.step, "" if scale == 1 or (scale is None and body.layout.is_sheet) else unit)


def _read_other_row(
    body: Body, attempt: Attempt, heading: Heading | None, number: int, row: list[str]
) -> None:
    """A row that is no answer: who the student is, a per-student given, or something unknown."""
    layout = body.layout
    text, where = layout.cell(row, "value"), layout.place(number, layout.roles["value"])
    if not text:
        return
    label = _label(body, row)
    if heading is not None:
        attempt.settings[heading.step.id] = text, where
    elif not read_fact(attempt, label, text, where, named=layout.names_students):
        key = "intake.unknown_quantity" if label else "intake.no_quantity"
        where = layout.place(number, row.index(label)) if label in row and label else where
        message = Message(
            key, where=where, text=shortened(label or text), why=body.headers.why_unknown(label)
        )
        body.note(message, student_of(attempt.who))


def read_fact(attempt: Attempt, label: str, text: str, where: Message, named: bool = False) -> bool:
    """Take in a line such as "Variant: 28". False if it is none. With `named`, what is known stands."""
    role = role_of(label) if label else None
    if role == "variant" and not (named and attempt.variants):
        attempt.variants.setdefault(text, where)
    elif role in WHO_ROLES and not (named and role in attempt.who):
        attempt.who[role] = " ".join(text.split())
    return role in (*_ABOUT_THE_STUDENT, "other")
