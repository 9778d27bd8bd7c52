"""The command line. Each command is a thin module that imports its job only when it runs."""

import sys

import typer

app = typer.Typer(
    help="Grade a whole group's mechanical-engineering coursework.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A legacy Windows code page must cost a character, not the run.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    app(prog_name="gearmark")
