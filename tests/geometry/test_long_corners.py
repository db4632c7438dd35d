"""Fillets that run past tangent joints, against closed forms and GEOS."""

import math

import numpy as np
import pytest
import shapely.geometry
from pytest import approx

from ContourWorkbench.geometry import ContourError, Outline, offset_region, round_corners
from ContourWorkbench.geometry.outlines.rounding.corner_sides import outside_senses
from ContourWorkbench.geometry.outlines.rounding.corners import Growth
from ContourWorkbench.geometry.outlines.rounding.planar import PlanarFrame
from ContourWorkbench.geometry.outlines.rounding.radii import RoundingOptions

GROWTHS = ["setback", "radius", "area", "centre_distance"]


def walked(*steps):
    """From the origin along x. A step is a length and a curvature, or a turn on the spot."""
    points, bulges, heading = [0j], [], 0.0
    for step in steps:
        if not isinstance(step, tuple):
            heading += step
            continue
        length, bend = step
        chord = 2 * math.sin(length * bend / 2) / bend if bend else length
        points.append(points[-1] + chord * np.exp(1j * (heading + length * bend / 2)))
        bulges.append(math.tan(length * bend / 4))
        heading += length * bend
    return Outline(points, bulges)


def rounding(outline, radius, **options):
    count = len(outline) + (not outline.closed)
    return PlanarFrame(outline).rounded([radius] * count, RoundingOptions(**options))


def fillet_of(outline, radius):
    (index,) = np.flatnonzero(np.isclose(np.abs(outline.spans.radii), radius, rtol=1e-7))
    return outline.spans[[index]]


def wavy_corner(seed, tightest=0.08):
    random = np.random.default_rng(seed)
    arms = [
        [(random.uniform(0.3, 3), random.uniform(-tightest, tightest)) for _ in range(20)]
        for _ in "ab"
    ]
    return walked(*arms[0], random.choice([-1, 1]) * random.uniform(0.6, 2), *arms[1])


def blob(seed):
    """A closed outline with some sharp corners among tangent arcs."""
    random = np.random.default_rng(seed)
    points = random.uniform(20, 40, 9) * np.exp(2j * np.pi * np.arange(9) / 9)
    radii = [0 if vertex % 3 == 0 else random.uniform(1, 30) for vertex in range(9)]
    return round_corners(Outline(points, closed=True), radii, shrink_to_fit=True)


def test_a_fillet_reaches_the_arc_beyond_a_short_line():
    # A wall x = 20; then 1 mm of line, and an arc of radius 30 about (19, 30 + 30) that bends away.
    frame = walked((20, 0), math.pi / 2, (1, 0), (30, -1 / 30))
    centre = fillet_of(round_corners(frame, 6), 6).centres[0]
    assert centre == approx(complex(50 - math.sqrt(36**2 - 5**2), 6))


def test_without_past_joints_it_ends_at_the_joint():
    frame = PlanarFrame(walked((20, 0), math.pi / 2, (1, 0), (30, -1 / 30)), past_joints=False)
    assert frame.rounded(["auto"] * 4, RoundingOptions()).radii[1] == approx(1)


@pytest.mark.parametrize("seed", range(30))
def test_a_fillet_between_wavy_arms_is_tangent_to_both(seed):
    frame = wavy_corner(seed)
    result = round_corners(frame, 5)
    fillet = fillet_of(result, 5)
    assert np.abs(result.turns).max() < 1e-7
    dense = shapely.geometry.LineString(frame.polyline(1e-6).points)
    centre = fillet.centres[0]
    assert dense.distance(shapely.geometry.Point(centre.real, centre.imag)) == approx(5, abs=1e-5)
    assert fillet_of(round_corners(frame.reversed(), 5), 5).centres[0] == approx(centre)


@pytest.mark.parametrize("growth", GROWTHS)
@pytest.mark.parametrize("seed", range(8))
def test_fair_shares_are_smooth_and_do_not_depend_on_the_pose(seed, growth):
    frame = blob(seed)
    result = round_corners(frame, growth=growth)
    assert np.abs(result.turns).max() < 1e-6
    other = round_corners(frame.started_at(4).reversed().rotated(1), growth=growth)
    assert (other.length, -other.area) == approx((result.length, result.area))


