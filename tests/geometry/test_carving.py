"""V-carving, judged by the surface that the cone leaves."""

import math
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from shapely.geometry import Point

from ContourWorkbench.geometry import ContourError, Outline, union_of
from ContourWorkbench.geometry.toolpaths.carving.floors import mill_area
from ContourWorkbench.geometry.toolpaths.carving.planning import plan_carving
from ContourWorkbench.geometry.toolpaths.carving.settings import Carving
from support import THOROUGH
from support.carving import heights
from support.regions import dumbbell, even_odd, random_area, rectangle

SEEDS = range(300 if THOROUGH else 6)
TOLERANCE = 0.007


def chords_of(cuts):
    """Rows of x, y and z at both ends of short straight moves, and a feed."""
    rows = []
    for spans, depths in cuts:
        assert np.abs(spans.starts[1:] - spans.ends[:-1]).max(initial=0) < 1e-4
        for index in range(len(spans)):
            span = spans[index]
            at = np.linspace(0, 1, 2 + int(math.sqrt(span.sagittas / 2e-4)))
            points = span.points_at(at)
            ends = np.c_[points.real, points.imag, -np.interp(at, [0, 1], depths[:, index])]
            rows.append(np.c_[ends[:-1], ends[1:], np.ones(len(at) - 1)])
    return np.vstack(rows)


def surface(points, moves, carving):
    """A flat tip is a cone whose point lies deeper, cut off by an end mill of the tip's size."""
    points = np.c_[points.real, points.imag]
    lowered = moves - np.array([0, 0, 1, 0, 0, 1, 0]) * carving.tip_radius / carving.flare
    cone = heights(points, lowered, 2 * carving.radius, math.degrees(carving.angle))
    return np.maximum(cone, moves[:, [2, 5]].min())


def assert_carves(loops, carving, rng=None):
    """Near the outline and all over it, the depth is the ideal one but for tolerance and ridges."""
    rng = rng or np.random.default_rng(0)
    planned = plan_carving(loops, carving)
    area = even_odd(loops, 1e-5)
    edge = []
    for loop in loops:
        spans, at = loop.spans[:, None], rng.random((len(loop), 2))
        for inward in (-0.012, 0.02, 0.3):
            edge += (spans.points_at(at) + 1j * inward * spans.tangents_at(at)).ravel().tolist()
    left, bottom, right, top = area.bounds
    points = np.append(edge, rng.uniform(left, right, 120) + 1j * rng.uniform(bottom, top, 120))
    shapes = [Point(one.real, one.imag) for one in points]
    clearances = np.array([area.boundary.distance(one) * area.contains(one) for one in shapes])
    ideal = np.minimum(clearances / carving.flare, carving.floor_depth)
    depths = -surface(points, chords_of(planned.cuts), carving)
    slack = 0.0085 / carving.flare
    assert (depths - ideal).max() <= slack and depths[clearances == 0].max(initial=0) < 1e-9 + slack
    if carving.clearing_radius and (milled := mill_area(loops, carving)):
        swept = even_odd(milled).buffer(carving.clearing_radius + 1e-3)
        depths[[swept.contains(one) for one in shapes]] = carving.floor_depth
    on_floor = clearances > carving.floor_radius - carving.tip_radius
    assert (ideal - depths - on_floor * carving.ridge_height).max() <= slack
    return planned


@pytest.mark.parametrize(
    "loops",
    [
        [Outline.circle((5, 5), 4)],
        [rectangle(0, 0, 8, 8)],
        [Outline.circle((0, 0), 10), Outline.circle((0, 0), 6).reversed()],
        [dumbbell()],
    ],
)
@pytest.mark.parametrize("radius", [20, 4, 2, 1])
def test_shapes_as_wide_as_the_bit_or_wider_are_entered_once(loops, radius):
    carving = Carving(radius, ridge_height=0.3, tolerance=TOLERANCE)
    assert len(assert_carves(loops, carving).cuts) == 1


