"""The moving frame, and the four limits on the radius of a pipe."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from ContourWorkbench.geometry import ContourError
from ContourWorkbench.geometry.curves.moving_frame import MovingFrame
from ContourWorkbench.geometry.curves.space_curve import SpaceCurve
from ContourWorkbench.geometry.surfaces.sweeps.pipe_limits import pipe_limit
from support.rails import FIGURE_3, S_BEND, helix, polyline, smooth_chain, traced, trefoil, turtle


def bearings_of_the_normal(frame):
    points, axes = frame.at(np.linspace(0, 1, 400))
    x, y = np.einsum("nij,nj->in", axes[:, :2], -points * (1, 1, 0))
    return np.unwrap(np.arctan2(y, x))


def test_on_a_helix_the_frame_lags_the_normal_by_the_torsion():
    rail, lead = helix(10, 15, 3), 15 / math.tau
    bearings = bearings_of_the_normal(MovingFrame(rail))
    wanted = np.linspace(0, rail.length, 400) * lead / (100 + lead**2)
    assert bearings - bearings[0] == pytest.approx(wanted, abs=1e-7)
    assert np.sin(bearings_of_the_normal(MovingFrame(rail, "frenet"))) == pytest.approx(0, abs=1e-5)
    assert MovingFrame(rail, "fixed_up").at(np.linspace(0, 1, 50))[1][:, 0, 2] == pytest.approx(0)


@pytest.mark.parametrize("kind", ["rotation_minimising", "frenet", "fixed_up"])
def test_the_frame_closes_on_a_knot_and_stays_level_on_an_s_bend(kind):
    axes = MovingFrame(trefoil(), kind).at(np.linspace(0, 1, 2000))[1]
    assert axes[0] == pytest.approx(axes[-1], abs=1e-8)
    assert np.abs(np.diff(axes, axis=0)).max() < 0.1
    rail = smooth_chain(S_BEND, 10)
    axes = MovingFrame(rail, kind).at(rail.sample_parameters(5))[1]
    assert np.ptp(axes[:, :, 2], axis=0) == pytest.approx(0, abs=1e-9)


def test_frames_that_do_not_exist_are_refused():
    with pytest.raises(ContourError, match=r"\(20, 25.*along the up direction"):
        MovingFrame(smooth_chain(FIGURE_3, 3), "fixed_up")
    first, second = turtle((5, 90)), turtle((5, 90))
    upwards = second.moved(np.array([(0, 0, 1), (1, 0, 0), (0, 1, 0.0)]), first.pieces[0].end)
    with pytest.raises(ContourError, match=r"\(5, 5\): the Frenet frame jumps by 90°"):
        MovingFrame(SpaceCurve(first.pieces + upwards.pieces, False), "frenet")


def lifted_crossing():
    """A wide loop that passes 3 above itself."""

    def loop(t):
        u = 3 * t - 1.5
        return 60 * (u * u - 1), 60 * u * (u * u - 1), 1.5 * np.sin(u * np.pi / 2)

    return traced(loop)


KNOWN = {
    "ellipse": (
        traced(
            lambda t: (10 * np.cos(t * math.tau + 1), 6 * np.sin(t * math.tau + 1), 0 * t), True
        ),
        *(3.6, "curvature", None),
    ),
    "open ring": (turtle((1, 300)), 1, "curvature", None),
    "overpass": (lifted_crossing(), 1.5, "body to body", (0, 0, 0)),
    "crossing": (turtle(30, (10, 270), 30), 0, "body to body", (20, 0, 0)),
    "end facing a side": (turtle(30, (10, 270), 7), 3, "end to body", None),
    # The ends stand at right angles, and their planes meet 2 from each.
    "ends at a corner": (turtle(8, (10, 270), 8), 2, "end to end", (0, 2, 0)),
    "straight": (polyline((0, 0, 0), (1, 2, 3), (2, 4, 6)), math.inf, "none", None),
    "corner": (polyline(*S_BEND), 0, "curvature", (30, 0, 0)),
}


@pytest.mark.parametrize("name", KNOWN)
def test_each_limit_has_its_known_answer_in_any_pose(name):
    rail, radius, kind, place = KNOWN[name]
    limit = pipe_limit(rail)
    assert (limit.radius, limit.kind) == (pytest.approx(radius, abs=1e-6), kind)
    assert place is None or limit.place == pytest.approx(place, abs=1e-4)
    other = rail.reversed().moved(Rotation.from_rotvec([1, 2, 3]).as_matrix(), np.full(3, 700))
    assert pipe_limit(other).radius == pytest.approx(radius, abs=1e-5)


def test_a_spring_is_limited_by_the_gap_between_its_turns():
    angles = np.linspace(6, 6.5, 200_001)
    gaps = np.hypot(20 * np.sin(angles / 2), 3 * angles / math.tau)
    limit = pipe_limit(helix(10, 3, 12))
    assert (limit.radius, limit.kind) == (pytest.approx(gaps.min() / 2), "body to body")


@pytest.mark.parametrize("overlap", [0, 7])
def test_parallel_legs_are_limited_by_half_their_distance(overlap):
    keyhole = turtle(20 + overlap, (10, -50), (10, 280), (10, -50), 20)
    gap = keyhole.pieces[-1].end[1]
    assert pipe_limit(keyhole).radius == pytest.approx(gap / 2)
    assert gap < 10


def test_a_circle_of_many_short_lines_is_limited_as_the_circle_is():
    points = [(10 * math.cos(a), 10 * math.sin(a), 0) for a in np.radians(np.arange(0, 90, 0.5))]
    assert pipe_limit(polyline(*points)).radius == pytest.approx(10, rel=1e-4)
