"""What goes back to Moodle: the feedback zip, the teacher's worksheet filled in, and a gradebook import."""

import csv
import io
import zipfile
from collections.abc import Collection

import numpy as np

from gearmark.formula.library.rounding import half_up
from gearmark.intake.instructor.moodle_worksheet import Worksheet
from gearmark.marking.results import Grade
from gearmark.publish.files.csv_text import Cell, csv_bytes, inert
from gearmark.publish.files.file_names import safe_name
from gearmark.publish.files.output_folder import OutputFolder
from gearmark.publish.grades.report import Report
from gearmark.publish.grades.results_folder import page_files
from gearmark.submission import Problem, Submission
from gearmark.text.messages import Message, abridged
from gearmark.text.numbers import parse_number

FEEDBACK_FILE = "moodle/feedback.zip"
WORKSHEET_FILE = "moodle/worksheet.csv"
IMPORT_FILE = "moodle/gradebook-import.csv"
_IDENTITIES = ("email", "username")
# A fixed date keeps the zip the same for the same inputs.
_ZIP_DATE = (2020, 1, 1, 0, 0, 0)


def write_for_moodle(
    out: OutputFolder, report: Report, worksheet: Worksheet | None, enrolled: Collection[str] | None
) -> None:
    """After the pages have been written. `enrolled`: the roster's students, where there is one."""
    _write_feedback(out, report)
    if worksheet is not None:
        out.write_bytes(WORKSHEET_FILE, _filled(worksheet, report))
    if graded := _importable(report, enrolled):
        # Moodle refuses a whole import over one row that it cannot match, so no column may have a gap.
        columns = [name for name in _IDENTITIES if all(name in work.identity for work, _ in graded)]
        rows: list[list[Cell]] = [
            [work.student, *(work.identity[name] for name in columns), grade.score] for work, grade in graded
        ]
        out.write_bytes(IMPORT_FILE, csv_bytes(["student", *columns, "score"], rows))


def lacking_for_moodle(report: Report, enrolled: Collection[str] | None) -> list[Problem]:
    """Who is left out of the files for Moodle, where others are in."""
    graded = [work for work, _ in _importable(report, None)]
    importable = [work for work, _ in _importable(report, enrolled)]
    lacking = {
        f"moodle.no_{name}": [work.student for work in works if name not in work.identity]
        for name, works in (("moodle_id", graded), *((name, importable) for name in _IDENTITIES))
        if any(name in work.identity for work in works)
    }
    ids = {work.student for work in importable}
    lacking["moodle.not_imported"] = [work.student for work in graded if work.student not in ids]
    return [
        Problem(Message(key, students=abridged(students)))
        for key, students in lacking.items()
        if students and (ids or key != "moodle.not_imported")
    ]


def _importable(report: Report, enrolled: Collection[str] | None) -> list[tuple[Submission, Grade]]:
    """Those with a final grade; and on the roster, since Moodle will not know anyone else."""
    pairs = ((work, report.scores.final_grade(index)) for index, work in enumerate(report.marks.submissions))
    return [
        (work, grade) for work, grade in pairs if grade and (enrolled is None or work.student in enrolled)
    ]


def _write_feedback(out: OutputFolder, report: Report) -> None:
    submissions = report.marks.submissions
    works = [
        (submissions[index], page)
        for index, page in page_files(report).items()
        if "moodle_id" in submissions[index].identity and not report.scores.is_in_review(index)
    ]
    if not works:
        return
    with zipfile.ZipFile(out.staged_path(FEEDBACK_FILE), "w") as archive:
        for work, page in works:
            # Moodle cuts the file's name at underscores.
            name = safe_name(work.identity.get("moodle_name") or work.name or work.student).replace("_", " ")
            member = zipfile.ZipInfo(
                f"{name}_{work.identity['moodle_id']}_assignsubmission_file_report.html", _ZIP_DATE
            )
            member.external_attr = 0o644 << 16
            archive.writestr(member, out.staged_path(page).read_bytes(), zipfile.ZIP_DEFLATED)


def _filled(worksheet: Worksheet, report: Report) -> bytes:
    """Her own download with only the grades changed, in the decimal sign that her Moodle writes."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(inert, worksheet.records.header))
    for number, row in worksheet.records.rows:
        cells = [cell if cell == "-" else inert(cell) for cell in row]
        grade = (
            report.scores.final_grade(worksheet.students[number]) if number in worksheet.students else None
        )
        if grade is not None:
            maximum = row[worksheet.grade_column + 1]
            scaled = float(half_up(np.asarray(grade.score / 100 * (parse_number(maximum) or 0)), 2))
            cells[worksheet.grade_column] = f"{scaled:.2f}".replace(".", "," if "," in maximum else ".")
        writer.writerow(cells)
    return text.getvalue().encode("utf-8-sig", errors="replace")
