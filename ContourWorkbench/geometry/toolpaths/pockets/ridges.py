"""Clearing what a step over of more than half the cutter leaves between two rings.

The outer ring clears the floor up to one radius r within it, where the *middle* rings lie. The
inner ring lies a further h ≤ r within those, and clears whatever is within r of it. Every point of
a ridge is less than h from a middle ring, so cutting the middle rings would clear them all. Only
their parts far from the inner ring are needed.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...outlines.nearest import nearest_spans
from ...outlines.outline import Outline, all_spans
from ...outlines.spans import Spans
from ...outlines.stations import vertex_stations
from .clipping import parts_outside
from .detours import Detour, with_detours
from .links import straight
from .pocketing import Pocketing
from .zones import near_offset


class RidgePasses(NamedTuple):
    """The inner rings with their detours, and for each middle ring the parts to be cut apart."""

    inner_paths: list[Outline]
    loose_parts: list[list[Outline]]


def ridge_passes(
    middle: Sequence[Outline], inner: Sequence[Outline], pocketing: Pocketing
) -> RidgePasses:
    """A ridge in a corner is cleared by a detour of the inner ring, and any other by itself."""
    needed = parts_outside(middle, near_offset(inner, _covered_distance(pocketing)))
    parts = [(index, part) for index, some in enumerate(needed) for part in some]
    if not (parts and inner):
        return RidgePasses(list(inner), needed)

    spans, owners = all_spans(inner)
    starts = np.array([part.vertices[0] for _, part in parts])
    nearest = nearest_spans(spans, starts)
    fractions = spans[nearest.indices].fractions_of(starts).clip(0, 1)
    feet = spans[nearest.indices].points_at(fractions)
    first_spans = np.searchsorted(owners, np.arange(len(inner)))
    loose: list[list[Outline]] = [[] for _ in middle]
    detours = defaultdict(list)
    for (index, part), span, fraction, foot in zip(
        parts, nearest.indices, fractions, feet, strict=True
    ):
        # The foot lies a step within the outer ring and the part a radius, so a line between them
        # stays within that ring if it is no longer than both together.
        if part.closed or abs(part.vertices[-1] - foot) > pocketing.radius + pocketing.step:
            loose[index].append(part)
            continue
        ring = owners[span]
        station = vertex_stations(inner[ring])[span - first_spans[ring]]
        way = [straight(foot, part.vertices[0]), part.spans, straight(part.vertices[-1], foot)]
        detour = Detour(station + fraction * spans.lengths[span], Spans.concatenate(way))
        detours[ring].append(detour)
    return RidgePasses([with_detours(ring, detours[i]) for i, ring in enumerate(inner)], loose)


def _covered_distance(pocketing: Pocketing) -> float:
    """Where a middle ring is this near the inner one, no ridge lies behind it.

    Take a point q of the middle ring, and a point c of the inner ring at a distance D from it.
    As c is at least r + h from the outer ring, it is at most √((D² - h²)(1 + h / r)) from the
    point h behind q. With both ends of that line within r of c, all of it is cleared.
    """
    radius = pocketing.radius
    between = pocketing.step - radius
    bound = math.sqrt(between**2 + radius**3 / (radius + between))
    return min(radius, bound) - pocketing.overlap / 2
