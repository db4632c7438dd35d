"""Which point of a second rail goes with each point of the first."""

import numpy as np
from scipy.interpolate import BPoly

from ...core.arrays import Floats
from ...core.errors import ContourError
from ...core.vectors import angles, dots, norms
from ...curves.parameters import SAME_PARAMETER, merged
from ...curves.space_curve import SpaceCurve

_NEAR_END = 1e-4
"""A seat within this part of a rail's length from an end is that end, which is paired anyway."""

_NARROWEST_BAND = 1e-4
"""Cuts whose parameters are closer are one, to spare a thin face."""

_PARALLEL = 1e-7
"""In radians. Rails at a smaller angle are parallel but for rounding."""

_CLEAR_AGREEMENT = 0.2
"""Below this cosine the tangents stand too nearly square to tell the direction."""


class Pairing:
    """A rising map from the parameters of `first` to those of `second`, with no jump in speed
    that would crease the surface.

    With `by_vertex` the rails have equally many edges, and joint goes with joint as in the paper's
    section 5. Otherwise the points in `seats`, as pairs of parameters, go with one another, and
    the rest follows by length.
    """

    def __init__(
        self, first: SpaceCurve, second: SpaceCurve, seats: Floats, by_vertex: bool
    ) -> None:
        self.first, self.second = first, second
        self.shift = _nearest_shift(first, second) if by_vertex and first.closed else 0
        if by_vertex:
            own = np.arange(len(first) + 0.0)
            seats = np.column_stack([own, (own + self.shift) % len(first)])
        self._seats = seats = seats[seats[:, 0].argsort()]
        xs, ys = first.lengths_at(seats[:, 0]), second.lengths_at(seats[:, 1])
        if first.closed:
            ys = ys[0] + (ys - ys[0]) % second.length
            xs, ys = np.append(xs, xs[0] + first.length), np.append(ys, ys[0] + second.length)
        else:
            inner = (np.minimum(xs, first.length - xs) > _NEAR_END * first.length) & (
                np.minimum(ys, second.length - ys) > _NEAR_END * second.length
            )
            inner |= by_vertex & (seats[:, 0] > 0)
            xs, ys = np.r_[0, xs[inner], first.length], np.r_[0, ys[inner], second.length]
        if min(np.diff(xs).min(), np.diff(ys).min()) <= 0:
            raise ContourError(
                "the sections do not follow one another in the same order on both rails; "
                "move them apart, so that they do not cross",
                first.points_at(seats[0, 0]),
            )
        self._xs, self._ys = xs, ys
        self._map = self._smooth_map()

    def __call__(self, parameters: Floats) -> Floats:
        lengths, start = self.first.lengths_at(parameters), self._xs[0]
        if not self.first.closed:
            return self.second.parameters_at(self._map(lengths))
        paired = self._map(start + (lengths - start) % self.first.length)
        return self.second.parameters_at(paired % self.second.length)

    def inverse(self, parameters: Floats) -> Floats:
        wanted, start = self.second.lengths_at(parameters), self._ys[0]
        if self.first.closed:
            wanted = start + (wanted - start) % self.second.length
        lows, highs = np.outer(self._xs[[0, -1]], np.ones(len(wanted)))
        for _ in range(52):
            middles = (lows + highs) / 2
            below = self._map(middles) < wanted
            lows, highs = np.where(below, middles, lows), np.where(below, highs, middles)
        return self.first.parameters_at(lows % self.first.length if self.first.closed else lows)

    @property
    def cuts(self) -> Floats:
        """The parameters of the first rail at which the speed along either may jump."""
        own = np.arange(len(self.first) + 1.0)
        others = self.inverse(np.arange(len(self.second) + 0.0))
        return merged(own, np.append(others, self._seats[:, 0]), _NARROWEST_BAND)

    def _smooth_map(self) -> BPoly:
        """Cubics through the paired lengths. Where the rails are parallel, a jump in speed makes
        no crease, so each side keeps its own speed there."""
        xs, ys, closed = self._xs, self._ys, self.first.closed
        speeds = np.diff(ys) / np.diff(xs)
        padded = np.pad(speeds, 1, mode="wrap" if closed else "edge")
        shared = 2 / (1 / padded[:-1] + 1 / padded[1:])
        tangents = [
            rail.tangents_at(rail.parameters_at(lengths % rail.length if closed else lengths))
            for rail, lengths in ((self.first, xs), (self.second, ys))
        ]
        parallel = angles(*tangents) < _PARALLEL
        starts = np.where(parallel[:-1], speeds, shared[:-1]) * np.diff(xs) / 3
        ends = np.where(parallel[1:], speeds, shared[1:]) * np.diff(xs) / 3
        return BPoly(np.array([ys[:-1], ys[:-1] + starts, ys[1:] - ends, ys[1:]]), xs)


def runs_against(first: SpaceCurve, second: SpaceCurve, seat: Floats) -> bool:
    """Whether the second rail is drawn the other way, judged at a pair of parameters."""
    agreement = float(dots(first.tangents_at(seat[0]), second.tangents_at(seat[1])))
    if first.closed:
        return agreement < 0
    ends = [rail.points_at([0, len(rail)]) for rail in (first, second)]
    at_ends = [
        min(s, len(rail) - s) < SAME_PARAMETER
        for rail, s in zip((first, second), seat, strict=True)
    ]
    if all(at_ends):
        return bool((seat[0] < 0.5) != (seat[1] < 0.5))
    if abs(agreement) > _CLEAR_AGREEMENT:
        return agreement < 0
    return bool(norms(ends[0] - ends[1][::-1]).sum() < norms(ends[0] - ends[1]).sum())


def _nearest_shift(first: SpaceCurve, second: SpaceCurve) -> int:
    """How many joints further on the second closed rail lies beside the first."""
    joints = np.arange(len(first))
    points = [rail.points_at(joints) for rail in (first, second)]
    spectra = [np.fft.fft(each - each.mean(axis=0), axis=0) for each in points]
    return int(np.fft.ifft((np.conj(spectra[0]) * spectra[1]).sum(axis=1)).real.argmax())
