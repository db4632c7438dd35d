"""Combine, judged by closed forms and by OpenCASCADE's faces."""

import math

import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from pytest import approx

import ContourWorkbench as contour
from ContourWorkbench import ContourError
from support.documents import line, polygon, show, sketch


def rectangle(left, bottom, right, top):
    return polygon([(left, bottom), (right, bottom), (right, top), (left, top)])


def circle(x, y, radius):
    return Part.Wire(Part.makeCircle(radius, Vector(x, y)))


def area(obj):
    assert obj.Shape.isValid() and all(wire.isClosed() for wire in obj.Shape.Wires)
    return Part.makeFace(obj.Shape.Wires, "Part::FaceMakerBullseye").Area


PLATE = rectangle(0, 0, 60, 40)


def test_many_open_lines_make_one_warning(doc):
    marks = [line((x, 5), (x, 9)) for x in range(5, 10)]
    (said,) = contour.make_combined(show(doc, [circle(0, 0, 30), *marks])).Warnings
    assert "one of 5" in said


@pytest.mark.parametrize(
    ("operation", "expected"),
    [
        ("union", 2400 + 28 * math.pi),
        ("subtract", 2400 - 36 * math.pi),
        ("intersect", 32 * math.pi),
    ],
)
@pytest.mark.parametrize("together", [False, True])
def test_a_circle_over_the_edge_of_a_plate_with_a_hole(doc, operation, expected, together):
    shapes = [Part.Compound([PLATE, circle(10, 10, 2)]), circle(60, 20, 8)]
    shapes = [Part.Compound(shapes[::-1])] if together else shapes
    result = contour.make_combined(*[show(doc, shape) for shape in shapes], operation=operation)
    assert area(result) == approx(expected) and result.Warnings == []
    assert {type(edge.Curve) for edge in result.Shape.Edges} == {Part.Line, Part.Circle}


@pytest.mark.parametrize(
    ("shapes", "operation", "expected"),
    [
        (
            [rectangle(-20, -5, 20, 5), rectangle(-5, -20, 5, 20), circle(0, 0, 2)],
            "union",
            700 - 4 * math.pi,
        ),
        ([PLATE, rectangle(10, 10, 20, 20), rectangle(15, 15, 25, 25)], "union", 2400 - 175),
        (
            [PLATE, rectangle(100, 0, 120, 20), circle(0, 0, 4), circle(100, 0, 2)],
            "subtract",
            2800 - 5 * math.pi,
        ),
    ],
    ids=["a hole under two bars", "holes that overlap", "two notched plates"],
)
def test_the_shapes_of_one_drawing(doc, shapes, operation, expected):
    result = contour.make_combined(show(doc, Part.Compound(shapes)), operation=operation)
    assert area(result) == approx(expected)


def test_a_shape_that_only_touches_a_larger_one_is_not_subtracted(doc):
    source = show(doc, Part.Compound([PLATE, circle(70, 20, 10), circle(0, 0, 4)]))
    wires = contour.make_combined(source, operation="subtract").Shape.Wires
    areas = sorted(Part.Face(wire).Area for wire in wires)
    assert areas == approx([100 * math.pi, 2400 - 4 * math.pi])


def test_drawings_in_a_tilted_plane_that_face_apart_and_follow_an_edit(doc):
    tilt = Placement(Vector(5, 6, 7), Rotation(Vector(1, 2, 3), 50))
    first = sketch(doc, [(0, 0), (60, 0), (60, 40), (0, 40)])
    half_disc = Part.Wire(
        [Part.makeCircle(8, Vector(), Vector(0, 0, 1), 0, 180), line((-8, 0), (8, 0))]
    )
    second = show(doc, half_disc)
    first.Placement = tilt
    second.Placement = tilt.multiply(Placement(Vector(30, 40), Rotation(Vector(1, 0, 0), 180)))
    doc.recompute()
    result = contour.make_combined(first, second, "subtract")
    assert area(result) == approx(2400 - 32 * math.pi)
    assert second.Shape.Edges[0].distToShape(result.Shape)[0] < 1e-6
    second.Placement = tilt.multiply(Placement(Vector(60, 0), Rotation(Vector(0, 0, 1), 120)))
    doc.recompute()
    assert area(result) == approx(2400 - 64 * math.pi / 6)


def test_an_ellipse_is_fitted_and_the_deviation_shown(doc):
    ellipse = show(doc, Part.Ellipse(Vector(), 20, 10).toShape())
    result = contour.make_combined(show(doc, PLATE), ellipse, "intersect", tolerance=0.01)
    assert area(result) == approx(50 * math.pi, abs=0.25)
    assert 0 < result.Deviation.Value <= 0.01


def test_what_is_left_out_or_without_effect_is_said(doc):
    first = show(doc, Part.Compound([PLATE, line((5, 5), (20, 9))]))
    result = contour.make_combined(first, show(doc, circle(100, 0, 5)), "subtract")
    said = "\n".join(result.Warnings)
    assert area(result) == approx(2400) and "is open" in said and "nothing was subtracted" in said


OPEN_BORDER = polygon([(0, 5), (0, 40), (60, 40), (60, 0), (0, 0)], closed=False)


@pytest.mark.parametrize(
    ("second", "operation", "cause"),
    [
        (circle(100, 0, 5), "intersect", "no area in common"),
        (circle(30, 20, 50), "subtract", "swap them"),
        (Part.makeCircle(5, Vector(0, 0, 1)), "union", "1 mm off the plane"),
        (Part.makeCircle(5, Vector(), Vector(1, 0, 0)), "union", "off the plane"),
        (line((0, 0), (9, 9)), "union", "is open"),
        (Part.Compound([OPEN_BORDER, circle(20, 20, 5)]), "union", "is open"),
        (circle(0, 0, 5), "xor", "operation must be one of"),
    ],
)
def test_refusals_leave_the_document_as_it_was(doc, second, operation, cause):
    sources = [show(doc, PLATE), show(doc, second)]
    with pytest.raises(ContourError, match=cause):
        contour.make_combined(*sources, operation)
    assert doc.Objects == sources
