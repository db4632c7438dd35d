"""What the reader mends in a flat drawing, and what it must leave alone."""

import math

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from pytest import approx

from ContourWorkbench.shapes.read.drawing import Drawing
from ContourWorkbench.shapes.read.sources import SourceShape
from support import judge, spoiling
from support.documents import arc, line, polygon

PLATE = [(0, 0), (60, 0), (60, 40), (0, 40)]
BESIDE = [(60, 0), (120, 0), (120, 40), (60, 40)]


def read(*shapes, **options):
    return Drawing([SourceShape(Part.Compound(list(shapes)))], **options)


def loose(*corner_lists):
    return [edge.copy() for corners in corner_lists for edge in polygon(corners).Edges]


def areas(drawing):
    return sorted(abs(one.area) for one in drawing.outlines() if one.closed)


def open_lengths(drawing):
    return sorted(chain.length for chain in drawing.chains if not chain.closed)


def edges_of(drawing):
    return [edge for chain in drawing.chains for edge in chain.edges]


class TestWhatIsClosedStaysClosed:
    def test_faces_side_by_side(self):
        one, other = Part.Face(polygon(PLATE)), Part.Face(polygon(BESIDE))
        for shape in (Part.Compound([one, other]), one.fuse(other)):
            assert areas(read(shape)) == approx([2400, 2400]) and read(shape).remarks == []
        chosen = Drawing([SourceShape(one.fuse(other), "Both", ["Face1", "Face2"])])
        assert areas(chosen) == approx([2400, 2400]) and chosen.remarks == []

    def test_a_wire_that_touches_itself(self):
        eight = polygon([(0, 0), (9, 0), (9, 9), (18, 9), (18, 18), (9, 18), (9, 9), (0, 9)])
        assert areas(read(eight)) == approx([162])

    def test_a_keyhole(self):
        inner = [(20, 20), (20, 30), (30, 30), (30, 20), (20, 20)]
        assert areas(read(polygon([*PLATE, (0, 20), *inner, (0, 20)]))) == approx([2300])

    def test_a_line_that_is_drawn_as_a_closed_wire_is_a_line(self):
        drawing = read(polygon(PLATE), polygon([(5, 5), (25, 5)]))
        assert (areas(drawing), open_lengths(drawing)) == (approx([2400]), approx([20]))


class TestLooseEdges:
    @pytest.mark.parametrize("height", [40, 25])
    def test_a_side_that_is_drawn_twice_parts_two_outlines(self, height):
        drawing = read(*loose(PLATE, [(60, 0), (120, 0), (120, height), (60, height)]))
        assert areas(drawing) == approx([60 * height, 2400]) and open_lengths(drawing) == []

    def test_a_side_that_is_drawn_once_is_a_line_across_one(self):
        drawing = read(*loose(PLATE, BESIDE)[:-1])
        assert (areas(drawing), open_lengths(drawing)) == (approx([4800]), approx([40]))

    def test_a_ring_of_tiles_keeps_its_hole(self):
        square = np.array([(0, 0), (10, 0), (10, 10), (0, 10)])
        tiles = [square + np.array(at) * 10 for at in np.ndindex(3, 3) if at != (1, 1)]
        assert areas(read(*loose(*tiles))) == approx([100] * 8)

    def test_the_middle_of_a_grid_is_no_hole(self):
        steps = [(10 * a, 10 * b) for a in range(3) for b in range(4)]
        grid = [line((a, b), (a + 10, b)) for a, b in steps]
        grid += [line((b, a), (b, a + 10)) for a, b in steps]
        assert areas(read(*grid)) == approx([900])

    def test_a_hole_that_is_tied_to_the_border_stays_a_hole(self):
        inner = [(10, 10), (50, 10), (50, 30), (10, 30)]
        mitres = [line(*ends) for ends in zip(PLATE, inner, strict=True)]
        assert areas(read(*loose(PLATE, inner), *mitres)) == approx([800, 2400])

    def test_the_bar_of_an_a_encloses_nothing(self):
        drawing = read(line((0, 0), (5, 10)), line((5, 10), (10, 0)), line((2, 4), (8, 4)))
        assert areas(drawing) == []

    def test_the_nearest_ends_are_joined_first(self):
        drawing = read(line((-9, 0), (0, 0)), line((0.08, 0), (9, -9)), line((0, 0.02), (0, 9)))
        assert [
            chain.joints.round(9)[1].tolist() for chain in drawing.chains if len(chain) > 1
        ] == [[0, 0, 0]]

    def test_a_dense_curve_with_rounded_ends_keeps_every_line(self):
        rng = np.random.default_rng(1)
        points = 5 * np.exp(2j * np.pi * np.arange(601) / 600)
        noise = 2e-4 * (rng.normal(size=(600, 2)) @ [1, 1j])
        (chain,) = read(*map(spoiling.line, points[:-1] + noise, points[1:])).chains
        assert chain.closed and len(chain) == 600


