"""The curvature of edges and faces, against closed forms and OpenCASCADE."""

import math

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import ContourWorkbench as contour
from support.documents import SQUARE, arc, line, polygon, show

TILT = Placement(Vector(3e5, -200, 50), Rotation(20, 35, -70))


def bezier(*poles):
    curve = Part.BezierCurve()
    curve.setPoles([Vector(*pole) for pole in poles])
    return curve.toShape()


def s_curve():
    return bezier((0, 0), (50, 0), (50, 40), (100, 40))


def kinds(profile):
    return [joint.continuity for joint in profile.joints]


def total_length(segments):
    return np.linalg.norm(segments[:, 1] - segments[:, 0], axis=-1).sum()


class TestEdges:
    def test_an_ellipse_matches_its_closed_form(self):
        edge = Part.Ellipse(Vector(), 30, 10).toShape()
        (profile,) = contour.curvature(edge)
        x, y, _ = profile.points.T
        expected = ((x / 30**2) ** 2 + (y / 10**2) ** 2) ** -1.5 / 300**2
        assert profile.signed == pytest.approx(expected)
        assert profile.lengths[-1] == pytest.approx(133.6489322, abs=1e-5)
        assert (kinds(profile), len(profile.inflections)) == (["G2"], 0)
        assert profile.worst_jump is None

    def test_vectors_point_to_the_centre(self):
        (profile,) = contour.curvature(Part.makeCircle(5, Vector(1, 2, 3), Vector(1, 1, 1)))
        assert np.abs(profile.points + 25 * profile.vectors - (1, 2, 3)).max() < 1e-9

    def test_other_conics_are_exact_too(self):
        for edge in Part.Hyperbola(Vector(), 3, 2).toShape(-1, 2), Part.Parabola().toShape(-3, 4):
            (profile,) = contour.curvature(edge)
            ends = [edge.curvatureAt(parameter) for parameter in edge.ParameterRange]
            assert profile.curvatures[[0, -1]] == pytest.approx(ends, rel=1e-9)

    def test_a_helix_has_its_true_curvature(self):
        (profile,) = contour.curvature(Part.makeHelix(math.tau * 3, 40, 4))
        assert profile.curvatures == pytest.approx(4 / 25, rel=0.02)

    @pytest.mark.parametrize("placement", [Placement(), TILT])
    def test_an_inflection_is_found_wherever_the_curve_lies(self, doc, placement):
        source = show(doc, s_curve())
        source.Placement = placement
        (profile,) = contour.curvature(source)
        assert profile.inflections == pytest.approx(np.array([placement.multVec(Vector(50, 20))]))
        assert profile.inflection_lengths == pytest.approx([source.Shape.Length / 2])
        assert profile.signed[0] > 0 > profile.signed[-1]

    def test_joints_are_classed_however_the_edges_are_drawn(self):
        edges = [
            arc((10, 0), (16, 2), (18, 4)),
            arc((20, 10), (10 + 91**0.5, 7), (18, 4)),
            line((0, 0), (10, 0)),
            arc((20, 10), (22, 14), (25, 15)),
            line((25, 30), (25, 15)),
        ]
        (profile,) = contour.curvature(Part.Compound(edges))
        assert kinds(profile) == ["G1", "G2", "G1", "G0"]
        assert profile.joints[-1].angle == pytest.approx(math.pi / 2)
        assert profile.worst_jump.curvature_jump == pytest.approx(0.3)
        assert profile.inflections == pytest.approx(np.array([(20, 10, 0)]))

    def test_a_change_of_sign_at_a_corner_is_no_inflection(self):
        edges = [arc((0, 0), (5, 2), (10, 0)), arc((10, 0), (5, 1), (0, 0))]
        (profile,) = contour.curvature(Part.Wire(edges))
        assert (kinds(profile), len(profile.inflections)) == (["G0", "G0"], 0)

    def test_the_worst_knot_of_a_spline_is_at_its_stray_point(self):
        points = [Vector(x, x**2 / 100 + 0.2 * (x == 30)) for x in range(0, 65, 5)]
        curve = Part.BSplineCurve()
        curve.interpolate(points, Parameters=list(range(len(points))))
        (profile,) = contour.curvature(curve.toShape())
        assert profile.worst_jump.point == pytest.approx(tuple(points[6]))
        assert (profile.worst_jump.continuity, profile.joints) == ("G2", [])

    def test_repeated_poles_give_finite_figures(self):
        (profile,) = contour.curvature(bezier((0, 0), (0, 0), (5, 5), (10, 0)))
        assert np.isfinite(profile.vectors).all()
        assert (profile.signed < 0).all()

    def test_each_wire_has_a_profile(self):
        square, circle = contour.curvature([polygon(SQUARE), Part.makeCircle(1, Vector(5, 5))])
        assert (kinds(square), square.curvatures.max()) == (["G0"] * 4, 0)
        assert circle.curvatures == pytest.approx(1)


