"""Sweeps and pipes along rails with corners, against closed forms and brute force."""

import math
from functools import partial

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import ContourWorkbench as contour
from ContourWorkbench.shapes.write.brep import BrepWriter
from support import THOROUGH
from support.documents import arc, line, polygon, show
from support.mitres import cornered_edges, mitre_slopes, mitred_pipe_overlaps
from support.rails import FIGURE_3, turtle
from support.sweeps import (
    bezier,
    circle,
    piped,
    rail_object,
    rectangle,
    size_that_fits,
    stand,
    swept,
)

RAILS = 500 if THOROUGH else 25
PLATE = [(0, 0), (100, 0), (100, 60), (0, 60)]


def kinds(shape):
    return {type(face.Surface).__name__ for face in shape.Faces}


def strip(doc, low, high, x=50):
    """A profile 5 high on the x axis, from `low` to `high` on its left."""
    return stand(doc, rectangle(high - low, 5, centre=((low + high) / 2, 0)), (x, 0, 0))


def arched(doc, rise):
    top = arc((80, 100), (40, 100 + rise), (0, 100))
    return show(doc, [*polygon([(0, 100), (0, 0), (80, 0), (80, 100)], False).Edges, top])


def arch_area(rise, inset):
    """Between two uprights, above the sill, and below a circle about the arch's centre."""
    drawn = (40**2 + rise**2) / (2 * rise)
    radius, half = drawn - inset, 40 - inset
    dome = half * math.sqrt(radius**2 - half**2) + radius**2 * math.asin(half / radius)
    return dome + 2 * half * (100 + rise - drawn - inset)


@pytest.mark.parametrize("rise", [5, 20, 39.5])
@pytest.mark.parametrize(("low", "high"), [(-4, 4), (0, 15), (-9, -2)])
def test_an_arched_frame_is_mitred_exactly(doc, rise, low, high):
    sweep = contour.make_sweep(arched(doc, rise), strip(doc, low, high), solid=True)
    assert sweep.Shape.Volume == pytest.approx(5 * (arch_area(rise, low) - arch_area(rise, high)))
    assert (len(sweep.Shape.Faces), kinds(sweep.Shape)) == (16, {"Plane", "Cylinder"})
    assert sweep.Warnings == []


@pytest.mark.parametrize("width", [9.95, 10, 10.00001, 10.001, 15, 29])
def test_a_moulding_wider_than_its_corners_is_trimmed_to_mitres(doc, width):
    rail = contour.make_rounded(show(doc, polygon(PLATE)), 10)
    shape = swept(rail, strip(doc, 0, width), solid=True)
    opening = (100 - 2 * width) * (60 - 2 * width) - (4 - math.pi) * max(10 - width, 0) ** 2
    assert shape.Volume == pytest.approx(5 * (6000 - (4 - math.pi) * 100 - opening), rel=1e-6)
    shape.check(True)


def test_a_moulding_that_would_close_its_frame_is_refused(doc):
    rail = contour.make_rounded(show(doc, polygon(PLATE)), 10)
    with pytest.raises(contour.ContourError, match=r"^\([37]0, 30\).*itself.* 74\.[89]%"):
        contour.make_sweep(rail, strip(doc, 0, 40), solid=True)


def inset_area(wire, inset):
    shapely = pytest.importorskip("shapely.geometry")
    counts = [2 if isinstance(edge.Curve, Part.Line) else 400 for edge in wire]
    points = [
        (point.x, point.y)
        for edge, count in zip(wire, counts, strict=True)
        for point in edge.discretize(count)[:-1]
    ]
    return shapely.Polygon(points).buffer(-inset, join_style=2, mitre_limit=50).area


FLAT_RAILS = {
    "ellipse": [Part.Ellipse(Vector(50, 25, 0), 50, 25).toShape()],
    "spline": [
        line((0, 0), (80, 0)),
        bezier((80, 0), (100, 30), (40, 90), (0, 60)),
        line((0, 60), (0, 0)),
    ],
    "chamfer": polygon([(0, 0), (97, 0), (100, 3), (100, 60), (0, 60)]).Edges,
    "step": polygon([(0, 0), (100, 0), (100, 60), (50, 60), (50, 56), (0, 56)]).Edges,
}


