"""Fairs the splines of a drawing's chains, and B-spline faces, and leaves all else as it is."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import Part

from ..geometry.core.arrays import Floats
from ..geometry.core.errors import ContourError, Remark
from ..geometry.core.progress import tracked
from ..geometry.core.tolerances import SAME_POINT
from ..geometry.curves.fairing.curve import FairedCurve
from ..geometry.curves.fairing.runs import SmoothRuns
from ..geometry.curves.fairing.surface import FairedSurface, fair_surface
from .read.drawing import Chain
from .read.edges import EdgeKind
from .read.splines import surface_from_part
from .write.space_curves import joined_edges
from .write.splines import curve_to_part, surface_to_part

_TRIMMED_AREA = 1e-5
"""A face is trimmed if its area differs from its surface's by more than this part of it."""

_UNUSED_RANGE = 1e-6
"""A surface is cut down if its face leaves out more than this part of a parameter's range."""

_WRONG_AREA = 0.2
"""Fairing never changes an area by this part of it, so the trimming has gone wrong."""


class FairingOptions(NamedTuple):
    tolerance: float
    method: str
    keep_tangents: bool
    keep_boundary: bool


class Faired(NamedTuple):
    """The new `shape`, the outcome for each spline in it, and what the user should know."""

    shape: Part.Shape
    outcomes: Sequence[FairedCurve | FairedSurface]
    remarks: Sequence[Remark] = ()


def fair_chain(chain: Chain, options: FairingOptions) -> Faired:
    """Splines that join smoothly are faired as one. Smooth joints with other edges stay smooth."""
    conic = np.array([isinstance(edge.Curve, Part.Conic) for edge in chain.edges])
    runs = SmoothRuns(chain.curves(), (chain.kinds == EdgeKind.CURVE) & ~conic, chain.closed)
    edges = []
    outcomes = []
    for run in runs.faired(options.tolerance, options.method, options.keep_tangents):
        if run.outcome is not None:
            outcomes.append(run.outcome)
        if run.outcome is not None and run.replaced:
            edges.append(curve_to_part(run.outcome.curve).toShape())
        else:
            edges += [chain.edges[k] for k in run.curves]
    wire = joined_edges([edge.copy() for edge in edges], 2 * runs.widest_gap + SAME_POINT)
    return Faired(wire, outcomes)


def is_spline_face(face: Part.Face) -> bool:
    return isinstance(face.Surface, Part.BSplineSurface | Part.BezierSurface)


def fair_faces(faces: Sequence[Part.Face], options: FairingOptions, solid: bool) -> Faired:
    """Of several faces each keeps its boundary and the tangent planes there, so they still join."""
    joined = len(faces) > 1
    held_rows = 2 if joined or options.keep_tangents else int(options.keep_boundary)
    results = []
    outcomes = []
    remarks = []
    for face in tracked(faces):
        results.append(face.copy())
        if not is_spline_face(face):
            continue
        surface = _surface_within(face)
        trimmed = abs(surface.toShape().Area - face.Area) > _TRIMMED_AREA * face.Area
        if trimmed and held_rows:
            message = "the boundary of this trimmed face cannot be kept"
            if not joined:
                raise ContourError(f"{message}; let it move", face.CenterOfMass)
            remarks.append(Remark(f"{message}, so the face is left as it is", face.CenterOfMass))
            continue
        original = surface_from_part(surface)
        outcome = fair_surface(
            original,
            options.tolerance,
            method=options.method,
            held_rows=held_rows,
            sliding=not trimmed,
        )
        outcomes.append(outcome)
        if outcome.surface is not original:
            surface = surface_to_part(outcome.surface)
            results[-1] = _trimmed_like(face, surface) if trimmed else surface.toShape()
            results[-1].Orientation = face.Orientation
    if not joined:
        return Faired(results[0], outcomes, remarks)
    shape = Part.Compound(results)
    shape.sewShape()
    if solid and len(shape.Shells) == 1 and shape.Shells[0].isClosed():
        shape = Part.Solid(shape.Shells[0])
    return Faired(shape, outcomes, remarks)


def _surface_within(face: Part.Face) -> Part.BSplineSurface:
    """The face's surface, cut down to the parameters that it uses."""
    surface = face.Surface
    if isinstance(surface, Part.BezierSurface):
        surface = surface.toShape().toNurbs().Faces[0].Surface
    bounds: Floats = np.reshape(surface.bounds(), (2, 2))
    used: Floats = np.reshape(face.ParameterRange, (2, 2))
    for axis, periodic in enumerate((surface.isUPeriodic(), surface.isVPeriodic())):
        if not periodic:
            used[axis] = used[axis].clip(*bounds[axis])
    if (np.abs(used - bounds) > _UNUSED_RANGE * np.diff(bounds)).any():
        surface.segment(*used.ravel().tolist())
    return surface


def _trimmed_like(face: Part.Face, surface: Part.BSplineSurface) -> Part.Face:
    """The part of the surface that has the same parameters as the face."""
    wires = []
    for wire in sorted(face.Wires, key=lambda wire: not wire.isSame(face.OuterWire)):
        traces = (face.curveOnSurface(edge) for edge in wire.OrderedEdges)
        edges = [trace.toShape(surface, first, last) for trace, first, last in traces]
        wires.append(joined_edges(edges, max(face.getTolerance(1), SAME_POINT) * 10))
    result = Part.Face(surface, wires[0])
    result.validate()
    if wires[1:]:
        result.cutHoles(wires[1:])
        result.validate()
    if not result.isValid() or abs(result.Area / face.Area - 1) > _WRONG_AREA:
        raise ContourError(
            "the faired surface could not be trimmed like this face; fair it before trimming",
            face.CenterOfMass,
        )
    return result
