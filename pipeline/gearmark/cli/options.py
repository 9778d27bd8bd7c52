"""The arguments and options of the commands."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option, echo

from gearmark.version import __version__


class LanguageName(StrEnum):
    en = "en"
    uk = "uk"


class FormatName(StrEnum):
    all = "all"
    csv = "csv"


def _print_version(asked: bool) -> None:
    if asked:
        echo(f"gearmark {__version__}")
        raise Exit


Version = Annotated[
    bool, Option("--version", help="Show the version.", callback=_print_version, is_eager=True)
]
CourseName = Annotated[
    str, Argument(metavar="COURSE", help="A built-in course's name, or the path of your own.")
]
Work = Annotated[
    list[Path],
    Argument(metavar="PATH...", help="Answer sheets, tables and notes, or folders and zips of them."),
]
Notes = Annotated[
    list[Path],
    Argument(metavar="FILE...", help="Notes (.docx, .doc, .md, .tex, .txt), or folders and zips of them."),
]
Out = Annotated[Path, Option("--out", metavar="DIR", help="The folder to write to.")]
Lang = Annotated[
    LanguageName | None,
    Option("--lang", help="Language of pages and messages. Default: the system's, else English."),
]
VariantsPath = Annotated[
    Path | None, Option("--variants", metavar="FILE", help="Your own table of variants.")
]
Only = Annotated[
    list[str] | None, Option("--variant", metavar="ID", help="Only this variant. May be repeated.")
]
Set = Annotated[
    list[str] | None, Option("--set", metavar="NAME=VALUE", help="Change a setting. May be repeated.")
]
RulesPath = Annotated[
    Path | None,
    Option("--rules", metavar="FILE", help="Your own tolerances, costs of errors and grade bands."),
]
_ROSTER = "The list of the group: student, name, and perhaps variant."
RosterPath = Annotated[Path, Option("--roster", metavar="FILE", help=_ROSTER)]
MaybeRosterPath = Annotated[Path | None, Option("--roster", metavar="FILE", help=_ROSTER)]
OverridesPath = Annotated[
    Path | None,
    Option(
        "--overrides", metavar="FILE", help="Your decisions: student, quantity, verdict or points, comment."
    ),
]
WorksheetPath = Annotated[
    Path | None, Option("--worksheet", metavar="FILE", help="Your Moodle grading worksheet, to be filled in.")
]
HideAnswers = Annotated[
    bool, Option("--hide-answers", help="For work to be redone: students' pages show no right values.")
]
Formats = Annotated[FormatName, Option("--format", help="csv: write the CSV files alone.")]
