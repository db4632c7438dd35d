"""Fit Arcs in FreeCAD, measured by OpenCASCADE."""

import math
from pathlib import Path

import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import ContourWorkbench as contour
from ContourWorkbench.geometry.files.point_files import read_points
from ContourWorkbench.shapes.read.drawing import Drawing
from ContourWorkbench.shapes.read.fit_sources import fitted_outlines
from ContourWorkbench.shapes.write.wires import outlines_to_shape
from support import curves, judge, sample
from support.documents import arc, import_dxf, line, polygon, radii, show


def bezier(*poles):
    curve = Part.BezierCurve()
    curve.setPoles([Vector(*pole) for pole in poles])
    return curve.toShape()


def assert_fits(fit, edges, tolerance=0.01):
    result = fit.Shape.Edges
    assert fit.Shape.isValid() and all(map(judge.is_line_or_arc, result))
    assert fit.Pieces == len(result) and fit.Deviation.Value <= tolerance
    assert judge.deviation(edges, result, tolerance) <= fit.Deviation.Value + 0.02 * tolerance


def fitted(doc, shape, tolerance=0.01, **options):
    source = show(doc, shape)
    fit = contour.make_arc_fit(source, tolerance, **options)
    assert_fits(fit, source.Shape.Edges, tolerance)
    return fit


def text(string, font, width):
    if not Path(font).exists():
        pytest.skip(f"{font} is not installed")
    return curves.text(string, font, width)


def test_no_piece_shrinks_to_a_corner_in_disguise(doc):
    """With the line's tangent fixed, the error is least if the first arc has no length at all."""
    top, left = (-0.317, 0.338), (-0.634, -0.015)
    stem = [
        line((-0.634, -5), left),
        bezier(left, (-0.634, 0.338), top),
        bezier(top, (0, 0.338), (0, 0)),
        line((0, 0), (0, -6)),
    ]
    assert min(edge.Length for edge in fitted(doc, stem).Shape.Edges) > 0.01


def test_the_smooth_curves_take_at_most_a_hundred_arcs(doc):
    ellipse = Part.Ellipse(Vector(), 60, 25).toShape()
    fits = [
        fitted(doc, each) for each in (ellipse, curves.airfoil(), curves.cam(), curves.involute())
    ]
    assert sum(fit.Pieces for fit in fits) <= 100
    assert not any(judge.kinks(fit.Shape.Edges) for fit in fits)


@pytest.mark.parametrize("font", [curves.SANS, curves.SCRIPT])
def test_text_takes_fewer_arcs_than_freecad_and_has_no_new_kinks(doc, font):
    wires = text("Sag8", font, 60)
    fit = fitted(doc, wires)
    assert fit.Pieces <= 0.6 * len(curves.builtin_biarcs(wires, 0.01))
    sharp = [turn for turn in judge.kinks(Part.Compound(wires).Edges) if turn > 10]
    assert len(judge.kinks(fit.Shape.Edges)) == len(sharp)
    assert [wire.isClosed() for wire in fit.Shape.Wires] == [True] * len(wires)


@pytest.mark.parametrize("side", ["outside", "inside"])
def test_one_sided_text_never_crosses_its_source(doc, side):
    wires = text("B", curves.SANS, 15)
    glyph = Part.makeFace(wires, "Part::FaceMakerBullseye").Faces[0]
    for edge in fitted(doc, wires, side=side).Shape.Edges:
        for point in edge.discretize(7):
            on_source = Part.Vertex(point).distToShape(Part.Compound(wires))[0] < 1e-5
            assert on_source or glyph.isInside(point, 1e-7, True) == (side == "inside")


@pytest.mark.parametrize(
    "poles",
    [
        [(0, 0), (50, 0), (50, 40), (100, 40)],
        [(0, 0), (20, 0), (50, 60), (80, 0), (100, 0)],
        [(0, 0), (30, 30), (0, 30), (30, 0)],
        [(0, 0), (60, 30), (-30, 30), (30, 0)],
        [(0, 0), (40, 0), (-20, 0), (20, 0)],
    ],
    ids=["parallel ends", "bump", "cusp", "loop", "retraced line"],
)
def test_awkward_beziers(doc, poles):
    vertices = fitted(doc, bezier(*poles)).Shape.OrderedVertexes
    assert vertices[0].Point.isEqual(Vector(*poles[0]), 1e-9)
    assert vertices[-1].Point.isEqual(Vector(*poles[-1]), 1e-9)


