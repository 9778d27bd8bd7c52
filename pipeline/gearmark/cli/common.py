"""The options and the error handling that commands share."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from gearmark.messages import GearmarkError, Language, Message, system_language

SOME_REFUSED = 1
NOTHING_DONE = 2


class LanguageName(StrEnum):
    en = "en"
    uk = "uk"


CourseArgument = Annotated[
    str, typer.Argument(metavar="COURSE", help="A built-in course's name, or the path of your own.")
]
OutOption = Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder to write to.")]
LangOption = Annotated[
    LanguageName | None,
    typer.Option("--lang", help="Language of pages and messages. Default: the system's, else English."),
]
VariantsOption = Annotated[
    Path | None, typer.Option("--variants", metavar="FILE", help="Your own table of variants.")
]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Change a setting of the course. May be repeated."),
]
RulesOption = Annotated[
    Path | None,
    typer.Option("--rules", metavar="FILE", help="Your own tolerances, weights and grade bands."),
]


def language(option: LanguageName | None) -> Language:
    if option is None:
        return system_language()
    return "uk" if option is LanguageName.uk else "en"


def settings(pairs: list[str] | None) -> dict[str, str]:
    parsed = {}
    for pair in pairs or []:
        name, equals, value = pair.partition("=")
        if not equals:
            raise GearmarkError(Message("cli.bad_setting", pair=pair))
        parsed[name.strip()] = value.strip()
    return parsed


@contextmanager
def reporting_errors(lang: Language) -> Iterator[None]:
    """Turn a fault in the input into one message and exit status 2."""
    try:
        yield
    except GearmarkError as error:
        typer.echo(error.message.render(lang), err=True)
        raise typer.Exit(NOTHING_DONE) from None
    except OSError as error:
        message = Message("cli.system_error", file=error.filename or "", reason=error.strerror or str(error))
        typer.echo(message.render(lang), err=True)
        raise typer.Exit(NOTHING_DONE) from None
