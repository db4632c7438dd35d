"""A surface of triangular patches, with the way they join."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats, Integers


@dataclass(frozen=True)
class PatchMesh:
    """The `nets` (patch, count, 3), and the vertex numbers of their corners as `faces` (patch, 3).

    Vertices are numbered from 0 without gaps. Patches that share two vertices share the side
    between them, and run along it in opposite directions.
    """

    nets: Floats
    faces: Integers

    @classmethod
    def of_one(cls, net: Floats) -> "PatchMesh":
        return cls(net[None], np.array([[0, 1, 2]]))


def side_vertices(faces: Integers) -> Integers:
    """The start and end vertex of each side of each face, as (face, side, 2)."""
    return faces[:, [[1, 2], [2, 0], [0, 1]]]


def edges_of(faces: Integers) -> tuple[Integers, Integers]:
    """The vertex pairs of the edges, lower number first, and the edge on each side of each face."""
    pairs = np.sort(side_vertices(faces), axis=-1).reshape(-1, 2)
    edges, numbers = np.unique(pairs, axis=0, return_inverse=True)
    return edges, numbers.reshape(-1, 3)
