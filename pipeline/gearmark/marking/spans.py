"""Values together with their rounding, and what a step gives as its inputs move within it.

A span is an array of shape (3, rows): the least value a student may have carried, the value itself, and
the greatest.
"""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from gearmark.course.model import Formula, Options, Step
from gearmark.engine.methods import evaluate, permitted
from gearmark.formula.expression import Expression
from gearmark.formula.library.rounding import last_place, to_figures
from gearmark.formula.values import NOISE, Bools, Floats, Indices, slack

Span = Floats
Spans = Mapping[str, Span]
LOW, MID, HIGH = 0, 1, 2
_MOST_FOR_ALL_CORNERS = 4
_TIE = 10 * NOISE


class Reach(NamedTuple):
    """The bands of a step, widened by the rounding of its inputs. Shapes are (rows, bands)."""

    low: Floats
    mid: Floats
    high: Floats
    permitted: Bools

    def span(self, band: Indices | int) -> Span:
        rows = np.arange(len(self.low))
        found = np.stack([self.low[rows, band], self.mid[rows, band], self.high[rows, band]])
        return np.where(self.permitted[rows, band], found, np.nan)


def point(values: Floats) -> Span:
    return np.stack([values, values, values])


def hull(span: Span, *others: Floats) -> Span:
    """The span, stretched to hold the other values."""
    ends = [span[LOW], span[HIGH], *others]
    return np.stack([np.fmin.reduce(ends), span[MID], np.fmax.reduce(ends)])


def take(spans: Spans, names: Sequence[str], rows: Indices) -> dict[str, Span]:
    return {name: spans[name][:, rows] for name in names}


def middles(spans: Spans) -> dict[str, Floats]:
    return {name: span[MID] for name, span in spans.items()}


def is_rounded(written: Floats, figures: int) -> Bools:
    return np.abs(to_figures(written, figures) - written) <= slack(written)


def rounding_of(written: Floats, figures: int) -> Span:
    """What may stand behind a written value. Fewer figures than the course asks for make it no wider.

    >>> rounding_of(np.array([400.0]), 3).ravel().tolist()
    [399.5, 400.0, 400.5]
    """
    half = last_place(written, figures) / np.where(is_rounded(written, figures), 2, 20)
    return hull(np.stack([written - half, written, written + half]), *or_rounded(point(written), figures))


def or_rounded(span: Span, figures: int) -> Span:
    """A value that was not written down may have been carried whole or rounded, a half either way."""
    low, high = span[LOW] - _TIE * np.abs(span[LOW]), span[HIGH] + _TIE * np.abs(span[HIGH])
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
    if isinstance(step.method, Formula):
        least, greatest = _extremes(low, len(loose))
    mid = (low[0] + high[0]) / 2
    return Reach(least, np.where(np.isnan(mid), (least + greatest) / 2, mid), greatest, anywhere)


def span_of(expression: Expression, spans: Spans, rows: int) -> Span:
    loose = _loose(expression.names, spans)
    results = _results(expression, loose, _corners(len(loose)), spans, rows)
    least, greatest = _extremes(results, len(loose))
    return np.stack([least, results[0], greatest])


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
    return [name for name in names if (spans[name][LOW] < spans[name][HIGH]).any()]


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
    ends = {name: [corner[index] for corner in corners] for index, name in enumerate(loose)}
    return {name: spans[name][ends.get(name, [MID] * len(corners))].ravel() for name in names}


def _extremes(results: Floats, count: int) -> tuple[Floats, Floats]:
    """Over so short a stretch a formula is linear, so the effects of its inputs add up."""
    shifts = (results[1 : 1 + 2 * count] - results[0]).reshape(count, 2, *results.shape[1:])
    fall = np.fmin(np.fmin.reduce(shifts, axis=1), 0).sum(axis=0)
    rise = np.fmax(np.fmax.reduce(shifts, axis=1), 0).sum(axis=0)
    return np.fmin(results[0] + fall, np.fmin.reduce(results)), np.fmax(
        results[0] + rise, np.fmax.reduce(results)
    )
