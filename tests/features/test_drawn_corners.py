"""Round Corners, Smooth Corners and To Sketch on arcs, splines and polylines in space."""

import math
from itertools import pairwise

import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from pytest import approx

import ContourWorkbench as contour
from ContourWorkbench import ContourError
from support import REPOSITORY
from support.documents import polygon, radii, show

ROUTE = [(0, 0, 0), (20, 0, 0), (20, 25, 0), (20, 25, 30), (45, 35, 30)]
L_SHAPE = [(0, 0), (60, 0), (60, 20), (20, 20), (20, 50), (0, 50)]
BLENDS = ["trigonometric", "clothoid"]


def line(start, end):
    return Part.LineSegment(Vector(*start), Vector(*end)).toShape()


def arc(*points):
    return Part.Arc(*(Vector(*point) for point in points)).toShape()


def hill(top=30):
    curve = Part.BSplineCurve()
    curve.interpolate([Vector(80, 0), Vector(70, 18), Vector(40, top), Vector(12, 20), Vector()])
    return Part.Wire([line((0, 0), (80, 0)), curve.toShape()])


def arch():
    sides = Part.makePolygon([Vector(0, 40), Vector(), Vector(60, 0), Vector(60, 40)]).Edges
    return Part.Wire([*sides, arc((60, 40), (30, 55), (0, 40))])


def slot():
    ends = arc((40, 0), (50, 10), (40, 20)), arc((0, 20), (-10, 10), (0, 0))
    return Part.Wire([line((0, 0), (40, 0)), ends[0], line((40, 20), (0, 20)), ends[1]])


def lens():
    return Part.Wire([arc((0, 0), (30, -14), (60, 0)), arc((60, 0), (30, 9), (0, 0))])


def hook():
    return Part.Wire(
        [arc((-10, 10), (-8, 4), (0, 0)), line((0, 0), (30, 0)), arc((30, 0), (36, 12), (48, 18))]
    )


def bent_route():
    """In space: two corners beside an arc, in its plane, and one between lines."""
    rest = Part.makePolygon([Vector(50, 20, 0), Vector(50, 60, 0), Vector(50, 60, 40)]).Edges
    return Part.Wire([line((0, -30), (0, 0)), arc((0, 0), (25, 14), (50, 20)), *rest])


def curvature_vector(edge, parameter):
    first, second = edge.derivative1At(parameter), edge.derivative2At(parameter)
    return np.array((second - first * (first.dot(second) / first.dot(first))) / first.dot(first))


def joints(shape):
    """The largest kink, and the largest jump of curvature, where two edges share an end."""
    ends = [(edge, parameter) for edge in shape.Edges for parameter in edge.ParameterRange]
    points = np.array([edge.valueAt(parameter) for edge, parameter in ends])
    near = np.linalg.norm(points[:, None] - points, axis=2) < 1e-6
    kinks, jumps = [], []
    for one, other in np.argwhere(np.triu(near, 1)):
        tangents = [Part.Edge.tangentAt(*ends[index]) for index in (one, other)]
        kinks.append(tangents[0].cross(tangents[1]).Length)
        jumps.append(np.linalg.norm(curvature_vector(*ends[one]) - curvature_vector(*ends[other])))
    assert len(kinks) >= len(shape.Edges) - len(shape.Wires)
    return max(kinks), max(jumps)


def curvatures(shape):
    return np.array(
        [
            curvature_vector(edge, parameter)
            for edge in shape.Edges
            for parameter in np.linspace(*edge.ParameterRange, 41)
        ]
    )


def peak(shape):
    return np.linalg.norm(curvatures(shape), axis=1).max()


def test_a_released_document_keeps_its_radii_until_it_is_told_otherwise():
    opened = FreeCAD.openDocument(str(REPOSITORY / "tests/fixtures/tangent-joint-format-1.FCStd"))
    try:
        opened.Rounded.touch()
        opened.recompute()
        assert opened.Rounded.Radii == approx([1])
        opened.Rounded.PastJoints = True
        opened.recompute()
        assert opened.Rounded.Radii[0] > 10
    finally:
        FreeCAD.closeDocument(opened.Name)


