"""Fills a three-sided hole with one Bezier triangle that meets the faces round it tangentially.

With the boundary fixed, slope continuity (Sabin 3.2) says that the derivative across each side
has no part along the neighbour's normal. That is linear in the inner control points, whatever
surface the neighbour is. The freedom that it leaves is spent on bending as little as possible.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.linalg import lstsq

from ...core.arrays import Floats, quotient
from ...core.errors import ContourError, format_number
from ...core.progress import checkpoint
from ...core.tolerances import RESOLUTION
from . import patches
from .boundary import Side, as_loop, fit_loop
from .folds import find_fold

HIGHEST_DEGREE = 20

_DEGREES = (3, 4, 5, 6, 8, 10, 12, 16, HIGHEST_DEGREE)

_SMOOTH = 1e-6
"""A crease of less than this many radians is none."""

_STEEPEST_NEIGHBOUR = np.radians(135)
"""A face that the fill would fold back over more sharply is what it replaces, not a neighbour."""

_STIFFNESSES = (1e2, 1e3, 1e4, 1e7)
"""Weights of a radian of crease against the bending of a patch of unit size."""

_BENDING_ALLOWANCE = 1.5
"""How much more a stiffer fill may bend than the gentlest one, to lessen its creases."""

_NET_WEIGHT = 0.02
"""How much the net's own bending counts. At a high degree a fair surface can have a wild net."""

_NO_PLANE = 0.02
"""Where the slope across a side is below this part of its largest, no crease is measured."""


@dataclass(frozen=True)
class Fill:
    """A `net`, the `deviation` of its boundary, and each side's largest crease in radians.

    Sides without a neighbouring face have no entry in `creases`.
    """

    net: Floats
    deviation: float
    creases: dict[str, float]


def fill_hole(
    sides: Sequence[Side], tolerance: float, *, tangent: bool = True, degree: int = 0
) -> Fill:
    """The fill of three sides, given in any order and direction, within `tolerance` of them.

    A `degree` of 0 means the lowest that leaves no gap and no avoidable crease, or failing
    that the one that comes nearest.
    """
    if not 0 <= degree <= HIGHEST_DEGREE:
        raise ContourError(f"the degree of a fill must be 0 to {HIGHEST_DEGREE}, not {degree}")
    loop = as_loop(sides, tolerance)
    found = []
    for trial in [degree] if degree else _DEGREES:
        checkpoint()
        hole = _Hole(loop, trial)
        if hole.deviation > tolerance:
            continue
        net = hole.fairest_net(tangent)
        if net is not None:
            gap = max(hole.deviation / RESOLUTION, 1)
            miss = max(hole.avoidable_crease(net) / _SMOOTH if tangent else 0, 1)
            found.append((gap * miss, Fill(net, hole.deviation, hole.creases(net))))
            if gap == miss == 1:
                break
    if not found:
        raise hole.failure(tolerance)
    # A higher degree has to earn its place by being clearly better.
    least = min(fault for fault, _ in found)
    return next(fill for fault, fill in found if fault <= 1.2 * least)


@dataclass(frozen=True)
class _Neighbour:
    """How the fill should meet the neighbour on one side.

    `across` is the matrix from a net to its derivatives across the side, at the samples. Along
    `tangents` these do not matter; they continue the neighbour if they point along `exits`.
    """

    name: str
    fractions: Floats
    across: Floats
    tangents: Floats
    exits: Floats

    def angles(self, net: Floats) -> Floats:
        """The crease at each sample, signed as a turn about the tangent."""
        slopes = self.across @ net
        sines = np.sum(slopes * np.cross(self.tangents, self.exits), axis=-1)
        angles = np.arctan2(sines, np.sum(slopes * self.exits, axis=-1))
        # Where two sides meet tangentially the corner has no plane, and so no crease.
        widths = np.linalg.norm(np.cross(slopes, self.tangents), axis=-1)
        return np.where(widths > _NO_PLANE * widths.max(), angles, 0)

    def forced_angles(self, net: Floats) -> Floats:
        """The creases that the boundary alone dictates at the corners, blended along the side."""
        return np.interp(self.fractions, [0, 1], self.angles(net)[[0, -1]])

    def conditions(self, net: Floats) -> Floats:
        """Rows (sample, count, 3) whose product with a net near this one is its excess crease."""
        angles = self.forced_angles(net)[:, None]
        normals = np.cross(self.tangents, self.exits) * np.cos(angles) - self.exits * np.sin(angles)
        width = np.linalg.norm(np.cross(self.across @ net, self.tangents), axis=-1).mean()
        return self.across[..., None] * normals[:, None] / (width * np.sqrt(len(normals)))


