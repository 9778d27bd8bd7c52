"""Whether a written value is one that a step permits, and what stands in for one not written."""

from typing import NamedTuple

import numpy as np

from gearmark.course.model import Interpolation, Options, Range, Step
from gearmark.course.rules import Tolerance
from gearmark.engine.methods import pick
from gearmark.formula.library.rounding import half_up, last_place
from gearmark.formula.values import Bools, Floats, Indices, slack
from gearmark.marking.spans import (
    Reach,
    Span,
    Spans,
    hull,
    is_rounded,
    middles,
    or_rounded,
    point,
    rounding_of,
)

# Wider than any honest mix-up of units (W for kW, N·mm for N·m).
_ABSURD_FACTOR = 1e4
_ROUGH_FIGURES = 2


class Match(NamedTuple):
    fits: Bools
    value: Floats  # what was written, with the course's sign; a catalogue's value with all its digits
    band: Span  # the band that it fits, else the nearest
    miss: Floats  # how far from that band's middle, as a fraction
    reading: Indices  # the first that it fits: 0 is the step's own method, 1 the first of `also`

    def replace(self, at: Indices, other: "Match", chosen: Bools) -> None:
        self.fits[at] = other.fits[chosen]
        self.value[at] = other.value[chosen]
        self.band[at] = other.band[chosen]
        self.reading[at] = other.reading[chosen]


def allowance(tolerance: Tolerance, right: Floats) -> Floats:
    """How far a value may be from the right one. The edge itself is within."""
    match tolerance.kind:
        case "relative":
            allowed = tolerance.amount * np.abs(right)
        case "absolute":
            allowed = np.full_like(right, tolerance.amount)
        case "significant":
            allowed = last_place(right, int(tolerance.amount)) / 2
        case "decimals":
            allowed = np.full_like(right, 10.0**-tolerance.amount / 2)
        case "exact":
            allowed = np.zeros_like(right)
    return np.maximum(allowed, tolerance.floor) + slack(right)


def distance(tolerance: Tolerance, written: Floats | float, right: Floats) -> Floats:
    """Where the sign is a convention, that of the sizes."""
    return np.abs(np.abs(right) - np.abs(written) if tolerance.magnitude else right - written)


def within(
    tolerance: Tolerance, written: Floats, low: Floats, high: Floats, may_round: bool = False
) -> Bools:
    """Whether a value agrees with some right value from low to high.

    >>> one = np.array([1.0])
    >>> bool(within(Tolerance("absolute", 0.01), np.array([1.01]), one, one)[0])
    True
    """
    nearest = np.minimum(np.maximum(written, low), high)
    gap = np.abs(written - nearest)
    agrees: Bools = gap <= allowance(tolerance, nearest)
    if (may_round or tolerance.kind == "relative") and not agrees.all():
        rest = np.broadcast_to(written, gap.shape)[~agrees]
        off = _rounded_off(rest, tolerance.figures)
        if _is_rough(tolerance):
            off = np.maximum(off, _roughly_off(tolerance, rest))
        agrees[~agrees] = gap[~agrees] <= off
    return agrees


def _rounded_off(written: Floats, figures: int) -> Floats:
    """The most that rounding to so many figures can have taken off; 0 where more were written."""
    return np.where(is_rounded(written, figures), last_place(written, figures) / 2 + slack(written), 0)


def _roughly_off(tolerance: Tolerance, written: Floats) -> Floats:
    """The same for two figures, or for the decimal places that are usual with its unit."""
    off = _rounded_off(written, _ROUGH_FIGURES)
    if tolerance.places is None:
        return off
    is_at_place = np.abs(half_up(written, tolerance.places) - written) <= slack(written)
    return np.maximum(off, is_at_place * (10.0**-tolerance.places / 2 + slack(written)))


def _is_rough(tolerance: Tolerance) -> bool:
    """An instructor who asks for more figures, or for another kind of tolerance, means it."""
    return tolerance.rough and tolerance.kind == "relative" and tolerance.figures <= _ROUGH_FIGURES + 1


def match(step: Step, tolerance: Tolerance, bands: Reach, written: Floats) -> Match:
    typed = written[:, None]
    if tolerance.magnitude and not step.is_text:
        typed = np.where(_gap(-typed, bands) < _gap(typed, bands), -typed, typed)
    gap = _gap(typed, bands)
    if step.is_text:
        fitting = gap == 0
    elif isinstance(step.method, Options) and not step.also:
        return _match_option(tolerance, bands, np.broadcast_to(typed, gap.shape), gap)
    else:
        fitting = within(tolerance, typed, bands.low, bands.high, isinstance(step.method, Options))
    if step.stride:
        multiples = typed[:, 0] / step.stride
        fitting[:, 0] &= np.abs(multiples - np.rint(multiples)) <= slack(multiples)
    fitting &= bands.permitted
    fits = np.asarray(fitting.any(axis=1))
    # A value that fits nothing is set against the step's own formula, not against another reading.
    best = np.where(fits, np.where(fitting, gap, np.inf).argmin(axis=1), bands.permitted.argmax(axis=1))
    band, value = bands.span(best), np.broadcast_to(typed, gap.shape)[np.arange(len(best)), best]
    if tolerance.magnitude:
        # Far from the right size, a value says nothing of its author's sign convention.
        is_near = (np.abs(written) < 2 * np.abs(band.mid)) & (np.abs(band.mid) < 2 * np.abs(written))
        value = np.where(fits | is_near | (not step.signed), value, written)
    if step.formula and step.also:
        # The student may have taken any of the readings that fit.
        band = hull(band, *np.where(fitting, bands.low, np.nan).T, *np.where(fitting, bands.high, np.nan).T)
    reading = np.maximum(fitting.argmax(axis=1) - (fitting.shape[1] - len(step.also)) + 1, 0)
    return _matched(fits, value, band, reading)


