"""The answer key of a whole matrix, or of the variants asked for."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from gearmark.engine.solve import solve
from gearmark.jobs.outcome import Outcome, in_language, with_tables
from gearmark.jobs.setup import Setup
from gearmark.publish.files.output_folder import OutputFolder
from gearmark.publish.key.key_files import KEY_PAGE, key_table, write_key
from gearmark.publish.progress import Progress
from gearmark.text.messages import Language, Message

# A larger matrix gets worked solutions only for the variants asked for.
MOST_WORKED_SOLUTIONS = 500


def make_key(
    setup: Setup,
    only: Sequence[str],
    out: Path | None,
    lang: Language,
    *,
    csv_only: bool,
    progress: Progress | None,
) -> Outcome:
    matrix = setup.matrix
    wanted = list(dict.fromkeys(map(matrix.require, only)))
    solution = solve(setup.course, matrix.assignments(wanted) if wanted else matrix)
    count = len(solution.ids)
    lines = setup.numbering()
    if unsolved := int(solution.has_no_design.sum()):
        lines.append(Message("jobs.key_unsolved", count=unsolved))

    page, notices = None, []
    if out is not None:
        worked = range(count if wanted or count <= MOST_WORKED_SOLUTIONS else 0)
        with OutputFolder(out, job="key", inputs=setup.files) as folder:
            write_key(folder, solution, lang=lang, worked=worked, csv_only=csv_only, progress=progress)
        page, notices = out / ("key.csv" if csv_only else KEY_PAGE), folder.notices
        if not worked and not csv_only:
            lines.append(Message("jobs.key_not_worked"))
    done = Message("jobs.key_done" if page else "jobs.key_count", count=count, page=page)
    outcome = Outcome(page, "\n".join(in_language([done, *lines], lang)), in_language(notices, lang))
    return with_tables(outcome, key=partial(key_table, solution))
