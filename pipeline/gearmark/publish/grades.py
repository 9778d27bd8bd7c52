"""All that `grade` writes: two CSV files, a page for each student, the group page and the gradebook."""

from urllib.parse import quote

from gearmark.marking.report import Report
from gearmark.messages import Language
from gearmark.publish.grade_tables import findings_csv, grades_csv
from gearmark.publish.names import unique_names
from gearmark.publish.output import OutputFolder
from gearmark.publish.progress import Progress, Tally

GROUP_PAGE = "index.html"


def write_grades(
    out: OutputFolder,
    report: Report,
    *,
    lang: Language,
    hide_answers: bool = False,
    csv_only: bool = False,
    progress: Progress | None = None,
) -> None:
    """`hide_answers` concerns the students' pages alone: the rest is the instructor's."""
    count = len(report.marks.submissions)
    tally = Tally(progress, count if csv_only else 2 * count)
    out.write_bytes("grades.csv", grades_csv(report.marks, lang))
    with out.staged_path("findings.csv").open("wb") as file:
        file.writelines(findings_csv(report.marks, tally))
    if not csv_only:
        _write_for_people(out, report, lang, hide_answers, tally)


def _write_for_people(
    out: OutputFolder, report: Report, lang: Language, hide_answers: bool, tally: Tally
) -> None:
    # Templates are slow to load, and CSV needs none.
    from gearmark.publish.gradebook import Gradebook
    from gearmark.publish.group import Group
    from gearmark.publish.group_page import group_page
    from gearmark.publish.student_page import StudentPages
    from gearmark.publish.workbook import new_book

    course, marks = report.course, report.marks
    pages, group = StudentPages(report, lang=lang, hide_answers=hide_answers), Group(course)
    names = unique_names(work.student for work in marks.submissions)
    with new_book(
        out.staged_path("gradebook.xlsx"), course.title.render(lang), cells=marks.verdict.size
    ) as book:
        gradebook = Gradebook(book, report, lang)
        for index, work in enumerate(marks.submissions):
            result = marks.student(index)
            page = (
                f"students/{names[work.student]}.html" if work.answers or work.refused or result.grade else ""
            )
            if page:
                out.write_text(page, pages.html(result))
            gradebook.add(result, group.add(result, quote(page)))
            tally.advance()
    out.write_text(GROUP_PAGE, group_page(report, group, lang=lang, hide_answers=hide_answers))
