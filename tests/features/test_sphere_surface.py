"""make_sphere_surface: smooth, valid solids from 4, 8 or 20 points."""

import numpy as np
import Part
import pytest

import ContourWorkbench as contour
from support.triangles import largest_crease

# The number of points, and the least and greatest radius with the points at unit distance.
KINDS = {
    "tetrahedron": (4, 0.333, 0.457),
    "octahedron": (8, 0.577, 0.630),
    "icosahedron": (20, 0.7947, 0.7960),
}


def shaken(name, seed=1):
    points = np.array(contour.make_sphere_surface(name).Points)
    return points + np.random.default_rng(seed).uniform(-1.2, 1.2, points.shape)


@pytest.mark.parametrize("name", KINDS)
def test_regular_points_give_a_near_sphere(doc, name):
    count, *radii = KINDS[name]
    ball = contour.make_sphere_surface(name, radius="1 cm")
    assert len(ball.Points) == len(ball.Shape.Faces) == count
    face = ball.Shape.Faces[0]
    middle = face.Surface.projectPoint(face.CenterOfMass)
    found = sorted(point.Length / 10 for point in (face.Vertexes[0].Point, middle))
    assert found == pytest.approx(radii, abs=6e-4)


@pytest.mark.parametrize("name", KINDS)
def test_moved_points_give_a_smooth_solid_that_cuts_and_survives_step(doc, tmp_path, name):
    solid = contour.make_sphere_surface(name, shaken(name)).Shape
    assert (solid.ShapeType, solid.isValid()) == ("Solid", True)
    assert largest_crease(solid) < 1e-9
    tool = Part.makeBox(20, 20, 20)
    rest = solid.cut(tool)
    assert rest.isValid()
    assert rest.Volume + solid.common(tool).Volume == pytest.approx(solid.Volume, rel=1e-5)
    assert 0.7 < rest.Volume / solid.Volume < 0.95
    solid.exportStep(str(tmp_path / "ball.step"))
    again = Part.read(str(tmp_path / "ball.step"))
    assert (again.ShapeType, again.isValid()) == ("Solid", True)
    assert again.Volume == pytest.approx(solid.Volume)


@pytest.mark.parametrize("name", KINDS)
def test_the_order_and_handedness_of_the_points_do_not_matter(doc, name):
    points = shaken(name, seed=2) * (1, 2, 4)
    shuffled = np.random.default_rng(3).permutation(points)
    volumes = [
        contour.make_sphere_surface(name, p).Shape.Volume for p in (points, -points, shuffled)
    ]
    assert volumes[0] > 0
    assert volumes == pytest.approx([volumes[0]] * 3)


def test_it_follows_the_corners_of_a_box(doc):
    box = doc.addObject("Part::Box", "Box")
    doc.recompute()
    pebble = contour.make_sphere_surface("octahedron", box)
    volume, box.Length = pebble.Shape.Volume, 30
    doc.recompute()
    assert pebble.Shape.Volume == pytest.approx(3 * volume)


def test_another_polyhedron_resets_the_points_and_undoes(doc):
    ball = contour.make_sphere_surface("octahedron", shaken("octahedron"))
    points = ball.Points
    doc.openTransaction("Change")
    ball.Polyhedron = "tetrahedron"
    doc.recompute()
    doc.commitTransaction()
    assert len(ball.Shape.Faces) == 4
    doc.undo()
    assert (ball.Polyhedron, ball.Points) == ("octahedron", points)


def test_a_point_pushed_through_the_far_side_is_refused(doc):
    points = contour.make_sphere_surface().Points
    points[0] *= -6
    with pytest.raises(contour.ContourError, match="passes through itself"):
        contour.make_sphere_surface(points=points)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("cube",), "no polyhedron 'cube'"),
        (("octahedron", np.eye(3)), "takes 8 control points.*there are 3"),
        (("tetrahedron", [(0, 0), (1, 0), (0, 1), (1, 1)]), "folds over or collapses"),
        (("octahedron", np.zeros((8, 3))), "folds over or collapses"),
    ],
)
def test_bad_input_is_named(doc, arguments, message):
    with pytest.raises(contour.ContourError, match=message):
        contour.make_sphere_surface(*arguments)
    assert doc.Objects == []
