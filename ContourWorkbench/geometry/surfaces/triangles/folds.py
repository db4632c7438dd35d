"""Finds where triangular patches fold over or pinch, so that they have no normal."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.errors import ContourError, Remark
from ...core.progress import checkpoint
from ...core.vectors import norms, units
from . import patches
from .mesh import edges_of

_HALVINGS = 8
"""A normal that still turns by a right angle within 1/256 of a patch's side counts as a fold."""

_SHARPEST_NET = np.radians(150)
_CORNER_ZONE = 1 / 32
_BATCH = 500_000

_MIDDLES = (1 - patches.CORNERS) / 2
_QUARTERS = np.array([_MIDDLES, *((patches.CORNERS + corner) / 2 for corner in patches.CORNERS)])


class Fold(NamedTuple):
    """The number of a patch, a position (u, v, w) on it, and the point there."""

    patch: int
    position: Floats
    point: Floats


def find_fold(nets: Floats, *, spare_corners: bool = False) -> Fold | None:
    """A place at which one of the patches (patch, count, 3) folds, or None if none does.

    A patch is proved free of folds when the net of its normal lies in one half-space; otherwise
    its quarters are tried. `spare_corners` allows corners whose sides meet tangentially.
    """
    owners = np.arange(len(nets))
    whole = np.broadcast_to(np.eye(3), (len(nets), 3, 3))
    pending = [(0, owners, whole, patches.normal_net(nets))]
    while pending:
        checkpoint()
        halvings, owners, corners, normals = pending.pop()
        doubtful = ~((normals @ normals.mean(axis=1)[..., None]) > 0).all(axis=(1, 2))
        if spare_corners:
            doubtful &= corners.min(axis=1).max(axis=1) < 1 - _CORNER_ZONE
        owners, corners, normals = owners[doubtful], corners[doubtful], normals[doubtful]
        if halvings == _HALVINGS and len(owners):
            position = corners[0].mean(axis=0)
            return Fold(owners[0], position, patches.evaluate(nets[owners[0]], position))
        # Depth first and in batches, since a fold along a curve doubles the doubt at each step.
        size = max(1, _BATCH // normals.shape[1] ** 2)
        for start in range(0, len(owners), size):
            batch = slice(start, start + size)
            quarters = _quartering(patches.degree_of(normals)) @ normals[batch, None]
            pending.append(
                (
                    halvings + 1,
                    owners[batch].repeat(4),
                    (_QUARTERS @ corners[batch, None]).reshape(-1, 3, 3),
                    quarters.reshape(-1, *normals.shape[1:]),
                )
            )
    return None


def require_unfolded(nets: Floats, shapers: Integers, *, spare_corners: bool = False) -> None:
    """Refuse patches that fold, naming the control point with most say there.

    `shapers` holds, for each patch, a net of any degree of the numbers of its control points.
    """
    fold = find_fold(nets, spare_corners=spare_corners)
    if fold is not None:
        weights = patches.basis(patches.degree_for(shapers.shape[1]), fold.position)
        nearest = shapers[fold.patch, weights.argmax()]
        raise ContourError(
            f"the net folds over or collapses here, near point {nearest}; move the points apart "
            "so that the net's lines do not cross, or check their order",
            fold.point,
        )


def doubling_back(points: Floats, triangles: Integers) -> list[Remark]:
    """A remark on the sharpest place, if any, where a net's triangles lie back over one another.

    The surface need not fold there: it may twist, or form a thin fin.
    """
    first, second, third = points[triangles].swapaxes(0, 1)
    normals = units(np.cross(second - first, third - first))
    edges, edge_on_side = edges_of(triangles)
    sums = np.zeros((len(edges), 3))
    np.add.at(sums, edge_on_side, normals[:, None])
    openings = np.where(np.bincount(edge_on_side.ravel()) == 2, norms(sums), 2)
    if openings.min() > 2 * np.cos(_SHARPEST_NET / 2):
        return []
    start, end = edges[openings.argmin()]
    message = f"the net doubles back between points {start} and {end}; check their order"
    return [Remark(message, (points[start] + points[end]) / 2)]


@lru_cache(maxsize=2)
def _quartering(degree: int) -> Floats:
    return np.array([patches.restriction(degree, corners) for corners in _QUARTERS])
