"""Samples the curvature of Part faces of any kind, within their trimming."""

from collections.abc import Sequence
from itertools import product
from math import dist

import MeshPart
import numpy as np
import Part
from scipy.spatial import KDTree

from ...geometry.core.arrays import Floats, Integers
from ...geometry.core.errors import ContourError, require_at_most
from ...geometry.core.progress import tracked
from ...geometry.core.tolerances import RESOLUTION
from ...geometry.surfaces.curvature import CurvatureMap
from ...geometry.surfaces.facets import bisected
from .sources import SourceShape

MOST_FACES = 5_000

_DEFLECTION = 4e-3
"""How far the first facets may lie from a face, as a share of its size."""

_ANGLE = 0.3
_MOST_HALVINGS = 12


def curvature_maps(sources: Sequence[SourceShape], samples: int) -> list[CurvatureMap]:
    """A map of each face. They share about this many samples, if their shapes need no more."""
    parts = [(source.name, part) for source in sources for part in source.parts()]
    faces = [(name, face) for name, part in parts if not part.isNull() for face in part.Faces]
    if not faces:
        raise ContourError("there are no faces here; select a face, or use the comb for edges")
    require_at_most(len(faces), MOST_FACES, "faces")
    areas = [abs(face.Area) for _, face in faces]
    density = samples / max(sum(areas), RESOLUTION**2)
    return [
        _curvature_map(name, face, area, density * area)
        for (name, face), area in zip(tracked(faces), areas, strict=True)
    ]


def _curvature_map(name: str, face: Part.Face, area: float, samples: float) -> CurvatureMap:
    points, parameters, facets = _facets(name, face, area)
    # At a pole one parameter means nothing, so it has no say in where an edge's middle is.
    speeds = np.array([[way.Length for way in face.derivative1At(*place)] for place in parameters])
    own_says = np.where(speeds > 1e-9 * speeds.max(axis=0), 1, 1e-9)
    # Halving leaves edges from half of `longest` upwards, so about three samples to its square.
    longest = (3 * area / samples) ** 0.5
    for _ in range(0 if isinstance(face.Surface, Part.Plane) else _MOST_HALVINGS):
        finer, halved = bisected(facets, points, longest)
        if not len(halved) or len(points) + len(halved) > 3 * samples:
            break
        says = np.pad(own_says, [(0, len(points) - len(own_says)), (0, 0)], constant_values=1)
        middles = np.average(parameters[halved], axis=1, weights=says[halved])
        points = np.r_[points, _points_at(face, middles)]
        parameters, facets = np.r_[parameters, middles], finer
    inner = np.empty_like(parameters)
    inner[facets] = parameters[facets].mean(axis=1, keepdims=True)
    places = list(zip(parameters.tolist(), inner.tolist(), strict=True))
    values = np.array([_normal_and_curvatures(name, face, *pair) for pair in tracked(places)])
    # OpenCASCADE's curvatures are positive in a hollow of the surface, however the face uses it.
    sign = 1 if face.Orientation == "Reversed" else -1
    return CurvatureMap(points, parameters, values[:, :3], np.sort(sign * values[:, 3:]), facets)


def _facets(name: str, face: Part.Face, area: float) -> tuple[Floats, Floats, Integers]:
    """The points, their parameters and the facets of a coarse mesh."""
    # A copy leaves alone the mesh that the 3D view shows.
    meshed = face.copy()
    points, facets = [], []
    if 0 < area < 1e30:
        # `tessellate` would choose its own angle, a tiny one on small faces; it keeps a finer mesh.
        deflection = _DEFLECTION * area**0.5
        MeshPart.meshFromShape(Shape=meshed, LinearDeflection=deflection, AngularDeflection=_ANGLE)
        points, facets = meshed.tessellate(area**0.5)
    if not facets:
        raise ContourError("this face cannot be meshed; mend it, or leave it out", name=name)
    parameters = np.array(meshed.getUVNodes())
    nodes = _points_at(face, parameters)
    # FreeCAD merges the nodes that coincide on a seam or a pole. Each facet gets back its nearest.
    merged: list[list[int]] = [[] for _ in points]
    for node, point in enumerate(KDTree([tuple(point) for point in points]).query(nodes)[1]):
        merged[point].append(node)
    scaled = (parameters / np.ptp(parameters, axis=0)).tolist()

    def perimeter(corners: tuple[int, ...]) -> float:
        return sum(dist(scaled[corners[k - 1]], scaled[corners[k]]) for k in range(3))

    choices = (list(product(*(merged[point] for point in facet))) for facet in facets)
    unmerged = [min(choice, key=perimeter) for choice in choices if choice]
    used, numbers = np.unique(unmerged, return_inverse=True)
    return nodes[used], parameters[used], numbers.reshape(-1, 3)


def _points_at(face: Part.Face, parameters: Floats) -> Floats:
    return np.array([tuple(face.valueAt(u, v)) for u, v in parameters.tolist()])


def _normal_and_curvatures(
    name: str, face: Part.Face, place: list[float], inner: list[float]
) -> tuple[float, ...]:
    """The values at a place or, at a pole or an apex, those a little way towards `inner`."""
    for share in (0, 0.01, 1):
        u, v = (own + share * (other - own) for own, other in zip(place, inner, strict=True))
        try:
            return (*face.normalAt(u, v), *face.curvatureAt(u, v))
        except (Part.OCCError, RuntimeError):
            continue
    raise ContourError(
        "the face has no curvature here; mend it, or leave it out", face.valueAt(*place), name
    )
