"""Slope-continuous closed surfaces on the tetrahedron, octahedron and icosahedron: Sabin 3.4.

There is one patch, one basis function and one control point for each face. So the control points
are the vertices of the dual polyhedron: a tetrahedron, a cube and a dodecahedron.
"""

from functools import cache, cached_property
from itertools import combinations, permutations, product

import numpy as np
from scipy.linalg import null_space
from scipy.optimize import linear_sum_assignment
from scipy.spatial.transform import Rotation

from ...core.arrays import Floats, Integers
from ...core.errors import ContourError
from ...core.tolerances import RESOLUTION
from ...curves import bezier
from ..facets import find_piercing
from . import patches
from .folds import find_fold, require_unfolded
from .mesh import PatchMesh, edges_of

_GOLDEN = (1 + 5**0.5) / 2

_VERTICES = {
    "tetrahedron": [(-1, -1, -1), (-1, 1, 1), (1, -1, 1), (1, 1, -1)],
    "octahedron": [np.roll((sign, 0, 0), turn) for sign in (-1, 1) for turn in range(3)],
    "icosahedron": [
        np.roll((0, first, second * _GOLDEN), turn)
        for first, second, turn in product((-1, 1), (-1, 1), range(3))
    ],
}
_DEGREES = {"tetrahedron": 3, "octahedron": 3, "icosahedron": 4}

POLYHEDRA = tuple(_VERTICES)

_DEPENDENT = 1e-10
"""A singular value below this part of the largest is rounding: its condition repeats others."""


