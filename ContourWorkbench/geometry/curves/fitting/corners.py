"""Finds the corners in a row of points: Patrikalakis 8.1, note 1."""

from math import radians

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.vectors import angles, norms

_ARM = 8
"""In tolerances: the least length over which a direction is taken, so that noise is no corner."""

_SQUARE = radians(75)
"""Such a turn needs a gentle neighbour on one side only, since the other may be a corner too."""


def find_corners(points: Floats, closed: bool, least_turn: float, tolerance: float) -> Integers:
    """The points that turn by `least_turn` or more, all at once, and far more than those around.

    A sparse row turns a lot at every point and so has no corners: it stands for a smooth curve.
    """
    count = len(points)
    own = np.arange(count)

    def wrapped(indices: Integers) -> Integers:
        return indices % count if closed else indices.clip(0, count - 1)

    def turns(before: Integers, after: Integers) -> Floats:
        arriving, leaving = points - points[before], points[after] - points
        return angles(arriving, leaving) * (before != own) * (after != own)

    def arm_ends(sense: int) -> Integers:
        steps = np.ones(count, dtype=int)
        for _ in range(max(count // 4, 1).bit_length() - 1):
            short = norms(points[wrapped(own + sense * steps)] - points) < _ARM * tolerance
            if not short.any():
                break
            steps[short] *= 2
        return own + sense * steps

    before, after = arm_ends(-1), arm_ends(1)
    wide = turns(wrapped(before), wrapped(after))
    narrow = turns(wrapped(own - 1), wrapped(own + 1))
    beside = wrapped(np.array([before, after]))
    # An end does not turn, but that says nothing about how the curve bends there.
    inner = closed | ((beside > 0) & (beside < count - 1))
    abrupt = (wide >= 4 * wide[beside].max(axis=0)) & inner.any(axis=0)
    ends_curve = (wide >= _SQUARE) & ((wide >= 8 * wide[beside]) & inner).any(axis=0)
    sharp = (wide >= least_turn) & (abrupt | ends_curve) & (narrow >= 0.75 * wide)
    peaks = [
        index
        for index in np.flatnonzero(sharp)
        if wide[index] >= wide[wrapped(np.arange(before[index] + 1, after[index]))].max()
    ]
    return np.array(peaks, dtype=int)
