"""Finding designs that pass only because of a slip, and which slip that is."""

from collections.abc import Callable
from functools import partial

import numpy as np

from gearmark.course.model import Check, Options, Range, Step
from gearmark.engine.methods import Values, applies, evaluate, subset
from gearmark.engine.solve import work_through
from gearmark.formula.values import NOISE, Bools, Floats, Indices
from gearmark.marking.results import CODE, NO_FINDING, Reason, Verdict
from gearmark.marking.shapes import ByStudent, ErrorSet
from gearmark.marking.state import State

Fails = Callable[[Values, int], Bools]


def flag_unsafe_designs(state: State) -> None:
    """Work the student's own choices through without the mistakes, and see whether the design still holds."""
    course = state.course
    rows = np.flatnonzero(np.any([marked.tainted for marked in state.items.values()], axis=0))
    if not rows.size:
        return
    own = {name: state.own[name].mid[rows] for name in course.steps}
    design = {}
    for step in course.order:
        marked = state.items[step.id]
        stands = ~marked.absurd[rows] if step.kind == "choice" else ~marked.tainted[rows]
        design[step.id] = np.where(stands, own[step.id], np.nan)
    built = work_through(course, design, len(rows))

    tests: dict[str, Fails] = {}
    unsafe: dict[str, Bools] = {}
    for check in course.checks.values():
        if check.kind == "requirement":
            tests[check.id] = _breaks(check)
            unsafe[check.id] = _is_open(state, check, rows, own) & tests[check.id](built, len(rows))
    for step in course.order:
        if step.critical:
            tests[step.id] = partial(is_too_small, step)
            carried = state.items[step.id].verdict[rows] == CODE[Verdict.CARRIED]
            unsafe[step.id] = carried & tests[step.id](built, len(rows))
    flagged = np.flatnonzero(np.logical_or.reduce(list(unsafe.values()), initial=False))
    if not unsafe or not flagged.size:
        return

    names = tuple(course.steps)
    trials = _Trials(state, rows[flagged], subset(own, names, flagged), subset(design, names, flagged))
    for name, where in unsafe.items():
        if where.any():
            marked, chosen = state.items[name], where[flagged]
            unjudged = marked.verdict[rows] == NO_FINDING
            marked.give(rows[where], Verdict.CARRIED, Reason.PASSES_BY_SLIP)
            fails_anyway = where & unjudged & tests[name](own, len(rows))
            marked.give(rows[fails_anyway], Verdict.CARRIED, Reason.REQUIREMENT_UNMET)
            marked.roots[rows[where]] = trials.culprits(course.items[name].inputs, tests[name])[chosen]


def _breaks(check: Check) -> Fails:
    return lambda values, rows: evaluate(check.holds, values, rows) == 0


def is_too_small(step: Step, values: Values, rows: int) -> Bools:
    if step.is_text or not isinstance(step.method, Options | Range) or step.method.minimum is None:
        return np.zeros(rows, dtype=bool)
    return np.asarray(values[step.id] < evaluate(step.method.minimum, values, rows) * (1 - NOISE))


def _is_open(state: State, check: Check, rows: Indices, own: Values) -> Bools:
    """It reads an error and has not failed yet. Its value may be left out, but not its choice."""
    verdict, written = state.items[check.id].verdict[rows], state.batch.written
    section = [name for name, step in state.course.steps.items() if step.section == check.section]
    worked = np.logical_or.reduce([~np.isnan(written[name][rows]) for name in section], initial=False)
    for choice in check.adjust[:1]:
        worked = worked & ~np.isnan(written[choice][rows])
    unjudged = (verdict == NO_FINDING) & worked & applies(check.when, own, len(rows))
    return np.asarray(((verdict == CODE[Verdict.CORRECT]) | unjudged) & state.reads_an_error(check, rows))


class _Trials:
    """Two rows for each root error of each student: with it alone put right, and with it alone left in."""

    def __init__(self, state: State, students: Indices, own: Values, design: Values) -> None:
        course = self.course = state.course
        self.size, self.names = len(students), list(course.steps)
        wrong = np.array([state.items[name].verdict[students] == CODE[Verdict.WRONG] for name in self.names])
        self.step, self.student = np.nonzero(wrong)
        self.bits = [
            state.items[self.names[step]].roots[students[student]]
            for step, student in zip(self.step, self.student, strict=True)
        ]
        put_right: dict[str, Floats] = {}
        left_in: dict[str, Floats] = {}
        for index, name in enumerate(self.names):
            touched = np.array([name == root or name in course.downstream[root] for root in self.names])[
                self.step
            ]
            put_right[name] = np.where(touched, design[name][self.student], own[name][self.student])
            left_in[name] = np.where(self.step == index, own[name][self.student], design[name][self.student])
        self.put_right, self.left_in = (
            work_through(course, fixed, len(self.step)) for fixed in (put_right, left_in)
        )

    def culprits(self, inputs: tuple[str, ...], fails: Fails) -> ByStudent[ErrorSet]:
        """Per student, the errors that decide it by themselves; failing that, all that lie behind it."""
        behind = np.array(
            [name in inputs or not self.course.downstream[name].isdisjoint(inputs) for name in self.names]
        )[self.step]
        exposes = behind & fails(self.put_right, len(self.step))  # mend it, and the design fails
        is_last = np.zeros(len(self.step), dtype=bool)
        # Putting one error right reworks those after it too, so the last such one is the cause.
        for trial in np.flatnonzero(exposes).tolist():
            later = self.course.downstream[self.names[self.step[trial]]]
            others = self.step[exposes & (self.student == self.student[trial])]
            is_last[trial] = later.isdisjoint(self.names[step] for step in others)
        decisive = exposes & ~fails(self.left_in, len(self.step))  # and it alone makes the design pass
        roots = np.zeros(self.size, dtype=object)
        for chosen in (decisive, is_last, behind):
            for trial in np.flatnonzero(chosen & (roots == 0)[self.student]).tolist():
                roots[self.student[trial]] |= self.bits[trial]
        return roots
