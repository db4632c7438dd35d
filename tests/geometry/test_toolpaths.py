import numpy as np
import pytest

from ContourWorkbench.geometry import ContourError, Outline, Spans, united
from ContourWorkbench.geometry.toolpaths.cutting import Cutting
from ContourWorkbench.geometry.toolpaths.planning import plan
from ContourWorkbench.geometry.toolpaths.safe_arcs import machinable, on_grid, printed_offsets
from support.regions import distance_error, dumbbell, random_loop, rectangle

circle = Outline.circle
LINE = Outline([(0, 0), (40, 0)])
PLATE = rectangle(0, 0, 60, 40)


def planned(outlines, side, radius=3, depth=2, step_down=2, **options):
    return plan(outlines, Cutting(side, radius, depth, step_down, **options))


def path_of(cut):
    closed = abs(cut.spans.ends[-1] - cut.spans.starts[0]) < 1e-9
    return Outline.from_spans(cut.spans, closed=closed)


def depth_at(cut, point):
    return cut.depths[1][np.abs(cut.spans.ends - point) < 1e-3].max()


@pytest.mark.parametrize(("direction", "sense"), [("auto", 1), ("climb", 1), ("conventional", -1)])
def test_holes_come_first_and_from_the_other_side(direction, sense):
    for plate in (PLATE, PLATE.reversed()):
        cuts = planned([plate, circle(30 + 20j, 8)], "outside", direction=direction).cuts
        expected = [25 * np.pi, -(2400 + 600 + 9 * np.pi)]
        assert [sense * path_of(cut).area for cut in cuts] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("side", "direction", "start"),
    [
        ("left", "auto", 3.5j),
        ("right", "auto", -3.5j),
        ("left", "climb", 3.5j),
        ("right", "climb", 40 - 3.5j),
        ("left", "conventional", 40 + 3.5j),
        ("right", "conventional", -3.5j),
    ],
)
def test_the_side_of_an_open_outline_does_not_depend_on_the_direction(side, direction, start):
    (cut,) = planned([LINE], side, direction=direction, allowance=0.5).cuts
    assert cut.spans.starts == pytest.approx([start], abs=1e-4)


def test_random_outlines_are_cut_at_the_radius_in_unbroken_moves():
    rng = np.random.default_rng(1)
    for side in ["inside", "outside", "left", "right"] * 10:
        loop = random_loop(rng)
        if side in ("left", "right"):
            loop = Outline(loop.vertices[:-1], loop.bulges[:-1])
        walls = united([loop]) if loop.closed else [loop]
        options = {"ramp_angle": rng.choice([0, 0.05]), "end_depth": rng.choice([None, 1])}
        for cut in planned([loop], side, radius=1.5, depth=5, **options).cuts:
            assert np.abs(cut.spans.starts[1:] - cut.spans.ends[:-1]).max(initial=0) < 1e-5
            assert distance_error([cut], walls, 1.5) < 1e-4
            assert 0 <= cut.depths.min() <= cut.depths.max() <= 5


def test_slots_and_holes_of_exactly_the_cutter_size_are_cut():
    slot = Outline([0j, 20, 20 + 6j, 6j], [0, 1, 0, 1], closed=True)
    result = planned([slot, circle(40 + 0j, 3)], "inside")
    assert [path_of(cut).length for cut in result.cuts] == pytest.approx([40, 0], abs=1e-3)
    assert result.remarks == []


def test_places_out_of_reach_are_reported_worst_first():
    result = planned([dumbbell(), circle(70 + 0j, 2)], "inside")
    hole, *necks = result.remarks[:3]
    assert "not cut at all" in hole.message
    assert sorted(np.round(neck.place, 4).imag for neck in necks) == [8, 12]
    (corners,) = result.remarks[3:]
    assert corners.message.startswith("8 inside corners keep the cutter's radius, with up to 1.24")
    assert result.unreached.lengths.sum() == pytest.approx(4 * np.pi + 20 + 8 * 6, abs=1e-3)
    assert planned([PLATE], "outside").remarks == []


@pytest.mark.parametrize(
    ("outline", "side", "options", "message"),
    [
        (LINE, "inside", {}, "is open"),
        (circle(0j, 2), "inside", {}, "fits nowhere"),
        (LINE, "on", {"allowance": 1}, "no side"),
        (LINE, "left", {"allowance": -3}, "negative allowance"),
        (LINE, "on", {"end_depth": -1}, "above the top"),
        (LINE, "on", {"depths_at": {5j: 1}}, "not on what is cut"),
        (LINE, "on", {"step_down": 0}, "step down"),
        (LINE, "on", {"ramp_angle": 1e-9}, "limit"),
    ],
)
def test_doubtful_cuts_are_refused(outline, side, options, message):
    with pytest.raises(ContourError, match=message):
        planned([outline], side, **options)


