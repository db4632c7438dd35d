"""Arc Spline as a document object, measured with OpenCASCADE."""

import math

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import ContourWorkbench as contour
from support import documents, judge, sample

WAVE = [(0, 0), (10, 8), (22, 10), (33, 2), (45, -4), (58, 0), (66, 9)]
TILT = Placement(Vector(5, -3, 40), Rotation(Vector(1, 2, 0.5), 70))


def gap(shape, point):
    return shape.distToShape(Part.Vertex(Vector(*point)))[0]


@pytest.mark.parametrize("method", ["easy", "expert", "biarc", "through"])
@pytest.mark.parametrize("scale", [1e-3, 1, 1e4])
def test_a_wire_of_lines_and_arcs_turns_only_at_its_sharp_point(doc, method, scale):
    shape = contour.make_arc_spline(np.array(WAVE) * scale, method, sharp=[4]).Shape
    assert shape.isValid()
    assert shape.ShapeType == "Wire"
    assert all(map(judge.is_line_or_arc, shape.Edges))
    assert len(judge.kinks(shape.Edges)) == 1
    assert gap(shape, np.array(WAVE[4]) * scale) < 1e-6


def test_a_long_straight_run_gives_a_valid_wire_through_every_point(doc):
    points = [(10 * step, 3 * step) for step in range(12)] + [(118, 45), (120, 60)]
    shape = contour.make_arc_spline(points, "through").Shape
    assert shape.isValid()
    assert judge.kinks(shape.Edges) == []
    assert max(gap(shape, point) for point in points) < 1e-6


def test_a_closed_spline_on_any_plane_can_be_extruded(doc):
    points = [TILT.multVec(Vector(10 * math.cos(a), 10 * math.sin(a))) for a in (0, 1, 2.5, 4, 5)]
    solid = doc.addObject("Part::Extrusion")
    solid.Base = contour.make_arc_spline(points, "through", closed=True)
    solid.DirMode, solid.LengthFwd, solid.Solid = "Normal", 2, True
    doc.recompute()
    assert solid.Shape.Volume == pytest.approx(200 * math.pi)


def test_it_follows_the_vertices_of_a_closed_sketch(doc):
    sketch = documents.sketch(doc, documents.SQUARE)
    spline = contour.make_arc_spline(sketch)
    assert spline.Shape.Length == pytest.approx(math.pi * math.sqrt(200))
    sketch.Placement = TILT
    doc.recompute()
    assert gap(spline.Shape, TILT.multVec(Vector(10, 10))) < 1e-7


def test_end_tangents_are_given_in_space_and_turn_with_the_object(doc):
    leaving, arriving = (TILT.Rotation.multVec(way) for way in (Vector(0, 1), Vector(1, 0)))
    points = [TILT.multVec(Vector(*point)) for point in WAVE]
    spline = contour.make_arc_spline(points, "through", start_tangent=leaving, end_tangent=arriving)
    assert spline.Proxy.arguments(spline)["end_tangent"] == pytest.approx(tuple(arriving))
    spline.Placement = TILT.inverse().multiply(spline.Placement)
    spline.touch()
    doc.recompute()
    first, *_, last = spline.Shape.Edges
    assert tuple(first.tangentAt(first.FirstParameter)) == pytest.approx((0, 1, 0), abs=1e-9)
    assert tuple(last.tangentAt(last.LastParameter)) == pytest.approx((1, 0, 0), abs=1e-9)
    doc.undo()
    assert doc.Objects == []


def test_an_airfoil_file(doc):
    shape = contour.make_arc_spline(sample("e387.dat"), "through").Shape
    points = np.loadtxt(sample("e387.dat"), skiprows=1)
    assert shape.isValid()
    assert len(shape.Edges) <= len(points)
    assert max(gap(shape, point) for point in points[::5]) < 1e-7


def test_a_warning_names_the_point_in_space(doc):
    spline = contour.make_arc_spline([(0, 0, 3), (10, 0, 3), (5, 5, 3)])
    assert spline.Warnings[0].startswith("point 1 (10, 0, 3): the direction changes by 135°")


@pytest.mark.parametrize(
    ("points", "options", "message"),
    [
        ([], {}, "no points"),
        ([(1, 2)] * 3, {}, "two different points"),
        ([(0, 0), (math.nan, 1)], {}, "point 1"),
        ([*WAVE, (70, 20, 5)], {}, "not flat"),
        (WAVE, {"method": "best"}, "method must be one of"),
        (WAVE, {"sharp": 2}, "list of indices"),
        (WAVE, {"sharp": [1.5]}, "whole number"),
        (WAVE, {"sharp": [7]}, "no point 7"),
        (WAVE, {"sharp": [2**40]}, "no point|cannot be"),
        (WAVE, {"start_tangent": (1, 0)}, 'method "through"'),
        (WAVE, {"method": "through", "start_tangent": (0, 0)}, "must be a direction"),
        (WAVE, {"method": "through", "end_tangent": (1, 0, 1)}, "does not lie in the plane"),
    ],
)
def test_bad_input_leaves_the_document_as_it_was(doc, points, options, message):
    with pytest.raises(contour.ContourError, match=message):
        contour.make_arc_spline(points, **options)
    assert doc.Objects == []


@pytest.mark.parametrize("method", ["easy", "expert", "biarc", "through"])
@pytest.mark.parametrize("dragged", [1, 30])
def test_a_drag_previews_just_the_stretch_that_changes(doc, method, dragged):
    angles = np.arange(60) * np.pi / 30
    radii = 100 + 9 * np.sin(5 * angles)
    points = np.column_stack([radii * np.cos(angles), radii * np.sin(angles), 0 * angles])
    before = contour.make_arc_spline(points, method, sharp=[34], closed=True)
    points[dragged] *= 1.02
    after = contour.make_arc_spline(points, method, sharp=[34], closed=True)
    (shown,) = before.Proxy.drag_preview(before, points, dragged)
    assert max(after.Shape.distToShape(Part.Vertex(*point))[0] for point in shown[::3]) < 0.05
    assert max(before.Shape.distToShape(Part.Vertex(*shown[end]))[0] for end in (0, -1)) < 0.05
    assert 100 < np.linalg.norm(np.diff(shown, axis=0), axis=1).sum() < after.Shape.Length / 3
