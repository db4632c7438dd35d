"""Union, difference and intersection, against closed forms and GEOS."""

import numpy as np
import pytest
from shapely.geometry import Polygon
from shapely.validation import make_valid

from ContourWorkbench.geometry import (
    ContourError,
    Outline,
    difference_of,
    intersection_of,
    offset_region,
    union_of,
    united,
)
from ContourWorkbench.geometry.outlines.regions import booleans
from support import THOROUGH
from support.regions import polygon, random_loop, random_tiles, rectangle

PAIRS = 1000 if THOROUGH else 40
OPERATIONS = {"union": union_of, "difference": difference_of, "intersection": intersection_of}
DEFLECTION = 1e-4


def even_odd(loops, deflection):
    """Chords can cross where two arcs meet in a cusp, so GEOS first mends each polygon."""
    covered = Polygon()
    for loop in loops:
        covered = covered.symmetric_difference(make_valid(polygon(loop, deflection)).buffer(0))
    return covered.buffer(0)


def area(loops):
    return sum(loop.area for loop in loops)


def test_two_circles_give_the_lens_of_the_closed_form_in_arcs_of_their_radius():
    left, right = [Outline.circle((0, 0), 10)], [Outline.circle((0, 10), 10).reversed()]
    lens = 100 * (2 * np.pi / 3 - np.sqrt(3) / 2)
    disc = 100 * np.pi
    for operation, size in zip(
        OPERATIONS.values(), (2 * disc - lens, disc - lens, lens), strict=True
    ):
        (result,) = operation(left, right)
        assert result.area == pytest.approx(size, abs=1e-9)
        assert np.abs(result.spans.radii) == pytest.approx([10, 10])


def test_a_shared_side_vanishes_and_has_no_area():
    left, right = [rectangle(0, 0, 10, 10)], [rectangle(10, 0, 20, 10)]
    (joined,) = union_of(left, right)
    assert (len(joined), joined.area) == (4, 200)
    assert area(difference_of(left, right)) == 100
    assert intersection_of(left, right) == []


def test_a_loop_within_another_is_a_hole_only_in_the_same_region():
    outer, inner = rectangle(0, 0, 10, 10), rectangle(2, 2, 4, 4)
    assert area(union_of([outer, inner])) == 96
    assert area(union_of([outer], [inner])) == 100
    assert sorted(loop.area for loop in difference_of([outer], [inner])) == [-4, 100]


def test_more_than_two_regions():
    bars = [[rectangle(shift, 0, 10 + shift, 1)] for shift in (0, 6, 8)]
    assert [area(operation(*bars)) for operation in OPERATIONS.values()] == [18, 6, 2]


def test_equal_and_empty_regions():
    ring = [Outline.circle((0, 0), 5), Outline.circle((1, 0), 2)]
    assert difference_of(ring, ring) == difference_of([], ring) == intersection_of(ring, []) == []
    assert union_of() == union_of([], []) == []
    for same in (union_of(ring, ring), intersection_of(ring, ring), difference_of(ring, [])):
        assert area(same) == pytest.approx(21 * np.pi)


def test_an_inscribed_circle_leaves_four_corners():
    corners = difference_of([rectangle(-5, -5, 5, 5)], [Outline.circle((0, 0), 5).rotated(0.3)])
    assert [loop.area for loop in corners] == pytest.approx([25 - 6.25 * np.pi] * 4)


def test_what_is_no_region_is_refused(monkeypatch):
    square = rectangle(0, 0, 1, 1)
    with pytest.raises(ContourError, match=r"\(3, 4\): the outline is open"):
        union_of([square], [Outline([(3, 4), (5, 5)])])
    with pytest.raises(ContourError, match="in a list"):
        difference_of(square, square)
    monkeypatch.setattr(booleans, "MOST_SPANS", 7)
    with pytest.raises(ContourError, match="limit of 7"):
        intersection_of([square], [square])


def crossing(rng):
    return [random_loop(rng)], [random_loop(rng).translated(rng.uniform(-30, 30, 2))]


