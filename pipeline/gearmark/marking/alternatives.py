"""Before a value is called wrong: trying every alternative for what the student carried on with.

An omitted choice may have been any permitted one. A wrong value may have been a slip of the pen, with the
right one used afterwards. Each combination becomes a row, and the steps in between are worked again.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gearmark.course.model import Step
from gearmark.formula.values import Bools, Floats, Indices, slack
from gearmark.marking.compare import has_alternatives, is_stretch, stand_in, unwritten
from gearmark.marking.misprints import without_misprint
from gearmark.marking.results import CODE, Reason, Verdict
from gearmark.marking.shapes import ByStudent, ErrorSet
from gearmark.marking.spans import Reach, Span, Spans, point, reach, take
from gearmark.marking.state import State

# Past so many combinations for one student, the value is left unchecked.
MOST_ALTERNATIVES = 1500
_STUDENTS_AT_ONCE = 64
# A free range is cut into pieces of about this relative width, but never more than so many.
_PIECE_WIDTH, _MOST_PIECES = 0.02, 20

# Given the inputs' spans and each row's student: where the value fits, and how far off it is.
Test = Callable[[Spans, Indices], tuple[Bools, Floats]]


@dataclass
class BestFit:
    """Per student, the best alternative under which the value fits."""

    fits: Bools
    roots: ByStudent[ErrorSet]  # the wrong values that it uses
    reassumed: Bools  # it takes an omitted choice to be other than was assumed
    incomplete: Bools  # some were not tried
    inputs: dict[str, Span]


class _Forks(NamedTuple):
    source: Indices  # the row that each comes from
    span: Span
    roots: ByStudent[ErrorSet]
    is_new: Bools


def try_alternatives(
    state: State, names: Sequence[str], students: Indices, test: Test, remember: bool
) -> BestFit:
    """`remember`: keep the omitted choices that made it fit in `state.assumed`."""
    fits, reassumed, incomplete = np.zeros((3, len(students)), dtype=bool)
    roots = np.zeros(len(students), dtype=object)
    result = BestFit(fits, roots, reassumed, incomplete, take(state.own, names, students))
    pending = np.arange(len(students))
    # One other choice explains most values, and costs a sum of candidates where all of them cost a product.
    for most_changes in (1, len(state.course.steps)):
        for start in range(0, len(pending), _STUDENTS_AT_ONCE):
            part = pending[start : start + _STUDENTS_AT_ONCE]
            frame = _Frame(state, students[part], names, most_changes)
            incomplete[part] = frame.incomplete
            if not frame.owner.size:
                continue
            inputs = frame.inputs(names)
            best = frame.best(*test(inputs, frame.students[frame.owner]))
            found = part[frame.owner[best]]
            fits[found], roots[found], reassumed[found] = True, frame.roots[best], frame.changes[best] > 0
            for name, span in inputs.items():
                result.inputs[name][found] = span[best]
            if remember:
                frame.remember(best)
        pending = np.flatnonzero(incomplete & ~fits)
    return result


class _Frame:
    """The alternatives for some students' values, a row each."""

    def __init__(self, state: State, students: Indices, names: Sequence[str], most_changes: int) -> None:
        self.state = state
        self.students = students
        self.most_changes = most_changes
        self.owner = np.arange(len(students))
        self.spans: dict[str, Span] = {}
        self.history: dict[str, _Forks] = {}
        self.roots = np.zeros(len(students), dtype=object)
        self.changes = np.zeros(len(students), dtype=np.intp)
        self.incomplete = np.zeros(len(students), dtype=bool)
        region = self._region(names)
        while region and self.owner.size:
            step, varying, reworked = region.pop()
            forks = self._branch(step, varying, reworked)
            self._expand(step.id, forks, {*names, *(name for later, _, _ in region for name in later.inputs)})

    def remember(self, rows: Indices) -> None:
        students = self.students[self.owner[rows]]
        for name, forks in reversed(self.history.items()):
            is_new = forks.is_new[rows]
            self.state.assumed[name][students[is_new]] = forks.span[rows[is_new]]
            if name in self.state.dissent:
                self.state.dissent[name][students] += (
                    forks.span.mid[rows] != self.state.own[name].mid[students]
                )
            rows = forks.source[rows]

    def inputs(self, names: Sequence[str]) -> dict[str, Span]:
        rows = self.students[self.owner]
        return {
            name: self.spans[name] if name in self.spans else self.state.own[name][rows] for name in names
        }

    def best(self, fitting: Bools, miss: Floats) -> Indices:
        """For each student with a fit, the row that changes the fewest choices, then blames no mistake."""
        rows = np.flatnonzero(fitting)
        rows = rows[np.lexsort((miss[rows], self.roots[rows] != 0, self.changes[rows], self.owner[rows]))]
        return rows[np.unique(self.owner[rows], return_index=True)[1]]

    def _region(self, names: Sequence[str]) -> list[tuple[Step, Bools, Bools]]:
        """Backwards from the names: for whom a step has alternatives, and for whom it is reworked."""
        needed = dict.fromkeys(names, np.ones(len(self.students), dtype=bool))
        region = []
        for step in reversed(self.state.course.order):
            if step.id not in needed:
                continue
            marked = self.state.items[step.id]
            varying = needed[step.id] & marked.varies[self.students]
            if varying.any():
                absent = np.isnan(self.state.batch.written[step.id][self.students])
                is_wrong = marked.verdict[self.students] == CODE[Verdict.WRONG]
                is_doubted = marked.cause[self.students] == Reason.UNCONFIRMED_TABLE
                reworked = varying & (absent | is_wrong | is_doubted)
                region.append((step, varying, reworked))
                for name in step.limited_by:
                    needed[name] = needed[name] | reworked if name in needed else reworked
        return region

    def _branch(self, step: Step, varying: Bools, reworked: Bools) -> _Forks:
        state, rows = self.state, self.students[self.owner]
        own, marked = state.own[step.id][rows], state.items[step.id]
        written = ~np.isnan(state.batch.written[step.id][rows])
        varies, again = varying[self.owner], reworked[self.owner]

        def kept(where: Bools, span: Span, blamed: bool) -> _Forks:
            source = np.flatnonzero(where)
            roots = marked.roots[rows[source]] if blamed else np.zeros(len(source), dtype=object)
            return _Forks(source, span[source], roots, np.zeros(len(source), dtype=bool))

        unchanged = kept(~varies, own, blamed=False)
        as_written = kept(varies & written, own, blamed=True)
        as_it_should_be = kept(
            varies & ~again & (marked.tainted[rows] | ~written), state.right[step.id][rows], blamed=False
        )
        forks = [unchanged, as_written, as_it_should_be]
        if step.id in state.instead:
            ours = state.instead[step.id][rows]
            forks.append(kept(varies & ~np.isnan(ours.mid), ours, blamed=True))
        if state.rules.of(step.id).tolerance.magnitude:
            forks.append(kept(varies & written, -own, blamed=True))
        if again.any():
            forks += self._worked_again(step, np.flatnonzero(again))
        return self._within_budget(forks)

    def _worked_again(self, step: Step, source: Indices) -> list[_Forks]:
        tolerance = self.state.rules.of(step.id).tolerance
        inputs = take(self.inputs(step.inputs), step.inputs, source)
        bands = without_misprint(self.state.course, step, reach(step, inputs, len(source)))
        assumed = self.state.assumed[step.id][self.students[self.owner[source]]]
        usual = stand_in(step, tolerance, bands, inputs, assumed)
        may_change = self.changes[source] < self.most_changes
        self.incomplete[self.owner[source[~may_change & has_alternatives(step, bands)]]] = True
        origin, pieces = _pieces(step, bands._replace(permitted=bands.permitted & may_change[:, None]))
        pieces = unwritten(step, tolerance, pieces)
        ends = np.array(pieces.ends)
        differs = (np.abs(ends - usual[origin].ends) > slack(ends)).any(axis=0)
        origin, pieces = origin[differs], pieces[differs]
        return [
            _Forks(rows, span, np.zeros(len(rows), dtype=object), np.full(len(rows), is_new))
            for rows, span, is_new in ((source, usual, False), (source[origin], pieces, True))
        ]

    def _within_budget(self, forks: list[_Forks]) -> _Forks:
        """A student with too many rows drops out."""
        sources, spans, *rest = zip(*forks, strict=True)
        source, roots, is_new = map(np.concatenate, (sources, *rest))
        span = Span(*np.concatenate([each.ends for each in spans], axis=1))
        over = np.bincount(self.owner[source], minlength=len(self.students)) > MOST_ALTERNATIVES
        self.incomplete |= over
        keep = ~over[self.owner[source]]
        return _Forks(source[keep], span[keep], roots[keep], is_new[keep])

    def _expand(self, name: str, forks: _Forks, still_needed: set[str]) -> None:
        self.owner = self.owner[forks.source]
        self.spans = {
            other: span[forks.source] for other, span in self.spans.items() if other in still_needed
        }
        self.spans[name], self.history[name] = forks.span, forks
        self.roots = self.roots[forks.source] | forks.roots
        self.changes = self.changes[forks.source] + forks.is_new


def _pieces(step: Step, bands: Reach) -> tuple[Indices, Span]:
    """Every permitted value of every row, a stretch cut into pieces: the row it belongs to, and its span."""
    rows, band = np.nonzero(bands.permitted)
    low, high = bands.low[rows, band], bands.high[rows, band]
    if not is_stretch(step):
        return rows, Span(low, bands.mid[rows, band], high)
    stride = step.stride
    if stride:
        counts = np.minimum(np.rint((high - low) / stride) + 1, MOST_ALTERNATIVES + 1)
    else:
        size = np.maximum(np.abs(low), np.abs(high)) + np.finfo(float).tiny
        counts = np.clip(np.ceil((high - low) / size / _PIECE_WIDTH), 1, _MOST_PIECES)
    whole = np.repeat(np.arange(len(rows)), counts.astype(np.intp))
    index = np.arange(len(whole)) - (np.cumsum(counts) - counts)[whole]
    width = np.full(len(whole), stride) if stride else ((high - low) / counts)[whole]
    start = low[whole] + index * width
    return rows[whole], point(start) if stride else Span(start, start + width / 2, start + width)