def test_a_start_point_applies_to_the_nearest_outline():
    cuts = planned([PLATE, circle(30 + 20j, 8)], "outside", start_point=47 + 50j).cuts
    assert cuts[1].spans.starts[0] == pytest.approx(47 + 43j, abs=1e-4)


def test_shuffled_holes_are_toured_and_everything_precedes_the_loop_around_it():
    rng = np.random.default_rng(2)
    holes = [circle(complex(10 * (n % 12), 10 * (n // 12)), 1) for n in rng.permutation(144)]
    outlines = [rectangle(-5, -5, 120, 120), *holes, Outline([(115, 115), (116, 116)])]
    paths = [path_of(cut) for cut in planned(outlines, "on").cuts]
    assert (len(paths), paths[-1].area) == (146, pytest.approx(125**2))
    assert np.abs(np.diff([path.vertices[0] for path in paths])).sum() < 1.1 * 1440


def test_passes_are_a_step_down_apart():
    (cut,) = planned([PLATE], "on", depth=5).cuts
    assert cut.depths[1].tolist() == [2] * 4 + [4] * 4 + [5] * 4
    assert [cut.depths.max() for cut in planned([LINE], "on", depth=0.3, step_down=0.1).cuts] == (
        pytest.approx([0.1, 0.2, 0.3])
    )


@pytest.mark.parametrize("outline", [circle(0j, 2), PLATE, LINE, Outline([(0, 0), (3, 0)], [1])])
def test_ramps_keep_their_angle_and_leave_a_level_floor(outline):
    cuts = planned([outline], "on", depth=5, ramp_angle=0.05).cuts
    assert cuts[0].depths[0, 0] == 0
    for cut in cuts:
        assert cut.depths[0, 1:] == pytest.approx(cut.depths[1, :-1])
        assert (np.diff(cut.depths, axis=0) / cut.spans.lengths).max() == pytest.approx(
            np.tan(0.05)
        )
    level = cuts[-1].depths.min(axis=0) > 5 - 1e-9
    assert cuts[-1].spans.lengths[level].sum() == pytest.approx(outline.length)


@pytest.mark.parametrize("direction", ["climb", "conventional"])
def test_depth_varies_along_the_outline_as_drawn(direction):
    options = {"depth": 1, "end_depth": 3, "step_down": 9, "depths_at": {10 + 0j: 4}}
    (cut,) = planned([LINE], "left", direction=direction, **options).cuts
    depths = [cut.depths[0, 0], *cut.depths[1]]
    assert depths == pytest.approx([1, 4, 3] if direction == "climb" else [3, 4, 1])


def test_depth_varies_round_a_closed_outline():
    (cut,) = planned([PLATE], "outside", step_down=9, depths_at={0j: 1, 60 + 40j: 6}).cuts
    depths = [depth_at(cut, point) for point in (-3, -3j, 63, 63 + 40j, 43j)]
    assert depths == pytest.approx([1, 1, 4, 6, 3])
    (helix,) = planned([circle(0j, 5)], "on", depth=1, end_depth=3, step_down=9).cuts
    assert helix.depths.tolist() == [[1, 2], [2, 3]]


def random_arcs(count):
    rng = np.random.default_rng(3)
    centres, radii = rng.uniform(-500, 500, (count, 2)) @ [1, 1j], 10 ** rng.uniform(-3, 2, count)
    sweeps = rng.choice([-1, 1], count) * 6.28 * rng.random(count) ** rng.choice([1, 5], count)
    arms = radii * np.exp(7j * rng.random(count))
    return Spans(centres + arms, centres + arms * np.exp(1j * sweeps), np.tan(sweeps / 4))


@pytest.mark.parametrize("step", [0.001, 0.00254])
def test_arcs_pass_the_controllers_rules_after_rounding(step):
    source = random_arcs(60_000)
    parts = machinable(source)
    assert source[parts.origins].distances(parts.spans.midpoints).max() < 0.00026
    arcs = parts.spans[parts.spans.bulges != 0]
    starts, ends = on_grid(arcs.starts, step), on_grid(arcs.ends, step)
    for offsets in (on_grid(arcs.centres - arcs.starts, step), printed_offsets(arcs, step)):
        radii, arms = np.abs(offsets), ends - starts - offsets
        assert (np.abs(np.abs(arms) - radii) <= np.maximum(0.005, radii / 1000)).all()
        sweeps = (np.sign(arcs.bulges) * np.angle(arms / -offsets)) % (2 * np.pi)
        assert 1e-5 < sweeps.min() < sweeps.max() < 1.2 * np.pi
    assert np.abs(np.abs(arcs.midpoints - starts - offsets) - radii).max() < 1.3 * step


def test_huge_arcs_become_lines():
    flat, long = (Outline([(0, 0), (chord, 0)], [chord / 8e6]).spans for chord in (20, 500))
    assert machinable(flat).spans.bulges.tolist() == [0]
    lines = machinable(long).spans
    assert not lines.bulges.any()
    assert long.distances(lines.midpoints).max() < 0.00026
