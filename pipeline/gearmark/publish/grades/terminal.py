"""The short table that `grade` prints."""

from collections import Counter
from itertools import compress
from pathlib import Path

from tabulate import tabulate

from gearmark.marking.results import Status, Verdict
from gearmark.publish.grades.report import Report
from gearmark.publish.typeset import notation
from gearmark.text.messages import Language, abridged, translate

_MOST_ROWS = 60
_WIDEST_CELL = 26
_MOST_ERRORS_NAMED = 3
_COLUMNS = ("student", "name", "variant", "status", "score", "grade", "reason", "errors")


def grade_summary(report: Report, page: Path | None, lang: Language) -> str:
    works, grades = report.marks.submissions, report.scores.grades
    lines = [translate("jobs.synthetic", lang), ""] if report.synthetic else []
    if len(grades) <= _MOST_ROWS:
        rows = [_row(report, student, lang) for student in range(len(grades))]
        shown = [index for index in range(len(_COLUMNS)) if any(row[index] for row in rows)]
        table = tabulate(
            [[row[index] for index in shown] for row in rows],
            [translate(f"jobs.column_{_COLUMNS[index]}", lang) for index in shown],
            disable_numparse=True,
            colalign=["right" if _COLUMNS[index] == "score" else "left" for index in shown],
        )
        lines += [table, ""]
    lines.append(
        translate("jobs.graded", lang, graded=sum(grade is not None for grade in grades), total=len(grades))
    )
    statuses = Counter(standing.status for standing in report.scores.standings if standing)
    lines.append(translate("status.tally", lang, **{status.value: statuses[status] for status in Status}))
    if held := [
        _plain(work.student) for index, work in enumerate(works) if report.scores.is_in_review(index)
    ]:
        lines.append(translate("status.held_back", lang, students=abridged(held)))
    if page and page.suffix == ".html":
        lines.append(
            translate("jobs.pages", lang, page=page.absolute(), folder=page.absolute().with_name("students"))
        )
    elif page:
        lines.append(translate("jobs.tables", lang, folder=page.absolute().parent))
    return "\n".join(lines)


def _row(report: Report, student: int, lang: Language) -> list[str]:
    marks = report.marks
    work, grade = marks.submissions[student], report.scores.grades[student]
    wrong = list(compress(marks.items, marks.having(Verdict.WRONG)[:, student]))
    errors = ", ".join(wrong[:_MOST_ERRORS_NAMED])
    if len(wrong) > _MOST_ERRORS_NAMED:
        errors += f" +{len(wrong) - _MOST_ERRORS_NAMED}"
    score = "–" if grade is None else notation.number(grade.score, lang)
    names = [_plain(text) for text in (work.student, work.name, work.variant)]
    if (standing := report.scores.standings[student]) is None:
        return [*names, "", score, "", "", errors]
    status = translate(f"status.{standing.status}", lang)
    reason = translate(f"status.label_{standing.grounds[0].kind}", lang)
    if (final := report.scores.final_grade(student)) is None:
        return [*names, status, f"({score})" if grade else score, "", reason, errors]
    return [*names, status, score, final.band.ects, reason, errors]


def _plain(text: str) -> str:
    """A student's text must not steer the terminal or break the table."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return printable if len(printable) <= _WIDEST_CELL else printable[: _WIDEST_CELL - 1] + "…"
