"""Sweeps along one rail."""

import math

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import ContourWorkbench as contour
from support.documents import arc, line, polygon, show
from support.rails import FIGURE_3, S_BEND, helix, smooth_chain, trefoil, turtle
from support.sweeps import (
    bezier,
    circle,
    largest_crease,
    rail_object,
    random_rail,
    rectangle,
    size_that_fits,
    stand,
    stand_at_start,
    swept,
)


@pytest.fixture
def straight(doc):
    return show(doc, line((0, 0, 0), (30, 0, 0)))


def has_vertex(shape, *point):
    return min((vertex.Point - Vector(*point)).Length for vertex in shape.Vertexes) < 1e-5


def section_at(shape, x):
    (wire,) = shape.slice(Vector(1, 0, 0), x)
    return Part.Face(wire)


@pytest.mark.parametrize(
    ("scale", "share"), [(1, 1), (0.5, 7 / 12), (0, 1 / 3), ([0, 1], 1 / 3), ([0, 1, 0], 8 / 15)]
)
def test_a_taper_gives_a_cone(doc, straight, scale, share):
    shape = swept(straight, stand(doc, circle(4)), solid=True, scale=scale)
    assert shape.ShapeType == "Solid"
    assert shape.Volume == pytest.approx(math.pi * 16 * 30 * share, rel=1e-5)


def test_twist_is_right_handed_and_keeps_the_volume(doc, straight):
    shape = swept(straight, stand(doc, rectangle(8, 2)), solid=True, twist=750)
    assert shape.Volume == pytest.approx(16 * 30, rel=1e-5)
    assert has_vertex(shape, *Rotation(Vector(1, 0, 0), 30).multVec(Vector(30, 4, 1)))


def test_an_s_bend_neither_flips_nor_shrinks_the_profile(doc):
    rail = contour.make_smooth_corners(show(doc, polygon(S_BEND, False)), 10)
    profile = stand(doc, polygon([(-2, 0), (4, 0), (-2, 3)]))
    for frame in ("rotation_minimising", "frenet", "fixed_up"):
        shape = swept(rail, profile, solid=True, frame=frame)
        assert shape.Volume == pytest.approx(9 * rail.Shape.Length, rel=1e-6)
        assert has_vertex(shape, 60, 38, 3)
        sides = len(shape.Faces) - 2  # one sharp edge along each, and three round each cap
        assert largest_crease(shape, sharp=sides + 6) < 1e-5
    with pytest.raises(contour.ContourError, match=r"\(30, 20\).*collapses.*180°"):
        contour.make_sweep(rail, profile, frame="blended")


def test_a_spline_through_a_helix_has_no_sudden_twist(doc):
    spline = Part.BSplineCurve()
    spline.interpolate([Vector(20 * math.cos(a), 20 * math.sin(a), 4 * a) for a in range(10)])
    rail = show(doc, spline.toShape())
    ribbon = swept(rail, stand_at_start(doc, line((0, 0), (3, 0)), rail))
    for face in ribbon.Faces:
        for v in np.linspace(*face.ParameterRange[2:], 20):
            along = [face.derivative1At(u, v)[1].normalize() for u in (0, 1)]
            assert along[0].cross(along[1]).Length < 1e-3  # parallel edges: no turn about the rail
            assert (face.valueAt(0, v) - face.valueAt(1, v)).Length == pytest.approx(3, abs=1e-4)


@pytest.mark.parametrize("frame", ["rotation_minimising", "frenet", "fixed_up"])
def test_the_seam_of_a_knot_closes(doc, frame):
    rail = rail_object(doc, trefoil())
    profile = stand_at_start(doc, rectangle(3, 1), rail)
    shape = swept(rail, profile, solid=True, frame=frame)
    assert shape.Volume == pytest.approx(3 * trefoil().length, rel=1e-4)
    assert all(has_vertex(shape, *vertex.Point) for vertex in profile.Shape.Vertexes)
    assert largest_crease(shape, sharp=len(shape.Faces)) < 1e-4  # one edge along each face