@pytest.mark.parametrize("name", FLAT_RAILS)
def test_a_sloping_moulding_fills_the_offsets_of_its_rail(doc, name):
    edges = FLAT_RAILS[name]
    wedge = stand(doc, polygon([(-2, 0), (16, 0), (-2, 6)]), (50, 0, 0))
    shape = swept(show(doc, edges), wedge, solid=True)
    insets = 16 - 18 * (np.arange(8) + 0.5 + np.array([[-1], [1]]) / math.sqrt(12)).ravel() / 8
    openings = [inset_area(edges, inset) for inset in insets]
    assert shape.Volume == pytest.approx(6 * (inset_area(edges, -2) - np.mean(openings)), rel=2e-4)


def test_a_curved_moulding_past_the_centre_of_a_splines_bend(doc):
    """On the spline itself, `check(True)` may find the folds that the mitres have trimmed off."""
    edges = FLAT_RAILS["ellipse"]
    rail = show(doc, edges)
    quadrant = [line((0, 0), (15, 0)), arc((15, 0), (12, 9), (0, 15)), line((0, 15), (0, 0))]
    profile = stand(doc, quadrant, (50, 0, 0))
    nodes, weights = np.polynomial.legendre.leggauss(12)
    insets = 15 * np.cos((nodes + 1) * math.pi / 4)
    openings = np.array([inset_area(edges, inset) for inset in insets])
    volume = (inset_area(edges, 0) - openings) @ (weights * insets) * math.pi / 4
    assert swept(rail, profile, solid=True).Volume == pytest.approx(volume, rel=2e-4)
    on_arcs = swept(contour.make_arc_fit(rail, 0.01), profile, solid=True)
    assert on_arcs.Volume == pytest.approx(volume, rel=1e-3)
    on_arcs.check(True)


def test_a_moulding_folds_neither_in_smooth_corners_nor_in_another_pose(doc):
    source = show(doc, polygon([(0, 0), (100, 0), (100, 60)], False))
    profile = strip(doc, 0, 15, x=0)
    sweep = contour.make_sweep(contour.make_smooth_corners(source, 10), profile, solid=True)
    volume = 5 * (145 * 15 - (1 - math.pi / 4) * 100)
    assert sweep.Shape.Volume == pytest.approx(volume, rel=1e-5)
    source.Placement = Placement(Vector(5e3, 6, 7), Rotation(40, 50, 60))
    profile.Placement = source.Placement.multiply(profile.Placement)
    doc.recompute()
    assert sweep.Shape.Volume == pytest.approx(volume, rel=1e-5)


def test_arcs_whose_offsets_part_go_straight_on_to_the_mitre(doc):
    scallops = [arc((0, 0), (10, -4), (20, 0)), arc((20, 0), (30, -4), (40, 0))]
    slope = math.asin(10 / 14.5)
    normal = (math.cos(slope), -math.sin(slope), 0)
    profile = stand(doc, rectangle(9, 5, centre=(4.5, 0)), normal=normal)
    shape = swept(show(doc, scallops), profile, solid=True)
    assert shape.Volume == pytest.approx(
        5 * (2 * slope * (14.5**2 - 5.5**2) + 81 * math.tan(slope))
    )


@pytest.mark.parametrize("points", [[(0, 0), (100, 0), (100, 60)], FIGURE_3])
@pytest.mark.parametrize("twist", [0, 60])
def test_idle_vertices_make_no_difference(doc, points, twist):
    first, corner = np.array(points[:2])
    idle = [points[0], corner - (corner - first) / np.linalg.norm(corner - first), *points[1:]]
    plain, other = (
        swept(show(doc, polygon(each, False)), stand(doc, rectangle(6, 4)), solid=True, twist=twist)
        for each in (points, idle)
    )
    assert len(other.Faces) == len(plain.Faces)
    assert other.CenterOfMass.isEqual(plain.CenterOfMass, 1e-6)


@pytest.mark.parametrize("scale", [1, [1, 1.5, 1]])
def test_a_closed_rail_may_start_just_before_a_corner(doc, scale):
    rail = show(doc, polygon([(99, 0), *PLATE[1:], PLATE[0]]))
    shape = swept(rail, strip(doc, -4, 4), solid=True, scale=scale)
    assert shape.Volume / (40 * 320) == pytest.approx(1 if scale == 1 else 1.6, rel=0.15)
    assert scale != 1 or len(shape.Faces) == 16


