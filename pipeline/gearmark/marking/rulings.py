"""The rulings on a written value. They are tried in the order of `RULINGS`, and the first that fits stands.

docs/marking-walkthrough.md takes one student through them.
"""

import numpy as np

from gearmark.course.model import Step
from gearmark.engine.methods import pick
from gearmark.formula.values import Bools, Floats, Indices, encode
from gearmark.marking.alternatives import try_alternatives
from gearmark.marking.compare import Match, is_absurd, is_stretch, match, stand_in, taken_forward, within
from gearmark.marking.misprints import note_misprint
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


def follows_from_sound_inputs(value: Written) -> None:
    value.rule(value.found.fits & ~value.after_error, Verdict.CORRECT)


def is_right_despite_errors(value: Written) -> None:
    """It follows from what the inputs should have been, whatever was written for them."""
    tried = value.after_error
    if tried.any():
        rows = value.rows[tried]
        found = value.match(take(value.state.right, value.step.inputs, rows), rows)
        value.has_right_result[tried] = ~np.isnan(found.band.mid)
        value.rule(_spread(tried, found.fits), Verdict.CORRECT)
        value.adopt(tried, found)


def follows_from_an_error(value: Written) -> None:
    carried = value.rule(value.found.fits & ~value.after_absurd, Verdict.CARRIED)
    value.inherit_errors(carried)
    _narrow_roots(value, value.rows[carried])


def follows_from_an_alternative(value: Written) -> None:
    """An omitted choice was another, or only some of the wrong values were used: see `alternatives`."""
    state, marked = value.state, value.marked
    tried = value.open & state.reads_alternatives(value.step, value.rows)
    if not tried.any():
        return

    def test(inputs: Spans, rows: Indices) -> tuple[Bools, Floats]:
        found = value.match(inputs, rows)
        return found.fits, found.miss

    rows = value.rows[tried]
    best = try_alternatives(state, value.step.inputs, rows, test, remember=True)
    value.adopt(tried, value.match(best.inputs, rows))
    value.not_all_tried[tried] = best.incomplete
    state.reassumed[rows[best.reassumed]] = True
    blamed = best.roots != 0
    fits = best.fits & ~(blamed & value.after_absurd[tried])
    # It counts as right only once a pass has gone through with one and the same choice throughout.
    value.rule(_spread(tried, fits & best.reassumed), Verdict.UNCHECKED, Reason.OMITTED_CHOICE)
    value.by_alternative = value.rule(_spread(tried, fits & ~blamed), Verdict.CORRECT)
    carried = fits & blamed
    value.rule(_spread(tried, carried), Verdict.CARRIED)
    value.off_track[tried] |= carried
    marked.taint(rows[carried], best.roots[carried])


def rests_on_an_absurd_value(value: Written) -> None:
    """Else one zero would carry a whole work."""
    hollow = value.after_absurd & (value.found.fits | ~value.has_result | value.not_all_tried)
    value.inherit_errors(value.rule(hollow, Verdict.UNCHECKED, Reason.ABSURD_INPUT))


def has_no_result_after_an_error(value: Written) -> None:
    stuck = ~value.has_result & value.has_right_result
    value.inherit_errors(value.rule(stuck, Verdict.UNCHECKED, Reason.NOT_COMPUTABLE))


def has_too_many_alternatives(value: Written) -> None:
    value.rule(value.not_all_tried, Verdict.UNCHECKED, Reason.OMITTED_CHOICE)


def has_no_valid_design(value: Written) -> None:
    no_choice = value.state.batch.no_design[value.step.id][value.rows] & (value.step.kind == "choice")
    value.rule(~value.has_result | no_choice, Verdict.UNCHECKED, Reason.NO_VALID_DESIGN)


def may_be_from_another_book(value: Written) -> None:
    """It is within the doubt of a figure that the course supplied."""
    state, step, rows = value.state, value.step, value.rows
    if state.is_doubted(step):
        found = match(
            step, value.tolerance, state.doubted_reach(step, rows), state.batch.written[step.id][rows]
        )
        doubted = value.rule(found.fits, Verdict.UNCHECKED, Reason.UNCONFIRMED_TABLE)
        # It may as well be a slip of the pen, so later values may follow from any permitted one.
        value.marked.varies[rows[doubted]] = True


