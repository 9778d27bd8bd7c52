"""All that `grade` writes: two CSV files, a page for each student, the group page and the gradebook."""

from urllib.parse import quote

from gearmark.publish.files.file_names import unique_names
from gearmark.publish.files.output_folder import OutputFolder
from gearmark.publish.grades.csv_tables import findings_csv, grades_csv
from gearmark.publish.grades.report import Report
from gearmark.publish.progress import Progress, Tally
from gearmark.text.messages import Language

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
    if csv_only:
        _write_tables(out, report, lang, tally)
    else:
        _write_everything(out, report, lang, hide_answers, tally)


def _write_tables(out: OutputFolder, report: Report, lang: Language, tally: Tally) -> None:
    out.write_bytes("grades.csv", grades_csv(report, lang))
    with out.staged_path("findings.csv").open("wb") as file:
        file.writelines(findings_csv(report.marks, tally))


def page_files(report: Report) -> dict[int, str]:
    """The page of each student who has one, by position."""
    names = unique_names(work.student for work in report.marks.submissions)
    return {
        index: f"students/{names[work.student]}.html"
        for index, (work, grade) in enumerate(
            zip(report.marks.submissions, report.scores.grades, strict=True)
        )
        if work.answers or work.refused or grade
    }


def _write_everything(
    out: OutputFolder, report: Report, lang: Language, hide_answers: bool, tally: Tally
) -> None:
    # Templates are slow to load, and CSV needs none.
    from gearmark.publish.files.workbook import new_book
    from gearmark.publish.grades.gradebook import Gradebook
    from gearmark.publish.grades.group_page import group_page
    from gearmark.publish.grades.group_summary import Group
    from gearmark.publish.grades.page_workers import PageJob, page_writer

    course = report.marks.course
    pages = page_files(report)
    job = PageJob(report, lang, hide_answers, {index: out.staged_path(page) for index, page in pages.items()})
    group, title = Group(course), course.title.render(lang)
    with page_writer(job) as writer:
        _write_tables(out, report, lang, tally)
        with new_book(out.staged_path("gradebook.xlsx"), title, cells=report.marks.verdict.size) as book:
            gradebook = Gradebook(book, report, lang)
            for index in range(len(report.marks.submissions)):
                result = report.result(index)
                writer.offer(index, result)
                gradebook.add(result, group.add(result, quote(pages.get(index, ""))))
                tally.advance()
        out.write_text(GROUP_PAGE, group_page(report, group, lang=lang, hide_answers=hide_answers))
