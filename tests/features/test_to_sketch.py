"""To Sketch, judged by the Sketcher's own solver."""

import math
from collections import Counter

import numpy as np
import Part
import pytest
import Sketcher
from FreeCAD import Placement, Rotation, Vector

import ContourWorkbench as contour
from ContourWorkbench.shapes.write import sketches
from support import documents, judge, sample
from support.documents import PLATE, SQUARE, arc, line, polygon, show


def solved_in_place(sketch, edges):
    """The number of constraints of each kind, once the sketch has proved sound."""
    assert sketch.solve() == 0
    sketch.Document.recompute()
    assert sketch.isValid()
    ends = np.array([tuple(vertex.Point) for edge in edges for vertex in edge.Vertexes])
    for vertex in sketch.Shape.Vertexes:
        if len(edges) > 1:
            assert np.linalg.norm(ends - tuple(vertex.Point), axis=1).min() < 1e-6
    assert sketch.Shape.Length == pytest.approx(sum(edge.Length for edge in edges))
    assert judge.deviation(sketch.Shape.Edges, edges, 0.1) < 0.003
    return Counter(constraint.Type for constraint in sketch.Constraints)


def test_smooth_joints_are_tangent_and_corners_coincide(doc):
    rounded = contour.make_rounded(show(doc, polygon(PLATE)), 4, corners={"Vertex1": 0})
    counts = solved_in_place(contour.to_sketch(rounded), rounded.Shape.Edges)
    assert counts == {"Tangent": 10, "Coincident": 1}


def test_the_sketch_stays_smooth_when_it_is_edited(doc):
    sketch = contour.to_sketch(contour.make_rounded(show(doc, polygon(PLATE)), 4))
    first_arc = next(
        i for i, one in enumerate(sketch.Geometry) if isinstance(one, Part.ArcOfCircle)
    )
    sketch.addConstraint(Sketcher.Constraint("Radius", first_arc, 5.0))
    doc.recompute()
    assert sketch.Geometry[first_arc].Radius == pytest.approx(5)
    assert sketch.Shape.isClosed()
    assert judge.kinks(sketch.Shape.Edges) == []


@pytest.mark.parametrize("method", ["easy", "expert", "biarc", "through"])
@pytest.mark.parametrize("scale", [0.01, 1, 10])
def test_arc_splines_with_very_flat_arcs(doc, method, scale):
    points = [(10 * step, 3 * step) for step in range(9)] + [
        (88, 35),
        (90, 50),
        (100, 58),
        (115, 55),
    ]
    spline = contour.make_arc_spline(np.array(points) * scale, method)
    sketch = contour.to_sketch(spline)
    assert sketch.solve() == 0
    assert [one.Type for one in sketch.Constraints] == ["Tangent"] * (sketch.GeometryCount - 1)
    assert max(end.distToShape(spline.Shape)[0] for end in sketch.Shape.Vertexes[::3]) < 1e-4
    assert sketch.Shape.Length == pytest.approx(spline.Shape.Length)


def test_joints_that_a_file_has_rounded_are_tangent_and_the_solver_moves_nothing(doc):
    angles = np.linspace(0, math.tau, 9, endpoint=False)
    spline = contour.make_arc_spline(np.c_[30 * np.cos(angles), 18 * np.sin(angles)], closed=True)
    edges = [edge.discretize(3) for edge in spline.Shape.Edges]
    rounded = [np.round([tuple(point) for point in points], 7).tolist() for points in edges]
    edges = [
        arc(*three) if isinstance(edge.Curve, Part.Circle) else line(*three[::2])
        for three, edge in zip(rounded, spline.Shape.Edges, strict=True)
    ]
    assert solved_in_place(contour.to_sketch(show(doc, edges)), edges) == {"Tangent": len(edges)}


def test_a_drawing_a_kilometre_from_the_origin(doc):
    far = polygon([(x + 1e6, y - 7e5) for x, y in PLATE])
    rounded = contour.make_rounded(show(doc, far), 4.3)
    assert solved_in_place(contour.to_sketch(rounded), rounded.Shape.Edges) == {"Tangent": 12}


@pytest.mark.parametrize(
    ("edges", "expected"),
    [
        (lambda: [Part.makeCircle(5)], {}),
        (lambda: [Part.makeCircle(5, Vector(), Vector(0, 0, -1), 1, 359)], {"Tangent": 1}),
        (lambda: [arc((5, 0), (0, 5), (-5, 0)), line((-5, 0), (5, 0))], {"Coincident": 2}),
        (
            lambda: [
                Part.makeCircle(5, Vector(), Vector(0, 0, 1), a, a + 120) for a in (0, 120, 240)
            ],
            {"Tangent": 3},
        ),
        (lambda: polygon([(0, 0), (4, 0), *SQUARE[1:]]).Edges, {"Tangent": 1, "Coincident": 4}),
        (lambda: [*polygon(SQUARE).Edges, line((0, 0), (10, 10))], {"Coincident": 6}),
        (lambda: [arc((0, 0), (3, 1), (5, 5)), arc((0, 0), (3, -1), (5, -5))], {"Coincident": 1}),
    ],
    ids=["circle", "nearly a circle", "half disc", "thirds", "idle vertex", "branches", "cusp"],
)
def test_no_constraint_is_redundant(doc, edges, expected):
    assert solved_in_place(contour.to_sketch(show(doc, edges())), edges()) == expected


def test_a_dxf_drawing(doc):
    parts = documents.import_dxf(doc, sample("wrench.dxf"))
    sketch = contour.to_sketch(parts)
    assert sketch.solve() == 0
    edges = [edge for part in parts for edge in part.Shape.Edges]
    assert judge.deviation(sketch.Shape.Edges, edges, 0.01) < 0.001


def test_it_lies_where_its_source_does_and_can_be_padded(doc):
    body = doc.addObject("PartDesign::Body")
    body.Placement = Placement(Vector(1, 2, 3), Rotation(20, 30, 40))
    source = documents.sketch(doc, SQUARE)
    source.Placement = Placement(Vector(0, 9, 0), Rotation(Vector(1, 1, 0), 50))
    body.addObject(source)
    rounded = contour.make_rounded(source, 2)
    sketch = contour.to_sketch(rounded)
    assert sketch in body.Group
    solved_in_place(sketch, rounded.Shape.Edges)
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length = sketch, 3
    doc.recompute()
    assert pad.Shape.Volume == pytest.approx(3 * (100 - 4 * (4 - math.pi)))


def test_it_undoes_in_one_step(doc):
    source = show(doc, polygon(SQUARE))
    contour.to_sketch(source)
    doc.undo()
    assert doc.Objects == [source]


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        (lambda: Part.makeBox(1, 2, 3), "not flat"),
        (lambda: polygon([(x, x % 2) for x in range(sketches.MOST_PIECES + 2)], False), "limit"),
    ],
)
def test_what_cannot_be_a_sketch_is_refused(doc, shape, message):
    source = show(doc, shape())
    with pytest.raises(contour.ContourError, match=message):
        contour.to_sketch(source)
    assert doc.Objects == [source]
