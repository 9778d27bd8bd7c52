"""The commands."""

from pathlib import Path

import typer

from gearmark import api
from gearmark.cli import options
from gearmark.cli.running import progress_bar, run, settings
from gearmark.jobs.outcome import Outcome
from gearmark.text.messages import Language

app = typer.Typer(
    help="Grade a whole group's mechanical-engineering coursework.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)
courses_app = typer.Typer()
app.add_typer(courses_app, name="courses")


@courses_app.callback(invoke_without_command=True)
def courses(context: typer.Context, lang: options.Lang = None) -> None:
    """List the built-in courses, copy one for editing, or check your own."""
    if context.invoked_subcommand is None:
        from gearmark.jobs.courses import listing

        run(lang, lambda language: Outcome(Path(), listing(language)))


@courses_app.command()
def copy(course: options.CourseName, out: options.Out, lang: options.Lang = None) -> None:
    """Copy a course into a new folder, to adapt it."""
    run(lang, lambda language: api.copy_course(course, out, lang=language))


@courses_app.command()
def check(
    course: options.CourseName,
    variants: options.VariantsPath = None,
    set_: options.Set = None,
    rules: options.RulesPath = None,
    lang: options.Lang = None,
) -> None:
    """Solve every variant of a course and run its worked examples."""
    run(
        lang,
        lambda language: api.check_course(
            course, variants=variants, settings=settings(set_), rules=rules, lang=language
        ),
    )


@app.command()
def demo(out: options.Out = Path("gearmark-demo"), lang: options.Lang = None) -> None:
    """Grade a bundled synthetic group."""
    run(lang, lambda language: api.demo(out, lang=language))


@app.command()
def key(
    course: options.CourseName,
    out: options.Out,
    only: options.Only = None,
    variants: options.VariantsPath = None,
    set_: options.Set = None,
    format_: options.Formats = options.FormatName.all,
    lang: options.Lang = None,
) -> None:
    """Write the answer key and the worked solutions."""

    def job(language: Language) -> Outcome:
        with progress_bar(language) as progress:
            return api.key(
                course,
                out,
                only=only or (),
                variants=variants,
                settings=settings(set_),
                lang=language,
                format=_format(format_),
                progress=progress,
            )

    run(lang, job)


@app.command()
def audit(
    course: options.CourseName,
    out: options.Out,
    variants: options.VariantsPath = None,
    set_: options.Set = None,
    lang: options.Lang = None,
) -> None:
    """List the variants that are unsound, before you hand them out."""

    def job(language: Language) -> Outcome:
        with progress_bar(language):
            return api.audit(course, out, variants=variants, settings=settings(set_), lang=language)

    run(lang, job)


@app.command()
def sheets(
    course: options.CourseName,
    roster: options.RosterPath,
    out: options.Out,
    rules: options.RulesPath = None,
    variants: options.VariantsPath = None,
    set_: options.Set = None,
    lang: options.Lang = None,
) -> None:
    """Give each student a variant and an answer sheet to fill in."""

    def job(language: Language) -> Outcome:
        with progress_bar(language):
            return api.sheets(
                course, roster, out, variants=variants, settings=settings(set_), rules=rules, lang=language
            )

    run(lang, job)


@app.command()
def grade(
    course: options.CourseName,
    paths: options.Work,
    out: options.Out,
    roster: options.MaybeRosterPath = None,
    rules: options.RulesPath = None,
    overrides: options.OverridesPath = None,
    worksheet: options.WorksheetPath = None,
    hide_answers: options.HideAnswers = False,
    variants: options.VariantsPath = None,
    set_: options.Set = None,
    format_: options.Formats = options.FormatName.all,
    lang: options.Lang = None,
) -> None:
    """Grade a group's work."""

    def job(language: Language) -> Outcome:
        with progress_bar(language) as progress:
            return api.grade(
                course,
                paths,
                out,
                roster=roster,
                rules=rules,
                overrides=overrides,
                worksheet=worksheet,
                variants=variants,
                settings=settings(set_),
                lang=language,
                hide_answers=hide_answers,
                format=_format(format_),
                progress=progress,
            )

    run(lang, job)


@app.command()
def proofread(paths: options.Notes, out: options.Out, lang: options.Lang = None) -> None:
    """Recompute the arithmetic in explanatory notes. No course is needed."""

    def job(language: Language) -> Outcome:
        with progress_bar(language):
            return api.proofread(paths, out, lang=language)

    run(lang, job)


def _format(name: options.FormatName) -> api.Format:
    return "csv" if name is options.FormatName.csv else "all"