def test_the_blended_control_polygon_is_equations_2_and_3(doc):
    points = np.array([(0, 0, 0), (20, 0, 0), (35, 8, 3), (45, 25, 12), (45, 40, 30), (40, 50, 50)])
    rail = contour.make_blended_curve(points, ends="circular")
    edges = rail.Shape.Edges

    def frenet(edge, t):
        at = edge.FirstParameter * (1 - t) + edge.LastParameter * t
        tangent, normal = edge.tangentAt(at), edge.normalAt(at)
        return np.array(edge.valueAt(at)), np.array([normal, tangent.cross(normal), tangent])

    local = np.array([(-2, 0, 0), (-1, -3, 0), (1, -3, 0), (2, 0, 0)])
    sweep = contour.make_sweep(
        rail, show(doc, bezier(*local @ frenet(edges[0], 0)[1])), frame="blended"
    )
    basis = np.array([(-1, 3, -3, 1), (3, -6, 3, 0), (-3, 3, 0, 0), (1, 0, 0, 0)])
    for i, (edge, face) in enumerate(zip(edges, sweep.Shape.Faces, strict=True)):
        start, end = (local @ frenet(edge, t)[1] for t in (0, 1))
        for t, u in [(0.2, 0), (0.5, 0.3), (0.9, 1)]:
            weight = math.sin(t * math.pi / 2) ** 2
            poles = (1 - weight) * start + weight * end + frenet(edge, t)[0]
            wanted = u ** np.arange(3, -1, -1) @ basis @ poles
            assert np.array(face.valueAt(u, i + t)) == pytest.approx(wanted, abs=1e-4)
    assert largest_crease(sweep.Shape) < 1e-5


def test_the_blended_control_polygon_reports_its_shrinking(doc):
    rail = rail_object(doc, smooth_chain(FIGURE_3[:4], [0, 4, 5, 0], 0.5))
    generator = stand(doc, bezier((-1, 0), (-1, -1), (1, -1), (1, 0)))
    sweep = contour.make_sweep(rail, generator, frame="blended")
    assert "shrinks the profile to 7" in sweep.Warnings[0]


@pytest.mark.parametrize("corner", range(4))
@pytest.mark.parametrize("normal", [(1, 0, 0), (-1, 0, 0)])
def test_sections_from_different_corners_do_not_twist(doc, straight, corner, normal):
    sections = [
        stand(doc, rectangle(40, 20)),
        stand(doc, rectangle(1, 3, corner), (30, 0, 0), normal),
    ]
    shape = swept(straight, sections, solid=True)
    assert shape.Volume == pytest.approx(5 * (800 + 4 * 20.5 * 11.5 + 3), rel=1e-6)


def test_a_section_that_only_turns_keeps_its_size(doc, straight):
    turned = rectangle(8, 2).rotated(Vector(), Vector(0, 0, 1), 40).copy()
    sections = [stand(doc, rectangle(8, 2)), stand(doc, Part.Compound([turned]), (30, 0, 0))]
    assert swept(straight, sections, solid=True).Volume == pytest.approx(480, rel=1e-5)


def test_unlike_sections_in_any_order_are_passed_through(doc, straight):
    hexagon = polygon([(3 * math.cos(a), 3 * math.sin(a)) for a in np.arange(6) * math.pi / 3])
    shapes = {20: hexagon, 0: circle(4), 10: rectangle(6, 5), 26: circle(2, (1, 0))}
    sections = [stand(doc, shape, (x, 0, 0)) for x, shape in shapes.items()]
    shape = swept(straight, sections[1:] + sections[:1], solid=True)
    for x, wire in ((10, shapes[10]), (20, hexagon), (28, shapes[26])):
        assert section_at(shape, x).Area == pytest.approx(Part.Face(wire).Area, rel=1e-3)


