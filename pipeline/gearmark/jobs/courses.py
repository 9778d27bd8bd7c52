"""Listing the built-in courses, and copying one for editing."""

import shutil
from pathlib import Path

from tabulate import tabulate

from gearmark.course.loader import load_course
from gearmark.course.toml_files import COURSE_FILE, built_in_courses, bundled
from gearmark.jobs.outcome import Outcome
from gearmark.jobs.setup import set_up
from gearmark.text.messages import Language, refusal, translate


def listing(lang: Language) -> Outcome:
    setups = {name: set_up(name) for name in built_in_courses()}
    rows = [[name, setup.course.title.render(lang), len(setup.matrix)] for name, setup in setups.items()]
    header = [translate(f"jobs.column_{name}", lang) for name in ("course", "title", "variants")]
    return Outcome(None, tabulate(rows, header))


def copy(course: str | Path, out: Path, lang: Language) -> Outcome:
    """Shared blocks and variant tables come along, so the copy stands whatever later versions change."""
    main, *others = load_course(course).files
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise refusal("jobs.folder_not_empty", folder=out)
    targets = {main: Path(COURSE_FILE)}
    for file in others:
        root = next(filter(file.is_relative_to, (main.parent, bundled("variants"), bundled("rules"))), None)
        if root is None or ".." in file.relative_to(root).parts:
            raise refusal("jobs.file_outside_course", file=file)
        targets[file] = file.relative_to(root)
    for file, target in targets.items():
        (out / target).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, out / target)
    return Outcome(out, translate("jobs.copied", lang, file=out / COURSE_FILE, folder=out))
