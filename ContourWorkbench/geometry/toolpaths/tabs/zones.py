"""The rectangles over which the cutter is lifted, and the stretches of paths within them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Booleans, Complexes, Floats, Integers
from ...core.boxes import Boxes, overlapping_boxes
from ...core.grouping import successive_marks
from ...core.plane import unit
from ...outlines.crossings import span_intersections
from ...outlines.outline import Outline
from ...outlines.spans import Spans
from ..cutting import Cutting, Tabbing
from ..tracks import TrackPoints, Tracks

_SHORTEST_FLOOR = 0.01
"""Between tabs that are nearer than this, the cutter does not go down."""

_WEB = 0.23
"""Waste holds a tab if it is thicker than this many tab widths or diameters, whichever is more."""

_INTO_THE_PART = 1.05
"""In radii: enough for a T-bone beside the tab."""

_BEHIND_THE_WALL = 1.9
"""In radii from a tab's path: just short of the path of any hole in the part."""

_MOST_OF_A_LOOP = 1 / 3
_CORNERS = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j])
_SEARCH_STEPS = 16
_SEARCH_ROUNDS = 6


@dataclass(frozen=True, eq=False)
class TabZones:
    """The `middles` of the tabs on their paths, and the rectangle of each.

    Each of the `bends` is an arc along a tab's path, with the waste on its left. On a curve the
    rectangle reaches into the part, where a cut more than `behind` the arc is left alone.
    """

    middles: Complexes
    boxes: Boxes
    bends: Spans
    behind: Floats

    @staticmethod
    def none() -> "TabZones":
        nothing = np.zeros(0, dtype=complex)
        boxes = Boxes(nothing, nothing, nothing)
        return TabZones(nothing, boxes, Spans(nothing, nothing, nothing.real), nothing.real)

    def __len__(self) -> int:
        return len(self.middles)

    @cached_property
    def sides(self) -> Spans:
        centres, axes, half_sizes = (column[:, None] for column in self.boxes)
        arms = half_sizes.real * _CORNERS.real + 1j * half_sizes.imag * _CORNERS.imag
        corners = centres + axes * arms
        return Spans(corners.ravel(), np.roll(corners, -1, axis=1).ravel(), np.zeros(corners.size))

    def contain(self, points: Complexes, margin: float = 0) -> Booleans:
        """Whether each point lies in a zone, or within about `margin` of one."""
        ones = np.ones(len(points), dtype=complex)
        inside = np.zeros(len(points), dtype=bool)
        for found, tab in overlapping_boxes(
            Boxes(points, ones, margin * (1 + 1j) * ones), self.boxes
        ):
            is_near = self.bends[tab].signed_distances(points[found]) > -self.behind[tab] - margin
            inside[found[is_near]] = True
        return inside

    def lifted(self, paths: Sequence[Outline]) -> list[Floats]:
        """For each path, rows of the first and the last station of its stretches over tabs.

        A stretch across the start of a closed path is given as two.
        """
        if len(self) == 0:
            return [np.zeros((0, 2))] * len(paths)
        tracks = Tracks(paths)
        found = span_intersections(tracks.spans, self.sides)
        crossings = tracks.at_marks(found.first, found.first_fractions)
        every_path = np.arange(len(paths))
        owners = np.concatenate([crossings.owners, every_path, every_path])
        stations = np.concatenate([crossings.stations, np.zeros(len(paths)), tracks.lengths])
        firsts, lasts = successive_marks(owners, stations)
        middles = TrackPoints(owners[firsts], (stations[firsts] + stations[lasts]) / 2)
        inside = self.contain(tracks.points_at(middles)) & (stations[lasts] > stations[firsts])
        pieces = np.column_stack([stations[firsts], stations[lasts]])
        return _joined(middles.owners[inside], pieces[inside], len(paths))


def footprint(tabs: Tabbing, cutting: Cutting) -> float:
    """How far apart the cutter's axis stays on the two sides of a tab."""
    return tabs.width + 2 * cutting.radius


