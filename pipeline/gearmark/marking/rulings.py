"""The rulings on a written value. They are tried in the order of `RULINGS`, and the first that fits stands.

docs/marking-walkthrough.md takes one student through them.
"""

import numpy as np

from gearmark.course.model import Step
from gearmark.formula.values import Bools, Floats, Indices, encode
from gearmark.marking.alternatives import try_alternatives
from gearmark.marking.compare import match
from gearmark.marking.misprints import note_misprint
from gearmark.marking.results import Reason, Verdict
from gearmark.marking.spans import Spans, take
from gearmark.marking.state import State
from gearmark.marking.written import Written, hand_on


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
    hand_on(value, as_error)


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
