"""Ways that leave a path and return to the same point: over a ridge, or into a corner's relief."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.nearness import point_tree
from ...core.plane import as_rows
from ...core.tolerances import SAME_POINT
from ...outlines.outline import Outline
from ...outlines.spans import Spans
from ...outlines.stations import travel, vertex_stations
from ..relief import Relieved


class Detour(NamedTuple):
    station: float
    spans: Spans


def with_detours(path: Outline, detours: Sequence[Detour]) -> Outline:
    if not detours:
        return path
    batches = []
    reached = 0.0
    for detour in sorted(detours, key=lambda one: one.station):
        if detour.station > reached:
            batches.append(travel(path, reached, detour.station)[0])
        batches.append(detour.spans)
        reached = detour.station
    if reached < path.length:
        batches.append(travel(path, reached, path.length)[0])
    return Outline.from_spans(Spans.concatenate(batches), closed=path.closed)


def spurs_of(relief: Relieved) -> list[Spans]:
    """For each relieved vertex, the spans that lead from it into its corners and back."""
    spurs = []
    for path, origins in zip(relief.paths, relief.origins, strict=True):
        added = defaultdict(list)
        for span in np.flatnonzero(np.diff(origins) == 0).tolist():
            added[origins[span]].append(span)
        spurs += [path.spans[spans] for spans in added.values()]
    return spurs


def with_spurs(paths: Sequence[Outline], spurs: Sequence[Spans]) -> list[Outline]:
    """The paths, each with those spurs that start at one of its vertices."""
    if not spurs:
        return list(paths)
    roots = point_tree(np.array([spur.starts[0] for spur in spurs]))
    result = []
    for path in paths:
        gaps, nearest = roots.query(as_rows(path.spans.starts), distance_upper_bound=SAME_POINT)
        stations = vertex_stations(path)
        detours = [Detour(stations[i], spurs[nearest[i]]) for i in np.flatnonzero(gaps < np.inf)]
        result.append(with_detours(path, detours))
    return result