@pytest.mark.parametrize("growth", GROWTHS)
def test_arms_that_barely_differ_from_one_arc_share_as_it_does(growth):
    def frame(wobble):
        arms = [
            [(length / 6, bend + wobble * (-1) ** n) for n in range(6)]
            for length, bend in [(90, 0.002), (12, 0.02), (90, -0.003)]
        ]
        return walked(*arms[0], 1.2, *arms[1], 0.7, *arms[2])

    whole, pieces = (rounding(frame(wobble), "auto", growth=Growth(growth)) for wobble in (0, 1e-5))
    assert pieces.radii[[6, 12]] == approx(whole.radii[[6, 12]], rel=1e-3)
    assert whole.radii[[6, 12]].min() > 4


TIGHT_BEND = walked((40, 0), math.pi / 3, (2, 0), (0.5 * math.pi / 6, 2), (40, 0))


def test_a_given_radius_skips_a_tighter_bend():
    wall = TIGHT_BEND.vertices[-1].real
    assert fillet_of(round_corners(TIGHT_BEND, 10), 10).centres[0] == approx(wall - 10 + 10j)


def test_a_fair_share_stops_at_a_tighter_bend():
    assert rounding(TIGHT_BEND, "auto").radii[1] == approx(2 / math.tan(math.pi / 6))


def test_a_radius_that_shrinks_into_a_skipped_bend_stays_tangent():
    for length in np.linspace(2.05, 4, 12):
        frame = walked((length, 0), math.pi / 3, (2, 0), (0.5 * math.pi / 6, 2), (40, 0))
        result = rounding(frame, 30, shrink_to_fit=True)
        assert np.abs(result.outline.turns).max() < 1e-6
        assert len(fillet_of(result.outline, result.radii[1])) == 1


@pytest.mark.parametrize("seed", range(30))
def test_the_largest_radius_of_a_refusal_fits(seed):
    frame = wavy_corner(seed, tightest=0.5)
    try:
        round_corners(frame, limit := 1e4)  # arms that bend apart may take any radius
    except ContourError as error:
        limit = float(str(error).split("fits is ")[1].split()[0])
    for radius in (limit, limit / 2, limit / 5):
        assert np.abs(round_corners(frame, radius).turns).max() < 1e-5


@pytest.mark.parametrize("kink", [-1.5e-4, 1.5e-4])
def test_a_fillet_passes_joints_that_are_only_nearly_tangent(kink):
    arm = [step for n in range(12) for step in ((1, 0.02 * (-1) ** n), kink)]
    frame = walked(*arm, 1.5, *arm)
    for radius in np.linspace(0.9, 9, 28):
        result = round_corners(frame, radius)
        assert np.abs(result.turns).max() < 3 * abs(kink)
        assert np.abs(result.spans.radii).min() == approx(radius, rel=1e-3)


def test_a_join_ends_at_the_drawn_arc_before_it():
    frame = walked((9, 0), (5, 0.2), (4, 0), math.pi / 2, (30, 0))
    assert round_corners(frame, "join_back").spans.radii[2] == approx(4)


def test_a_drop_has_one_corner_whose_arms_are_one_run():
    drop = round_corners(Outline([0, 30 - 10j, 30 + 10j], closed=True), [0, "auto", "auto"])
    assert round_corners(drop).area == approx(math.pi * drop.spans.radii.min() ** 2)


def test_a_hole_has_inside_corners_whichever_way_it_is_drawn():
    border = Outline([0, 30, 30 + 30j, 30j], closed=True)
    (hole,) = offset_region([border], -10)
    assert outside_senses([border, hole]).tolist() == [1, -1]
    assert outside_senses([border.reversed(), hole.reversed()]).tolist() == [-1, 1]


def test_a_zigzag_has_no_inside():
    with pytest.raises(ContourError, match="no inside"):
        outside_senses([Outline([0, 10, 10 + 10j, 20 + 10j])])
