"""The answer key of a whole matrix, or of the variants asked for."""

from collections.abc import Sequence
from pathlib import Path

from gearmark.engine.solve import solve
from gearmark.jobs.outcome import Outcome, in_language
from gearmark.jobs.setup import Setup
from gearmark.publish.files.output_folder import OutputFolder
from gearmark.publish.key.key_files import KEY_PAGE, write_key
from gearmark.publish.progress import Progress
from gearmark.text.messages import Language, Message

# A larger matrix gets worked solutions only for the variants asked for.
MOST_WORKED_SOLUTIONS = 500


def make_key(
    setup: Setup, only: Sequence[str], out: Path, lang: Language, *, csv_only: bool, progress: Progress | None
) -> Outcome:
    matrix = setup.matrix
    wanted = list(dict.fromkeys(map(matrix.require, only)))
    solution = solve(setup.course, matrix.assignments(wanted) if wanted else matrix)
    count = len(solution.ids)
    worked = range(count if wanted or count <= MOST_WORKED_SOLUTIONS else 0)
    with OutputFolder(out, job="key", inputs=setup.files) as folder:
        write_key(folder, solution, lang=lang, worked=worked, csv_only=csv_only, progress=progress)

    page = out / ("key.csv" if csv_only else KEY_PAGE)
    lines = [Message("jobs.key_done", count=count, page=page), *setup.numbering()]
    if unsolved := int(solution.has_no_design.sum()):
        lines.append(Message("jobs.key_unsolved", count=unsolved))
    if not worked and not csv_only:
        lines.append(Message("jobs.key_not_worked"))
    return Outcome(page, "\n".join(in_language(lines, lang)), in_language(folder.notices, lang))
