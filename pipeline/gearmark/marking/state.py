"""The working state of one pass of marking over a batch of students."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearmark.course.model import Course
from gearmark.course.rules import Rules
from gearmark.formula.values import Bools, Floats, Indices
from gearmark.marking.results import Reason, Verdict
from gearmark.marking.spans import Span

Objects = NDArray[np.object_]
Codes = NDArray[np.int8]

VERDICTS = tuple(Verdict)
CODE = {verdict: code for code, verdict in enumerate(VERDICTS)}
NO_FINDING = -1


@dataclass(frozen=True)
class Batch:
    """What is known before marking. Every array has one entry per student."""

    size: int
    givens: Mapping[str, Floats]
    written: Mapping[str, Floats]  # NaN: not handed in, or no value
    no_design: Mapping[str, Bools]  # the key has no value for this step, or cannot meet this requirement

    def part(self, rows: Indices) -> "Batch":
        return Batch(
            len(rows), *(_rows_of(values, rows) for values in (self.givens, self.written, self.no_design))
        )


def _rows_of(values: Mapping[str, NDArray[Any]], rows: Indices) -> dict[str, NDArray[Any]]:
    return {name: column[rows] for name, column in values.items()}


@dataclass
class ItemState:
    """One step or check, for every student of the batch."""

    verdict: Codes
    cause: Objects
    # A bit per item of the course: the wrong values that this one follows from, or its own if it is wrong.
    roots: Objects
    tainted: Bools  # it has roots
    absurd: Bools  # one of them is a zero or an absurd value
    varies: Bools  # there is more than one reading of what the student carried on with
    expected: Floats

    @classmethod
    def blank(cls, size: int) -> "ItemState":
        tainted, absurd, varies = np.zeros((3, size), dtype=bool)
        verdict = np.full(size, NO_FINDING, dtype=np.int8)
        cause, roots = np.full(size, "", dtype=object), np.zeros(size, dtype=object)
        return cls(verdict, cause, roots, tainted, absurd, varies, np.full(size, np.nan))

    def give(self, rows: Indices, verdict: Verdict, reason: Reason | None = None) -> None:
        self.verdict[rows] = CODE[verdict]
        self.cause[rows] = reason.value if reason else ""


@dataclass
class State:
    course: Course
    rules: Rules
    batch: Batch
    assumed: dict[str, Span]  # what later values say of an omitted choice; NaN where they say nothing
    own: dict[str, Span] = field(default_factory=dict)  # as the student had it
    right: dict[str, Span] = field(default_factory=dict)  # with their permitted choices and no mistake
    # Like `own`, but wide where it rests on a recalled figure that was not handed in.
    doubted: dict[str, Span] = field(default_factory=dict)
    columns: dict[str, ItemState] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.reassumed = np.zeros(self.batch.size, dtype=bool)  # another pass would mark them better

    def any_input(self, names: Iterable[str], flag: str, rows: Indices) -> Bools:
        found = np.zeros(len(rows), dtype=bool)
        for name in names:
            found |= getattr(self.columns[name], flag)[rows]
        return found

    def roots_of(self, names: Iterable[str], rows: Indices) -> Objects:
        roots = np.zeros(len(rows), dtype=object)
        for name in names:
            roots |= self.columns[name].roots[rows]
        return roots

    def wrong_among(self, names: Iterable[str], rows: Indices) -> Objects:
        """The bits of those steps that are root errors themselves."""
        roots = np.zeros(len(rows), dtype=object)
        for column in map(self.columns.__getitem__, names):
            wrong = column.verdict[rows] == CODE[Verdict.WRONG]
            roots[wrong] |= column.roots[rows[wrong]]
        return roots