def test_sections_with_holes_and_on_a_closed_rail(doc, straight):
    washers = [stand(doc, [circle(1), circle(2)]), stand(doc, [circle(4), circle(2)], (30, 0, 0))]
    shape = swept(straight, washers, solid=True)
    assert shape.Volume == pytest.approx(math.pi * 10 * (28 - 7), rel=1e-5)
    ring = show(doc, Part.makeCircle(20))
    sections = [stand(doc, circle(r), (0, y, 0)) for r, y in ((2, 20), (4, -20))]
    shape = swept(ring, sections, solid=True)
    mean_square = 4 + 2 * 2 * 2 / 2 + 4 * 13 / 35  # of a cubic from 2 to 4 with level ends
    assert shape.Volume == pytest.approx(math.pi * mean_square * 40 * math.pi, rel=1e-4)


def test_separate_parts_and_loose_edges_as_the_profile(doc, straight):
    parts = stand(doc, [circle(1, (5, 0)), rectangle(4, 4), circle(1)])
    solids = swept(straight, parts, solid=True).Solids
    assert sorted(s.Volume / 30 for s in solids) == pytest.approx([math.pi, 16 - math.pi])
    loose = [stand(doc, line((-2, 0), (2, 0))), stand(doc, arc((2, 0), (0, 2), (-2, 0)))]
    assert swept(straight, loose, solid=True).Volume == pytest.approx(60 * math.pi)


@pytest.mark.parametrize("closed", [False, True])
def test_corners_between_lines_are_mitred(doc, closed):
    rail = show(doc, polygon(FIGURE_3[:3] if closed else FIGURE_3, closed))
    shape = swept(rail, stand(doc, rectangle(3, 2)), solid=True)
    assert shape.Volume == pytest.approx(6 * rail.Shape.Length)
    shape.check(True)


def test_where_the_profile_is_put(doc):
    rail = show(doc, line((50, 0, 0), (80, 0, 0)))
    away = contour.make_sweep(rail, show(doc, rectangle(2, 2)), solid=True)
    assert has_vertex(away.Shape, 80, 1, 1)
    assert "centred here" in away.Warnings[0]
    slanted = stand(doc, circle(2), (50, 0, 0), (1, 1, 0))
    for alignment, share in (("auto", 1), ("as_drawn", math.sqrt(0.5))):
        shape = swept(rail, slanted, solid=True, alignment=alignment)
        assert shape.Volume == pytest.approx(120 * math.pi * share)
    aside = stand(doc, rectangle(2, 2), (80, 10, 0))
    assert has_vertex(swept(rail, aside, scale=0.5), 50, 5.5, 0.5)
    assert has_vertex(swept(rail, aside, alignment="centred"), 50, 1, 1)


def test_only_the_side_towards_the_centre_limits_a_bend(doc):
    rail = rail_object(doc, turtle(20, (5, 90), 20))
    outside = contour.make_sweep(rail, stand(doc, rectangle(12, 30, centre=(-4, 0))), solid=True)
    assert outside.Shape.Volume == pytest.approx(360 * (40 + 9 * math.pi / 2))
    inside = stand(doc, rectangle(12, 1, centre=(4, 0)))
    with pytest.raises(contour.ContourError, match=r"\(2\d.*bends more tightly.* 49\.\d%"):
        contour.make_sweep(rail, inside, twist=1)


@pytest.mark.parametrize("profile", [circle(1), rectangle(2, 1), line((-1, 0), (1, 0))])
def test_a_rail_that_crosses_itself_is_refused(doc, profile):
    rail = rail_object(doc, turtle(30, (10, 270), 30))
    with pytest.raises(
        contour.ContourError, match=r"^\((20|19\.9\d*|20\.0\d*), .*itself"
    ) as refusal:
        contour.make_sweep(rail, stand(doc, profile))
    assert size_that_fits(refusal.value) == 0


def test_a_flat_coil_fits_where_no_round_pipe_would(doc):
    rail = rail_object(doc, helix(20, 3, 2.5))
    flat = stand_at_start(doc, rectangle(10, 2.8), rail)
    shape = swept(rail, flat, solid=True, frame="fixed_up")
    assert shape.Volume == pytest.approx(28 * rail.Shape.Length, rel=1e-4)
    tall = stand_at_start(doc, rectangle(10, 4), rail)
    with pytest.raises(contour.ContourError, match=r"cuts through itself.* 7[34](\.\d)?%"):
        contour.make_sweep(rail, tall, frame="fixed_up")


