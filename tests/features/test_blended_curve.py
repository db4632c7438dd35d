"""Blended Curve and Smooth Corners as document objects, measured on their Part edges."""

import math
from itertools import pairwise

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import ContourWorkbench as contour
from support.documents import PLATE, SQUARE, polygon, radii, show, sketch, vertex_at
from support.rails import FIGURE_3, S_BEND

WAVY = [(0, 0, 0), (10, 4, 1), (18, -3, 6), (30, 5, 2), (33, 20, -4), (15, 25, 0)]


def kinds(shape):
    return "".join(type(edge.Curve).__name__[0] for edge in shape.Edges)


def largest_jump(wire):
    """Of the position, the tangent or the curvature vector, from one edge to the next."""

    def state(edge, at):
        first, second = edge.derivative1At(at), edge.derivative2At(at)
        bend = first.cross(second).cross(first) / first.Length**4
        return np.array([edge.valueAt(at), first / first.Length, bend])

    edges = wire.Edges + wire.Edges[: wire.isClosed()]
    jumps = [
        state(one, one.LastParameter) - state(other, other.FirstParameter)
        for one, other in pairwise(edges)
    ]
    return np.abs(jumps).max()


@pytest.mark.parametrize("closed", [False, True])
def test_curvature_is_continuous_through_the_points(doc, closed):
    curve = contour.make_blended_curve(WAVY, closed=closed)
    assert (curve.Shape.isValid(), curve.Shape.isClosed()) == (True, closed)
    assert np.array([v.Point for v in curve.Shape.Vertexes]) == pytest.approx(np.array(WAVY))
    assert largest_jump(curve.Shape) < 1e-8
    assert 0 < curve.Deviation.Value < 1e-5
    curve.Blend = "linear"
    doc.recompute()
    assert largest_jump(curve.Shape) > 1e-2


def test_lines_and_circles_are_exact(doc):
    ring = [(40 + 5 * math.sin(a), 0, 5 - 5 * math.cos(a)) for a in (0.5, 1, 2.5, 3)]
    shape = contour.make_blended_curve([(0, 0, 0), (3, 0, 0), (10, 0, 0), (30, 0, 0), *ring]).Shape
    assert (kinds(shape), radii(shape)) == ("LLBBBCB", [pytest.approx(5)])
    assert largest_jump(shape) < 1e-8
    assert kinds(contour.make_blended_curve([(0, 0), (3, 4)]).Shape) == "L"
    circle = contour.make_blended_curve([*SQUARE, SQUARE[0]]).Shape
    assert (kinds(circle), circle.Length) == ("CCCC", pytest.approx(math.pi * 200**0.5))


def test_end_tangents_are_in_the_coordinates_of_the_points(doc):
    points = [(0, 5, 0), (10, 5, 4), (20, 5, 0)]
    curve = contour.make_blended_curve(points, start_tangent=(0, 0, 1), end_tangent=Vector(1, 1, 0))
    first, last = curve.Shape.Edges
    assert first.tangentAt(first.FirstParameter).isEqual(Vector(0, 0, 1), 1e-9)
    assert last.tangentAt(last.LastParameter).isEqual(Vector(1, 1, 0).normalize(), 1e-9)
    assert curve.Proxy.arguments(curve)["start_tangent"] == pytest.approx((0, 0, 1))


def test_a_blended_curve_follows_a_closed_sketch_and_previews_other_points(doc):
    source = sketch(doc, PLATE)
    curve = contour.make_blended_curve(source)
    source.Placement = Placement(Vector(0, 0, 7), Rotation(Vector(1, 0, 0), 90))
    doc.recompute()
    assert curve.Shape.isClosed()
    assert vertex_at(curve, 60, 0, 27)
    own = contour.make_blended_curve(WAVY)
    (polyline,) = own.Proxy.preview(own, np.array(WAVY, dtype=float))
    assert Part.Vertex(Vector(*polyline[40])).distToShape(own.Shape)[0] < 1e-5


def test_doubtful_points_are_reported(doc):
    curve = contour.make_blended_curve([(0, 0), (10, 0), (10, 0), (5, 0.6), (0, 9)])
    assert "(10, 0): a repeated point" in curve.Warnings[0]
    assert "nearly double back" in curve.Warnings[1]


