"""The counts that must be zero: honest work accused or sent back, and unsafe designs accepted.

`diagnosis.py` prints them.
"""

import random
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from importlib import import_module
from itertools import product
from pathlib import Path

import numpy as np
from students import Student, simulate, submissions

from gearmark.course.model import Course, Options, Step
from gearmark.engine.methods import applies, evaluate, permitted
from gearmark.engine.solve import work_through
from gearmark.formula.values import Bools, Floats, encode
from gearmark.jobs.setup import Setup
from gearmark.marking.group_marks import Marks
from gearmark.marking.results import Status, Verdict
from gearmark.marking.run import mark
from gearmark.marking.scoring import score

HEADERS = (
    "Honest works",
    "Honest values",
    "Values accused",
    "Works sent back",
    "Works held for review",
    "Unsafe designs",
    "Unsafe accepted",
)
_SCRIPTS = {
    "conveyor-drive": "conveyor",
    "helical-reducer": "helical",
    "involute-mesh": "involute",
    "point-machine": "point_machine",
    "two-stage-drive": "two_stage",
}
_VARIANTS_SCRIPTED = 100
# A chain of values to three figures drifts this far, so a design as close to its limit may be on either side.
_ROUNDING = 0.01


def measure_honest(setup: Setup, count: int, seed: int) -> Counter[str]:
    students = [*simulate(setup, count // 2, seed, with_mistakes=0), *_scripted(setup, seed)]
    marks = mark(setup.course, setup.rules, setup.matrix, submissions(students))
    statuses = Counter(standing.status for standing in score(marks).standings if standing)
    accused = marks.having(Verdict.WRONG) | marks.having(Verdict.CARRIED)
    values = sum(len(student.written) for student in students)
    counts = (len(students), values, int(accused.sum()), statuses[Status.REWORK], statuses[Status.REVIEW])
    return Counter(dict(zip(HEADERS, counts, strict=False)))


def _scripted(setup: Setup, seed: int) -> list[Student]:
    """From the tests' plain scripts, which share nothing with the course files, in each habit of rounding."""
    sys.path.append(str(Path(__file__).parents[1] / "tests"))
    work = import_module(f"support.solvers.{_SCRIPTS[setup.course.id]}").work
    rng = random.Random(seed)
    variants = rng.sample(setup.matrix.ids, min(_VARIANTS_SCRIPTED, len(setup.matrix)))
    works = [
        (variant, work(variant, habit(rng)))
        for habit in import_module("support.pencil").CAREFUL_STUDENTS.values()
        for variant in variants
    ]
    return [
        Student(variant, False, written={name: _typed(value) for name, value in written.items()})
        for variant, written in works
    ]


def _typed(value: float | str) -> float | str:
    return value if isinstance(value, str) else float(value)


def measure_unsafe(setup: Setup, students: Sequence[Student], marks: Marks) -> Counter[str]:
    accepted = np.array([bool(each and each.status is Status.ACCEPTED) for each in score(marks).standings])
    unsafe = is_unsafe(setup, students)
    return Counter({"Unsafe designs": int(unsafe.sum()), "Unsafe accepted": int((unsafe & accepted).sum())})


@np.errstate(all="ignore")
def is_unsafe(setup: Setup, students: Sequence[Student]) -> Bools:
    """Each design as it would be built: the student's choices and sound table readings, with all else redone.

    It goes by the mistakes that were planted, and takes nothing from marking.
    """
    course, count = setup.course, len(students)
    fixed: dict[str, Floats] = dict(setup.matrix.assignments([each.variant for each in students]).givens)
    touched = [_touched(setup, student) for student in students]
    for name, step in course.steps.items():
        if step.kind == "choice":
            fixed[name] = np.array([student.chosen.get(name, np.nan) for student in students])
        elif step.kind == "lookup":
            stands = [name not in names for names in touched]
            written = [encode(student.written.get(name, np.nan)) for student in students]
            fixed[name] = np.where(stands, written, np.nan)
    # A helper choice stands for fair readings of the manual, and it is enough to be safe on one of them.
    helpers = {
        name: np.unique(step.method.cells)
        for name, step in course.steps.items()
        if isinstance(step.method, Options) and step.kind == "choice" and not step.ask
    }
    unsafe = _fails(course, work_through(course, fixed, count), count)
    for reading in product(*helpers.values()):
        taken = {name: np.full(count, value) for name, value in zip(helpers, reading, strict=True)}
        built = work_through(course, fixed | taken, count)
        is_fair = [_is_permitted(course.steps[name], built, count) for name in helpers]
        unsafe &= _fails(course, built, count) | ~np.all(is_fair, axis=0)
    return unsafe


def _is_permitted(step: Step, built: Mapping[str, Floats], count: int) -> Bools:
    bands = permitted(step, built, count)
    return np.asarray((bands.permitted & (bands.low == built[step.id][:, None])).any(axis=1))


def _fails(course: Course, built: dict[str, Floats], count: int) -> Bools:
    unsafe = np.zeros(count, dtype=bool)
    for check in course.checks.values():
        if check.kind == "requirement":
            fails = applies(check.when, built, count) & (evaluate(check.holds, built, count) == 0)
            for name in (name for name in check.inputs if course.steps[name].formula):
                for factor in (1 - _ROUNDING, 1 + _ROUNDING):
                    fails &= evaluate(check.holds, built | {name: factor * built[name]}, count) == 0
            unsafe |= fails
    for step in course.order:
        if step.critical and (least := getattr(step.method, "minimum", None)):
            unsafe |= built[step.id] < (1 - _ROUNDING) * evaluate(least, built, count)
    return unsafe


def _touched(setup: Setup, student: Student) -> set[str]:
    steps = setup.course.steps
    if any(not slip.step for slip in student.slips):
        return set(steps)
    slipped = {name for slip in student.slips for name in (slip.step, slip.other) if name in steps}
    return slipped.union(*(setup.course.downstream[name] for name in slipped))
