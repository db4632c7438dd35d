"""Finds the dense polylines in outlines, which stand for curves, and fits arcs to just those."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans
from ..outline import Outline
from ..spans import Spans
from .fit import FittedOutlines, fit_sources
from .source import FitOptions, FitSource

_FEWEST_LINES = 6
"""A shorter run gains too little, and is more likely to be meant as it is drawn."""

_LARGEST_SAGITTA = 2
"""In tolerances, of an arc through the vertices. The fit can halve that, by passing within them."""


class _Run(NamedTuple):
    """The spans of an outline from `first` up to, but without, `end`."""

    outline: int
    first: int
    end: int


def with_polylines_fitted(outlines: Sequence[Outline], tolerance: float) -> FittedOutlines:
    """The outlines, with arcs for each run of short lines where those are fewer.

    All other lines and arcs, and all corners, stay exactly as they are.
    """
    options = FitOptions(tolerance)
    results = list(outlines)
    runs: list[_Run] = []
    for index, outline in enumerate(outlines):
        if np.count_nonzero(outline.bulges == 0) < _FEWEST_LINES:
            continue
        is_fine = _fine_joints(outline, options)
        if is_fine[0] and not is_fine.all():
            # No run may lead across the start.
            start = int(is_fine.argmin())
            results[index] = outline.started_at(start)
            is_fine = np.roll(is_fine, -start)
        runs += _runs(index, is_fine)
    if not runs:
        return FittedOutlines(list(outlines), 0.0, [])

    fit = fit_sources([_source(results[run.outline], run) for run in runs], options)
    changed = set()
    # From the last on, so that the indices of the other runs still hold.
    for run, fitted in reversed(list(zip(runs, fit.outlines, strict=True))):
        if len(fitted) < run.end - run.first:
            results[run.outline] = _spliced(results[run.outline], run, fitted)
            changed.add(run.outline)
    results = [results[index] if index in changed else one for index, one in enumerate(outlines)]
    return FittedOutlines(results, fit.deviation if changed else 0.0, [])


def _fine_joints(outline: Outline, options: FitOptions) -> Booleans:
    """Whether each span starts at a joint between two lines that one arc could stand for."""
    lengths = outline.spans.lengths
    turns = np.abs(outline.turns)
    is_line = outline.bulges == 0
    sagittas = turns * np.minimum(lengths, np.roll(lengths, 1)) / 8
    is_fine = is_line & np.roll(is_line, 1) & (turns <= options.corner_angle)
    is_fine &= sagittas <= _LARGEST_SAGITTA * options.tolerance
    is_fine[0] &= outline.closed
    return is_fine


def _runs(index: int, is_fine: Booleans) -> list[_Run]:
    firsts = np.union1d(0, np.flatnonzero(~is_fine))
    ends = np.append(firsts[1:], len(is_fine))
    is_long = ends - firsts >= _FEWEST_LINES
    pairs = zip(firsts[is_long].tolist(), ends[is_long].tolist(), strict=True)
    return [_Run(index, first, end) for first, end in pairs]


def _source(outline: Outline, run: _Run) -> FitSource:
    lines = Outline(outline.vertices[run.first : run.end + 1])
    return FitSource(lines, exact=np.ones(len(lines), dtype=bool))


def _spliced(outline: Outline, run: _Run, fitted: Outline) -> Outline:
    spans = Spans.concatenate([outline.spans[: run.first], fitted.spans, outline.spans[run.end :]])
    return Outline.from_spans(spans, closed=outline.closed)
