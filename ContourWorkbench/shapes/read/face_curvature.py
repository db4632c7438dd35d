"""Samples the curvature of Part faces of any kind, within their trimming."""

from collections.abc import Sequence
from functools import partial

import MeshPart
import numpy as np
import Part

from ...geometry.core.arrays import Floats
from ...geometry.core.errors import ContourError, require_at_most
from ...geometry.core.progress import tracked
from ...geometry.core.tolerances import RESOLUTION
from ...geometry.surfaces.curvature import CurvatureMap
from ...geometry.surfaces.sampling import SurfaceMesh, inner_parameters, refined, unmerged
from ..planes import from_vectors
from .sources import SourceShape

MOST_FACES = 5_000

_DEFLECTION = 4e-3
"""How far the first facets may lie from a face, relative to its size."""

_ANGLE = 0.3
"""How far the first facets may turn against their neighbours, in radians."""

_ENDLESS_AREA = 1e30
_FRACTIONS_INWARDS = (0, 0.01, 1)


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
    mesh = _coarse_mesh(name, face, area)
    if not isinstance(face.Surface, Part.Plane):
        speeds = [[way.Length for way in face.derivative1At(u, v)] for u, v in mesh.parameters]
        mesh = refined(mesh, np.array(speeds), partial(_points_at, face), area, samples)
    pairs = list(zip(mesh.parameters.tolist(), inner_parameters(mesh).tolist(), strict=True))
    values = np.array([_normal_and_curvatures(name, face, *pair) for pair in tracked(pairs)])
    # OpenCASCADE's curvatures are positive in a hollow of the surface, however the face uses it.
    sign = 1 if face.Orientation == "Reversed" else -1
    curvatures = np.sort(sign * values[:, 3:])
    return CurvatureMap(mesh.points, mesh.parameters, values[:, :3], curvatures, mesh.facets)


def _coarse_mesh(name: str, face: Part.Face, area: float) -> SurfaceMesh:
    # A copy leaves alone the mesh that the 3D view shows.
    meshed = face.copy()
    points = []
    facets = []
    if 0 < area < _ENDLESS_AREA:
        # `tessellate` would choose its own angle, a tiny one on small faces; it keeps a finer mesh.
        deflection = _DEFLECTION * area**0.5
        MeshPart.meshFromShape(Shape=meshed, LinearDeflection=deflection, AngularDeflection=_ANGLE)
        points, facets = meshed.tessellate(area**0.5)
    if not facets:
        raise ContourError("this face cannot be meshed; mend it, or leave it out", name=name)
    parameters = np.array(meshed.getUVNodes())
    # FreeCAD merges the nodes that coincide on a seam or a pole, but not their parameters.
    return unmerged(_points_at(face, parameters), parameters, from_vectors(points), facets)


def _points_at(face: Part.Face, parameters: Floats) -> Floats:
    return np.array([tuple(face.valueAt(u, v)) for u, v in parameters.tolist()])


def _normal_and_curvatures(
    name: str, face: Part.Face, at: list[float], inner: list[float]
) -> tuple[float, ...]:
    """The values at these parameters or, at a pole or an apex, a little way towards `inner`."""
    for fraction in _FRACTIONS_INWARDS:
        u, v = (own + fraction * (other - own) for own, other in zip(at, inner, strict=True))
        try:
            return (*face.normalAt(u, v), *face.curvatureAt(u, v))
        except (Part.OCCError, RuntimeError):
            continue
    raise ContourError(
        "the face has no curvature here; mend it, or leave it out", face.valueAt(*at), name
    )
