"""Whether moves keep their distance from walls, measured exactly."""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..core.plane import unit
from ..outlines.crossings import span_intersections
from ..outlines.span_index import near_pairs
from ..outlines.spans import Spans

_SLACK = 1e-5  # a move that starts on a path is at just the distance


class Trespasses(NamedTuple):
    """Pairs of a move and a wall that are too near, as indices. A pair may be listed twice."""

    moves: Integers
    walls: Integers


def keeps_clear(moves: Spans, walls: Spans, distance: float) -> Booleans:
    """Whether each move is everywhere at least `distance` from all the walls."""
    clear = np.ones(len(moves), dtype=bool)
    clear[trespasses(moves, walls, distance).moves] = False
    return clear


def trespasses(moves: Spans, walls: Spans, distance: float) -> Trespasses:
    crossings = span_intersections(moves, walls)
    move_indices = [crossings.first]
    wall_indices = [crossings.second]
    for i, j in near_pairs(moves, walls, distance):
        gaps = np.minimum(_gaps_from(moves[i], walls[j]), _gaps_from(walls[j], moves[i]))
        too_near = gaps < distance - _SLACK
        move_indices.append(i[too_near])
        wall_indices.append(j[too_near])
    return Trespasses(np.concatenate(move_indices), np.concatenate(wall_indices))


def _gaps_from(spans: Spans, others: Spans) -> Floats:
    """The least distance to the other span from those points of each that can be nearest.

    Two spans that do not cross are nearest at an end of one, or on a normal that they share.
    """
    gaps = np.minimum(others.distances(spans.starts), others.distances(spans.ends))
    curved = np.flatnonzero(spans.bulges)
    arcs = spans[curved]
    partners = others[curved]
    centres = arcs.centres
    arms = np.abs(arcs.radii) * _normals_through(centres, partners)
    on_arcs = arcs.points_at(
        arcs.fractions_of(np.array([centres + arms, centres - arms])).clip(0, 1)
    )
    gaps[curved] = np.minimum(gaps[curved], partners.distances(on_arcs).min(axis=0))
    return gaps


def _normals_through(points: Complexes, spans: Spans) -> Complexes:
    """The direction of the normal to each span's full circle or line that meets its point."""
    return 1j * unit(spans.tangents_at(spans.fractions_of(points)))
