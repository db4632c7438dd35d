"""From the legs of the passes along a path to the spans of a cut, with their depths."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Floats, Integers, quotient
from ..core.grouping import ranks
from ..core.tolerances import RESOLUTION
from ..outlines.outline import Outline
from ..outlines.spans import Spans
from ..outlines.stations import vertex_stations
from .legs import Leg
from .tabs.ceilings import Ceiling

_SAME_STATION = 10 * RESOLUTION
_SAME_DEPTH = 1e-9
_SAME_SLOPE = 1e-6


class Cut(NamedTuple):
    """Feed moves that follow one another from a plunge to a retreat.

    `depths` has two rows, for the starts and the ends of the spans. Where a span starts at another
    depth than the last one ended, the cutter plunges or rises between them.
    """

    spans: Spans
    depths: Floats


class _Pieces(NamedTuple):
    """Parts of the path's `spans`. The other two have a row of starts and a row of ends."""

    spans: Integers
    stations: Floats
    depths: Floats


def traced(path: Outline, depths: Floats, legs: Sequence[Leg], ceiling: Ceiling | None) -> Cut:
    """The cut along the legs. At level 1 it has the `depths` at the vertices, but for the tabs."""
    vertices = vertex_stations(path)
    marks = vertices if ceiling is None else _with_breaks(vertices, ceiling.breaks)
    pieces = _pieces(np.array(legs, dtype=float), marks, vertices, depths)
    if ceiling is not None:
        pieces = _merged(_below(pieces, ceiling))
    fractions = (pieces.stations - vertices[pieces.spans]) / path.spans.lengths[pieces.spans]
    return Cut(path.spans[pieces.spans].between(*fractions), pieces.depths)


def _with_breaks(vertices: Floats, breaks: Floats) -> Floats:
    """A break that all but coincides with a vertex, or with the break before it, is left out."""
    after = np.searchsorted(vertices, breaks)
    to_vertex = np.minimum(vertices[after] - breaks, breaks - vertices[after - 1])
    is_apart = np.minimum(to_vertex, np.diff(breaks, prepend=0)) > 2 * _SAME_STATION
    return np.sort(np.append(vertices, breaks[is_apart]))


def _pieces(legs: Floats, marks: Floats, vertices: Floats, depths: Floats) -> _Pieces:
    """The legs, cut at the marks, which divide each lap into *cells*."""
    firsts, lasts, first_levels, last_levels = legs[
        np.abs(legs[:, 1] - legs[:, 0]) > 2 * _SAME_STATION
    ].T
    length = marks[-1]
    cell_count = len(marks) - 1
    senses = np.sign(lasts - firsts).astype(int)
    # The cells in which each leg starts and ends, counted on through the laps.
    laps, within = np.divmod(
        [firsts + senses * _SAME_STATION, lasts - senses * _SAME_STATION], length
    )
    end_cells = (
        laps.astype(int) * cell_count + np.searchsorted(marks[:-1], within, side="right") - 1
    )
    counts = np.abs(end_cells[1] - end_cells[0]) + 1

    leg, rank = ranks(counts)
    laps, cells = np.divmod(end_cells[0, leg] + senses[leg] * rank, cell_count)
    backwards = senses[leg] < 0
    stations = marks[np.array([cells + backwards, cells + ~backwards])]
    run_ups = laps * length
    last_pieces = np.cumsum(counts) - 1
    stations[0, rank == 0] = firsts - run_ups[rank == 0]
    stations[1, last_pieces] = lasts - run_ups[last_pieces]

    slopes = (last_levels - first_levels) / (lasts - firsts)
    levels = first_levels[leg] + slopes[leg] * (stations + run_ups - firsts[leg])
    spans = np.searchsorted(vertices, marks[cells], side="right") - 1
    return _Pieces(spans, stations, levels.clip(0, 1) * np.interp(stations, vertices, depths))


def _below(pieces: _Pieces, ceiling: Ceiling) -> _Pieces:
    """The pieces no deeper than the ceiling. One that crosses it becomes two."""
    limits = ceiling.depths(pieces.stations)
    excess = pieces.depths - limits
    crossings = quotient(excess[0], excess[0] - excess[1], 0)
    to_nearer_end = np.minimum(crossings, 1 - crossings) * np.abs(
        np.diff(pieces.stations, axis=0)[0]
    )
    crosses = (to_nearer_end > _SAME_STATION) & (np.abs(excess).min(axis=0) > _SAME_DEPTH)

    index, rank = ranks(1 + crosses)
    starts = np.where(rank == 1, crossings[index], 0)
    ends = np.where(crosses[index] & (rank == 0), crossings[index], 1)

    def divided(values: Floats) -> Floats:
        return values[0, index] + (values[1] - values[0])[index] * np.array([starts, ends])

    depths = np.minimum(divided(pieces.depths), divided(limits))
    return _Pieces(pieces.spans[index], divided(pieces.stations), depths)


def _merged(pieces: _Pieces) -> _Pieces:
    """Pieces that go straight on are one again, so a pass above the tabs has no extra moves."""
    stations = pieces.stations
    depths = pieces.depths
    steps = stations[1] - stations[0]
    slopes = quotient(depths[1] - depths[0], steps, 0)
    begins: Booleans = np.ones(len(steps), dtype=bool)
    begins[1:] = (
        (np.diff(pieces.spans) != 0)
        | (steps[1:] * steps[:-1] < 0)
        | (np.abs(stations[0, 1:] - stations[1, :-1]) > _SAME_STATION)
        | (np.abs(depths[0, 1:] - depths[1, :-1]) > _SAME_DEPTH)
        | (np.abs(np.diff(slopes)) > _SAME_SLOPE)
    )
    ends = np.roll(begins, -1)
    return _Pieces(
        pieces.spans[begins],
        np.array([stations[0, begins], stations[1, ends]]),
        np.array([depths[0, begins], depths[1, ends]]),
    )
