"""Seeded random outlines, and their regions as GEOS sees them."""

from itertools import pairwise

import numpy as np
from shapely.geometry import LineString, Polygon
from shapely.ops import unary_union

from ContourWorkbench.geometry import Outline, difference_of, round_corners, union_of


def rectangle(left, bottom, right, top):
    return Outline([(left, bottom), (right, bottom), (right, top), (left, top)], closed=True)


def dumbbell():
    """Two 20 mm squares joined by a neck 4 mm wide and 10 mm long."""
    lower = np.array([0, 20, 20 + 8j, 30 + 8j, 30, 50])
    return Outline(np.append(lower, 50 + 20j - lower), closed=True)


def line_string(outline, deflection=1e-4):
    return LineString(outline.polyline(deflection).points)


def polygon(loop, deflection=1e-4):
    return Polygon(loop.polyline(deflection).points)


def random_loop(rng, most=24):
    """A simple loop of lines and arcs, 20 to 100 mm across, drawn either way."""
    while True:
        count = rng.integers(3, most + 1)
        angles = (np.arange(count) + rng.uniform(0, 0.9, count)) * 2 * np.pi / count
        bulges = rng.normal(0, rng.choice([0.1, 0.3, 0.6]), count) * (rng.random(count) < 0.6)
        loop = Outline(rng.uniform(10, 50, count) * np.exp(1j * angles), bulges, closed=True)
        if polygon(loop, 1e-3).is_valid:
            return loop if rng.random() < 0.5 else loop.reversed()


def random_tiles(rng, size=7):
    """Loops on a unit grid, whose offsets by halves are full of tangencies and overlaps."""
    cells = np.argwhere(rng.random((size, size)) < rng.uniform(0.4, 0.8))
    area = unary_union([polygon(rectangle(x, y, x + 1, y + 1)) for x, y in cells])
    return [Outline(np.array(ring.coords)) for ring in rings(area)]


def rings(area):
    parts = [part for part in getattr(area, "geoms", [area]) if not part.is_empty]
    return [ring for part in parts for ring in (part.exterior, *part.interiors)]


def even_odd(loops, deflection=1e-4):
    """The area that loops which do not cross enclose."""
    area = Polygon()
    for loop in loops:
        area = area.symmetric_difference(polygon(loop, deflection))
    return area


def distance_error(results, sources, distance):
    """How far any of five points on each span of `results` is from the asked distance.

    It goes by centres and angles, over all pairs, and so shares no method with the workbench.
    """
    if not results:
        return 0.0
    along = np.linspace(0, 1, 5)
    points = np.concatenate([o.spans[:, None].points_at(along).ravel() for o in results])
    nearest = np.full(len(points), np.inf)
    for source in sources:
        for start, end, bulge in zip(
            source.vertices[:-1], source.vertices[1:], source.bulges, strict=True
        ):
            nearest = np.minimum(nearest, _span_distances(points, start, end, bulge))
    return np.abs(nearest - abs(distance)).max()


def _span_distances(points, start, end, bulge):
    chord = end - start
    if abs(bulge) < 1e-8:
        return np.abs(points - start - ((points - start) / chord).real.clip(0, 1) * chord)
    centre = start + chord * (0.5 + 0.25j * (1 / bulge - bulge))
    swept = (np.sign(bulge) * np.angle((points - centre) / (start - centre))) % (2 * np.pi)
    to_circle = np.abs(np.abs(points - centre) - abs(start - centre))
    to_ends = np.minimum(np.abs(points - start), np.abs(points - end))
    return np.where(swept <= 4 * np.arctan(abs(bulge)), to_circle, to_ends)


def geos_disagreement(results, area, distance, slack=5e-3):
    """How closed `results` differ from GEOS's offset of `area` in size or number, or None.

    GEOS works on polygons, so it is also asked at up to `slack` more and less than the distance,
    where one neck may break and then another. Loops narrower than that are not counted.
    """
    distances = [distance + share * slack for share in (-1, -0.5, 0, 0.5, 1)]
    if _disagreement(results, [area.buffer(d, 64) for d in distances], slack):
        return _disagreement(results, [_buffer_by_sides(area, d) for d in distances], slack)
    return None


def _buffer_by_sides(area, distance):
    """Slower, but `buffer` itself first flattens hollows shallower than 1% of the distance."""
    lines = [area] if isinstance(area, LineString) else rings(area)
    sides = [LineString(pair) for line in lines for pair in pairwise(line.coords)]
    band = unary_union([side.buffer(abs(distance), 64) for side in sides])
    return band.union(area) if distance > 0 else area.difference(band)


def _disagreement(results, buffers, slack):
    low, *_, high = buffers
    size = sum(loop.area for loop in results)
    if not low.area - 1e-9 <= size <= high.area + 1e-9:
        return f"area {size} is not between {low.area} and {high.area}"
    counts = {sum(Polygon(ring).area > 1e-7 for ring in rings(one)) for one in buffers}
    clear = sum(abs(loop.area) > slack * loop.length for loop in results)
    if len(counts) == 1 and not clear <= min(counts) <= len(results):
        return f"{len(results)} loops, not {min(counts)}"
    return None


def random_area(rng):
    """A random loop with up to three others cut out of it, and often with rounded corners."""
    loop = random_loop(rng, 14)
    if rng.random() < 0.5:
        loop = round_corners(loop, rng.uniform(0.5, 6), shrink_to_fit=True)
    holes = [
        [random_loop(rng, 6).scaled(rng.uniform(0.03, 0.25)).translated(rng.uniform(-15, 15, 2))]
        for _ in range(rng.integers(4))
    ]
    return difference_of([loop], *holes) if holes else union_of([loop])