def _match_option(tolerance: Tolerance, bands: Reach, typed: Floats, gap: Floats) -> Match:
    best = np.where(bands.permitted & np.isfinite(gap), gap, np.inf).argmin(axis=1)
    band, value = bands.span(best), typed[np.arange(len(best)), best]
    fits = within(tolerance, value, band.low, band.high, may_round=True)
    return _matched(fits, np.where(fits, band.mid, value), band, np.zeros_like(best))


def _matched(fits: Bools, value: Floats, band: Span, reading: Indices) -> Match:
    miss = np.abs(value - band.mid) / (np.abs(value) + np.abs(band.mid) + np.finfo(float).tiny)
    return Match(fits, value, band, miss, reading)


def _gap(typed: Floats, bands: Reach) -> Floats:
    return np.maximum(np.maximum(bands.low - typed, typed - bands.high), 0)


def taken_forward(step: Step, tolerance: Tolerance, found: Match, inputs_known: Bools) -> Span:
    """What the student may have taken into later steps after writing this value."""
    if _is_exact(step, tolerance):
        return point(found.value)
    span = _behind_written(step, tolerance, found, inputs_known)
    if not _is_rough(tolerance):
        return span
    # A rough value may have been carried with all its digits.
    off = np.where(found.fits, _roughly_off(tolerance, found.value), 0)
    ends = (np.clip(found.value + side * off, found.band.low, found.band.high) for side in (-1, 1))
    return hull(span, *ends).where(off > 0, span)


def _behind_written(step: Step, tolerance: Tolerance, found: Match, inputs_known: Bools) -> Span:
    rounding = rounding_of(found.value, tolerance.figures)
    if not step.formula:
        return rounding
    low, high = found.band.low, found.band.high
    # From exact inputs the student got exactly the right value, and carried that or what they wrote.
    exact = or_rounded(hull(point(found.value), low), tolerance.figures)
    # Within the tolerance but not a rounding of the right value: cut short, yet perhaps carried whole.
    apart = (rounding.high < low) | (rounding.low > high)
    if_right = hull(rounding, low, high).where(apart, rounding)
    if_right = exact.where(inputs_known & (high - low <= slack(high)), if_right)
    return if_right.where(found.fits, rounding)


def stand_in(step: Step, tolerance: Tolerance, bands: Reach, spans: Spans, assumed: Span) -> Span:
    """The value of a step that was not handed in: what later values point to, else the key's way."""
    span = bands.span(bands.permitted.argmax(axis=1))
    if not step.formula:
        taken = pick(step, middles(spans), len(span.mid))
        span = point(np.where(np.isnan(taken), span.mid, taken))
    if not np.isnan(assumed.mid).all():
        found = match(step, tolerance, bands, assumed.mid)
        span = (assumed if is_stretch(step) else found.band).where(found.fits, span)
    return unwritten(step, tolerance, span)


def unwritten(step: Step, tolerance: Tolerance, span: Span) -> Span:
    return span if _is_exact(step, tolerance) else or_rounded(span, tolerance.figures)


def _is_exact(step: Step, tolerance: Tolerance) -> bool:
    return (
        step.is_text or step.kind == "choice" or tolerance.kind == "exact" or isinstance(step.method, Options)
    )


def is_stretch(step: Step) -> bool:
    """Whether a step's bands are stretches to choose from, rather than values blurred by rounding."""
    return isinstance(step.method, Range | Interpolation)


def has_alternatives(step: Step, bands: Reach) -> Bools:
    several: Bools = bands.permitted.sum(axis=1) > 1
    return several | (bands.permitted & (bands.high > bands.low)).any(axis=1) if is_stretch(step) else several


def is_absurd(step: Step, written: Floats, right: Floats) -> Bools:
    """Whether a wrong value is no attempt at all, so that nothing can be said to follow from it."""
    if step.is_text:
        return np.zeros(len(written), dtype=bool)
    absurd: Bools = np.abs(written) > _ABSURD_FACTOR * np.where(right == 0, np.inf, np.abs(right))
    if not step.signed:
        absurd |= (written == 0) | ((right > 0) & (written * _ABSURD_FACTOR < right))
    return absurd
