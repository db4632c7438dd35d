"""Finds the corners in a row of points: Patrikalakis 8.1, note 1."""

import numpy as np

from ...arrays import Floats, Integers
from ..vectors import angles, norms

_ARM = 8
"""In tolerances: the least length over which a direction is taken, so that noise is no corner."""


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
    around = np.maximum(wide[wrapped(before)], wide[wrapped(after)])
    sharp = (wide >= least_turn) & (wide >= 4 * around) & (narrow >= 0.75 * wide)
    peaks = [
        index
        for index in np.flatnonzero(sharp)
        if wide[index] >= wide[wrapped(np.arange(before[index], after[index]))].max()
    ]
    return np.array(peaks, dtype=int)
