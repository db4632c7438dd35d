"""Fairs the splines of a drawing's chains, and B-spline faces, and leaves all else as it is."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import Part

from ..geometry.core.arrays import Floats
from ..geometry.core.errors import ContourError, Remark
from ..geometry.core.progress import tracked
from ..geometry.core.tolerances import FAIRED_KINK, SAME_POINT
from ..geometry.core.vectors import angles, norms
from ..geometry.curves.bspline import SplineCurve
from ..geometry.curves.fairing.curve import FairedCurve, ends_of, fair_curve
from ..geometry.curves.fairing.surface import FairedSurface, fair_surface
from .read.drawing import Chain
from .read.edges import EdgeKind
from .read.splines import surface_from_part
from .write.space_curves import joined_edges
from .write.splines import curve_to_part, surface_to_part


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
    curves = chain.curves()
    ends, tangents = np.array([ends_of(curve) for curve in curves]).transpose(1, 2, 0, 3)
    # Entry k is about the joint before edge k.
    gaps = norms(ends[0] - np.roll(ends[1], 1, axis=0))
    smooth = angles(tangents[0], np.roll(tangents[1], 1, axis=0)) < FAIRED_KINK
    smooth[0] &= chain.closed
    conic = np.array([isinstance(edge.Curve, Part.Conic) for edge in chain.edges])
    free = (chain.kinds == EdgeKind.CURVE) & ~conic
    merges = smooth & free & np.roll(free, 1) & (gaps <= options.tolerance / 20)
    order = np.roll(np.arange(len(chain)), -int(merges.argmin()))

    edges, outcomes = [], []
    for group in tracked(np.split(order, np.flatnonzero(~merges[order][1:]) + 1)):
        own = [chain.edges[k] for k in group]
        if free[group[0]]:
            around = smooth[[group[0], (group[-1] + 1) % len(chain)]] | options.keep_tangents
            gap = float(gaps[group[1:]].max(initial=0))
            whole = SplineCurve.joined([curves[k] for k in group])
            outcome = fair_curve(
                whole,
                options.tolerance - gap,
                method=options.method,
                keep_tangents=(bool(around[0]), bool(around[1])),
            )
            if outcome.curve is not whole:
                own = [curve_to_part(outcome.curve).toShape()]
                outcome = outcome._replace(deviation=outcome.deviation + gap)
            outcomes.append(outcome)
        edges += own
    widest = gaps[(not chain.closed) :].max(initial=0)
    return Faired(joined_edges([edge.copy() for edge in edges], 2 * widest + SAME_POINT), outcomes)


def is_spline_face(face: Part.Face) -> bool:
    return isinstance(face.Surface, Part.BSplineSurface | Part.BezierSurface)


def fair_faces(faces: Sequence[Part.Face], options: FairingOptions, solid: bool) -> Faired:
    """Of several faces each keeps its boundary and the tangent planes there, so they still join."""
    joined = len(faces) > 1
    held_rows = 2 if joined or options.keep_tangents else int(options.keep_boundary)
    results, outcomes, remarks = [], [], []
    for face in tracked(faces):
        results.append(face.copy())
        if not is_spline_face(face):
            continue
        surface = _surface_within(face)
        trimmed = abs(surface.toShape().Area - face.Area) > 1e-5 * face.Area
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
    if (np.abs(used - bounds) > 1e-6 * np.diff(bounds)).any():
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
    if not result.isValid() or abs(result.Area / face.Area - 1) > 0.2:
        raise ContourError(
            "the faired surface could not be trimmed like this face; fair it before trimming",
            face.CenterOfMass,
        )
    return result
