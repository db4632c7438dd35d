"""Edges of any kind as strokes. Lines and arcs are exact, and other curves are followed by arcs."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..core.progress import checkpoint
from ..outlines import bulges
from ..outlines.spans import Spans
from .probes import PROBE_FRACTIONS
from .strokes import Strokes

EdgePoints = Callable[[Integers, Floats], Complexes]
"""The points of the edges with these indices, at these fractions along them as they were drawn."""

_MOST_HALVINGS = 10


def strokes_of(
    probes: Complexes,
    straight: Booleans,
    knots: Mapping[int, Floats],
    points_at: EdgePoints,
    deviation: float,
) -> Strokes:
    """The strokes of all edges, in order. `probes` has five points along each edge.

    `knots` has, for edges that are made of several pieces, the fractions that bound those.
    """
    lines = np.flatnonzero(straight)
    zeros = np.zeros(len(lines))
    batches = [Strokes(Spans(probes[lines, 0], probes[lines, -1], zeros), lines, zeros, zeros + 1)]

    whole = np.setdiff1d(np.flatnonzero(~straight), list(knots))
    edges = np.concatenate([whole, *(np.full(len(own) - 1, edge) for edge, own in knots.items())])
    firsts = np.concatenate([np.zeros(len(whole)), *(own[:-1] for own in knots.values())])
    lasts = np.concatenate([np.ones(len(whole)), *(own[1:] for own in knots.values())])
    fractions = firsts[:, None] * (1 - PROBE_FRACTIONS) + lasts[:, None] * PROBE_FRACTIONS
    pieces = slice(len(whole), None)
    points = np.vstack(
        [probes[whole], _piece_probes(probes, edges[pieces], fractions[pieces], points_at)]
    )

    for halvings_left in range(_MOST_HALVINGS, -1, -1):
        if not len(edges):
            break
        checkpoint()
        close = _is_one_arc(points, deviation) | (halvings_left == 0)
        edges = edges.repeat(2)
        points = _halves(points)
        fractions = _halves(fractions)
        close = close.repeat(2)
        bounds = fractions[close]
        batches.append(Strokes(_arcs(points[close]), edges[close], bounds[:, 0], bounds[:, -1]))
        edges = edges[~close]
        known = fractions[~close]
        middles = (known[:, :-1] + known[:, 1:]) / 2
        points = np.insert(points[~close], [1, 2], _at(points_at, edges, middles), axis=1)
        fractions = np.insert(known, [1, 2], middles, axis=1)
    if len(batches) == 1:
        return batches[0]
    strokes = Strokes.concatenate(batches).narrowed()[0]
    return strokes[np.lexsort((strokes.firsts, strokes.edges))]


def _piece_probes(
    probes: Complexes, edges: Integers, fractions: Floats, points_at: EdgePoints
) -> Complexes:
    """Five points for each piece of whole edges, in order. Each ends where the next starts."""
    points = _at(points_at, edges, fractions[:, :-1])
    ends = np.where(fractions[:, -1] == 1, probes[edges, -1], np.roll(points[:, 0], -1))
    return np.column_stack([points, ends])


def _at(points_at: EdgePoints, edges: Integers, fractions: Floats) -> Complexes:
    """A row of points for each edge's row of fractions."""
    return points_at(edges.repeat(fractions.shape[1]), fractions.ravel()).reshape(fractions.shape)


def _halves(rows: NDArray[Any]) -> NDArray[Any]:
    """Each row of five as two rows of three, which share the middle one."""
    return rows[:, [0, 1, 2, 2, 3, 4]].reshape(-1, 3)


def _arcs(points: Complexes) -> Spans:
    """The arc through each row of three points, or a line if they turn right back."""
    starts, middles, ends = points.T
    factors = bulges.from_point_on_arc(starts, ends, middles)
    return Spans(starts, ends, np.where(np.abs(factors) < 2, factors, 0))


def _is_one_arc(points: Complexes, deviation: float) -> Booleans:
    """Whether each half's arc, if it went on, would pass through the rest of the five points.

    The half itself then keeps far nearer to the curve than `deviation`.
    """
    first_half = _arcs(points[:, :3]).signed_distances(points[:, 3])
    second_half = _arcs(points[:, 2:]).signed_distances(points[:, 1])
    return np.maximum(np.abs(first_half), np.abs(second_half)) <= deviation
