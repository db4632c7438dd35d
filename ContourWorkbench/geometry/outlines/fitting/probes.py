"""The errors of a batch of runs at points of the source, and how they vary with the joints."""

from functools import cached_property

import numpy as np

from ...core.arrays import Complexes, Floats, Integers
from ...core.grouping import ranks
from ...core.tolerances import RESOLUTION
from .arc_runs import Batch
from .joined_sources import JoinedSources

_EVEN = np.linspace(0, 1, 17)
"""The error of a good piece peaks at its ends and near its quarters, or else at its middle."""

_TAPER = 0.25
_LEAST_TAPER = 12
"""A band narrows over this fraction of the end piece, and at a corner over at least this many
tolerances, so that the run does not leave it steeply enough to cross the other leg."""


class Probes:
    """Evenly spaced points of the source beside each piece, and the source's landmarks there.

    `loads` are their errors as signed shares of the permitted band, piece after piece.
    """

    def __init__(self, joined: JoinedSources, batch: Batch) -> None:
        self._batch = batch
        starts, ends = batch.intervals
        self.owners, stations = _stations(joined, starts, ends)
        """The piece of each probe."""
        self.firsts: Integers = np.searchsorted(self.owners, np.arange(len(starts)))

        spans, owners = batch.spans, self.owners
        self._halves = np.maximum(np.abs(spans.chords) / 2, 1e-30)
        # In its piece's frame the chord runs from -1 to 1.
        scales = np.conj(spans.chords) / (2 * self._halves**2)
        middles = (spans.starts + spans.ends) / 2
        local = (joined.points_at(stations) - middles[owners]) * scales[owners]
        self._x, self._y = local.real, local.imag
        self._power = (self._x**2 + self._y**2 - 1) / 2
        self._sines, self._cosines = spans.sines[owners], spans.cosines[owners]
        # Sabin's f (2.2 xviii), and from it the exact distance to the piece's circle.
        potential = self._y * self._cosines - self._power * self._sines
        distances = 2 * potential / (1 + np.sqrt(np.abs(1 - 2 * self._sines * potential)))

        index = joined.spans_at(starts)[owners]
        biases, self._margins = joined.biases[index], joined.margins[index]
        if biases.any():
            widths = np.where(biases == 0, 1, self._band_widths(joined, stations))
            biases, self._margins = biases * widths, self._margins * widths
        self.loads: Floats = (distances * self._halves[owners] - biases) / self._margins

    @cached_property
    def basis(self) -> Floats:
        """Three rows, of which every small change in a piece's loads is a mixture.

        A circle has three freedoms. These are a shift across the chord, a tilt, and a bulging.
        """
        bulging = -self._y * self._sines - self._power * self._cosines
        return np.stack([np.ones(len(bulging)), self._x, bulging]) / self._margins

    def mixtures(self, along: Complexes) -> Floats:
        """For each piece, the (3, 6) matrix from the motions of its two joints to `basis`.

        A joint moves in the direction `along`, moves to the left of that, and turns.
        """
        spans, layout = self._batch.spans, self._batch.layout
        tail, head = np.zeros((2, len(spans), 6), dtype=complex)
        tail[:, :2] = along[layout.tails, None] * [1, 1j]
        head[:, 3:5] = along[layout.heads, None] * [1, 1j]
        # How far the start, the end and the middle (2.2 xiii) of the piece move to their left.
        start = (tail * np.conj(spans.start_tangents[:, None])).imag
        end = (head * np.conj(spans.end_tangents[:, None])).imag
        middle = (tail + head) / 2 - 0.5j * spans.bulges[:, None] * (head - tail)
        middle = (middle * np.conj(spans.chords / (2 * self._halves))[:, None]).imag
        shift, tilt = -(start + end) / 2, -(end - start) / 2
        bulging = -(1 + spans.cosines[:, None]) * (middle + shift)
        bulging[:, 2], bulging[:, 5] = -self._halves / 2, self._halves / 2
        return np.stack([shift, tilt, bulging], axis=1)

    def _band_widths(self, joined: JoinedSources, stations: Floats) -> Floats:
        """From 0 to 1: a one-sided band narrows towards an anchor that lies on the source.

        A run that leaves such an anchor on the wrong side then has a large load at once.
        """
        batch, layout = self._batch, self._batch.layout
        runs, widths = layout.piece_owners[self.owners], np.ones(len(stations))
        for joints, inward, anchors in (
            (layout.firsts, 1, [stretch.start for stretch in layout.stretches]),
            (layout.lasts, -1, [stretch.end for stretch in layout.stretches]),
        ):
            ends = batch.stations[joints]
            touching = np.abs(joined.points_at(ends) - batch.points[joints]) < joined.tolerance / 4
            orders = np.array([1 if anchor.tangent is None else 2 for anchor in anchors])
            lengths = np.abs(batch.stations[joints + inward] - ends) + RESOLUTION
            least = _LEAST_TAPER * joined.tolerance * (orders == 1)
            reaches = inward * np.maximum(_TAPER * lengths, least)
            fractions = (stations - ends[runs]) / reaches[runs]
            widths *= np.clip(fractions, 0.01, 1) ** (orders * (touching & ~layout.cyclic))[runs]
        return widths


def _stations(joined: JoinedSources, starts: Floats, ends: Floats) -> tuple[Integers, Floats]:
    firsts = np.searchsorted(joined.landmarks, starts)
    counts = np.maximum(np.searchsorted(joined.landmarks, ends) - firsts, 0)
    owners, rank = ranks(len(_EVEN) + counts)
    even = rank < len(_EVEN)
    stations = np.empty(len(owners))
    stations[even] = (starts[:, None] + (ends - starts)[:, None] * _EVEN).ravel()
    stations[~even] = joined.landmarks[(firsts[owners] + rank)[~even] - len(_EVEN)]
    return owners, stations
