"""Round Corners as a document object: the field cases, and radii that stay with their corners."""

import math

import FreeCAD
import Part
import pytest
import Sketcher
from FreeCAD import Placement, Rotation, Vector
from pytest import approx

import ContourWorkbench as contour
from support import judge
from support.documents import PLATE, SQUARE, arc, line, polygon, radii, show, sketch, vertex_at


def arc_centres(obj):
    """The centres of the arcs, by radius."""
    curves = [edge.Curve for edge in obj.Shape.Edges if isinstance(edge.Curve, Part.Circle)]
    return {round(c.Radius, 6): (round(c.Center.x, 6), round(c.Center.y, 6)) for c in curves}


def same_shape(one, other):
    return judge.deviation(one.Shape.Edges, other.Shape.Edges, 0.01) < 2e-4


class TestFieldCases:
    def test_a_square_becomes_a_circle(self, doc):
        shape = contour.make_rounded(sketch(doc, SQUARE), 5).Shape
        assert shape.isValid() and shape.isClosed()
        assert [edge.Length for edge in shape.Edges] == approx([2.5 * math.pi] * 4)

    def test_a_radius_too_large_names_a_corner_and_the_limit(self, doc):
        source = sketch(doc, SQUARE)
        with pytest.raises(contour.ContourError, match=r"^Vertex\d \(\d+, \d+\): .* fits is 5 mm"):
            contour.make_rounded(source, 6)
        shrunk = contour.make_rounded(source, 6, shrink_to_fit=True)
        assert radii(shrunk.Shape) == approx([5] * 4) and "shrunk to 5 mm" in shrunk.Warnings[0]

    @pytest.mark.parametrize("step", [1, -1])
    def test_a_line_and_an_arc(self, doc, step):
        edges = [line((-10, 0), (10, 0)), arc((10, 0), (0, 10), (-10, 0))][::step]
        shape = contour.make_rounded(show(doc, edges), 2).Shape
        assert radii(shape) == approx([2, 2, 10]) and judge.kinks(shape.Edges) == []

    def test_a_construction_line_plays_no_part(self, doc):
        source = sketch(doc, SQUARE)
        source.addGeometry(Part.LineSegment(Vector(10, 10), Vector(20, 15)), True)
        assert radii(contour.make_rounded(source, 2).Shape) == approx([2] * 4)

    def test_loose_lines(self, doc):
        g = 1e-4
        edges = [line((30, 20), (30, g)), line((g, 0), (30, 0)), line((0, 0), (0, 20 - g))]
        edges += [line((30 - g, 20), (0, 20)), line((g, 0), (30, 0))]
        loose = contour.make_rounded([show(doc, edge) for edge in edges], 3)
        clean = contour.make_rounded(show(doc, polygon([(0, 0), (30, 0), (30, 20), (0, 20)])), 3)
        assert same_shape(loose, clean) and len(loose.Shape.Edges) == 8 and len(loose.Warnings) == 2

    def test_a_vertex_in_a_straight_side(self, doc):
        extra = contour.make_rounded(sketch(doc, [(0, 0), (1, 0), *SQUARE[1:]]))
        assert same_shape(extra, contour.make_rounded(sketch(doc, SQUARE)))


class TestOptions:
    def test_many_wires_open_and_closed(self, doc):
        bend = polygon([(20, 0), (30, 0), (30, 4)], closed=False)
        rounded = contour.make_rounded(show(doc, [polygon(SQUARE), bend]), rounding=50)
        assert [wire.isClosed() for wire in rounded.Shape.Wires] == [True, False]
        assert radii(rounded.Shape) == approx([2, 2.5, 2.5, 2.5, 2.5]) == sorted(rounded.Radii)

    def test_corners_by_name_and_in_any_unit(self, doc):
        corners = {
            "Vertex2": "0.25 in",
            "Vertex3": "join_back",
            "Vertex4": FreeCAD.Units.Quantity("1 cm"),
        }
        rounded = contour.make_rounded(show(doc, polygon(PLATE)), 0, corners=corners)
        assert rounded.Radii == approx([0, 6.35, 13.65, 10, 0, 0])

    def test_names_carry_their_object_among_several(self, doc):
        both = [
            show(doc, polygon(SQUARE), "A"),
            show(doc, polygon([(20, 0), (30, 0), (30, 9)]), "B"),
        ]
        assert arc_centres(contour.make_rounded(both, 0, corners={"B.Vertex2": 1})) == {1: (29, 1)}
        with pytest.raises(contour.ContourError, match=r"Vertex2: .*look like 'A.Vertex1'"):
            contour.make_rounded(both, corners={"Vertex2": 1})

    def test_chosen_edges(self, doc):
        rounded = contour.make_rounded((show(doc, polygon(SQUARE)), ["Edge1", "Edge2"]), 3)
        assert arc_centres(rounded) == {3: (7, 3)} and not rounded.Shape.isClosed()

    def test_a_rounded_shape_is_rounded_anew(self, doc):
        source = sketch(doc, PLATE)
        first = contour.make_rounded(source, 5)
        assert same_shape(contour.make_rounded(first, 2), first)
        assert same_shape(
            contour.make_rounded(first, 2, reframe=True), contour.make_rounded(source, 2)
        )
        named = contour.make_rounded(first, 0, corners={"Edge3": 7}, reframe=True)
        assert arc_centres(named) == {7: (53, 7)}

    def test_removing_straights_leaves_tangent_arcs(self, doc):
        edges = contour.make_rounded(sketch(doc, PLATE), remove_straights=True).Shape.Edges
        assert all(isinstance(e.Curve, Part.Circle) for e in edges) and judge.kinks(edges) == []

    def test_setting_a_radius_uses_it(self, doc):
        rounded = contour.make_rounded(sketch(doc, SQUARE))
        rounded.Radius = 2
        doc.recompute()
        assert radii(rounded.Shape) == approx([2] * 4)

    def test_a_fillet_that_cuts_into_a_hole_is_reported(self, doc):
        plate = show(doc, [polygon(SQUARE), Part.makeCircle(1, Vector(1.5, 1.5))])
        assert contour.make_rounded(plate, 1).Warnings == []
        assert "crosses itself" in contour.make_rounded(plate, 4).Warnings[0]

    @pytest.mark.parametrize(
        "arguments",
        [{"radius": value} for value in (-1, math.nan, "3 kg", "round", None, [1])]
        + [{"rounding": 101}, {"growth": "fast"}, {"corners": [1]}, {"corners": {"Vertex9": 1}}],
    )
    def test_bad_arguments(self, doc, arguments):
        source = sketch(doc, SQUARE)
        with pytest.raises(contour.ContourError):
            contour.make_rounded(source, **arguments)
        assert doc.Objects == [source]


