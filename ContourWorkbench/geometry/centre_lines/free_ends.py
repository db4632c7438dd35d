"""Where a stroke ends: in the middle of a round cap, as a pen does, or on a square one."""

import numpy as np

from ..core.arrays import Complexes, Floats
from ..outlines.crossings import span_intersections
from ..outlines.spans import Spans
from .limbs import Stump

_LONGEST_RAY = 8
"""In radii of the stroke."""
_TOWARDS_CORNERS = np.radians([-55, -45, -35, 35, 45, 55])
_SQUARE = 1.25
"""A cap is square if it reaches so many radii towards a corner. A sharp one reaches √2."""


def end_points(stumps: list[Stump], borders: Spans, *, extend: bool) -> Complexes:
    """The end ahead of each stump. Without `extend`, a square cap counts as a round one."""
    points, directions, radii = (np.array(column) for column in zip(*stumps, strict=True))
    ahead = _clear_lengths(points, directions, _LONGEST_RAY * radii, borders)
    middles = points + directions * (ahead - radii).clip(min=0)
    if not extend:
        return middles
    fan = np.outer(np.exp(1j * _TOWARDS_CORNERS), directions)
    starts, most = (np.tile(values, len(fan)) for values in (middles, _LONGEST_RAY * radii))
    reaches = _clear_lengths(starts, fan.ravel(), most, borders).reshape(fan.shape)
    is_square = reaches.max(axis=0) > _SQUARE * radii
    return np.where(is_square, points + directions * ahead, middles)


def _clear_lengths(
    starts: Complexes, directions: Complexes, most: Floats, borders: Spans
) -> Floats:
    """How far each ray runs before it meets a border; zero if that is further than `most`."""
    rays = Spans(starts, starts + directions * most, np.zeros(len(starts)))
    found = span_intersections(rays, borders)
    fractions = np.full(len(starts), np.inf)
    np.minimum.at(fractions, found.first, found.first_fractions)
    return np.where(np.isfinite(fractions), fractions, 0) * most
