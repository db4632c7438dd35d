"""Fit Spline as a document object, measured with OpenCASCADE."""

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from pytest import approx

import ContourWorkbench as contour
from ContourWorkbench.geometry.files.point_files import read_points
from support import curves, judge, sample
from support.documents import PLATE, polygon, show, sketch
from support.splines import farthest_point, vectors

ANGLES = np.linspace(0, 2 * np.pi, 120, endpoint=False)
OVAL = np.column_stack([40 * np.cos(ANGLES), 25 * np.sin(ANGLES), 0 * ANGLES])


def curve_of(obj):
    (edge,) = obj.Shape.Edges
    return edge.Curve


@pytest.mark.parametrize("name", ["e387", "clarky", "s1223"])
def test_airfoils_fit_and_fair_within_tolerance(doc, name):
    points = 200 * read_points(sample(f"{name}.dat"))
    fit = contour.make_spline_fit(points, 0.02)
    assert farthest_point(points, curve_of(fit)) <= fit.Deviation.Value + 1e-7 <= 0.02
    assert fit.PoleCount < 30 and fit.Corners == 0
    faired = contour.make_faired(fit, 0.05)
    assert judge.deviation(fit.Shape.Edges, faired.Shape.Edges, 0.05) <= 0.05
    assert faired.LargestJumpAfter < faired.LargestJumpBefore
    assert faired.InflectionsAfter <= min(2, faired.InflectionsBefore)


def test_a_point_file_in_space(doc, tmp_path):
    helix = OVAL + np.outer(ANGLES, [0, 0, 5])
    np.savetxt(tmp_path / "helix.csv", helix, delimiter=",")
    fit = contour.make_spline_fit(tmp_path / "helix.csv", "0.001 in")
    assert farthest_point(helix, curve_of(fit)) == approx(fit.Deviation.Value, abs=1e-6)
    assert fit.Deviation.Value <= 0.0254
    assert np.array([v.Point for v in fit.Shape.Vertexes]) == approx(helix[[0, -1]], abs=1e-9)


def test_a_closed_polygon_is_followed_and_the_result_extruded(doc):
    source = show(doc, polygon(OVAL.tolist()))
    fit = contour.make_spline_fit(source)
    source.Placement = Placement(Vector(1, 2, 3), Rotation(20, 30, 40))
    extrusion = doc.addObject("Part::Extrusion")
    extrusion.Base, extrusion.DirMode = fit, "Normal"
    extrusion.LengthFwd, extrusion.Solid = 1, True
    doc.recompute()
    assert curve_of(fit).isPeriodic()
    assert farthest_point([v.Point for v in source.Shape.Vertexes], curve_of(fit)) <= 0.01
    assert Part.Face(fit.Shape).Area == approx(np.pi * 1000, rel=1e-3)
    assert extrusion.Shape.isValid() and extrusion.Shape.Solids


def test_curved_edges_are_followed_everywhere_and_corners_kept(doc):
    glyphs = show(doc, curves.text("eB", curves.SANS, 40))
    fit = contour.make_spline_fit(glyphs, 0.02)
    measured = judge.deviation(glyphs.Shape.Edges, fit.Shape.Edges, 0.02)
    assert measured == approx(fit.Deviation.Value, rel=0.05) and measured <= 0.02
    assert len(fit.Shape.Wires) == 5 and all(wire.isClosed() for wire in fit.Shape.Wires)
    assert fit.Corners == sum(turn > 30 for turn in judge.kinks(glyphs.Shape.Edges))


def test_lines_and_arcs_become_one_smooth_spline(doc):
    rounded = contour.make_rounded(sketch(doc, PLATE), 6)
    fit = contour.make_spline_fit(rounded, 0.05)
    assert judge.deviation(rounded.Shape.Edges, fit.Shape.Edges, 0.05) <= 0.05
    assert curve_of(fit).isPeriodic() and max(curve_of(fit).getMultiplicities()) == 1


@pytest.mark.parametrize(
    "poles",
    [
        [(0, 0), (300, 0), (0, 0), (100, 0)],  # runs back over itself
        [(30, 30), (0, 30), (10, 0), (30, 30), (20, 30), (30, 30)],  # ends in a thin hairpin
        [(30, 20), (30, 0), (10, 30), (10, 10)],  # an S about the middle of a chord
    ],
)
def test_edges_that_hide_their_shape_from_samples(doc, poles):
    curve = Part.BSplineCurve()
    curve.buildFromPoles(vectors(poles))
    fit = contour.make_spline_fit(show(doc, curve.toShape()))
    source, result = (
        np.array([one.value(t) for t in np.linspace(*one.toShape().ParameterRange, 10_000)])
        for one in (curve, curve_of(fit))
    )
    assert judge.farthest(source[::10], result[:-1], result[1:]) <= 0.01
    assert judge.farthest(result[::10], source[:-1], source[1:]) <= 0.01


def test_open_edges_cannot_be_followed_by_a_closed_spline(doc):
    half = show(doc, Part.makeCircle(10, Vector(), Vector(0, 0, 1), 0, 180))
    with pytest.raises(contour.ContourError, match="20 mm apart"):
        contour.make_spline_fit(half, closed=True)


def test_too_few_poles_for_the_tolerance_are_reported(doc):
    fit = contour.make_spline_fit(vectors(OVAL[:60]), poles=4)
    assert curve_of(fit).NbPoles == 4 and fit.Deviation.Value > 0.01
    assert "set Poles to 0" in fit.Warnings[0]


def test_the_preview_passes_the_points(doc):
    fit = contour.make_spline_fit(OVAL[::10], closed=True, sharp=[3])
    (preview,) = fit.Proxy.preview(fit, 2 * OVAL[::10])
    assert judge.farthest(2 * OVAL[::10], preview[:-1], preview[1:]) < 0.1


@pytest.mark.parametrize(
    ("points", "keywords", "message"),
    [
        ([(1, 1)] * 5, {}, "two different points"),
        (OVAL[:2], {"closed": True}, "three different points"),
        (OVAL, {"tolerance": 0}, "tolerance must be"),
        (OVAL, {"poles": 3}, "at least 4"),
        (OVAL, {"sharp": [120]}, "sharp point 120"),
        (OVAL, {"sharp": 3}, "sharp must be"),
        (OVAL, {"degree": 1}, "degree must be"),
    ],
)
def test_bad_input(doc, points, keywords, message):
    with pytest.raises(contour.ContourError, match=message):
        contour.make_spline_fit(points, **keywords)
    assert doc.Objects == []
