"""Seeded random outlines, and their regions as GEOS sees them."""

import numpy as np
from shapely.geometry import LineString, Polygon
from shapely.ops import unary_union

from ContourWorkbench.geometry import Outline


def rectangle(left, bottom, right, top):
    return Outline([(left, bottom), (right, bottom), (right, top), (left, top)], closed=True)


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