def may_be_from_another_catalogue(value: Written) -> None:
    """It names nothing in a catalogue that the course supplied, and is not an example's known mistake."""
    step, course = value.step, value.state.course
    if step.is_text and step.table and step.table.id in value.state.rules.of(step.id).unconfirmed:
        mistaken = [example.values[step.id] for example in course.examples if step.id in example.wrong]
        known = [encode(name) for name in (*step.spellings.values(), *mistaken)]
        is_unknown = ~np.isin(value.state.batch.written[step.id][value.rows], known)
        value.rule(is_unknown, Verdict.UNCHECKED, Reason.UNCONFIRMED_TABLE)


def is_a_root_error(value: Written) -> None:
    reason = None if value.step.formula else Reason.NOT_PERMITTED
    value.off_track |= value.rule(value.open, Verdict.WRONG, reason)


# Every way to be right comes before every doubt, and every doubt before the accusation.
RULINGS = (
    follows_from_sound_inputs,
    is_right_despite_errors,
    follows_from_an_error,
    follows_from_an_alternative,
    rests_on_an_absurd_value,
    has_no_result_after_an_error,
    has_too_many_alternatives,
    has_no_valid_design,
    may_be_from_another_book,
    may_be_from_another_catalogue,
    is_a_root_error,
)


def rule_on(state: State, step: Step, rows: Indices, as_error: int) -> None:
    value = Written(state, step, rows)
    for ruling in RULINGS:
        if value.open.any():
            ruling(value)
    note_misprint(state, step, rows, value.found)
    _hand_on(value, as_error)


def _hand_on(value: Written, as_error: int) -> None:
    """What later steps need: the value as the student had it, the right one, and whether it is an error."""
    state, step, rows, found, marked = value.state, value.step, value.rows, value.found, value.marked
    own, right = state.own[step.id], state.right[step.id]
    inputs_known = ~state.reads_alternatives(step, rows)
    own[rows] = right[rows] = taken_forward(step, value.tolerance, found, inputs_known)
    if value.off_track.any():
        right[rows[value.off_track]] = state.right_value(step, rows[value.off_track])
    _keep_ours_too(value, rows[_may_be_a_slip_of_the_pen(value)])
    if value.tolerance.magnitude:
        # The sign was taken from the inputs, so it is only as sure as they are.
        marked.varies[rows] |= ~inputs_known

    band = found.band
    marked.expected[rows] = np.clip(found.value, band.low, band.high) if is_stretch(step) else band.mid
    unexplained = rows[~found.fits]
    if unexplained.size and not step.formula:
        inputs = take(state.own, step.inputs, unexplained)
        bands = reach(step, inputs, len(unexplained))
        usual = stand_in(step, value.tolerance, bands, inputs, state.assumed[step.id][unexplained])
        marked.expected[unexplained] = usual.mid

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


def _keep_ours_too(value: Written, rows: Indices) -> None:
    if rows.size:
        state, step = value.state, value.step
        inputs = take(state.own, step.inputs, rows)
        bands = reach(step, inputs, len(rows))
        state.instead[step.id] = Span.blank(state.batch.size)
        state.instead[step.id][rows] = stand_in(
            step, value.tolerance, bands, inputs, state.assumed[step.id][rows]
        )
        value.marked.varies[rows] = True


def _narrow_roots(value: Written, carried: Indices) -> None:
    """Of several mistakes behind a value, name only those that show in it."""
    state, inputs, bits = value.state, value.step.inputs, value.marked.roots[carried]
    several = carried[(bits & (bits - 1)) != 0]
    roots = np.zeros(len(several), dtype=object)
    for name in inputs:
        tried = state.items[name].tainted[several]
        if tried.any():
            rows = several[tried]
            shows = ~value.match(take(state.own, inputs, rows) | take(state.right, [name], rows), rows).fits
            roots[_spread(tried, shows)] |= state.items[name].roots[rows[shows]]
    value.marked.roots[several[roots != 0]] = roots[roots != 0]


def _spread(tried: Bools, flags: Bools) -> Bools:
    """The flags of those who were tried, spread out over everyone."""
    everyone = tried.copy()
    everyone[tried] = flags
    return everyone
