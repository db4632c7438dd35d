"""Profiles, random cases and independent measurement for sweeps and pipes."""

import math
import re

import numpy as np
import Part
from FreeCAD import Placement, Rotation, Vector
from scipy.spatial import cKDTree

import ContourWorkbench as contour
from ContourWorkbench.shapes.write.space_curves import wire_of
from support.documents import polygon, show
from support.rails import random_walk

_PLAINLY_SHARP = math.radians(30)


def rail_object(doc, chain):
    return show(doc, wire_of(chain.pieces), "Rail")


def circle(radius, centre=(0, 0)):
    return Part.Wire(Part.makeCircle(radius, Vector(*centre)))


def rectangle(width, height, first_corner=0, centre=(0, 0)):
    corners = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)]) * (width / 2, height / 2) + centre
    return polygon(np.roll(corners, -first_corner, axis=0))


def bezier(*poles):
    curve = Part.BezierCurve()
    curve.setPoles([Vector(*pole) for pole in poles])
    return curve.toShape()


def stand(doc, shape, point=(0, 0, 0), normal=(1, 0, 0)):
    """An object with a shape from the xy plane standing at the point, its y towards z if it can."""
    normal = Vector(*normal).normalize()
    x = Vector(0, 0, 1).cross(normal)
    x = x if x.Length > 1e-9 else Vector(1, 0, 0)
    obj = show(doc, shape, "Profile")
    obj.Placement = Placement(Vector(*point), Rotation(x, normal.cross(x), normal, "ZXY"))
    doc.recompute()
    return obj


def stand_at_start(doc, shape, rail):
    edge = rail.Shape.Edges[0]
    start = edge.FirstParameter
    return stand(doc, shape, edge.valueAt(start), edge.tangentAt(start))


def swept(*arguments, **keywords):
    return _valid(contour.make_sweep(*arguments, **keywords).Shape)


def piped(*arguments, **keywords):
    return _valid(contour.make_pipe(*arguments, **keywords).Shape)


def _valid(shape):
    assert shape.isValid()
    return shape


def largest_crease(shape, sharp=0):
    """The largest angle between neighbouring faces, but for `sharp` edges that are so by design."""
    creases = []
    for edge in shape.Edges:
        faces = shape.ancestorsOfType(edge, Part.Face)
        if len(faces) == 2:
            creases.append(max(_angle_across(edge, faces, at) for at in (0.23, 0.81)))
    creases.sort(reverse=True)
    assert sum(angle > _PLAINLY_SHARP for angle in creases) >= sharp, "too few edges are sharp"
    return max(creases[sharp:], default=0.0)


def _angle_across(edge, faces, fraction):
    point = edge.valueAt(edge.FirstParameter * (1 - fraction) + edge.LastParameter * fraction)
    one, other = (face.normalAt(*face.Surface.parameter(point)) for face in faces)
    return math.atan2(one.cross(other).Length, one.dot(other))


def size_that_fits(error):
    """The millimetres that a refusal offers."""
    return float(re.search(r"that fits is ([0-9.e-]+)", str(error)).group(1))


def random_rail(doc, seed):
    """By turns: smooth corners, a blended curve and a B-spline. Every fourth is closed."""
    points, closed = random_walk(seed, 2 + seed % 4), seed % 4 == 3
    if seed % 3 == 0:
        return contour.make_smooth_corners(show(doc, polygon(points, closed)), rounding=80)
    if seed % 3 == 1:
        return contour.make_blended_curve(points, closed=closed)
    spline = Part.BSplineCurve()
    spline.interpolate([Vector(*point) for point in points], PeriodicFlag=closed)
    return show(doc, Part.Wire(spline.toShape()))


def pipe_overlaps(wire, radius, count=1500):
    """By brute force: whether the rail bends more tightly than the radius, or a point of one
    section lies within the pipe of a distant stretch."""
    edges = wire.Edges
    peak = max(e.curvatureAt(t) for e in edges for t in np.linspace(*e.ParameterRange, 400))
    if peak * radius > 1:
        return True
    points = np.array(wire.discretize(count))
    tangents = np.gradient(points, axis=0, edge_order=2)
    tangents /= np.linalg.norm(tangents, axis=1, keepdims=True)
    x = np.cross(tangents, (0.3, 0.5, 0.8))
    x /= np.linalg.norm(x, axis=1, keepdims=True)
    angles = np.linspace(0, 2 * np.pi, 40)[:, None, None]
    skin = points + radius * (np.cos(angles) * x + np.sin(angles) * np.cross(tangents, x))
    distances, nearest = cKDTree(points).query(skin, distance_upper_bound=0.999 * radius)
    beside = (nearest > 0) & (nearest < count - 1) | wire.isClosed()
    return bool((np.isfinite(distances) & beside).any())
