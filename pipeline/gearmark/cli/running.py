"""Running a job in a terminal: its language, its progress, what it says and its exit status."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from inspect import signature
from typing import Any, NoReturn

import typer

from gearmark.cli.options import LanguageName
from gearmark.jobs.outcome import Outcome
from gearmark.publish.progress import Progress
from gearmark.text.messages import GearmarkError, Language, Message, refusal, system_language, translate

SOME_REFUSED = 1
NOTHING_DONE = 2
_MOST_PROBLEMS = 100


def run(job: Callable[..., Outcome], *arguments: object, lang: LanguageName | None, **options: Any) -> None:
    """Call a public function with the options as the command line gives them."""
    language = system_language() if lang is None else "uk" if lang is LanguageName.uk else "en"
    try:
        if "settings" in options:
            options["settings"] = _settings(options["settings"])
        with _progress_bar(language) as progress:
            if "progress" in signature(job).parameters:
                options["progress"] = progress
            outcome = job(*arguments, lang=language, **options)
    except GearmarkError as error:
        _stop(error.message, language)
    for problem in outcome.problems[:_MOST_PROBLEMS]:
        _complain(problem)
    if len(outcome.problems) > _MOST_PROBLEMS:
        _complain(translate("cli.more_problems", language, count=len(outcome.problems) - _MOST_PROBLEMS))
    typer.echo(outcome.summary)
    if not outcome.complete:
        raise typer.Exit(SOME_REFUSED)


def _settings(pairs: list[str] | None) -> dict[str, str]:
    parsed = {}
    for pair in pairs or []:
        name, equals, value = pair.partition("=")
        if not equals:
            raise refusal("cli.bad_setting", pair=pair)
        parsed[name.strip()] = value.strip()
    return parsed


@contextmanager
def _progress_bar(lang: Language) -> Iterator[Progress | None]:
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
