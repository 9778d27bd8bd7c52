"""The values read from notes, as a table that `grade` takes back once the instructor has corrected it."""

from collections.abc import Iterator

from gearmark.course.model import Course
from gearmark.intake.collected import NOT_PLACED, Intake
from gearmark.publish.files.csv_text import Cell, csv_bytes
from gearmark.publish.files.output_folder import OutputFolder
from gearmark.publish.files.workbook import Column, new_book
from gearmark.publish.typeset import notation
from gearmark.submission import Submission
from gearmark.text.messages import Language, translate

_COLUMNS = (
    ("student", 14, "text"),
    ("name", 24, "text"),
    ("variant", 9, "text"),
    ("code", 16, "text"),
    ("quantity", 48, ""),
    ("value", 14, ""),
    ("unit", 10, ""),
    ("place", 52, ""),
    ("remark", 60, ""),
)
_VALUE = [name for name, _, _ in _COLUMNS].index("value")


def write_extracted(
    folder: OutputFolder, course: Course, intake: Intake, lang: Language, *, csv_only: bool
) -> None:
    """Writes nothing where no note was graded."""
    graded = [
        work for work in intake.submissions if (note := intake.notes.get(work.student)) and note.is_graded
    ]
    if not graded:
        return
    settings = sorted({name for work in graded for name in work.settings})
    columns = [
        Column(translate(f"notes.column_{name}", lang), width, style) for name, width, style in _COLUMNS
    ]
    columns += [Column(name, 12, "text") for name in settings]
    rows = [row for work in graded for row in _rows(course, work, settings, lang)]
    if csv_only:
        folder.write_bytes(
            "extracted.csv", csv_bytes([column.heading for column in columns], rows, for_excel=True)
        )
        return
    title = translate("notes.extracted", lang)
    with new_book(folder.staged_path("extracted.xlsx"), title, cells=len(rows) * len(columns)) as book:
        sheet = book.sheet(title, columns)
        for row in rows:
            styles = [column.style for column in columns]
            styles[_VALUE] = "unchecked" if row[_VALUE] == NOT_PLACED else ""
            sheet.add(row, styles)


def _rows(course: Course, work: Submission, settings: list[str], lang: Language) -> Iterator[list[Cell]]:
    """Every value that is asked for has a row, so that one that was missed can be filled in."""
    for step in course.steps.values():
        if not step.ask or step.kind == "given":
            continue
        answer = work.answers.get(step.id)
        value, remark = None, ""
        if answer is not None:
            value = NOT_PLACED if answer.value is None else answer.value
        if answer is not None and answer.problem:
            key = "notes.remark_with_text" if answer.raw else "notes.remark"
            remark = translate(key, lang, text=answer.raw, why=answer.problem)
        place = answer.where.render(lang) if answer and answer.raw and answer.where else ""
        about = [step.id, step.title.render(lang), value, notation.unit(step.unit, lang), place, remark]
        yield [work.student, work.name, work.variant, *about, *(work.settings.get(name) for name in settings)]
