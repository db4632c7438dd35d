import numpy as np
import pytest
from shapely.ops import unary_union

from ContourWorkbench.geometry import (
    ContourError,
    Outline,
    offset_around,
    offset_beside,
    offset_region,
    united,
)
from ContourWorkbench.geometry.outlines.crossings import intersection_points
from support.regions import (
    distance_error,
    dumbbell,
    even_odd,
    geos_disagreement,
    line_string,
    polygon,
    random_loop,
    random_tiles,
    rectangle,
    rings,
)

circle = Outline.circle


def grown(loops, distance, mitre_limit=None):
    return offset_region(united(loops), distance, mitre_limit)


def beside(outline, distance):
    return offset_beside([outline], distance)


def checked(loops, distance):
    results = grown(loops, distance)
    assert distance_error(results, loops, distance) < 1e-6
    assert geos_disagreement(results, even_odd(loops, 1e-3), distance) is None
    return results


def areas(loops):
    return sorted(loop.area for loop in loops)


def test_a_thousand_random_outlines_keep_the_distance_and_agree_with_geos():
    rng = np.random.default_rng(4)
    counts = set()
    for distance in np.outer([1, -1], np.geomspace(0.1, 25, 10)).ravel():
        borders = united([random_loop(rng, most=14).translated(400j * n) for n in range(50)])
        offsets = offset_region(borders, distance)
        for row in range(50):
            loops, results = (
                [loop for loop in found if round(loop.vertices[0].imag / 400) == row]
                for found in (borders, offsets)
            )
            assert distance_error(results, loops, distance) < 1e-6
            assert geos_disagreement(results, even_odd(loops, 2e-3), distance) is None
            counts.add(len(results))
    assert counts >= {0, 1, 2, 3}


@pytest.mark.parametrize("distance", [0.25, 0.5, -0.5, 0.5**0.5, -(0.5**0.5), 1, 0.500001])
def test_offsets_that_touch_and_overlap_themselves_a_kilometre_out(distance):
    rng = np.random.default_rng(5)
    for angle in (0, 0, 0.4, 2):
        checked(
            [loop.rotated(angle).translated(9e5 + 2e5j) for loop in random_tiles(rng)], distance
        )


@pytest.mark.parametrize("roughness", [1e-9, 1e-7, 1e-5, 1e-3])
def test_arcs_as_tight_as_the_distance_with_slight_kinks(roughness):
    rng = np.random.default_rng(6)
    for distance in (3, -3, -2):
        loop = grown([random_loop(rng)], 3)[0]
        noise = roughness * rng.normal(size=(len(loop), 2))
        checked([Outline(loop.points[:-1] + noise, loop.bulges, closed=True)], distance)


@pytest.mark.parametrize("distance", [-15, -16, -1000])
def test_a_region_that_shrinks_away_leaves_no_inverted_loop(distance):
    assert grown([rectangle(0, 0, 100, 30)], distance) == []
    assert grown([circle(0j, 15)], distance) == []


def test_a_dumbbell_splits_in_any_pose():
    shape = dumbbell()
    expected = areas(checked([shape], -3))
    assert len(expected) == 2
    for posed in (shape.reversed(), shape.mirrored(), shape.rotated(1).started_at(5)):
        assert areas(grown([posed], -3)) == pytest.approx(expected)
    assert areas(grown([shape.scaled(1e-3)], -3e-3)) == pytest.approx(np.multiply(expected, 1e-6))


@pytest.mark.parametrize("distance", [4, 0.5, -0.5, -3])
def test_an_arc_meeting_a_line_at_fifteen_degrees(distance):
    lens = Outline([(0, 0), (100, 0)], [0, np.tan(np.radians(15) / 2)], closed=True)
    assert len(checked([lens], distance)) == 1


def test_a_circle_a_major_arc_and_a_line():
    assert areas(grown([circle(0j, 5)], 2)) == pytest.approx([49 * np.pi])
    (arc,) = beside(Outline([(5, 0), (0, -5)], [np.tan(3 * np.pi / 8)]), -2)
    assert arc.length == pytest.approx(4.5 * np.pi)
    line = Outline([(0, 0), (10, 0)])
    assert beside(line, 2) == [Outline([(0, -2), (10, -2)])]
    assert beside(line, -2) == [Outline([(0, 2), (10, 2)])]
    assert offset_around([line], 2)[0].area == pytest.approx(40 + 4 * np.pi)


