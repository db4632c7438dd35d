"""Whatever it is given, a `make_*` function returns a valid shape or raises `ContourError`."""

import math

import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Vector
from hypothesis import given, settings
from hypothesis import strategies as st

import ContourWorkbench as contour
from support.documents import SQUARE, polygon, show

HEXAGON = np.array([(0, 0, 0), (4, -1, 0), (8, 1, 0), (9, 5, 0), (5, 8, 0), (1, 6, 0)], dtype=float)
POINT_LISTS = {
    "empty": HEXAGON[:0],
    "single": HEXAGON[:1],
    "two": HEXAGON[:2],
    "all the same": HEXAGON[[1] * 6],
    "repeated": HEXAGON[[0, 1, 1, 2, 3, 3]],
    "there and back": HEXAGON[[0, 1, 2, 1, 0, 1]],
    "collinear": np.outer(np.arange(6), [1, 2, 0]),
    "not a number": np.where(HEXAGON == 9, math.nan, HEXAGON),
    "infinite": np.where(HEXAGON == 9, math.inf, HEXAGON),
    "not flat": HEXAGON + np.outer([0, 3, 1, 4, 1, 5], [0, 0, 1]),
    "small": HEXAGON * 1e-3,
    "too small": HEXAGON * 1e-8,
    "too large": HEXAGON * 1e12,
}
# The size and the distance that docs/limits.md promises: 1 km across, and 10 km from the origin.
PROMISED = {
    "large": (1e5, (0, 0, 0)),
    "far away": (1, (9e5, -9e5, 0)),
    "at the limit": (1, (7e6, -7e6, 0)),
}
NET = np.array([(4, 8, 0), (2, 4, 1), (6, 4, 1), (0, 0, 0), (4, 0, 1), (8, 0, 0)], dtype=float)
# Ordinary input for the functions that rightly refuse the hexagon.
SUITABLE = {
    "make_arc_spline expert": HEXAGON[:5],
    "make_triangle_patch": NET,
    "make_lattice_surface": NET,
    "make_sphere_surface": 4.0 * np.array([(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]),
}
NUMBERS = [0, -1, math.nan, math.inf, 1e-300, 1e300, "wide", "3 kg", None, [], 1j]


FROM_POINTS = {
    "make_arc_spline": contour.make_arc_spline,
    "make_arc_spline through": lambda points: contour.make_arc_spline(
        points, "through", closed=True
    ),
    "make_arc_spline biarc": lambda points: contour.make_arc_spline(points, "biarc"),
    "make_arc_spline expert": lambda points: contour.make_arc_spline(points, "expert"),
    "make_arc_fit": contour.make_arc_fit,
    "make_blended_curve": contour.make_blended_curve,
    "make_spline_fit": contour.make_spline_fit,
    "make_triangle_patch": contour.make_triangle_patch,
    "make_lattice_surface": contour.make_lattice_surface,
    "make_sphere_surface": lambda points: contour.make_sphere_surface("tetrahedron", points),
}
FROM_OBJECTS = FROM_POINTS | {
    "make_rounded": contour.make_rounded,
    "make_offset": lambda base: contour.make_offset(base, 0.5),
    "make_cleaned": contour.make_cleaned,
    "to_sketch": contour.to_sketch,
    "make_smooth_corners": contour.make_smooth_corners,
    "make_faired": contour.make_faired,
    "make_curvature": contour.make_curvature,
    "make_intersections": contour.make_intersections,
    "make_pipe": lambda base: contour.make_pipe(base, 0.2),
    "make_sweep": lambda base: contour.make_sweep(base, FreeCAD.ActiveDocument.Profile),
    "make_job": lambda base: contour.make_job(base, "outside", tool_diameter=1, depth=1),
    "make_centre_line": contour.make_centre_line,
    "make_combined": contour.make_combined,
    "make_lettering": lambda base: contour.make_lettering("i", "DejaVu Sans", 1, along=base),
    "make_beam_job": lambda base: contour.make_beam_job(base, feed=600, power=100, kerf=0.2),
    "make_carving": lambda base: contour.make_carving(base, tool_diameter=9000, ridge_height=9000),
}
WITH_A_NUMBER = {
    "make_rounded": contour.make_rounded,
    "make_arc_fit": contour.make_arc_fit,
    "make_offset": contour.make_offset,
    "make_cleaned": contour.make_cleaned,
    "make_smooth_corners": lambda base, value: contour.make_smooth_corners(base, transition=value),
    "make_blended_curve": lambda base, value: contour.make_blended_curve(base, tolerance=value),
    "make_spline_fit": contour.make_spline_fit,
    "make_faired": contour.make_faired,
    "make_pipe": contour.make_pipe,
    "make_sphere_surface": lambda base, value: contour.make_sphere_surface(radius=value),
    "make_job": lambda base, value: contour.make_job(base, tool_diameter=1, depth=value),
}


def spline(points):
    curve = Part.BSplineCurve()
    curve.buildFromPoles([Vector(*point) for point in points.tolist()])
    return curve.toShape()


def shapes_of(points):
    """The points as vertices, as a polygon and as a spline, as far as OpenCASCADE takes them."""
    makers = [
        lambda: Part.Compound([Part.Vertex(*point) for point in points.tolist()]),
        lambda: polygon(points.tolist(), closed=False),
        lambda: spline(points),
    ]
    for maker in makers if np.isfinite(points).all() else []:
        try:
            yield maker()
        except (Part.OCCError, ValueError):
            continue


def check(doc, make, *arguments):
    """The words of a clean refusal, or None for a valid result."""
    before = doc.Objects
    try:
        obj = make(*arguments)
    except contour.ContourError as error:
        assert doc.Objects == before
        return str(error)
    assert "Invalid" not in obj.State
    if obj.isDerivedFrom("Path::Feature"):
        assert obj.Operations.Group[-1].Path.Size > 3
    elif not obj.Name.startswith(("Curvature", "Intersections")):  # these may have nothing to show
        assert obj.Shape.isValid() and 0 < obj.Shape.Length < math.inf
    return None


@pytest.fixture(autouse=True)
def profile(doc):
    return show(doc, Part.Wire(Part.makeCircle(0.2)), "Profile")


def test_every_make_function_is_tried():
    makers = {name for name in contour.__all__ if name.startswith("make_")}
    assert makers - FROM_OBJECTS.keys() == {"make_trace"}  # it takes a picture


@pytest.mark.parametrize("kind", POINT_LISTS)
@pytest.mark.parametrize("function", FROM_POINTS)
def test_points(doc, function, kind):
    check(doc, FROM_POINTS[function], POINT_LISTS[kind])


@pytest.mark.parametrize("kind", POINT_LISTS)
@pytest.mark.parametrize("function", FROM_OBJECTS)
def test_objects(doc, function, kind):
    for shape in shapes_of(POINT_LISTS[kind]):
        check(doc, FROM_OBJECTS[function], show(doc, shape))


@pytest.mark.parametrize("kind", PROMISED)
@pytest.mark.parametrize("function", FROM_POINTS)
def test_large_and_distant_points_work(doc, function, kind):
    scale, shift = PROMISED[kind]
    points = SUITABLE.get(function, HEXAGON)
    assert check(doc, FROM_POINTS[function], points * scale + shift) is None


@pytest.mark.parametrize("kind", PROMISED)
@pytest.mark.parametrize("function", FROM_OBJECTS)
def test_large_and_distant_objects_work_wherever_ordinary_ones_do(doc, function, kind):
    def refusals(points):
        shapes = [*shapes_of(points), polygon(points.tolist())]
        if function == "to_sketch" and kind == "large":
            # The Sketcher solves no arc that flat, so such a spline is over the limit of pieces.
            shapes = [
                shape
                for shape in shapes
                if not any(isinstance(edge.Curve, Part.BSplineCurve) for edge in shape.Edges)
            ]
        return [check(doc, FROM_OBJECTS[function], show(doc, shape)) for shape in shapes]

    scale, shift = PROMISED[kind]
    points = SUITABLE.get(function, HEXAGON)
    ordinary = refusals(points)
    doc.Profile.Placement.Base = Vector(*shift)
    extreme = refusals(points * scale + shift)
    assert None in ordinary
    assert [now for now, usual in zip(extreme, ordinary, strict=True) if now and not usual] == []


@pytest.mark.parametrize("function", FROM_OBJECTS)
def test_an_empty_or_deleted_source(doc, function):
    source = doc.addObject("Part::Feature", "Source")
    with pytest.raises(contour.ContourError):
        FROM_OBJECTS[function](source)
    doc.removeObject("Source")
    with pytest.raises(contour.ContourError, match="deleted"):
        FROM_OBJECTS[function](source)


@pytest.mark.parametrize("function", WITH_A_NUMBER)
def test_numbers(doc, function):
    curved = function in ("make_faired", "make_pipe")
    source = show(doc, spline(HEXAGON) if curved else polygon(SQUARE))
    for value in NUMBERS:
        check(doc, WITH_A_NUMBER[function], source, value)


@pytest.mark.parametrize("function", FROM_OBJECTS)
@settings(max_examples=8)
@given(
    cells=st.lists(
        st.tuples(*[st.integers(0, 3)] * 2, st.sampled_from([0, 0, 0, 0, 1])), max_size=6
    ),
    scale=st.sampled_from([0.01, 10, 1e4]),
)
def test_random_points_on_a_coarse_grid(doc, function, cells, scale):
    """There they often repeat, line up, double back and cross."""
    for shape in shapes_of(scale * np.array(cells, dtype=float).reshape(-1, 3)):
        check(doc, FROM_OBJECTS[function], show(doc, shape))
