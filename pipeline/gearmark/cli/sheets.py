"""`gearmark sheets`."""

from pathlib import Path
from typing import Annotated

import typer

from gearmark.cli import common
from gearmark.messages import translate

RosterOption = Annotated[
    Path,
    typer.Option("--roster", metavar="FILE", help="The list of the group: student, name, and maybe variant."),
]


def sheets(
    course: common.CourseArgument,
    roster: RosterOption,
    out: common.OutOption,
    rules: common.RulesOption = None,
    variants: common.VariantsOption = None,
    set_: common.SetOption = None,
    lang: common.LangOption = None,
) -> None:
    """Give each student a variant and an answer sheet to fill in."""
    from gearmark.jobs.setup import set_up
    from gearmark.jobs.sheets import GROUP_FILE, ROSTER_FILE, SHEETS_FOLDER, write_sheets

    language = common.language(lang)
    with common.reporting_errors(language):
        setup = set_up(course, variants=variants, settings=common.settings(set_), rules=rules)
        result = write_sheets(setup, roster, out, language)
    for problem in result.problems:
        typer.echo(problem.message.render(language), err=True)
    places = {"folder": out / SHEETS_FOLDER, "group": out / GROUP_FILE, "roster": out / ROSTER_FILE}
    typer.echo(translate("sheets.done", language, count=len(result.handouts), **places))
    if any(problem.refused for problem in result.problems):
        raise typer.Exit(common.SOME_REFUSED)
