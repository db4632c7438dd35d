"""The rule that no rapid move, sideways or down, meets material."""

from collections.abc import Iterator

import numpy as np

from ..core.arrays import Booleans
from ..outlines.equal_parts import even_marks
from .bites import Passage, bites, points_as_spans
from .cutters import Cutter
from .findings import Finding, finding
from .machining import Machining

_MOST_MARKS = 400  # along one move
_MOVES_AT_ONCE = 500
_SAME_PLACE = 0.005

# Probes under a cutter of radius 1: all over it where a move ends, and across it on the way.
_DISC = np.concatenate(
    [
        radius * np.exp(2j * np.pi * np.arange(count) / count)
        for radius, count in ((0, 1), (0.35, 6), (0.7, 12), (1, 32))
    ]
)
_ACROSS = 1j * np.linspace(-1, 1, 7)


def rapid_faults(machining: Machining) -> Iterator[Finding]:
    """One fault for each task, at its first such move."""
    moves = machining.moves
    slacks = machining.slacks[moves.tasks]
    sideways = np.abs(moves.ends - moves.starts) > _SAME_PLACE
    sinks = moves.end_heights < moves.start_heights
    suspect = moves.rapid & (sideways | sinks) & (moves.lows < machining.stock.top - slacks)
    reported: set[int] = set()
    for cutter, rapids in machining.by_cutter(suspect):
        rapids = rapids.below(machining.stock.top)
        rapids = rapids.take(~_return_to_own_cut(machining, cutter, rapids))
        for first in range(0, rapids.count, _MOVES_AT_ONCE):
            batch = rapids.take(np.arange(first, min(first + _MOVES_AT_ONCE, rapids.count)))
            batch = batch.take(~np.isin(moves.tasks[batch.moves], list(reported)))
            for move, place in _collisions(machining, cutter, batch):
                task = int(moves.tasks[move])
                if task not in reported:
                    reported.add(task)
                    text = (
                        f"the rapid move of line {moves.lines[move]} runs into the stock; raise "
                        "the operation's heights above the stock, and plunge at a feed"
                    )
                    yield finding("rapid", text, place, machining.tasks[task].name)


def _return_to_own_cut(machining: Machining, cutter: Cutter, rapids: Passage) -> Booleans:
    """Which go straight down to where the same cutter has been, as between passes and pecks."""
    returns = np.zeros(rapids.count, dtype=bool)
    index = np.flatnonzero(np.abs(rapids.spans.chords) <= _SAME_PLACE)
    targets = points_as_spans(rapids.spans.ends[index])
    heights = rapids.end_heights[index] + _SAME_PLACE
    for other, cuts in machining.by_cutter(~machining.moves.rapid):
        if other == cutter:
            needle = Cutter(_SAME_PLACE)
            for found in bites(cuts, needle, targets, heights, before=rapids.moves[index]):
                returns[index[found.obstacles]] = True
    return returns


def _collisions(
    machining: Machining, cutter: Cutter, rapids: Passage
) -> Iterator[tuple[int, tuple[float, float, float]]]:
    """Each move that meets material, with a place where it does."""
    counts = np.ceil(2 * rapids.spans.lengths / cutter.radius).clip(1, _MOST_MARKS)
    along, fractions = even_marks(counts.astype(int))
    every = np.arange(rapids.count)
    headings = rapids.spans.start_tangents[along]
    origins = np.append(along.repeat(len(_ACROSS)), every.repeat(len(_DISC)))
    fractions = np.append(fractions.repeat(len(_ACROSS)), np.ones(rapids.count * len(_DISC)))
    offsets = np.append(np.outer(headings, _ACROSS), np.tile(_DISC, rapids.count))

    probed = rapids.take(origins)
    slacks = machining.slacks[machining.moves.tasks[probed.moves]]
    tips = probed.heights_at(fractions)
    axes = probed.spans.points_at(fractions)
    offsets = offsets * (cutter.radii_at(machining.stock.top - tips) - slacks).clip(min=0)
    heights = tips + cutter.lifts_at(np.abs(offsets) + slacks) + slacks
    hits = np.flatnonzero(machining.has_material(axes + offsets, heights, probed.moves))
    for hit in hits[np.unique(probed.moves[hits], return_index=True)[1]]:
        yield int(probed.moves[hit]), (axes[hit].real, axes[hit].imag, tips[hit])
