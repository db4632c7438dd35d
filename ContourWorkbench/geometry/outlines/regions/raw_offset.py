"""Every line and arc that can be part of an offset, before they are trimmed against each other.

A span offsets to a parallel line or a concentric arc, unless it bends tighter than the distance.
A corner that opens a gap gets a join. Distances are positive to the right.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans, Complexes, Floats, Integers, quotient
from ...core.nearness import point_tree
from ...core.plane import as_rows, turn
from ...core.progress import checkpoint
from ..crossings import circle_crossings
from ..outline import Outline, all_spans
from ..spans import Spans

_SHAVING_ROUNDS = 12


class Circuit(NamedTuple):
    """Outlines as closed rounds of spans, with the index of the span that `follows` each.

    With `both_sides`, the spans of the outlines are followed by the same spans reversed, and an
    open outline makes one round, there and back.
    """

    spans: Spans
    follows: Integers
    turns_back: Booleans

    @staticmethod
    def of(outlines: Sequence[Outline], *, both_sides: bool) -> "Circuit":
        spans, count = all_spans(outlines)[0], sum(map(len, outlines))
        lasts = np.cumsum([len(outline) for outline in outlines]) - 1
        firsts = np.append(0, lasts[:-1] + 1)
        closed = np.array([outline.closed for outline in outlines])
        follows: Integers = np.arange(count) + 1
        follows[lasts] = np.where(closed, firsts, count + lasts)
        if both_sides:
            spans = Spans.concatenate([spans, spans.reversed()])
            follows = np.append(follows, count + np.arange(count) - 1)
            follows[count + firsts] = np.where(closed, count + lasts, firsts)
        return Circuit(spans, follows, np.abs(follows - np.arange(len(spans))) == count)


class RawOffset(NamedTuple):
    """Candidate spans for an offset.

    `sources` is the circuit's span that each runs beside, or for one of the `joins` comes after.
    Parts of one straight line share their entry in `carriers`. `mitres` has a column for each
    sharp join, with the four corners of the tip that it adds to a round one.
    """

    spans: Spans
    sources: Integers
    joins: Booleans
    carriers: Integers
    mitres: Complexes


def raw_offset(
    circuit: Circuit, distance: float, mitre_limit: float | None, tolerance: float
) -> RawOffset:
    """The candidates, less most of what lies too near the circuit to be part of the result."""
    source, follows = circuit.spans, circuit.follows
    count = len(source)
    beside = Spans(
        source.starts - 1j * distance * source.start_tangents,
        source.ends - 1j * distance * source.end_tangents,
        source.bulges,
    )
    exists = (1 + source.curvatures * distance) * source.lengths > tolerance / 8
    turns = _corner_turns(circuit, tolerance)
    shifts, welded = _welds(beside, follows, exists, turns, distance, tolerance)
    first, last = np.zeros(count), 1 + quotient(shifts, beside.lengths, 0)
    first[follows] = -quotient(shifts, beside.lengths[follows], 0)

    kept = np.flatnonzero(exists & (first < last))
    gaps = ~welded & (turns * distance > 0)
    sharp = np.flatnonzero(gaps & ~circuit.turns_back & (mitre_limit is not None))
    rounded = np.setdiff1d(np.flatnonzero(gaps), sharp)
    arcs = Spans(beside.ends, beside.starts[follows], np.tan(turns / 4))
    mitres = _mitres(arcs[sharp], source[sharp], turns[sharp], distance, mitre_limit or 1)
    legs = Spans(mitres[:-1].ravel(), mitres[1:].ravel(), np.zeros(3 * len(sharp)))

    spans = Spans.concatenate([beside[kept].between(first[kept], last[kept]), arcs[rounded], legs])
    sources = np.concatenate([kept, rounded, sharp, sharp, sharp])
    joins = np.arange(len(spans)) >= len(kept)
    prolonged = np.concatenate([kept, 0 * rounded - 1, sharp, 0 * sharp - 1, follows[sharp]])
    on_source = (prolonged >= 0) & (~joins | (source.bulges[prolonged] == 0))
    carriers = np.where(on_source, prolonged, count + np.arange(len(spans)))

    corners = np.unique(np.append(source.starts, source.ends))
    spans, left = _shaved(spans, corners, abs(distance) - 20 * tolerance, tolerance)
    return RawOffset(spans, sources[left], joins[left], carriers[left], mitres)


def _corner_turns(circuit: Circuit, tolerance: float) -> Floats:
    """The left turn after each span. At a cusp, the curvatures tell which way it turns."""
    spans, after = circuit.spans, circuit.spans[circuit.follows]
    turns = turn(spans.end_tangents, after.start_tangents)
    bend = spans.curvatures + after.curvatures
    cusp = np.pi - np.abs(turns) < np.sqrt(8 * tolerance * np.abs(bend))
    turns = np.where(cusp & (turns * bend > 0), turns - np.copysign(2 * np.pi, turns), turns)
    return np.where(circuit.turns_back, np.pi, turns)


def _welds(
    beside: Spans,
    follows: Integers,
    exists: Booleans,
    turns: Floats,
    distance: float,
    tolerance: float,
) -> tuple[Floats, Booleans]:
    """The corners that close by lengthening or shortening both spans alike, and by how much.

    Those are the inner corners between lines, and all corners so slight that a join would be a
    speck, or a crossing too flat to locate.
    """
    after = beside[follows]
    shifts = distance * np.tan(turns / 2)
    room = (np.abs(shifts) <= np.minimum(beside.lengths, after.lengths)) & (np.abs(turns) < 3)
    shifts = np.where(room, shifts, 0)
    misfit = np.abs(
        beside.points_at(1 + quotient(shifts, beside.lengths, 0))
        - after.points_at(-quotient(shifts, after.lengths, 0))
    )
    overshoot = shifts.clip(min=0) ** 2 / (2 * abs(distance))
    welded = exists & exists[follows] & room & (misfit + overshoot < tolerance / 4)
    return np.where(welded, shifts, 0), welded


def _mitres(arcs: Spans, before: Spans, turns: Floats, distance: float, limit: float) -> Complexes:
    """The corners of sharp joins in place of `arcs`, cut off `limit` distances out."""
    half = np.abs(turns) / 2
    to_limit = quotient(limit - np.cos(half), np.sin(half), 0)
    reach = abs(distance) * np.minimum(np.tan(np.minimum(half, np.pi / 2)), to_limit)
    onwards = before.end_tangents * reach
    return np.array(
        [arcs.starts, arcs.starts + onwards, arcs.ends - onwards * np.exp(1j * turns), arcs.ends]
    )


def _shaved(
    spans: Spans, corners: Complexes, radius: float, tolerance: float
) -> tuple[Spans, Integers]:
    """The spans less any ends within `radius` of the `corners`, and the indices of those left.

    On a dense, rough outline each candidate crosses hundreds of others, nearly all in such ends.
    """
    tree = point_tree(corners)
    left = np.flatnonzero(spans.lengths > tolerance / 8)
    spans = spans[left]
    for _ in range(2):
        first, active = np.zeros(len(spans)), np.arange(len(spans))
        for _ in range(_SHAVING_ROUNDS):
            checkpoint()
            ends = spans[active].points_at(first[active])
            gaps, nearest = tree.query(as_rows(ends), distance_upper_bound=max(radius, 0))
            covered = gaps < radius - tolerance
            active, centres = active[covered], corners[nearest[covered]]
            discs = Spans(centres + radius, centres - radius, np.ones(len(active)))
            exits = circle_crossings(spans[active], discs, 0)
            first[active] = np.where(exits > first[active], exits, np.inf).min(axis=0).clip(max=1)
            active = active[first[active] < 1]
        remains = (1 - first) * spans.lengths > tolerance / 8
        spans, left = spans[remains].between(1, first[remains]), left[remains]
    return spans, left
