"""The command line: it reads the options, calls one public function and prints what that returns."""

import gc
import os
import sys

from gearmark.cli.commands import app


def main() -> None:
    # A run makes millions of small objects and few cycles, so looking for those often only wastes time.
    gc.set_threshold(200_000, 20, 1000)
    # Nothing here multiplies matrices, and a thread for each core slows NumPy's start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Else pydantic looks through every installed package for plugins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    for stream in (sys.stdout, sys.stderr):
        # A legacy Windows code page must cost a character, not the run.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="gearmark")
    finally:
        gc.freeze()  # spares one last search through them all on the way out
