"""The drawing reader, and the way from outlines back to wires."""

import math
import random

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from ContourWorkbench import ContourError
from ContourWorkbench.geometry import Outline
from ContourWorkbench.shapes.planes import Plane
from ContourWorkbench.shapes.read.drawing import Drawing
from ContourWorkbench.shapes.read.sources import SourceShape
from ContourWorkbench.shapes.write.wires import outlines_to_shape
from support import judge
from support.documents import SQUARE, arc, line, polygon

TILTED = Placement(Vector(5, -7, 11), Rotation(Vector(1, 2, 3), 50))


def read(*shapes):
    return Drawing.of(Part.Compound(list(shapes)))


def said(drawing):
    return " / ".join(map(str, drawing.remarks))


@st.composite
def outlines(draw):
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    count, closed = draw(st.integers(3, 12)), draw(st.booleans())
    points = rng.uniform(-1, 1, (count, 2)) * draw(st.sampled_from([0.01, 50, 1e6]))
    bulges = rng.choice([0, 1e-5, 0.3, -0.3, 1, -4], count - (not closed))
    return Outline(points, bulges, closed=closed)


class TestWires:
    @given(outlines())
    def test_an_outline_survives_the_way_there_and_back(self, outline):
        wire = outlines_to_shape([outline], Plane(TILTED))
        assert wire.isValid() and wire.isClosed() == outline.closed
        assert len(wire.Edges) == len(outline) and all(map(judge.is_line_or_arc, wire.Edges))
        assert wire.Length == approx(outline.length, rel=1e-9)
        if np.abs(outline.points).max() < 1e3:
            (back,) = Drawing.of(wire).outlines()
            assert back.points == approx(outline.points, abs=1e-8)
            assert back.bulges == approx(outline.bulges, abs=1e-8)

    def test_a_face_has_the_outlines_area(self):
        outline = Outline(SQUARE, [0, 0.5, 0, -0.2], closed=True)
        assert Part.Face(outlines_to_shape([outline])).Area == approx(outline.area)

    @pytest.mark.parametrize("sense", [1, -1])
    def test_a_circle_is_one_edge_and_keeps_its_sense(self, sense):
        circle = Outline([(5, 1), (-1, 1)], [sense, sense], closed=True)
        shape = outlines_to_shape([circle, circle.translated((20, 0))])
        assert shape.isValid() and [edge.Length for edge in shape.Edges] == approx(
            [6 * math.pi] * 2
        )
        assert [one.area for one in Drawing.of(shape).outlines()] == approx(
            [9 * math.pi * sense] * 2
        )


