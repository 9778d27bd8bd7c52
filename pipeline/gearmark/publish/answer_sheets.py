"""Answer sheets and the blank table for a whole group. Neither holds an answer."""

import datetime
import io
import math
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_range_abs

from gearmark.course.model import Course, Options, Step
from gearmark.formula.values import Value, decode, encode
from gearmark.intake.tables.later_values import record_of
from gearmark.intake.tables.sheet_format import CODE_HEADER, LISTS_SHEET, sheet_mark
from gearmark.publish import figures
from gearmark.publish.typeset import notation
from gearmark.text.messages import Language, translate

_SECTION, _TITLE, _SYMBOL, _UNIT, _VALUE, _CODE = range(6)
_WIDTHS = (26, 54, 12, 10, 22, 18)
_LETTERS = {_SECTION: 32, _TITLE: 48, _VALUE: 18}  # that fit on a line
_LINE = 14.5  # points
_TALLEST_ROW = 540  # pixels

_CELL = {"valign": "vcenter", "text_wrap": True, "bottom": 1, "bottom_color": "#D9D9D9"}
_QUIET = {"font_color": "#666666", "font_size": 9, "indent": 1}
_STYLES: dict[str, dict[str, object]] = {
    "heading": {"bold": True, "font_size": 14, "text_wrap": True, "valign": "vcenter"},
    "help": {"text_wrap": True, "valign": "top"},
    "header": {**_CELL, "bold": True, "font_color": "white", "bg_color": "#1F3A5F"},
    "plain": _CELL,
    "quiet": {**_CELL, **_QUIET},
    "section": {**_CELL, "bold": True, "bg_color": "#E3EAF3", "text_wrap": False},
    "given": {**_CELL, "bold": True, "align": "right", "bg_color": "#F2F2F2"},
    "id": {**_CELL, "bold": True, "align": "right", "bg_color": "#F2F2F2", "num_format": "@"},
    "row_id": {**_CELL, "bold": True, "bg_color": "#F2F2F2", "num_format": "@"},
    # Text, because Excel set to Ukrainian turns a typed 1.5 into the first of May.
    "answer": {"num_format": "@", "align": "right", "valign": "vcenter", "bg_color": "#FFFBE6", "border": 1}
    | {"border_color": "#BFBFBF"},
    # Not hidden by its number format, since Excel then leaves it out of a CSV file.
    "unseen": {"font_color": "white", "font_size": 1},
    "symbol": {**_CELL, "italic": True},
    "letters": {"italic": True},
    "subscript": {"font_script": 2},
}


@dataclass(frozen=True)
class Handout:
    """All that a sheet may know of one student's assignment."""

    student: str
    name: str
    variant: str
    givens: Mapping[str, Value]
    asked: Sequence[Step]


def answer_sheet(course: Course, handout: Handout, course_asks: Sequence[str], lang: Language) -> bytes:
    """`course_asks`: every step that is asked for today, of this student or of any other."""
    book = _Book(course, lang, translate("sheets.tab", lang))
    sheet, style = book.sheet, book.styles
    for column, width in enumerate(_WIDTHS):
        sheet.set_column(column, column, width)
    sheet.merge_range(0, 0, 0, _CODE, course.title.render(lang), style["heading"])
    sheet.merge_range(1, 0, 1, _CODE, translate("sheets.help", lang), style["help"])
    sheet.set_row(0, 2 * _LINE + 10)
    sheet.set_row(1, 3 * _LINE)
    headers = [
        translate(f"sheets.{name}", lang) for name in ("section", "quantity", "symbol", "unit", "value")
    ]
    sheet.write_row(2, 0, [*headers, CODE_HEADER], style["header"])

    row = 3
    for role, text in (("student", handout.student), ("name", handout.name), ("variant", handout.variant)):
        book.write_line(row, "", translate(f"sheets.{role}", lang), role)
        sheet.write_string(row, _VALUE, text, style["id"])
        book.fit_row(row, {_VALUE: text})
        row += 1
    for name, value in handout.givens.items():
        book.write_step(row, translate("sheets.given", lang), course.steps[name])
        sheet.write(row, _VALUE, book.shown(value), style["given"])
        book.fit_row(row, {_VALUE: str(book.shown(value))})
        row += 1
    for drawing in _drawings_of_the_task(course, handout, lang):
        book.write_drawing(row, drawing)
        row += 1
    section = None
    for step in handout.asked:
        title = course.sections[step.section].render(lang)
        if step.section != section:
            section = step.section
            sheet.write_row(row, 0, [title, *[""] * _CODE], style["section"])
            row += 1
        book.write_step(
            row, translate("sheets.optional", lang, title=title) if step.optional else title, step
        )
        sheet.write_blank(row, _VALUE, None, style["answer"])
        book.offer_list(step, row, row, _VALUE)
        row += 1
    sheet.write_string(row + 1, _SECTION, record_of(course_asks), style["unseen"])
    sheet.write_string(row + 1, _CODE, sheet_mark(course.id), style["quiet"])

    sheet.freeze_panes(3, 0)
    sheet.repeat_rows(2)
    return book.close()


