"""Intersections of Part edges, and wires split or freed of loops."""

import math

import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from pytest import approx

import ContourWorkbench as contour
from support import judge
from support.documents import PLATE, SQUARE, arc, line, polygon, show, sketch
from support.lasser import EXAMPLES

LOOPED = [(0, 0), (50, 0), (50, -10), (40, -10), (40, 30), (0, 30)]


def bezier(poles):
    curve = Part.BezierCurve()
    curve.setPoles([Vector(*pole) for pole in poles])
    return curve.toShape()


def spline(points, closed=False):
    curve = Part.BSplineCurve()
    curve.interpolate([Vector(*point) for point in points], PeriodicFlag=closed)
    return curve


def chords(edge):
    return Part.makePolygon(edge.discretize(60))


def kinds(*shapes, **keywords):
    return sorted(one.kind for one in contour.intersections(*shapes, **keywords))


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example["name"])
def test_lassers_examples(example):
    found = contour.intersections(*map(bezier, example["curves"]))
    rows = [(one.point.x, one.point.y, *one.parameters) for one in found]
    expected = sorted(example["crossings"] + example["cusps"], key=lambda row: row[2])
    assert np.array(rows) == approx(np.array(expected), abs=1e-10)


def every_kind_of_edge():
    wave = spline([(-30, -3), (-10, 14), (5, -12), (30, 9)])
    ring = spline([(11, 0), (0, 17), (-14, 0), (0, -9)], closed=True)
    return [
        line((-20, -7), (25, 12)),
        Part.Circle(Vector(3, 1), Vector(0, 0, -1), 12).toShape(4, 9),
        Part.Ellipse(Vector(), 20, 7).toShape(),
        Part.Parabola(Vector(0, -3), Vector(0, -6), Vector(0, 0, 1)).toShape(-18, 16),
        Part.Hyperbola(Vector(), 4, 3).toShape(-2, 2),
        wave.toShape(wave.FirstParameter + 5, wave.LastParameter - 5),
        ring.toShape(0.6 * ring.LastParameter, 1.3 * ring.LastParameter),
        bezier([(-15, 15), (0, -40), (5, 40), (18, -15)]).Curve.toShape(0.1, 0.95),
    ]


def test_every_kind_of_edge_agrees_with_polylines_and_has_its_own_parameters():
    shape = Part.Compound(every_kind_of_edge())
    shape.Placement = Placement(Vector(5, 6, 7), Rotation(10, 20, 30))
    for index, one in enumerate(shape.Edges):
        for other in shape.Edges[:index]:
            found = contour.intersections(one.reversed(), other)
            assert len(found) == len(chords(one).section(chords(other)).Vertexes)
            for hit in found:
                for edge, parameter in zip((one, other), hit.parameters, strict=True):
                    assert (edge.valueAt(parameter) - hit.point).Length < 1e-9


def test_shared_ends_are_no_intersections(doc):
    loose = [line((0, 0), (10.0001, 0)), line((0, 10), (10, 10)), line((10, -0.0001), (10, 10))]
    rounded = contour.make_rounded(sketch(doc, PLATE))
    for clean in (polygon(PLATE), Part.makeBox(1, 2, 3), Part.makeCylinder(3, 4), loose, rounded):
        assert kinds(clean) == []


def test_what_is_wrong_with_a_drawing():
    square = polygon(SQUARE).Edges
    assert kinds([*square, line((10, 0), (0, 0))]) == ["overlap"]
    assert kinds([*square, line((5, 0), (5, 4))]) == ["touch"]
    assert kinds([*square, Part.makeCircle(5, Vector(5, 5))]) == ["touch"] * 4
    assert kinds(polygon([(0, 0), (1, 1), (2, 2), (2, 0), (1, 1), (0, 2)])) == ["crossing"]
    assert kinds([line((0, 0), (10, 0)), arc((10, 0), (7, 3), (10, 6))]) == ["cusp"]


