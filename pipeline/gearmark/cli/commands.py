"""The commands."""

from pathlib import Path

import typer

from gearmark import api
from gearmark.cli import options
from gearmark.cli.running import run

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)
courses_app = typer.Typer()
app.add_typer(courses_app, name="courses")


@app.callback()
def top_level(version: options.Version = False) -> None:
    """Grade a whole group's mechanical-engineering coursework."""


@courses_app.callback(invoke_without_command=True)
def courses(context: typer.Context, lang: options.Lang = None) -> None:
    """List the built-in courses, copy one for editing, or check your own."""
    if context.invoked_subcommand is None:
        from gearmark.jobs.courses import listing

        run(listing, lang=lang)


@courses_app.command()
def copy(course: options.CourseName, out: options.Out, lang: options.Lang = None) -> None:
    """Copy a course into a new folder, to adapt it."""
    run(api.copy_course, course, out, lang=lang)


@courses_app.command()
def check(
    course: options.CourseName,
    variants: options.VariantsPath = None,
    set_: options.Set = None,
    rules: options.RulesPath = None,
    lang: options.Lang = None,
) -> None:
    """Solve every variant of a course and run its worked examples."""
    run(api.check_course, course, variants=variants, settings=set_, rules=rules, lang=lang)


@app.command()
def demo(out: options.Out = Path("gearmark-demo"), lang: options.Lang = None) -> None:
    """Grade a bundled synthetic group."""
    run(api.demo, out, lang=lang)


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
    run(api.key, course, out, only=only or (), variants=variants, settings=set_, format=format_, lang=lang)


@app.command()
def audit(
    course: options.CourseName,
    out: options.Out,
    variants: options.VariantsPath = None,
    set_: options.Set = None,
    lang: options.Lang = None,
) -> None:
    """List the variants that are unsound, before you hand them out."""
    run(api.audit, course, out, variants=variants, settings=set_, lang=lang)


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
    run(api.sheets, course, roster, out, variants=variants, settings=set_, rules=rules, lang=lang)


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
    run(
        api.grade,
        course,
        paths,
        out,
        roster=roster,
        rules=rules,
        overrides=overrides,
        worksheet=worksheet,
        variants=variants,
        settings=set_,
        hide_answers=hide_answers,
        format=format_,
        lang=lang,
    )


@app.command()
def proofread(paths: options.Notes, out: options.Out, lang: options.Lang = None) -> None:
    """Recompute the arithmetic in explanatory notes. No course is needed."""
    run(api.proofread, paths, out, lang=lang)