@pytest.mark.parametrize("doubled", [0, -1])
def test_coincident_end_poles_make_no_difference(doc, doubled):
    poles = [(0, 0), (15, 0), (30, 20)]
    poles.insert(doubled, poles[doubled])
    edge = bezier(*poles)
    rail = show(doc, edge)
    shape = swept(rail, stand(doc, rectangle(4, 2)), solid=True)
    assert shape.Volume == pytest.approx(8 * edge.Length, rel=1e-4)
    assert piped(rail, 2).Volume == pytest.approx(4 * math.pi * edge.Length, rel=1e-4)


def curved_in_space(doc):
    rise = bezier((40, 0, 0), (40, 15, 5), (30, 30, 20), (35, 45, 25))
    return show(doc, [line((0, 0), (40, 0)), rise, arc((35, 45, 25), (20, 50, 30), (0, 45, 25))])


@pytest.mark.parametrize(("twist", "scale", "share"), [(0, 1, 1), (200, 1, 1), (0, 0.5, 7 / 12)])
def test_a_hollow_profile_is_mitred_between_curves_in_space(doc, twist, scale, share):
    rail, profile = curved_in_space(doc), stand(doc, [rectangle(5, 3), circle(1)])
    sweep = contour.make_sweep(rail, profile, solid=True, twist=twist, scale=scale)
    volume = (15 - math.pi) * rail.Shape.Length * share
    assert sweep.Shape.Volume == pytest.approx(volume, rel=1e-3)
    assert "faces were moved by up to 0." in sweep.Warnings[0]
    assert sweep.Deviation > sweep.Tolerance


def test_the_deviation_counts_the_shear_beside_an_arc(doc):
    """The arc lies about the z axis, and the rail leaves its end along that axis."""
    bend = arc((0, -30), (30 * 0.8, -30 * 0.6), (30, 0))
    pipe = contour.make_pipe(show(doc, [bend, line((30, 0, 0), (30, 0, 40))]), 3)
    points = np.vstack([np.array(face.tessellate(0.2)[0]) for face in pipe.Shape.Faces])
    x, y, z = points[(points[:, 1] > -20) & (points[:, 2] < -points[:, 1] + 1e-6)].T
    measured = np.abs(np.hypot(np.hypot(x, y) - 30, z) - 3).max()
    assert 0.05 < measured <= pipe.Deviation.Value < 3 * measured
    assert "round the corner" in pipe.Warnings[0]


def test_the_deviation_counts_a_taper_across_a_corner(doc):
    rail = show(doc, polygon([(0, 0), (50, 0), (50, 50)], False))
    sweep = contour.make_sweep(rail, stand(doc, rectangle(12, 12)), solid=True, scale=0.5)
    # The mitre's corners are those of the section there, shifted by its half width along a taper.
    assert sweep.Shape.distToShape(Part.Vertex(54.5, -4.5, 4.5))[0] < 1e-6
    assert sweep.Deviation.Value == pytest.approx(4.5 * 0.03 * math.sqrt(2), rel=0.02)
    assert "round the corner" in sweep.Warnings[0]


def test_a_rigid_section_on_lines_is_sheared_without_deviation(doc):
    sweep = contour.make_sweep(show(doc, polygon(FIGURE_3, False)), stand(doc, rectangle(3, 2)))
    assert (sweep.Deviation.Value < 1e-6, sweep.Warnings) == (True, [])


@pytest.mark.parametrize("between", ["smooth", "straight"])
@pytest.mark.parametrize("closed", [False, True])
def test_sections_before_a_corner_stay_where_they_are_drawn(doc, between, closed):
    sections = [stand(doc, rectangle(8, high), (x, 0, 0)) for x, high in ((60, 5), (61, 8))]
    if closed:
        sections += [stand(doc, rectangle(8, high), (x, 0, 0)) for x, high in ((40, 5), (39, 8))]
    rail = show(doc, polygon(PLATE, closed))
    sweep = contour.make_sweep(rail, sections, solid=True, between=between)
    skin = sweep.Shape.Shells[0]
    for section in sections:
        assert max(skin.distToShape(vertex)[0] for vertex in section.Shape.Vertexes) < 1e-4
    assert sweep.Warnings == []


@pytest.mark.parametrize("twist", [0, 360])
def test_the_size_that_fits_is_the_profiles_and_not_its_mitres(doc, twist):
    with pytest.raises(contour.ContourError) as refusal:
        contour.make_sweep(
            show(doc, polygon(PLATE)), stand(doc, circle(40), (50, 0, 0)), twist=twist
        )
    assert 29 < size_that_fits(refusal.value) <= 30


