"""Tells which of several curves is the rail."""

import math
from collections.abc import Sequence

from ...core.vectors import norms
from .placing import Figure
from .sections import Profile

_FIRST = 0.5
"""In favour of the curve that was chosen first. All such weights are logarithms of size ratios."""

_UNSEATED = 2
"""Against a rail that does not pass through a profile's plane."""

_OPEN_ON_CLOSED = 0.7
"""Against a closed rail for an open profile, as the reverse is more usual."""

_ASTRAY = 2
"""The weight of the distance from a profile's centre to its seat."""

_MOST_COMPARED = 3
"""Of many curves, the first and so many of the largest are tried, each against so many others."""


def likeliest_rail(curves: Sequence[Profile]) -> int:
    """The index of the one that is large, and passes through the middle of the others."""
    figures = [Figure.of(profile) for profile in curves]
    largest = sorted(range(len(curves)), key=lambda k: -figures[k].radius)[:_MOST_COMPARED]
    candidates = [k for k in sorted({0, *largest}) if len(curves[k]) == 1]

    def cost(number: int) -> float:
        others = [figure for k, figure in enumerate(figures) if k != number][:_MOST_COMPARED]
        costs = [_cost(figures[number], other) for other in others]
        return sum(costs) / max(len(costs), 1) - _FIRST * (number == 0)

    return min(candidates, key=cost, default=0)


def _cost(rail: Figure, profile: Figure) -> float:
    (curve,) = rail.profile
    cost = math.log(profile.radius / rail.radius)
    cost += _OPEN_ON_CLOSED * (curve.closed and not profile.profile[0].closed)
    seat = profile.seat_on(curve)
    if seat is None:
        return cost + _UNSEATED
    distance = float(norms(curve.points_at(seat) - profile.centre))
    return cost + _ASTRAY * math.log1p(distance / profile.radius)