class TestSplines:
    def test_a_fillet_between_a_spline_and_a_line_touches_both(self, doc):
        source = hill()
        rounded = contour.make_rounded(show(doc, source), 6)
        assert rounded.Radii == approx([6, 6])
        assert 0 < rounded.Deviation.Value <= rounded.Tolerance.Value == 0.001
        assert rounded.Shape.isValid() and joints(rounded.Shape)[0] < 1e-6
        circles = [edge.Curve for edge in rounded.Shape.Edges if hasattr(edge.Curve, "Radius")]
        fillets = [circle for circle in circles if circle.Radius == approx(6)]
        assert len(fillets) == 2
        for fillet in fillets:
            gaps = [Part.Vertex(fillet.Center).distToShape(edge)[0] for edge in source.Edges]
            assert gaps == approx([6, 6], abs=0.001)

    def test_an_entry_stays_with_its_corner_when_the_spline_is_refitted(self, doc):
        source = show(doc, hill())
        rounded = contour.make_rounded(source, 6, corners={"Vertex2": 3})
        before = rounded.Radii
        source.Shape, rounded.Tolerance = hill(top=36), 0.02
        doc.recompute()
        assert sorted(before) == approx([3, 6]) and rounded.Radii == approx(before)

    def test_corners_within_one_spline_are_rounded_and_have_names(self, doc):
        curve = Part.BSplineCurve()
        curve.buildFromPoles([Vector(10 * n, 10 * (n % 2)) for n in range(10)], False, 1)
        rounded = contour.make_rounded(show(doc, curve.toShape()), 2, corners={"Edge1'7": 1})
        assert rounded.Radii == approx([2] * 7 + [1])

    def test_an_ellipse_has_nothing_to_round(self, doc):
        rounded = contour.make_rounded(show(doc, Part.Ellipse(Vector(), 30, 12).toShape()), 2)
        assert rounded.Radii == []
        assert Part.Face(rounded.Shape.Wires[0]).Area == approx(math.pi * 360, rel=1e-4)

    def test_to_sketch_fits_them(self, doc):
        source = hill()
        sketch = contour.to_sketch(show(doc, source), tolerance=0.05)
        gaps = [Part.Vertex(p).distToShape(source)[0] for p in sketch.Shape.Wires[0].discretize(60)]
        assert sketch.Shape.Wires[0].isClosed() and 0.005 < max(gaps) <= 0.05


class TestInsideAndOutside:
    @pytest.mark.parametrize("order", [1, -1])
    @pytest.mark.parametrize(("only", "inside", "outside"), [("inside", 5, 0), ("outside", 0, 5)])
    def test_only_those_corners_are_rounded(self, doc, order, only, inside, outside):
        hole = polygon([(5, 5), (15, 5), (15, 15), (5, 15)])
        source = show(doc, Part.Compound([polygon(L_SHAPE[::order]), hole]))
        source.Placement = Placement(Vector(5, 6, 7), Rotation(Vector(1, 2, 0), 160))
        rounded = contour.make_rounded(source, 3, only=only)
        face = Part.makeFace(rounded.Shape.Wires, "Part::FaceMakerBullseye")
        assert face.Area == approx(1700 + (inside - outside) * 9 * (1 - math.pi / 4))

    def test_an_entry_rounds_a_corner_of_the_other_kind(self, doc):
        source = show(doc, polygon(L_SHAPE))
        rounded = contour.make_rounded(source, 3, only="inside", corners={"Vertex1": 7})
        assert sorted(radii(rounded.Shape)) == approx([3, 7])


class TestInSpace:
    def test_a_polyline_gets_plain_arcs(self, doc):
        source = Part.makePolygon(ROUTE)
        rounded = contour.make_rounded(show(doc, source), 5)
        steps = [Vector(*end) - Vector(*start) for start, end in pairwise(ROUTE)]
        turns = [one.getAngle(other) for one, other in pairwise(steps)]
        saved = sum(5 * (2 * math.tan(turn / 2) - turn) for turn in turns)
        assert rounded.Shape.Length == approx(source.Length - saved)
        assert radii(rounded.Shape) == approx([5] * 3) and len(rounded.Shape.Edges) == 7

    def test_fair_shares_of_a_closed_one_touch(self, doc):
        points = [(0, 0, 0), (20, 0, 0), (20, 20, 0), (20, 20, 20), (0, 20, 20), (0, 0, 20)]
        rounded = contour.make_rounded(show(doc, Part.makePolygon([*points, points[0]])))
        assert radii(rounded.Shape) == approx([10] * 6) and len(rounded.Shape.Edges) == 6
        assert rounded.Shape.isClosed() and rounded.Shape.isValid()

    def test_a_corner_beside_an_arc_is_rounded_in_their_plane(self, doc):
        rounded = contour.make_rounded(show(doc, bent_route()), 4)
        assert rounded.Radii == approx([4] * 3) and joints(rounded.Shape)[0] < 1e-7

    def test_a_line_that_leaves_an_arcs_plane_is_refused(self, doc):
        skew = Part.Wire([arc((0, 0), (25, 14), (50, 20)), line((50, 20, 0), (50, 20, 30))])
        with pytest.raises(ContourError, match=r"\(50, 20\).*no one plane"):
            contour.make_rounded(show(doc, skew), 4)

    def test_inside_corners_need_a_plane(self, doc):
        with pytest.raises(ContourError, match="only needs a flat drawing"):
            contour.make_rounded(show(doc, Part.makePolygon(ROUTE)), 4, only="inside")


