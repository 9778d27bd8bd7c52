"""The functions behind the commands. Each loads its machinery only when called, so importing is instant.

`course` is a built-in course's name or a path. A fault that stops the whole job raises `GearmarkError`.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Literal

from gearmark.jobs.outcome import Outcome
from gearmark.publish.progress import Progress
from gearmark.text.messages import Language

PathLike = str | Path
Settings = Mapping[str, str | float]
Format = Literal["all", "csv"]


def courses() -> list[str]:
    """The names of the built-in courses."""
    from gearmark.course.toml_files import built_in_courses

    return list(built_in_courses())


def copy_course(course: PathLike, out: PathLike, *, lang: Language = "en") -> Outcome:
    """Copy a course, with its blocks and tables, into a new folder for editing."""
    from gearmark.jobs.courses import copy

    return copy(course, Path(out), lang)


def check_course(
    course: PathLike,
    *,
    variants: PathLike | None = None,
    settings: Settings | None = None,
    rules: PathLike | None = None,
    lang: Language = "en",
) -> Outcome:
    """Solve every variant of a course and run its worked examples. `complete` says whether all held."""
    from gearmark.jobs.check_course import check
    from gearmark.jobs.setup import set_up

    return check(set_up(course, variants=variants, settings=settings, rules=rules), lang)


def key(
    course: PathLike,
    out: PathLike,
    *,
    only: Sequence[str] = (),
    variants: PathLike | None = None,
    settings: Settings | None = None,
    lang: Language = "en",
    format: Format = "all",
    progress: Progress | None = None,
) -> Outcome:
    """Write the answer key of every variant, or of those in `only`."""
    from gearmark.jobs.make_key import make_key
    from gearmark.jobs.setup import set_up

    setup = set_up(course, variants=variants, settings=settings)
    wanted = [only] if isinstance(only, str) else only
    return make_key(setup, wanted, Path(out), lang, csv_only=format == "csv", progress=progress)


def audit(
    course: PathLike,
    out: PathLike,
    *,
    variants: PathLike | None = None,
    settings: Settings | None = None,
    lang: Language = "en",
) -> Outcome:
    """List the variants that are unsound, and why."""
    from gearmark.jobs.audit_variants import audit_variants
    from gearmark.jobs.setup import set_up

    return audit_variants(set_up(course, variants=variants, settings=settings), Path(out), lang)


def sheets(
    course: PathLike,
    roster: PathLike,
    out: PathLike,
    *,
    variants: PathLike | None = None,
    settings: Settings | None = None,
    rules: PathLike | None = None,
    lang: Language = "en",
) -> Outcome:
    """Give each student of a roster a variant and an answer sheet."""
    from gearmark.jobs.hand_out import hand_out
    from gearmark.jobs.setup import set_up

    return hand_out(
        set_up(course, variants=variants, settings=settings, rules=rules), Path(roster), Path(out), lang
    )


def grade(
    course: PathLike,
    paths: PathLike | Sequence[PathLike],
    out: PathLike,
    *,
    roster: PathLike | None = None,
    rules: PathLike | None = None,
    overrides: PathLike | None = None,
    worksheet: PathLike | None = None,
    variants: PathLike | None = None,
    settings: Settings | None = None,
    lang: Language = "en",
    hide_answers: bool = False,
    format: Format = "all",
    progress: Progress | None = None,
) -> Outcome:
    """Grade the work in files, folders and zips."""
    from gearmark.jobs.grade import Inputs, Presentation, grade_group
    from gearmark.jobs.setup import set_up

    setup = set_up(course, variants=variants, settings=settings, rules=rules)
    inputs = Inputs(
        _paths(paths), *(None if file is None else Path(file) for file in (roster, overrides, worksheet))
    )
    return grade_group(setup, inputs, Path(out), Presentation(lang, hide_answers, format == "csv", progress))


def demo(out: PathLike = "gearmark-demo", *, lang: Language = "en") -> Outcome:
    """Grade the bundled synthetic group."""
    from gearmark.jobs.demo import run_demo

    return run_demo(Path(out), lang)


def proofread(paths: PathLike | Sequence[PathLike], out: PathLike, *, lang: Language = "en") -> Outcome:
    """Recompute the arithmetic in explanatory notes."""
    from gearmark.jobs.proofread import proofread_notes

    return proofread_notes(_paths(paths), Path(out), lang)


def _paths(paths: PathLike | Sequence[PathLike]) -> list[Path]:
    return [Path(paths)] if isinstance(paths, str | Path) else [Path(path) for path in paths]
