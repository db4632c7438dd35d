"""Exact Part faces and shells from triangular patches.

OpenCASCADE has no triangular surface, so each patch becomes a rectangle (Sabin 3.2). The shape is
written in the BREP text format: that is the only way from Python to give an edge its exact curve
both in space and on each face, and it joins the faces without the time and tolerance of sewing.
"""

from collections.abc import Iterable
from functools import reduce

import numpy as np
import Part

from ...geometry.core.arrays import Floats
from ...geometry.core.progress import checkpoint, tracked
from ...geometry.core.tolerances import RESOLUTION
from ...geometry.curves import bezier
from ...geometry.surfaces.triangles import patches
from ...geometry.surfaces.triangles.mesh import PatchMesh, edges_of, side_vertices

HIGHEST_DEGREE = 25
"""OpenCASCADE's limit."""

_HIGHEST_EXTENDED_DEGREE = 8
"""An extended rectangle has a normal everywhere, but above this degree it strays too far."""

_REACH = 2 / 3
"""A full extension can lie ten times as far out as its patch, and spoil the bounding box."""

_DIAGONAL_DEGREE = 20
"""At this degree, the curve that trims an extension is right to the last digits."""

_ROUNDING = 2e-16
"""OpenCASCADE's relative error in evaluating a surface, which doubles with each degree."""


def face_of(net: Floats) -> Part.Face:
    return shell_of(PatchMesh.of_one(net)).Faces[0]


def shell_of(mesh: PatchMesh) -> Part.Shell:
    """One shell with a face for each patch, in order. Edges between faces are marked smooth."""
    shape = Part.Shape()
    shape.importBrepFromString(_Brep(mesh).text(), 0)
    checkpoint()
    return shape.Shells[0]


class _Brep:
    """The records of a BREP file. Its geometry is numbered from 1, and its shapes from the end."""

    def __init__(self, mesh: PatchMesh) -> None:
        self._nets, self._faces = mesh.nets, mesh.faces
        self._degree = patches.degree_of(mesh.nets)
        self._singular = self._degree > _HIGHEST_EXTENDED_DEGREE
        self._edges, self._edge_on_side = edges_of(mesh.faces)
        self._backward = np.diff(side_vertices(mesh.faces))[..., 0] < 0
        self._vertex_count = int(mesh.faces.max()) + 1
        per_face = 3 if self._singular else 2
        self._shape_count = self._vertex_count + len(self._edges) + per_face * len(mesh.faces) + 1
        self._shapes: list[str] = []
        rounding = _ROUNDING * np.abs(mesh.nets).max() * 2**self._degree
        self._tolerance = max(RESOLUTION, float(rounding))

    def text(self) -> str:
        if self._singular:
            sides, rectangles = _singular_sides(), patches.singular_rectangle(self._nets)
            curve, surface = _quartered_curve, _quartered_surface
        else:
            sides, rectangles = _extended_sides(), patches.extended_rectangle(self._nets, _REACH)
            curve, surface = _bezier_curve, _bezier_surface
        lines = [_bezier_curve(poles) for side in sides for poles in (side, side[::-1])]
        curves = [curve(poles) for poles in self._edge_polygons()]
        surfaces = [surface(poles) for poles in tracked(list(rectangles))]
        self._add_shell()
        sections = {
            "Locations": [],
            "Curve2ds": lines,
            "Curves": curves,
            "Polygon3D": [],
            "PolygonOnTriangulations": [],
            "Surfaces": surfaces,
            "Triangulations": [],
            "TShapes": self._shapes,
        }
        body = [line for name, rows in sections.items() for line in (f"{name} {len(rows)}", *rows)]
        return "\n".join(["CASCADE Topology V1, (c) Matra-Datavision", *body, "", "+1 0", ""])

    def _edge_polygons(self) -> Floats:
        """The control points of each edge, from its lower vertex number to its higher."""
        rows = self._nets[:, [patches.row_along(self._degree, side) for side in range(3)]]
        polygons = np.empty((len(self._edges), *rows.shape[2:]))
        backward = self._backward[..., None, None]
        polygons[self._edge_on_side] = np.where(backward, rows[:, :, ::-1], rows)
        return polygons

    def _add(self, kind: str, data: str, flags: str, parts: Iterable[str]) -> int:
        """Add a shape made of `parts`, which are signed numbers; return its own number."""
        references = "".join(f"{part} 0 " for part in parts)
        self._shapes.append(f"{kind}\n{data}\n\n{flags}\n{references}*")
        return self._shape_count + 1 - len(self._shapes)

    def _add_edge(self, curves: list[str], start: int, end: int, *, collapsed: bool = False) -> int:
        data = "\n".join([f"{self._tolerance} 1 1 {collapsed:d}", *curves, "0"])
        return self._add("Ed", data, "0101000", [f"+{start}", f"-{end}"])

    def _add_vertices(self) -> list[int]:
        points = np.empty((self._vertex_count, 3))
        points[self._faces] = self._nets[:, patches.index_of(self._degree * patches.CORNERS)]
        return [
            self._add("Ve", f"{self._tolerance}\n{_numbers(point)}\n0 0", "0101101", [])
            for point in points
        ]

    def _add_edges(self, vertices: list[int]) -> list[int]:
        uses: list[list[tuple[int, int]]] = [[] for _ in self._edges]
        for (face, side), used in np.ndenumerate(self._edge_on_side):
            uses[used].append((2 * side + int(self._backward[face, side]) + 1, face + 1))
        numbers = []
        for edge, (start, end) in enumerate(self._edges.tolist()):
            curves = [f"1 {edge + 1} 0 0 1"]
            curves += [f"2 {line} {surface} 0 0 1" for line, surface in uses[edge]]
            if len(uses[edge]) == 2:
                curves.append("4 G1 " + " ".join(f"{surface} 0" for _, surface in uses[edge]))
            numbers.append(self._add_edge(curves, vertices[start], vertices[end]))
        return numbers

    def _add_shell(self) -> None:
        vertices = self._add_vertices()
        edges = self._add_edges(vertices)
        signs = np.where(self._backward, "-", "+").tolist()
        faces = []
        for face, own_edges in enumerate(self._edge_on_side.tolist()):
            sides = [f"{signs[face][side]}{edges[own_edges[side]]}" for side in (2, 0, 1)]
            if self._singular:
                apex = vertices[self._faces[face, 0]]
                collapsed = self._add_edge([f"2 7 {face + 1} 0 0 1"], apex, apex, collapsed=True)
                sides.append(f"+{collapsed}")
            wire = self._add("Wi", "", "0101100", sides)
            faces.append(self._add("Fa", f"0 {RESOLUTION} {face + 1} 0", "0101000", [f"+{wire}"]))
        closed = 2 * len(self._edges) == self._faces.size
        self._add("Sh", "", f"0101{closed:d}00", [f"+{face}" for face in faces])