def test_the_tip_rises_into_every_corner():
    ((spans, depths),) = plan_carving([rectangle(0, 0, 30, 6)], Carving(10)).cuts
    at_surface = np.append(spans.starts[depths[0] == 0], spans.ends[depths[1] == 0])
    assert set(at_surface.round(6)) == {0, 30, 30 + 6j, 6j}
    assert depths.max() == approx(3, abs=0.005) and len(spans) <= 9


@pytest.mark.parametrize("seed", SEEDS)
def test_random_regions_with_random_bits(seed):
    rng = np.random.default_rng(seed)
    loops = [loop.scaled(0.3) for loop in random_area(rng)]
    carving = Carving(
        radius=rng.choice([3, 6, 25]),
        angle=math.radians(rng.choice([30, 60, 90, 120])),
        flat_depth=rng.choice([None, None, 1.5]),
        step_down=rng.choice([None, None, 4]),
        clearing_radius=rng.choice([None, 1.5]),
        ridge_height=0.6,
        tolerance=TOLERANCE,
    )
    shapes = sum(loop.area > 1e-3 for loop in loops)  # a sliver is finer than a program prints
    assert len(assert_carves(loops, carving, rng).cuts) == shapes


def test_no_pass_takes_more_than_the_step_down():
    carving = Carving(4, step_down=1, ridge_height=0.5, tolerance=TOLERANCE)
    moves = chords_of(assert_carves([dumbbell()], carving).cuts)
    for index in range(1, len(moves), 7):
        before = heights(moves[index, None, 3:5], moves[:index], 8, 90)[0]
        assert before - moves[index, 5] <= 1 + 0.01


def test_a_flat_tip_stays_out_of_corners_and_cuts_the_walls_right():
    carving = Carving(6, tip_radius=0.5, tolerance=TOLERANCE)
    planned = plan_carving([rectangle(0, 0, 30, 6)], carving)
    assert planned.depth == approx(2.5, abs=TOLERANCE) and planned.remarks == []
    moves = chords_of(planned.cuts)
    assert moves[:, [0, 1, 3, 4]].min() == approx(0.5, abs=TOLERANCE)
    across = surface(15 + 1j * np.array([-0.01, 1, 2, 3]), moves, carving)
    assert across == approx([0, -1, -2, -2.5], abs=TOLERANCE)


def test_what_is_narrower_than_the_tip_is_named():
    carving = Carving(6, tip_radius=0.5)
    neck = [rectangle(0, 0, 5, 5)], [rectangle(4, 2, 11, 2.6)], [rectangle(10, 0, 15, 5)]
    for loops in (union_of(*neck), [rectangle(0, 0, 5, 5), rectangle(6, 2, 9, 2.6)]):
        (remark,) = plan_carving(loops, carving).remarks
        assert "narrower than the bit's tip" in remark.message and 4.5 < remark.place.real < 10.5
    with pytest.raises(ContourError, match="nothing here is wider"):
        plan_carving([rectangle(6, 2, 9, 2.6)], carving)


@pytest.mark.parametrize(
    ("settings", "name"),
    [
        ({"angle": math.pi}, "tool_angle"),
        ({"tip_radius": 3}, "tip_diameter"),
        ({"flat_depth": 0}, "flat_depth"),
        ({"step_down": -1}, "step_down"),
        ({"clearing_radius": math.nan}, "clearing_diameter"),
    ],
)
def test_a_bad_setting_is_named(settings, name):
    with pytest.raises(ContourError, match=name):
        Carving(3, **settings)


@pytest.mark.parametrize("step_down", [None, 0.6])
@pytest.mark.parametrize("lines", [1, 3])
def test_lines_of_text_are_carved_from_end_to_end(lines, step_down):
    corners = [(10 * n, -20 * line) for line in range(lines) for n in range(-6, 7)]
    letters = [rectangle(x, y, x + 2, y + 8) for x, y in corners]
    cuts = plan_carving(letters, Carving(6, step_down=step_down)).cuts
    moves = [abs(b.spans.starts[0] - a.spans.ends[-1]) for a, b in pairwise(cuts)]
    assert len(cuts) == len(letters) and max(moves) < (15 if lines == 1 else 30)
