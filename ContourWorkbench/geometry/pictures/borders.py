"""The closed lines of equal coverage, between the pixels."""

import math
from typing import NamedTuple

import numpy as np

from ..core.arrays import Complexes, Floats
from ..core.errors import ContourError
from ..core.plane import as_complex, cross, polyline_stations, unit
from .coverage import coverage_at
from .libraries import picture_library

MOST_BORDER = 500_000
"""In points, of which a border has about one for each pixel that it passes."""

_SMALLEST_AREA = 4
_SPECK_AREA = 16
_SPECK_PER_SIZE = 0.004
_SPECK_PER_LINE = 0.35
"""A speck has less area than this part of a square as wide as the lines, so a pen's dot is none.
It also has at most `_SPECK_AREA`, or is at most `_SPECK_PER_SIZE` of the picture across."""
_LEAST_SOFTNESS = 0.6


class Borders(NamedTuple):
    """Closed `loops` of points, the number of `specks` that were dropped, and the `softness`."""

    loops: list[Complexes]
    specks: int
    softness: float


def borders_of(coverage: Floats, threshold: float, speck: float) -> Borders:
    """Marks and holes with less area than a disc `speck` across are dropped; 0 chooses a size."""
    is_ink = coverage > threshold
    rows, columns = (np.flatnonzero(is_ink.any(axis=axis)) for axis in (1, 0))
    if len(rows) == 0:
        raise ContourError("nothing in the picture reaches the threshold; lower it")
    bottom = max(0, rows[0] - 1)
    left = max(0, columns[0] - 1)
    # A margin of paper closes the borders of ink that runs out of the picture, along its edge.
    inked = np.pad(coverage[bottom : rows[-1] + 2, left : columns[-1] + 2], 1)
    generator = picture_library("contourpy").contour_generator(
        z=inked, line_type="ChunkCombinedOffset"
    )
    (found,), (offsets,) = generator.lines(threshold)
    points = as_complex(found) + complex(left - 0.5, bottom - 0.5)
    firsts = offsets[:-1].astype(int)
    lasts = offsets[1:].astype(int) - 1

    swept = np.append(0, np.cumsum(cross(points[:-1], points[1:]) / 2))
    stations = polyline_stations(points)
    areas = swept[lasts] - swept[firsts]
    lengths = stations[lasts] - stations[firsts]
    least = math.pi / 4 * speck**2 or _speck_area(areas, lengths, max(coverage.shape))
    kept = np.flatnonzero(np.abs(areas) >= max(least, 0.5))
    if len(kept) == 0:
        raise ContourError(
            "the picture is blank but for specks; to keep those, set a smaller speck"
        )
    if (lasts - firsts)[kept].sum() > MOST_BORDER:
        raise ContourError(
            f"the picture has more than the limit of {MOST_BORDER:,} pixels of outline; crop or "
            "reduce it, or set a larger speck"
        )
    loops = [points[firsts[index] : lasts[index] + 1] for index in kept]
    return Borders(loops, len(areas) - len(kept), _softness(coverage, np.concatenate(loops)))


def _speck_area(areas: Floats, lengths: Floats, size: int) -> float:
    largest = max(_SPECK_AREA, (_SPECK_PER_SIZE * size) ** 2)
    is_large = np.abs(areas) > largest
    if not is_large.any():
        return largest
    # Holes run the other way round, so their areas are taken off.
    line_width = 2 * abs(areas[is_large].sum()) / lengths[is_large].sum()
    return float(np.clip(_SPECK_PER_LINE * line_width**2, _SMALLEST_AREA, largest))


def _softness(coverage: Floats, points: Complexes) -> float:
    """A step that is blurred by s rises by 1 / (s √(2π)) in a pixel."""
    across = 0.5j * unit(np.gradient(points))
    levels = coverage_at(coverage, np.array([points + across, points - across]))
    slope = max(float(np.median(np.abs(levels[0] - levels[1]))), 0.01)
    return max(_LEAST_SOFTNESS, 1 / (slope * math.sqrt(2 * math.pi)))