def test_an_overlap_has_both_its_ends():
    (found,) = contour.intersections(polygon(SQUARE), polygon([(4, 0), (10, 0), (10, 7)], False))
    assert str(found) == "overlap (4, 0) to (10, 7): Edge1"
    assert found.end.names == ("Edge2", "Edge2") and found.end.parameters == approx((7, 7))


def test_objects_are_searched_where_their_containers_put_them(doc):
    first, second = show(doc, line((0, 0), (10, 0))), show(doc, polygon(SQUARE), "Square")
    part = doc.addObject("App::Part")
    part.addObject(second)
    part.Placement.Base = Vector(3, -5)
    (found,) = contour.intersections(first, (second, "Edge4"))
    assert tuple(found.point) == approx((3, 0, 0))
    assert found.names == ("Source.Edge1", "Square.Edge4")


def test_the_object_lists_marks_and_follows(doc):
    first, second = show(doc, polygon(SQUARE)), show(doc, Part.makeCircle(5), "Circle")
    found = contour.make_intersections(first, second)
    assert found.Found[0] == "crossing (5, 0): Source.Edge1, Circle.Edge1"
    assert (found.Crossings, len(found.Shape.Vertexes)) == (2, 2)
    second.Placement.Base = Vector(5, 5)
    doc.recompute()
    assert (found.Crossings, found.Touches) == (0, 4)
    second.Shape = polygon([(4, 0), (0, 0), (0, 3)], False)
    second.Placement = Placement()
    doc.recompute()
    assert found.Overlaps == 1 and found.Shape.Length == approx(7)


def test_splitting_keeps_every_curve(doc):
    source = show(doc, every_kind_of_edge())
    split = contour.make_intersections(source, result="split")
    assert split.Shape.isValid()
    assert judge.deviation(source.Shape.Edges, split.Shape.Edges, 0.1) < 0.005
    assert len(split.Shape.Wires) == 2 * split.Crossings + 7
    assert "crossing" not in kinds(split)
    types = [{type(edge.Curve) for edge in obj.Shape.Edges} for obj in (source, split)]
    assert types[0] == types[1]


@pytest.mark.parametrize("start", range(6))
@pytest.mark.parametrize("step", [1, -1])
def test_the_loop_goes_wherever_the_wire_starts(doc, start, step):
    points = (LOOPED[start:] + LOOPED[:start])[::step]
    wire = contour.make_intersections(show(doc, polygon(points)), result="remove_loops").Shape
    assert wire.isClosed() and wire.isValid() and Part.Face(wire).Area == approx(1200)


def test_the_loops_of_a_trochoid_go(doc):
    t = np.linspace(-math.pi, 7 * math.pi, 80)
    source = show(doc, spline(zip(2 * t - 5 * np.sin(t), -5 * np.cos(t), strict=True)).toShape())
    result = contour.make_intersections(source, result="remove_loops")
    assert (result.Crossings, len(result.Shape.Edges), len(result.Shape.Wires)) == (4, 5, 1)
    assert "crossing" not in kinds(result) and result.Shape.isValid()


def test_a_wire_without_its_loop_can_be_padded(doc):
    body = doc.addObject("PartDesign::Body")
    source = sketch(doc, LOOPED)
    body.addObject(source)
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length = contour.make_intersections(source, result="remove_loops"), 2
    doc.recompute()
    assert pad.Shape.Volume == approx(2400)


def test_bad_input(doc):
    square = show(doc, polygon(SQUARE))
    for call, message in [
        (lambda: contour.intersections(Part.Vertex(0, 0, 0)), "no edges"),
        (lambda: contour.intersections(Part.Shape()), "no edges"),
        (lambda: contour.intersections(square, 5), "second must be"),
        (lambda: contour.intersections(square, tolerance=0), "tolerance must be"),
        (lambda: contour.intersections(Part.Line().toShape()), "10 km"),
        (lambda: contour.make_intersections(square, square, result="remove_loops"), "one drawing"),
    ]:
        with pytest.raises(contour.ContourError, match=message):
            call()
    assert FreeCAD.ActiveDocument.Objects == [square]
