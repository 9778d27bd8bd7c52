"""`gearmark proofread`."""

from pathlib import Path
from typing import Annotated

import typer

from gearmark.cli import common
from gearmark.messages import translate

FilesArgument = Annotated[
    list[Path],
    typer.Argument(
        metavar="FILE...", help="Notes (.docx, .docm, .doc, .md, .tex, .txt), or folders or zips of them."
    ),
]


def proofread(files: FilesArgument, out: common.OutOption, lang: common.LangOption = None) -> None:
    """Recompute the arithmetic in explanatory notes. No course is needed."""
    from gearmark.jobs import proofread as job
    from gearmark.notes.judge import Verdict
    from gearmark.publish.notes import OVERVIEW_FILE

    language = common.language(lang)
    with common.reporting_errors(language):
        result = job.proofread(files, out, lang=language)
    for each in result.notes:
        counts = {"differs": each.counts[Verdict.DIFFERS], "unchecked": each.counts[Verdict.UNCHECKED]}
        key = "notes.file_done" if each.steps else "notes.file_without_steps"
        typer.echo(translate(key, language, file=each.note.name, checked=each.checked, **counts))
    for message in (*result.refusals, *result.notices):
        typer.echo(message.render(language), err=True)
    typer.echo(translate("notes.done", language, page=out / OVERVIEW_FILE))
    if result.refusals:
        raise typer.Exit(common.SOME_REFUSED)
