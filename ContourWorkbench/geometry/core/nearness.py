"""Which of many points lie near one another."""

import numpy as np
from scipy.spatial import cKDTree

from .arrays import Complexes, Integers
from .grouping import components
from .plane import as_rows

_CELLS_PER_REACH = 8


def point_tree(points: Complexes) -> cKDTree:
    """A search tree. Its square cells stay fast for queries far from a dense, slanting curve."""
    return cKDTree(as_rows(points), balanced_tree=False, compact_nodes=False)


def clusters(points: Complexes, reach: float) -> Integers:
    """A label from 0 for each point, shared by points that steps of about `reach` connect."""
    if len(points) == 0:
        return np.zeros(0, dtype=int)
    # Thinning on a fine grid first keeps a heap of equal points from making all its pairs.
    cells, cell_of = np.unique(
        np.round((points - points[0]) * (_CELLS_PER_REACH / reach)), return_inverse=True
    )
    close = cKDTree(as_rows(cells), balanced_tree=False).query_pairs(
        _CELLS_PER_REACH, output_type="ndarray"
    )
    return components(len(cells), close[:, 0], close[:, 1])[cell_of]
