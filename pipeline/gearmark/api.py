"""The functions behind the commands. Each loads its machinery only when called, so importing is instant.

A fault that stops the whole job raises `GearmarkError`.
"""

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Literal

from gearmark.jobs.arguments import as_course, as_ids, as_path, as_paths, as_work, checked, maybe_path
from gearmark.jobs.outcome import Outcome
from gearmark.publish.progress import Progress
from gearmark.text.messages import Language

if TYPE_CHECKING:
    from pandas import DataFrame

PathLike = str | os.PathLike[str]
Settings = Mapping[str, str | float]
Format = Literal["all", "csv"]


def courses() -> list[str]:
    """The names of the built-in courses. Any of them may be another function's `course`.

    Example:
        >>> "helical-reducer" in courses()
        True
    """
    from gearmark.course.toml_files import built_in_courses

    return list(built_in_courses())


def copy_course(course: PathLike, out: PathLike, *, lang: Language = "en") -> Outcome:
    """Copy a course, with its blocks and tables, for editing.

    Args:
        course: A built-in course's name, or the path of a course's folder or file.
        out: A new or an empty folder.
        lang: The language of the summary, "en" or "uk".

    Returns:
        An `Outcome` whose `path` is the folder.

    Example:
        >>> folder = copy_course("point-machine", "my-course").path
        >>> (folder / "course.toml").is_file()
        True
    """
    from gearmark.jobs.courses import copy

    with checked(lang):
        return copy(as_course(course), as_path("out", out), lang)


def check_course(
    course: PathLike,
    *,
    variants: PathLike | None = None,
    settings: Settings | None = None,
    rules: PathLike | None = None,
    lang: Language = "en",
) -> Outcome:
    """Solve every variant of a course, mark its own key, and run its worked examples. Writes nothing.

    Args:
        course: A built-in course's name, or the path of a course's folder or file.
        variants: Your own table of variants, in place of the course's.
        settings: Givens to set for every variant, by id and in the course's units.
        rules: Your rules file, laid over the course's.
        lang: The language of the messages, "en" or "uk".

    Returns:
        An `Outcome` that is `complete` if all held. Its `problems` say what did not.

    Example:
        >>> check_course("helical-reducer").complete
        True
    """
    from gearmark.jobs.check_course import check
    from gearmark.jobs.setup import set_up

    with checked(lang):
        return check(set_up(course, variants=variants, settings=settings, rules=rules), lang)


def key(
    course: PathLike,
    out: PathLike | None = None,
    *,
    only: Iterable[str] = (),
    variants: PathLike | None = None,
    settings: Settings | None = None,
    lang: Language = "en",
    format: Format = "all",
    progress: Progress | None = None,
) -> Outcome:
    """Work out the answer key.

    Args:
        course: A built-in course's name, or the path of a course's folder or file.
        out: The folder for the key and the worked solutions. Without it, nothing is written.
        only: The ids of the variants to solve, or one id. Default: all of them.
        variants: Your own table of variants, in place of the course's.
        settings: Givens to set for every variant, by id and in the course's units.
        lang: The language of pages and messages, "en" or "uk".
        format: "all", or "csv" to write key.csv alone.
        progress: Called now and then with the amount written so far and the total.

    Returns:
        An `Outcome` with the table `key`: a row per variant and a column per quantity, in its own unit.

    Example:
        >>> key("helical-reducer", only=["28"]).tables["key"][["variant", "n1", "u"]]
          variant      n1    u
        0      28  2500.0  4.0
    """
    from gearmark.jobs.make_key import make_key
    from gearmark.jobs.setup import set_up

    with checked(lang, format, progress):
        folder = maybe_path("out", out)
        setup = set_up(course, variants=variants, settings=settings)
        return make_key(setup, as_ids(only), folder, lang, csv_only=format == "csv", progress=progress)


def audit(
    course: PathLike,
    out: PathLike | None = None,
    *,
    variants: PathLike | None = None,
    settings: Settings | None = None,
    lang: Language = "en",
) -> Outcome:
    """List the variants that are unsound, and why.

    Args:
        course: A built-in course's name, or the path of a course's folder or file.
        out: The folder for audit.html and audit.csv. Without it, nothing is written.
        variants: Your own table of variants, in place of the course's.
        settings: Givens to set for every variant, by id and in the course's units.
        lang: The language of the page and the messages, "en" or "uk".

    Returns:
        An `Outcome` with the table `audit`: a row for each fault of each variant.

    Example:
        >>> faults = audit("point-machine").tables["audit"]
        >>> len(faults[faults.problem == "same_assignment"])
        40
    """
    from gearmark.jobs.audit_variants import audit_variants
    from gearmark.jobs.setup import set_up

    with checked(lang):
        folder = maybe_path("out", out)
        return audit_variants(set_up(course, variants=variants, settings=settings), folder, lang)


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
    """Give each student of a roster a variant and an answer sheet.

    Args:
        course: A built-in course's name, or the path of a course's folder or file.
        roster: The file that lists the group: `student`, `name` and perhaps `variant`.
        out: The folder for the sheets, and for roster.csv, which says who has which variant.
        variants: Your own table of variants, in place of the course's.
        settings: Givens to set for every variant, by id and in the course's units.
        rules: Your rules file. Sheets then ask only for the values that it asks for.
        lang: The language of the sheets and the messages, "en" or "uk".

    Returns:
        An `Outcome` whose `path` is the folder of sheets.

    Example:
        >>> import pandas as pd
        >>> pd.DataFrame({"student": ["007"], "name": ["Student 07"]}).to_csv("group.csv", index=False)
        >>> [file.name for file in sheets("helical-reducer", "group.csv", "handout").path.iterdir()]
        ['007 Student 07.xlsx']
    """
    from gearmark.jobs.hand_out import hand_out
    from gearmark.jobs.setup import set_up

    with checked(lang):
        setup = set_up(course, variants=variants, settings=settings, rules=rules)
        return hand_out(setup, as_path("roster", roster), as_path("out", out), lang)


