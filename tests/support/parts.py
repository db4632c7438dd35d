"""Seeded random parts, and what a cutter's moves leave of them according to GEOS.

Moves are rows of x0, y0, z0, x1, y1, z1, as `carving.chords` gives them.
"""

import math

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry import LineString, MultiLineString, Point, Polygon
from shapely.ops import nearest_points, unary_union

from ContourWorkbench.geometry import Outline, Spans
from ContourWorkbench.geometry.outlines.equal_parts import chords_needed, equal_parts
from ContourWorkbench.geometry.toolpaths.feed_moves import Motion, feed_moves

from .regions import even_odd, polygon, random_loop, rectangle


def random_part(seed):
    """Loops that do not cross, and keywords of `make_job`."""
    rng = np.random.default_rng(seed)
    diameter = float(rng.choice([2, 3, 3.175, 4, 6]))
    border = _slotted(rng, diameter) if seed % 3 == 0 else random_loop(rng, 10)
    loops = [border, *_holes(border, rng, diameter)]
    if seed % 4 == 0:
        left, _, right, _ = border.bounds
        step = right - left + diameter * rng.choice([1.2, 1.9, 2.6])
        loops += [loop.translated((step, 0)) for loop in loops]
    turn = rng.choice([0, rng.uniform(0, 6)])
    depth = round(rng.uniform(3, 7), 1)
    settings = {
        "side": str(rng.choice(["outside", "outside", "outside", "inside"])),
        "tool_diameter": diameter,
        "depth": depth,
        "step_down": float(rng.choice([2, 3, 9])),
        "direction": str(rng.choice(["climb", "conventional"])),
        "allowance": float(rng.choice([0, 0, 0, 0.2])),
        "ramp_angle": float(rng.choice([0, 0, 4, 15])),
        "tabs": int(rng.choice([0, 2, 3, 4, 6])),
        "tab_width": round(rng.uniform(2, 7), 1),
        "tab_height": round(rng.uniform(0.5, depth - 0.5), 1),
        "tab_shape": str(rng.choice(["rectangular", "ramped"])),
        "slug_tabs": bool(rng.random() < 0.3),
        "relief": [None, "dogbone", "tbone"][rng.integers(3)],
        "lead": float(rng.choice([0, 1, 4])),
        "finish": float(rng.choice([0, 0, 0.2, 0.6])),
    }
    if rng.random() < 0.25:
        settings["start_point"] = tuple(rng.uniform(-30, 60, 2).tolist())
    return [loop.rotated(turn) for loop in loops], settings


def _slotted(rng, diameter):
    """A plate whose top has slots, some of them exactly as wide as the cutter."""
    points, x = [], 0
    for _ in range(rng.integers(1, 4)):
        x += rng.uniform(7, 15)
        width = diameter * rng.choice([1, 1, 0.9, 1.1, 2.5])
        floor = 40 - rng.choice([1, diameter / 2, 8, 14])
        points += [(x, 40), (x, floor), (x + width, floor), (x + width, 40)]
        x += width
    return Outline([(0, 0), (0, 40), *points, (x + 12, 40), (x + 12, 0)], closed=True)


def _holes(border, rng, diameter):
    holes = []
    free = polygon(border, 0.01).buffer(-3)
    for _ in range(rng.integers(0, 5)):
        size = rng.choice([diameter, rng.uniform(3, 20)])
        shapes = Outline.circle(0j, size / 2), rectangle(0, 0, 2 * size, size)
        hole = shapes[rng.integers(2)].translated(rng.uniform(-15, 30, 2))
        if free.contains(polygon(hole, 0.01)):
            holes.append(hole)
            free = free.difference(polygon(hole, 0.01).buffer(3))
    return holes


def planned_moves(cuts):
    """The moves of planned cuts from z = 0 down, without a post-processor."""
    fed = feed_moves(cuts, Motion(0, 3, 5, 10, 5, helical=True))
    starts = np.roll(fed.ends, 1)
    start_heights = np.roll(fed.heights, 1)
    starts[fed.firsts] = fed.ends[fed.firsts]
    start_heights[fed.firsts] = 3
    spans = Spans(starts, fed.ends, fed.bulges)
    parts = equal_parts(chords_needed(spans, 2e-4))
    columns = []
    for within in (0, 1):
        fractions = parts.fractions_at(within)
        points = spans[parts.origins].points_at(fractions)
        rises = (fed.heights - start_heights)[parts.origins]
        columns += [points.real, points.imag, start_heights[parts.origins] + rises * fractions]
    return np.column_stack(columns)


