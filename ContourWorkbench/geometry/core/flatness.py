"""The plane that points in space lie nearest to."""

import numpy as np

from .arrays import Floats
from .tolerances import SAME_POINT

NEARLY_VERTICAL = 0.999
"""A unit vector with more than this in z is too near the z axis to take a direction from it."""

_NO_COMPONENT = 1e-9


def best_normal(points: Floats) -> Floats:
    """A normal of the least-squares plane, not of unit length if the points are on a line.

    It points upwards or, if the plane is upright, to the front or the right.
    """
    # Two more rows give three directions even for a single point.
    centred = np.vstack([points - points.mean(axis=0), np.zeros((2, 3))])
    along, across, normal = np.linalg.svd(centred, full_matrices=False)[2]
    if np.abs(centred @ across).max() < SAME_POINT:
        # A line lies in many planes: take the most level one.
        upright = abs(along[2]) >= NEARLY_VERTICAL
        normal = np.array([0.0, 1, 0]) if upright else np.array([0, 0, 1]) - along[2] * along
        normal = normal - (normal @ along) * along
    up_front_right = normal[2], -normal[1], normal[0]
    facing = next(value for value in up_front_right if abs(value) > _NO_COMPONENT)
    return normal * np.sign(facing)