def test_a_degenerate_cubic_is_one_line(doc):
    fit = fitted(doc, bezier((0, 0), (3, 2), (3, 2), (3, 2)))
    assert (fit.Pieces, radii(fit.Shape)) == (1, [])


def test_a_circle_as_a_polygon_or_as_four_cubics_is_one_circle(doc):
    quarter = 3.5 * np.array([1, 1 + 0.5523j, 0.5523 + 1j, 1j])
    cubics = [bezier(*((p.real, p.imag) for p in quarter * 1j**turn)) for turn in range(4)]
    corners = 3.5 * np.exp(2j * np.pi * np.arange(90) / 90)
    for shape in (cubics, polygon([(p.real, p.imag) for p in corners])):
        assert radii(fitted(doc, shape).Shape) == pytest.approx([3.5], abs=0.005)


def test_other_kinds_of_curve(doc):
    ring = curves.cam()[0].Edges[0].Curve
    for edge in (
        Part.Parabola().toShape(-3, 4),
        Part.Hyperbola(Vector(), 5, 3).toShape(-1, 2),
        Part.OffsetCurve(ring, 2, Vector(0, 0, 1)).toShape(),
        ring.toShape(0.7 * ring.LastParameter, 1.2 * ring.LastParameter),
    ):
        assert not judge.kinks(fitted(doc, edge).Shape.Edges)


@pytest.mark.parametrize("as_edges", [True, False])
def test_a_dense_outline_that_nearly_closes_is_closed_and_reported(doc, as_edges):
    angles = np.linspace(0, math.tau, 400)
    points = np.column_stack([30 * np.cos(angles), 20 * np.sin(angles)])
    points[-1, 1] -= 0.0005
    wire = polygon(points, closed=False)
    fit = contour.make_arc_fit(show(doc, wire) if as_edges else points)
    assert_fits(fit, wire.Edges)
    assert fit.Shape.isClosed() and not judge.kinks(fit.Shape.Edges)
    assert "gap" in fit.Warnings[0] and "0.0005" in fit.Warnings[0]


def mixed_drawing():
    """Shuffled, with a reversed spline, and a gap of 0.0002."""
    return [
        bezier((40, 30), (60, 30), (70, 0.0002), (40, 0.0002)),
        line((0, 0), (40, 0)),
        arc((0, 30), (-15, 15), (0, 0)),
        line((0, 30), (40, 30)),
    ]


def test_lines_and_arcs_beside_a_spline_stay(doc):
    shape = fitted(doc, mixed_drawing()).Shape
    lengths = [edge.Length for edge in shape.Edges if isinstance(edge.Curve, Part.Line)]
    assert lengths == pytest.approx([40, 40], abs=0.001)
    assert pytest.approx(15) in radii(shape)
    assert shape.isClosed() and not judge.kinks(shape.Edges)


def test_a_drawing_for_offsets_changes_only_in_its_splines():
    edges = [*mixed_drawing(), *polygon([(0, 50), (10, 50), (20, 50.001), (30, 51)], False).Edges]
    drawing = Drawing.of(Part.Compound(edges))
    outlines = fitted_outlines(drawing, 0.005).outlines
    result = outlines_to_shape(outlines, drawing.plane)
    assert judge.deviation(edges, result.Edges, 0.005) <= 0.0053
    assert outlines[1] == drawing.chains[1].outline(drawing.plane)


def test_it_follows_its_source_on_any_plane_and_can_be_extruded(doc):
    source = doc.addObject("Part::Ellipse", "Ellipse")
    source.MajorRadius, source.MinorRadius = 20, 10
    fit = contour.make_arc_fit(source, "0.001 in")
    source.MajorRadius = 40
    source.Placement = Placement(Vector(5, 6, 7), Rotation(Vector(1, 2, 3), 50))
    solid = doc.addObject("Part::Extrusion", "Solid")
    solid.Base, solid.DirMode, solid.LengthFwd, solid.Solid = fit, "Normal", 2, True
    doc.recompute()
    assert_fits(fit, source.Shape.Edges, 0.0254)
    assert solid.Shape.Volume == pytest.approx(2 * math.pi * 400, rel=0.002)


