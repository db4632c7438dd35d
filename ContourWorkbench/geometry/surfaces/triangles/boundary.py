"""The three sides of a hole, as samples, and the Bezier curves that follow them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import permutations, product

import numpy as np
from scipy.interpolate import CubicSpline

from ...core.arrays import Floats, quotient
from ...core.errors import ContourError, format_number
from ...core.tolerances import RESOLUTION
from ...curves import bezier


@dataclass(frozen=True)
class Side:
    """A curve's `points` and `velocities` at rising `fractions`, 0 to 1, of its parameter range.

    `exits` (face, sample, 3) are, for each face that the curve bounds, the unit vectors that leave
    the face at right angles to the curve, in the face's tangent plane.
    """

    name: str
    fractions: Floats
    points: Floats
    velocities: Floats
    exits: Floats

    def reversed(self) -> "Side":
        return Side(
            self.name,
            1 - self.fractions[::-1],
            self.points[::-1],
            -self.velocities[::-1],
            self.exits[:, ::-1],
        )

    def by_length(self) -> "Side":
        """The same samples, with fractions of the curve's length."""
        speeds = np.linalg.norm(self.velocities, axis=-1)
        lengths = CubicSpline(self.fractions, speeds).antiderivative()(self.fractions)
        velocities = quotient(self.velocities * lengths[-1], speeds[:, None], 0)
        return replace(self, fractions=lengths / lengths[-1], velocities=velocities)


@dataclass(frozen=True)
class FittedSide:
    """A Bezier `polygon`, and the `fractions` at which it is nearest to a side's samples."""

    polygon: Floats
    fractions: Floats
    distances: Floats


def sample_fractions(count: int) -> Floats:
    """Where to sample a side: closer at its ends, where a polynomial would otherwise swing."""
    return (1 - np.cos(np.linspace(0, np.pi, count))) / 2


def as_loop(sides: Sequence[Side], tolerance: float) -> list[Side]:
    """The three sides, ordered and turned so that each ends where the next starts."""
    for side in sides:
        if np.linalg.norm(side.points[-1] - side.points[0]) <= 10 * RESOLUTION:
            raise ContourError(
                "this edge ends where it starts; select three edges that join three corners",
                side.points[0],
                side.name,
            )
    loops = [
        [sides[0], *others]
        for order in permutations(sides[1:])
        for others in product(*((side, side.reversed()) for side in order))
    ]
    loop = min(loops, key=lambda loop: _gaps(loop).sum())
    gaps = _gaps(loop)
    if gaps.max() > tolerance:
        before, after = loop[gaps.argmax() - 1], loop[gaps.argmax()]
        raise ContourError(
            f"the edges do not close: the gap to {after.name} is {format_number(gaps.max())} mm; "
            "select three edges that meet end to end, or raise the tolerance",
            before.points[-1],
            before.name,
        )
    return loop


def fit_loop(loop: Sequence[Side], degree: int) -> list[FittedSide]:
    """Curves of this degree along the sides, meeting half way across any gaps between them."""
    starts = [(loop[index - 1].points[-1] + loop[index].points[0]) / 2 for index in range(3)]
    fitted = []
    for side, *ends in zip(loop, starts, np.roll(starts, -1, axis=0), strict=True):
        # A polynomial is exact in its own parameter; most other curves are smoother by length.
        own, by_length = (_fit(way, np.array(ends), degree) for way in (side, side.by_length()))
        is_better = by_length.distances.max() < own.distances.max() - RESOLUTION / 10
        fitted.append(by_length if is_better else own)
    return fitted


def _gaps(loop: Sequence[Side]) -> Floats:
    """The distance to the start of each side from the end of the one before."""
    steps = [loop[index].points[0] - loop[index - 1].points[-1] for index in range(3)]
    return np.linalg.norm(steps, axis=-1)


def _fit(side: Side, ends: Floats, degree: int) -> FittedSide:
    fractions = side.fractions
    basis = bezier.bernstein(degree, fractions)
    # Fitting from the side's own chord spreads a gap along it, rather than hooking at the end.
    rises = side.points - np.outer(1 - fractions, side.points[0])
    rises -= np.outer(fractions, side.points[-1])
    offsets = _tame_solution(basis[:, 1:-1], rises, np.ptp(side.points, axis=0).max())
    polygon = np.linspace(ends[0], ends[1], degree + 1) + np.pad(offsets, [(1, 1), (0, 0)])
    for _ in range(2):
        points, velocities = bezier.derivatives(polygon, fractions, 1)
        slip = np.sum((side.points - points) * velocities, axis=-1)
        slip[[0, -1]] = 0
        fractions = np.clip(fractions + quotient(slip, np.sum(velocities**2, axis=-1), 0), 0, 1)
    distances = np.linalg.norm(bezier.evaluate(polygon, fractions) - side.points, axis=-1)
    return FittedSide(polygon, fractions, distances)


def _tame_solution(basis: Floats, values: Floats, size: float) -> Floats:
    """Least squares that gives up a little of its accuracy to keep the solution within `size`."""
    closest = np.linalg.lstsq(basis, values, rcond=None)[0]
    damping = np.linalg.norm(basis @ closest - values) / size * np.eye(len(closest)) / 4
    padded = np.pad(values, [(0, len(closest)), (0, 0)])
    return np.linalg.lstsq(np.concatenate([basis, damping]), padded, rcond=None)[0]
