"""Arcs of circles and ellipses as rational quadratic Bezier pieces."""

import math
from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats

_ROUNDING = 1e-9  # keeps a quarter turn in one piece


class EllipticPieces(NamedTuple):
    """Equal pieces from the angle `first`, each of twice the `half_angle`."""

    first: float
    half_angle: float
    piece_count: int

    def pole_angles(self) -> list[float]:
        """The angles of the pieces' ends and middles, in order."""
        return [self.first + step * self.half_angle for step in range(2 * self.piece_count + 1)]

    def poles(self, points: Floats, centre: Floats) -> Floats:
        """Homogeneous poles (piece, 3, 4), from the curve's points at the `pole_angles`."""
        weight = math.cos(self.half_angle)
        poles = np.ones((len(points), 4))
        poles[:, :3] = points
        # The tangents cross at centre + (middle - centre) / weight; here that is times the weight.
        poles[1::2, :3] += centre * (weight - 1)
        poles[1::2, 3] = weight
        return np.array([poles[2 * k : 2 * k + 3] for k in range(self.piece_count)])

    def angle(self, piece: int, fraction: float) -> float:
        """A piece's parameter is linear in the tangent of half the angle from its middle."""
        middle = self.first + (2 * piece + 1) * self.half_angle
        return middle + 2 * math.atan((2 * fraction - 1) * math.tan(self.half_angle / 2))


def elliptic_pieces(first: float, last: float) -> EllipticPieces:
    """The fewest pieces between two angles that turn by a quarter at most."""
    count = max(1, math.ceil((last - first) / (math.pi / 2) - _ROUNDING))
    return EllipticPieces(first, (last - first) / count / 2, count)