@pytest.mark.parametrize(
    "spoil",
    [Part.Shape.reversed, lambda solid: Part.Solid(Part.Shell(solid.Faces[:-1]))],
    ids=["inside out", "open"],
)
def test_a_spoilt_solid_is_never_returned(doc, monkeypatch, spoil):
    write = BrepWriter.shape
    monkeypatch.setattr(BrepWriter, "shape", lambda *arguments: spoil(write(*arguments)))
    rail = show(doc, polygon(PLATE, False))
    with pytest.raises(contour.ContourError, match="do not make a valid shape"):
        contour.make_sweep(rail, strip(doc, -4, 4), solid=True)
    with pytest.raises(contour.ContourError, match="do not make a valid shape"):
        contour.make_pipe(rail, 2)


@pytest.mark.parametrize("points", [PLATE, FIGURE_3])
@pytest.mark.parametrize("closed", [False, True])
def test_a_tube_along_a_polyline_is_mitred_or_bent(doc, points, closed):
    wire = polygon(points, closed)
    rail = show(doc, wire)
    tube = contour.make_pipe(rail, 2, wall=0.5)
    area = math.pi * (4 - 1.5**2)
    assert tube.Shape.Volume == pytest.approx(area * wire.Length, rel=1e-4)
    assert tube.Warnings == []
    tube.BendRadius = 4
    doc.recompute()
    legs = [edge.tangentAt(edge.FirstParameter) for edge in wire.Edges]
    turns = np.array([legs[k].getAngle(legs[k - 1]) for k in range(not closed, len(legs))])
    length = wire.Length - 4 * (2 * np.tan(turns / 2) - turns).sum()
    assert tube.Shape.Volume == pytest.approx(area * length, rel=1e-4)
    assert tube.MaxRadius.Value == pytest.approx(contour.max_pipe_radius(rail, bend_radius=4))
    assert tube.MaxRadius.Value <= 4 + 1e-6


def test_a_pipe_bends_in_space_as_round_corners_does(doc):
    rail = show(doc, polygon(FIGURE_3, False))
    offered = []
    for make in (partial(contour.make_rounded, rail, 99), partial(piped, rail, 1, bend_radius=99)):
        with pytest.raises(contour.ContourError) as refusal:
            make()
        offered.append(size_that_fits(refusal.value))
    assert offered[1] == pytest.approx(offered[0], rel=1e-3)
    length = contour.make_rounded(rail, offered[1]).Shape.Length
    assert piped(rail, 1, bend_radius=offered[1]).Volume == pytest.approx(math.pi * length)


def test_bends_beside_curves(doc):
    pipe = contour.make_pipe(arched(doc, 20), 3, bend_radius=8)
    assert kinds(pipe.Shape) == {"Cylinder", "Toroid"}
    rounded = contour.make_rounded(arched(doc, 20), 8)
    assert pipe.Shape.Volume == pytest.approx(9 * math.pi * rounded.Shape.Length)
    skew = contour.make_pipe(curved_in_space(doc), 1, bend_radius=4)
    assert "stays sharp" in skew.Warnings[0]


@pytest.mark.parametrize(
    ("points", "bend_radius", "message", "largest"),
    [
        ([(0, 0), (9, 0), (9, 40)], 0, r"too short here for its mitres \(mitre\)", 9),
        ([(0, 0), (50, 0), (50, 8), (0, 8)], 0, r"^\(46, 4\).*two stretches", 4),
        ([(0, 0, 0), (50, 0, 0), (50, 8, 0), (50, 8, 50)], 0, "too short", 8 / math.sqrt(2)),
        ([(0, 0), (50, 0), (50, 20), (90, 20)], 12, "bend of radius 12 mm does not fit", 10),
        ([(0, 0), (50, 0), (0, 2)], 0, r"^\(50, 0\).*corner of 178°", 0),
    ],
)
def test_a_pipe_that_does_not_fit_names_the_largest_size(
    doc, points, bend_radius, message, largest
):
    rail = show(doc, polygon(points, False))
    with pytest.raises(contour.ContourError, match=message) as refusal:
        contour.make_pipe(rail, 11, bend_radius=bend_radius)
    offered = size_that_fits(refusal.value)
    assert 0.98 * largest <= offered <= largest
    if largest:
        piped(rail, *([1] if bend_radius else [offered]), bend_radius=bend_radius and offered)


