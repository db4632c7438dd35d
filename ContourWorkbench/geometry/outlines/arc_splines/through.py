"""The spline through every point with about one arc to each: Sabin 2.3.

Each chord carries a biarc. Newton's method turns the tangents at the points until the curvature
is the same on both sides of each, so that the arcs which meet there are one. Here `angles` has two
rows: the angles from the chords to their start tangents, and to their end tangents.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import LinAlgError, solve_banded

from ...core.arrays import Booleans, Floats
from ...core.plane import turn
from ...core.progress import checkpoint
from .. import biarc
from ..outline import Outline
from ..spans import Spans
from .controls import JOINT_MARGIN, Controls

_SETTLED, _ROUGHLY_SETTLED = 1e-12, 3e-3
_MOST_STEPS = 16
_MOST_ATTEMPTS = 4
_LARGEST_STEP = 0.3
_LARGEST_ANGLE = np.radians(179.95)


def through(
    controls: Controls,
    start_tangent: complex | None = None,
    end_tangent: complex | None = None,
    *,
    rough: bool = False,
) -> Outline:
    """Two arcs to each chord, of which those that meet at a smooth point lie on one circle.

    An end with no given tangent, like a sharp point, lies on the arc through its neighbour. Where
    the points allow no solution the two arcs at a point stay apart, and still tangent. They also
    do in a `rough` solution, which is only good to look at.
    """
    angles = np.array(controls.circle_angles)
    free = np.array([controls.sharp_starts, controls.sharp_ends])
    for end, tangent in ((0, start_tangent), (-1, end_tangent)):
        if tangent is not None:
            angles[end, end], free[end, end] = turn(controls.chords[end], np.array(tangent)), False
            if abs(angles[end, end]) > _LARGEST_ANGLE:
                raise controls.error(end, "the tangent points straight back; turn it round")

    margins: Floats = np.full(len(controls.chords), JOINT_MARGIN)
    settled = _ROUGHLY_SETTLED if rough else _SETTLED
    for attempt in range(_MOST_ATTEMPTS):
        system = _System(np.abs(controls.chords), ~controls.sharp_starts, free, margins)
        solution, jumps = system.solved_from(angles, settled)
        if jumps.max() < settled or attempt == _MOST_ATTEMPTS - 1:
            break
        # Shippey's joint is the tamer one: give it to the two chords at the worst points.
        worst = jumps > jumps.max() / 10
        margins = np.where(worst | np.roll(worst, -1), biarc.BISECTOR, margins)
    pairs = system.biarcs(solution)
    middles = controls.starts + pairs.ends[:, 0] * controls.chords
    vertices = np.append(np.column_stack([controls.starts, middles]), controls.ends[-1])
    return Outline(vertices, pairs.bulges.ravel())


@dataclass(frozen=True)
class _System:
    """One equation and one unknown turn of the tangent at the start of each `smooth` chord."""

    lengths: Floats
    smooth: Booleans
    free: Booleans
    margins: Floats

    def solved_from(self, angles: Floats, settled: float) -> tuple[Floats, Floats]:
        """The angles after Newton's iteration, and the jump in curvature left at each point."""
        nudges = np.array([[0, 0], [1, 0], [0, 1]]).T[..., None]
        shorter = np.minimum(self.lengths, np.roll(self.lengths, 1))
        for step in range(_MOST_STEPS + 1):
            checkpoint()
            # The joint depends on the ratio of a chord's angles, so the nudge scales with them.
            nudge = 1e-7 * np.abs(angles).sum(axis=0) + 1e-20
            curvatures = self.biarcs(angles[:, None] + nudges * nudge).curvatures
            leaving = curvatures[..., 0] / self.lengths
            arriving = curvatures[..., 1] / self.lengths
            jumps = (leaving[0] - np.roll(arriving[0], 1)) * self.smooth
            if (np.abs(jumps) * shorter).max() < settled or step == _MOST_STEPS:
                break
            leaving_rates = (leaving[1:] - leaving[0]) / nudge
            arriving_rates = np.roll((arriving[1:] - arriving[0]) / nudge, 1, axis=1)
            bands = [
                -arriving_rates[0] * (self.smooth & np.roll(self.smooth, 1)),
                np.where(self.smooth, leaving_rates[0] - arriving_rates[1], 1),
                leaving_rates[1] * (self.smooth & np.roll(self.smooth, -1)),
            ]
            try:
                turns = _solve_cyclic(np.array(bands), -jumps).clip(-_LARGEST_STEP, _LARGEST_STEP)
            except LinAlgError:
                break
            at_points = np.array([angles[0], np.roll(angles[1], 1)])
            turns[np.abs(at_points + turns).max(axis=0) > _LARGEST_ANGLE] = 0
            angles = angles + np.array([turns, np.roll(turns, -1)])
        return angles, np.abs(jumps) * shorter

    def biarcs(self, angles: Floats) -> Spans:
        """The biarcs on chords from 0 to 1. A free end mirrors the other, to make a single arc."""
        first = np.where(self.free[0], -angles[1], angles[0])
        last = np.where(self.free[1], -first, angles[1])
        joints = biarc.fair_joints(first, last, self.margins)
        return biarc.biarcs(np.array(0j), np.array(1 + 0j), first, last, joints)


def _solve_cyclic(bands: Floats, values: Floats) -> Floats:
    """Solve a system whose row i has `bands[:, i]` in the columns i - 1, i and i + 1, cyclically.

    Folding the ring, to the order 0, n - 1, 1, n - 2 and so on, gives an ordinary band of five.
    """
    count = len(values)
    index = np.arange(count)
    folded = np.minimum(2 * index, 2 * (count - index) - 1)
    matrix = np.zeros((5, count))
    for band, shift in zip(bands, (1, 0, -1), strict=True):
        columns = np.roll(folded, shift)
        matrix[2 + folded - columns, columns] += band
    return solve_banded((2, 2), matrix, values[np.argsort(folded)])[folded]
