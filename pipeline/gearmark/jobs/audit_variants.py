"""Finding the unsound variants before they are handed out."""

from pathlib import Path

from gearmark.engine.gaps import Gap, find_gaps
from gearmark.engine.solve import solve
from gearmark.jobs.outcome import Outcome, in_language
from gearmark.jobs.setup import Setup
from gearmark.publish.audit import AUDIT_PAGE, group_gaps, write_audit
from gearmark.publish.files.output_folder import OutputFolder
from gearmark.text.messages import Language, Message


def audit_variants(setup: Setup, out: Path, lang: Language) -> Outcome:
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
    with OutputFolder(out, job="audit", inputs=setup.files) as folder:
        write_audit(folder, setup.course, len(matrix), gaps, groups, setup.numbering(), lang)

    lines = [Message("audit.total", sound=len(matrix) - len(gaps), total=len(matrix))]
    lines += [Message("audit.line", count=len(group.details), title=group.title) for group in groups]
    lines += [*setup.numbering(), Message("audit.done", page=out / AUDIT_PAGE)]
    summary = "\n".join(line.render(lang) for line in lines)
    return Outcome(out / AUDIT_PAGE, summary, in_language(folder.notices, lang))
