"""Students who make a chosen mistake, worked by the plain helical script, then marked and diagnosed."""

from dataclasses import dataclass, field
from unittest.mock import patch

from gearmark.diagnosis.diagnose import diagnose
from gearmark.marking.run import mark
from support.marking import built_in, scored, submission
from support.pencil import Pencil
from support.solvers.helical import work


@dataclass
class Erring(Pencil):
    """`instead`: a step -> its value, or a function of what is written so far and the right value."""

    instead: dict = field(default_factory=dict)

    def _changed(self, name, value):
        change = self.instead.get(name, value)
        return change(self.written, value) if callable(change) else change

    def calc(self, name, value):
        return super().calc(name, self._changed(name, value))

    def note(self, name, value):
        return super().note(name, self._changed(name, value))


def helical(variant, carries_rounded=True, **instead):
    pencil = Erring(carries_rounded, writes_rounded=True, instead=instead)
    if not instead:
        return work(variant, pencil)
    # After a mistake no design may meet the requirements; this student goes on regardless.
    with patch("support.solvers.helical.require"):
        return work(variant, pencil)


def diagnosed(works, setup=None):
    """`works`: pairs of a variant and its values."""
    setup = setup or built_in("helical-reducer")
    submissions = [submission(variant, values, f"S{index}") for index, (variant, values) in enumerate(works)]
    marks = mark(setup.course, setup.rules, setup.matrix, submissions)
    return diagnose(marks, setup.matrix)


def errors(marks, student=0):
    """The wrong steps, by id."""
    findings = scored(marks, student).findings
    return {
        found.quantity: found
        for found in findings
        if found.verdict == "wrong" and found.quantity in marks.course.steps
    }
