"""A work on other givens, seen as if those had been the student's own."""

import numpy as np

from gearmark.course.model import Step
from gearmark.course.rules import Tolerance
from gearmark.engine.methods import applies, pick
from gearmark.formula.values import Floats, Indices, encode
from gearmark.marking.compare import unwritten
from gearmark.marking.group_marks import Marks
from gearmark.marking.spans import Span, point, rounding_of


def on_other_givens(marks: Marks, students: Indices) -> tuple[Span, Floats]:
    """`marks.own` and `marks.expected` of these students, had the other givens been theirs."""
    index, count = marks.index, len(students)
    own, expected = own_or_written(marks, students), marks.expected[:, students]
    moved = np.isnan(marks.own.mid[:, students]) & ~np.isnan(own.mid)
    for column, student in enumerate(students.tolist()):
        for name, value in marks.other_givens[student].givens.items():
            own[index[name], column] = point(np.array(encode(value)))
            moved[index[name], column] = True
    for step in marks.course.order:
        item, needs = index[step.id], [index[name] for name in step.needs]
        stale = moved[needs].any(axis=0)
        if step.kind == "given":
            stale &= np.isnan(own.mid[item])
        if not stale.any():
            continue
        values = dict(zip(step.needs, own.mid[needs], strict=True))
        tolerance = marks.rules.of(step.id).tolerance
        taken = np.where(applies(step.when, values, count), pick(step, values, count), np.nan)
        expected[item, stale] = taken[stale]
        absent = stale & np.isnan(marks.submitted[item, students])
        own[item, absent] = unwritten(step, tolerance, point(taken[absent]))
        # Where the sign is a convention, marking took the one that the student's own givens suggested.
        turned = stale & tolerance.magnitude & (own.mid[item] * taken < 0)
        own[item, turned] = -own[item, turned]
        moved[item] |= absent | turned
    return own, expected


def own_or_written(marks: Marks, students: Indices) -> Span:
    """Marking sets aside the values of steps that the student's own assignment does not have."""
    own, written = marks.own[:, students], marks.submitted[:, students]
    set_aside = np.isnan(own.mid) & ~np.isnan(written)
    for item in np.flatnonzero(set_aside.any(axis=1)).tolist():
        step, columns = marks.course.steps[marks.items[item]], set_aside[item]
        own[item, columns] = as_rounded(step, marks.rules.of(step.id).tolerance, written[item, columns])
    return own


def as_rounded(step: Step, tolerance: Tolerance, written: Floats) -> Span:
    is_rounded = step.kind == "formula" and tolerance.kind != "exact" and not step.is_text
    return rounding_of(written, tolerance.figures) if is_rounded else point(written)
