"""The rows under a table's header, and what wide and long tables read from them in the same way."""

import datetime

from gearmark.course.model import Step
from gearmark.intake.attempts import Attempt, FileContents
from gearmark.intake.tables.cells import read_answer, without_words
from gearmark.intake.tables.headers import Headers, Heading
from gearmark.intake.tables.layout import Layout, shortened
from gearmark.intake.tables.timestamps import read_stamps
from gearmark.submission import Answer, Problem
from gearmark.tabular.delimited import maybe_thousands
from gearmark.tabular.grids import Grid, column_letters
from gearmark.text.messages import Message
from gearmark.text.numbers import parse_number


class Body:
    def __init__(self, grid: Grid, layout: Layout, headers: Headers) -> None:
        self.grid, self.layout, self.headers = grid, layout, headers
        self.reading = FileContents()
        header, width = grid.rows[layout.top] if layout.start else None, len(layout.header)
        self.numbers = [
            number
            for number, row in enumerate(grid.rows[layout.start :], layout.start + 1)
            if any(row) and row != header
        ]
        self.rows = [grid.rows[number - 1] for number in self.numbers]
        self.overlong: set[int] = set()  # rows whose values may have shifted
        for number, row in zip(self.numbers, self.rows, strict=True):
            if len(row) != width:
                if any(row[width:]):
                    self.overlong.add(number)
                row[:] = row[:width] + [""] * (width - len(row))
        self._meanings: dict[tuple[Heading, str], Answer | None] = {}
        # Students mix marks as they type, so one odd value proves nothing.
        self._ambiguous = set() if grid.sheet else maybe_thousands(self.rows, enough=3)

    def note(self, message: Message, student: str = "") -> None:
        self.reading.problems.append(Problem(message, student=student))

    def is_bare(self, heading: Heading) -> bool:
        """Whether a bare number under this heading means just that number."""
        return not (heading.step.is_text or heading.unit or self._ambiguous)

    def answer(self, heading: Heading, text: str) -> Answer | None:
        if self.is_bare(heading) and len(text) < 30 and (number := parse_number(text)) is not None:
            return Answer(text, number)
        if (heading, text) not in self._meanings:
            self._meanings[heading, text] = self._meaning(heading, text)
        return self._meanings[heading, text]

    def _meaning(self, heading: Heading, text: str) -> Answer | None:
        if text in self._ambiguous:
            return Answer(text, None, Message("intake.maybe_thousands"), doubtful=True)
        step = heading.step
        if step.is_text and (value := without_words(self.headers.course, step, text)) != text:
            return Answer(text, value)
        return read_answer(step, text, heading.unit)

    def new_attempt(self, number: int | None, who: dict[str, str]) -> Attempt:
        layout = self.layout
        where = layout.row_place(number) if number else Message("intake.file", file=layout.label)
        attempt = Attempt(layout.file, where, who, saved=self.grid.saved, later=layout.later)
        self.reading.attempts.append(attempt)
        return attempt

    def read_context(self, attempt: Attempt, number: int, row: list[str], settings: dict[int, Step]) -> None:
        """The variant and the per-student givens."""
        layout = self.layout
        if (variant := layout.cell(row, "variant")) and variant not in attempt.variants:
            attempt.variants[variant] = layout.place(number, layout.roles["variant"])
        for column, step in settings.items():
            if row[column]:
                attempt.settings[step.id] = row[column], layout.place(number, column)

    def setting_columns(self) -> dict[int, Step]:
        return {column: step for column, (step, _) in self.layout.headings.items() if step.per_student}

    def stamps(self) -> list[datetime.datetime | None]:
        if "time" not in self.layout.roles:
            return [None] * len(self.rows)
        return read_stamps([row[self.layout.roles["time"]] for row in self.rows])

    def note_unknown_columns(self) -> None:
        layout = self.layout
        for column in layout.unknown:
            header = layout.header[column]
            place = {"file": layout.label, "column": column_letters(column)}
            if header:
                why = self.headers.why_unknown(header)
                self.note(Message("intake.unknown_column", header=shortened(header), why=why, **place))
            elif any(row[column] for row in self.rows):
                self.note(Message("intake.column_without_header", **place))
