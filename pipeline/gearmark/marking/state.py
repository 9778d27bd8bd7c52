"""The working state of one pass of marking over a batch of students."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from gearmark.course.model import Check, Course, Interpolation, Step
from gearmark.course.rules import Rules
from gearmark.engine.interpolation import interpolate
from gearmark.engine.methods import subset
from gearmark.formula.values import Bools, Indices
from gearmark.marking.compare import stand_in
from gearmark.marking.results import CODE, NO_FINDING, Reason, Verdict
from gearmark.marking.shapes import ByStudent, CauseText, ErrorSet, VerdictCode
from gearmark.marking.spans import Reach, Span, Spans, middles, reach, take

# Past the ends of our table, a fuller one may hold nearly anything.
_DOUBT_OFF_TABLE = 2.0
# However wide a doubt, a value under this share of ours is none of any book's.
_LEAST_SHARE = 0.1


@dataclass(frozen=True)
class Batch:
    """What is known before marking, by the id of a step or a check."""

    size: int
    written: Mapping[str, ByStudent[np.float64]]  # NaN: not handed in, or no value
    key: Mapping[str, ByStudent[np.float64]]
    no_design: Mapping[str, ByStudent[np.bool_]]  # the key has no value here, or cannot meet this

    def part(self, rows: Indices) -> "Batch":
        return Batch(
            size=len(rows),
            key=subset(self.key, tuple(self.key), rows),
            written=subset(self.written, tuple(self.written), rows),
            no_design={name: flags[rows] for name, flags in self.no_design.items()},
        )


class ItemState:
    """One step or check."""

    def __init__(self, size: int) -> None:
        self.verdict: ByStudent[VerdictCode] = np.full(size, NO_FINDING, dtype=np.int8)
        self.cause: ByStudent[CauseText] = np.full(size, "", dtype=object)
        self.expected = np.full(size, np.nan)
        self.roots: ByStudent[ErrorSet] = np.zeros(size, dtype=object)  # what it follows from, or itself
        self.tainted = np.zeros(size, dtype=bool)  # it has roots
        self.absurd = np.zeros(size, dtype=bool)  # one of them is a zero or an absurd value
        self.varies = np.zeros(size, dtype=bool)  # the student may have gone on with another value

    def give(self, rows: Indices, verdict: Verdict, reason: Reason | None = None) -> None:
        self.verdict[rows] = CODE[verdict]
        self.cause[rows] = reason.value if reason else ""

    def taint(self, rows: Indices, roots: ByStudent[ErrorSet] | int) -> None:
        self.roots[rows] = roots
        self.tainted[rows] = self.varies[rows] = True


class State:
    """`rows`, here and in the rest of a pass, are positions of students in the batch."""

    def __init__(
        self,
        course: Course,
        rules: Rules,
        batch: Batch,
        assumed: dict[str, Span],
        settled: Mapping[str, Bools],
    ) -> None:
        self.course = course
        self.rules = rules
        self.batch = batch
        self.assumed = assumed  # what later values say of an omitted choice; NaN where they say nothing
        self.settled = settled  # the helper choices; true where no other than the assumed one is to be tried
        self.dissent = {name: np.zeros(batch.size, dtype=np.intp) for name in settled}  # values for another
        self.reassumed = np.zeros(batch.size, dtype=bool)  # another pass would mark them better
        self.own: dict[str, Span] = {}  # as the student had it
        self.right: dict[str, Span] = {}  # with their permitted choices and no mistake
        self.doubted: dict[str, Span] = {}  # `own`, widened where it rests on an unwritten figure of ours
        self.instead: dict[str, Span] = {}  # ours, where a right value may be a slip of the pen
        self.items = {name: ItemState(batch.size) for name in course.items}

    def reads_an_error(self, item: Step | Check, rows: Indices) -> Bools:
        return _any((self.items[name].tainted for name in item.inputs), rows)

    def reads_an_absurd_value(self, item: Step | Check, rows: Indices) -> Bools:
        return _any((self.items[name].absurd for name in item.inputs), rows)

    def reads_alternatives(self, item: Step | Check, rows: Indices) -> Bools:
        return _any((self.items[name].varies for name in item.inputs), rows)

    def roots_behind(self, item: Step | Check, rows: Indices) -> ByStudent[ErrorSet]:
        roots = np.zeros(len(rows), dtype=object)
        for name in item.inputs:
            roots |= self.items[name].roots[rows]
        return roots

    def inherit_errors(self, step: Step, rows: Indices) -> None:
        marked = self.items[step.id]
        marked.taint(rows, self.roots_behind(step, rows))
        marked.absurd[rows] = self.reads_an_absurd_value(step, rows)

    def right_value(self, step: Step, rows: Indices, preferred: Span | None = None) -> Span:
        return self._stand_in(step, self.right, rows, preferred)

    def usual_value(self, step: Step, rows: Indices) -> Span:
        """The key's way, on the student's own inputs."""
        return self._stand_in(step, self.own, rows)

    def _stand_in(self, step: Step, track: Spans, rows: Indices, preferred: Span | None = None) -> Span:
        inputs = take(track, step.inputs, rows)
        assumed = self.assumed[step.id][rows] if preferred is None else preferred
        return stand_in(
            step, self.rules.of(step.id).tolerance, reach(step, inputs, len(rows)), inputs, assumed
        )

    def is_doubted(self, step: Step) -> bool:
        reads_doubt = any(self.doubted[name] is not self.own[name] for name in step.inputs)
        return not step.is_text and (reads_doubt or self.rules.of(step.id).doubt > 0)

    def doubted_reach(self, step: Step, rows: Indices) -> Reach:
        """What the step could come to, should the students' books differ from ours."""
        inputs = take(self.doubted, step.inputs, rows)
        bands = reach(step, inputs, len(rows))
        doubt = np.full((len(rows), 1), self.rules.of(step.id).doubt)
        if isinstance(step.method, Interpolation) and doubt.any():
            off_table = interpolate(step.method, step.method.columns[0], middles(inputs), len(rows)).off_table
            doubt[off_table] = np.maximum(doubt[off_table], _DOUBT_OFF_TABLE)
        shrunk, grown = np.maximum(1 - doubt, _LEAST_SHARE), 1 + doubt
        return bands._replace(
            low=np.minimum(bands.low * shrunk, bands.low * grown),
            high=np.maximum(bands.high * shrunk, bands.high * grown),
        )


def _any(flags: Iterable[Bools], rows: Indices) -> Bools:
    found = np.zeros(len(rows), dtype=bool)
    for each in flags:
        found |= each[rows]
    return found
