"""Grading a group, from the files handed in to all that goes back."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from gearmark.diagnosis.copying import find_resemblances
from gearmark.diagnosis.diagnose import diagnose
from gearmark.intake.collect import collect
from gearmark.intake.collected import Intake
from gearmark.intake.instructor.moodle_worksheet import match_participants, read_worksheet
from gearmark.intake.instructor.overrides import DECISIONS_FILE, read_earlier_values, read_overrides
from gearmark.intake.people.roster import read_roster
from gearmark.jobs.outcome import Outcome, in_language, under_causes
from gearmark.jobs.setup import Setup
from gearmark.marking.overrule import against_the_work, overrule
from gearmark.marking.run import mark
from gearmark.marking.scoring import score
from gearmark.publish.files.output_folder import OutputFolder, results_within
from gearmark.publish.grades.csv_tables import decisions_csv
from gearmark.publish.grades.extracted import write_extracted
from gearmark.publish.grades.moodle import lacking_for_moodle, write_for_moodle
from gearmark.publish.grades.report import Report
from gearmark.publish.grades.results_folder import GROUP_PAGE, write_grades
from gearmark.publish.grades.terminal import grade_summary
from gearmark.publish.progress import Progress
from gearmark.text.messages import GearmarkError, Language, Message


@dataclass(frozen=True)
class Inputs:
    work: Sequence[Path]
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


def grade_group(setup: Setup, inputs: Inputs, out: Path, show: Presentation) -> Outcome:
    course, matrix, lang = setup.course, setup.matrix, show.lang
    roster = None if inputs.roster is None else read_roster(inputs.roster, course, matrix)
    worksheet = None if inputs.worksheet is None else read_worksheet(inputs.worksheet)
    own_files = [*setup.files, *filter(None, (inputs.roster, inputs.overrides, inputs.worksheet))]
    with OutputFolder(out, job="grade", inputs=[*inputs.work, *own_files]) as folder:
        no_work = [out, *own_files, *folder.earlier_files(), *results_within(inputs.work)]
        intake = collect(inputs.work, course, matrix, roster, skip=no_work)
        if not any(work.answers for work in intake.submissions):
            raise GearmarkError(_nothing_to_grade(intake, inputs))
        if worksheet is not None:
            match_participants(worksheet, intake)
        marks = diagnose(mark(course, setup.rules, matrix, intake.submissions), matrix)
        if inputs.overrides is not None:
            overrides = read_overrides(inputs.overrides, course, setup.rules, intake)
            earlier = read_earlier_values(out, overrides)
            applied = [against_the_work(marks, override, earlier) for override in overrides]
            marks = overrule(marks, applied)
            folder.write_bytes(DECISIONS_FILE, decisions_csv(applied))
        resemblances = [] if show.csv_only else find_resemblances(marks, matrix)
        report = Report(intake, marks, score(marks), resemblances, show.synthetic)
        enrolled = None if roster is None else {entry.student for entry in roster.entries}
        if not show.csv_only:
            intake.problems += lacking_for_moodle(report, enrolled)
        write_grades(
            folder,
            report,
            lang=lang,
            hide_answers=show.hide_answers,
            csv_only=show.csv_only,
            progress=show.progress,
        )
        write_extracted(folder, course, intake, lang, csv_only=show.csv_only)
        if not show.csv_only:
            write_for_moodle(folder, report, worksheet, enrolled)

    page = out / ("grades.csv" if show.csv_only else GROUP_PAGE)
    problems = in_language([*(problem.message for problem in intake.problems), *folder.notices], lang)
    complete = not any(problem.refused for problem in intake.problems)
    return Outcome(page, grade_summary(report, page, lang), problems, complete)


def _nothing_to_grade(intake: Intake, inputs: Inputs) -> Message:
    causes = [problem.message for problem in intake.problems] or [
        Message("jobs.file_passed_over", file=file.file, why=file.detail)
        for file in intake.files
        if file.detail
    ]
    return under_causes(causes, Message("jobs.nothing_to_grade", paths=[str(path) for path in inputs.work]))
