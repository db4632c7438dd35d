"""The repair of a flat drawing, stage by stage. The package's overview describes the stages."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Booleans, Complexes, Integers
from ..core.errors import DOUBLE, GAP, SPECK
from ..core.progress import checkpoint
from ..core.tolerances import SAME_POINT
from ..outlines.spans import Spans
from .blemishes import REVERSAL, without_steps_back, without_tiny_loops
from .doubled_loops import repeats, runs_along_itself
from .joining import (
    closed_wires,
    distances_to_other_ends,
    end_nodes,
    gaps_between,
    joined_at_nodes,
    landings,
    lone_ends,
    within_reach,
)
from .mending import mended
from .overlaps import Overlaps, longest_first, overlaps_under, overlaps_within
from .partners import FREE, partner_table
from .reaches import Reaches
from .report import Report
from .strands import Strands
from .strokes import Strokes
from .tangles import VertexAt, untangled

_CORNER = np.radians(40)
_UNLIKE_TURNS = np.radians(10)
_NEAR_MISS = 10  # in gaps
_REMNANT_LENGTH = 8  # in reaches


@dataclass(frozen=True)
class FlatEdges:
    """The `strokes` of a drawing's edges, in order, and what the drawing itself says of them.

    `is_spline` marks the edges that are neither lines nor arcs. `closed_wires` lists the edges of
    each closed wire. It is slow, and is asked only if the ends alone leave a doubt.
    """

    strokes: Strokes
    is_spline: Booleans
    closed_wires: Callable[[], Sequence[Integers]]
    vertex_at: VertexAt


def repaired(edges: FlatEdges, reaches: Reaches, report: Report) -> Strands:
    """The drawing as a person reads it: strands whose strokes meet. `report` gets what was done."""
    repair = _Repair(edges, reaches, report)
    strands = repair.as_drawn()
    repair.reaches = reaches.sparing(_detail(strands))
    loops, rest = repair.sound_loops(strands)
    strands = Strands.concatenate([loops, repair.sorted_out(rest)]) if len(rest) else loops
    checkpoint()
    strands = repair.without_blemishes(repair.without_gaps(repair.without_specks(strands)))
    checkpoint()
    strands = repair.without_copies(strands, reaches.double)
    repair.note_near_misses(strands)
    return strands


def _detail(strands: Strands) -> float:
    """The mean length from one corner to the next. The facets of a curve all turn alike."""
    turns = strands.turns
    is_unlike = np.abs(turns - turns[strands.preceding]) > _UNLIKE_TURNS
    corners = np.count_nonzero(
        (np.abs(turns) > _CORNER) | (is_unlike & (np.abs(turns) > _UNLIKE_TURNS / 2))
    )
    return float(strands.lengths.sum() / max(corners, 1))


class _Repair:
    def __init__(self, edges: FlatEdges, reaches: Reaches, report: Report) -> None:
        self.edges = edges
        self.reaches = reaches
        self.report = report

    def as_drawn(self) -> Strands:
        """Stage 1: the closed wires, and the other edges joined where just two ends coincide."""
        strokes = self.edges.strokes
        count = len(self.edges.is_spline)
        lengths = np.bincount(strokes.edges, strokes.spans.lengths, count)
        points = strokes.spans.starts[np.searchsorted(strokes.edges, np.arange(count))]
        self.report.points = points[lengths < SAME_POINT]
        has_length = (lengths[strokes.edges] >= SAME_POINT) & (strokes.spans.chords != 0)
        edges = Strands(strokes, strokes.edges, np.zeros(count, dtype=bool)).with_only(has_length)
        closed = np.abs(edges.end_points[0::2] - edges.end_points[1::2]) <= SAME_POINT
        edges = Strands(edges.strokes, edges.owners, closed & (edges.counts > 1))

        nodes = end_nodes(edges)
        degrees = np.bincount(nodes)
        # Free ends too may belong to a closed wire, whose vertices have wide tolerances.
        wires = self.edges.closed_wires() if (degrees != 2).any() else []
        if not wires:
            return joined_at_nodes(edges, nodes)
        strand_of = np.full(count, FREE)
        strand_of[edges.strokes.edges] = edges.owners
        members = [own[own != FREE] for wire in wires for own in [strand_of[wire]]]
        loose = edges[np.setdiff1d(np.arange(len(edges)), np.concatenate(members))]
        return Strands.concatenate(
            [closed_wires(edges, members), joined_at_nodes(loose, end_nodes(loose))]
        )

    def sound_loops(self, strands: Strands) -> tuple[Strands, Strands]:
        """Stage 2: the loops that close with no doubt, and the rest, which may need sorting out."""
        doubtful: Complexes = np.zeros(0, dtype=complex)
        if not strands.closed.all():
            strands = self._without_loose_specks(strands)
            pairs = gaps_between(strands, lone_ends(strands), self.reaches.gap, hairpins=False)
            strands = strands.linked(partner_table(len(strands), pairs.ones, pairs.others))
            doubtful = strands.end_points[strands.open_ends]
        spans = strands.spans
        at_gap = np.abs(spans.starts[strands.following] - spans.ends) > 2 * SAME_POINT
        # An end that is left over beside a gap may have the better claim to it.
        disputed = at_gap.copy()
        disputed[at_gap] = within_reach(spans.ends[at_gap], doubtful, self.reaches.gap)
        sound = strands.closed & (strands.total(disputed) == 0)
        loops = strands if sound.all() else strands[sound]
        sound[sound] = ~runs_along_itself(loops, strands.total(at_gap)[sound] > 0, self.reaches)
        return strands if sound.all() else strands[sound], strands[~sound]

    def sorted_out(self, strands: Strands) -> Strands:
        """Stages 3 and 4: doubled parts go, and loops are found among what remains."""
        comes_near = len(landings(strands, strands.open_ends, 2 * self.reaches.gap).ends) > 0
        turns_back = (np.abs(strands.turns) > REVERSAL).any()
        ends_meet = len(lone_ends(strands)) < len(strands.open_ends)
        if not (comes_near or turns_back or ends_meet or strands.closed.any()):
            return strands
        found = overlaps_within(strands, self.reaches.double, longest_first(strands))
        remaining, doubles = self._without_hidden(strands, found)
        if not len(remaining):
            return remaining
        result = untangled(remaining.strokes, doubles, self.reaches, self.edges.vertex_at)
        self.report.branches = result.branches
        return result.strands

    def without_specks(self, strands: Strands) -> Strands:
        # The length is quicker to find than the size, and settles it for nearly all.
        tiny = strands.lengths <= self.reaches.tiny_loop
        if not tiny.any():
            return strands
        small = strands[tiny]
        is_speck = small.sizes <= self.reaches.speck
        # A tiny loop that hangs on an outline is no hole, however small the drawing.
        seams = 2 * np.flatnonzero(tiny)[small.closed & ~is_speck]
        hanging = landings(strands, seams, self.reaches.speck).ends // 2
        hanging = hanging[strands[hanging].sizes <= 2 * self.reaches.blemish]
        tiny[tiny] = is_speck
        tiny[hanging] = True
        self.report.add(SPECK, strands.end_points[0::2][tiny], strands.lengths[tiny])
        return strands[~tiny]

    def without_gaps(self, strands: Strands) -> Strands:
        """Stage 5: the strokes on both sides of each gap are made to meet."""
        result = mended(strands, self.edges.is_spline)
        self.report.add(GAP, result.places, result.widths)
        self.report.shifts = result.shifts
        return result.strands

    def without_blemishes(self, strands: Strands) -> Strands:
        """Stage 6: tiny loops and steps back go."""
        for clear in (without_tiny_loops, without_steps_back):
            cleared = clear(strands, self.reaches)
            if len(cleared.places):
                self.report.add(SPECK, cleared.places, cleared.lengths)
                strands = mended(cleared.strands, self.edges.is_spline).strands
        return strands

    def without_copies(self, strands: Strands, reach: float) -> Strands:
        """Stage 7: a loop that repeats another goes, and so does what lies along a loop."""
        loops = strands if strands.closed.all() else strands[strands.closed]
        copies = repeats(loops, reach)
        if copies.any():
            self.report.add(
                DOUBLE, loops.spans[loops.heads[copies]].midpoints, loops.lengths[copies]
            )
            loops = loops[~copies]
        if strands.closed.all():
            return loops
        lines = strands[~strands.closed]
        lines = self._without_hidden(lines, overlaps_under(lines, loops, self.reaches.double))[0]
        return Strands.concatenate([loops, self.without_specks(lines)])

    def note_near_misses(self, strands: Strands) -> None:
        if strands.closed.all():
            self.report.branches = self.report.branches[:0]
            return
        reach = _NEAR_MISS * self.reaches.gap
        pairs = gaps_between(strands, lone_ends(strands), reach, hairpins=False)
        self.report.missed = strands.end_points[pairs.ones]
        self.report.missed_widths = pairs.widths
        # A spur that has gone leaves no branch to speak of.
        ends = strands.end_points[strands.open_ends]
        branches = self.report.branches
        self.report.branches = branches[within_reach(branches, ends, self.reaches.gap)]

    def _without_loose_specks(self, strands: Strands) -> Strands:
        """Without the specks that lie further from other ends than they are long."""
        tiny = np.flatnonzero(~strands.closed & (strands.lengths <= self.reaches.speck))
        if not len(tiny):
            return strands
        loose = tiny[distances_to_other_ends(strands, tiny) > strands.lengths[tiny]]
        self.report.add(SPECK, strands.end_points[2 * loose], strands.lengths[loose])
        return strands[np.setdiff1d(np.arange(len(strands)), loose)]

    def _without_hidden(self, strands: Strands, found: Overlaps) -> tuple[Strands, Spans]:
        """What the overlaps leave of the strands, and the parts that they take away."""
        if not len(found.hidden):
            return strands, strands.spans[found.hidden]
        taken = found.stretches.united()
        doubles = strands.spans[taken.strokes].between(taken.firsts, taken.lasts)
        edges = strands.strokes.edges[taken.strokes]
        lengths = np.bincount(edges, doubles.lengths)
        each = np.unique(edges, return_index=True)[1]
        self.report.add(DOUBLE, doubles.midpoints[each], lengths[edges[each]].astype(float))

        # A copy that lies a little aside leaves a remnant outside each corner.
        remaining = strands.without(taken)
        ends = remaining.end_points
        reach = self.reaches.double
        is_tiny = (np.abs(ends[0::2] - ends[1::2]) <= reach) & (
            remaining.lengths <= _REMNANT_LENGTH * reach
        )
        cut_points = np.append(doubles.starts, doubles.ends)
        was_cut = within_reach(ends, cut_points, 2 * SAME_POINT).reshape(-1, 2).any(axis=1)
        return remaining[~(is_tiny & was_cut)], doubles