def kerf_reach(tabs: Tabbing, cutting: Cutting) -> float:
    """From a path to the far side of its kerf, and on through half of the thinnest useful waste.

    So another path is harmless to a tab if it is twice as far away.
    """
    web = _WEB * max(tabs.width, 2 * cutting.radius)
    return cutting.radius + cutting.finish + web / 2


def half_lengths(tracks: Tracks, middles: TrackPoints, chord: float) -> Floats:
    """How far the path must be followed both ways for its two points to be `chord` apart.

    That is NaN where the path is too short or too tightly curled to have room for a tab.
    """
    lengths = tracks.lengths[middles.owners]
    to_nearer_end = np.minimum(middles.stations, lengths - middles.stations)
    room = np.where(tracks.closed[middles.owners], _MOST_OF_A_LOOP * lengths / 2, to_nearer_end)

    def reaches(which: Integers, halves: Floats) -> Booleans:
        at = middles.take(which)
        ahead = tracks.points_at(at.shifted(halves))
        return np.abs(ahead - tracks.points_at(at.shifted(-halves))) >= chord * (1 - 1e-9)

    result = np.full(len(lengths), chord / 2)
    curved = np.flatnonzero(~reaches(np.arange(len(lengths)), result))
    too_short = result[curved]
    step = chord / 2
    for _ in range(_SEARCH_ROUNDS):
        step /= _SEARCH_STEPS
        enough = reaches(curved, too_short + step * np.arange(1, _SEARCH_STEPS + 1)[:, None])
        first_enough = np.where(enough.any(axis=0), enough.argmax(axis=0), _SEARCH_STEPS)
        too_short += step * first_enough
    result[curved] = too_short + step
    return np.where(result <= np.minimum(room, chord), result, np.nan)


def zones_at(
    tracks: Tracks,
    middles: TrackPoints,
    waste_senses: Integers,
    is_firm: Booleans,
    tabs: Tabbing,
    cutting: Cutting,
) -> TabZones:
    """The zones of tabs that have room. Each path has its waste on the left (1) or right (-1).

    A tab that is not known to be firm reaches on over a neighbour's kerf that is in the way.
    """
    chord = footprint(tabs, cutting)
    halves = half_lengths(tracks, middles, chord)
    along = tracks.points_at(middles.shifted(np.linspace(-1, 1, 9)[:, None] * halves))
    bases = (along[0] + along[-1]) / 2
    axes = unit(along[-1] - along[0])
    to_waste = 1j * waste_senses[middles.owners] * axes
    sideways = ((along - bases) * np.conj(to_waste)).real
    near_sides = sideways.min(axis=0) - _INTO_THE_PART * cutting.radius
    reaches = np.where(is_firm, 2 * cutting.radius + cutting.finish, 2 * kerf_reach(tabs, cutting))
    over_own_paths = sideways.max(axis=0) + cutting.finish + cutting.radius
    far_sides = np.maximum(sideways[len(sideways) // 2] + reaches, over_own_paths)
    centres = bases + to_waste * (near_sides + far_sides) / 2
    half_sizes = (chord + 1j * (far_sides - near_sides)) / 2

    senses = waste_senses[middles.owners]
    ends = np.where(senses > 0, along[[0, -1]], along[[-1, 0]])
    bends = Spans(ends[0], ends[1], -2 * sideways[len(sideways) // 2] / chord)
    behind = _BEHIND_THE_WALL * cutting.radius - bends.signed_distances(along).min(axis=0)
    return TabZones(tracks.points_at(middles), Boxes(centres, axes, half_sizes), bends, behind)


def _joined(owners: Integers, pieces: Floats, count: int) -> list[Floats]:
    """Pieces in order, joined where they all but meet, and dealt out to their `count` paths."""
    begins = np.ones(len(owners), dtype=bool)
    begins[1:] = (np.diff(owners) > 0) | (pieces[1:, 0] - pieces[:-1, 1] >= _SHORTEST_FLOOR)
    stretches = np.column_stack([pieces[begins, 0], pieces[np.roll(begins, -1), 1]])
    return np.split(stretches, np.searchsorted(owners[begins], np.arange(1, count)))
