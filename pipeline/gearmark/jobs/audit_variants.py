"""Finding the unsound variants before they are handed out."""

from pathlib import Path

from gearmark.engine.gaps import Gap, find_gaps
from gearmark.engine.solve import solve
from gearmark.jobs.outcome import Outcome, in_language, with_tables
from gearmark.jobs.setup import Setup
from gearmark.publish.audit import AUDIT_COLUMNS, AUDIT_PAGE, audit_rows, group_gaps, write_audit
from gearmark.publish.data_frames import from_rows
from gearmark.publish.files.output_folder import OutputFolder
from gearmark.text.messages import Language, Message


def audit_variants(setup: Setup, out: Path | None, lang: Language) -> Outcome:
    matrix = setup.matrix
    found = find_gaps(solve(setup.course, matrix))
    gaps = {}
    for row, variant in enumerate(matrix.ids):
        own = found.get(row, [])
        if variant in matrix.twins:
            own = [
                *own,
                Gap("same_assignment", "", Message("audit.same_as", variant=matrix.twins[variant]), False),
            ]
        if own:
            gaps[variant] = own
    groups = group_gaps(setup.course, gaps)
    lines = [Message("audit.total", sound=len(matrix) - len(gaps), total=len(matrix))]
    lines += [Message("audit.line", count=len(group.details), title=group.title) for group in groups]
    numbering = setup.numbering()
    lines += numbering

    page, notices = None, []
    if out is not None:
        with OutputFolder(out, job="audit", inputs=setup.files) as folder:
            write_audit(folder, setup.course, len(matrix), gaps, groups, numbering, lang)
        page, notices = out / AUDIT_PAGE, folder.notices
        lines.append(Message("audit.done", page=page))
    outcome = Outcome(page, "\n".join(line.render(lang) for line in lines), in_language(notices, lang))
    return with_tables(outcome, audit=lambda: from_rows(AUDIT_COLUMNS, audit_rows(gaps, lang)))