class TestSmoothing:
    @pytest.mark.parametrize("blend", BLENDS)
    @pytest.mark.parametrize("radius", [4, "auto"])
    @pytest.mark.parametrize("source", [arch, slot, lens, hook, hill])
    def test_lines_and_arcs_get_continuous_curvature(self, doc, source, radius, blend):
        base = show(doc, source())
        plain = contour.make_rounded(base, radius).Shape
        smooth = contour.make_smooth_corners(base, radius, blend=blend)
        kink, jump = joints(smooth.Shape)
        assert kink < 1e-5 and jump < 0.01 * peak(plain)
        assert smooth.Shape.isValid() and smooth.Shape.Wires[0].isClosed() == source().isClosed()
        points = smooth.Shape.Wires[0].discretize(25)
        furthest = max(Part.Vertex(point).distToShape(plain)[0] for point in points)
        assert furthest <= smooth.RoundingDeviation.Value * 1.05 + 1e-6 < 0.2
        if blend == "clothoid":
            assert peak(smooth.Shape) == approx(peak(plain), rel=1e-3)

    @pytest.mark.parametrize("blend", BLENDS)
    def test_arcs_in_space_are_smoothed(self, doc, blend):
        smooth = contour.make_smooth_corners(show(doc, bent_route()), 4, blend=blend)
        assert max(joints(smooth.Shape)) < 1e-3

    @pytest.mark.parametrize("blend", BLENDS)
    def test_a_circle_stays_a_circle(self, doc, blend):
        smooth = contour.make_smooth_corners(show(doc, Part.makeCircle(7)), blend=blend)
        assert radii(smooth.Shape) == approx([7] * len(smooth.Shape.Edges))

    @pytest.mark.parametrize(("transition", "setback"), [(None, 1.10), (2.5, 1.26)])
    def test_a_clothoid_corner_has_the_known_setback(self, doc, transition, setback):
        corner = show(doc, Part.makePolygon([(0, 0, 0), (50, 0, 0), (50, 50, 0)]))
        smooth = contour.make_smooth_corners(corner, 10, transition=transition, blend="clothoid")
        lines = [edge.Length for edge in smooth.Shape.Edges if isinstance(edge.Curve, Part.Line)]
        assert lines == approx([50 - 10 * setback] * 2, abs=0.05)
        assert peak(smooth.Shape) == approx(0.1, rel=1e-4)
        assert smooth.SmallestRadius.Value == approx(10, rel=1e-4)
        towards_the_inside = curvatures(smooth.Shape) @ [-1, 1, 0]
        assert towards_the_inside.min() > -1e-7

    @pytest.mark.parametrize("transition", [None, 1, 50])
    @pytest.mark.parametrize("seed", range(4))
    def test_clothoids_take_their_fair_share_in_space(self, doc, seed, transition):
        points = np.random.default_rng(seed).uniform(0, 100, (7, 3)).tolist()
        route = Part.makePolygon([Vector(*point) for point in [*points, points[0]]])
        smooth = contour.make_smooth_corners(
            show(doc, route), transition=transition, blend="clothoid"
        )
        assert smooth.Shape.isClosed() and smooth.Shape.isValid()
        assert peak(smooth.Shape) == approx(1 / min(smooth.Radii), rel=1e-3)
        assert max(joints(smooth.Shape)) < 1e-5
        # Bubbles that touch leave no line between them.
        assert sum(isinstance(edge.Curve, Part.Line) for edge in smooth.Shape.Edges) <= 4

    def test_a_clothoid_that_does_not_fit_names_the_largest_that_does(self, doc):
        square = show(doc, polygon([(0, 0), (20, 0), (20, 20), (0, 20)]))
        with pytest.raises(ContourError, match=r"largest that fits is 9\.07"):
            contour.make_smooth_corners(square, 10, blend="clothoid")


def test_a_refusal_names_the_corner_and_not_a_slight_kink_beside_it(doc):
    points = [(0, 0), (99, 0), (100, 0.001), (100, 30)]
    for each in (points, points[::-1]):
        with pytest.raises(contour.ContourError, match=r"\(100, 0.001\).*fits is 1\.000"):
            contour.make_rounded(show(doc, polygon(each, False)), 5)
