"""Cutting off the ends of an offset's candidates that plainly lie too near the outlines.

This is only for speed. On a dense, rough outline each candidate crosses hundreds of others, and
nearly always in an end that lies within the distance of some vertex.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ...core.arrays import Complexes, Floats, Integers
from ...core.nearness import point_tree
from ...core.plane import as_rows
from ...core.progress import checkpoint
from ..circles import circle_intersections
from ..spans import Spans
from .margins import Margins

_MOST_DISCS = 12  # for each end; whatever is left is trimmed with the rest of the pieces


class Shaved(NamedTuple):
    """What is left of some spans, and the index that each had among them."""

    spans: Spans
    origins: Integers


def shaved(spans: Spans, vertices: Complexes, distance: float, margins: Margins) -> Shaved:
    """The spans less any ends that lie within the size of `distance` of the `vertices`."""
    tree = point_tree(vertices)
    radius = abs(distance) - margins.stub
    origins = np.flatnonzero(spans.lengths > margins.speck)
    spans = spans[origins]
    # Each round shaves the starts and reverses the spans, so two shave both ends.
    for _ in range(2):
        covered = _covered_fractions(spans, vertices, tree, radius, margins)
        remains = (1 - covered) * spans.lengths > margins.speck
        spans = spans[remains].between(1, covered[remains])
        origins = origins[remains]
    return Shaved(spans, origins)


def _covered_fractions(
    spans: Spans, centres: Complexes, tree: cKDTree, radius: float, margins: Margins
) -> Floats:
    """How far from its start each span runs through discs about the `centres` without a break."""
    reached = np.zeros(len(spans))
    active = np.arange(len(spans))
    for _ in range(_MOST_DISCS):
        checkpoint()
        points = spans[active].points_at(reached[active])
        gaps, nearest = tree.query(as_rows(points), distance_upper_bound=max(radius, 0))
        # A point on the rim of the disc that it has just left does not count as within it.
        within = gaps < radius - margins.tolerance
        active = active[within]
        centre = centres[nearest[within]]
        half_rims = Spans(centre + radius, centre - radius, np.ones(len(active)))
        on_rim = circle_intersections(spans[active], half_rims, 0).fractions
        next_exit = np.where(on_rim > reached[active], on_rim, np.inf).min(axis=0)
        reached[active] = next_exit.clip(max=1)
        active = active[reached[active] < 1]
    return reached
