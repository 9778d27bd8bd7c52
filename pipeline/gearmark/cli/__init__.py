"""The command line: it reads the options, calls one public function and prints what that returns."""

import sys

from gearmark.cli.commands import app


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A legacy Windows code page must cost a character, not the run.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    app(prog_name="gearmark")
