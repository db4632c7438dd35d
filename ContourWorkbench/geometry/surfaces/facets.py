"""Facets that sample a surface: making them finer, tracing level lines, finding crossings.

Facets are rows of three vertex numbers.
"""

import numpy as np
from scipy.spatial import KDTree

from ..core.arrays import Floats, Integers
from ..core.tolerances import RESOLUTION
from ..core.vectors import dots, norms, units
from .triangles.mesh import edges_of


def bisected(facets: Integers, points: Floats, longest: float) -> tuple[Integers, Integers]:
    """The facets with every edge over `longest` halved, and the two ends of each such edge.

    The edges' middles are numbered after the `points`, in the order of their ends.
    """
    edges, edge_on_side = edges_of(facets)
    lengths = np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=-1)
    long = lengths > longest
    middles = len(points) + np.cumsum(long) - 1
    # One more entry, which is never halved, stands for all the new edges.
    urgency, fresh = np.append(np.where(long, lengths, 0), 0), len(edges)
    finished = []
    while len(facets):
        pending = urgency[edge_on_side].max(axis=1) > 0
        finished.append(facets[~pending])
        facets, edge_on_side = facets[pending], edge_on_side[pending]
        order = (urgency[edge_on_side].argmax(axis=1)[:, None] + np.arange(3)) % 3
        apex, start, end = np.take_along_axis(facets, order, axis=1).T
        halved, after, before = np.take_along_axis(edge_on_side, order, axis=1).T
        middle, new = middles[halved], np.full(len(facets), fresh)
        facets = np.r_[np.c_[middle, apex, start], np.c_[middle, end, apex]]
        edge_on_side = np.r_[np.c_[before, new, new], np.c_[after, new, new]]
    return np.concatenate(finished), edges[long]


def zero_lines(corners: Floats, values: Floats) -> Floats:
    """The segments (n, 2, 3) that part negative `values` (facet, 3) from the others.

    `corners` (facet, 3, 3) are where the values are; in between they are taken as linear.
    """
    negative = values < 0
    facet, start = np.nonzero(negative != np.roll(negative, -1, axis=1))
    return _between(corners, values, facet, start).reshape(-1, 2, 3)


def find_piercing(corners: Floats) -> Floats | None:
    """A point where an edge passes through the inside of one of a few thousand facets, or None.

    `corners` has the shape (facet, 3, 3). Facets that only share an edge or a corner do not count.
    """
    centres = corners.mean(axis=1)
    radii = norms(corners - centres[:, None]).max(axis=1)
    pairs = KDTree(centres).query_pairs(2 * radii.max(), output_type="ndarray")
    pairs = pairs[norms(centres[pairs[:, 0]] - centres[pairs[:, 1]]) < radii[pairs].sum(axis=1)]
    own, other = np.concatenate([pairs, pairs[:, ::-1]]).T
    facets, starts = corners[own], corners[other]
    normals = np.cross(facets[:, 1] - facets[:, 0], facets[:, 2] - facets[:, 0])
    heights = dots(starts - facets[:, :1], units(normals)[:, None])
    heights[np.abs(heights) < RESOLUTION] = 0
    pair, start = np.nonzero(heights * np.roll(heights, -1, axis=1) < 0)
    points = _between(starts, heights, pair, start)
    spokes = facets[pair] - points[:, None]
    turns = dots(np.cross(spokes, np.roll(spokes, -1, axis=1)), normals[pair, None])
    return next(iter(points[turns.min(axis=1) > 0]), None)


def _between(corners: Floats, values: Floats, facet: Integers, start: Integers) -> Floats:
    """Where the values are zero on the edges that run on from these corners."""
    end = (start + 1) % 3
    fractions = (values[facet, start] / (values[facet, start] - values[facet, end]))[:, None]
    return (1 - fractions) * corners[facet, start] + fractions * corners[facet, end]
