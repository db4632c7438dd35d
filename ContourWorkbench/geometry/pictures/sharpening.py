"""Rebuilds the corners of a border, which blur has rounded, where their flanks intersect.

Distances along the border are counted in its samples, which lie `_STEP` softnesses apart.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d, maximum_filter1d

from ..core.arrays import Complexes, Floats
from ..core.plane import polyline_stations, turn
from ..outlines.fitting.marked import MarkedRow
from .coverage import coverage_at
from .flanks import Wedge, flank_through, wedge_between

_STEP = 0.5
_FEWEST_SAMPLES = 12
_PEAK_WINDOW = 7
_NEIGHBOURS = 8
_LEAST_BEND = math.radians(2.5)
"""At one sample. A corner of 20° bends by about this much."""
_ACUTE = math.radians(105)
_LONGEST_FADE = 8
"""In softnesses: how far beyond its border the point of an acute corner is looked for."""
_FADE_SAMPLES = 25
_AGREEMENT = 0.7
"""In softnesses. Where the two estimates agree, that of the flanks keeps the sides straight."""
_GAP = 4
"""Blur bends the border this far on each side of a right angle, and further at a sharper one."""
_GAP_GROWTH = 4
_FLANK = 12
_CONCENTRATION = 2.5
"""A corner bends this many times as much as its flanks."""
_RETREAT = 0.75
"""A blurred corner retreats from its point by this × softness × tan(turn / 2)."""
_RETREAT_ALLOWED = 1.45
_ACUTE_RETREAT_ALLOWED = 2.1
_RETREAT_SLACK = 0.2
"""What retreats further than these allow, as a factor and in softnesses, was drawn round."""


class Blurred(NamedTuple):
    """The `coverage` of a picture, its `softness`, and the `least_turn` of a corner in it."""

    coverage: Floats
    softness: float
    least_turn: float


class _Corner(NamedTuple):
    """The `point` that replaces the samples between `first` and `last`."""

    first: int
    last: int
    point: complex


def evenly_sampled(loop: Complexes, softness: float) -> Complexes:
    """Samples of a closed row of points, without the repeated end."""
    stations = polyline_stations(loop)
    count = max(_FEWEST_SAMPLES, round(stations[-1] / (_STEP * softness)))
    return np.interp(np.linspace(0, stations[-1], count, endpoint=False), stations, loop)


def unsharpened(samples: Complexes) -> MarkedRow:
    """The closed row through the samples, with no corners."""
    points = np.append(_thinned(samples), samples[0])
    return MarkedRow(points, np.zeros(len(points), dtype=bool))


def sharpened(samples: Complexes, blurred: Blurred) -> MarkedRow:
    """The closed row through the samples, with its corners rebuilt."""
    count = len(samples)
    chords = np.roll(samples, -1) - samples
    bends = gaussian_filter1d(turn(np.roll(chords, 1), chords), 1.5, mode="wrap")
    sizes = np.abs(bends)
    is_peak = (sizes == maximum_filter1d(sizes, _PEAK_WINDOW, mode="wrap")) & (sizes > _LEAST_BEND)
    peaks = np.flatnonzero(is_peak)
    # Three laps, so that no index need wrap round.
    laps = np.tile(samples, 3)
    lap_bends = np.tile(bends, 3)
    corners: list[_Corner] = []
    for index, peak in enumerate(peaks.tolist()):
        near = peaks.take(np.arange(index - _NEIGHBOURS, index + _NEIGHBOURS + 1), mode="wrap")
        # A far weaker peak is only a ripple in this one's flank.
        rivals = near[sizes[near] > sizes[peak] / _CONCENTRATION] - peak
        ahead = int(((rivals - 1) % count).min()) + 1
        behind = int(((-rivals - 1) % count).min()) + 1
        corner = _corner_at(laps, lap_bends, peak + count, (behind, ahead), blurred)
        if corner is not None and (not corners or corner.first >= corners[-1].last):
            corners.append(corner)
    if len(corners) > 1 and corners[-1].last > corners[0].first + count:
        corners.pop()
    if not corners:
        return unsharpened(samples)

    parts = []
    stops = [corner.first for corner in corners[1:]] + [corners[0].first + count]
    for corner, stop in zip(corners, stops, strict=True):
        side = laps[corner.last : stop + 1]
        parts.append(np.concatenate([[corner.point], _thinned(side[:-1]), side[-1:]]))
    points = np.append(np.concatenate(parts), corners[0].point)
    marks = np.zeros(len(points), dtype=bool)
    marks[np.cumsum([0, *map(len, parts)])] = True
    return MarkedRow(points, marks)


def _thinned(samples: Complexes) -> Complexes:
    """The fit needs only every other sample."""
    return samples[::2]


def _corner_at(
    points: Complexes, bends: Floats, peak: int, rooms: tuple[int, int], blurred: Blurred
) -> _Corner | None:
    """`rooms` are the distances to the peaks behind and ahead."""
    if min(rooms) < _GAP:
        return None
    softness = blurred.softness
    sharpness = 1.0
    # The first estimate of the angle tells how far out the flanks must be taken.
    for _ in range(2):
        gap = round(_GAP * max(1, (_GAP_GROWTH + sharpness) / (_GAP_GROWTH + 1)))
        back = _flank_samples(peak, -1, rooms[0], gap)
        on = _flank_samples(peak, 1, rooms[1], gap)
        before = flank_through(points[back[::-1]], softness)
        after = flank_through(points[on], softness)
        wedge = wedge_between(before, after, complex(points[peak]))
        if wedge is None or wedge.turn * np.sign(bends[peak]) < blurred.least_turn:
            return None
        sharpness = math.tan(abs(wedge.turn) / 2)
    assert wedge is not None

    flank_bend = max(abs(bends[back].mean()), abs(bends[on].mean()))
    if abs(bends[peak]) < _CONCENTRATION * flank_bend:
        return None
    first = peak - min(gap, rooms[0] // 2)
    last = peak + min(gap, rooms[1] // 2)
    rounded = points[first : last + 1]
    retreat = np.abs(rounded - wedge.point).min() / softness
    is_between = ((wedge.point - rounded[0]) / before.line.direction).real > 0
    is_between &= ((rounded[-1] - wedge.point) / after.line.direction).real > 0
    is_acute = abs(wedge.turn) > _ACUTE
    allowed = _ACUTE_RETREAT_ALLOWED if is_acute else _RETREAT_ALLOWED
    if not is_between or retreat > allowed * _RETREAT * sharpness + _RETREAT_SLACK:
        return None
    point = _fading_point(wedge, rounded, blurred) if is_acute else wedge.point
    return _Corner(first, last, point)


def _fading_point(wedge: Wedge, rounded: Complexes, blurred: Blurred) -> complex:
    """The point of an acute corner from the grey levels, since its flanks meet too vaguely.

    Whatever the blur, a wedge covers its own point by the part that its angle is of a full turn.
    """
    tip = rounded[((rounded - wedge.point) / wedge.outwards).real.argmax()]
    distances = np.linspace(0, _LONGEST_FADE * blurred.softness, _FADE_SAMPLES)
    ray = tip + wedge.outwards * distances
    levels = coverage_at(blurred.coverage, ray)
    if levels[1] > levels[0]:
        levels = 1 - levels  # a wedge of paper
    at_point = levels[0] * (1 - abs(wedge.turn) / math.pi)
    beyond = int(np.argmax(levels < at_point))
    if beyond == 0:
        return wedge.point
    pair = [beyond, beyond - 1]
    point = complex(np.interp(at_point, levels[pair], ray[pair]))
    return wedge.point if abs(point - wedge.point) < _AGREEMENT * blurred.softness else point


def _flank_samples(peak: int, sense: int, room: int, gap: int) -> list[int]:
    """The samples of a flank, outwards. Between two near corners they are those in the middle."""
    start = max(1, min(gap, room // 2 - 1))
    stop = max(start + 2, min(gap + max(_FLANK, gap), room - _GAP))
    return [peak + sense * distance for distance in range(start, stop + 1)]
