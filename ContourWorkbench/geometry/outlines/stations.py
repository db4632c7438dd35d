"""Points of an outline by their station: the length travelled from its start."""

from itertools import pairwise

import numpy as np

from ..core.arrays import Complexes, Floats
from ..core.tolerances import RESOLUTION
from .nearest import nearest_spans
from .outline import Outline
from .spans import Spans

_SAME_STATION = 10 * RESOLUTION


def vertex_stations(outline: Outline) -> Floats:
    return np.append(0, np.cumsum(outline.spans.lengths))


def nearest_stations(outline: Outline, points: Complexes) -> Floats:
    index = nearest_spans(outline.spans, points).indices
    spans = outline.spans[index]
    return vertex_stations(outline)[index] + spans.fractions_of(points).clip(0, 1) * spans.lengths


def travel(outline: Outline, first: float, last: float) -> tuple[Spans, Floats]:
    """The spans from one station to another, and the stations of all their ends.

    The way may lead backwards, and round a closed outline any number of times.
    """
    if last < first:
        spans, stations = travel(outline, last, first)
        return spans[::-1].reversed(), stations[::-1]
    own = vertex_stations(outline)
    laps = np.arange(first // own[-1], last // own[-1] + 1) if outline.closed else np.zeros(1)
    marks = (laps[:, None] * own[-1] + own[:-1]).ravel()
    inner = marks[(marks > first + _SAME_STATION) & (marks < last - _SAME_STATION)]
    stations = np.concatenate([[first], inner, [last]])
    mark = np.searchsorted(marks, (stations[:-1] + stations[1:]) / 2, side="right") - 1
    spans = outline.spans[mark % len(outline)]
    fractions = (np.array([stations[:-1], stations[1:]]) - marks[mark]) / spans.lengths
    return spans.between(*fractions), stations


def started_at_station(loop: Outline, station: float) -> Outline:
    """The same closed outline, starting elsewhere."""
    spans = travel(loop, station, station + loop.length)[0]
    return Outline(spans.starts, spans.bulges, closed=True)


def with_vertices_at(outline: Outline, stations: Floats) -> Outline:
    """The same shape, with a vertex at each of the stations."""
    marks = np.unique([0, *stations, vertex_stations(outline)[-1]])
    spans = Spans.concatenate(travel(outline, *pair)[0] for pair in pairwise(marks))
    return Outline.from_spans(spans, closed=outline.closed, shortest=_SAME_STATION)