def tiles(rng):
    return random_tiles(rng), [
        loop.translated((0.5 * rng.integers(3), 0)) for loop in random_tiles(rng)
    ]


def rounded_tiles(rng):
    """Arcs that lie on one another, and that touch lines and arcs at and between their ends."""
    return [offset_region(united(random_tiles(rng, 5)), rng.choice([0.25, 0.5])) for _ in range(2)]


def discs_on_a_grid(rng):
    def discs():
        cells = np.argwhere(rng.random((3, 3)) < 0.6) * 2.0 + rng.integers(2, size=2)
        return [
            Outline.circle(cell, rng.choice([0.5, 1])).rotated(rng.random(), cell) for cell in cells
        ]

    return discs(), discs() if rng.random() < 0.5 else random_tiles(rng, 5)


def sharing_a_stretch(rng):
    """The second loop runs along the first from within one span to within another."""
    loop = random_loop(rng)
    while True:
        spans = loop.started_at(rng.integers(len(loop))).spans[: rng.integers(2, len(loop) + 1)]
        firsts, lasts = np.zeros(len(spans)), np.ones(len(spans))
        firsts[0], lasts[-1] = rng.uniform(0.1, 0.9, 2)
        shared = spans.between(firsts, lasts)
        apex = complex(*rng.uniform(-80, 80, 2))
        other = Outline(
            [*shared.starts, shared.ends[-1], apex], [*shared.bulges, 0, 0], closed=True
        )
        if polygon(other, 1e-3).is_valid:
            return [loop], [other]


def touching(rng):
    loop = random_loop(rng)
    span = loop.spans[rng.integers(len(loop))]
    fraction = rng.choice([0, rng.random()])
    radius = rng.uniform(1, 30)
    centre = span.points_at(fraction) + rng.choice([1j, -1j]) * radius * span.tangents_at(fraction)
    return [loop], [Outline.circle(centre, radius)]


def with_its_opening(rng):
    """What a cutter reaches of a pocket shares most of its border, and leaves it tangentially."""
    pocket = united([random_loop(rng)])
    radius = rng.uniform(0.5, 5)
    return pocket, offset_region(offset_region(pocket, -radius), radius)


KINDS = [
    crossing,
    tiles,
    rounded_tiles,
    discs_on_a_grid,
    sharing_a_stretch,
    touching,
    with_its_opening,
]


def random_pair(seed):
    """Two regions, mostly turned and moved so that rounding blurs what they share."""
    rng = np.random.default_rng(seed)
    regions = KINDS[seed % len(KINDS)](rng)
    if rng.random() < 0.3:
        return regions
    angle, shift = rng.uniform(0, 7), rng.normal(0, rng.choice([10, 1e4]), 2)
    return [[loop.rotated(angle).translated(shift) for loop in region] for region in regions]


@pytest.mark.parametrize("seed", range(PAIRS))
def test_random_pairs_combine_as_geos_has_it(seed):
    first, second = random_pair(seed)
    areas = [even_odd(region, DEFLECTION) for region in (first, second)]
    length = sum(loop.length for loop in [*first, *second])
    sizes = {}
    for name, operation in OPERATIONS.items():
        result = operation(first, second)
        expected = getattr(areas[0], name)(areas[1])
        sizes[name] = area(result)
        assert sizes[name] == pytest.approx(expected.area, abs=DEFLECTION * length), name
        assert (
            even_odd(result, DEFLECTION).symmetric_difference(expected).area
            <= 2 * DEFLECTION * length
        )
        # Exactness is beyond GEOS's polygons: every span lies on a border that was given.
        for loop in result:
            probes = np.append(loop.vertices, loop.spans.midpoints)
            assert (
                np.min([one.distance_to(probes) for one in [*first, *second]], axis=0).max() < 1e-6
            )
    whole = [area(united(region)) for region in (first, second)]
    assert sizes["union"] + sizes["intersection"] == pytest.approx(sum(whole), abs=1e-6 * length)
    assert sizes["difference"] + sizes["intersection"] == pytest.approx(whole[0], abs=1e-6 * length)
