"""Running a job in a terminal: its language, its progress, what it says and its exit status."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NoReturn

import typer

from gearmark.cli.options import LanguageName
from gearmark.jobs.outcome import Outcome
from gearmark.publish.progress import Progress
from gearmark.text.messages import GearmarkError, Language, Message, system_language, translate

SOME_REFUSED = 1
NOTHING_DONE = 2
_MOST_PROBLEMS = 100


def run(option: LanguageName | None, job: Callable[[Language], Outcome]) -> None:
    lang = system_language() if option is None else "uk" if option is LanguageName.uk else "en"
    try:
        outcome = job(lang)
    except GearmarkError as error:
        _stop(error.message, lang)
    except OSError as error:
        _stop(
            Message("cli.system_error", file=error.filename or "", reason=error.strerror or str(error)), lang
        )
    for problem in outcome.problems[:_MOST_PROBLEMS]:
        _complain(problem)
    if len(outcome.problems) > _MOST_PROBLEMS:
        _complain(translate("cli.more_problems", lang, count=len(outcome.problems) - _MOST_PROBLEMS))
    typer.echo(outcome.summary)
    if not outcome.complete:
        raise typer.Exit(SOME_REFUSED)


def settings(pairs: list[str] | None) -> dict[str, str]:
    parsed = {}
    for pair in pairs or []:
        name, equals, value = pair.partition("=")
        if not equals:
            raise GearmarkError(Message("cli.bad_setting", pair=pair))
        parsed[name.strip()] = value.strip()
    return parsed


@contextmanager
def progress_bar(lang: Language) -> Iterator[Progress | None]:
    """A bar in a terminal, and nothing in a pipe."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import console, progress

    with progress.Progress(console=console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task(translate("cli.working", lang), total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _complain(text: str) -> None:
    # Messages quote students' text, which must not steer the terminal.
    typer.echo(
        "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text), err=True
    )


def _stop(message: Message, lang: Language) -> NoReturn:
    _complain(message.render(lang))
    raise typer.Exit(NOTHING_DONE)
