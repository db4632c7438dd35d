"""Smooth functions as B-splines, blended curves, and smooth corners."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from ContourWorkbench.geometry import ContourError
from ContourWorkbench.geometry.curves.approximation import approximate
from ContourWorkbench.geometry.curves.blended import blended_curve
from ContourWorkbench.geometry.curves.space_curve import SpaceCurve
from support.rails import FIGURE_3, S_BEND, joint_jumps, random_walk, smooth_chain, smoothing

WAVY = np.array([(0, 0, 0), (10, 4, 1), (18, -3, 6), (30, 5, 2), (33, 20, -4), (15, 25, 0)], float)
SQUARE = [(0, 0, 0), (10, 0, 0), (10, 10, 0), (0, 10, 0)]


def kinds(pieces):
    return "".join("L" if piece.is_line else "C" if piece.arc else "b" for piece in pieces)


@pytest.mark.parametrize("continuity", [1, 2])
@pytest.mark.parametrize("tolerance", [1e-2, 1e-5, 1e-8])
def test_approximation_keeps_and_reports_its_tolerance(tolerance, continuity):
    def function(t):
        return np.stack([np.sin(9 * t), 1 / (1.05 - t), np.exp(t)], axis=-1)

    (spline,), deviation = approximate(
        lambda _, t: function(t)[:, None], [np.array([0, 0.2, 1])], tolerance, continuity
    )
    t = np.linspace(0, 1, 20001)
    error = np.linalg.norm(spline.points_at(t) - function(t), axis=1).max()
    assert 0.5 * deviation < error < min(tolerance, 1.05 * deviation)
    assert spline.multiplicities[1:-1].max() == spline.degree - continuity


def test_approximation_refuses_a_jump():
    with pytest.raises(ContourError, match="too rough"):
        approximate(lambda _, t: (t > 0.3)[:, None, None] * 1.0, [np.array([0, 1.0])], 1e-5)


def circle_arc(p, q, other, t):
    """The paper's own form: the radius vector turned about the centre of the three points."""
    normal = np.cross(q - p, other - p)
    rows = np.array([q - p, other - p, normal])
    centre = p + np.linalg.solve(rows, [(q - p) @ (q - p) / 2, (other - p) @ (other - p) / 2, 0])
    axis = normal / np.linalg.norm(normal)
    sweep = np.arctan2(np.cross(p - centre, q - centre) @ axis, (p - centre) @ (q - centre))
    return centre + Rotation.from_rotvec(np.outer(t * (sweep % (2 * np.pi)), axis)).apply(
        p - centre
    )


@pytest.mark.parametrize("linear", [False, True])
def test_pieces_follow_equation_1(linear):
    pieces, deviation = blended_curve(WAVY, closed=True, linear=linear).pieces(1e-5)
    t = np.linspace(0, 1, 501)
    weights = (t if linear else np.sin(t * np.pi / 2) ** 2)[:, None]
    for i, piece in enumerate(pieces):
        before, p, q, after = np.roll(WAVY, 1 - i, axis=0)[:4]
        wanted = (1 - weights) * circle_arc(p, q, before, t) + weights * circle_arc(p, q, after, t)
        assert np.linalg.norm(piece.spline.points_at(t) - wanted, axis=1).max() < 1.05 * deviation
    assert deviation < 1e-5
    position, tangent, curvature = joint_jumps(SpaceCurve(pieces, True))
    assert max(position, tangent) < 1e-10
    assert curvature > 1e-2 if linear else curvature < 1e-8


def test_four_collinear_or_concyclic_points_give_a_line_or_an_arc():
    on_circle = [(40 + 5 * np.sin(a), 5 - 5 * np.cos(a), 0) for a in (0.5, 1, 4.5, 5)]
    points = np.array([(0, 0, 0), (3, 0, 0), (10, 0, 0), (30, 0, 0), *on_circle])
    points = Rotation.from_rotvec([1, 2, 3]).apply(points) + 1000
    pieces, _ = blended_curve(points).pieces()
    assert kinds(pieces) == "LLbbbCb"
    assert (pieces[5].arc.radius, pieces[5].arc.sweep) == pytest.approx((5, 3.5))


