"""Has a drawing's edges chained and repaired, and tells which of them that has altered."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import Part
from FreeCAD import Vector

from ...geometry.core.arrays import Booleans, Complexes, Floats, Integers
from ...geometry.core.tolerances import SAME_POINT
from ...geometry.core.vectors import norms
from ...geometry.drawings.chaining import Chaining
from ...geometry.drawings.edge_parts import edge_parts
from ...geometry.drawings.reaches import Reaches
from ...geometry.drawings.repair import FlatEdges, repaired
from ...geometry.drawings.report import Report
from ...geometry.drawings.sampling import strokes_of
from ...geometry.drawings.strokes import Strokes
from ..planes import Plane, from_vectors
from .edges import EdgeKind, MeasuredEdges
from .sources import SourceShape

_FINEST_SAMPLING = 1e-5  # of the drawing's size
_UNMOVED = 3 * SAME_POINT
_WHOLE = 1e-9


class ChainParts(NamedTuple):
    """As `EdgeParts`, with the `starts` and `ends` in space."""

    edges: Integers
    firsts: Floats
    lasts: Floats
    starts: Floats
    ends: Floats
    counts: Integers
    closed: Booleans

    def altered(self, probes: Floats) -> Booleans:
        """Whether each part differs from its whole edge, whose `probes` are given."""
        as_drawn = self.firsts < self.lasts
        own_starts = probes[self.edges, np.where(as_drawn, 0, -1)]
        own_ends = probes[self.edges, np.where(as_drawn, -1, 0)]
        moves = np.maximum(norms(self.starts - own_starts), norms(self.ends - own_ends))
        return (moves > _UNMOVED) | (np.abs(self.lasts - self.firsts) < 1 - _WHOLE)


def parts_of_chaining(chaining: Chaining) -> ChainParts:
    chains = chaining.chains
    as_drawn = np.concatenate([chain.as_drawn for chain in chains])
    return ChainParts(
        np.concatenate([chain.edges for chain in chains]),
        np.where(as_drawn, 0.0, 1.0),
        np.where(as_drawn, 1.0, 0.0),
        np.vstack([chain.joints[:-1] for chain in chains]),
        np.vstack([chain.joints[1:] for chain in chains]),
        np.array([len(chain.edges) for chain in chains]),
        np.array([chain.closed for chain in chains]),
    )


def repaired_parts(
    sources: Sequence[SourceShape],
    edges: Sequence[Part.Edge],
    measured: MeasuredEdges,
    plane: Plane,
    gap: float,
    report: Report,
) -> ChainParts | None:
    """The chains of the edges as they lie in the plane, or None if nothing is left of them.

    A point that is not moved keeps its height above the plane.
    """
    probes = plane.flattened(measured.loose.probes)
    extents = np.concatenate([probes.ravel(), *map(plane.flattened, _stacked(measured.poles))])
    size = float(max(np.ptp(extents.real), np.ptp(extents.imag)))
    if size < SAME_POINT:
        return None
    reaches = Reaches.of(gap, size)
    deviation = max(reaches.double, _FINEST_SAMPLING * size)
    flat = FlatEdges(
        _strokes(edges, measured, plane, probes, deviation),
        measured.kinds == EdgeKind.CURVE,
        lambda: _closed_wires(sources, edges),
        measured.loose.vertex_at,
    )
    strands = repaired(flat, reaches, report)
    if not len(strands):
        return None
    parts = edge_parts(strands)

    def in_space(points: Complexes, fractions: Floats) -> Floats:
        nearer_end = parts.edges, np.where(fractions < 0.5, 0, -1)
        return measured.loose.probes[nearer_end] + plane.directions(points - probes[nearer_end])

    starts = in_space(parts.starts, parts.firsts)
    # Each part ends exactly where the next starts.
    ends = np.roll(starts, -1, axis=0)
    tails = np.cumsum(parts.counts) - 1
    loop_ends = starts[tails + 1 - parts.counts]
    ends[tails] = np.where(
        parts.closed[:, None], loop_ends, in_space(parts.ends, parts.lasts)[tails]
    )
    return ChainParts(
        parts.edges, parts.firsts, parts.lasts, starts, ends, parts.counts, parts.closed
    )


def _stacked(poles: list[Floats]) -> list[Floats]:
    return [np.vstack(poles)] if poles else []


def _strokes(
    edges: Sequence[Part.Edge],
    measured: MeasuredEdges,
    plane: Plane,
    probes: Complexes,
    deviation: float,
) -> Strokes:
    def points_at(owners: Integers, fractions: Floats) -> Complexes:
        points: list[Vector] = []
        starts = np.flatnonzero(np.diff(owners, prepend=-1)).tolist()
        for start, stop in pairwise([*starts, len(owners)]):
            edge = edges[owners[start]]
            first, last = edge.ParameterRange[:: 1 if measured.rising[owners[start]] else -1]
            parameters = first + (last - first) * fractions[start:stop]
            points += map(edge.Curve.value, parameters.tolist())
        return plane.flattened(from_vectors(points))

    return strokes_of(probes, measured.loose.straight, measured.knots, points_at, deviation)


def _closed_wires(sources: Sequence[SourceShape], edges: Sequence[Part.Edge]) -> list[Integers]:
    """The indices of the edges of each closed wire."""
    parts = [part for source in sources for part in source.parts() if not part.isNull()]
    wires = [wire for part in parts for wire in part.Wires if wire.isClosed()]
    if not wires:
        return []
    by_hash = defaultdict(list)
    for index, edge in enumerate(edges):
        by_hash[edge.hashCode()].append(index)

    def index_of(edge: Part.Edge) -> int:
        """An edge of two chosen faces is listed twice, and each of their wires takes one."""
        alike = by_hash[edge.hashCode()]
        if len(alike) == 1:
            return alike[0]
        index = next(index for index in alike if edges[index].isSame(edge))
        alike.remove(index)
        alike.append(index)
        return index

    return [np.array([index_of(edge) for edge in wire.Edges], dtype=int) for wire in wires]
