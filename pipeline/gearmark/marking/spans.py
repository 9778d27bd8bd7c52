"""Values together with their rounding, and what a step gives as its inputs move within it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from gearmark.course.model import Options, Step
from gearmark.engine.methods import ByRowAndBand, evaluate, permitted
from gearmark.formula.expression import Expression
from gearmark.formula.library.rounding import last_place, to_figures
from gearmark.formula.values import NOISE, Bools, Floats, Indices, slack

LOW, MID, HIGH = range(3)  # positions in `Span.ends`
_MOST_FOR_ALL_CORNERS = 4
_TIE = 10 * NOISE


@dataclass(slots=True)
class Span:
    """Values, with the least and the greatest that a student may have carried. Indexed like one array."""

    low: Floats
    mid: Floats
    high: Floats

    @staticmethod
    def blank(*shape: int) -> "Span":
        return Span(*np.full((3, *shape), np.nan))

    @property
    def ends(self) -> tuple[Floats, Floats, Floats]:
        return self.low, self.mid, self.high

    def __getitem__(self, at: Any) -> "Span":
        return Span(self.low[at], self.mid[at], self.high[at])

    def __setitem__(self, at: Any, other: "Span") -> None:
        self.low[at], self.mid[at], self.high[at] = other.ends

    def __neg__(self) -> "Span":
        return Span(-self.high, -self.mid, -self.low)

    def where(self, keep: Bools, otherwise: "Span") -> "Span":
        pairs = zip(self.ends, otherwise.ends, strict=True)
        return Span(*(np.where(keep, mine, other) for mine, other in pairs))


Spans = Mapping[str, Span]
_NONE = Span.blank(1)


class Reach(NamedTuple):
    """The bands of a step, widened by the rounding of its inputs."""

    low: ByRowAndBand[np.float64]
    mid: ByRowAndBand[np.float64]
    high: ByRowAndBand[np.float64]
    permitted: ByRowAndBand[np.bool_]

    def span(self, band: Indices) -> Span:
        at = np.arange(len(band)), band
        return Span(self.low, self.mid, self.high)[at].where(self.permitted[at], _NONE)


def point(values: Floats) -> Span:
    return Span(values.copy(), values.copy(), values.copy())


def hull(span: Span, *others: Floats) -> Span:
    """The span, stretched to hold the other values."""
    ends = [span.low, span.high, *others]
    return Span(np.fmin.reduce(ends), span.mid, np.fmax.reduce(ends))


def take(spans: Spans, names: Sequence[str], rows: Indices) -> dict[str, Span]:
    return {name: spans[name][rows] for name in names}


def middles(spans: Spans) -> dict[str, Floats]:
    return {name: span.mid for name, span in spans.items()}


def is_rounded(written: Floats, figures: int) -> Bools:
    return np.abs(to_figures(written, figures) - written) <= slack(written)


def rounding_of(written: Floats, figures: int) -> Span:
    """What may stand behind a written value. Fewer figures than the course asks for make it no wider.

    >>> rounding_of(np.array([400.0]), 3)
    Span(low=array([399.5]), mid=array([400.]), high=array([400.5]))
    """
    half = last_place(written, figures) / np.where(is_rounded(written, figures), 2, 20)
    return hull(Span(written - half, written, written + half), *or_rounded(point(written), figures).ends)


def or_rounded(span: Span, figures: int) -> Span:
    """A value that was not written down may have been carried whole or rounded, a half either way."""
    low, high = span.low - _TIE * np.abs(span.low), span.high + _TIE * np.abs(span.high)
    return hull(span, to_figures(low, figures), to_figures(high, figures))


def reach(step: Step, spans: Spans, rows: int) -> Reach:
    loose = _loose(step.inputs, spans)
    corners = _corners(len(loose))
    bands = permitted(step, _sampled(step.inputs, loose, corners, spans), len(corners) * rows)
    low, high = (ends.reshape(len(corners), rows, -1) for ends in (bands.low, bands.high))
    anywhere = np.asarray(bands.permitted.reshape(low.shape).any(axis=0))
    if isinstance(step.method, Options) and not step.also:
        return Reach(low[0], low[0], low[0], anywhere)
    least, greatest = np.fmin.reduce(low), np.fmax.reduce(high)
    if step.formula:
        least, greatest = _extremes(low, len(loose))
    mid = (low[0] + high[0]) / 2
    return Reach(least, np.where(np.isnan(mid), (least + greatest) / 2, mid), greatest, anywhere)


def span_of(expression: Expression, spans: Spans, rows: int) -> Span:
    loose = _loose(expression.names, spans)
    results = _results(expression, loose, _corners(len(loose)), spans, rows)
    least, greatest = _extremes(results, len(loose))
    return Span(least, results[0], greatest)


def truth_of(condition: Expression, spans: Spans, rows: int) -> Floats:
    """1 where the condition holds anywhere within the rounding, 0 where nowhere, NaN where undecided."""
    loose = _loose(condition.names, spans)
    corners = _corners(len(loose))
    if len(loose) <= _MOST_FOR_ALL_CORNERS:
        corners = [(MID,) * len(loose), *product((LOW, HIGH), repeat=len(loose))]
    held: Floats = np.fmax.reduce(np.abs(np.sign(_results(condition, loose, corners, spans, rows))))
    return held


def _results(
    expression: Expression, loose: list[str], corners: list[tuple[int, ...]], spans: Spans, rows: int
) -> Floats:
    values = _sampled(expression.names, loose, corners, spans)
    return evaluate(expression, values, len(corners) * rows).reshape(len(corners), rows)


def _loose(names: Sequence[str], spans: Spans) -> list[str]:
    return [name for name in names if (spans[name].low < spans[name].high).any()]


def _corners(count: int) -> list[tuple[int, ...]]:
    """The middle; each input alone at its two ends; then all at once, which is what moves a max or a min."""
    alone = [
        tuple(end if other == moved else MID for other in range(count))
        for moved in range(count)
        for end in (LOW, HIGH)
    ]
    together = [(LOW,) * count, (HIGH,) * count] if count > 1 else []
    return [(MID,) * count, *alone, *together]


def _sampled(
    names: Sequence[str], loose: list[str], corners: list[tuple[int, ...]], spans: Spans
) -> dict[str, Floats]:
    moved = dict(zip(loose, zip(*corners, strict=True), strict=True))
    fixed = (MID,) * len(corners)
    return {name: np.concatenate([spans[name].ends[end] for end in moved.get(name, fixed)]) for name in names}


def _extremes(results: Floats, count: int) -> tuple[Floats, Floats]:
    """Over so short a stretch a formula is linear, so the effects of its inputs add up."""
    shifts = (results[1 : 1 + 2 * count] - results[0]).reshape(count, 2, *results.shape[1:])
    fall = np.fmin(np.fmin.reduce(shifts, axis=1), 0).sum(axis=0)
    rise = np.fmax(np.fmax.reduce(shifts, axis=1), 0).sum(axis=0)
    return np.fmin(results[0] + fall, np.fmin.reduce(results)), np.fmax(
        results[0] + rise, np.fmax.reduce(results)
    )