@pytest.mark.parametrize(
    ("points", "arguments", "message"),
    [
        ([(1, 1), (1, 1)], {}, "needs two"),
        ([(0, 0), (1, 1)], {"closed": True}, "needs three"),
        ([(0, 0), (2, 0), (1, 0)], {}, "double back"),
        (WAVY, {"closed": True, "end_tangent": (1, 0, 0)}, "no ends"),
        (WAVY, {"start_tangent": (0, 0, 0)}, "direction"),
        (WAVY, {"tolerance": 1e-12}, "tolerance"),
        (np.arange(60_003.0).reshape(-1, 3), {}, "limit of 20,000"),
    ],
)
def test_bad_points_are_refused(doc, points, arguments, message):
    with pytest.raises(contour.ContourError, match=message):
        contour.make_blended_curve(points, **arguments)
    assert doc.Objects == []


def test_figure_3(doc):
    corners = {"Vertex2": 2, "Vertex3": 4, "Vertex4": 5}
    source = show(doc, polygon(FIGURE_3, False))
    curve = contour.make_smooth_corners(source, corners=corners, transition=0.5)
    assert kinds(curve.Shape) == "LBBCBB" * 3 + "L"
    assert radii(curve.Shape) == pytest.approx([2, 4, 5])
    assert curve.Radii == pytest.approx([2, 4, 5])
    assert largest_jump(curve.Shape) < 1e-8
    edges = curve.Shape.Edges
    peak = max(e.curvatureAt(t) for e in edges for t in np.linspace(*e.ParameterRange, 300))
    assert curve.PeakCurvature == pytest.approx(peak, rel=1e-4) == pytest.approx(1.39 / 2, rel=2e-3)
    assert curve.RoundingDeviation.Value == pytest.approx(0.042 * 0.5**2 / 2, rel=0.02)


@pytest.mark.parametrize("radius", ["auto", 4])
def test_radii_are_those_of_round_corners(doc, radius):
    source = sketch(doc, PLATE)
    corners = {vertex_at(source, 60, 0): 7, vertex_at(source, 60, 20): "join_back"}
    corners = corners if radius == 4 else None
    smooth = contour.make_smooth_corners(source, radius, corners=corners)
    plain = contour.make_rounded(source, radius, corners=corners)
    assert smooth.Radii == pytest.approx(plain.Radii)
    assert largest_jump(smooth.Shape) < 1e-8
    blends = [edge for edge in smooth.Shape.Edges if isinstance(edge.Curve, Part.BSplineCurve)]
    gap = max(Part.Vertex(p).distToShape(plain.Shape)[0] for e in blends for p in e.discretize(11))
    assert gap == pytest.approx(smooth.RoundingDeviation.Value, rel=0.03)


def test_flat_results_feed_the_planar_features(doc):
    source = sketch(doc, PLATE)
    source.Placement = Placement(Vector(1, 2, 3), Rotation(10, 20, 30))
    smooth = contour.make_smooth_corners(source, 5)
    area = Part.Face(smooth.Shape).Area
    assert Part.Face(contour.make_arc_fit(smooth).Shape).Area == pytest.approx(area, rel=1e-3)
    grown = area + smooth.Shape.Length + math.pi
    assert Part.Face(contour.make_offset(smooth, 1).Shape).Area == pytest.approx(grown, rel=1e-3)
    extrusion = doc.addObject("Part::Extrusion")
    extrusion.Base, extrusion.DirMode, extrusion.LengthFwd, extrusion.Solid = (
        smooth,
        "Normal",
        2,
        True,
    )
    doc.recompute()
    assert extrusion.Shape.Volume == pytest.approx(2 * area)


def test_sharp_corners_and_several_polylines(doc):
    source = show(doc, [polygon(SQUARE), polygon(np.array(S_BEND) + 20, False)])
    wires = contour.make_smooth_corners(source, 3, corners={"Vertex2": 0}).Shape.Wires
    assert [(wire.isValid(), wire.isClosed()) for wire in wires] == [(True, True), (True, False)]
    assert [len(radii(wire)) for wire in wires] == [3, 2]


@pytest.mark.parametrize(
    ("shape", "arguments", "message"),
    [
        (polygon(SQUARE), {"radius": 6}, r"Vertex\d.*largest that fits is 5 mm"),
        (
            polygon(SQUARE),
            {"radius": 2, "transition": 2},
            r"Vertex\d.*transition 2 mm does not fit",
        ),
        (polygon(SQUARE), {"transition": 0}, "positive length"),
        (polygon(SQUARE), {"blend": "cubic"}, "blend must be one of"),
    ],
)
def test_bad_corners_are_refused(doc, shape, arguments, message):
    with pytest.raises(contour.ContourError, match=message):
        contour.make_smooth_corners(show(doc, shape), **arguments)
