"""Where in a chain the vertices of its fitted outline come from."""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Complexes, Integers
from ..core.nearness import point_tree
from ..core.plane import as_rows
from ..core.tolerances import SAME_POINT, TANGENT_ANGLE
from ..outlines.outline import Outline


class FittedOrigins(NamedTuple):
    """For each vertex: i for the chain's joint i, or ~i for a point within its edge i.

    `drawn` lists the vertices that the chain has too: its joints, and the corners within its edges.
    The others are the fit's own, and move with every edit.
    """

    origins: Integers
    drawn: Integers


def fitted_origins(outline: Outline, joints: Complexes, probes: Complexes) -> FittedOrigins:
    """From the chain's n + 1 `joints` and its (n, 5) `probes`, in the outline's plane."""
    vertices = as_rows(outline.vertices[: len(outline) + (not outline.closed)])
    gaps, nearest_joints = point_tree(joints[:-1] if outline.closed else joints).query(vertices)
    at_joint = gaps <= SAME_POINT
    inner = probes[:, 1:-1]
    nearest_edges = point_tree(inner.ravel()).query(vertices)[1] // inner.shape[1]
    is_drawn = at_joint.copy()
    is_drawn[: len(outline)] |= np.abs(outline.turns) >= TANGENT_ANGLE
    is_drawn[0] |= not is_drawn.any()
    is_drawn[[0, -1]] |= not outline.closed
    origins = np.where(at_joint, nearest_joints, ~nearest_edges)
    return FittedOrigins(origins, np.flatnonzero(is_drawn))
