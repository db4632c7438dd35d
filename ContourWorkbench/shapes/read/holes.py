"""Finds the three edges of a hole, and reads them with the faces beside them."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import Part

from ...geometry.core.arrays import Floats, quotient
from ...geometry.core.errors import ContourError, require_at_most
from ...geometry.core.tolerances import SAME_POINT
from ...geometry.surfaces.triangles.boundary import Side, sample_fractions
from .sources import SourceShape

MOST_KNOTS = 200

_FEWEST_SAMPLES = 161
_SAMPLES_PER_KNOT = 24


class Rim(NamedTuple):
    """One edge of a hole, and the whole shape that it belongs to."""

    name: str
    edge: Part.Edge
    owner: Part.Shape


def find_rims(sources: Sequence[SourceShape]) -> list[Rim] | None:
    """The three edges that the sources stand for, or None if they stand for control points.

    Those are the chosen edges, the edges of a face or wire, or the free edges of a shell.
    """
    parts = [(source, part) for source in sources for part in source.parts() if not part.isNull()]
    found = [(source, edge) for source, part in parts for edge in free_edges(part)]
    if len(found) == 3:
        qualified = len(sources) > 1
        return [
            Rim(source.edge_name(edge, qualified), edge, source.shape) for source, edge in found
        ]
    chosen = any(source.elements and part.ShapeType == "Edge" for source, part in parts)
    if chosen or any(part.countElement("Face") for _, part in parts):
        raise ContourError(
            f"a triangular fill needs three edges, but there are {len(found)}; "
            "select the three edges round the hole"
        )
    return None


def read_side(rim: Rim) -> Side:
    """Samples of an edge, and of the faces that it bounds."""
    name, edge, owner = rim
    knots = edge.Curve.NbKnots if isinstance(edge.Curve, Part.BSplineCurve) else 2
    require_at_most(knots, MOST_KNOTS, f"knots in {name}")
    fractions = sample_fractions(max(_FEWEST_SAMPLES, _SAMPLES_PER_KNOT * knots))
    first, last = edge.ParameterRange
    parameters = first + fractions * (last - first)
    points = np.array([edge.valueAt(parameter) for parameter in parameters])
    velocities = np.array([edge.derivative1At(parameter) for parameter in parameters])
    faces = owner.ancestorsOfType(edge, Part.Face) if owner.countElement("Face") else []
    exits = np.reshape([_exits(face, edge, parameters) for face in faces], (-1, *points.shape))
    return Side(name, fractions, points, velocities * (last - first), exits)


def free_edges(part: Part.Shape) -> list[Part.Edge]:
    """The edges that have a length, and no face on one side or on both."""
    uses = Counter(edge.hashCode() for face in part.Faces for edge in face.Edges)
    seams = {e.hashCode() for face in part.Faces for e in face.Edges if e.isSeam(face)}
    return [
        edge
        for edge in part.Edges
        if uses[edge.hashCode()] < 2 and edge.hashCode() not in seams and edge.Length > SAME_POINT
    ]


def _exits(face: Part.Face, edge: Part.Edge, parameters: Floats) -> Floats:
    """The unit vectors that leave the face at right angles to one of its edges."""
    # Seen against its normal, a face lies to the left of its edges as it orients them.
    used = next(candidate for candidate in face.Edges if candidate.isSame(edge))
    sense = 1 if used.Orientation == "Forward" else -1
    trace = face.curveOnSurface(used)[0]
    on_surface = [trace.value(parameter) for parameter in parameters]
    normals = [face.normalAt(uv.x, uv.y) for uv in on_surface]
    exits = sense * np.cross([edge.tangentAt(parameter) for parameter in parameters], normals)
    return quotient(exits, np.linalg.norm(exits, axis=-1, keepdims=True), 0)
