"""Fits rows of points whose corners are already known."""

import math
from collections.abc import Sequence
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans, Complexes
from ..outline import Outline
from ..spans import Spans
from .fit import FittedOutlines, fit_sources
from .source import FitOptions, FitSource


class MarkedRow(NamedTuple):
    """Points close together, and which are `corners`. A closed row ends with its first point."""

    points: Complexes
    corners: Booleans


def fitted_rows(
    rows: Sequence[MarkedRow], tolerance: float, corner_angle: float = math.pi
) -> FittedOutlines:
    """An outline for each row. Other points stay sharp if they turn by over `corner_angle`."""
    groups = [_between_corners(row) for row in rows]
    sides = [side for group in groups for side in group]
    heights = np.array([_height(side) for side in sides])
    is_straight = heights <= tolerance
    deviation = float(heights[is_straight].max(initial=0))
    fitted = [
        Outline(side[[0, -1]]) if flat else Outline(side)
        for side, flat in zip(sides, is_straight, strict=True)
    ]
    curved = np.flatnonzero(~is_straight)
    if len(curved):
        sources = [FitSource(fitted[k], np.zeros(len(fitted[k]), dtype=bool)) for k in curved]
        fit = fit_sources(sources, FitOptions(tolerance, corner_angle))
        deviation = max(deviation, fit.deviation)
        for index, outline in zip(curved, fit.outlines, strict=True):
            fitted[index] = outline

    remaining = iter(fitted)
    outlines = []
    for row, group in zip(rows, groups, strict=True):
        spans = Spans.concatenate(side.spans for side in islice(remaining, len(group)))
        outlines.append(Outline.from_spans(spans, closed=row.points[0] == row.points[-1]))
    return FittedOutlines(outlines, deviation, [])


def _between_corners(row: MarkedRow) -> list[Complexes]:
    points = row.points
    cuts = np.flatnonzero(row.corners[:-1])
    if points[0] == points[-1] and len(cuts):
        points = np.append(points[cuts[0] : -1], points[: cuts[0] + 1])
        cuts = cuts - cuts[0]
    bounds = np.union1d(cuts, [0, len(points) - 1])
    return [points[first : last + 1] for first, last in pairwise(bounds)]


def _height(points: Complexes) -> float:
    """How far the points lie from their chord."""
    chord = points[-1] - points[0]
    if chord == 0:
        return math.inf
    local = (points - points[0]) * np.conj(chord) / abs(chord)
    return float(np.abs(local - local.real.clip(0, abs(chord))).max())
