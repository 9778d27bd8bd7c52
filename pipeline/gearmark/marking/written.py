"""A written value while it is ruled on, and what it then hands on to later steps."""

import numpy as np

from gearmark.course.model import Step
from gearmark.engine.methods import pick
from gearmark.formula.values import Bools, Indices
from gearmark.marking.compare import Match, is_absurd, is_stretch, match, taken_forward, within
from gearmark.marking.results import CODE, Reason, Verdict
from gearmark.marking.spans import Span, Spans, middles, reach, take
from gearmark.marking.state import State


class Written:
    """One step of the students who handed it in. Every array has an entry for each of `rows`."""

    def __init__(self, state: State, step: Step, rows: Indices) -> None:
        self.state = state
        self.step = step
        self.rows = rows
        self.marked = state.items[step.id]
        self.tolerance = state.rules.of(step.id).tolerance
        self.after_error = state.reads_an_error(step, rows)
        self.after_absurd = state.reads_an_absurd_value(step, rows)
        self.found = self.match(take(state.own, step.inputs, rows), rows)
        self.has_result = ~np.isnan(self.found.band.mid)  # on the student's own inputs
        # Rulings fill these in for later ones, even where they do not fit.
        self.open = np.ones(len(rows), dtype=bool)  # no ruling has fitted yet
        self.off_track = ~self.open  # without the mistakes, the value would be another
        self.has_right_result = ~self.open  # on the right inputs; tried only after an error
        self.by_alternative = ~self.open  # right only on other inputs than those assumed
        self.not_all_tried = ~self.open  # of its alternatives

    def match(self, inputs: Spans, rows: Indices) -> Match:
        written = self.state.batch.written[self.step.id][rows]
        return match(self.step, self.tolerance, reach(self.step, inputs, len(rows)), written)

    def rule(self, where: Bools, verdict: Verdict, reason: Reason | None = None) -> Bools:
        """Returns whom it fell on: those of `where` who were still open."""
        chosen = where & self.open
        self.open = self.open & ~chosen
        self.marked.give(self.rows[chosen], verdict, reason)
        return chosen

    def inherit_errors(self, where: Bools) -> None:
        self.off_track |= where
        self.state.inherit_errors(self.step, self.rows[where])

    def adopt(self, where: Bools, other: Match) -> None:
        """Where other inputs explain a value and the student's own do not, keep their match."""
        better = other.fits & ~self.found.fits[where]
        self.found.replace(np.flatnonzero(where)[better], other, better)


def hand_on(value: Written, as_error: int) -> None:
    """What later steps need: the value as the student had it, the right one, and whether it is an error."""
    state, step, rows, found, marked = value.state, value.step, value.rows, value.found, value.marked
    own, right = state.own[step.id], state.right[step.id]
    inputs_known = ~state.reads_alternatives(step, rows)
    own[rows] = right[rows] = taken_forward(step, value.tolerance, found, inputs_known)
    if value.off_track.any():
        right[rows[value.off_track]] = state.right_value(step, rows[value.off_track])
    if (slipped := rows[_may_be_a_slip_of_the_pen(value)]).size:
        state.instead[step.id] = Span.blank(state.batch.size)
        state.instead[step.id][slipped] = state.usual_value(step, slipped)
        marked.varies[slipped] = True
    if value.tolerance.magnitude:
        # The sign was taken from the inputs, so it is only as sure as they are.
        marked.varies[rows] |= ~inputs_known

    band = found.band
    marked.expected[rows] = np.clip(found.value, band.low, band.high) if is_stretch(step) else band.mid
    unexplained = rows[~found.fits]
    if unexplained.size and not step.formula:
        marked.expected[unexplained] = state.usual_value(step, unexplained).mid

    wrong = rows[marked.verdict[rows] == CODE[Verdict.WRONG]]
    marked.taint(wrong, as_error)
    marked.absurd[wrong] = is_absurd(step, own.mid[wrong], marked.expected[wrong])


def _may_be_a_slip_of_the_pen(value: Written) -> Bools:
    """A slip may land on another reading, or elsewhere in a range that we supplied."""
    state, step, rows, found = value.state, value.step, value.rows, value.found
    if step.formula:
        return found.fits & ((found.reading > 0) | value.by_alternative)
    if step.is_text or not state.rules.of(step.id).unconfirmed:
        return np.zeros(len(rows), dtype=bool)
    ours = pick(step, middles(take(state.own, step.inputs, rows)), len(rows))
    return found.fits & ~within(value.tolerance, found.value, ours, ours)