def _singular_sides() -> list[Floats]:
    """The patch's sides among the parameters of its singular rectangle, and the collapsed one."""
    return list(np.array([[(1, 0), (1, 1)], [(1, 1), (0, 1)], [(0, 0), (1, 0)], [(0, 1), (0, 0)]]))


def _extended_sides() -> list[Floats]:
    """The patch's sides among the parameters of its extended rectangle, as Bezier polygons."""
    nodes = (1 - np.cos(np.linspace(0, np.pi, _DIAGONAL_DEGREE + 1))) / 2
    diagonal = patches.diagonal_of_extension(nodes, _REACH)
    polygon = np.linalg.solve(bezier.bernstein(_DIAGONAL_DEGREE, nodes), diagonal)
    return [polygon, *np.array([[(0, 1), (0, 0)], [(0, 0), (1, 0)]])]


def _bezier_curve(poles: Floats) -> str:
    return f"6 0 {len(poles) - 1} {_numbers(poles)}"


def _bezier_surface(poles: Floats) -> str:
    return f"8 0 0 {len(poles) - 1} {len(poles) - 1} {_numbers(poles)}"


def _quartered_curve(poles: Floats) -> str:
    degree = len(poles) - 1
    matrix, knots = _quartering(degree)
    return f"7 0 0 {degree} {len(matrix)} 5 {_numbers(matrix @ poles)} {knots}"


def _quartered_surface(poles: Floats) -> str:
    degree = len(poles) - 1
    matrix, knots = _quartering(degree)
    sizes = f"{degree} {degree} {len(matrix)} {len(matrix)} 5 5"
    poles = np.einsum("ia,jb,abd->ijd", matrix, matrix, poles, optimize=True)
    return f"9 0 0 0 0 {sizes} {_numbers(poles)} {knots} {knots}"


def _quartering(degree: int) -> tuple[Floats, str]:
    """The matrix from Bezier poles to those of the same curve in four spans, and its knots.

    OpenCASCADE evaluates each span in powers of its parameter, which in one span of degree 20
    loses half the digits.
    """
    knots = np.r_[np.zeros(degree), 0.25, 0.5, 0.75, np.ones(degree)]
    # A B-spline pole is the blossom of `degree` successive knots.
    windows = np.lib.stride_tricks.sliding_window_view(knots, degree)
    matrix = np.array([reduce(np.convolve, np.c_[1 - window, window]) for window in windows])
    return matrix, f"0 {degree + 1} 0.25 1 0.5 1 0.75 1 1 {degree + 1}"


def _numbers(array: Floats) -> str:
    return " ".join(map(repr, array.ravel().tolist()))
