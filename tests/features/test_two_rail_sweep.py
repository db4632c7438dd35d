"""Sweeps between two rails, and the suitcase corners."""

import math
import runpy

import numpy as np
import Part
import pytest
from FreeCAD import Vector

import ContourWorkbench as contour
from support import REPOSITORY
from support.documents import arc, line, polygon, show
from support.sweeps import bezier, circle, largest_crease, rectangle, stand, swept

LEFT = [(0, 0, 0), (15, 2, 1), (30, 8, 4), (42, 18, 5), (50, 30, 9)]
RIGHT = [(0, -10, 0), (20, -11, 2), (38, -3, 2), (52, 8, 3), (63, 25, 8)]
GENERATOR = [(0, 0, 0), (0, -2, 5), (0, -8, 5), (0, -10, 0)]


def gap_to(shape, rail):
    return max(Part.Vertex(point).distToShape(shape)[0] for point in rail.Shape.discretize(7))


@pytest.mark.parametrize("count", [5, 4, 3])
@pytest.mark.parametrize("profile", [bezier(*GENERATOR), arc((0, -10, 0), (0, -5, 4), (0, 0, 0))])
def test_the_surface_meets_both_rails_without_a_crease(doc, count, profile):
    left = contour.make_blended_curve(LEFT)
    right = contour.make_blended_curve([*RIGHT[: count - 1], RIGHT[-1]][::-1])
    drawn = show(doc, profile)
    shape = swept(left, drawn, second_rail=right)
    assert max(gap_to(shape, curve) for curve in (left, right, drawn)) < 1e-4
    assert largest_crease(shape) < 1e-4


def test_the_blended_control_polygon_is_that_of_section_5(doc):
    rails = [contour.make_blended_curve(points, ends="circular") for points in (LEFT, RIGHT)]
    generator = show(doc, bezier(*GENERATOR))
    faces = swept(rails[0], generator, second_rail=rails[1], frame="blended").Faces

    def frenet(edge, t):
        at = edge.FirstParameter * (1 - t) + edge.LastParameter * t
        tangent, normal = edge.tangentAt(at), edge.normalAt(at)
        return np.array(edge.valueAt(at)), np.array([normal, tangent.cross(normal), tangent])

    t, weight, poles = 0.3, math.sin(0.15 * math.pi) ** 2, []
    for rail, leg in zip(rails, ((0, -2, 5), (0, 2, 5)), strict=True):
        edges = rail.Shape.Edges
        axes = (1 - weight) * frenet(edges[2], 0)[1] + weight * frenet(edges[2], 1)[1]
        point = frenet(edges[2], t)[0]
        poles.append([point, point + frenet(edges[0], 0)[1] @ leg @ axes])
    wanted = bezier(*poles[0], *poles[1][::-1]).valueAt(0.4)
    assert faces[2].valueAt(0.4, 2 + t).isEqual(wanted, 1e-4)


@pytest.mark.parametrize(
    ("end", "stretch", "volume"), [(6, "auto", 13), (0, "auto", 1), (6, "width", 6)]
)
def test_a_circle_between_two_lines(doc, end, stretch, volume):
    rails = [show(doc, line((0, 2 * side, 0), (30, end * side, 0))) for side in (1, -1)]
    shape = swept(
        rails[0], stand(doc, circle(2)), second_rail=rails[1], solid=True, stretch=stretch
    )
    assert shape.Volume == pytest.approx(40 * math.pi * volume, rel=1e-5)


def test_closed_rails_that_start_in_different_places(doc):
    inner = show(doc, Part.makeCircle(10))
    outer = show(
        doc, Part.makeCircle(16, Vector(), Vector(0, 0, -1)).rotated(Vector(), Vector(0, 0, 1), 70)
    )
    shape = swept(inner, stand(doc, rectangle(6, 2), (0, 13, 0)), second_rail=outer, solid=True)
    assert shape.Volume == pytest.approx(12 * 26 * math.pi, rel=1e-5)


def test_several_sections_between_two_rails(doc):
    rails = [show(doc, line((0, y, 0), (30, y, 0))) for y in (2, -2)]
    sections = [stand(doc, rectangle(4, 1)), stand(doc, rectangle(4, 5, 1), (30, 0, 0))]
    assert swept(rails[0], sections, second_rail=rails[1], solid=True).Volume == pytest.approx(360)


@pytest.mark.parametrize(
    ("second", "arguments", "message"),
    [
        (line((0, -30), (30, -30)), {}, "does not reach"),
        (line((0, -10), (30, 10)), {}, "rails cross"),
        (polygon([(0, -10), (15, -10), (30, -20)], False), {}, r"\(15, -10\).*corner"),
        (line((0, -10), (30, -10)), {"twist": 10}, "two rails fix"),
        (line((0, -10), (30, -10)), {"frame": "frenet"}, "single cubic Bezier"),
        (circle(5, (0, -15)), {}, "open and the other is closed"),
    ],
)
def test_bad_input_is_refused(doc, second, arguments, message):
    rail, profile = (
        show(doc, line((0, 0), (30, 0))),
        show(doc, arc((0, -10, 0), (0, -5, 4), (0, 0, 0))),
    )
    with pytest.raises(contour.ContourError, match=message):
        contour.make_sweep(rail, profile, second_rail=show(doc, second), **arguments)


def test_the_suitcase_corners_are_valid_and_tangent_to_their_prisms(doc):
    example = runpy.run_path(str(REPOSITORY / "examples" / "suitcase_corners.py"))
    convex, concave = example["convex"].Shape, example["concave"].Shape
    rim = len(example["rim"].Edges)
    for solid, sharp in ((convex, rim), (concave, rim + len(example["block"].Edges))):
        assert (solid.isValid(), solid.Shells[0].isClosed()) == (True, True)
        assert largest_crease(solid, sharp) < 1e-4
    # The tray is a block less the case, turned over and cut 4 shorter.
    section = 60 * 40 - (4 - math.pi) * 100
    assert convex.Volume - 4 * section == pytest.approx(68 * 48 * 24 - concave.Volume, rel=1e-5)
    assert convex.Volume == pytest.approx(24 * section - 36 * (1 - math.pi / 4) * 175, rel=3e-3)


def test_rails_with_equally_many_edges_go_vertex_to_vertex(doc):
    rails = [contour.make_smooth_corners(show(doc, polygon(p, False)), 9) for p in (LEFT, RIGHT)]
    generator = show(doc, bezier(*GENERATOR))
    assert len(swept(rails[0], generator, second_rail=rails[1]).Faces) == 19
    assert len(swept(rails[0], generator, second_rail=rails[1], pairing="length").Faces) == 37


def test_legs_that_come_to_cross_are_refused(doc):
    """With legs of (±4, 5), the cubic has a cusp where the rails are 4 apart."""
    profile = show(doc, bezier((0, -10, 0), (0, -6, 5), (0, 6, 5), (0, 10, 0)))

    def sweep(width):
        left, right = (
            show(doc, polygon([(0, 10 * side, 0), (2000, side * width / 2, 0)], closed=False))
            for side in (-1, 1)
        )
        return swept(left, profile, second_rail=right)

    sweep(4.2).check(True)
    with pytest.raises(contour.ContourError, match="legs cross"):
        sweep(3.9)
