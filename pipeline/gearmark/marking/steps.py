"""Marking one step for a whole batch: right, carried from an earlier mistake, or a root error."""

import numpy as np

from gearmark.course.model import Formula, Step
from gearmark.engine.methods import applies
from gearmark.formula.values import Bools, Floats, Indices, slack
from gearmark.marking.alternatives import try_readings
from gearmark.marking.compare import (
    Match,
    as_carried,
    has_alternatives,
    is_absurd,
    is_stretch,
    match,
    stand_in,
    within,
)
from gearmark.marking.results import Reason, Verdict
from gearmark.marking.spans import HIGH, LOW, MID, Reach, Span, Spans, middles, point, reach, take
from gearmark.marking.state import ItemState, State


def mark_step(sheet: State, step: Step, bit: int) -> None:
    size = sheet.batch.size
    column = sheet.columns[step.id] = ItemState.blank(size)
    if step.kind == "given":
        _note_given(sheet, step)
        return
    sheet.own[step.id], sheet.right[step.id] = np.full((2, 3, size), np.nan)
    written = ~np.isnan(sheet.batch.written[step.id])
    exists = applies(step.when, middles(sheet.own) if step.when else {}, size)
    if step.when:
        exists |= written & applies(step.when, middles(sheet.right), size)
    column.give(np.flatnonzero(written & ~exists), Verdict.UNCHECKED, Reason.NOT_APPLICABLE)
    sheet.doubted[step.id] = sheet.own[step.id]
    if (exists & written).any():
        _Written(sheet, step, np.flatnonzero(exists & written)).mark(bit)
    if (exists & ~written).any():
        _fill_in(sheet, step, np.flatnonzero(exists & ~written))


def _note_given(sheet: State, step: Step) -> None:
    """A given stands whatever was written for it: a column may well mean another quantity of that symbol."""
    given, written = sheet.batch.givens[step.id], sheet.batch.written[step.id]
    sheet.own[step.id] = sheet.right[step.id] = sheet.doubted[step.id] = point(given)
    column = sheet.columns[step.id]
    column.expected = given
    agrees = (
        written == given if step.is_text else within(sheet.rules.of(step.id).tolerance, written, given, given)
    )
    column.give(np.flatnonzero(~np.isnan(written) & ~agrees), Verdict.UNCHECKED, Reason.OTHER_GIVENS)


def _fill_in(sheet: State, step: Step, rows: Indices) -> None:
    """A value that was not handed in: later steps go on from the expected one."""
    column, tolerance = sheet.columns[step.id], sheet.rules.of(step.id).tolerance
    inputs = take(sheet.own, step.inputs, rows)
    bands = reach(step, inputs, len(rows))
    own = stand_in(step, tolerance, bands, inputs, sheet.assumed[step.id][:, rows])
    sheet.own[step.id][:, rows] = sheet.right[step.id][:, rows] = own
    column.expected[rows] = own[MID]

    behind = np.flatnonzero(sheet.any_input(step.inputs, "tainted", rows))
    if behind.size:
        # A choice that would also be permitted without the mistake owes nothing to it.
        right = _right_value(sheet, step, rows[behind], own[:, behind] if step.kind == "choice" else None)
        sheet.right[step.id][:, rows[behind]] = right
        _inherit(sheet, step, rows[behind[~(np.abs(right[MID] - own[MID, behind]) <= slack(right[MID]))]])
    column.varies[rows] = has_alternatives(step, bands) | sheet.any_input(step.inputs, "varies", rows)

    column.give(rows, Verdict.MISSING)
    no_value = np.isnan(own[MID]) & ~sheet.any_input(step.inputs, "varies", rows)
    column.give(
        rows[no_value | sheet.batch.no_design[step.id][rows]], Verdict.UNCHECKED, Reason.NO_VALID_DESIGN
    )
    if _is_doubted(sheet, step):
        sheet.doubted[step.id] = sheet.own[step.id].copy()
        wide = _doubted_reach(sheet, step, rows)
        ends = [np.where(wide.permitted, end, np.nan) for end in (wide.low, wide.high)]
        if step.kind != "choice":
            sheet.doubted[step.id][LOW, rows] = np.fmin(np.fmin.reduce(ends[0], axis=1), own[LOW])
            sheet.doubted[step.id][HIGH, rows] = np.fmax(np.fmax.reduce(ends[1], axis=1), own[HIGH])


