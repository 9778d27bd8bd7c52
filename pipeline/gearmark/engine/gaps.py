"""Why an assignment's key is incomplete, or rests on a gap in the manual."""

from dataclasses import dataclass

import numpy as np

from gearmark.course.model import Interpolation, Options, Range, Step
from gearmark.engine.interpolation import interpolate
from gearmark.engine.methods import applies, evaluate
from gearmark.engine.solve import Solution
from gearmark.formula.values import Bools
from gearmark.text.messages import Message, Text


@dataclass(frozen=True)
class Gap:
    problem: str  # one of those in docs/variants.md, or a caveat's id
    item: str  # the step or check; "" for a caveat
    detail: Message | Text
    fatal: bool  # there is no valid design; otherwise the key goes on by a stated assumption


def find_gaps(solution: Solution) -> dict[int, list[Gap]]:
    """By row. Of the values that are lacking, only those are named that the others follow from."""
    course, count = solution.course, len(solution.ids)
    gaps: dict[int, list[Gap]] = {}

    def add(rows: Bools, gap: Gap) -> None:
        for row in np.flatnonzero(rows).tolist():
            gaps.setdefault(row, []).append(gap)

    for caveat in course.caveats:
        add(applies(caveat.when, solution.values, count), Gap(caveat.id, "", caveat.text, fatal=False))
    given_up = {name: np.zeros(count, dtype=bool) for name in course.steps}
    for name, rows in solution.unmet.items():
        check = course.checks[name]
        add(
            rows, Gap("requirement_unmet", name, Message("engine.requirement_unmet", title=check.title), True)
        )
        for choice in check.adjust:
            given_up[choice] |= rows

    spoilt: dict[str, Bools] = {}
    for step in course.order:
        absent = np.isnan(solution.values[step.id])
        inherited = given_up[step.id]
        for name in step.needs:
            inherited = inherited | spoilt[name]
        lacking = solution.lacking[step.id]
        spoilt[step.id] = lacking | (absent & inherited & _undecided(step, solution))
        first = lacking & ~inherited
        if isinstance(step.method, Interpolation):
            off = interpolate(step.method, step.method.columns[0], solution.values, count).off_table
            at = evaluate(step.method.at, solution.values, count)
            for row in np.flatnonzero(off & solution.applies[step.id]).tolist():
                detail = Message("engine.off_table", title=step.title, at=float(f"{at[row]:.4g}"))
                gaps.setdefault(row, []).append(Gap("off_table", step.id, detail, bool(lacking[row])))
            first &= ~off
        problem = _problem(step)
        add(first, Gap(problem, step.id, Message(f"engine.{problem}", title=step.title), fatal=True))
    return dict(sorted(gaps.items()))


def _undecided(step: Step, solution: Solution) -> Bools:
    count = len(solution.ids)
    return np.isnan(evaluate(step.when, solution.values, count)) if step.when else np.zeros(count, dtype=bool)


def _problem(step: Step) -> str:
    if isinstance(step.method, Options | Interpolation):
        return "no_catalogue_entry"
    return "empty_range" if isinstance(step.method, Range) else "not_computable"
