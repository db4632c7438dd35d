"""make_triangle_patch: from control points, and as the fill of a three-sided hole."""

import math

import FreeCAD
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import ContourWorkbench as contour
from support.documents import arc, line, polygon, show
from support.triangles import across_shared_edges, open_corner, rounded_corner, triangle_net

TILT = Placement(Vector(300, -200, 50), Rotation(20, 35, -70))


def names_of(edges, shape):
    real = [edge for edge in edges if not edge.Degenerated]
    return [f"Edge{n}" for n, edge in enumerate(shape.Edges, 1) if any(map(edge.isSame, real))]


def crease_round(shape):
    """The largest angle between the Bezier or B-spline face that was added last and the others."""
    patch = shape.Faces[-1]
    pairs = [pair for pair in across_shared_edges(shape) if any(f.isSame(patch) for f, _ in pair)]
    assert len(pairs) == 12
    return max(a.normalAt(*here).getAngle(b.normalAt(*there)) for (a, here), (b, there) in pairs)


def spline_hole():
    """Three strips of surface round a hole, one of whose edges no polynomial matches."""
    curve = Part.BSplineCurve()
    curve.interpolate(
        [
            Vector(x, y, z)
            for x, y, z in [(0, 0, 0), (5, -1, 1), (9, -1, 1), (14, -1, 0.6), (20, 0, 0)]
        ]
    )
    edges = [curve.toShape(), *polygon([(20, 0, 0), (8, 15, 3), (0, 0, 0)], closed=False).Edges]
    return Part.Wire(edges).extrude(Vector(0, 0, -10)), edges


def test_a_patch_follows_its_points(doc):
    net = triangle_net(2)
    patch = contour.make_triangle_patch(net)
    assert patch.Shape.ShapeType == "Face"
    assert patch.Shape.Area == pytest.approx(100 * 3**0.5)
    net[4, 2] = 8
    patch.Points = [Vector(*point) for point in net]
    doc.recompute()
    assert patch.Shape.distToShape(Part.Vertex(*net[4, :2], 4))[0] < 1e-7


def test_a_patch_follows_the_vertices_of_an_object(doc):
    source = show(doc, [Part.Vertex(*point) for point in triangle_net(3, seed=1)])
    patch = contour.make_triangle_patch(source)
    centre = patch.Shape.CenterOfMass
    source.Placement = TILT
    doc.recompute()
    assert patch.Shape.CenterOfMass.isEqual(TILT.multVec(centre), 1e-7)


@pytest.mark.parametrize("placement", [Placement(), TILT])
def test_the_box_corner_closes_tangentially_into_a_solid(doc, placement):
    source = show(doc, open_corner())
    source.Placement = placement
    closed = contour.make_triangle_patch(source, sew=True)
    solid = closed.Shape
    assert (solid.ShapeType, solid.isValid(), len(solid.Faces)) == ("Solid", True, 10)
    assert solid.Volume == pytest.approx(rounded_corner()[0].Volume, rel=1e-3)
    assert crease_round(solid) < 1e-6
    assert (closed.Crease.Value < 1e-4, closed.Deviation.Value < 1e-7) == (True, True)
    assert solid.cut(
        Part.makeCylinder(
            2,
            60,
            *map(placement.multVec, [Vector(18, 18, -9)]),
            placement.Rotation.multVec(Vector(0, 0, 1)),
        )
    ).isValid()


def test_chosen_edges_of_a_skewed_solid_replace_the_face_between_them(doc):
    rounded, ball = rounded_corner()
    skew = FreeCAD.Matrix(1, 0.3, 0, 0, 0, 1.5, 0, 0, 0, 0, 2.5, 0, 0, 0, 0, 1)
    source = show(doc, rounded.transformGeometry(skew))
    result = contour.make_triangle_patch((source, names_of(ball.Edges, rounded)), sew=True)
    assert result.Shape.isValid()
    assert result.Shape.Volume == pytest.approx(source.Shape.Volume, rel=1e-3)
    assert crease_round(result.Shape) < 1e-5


def test_the_crease_that_is_shown_is_the_one_that_is_left(doc):
    source = show(doc, open_corner())
    loose = contour.make_triangle_patch(source, tangent=False, sew=True)
    assert loose.Crease.Value > 1
    assert loose.Crease.Value == pytest.approx(math.degrees(crease_round(loose.Shape)), rel=0.05)


def test_a_crease_that_the_corners_force_is_reported(doc):
    box = Part.makeBox(20, 20, 20).cut(Part.makeSphere(8))
    shell = Part.Shell([face for face in box.Faces if isinstance(face.Surface, Part.Plane)])
    patch = contour.make_triangle_patch(show(doc, shell))
    assert patch.Crease.Value == pytest.approx(90, abs=0.1)
    assert len(patch.Warnings) == 3
    assert "a crease of 90" in patch.Warnings[0]


def test_a_fill_keeps_its_tolerance_and_still_sews(doc):
    walls, edges = spline_hole()
    source = show(doc, walls)
    selection = source, names_of([e for e in walls.Edges if e.BoundBox.ZMin > -1], walls)
    patch = contour.make_triangle_patch(selection, tolerance=0.01, tangent=False)
    rim = Part.Compound(patch.Shape.Edges)
    gap = max(rim.distToShape(Part.Vertex(point))[0] for point in edges[0].discretize(60))
    assert 1e-5 < gap <= patch.Deviation.Value * 1.01 <= 0.01
    sewn = contour.make_triangle_patch(selection, tangent=False, sew=True).Shape
    assert sewn.isValid()
    assert sum(not edge.Degenerated for edge in sewn.Edges) == len(walls.Edges)
    with pytest.raises(contour.ContourError, match=r"Edge\d+ \(.*misses this edge by"):
        contour.make_triangle_patch(selection, tolerance=1e-6)


def test_loose_edges_in_any_order_fill_their_plane(doc):
    edges = [line((0, 10), (0, 0)), arc((0, 10), (6, 8), (10, 0)), line((10, 0), (0, 0))]
    patch = contour.make_triangle_patch([show(doc, edge) for edge in edges])
    assert patch.Shape.Area == pytest.approx(25 * math.pi)


@pytest.mark.parametrize(
    ("points", "message"),
    [
        (triangle_net(3)[:7], "7 points are not a triangular number"),
        ([(0, 0, 0)], "one point makes no patch"),
        ([(0, 0), (1, 0), (2, 0)], "folds over or collapses"),
        (triangle_net(2)[[0, 2, 1, 3, 4, 5]], "folds over"),
        (triangle_net(26), "more than the limit"),
        ([(0, 0), (1, 0), (math.nan, 1)], "point 2 is not a finite"),
    ],
)
def test_bad_points_are_named(doc, points, message):
    with pytest.raises(contour.ContourError, match=message):
        contour.make_triangle_patch(points)
    assert doc.Objects == []


def test_bad_edges_are_named(doc):
    source = show(doc, polygon([(0, 0), (10, 0), (5, 8), (0, 1)], closed=False))
    with pytest.raises(contour.ContourError, match=r"do not close: the gap to Edge\d is 1 mm"):
        contour.make_triangle_patch(source)
    with pytest.raises(contour.ContourError, match="three edges, but there are 2"):
        contour.make_triangle_patch((source, ["Edge1", "Edge2"]))
    with pytest.raises(contour.ContourError, match="no faces beside them"):
        contour.make_triangle_patch(show(doc, polygon([(0, 0), (9, 0), (0, 9)])), sew=True)
