"""Values that follow a formula as the manual misprints it."""

import numpy as np

from gearmark.course.model import Course, Step
from gearmark.formula.values import Indices
from gearmark.marking.compare import Match
from gearmark.marking.results import CODE, Reason, Verdict
from gearmark.marking.spans import Reach
from gearmark.marking.state import State


def note_misprint(state: State, step: Step, rows: Indices, found: Match) -> None:
    """Following the manual is no fault. But a design that rests on a misprint may not hold."""
    if step.misprint is None:
        return
    marked = state.items[step.id]
    follows = np.isin(marked.verdict[rows], (CODE[Verdict.CORRECT], CODE[Verdict.CARRIED]))
    rows = rows[follows & (found.reading > len(step.also) - step.misprint.readings)]
    marked.cause[rows] = Reason.AS_PRINTED.value
    if _shapes_the_design(state.course, step):
        marked.give(rows, Verdict.UNCHECKED, Reason.AS_PRINTED)


def without_misprint(course: Course, step: Step, bands: Reach) -> Reach:
    """For a value that was left blank. Else a blank would excuse a design that is too weak."""
    if step.misprint is None or not _shapes_the_design(course, step):
        return bands
    permitted = bands.permitted.copy()
    permitted[:, -step.misprint.readings :] = False
    return bands._replace(permitted=permitted)


def _shapes_the_design(course: Course, step: Step) -> bool:
    reached = course.downstream[step.id] | {step.id}
    requirements = (check for check in course.checks.values() if check.kind == "requirement")
    return any(course.steps[name].kind == "choice" for name in reached) or any(
        not reached.isdisjoint(check.inputs) for check in requirements
    )