def move(source, geometry, end, x, y):
    mover = getattr(source, "moveGeometry", None) or source.movePoint
    mover(geometry, end, Vector(x, y))


class TestARadiusStaysWithItsCorner:
    @pytest.fixture(params=["sketch", "wire"])
    def source(self, request, doc):
        return sketch(doc, PLATE) if request.param == "sketch" else show(doc, polygon(PLATE))

    @pytest.fixture
    def rounded(self, source):
        return contour.make_rounded(source, 0, corners={vertex_at(source, 35, 40): 4})

    def redraw(self, source, points):
        if source.isDerivedFrom("Sketcher::SketchObject"):
            source.deleteAllGeometry()
            for edge in polygon(points).Edges:
                source.addGeometry(Part.LineSegment(*(v.Point for v in edge.Vertexes)))
        else:
            source.Shape = polygon(points)
        source.Document.recompute()

    @pytest.mark.parametrize(
        ("points", "centre"),
        [
            ([(0, 0), (30, -9), *PLATE[1:]], (31, 36)),
            ([PLATE[0], *PLATE[2:]], (31, 36)),
            (PLATE[3:] + PLATE[:3], (31, 36)),
            (PLATE[::-1], (31, 36)),
            ([(2 * x + 1, y + 1) for x, y in PLATE], (67, 37)),
            ([(x + 35, y) for x, y in PLATE], (66, 36)),
            ([(0, 0), (30, -9), *PLATE[1:4], (35, 50), (0, 50)], (31, 46)),
        ],
    )
    def test_when_the_source_is_redrawn(self, source, rounded, points, centre):
        self.redraw(source, points)
        assert arc_centres(rounded) == {4: centre}
        assert rounded.Corners == {vertex_at(source, centre[0] + 4, centre[1] + 4): "4 mm"}

    def test_a_lost_corner_is_an_error_until_its_entry_goes(self, doc, source, rounded):
        self.redraw(source, [(0, 0), (30, -9), *PLATE[1:4], PLATE[5]])
        for _ in range(2):
            assert "Invalid" in rounded.State and rounded.Shape.isNull()
            assert "(35, 40): this corner is gone" in rounded.getStatusString()
            rounded.touch()
            doc.recompute()
        rounded.Corners = {}
        doc.recompute()
        assert rounded.Shape.isValid() and radii(rounded.Shape) == []

    def test_when_a_sketch_is_dragged_and_gains_a_vertex_at_once(self, doc):
        source = sketch(doc, PLATE)
        rounded = contour.make_rounded(source, 0, corners={vertex_at(source, 35, 40): 4})
        move(source, 3, 2, 35, 50)
        move(source, 4, 2, 0, 50)
        source.delConstraint(2)
        source.solve()
        move(source, 3, 1, 35, 25)
        added = source.addGeometry(Part.LineSegment(source.getPoint(2, 2), Vector(35, 25)))
        source.addConstraint(Sketcher.Constraint("Coincident", added, 2, 3, 1))
        doc.recompute()
        assert len(source.Shape.Vertexes) == 7 and arc_centres(rounded) == {4: (31, 46)}

    def test_when_the_source_is_placed_elsewhere(self, doc, source, rounded):
        source.Placement = Placement(Vector(35, 0, 0), Rotation(Vector(0, 0, 1), 90))
        doc.recompute()
        assert arc_centres(rounded) == {4: (-1, 31)}


@pytest.mark.skipif(FreeCAD.Version()[0] == "0", reason="a sketch saves no identity of its edges")
def test_a_radius_follows_a_reopened_sketch_that_moves_and_gains_a_hole(doc, tmp_path):
    source = sketch(doc, SQUARE)
    contour.make_rounded(source, 0, corners={vertex_at(source, 10, 0): 2})
    doc.saveAs(str(tmp_path / "part.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    reopened = FreeCAD.openDocument(str(tmp_path / "part.FCStd"))
    lines = reopened.Sketch.Geometry
    for one in lines:
        one.translate(Vector(30, 1))
    reopened.Sketch.Geometry = lines
    reopened.Sketch.addGeometry(Part.Circle(Vector(34, 7), Vector(0, 0, 1), 1))
    reopened.recompute()
    assert arc_centres(reopened.Rounded)[2] == (38, 3)
