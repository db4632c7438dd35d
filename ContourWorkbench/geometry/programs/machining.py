"""A program's moves in the work: which cutter makes each, and what material they leave."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..core.tolerances import LARGEST_COORDINATE
from ..outlines.outline import Outline, all_spans
from ..outlines.regions.nesting import winding_numbers
from ..outlines.spans import Spans
from .bites import Passage, bites, points_as_spans
from .cutters import Cutter
from .program import ProgramMoves
from .slopes import slope_heights
from .work import Work

_THINNEST_BEAM = 0.005  # a radius, so that a beam without a kerf still parts the sheet


class Machining:
    """The moves whose place is known. A beam's are those with the beam on, at its task's floor.

    `step` is the value of the program's last digit, which widens each task's slack.
    """

    def __init__(self, moves: ProgramMoves, work: Work, step: float) -> None:
        self.work = work
        self.step = step
        self.stock = work.stock
        self.tasks = work.tasks
        self.slacks = np.array([task.intent.slack + step for task in work.tasks])
        self.moves = _placed(moves, work)
        order = np.argsort(self.moves.tasks, kind="stable")
        firsts = np.searchsorted(self.moves.tasks[order], np.arange(1, len(work.tasks)))
        self._by_task = np.split(order, firsts)
        lowest = float(self.moves.lows[~self.moves.rapid].min(initial=self.stock.top))
        self.bottom = self.stock.bottom if self.stock.thickness_is_known else lowest
        """The underside of the stock, or else the guess that the deepest cut goes through."""

    def passage(self, task: int) -> Passage:
        return Passage.of(self.moves, self._by_task[task])

    def by_cutter(self, chosen: Booleans) -> Iterator[tuple[Cutter, Passage]]:
        """The chosen moves, for each shape of tool."""
        users = defaultdict(list)
        for rank, task in enumerate(self.tasks):
            users[task.cutter].append(rank)
        for cutter, tasks in users.items():
            index = np.flatnonzero(chosen & np.isin(self.moves.tasks, tasks))
            if len(index):
                radius = max(cutter.radius, _THINNEST_BEAM)
                yield replace(cutter, radius=radius), Passage.of(self.moves, index)

    def has_material(self, points: Complexes, heights: Floats, before: Integers) -> Booleans:
        """Whether there is stock above each point and height, when the move `before` begins."""
        stands = self.stock_heights(points) > heights
        cuts = ~self.moves.rapid & (self.moves.lows < heights.max(initial=-np.inf))
        for cutter, passage in self.by_cutter(cuts):
            index = np.flatnonzero(stands)
            probes = points_as_spans(points[index])
            for found in bites(passage, cutter, probes, heights[index], before=before[index]):
                stands[index[found.obstacles]] = False
        return stands

    def stock_heights(self, points: Complexes) -> Floats:
        stock = self.stock
        if stock.shape is None:
            from_low = points - stock.low
            to_high = stock.high - points
            margins = np.minimum.reduce([from_low.real, from_low.imag, to_high.real, to_high.imag])
            return np.where(stock.endless | (margins > 0), stock.top, -np.inf)
        heights = slope_heights(stock.shape.slopes, points)
        for terrace in stock.shape.terraces:
            within = lie_within(points, terrace.loops)
            heights[within] = np.maximum(heights[within], terrace.top)
        return heights


def lie_within(points: Complexes, loops: Sequence[Outline]) -> Booleans:
    """Whether each point is within an odd number of closed outlines."""
    if len(points) == 0:
        return np.zeros(0, dtype=bool)
    spans: Spans = all_spans(loops)[0]
    windings = winding_numbers(points, spans, np.zeros(len(spans), dtype=int))
    return windings.toarray()[:, 0] % 2 != 0


def _placed(moves: ProgramMoves, work: Work) -> ProgramMoves:
    """A move from an unknown place or height is taken to come straight down on its end."""
    beams = np.array([task.cutter.is_beam for task in work.tasks])[moves.tasks]
    floors = np.array([task.intent.floor for task in work.tasks], dtype=float)[moves.tasks]
    end_heights = np.where(beams, floors, moves.end_heights)
    start_heights = np.where(beams, floors, moves.start_heights)
    above = np.maximum(end_heights, work.stock.top + 1)
    has_start = np.abs(moves.starts) < LARGEST_COORDINATE
    has_height = np.abs(start_heights) < LARGEST_COORDINATE
    has_start &= has_height
    placed = replace(
        moves,
        starts=np.where(has_start, moves.starts, moves.ends),
        bulges=np.where(has_start, moves.bulges, 0),
        start_heights=np.where(has_start, start_heights, above),
        end_heights=end_heights,
    )
    known = (np.abs(moves.ends) < LARGEST_COORDINATE) & (np.abs(end_heights) < LARGEST_COORDINATE)
    return placed[known & ~(beams & (moves.rapid | (moves.speeds == 0)))]