class TestRealFeaturesStay:
    @pytest.mark.parametrize("spur", [[], [line((0, 0), (-5, -5))]])
    def test_a_cusp_of_dense_lines(self, spur):
        x = np.linspace(0, 10, 201)
        corners = [
            *zip(x, x**2 / 40, strict=True),
            *zip(x[:0:-1], -(x[:0:-1] ** 2) / 40, strict=True),
        ]
        drawing = read(*loose(corners), *spur)
        assert len(drawing.chains[0]) == 401 and drawing.chains[0].closed

    def test_a_narrow_slit_a_tiny_step_and_a_tiny_chamfer(self):
        slit = [(20, 0), (20, 9), (20.04, 9), (20.04, 0)]
        corners = [
            (0, 0),
            *slit,
            (40, 0),
            (40, 0.02),
            (60, 0.02),
            (60, 39.98),
            (59.98, 40),
            (0, 40),
        ]
        drawing = read(*loose(corners))
        assert len(drawing.chains[0]) == len(corners) and drawing.remarks == []

    @pytest.mark.parametrize("scale", [1e-3, 1e-2, 0.05])
    def test_a_small_drawing(self, scale):
        rim = [(1, 1), (59, 1), (59, 39), (1, 39)]
        open_square = polygon(scale * np.array([(9, 8), (20, 8), (20, 20), (8, 20), (8, 8)]), False)
        hole = Part.makeCircle(0.4 * scale, Vector(30, 30) * scale)
        drawing = read(*loose(scale * np.array(PLATE), scale * np.array(rim)), hole)
        assert len(areas(drawing)) == 3 and drawing.remarks == []
        assert scale > 0.02 or not read(open_square).chains[0].closed

    def test_hatching_is_no_heap_of_copies(self):
        assert len(read(*(Part.makeCircle(20 - 0.08 * n) for n in range(12))).chains) == 12


class TestMendedEdges:
    def test_an_arc_is_prolonged_on_its_circle(self):
        (outline,) = read(Part.makeCircle(5, Vector(), Vector(0, 0, 1), 0, 340), gap=2).outlines()
        assert outline.closed and outline.area == approx(25 * math.pi)

    def test_a_line_and_an_arc_meet_where_they_cross(self):
        half = arc((10, 0), (0, 10), (-10, 0)).Curve.toShape(0.005, math.pi + 0.005)
        (outline,) = read(half, line((-9.95, 0), (10.05, 0))).outlines()
        assert outline.area == approx(50 * math.pi, abs=1e-3)

    def test_a_wide_gap_beside_a_spline_gets_a_line_of_its_own(self):
        curve = spoiling.bezier(1, 40 + 5j, 5 + 40j, 1j)
        drawing = read(curve, gap=2)
        assert drawing.chains[0].closed
        assert judge.deviation(edges_of(drawing), [curve, line((0, 1), (1, 0))], 1e-3) < 1e-6

    def test_overlapping_parts_of_a_spline_keep_its_shape(self):
        curve = spoiling.bezier(0, 5 + 1j, 20 + 60j, 90)
        drawing = read(spoiling.part_of(curve, 0, 0.7), spoiling.part_of(curve, 0.3, 1))
        assert open_lengths(drawing) == approx([curve.Length], abs=0.01)
        assert judge.deviation(edges_of(drawing), [curve], 1e-3) < 0.01

    def test_a_mended_corner_keeps_the_names_of_its_vertices(self):
        drawing = read(line((0.05, 0), (60, 0)), *loose(PLATE)[1:], line((20, 0), (25, 0)))
        (chain,) = drawing.chains
        assert drawing.names(chain, 0) == ["Vertex1", "Vertex8"]
        assert [drawing.edge_name(chain, index) for index in range(4)] == [
            f"Edge{n}" for n in (1, 2, 3, 4)
        ]

    def test_the_pose_plays_no_part(self):
        edges = [line((0.05, 0), (60.05, 0)), *loose(PLATE)[1:], line((20, 0.02), (25, 0.02))]
        shape = Part.Compound(edges)
        shape.transformShape(
            Placement(Vector(9e5, -7, 11), Rotation(Vector(1, 2, 3), 50)).toMatrix(), True
        )
        drawing = read(shape)
        assert areas(drawing) == approx([2400]) and open_lengths(drawing) == []

    def test_a_gap_in_space_is_closed_too(self):
        (chain,) = read(
            polygon([(0, 0), (90, 0), (90, 90)], False), line((90, 90, 0.05), (90, 90, 90))
        ).chains
        assert chain.probes[2, 0] == approx([90, 90, 0])