def below(moves, z):
    """The parts of the moves that are lower than z, as rows of x0, y0, x1, y1."""
    moves = moves[np.minimum(moves[:, 2], moves[:, 5]) < z]
    starts, ends = moves[:, :3].copy(), moves[:, 3:6].copy()
    for high, low in ((starts, ends), (ends, starts)):
        above = high[:, 2] > z
        steps = (high - low)[above]
        high[above] = low[above] + steps * ((z - low[above, 2]) / steps[:, 2])[:, None]
    return np.hstack([starts[:, :2], ends[:, :2]])


def lines(chords):
    """The rows as one shape. A plunge becomes a speck of a line."""
    chords = np.unique(chords.round(6), axis=0)
    return MultiLineString([[row[:2], row[2:] + 1e-8] for row in chords])


def points_along(chords, spacing):
    counts = 2 + (np.hypot(*(chords[:, 2:] - chords[:, :2]).T) / spacing).astype(int)
    rows = np.repeat(chords, counts, axis=0)
    along = np.concatenate([np.linspace(0, 1, count) for count in counts.tolist()])
    return rows[:, :2] + (rows[:, 2:] - rows[:, :2]) * along[:, None]


def inside_corners(loops, side):
    """The vertices at which the waste has an angle of under 179°, and half of each such angle."""
    region = even_odd(loops)
    corners = []
    for loop in loops:
        for point, after, turn in zip(
            loop.spans.starts, loop.spans.start_tangents, loop.turns, strict=True
        ):
            probe = point + 0.05j * np.sign(turn) * after * np.exp(-0.5j * turn)
            is_waste = region.contains(Point(probe.real, probe.imag)) == (side == "inside")
            if abs(turn) > math.radians(1) and is_waste:
                corners.append((point, (math.pi - abs(turn)) / 2))
    return corners


def deepest_bite(loops, moves, distance, corners=()):
    """How much nearer than `distance` the cutter's axis comes to a wall, outside the reliefs.

    In the relief of one of the `corners`, it must keep that distance from the corner alone.
    """
    chords = np.unique(below(moves, -1e-6).round(5), axis=0)
    points = points_along(chords, 0.1) @ [1, 1j]
    bite = 0
    elsewhere = np.ones(len(points), dtype=bool)
    for corner, half_angle in corners:
        gaps = np.abs(points - corner)
        bite = max(bite, distance - gaps.min())
        elsewhere &= gaps > 1.5 * distance / math.sin(half_angle) + 0.002
    points = points[elsewhere]
    vertices = [loop.polyline(5e-5).points for loop in loops]
    walls = np.vstack([np.hstack([one[:-1], one[1:]]) for one in vertices])
    tree = cKDTree(points_along(walls, 0.02), balanced_tree=False, compact_nodes=False)
    gaps = tree.query(np.c_[points.real, points.imag], distance_upper_bound=distance)[0]
    return max(bite, distance - gaps.min(initial=distance))


def tab_width(loops, moves, tab, radius, width):
    """The narrowest place of what stands, just below its top, of a tab that is about this wide."""
    middle = complex(*tab[:2])
    walls = MultiLineString([loop.polyline(1e-4).points for loop in loops])
    to_wall = complex(*nearest_points(walls, Point(tab[:2]))[0].coords[0]) - middle
    along = 1j * to_wall / abs(to_wall)
    # This reaches from within the part to beyond the kerf, and past the cutter on both sides.
    half_length = 0.6 * width + 1.2 * radius
    corners = middle + along * (
        half_length * np.array([-1, 1, 1, -1]) + 1.9j * radius * np.array([-1, -1, 1, 1])
    )
    near = lines(below(moves, tab[2] - 6e-4)).intersection(
        Polygon(np.c_[corners.real, corners.imag])
    )
    ends = np.array([point for part in getattr(near, "geoms", [near]) for point in part.coords])
    ends = ends.reshape(-1, 2) @ [1, 1j]
    is_ahead = ((ends - middle) / along).real > 0
    return np.abs(ends[is_ahead, None] - ends[~is_ahead]).min(initial=np.inf) - 2 * radius


def loose_parts(loops, moves, radius, z):
    """The parts within the loops that nothing joins to the sheet, just above the height z."""
    chords = below(moves, z)
    breaks = np.flatnonzero(np.abs(chords[1:, :2] - chords[:-1, 2:]).max(axis=1) > 1e-6) + 1
    runs = [np.vstack([run[:, :2], run[-1:, 2:] + 1e-8]) for run in np.split(chords, breaks)]
    # A web of less than 0.2 mm does not count.
    kerf = unary_union([LineString(run).simplify(0.01).buffer(radius + 0.1, 6) for run in runs])
    left = kerf.envelope.buffer(10).difference(kerf)
    sheet = max(getattr(left, "geoms", [left]), key=lambda piece: piece.envelope.area)
    region = even_odd(loops)
    parts = getattr(region, "geoms", [region])
    return [part for part in parts if part.intersection(sheet).area < 0.3 * part.area]
