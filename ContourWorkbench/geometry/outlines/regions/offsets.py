"""Exact offsets of outlines: the cutter paths of Kramer V.10.

The candidates of `raw_offset` are cut at their intersections. A piece belongs to the offset if no
outline is nearer than the distance, so loops vanish, split and merge with no case of their own.
A `mitre_limit` asks for sharp joins, cut off at that multiple of the distance from their vertex.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans, Complexes, Integers, quotient
from ...core.errors import ContourError, require_at_most
from ...core.plane import cross, unit
from ..nearest import nearest_spans
from ..outline import Outline, all_spans
from ..span_index import near_pairs
from ..spans import Spans
from .arrangement import Pieces, is_sliver, without_wide_arcs
from .circuit import Circuit
from .margins import Margins, at_some_tolerance
from .nesting import winding_numbers
from .raw_offset import RawOffset, raw_offset
from .roughness import despite_specks
from .walks import closed_walks, longest_walks

MOST_SPANS = 100_000
SMALLEST_DISTANCE = 1e-5
LARGEST_DISTANCE = 1e6
LARGEST_MITRE = 100

# Off the middle, where symmetric drawings have their tangencies.
_PROBE = 0.4597
_NUDGE = 0.02


class _Linked(NamedTuple):
    """Pieces, and the walks through them that make the result."""

    pieces: Pieces
    walks: list[Integers]


def offset_region(
    loops: Sequence[Outline], distance: float, mitre_limit: float | None = None
) -> list[Outline]:
    """The borders of a region grown by `distance`, or shrunk if that is negative.

    The loops must not cross and must have the region on their left, as `united` gives them. So do
    the results. What shrinks to no width is left out.
    """
    return _offset(loops, distance, mitre_limit, both_sides=False, one_side_wanted=False)


def offset_around(
    outlines: Sequence[Outline], distance: float, mitre_limit: float | None = None
) -> list[Outline]:
    """The borders of all that is within `distance` of any outlines. Open ends are capped round."""
    return _offset(outlines, abs(distance), mitre_limit, both_sides=True, one_side_wanted=False)


def offset_beside(
    outlines: Sequence[Outline], distance: float, mitre_limit: float | None = None
) -> list[Outline]:
    """The paths at `distance` to the right of any outlines, or to the left if it is negative.

    They run the way their outlines do, and break off where any outline would be nearer.
    """
    if distance >= 0:
        return _offset(outlines, distance, mitre_limit, both_sides=True, one_side_wanted=True)
    backwards = offset_beside([outline.reversed() for outline in outlines], -distance, mitre_limit)
    return [outline.reversed() for outline in backwards]


def _offset(
    outlines: Sequence[Outline],
    distance: float,
    mitre_limit: float | None,
    *,
    both_sides: bool,
    one_side_wanted: bool,
) -> list[Outline]:
    _require_sensible(outlines, distance, mitre_limit)
    if distance == 0 or not outlines:
        return list(outlines)

    def work(smoothed: Sequence[Outline], speck: float) -> list[Outline]:
        # If no speck is to blame, two parallels graze, and a hair's change settles that.
        nudged = distance - np.sign(distance) * min(_NUDGE * speck, _NUDGE * abs(distance))
        return _exact_offset(smoothed, nudged, mitre_limit, both_sides, one_side_wanted)

    return despite_specks(work, outlines)


def _exact_offset(
    outlines: Sequence[Outline],
    distance: float,
    mitre_limit: float | None,
    both_sides: bool,
    one_side_wanted: bool,
) -> list[Outline]:
    if not outlines:
        return []
    outlines = [without_wide_arcs(outline) for outline in outlines]
    spans = all_spans(outlines)[0]
    circuit = Circuit.of(outlines, both_sides=both_sides)

    def attempt(margins: Margins) -> list[Outline]:
        raw = raw_offset(circuit, distance, mitre_limit, margins)
        pieces = _clear_pieces(raw, spans, distance, margins)
        if mitre_limit is not None and not both_sides:
            pieces = _on_own_side(pieces, raw.joins[pieces.origins], spans, distance)
        cap = raw.joins & circuit.turns_back[raw.sources]
        wanted = (raw.sources < len(spans)) & ~cap if one_side_wanted else None
        border, walks = _linked(pieces, wanted)
        traced = filter(None, (border.outline(walk, raw.carriers) for walk in walks))
        return [outline for outline in traced if one_side_wanted or not is_sliver(outline)]

    return at_some_tolerance(attempt)


def _require_sensible(
    outlines: Sequence[Outline], distance: float, mitre_limit: float | None
) -> None:
    require_at_most(sum(map(len, outlines)), MOST_SPANS, "lines and arcs")
    if not (distance == 0 or SMALLEST_DISTANCE <= abs(distance) <= LARGEST_DISTANCE):
        raise ContourError(
            f"the distance must be zero, or from {SMALLEST_DISTANCE:.5f} mm to 1 km either way"
        )
    if mitre_limit is not None and not 1 <= mitre_limit <= LARGEST_MITRE:
        raise ContourError(f"the limit of sharp joins must be from 1 to {LARGEST_MITRE} distances")


def _clear_pieces(raw: RawOffset, source: Spans, distance: float, margins: Margins) -> Pieces:
    """The pieces of the candidates that keep the distance and lie in no sharp join's tip."""
    pieces = Pieces.cut(raw.spans, margins)
    probes = pieces.spans.points_at(_PROBE)
    clear = nearest_spans(source, probes).distances >= abs(distance) - margins.clearance
    mitres = raw.mitres if distance > 0 else raw.mitres[::-1]
    clear[clear] = ~_within_tips(probes[clear], mitres, margins.clearance)
    return pieces[clear]


