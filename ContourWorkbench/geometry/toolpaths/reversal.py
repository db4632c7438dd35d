"""Notices that an edited outline runs the other way, which exchanges its left and its right."""

from collections.abc import Sequence

import numpy as np

from ..core.arrays import Complexes
from ..outlines.nearest import nearest_spans
from ..outlines.outline import Outline, all_spans
from ..outlines.spans import Spans

_MOST_HEADINGS = 16
_ON_THE_OUTLINE = 0.05
_PARALLEL = 0.9


def headings_of(outlines: Sequence[Outline]) -> Complexes:
    """A row of points along the outlines, and a row of the directions of travel there."""
    spans = Spans.concatenate(one.spans[:: 1 + len(one) // _MOST_HEADINGS] for one in outlines)
    return np.array([spans.midpoints, spans.tangents_at(0.5)])


def reversed_at(outlines: Sequence[Outline], headings: Complexes) -> complex | None:
    """A place where an outline still passes through earlier `headings`, but against them."""
    (spans, owners), (points, directions) = all_spans(outlines), headings
    index, gaps = nearest_spans(spans, points)
    near = spans[index]
    agreement = (near.tangents_at(near.fractions_of(points).clip(0, 1)) / directions).real
    votes = np.sign(agreement) * (np.abs(agreement) > _PARALLEL) * (gaps < _ON_THE_OUTLINE)
    totals = np.bincount(owners[index], votes, len(outlines))
    # A loop that was moved by its own width has one side where the opposite one was.
    turned = totals < [-int(outline.closed) for outline in outlines]
    against = np.flatnonzero(turned[owners[index]] & (votes < 0))
    return complex(points[against[0]]) if len(against) else None