def _drawings_of_the_task(course: Course, handout: Handout, lang: Language) -> list[figures.Drawing]:
    givens = {name: encode(handout.givens.get(name, math.nan)) for name in course.givens}
    of_the_task = [figure for figure in course.figures if figures.reads_only_givens(course, figure)]
    return list(filter(None, (figures.draw(figure, {"key": givens}, lang) for figure in of_the_task)))


def group_table(
    course: Course, handouts: Sequence[Handout], settings: Sequence[str], lang: Language
) -> bytes:
    """A row per student. `settings` are the per-student givens to show."""
    book = _Book(course, lang, translate("sheets.group_tab", lang))
    sheet, style = book.sheet, book.styles
    asked = {step.id for handout in handouts for step in handout.asked}
    steps = [course.steps[name] for name in settings] + [
        course.steps[name] for name in course.steps if name in asked
    ]
    roles = ("student", "name", "variant")
    sheet.write_row(2, 0, [translate(f"sheets.{role}", lang) for role in roles], style["header"])
    for column, step in enumerate(steps, len(roles)):
        unit = notation.unit(step.unit, lang)
        sheet.write_string(0, column, step.title.render(lang) + (f", {unit}" if unit else ""), style["quiet"])
        book.write_symbol(1, column, step.symbol)
        sheet.write_string(2, column, step.id, style["header"])
        if step.id in asked:
            book.offer_list(step, 3, 2 + len(handouts), column)
    for row, handout in enumerate(handouts, 3):
        sheet.write_row(row, 0, [handout.student, handout.name, handout.variant], style["row_id"])
        for column, step in enumerate(steps, len(roles)):
            if step.id in asked:
                sheet.write_blank(row, column, None, style["answer"])
            else:
                sheet.write(row, column, book.shown(handout.givens.get(step.id, "")), style["given"])
    sheet.set_column(0, len(roles) + len(steps) - 1, 15)
    sheet.set_column(1, 1, 34)
    sheet.set_row(0, 5 * _LINE)
    sheet.freeze_panes(3, len(roles))
    sheet.set_landscape()
    sheet.fit_to_pages(0, 1 + len(handouts) // 30)
    sheet.repeat_columns(0, 0)
    return book.close()


class _Book:
    def __init__(self, course: Course, lang: Language, tab: str) -> None:
        self._course, self._lang = course, lang
        self._stream = io.BytesIO()
        options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        self._book = xlsxwriter.Workbook(self._stream, options)
        # A fixed date: the same roster gives the same bytes.
        self._book.set_properties(
            {"title": course.title.render(lang), "created": datetime.datetime(2000, 1, 1)}
        )
        self.styles = {name: self._book.add_format(style) for name, style in _STYLES.items()}
        self.sheet = self._book.add_worksheet(tab)
        self.sheet.add_write_handler(str, _write_as_text)
        self.sheet.hide_gridlines(2)
        self.sheet.set_paper(9)  # A4
        self.sheet.fit_to_pages(1, 0)
        self.sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        self._lines: dict[int, int] = {}
        self._lists: dict[tuple[Value, ...], int] = {}

    def shown(self, value: Value) -> Value:
        return notation.value_text(self._course, value, self._lang) if isinstance(value, str) else value

    def write_drawing(self, row: int, drawing: figures.Drawing) -> None:
        from gearmark.publish.figures.png import SHARPNESS, picture_of

        picture = picture_of(str(drawing.panels[0][1]))
        scale = min(1.0, _TALLEST_ROW / picture.height)
        self.sheet.set_row_pixels(row, round(picture.height * scale) + 4)
        options = {"x_scale": scale / SHARPNESS, "y_scale": scale / SHARPNESS, "y_offset": 2}
        source = {"image_data": io.BytesIO(picture.png), "description": drawing.title.render(self._lang)}
        self.sheet.insert_image(row, _TITLE, "drawing.png", {**options, **source})

    def write_line(self, row: int, section: str, title: str, code: str) -> None:
        self.sheet.write_string(row, _SECTION, section, self.styles["quiet"])
        self.sheet.write_row(row, _TITLE, [title, "", ""], self.styles["plain"])
        self.sheet.write_string(row, _CODE, code, self.styles["quiet"])
        self.fit_row(row, {_SECTION: section, _TITLE: title})

    def fit_row(self, row: int, texts: Mapping[int, str]) -> None:
        """A workbook stores no height for wrapped text, and LibreOffice does not always work one out."""
        lines = max(len(textwrap.wrap(text, _LETTERS[column])) for column, text in texts.items())
        self._lines[row] = max(lines, self._lines.get(row, 1))
        self.sheet.set_row(row, _LINE * self._lines[row] + 3)

    def write_step(self, row: int, section: str, step: Step) -> None:
        self.write_line(row, section, step.title.render(self._lang), step.id)
        self.write_symbol(row, _SYMBOL, step.symbol)
        self.sheet.write_string(row, _UNIT, notation.unit(step.unit, self._lang), self.styles["plain"])

    def write_symbol(self, row: int, column: int, symbol: str) -> None:
        runs: list[object] = []
        for letters, subscript, sign in notation.symbol_parts(symbol):
            runs += [self.styles["letters"], letters] if letters else [sign]
            runs += [self.styles["subscript"], subscript] if subscript else []
        if sum(isinstance(run, str) for run in runs) > 1:
            self.sheet.write_rich_string(row, column, *runs, self.styles["plain"])
        else:
            self.sheet.write_string(row, column, symbol, self.styles["symbol"])

    def offer_list(self, step: Step, first_row: int, last_row: int, column: int) -> None:
        """The whole catalogue, so that the list gives nothing away. Anything else may still be typed."""
        entries = tuple(map(self.shown, _catalogue(step)))
        if len(entries) > 1:
            at = self._lists.setdefault(entries, len(self._lists))
            source = f"='{LISTS_SHEET}'!{xl_range_abs(0, at, len(entries) - 1, at)}"
            validation = {"validate": "list", "source": source, "show_error": False}
            self.sheet.data_validation(first_row, column, last_row, column, validation)

    def close(self) -> bytes:
        if self._lists:
            lists = self._book.add_worksheet(LISTS_SHEET)
            lists.add_write_handler(str, _write_as_text)
            lists.hide()
            for entries, column in self._lists.items():
                lists.write_column(0, column, entries)
        self._book.close()
        return self._stream.getvalue()


def _write_as_text(sheet: Any, row: int, column: int, text: str, *style: object) -> Any:
    """XlsxWriter would take "{=…}" for a formula whatever its options."""
    return (
        sheet.write_string(row, column, text, *style)
        if text
        else sheet.write_blank(row, column, None, *style)
    )


def _catalogue(step: Step) -> list[Value]:
    if isinstance(step.method, Options) and (step.kind == "choice" or step.is_text):
        cells = step.method.cells.tolist()
        values = [value for cell in dict.fromkeys(cells) if (value := decode(cell, step.is_text)) is not None]
        return values if step.is_text else sorted(values)
    return [*sorted(set(step.spellings.values()))]
