"""Sabin's 24 algorithms, against arcs made from a centre, a radius and two angles."""

import cmath
import math
from types import SimpleNamespace

import numpy as np
import pytest
import shapely.geometry
from hypothesis import given
from hypothesis import strategies as st

from ContourWorkbench.geometry import ContourError, Outline, Spans, format_outlines, parse_outlines
from ContourWorkbench.geometry.outlines import bulges

approx = pytest.approx
SLOT = Outline([(0, 0), (30, 0), (30, 10), (0, 10)], [0, 1, 0, 1], closed=True)


@pytest.fixture
def arcs():
    random = np.random.default_rng(1)
    count = 500
    centre = random.uniform(-50, 50, count) + 1j * random.uniform(-50, 50, count)
    radius, first = random.uniform(0.5, 40, count), random.uniform(0, math.tau, count)
    sense = random.choice([-1, 1], count)
    sweep = sense * random.uniform(0.01, math.radians(350), count)

    def at(fraction):
        return centre + radius * np.exp(1j * (first + fraction * sweep))

    def tangent(fraction):
        return 1j * sense * (at(fraction) - centre) / radius

    return SimpleNamespace(
        centre=centre,
        radius=radius,
        sense=sense,
        sweep=sweep,
        at=at,
        tangent=tangent,
        pole=centre + (at(0.5) - centre) / np.cos(sweep / 2),
        opposite=2 * centre - at(0.5),
        spans=Spans(at(0), at(1), np.tan(sweep / 4)),
    )


def test_constructions(arcs):
    ends, half = (arcs.at(0), arcs.at(1)), arcs.sweep / 2
    minor = np.abs(arcs.sweep) < math.pi
    for found in (
        bulges.from_angle(half),
        bulges.from_sine_cosine(7 * np.sin(half), 7 * np.cos(half)),
        bulges.from_start_tangent(*ends, 3 * arcs.tangent(0)),
        bulges.from_end_tangent(*ends, 3 * arcs.tangent(1)),
        bulges.from_point_on_arc(*ends, arcs.at(0.3)),
        bulges.from_point_opposite(*ends, arcs.opposite),
        bulges.from_centre(*ends, arcs.centre, arcs.sense > 0),
        bulges.from_radius(*ends, arcs.sense * arcs.radius, ~minor),
    ):
        assert found == approx(arcs.spans.bulges)
    assert bulges.from_pole(*ends, arcs.pole)[minor] == approx(arcs.spans.bulges[minor])


def test_constructions_keep_their_digits_on_flat_and_nearly_full_arcs():
    assert bulges.from_radius(0j, 2 + 0j, 1e9) == approx(5e-10, rel=1e-12, abs=0)
    assert bulges.from_sine_cosine(1e-9, -1.0) == approx(2e9)


def test_constructions_refuse_impossible_data():
    with pytest.raises(ContourError, match="less than half"):
        bulges.from_radius(0j, 2 + 0j, 0.9)
    with pytest.raises(ContourError, match="equally far"):
        bulges.from_centre(0j, 2 + 0j, 0.5 + 1j, True)


def test_properties(arcs):
    spans = arcs.spans
    assert spans.angles == approx(arcs.sweep / 2)
    assert spans.cosines + 1j * spans.sines == approx(np.exp(0.5j * arcs.sweep))
    assert spans.start_tangents == approx(arcs.tangent(0))
    assert spans.end_tangents == approx(arcs.tangent(1))
    assert spans.tangents_at(0.2) == approx(arcs.tangent(0.2))
    assert spans.midpoints == approx(arcs.at(0.5))
    assert spans.opposite_midpoints == approx(arcs.opposite)
    assert spans.centres == approx(arcs.centre)
    assert spans.radii == approx(arcs.sense * arcs.radius)
    assert spans.poles == approx(arcs.pole)
    assert spans.points_at(0.8) == approx(arcs.at(0.8))
    assert spans.lengths == approx(arcs.radius * np.abs(arcs.sweep))
    assert spans.segment_areas == approx(arcs.radius**2 * (arcs.sweep - np.sin(arcs.sweep)) / 2)


def test_position_of_a_point(arcs):
    spans, inside = arcs.spans, arcs.centre + 0.75 * (arcs.at(0.3) - arcs.centre)
    assert np.sign(spans.side_of(inside)) == approx(arcs.sense)
    assert spans.signed_distances(inside) == approx(arcs.sense * arcs.radius / 4)
    assert spans.fractions_of(inside) == approx(0.3)
    assert (spans.beyond_ends(arcs.at(0.1)) < 0).all()
    assert (spans.beyond_ends(arcs.opposite) > 0).all()


