"""Arc splines, against circles, Kramer's counts and claims, and Sabin's equations."""

import numpy as np
import pytest

from ContourWorkbench.geometry.core.errors import ContourError
from ContourWorkbench.geometry.outlines.arc_splines import controls, kramer
from ContourWorkbench.geometry.outlines.arc_splines.spline import METHODS, arc_spline

every_method = pytest.mark.parametrize("method", METHODS)


def on_circle(degrees, radius=10):
    return radius * np.exp(1j * np.radians(degrees))


def on_ellipse(count):
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False) + 0.1
    return 30 * np.cos(angles) + 18j * np.sin(angles)


def wander(seed, count=11):
    """Points with inflections, runs in line and runs nearly in line."""
    generator = np.random.default_rng(seed)
    turns = generator.uniform(-1, 1, count) * generator.choice([1, 1, 1, 0, 1e-4], count)
    return np.cumsum(generator.uniform(4, 20, count) * np.exp(1j * np.cumsum(turns)))


def gap(first, second):
    return max(
        one.distance_to(other.spans[:, None].points_at([0, 0.3, 0.7])).max()
        for one, other in ((first, second), (second, first))
    )


def corners(outline):
    return outline.vertices[:-1][np.abs(outline.turns) > 1e-6]


@every_method
@pytest.mark.parametrize("closed", [False, True])
def test_points_of_a_circle_give_that_circle(method, closed):
    points = on_circle(45 * np.arange(7 + closed))
    spline = arc_spline(points, method, closed=closed)
    assert spline.outline.spans.radii == pytest.approx([10] * (1 + closed))
    assert spline.outline.length == pytest.approx(np.pi * (20 if closed else 15))
    assert spline.remarks() == []


def test_three_points_make_a_circle():
    assert arc_spline(on_circle([0, 120, 240]), closed=True).outline.area == pytest.approx(
        100 * np.pi
    )


@every_method
def test_points_in_line_give_one_line(method):
    outline = arc_spline(np.array([0, 1, 4, 5, 9]) * (3 + 1j), method).outline
    assert outline.vertices.tolist() == [0, 27 + 9j]
    assert outline.bulges == pytest.approx([0], abs=1e-12)


@every_method
@pytest.mark.parametrize("remove_straights", [False, True])
def test_splines_turn_only_at_sharp_points_in_any_pose(method, remove_straights):
    def spline(points, sharp):
        return arc_spline(points, method, sharp=[sharp], remove_straights=remove_straights).outline

    for seed in range(15):
        points = wander(seed)
        outline = spline(points, 4)
        assert outline.vertices[[0, -1]] == pytest.approx(points[[0, -1]])
        assert corners(outline) == pytest.approx(points[[4] * len(corners(outline))])
        posed = spline(np.conj(points[::-1]) * 2j + 500, 6)
        assert (
            gap(posed, outline.mirrored().scaled(2).rotated(np.pi / 2).translated(500 + 0j)) < 1e-5
        )


@every_method
def test_a_closed_spline_may_start_anywhere(method):
    points = on_ellipse(14) * (1 + 0.2 * np.cos(np.arange(14) * 1.3))
    first, second = (
        arc_spline(np.roll(points, -shift), method, sharp=[6 - shift], closed=True).outline
        for shift in (0, 4)
    )
    assert gap(first, second) < 1e-9
    assert corners(first) == pytest.approx([points[6]])


@pytest.mark.parametrize(
    ("count", "closed", "step", "expected"),
    [(8, True, 99, 8), (9, False, 99, 10), (8, True, 2, 12), (9, False, 2, 13)],
)
def test_the_easy_frame_has_kramers_number_of_corners(count, closed, step, expected):
    sharp = range(0, count, 2) if step == 2 else []
    checked = controls.Controls.checked(on_ellipse(9)[:count], sharp, closed)
    assert len(kramer.easy_frame(checked)[0]) + (not closed) == expected


def test_the_middle_points_of_an_inflection_are_corners_of_the_frame():
    points = [0j, 10 + 5j, 20 - 5j, 30]
    frame, _ = kramer.easy_frame(controls.Controls.checked(points, [], False))
    assert frame[2:4].tolist() == points[1:3]


@pytest.mark.parametrize("method", ["easy", "biarc"])
def test_a_straight_run_stays_straight(method):
    outline = arc_spline([0j, 10, 20, 30, 36 + 8j, 42 + 16j, 48 + 24j], method).outline
    assert outline.distance_to(np.linspace(0j, 20, 9)).max() < 1e-9
    assert len(corners(outline)) == 0


def test_runs_nearly_in_line_leave_room_for_the_arc_between_them():
    outline = arc_spline([1e-5j, 10, 20, 26 + 8j, 32 + 16.00001j]).outline
    assert np.abs(outline.spans.radii).min() > 5


def test_the_expert_method_copies_a_slot_exactly():
    right = [0j, 7, 20, *(20 + 10j + on_circle([-50, 0, 30]))]
    outline = arc_spline([*right, 20 + 20j, 9 + 20j, 20j, 10j - 10], "expert", closed=True).outline
    assert len(outline) == 4
    assert outline.area == pytest.approx(400 + 100 * np.pi)


