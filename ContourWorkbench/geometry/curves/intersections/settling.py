"""Where two flat subcurves come within the tolerance: the third step of Lasser II.

Lasser intersects the legs of the polygons and subdivides on for accuracy. Here a pair is settled
as soon as it is sure to meet in at most one point or one stretch. Newton's method does the rest.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans, Floats, Integers, quotient
from ...core.vectors import dots, norms, units
from .. import bezier
from .newton import closest_fractions, gaps_at
from .subcurves import Subcurves

_NEWTON_STEPS = 12

_CONVERGED = 1e-9
"""A step of a fraction at which Newton's method stops. These points are only samples."""

_TURN_MARGIN = 1.5
"""Chords must differ by this multiple of their subcurves' turns, to rule out parallel tangents."""

_LEAST_SINE = 1e-3
"""Straight subcurves at a smaller angle may lie side by side, and are sampled."""

_APART = 1.04
"""In tolerances. A pair that is nowhere closer has no intersection."""

_TOGETHER = 1.08
"""In tolerances. A pair that is nowhere further apart lies side by side. This exceeds `_APART`,
so that curves at a steady distance are one or the other, and are not halved for ever."""


class SubcurveIntersections(NamedTuple):
    """SubcurvePairs of subcurves, each of which meets in one connected set.

    `cells` (n, 2, 2) has the range of parameters of each of the two subcurves. `marks` (n, 3, 2)
    has three pairs of parameters: where the set begins, where the curves are closest, and where it
    ends. `gaps` is the least distance.
    """

    cells: Floats
    marks: Floats
    gaps: Floats

    @staticmethod
    def of(
        first: Subcurves, second: Subcurves, s: Floats, t: Floats, gaps: Floats
    ) -> SubcurveIntersections:
        """From the fractions of the three marks on the `first` and on the `second` subcurves."""
        return SubcurveIntersections(
            np.stack([first.parameters, second.parameters], axis=1),
            np.stack([first.parameters_at(s), second.parameters_at(t)], axis=-1),
            gaps,
        )

    @staticmethod
    def concatenate(batches: Iterable[SubcurveIntersections]) -> SubcurveIntersections:
        return SubcurveIntersections(
            *(np.concatenate(column) for column in zip(*batches, strict=True))
        )

    def swapped(self) -> SubcurveIntersections:
        """The same intersections, seen from the second subcurve."""
        return SubcurveIntersections(self.cells[:, ::-1], self.marks[..., ::-1], self.gaps)

    def take(self, index: Integers | Booleans) -> SubcurveIntersections:
        return SubcurveIntersections(*(column[index] for column in self))


def settle(
    first: Subcurves, second: Subcurves, tolerance: float
) -> tuple[SubcurveIntersections, Booleans]:
    """The intersections of pairs of flat subcurves, and which pairs need more subdivision."""
    sines = norms(np.cross(first.directions, second.directions))
    # Subcurves that share no tangent direction meet once at most.
    single = (
        (sines > _TURN_MARGIN * (first.turns + second.turns) + _LEAST_SINE)
        | first.tiny
        | second.tiny
    )
    alongside = np.flatnonzero(~single)
    s, t, gaps = _gaps(first[alongside], second[alongside])
    lengths = norms(gaps)
    # Between its samples, the gap strays from a straight line by less than this.
    bends = norms(np.diff(gaps, 2, axis=1)).max(axis=1) / 4
    apart = dots(gaps, units(gaps.mean(axis=1))[:, None]).min(axis=1) - bends > _APART * tolerance
    together = ~apart & (lengths.max(axis=1) + bends <= _TOGETHER * tolerance)
    changes = np.diff(gaps, axis=1)
    trend = changes.mean(axis=1, keepdims=True)
    steady = (norms(changes - trend) < norms(trend) / 2).all(axis=1)
    single[alongside] = steady & ~apart & ~together
    unsettled = ~single
    unsettled[alongside[apart | together]] = False

    rows = np.flatnonzero(together & (lengths.min(axis=1) <= tolerance))
    closest = lengths[rows].argmin(axis=1)
    marks = rows[:, None], closest[:, None] * [0, 1, 0] + [0, 0, -1]
    pairs = alongside[rows]
    stretches = SubcurveIntersections.of(
        first[pairs], second[pairs], s[marks], t[marks], lengths[rows, closest]
    )
    points = _closest_points(first[single], second[single])
    return SubcurveIntersections.concatenate(
        [stretches, points.take(points.gaps <= tolerance)]
    ), unsettled


def _gaps(first: Subcurves, second: Subcurves) -> tuple[Floats, Floats, Floats]:
    """Samples of the stretch along which two subcurves lie side by side.

    Returns rows of their fractions on each subcurve, and of the vectors between those points.
    """
    along = second.directions[:, None]
    reach = _fractions_level_with(first, second.polygons[:, [0, -1]], along)
    s = np.linspace(reach[:, 0], reach[:, 1], max(7, 2 * first.poles.shape[1] - 1), axis=1)
    points = bezier.rational_derivatives(first.poles[:, None], s, 0)[0]
    t = _fractions_level_with(second, points, along)
    return s, t, points - bezier.rational_derivatives(second.poles[:, None], t, 0)[0]


def _fractions_level_with(subcurves: Subcurves, points: Floats, along: Floats) -> Floats:
    """Where each subcurve is as far `along` as each of its points, or else its nearer end."""
    levels = dots(points - subcurves.polygons[:, :1], along)
    heights = dots(subcurves.polygons - subcurves.polygons[:, :1], along)
    poles = bezier.homogeneous(heights[..., None], subcurves.poles[..., -1])[:, None]
    t = np.clip(quotient(levels, heights[:, -1:], 0), 0, 1)
    for _ in range(_NEWTON_STEPS):
        height, slope = bezier.rational_derivatives(poles, t, 1)[..., 0]
        previous, t = t, np.clip(t + quotient(levels - height, slope, 0), 0, 1)
        if np.abs(t - previous).max(initial=0) < _CONVERGED:
            break
    return t


def _closest_points(first: Subcurves, second: Subcurves) -> SubcurveIntersections:
    poles = np.stack([first.poles, second.poles], axis=1)
    fractions = closest_fractions(poles, np.full((len(first), 2), 0.5))
    s, t = np.tile(fractions.T[..., None], 3)
    return SubcurveIntersections.of(first, second, s, t, gaps_at(poles, fractions))
