"""A mesh of triangular patches for a kernel that has only rectangular surfaces: Sabin 3.2.

An *extended* rectangle continues its patch beyond one side, and is trimmed there. A *singular*
one is the patch itself, with a fourth side that has collapsed into corner 0.
"""

from functools import reduce

import numpy as np

from ...core.arrays import Booleans, Floats, Integers
from ...core.tolerances import RESOLUTION
from ...curves import bezier
from ..simplest import PoleCurve, PoleSurface
from . import patches
from .mesh import PatchMesh, edges_of, side_vertices

_HIGHEST_EXTENDED_DEGREE = 8
"""An extended rectangle has a normal everywhere, but above this degree it strays too far."""

_REACH = 2 / 3
"""A full extension can lie ten times as far out as its patch, and spoil the bounding box."""

_DIAGONAL_DEGREE = 20
"""At this degree, the curve that trims an extension is right to the last digits."""

_ROUNDING = 2e-16
"""OpenCASCADE's relative error in evaluating a surface, which doubles with each degree."""

COLLAPSED_SIDE = np.array([(0.0, 1.0), (0.0, 0.0)])
"""The fourth side among the parameters of a singular rectangle."""


class RectangleMesh:
    """The vertices, edges and rectangles of a mesh. Curves and surfaces are Bezier poles.

    `edges` are pairs of vertices, the lower number first. `edge_on_side` (face, 3) is the edge on
    each side of each face, and `backward` says whether the side runs against it. A kernel
    evaluates all of them to within the `tolerance`.
    """

    def __init__(self, mesh: PatchMesh) -> None:
        self._mesh = mesh
        self._degree = patches.degree_of(mesh.nets)
        self.singular = self._degree > _HIGHEST_EXTENDED_DEGREE
        self.edges: Integers
        self.edge_on_side: Integers
        self.edges, self.edge_on_side = edges_of(mesh.faces)
        self.backward: Booleans = np.diff(side_vertices(mesh.faces))[..., 0] < 0
        self.closed = 2 * len(self.edges) == mesh.faces.size
        rounding = _ROUNDING * np.abs(mesh.nets).max() * 2**self._degree
        self.tolerance = max(RESOLUTION, float(rounding))

    def vertices(self) -> Floats:
        nets = self._mesh.nets
        points = np.empty((int(self._mesh.faces.max()) + 1, 3))
        points[self._mesh.faces] = nets[:, patches.index_of(self._degree * patches.CORNERS)]
        return points

    def edge_poles(self) -> Floats:
        rows = self._mesh.nets[:, [patches.row_along(self._degree, side) for side in range(3)]]
        poles = np.empty((len(self.edges), *rows.shape[2:]))
        poles[self.edge_on_side] = np.where(self.backward[..., None, None], rows[:, :, ::-1], rows)
        return poles

    def rectangles(self) -> Floats:
        if self.singular:
            return patches.singular_rectangle(self._mesh.nets)
        return patches.extended_rectangle(self._mesh.nets, _REACH)

    def side_traces(self) -> list[Floats]:
        """A patch's three sides among the parameters of its rectangle."""
        if self.singular:
            return list(np.array([[(1, 0), (1, 1)], [(1, 1), (0, 1)], [(0, 0), (1, 0)]]))
        # Chebyshev's nodes keep an interpolation of this degree well conditioned.
        nodes = (1 - np.cos(np.linspace(0, np.pi, _DIAGONAL_DEGREE + 1))) / 2
        points = patches.diagonal_of_extension(nodes, _REACH)
        diagonal = np.linalg.solve(bezier.bernstein(_DIAGONAL_DEGREE, nodes), points)
        return [diagonal, *np.array([[(0, 1), (0, 0)], [(0, 0), (1, 0)]])]


class Quartering:
    """Turns Bezier curves and surfaces of one degree into the same B-splines in four spans.

    OpenCASCADE evaluates each span in powers of its parameter, which in one span of degree 20
    loses half the digits.
    """

    def __init__(self, degree: int) -> None:
        self._degree = degree
        self._knots = np.r_[np.zeros(degree + 1), 0.25, 0.5, 0.75, np.ones(degree + 1)]
        # A B-spline pole is the blossom of `degree` successive knots.
        windows = np.lib.stride_tricks.sliding_window_view(self._knots[1:-1], degree)
        self._matrix = np.array([reduce(np.convolve, np.c_[1 - knots, knots]) for knots in windows])

    def curve(self, poles: Floats) -> PoleCurve:
        return PoleCurve(self._matrix @ poles, self._degree, self._knots)

    def surface(self, poles: Floats) -> PoleSurface:
        finer = np.einsum("ia,jb,abd->ijd", self._matrix, self._matrix, poles, optimize=True)
        return PoleSurface(finer, (self._degree, self._degree), (self._knots, self._knots))
