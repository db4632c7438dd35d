"""The rules that tabs hold their parts to the end, and that nothing loose is cut."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..outlines.nearest import nearest_spans
from ..outlines.outline import all_spans
from ..outlines.regions.nesting import nesting
from ..outlines.spans import Spans
from .bites import bites, points_as_spans
from .findings import Finding, finding
from .machining import Machining, lie_within
from .rings import NEVER, Rings
from .work import ORDINARY_SLACK, Task

_TAB_REACH = 0.1  # FreeCAD ignores a tag that is further from the path
_LEAST_NECK = 0.1
_INTO_PART = 0.1
_THROUGH = 0.01  # a thinner skin holds nothing
_NEARLY_AS_DEEP = 1.0
_MOST_PLACES = 20  # that are reported for one task


class Holding:
    def __init__(self, machining: Machining) -> None:
        self.machining = machining
        self._rings: dict[float, Rings] = {}

    def rings(self, level: float) -> Rings:
        """Of the cuts that go down to a level."""
        if level not in self._rings:
            moves = self.machining.moves
            kerfs = []
            deep = ~moves.rapid & (moves.lows < level + _THROUGH)
            for cutter, passage in self.machining.by_cutter(deep):
                radius = max(float(cutter.radii_at(level - passage.lows.min())), _THROUGH)
                kerfs.append((radius, passage.below(level + _THROUGH)))
            self._rings[level] = Rings(kerfs, self.machining.stock)
        return self._rings[level]

    def tab_faults(self) -> Iterator[Finding]:
        for index, task in enumerate(self.machining.tasks):
            if task.intent.tabs:
                faults = list(_Tabs(self, index).faults())
                yield from faults[:_MOST_PLACES]

    def loose_faults(self) -> Iterator[Finding]:
        """One finding for each task that takes material from a piece that is free already."""
        machining = self.machining
        moves = machining.moves
        known = machining.stock.thickness_is_known
        level = machining.bottom
        frees = np.array([known or _cuts_out(task) for task in machining.tasks])
        if not known:
            floors = _cutting_out_floors(machining.tasks)
            level = max((one for one in floors if one < level + _NEARLY_AS_DEEP), default=np.nan)
        elif machining.stock.margin_below and not (moves.lows < level + _THROUGH).any():
            known = False
            level += machining.stock.margin_below
        beams = np.array([task.cutter.is_beam for task in machining.tasks])[moves.tasks]
        cutting = ~moves.rapid & (beams | (moves.lows < machining.stock.top - ORDINARY_SLACK))
        run_starts = _run_starts(cutting, moves.starts, moves.ends)
        through = np.flatnonzero(cutting & (moves.lows < level + _THROUGH))
        if len(through) == 0 or run_starts[cutting].max() <= through[0]:
            return
        rings = self.rings(level)
        points, heights, movers, on_axis = _probes(machining, cutting & (run_starts > through[0]))
        index = np.flatnonzero(rings.may_enclose(points, run_starts[movers]))
        index = index[machining.has_material(points[index], heights[index], movers[index])]
        closers = rings.closing_moves(points[index])
        loose = closers < run_starts[movers[index]]
        index, freers = index[loose], moves.tasks[closers[loose]]
        cutters = moves.tasks[movers[index]]
        # Whatever clears an area frees scraps on its way, and then mills them away.
        outlines = np.array(
            [not task.intent.clears and task.intent.side != "free" for task in machining.tasks]
        )
        counts = frees[freers] & ((freers != cutters) | outlines[cutters])
        certain = known & ((freers != cutters) | on_axis[index])
        order = np.flatnonzero(counts)
        order = order[np.lexsort((movers[index[order]], ~certain[order]))]
        for first in order[np.unique(cutters[order], return_index=True)[1]]:
            freer = machining.tasks[freers[first]].name
            condition = "" if known else " if it goes through the sheet"
            text = (
                f"cuts in a piece that is loose by then, as {freer} frees it{condition}; cut the "
                "piece free last, or give it tabs"
            )
            place = moves.place(movers[index[first]])
            name = machining.tasks[cutters[first]].name
            yield finding("loose", text, place, name, is_fault=bool(certain[first]))


def _cuts_out(task: Task) -> bool:
    """Whether it may be taken to go through a sheet whose thickness nobody gave."""
    return task.intent.side == "outside" or task.burns_through


def _cutting_out_floors(tasks: Sequence[Task]) -> list[float]:
    """Of tasks that cut singly only the deepest counts, as they rough down to a skin in turn."""
    intents = [task.intent for task in tasks if _cuts_out(task)]
    deepest = sorted(intent.floor for intent in intents if intent.singly)[:1]
    return deepest + [intent.floor for intent in intents if not intent.singly]


def _run_starts(cutting: Booleans, starts: Complexes, ends: Complexes) -> Integers:
    """For each move in the stock, the first since the cutter was last out of it."""
    goes_on = np.append(False, cutting[:-1] & (starts[1:] == ends[:-1]))[: len(cutting)]
    return np.maximum.accumulate(np.where(goes_on, 0, np.arange(len(cutting))))


class _Probes(NamedTuple):
    points: Complexes
    heights: Floats
    moves: Integers
    on_axis: Booleans


def _probes(machining: Machining, chosen: Booleans) -> _Probes:
    """Just within the cutter, under its axis and both its flanks, in the middle of each move."""
    columns: list[_Probes] = []
    for cutter, passage in machining.by_cutter(chosen):
        spans = passage.spans
        tips: Floats = np.where(spans.chords == 0, passage.lows, passage.heights_at(np.array(0.5)))
        slacks = machining.slacks[machining.moves.tasks[passage.moves]]
        reach = (cutter.radii_at(machining.stock.top - tips) - slacks).clip(min=0)
        for side in (0, 1j, -1j):
            offsets = side * reach * spans.tangents_at(0.5)
            heights = tips + cutter.lifts_at(np.abs(offsets)) + slacks
            heights = np.maximum(heights, machining.bottom + _THROUGH + slacks)
            if cutter.is_beam:  # a score has no depth, and marks the surface
                heights = np.minimum(heights, machining.stock.top - ORDINARY_SLACK)
            on_axis = np.full(passage.count, side == 0)
            columns.append(_Probes(spans.midpoints + offsets, heights, passage.moves, on_axis))
    return _Probes._make(map(np.concatenate, zip(*columns, strict=True)))


class _Tabs:
    """The tabs of one task."""

    def __init__(self, holding: Holding, index: int) -> None:
        self.holding = holding
        self.machining = holding.machining
        self.index = index
        self.name, self.cutter, self.intent = self.machining.tasks[index]
        self.slack = float(self.machining.slacks[index])
        self.middles = np.array([tab.middle for tab in self.intent.tabs], dtype=complex)
        self.tops = np.array([tab.top for tab in self.intent.tabs])
        self.needed = np.array([not tab.switched_off for tab in self.intent.tabs])
        self.passage = self.machining.passage(index)
        floor = float(self.passage.lows.min(initial=self.machining.stock.top))
        known = self.machining.stock.thickness_is_known
        self.underside = self.machining.stock.bottom if known else floor
        self.foot = max(self.underside, floor)

    def faults(self) -> Iterator[Finding]:
        if self.cutter.is_beam and self.intent.outlines:  # one on a solid states none
            guides = all_spans(self.intent.outlines)[0]
        else:
            feeds = ~self.machining.moves.rapid[self.passage.moves]
            guides = self.passage.spans[feeds & (self.passage.spans.chords != 0)]
        if len(guides) == 0:
            return
        nearest, distances = nearest_spans(guides, self.middles)
        guides = guides[nearest]
        across = 1j * guides.tangents_at(guides.fractions_of(self.middles).clip(0, 1))
        astray = (distances > _TAB_REACH + self.slack) & (not self.cutter.is_beam)
        too_low = self.needed & (self.tops < self.underside + self.slack) & ~astray
        for tab in np.flatnonzero(astray):
            yield self._fault(tab, "this tab no longer lies on the toolpath; place the tabs anew")
        for tab in np.flatnonzero(too_low):
            yield self._fault(tab, "this tab lies wholly below the stock; make it higher")
        standing = np.flatnonzero(self.needed & ~astray & ~too_low)
        cut_away = list(self._cut_away(standing, across[standing]))
        yield from cut_away
        if not cut_away:
            yield from self._freed(np.flatnonzero(~astray & ~too_low))

    def _fault(self, tab: int, text: str) -> Finding:
        place = self.middles[tab].real, self.middles[tab].imag, self.tops[tab]
        return finding("tabs", text, place, self.name)

    def _cut_away(self, tabs: Integers, across: Complexes) -> Iterator[Finding]:
        """Half of each tab's height must stand, all the way across the kerf."""
        levels = (self.tops[tabs] + self.foot) / 2
        reach = across * (self.cutter.radii_at(levels - self.foot) - self.slack).clip(min=0)
        if self.cutter.is_beam:  # its gaps may be given on the drawing or on its path
            reach = across * (self.cutter.radius + _TAB_REACH)
        middles = self.middles[tabs]
        bridges = Spans(middles - reach, middles + reach, np.zeros(len(tabs)))
        first_moves = np.full(len(tabs), NEVER)
        far_ends = points_as_spans(self._far_ends(bridges))
        deep = self.machining.moves.lows < levels.max(initial=-np.inf)
        for cutter, passage in self.machining.by_cutter(deep):
            least = min(self.slack, cutter.radius / 2)
            for found in bites(passage, cutter, bridges, levels, least=least):
                np.minimum.at(first_moves, found.obstacles, found.moves)
            for found in bites(passage, cutter, far_ends, levels, least=-_LEAST_NECK / 2):
                np.minimum.at(first_moves, found.obstacles, found.moves)
        for tab, move in zip(tabs, first_moves, strict=True):
            if move != NEVER:
                culprit = self.machining.moves.tasks[move]
                text = (
                    "the cutter does not leave this tab standing; move it, or remove what cuts it"
                )
                if culprit != self.index:
                    other = self.machining.tasks[culprit].name
                    text = f"{other} would undo this tab; give it the same tabs, or move the tab"
                yield self._fault(tab, text)

    def _far_ends(self, bridges: Spans) -> Complexes:
        """Where the tabs join the sheet. At the wall, one on a corner may rightly be narrow."""
        if self.cutter.is_beam or not self.intent.outlines:
            return bridges.midpoints
        walls = all_spans(self.intent.outlines)[0]
        from_start = nearest_spans(walls, bridges.starts).distances
        from_end = nearest_spans(walls, bridges.ends).distances
        # Between two parts, a tab joins one to the other.
        ends = np.where(from_start > from_end, bridges.starts, bridges.ends)
        is_far = np.maximum(from_start, from_end) > np.abs(bridges.chords) * 0.9
        return np.where(is_far, ends, bridges.midpoints)

    def _freed(self, tabs: Integers) -> Iterator[Finding]:
        """No ring of through cuts may close round a part that has tabs.

        A slug that is tabbed to its part may come free with it, by another operation's cut.
        """
        points = self.middles[tabs]
        groups: Integers = np.arange(len(tabs))
        of_part = np.zeros(len(tabs), dtype=bool)
        counts = self.needed[tabs]
        outlines = self.intent.outlines
        if outlines and all(outline.closed for outline in outlines):
            walls, owners = all_spans(outlines)
            nearest = nearest_spans(walls, points).indices
            groups = owners[nearest]
            on_border = nesting(outlines).depths[groups] % 2 == 0
            counts = on_border & counts
            if self.intent.side == "outside":
                walls = walls[nearest]
                step = 1j * _INTO_PART * walls.tangents_at(0.5)
                inward = np.where(lie_within(walls.midpoints + step, outlines), step, -step)
                points = np.where(self.needed[tabs], points, walls.midpoints + inward)
                of_part = counts = on_border
        closers = self.holding.rings(self.underside).closing_moves(points)
        freed = np.flatnonzero(counts & (closers != NEVER))
        freed = freed[of_part[freed] | (self.machining.moves.tasks[closers[freed]] == self.index)]
        for first in freed[np.unique(groups[freed], return_index=True)[1]]:
            freer = self.machining.tasks[self.machining.moves.tasks[closers[first]]].name
            text = f"the part comes loose despite this tab, as {freer} cuts round it; move the tab"
            if not self.needed[tabs[first]]:
                text = "the part comes loose, as its tabs are switched off; switch them on"
            yield self._fault(tabs[first], text)
