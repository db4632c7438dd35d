"""The depth of cut where it varies along an outline."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ..core.arrays import Floats
from ..core.errors import ContourError
from ..outlines.nearest import nearest_spans
from ..outlines.outline import Outline, all_spans
from ..outlines.stations import nearest_stations, vertex_stations, with_vertices_at
from .cutting import Cutting
from .touches import Touches

_ON_THE_WALL = 0.01

Knots = dict[int, dict[float, float]]
"""For the index of each wall that has chosen points: their depths, by station."""


def knotted(walls: Sequence[Outline], cutting: Cutting) -> tuple[list[Outline], Knots]:
    """The walls with a vertex at each point whose depth is chosen, and those depths."""
    spans, owners = all_spans(walls)
    knots: Knots = defaultdict(dict)
    points = np.array(list(cutting.depths_at), dtype=complex)
    for point, index, gap in zip(points.tolist(), *nearest_spans(spans, points), strict=True):
        if gap > _ON_THE_WALL + cutting.fit_deviation:
            raise ContourError("this vertex has a depth, but is not on what is cut", point)
        station = nearest_stations(walls[owners[index]], np.array([point]))[0]
        knots[owners[index]][station] = cutting.depths_at[point]
    return [
        with_vertices_at(wall, np.array(list(knots[index]))) if index in knots else wall
        for index, wall in enumerate(walls)
    ], dict(knots)


def path_depths(
    paths: Sequence[Outline],
    walls: Sequence[Outline],
    knots: Knots,
    touched: Touches,
    cutting: Cutting,
) -> list[Floats]:
    """The depth at each vertex of each path: that of the wall which the cutter touches there.

    Where it touches two, the lesser counts. A closed wall has no ends, so there the depth changes
    to the end depth from the start of the cut.
    """
    if not cutting.other_depths:
        return [np.full(len(path) + 1, float(cutting.depth)) for path in paths]
    at_vertices = [_wall_depths(wall, knots.get(i, {}), cutting) for i, wall in enumerate(walls)]
    firsts = np.concatenate([depths[:-1] for depths in at_vertices])[touched.walls]
    rises = np.concatenate([np.diff(depths) for depths in at_vertices])[touched.walls]
    bounds = np.cumsum([len(path) for path in paths])[:-1]
    owners = all_spans(walls)[1][touched.walls[np.append(0, bounds)]]
    per_path = np.split(firsts + rises * touched.fractions, bounds, axis=1)
    result = []
    for path, owner, (starts, ends) in zip(paths, owners, per_path, strict=True):
        depths = np.minimum(np.append(starts, ends[-1]), np.append(starts[0], ends))
        if cutting.end_depth is not None and walls[owner].closed and owner not in knots:
            rise = cutting.end_depth - cutting.depth
            depths = cutting.depth + rise * vertex_stations(path) / path.length
        elif path.closed and walls[owner].closed:
            depths[[0, -1]] = depths[[0, -1]].min()
        result.append(depths)
    return result


def _wall_depths(wall: Outline, chosen: dict[float, float], cutting: Cutting) -> Floats:
    stations = vertex_stations(wall)
    if wall.closed:
        knots = chosen or {0: cutting.depth}
        return np.interp(stations, list(knots), list(knots.values()), period=stations[-1])
    end_depth = cutting.depth if cutting.end_depth is None else cutting.end_depth
    ends = {0: cutting.depth, stations[-1]: end_depth}
    knots = chosen | {
        end: depth
        for end, depth in ends.items()
        if all(abs(station - end) > _ON_THE_WALL for station in chosen)
    }
    return np.interp(stations, *np.transpose(sorted(knots.items())))