def test_the_biarc_method_has_only_arcs_and_meets_convex_points():
    points = on_ellipse(9)
    outline = arc_spline(points, "biarc", closed=True).outline
    assert len(outline) == 18
    assert outline.bulges.min() > 0
    assert outline.distance_to(points).max() < 1e-12


@pytest.mark.parametrize(
    ("points", "reach"),
    [(on_ellipse(20)[:17], 2), (10 * np.arange(17) + 4j * (-1) ** np.arange(17), 3)],
    ids=["convex", "inflected"],
)
def test_in_the_biarc_method_a_point_acts_locally(points, reach):
    moved = points + (np.arange(17) == 8) * (0.2 + 0.3j)
    before, after = (arc_spline(each, "biarc").outline for each in (points, moved))
    samples = before.polyline(1e-3).vertices
    changed = samples[after.distance_to(samples) > 1e-9]
    nearest = np.abs(changed[:, None] - points).argmin(axis=1)
    assert 1 <= np.abs(nearest - 8).max() <= reach


def test_through_meets_every_point_with_an_arc_to_each():
    for seed in range(30):
        points = wander(seed)
        outline = arc_spline(points, "through").outline
        assert outline.distance_to(points).max() < 1e-7
        assert len(outline) <= len(points) - 2
    assert len(arc_spline(on_ellipse(9), "through", closed=True).outline) == 9


def test_through_changes_arcs_at_the_incentres():
    points = on_ellipse(9)
    outline = arc_spline(points, "through", closed=True).outline
    # At the incentre, Sabin's c = 0, the tangent is parallel to the chord.
    headings = np.angle(outline.spans.start_tangents)
    assert np.sort(headings) == pytest.approx(np.sort(np.angle(np.roll(points, -1) - points)))


def test_through_takes_end_tangents():
    points = [0j, 10 + 6j, 20, 30 + 2j]
    outline = arc_spline(points, "through", start_tangent=2j, end_tangent=1 + 1j).outline
    assert outline.spans.start_tangents[0] == pytest.approx(1j)
    assert outline.spans.end_tangents[-1] == pytest.approx(np.exp(0.25j * np.pi))
    assert outline.distance_to(np.array(points)).max() < 1e-9
    assert len(outline) == 4


def test_through_stays_near_the_points_of_kramers_figure_13():
    points = 10 * np.arange(8) + 4j * (np.arange(8) == 1)
    samples = arc_spline(points, "through").outline.polyline(0.01).vertices
    assert np.abs(samples[samples.real > 40].imag).max() < 0.1


def test_removing_straights_leaves_only_arcs():
    points = on_ellipse(9)
    assert (arc_spline(points, closed=True).outline.bulges == 0).any()
    assert arc_spline(points, closed=True, remove_straights=True).outline.bulges.min() > 0


@pytest.mark.parametrize(
    ("method", "points", "message"),
    [
        ("easy", [0j, 0, 10, 5 + 5j], "point 2 (10, 0): the direction changes by 135°"),
        ("expert", on_circle([0, 90, 180]), "point 1 (0, 10): its arc sweeps 180°"),
        ("expert", [0j, 5 + 2j, 10, 15 + 2j, 20], "point 2 (10, 0): the arcs on its two sides"),
        ("through", [0j, 10, 1 + 1j], "point 0 (0, 0): the spline strays"),
        ("through", [20 + 20j, 20 + 30j, 20 + 40j, 20j, 10 + 40j], "crosses itself"),
    ],
)
def test_broken_guidelines_name_the_point(method, points, message):
    assert any(message in str(remark) for remark in arc_spline(points, method).remarks())


@every_method
def test_wild_points_give_an_error_or_a_tangent_spline_that_never_strays_silently(method):
    generator = np.random.default_rng(5)
    made = 0
    for _ in range(60):
        points = generator.integers(0, 5, (7, 2)) @ [10, 10j]
        try:
            spline = arc_spline(points, method)
        except ContourError:
            continue
        made += 1
        assert len(corners(spline.outline)) <= (points[0] == points[-1])
        assert spline.remarks() or spline.outline.length < 1.5 * np.abs(np.diff(points)).sum()
    assert made > 25


@pytest.mark.parametrize(
    ("points", "options", "message"),
    [
        ([1j, 1j], {}, "needs two different points"),
        ([0j, 1], {"closed": True}, "needs three"),
        ([0j, np.nan], {}, "point 1 is not a finite"),
        ([0j, 2, 1], {}, r"point 1 \(2, 0\): the points double back"),
        ([0j, 1], {"sharp": [2]}, "no point 2"),
        ([0j, 1], {"method": "best"}, "no method 'best'"),
        ([0j, 1, 2 + 1j, 4j], {"method": "expert"}, "odd number of points, not 4"),
        ([0j, 1, 2 + 1j], {"method": "expert", "sharp": [1]}, "inside an arc"),
        ([0j, 1], {"start_tangent": 1j}, "end tangents are for"),
        ([0j, 1], {"method": "through", "end_tangent": -1 + 0j}, "straight back"),
        (np.arange(controls.MOST_POINTS + 1) * 1j, {}, "limit of 20,000"),
    ],
)
def test_bad_input_is_refused(points, options, message):
    with pytest.raises(ContourError, match=message):
        arc_spline(points, **options)
