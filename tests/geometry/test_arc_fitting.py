"""The fit of arcs, measured against dense points of the true curve."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import trapezoid
from scipy.interpolate import BSpline
from scipy.special import fresnel

from ContourWorkbench.geometry import ContourError, Outline, Spans
from ContourWorkbench.geometry.core.plane import unit
from ContourWorkbench.geometry.outlines.crossings import intersection_points
from ContourWorkbench.geometry.outlines.fitting import search
from ContourWorkbench.geometry.outlines.fitting.fit import fit_sources
from ContourWorkbench.geometry.outlines.fitting.inputs import source_of_function, source_of_points
from ContourWorkbench.geometry.outlines.fitting.joined_sources import JoinedSources
from ContourWorkbench.geometry.outlines.fitting.sides import on_side
from ContourWorkbench.geometry.outlines.fitting.source import FitOptions, FitSource
from ContourWorkbench.geometry.outlines.fitting.verify import measure

SMOOTH = np.radians(0.01)


def ellipse(t):
    return 60 * np.cos(2 * np.pi * t) + 25j * np.sin(2 * np.pi * t)


def fit_function(function, tolerance=0.01, side="both", **options):
    source = source_of_function(function, 0, 1, tolerance / 200)
    return fit_sources(on_side([source], side), FitOptions(tolerance, **options))


def fit_outline(outline, tolerance=0.01, **options):
    source = FitSource(outline, np.ones(len(outline), dtype=bool))
    return fit_sources([source], FitOptions(tolerance, **options))


def fit_points(points, tolerance=0.01, closed=False):
    source, _ = source_of_points(points, closed=closed, widest_gap=0)
    return fit_sources([source], FitOptions(tolerance))


def along(outline, count=30):
    return outline.spans[:, None].points_at(np.linspace(0, 1, count)).ravel()


def distance(one, other):
    return max(one.distance_to(along(other)).max(), other.distance_to(along(one)).max())


def distance_to_function(outline, function):
    points = function(np.linspace(0, 1, 20_001))
    polyline = Outline(points[np.append(True, np.diff(points) != 0)])
    return max(outline.distance_to(points).max(), polyline.distance_to(along(outline)).max())


def corners(outline):
    return outline.vertices[:-1][np.abs(outline.turns) > SMOOTH]


def random_spline(seed):
    """With loops and inflections, and for odd seeds a repeated pole, which may make a cusp."""
    random = np.random.default_rng(seed)
    degree = random.integers(2, 6)
    count = degree + random.integers(1, 7)
    poles = ([1, 1j] @ random.normal(size=(2, count))) * 10 ** random.uniform(-1, 1.5)
    if seed % 2:
        poles[count // 2] = poles[count // 2 - 1]
    knots = np.r_[[0] * degree, np.linspace(0, 1, count - degree + 1), [1] * degree]
    return BSpline(knots, poles, degree)


def random_outline(seed):
    """Lines and arcs of very different lengths, with smooth joints, kinks and corners."""
    random = np.random.default_rng(seed)
    sweeps = random.normal(size=25) * random.choice([0, 0.8], 25)
    kinks = random.normal(size=25) * random.choice([0, 0.002, 0.08, 1], 25)
    chords = 10 ** random.uniform(-2.5, 1.5, 25) * np.exp(
        1j * (np.cumsum(kinks + sweeps) - sweeps / 2)
    )
    return Outline(np.append(0, np.cumsum(chords)), np.tan(sweeps / 4))


def polygon(sides, radius):
    return Outline(radius * np.exp(2j * np.pi * np.arange(sides) / sides), closed=True)


@pytest.mark.parametrize("tolerance", [0.01, 0.001])
def test_a_cornu_spiral_takes_the_count_that_sabin_derives(tolerance):
    def spiral(t):
        sine, cosine = fresnel(1.5 * t)
        return 50 * (cosine + 1j * sine)

    change_of_curvature, length = 1.5 * np.pi / 50, 75
    least = np.cbrt(change_of_curvature * length**2 / (72 * np.sqrt(3) * tolerance))
    (outline,) = fit_function(spiral, tolerance).outlines
    assert least - 1 <= len(outline) <= least + 1
    assert distance_to_function(outline, spiral) <= tolerance


@pytest.mark.parametrize("tolerance", [0.01, 1e-5])
def test_an_ellipse_is_near_the_asymptotic_least_count(tolerance):
    angle = np.linspace(0, 2 * np.pi, 4001)
    speed = np.hypot(60 * np.sin(angle), 25 * np.cos(angle))
    slope = np.gradient(60 * 25 / speed**3, angle) / speed
    least = trapezoid(np.cbrt(np.abs(slope) / (72 * np.sqrt(3) * tolerance)) * speed, angle)
    (outline,) = fit_function(ellipse, tolerance).outlines
    assert len(outline) <= 1.05 * least + 1
    assert outline.closed and len(corners(outline)) == 0
    assert outline.distance_to(ellipse(np.linspace(0, 1, 9001))).max() <= tolerance


@pytest.mark.parametrize("start", [0.02, 0.06, 0.19, 0.22])
def test_the_start_of_an_ellipse_does_not_cost_pieces(start):
    assert len(fit_function(lambda t: ellipse(t + start)).outlines[0]) <= 21


@pytest.mark.parametrize("seed", range(18))
def test_random_splines_keep_the_tolerance_and_their_ends(seed):
    spline, tolerance = random_spline(seed), [0.1, 0.01, 0.001][seed % 3]
    fit = fit_function(spline, tolerance)
    (outline,) = fit.outlines
    assert distance_to_function(outline, spline) <= fit.deviation + 2e-6
    assert fit.deviation <= tolerance
    assert outline.vertices[[0, -1]] == pytest.approx(spline([0, 1]), abs=1e-9)
    assert len(corners(outline)) <= seed % 2


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("tangent", [True, False])
def test_random_outlines_keep_the_tolerance_and_exactly_their_corners(seed, tangent):
    source = random_outline(seed)
    fit = fit_outline(source, tangent=tangent)
    (outline,) = fit.outlines
    assert distance(source, outline) <= fit.deviation + 1e-7
    assert fit.deviation <= 0.01
    sharp = set(source.vertices[:-1][np.abs(source.turns) > np.radians(10)])
    assert sharp == set(corners(outline)) if tangent else sharp <= set(outline.vertices)


def test_the_cusps_of_an_astroid_stay_sharp():
    def astroid(t):
        return 30 * np.cos(0.1 + 2 * np.pi * t) ** 3 + 30j * np.sin(0.1 + 2 * np.pi * t) ** 3

    (outline,) = fit_function(astroid).outlines
    assert np.sort_complex(corners(outline).round(4)) == pytest.approx([-30, -30j, 30j, 30])


@pytest.mark.parametrize("tolerance", [0.1, 0.01])
@pytest.mark.parametrize("place", [0.3, 0.41, 0.5, 0.77])
def test_a_cusp_is_one_corner_without_specks(place, tolerance):
    def cusp(t):
        return (40 + 9j) * (t - place) ** 2 + 70j * (t - place) ** 3

    (outline,) = fit_function(cusp, tolerance).outlines
    assert corners(outline) == pytest.approx([0], abs=tolerance / 100)
    assert outline.spans.lengths.min() > tolerance


def test_each_hairpin_takes_a_few_pieces():
    def zigzag(t):
        x = 0.01 + 0.02 * t
        return 50 * x + 50j * x * np.sin(1 / x)

    (outline,) = fit_function(zigzag).outlines
    assert len(outline) <= 3 * 21 and len(corners(outline)) == 0
    assert distance_to_function(outline, zigzag) <= 0.01


@pytest.mark.parametrize("scale", [1e-3, 1e4])
def test_the_size_and_the_pose_do_not_matter(scale):
    def posed(t):
        return scale * (np.conj(ellipse(0.3 - t)) * np.exp(0.7j) + 20)

    (outline,) = fit_function(posed, 0.01 * scale).outlines
    assert len(outline) <= 24
    assert distance_to_function(outline, posed) <= 0.01 * scale


def test_the_fallback_alone_holds_the_tolerance(monkeypatch):
    monkeypatch.setattr(search, "_GROWING_ROUNDS", 0)
    monkeypatch.setattr(search, "_THINNING_ROUNDS", 0)
    for curve in (ellipse, random_spline(4)):
        (outline,) = fit_function(curve).outlines
        assert distance_to_function(outline, curve) <= 0.01
        assert len(corners(outline)) == 0


def test_the_measured_deviation_bounds_the_true_one_even_for_a_bad_piece():
    random = np.random.default_rng(1)
    for _ in range(150):
        points = [1, 1j] @ random.normal(size=(2, 5))
        source = Outline(points[:3], random.normal(size=2) * 0.4)
        ends = points[[0, 2]] + points[3:] * 0.3
        piece = Spans(ends[:1], ends[1:], random.normal(size=1) * 2)
        joined = JoinedSources([FitSource(source, np.ones(2, dtype=bool))], 1)
        (measured,), _ = measure(joined, piece, joined.starts[:1], joined.ends[1:])
        assert distance(source, Outline(ends, piece.bulges)) <= measured + 1e-9


@pytest.mark.parametrize("radius", [3.5, 25])
def test_a_polygon_within_the_tolerance_of_a_circle_becomes_one(radius):
    (outline,) = fit_outline(polygon(90, radius)).outlines
    assert outline.spans.radii == pytest.approx([radius, radius], abs=0.01)


def test_a_coarse_polygon_keeps_its_lines_with_small_arcs_between():
    source = polygon(36, 50)
    (outline,) = fit_outline(source).outlines
    lines = outline.spans[outline.bulges == 0]
    assert (len(lines), len(outline), len(corners(outline))) == (36, 72, 0)
    assert source.distance_to(np.append(lines.starts, lines.ends)).max() < 1e-7
    assert fit_outline(source, corner_angle=np.radians(9)).outlines == [source]
    assert fit_outline(source, tangent=False).outlines == [source]


@pytest.mark.parametrize("dense_line", [True, False])
@pytest.mark.parametrize("step", [0.1, 0.137, 0.31])
def test_a_line_into_an_arc_has_no_ripple(step, dense_line):
    s = np.arange(-100, 15, step)
    s = s if dense_line else np.append(-100, s[s > -step])
    (outline,) = fit_points(np.where(s < 0, s, 10j - 10j * np.exp(1j * s / 10))).outlines
    assert outline.spans.radii == pytest.approx([np.inf, 10], abs=0.05)


def test_lines_and_arcs_stay_if_nothing_is_gained():
    slot = Outline([(0, 0), (30, 0), (30, 10), (0, 10)], [0, 1, 0, 1], closed=True)
    fit = fit_outline(slot)
    assert (fit.outlines, fit.deviation) == ([slot], 0)


def test_a_run_of_too_many_arcs_is_thinned():
    (fine,) = fit_function(ellipse, 0.0005).outlines
    (coarse,) = fit_outline(fine).outlines
    assert len(coarse) <= 25 < len(fine) / 2
    assert distance(fine, coarse) <= 0.01


def test_scatter_within_the_tolerance_makes_no_corners_but_a_real_corner_stays():
    random = np.random.default_rng(2)
    scatter = [1, 1j] @ random.uniform(-0.002, 0.002, (2, 4001))
    t = np.linspace(-1, 1, 4001)
    points = 20 * t + 10j * np.abs(np.sin(2 * t)) + scatter
    (outline,) = fit_points(points).outlines
    assert len(outline) < 20
    assert corners(outline) == pytest.approx([0], abs=0.03)
    assert distance(outline, Outline(points)) <= 0.01


def test_rounded_coordinates_make_no_corners():
    x = np.linspace(0, 20, 2001)
    points = (x + 5j * np.sin(x / 3)).round(2)
    (outline,) = fit_points(points, 0.02).outlines
    assert len(outline) < 12 and len(corners(outline)) == 0
    assert distance(outline, Outline(points)) <= 0.02


def test_without_tangency_there_are_never_more_pieces():
    curves = [ellipse, *map(random_spline, range(4))]
    smooth, kinked = (
        np.array([len(fit_function(curve, tangent=tangent).outlines[0]) for curve in curves])
        for tangent in (True, False)
    )
    assert (kinked <= smooth).all() and kinked.sum() < smooth.sum()


@pytest.mark.parametrize(("side", "sign"), [("outside", 1), ("inside", -1)])
@pytest.mark.parametrize("way", [1, -1])
def test_a_one_sided_fit_stays_on_its_side(side, sign, way):
    def radius(angle):
        return 30 + 6 * np.cos(3 * angle) + 4 * np.abs(np.sin(angle))

    def lobes(t):
        return radius(way * 2 * np.pi * t) * np.exp(way * 2j * np.pi * t)

    (outline,) = fit_function(lobes, side=side).outlines
    points = along(outline, 200)
    assert (sign * (np.abs(points) - radius(np.angle(points)))).min() > -1e-5
    assert distance_to_function(outline, lobes) <= 0.01
    assert len(corners(outline)) == 2


def test_outside_a_region_is_inside_its_holes():
    loops = [polygon(200, 20), polygon(200, 10)]
    sources = on_side([FitSource(loop, np.ones(200, dtype=bool)) for loop in loops], "outside")
    border, hole = fit_sources(sources, FitOptions()).outlines
    assert np.abs(along(border)).min() >= 20
    assert np.abs(along(hole)).max() <= 10 * np.cos(np.pi / 200)


def test_a_one_sided_fit_keeps_within_a_narrow_gap_or_is_refused():
    def fit_ring(gap):
        def grown(t):
            return ellipse(t + 0.1) + gap * unit(ellipse(t + 0.35) * -1j)

        sources = [source_of_function(curve, 0, 1, 1e-5) for curve in (grown, ellipse)]
        return fit_sources(on_side(sources, "inside"), FitOptions(0.1)).outlines

    border, hole = fit_ring(0.02)
    assert len(intersection_points([border, hole])) == 0
    assert distance_to_function(hole, ellipse) < 0.02
    with pytest.raises(ContourError, match="too narrow"):
        fit_ring(0.001)


def test_an_open_curve_has_no_outside():
    with pytest.raises(ContourError, match="open here"):
        fit_function(random_spline(0), side="outside")


@pytest.mark.parametrize("tangent", [True, False])
@pytest.mark.parametrize("side", ["both", "outside"])
def test_no_arc_exceeds_the_largest_radius(tangent, side):
    (outline,) = fit_function(ellipse, side=side, largest_radius=100, tangent=tangent).outlines
    assert np.abs(outline.spans.radii[outline.bulges != 0]).max() <= 100 + 1e-6
    assert distance_to_function(outline, ellipse) <= 0.01
    assert not tangent or len(corners(outline)) == 0


def test_an_existing_arc_gives_way_to_the_largest_radius():
    source = Outline([(0, 0), (50, 0)], [0.005])
    (outline,) = fit_outline(source, largest_radius=1000).outlines
    assert np.abs(outline.spans.radii[outline.bulges != 0]).max() <= 1000 + 1e-6
    assert distance(source, outline) <= 0.01


def test_pieces_reach_the_shortest_length_or_are_reported():
    source = Outline([0, 20, 20 + 20 * np.exp(0.1j)])
    assert fit_outline(source).outlines[0].spans.lengths.min() < 0.7
    fit = fit_outline(source, shortest_piece=0.7)
    assert fit.outlines[0].spans.lengths.min() >= 0.7 and not fit.remarks
    fit = fit_outline(source, shortest_piece=5)
    assert distance(source, fit.outlines[0]) <= 0.01
    assert "below the shortest length: 1" in str(fit.remarks[0])


def test_a_function_that_jumps_is_refused():
    with pytest.raises(ContourError, match=r"\(0.3, 0\): the curve jumps"):
        fit_function(lambda t: t + 1j * (t > 0.3))


def test_a_source_that_is_less_exact_than_the_tolerance_is_refused():
    source = replace(source_of_function(ellipse, 0, 1, 1e-4), slack=0.02)
    with pytest.raises(ContourError, match=r"at least 0\.04 mm"):
        fit_sources([source], FitOptions())