def test_a_pipe_is_not_trimmed_in_a_tight_bend(doc):
    rail = rail_object(doc, turtle(30, (5, 90), 30))
    both = show(doc, [*rail.Shape.Edges, line((35, 35), (70, 35))])
    assert contour.max_pipe_radius(both) == pytest.approx(5)


def random_case(doc, seed):
    """A rail with one to five round or square sections, and bounds on their radius along it."""
    random = np.random.default_rng(seed)
    closed = seed % 5 == 4
    edges = cornered_edges(seed, flat=seed % 2 == 0, closed=closed)
    lengths = np.array([edge.Length for edge in edges])
    count = int(random.integers(1, 6)) if seed % 4 else 1
    numbers = random.integers(0, len(edges), count)
    # Two sections on one edge may be very close together.
    fractions = 0.2 + 0.6 * random.permutation(40)[:count] / 40
    radii = random.uniform(1, 7) * random.uniform(0.6, 1, count)
    is_round = seed % 7 < 4
    sections = []
    for number, fraction, radius in zip(numbers, fractions, radii, strict=True):
        edge = edges[number]
        at = edge.getParameterByLength(fraction * edge.Length)
        shape = circle(radius) if is_round else rectangle(*[radius * math.sqrt(2)] * 2)
        sections.append(stand(doc, shape, edge.valueAt(at), edge.tangentAt(at)))
    stations = (lengths.cumsum()[numbers] - (1 - fractions) * lengths[numbers]) / lengths.sum()
    ordered = np.pad(radii[stations.argsort()], 1, "wrap" if closed else "edge")

    def bound(extreme, factor):
        def radii_at(at):
            after = np.searchsorted(np.sort(stations), at)
            return factor * extreme(ordered[after], ordered[after + 1])

        return radii_at

    return edges, closed, sections, bound, is_round


@pytest.mark.parametrize("first", range(0, RAILS, 25))
def test_random_rails_with_corners_give_a_valid_solid_or_a_right_refusal(doc, first):
    made = 0
    for seed in range(first, first + 25):
        edges, closed, sections, bound, is_round = random_case(doc, seed)
        between = "straight" if seed % 3 == 1 else "smooth"
        try:
            shape = swept(show(doc, edges), sections, solid=True, between=between)
        except contour.ContourError as refusal:
            assert "that fits" in str(refusal), seed
            assert mitred_pipe_overlaps(edges, closed, bound(np.maximum, 1.05)), (seed, refusal)
        else:
            made += 1
            along, length = np.linspace(0, 1, 2000), sum(edge.Length for edge in edges)
            low, high = (
                (math.pi if is_round else 2) * length * np.mean(bound(extreme, 1)(along) ** 2)
                for extreme in (np.minimum, np.maximum)
            )
            # Beside a curve, the inside of an exact mitre need not make up for its outside.
            spikes = 4 / 3 * bound(np.maximum, 1)(along).max() ** 3 * mitre_slopes(edges, closed)
            assert 0.95 * low < shape.Volume < 1.05 * high + spikes * (len(sections) == 1), seed
            inside = bound(np.minimum, 0.95 if is_round else 0.67)
            assert not mitred_pipe_overlaps(edges, closed, inside, local=False), seed
        for obj in doc.Objects[::-1]:
            doc.removeObject(obj.Name)
    assert made > 10


def test_two_sections_close_together_give_the_right_volume(doc):
    edges, _, sections, _, _ = random_case(doc, 425)
    assert 1417 < swept(show(doc, edges), sections, solid=True).Volume < 1423


@pytest.mark.parametrize("seed", [4, 7] if RAILS < 500 else [*range(1, 8), 16, 20, 28])
def test_mitred_solids_pass_the_boolean_check_a_cut_and_step(doc, seed, tmp_path):
    edges, _, sections, _, _ = random_case(doc, seed)
    shape = swept(show(doc, edges), sections, solid=True, scale=[0.4, 0.4] if seed % 4 else 1)
    shape.check(True)
    box = Part.makeBox(400, 400, 400, Vector(shape.BoundBox.Center.x, -200, -200))
    outside, inside = shape.cut(box), shape.common(box)
    assert outside.isValid()
    assert 0 < inside.Volume == pytest.approx(shape.Volume - outside.Volume, rel=2e-3)
    shape.exportStep(str(tmp_path / "sweep.step"))
    again = Part.read(str(tmp_path / "sweep.step"))
    assert again.isValid()
    assert again.Solids[0].Volume == pytest.approx(shape.Volume, rel=1e-3)
