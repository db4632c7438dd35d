"""Where to sample a trimmed surface: a coarse mesh of it, refined among its parameters."""

from collections.abc import Callable, Sequence
from itertools import product
from math import dist
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ..core.arrays import Floats, Integers
from .facets import bisected

_MOST_HALVINGS = 12
_MOST_EXCESS = 3  # times the samples that were asked for
_STANDSTILL = 1e-9  # of a parameter's highest speed


class SurfaceMesh(NamedTuple):
    """`points` of a surface, their `parameters` (u, v), and `facets` of three point numbers."""

    points: Floats
    parameters: Floats
    facets: Integers


def unmerged(
    nodes: Floats, parameters: Floats, corners: Floats, facets: Sequence[Sequence[int]]
) -> SurfaceMesh:
    """A mesh of the `nodes`, from `facets` of `corners` in which coinciding nodes were merged.

    That happens on a seam or a pole. Each facet gets the nodes whose parameters are nearest.
    """
    nodes_at: list[list[int]] = [[] for _ in corners]
    for node, corner in enumerate(KDTree(corners).query(nodes)[1]):
        nodes_at[corner].append(node)
    scaled = (parameters / np.ptp(parameters, axis=0)).tolist()

    def perimeter(facet: tuple[int, ...]) -> float:
        return sum(dist(scaled[facet[k - 1]], scaled[facet[k]]) for k in range(3))

    choices = (list(product(*(nodes_at[corner] for corner in facet))) for facet in facets)
    chosen = [min(choice, key=perimeter) for choice in choices if choice]
    used, numbers = np.unique(chosen, return_inverse=True)
    return SurfaceMesh(nodes[used], parameters[used], numbers.reshape(-1, 3))


def refined(
    mesh: SurfaceMesh,
    speeds: Floats,
    points_at: Callable[[Floats], Floats],
    area: float,
    samples: float,
) -> SurfaceMesh:
    """The mesh with its long edges halved until about `samples` points cover the area.

    `speeds` are the lengths of the surface's two derivatives at each point.
    """
    points, parameters, facets = mesh
    # At a pole one parameter means nothing, so it has no say in where an edge's middle is.
    own_weights = np.where(speeds > _STANDSTILL * speeds.max(axis=0), 1, _STANDSTILL)
    # Halving leaves edges from half of `longest` upwards, so about three samples to its square.
    longest = (3 * area / samples) ** 0.5
    for _ in range(_MOST_HALVINGS):
        finer, halved = bisected(facets, points, longest)
        if not len(halved) or len(points) + len(halved) > _MOST_EXCESS * samples:
            break
        added = len(points) - len(own_weights)
        weights = np.pad(own_weights, [(0, added), (0, 0)], constant_values=1)
        middles = np.average(parameters[halved], axis=1, weights=weights[halved])
        points = np.r_[points, points_at(middles)]
        parameters = np.r_[parameters, middles]
        facets = finer
    return SurfaceMesh(points, parameters, facets)


def inner_parameters(mesh: SurfaceMesh) -> Floats:
    """For each point, the parameters at the middle of one of its facets."""
    inner = np.empty_like(mesh.parameters)
    inner[mesh.facets] = mesh.parameters[mesh.facets].mean(axis=1, keepdims=True)
    return inner