class TestFaces:
    def test_a_torus_matches_its_closed_form(self):
        (torus,) = contour.surface_curvature(
            Part.makeTorus(10, 4, Vector(), Vector(0, 0, 1), -180, 180, 45).Faces[0], samples=100
        )
        reach = np.hypot(*torus.points.T[:2])
        around = (reach - 10) / (4 * reach)
        assert torus.gaussian == pytest.approx(around / 4)
        assert torus.mean == pytest.approx((around + 1 / 4) / 2)
        assert torus.absolute == pytest.approx(np.abs(around) + 1 / 4)
        assert np.abs(torus.inflections[..., 2]) == pytest.approx(4, abs=0.02)
        assert total_length(torus.inflections) == pytest.approx(math.tau * 10 / 4, rel=0.01)

    def test_a_ball_is_positive_and_a_hollow_negative_up_to_their_poles(self):
        *outer, hollow = contour.surface_curvature(
            Part.makeSphere(5).cut(Part.makeSphere(4)), samples=99
        )
        assert outer[0].mean == pytest.approx(1 / 5)
        assert hollow.mean == pytest.approx(-1 / 4)
        assert len(hollow.inflections) == 0

    @pytest.mark.parametrize("solid", [Part.makeCylinder(8, 30), Part.makeSphere(18)])
    @pytest.mark.parametrize("scale", [1, 0.001])
    def test_facets_cover_a_trimmed_face_across_its_seam_and_poles(self, solid, scale):
        drilled = solid.cut(Part.makeCylinder(3, 40, Vector(0, -20, 10), Vector(0, 1, 0)))
        face = max(drilled.scale(scale).Faces, key=lambda face: face.Area)
        (wall,) = contour.surface_curvature(face, samples=4000)
        first, second, third = wall.points[wall.facets].swapaxes(0, 1)
        areas = np.sum(np.cross(second - first, third - first) * wall.normals[wall.facets[:, 0]], 1)
        assert areas.min() > 0
        assert areas.sum() / 2 == pytest.approx(face.Area, rel=0.005)
        assert 2000 < len(wall.points) <= 12_000

    def test_a_developable_inflects_where_mean_curvature_changes_sign(self):
        (sheet,) = contour.surface_curvature(s_curve().extrude(Vector(0, 0, 30)), samples=500)
        assert sheet.inflections[..., 0] == pytest.approx(50, abs=0.05)
        assert total_length(sheet.inflections) == pytest.approx(30, rel=0.01)

    def test_reflection_lines_on_a_cylinder_lie_at_half_the_lights_angles(self):
        wall = Part.makeCylinder(10, 5, Vector(), Vector(1, 0, 0)).Faces[0]
        (mirror,) = contour.surface_curvature(wall, samples=300)
        lines = mirror.reflection_lines(view=(0, -1, 0), lights=(1, 0, 0), count=5)
        angles = np.degrees(np.arctan2(lines[..., 1], lines[..., 2])).round().astype(int)
        assert set(angles.ravel() % 360) == set(range(18, 360, 36))


def test_the_object_follows_its_source(doc):
    source = show(doc, s_curve())
    comb = contour.make_curvature(source)
    assert (comb.Display, comb.Inflections) == ("comb", 1)
    assert comb.Shape.Vertexes[0].Point.isEqual(Vector(50, 20), 1e-6)
    source.Shape = Part.Wire([line((0, 0), (10, 0)), arc((10, 0), (14, 4), (10, 8))])
    doc.recompute()
    assert (comb.Inflections, comb.Joints) == (0, [0, 1, 0])
    assert comb.SmallestRadius.Value == pytest.approx(4)


def test_curved_faces_get_a_map_and_chosen_edges_a_comb(doc):
    source = show(doc, Part.makeCylinder(3, 10))
    colours = contour.make_curvature(source, density=10)
    assert (colours.Display, colours.SmallestRadius.Value) == ("mean", pytest.approx(3))
    assert contour.make_curvature((source, "Edge1")).Display == "comb"


def test_bad_input_is_named(doc):
    source = show(doc, s_curve())
    with pytest.raises(contour.ContourError, match="no faces here"):
        contour.make_curvature(source, "gaussian")
    with pytest.raises(contour.ContourError, match="no edges here"):
        contour.curvature(Part.Vertex(0, 0, 0))
    with pytest.raises(contour.ContourError, match="samples must be 2 to"):
        contour.surface_curvature(source, samples=10**9)
    assert doc.Objects == [source]