@pytest.mark.parametrize(
    "function",
    [math.sin, lambda t: (t, math.sin(t)), lambda t: complex(t, math.sin(t))],
    ids=["y of x", "pair", "complex"],
)
def test_a_function(doc, function):
    x = np.linspace(0, 7, 2000)
    fit = contour.make_arc_fit(function, interval=(0, 7))
    assert_fits(fit, polygon(zip(x, np.sin(x), strict=True), closed=False).Edges)
    assert fit.Pieces <= 8


def test_a_function_on_another_plane_is_saved_and_can_be_fitted_more_finely(doc, tmp_path):
    edge = Part.Ellipse(Vector(), 30, 10).toShape()
    edge.Placement = Placement(Vector(1, 2, 3), Rotation(Vector(1, 1, 0), 40))
    name = contour.make_arc_fit(edge.valueAt, 0.1, interval=(0, math.tau)).Name
    doc.saveCopy(str(tmp_path / "function.FCStd"))
    reopened = FreeCAD.openDocument(str(tmp_path / "function.FCStd"))
    fit = reopened.getObject(name)
    fit.Tolerance = 0.001
    reopened.recompute()
    assert_fits(fit, [edge], 0.001)
    assert fit.Shape.isClosed()
    FreeCAD.closeDocument(reopened.Name)


def test_points_can_be_closed_and_vertices_followed(doc):
    square = [(0, 0), (10, 0), (10, 10), (0, 10)]
    assert contour.make_arc_fit(square).Shape.Length == pytest.approx(30)
    vertices = show(doc, [Part.Vertex(x, y, 0) for x, y in square])
    assert contour.make_arc_fit(vertices, closed=True).Shape.Length == pytest.approx(40)


@pytest.mark.parametrize(
    ("base", "options", "message"),
    [
        (math.sin, {"tolerance": 0}, "tolerance"),
        ([(0, 0), (1, 1)], {"tolerance": -1}, "tolerance"),
        ([(0, 0), (1, 1)], {"corner_angle": 200}, "corner_angle"),
        ([(0, 0), (1, 1)], {"side": "outside"}, "open here"),
        ([(1, 1), (1, 1)], {}, "two different points"),
        ([], {}, "no points"),
        ([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 0, 1)], {}, "not flat"),
        (math.log, {}, "no point for 0"),
        (lambda t: (t, math.nan), {}, "must give a point"),
        (lambda t: (1, 1), {}, "no length"),
        (lambda t: (math.cos(9 * t), math.sin(9 * t), t), {}, "not flat"),
        (math.sin, {"interval": (1, 1)}, "interval"),
    ],
)
def test_bad_input_leaves_nothing_behind(doc, base, options, message):
    with pytest.raises(contour.ContourError, match=message):
        contour.make_arc_fit(base, **options)
    assert not doc.Objects


@pytest.mark.parametrize("name", ["e387.dat", "clarky.dat", "s1223.dat"])
def test_sample_airfoils(doc, name):
    points = read_points(sample(name))
    assert_fits(contour.make_arc_fit(sample(name), 1e-4), polygon(points, False).Edges, 1e-4)
    assert_fits(contour.make_arc_fit(200 * points), polygon(200 * points, False).Edges)


@pytest.mark.parametrize(
    ("name", "tolerance"),
    [
        ("wrench.dxf", 0.01),
        ("ChuteHolderPrint.DXF", 0.01),
        ("spline.DXF", 0.01),
        ("125_cycloidal.DXF", 0.01),
        ("4_world.dxf", 0.01),
        ("MIL.svg", 0.05),
        ("1_polylines.dxf", 10),  # two kilometres of edges, which the judge is slow to measure
    ],
)
@pytest.mark.filterwarnings("ignore:.*invalid escape sequence")
def test_sample_drawings(doc, name, tolerance):
    if name.endswith(".svg"):
        import importSVG

        importSVG.insert(str(sample(name)), doc.Name)
        objects = doc.Objects
    else:
        objects = import_dxf(doc, sample(name))
    fitted = contour.make_arc_fit(objects, tolerance)
    # The tolerance holds against the drawing without the tiny loops that are reported as left out.
    if name == "4_world.dxf" and any("tiny loops" in warning for warning in fitted.Warnings):
        objects = [contour.make_cleaned(objects)]
    edges = [edge for obj in objects for edge in obj.Shape.Edges if edge.Length > 1e-6]
    assert_fits(fitted, edges, tolerance)
