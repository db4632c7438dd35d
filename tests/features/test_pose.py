"""Every feature follows its source through any pose, and copies, undoes and fails with it."""

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from pytest import approx

import ContourWorkbench as contour
from support.documents import PLATE, polygon, show
from support.splines import interpolated, noisy_parabola
from support.triangles import lattice_rows, triangle_net

WAVE = [(10 * k, 8 * np.sin(k)) for k in range(9)]
ROUTE = [(0, 0, 0), (30, 0, 0), (30, 30, 10), (60, 30, 30)]
POSES = [
    Placement(Vector(40, -70, 25), Rotation(Vector(1, 2, 3), 110)),
    Placement(Vector(-3e5, 2e5, 0), Rotation(Vector(1, 0, 0), 180)),
]


def vertices(points):
    return Part.Compound([Part.Vertex(*point) for point in np.asarray(points, float).tolist()])


def swept(source):
    return contour.make_sweep((source, ["Edge1"]), (source, ["Edge2"]), solid=True)


def rail_and_profile():
    rail = Part.Arc(Vector(), Vector(10, 0, 20), Vector(30, 0, 25)).toShape()
    profile = Part.Ellipse(Vector(), 3, 1).toShape()
    return Part.Compound([rail, profile])


FEATURES = {
    "rounded": (lambda: polygon(PLATE), contour.make_rounded),
    "arc spline": (lambda: polygon(WAVE, False), contour.make_arc_spline),
    "arc fit": (lambda: interpolated(WAVE), contour.make_arc_fit),
    "offset": (lambda: polygon(PLATE), lambda source: contour.make_offset(source, 2)),
    "open offset": (lambda: polygon(WAVE, False), lambda source: contour.make_offset(source, 2)),
    "blended": (lambda: polygon(ROUTE, False), contour.make_blended_curve),
    "smooth": (lambda: polygon(ROUTE, False), contour.make_smooth_corners),
    "spline fit": (lambda: polygon(WAVE, False), contour.make_spline_fit),
    "faired": (noisy_parabola, lambda source: contour.make_faired(source, 0.05)),
    "loops": (
        lambda: polygon([(0, 0), (30, 0), (20, 9), (20, -20)], False),
        lambda source: contour.make_intersections(source, result="remove_loops"),
    ),
    "pipe": (lambda: interpolated(ROUTE), lambda source: contour.make_pipe(source, 2)),
    "sweep": (rail_and_profile, swept),
    "patch": (lambda: vertices(triangle_net(2)), contour.make_triangle_patch),
    "lattice": (
        lambda: vertices(np.concatenate(lattice_rows([1, 2, 3]))),
        contour.make_lattice_surface,
    ),
    "sphere": (
        lambda: vertices([(9, 9, 9), (9, -9, -9), (-9, 9, -9), (-9, -9, 12)]),
        lambda source: contour.make_sphere_surface("tetrahedron", source),
    ),
}


def size(shape):
    return shape.Area if shape.Faces else shape.Length


def centre(shape):
    parts = shape.Faces or shape.Edges
    middles = [part.CenterOfMass for part in parts]
    return Vector(*np.average(middles, axis=0, weights=list(map(size, parts))))


@pytest.fixture(params=FEATURES)
def made(doc, request):
    shape, make = FEATURES[request.param]
    source = show(doc, shape())
    return source, make(source)


def test_it_follows_its_source(doc, made):
    source, obj = made
    extent, middle = size(obj.Shape), centre(obj.Shape)
    for pose in POSES:
        source.Placement = pose
        doc.recompute()
        assert obj.Shape.isValid() and size(obj.Shape) == approx(extent, rel=1e-3)
        assert (centre(obj.Shape) - pose.multVec(middle)).Length < 0.02


def test_it_copies_undoes_and_fails_with_its_source(doc, made):
    source, obj = made
    extent, name = size(obj.Shape), obj.Name
    doc.undo()
    assert doc.Objects == [source]
    doc.redo()
    obj = doc.getObject(name)
    copy = doc.copyObject(obj, True)
    copy.touch()
    doc.removeObject(source.Name)
    doc.recompute()
    assert "Invalid" in obj.State and obj.Shape.isNull()
    assert copy.State == ["Up-to-date"] and size(copy.Shape) == approx(extent)
