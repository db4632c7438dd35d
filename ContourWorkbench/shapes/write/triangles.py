"""Exact Part faces and shells from triangular patches, each of which becomes a rectangle."""

import Part

from ...geometry.core.arrays import Floats
from ...geometry.core.progress import checkpoint, tracked
from ...geometry.surfaces.triangles.mesh import PatchMesh
from ...geometry.surfaces.triangles.rectangles import COLLAPSED_SIDE, Quartering, RectangleMesh
from .brep import BrepWriter, forwards
from .brep_geometry import (
    bezier_curve,
    bezier_surface,
    exact_spline_curve,
    exact_spline_surface,
)

HIGHEST_DEGREE = 25
"""OpenCASCADE's limit."""

_SIDES_IN_WIRE = (2, 0, 1)  # from corner 0, where a collapsed side closes the wire


def face_of(net: Floats) -> Part.Face:
    return shell_of(PatchMesh.of_one(net)).Faces[0]


def shell_of(mesh: PatchMesh) -> Part.Shell:
    """One shell with a face for each patch, in order. Edges between faces are marked smooth."""
    rectangles = RectangleMesh(mesh)
    writer = BrepWriter(rectangles.tolerance)
    curves, surface_texts = _geometry_texts(rectangles)
    surfaces = [writer.surface(text) for text in surface_texts]
    vertices = [writer.vertex(point) for point in rectangles.vertices().tolist()]
    edges = [
        writer.edge((curve, 0, 1), vertices[start], vertices[end])
        for curve, (start, end) in zip(curves, rectangles.edges.tolist(), strict=True)
    ]
    _lay_edges(writer, rectangles, edges, surfaces)

    collapsed_trace = writer.trace(bezier_curve(COLLAPSED_SIDE))
    edge_on_side = rectangles.edge_on_side.tolist()
    backward = rectangles.backward.tolist()
    faces = []
    for face, surface in enumerate(surfaces):
        sides = [(edges[edge_on_side[face][k]], not backward[face][k]) for k in _SIDES_IN_WIRE]
        if rectangles.singular:
            collapsed = writer.collapsed_edge(vertices[mesh.faces[face, 0]])
            writer.lay(collapsed, surface, collapsed_trace)
            sides.append((collapsed, True))
        faces.append(writer.face(surface, [writer.wire(sides)]))
    shell = writer.shape([writer.shell(forwards(faces), closed=rectangles.closed)])
    checkpoint()
    return shell


def _geometry_texts(mesh: RectangleMesh) -> tuple[list[str], list[str]]:
    """The curve of each edge, and the surface of each face."""
    edge_poles = mesh.edge_poles()
    rectangles = tracked(list(mesh.rectangles()))
    if not mesh.singular:
        return list(map(bezier_curve, edge_poles)), list(map(bezier_surface, rectangles))
    quartering = Quartering(edge_poles.shape[1] - 1)
    curves = [exact_spline_curve(quartering.curve(poles)) for poles in edge_poles]
    return curves, [exact_spline_surface(quartering.surface(poles)) for poles in rectangles]


def _lay_edges(
    writer: BrepWriter, mesh: RectangleMesh, edges: list[int], surfaces: list[int]
) -> None:
    """Give each edge its trace on the faces beside it. All faces share the same six traces."""
    traces = [
        (writer.trace(bezier_curve(poles)), writer.trace(bezier_curve(poles[::-1])))
        for poles in mesh.side_traces()
    ]
    beside: list[list[int]] = [[] for _ in edges]
    faces = zip(surfaces, mesh.edge_on_side.tolist(), mesh.backward.tolist(), strict=True)
    for surface, own_edges, backward in faces:
        for side, edge in enumerate(own_edges):
            writer.lay(edges[edge], surface, traces[side][backward[side]])
            beside[edge].append(surface)
    for edge, pair in zip(edges, beside, strict=True):
        if len(pair) == 2:
            writer.mark_smooth(edge, *pair)
