"""The curvature along a chain of curves, with its inflections and joints: Patrikalakis 8.2.2."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Floats, Integers, quotient
from ..core.grouping import ranks
from ..core.progress import checkpoint, tracked
from ..core.tolerances import REPORTED_KINK
from ..core.vectors import angles, norms, units
from . import bezier
from .bezier_chains import BezierChains
from .bspline import SplineCurve
from .curvature import curvature_binormals, curvature_slopes, inflections, view_normal

CURVATURE_STEP = 1e-3
"""A smooth joint at which curvature changes by more than this part of itself is only G1."""

_NOISE = 1e-6
"""A change of curvature that would turn the whole chain by less than this is none."""

_PANELS = 1000
"""Lengths are integrated over about this many parts of a chain, and at least one to a piece."""

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)

_STANDSTILL = 1e-7
"""At a speed below this part of its length, a piece has no tangent to speak of."""

_BESIDE = 1e-4
"""The step of the fraction from a standstill to where the derivatives are taken."""

_TYPICAL = 0.9
"""The part of the bent length that counts as typical, so that a spike does not set the scale."""


class Joint(NamedTuple):
    """Where two edges, or two pieces of a spline, meet.

    `continuity` is "G0" at a corner, "G1" where only the tangent is shared, and "G2" where the
    curvature is too. `angle` is in radians, `curvature_jump` in 1/mm and `slope_jump` in 1/mm².
    """

    point: Floats
    length: float
    continuity: str
    angle: float
    curvature_jump: float
    slope_jump: float


@dataclass(frozen=True, eq=False)
class CurvatureProfile:
    """Samples along one chain of curves. Each knot is sampled on both sides, so a step is sharp.

    `lengths` are measured from the start. `vectors` point to the centre of curvature, and are as
    long as the curvature. `signed` is the curvature seen from the tip of `normal`, positive in a
    left turn. `joints` are those between curves, and the knots within one that are not G2.
    `worst_jump` is the largest step in curvature or, if there is none, in its slope.
    """

    points: Floats
    lengths: Floats
    vectors: Floats
    signed: Floats
    normal: Floats
    inflections: Floats
    inflection_lengths: Floats
    joints: list[Joint]
    worst_jump: Joint | None

    @property
    def curvatures(self) -> Floats:
        """The true curvature at each sample, without a sign, in 1/mm."""
        return norms(self.vectors)


def curvature_profile(
    curves: Sequence[SplineCurve],
    forward: Booleans,
    samples: int,
    *,
    closed: bool,
    normal: Floats | None = None,
) -> CurvatureProfile:
    """The profile of spatial curves that follow one another, with at least that many samples.

    Those that are not `forward` are travelled backwards. The `normal` defaults to that of the
    plane which fits the curves best.
    """
    chain = _MeasuredChain(curves, forward, closed)
    piece, fractions = chain.spread(samples)
    points, first, second, _ = chain.derivatives(piece, fractions)
    normal = view_normal(points) if normal is None else normal
    binormals = curvature_binormals(first, second)
    joints = chain.joints()
    turning_points = chain.inflections(joints, normal)
    return CurvatureProfile(
        points,
        chain.lengths_at(piece, fractions),
        np.cross(binormals, units(first)),
        binormals @ normal,
        normal,
        chain.derivatives(*turning_points)[0],
        chain.lengths_at(*turning_points),
        [
            joint
            for joint, ends_curve in zip(joints, chain.ends_curve, strict=False)
            if ends_curve or joint.continuity != "G2"
        ],
        _worst([joint for joint in joints if _is_jump(joint, chain.length)]),
    )


def worst_jump(profiles: Sequence[CurvatureProfile]) -> Joint | None:
    return _worst([profile.worst_jump for profile in profiles if profile.worst_jump is not None])


def typical_curvature(profiles: Sequence[CurvatureProfile]) -> float:
    """The curvature that nine tenths of the length which bends at all stays below, or zero."""
    values = np.concatenate([profile.curvatures for profile in profiles])
    lengths = np.concatenate([np.gradient(profile.lengths) for profile in profiles])
    order = values.argsort()
    totals = np.cumsum((lengths * (values * lengths.sum() > _NOISE))[order])
    return float(values[order[totals.searchsorted(_TYPICAL * totals[-1])]]) if totals[-1] else 0.0


def _is_jump(joint: Joint, length: float) -> bool:
    """Whether a joint on a curve of this length could be faired. Corners are taken as meant."""
    is_rough = joint.continuity == "G2" and joint.slope_jump * length**2 > _NOISE
    return is_rough or joint.continuity == "G1"


def _worst(jumps: Sequence[Joint]) -> Joint | None:
    steps = [joint for joint in jumps if joint.continuity == "G1"]
    if steps:
        return max(steps, key=lambda joint: joint.curvature_jump)
    return max(jumps, key=lambda joint: joint.slope_jump, default=None)


class _MeasuredChain:
    """Curves as one chain of Bezier pieces, with its lengths. A point is a piece and a fraction.

    Unlike a `SpaceCurve` it closes no gap and approximates nothing: flaws are what it is to show.
    """

    def __init__(self, curves: Sequence[SplineCurve], forward: Booleans, closed: bool) -> None:
        self._degree, self._closed = max(curve.degree for curve in curves), closed
        groups = [bezier.elevate(curve.beziers(), self._degree) for curve in tracked(curves)]
        pairs = zip(groups, forward, strict=True)
        self._pieces = np.concatenate([one if ahead else one[::-1, ::-1] for one, ahead in pairs])
        counts = np.array([len(group) for group in groups])
        curve, rank = ranks(counts)
        self.ends_curve = rank == counts[curve] - 1
        self._is_line = np.array([curve.degree == 1 for curve in curves])[curve]
        self._chain = BezierChains.single(self._pieces, closed)
        self._numbers = np.arange(len(self._pieces))
        self._panels = int(np.clip(_PANELS // len(self._pieces), 1, 32))
        piece, panel = np.divmod(np.arange(len(self._pieces) * self._panels), self._panels)
        lengths = self._length_between(piece, panel / self._panels, (panel + 1) / self._panels)
        self._starts = (np.cumsum(lengths) - lengths).reshape(-1, self._panels)
        self._spans = lengths.reshape(-1, self._panels).sum(axis=1)
        self.length = float(self._spans.sum())

    def derivatives(self, piece: Integers, fractions: Floats) -> Floats:
        """The points and three derivatives; where a piece stands still, those just beside."""
        values = self._evaluate(piece, fractions, 3)
        still = norms(values[1]) < _STANDSTILL * self._spans[piece]
        beside = fractions[still] + np.where(fractions[still] < 0.5, _BESIDE, -_BESIDE)
        values[1:, still] = self._evaluate(piece[still], beside, 3)[1:]
        values[2:, self._is_line[piece]] = 0
        values[0] += self._chain.origins[piece]
        return values

    def lengths_at(self, piece: Integers, fractions: Floats) -> Floats:
        panel = np.minimum(fractions * self._panels, self._panels - 1).astype(int)
        rest = self._length_between(piece, panel / self._panels, fractions)
        return self._starts[piece, panel] + rest

    def spread(self, samples: int) -> tuple[Integers, Floats]:
        """Points on every piece, its ends included: half by its length and half by its turning."""
        legs = np.diff(bezier.projected(self._chain.pieces), axis=1)
        turning = np.where(self._is_line, 0, bezier.leg_turns(legs))
        shares = self._spans / self.length + quotient(turning, turning.sum(), 0)
        steps = np.ceil(samples * shares / shares.sum()).astype(int)
        steps = np.maximum(steps, np.where(self._is_line, 1, 2))
        piece, rank = ranks(steps + 1)
        return piece, rank / steps[piece]

    def joints(self) -> list[Joint]:
        """The joint at the end of each piece that another follows."""
        following = self._chain.successors
        ending = np.flatnonzero(following >= 0)
        before = self.derivatives(ending, np.ones(len(ending)))
        after = self.derivatives(following[ending], np.zeros(len(ending)))
        turns = angles(before[1], after[1])
        bends = np.array([curvature_binormals(*side[1:3]) for side in (before, after)])
        steps = norms(bends[1] - bends[0])
        allowed = CURVATURE_STEP * norms(bends).max(axis=0) + _NOISE / self.length
        kinds = np.select([turns > REPORTED_KINK, steps > allowed], ["G0", "G1"], "G2")
        slopes = curvature_slopes(*after[1:]) - curvature_slopes(*before[1:])
        lengths = np.cumsum(self._spans)[ending]
        columns = lengths, kinds, turns, steps, norms(slopes)
        return list(map(Joint, before[0], *(column.tolist() for column in columns)))

    def inflections(self, joints: Sequence[Joint], normal: Floats) -> tuple[Integers, Floats]:
        """The points, in order, where the curvature changes sign other than at a corner."""
        cuts = np.flatnonzero([joint.continuity == "G0" for joint in joints]) + 1
        runs = np.split(self._numbers, cuts)
        if self._closed and len(cuts):
            runs = [np.concatenate([runs[-1], runs[0]]), *runs[1:-1]]
        found = [np.zeros(0)]
        for run in runs:
            checkpoint()
            if not self._is_line[run].all():
                # Knots of full multiplicity keep each piece as it is, across any gap.
                knots = np.repeat(np.arange(len(run) + 1.0), self._degree + 1)
                poles = self._pieces[run].reshape(-1, 4)
                periodic = self._closed and not len(cuts)
                curve = SplineCurve(
                    knots, bezier.projected(poles), self._degree, poles[:, -1], periodic
                )
                found.append((run[0] + inflections(curve, normal)) % len(self._numbers))
        piece, fractions = np.divmod(np.sort(np.concatenate(found)), 1)
        return piece.astype(int), fractions

    def _evaluate(self, piece: Integers, fractions: Floats, order: int) -> Floats:
        checkpoint()
        return self._chain.local_derivatives(piece, fractions, order)

    def _length_between(self, piece: Integers, first: Floats, last: Floats) -> Floats:
        nodes = first + (last - first) * (_NODES[:, None] + 1) / 2
        return (last - first) * (_WEIGHTS @ norms(self._evaluate(piece, nodes, 1)[1])) / 2
