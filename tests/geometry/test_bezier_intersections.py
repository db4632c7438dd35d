"""Lasser's algorithms, against his tables, closed forms and dense polylines."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from ContourWorkbench.geometry.curves import bezier
from ContourWorkbench.geometry.curves.intersections.paths import BezierPath, path_intersections
from support.lasser import EXAMPLES

each_example = pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example["name"])


def spatial(points):
    points = np.array(points, dtype=float)
    return np.pad(points, [(0, 0)] * (points.ndim - 1) + [(0, 3 - points.shape[-1])])


def curve(poles, weights=1.0, closed=False):
    return BezierPath(bezier.homogeneous(spatial(poles), weights)[None], closed)


def polyline(*points, closed=False):
    points = spatial(points + points[:closed])
    return BezierPath(bezier.homogeneous(np.stack([points[:-1], points[1:]], axis=1)), closed)


def circle(x, y, radius, start=0.0):
    angles = start + np.pi / 4 * (2 * np.arange(4)[:, None] + np.arange(3))
    weights = np.array([1, 0.5**0.5, 1])
    points = x + 1j * y + radius * np.exp(1j * angles) / weights
    return BezierPath(
        bezier.homogeneous(spatial(np.stack([points.real, points.imag], -1)), weights), True
    )


def intersect(first, second=None, tolerance=1e-7):
    return path_intersections([first], None if second is None else [second], tolerance)


def kinds(*arguments, **keywords):
    return [intersection.kind for intersection in intersect(*arguments, **keywords)]


def table(intersections, kind):
    rows = [
        (*one.point[:2], *(s.fraction for s in one.on_paths))
        for one in intersections
        if one.kind == kind
    ]
    return np.reshape(rows, (-1, 4))


def expected(example, key):
    return np.reshape(sorted(example[key], key=lambda row: row[2]), (-1, 4))


@each_example
def test_lassers_examples(example):
    found = intersect(*map(curve, example["curves"]))
    assert len(found) == len(example["crossings"]) + len(example["cusps"])
    assert table(found, "crossing") == pytest.approx(expected(example, "crossings"), abs=1e-11)
    assert table(found, "cusp") == pytest.approx(expected(example, "cusps"), abs=1e-11)


@each_example
def test_near_tangencies_are_touches_at_a_coarser_tolerance(example):
    found = intersect(*map(curve, example["curves"]), tolerance=1e-4)
    assert table(found, "crossing") == pytest.approx(expected(example, "crossings"), abs=1e-11)
    assert table(found, "touch") == pytest.approx(expected(example, "near_tangencies"), abs=1e-5)
    assert len(table(found, "cusp")) == len(example["cusps"])


@each_example
@pytest.mark.parametrize(("scale", "shift"), [(0.01, 0), (1, 1e6), (3e4, 0)])
def test_pose_and_size_do_not_matter(example, scale, shift):
    turn = Rotation.from_rotvec([0.3, -1.1, 0.7])
    posed = [curve(turn.apply(spatial(poles[::-1])) * scale + shift) for poles in example["curves"]]
    found = [one.kind for one in intersect(*posed, tolerance=1e-7 * min(scale, 1))]
    assert sorted(found) == ["crossing"] * len(example["crossings"]) + ["cusp"] * len(
        example["cusps"]
    )


def polyline_crossings(first, second):
    """The parameters at which 600 chords of each curve cross."""
    t = np.linspace(0, 1, 601)
    a, b = (
        bezier.projected(bezier.evaluate(path.pieces, t)) @ [1, 1j, 0]
        for path in (first, second or first)
    )
    u, v, w = np.diff(a)[:, None], np.diff(b), b[:-1] - a[:-1, None]
    with np.errstate(all="ignore"):
        along_a, along_b = ((w.conj() * z).imag / (u.conj() * v).imag for z in (v, u))
    hit = (along_a >= 0) & (along_a < 1) & (along_b >= 0) & (along_b < 1)
    i, j = np.nonzero(hit if second else np.triu(hit, 2))
    parameters = np.column_stack([i + along_a[i, j], j + along_b[i, j]]) / 600
    return parameters[parameters[:, 0].argsort()]


@pytest.mark.parametrize("seed", range(40))
def test_random_rational_curves_agree_with_dense_polylines(seed):
    random = np.random.default_rng(seed)
    first, second = (
        curve(random.uniform(-50, 50, (order, 2)), random.uniform(0.4, 2.5, order))
        for order in random.integers(3, 12, 2)
    )
    for other in (second, None):
        found = intersect(first, other)
        reference = polyline_crossings(first, other)
        assert len(found) == len(reference)
        assert table(found, "crossing")[:, 2:] == pytest.approx(reference, abs=1e-3)


@pytest.mark.parametrize("start", [0, 0.3])
@pytest.mark.parametrize("centre", [15, 5])
def test_tangent_circles_touch_at_the_exact_point(centre, start):
    (intersection,) = intersect(circle(0, 0, 10, start), circle(centre, 0, 5, 2 * start))
    assert intersection.kind == "touch"
    assert intersection.point == pytest.approx([10, 0, 0], abs=1e-11)


def test_a_tangent_at_an_inflection_crosses_and_one_at_a_flat_point_touches():
    line = polyline((-2, 0), (3, 0))
    assert kinds(curve([(-3, -1), (-1, 1), (1, -1), (3, 1)]), line) == ["crossing"]
    assert kinds(curve([(-2, 1), (-1, -1), (0, 1), (1, -1), (2, 1)]), line) == ["touch"]


@pytest.mark.parametrize(
    ("points", "kind"),
    [
        ([(4, 3), (5, 0), (6, 3)], "touch"),
        ([(4, 3), (5, 0), (4, -3)], "crossing"),
        ([(5, 3), (5, 0)], "touch"),
        ([(10, 0), (20, 0)], "touch"),
        ([(0, -1e-4), (10, 1e-4)], "crossing"),
        ([(4, 0), (20, 0)], "overlap"),
        ([(2, 2), (3, 0), (6, 0), (7, -2)], "overlap"),
        ([(5, -1, -1), (5, 1, 1)], "crossing"),
    ],
)
def test_polylines_against_a_line(points, kind):
    for line in (polyline((0, 0), (10, 0)), polyline((10, 0), (5, 0), (0, 0))):
        assert kinds(polyline(*points), line) == kinds(line, polyline(*points)) == [kind]


def test_curves_that_cross_only_in_view_do_not_meet():
    assert kinds(polyline((0, 0), (10, 0)), polyline((5, -1, 1e-5), (5, 1, 1e-5))) == []


def test_joints_are_no_intersections_but_a_vertex_passed_twice_is():
    assert kinds(circle(0, 0, 5)) == kinds(polyline((0, 0), (9, 0), (0, 0.01), closed=True)) == []
    assert kinds(curve([(0, 0), (9, 9), (-9, 9), (0, 0)], closed=True)) == []
    eight = [(0, 0), (1, 1), (2, 2), (2, 0), (1, 1), (0, 2)]
    for start in range(6):
        assert kinds(polyline(*eight[start:], *eight[:start], closed=True)) == ["crossing"]


def test_pieces_shorter_than_the_tolerance_do_not_meet_their_neighbours():
    angles = np.linspace(0, 6, 300)
    assert kinds(polyline(*zip(np.cos(angles), np.sin(angles), strict=True)), tolerance=0.05) == []


def test_the_angle_at_a_joint_counts():
    found = intersect(curve([(50, -5), (10, 9), (-10, -11), (-10, 11), (10, -9), (50, 5)]))
    assert [intersection.kind for intersection in found] == ["crossing", "cusp"]
    assert found[0].point == pytest.approx([25, 0, 0])


@pytest.mark.parametrize("lift", 10.0 ** np.arange(-9, -1))
def test_no_loop_is_too_small_to_be_reported(lift):
    found = kinds(curve([(-2, 0), (2 + lift, 4), (-2 - lift, 4), (2, 0)]))
    assert found in (["cusp"], ["crossing"], ["crossing", "cusp"])


def test_a_joint_that_turns_right_round_is_a_cusp():
    pieces = [[(0, 0), (5, 0), (10, 0)], [(10, 0), (5, 0), (5, 5)]]
    (intersection,) = intersect(BezierPath(bezier.homogeneous(spatial(pieces))))
    assert intersection.kind == "cusp"
    assert intersection.point == pytest.approx([10, 0, 0])


def test_a_curve_that_retraces_itself_overlaps():
    assert kinds(curve([(0, 0), (2, 0), (1, 0)])) == ["overlap"]
    assert kinds(polyline((0, 0), (10, 0), (4, 0), (4, 5))) == ["overlap"]


def test_coincident_curves_are_one_overlap():
    whole = curve([(0, 0), (30, 50), (60, -40), (100, 10)])
    part = BezierPath(bezier.elevate(bezier.between(whole.pieces, 0.8, 0.3), 5))
    (intersection,) = intersect(whole, part)
    assert intersection.kind == "overlap"
    assert [s.fraction for s in intersection.on_paths + intersection.end] == pytest.approx(
        [0.3, 1, 0.8, 0]
    )
    assert kinds(whole, whole) == kinds(circle(0, 0, 7), circle(0, 0, 7, 0.4)) == ["overlap"]


def test_an_overlap_runs_across_a_seam_and_ends_where_the_curves_part_tangentially():
    ring = circle(0, 0, 10)
    tails = bezier.elevate(polyline((-5, -10), (0, -10), (0, 10), (-5, 10)).pieces, 2)
    (intersection,) = intersect(
        ring, BezierPath(np.array([tails[0], ring.pieces[3], ring.pieces[0], tails[2]]))
    )
    assert intersection.kind == "overlap"
    assert intersection.point == pytest.approx([0, -10, 0], abs=1e-9)
    assert intersection.end[0].piece + intersection.end[0].fraction == pytest.approx(1)


def test_concentric_circles_just_beyond_the_tolerance_do_not_meet():
    assert kinds(circle(0, 0, 10), circle(0, 0, 10 + 3e-7, 0.4)) == []
