"""How a sweep goes from one section to the next."""

import math
from dataclasses import replace

import numpy as np
import Part
import pytest
from FreeCAD import Vector
from scipy.interpolate import CubicSpline

import ContourWorkbench as contour
from ContourWorkbench.geometry.surfaces.sweeps.one_rail import SweepOptions, one_rail_sweep
from ContourWorkbench.geometry.surfaces.sweeps.patches import patches
from ContourWorkbench.shapes.write.sweeps import sweep_to_shape
from support.documents import line, polygon, show
from support.rails import polyline
from support.sweeps import circle, rectangle, stand, swept


@pytest.fixture
def straight(doc):
    return show(doc, line((0, 0, 0), (30, 0, 0)))


def standing(doc, heights, stations):
    """Rectangles that stand on the rail."""
    return [
        stand(doc, rectangle(4, height, centre=(0, height / 2)), (x, 0, 0))
        for height, x in zip(heights, stations, strict=True)
    ]


def extents(shape, x):
    (wire,) = shape.slice(Vector(1, 0, 0), x)
    heights = [vertex.Z for vertex in wire.Vertexes]
    return min(heights), max(heights)


@pytest.mark.parametrize(
    ("heights", "stations"),
    [
        ((5, 5, 8, 8), (0, 15, 15.6, 30)),
        ((5, 5, 8, 8), (0, 15, 18, 30)),
        ((2, 9, 9.5, 3, 4), (1, 3, 20, 21, 27)),
    ],
)
def test_the_shape_never_goes_beyond_the_sections_on_either_side(doc, straight, heights, stations):
    shape = swept(straight, standing(doc, heights, stations), solid=True)
    for k in range(len(heights) - 1):
        low, high = sorted(heights[k : k + 2])
        for x in np.linspace(*stations[k : k + 2], 7)[1:-1]:
            bottom, top = extents(shape, x)
            assert bottom == pytest.approx(0, abs=2e-4)
            assert low - 2e-4 < top < high + 2e-4


def test_a_spline_that_keeps_between_its_sections_is_left_alone(doc, straight):
    heights, stations = (2, 5, 7), (0, 12, 30)
    shape = swept(straight, standing(doc, heights, stations), solid=True)
    spline = CubicSpline(stations, heights, bc_type="natural")
    assert shape.Volume == pytest.approx(4 * spline.integrate(0, 30))


def test_an_edge_that_two_sections_share_does_not_rock(doc, straight):
    sections = [
        stand(doc, polygon([(0, 0), (10, 0), (0, h)]), (x, 0, 0)) for h, x in ((3, 0), (12, 30))
    ]
    assert swept(straight, sections, solid=True).Volume == pytest.approx(5 * 7.5 * 30)


def test_straight_gives_ruled_faces(doc, straight):
    heights, stations = (2, 9, 3), (0, 10, 25)
    shape = swept(straight, standing(doc, heights, stations), solid=True, between="straight")
    assert shape.Volume == pytest.approx(4 * (55 + 90 + 15))
    assert {type(face.Surface).__name__ for face in shape.Faces} == {"Plane"}
    with pytest.raises(contour.ContourError, match="between must be one of"):
        contour.make_sweep(straight, standing(doc, heights, stations), between="curly")


def test_straight_between_two_rails(doc, straight):
    arches = [
        stand(doc, polygon([(0, 0), (5, height), (10, 0)], False), (x, 0, 0))
        for height, x in ((2, 0), (6, 10), (3, 30))
    ]
    second = show(doc, line((0, 10), (30, 10)))
    shape = swept(straight, arches, second_rail=second, between="straight")
    assert extents(shape, 20)[1] == pytest.approx(4.5, abs=1e-4)


@pytest.mark.parametrize(("x", "tip"), [(0, 30), (30, 0), (0, 20), (30, 10)])
@pytest.mark.parametrize("order", [1, -1])
def test_a_point_is_the_first_or_last_section(doc, straight, x, tip, order):
    sections = [stand(doc, circle(3), (x, 0, 0)), show(doc, Part.Vertex(tip, 1, 0))]
    shape = swept(straight, sections[::order], solid=True)
    assert shape.Volume == pytest.approx(3 * math.pi * abs(tip - x), rel=1e-5)
    assert shape.distToShape(sections[1].Shape)[0] < 1e-6


def test_points_at_both_ends_of_a_rail_with_a_corner(doc):
    rail = show(doc, polygon([(0, 0), (30, 0), (30, 20)], False))
    tips = [show(doc, Part.Vertex(*point, 0)) for point in ((0, 0), (30, 20))]
    sections = [tips[0], stand(doc, rectangle(4, 2), (15, 0, 0)), tips[1]]
    shape = swept(rail, sections, solid=True, between="straight")
    assert shape.Volume == pytest.approx(8 * 50 / 3, rel=1e-5)


def test_a_point_elsewhere_is_refused(doc, straight):
    rings = [stand(doc, circle(3), (x, 0, 0)) for x in (0, 30)]
    point = show(doc, Part.Vertex(10, 0, 0))
    with pytest.raises(contour.ContourError, match=r"^\(10, 0\): only the first or the last"):
        contour.make_sweep(straight, [*rings, point])
    with pytest.raises(contour.ContourError, match="only on an open rail"):
        contour.make_sweep(show(doc, circle(20)), [rings[0], point])
    with pytest.raises(contour.ContourError, match="needs a profile"):
        contour.make_sweep(straight, point)


def test_a_solid_that_is_inside_out_is_never_returned():
    square = polyline((0, 1, 1), (0, -1, 1), (0, -1, -1), (0, 1, -1), closed=True)
    faces = patches(one_rail_sweep(polyline((0, 0, 0), (9, 0, 0)), [[square]], SweepOptions()))
    assert sweep_to_shape(faces, solid=True).Volume == pytest.approx(36)
    inverted = replace(faces, counter_clockwise=[not faces.counter_clockwise[0]])
    with pytest.raises(contour.ContourError, match="do not make a valid shape"):
        sweep_to_shape(inverted, solid=True)
