"""A program in a few figures, and a map of what it leaves of the stock."""

import math
from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats
from ..core.progress import checkpoint
from ..outlines.equal_parts import even_marks
from .bites import Passage
from .cutters import Cutter
from .machining import Machining
from .program import ProgramMoves

RAPID_SPEED = 3000.0
"""In mm/min, for a machine whose own is not known."""

_MARKS_AT_ONCE = 500_000


class Extent(NamedTuple):
    """The box round the cutter's tip in all cuts, from `low` to `high` in plan."""

    low: complex
    high: complex
    lowest: float


class HeightMap(NamedTuple):
    """`heights[row, column]` is the z that is left at `origin + cell * (column + row * i)`.

    It is NaN where there is no stock, and at most `bottom` where the cuts go through.
    """

    heights: Floats
    origin: complex
    cell: float
    top: float
    bottom: float


def extent_of(machining: Machining) -> Extent | None:
    cuts = machining.moves[~machining.moves.rapid]
    if len(cuts) == 0:
        return None
    lows, highs = cuts.spans.bounds
    return Extent(
        complex(lows.real.min(), lows.imag.min()),
        complex(highs.real.max(), highs.imag.max()),
        float(cuts.lows.min()),
    )


def running_seconds(moves: ProgramMoves, rapid_speed: float = RAPID_SPEED) -> float:
    """The time of the moves at their full speeds, without accelerations and tool changes."""
    with np.errstate(invalid="ignore"):
        ways = moves.spans.lengths, moves.end_heights - moves.start_heights
    lengths = np.hypot(*(np.where(np.isfinite(way), way, 0) for way in ways))
    speeds = np.where(moves.rapid, rapid_speed, moves.feeds)
    return 60 * float((lengths[speeds > 0] / speeds[speeds > 0]).sum())


def height_map(machining: Machining, cells: int = 600) -> HeightMap:
    """A picture with `cells` along the longer side. It is true to one cell, and judges nothing."""
    stock = machining.stock
    low = stock.low
    high = stock.high
    extent = extent_of(machining)
    if stock.endless and extent is not None:
        margin = 2 * max(task.cutter.radius for task in machining.tasks) * (1 + 1j)
        corners = np.array([low, high, extent.low - margin, extent.high + margin])
        low = complex(corners.real.min(), corners.imag.min())
        high = complex(corners.real.max(), corners.imag.max())
    size = high - low
    cell = max(size.real, size.imag, 1e-3) / cells
    rows, columns = np.indices([max(round(side / cell), 1) for side in (size.imag, size.real)])
    origin = low + cell * (0.5 + 0.5j)
    heights = machining.stock_heights((origin + cell * (columns + 1j * rows)).ravel())
    heights = np.where(np.isfinite(heights), heights, np.nan).reshape(rows.shape)
    found = HeightMap(heights, origin, cell, stock.top, machining.bottom)
    for cutter, passage in machining.by_cutter(machining.moves.lows < stock.top):
        carve(found, cutter, passage.below(stock.top).lowest_passes())
    return found


def carve(found: HeightMap, cutter: Cutter, passage: Passage) -> None:
    """Find the lowest tip in each cell, and then press the cutter's shape down at each of those."""
    widest = float(cutter.radii_at(found.top - passage.lows.min()))
    border = min(math.ceil(widest / found.cell), max(found.heights.shape))
    tips = np.full(np.add(found.heights.shape, 2 * border), np.inf)
    counts = (
        np.ceil(2 * passage.spans.lengths / found.cell).clip(1, 4 * max(tips.shape)).astype(int)
    )
    for batch in np.array_split(np.arange(passage.count), 1 + counts.sum() // _MARKS_AT_ONCE):
        origins, fractions = even_marks(counts[batch])
        marked = passage.take(batch[origins])
        places = (marked.spans.points_at(fractions) - found.origin) / found.cell
        cells = np.round([places.imag, places.real]).astype(int) + border
        within = ((cells >= 0) & (cells < np.array(tips.shape)[:, None])).all(axis=0)
        np.minimum.at(tips, tuple(cells[:, within]), marked.heights_at(fractions)[within])

    tips = np.pad(tips, border, constant_values=np.inf)
    left = np.full(tips.size, np.inf)
    visited = np.flatnonzero(np.isfinite(tips))
    lowest = tips.ravel()[visited]
    rows, columns = np.mgrid[-border : border + 1, -border : border + 1].reshape(2, -1)
    distances = found.cell * np.hypot(rows, columns)
    under = distances <= widest
    shifts = (rows * tips.shape[1] + columns)[under]
    for shift, lift in zip(shifts, cutter.lifts_at(distances[under]), strict=True):
        checkpoint()
        left[visited + shift] = np.minimum(left[visited + shift], lowest + lift)
    inner = left.reshape(tips.shape)[2 * border : -2 * border, 2 * border : -2 * border]
    np.minimum(found.heights, inner, out=found.heights)
