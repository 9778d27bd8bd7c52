"""Grading a group, from the files handed in to all that goes back."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from gearmark.diagnosis.copying import find_resemblances
from gearmark.diagnosis.diagnose import diagnose
from gearmark.intake.collect import collect
from gearmark.intake.collected import Intake
from gearmark.intake.instructor.moodle_worksheet import match_participants, read_worksheet
from gearmark.intake.instructor.overrides import DECISIONS_FILE, read_earlier_values, read_overrides
from gearmark.intake.people.roster import Roster, read_roster
from gearmark.intake.sources import FRAME_NAME
from gearmark.jobs.grading_notices import grading_notices
from gearmark.jobs.outcome import Outcome, in_language, under_causes, with_tables
from gearmark.jobs.setup import Setup
from gearmark.marking.overrule import AppliedOverride, against_the_work, overrule
from gearmark.marking.run import mark
from gearmark.marking.scoring import score
from gearmark.publish.files.output_folder import OutputFolder, results_within
from gearmark.publish.grades.csv_tables import decisions_csv, findings_table, grades_table
from gearmark.publish.grades.extracted import write_extracted
from gearmark.publish.grades.moodle import lacking_for_moodle, write_for_moodle
from gearmark.publish.grades.report import Report
from gearmark.publish.grades.results_folder import GROUP_PAGE, write_grades
from gearmark.publish.grades.terminal import grade_summary
from gearmark.publish.progress import Progress
from gearmark.text.messages import GearmarkError, Language, Message

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class Inputs:
    work: Sequence["Path | DataFrame"]
    roster: Path | None = None
    overrides: Path | None = None
    worksheet: Path | None = None


@dataclass(frozen=True)
class Presentation:
    lang: Language = "en"
    hide_answers: bool = False
    csv_only: bool = False
    progress: Progress | None = None
    synthetic: bool = False


def grade_group(setup: Setup, inputs: Inputs, out: Path | None, show: Presentation) -> Outcome:
    roster = None if inputs.roster is None else read_roster(inputs.roster, setup.course, setup.matrix)
    worksheet = None if inputs.worksheet is None else read_worksheet(inputs.worksheet)
    paths = [each for each in inputs.work if isinstance(each, Path)]
    own_files = [*setup.files, *filter(None, (inputs.roster, inputs.overrides, inputs.worksheet))]
    no_work = [*own_files, *results_within(paths)]
    if out is None:
        intake = _collected(setup, inputs, roster, no_work)
        report, _ = _graded(setup, intake, inputs.overrides, out, show)
        return _outcome(report, None, [], show.lang)

    with OutputFolder(out, job="grade", inputs=[*paths, *own_files]) as folder:
        intake = _collected(setup, inputs, roster, [out, *folder.earlier_files(), *no_work])
        if worksheet is not None:
            match_participants(worksheet, intake)
        report, applied = _graded(setup, intake, inputs.overrides, out, show)
        if inputs.overrides is not None:
            folder.write_bytes(DECISIONS_FILE, decisions_csv(applied))
        enrolled = None if roster is None else {entry.student for entry in roster.entries}
        if not show.csv_only:
            intake.problems += lacking_for_moodle(report, enrolled)
        write_grades(
            folder,
            report,
            lang=show.lang,
            hide_answers=show.hide_answers,
            csv_only=show.csv_only,
            progress=show.progress,
        )
        write_extracted(folder, setup.course, intake, show.lang, csv_only=show.csv_only)
        if not show.csv_only:
            write_for_moodle(folder, report, worksheet, enrolled)
    return _outcome(report, out / ("grades.csv" if show.csv_only else GROUP_PAGE), folder.notices, show.lang)


def _collected(setup: Setup, inputs: Inputs, roster: Roster | None, skip: Iterable[Path]) -> Intake:
    intake = collect(inputs.work, setup.course, setup.matrix, roster, skip)
    if any(work.answers for work in intake.submissions):
        return intake
    causes = [problem.message for problem in intake.problems] or [
        Message("jobs.file_passed_over", file=file.file, why=file.detail)
        for file in intake.files
        if file.detail
    ]
    names = [str(each) if isinstance(each, Path) else FRAME_NAME for each in inputs.work]
    raise GearmarkError(under_causes(causes, Message("jobs.nothing_to_grade", paths=names or "[]")))


def _graded(
    setup: Setup, intake: Intake, overrides: Path | None, out: Path | None, show: Presentation
) -> tuple[Report, list[AppliedOverride]]:
    marks = mark(setup.course, setup.rules, setup.matrix, intake.submissions)
    marks = diagnose(marks, setup.matrix)
    applied = []
    if overrides is not None:
        decided = read_overrides(overrides, setup.course, setup.rules, intake)
        earlier = read_earlier_values(out, decided)
        applied = [against_the_work(marks, override, earlier) for override in decided]
        marks = overrule(marks, applied)
    scores = score(marks)
    intake.problems += grading_notices(marks, scores)
    # Only the group page shows them.
    resemblances = [] if show.csv_only or out is None else find_resemblances(marks, setup.matrix)
    return Report(intake, marks, scores, resemblances, show.synthetic), applied


def _outcome(report: Report, page: Path | None, notices: list[Message], lang: Language) -> Outcome:
    problems = report.intake.problems
    outcome = Outcome(
        path=page,
        summary=grade_summary(report, page, lang),
        problems=in_language([*(problem.message for problem in problems), *notices], lang),
        complete=not any(problem.refused for problem in problems),
    )
    return with_tables(
        outcome, grades=partial(grades_table, report, lang), findings=partial(findings_table, report.marks)
    )
