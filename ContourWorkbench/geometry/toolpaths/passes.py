"""The passes that take one path down to its depth, by plunges or by ramps."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats
from ..core.errors import require_at_most
from ..core.progress import checkpoint
from ..outlines.outline import Outline
from ..outlines.spans import Spans
from ..outlines.stations import travel, vertex_stations
from .cutting import Cutting

MOST_MOVES = 1_000_000
SHORTEST_RAMP = 0.5
"""A shorter path is a drilled hole, and is plunged."""


class Cut(NamedTuple):
    """Feed moves that follow one another from a plunge to a retreat.

    `depths` has two rows, for the starts and the ends of the spans. Where a span starts deeper
    than the last one ended, the cutter plunges between them.
    """

    spans: Spans
    depths: Floats


class _Leg(NamedTuple):
    """From one station to another, and from one level to another. Level 1 is the full depth."""

    stations: tuple[float, float]
    levels: tuple[float, float]


def count_moves(path: Outline, depths: Floats, cutting: Cutting) -> float:
    """About how many moves the `cuts` have."""
    laps = depths.max() / cutting.step_down + 1
    if _ramps(path, cutting):
        laps += depths.max() / math.tan(cutting.ramp_angle) / path.length
    return laps * (len(path) + 1)


def require_few_moves(count: float) -> None:
    require_at_most(count, MOST_MOVES, "moves, at this step down and ramp angle,")


def cuts(path: Outline, depths: Floats, cutting: Cutting) -> list[Cut]:
    """Passes no more than the step down apart, to the `depths` at the path's vertices.

    A loop is one cut. On any other path, the cutter lifts and returns to the start for each pass.
    """
    deepest, length = float(depths.max()), path.length
    if deepest == 0:
        return []
    steps = np.arange(math.ceil(deepest / cutting.step_down - 1e-6)) * cutting.step_down
    drops = list(pairwise([0, *steps[1:] / deepest, 1]))
    run = deepest / math.tan(cutting.ramp_angle) if _ramps(path, cutting) else 0
    if path.closed and depths[0] == depths[-1]:
        return [_cut(path, depths, _laps(drops, length, run), periodic=True)]
    return [_cut(path, depths, _zigzag(drop, length, run), periodic=False) for drop in drops]


def _ramps(path: Outline, cutting: Cutting) -> bool:
    return cutting.ramp_angle > 0 and path.length >= SHORTEST_RAMP


def _laps(drops: list[tuple[float, float]], length: float, run: float) -> list[_Leg]:
    """Ramp onwards, then go once round, which takes the ramp away. `run` is for the full depth."""
    legs, station = [], 0.0
    for above, below in drops:
        if run:
            foot = station + run * (below - above)
            legs.append(_Leg((station, foot), (above, below)))
            station = foot % length
        legs.append(_Leg((station, station + length), (below, below)))
    return legs


def _zigzag(drop: tuple[float, float], length: float, run: float) -> list[_Leg]:
    """Ramp to and fro, back to the start, and then go to the end."""
    above, below = drop
    ramp = run * (below - above)
    count = 2 * math.ceil(ramp / length / 2)
    stations = np.arange(count + 1) % 2 * ramp / max(count, 1)
    levels = np.linspace(above, below, count + 1)
    return [*map(_Leg, pairwise(stations), pairwise(levels)), _Leg((0, length), (below, below))]


def _cut(path: Outline, depths: Floats, legs: list[_Leg], *, periodic: bool) -> Cut:
    own = vertex_stations(path)
    batches, rows = [], []
    for (first, last), (above, below) in legs:
        checkpoint()
        spans, stations = travel(path, first, last)
        levels = above + (below - above) * (stations - first) / (last - first)
        reached = levels * np.interp(stations % own[-1] if periodic else stations, own, depths)
        batches.append(spans)
        rows.append([reached[:-1], reached[1:]])
    return Cut(Spans.concatenate(batches), np.concatenate(rows, axis=1))