class TestMending:
    @pytest.mark.parametrize("seed", range(5))
    def test_a_loose_rectangle_reads_as_a_clean_one(self, seed):
        g = 1e-4
        edges = [line((g, 0), (30, 0)), line((30, 20), (30, g)), line((30 - g, 20), (0, 20))]
        edges += [line((0, 0), (0, 20 - g)), line((30, g), (30, 20))]
        random.Random(seed).shuffle(edges)
        drawing = read(*edges)
        (outline,) = drawing.outlines()
        assert outline.closed and len(outline) == 4 and abs(outline.area) == approx(600, abs=1e-9)
        assert "one doubled edge" in said(drawing) and "0.0001 mm was closed" in said(drawing)
        assert drawing.shift == approx(g)

    def test_a_clean_drawing_needs_no_remark(self):
        assert read(polygon(SQUARE), Part.makeCircle(2, Vector(5, 5))).remarks == []

    def test_a_wide_gap_stays_open_and_is_reported(self):
        drawing = read(polygon([*SQUARE, (0, 0.03)], closed=False))
        assert not drawing.chains[0].closed and "0.03 mm is too wide" in said(drawing)

    def test_edges_shorter_than_the_gap_are_not_taken_for_doubles(self):
        angles = np.linspace(0, 0.02, 100)
        dense = polygon(np.column_stack([np.cos(angles), np.sin(angles)]).tolist(), closed=False)
        assert [len(chain) for chain in read(dense, line((5, 5), (50, 5))).chains] == [99, 1]

    def test_a_doubled_circle_may_start_elsewhere(self):
        twin = Part.makeCircle(3)
        twin.rotate(Vector(), Vector(0, 0, 1), 70)
        assert len(read(Part.makeCircle(3), twin, Part.makeCircle(4)).chains) == 2

    def test_two_arcs_between_the_same_points_are_no_doubles(self):
        (outline,) = read(arc((0, 0), (5, 2), (10, 0)), arc((0, 0), (5, -2), (10, 0))).outlines()
        assert outline.closed and outline.bulges == approx([-0.4, -0.4])

    def test_an_edge_of_no_length_is_left_out(self):
        drawing = read(*polygon(SQUARE).Edges, line((10, 0), (10, 5e-7)))
        assert len(drawing.outlines()[0]) == 4 and "no length" in said(drawing)

    def test_a_spur_leaves_its_loop_whole(self):
        edges = [edge.copy() for edge in polygon(SQUARE).Edges]
        drawing = read(edges[0], line((10, 0), (20, -5)), *edges[1:])
        assert [(len(c), c.closed) for c in drawing.chains] == [(4, True), (1, False)]
        assert said(drawing).startswith("(10, 0): more than two edges meet")

    def test_wires_that_touch_stay_apart_and_keep_their_own_names(self):
        drawing = read(polygon(SQUARE), polygon([(x + 10, y + 10) for x, y in SQUARE]))
        first, second = drawing.chains
        assert first.closed and second.closed and drawing.remarks == []
        assert (drawing.names(first, 2), drawing.names(second, 0)) == (["Vertex3"], ["Vertex5"])


class TestReading:
    def test_a_chain_runs_as_its_first_edge_was_drawn(self):
        (outline,) = read(
            line((5, 0), (9, 0)), line((5, 0), (0, 1)), line((9, 4), (9, 0))
        ).outlines()
        assert outline.points.tolist() == [[0, 1], [5, 0], [9, 0], [9, 4]]

    def test_chosen_edges_keep_the_whole_shapes_names(self):
        drawing = Drawing([SourceShape(polygon(SQUARE), "Sketch", ["Edge2", "Edge3"])])
        (chain,) = drawing.chains
        assert drawing.names(chain, 1) == ["Vertex3"] and drawing.edge_name(chain, 1) == "Edge3"
        with pytest.raises(ContourError, match="Sketch: has no Edge9"):
            Drawing([SourceShape(polygon(SQUARE), "Sketch", ["Edge9"])])

    def test_a_straight_spline_is_a_line_and_a_bent_one_is_refused(self):
        curve = Part.BezierCurve()
        curve.setPoles([Vector(), Vector(3, 2), Vector(3, 2), Vector(3, 2)])
        assert read(curve.toShape()).outlines()[0].points.tolist() == [[0, 0], [3, 2]]
        curve.setPole(2, Vector(1, 2))
        with pytest.raises(ContourError, match=r"Edge1 .*Fit Arcs"):
            read(curve.toShape()).outlines()

    @pytest.mark.parametrize("degrees", [1e-3, 50, 90, 179])
    def test_the_plane_is_found_without_a_placement(self, degrees):
        wire = polygon(SQUARE)
        wire.transformShape(Placement(Vector(1, 2, 3), Vector(1, 2, 0), degrees).toMatrix(), True)
        drawing = read(wire)
        back = outlines_to_shape(drawing.outlines(), drawing.plane)
        assert judge.deviation(back.Edges, wire.Edges, 1e-3) < 1e-9

    def test_the_stray_point_of_a_bent_drawing_is_named(self):
        with pytest.raises(ContourError, match=r"\(10, 10, 2\): the drawing is not flat"):
            read(polygon([(0, 0), (5, -3), (10, 0), (10, 10, 2), (0, 10), (-3, 5)])).outlines()

    def test_nothing_to_read_is_an_error(self):
        for shape in (Part.Shape(), Part.Vertex(1, 2, 3)):
            with pytest.raises(ContourError, match="no edges"):
                Drawing.of(shape)
