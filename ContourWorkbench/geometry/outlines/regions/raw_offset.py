"""The candidates: every line and arc that can be part of an offset, before they are trimmed.

Distances are positive to the right. The terms are these:

- A span's *parallel* is the line beside it, or the concentric arc. An arc that bends towards the
  offset more tightly than the distance has none.
- At an *outer* corner the two parallels leave a gap, and at an inner corner they cross.
- A *weld* closes a corner by lengthening or shortening both parallels alike, until they share an
  end. That is exact at an inner corner between lines. It also serves for corners so slight that
  a join would be a speck, or a crossing too flat to locate.
- A *join* fills the gap at an outer corner that is not welded. A round one is an arc about the
  vertex. A sharp one, or *mitre*, is three straight *legs*: one that goes on from each parallel,
  and between them one across the tip, which has no length unless the mitre limit cuts it off.
- A *carrier* is a number that candidates share if they are parts of one line or arc: a straight
  parallel and the legs that prolong it. Their pieces become a single span of the result.

The stages are: find the parallels, weld what can be welded, join the other outer corners, and
shave the ends. Inner corners that are not welded are left to cross, and are trimmed later.
"""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans, Complexes, Floats, Integers, quotient
from ..spans import Spans
from .circuit import Circuit
from .margins import Margins
from .shaving import shaved

_SHARPEST_WELD = 3  # radians; towards half a turn, a weld's length grows without bound
_OWN_CARRIER = -1


class RawOffset(NamedTuple):
    """Candidate spans for an offset.

    `sources` is the circuit's span that each runs beside, or for one of the `joins` comes after.
    `mitres` has a column for each sharp join, with the four corners of the tip that it adds to a
    round one.
    """

    spans: Spans
    sources: Integers
    joins: Booleans
    carriers: Integers
    mitres: Complexes


class _Candidates(NamedTuple):
    """Candidates of one kind. A carrier is the index of a circuit's span, or `_OWN_CARRIER`."""

    spans: Spans
    sources: Integers
    carriers: Integers


class _Welds(NamedTuple):
    """Which corners are welded, and the length that this adds to each of their two parallels."""

    welded: Booleans
    extensions: Floats


def raw_offset(
    circuit: Circuit, distance: float, mitre_limit: float | None, margins: Margins
) -> RawOffset:
    """The candidates, less most of what lies too near the circuit to be part of the result."""
    source = circuit.spans
    to_right = -1j * distance
    parallels = Spans(
        source.starts + to_right * source.start_tangents,
        source.ends + to_right * source.end_tangents,
        source.bulges,
    )
    # A radius r becomes r + distance, and the length changes in proportion.
    has_parallel = (1 + source.curvatures * distance) * source.lengths > margins.speck
    turns = circuit.corner_turns(margins)
    welds = _welds(parallels, circuit.follows, has_parallel, turns, distance, margins)
    beside = _welded_parallels(parallels, circuit.follows, has_parallel, welds)

    # A left turn opens a gap on the right. The end of an open outline is always capped round.
    needs_join = ~welds.welded & (turns * distance > 0)
    is_sharp = needs_join & ~circuit.turns_back & (mitre_limit is not None)
    arcs = Spans(parallels.ends, parallels.starts[circuit.follows], np.tan(turns / 4))
    rounded = np.flatnonzero(needs_join & ~is_sharp)
    round_joins = _Candidates(arcs[rounded], rounded, np.full(len(rounded), _OWN_CARRIER))
    sharp = np.flatnonzero(is_sharp)
    mitres = _mitres(arcs[sharp], source[sharp], turns[sharp], distance, mitre_limit or 1)

    kinds = [beside, round_joins, _legs(mitres, sharp, circuit)]
    spans = Spans.concatenate(kind.spans for kind in kinds)
    sources = np.concatenate([kind.sources for kind in kinds])
    carriers = np.concatenate([kind.carriers for kind in kinds])
    unused_numbers = len(source) + np.arange(len(spans))
    carriers = np.where(carriers == _OWN_CARRIER, unused_numbers, carriers)

    vertices = np.unique(np.append(source.starts, source.ends))
    spans, kept = shaved(spans, vertices, distance, margins)
    joins = kept >= len(beside.spans)
    return RawOffset(spans, sources[kept], joins, carriers[kept], mitres)