def test_holes_merge_as_they_grow_and_islands_grow_with_the_plate():
    plate = [rectangle(0, 0, 60, 40), circle(22 + 20j, 6), circle(38 + 20j, 6)]
    assert len(checked(plate, -1)) == 3
    assert len(checked(plate, -3)) == 2
    assert areas(checked([circle(0j, r) for r in (20, 12, 4)], 1)) == pytest.approx(
        np.pi * np.array([-(11**2), 5**2, 21**2])
    )


def test_an_offset_of_an_offset_restores_a_convex_outline():
    (back,) = grown(grown([rectangle(0, 0, 30, 20)], 5), -5)
    assert (len(back), back.area) == (4, pytest.approx(600))


def test_sharp_joins_and_their_limit():
    (square,) = grown([rectangle(0, 0, 10, 10)], 1, mitre_limit=2)
    assert (len(square), square.area) == (4, pytest.approx(144))
    (octagon,) = grown([rectangle(0, 0, 10, 10)], 1, mitre_limit=1)
    assert octagon.area == pytest.approx(144 - 4 * (2**0.5 - 1) ** 2)


def test_sharp_joins_cover_the_round_offset_and_never_cross():
    rng = np.random.default_rng(7)
    for limit in [1, 2, 50] * 15:
        loop, distance = random_loop(rng), rng.uniform(-22, 22)
        sharp = grown([loop], distance, limit)
        assert len(intersection_points(sharp)) == 0
        assert distance * (sum(areas(sharp)) - sum(areas(grown([loop], distance)))) > -1e-6


def test_open_outlines_agree_with_geos():
    rng = np.random.default_rng(8)
    for _ in range(25):
        loop, distance = random_loop(rng), rng.uniform(0.2, 12)
        path = Outline(loop.vertices[:-1], loop.bulges[:-1])
        around = offset_around([path], distance)
        assert geos_disagreement(around, line_string(path, 1e-3), distance) is None
        sides = beside(path, distance) + beside(path, -distance)
        assert distance_error(around + sides, [path], distance) < 1e-6
        caps = sum(o.length for o in around) - sum(o.length for o in sides)
        assert -1e-6 < caps < 2 * np.pi * distance + 1e-6


def test_unions_agree_with_geos():
    rng = np.random.default_rng(9)
    for _ in range(20):
        loops = [random_loop(rng).translated(shift) for shift in (0j, 45 + 0j, 20 + 40j)]
        expected = unary_union([polygon(loop) for loop in loops])
        result = united(loops)
        assert sum(areas(result)) == pytest.approx(expected.area, abs=0.1)
        assert len(result) == len(rings(expected))


def test_unions_of_shared_sides_doubles_and_a_bow_tie():
    square = rectangle(0, 0, 10, 10)
    assert areas(united([square, rectangle(10, 0, 20, 5).reversed()])) == [150]
    assert areas(united([square, square.reversed()])) == [100]
    assert areas(united([Outline([0j, 2 + 2j, 2, 2j], closed=True)])) == pytest.approx([1, 1])


@pytest.mark.parametrize(("distance", "limit"), [(np.nan, None), (1e9, None), (1e-9, 2), (1, 0.5)])
def test_senseless_distances_and_limits_are_refused(distance, limit):
    with pytest.raises(ContourError, match="must be"):
        grown([circle(0j, 5)], distance, limit)


@pytest.mark.parametrize("seed", range(40))
def test_specks_at_corners_do_not_stop_an_offset(seed):
    rng = np.random.default_rng(seed)
    corners = []
    for corner in (0, 60, 60 + 40j, 30 + 45j, 40j):
        size = 10 ** rng.uniform(-6, -3)
        corners += [corner + size * complex(*rng.normal(size=2)) for _ in range(rng.integers(1, 4))]
    loop = Outline(corners, closed=True)
    distance = rng.choice([1.5, -1.5, 0.1])
    results = offset_region(united([loop]), distance)
    assert distance_error(results, [loop], distance) < 0.006
    assert sum(one.area for one in results) == pytest.approx(
        polygon(loop).buffer(0).buffer(distance, 64).area, abs=0.5
    )
