"""New edges in place of those that a repair has cut, moved or flattened."""

import numpy as np
import Part
from FreeCAD import Vector

from ...geometry.core.arrays import Floats
from ...geometry.core.tolerances import RESOLUTION, SAME_POINT
from ...geometry.core.vectors import norms
from ..planes import Plane, from_vectors, to_vectors
from .edges import EdgeKind
from .splines import bspline_of_edge

_MOVED_POLES = 10  # in moves: the poles this near to an end go with it, so that it grows no hook
_REFINEMENTS = 4
_UNTILTED = 1 - 1e-12


def altered_edge(
    edge: Part.Edge, kind: int, fractions: Floats, ends: Floats, onto: Plane | None
) -> Part.Edge:
    """The part between two `fractions` of the edge as drawn, made to run between the two `ends`.

    It is projected `onto` a plane, if one is given. Lines stay lines, and arcs arcs unless they
    are tilted against that plane.
    """
    start, end = to_vectors(ends)
    if kind == EdgeKind.LINE or fractions[0] == fractions[1]:
        return Part.LineSegment(start, end).toShape()
    low, high = edge.ParameterRange[:: -1 if edge.Orientation == "Reversed" else 1]
    first, last = (low + (high - low) * fractions).tolist()
    curve = edge.Curve
    if kind == EdgeKind.ARC and (onto is None or abs(curve.Axis.dot(onto.normal)) > _UNTILTED):
        middle, centre = to_vectors(
            _projected(from_vectors([curve.value((first + last) / 2), curve.Center]), onto)
        )
        if (end - start).Length <= SAME_POINT:
            return _circle(centre, curve.Axis * np.sign(last - first), start)
        if ((start + end) * 0.5 - middle).cross(end - start).Length < RESOLUTION * (
            end - start
        ).Length:
            return Part.LineSegment(start, end).toShape()
        return Part.Arc(start, middle, end).toShape()
    if 0 < fractions[0] < 1:
        first = _nearest_parameter(edge, first, start)
    if 0 < fractions[1] < 1:
        last = _nearest_parameter(edge, last, end)
    if (last - first) * (high - low) * (fractions[1] - fractions[0]) <= 0:
        return Part.LineSegment(start, end).toShape()
    spline = bspline_of_edge(curve.toShape(min(first, last), max(first, last)))
    if spline.isPeriodic():
        spline.setNotPeriodic()
    if first > last:
        spline.reverse()
    poles = _with_ends(_projected(from_vectors(spline.getPoles()), onto), ends)
    moved = Part.BSplineCurve()
    moved.buildFromPolesMultsKnots(
        to_vectors(poles),
        spline.getMultiplicities(),
        spline.getKnots(),
        False,
        spline.Degree,
        spline.getWeights(),
    )
    return moved.toShape()


def _nearest_parameter(edge: Part.Edge, guess: float, point: Vector) -> float:
    """The repair knows a curve's parameter only roughly between its samples."""
    parameter = guess
    for _ in range(_REFINEMENTS):
        velocity = edge.derivative1At(parameter)
        step = (point - edge.valueAt(parameter)).dot(velocity) / max(
            velocity.dot(velocity), RESOLUTION**2
        )
        parameter = min(max(parameter + step, edge.FirstParameter), edge.LastParameter)
    return min(guess, parameter, key=lambda one: (point - edge.valueAt(one)).Length)


def _projected(points: Floats, onto: Plane | None) -> Floats:
    return points if onto is None else onto.projected(points)


def _circle(centre: Vector, axis: Vector, start: Vector) -> Part.Edge:
    circle = Part.Circle(centre, axis, (start - centre).Length)
    circle.XAxis = start - centre
    return circle.toShape()


def _with_ends(poles: Floats, ends: Floats) -> Floats:
    way = np.append(0, np.cumsum(norms(np.diff(poles, axis=0))))
    moved = poles.copy()
    for move, from_end in zip(ends - poles[[0, -1]], (way, way[-1] - way), strict=True):
        reach = min(_MOVED_POLES * float(norms(move)), way[-1]) + RESOLUTION
        moved += np.outer((1 - from_end / reach).clip(min=0), move)
    moved[[0, -1]] = ends
    return moved