def _welds(
    parallels: Spans,
    follows: Integers,
    has_parallel: Booleans,
    turns: Floats,
    distance: float,
    margins: Margins,
) -> _Welds:
    before = parallels
    after = parallels[follows]
    # The end tangents of the two parallels cross this far beyond their ends: negative if inner.
    extensions = distance * np.tan(turns / 2)
    shorter = np.minimum(before.lengths, after.lengths)
    has_room = (np.abs(extensions) <= shorter) & (np.abs(turns) < _SHARPEST_WELD)
    extensions = np.where(has_room, extensions, 0)

    # Arcs curve away from their tangents, and so miss each other.
    new_ends = before.points_at(1 + quotient(extensions, before.lengths, 0))
    new_starts = after.points_at(-quotient(extensions, after.lengths, 0))
    misfit = np.abs(new_ends - new_starts)
    # An outer weld lies √(distance² + extension²) from the vertex, about this much too far.
    overshoot = extensions.clip(min=0) ** 2 / (2 * abs(distance))

    is_accurate = misfit + overshoot < margins.weld
    welded = has_parallel & has_parallel[follows] & has_room & is_accurate
    return _Welds(welded, np.where(welded, extensions, 0))


def _welded_parallels(
    parallels: Spans, follows: Integers, has_parallel: Booleans, welds: _Welds
) -> _Candidates:
    """The parallels from weld to weld, but for those that their two welds use up."""
    first_fractions = np.zeros(len(parallels))
    first_fractions[follows] = -quotient(welds.extensions, parallels.lengths[follows], 0)
    last_fractions = 1 + quotient(welds.extensions, parallels.lengths, 0)
    kept = np.flatnonzero(has_parallel & (first_fractions < last_fractions))
    spans = parallels[kept].between(first_fractions[kept], last_fractions[kept])
    return _Candidates(spans, sources=kept, carriers=kept)


def _mitres(arcs: Spans, before: Spans, turns: Floats, distance: float, limit: float) -> Complexes:
    """The four corners of each sharp join in place of `arcs`, cut off `limit` distances out."""
    half_turns = np.abs(turns) / 2
    # Both are lengths of the outer legs, in distances. From half a turn on, the legs never cross.
    to_tip = np.tan(np.minimum(half_turns, np.pi / 2))
    # A leg starts cos(half turn) out along the bisector, and gains sin(half turn) for each length.
    to_limit = quotient(limit - np.cos(half_turns), np.sin(half_turns), 0)
    first_legs = before.end_tangents * (abs(distance) * np.minimum(to_tip, to_limit))
    last_legs = first_legs * np.exp(1j * turns)
    return np.array([arcs.starts, arcs.starts + first_legs, arcs.ends - last_legs, arcs.ends])


def _legs(mitres: Complexes, corners: Integers, circuit: Circuit) -> _Candidates:
    """The lines of the mitres at these corners: all first legs, all middle ones, all last ones."""

    def carriers_beside(index: Integers) -> Integers:
        return np.where(circuit.spans.bulges[index] == 0, index, _OWN_CARRIER)

    starts = mitres[:-1].ravel()
    lines = Spans(starts, mitres[1:].ravel(), np.zeros(len(starts)))
    across_tips = np.full(len(corners), _OWN_CARRIER)
    carriers = [carriers_beside(corners), across_tips, carriers_beside(circuit.follows[corners])]
    return _Candidates(lines, np.tile(corners, 3), np.concatenate(carriers))
