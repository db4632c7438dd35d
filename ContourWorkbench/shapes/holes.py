"""Reads the three edges of a hole, with the faces beside them, for a triangular fill."""

import numpy as np
import Part

from ..geometry.arrays import Floats, quotient
from ..geometry.errors import require_at_most
from ..geometry.surfaces.triangles.boundary import Side, sample_fractions

MOST_KNOTS = 200

_FEWEST_SAMPLES = 161
_SAMPLES_PER_KNOT = 24


def read_side(name: str, edge: Part.Edge, owner: Part.Shape) -> Side:
    """Samples of an edge, and of the faces of `owner` that it bounds."""
    knots = edge.Curve.NbKnots if isinstance(edge.Curve, Part.BSplineCurve) else 2
    require_at_most(knots, MOST_KNOTS, f"knots in {name}")
    fractions = sample_fractions(max(_FEWEST_SAMPLES, _SAMPLES_PER_KNOT * knots))
    first, last = edge.ParameterRange
    parameters = first + fractions * (last - first)
    points = np.array([edge.valueAt(parameter) for parameter in parameters])
    velocities = np.array([edge.derivative1At(parameter) for parameter in parameters])
    faces = owner.ancestorsOfType(edge, Part.Face) if owner.Faces else []
    exits = np.reshape([_exits(face, edge, parameters) for face in faces], (-1, *points.shape))
    return Side(name, fractions, points, velocities * (last - first), exits)


def _exits(face: Part.Face, edge: Part.Edge, parameters: Floats) -> Floats:
    """The unit vectors that leave the face at right angles to one of its edges."""
    # Seen against its normal, a face lies to the left of its edges as it orients them.
    used = next(candidate for candidate in face.Edges if candidate.isSame(edge))
    sense = 1 if used.Orientation == "Forward" else -1
    trace = face.curveOnSurface(used)[0]
    places = [trace.value(parameter) for parameter in parameters]
    normals = [face.normalAt(place.x, place.y) for place in places]
    exits = sense * np.cross([edge.tangentAt(parameter) for parameter in parameters], normals)
    return quotient(exits, np.linalg.norm(exits, axis=-1, keepdims=True), 0)