def _right_value(sheet: State, step: Step, rows: Indices, preferred: Span | None = None) -> Span:
    inputs = take(sheet.right, step.inputs, rows)
    assumed = sheet.assumed[step.id][:, rows] if preferred is None else preferred
    return stand_in(step, sheet.rules.of(step.id).tolerance, reach(step, inputs, len(rows)), inputs, assumed)


def _inherit(sheet: State, step: Step, rows: Indices) -> None:
    column = sheet.columns[step.id]
    column.tainted[rows] = column.varies[rows] = True
    column.roots[rows] = sheet.roots_of(step.inputs, rows)
    column.absurd[rows] = sheet.any_input(step.inputs, "absurd", rows)


def _is_doubted(sheet: State, step: Step) -> bool:
    reads_doubt = any(sheet.doubted[name] is not sheet.own[name] for name in step.inputs)
    return not step.is_text and (reads_doubt or sheet.rules.of(step.id).doubt > 0)


def _doubted_reach(sheet: State, step: Step, rows: Indices) -> Reach:
    """What the step could come to if the recalled figures behind it are not those the students were given."""
    bands, doubt = (
        reach(step, take(sheet.doubted, step.inputs, rows), len(rows)),
        sheet.rules.of(step.id).doubt,
    )
    return bands._replace(
        low=bands.low - doubt * np.abs(bands.low), high=bands.high + doubt * np.abs(bands.high)
    )