class _Hole:
    """The problem of filling a loop of sides at one degree, moved to the origin at unit size."""

    def __init__(self, loop: Sequence[Side], degree: int) -> None:
        self._loop, self._degree = loop, degree
        self._fitted = fit_loop(loop, degree)
        self.deviation = max(float(fitted.distances.max()) for fitted in self._fitted)
        boundary = np.concatenate([side.points for side in loop])
        self._centre = boundary.mean(axis=0)
        self._size = np.linalg.norm(boundary - self._centre, axis=-1).max()
        self._inner = np.flatnonzero(patches.exponents(degree).all(axis=-1))
        self._loose = self._loose_net()
        neighbours = (self._neighbour(index) for index in range(3))
        self._neighbours = [neighbour for neighbour in neighbours if neighbour is not None]

    def fairest_net(self, tangent: bool) -> Floats | None:
        """The net with the least creases that neither folds nor buckles, or None if all fold."""
        nets = [self._loose]
        if tangent and self._neighbours and self.avoidable_crease(self._loose) > _SMOOTH:
            stiff = [self._tangent_net(stiffness) for stiffness in _STIFFNESSES]
            allowed = _BENDING_ALLOWANCE * self._bending(stiff[0])
            nets += [net for net in stiff if self._bending(net) <= allowed]
        for net in sorted(nets, key=self.avoidable_crease):
            if find_fold(net[None], spare_corners=True) is None:
                return net * self._size + self._centre
        return None

    def creases(self, net: Floats) -> dict[str, float]:
        return {
            neighbour.name: np.abs(neighbour.angles(net)).max() for neighbour in self._neighbours
        }

    def avoidable_crease(self, net: Floats) -> float:
        excesses = (
            neighbour.angles(net) - neighbour.forced_angles(net) for neighbour in self._neighbours
        )
        return max((float(np.abs(excess).max()) for excess in excesses), default=0)

    def failure(self, tolerance: float) -> ContourError:
        if self.deviation <= tolerance:
            fold = find_fold(self._loose[None], spare_corners=True)
            return ContourError(
                "a patch between these edges folds over; split the hole into simpler parts",
                None if fold is None else fold.point * self._size + self._centre,
            )
        side, fitted = max(
            zip(self._loop, self._fitted, strict=True), key=lambda pair: pair[1].distances.max()
        )
        return ContourError(
            f"a patch of degree {self._degree} misses this edge by "
            f"{format_number(self.deviation)} mm; raise the tolerance, or use a simpler edge",
            side.points[fitted.distances.argmax()],
            side.name,
        )

    def _loose_net(self) -> Floats:
        """The net that bends least between the boundary curves, whatever lies beyond them."""
        net = np.zeros((patches.point_count(self._degree), 3))
        for index, fitted in enumerate(self._fitted):
            net[patches.row_along(self._degree, index)] = fitted.polygon - self._centre
        net /= self._size
        bending = _bending_matrix(self._degree)
        net[self._inner] = lstsq(bending[:, self._inner], -bending @ net)[0]
        return net

    def _neighbour(self, index: int) -> _Neighbour | None:
        """The face on a side which the loose net comes closest to continuing."""
        side, fractions = self._loop[index], self._fitted[index].fractions
        identity = np.eye(len(self._loose))
        slopes = patches.derivative(identity, patches.inward_from(index))
        across = patches.evaluate(slopes, patches.positions_along(index, fractions))
        speeds = np.linalg.norm(side.velocities, axis=-1, keepdims=True)
        tangents = quotient(side.velocities, speeds, 0)
        neighbours = [
            _Neighbour(side.name, fractions, across, tangents, exit) for exit in side.exits
        ]
        turns = [np.abs(neighbour.angles(self._loose)).mean() for neighbour in neighbours]
        return (
            neighbours[np.argmin(turns)]
            if min(turns, default=np.pi) < _STEEPEST_NEIGHBOUR
            else None
        )

    def _tangent_net(self, stiffness: float) -> Floats:
        checkpoint()
        conditions = np.concatenate(
            [neighbour.conditions(self._loose) for neighbour in self._neighbours]
        )
        # The loose net bends least, so a change to it adds just its own bending.
        bending = np.linalg.qr(_bending_matrix(self._degree)[:, self._inner], mode="r")
        rows = stiffness * conditions[:, self._inner].reshape(len(conditions), -1)
        targets = -stiffness * np.tensordot(conditions, self._loose)
        matrix = np.concatenate([rows, np.kron(bending, np.eye(3))])
        change = lstsq(matrix, np.pad(targets, (0, rows.shape[1])), lapack_driver="gelsy")[0]
        net = self._loose.copy()
        net[self._inner] += change.reshape(-1, 3)
        return net

    def _bending(self, net: Floats) -> float:
        return float(np.linalg.norm(_bending_matrix(self._degree) @ net))


@cache
def _bending_matrix(degree: int) -> Floats:
    """The matrix whose product with a net has the thin-plate energy as its sum of squares."""
    nodes, weights = np.polynomial.legendre.leggauss(degree)
    s, t = (grid.ravel() for grid in np.meshgrid((nodes + 1) / 2, (nodes + 1) / 2))
    positions = np.stack([1 - s, s * (1 - t), s * t], axis=-1)
    roots = np.sqrt(np.outer(weights, weights).ravel() * s / 2)[:, None]
    # Summing over all pairs of three directions 120° apart treats every direction alike.
    ways = patches.CORNERS - np.roll(patches.CORNERS, 1, axis=0)
    identity = np.eye(patches.point_count(degree))
    slopes = np.array([patches.derivative(identity, way) for way in ways])
    bends = np.concatenate([patches.derivative(slopes, way) for way in ways])
    of_surface = roots * patches.evaluate(bends, positions)
    of_net = _NET_WEIGHT * bends / np.sqrt(bends.shape[1])
    return np.asarray(np.linalg.qr(np.concatenate([*of_surface, *of_net]), mode="r"))