def test_end_conditions():
    natural = SpaceCurve(blended_curve(WAVY).pieces()[0], False)
    assert np.abs(natural.curvatures_on(*natural.locate([0, 5]))).max() < 1e-8
    given = blended_curve(WAVY, start_tangent=(0, 0, 2), end_tangent=(-1, 0, 0))
    tangents = SpaceCurve(given.pieces()[0], False).tangents_at([0, 5])
    assert tangents == pytest.approx(np.array([(0, 0, 1), (-1, 0, 0)]), abs=1e-9)
    assert kinds(blended_curve(WAVY, ends="circular").pieces()[0]) == "CbbbC"


@pytest.mark.parametrize("last", [(0.5, 0, 0), (0, 0, 0), (0.5, 0.001, 0), (-3, 0, 0)])
def test_points_that_double_back_are_refused(last):
    with pytest.raises(ContourError, match="double back"):
        blended_curve(np.array([(0, 0, 0), (1, 0, 0), last], float)).loops()


def test_figure_3():
    chain = smooth_chain(FIGURE_3, [0, 2, 4, 5, 0], 0.5)
    assert kinds(chain.pieces) == "LbbCbb" * 3 + "L"  # 6(k - 2) + 2 points
    arcs = [piece.arc for piece in chain.pieces if piece.arc]
    assert [arc.radius for arc in arcs] == pytest.approx([2, 4, 5])
    assert [arc.radius * (np.pi / 2 - arc.sweep) for arc in arcs] == pytest.approx([1, 1, 1])
    assert joint_jumps(chain).max() < 1e-8


@pytest.mark.parametrize(
    ("ratio", "peak", "deviation"),
    [(0.5, 1.394, 1.05e-2), (0.1, 1.389, 4.18e-4), (0.01, 1.389, 4.18e-6)],
)
def test_overshoot_and_deviation(ratio, peak, deviation):
    corner = [(0, 0, 0), (50, 0, 0), (50, 50, 0)]
    assert 4 * smooth_chain(corner, 4, 4 * ratio).peak_curvature()[0] == pytest.approx(
        peak, abs=2e-3
    )
    assert smoothing(corner, 4, 4 * ratio).rounding_deviation / 4 == pytest.approx(
        deviation, rel=0.02
    )


@pytest.mark.parametrize("gap", [0, 1e-9, 1e-6, 1e-3, 0.03, 0.2])
def test_arcs_that_touch_or_nearly_do(gap):
    chain = smooth_chain(S_BEND, 20 - gap / 2)
    assert joint_jumps(chain).max() < 1e-8
    assert sum(piece.arc.sweep for piece in chain.pieces if piece.arc) > 0.85 * np.pi
    assert min(np.linalg.norm(piece.end - piece.start) for piece in chain.pieces) > 0.01
    assert 20 * chain.peak_curvature()[0] < 1.8
    if gap == 0:
        assert kinds(chain.pieces) == "LbbCbbCbbL"
        assert 20 * chain.peak_curvature()[0] == pytest.approx(1.78, abs=0.01)


def test_a_square_becomes_a_circle_and_sharp_corners_part_the_curve():
    circle = smooth_chain(SQUARE, 5, closed=True)
    assert set(kinds(circle.pieces)) == {"C"}
    assert circle.length == pytest.approx(10 * np.pi)
    assert kinds(smoothing(SQUARE, [2, 0, 2, 0], closed=True).pieces) == "LbbCbbL" * 2


@pytest.mark.parametrize("seed", range(12))
def test_fair_share_in_space_is_smooth_and_independent_of_pose(seed):
    points, closed = random_walk(seed, 6), seed % 2 == 1
    chain = smooth_chain(points, closed=closed)
    assert joint_jumps(chain).max() < 1e-7
    other = Rotation.from_rotvec([1, 2, seed]).apply(np.roll(points[::-1], 3 * closed, axis=0))
    assert smooth_chain(other - 500, closed=closed).length == pytest.approx(chain.length, abs=1e-6)
    if not closed:
        assert chain.points_at([0, len(chain)]) == pytest.approx(points[[0, -1]])


def test_a_transition_that_does_not_fit_names_one_that_does():
    with pytest.raises(ContourError, match=r"point 1 \(20, 0\).*arc.*fits is 1.5692 mm"):
        smoothing(FIGURE_3, [0, 2, 4, 5, 0], 2)
    assert joint_jumps(smooth_chain(FIGURE_3, [0, 2, 4, 5, 0], 1.5692)).max() < 1e-6