def test_rational_points_run_along_the_arc(arcs):
    for parameter in (0, 0.5, 1):
        assert arcs.spans.rational_points_at(parameter) == approx(arcs.at(parameter))
    assert np.abs(arcs.spans.rational_points_at(0.2) - arcs.centre) == approx(arcs.radius)


def test_bounds_are_tight(arcs):
    samples = arcs.at(np.linspace(0, 1, 2001)[:, None])
    low, high = arcs.spans.bounds
    assert low == approx(samples.real.min(0) + 1j * samples.imag.min(0), abs=1e-4)
    assert high == approx(samples.real.max(0) + 1j * samples.imag.max(0), abs=1e-4)


def test_measures_of_a_slot():
    assert SLOT.length == approx(60 + 10 * math.pi)
    assert SLOT.area == approx(300 + 25 * math.pi)
    assert SLOT.bounds == approx((-5, 0, 35, 10))
    assert SLOT.distance_to((40, 5)) == approx(5)
    assert SLOT.translated((1e6, 1e6)).area == approx(SLOT.area, rel=1e-10)


def test_distance_agrees_with_geos():
    random = np.random.default_rng(2)
    steps = random.normal(size=(300, 2)) * random.choice([0.01, 1, 30], (300, 1))
    outline = Outline(steps.cumsum(0), random.uniform(-2, 2, 299) * (random.random(299) < 0.5))
    line = shapely.geometry.LineString(outline.polyline(1e-3).points)
    points = random.uniform(-300, 300, (150, 2))
    expected = [line.distance(shapely.geometry.Point(point)) for point in points]
    assert outline.distance_to(points) == approx(expected, abs=1e-3)


def test_transformations_move_every_point_of_the_curve():
    outline = Outline([(0, 0), (4, 1), (5, 6)], [0.4, -1.7])
    before = outline.spans.points_at(0.3)
    for moved, expected in (
        (outline.translated((1, 2)), before + 1 + 2j),
        (outline.rotated(1.0, (2, 0)), 2 + (before - 2) * cmath.exp(1j)),
        (outline.scaled(2.5), 2.5 * before),
        (outline.mirrored((3, 0), (0, 2)), 6 - before.conj()),
    ):
        assert moved.spans.points_at(0.3) == approx(expected)
    assert outline.reversed().spans.points_at(0.7) == approx(before[::-1])
    assert SLOT.started_at(3).area == approx(SLOT.area)


def test_an_outline_cannot_be_changed():
    points = np.array([0, 1, 1j])
    outline = Outline(points)
    points[0] = 9
    assert outline.vertices[0] == 0
    with pytest.raises(ValueError, match="read-only"):
        outline.bulges[0] = 1


@pytest.mark.parametrize(
    ("points", "factors"),
    [
        ([], None),
        ([(0, 0)], None),
        ([(0, 0), (0, 0)], None),
        ([(0, 0), (math.nan, 1)], None),
        ([(0, 0, 0), (1, 1, 1)], None),
        ([(0, 0), (1, 1)], [math.inf]),
        ([(0, 0), (1, 1)], [0, 0]),
    ],
)
def test_bad_outlines_are_refused(points, factors):
    with pytest.raises(ContourError):
        Outline(points, factors)


def test_text_is_sabins_format_and_loses_nothing():
    assert format_outlines([Outline([(0, 0), (2, 0)], [0.5])], "lug") == (
        "1 lug\n0.0 0.0 0.0\n2.0 0.0 0.5\n"
    )
    outlines = [SLOT.rotated(0.3), Outline.circle((1, 1), 1 / 3)]
    text = format_outlines(outlines)
    assert parse_outlines(text) == outlines
    assert parse_outlines("\ufeff" + text.replace("\n", "\r\n\r\n").replace(" ", "\t")) == outlines


@pytest.mark.parametrize(
    ("text", "message"),
    [("2\n0 0 0\n1 0 0\n", "Line 1: 2 spans need 3"), ("1\n0 0 0\n1,5 0 0\n", "Line 3")],
)
def test_bad_text_names_its_line(text, message):
    with pytest.raises(ContourError, match=message):
        parse_outlines(text)


@given(st.lists(st.tuples(st.integers(0, 200), st.text("0123456789.-+e nNa\n²٣_\0", max_size=6))))
def test_damaged_text_gives_outlines_or_a_contour_error(edits):
    text = format_outlines([SLOT, SLOT])
    for position, inserted in edits:
        text = text[:position] + inserted + text[position + 1 :]
    try:
        outlines = parse_outlines(text)
    except ContourError:
        return
    assert all(0 < outline.length < math.inf for outline in outlines)