class _Written:
    """The students who handed this step in. Each ruling takes its rows out of `open`."""

    def __init__(self, sheet: State, step: Step, rows: Indices) -> None:
        self.sheet, self.step, self.rows = sheet, step, rows
        self.column = sheet.columns[step.id]
        self.tolerance = sheet.rules.of(step.id).tolerance
        self.written = sheet.batch.written[step.id][rows]
        self.open = np.ones(len(rows), dtype=bool)
        self.off_track = np.zeros(len(rows), dtype=bool)  # without the mistakes, the value would be another
        self.found = self._match(take(sheet.own, step.inputs, rows), rows)
        self.computable = ~np.isnan(self.found.band[MID])

    def mark(self, bit: int) -> None:
        sheet, step, rows = self.sheet, self.step, self.rows
        tainted, absurd = (sheet.any_input(step.inputs, flag, rows) for flag in ("tainted", "absurd"))
        self._rule(self.found.fits & ~tainted, Verdict.CORRECT)
        right_is_known = self._try_right_inputs(tainted)
        carried = self._rule(self.found.fits & ~absurd, Verdict.CARRIED, off_track=True)
        _inherit(sheet, step, carried)
        self._narrow_roots(carried)
        incomplete = self._try_other_readings(
            self.open & sheet.any_input(step.inputs, "varies", rows), absurd
        )

        hollow = absurd & (self.found.fits | ~self.computable | incomplete)
        _inherit(sheet, step, self._rule(hollow, Verdict.UNCHECKED, Reason.ABSURD_INPUT, off_track=True))
        stuck = ~self.computable & tainted & right_is_known
        _inherit(sheet, step, self._rule(stuck, Verdict.UNCHECKED, Reason.NOT_COMPUTABLE, off_track=True))
        self._rule(incomplete, Verdict.UNCHECKED, Reason.OMITTED_CHOICE)
        no_design = sheet.batch.no_design[step.id][rows] & (step.kind == "choice")
        self._rule(~self.computable | no_design, Verdict.UNCHECKED, Reason.NO_VALID_DESIGN)
        if self.open.any() and _is_doubted(sheet, step):
            could_be = match(step, self.tolerance, _doubted_reach(sheet, step, rows), self.written).fits
            self._rule(could_be, Verdict.UNCHECKED, Reason.UNCONFIRMED_TABLE)
        reason = None if isinstance(step.method, Formula) else Reason.NOT_PERMITTED
        self._record(self._rule(self.open, Verdict.WRONG, reason, off_track=True), bit)

    def _match(self, inputs: Spans, students: Indices) -> Match:
        written = self.sheet.batch.written[self.step.id][students]
        return match(self.step, self.tolerance, reach(self.step, inputs, len(students)), written)

    def _rule(
        self, where: Bools, verdict: Verdict, reason: Reason | None = None, off_track: bool = False
    ) -> Indices:
        chosen = where & self.open
        self.open = self.open & ~chosen
        self.off_track |= chosen & off_track
        self.column.give(self.rows[chosen], verdict, reason)
        return self.rows[chosen]

    def _adopt(self, positions: Indices, other: Match) -> None:
        """Where the student's own inputs do not explain the value and another reading does, keep that one."""
        better = other.fits & ~self.found.fits[positions]
        for mine, theirs in zip(self.found, other, strict=True):
            mine[..., positions[better]] = theirs[..., better]

    def _spread(self, positions: Indices, flags: Bools) -> Bools:
        spread = np.zeros(len(self.rows), dtype=bool)
        spread[positions] = flags
        return spread

    def _try_right_inputs(self, tainted: Bools) -> Bools:
        """A value that is right is `correct`, whatever went before. Returns where a right value exists."""
        positions = np.flatnonzero(tainted)
        if not positions.size:
            return tainted
        students = self.rows[positions]
        found = self._match(take(self.sheet.right, self.step.inputs, students), students)
        self._rule(self._spread(positions, found.fits), Verdict.CORRECT)
        self._adopt(positions, found)
        return self._spread(positions, ~np.isnan(found.band[MID]))

    def _narrow_roots(self, students: Indices) -> None:
        """Of several mistakes behind a value, name only those that show in it."""
        sheet, bits = self.sheet, self.column.roots[students]
        students = students[(bits & (bits - 1)) != 0]
        roots = np.zeros(len(students), dtype=object)
        for name in self.step.inputs:
            positions = np.flatnonzero(sheet.columns[name].tainted[students])
            if positions.size:
                rows = students[positions]
                inputs = take(sheet.own, self.step.inputs, rows) | take(sheet.right, [name], rows)
                shows = ~self._match(inputs, rows).fits
                roots[positions[shows]] |= sheet.columns[name].roots[rows[shows]]
        self.column.roots[students[roots != 0]] = roots[roots != 0]

    def _try_other_readings(self, where: Bools, absurd: Bools) -> Bools:
        """Returns where there were too many readings to try."""
        positions = np.flatnonzero(where)
        if not positions.size:
            return where

        def test(inputs: Spans, students: Indices) -> tuple[Bools, Floats]:
            found = self._match(inputs, students)
            return found.fits, found.miss

        students = self.rows[positions]
        outcome = try_readings(self.sheet, self.step.inputs, students, test, remember=True)
        blamed = outcome.fits & (outcome.roots != 0)
        fits = outcome.fits & ~(blamed & absurd[positions])
        self._adopt(positions, self._match(outcome.inputs, students))
        self.sheet.reassumed[students[outcome.reassumed]] = True
        # It counts as right only once a pass has gone through with one and the same choice throughout.
        self._rule(
            self._spread(positions, fits & outcome.reassumed), Verdict.UNCHECKED, Reason.OMITTED_CHOICE
        )
        self._rule(self._spread(positions, fits & ~blamed), Verdict.CORRECT)
        self._rule(self._spread(positions, fits), Verdict.CARRIED)
        carried = fits & blamed
        self.off_track[positions[carried]] = True
        self.column.tainted[students[carried]] = self.column.varies[students[carried]] = True
        self.column.roots[students[carried]] = outcome.roots[carried]
        return self._spread(positions, outcome.incomplete)

    def _record(self, wrong: Indices, bit: int) -> None:
        sheet, step, rows, found, column = self.sheet, self.step, self.rows, self.found, self.column
        inputs_known = ~sheet.any_input(step.inputs, "varies", rows)
        carried = as_carried(step, self.tolerance, found, inputs_known)
        sheet.own[step.id][:, rows] = sheet.right[step.id][:, rows] = carried
        if self.tolerance.magnitude:
            # The sign was taken from the inputs, so it is only as sure as they are.
            column.varies[rows] |= ~inputs_known
        nearest = (
            np.clip(found.value, found.band[LOW], found.band[HIGH]) if is_stretch(step) else found.band[MID]
        )
        column.expected[rows] = nearest
        unexplained = rows[~found.fits]
        if unexplained.size and not isinstance(step.method, Formula):
            inputs = take(sheet.own, step.inputs, unexplained)
            bands, assumed = reach(step, inputs, len(unexplained)), sheet.assumed[step.id][:, unexplained]
            column.expected[unexplained] = stand_in(step, self.tolerance, bands, inputs, assumed)[MID]
        if self.off_track.any():
            sheet.right[step.id][:, rows[self.off_track]] = _right_value(sheet, step, rows[self.off_track])
        column.tainted[wrong] = column.varies[wrong] = True
        column.roots[wrong] = bit
        column.absurd[wrong] = is_absurd(step, sheet.own[step.id][MID, wrong], column.expected[wrong])
