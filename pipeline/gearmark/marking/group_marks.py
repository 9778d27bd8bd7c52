"""The marks of a whole group. They are read-only: a stage that amends them makes new ones from a draft."""

from collections.abc import Collection, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np

from gearmark.course.model import Course, Step
from gearmark.course.rules import Rules
from gearmark.formula.values import Floats
from gearmark.marking.results import CODE, NO_FINDING, Decision, OtherGivens, Verdict
from gearmark.marking.shapes import ByItemAndStudent, CauseText, ErrorSet, VerdictCode
from gearmark.marking.spans import Span
from gearmark.submission import Submission
from gearmark.text.messages import Message

ItemOfStudent = tuple[int, int]


@dataclass(frozen=True, eq=False, kw_only=True)
class Marks:
    course: Course
    rules: Rules
    submissions: Sequence[Submission]
    submitted: ByItemAndStudent[np.float64]  # text is in codes, here and below
    expected: ByItemAndStudent[np.float64]
    key: ByItemAndStudent[np.float64]
    right: ByItemAndStudent[np.float64]
    own: Span  # by item and student too
    verdict: ByItemAndStudent[VerdictCode]
    cause: ByItemAndStudent[CauseText]
    roots: ByItemAndStudent[ErrorSet]  # a wrong value's holds itself
    explanations: Mapping[ItemOfStudent, Message]  # instead of the cause's usual sentence
    decisions: Mapping[ItemOfStudent, Decision]
    work_decisions: Mapping[int, Decision]  # by student, as are the next two
    other_givens: Mapping[int, OtherGivens]
    neighbours: Mapping[int, OtherGivens]  # a single given was taken otherwise, and that is a variant's

    @cached_property
    def items(self) -> tuple[str, ...]:
        return tuple(self.course.items)

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: row for row, name in enumerate(self.items)}

    @cached_property
    def is_text(self) -> tuple[bool, ...]:
        return tuple(isinstance(item, Step) and item.is_text for item in self.course.items.values())

    def having(self, verdict: Verdict) -> ByItemAndStudent[np.bool_]:
        return np.equal(self.verdict, CODE[verdict])

    def unchecked_for(self, reasons: Collection[str]) -> ByItemAndStudent[np.bool_]:
        return self._with_cause(self.having(Verdict.UNCHECKED), reasons)

    def in_doubt_for(self, reasons: Collection[str]) -> ByItemAndStudent[np.bool_]:
        """The same, with the blank choices that later values show to be doubtful."""
        return self._with_cause(self.having(Verdict.UNCHECKED) | self.blank(), reasons)

    def blank(self) -> ByItemAndStudent[np.bool_]:
        return self.having(Verdict.MISSING) | self.having(Verdict.UNREADABLE)

    def _with_cause(
        self, cells: ByItemAndStudent[np.bool_], reasons: Collection[str]
    ) -> ByItemAndStudent[np.bool_]:
        cells[cells] = [cause in reasons for cause in self.cause[cells]]
        return cells

    def by_id(self, values: Floats) -> dict[str, float]:
        return dict(zip(self.items, values.tolist(), strict=True))

    def root_ids(self, item: int, student: int) -> tuple[str, ...]:
        """The wrong values that a finding follows from."""
        bits, found = self.roots[item, student] & ~(1 << item), []
        while bits:
            found.append(self.items[(bits & -bits).bit_length() - 1])
            bits &= bits - 1
        return tuple(found)

    def draft(self) -> "Draft":
        """Its verdicts are copies. Its values are shared, and stay read-only."""
        amendable = ("verdict", "cause", "roots", *Draft.__annotations__)
        return Draft(**self._fields() | {name: copy(getattr(self, name)) for name in amendable})

    def _fields(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}


@dataclass(frozen=True, eq=False, kw_only=True)
class Draft(Marks):
    explanations: dict[ItemOfStudent, Message] = field(default_factory=dict)
    decisions: dict[ItemOfStudent, Decision] = field(default_factory=dict)
    work_decisions: dict[int, Decision] = field(default_factory=dict)
    other_givens: dict[int, OtherGivens] = field(default_factory=dict)
    neighbours: dict[int, OtherGivens] = field(default_factory=dict)

    def give(self, cell: ItemOfStudent, code: int, cause: str = "") -> None:
        self.verdict[cell] = code
        self.cause[cell] = cause
        self.explanations.pop(cell, None)

    def release_followers(self, root: int, student: int) -> None:
        """A value is no longer held wrong, so what was carried from it alone is right too."""
        for item in np.flatnonzero(self.roots[:, student] & (1 << root)).tolist():
            cell = (item, student)
            self.roots[cell] &= ~(1 << root)
            carried = self.verdict[cell] == CODE[Verdict.CARRIED]
            if carried and not self.roots[cell] and cell not in self.decisions:
                self.give(
                    cell, CODE[Verdict.CORRECT] if self.items[item] in self.course.steps else NO_FINDING
                )

    def join(self, student: int, root: int, second: int) -> None:
        """Two wrong values are one mistake: the second and its followers now follow from the root."""
        self.verdict[second, student] = CODE[Verdict.CARRIED]
        roots, gone, kept = self.roots[:, student], 1 << second, 1 << root
        roots[second] |= gone
        for item, bits in enumerate(roots.tolist()):
            if bits & gone:
                roots[item] = bits & ~gone | kept

    def finish(self) -> Marks:
        for part in (*self._fields().values(), *self.own.ends):
            if isinstance(part, np.ndarray):
                part.setflags(write=False)
        return Marks(**self._fields())
