"""The faces that one curve of a profile sweeps, and how those of a moulding are written."""

from typing import NamedTuple

import numpy as np

from ...geometry.core.plane import as_rows
from ...geometry.core.progress import tracked
from ...geometry.surfaces.simplest import PoleCurve
from ...geometry.surfaces.sweeps.mouldings.trimming import Trimmed, TrimmedFace
from .brep import BrepWriter, Use
from .brep_geometry import curve_text, exact_spline_curve, straight_trace, surface_text


class Wall(NamedTuple):
    """`rings` are the edges at the start and at the end of an open rail.

    The faces are used `forwards` if the profile's direction times the rail's points out.
    """

    faces: list[Use]
    rings: list[list[int]]
    forwards: bool


def trimmed_walls(writer: BrepWriter, trimmed: Trimmed, senses: list[bool]) -> list[Wall]:
    """One for each curve of the profile, with its sense as `forwards`."""
    vertices = [writer.vertex(point) for point in trimmed.vertices.tolist()]
    edges = []
    for curve, parameters, (start, end) in trimmed.edges:
        if curve is None:
            edges.append(writer.collapsed_edge(vertices[start]))
        else:
            text = curve_text(curve).text
            edges.append(writer.edge((text, *parameters), vertices[start], vertices[end]))
    walls = [
        Wall([], [[edges[number] for number in ring] for ring in rings], sense)
        for rings, sense in zip(trimmed.rings, senses, strict=True)
    ]
    for face in tracked(trimmed.faces):
        wall = walls[face.loop]
        wall.faces.append((_face(writer, face, edges), wall.forwards != face.surface.is_mirrored))
    return walls


def reversed_uses(uses: list[Use]) -> list[Use]:
    return [(edge, not forwards) for edge, forwards in uses[::-1]]


def _face(writer: BrepWriter, face: TrimmedFace, edges: list[int]) -> int:
    surface, origin, across, along = face.surface
    number = writer.surface(surface_text(surface))
    if not face.surface.is_plane:
        traces: dict[int, list[int]] = {}
        # Of a seam's two traces, the one that the wire uses forwards comes first.
        for side in sorted(face.sides, key=lambda side: side.forwards == face.surface.is_mirrored):
            poles, degree, knots = side.trace
            points = origin + poles @ np.array([across, along])
            if len(points) == 2:
                text = straight_trace(*points.tolist(), *knots[[0, -1]].tolist())
            else:
                text = exact_spline_curve(PoleCurve(as_rows(points), degree, knots))
            traces.setdefault(edges[side.edge], []).append(writer.trace(text))
        for edge, own in traces.items():
            writer.lay(edge, number, *own)
    uses = [(edges[side.edge], side.forwards) for side in face.sides]
    return writer.face(
        number, [writer.wire(reversed_uses(uses) if face.surface.is_mirrored else uses)]
    )