def grade(
    course: PathLike,
    paths: "PathLike | DataFrame | Iterable[PathLike | DataFrame]",
    out: PathLike | None = None,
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
    """Grade a group's work.

    Args:
        course: A built-in course's name, or the path of a course's folder or file.
        paths: The work: a file, a folder, a zip or a DataFrame, or a list of these. A DataFrame has a row
            per student (`student`, `variant` and a column per quantity), or a row per value (`student`,
            `variant`, `quantity`, `value`). Bare numbers are in the course's units.
        out: The folder for the pages, the gradebook and the CSV files. Without it, nothing is written.
        roster: The file that lists the group. Its variants count over those in the work.
        rules: Your file of tolerances, costs of errors and grade bands, laid over the course's.
        overrides: Your file of decisions: student, quantity, verdict or points, comment.
        worksheet: Your Moodle grading worksheet. A copy with the grades goes into `out`.
        variants: Your own table of variants, in place of the course's.
        settings: Givens to set for every variant, by id and in the course's units.
        lang: The language of pages and messages, "en" or "uk".
        hide_answers: Leave right values off the students' pages, for work that is to be redone.
        format: "all", or "csv" to write the CSV files alone.
        progress: Called now and then with the amount written so far and the total.

    Returns:
        An `Outcome` with the tables `grades`, a row per student, and `findings`, a row per value. Work that
        was refused is named in its `problems`, and it is then not `complete`.

    Example:
        Variant 28 runs at 2500 rpm with a ratio of 4, so the wheel's speed is 625 rpm.

        >>> import pandas as pd
        >>> work = pd.DataFrame({"student": ["007", "008"], "variant": "28", "n2": [625, 6250]})
        >>> findings = grade("helical-reducer", work).tables["findings"]
        >>> findings.query("quantity == 'n2'")[["student", "verdict"]].values.tolist()
        [['007', 'correct'], ['008', 'wrong']]
    """
    from gearmark.jobs.grade import Inputs, Presentation, grade_group
    from gearmark.jobs.setup import set_up

    with checked(lang, format, progress):
        inputs = Inputs(
            work=as_work(paths),
            roster=maybe_path("roster", roster),
            overrides=maybe_path("overrides", overrides),
            worksheet=maybe_path("worksheet", worksheet),
        )
        show = Presentation(lang, hide_answers=hide_answers, csv_only=format == "csv", progress=progress)
        setup = set_up(course, variants=variants, settings=settings, rules=rules)
        return grade_group(setup, inputs, maybe_path("out", out), show)


def demo(out: PathLike | None = "gearmark-demo", *, lang: Language = "en") -> Outcome:
    """Grade the synthetic group that comes with Gearmark.

    Args:
        out: The folder for the results. With None, nothing is written.
        lang: The language of pages and messages, "en" or "uk".

    Returns:
        An `Outcome` as from `grade`.

    Example:
        >>> len(demo(None).tables["grades"])
        30
    """
    from gearmark.jobs.demo import run_demo

    with checked(lang):
        return run_demo(maybe_path("out", out), lang)


def proofread(
    paths: PathLike | Iterable[PathLike], out: PathLike | None = None, *, lang: Language = "en"
) -> Outcome:
    """Recompute the arithmetic in explanatory notes. No course is needed.

    Args:
        paths: A note (.docx, .doc, .md, .tex, .txt), a folder or a zip, or a list of these.
        out: The folder for the pages and arithmetic.csv. Without it, nothing is written.
        lang: The language of pages and messages, "en" or "uk".

    Returns:
        An `Outcome` with the table `arithmetic`: a row for each calculation.

    Example:
        >>> from pathlib import Path
        >>> _ = Path("note.md").write_text("F = 2*40/0.1 = 900 N")
        >>> proofread("note.md").tables["arithmetic"][["written", "computed", "verdict"]].values.tolist()
        [[900.0, 800.0, 'differs']]
    """
    from gearmark.jobs.proofread import proofread_notes

    with checked(lang):
        return proofread_notes(as_paths(paths), maybe_path("out", out), lang)
