"""Fair as a document object, measured with OpenCASCADE."""

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from pytest import approx

import ContourWorkbench as contour
from support import curves, judge
from support.documents import SQUARE, line, polygon, show
from support.splines import inflection_count, interpolated, noisy_dome, noisy_parabola


def end_states(edge):
    return np.array([(edge.valueAt(t), edge.tangentAt(t)) for t in edge.ParameterRange])


def farthest_from(face, other):
    points, _ = face.copy().tessellate(0.5)
    surface = other.Surface
    return max((surface.value(*surface.parameter(p)) - p).Length for p in points[::3])


@pytest.mark.parametrize(("seed", "half_width", "height"), [(0, 50, 25), (1, 50, 2), (2, 10, 30)])
def test_a_noisy_parabola_loses_every_inflection(doc, seed, half_width, height):
    source = noisy_parabola(seed, half_width, height)
    faired = contour.make_faired(show(doc, source), 0.08)
    (edge,) = faired.Shape.Edges
    assert faired.InflectionsBefore == inflection_count(source, 20_000) > 10
    assert faired.InflectionsAfter == inflection_count(edge) == 0
    measured = judge.deviation([source], [edge], 0.08)
    assert measured == approx(faired.Deviation.Value, rel=0.05) and measured <= 0.08
    assert end_states(edge)[:, 0] == approx(end_states(source)[:, 0], abs=1e-9)


@pytest.mark.parametrize("method", ["global", "kjellander", "farin"])
def test_end_tangents_are_kept_in_any_pose(doc, method):
    source = show(doc, noisy_parabola())
    source.Placement = Placement(Vector(1e5, 2, 3), Rotation(20, 30, 40))
    faired = contour.make_faired(source, 0.08, method=method, keep_tangents=True)
    assert end_states(faired.Shape.Edges[0]) == approx(end_states(source.Shape), abs=1e-8)
    assert judge.deviation([source.Shape], faired.Shape.Edges, 0.08) <= 0.08
    assert faired.InflectionsAfter < faired.InflectionsBefore / 4
    assert faired.LargestJumpAfter < faired.LargestJumpBefore


def test_a_closed_curve_stays_closed_and_becomes_convex(doc):
    angles = np.linspace(0, 2 * np.pi, 60, endpoint=False)
    radii = 30 + np.random.default_rng(1).uniform(-0.1, 0.1, 60)
    source = interpolated((radii * [np.cos(angles), 0.6 * np.sin(angles)]).T, closed=True)
    faired = contour.make_faired(show(doc, source), 0.2)
    (edge,) = faired.Shape.Edges
    assert edge.Curve.isPeriodic() and inflection_count(edge) == 0 < faired.InflectionsBefore
    assert judge.deviation([source], [edge], 0.2) <= 0.2


def test_lines_stay_and_smooth_joints_stay_smooth(doc):
    spline = noisy_parabola()
    (start, _), (end, tangent) = end_states(spline)
    tail = end + 10 * tangent
    edges = [line(end, tail), spline, line(start, tail)]
    wire = contour.make_faired(show(doc, edges), 0.08).Shape
    assert wire.isClosed() and wire.isValid()
    assert sum(isinstance(edge.Curve, Part.Line) for edge in wire.Edges) == 2
    assert len(judge.kinks(wire.Edges)) == 2


def test_the_quadratic_pieces_of_a_glyph_become_few_fair_splines(doc):
    glyph = show(doc, curves.text("S0", curves.SANS, 40))
    faired = contour.make_faired(glyph, 0.05)
    assert judge.deviation(glyph.Shape.Edges, faired.Shape.Edges, 0.05) <= 0.05
    assert len(faired.Shape.Edges) < len(glyph.Shape.Edges) / 3
    assert all(wire.isClosed() and wire.isValid() for wire in faired.Shape.Wires)
    slight = [turn for turn in judge.kinks(faired.Shape.Edges) if turn < 2]
    assert len(judge.kinks(faired.Shape.Edges, 2)) == len(judge.kinks(glyph.Shape.Edges, 2))
    assert all(approx(turn, abs=1e-4) in judge.kinks(glyph.Shape.Edges) for turn in slight)


def test_what_is_fair_already_is_left_alone(doc):
    circle = show(doc, Part.makeCircle(10).toNurbs())
    faired = contour.make_faired(circle)
    assert faired.Deviation.Value == 0 and "nothing fairer" in faired.Warnings[0]
    assert faired.Shape.Edges[0].Curve.isRational()


@pytest.mark.parametrize("method", ["global", "kjellander", "farin"])
def test_a_noisy_dome(doc, method):
    source = noisy_dome(noise=0.2)
    faired = contour.make_faired(show(doc, source), 0.3, method=method)
    (face,) = faired.Shape.Faces
    assert farthest_from(face, source) <= faired.Deviation.Value <= 0.3
    assert faired.LargestJumpAfter < faired.LargestJumpBefore / 2
    if method == "global":
        grid = np.linspace(-50, 50, 30).tolist()
        assert min(source.Surface.curvature(u, v, "Gauss") for u in grid for v in grid) < 0
        assert min(face.Surface.curvature(u, v, "Gauss") for u in grid for v in grid) > 0


def test_a_boundary_can_be_kept(doc):
    source = noisy_dome()
    faired = contour.make_faired(show(doc, source), 0.2, keep_boundary=True)
    assert faired.Deviation.Value > 0.01
    assert judge.deviation(source.Edges, faired.Shape.Edges, 1e-3) < 1e-4


def test_a_trimmed_face_keeps_its_hole(doc):
    disc = noisy_dome().common(Part.makeCylinder(40, 99, Vector(0, 0, -50)))
    (source,) = disc.cut(Part.makeCylinder(9, 99, Vector(5, 0, -50))).Faces
    (face,) = contour.make_faired(show(doc, source), 0.2).Shape.Faces
    assert face.isValid() and len(face.Wires) == 2 and face.Area == approx(source.Area, rel=0.01)
    assert 0.01 < judge.deviation(source.Edges, face.Edges, 0.2) <= 0.2


def test_a_solid_stays_a_solid(doc):
    solid = noisy_dome().extrude(Vector(0, 0, -30))
    faired = contour.make_faired(show(doc, solid), 0.2)
    assert faired.Shape.ShapeType == "Solid" and faired.Shape.isValid()
    assert faired.Deviation.Value > 0.01 and faired.Shape.Volume == approx(solid.Volume, rel=1e-3)


def test_bad_input(doc):
    square, spline = show(doc, polygon(SQUARE)), show(doc, noisy_parabola())
    for base, keywords, message in [
        (square, {}, "use Fit Spline first"),
        (spline, {"tolerance": -1}, "tolerance must be"),
        (spline, {"method": "best"}, "method must be"),
    ]:
        with pytest.raises(contour.ContourError, match=message):
            contour.make_faired(base, **keywords)
    assert doc.Objects == [square, spline]