class Polyhedron:
    """A regular partition of the sphere into triangles, with its basis functions.

    `faces` are counter-clockwise from outside. `centres` are the unit vectors through them, in
    order of z, then y, then x; as control points they give the most nearly spherical surface.
    """

    def __init__(self, name: str) -> None:
        self.name = name
        self.degree = _DEGREES[name]
        self.vertices = np.array(_VERTICES[name], dtype=float)
        triples = np.array(list(combinations(range(len(self.vertices)), 3)))
        sums = self.vertices[triples].sum(axis=1)
        lengths = np.linalg.norm(sums, axis=-1)
        # The faces are the triples that lie closest together.
        is_face = np.isclose(lengths, lengths.max())
        centres = sums[is_face] / lengths.max()
        order = np.lexsort(centres.round(9).T)
        faces = triples[is_face][order]
        clockwise = np.linalg.det(self.vertices[faces]) < 0
        self.faces = np.where(clockwise[:, None], faces[:, ::-1], faces)
        self.centres = centres[order]
        # Each edge is on two sides, which are numbered 3 * face + side.
        self._joined_sides = np.argsort(edges_of(self.faces)[1], axis=None).reshape(-1, 2)

    @property
    def lines(self) -> Integers:
        """The pairs of control points that are joined in a drawing of the net."""
        return self._joined_sides // 3

    @cached_property
    def basis(self) -> Floats:
        """The Bezier coefficients (function, face, count) of the functions, which sum to one.

        They are the one symmetric solution of the slope conditions that vanishes at all other
        vertices, and on all faces that do not touch its own.
        """
        corners = self.vertices[self.faces]
        sites = patches.exponents(self.degree) @ corners
        # Sites that a symmetry maps to each other have the same heights along a face's corners.
        heights = np.sort(np.einsum("fpd,gcd->gfpc", sites, corners), axis=-1).round(9) + 0.0
        classes = np.unique(heights.reshape(-1, 3), axis=0, return_inverse=True)[1]
        candidates = np.eye(classes.max() + 1)[classes.reshape(heights.shape[:-1])]
        nets = candidates[0]
        own = np.isin(self.faces, self.faces[0])
        at_corners = nets[:, patches.index_of(self.degree * patches.CORNERS)]
        conditions = [at_corners[~own], *nets[~own.any(axis=-1)]]
        conditions += [self._slope_conditions(nets, *sides) for sides in self._joined_sides]
        (solution,) = null_space(np.concatenate(conditions), rcond=_DEPENDENT).T
        functions = candidates @ solution
        return functions / functions.sum(axis=0).mean()

    def surface(self, points: Floats, order: Integers) -> PatchMesh:
        """The surface shaped by the points in their `order_of`, with its normals outward."""
        nets = self._nets(points[order])
        require_unfolded(nets, order[:, None])
        _require_embedded(nets)
        if _volume(nets) > 0:
            return PatchMesh(nets, self.faces)
        mirrored = patches.index_of(patches.exponents(self.degree)[:, ::-1])
        return PatchMesh(nets[:, mirrored], self.faces[:, ::-1])

    def order_of(self, points: Floats) -> Integers:
        """The number of the point that belongs to each face.

        That is their own order unless it folds, and the order that matches their layout does not.
        """
        self._require_count(points)
        own = np.arange(len(points))
        if find_fold(self._nets(points)) is None:
            return own
        matched = self._matched(points)
        return matched if find_fold(self._nets(points[matched])) is None else own

    def _require_count(self, points: Floats) -> None:
        if len(points) != len(self.faces):
            raise ContourError(
                f"the {self.name} takes {len(self.faces)} control points, one for each face, but "
                f"there are {len(points)}; the tetrahedron takes 4, the octahedron 8 and the "
                "icosahedron 20"
            )

    def _nets(self, points: Floats) -> Floats:
        centre = points.mean(axis=0)
        return centre + np.tensordot(self.basis, points - centre, axes=(0, 0))

    def _slope_conditions(self, nets: Floats, first: int, second: int) -> Floats:
        """What must vanish for a smooth join along a side whose degree is one below the patches'.

        With B that side's polygon, A and C the rows beside it and λ = 2 cos(2π / valence):
        A[i] + C[i] - 2 B[i] = λ/n ((n - 1 - i)(B[i + 1] - B[i]) - i (B[i] - B[i - 1])).
        """
        degree = self.degree
        side, near, far = (
            nets[number // 3, patches.row_along(degree, number % 3, depth)]
            for number, depth in [(first, 0), (first, 1), (second, 1)]
        )
        elevation = bezier.elevate(np.eye(degree), degree)
        polygon = np.linalg.pinv(elevation) @ side
        legs = np.pad(np.diff(polygon, axis=0), [(1, 1), (0, 0)])
        i = np.arange(degree)[:, None]
        factor = 2 * np.cos(2 * np.pi * len(self.vertices) / self.faces.size) / degree
        skew = factor * ((degree - 1 - i) * legs[1:] - i * legs[:-1])
        return np.concatenate([side - elevation @ polygon, near + far[::-1] - 2 * polygon - skew])

    def _matched(self, points: Floats) -> Integers:
        """The order in which the points are most like an affine image of `centres`."""
        # The left singular vectors are the points with any stretch and shear taken out.
        round_points, extents, _ = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)
        if extents[-1] < RESOLUTION:
            return np.arange(len(points))
        matches = []
        nearest = np.argsort(-round_points @ round_points[0])[:4]
        for pair in permutations(nearest, 2):
            turn, _ = Rotation.align_vectors(round_points[list(pair)], self.centres[self.lines[0]])
            likeness = turn.apply(self.centres) @ round_points.T
            face, point = linear_sum_assignment(likeness, maximize=True)
            matches.append((likeness[face, point].sum(), point))
        return max(matches, key=lambda match: match[0])[1]


@cache
def polyhedron_named(name: str) -> Polyhedron:
    if name not in POLYHEDRA:
        raise ContourError(f"there is no polyhedron {name!r}; choose {', '.join(POLYHEDRA)}")
    return Polyhedron(name)


def _require_embedded(nets: Floats) -> None:
    """Refuse patches that pass through one another, as seen in facets of an eighth of a side."""
    points = patches.evaluate(nets, patches.exponents(8) / 8)
    place = find_piercing(points[:, patches.net_triangles(8)].reshape(-1, 3, 3))
    if place is not None:
        raise ContourError(
            "the net folds so far that the surface passes through itself here; "
            "move the point that was pushed in back out",
            place,
        )


def _volume(nets: Floats) -> float:
    """Roughly the volume inside closed patches, negative if their normals point inward."""
    sites = patches.exponents(6) / 6
    points = patches.evaluate(nets - nets.mean(axis=(0, 1)), sites)
    return np.sum(points * patches.evaluate(patches.normal_net(nets), sites)) / (6 * len(sites))
