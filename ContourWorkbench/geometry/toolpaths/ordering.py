"""The order of the cuts and the point where each starts, for short rapid moves between them.

Whatever lies within a closed path is cut before that path sets it loose.
"""

from collections.abc import Sequence

import numpy as np

from ..core.arrays import Complexes, Floats, Integers
from ..core.nearness import point_tree
from ..core.progress import checkpoint
from ..outlines.nearest import nearest_spans
from ..outlines.outline import Outline, all_spans
from ..outlines.regions.nesting import nesting, winding_numbers
from ..outlines.stations import nearest_stations, started_at_station, vertex_stations
from .cutting import Cutting

_MOST_ENTRIES = 32
_MOST_IMPROVED = 2000


def ordered(paths: Sequence[Outline], cutting: Cutting) -> list[Outline]:
    """The paths in the order to cut them, the closed ones starting where they are entered.

    The tour begins at the start point or else the origin. The path that is nearest to a start
    point is entered there, whenever its turn comes.
    """
    paths, origin, fixed = list(paths), cutting.start_point or 0j, -1
    if cutting.start_point is not None:
        spans, owners = all_spans(paths)
        fixed = owners[nearest_spans(spans, np.array([origin])).indices[0]]
        if paths[fixed].closed:
            station = nearest_stations(paths[fixed], np.array([origin]))[0]
            paths[fixed] = started_at_station(paths[fixed], station)
    choices = [
        _entry_choices(path, cutting)
        if path.closed and index != fixed and cutting.end_depth is None
        else (np.zeros(1), path.vertices[:1])
        for index, path in enumerate(paths)
    ]
    entries = [points for _, points in choices]
    strides = np.array([path.vertices[-1] - path.vertices[0] for path in paths])
    parents = _enclosing(paths)
    order, chosen = _nearest_first(origin, entries, strides, parents)
    if len(paths) <= _MOST_IMPROVED:
        order = _improved(order, origin, chosen, chosen + strides, parents)

    result, here = [], origin
    for index, following in zip(order, [*order[1:], None], strict=True):
        stations, points = choices[index]
        onwards = 0 if following is None else np.abs(points - chosen[following])
        best = (np.abs(points - here) + onwards).argmin()
        here = points[best] + strides[index]
        path = paths[index]
        result.append(started_at_station(path, stations[best]) if stations[best] else path)
    return result


def _entry_choices(loop: Outline, cutting: Cutting) -> tuple[Floats, Complexes]:
    """Beside a wall, the middles of long spans: a lead-in or a dogbone has no room at a corner."""
    lengths, on = loop.spans.lengths, cutting.side == "on"
    index = np.flatnonzero(on | (lengths > 0.3 * lengths.max()))
    index, fraction = index[:: 1 + len(index) // _MOST_ENTRIES], 0 if on else 0.5
    stations = vertex_stations(loop)[index] + fraction * lengths[index]
    return stations, loop.spans[index].points_at(fraction)


def _enclosing(paths: Sequence[Outline]) -> Integers:
    """For each path, the smallest closed one around it, or -1."""
    parents = np.full(len(paths), -1)
    closed = np.array([path.closed for path in paths])
    loops, others = np.flatnonzero(closed), np.flatnonzero(~closed)
    outlines = [paths[index] for index in loops]
    parents[loops] = np.append(loops, -1)[nesting(outlines).parents]
    if len(loops) and len(others):
        middles = np.array([paths[i].spans[len(paths[i]) // 2].midpoints for i in others])
        inner, outer = winding_numbers(middles, *all_spans(outlines)).nonzero()
        largest_first = np.argsort(-np.abs([loop.area for loop in outlines])[outer])
        parents[others[inner[largest_first]]] = loops[outer[largest_first]]
    return parents


def _nearest_first(
    here: complex, entries: list[Complexes], strides: Complexes, parents: Integers
) -> tuple[list[int], Complexes]:
    """Go to the nearest path that waits for no other. Returns the order and each path's entry."""
    count = len(entries)
    points = np.concatenate(entries)
    owners = np.repeat(np.arange(count), [len(choices) for choices in entries])
    waits_for = np.bincount(parents[parents >= 0], minlength=count)
    order: list[int] = []
    chosen, indexed = np.zeros(count, dtype=complex), 2 * count
    while len(order) < count:
        checkpoint(len(order) / count)
        if count - len(order) < 0.75 * indexed:
            points, owners = (column[waits_for[owners] >= 0] for column in (points, owners))
            tree, indexed = point_tree(points), count - len(order)
        ready, neighbours = owners[:0], 4
        while len(ready) == 0:
            neighbours = min(4 * neighbours, len(points))
            near = np.atleast_1d(tree.query([here.real, here.imag], neighbours)[1])
            ready = near[waits_for[owners[near]] == 0]
        index = int(owners[ready[0]])
        order.append(index)
        chosen[index], waits_for[index] = points[ready[0]], -1
        here = chosen[index] + strides[index]
        if parents[index] >= 0:
            waits_for[parents[index]] -= 1
    return order, chosen


def _improved(
    order: list[int], origin: complex, entries: Complexes, exits: Complexes, parents: Integers
) -> list[int]:
    """Move each path to where it lengthens the tour least; going nearest first strands a few."""
    tour = np.array(order)
    for index in order[::-1]:
        checkpoint()
        rest = tour[tour != index]
        before, after = np.append(origin, exits[rest]), entries[rest]
        detours = np.abs(entries[index] - before)
        detours[:-1] += np.abs(after - exits[index]) - np.abs(after - before[:-1])
        first = np.flatnonzero(parents[rest] == index).max(initial=-1) + 1
        last = np.flatnonzero(rest == parents[index]).min(initial=len(rest))
        tour = np.insert(rest, first + detours[first : last + 1].argmin(), index)
    return tour.tolist()