def test_a_tail_that_enters_the_first_cap_is_found(doc):
    rail = rail_object(doc, turtle(20, (20, 180), 50, (19.5, 180), 35))
    profile = stand(doc, circle(8))
    assert swept(rail, profile, scale=0.2).isValid()
    with pytest.raises(contour.ContourError, match="cuts through itself"):
        contour.make_sweep(rail, profile, scale=0.2, solid=True)


def test_the_result_follows_its_sources_in_any_pose(doc):
    rail = contour.make_smooth_corners(show(doc, polygon(FIGURE_3, False)), 5)
    profile = stand(doc, rectangle(3, 1, centre=(0.5, 0)))
    sweep = contour.make_sweep(rail, profile, solid=True, twist=90, scale=1.2)
    centre = sweep.Shape.CenterOfMass
    pose = Placement(Vector(5, 6, 7), Rotation(40, 50, 60))
    source = rail.Base[0][0]
    source.Shape = polygon(FIGURE_3[::-1], False)
    source.Placement, profile.Placement = pose, pose.multiply(profile.Placement)
    doc.recompute()
    assert sweep.Shape.CenterOfMass.isEqual(pose.multVec(centre), 1e-4)


@pytest.mark.parametrize(
    ("profiles", "arguments", "message"),
    [
        ([], {}, "Profiles is empty"),
        ([line((0, 0), (1, 0))], {"solid": True}, "profile is open"),
        ([polygon([(0, 0), (2, 2), (2, 0), (0, 3)])], {}, "crosses or touches itself"),
        ([circle(1), circle(2)], {}, "same place"),
        ([circle(1), line((0, 0), (1, 0))], {}, "draw them alike"),
        ([circle(1)], {"frame": "best"}, "frame must be one of"),
        ([circle(1)], {"scale": [1, 0, 1]}, "scale factors"),
        ([circle(1)], {"scale": -1}, "scale must be"),
        ([circle(1)], {"up": (0, 0, 0)}, "up must be a direction"),
        ([circle(1)], {"twist": "3 mm"}, "twist must be an angle"),
    ],
)
def test_bad_input_is_refused(doc, straight, profiles, arguments, message):
    objects = [stand(doc, profile) for profile in profiles]
    with pytest.raises(contour.ContourError, match=message):
        contour.make_sweep(straight, objects, **arguments)
    assert doc.Objects == [straight, *objects]


def test_faces_are_of_the_simplest_kind(doc):
    rail = rail_object(doc, turtle(20, (15, 90), 10, (12, -120)))
    edges = polygon([(2, 3), (1, 4), (0, 4), (0, 0), (4, 0), (4, 1)], False).Edges
    moulding = Part.Wire([*edges, arc((4, 1), (3.3, 2.3), (2, 3))])
    face = Part.Face(moulding)
    for side in (1, -1):
        shape = swept(rail, stand(doc, moulding, normal=(side, 0, 0)), solid=True)
        kinds = {type(each.Surface).__name__ for each in shape.Faces}
        assert kinds == {"Plane", "Cylinder", "Cone", "Toroid"}
        path = rail.Shape.Length + side * face.CenterOfMass.x * math.radians(30)  # by Pappus
        assert shape.Volume == pytest.approx(face.Area * path)
        shape.check(True)


@pytest.mark.parametrize("seed", [1014, 1028, 1078])
@pytest.mark.parametrize("frame", ["rotation_minimising", "blended"])
def test_the_size_that_a_refusal_offers_does_fit(doc, seed, frame):
    rail = random_rail(doc, seed)

    def sweep(size):
        return swept(rail, stand_at_start(doc, rectangle(2 * size, size), rail), frame=frame)

    with pytest.raises(contour.ContourError, match=r"that fits|collapses") as refusal:
        sweep(60)
    if "collapses" not in str(refusal.value):
        size = size_that_fits(refusal.value) / math.hypot(1, 0.5)
        sweep(size)
        with pytest.raises(contour.ContourError):
            sweep(1.05 * size)
