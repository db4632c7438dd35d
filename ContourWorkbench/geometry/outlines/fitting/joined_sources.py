"""All the sources of a fit laid end to end, so that they can be worked on as one array."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Complexes, Floats, Integers
from ...core.plane import dot, turn
from ..spans import Spans
from .source import FitSource

LAPS = 3
"""A closed source is laid down this often, so that work on its middle lap never meets a seam."""

_RESERVE = 0.015
"""This share of the tolerance is left unused, so that a check with fine polylines confirms it."""

_GAP = 1.0
_LEAST_RIPPLE = 0.02

_HAIRPIN_TURN, _HAIRPIN_RADIUS = np.radians(130), 20
"""A hairpin turns this far with a radius of less than this many tolerances."""


class JoinedSources:
    """The spans of all sources. A station is a distance along them, with gaps between sources.

    Errors are signed distances of the source from the fit, positive if the source is on the left.
    They must lie within `margins` of `biases`, which are arrays with a value for each span.
    """

    def __init__(self, sources: Sequence[FitSource], tolerance: float) -> None:
        laid = [source for source in sources for _ in range(LAPS if source.outline.closed else 1)]
        counts = np.array([len(s.outline) * (LAPS if s.outline.closed else 1) for s in sources])
        self.spans = Spans.concatenate(source.outline.spans for source in laid)
        self.exact = np.concatenate([source.exact for source in laid])
        self.firsts: Integers = np.cumsum(counts) - counts
        """The index of each source's first span."""
        self.owners: Integers = np.repeat(np.arange(len(sources)), counts)
        """The index of each span's source."""

        lengths = self.spans.lengths
        self.starts: Floats = np.cumsum(lengths) - lengths + _GAP * self.owners
        self.ends: Floats = self.starts + lengths
        self.turns: Floats = turn(np.roll(self.spans.end_tangents, 1), self.spans.start_tangents)
        """The turn at the start of each span, which is zero at the start of a source."""
        self.turns[self.firsts] = 0
        self.shorter_sides: Floats = np.minimum(lengths, np.roll(lengths, 1))
        """The length of the shorter of the two spans at the start of each span."""

        self.tolerance = (1 - _RESERVE) * tolerance - max(source.slack for source in sources)
        """What is left of the tolerance for the distance between the fit and these spans."""
        sides = np.array([source.side for source in sources])[self.owners]
        self.biases: Floats = sides * self.tolerance / 2
        self.margins: Floats = self.tolerance - np.abs(self.biases)
        self.hairpins = self._hairpins()
        self.landmarks = np.union1d(self._landmarks(), self.hairpins)

    def spans_at(self, stations: Floats) -> Integers:
        return np.maximum(np.searchsorted(self.starts, stations, side="right") - 1, 0)

    def points_at(self, stations: Floats) -> Complexes:
        index, along = self._locate(stations)
        half_turns = self.spans.curvatures[index] * along / 2
        chords = along * np.sinc(half_turns / np.pi) * np.exp(1j * half_turns)
        return self.spans.starts[index] + self.spans.start_tangents[index] * chords

    def tangents_at(self, stations: Floats) -> Complexes:
        index, along = self._locate(stations)
        return self.spans.start_tangents[index] * np.exp(1j * self.spans.curvatures[index] * along)

    def stations_beside(self, points: Complexes, guesses: Floats, reach: ArrayLike) -> Floats:
        """The stations abreast of points near the source, within `reach` of the guesses."""
        slips = dot(points - self.points_at(guesses), self.tangents_at(guesses))
        return guesses + np.clip(slips, np.negative(reach), reach)

    def is_rough(self, start: float, end: float) -> bool:
        """Whether there are landmarks between two stations."""
        return bool(self.landmarks.searchsorted(start) < self.landmarks.searchsorted(end))

    def narrowed(self, share: float) -> JoinedSources:
        """The same sources with a share of the tolerance."""
        narrower = copy(self)
        narrower.tolerance = self.tolerance * share
        narrower.biases, narrower.margins = self.biases * share, self.margins * share
        return narrower

    def _locate(self, stations: Floats) -> tuple[Integers, Floats]:
        index = self.spans_at(stations)
        return index, np.clip(stations - self.starts[index], 0, self.spans.lengths[index])

    def _hairpins(self) -> Floats:
        """The stations before and after each bend that is nearly a corner at this tolerance."""
        curvatures = self.spans.curvatures * ~self.exact
        tight = np.sign(curvatures) * (np.abs(curvatures) * self.tolerance * _HAIRPIN_RADIUS > 1)
        changes = np.flatnonzero(np.diff(tight, prepend=0, append=0))
        firsts, stops = changes[:-1], changes[1:]
        turned = np.append(0, np.cumsum(self.spans.sweeps))
        sharp = (turned[stops] - turned[firsts]) * tight[firsts] > _HAIRPIN_TURN
        return np.union1d(self.starts[firsts[sharp]], self.ends[stops[sharp] - 1])

    def _landmarks(self) -> Floats:
        """The stations where a rough source, such as a polyline, strays furthest from any arc."""
        lengths = self.spans.lengths
        # A chord of length s, turning by θ from the last, lies s θ / 8 inside the arc through both.
        ripples = np.abs(self.turns) * self.shorter_sides / 8
        rough = ripples > _LEAST_RIPPLE * self.tolerance
        # In scattered points the sides are shorter than the tolerance, and only vertices matter.
        sagging = (rough | np.roll(rough, -1)) & (lengths > 4 * self.tolerance)
        return np.sort(np.append(self.starts[rough], (self.starts + lengths / 2)[sagging]))
