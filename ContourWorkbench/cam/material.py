"""A Job's stock and solids, as the check measures a program against them."""

from collections import defaultdict

import numpy as np
import Part

from ..features.base.argument_types import DocumentObject
from ..geometry.core.arrays import Floats
from ..geometry.outlines.outline import Outline
from ..geometry.outlines.spans import Spans
from ..geometry.programs.work import Solid, Stock, Terrace
from .stock import is_ours, solid_models, thickness_is_known

_WALL_DEFLECTION = 0.002
_MESH_DEFLECTION = 0.01
_LEVEL = 1e-6
_CAMS_MARGIN = 1.0


def stock_of(job: DocumentObject) -> Stock:
    """A sheet that only follows flat drawings is taken to go on beyond them."""
    shape = job.Stock.Shape
    box = shape.BoundBox
    is_box = abs(shape.Volume - box.XLength * box.YLength * box.ZLength) <= 1e-6 * shape.Volume
    return Stock(
        low=complex(box.XMin, box.YMin),
        high=complex(box.XMax, box.YMax),
        top=box.ZMax,
        bottom=box.ZMin,
        thickness_is_known=thickness_is_known(job),
        endless=hasattr(job.Stock, "ExtZneg") and not solid_models(job),
        shape=None if is_box else _seen_from_above(shape, job.Stock.Label),
        margin_below=_margin_below(job),
    )


def _margin_below(job: DocumentObject) -> float:
    """More than CAM gives by itself was measured by the user."""
    if is_ours(job.Stock) or not hasattr(job.Stock, "ExtZneg") or not solid_models(job):
        return 0
    margin = float(job.Stock.ExtZneg.Value)
    return margin if 0 < margin <= _CAMS_MARGIN else 0


def solids_of(job: DocumentObject) -> list[Solid]:
    return [
        _seen_from_above(model.Shape, job.Proxy.baseObject(job, model).Label)
        for model in solid_models(job)
    ]


def _seen_from_above(shape: Part.Shape, name: str) -> Solid:
    terraces = []
    triangles: list[Floats] = [np.zeros((0, 3, 3))]
    for solid in shape.Solids:
        loops_at: dict[float, list[Outline]] = defaultdict(list)
        for face in solid.Faces:
            if _is_upright(face):
                continue
            box = face.BoundBox
            if box.ZLength > _LEVEL:
                triangles.append(_upward_triangles(face))
            elif face.normalAt(*face.ParameterRange[::2]).z > 0:
                loops_at[round(box.ZMax, 6)] += map(loop_of, face.Wires)
        terraces += [Terrace(loops, top) for top, loops in loops_at.items()]
    return Solid(name, terraces, np.vstack(triangles))


def _is_upright(face: Part.Face) -> bool:
    surface = face.Surface
    if isinstance(surface, Part.Plane):
        return bool(abs(surface.Axis.z) < _LEVEL)
    if isinstance(surface, Part.Cylinder):
        return bool(np.hypot(surface.Axis.x, surface.Axis.y) < _LEVEL)
    if isinstance(surface, Part.SurfaceOfExtrusion):
        return bool(np.hypot(surface.Direction.x, surface.Direction.y) < _LEVEL)
    return False


def _upward_triangles(face: Part.Face) -> Floats:
    # The copy has no mesh, so that the coarse one of the 3D view is neither used nor replaced.
    points, corners = face.copy().tessellate(_MESH_DEFLECTION)
    triangles = np.array(points).reshape(-1, 3)[np.array(corners, dtype=int).reshape(-1, 3)]
    sides = triangles[:, 1:] - triangles[:, :1]
    return triangles[np.cross(sides[:, 0], sides[:, 1])[:, 2] > 0]


def loop_of(wire: Part.Wire) -> Outline:
    """A closed, level wire from above, with its splines as short lines."""
    batches = [_spans_of(edge) for edge in wire.OrderedEdges if not edge.Degenerated]
    if len(batches) > 1:
        next_ends = np.array([batches[1].starts[0], batches[1].ends[-1]])
        gaps = [
            np.abs(next_ends - end).min() for end in (batches[0].starts[0], batches[0].ends[-1])
        ]
        if gaps[0] < gaps[1]:
            batches[0] = batches[0].reversed()[::-1]
    for index in range(1, len(batches)):
        reached = batches[index - 1].ends[-1]
        spans = batches[index]
        if abs(spans.ends[-1] - reached) < abs(spans.starts[0] - reached):
            batches[index] = spans.reversed()[::-1]
    return Outline.from_spans(Spans.concatenate(batches), closed=True)


def _spans_of(edge: Part.Edge) -> Spans:
    bulge = 0.0
    curve = edge.Curve
    if isinstance(curve, Part.Circle):
        points = edge.discretize(Number=3)
        sweep = (edge.LastParameter - edge.FirstParameter) * np.sign(curve.Axis.z)
        bulge = np.tan(sweep / 8)
    else:
        points = edge.discretize(Deflection=_WALL_DEFLECTION)
    vertices = np.array([complex(point.x, point.y) for point in points])
    return Spans(vertices[:-1], vertices[1:], np.full(len(vertices) - 1, bulge))
