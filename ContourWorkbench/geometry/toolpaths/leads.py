"""Leads: arcs in the waste that join a path at its tangent, so that no plunge marks the wall."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Floats, Integers
from ..outlines.outline import Outline, all_spans
from ..outlines.spans import Spans
from .clearance import keeps_clear
from .cutting import Cutting
from .paths import wall_distance
from .tabs.zones import TabZones
from .tracks import TrackPoints, Tracks

_SHRINKING = 0.7
_SMALLEST_LEAD = 0.1
"""In millimetres, or in radii of a cutter that is smaller than that."""


class Leads(NamedTuple):
    """For each path, an arc `into` its start and one `out_of` its end, and which of them fit."""

    into: Spans
    out_of: Spans
    has_into: Booleans
    has_out_of: Booleans


class LeadRoom:
    """Finds the largest leads, up to a radius of `cutting.lead`, that touch no wall and no tab.

    A lead is a quarter circle. With a `widest`, it ends once it is that far from its path.
    """

    def __init__(
        self, walls: Sequence[Outline], tabs: TabZones, cutting: Cutting, widest: float = np.inf
    ) -> None:
        self._walls = all_spans(walls)[0]
        self._tabs = tabs.sides
        self._cutting = cutting
        self._widest = widest

    def roomiest(self, tracks: Tracks, entries: TrackPoints) -> Booleans:
        """Of the entries of each closed path, those with the largest leads; none, if none fits."""

        def fits(chosen: Integers, radius: float) -> Booleans:
            return self._both_fit(tracks, entries.take(chosen), radius)

        return self._largest_radii(entries.owners, fits) > 0

    def leads(self, paths: Sequence[Outline]) -> Leads:
        """Each end gets the largest lead that fits, but a closed path gets both or neither."""
        tracks = Tracks(paths)
        owners = np.arange(len(paths))
        starts = tracks.spans[tracks.firsts]
        ends = tracks.spans[tracks.lasts]

        def fits_into(chosen: Integers, radius: float) -> Booleans:
            return self._is_clear(self._arcs(starts[chosen], 0, -1, radius))

        def fits_out_of(chosen: Integers, radius: float) -> Booleans:
            return self._is_clear(self._arcs(ends[chosen], 1, 1, radius))

        into = self._largest_radii(owners, fits_into)
        out_of = self._largest_radii(owners, fits_out_of)
        into[tracks.closed & (out_of == 0)] = 0
        out_of[tracks.closed & (into == 0)] = 0
        return Leads(
            into=self._arcs(starts, 0, -1, np.where(into > 0, into, 1)).reversed(),
            out_of=self._arcs(ends, 1, 1, np.where(out_of > 0, out_of, 1)),
            has_into=into > 0,
            has_out_of=out_of > 0,
        )

    def _largest_radii(
        self, groups: Integers, fits: Callable[[Integers, float], Booleans]
    ) -> Floats:
        """Shrink the leads of each group until one of them fits. The others get a radius of 0."""
        radii = np.zeros(len(groups))
        pending: Integers = np.arange(len(groups))
        radius = self._cutting.lead
        smallest = min(radius, _SMALLEST_LEAD * min(1, self._cutting.radius))
        while len(pending) and radius >= smallest:
            fitting = pending[fits(pending, radius)]
            radii[fitting] = radius
            pending = pending[~np.isin(groups[pending], groups[fitting])]
            radius *= _SHRINKING
        return radii

    def _both_fit(self, tracks: Tracks, at: TrackPoints, radius: float) -> Booleans:
        index, fractions = tracks.marks(at)
        spans = tracks.spans[index]
        arcs = Spans.concatenate(self._arcs(spans, fractions, way, radius) for way in (-1, 1))
        return np.asarray(self._is_clear(arcs).reshape(2, -1).all(axis=0))

    def _is_clear(self, arcs: Spans) -> Booleans:
        clear = keeps_clear(arcs, self._walls, wall_distance(self._cutting))
        if len(self._tabs):
            clear &= keeps_clear(arcs, self._tabs, self._cutting.radius / 2)
        return clear

    def _arcs(
        self, spans: Spans, fractions: Floats | float, way: int, radii: Floats | float
    ) -> Spans:
        """Arcs that leave the spans for the waste, forwards if `way` is 1 and backwards if -1."""
        sense = self._cutting.waste_sense
        points = spans.points_at(fractions)
        to_centres = 1j * sense * radii * spans.tangents_at(fractions)
        # After a sweep a, the arc has left its path by about r (1 - cos a) (1 - r k).
        parting = radii * (1 - radii * sense * spans.curvatures).clip(min=1e-9)
        sweeps = way * sense * np.arccos(1 - np.minimum(self._widest / parting, 1))
        return Spans(points, points + to_centres * (1 - np.exp(1j * sweeps)), np.tan(sweeps / 4))
