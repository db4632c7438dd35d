"""Solids to machine, and what a program leaves of them, as rs274 and OpenCASCADE see it."""

import math

import MeshPart
import numpy as np
import Part
from FreeCAD import Vector

from .documents import sketch


def block(x, y, z, length, width, height):
    return Part.makeBox(length, width, height, Vector(x, y, z))


def bore(x, y, radius, low=-1, high=11):
    return Part.makeCylinder(radius, high - low, Vector(x, y, low))


def slab():
    """60 × 40 × 10 mm, from the origin."""
    return block(0, 0, 0, 60, 40, 10)


def level_edges(shape, z):
    return [edge for edge in shape.Edges if all(abs(v.Z - z) < 1e-6 for v in edge.Vertexes)]


def face_at(obj, z, up=True):
    """The pick of an object's largest level face at a height."""
    level = [
        (face.Area, number)
        for number, face in enumerate(obj.Shape.Faces, 1)
        if abs(face.CenterOfMass.z - z) < 1e-6 and face.normalAt(0, 0).z * (2 * up - 1) > 0.999
    ]
    return obj, f"Face{max(level)[1]}"


def edge_through(obj, *point):
    gaps = [edge.distToShape(Part.Vertex(*point))[0] for edge in obj.Shape.Edges]
    assert min(gaps) < 1e-6
    return obj, f"Edge{np.argmin(gaps) + 1}"


def add_feature(body, kind, points, z, length):
    """A Pad or a Pocket of a polygon that is drawn at a height."""
    profile = sketch(body.Document, points)
    profile.Placement.Base = Vector(0, 0, z)
    body.addObject(profile)
    feature = body.newObject(f"PartDesign::{kind}", kind)
    feature.Profile = profile
    feature.Length = length
    body.Document.recompute()
    return feature


def rectangle(x, y, length, width):
    return [(x, y), (x + length, y), (x + length, y + width), (x, y + width)]


def left_at(found, points, diameter, top=math.inf):
    """The height that an end mill leaves at each (x, y), after the moves `found`."""
    ends = np.vstack([np.c_[move.points[:-1], move.points[1:]] for move in found])
    starts, steps = ends[:, :2] @ [1, 1j], (ends[:, 3:5] - ends[:, :2]) @ [1, 1j]
    steps[steps == 0] = 1e-12
    lows = np.minimum(ends[:, 2], ends[:, 5])
    heights = []
    for point in np.array(points, dtype=float) @ [1, 1j]:
        arms = point - starts
        gaps = np.abs(arms - steps * (arms / steps).real.clip(0, 1))
        heights.append(lows[gaps <= diameter / 2].min(initial=top))
    return np.round(heights, 3).tolist()


def surface_points(solid, count=1200):
    """Random points on its faces, within 0.01 mm."""
    mesh = MeshPart.meshFromShape(solid.copy(), LinearDeflection=0.01, AngularDeflection=0.5)
    corners = np.array([facet.Points for facet in mesh.Facets])
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    sizes = np.linalg.norm(normals, axis=1)
    random = np.random.default_rng(0)
    chosen = random.choice(len(sizes), count, p=sizes / sizes.sum())
    weights = random.dirichlet([1, 1, 1], len(chosen))
    return np.einsum("ij,ijk->ik", weights, corners[chosen])


def gouges(found, solid, diameter, slack=0.03):
    """Points of the solid's surface that the cutter passes by more than `slack`."""
    points = surface_points(solid)
    heights = np.array(left_at(found, points[:, :2], diameter - 2 * slack))
    return points[heights < points[:, 2] - slack].round(2).tolist()
