"""The plane of an outline, and the way between its complex coordinates and space."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from FreeCAD import Placement, Rotation, Vector
from numpy.typing import ArrayLike

from ..geometry.core.arrays import Complexes, Floats
from ..geometry.core.errors import ContourError, format_number
from ..geometry.core.flatness import NEARLY_VERTICAL, best_normal
from ..geometry.core.plane import in_space
from ..geometry.core.tolerances import SAME_POINT
from ..geometry.outlines.outline import Outline

_NO_LIFT = SAME_POINT / 10  # a smaller height is rounding, and stays out of the placement
_FAR_BETTER = 3


def to_vectors(points: Floats) -> list[Vector]:
    return [Vector(*point) for point in points.tolist()]


def from_vectors(vectors: Sequence[Vector]) -> Floats:
    points = np.empty((len(vectors), 3))
    # Column by column takes half the time of row by row.
    points[:, 0] = [vector.x for vector in vectors]
    points[:, 1] = [vector.y for vector in vectors]
    points[:, 2] = [vector.z for vector in vectors]
    return points


def moved(points: Floats, placement: Placement) -> Floats:
    """Rows of (x, y, z), moved by a placement."""
    matrix = np.reshape(placement.toMatrix().A, (4, 4))
    return points @ matrix[:3, :3].T + matrix[:3, 3]


@dataclass(frozen=True)
class Plane:
    """The XY plane of a placement. Counter-clockwise is as seen from its Z axis."""

    placement: Placement

    @staticmethod
    def of_points(points: Floats, hint: Placement | None = None, slack: float = 0) -> Plane:
        """The plane that holds the points, or `ContourError` if one is more than `slack` off.

        It is parallel to `hint`, or else to the XY plane, whenever that will do. Any other plane
        faces upwards, or if it is upright, to the front or the right.
        """
        candidates = [_through(points, guess) for guess in (hint, Placement()) if guess is not None]
        if np.abs(candidates[0].heights(points)).max() <= SAME_POINT:
            return candidates[0]
        candidates.append(_through(points, _facing(best_normal(points))))
        errors = [np.abs(plane.heights(points)) for plane in candidates]
        for allowed in (SAME_POINT, slack):
            for plane, error in zip(candidates, errors, strict=True):
                if error.max() <= allowed:
                    return plane
        # Against a likely plane, a single stray point stands out; a best fit would hide it.
        error = min(errors, key=lambda error: (np.median(error) > SAME_POINT, error.max()))
        raise ContourError(
            f"the drawing is not flat: this point lies {format_number(error.max())} mm off its "
            "plane; Clean Up flattens it",
            points[error.argmax()],
        )

    @staticmethod
    def along_edges(probes: Floats, hint: Placement) -> Plane:
        """The plane in which most edges lie, each of which is given as a row of points.

        It is parallel to `hint`, or else to the XY plane, unless they run far better along another.
        """
        arms = (probes - probes.mean(axis=1, keepdims=True)).reshape(-1, 3)
        guesses = [hint, Placement(), _facing(best_normal(arms))]
        rises = [np.abs(arms @ tuple(Plane(guess).normal)).sum() for guess in guesses]
        good_enough = _FAR_BETTER * min(rises) + SAME_POINT * len(arms)
        first = next(index for index, rise in enumerate(rises) if rise <= good_enough)
        return _through(probes.reshape(-1, 3), guesses[first])

    @property
    def normal(self) -> Vector:
        return self.placement.Rotation.multVec(Vector(0, 0, 1))

    def projected(self, points: Floats) -> Floats:
        """Points in space, moved straight onto the plane."""
        return self.lifted(self.flattened(points))

    def directions(self, vectors: Complexes) -> Floats:
        """Vectors of the plane as vectors in space."""
        return moved(in_space(vectors), Placement(Vector(), self.placement.Rotation))

    def flattened(self, points: Floats) -> Complexes:
        """Points in space, projected into the plane, as x + iy."""
        local = moved(points, self._inverse)
        return local[..., 0] + 1j * local[..., 1]

    def heights(self, points: Floats) -> Floats:
        """How far points in space lie above the plane."""
        return moved(points, self._inverse)[..., 2]

    def lifted(self, points: ArrayLike) -> Floats:
        """Points of the plane, given as x + iy, as rows of (x, y, z) in space."""
        return moved(in_space(np.asarray(points)), self.placement)

    def taken_from(self, other: Plane, outline: Outline) -> Outline:
        """An outline of a parallel plane in this one's coordinates. The two may face apart."""
        between = self._inverse.multiply(other.placement)
        along = between.Rotation.multVec(Vector(1, 0, 0))
        if between.Rotation.multVec(Vector(0, 0, 1)).z < 0:
            outline = outline.mirrored()
        return outline.rotated(math.atan2(along.y, along.x)).translated(tuple(between.Base)[:2])

    @cached_property
    def _inverse(self) -> Placement:
        return self.placement.inverse()


def _through(points: Floats, parallel_to: Placement) -> Plane:
    height = float(np.median(Plane(parallel_to).heights(points)))
    lift = Vector(0, 0, height if abs(height) > _NO_LIFT else 0)
    return Plane(parallel_to.multiply(Placement(lift, Rotation())))


def _facing(normal: Floats) -> Placement:
    axis = Vector(*normal)
    # FreeCAD's shortest turn between two vectors ignores small angles, so the axes are spelled out.
    vertical = abs(axis.z) >= NEARLY_VERTICAL * axis.Length
    level = Vector(1, 0, 0) if vertical else Vector(0, 0, 1).cross(axis)
    return Placement(Vector(), Rotation(level, Vector(), axis, "ZXY"))