def _on_own_side(pieces: Pieces, joins: Booleans, region: Spans, distance: float) -> Pieces:
    """Without the ends of long sharp joins that come out on the other side of a border."""
    probes = pieces.spans[joins].points_at(_PROBE)
    windings = winding_numbers(probes, region, np.zeros(len(region), dtype=int)).toarray()[:, 0]
    kept = ~joins
    kept[joins] = (windings == 0) == (distance > 0)
    return pieces[kept]


def _linked(pieces: Pieces, wanted: Booleans | None) -> _Linked:
    """The loops of the pieces; or the longest walks of just those whose origin is `wanted`."""
    leaders, senses = pieces.twins()
    # Twins that run against each other enclose no area. Of any others, the leader stands for all.
    opposed = np.isin(leaders, leaders[senses < 0])
    single = np.flatnonzero(~opposed & (leaders == np.arange(len(pieces))))
    loops: list[Integers] = [single[loop] for loop in closed_walks(pieces[single])]
    if wanted is None:
        return _Linked(pieces, loops)
    # A path exactly between two outlines borders no area, but it is still beside each of them.
    genuine = opposed | np.isin(leaders, np.concatenate([single[:0], *loops]))
    chosen = np.flatnonzero(genuine & wanted[pieces.origins])
    one_each_way = np.unique(2 * leaders[chosen] + (senses[chosen] < 0), return_index=True)[1]
    pieces = pieces[np.sort(chosen[one_each_way])]
    return _Linked(pieces, longest_walks(pieces))


def _within_tips(points: Complexes, tips: Complexes, margin: float) -> Booleans:
    """Whether points lie more than `margin` within any of these counter-clockwise trapezoids."""
    bases = tips[3] - tips[0]
    heights = cross(tips[1] - tips[0], unit(bases))
    hulls = Spans(tips[0], tips[3], quotient(2 * heights, np.abs(bases), 0))
    sides = np.roll(tips, -1, axis=0) - tips
    within = np.zeros(len(points), dtype=bool)
    for i, j in near_pairs(Spans(points, points, np.zeros(len(points))), hulls, margin):
        depths = cross(unit(sides[:, j]), points[i] - tips[:, j])
        within[i[((depths > margin) | (np.abs(sides[:, j]) < margin)).all(axis=0)]] = True
    return within
