"""Seeded random pockets, and the floor that a cutter can reach in them according to GEOS."""

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry import LineString, Point
from shapely.ops import unary_union
from shapely.prepared import prep

from ContourWorkbench.geometry import Outline
from ContourWorkbench.geometry.outlines.regions.nesting import oriented

from .regions import even_odd, polygon, random_loop, random_tiles, rectangle, rings


def random_pocket(seed):
    """Loops that do not cross, and keywords of `make_job`. A third has exact slots."""
    rng = np.random.default_rng(seed)
    if seed % 3 == 0:
        diameter = float(rng.choice([3, 6, 6.35]))
        scale = diameter * rng.choice([1, 1, 1.5, 2])
        turn = rng.choice([0, rng.uniform(0, 6)])
        loops = [loop.scaled(scale).rotated(turn) for loop in random_tiles(rng, 6)]
        allowance = 0
    else:
        diameter = round(rng.uniform(2, 9), 2)
        loops = _with_islands(random_loop(rng, 12), rng)
        allowance = float(rng.choice([0, 0, 0.3]))
    settings = {
        "tool_diameter": diameter,
        "depth": round(rng.uniform(0.5, 4), 2),
        "step_down": float(rng.choice([2, 5])),
        "step_over": int(rng.choice([35, 50, 55, 75, 90, 100, rng.integers(30, 101)])),
        "direction": str(rng.choice(["climb", "conventional"])),
        "allowance": allowance,
        "ramp_angle": float(rng.choice([0, 5, 20])),
        "finish": float(rng.choice([0, 0, 0.3])),
    }
    if rng.random() < 0.3:
        settings["start_point"] = tuple(rng.uniform(-20, 40, 2).tolist())
    if rng.random() < 0.25:
        settings["rest_after"] = round(diameter * rng.uniform(1.2, 3), 2)
    if rng.random() < 0.3:
        settings["relief"] = str(rng.choice(["dogbone", "tbone"]))
    return loops, settings


def _with_islands(border, rng):
    loops = [border]
    free = polygon(border, 0.01).buffer(-0.5)
    for _ in range(rng.integers(0, 6)):
        size = rng.uniform(1, 7)
        shapes = Outline.circle(0j, size), rectangle(0, 0, 2 * size, size), random_loop(rng, 6)
        kind = rng.integers(3)
        island = shapes[kind].scaled(size / 40 if kind == 2 else 1).rotated(rng.uniform(0, 6))
        island = island.translated(rng.uniform(-20, 20, 2))
        if free.contains(polygon(island, 0.01)):
            loops.append(island)
            free = free.difference(polygon(island, 0.01).buffer(0.5))
    return loops


def centre_area(loops, distance):
    """Where a cutter's centre keeps `distance` from the walls, to 0.0002 mm or so."""
    floor = even_odd(loops)
    # `buffer` flattens hollows shallower than 1% of the distance, but not those of short lines.
    points = [np.array(ring.coords) for ring in rings(floor)]
    pieces = [LineString(one[i : i + 9]) for one in points for i in range(0, len(one) - 1, 8)]
    return floor.difference(unary_union([piece.buffer(distance, 128) for piece in pieces]))


def reachable_points(loops, settings, swept, count=400):
    """Points of the floor that the cutter must clear, as rows of (x, y).

    They are random ones, many of them near the walls, and one in each piece that the `swept` area
    seems to leave.
    """
    radius = settings["tool_diameter"] / 2
    allowance = settings.get("allowance", 0)
    # Chords in place of arcs would let the cutter far into a cusp. Lines are exact, as in a slot.
    doubt = 3e-4 if any(loop.bulges.any() for loop in loops) else -1e-5
    centres = centre_area(loops, radius + allowance + doubt)
    floor = centres.buffer(radius - 0.006, 64)
    if "rest_after" in settings:
        larger = settings["rest_after"] / 2
        cleared = centre_area(loops, larger + allowance - 0.001).buffer(larger + 0.004, 128)
        floor = floor.difference(cleared)
    if floor.is_empty:
        return np.zeros((0, 2))
    rng = np.random.default_rng(0)
    points = [Point(row) for row in rng.uniform(floor.bounds[:2], floor.bounds[2:], (count, 2))]
    points = list(filter(prep(floor).contains, points))
    points += [floor.boundary.interpolate(at, normalized=True) for at in rng.random(count // 2)]
    left = floor.difference(swept)
    points += [part.representative_point() for part in getattr(left, "geoms", [left]) if part.area]
    points = [point for point in points if centres.distance(point) < radius - 0.004]
    return np.array([point.coords[0] for point in points]).reshape(-1, 2)


def swept_area(chords, radius):
    """What a cutter covers along successive rows of (x0, y0, x1, y1), or a little less."""
    breaks = np.flatnonzero(np.abs(chords[1:, :2] - chords[:-1, 2:]).max(axis=1) > 1e-6) + 1
    runs = [np.vstack([run[:, :2], run[-1:, 2:]]) for run in np.split(chords, breaks) if len(run)]
    lines = [LineString(run).simplify(0.002) for run in runs]
    return unary_union([line.buffer(radius, 16) for line in lines])


def least_clearance(loops, chords, most):
    """The least distance of rows of (x0, y0, x1, y1) from the walls, if it is under `most`."""
    corners = [loop.polyline(5e-5).points for loop in loops]
    walls = np.vstack([np.hstack([points[:-1], points[1:]]) for points in corners])
    tree = cKDTree(_dense(walls, 0.02), balanced_tree=False, compact_nodes=False)
    return tree.query(_dense(chords, 0.1), distance_upper_bound=most)[0].min(initial=most)


def outside_reliefs(chords, loops, reach):
    """The chords that end further than a relief's way from every inside corner of the walls.

    A relief keeps the cutter's centre at least `reach` from its corner. In a corner that turns by
    t, it begins 1 / cos(t / 2) times as far away, and between arcs up to half as far again.
    """
    kept = np.ones(len(chords), dtype=bool)
    for loop in oriented(loops):
        turns = np.minimum(loop.turns, np.radians(160))
        for corner, turn in zip(loop.points[:-1][turns > 0.01], turns[turns > 0.01], strict=True):
            gaps = np.hypot(*(chords.reshape(-1, 2, 2) - corner).T)
            assert gaps.min(initial=np.inf) > reach - 0.002, f"the cutter covers {corner}"
            kept &= gaps.max(axis=0) > 1.5 * reach / np.cos(turn / 2) + 0.002
    return chords[kept]


def _dense(chords, spacing):
    counts = 2 + (np.hypot(*(chords[:, 2:] - chords[:, :2]).T) / spacing).astype(int)
    rows = np.repeat(chords, counts, axis=0)
    ranks = np.arange(len(rows)) - np.repeat(np.cumsum(counts) - counts, counts)
    along = ranks / np.repeat(counts - 1, counts)
    return rows[:, :2] + (rows[:, 2:] - rows[:, :2]) * along[:, None]
