"""Few lines and arcs along many rows of discs, with a radius that is linear along each."""

from typing import NamedTuple

import numpy as np

from ....core.arrays import Booleans, Complexes, Floats, Integers
from ....core.grouping import ranks
from ....core.progress import checkpoint
from ... import bulges
from ...spans import Spans

_LARGEST_BULGE = 1
_MERGING_ROUNDS = 4


class _Trial(NamedTuple):
    """For each piece: its bulge, whether it keeps the tolerance, and the disc to split it at."""

    bulges: Floats
    fits: Booleans
    worst: Integers


class FittedPieces(NamedTuple):
    """Each piece runs from the disc `firsts` to the disc `lasts`, in the order of the discs."""

    firsts: Integers
    lasts: Integers
    bulges: Floats


def fitted_pieces(
    centres: Complexes, radii: Floats, counts: Integers, tolerance: float
) -> FittedPieces:
    """For rows of `counts` discs laid end to end, each of at least two.

    The errors of centre and radius together stay within the tolerance, at and between the discs.
    """
    fitter = _Fitter(centres, radii, tolerance)
    row_ends = counts.cumsum() - 1
    is_break = np.zeros(len(centres), dtype=bool)
    firsts, lasts = row_ends - counts + 1, row_ends
    is_break[firsts] = is_break[lasts] = True
    is_fixed = is_break.copy()
    while len(firsts):
        checkpoint()
        trial = fitter.tried(firsts, lasts)
        worst = trial.worst[~trial.fits]
        is_break[worst] = True
        firsts, lasts = np.append(firsts[~trial.fits], worst), np.append(worst, lasts[~trial.fits])
    # Splitting at the worst disc leaves breaks that their neighbours have since made needless.
    for parity in range(_MERGING_ROUNDS):
        breaks = np.flatnonzero(is_break)
        tried = np.flatnonzero(~is_fixed[breaks] & (np.arange(len(breaks)) % 2 == parity % 2))
        if len(tried):
            is_break[breaks[tried]] = ~fitter.tried(breaks[tried - 1], breaks[tried + 1]).fits
    breaks = np.flatnonzero(is_break)
    within_row = ~np.isin(breaks[:-1], row_ends)
    firsts, lasts = breaks[:-1][within_row], breaks[1:][within_row]
    return FittedPieces(firsts, lasts, fitter.tried(firsts, lasts).bulges)


class _Fitter:
    def __init__(self, centres: Complexes, radii: Floats, tolerance: float) -> None:
        self._tolerance = tolerance
        # Probe 2i is disc i, and the one after it lies halfway to the next.
        probes = np.arange(2 * len(radii) - 1) / 2
        self._centres = np.interp(probes, np.arange(len(radii)), centres)
        self._radii = np.interp(probes, np.arange(len(radii)), radii)
        self._stations = np.append(0, np.abs(np.diff(centres)).cumsum())

    def tried(self, firsts: Integers, lasts: Integers) -> _Trial:
        """A line if that fits, and otherwise the arc through the disc nearest to the middle."""
        starts, ends = self._centres[2 * firsts], self._centres[2 * lasts]
        halfway = (self._stations[firsts] + self._stations[lasts]) / 2
        middles = np.searchsorted(self._stations, halfway).clip(firsts + 1, lasts - 1)
        curved = bulges.from_point_on_arc(starts, ends, self._centres[2 * middles])
        is_arc = (np.abs(curved) <= _LARGEST_BULGE) & (lasts - firsts > 1)
        curved = np.where(is_arc, curved, 0)
        line_errors, _ = self._errors(firsts, lasts, Spans(starts, ends, np.zeros(len(firsts))))
        arc_errors, worst = self._errors(firsts, lasts, Spans(starts, ends, curved))
        is_line = (line_errors <= self._tolerance) | (lasts - firsts == 1)
        fits = is_line | (arc_errors <= self._tolerance)
        return _Trial(np.where(is_line, 0, curved), fits, worst.clip(firsts + 1, lasts - 1))

    def _errors(self, firsts: Integers, lasts: Integers, spans: Spans) -> tuple[Floats, Integers]:
        """The largest error of each piece, and the disc at which it lies."""
        counts = 2 * (lasts - firsts) - 1
        piece, rank = ranks(counts)
        probes = 2 * firsts[piece] + 1 + rank
        own, centres = spans[piece], self._centres[probes]
        fractions = own.fractions_of(centres).clip(0, 1)
        first_radii, last_radii = self._radii[2 * firsts][piece], self._radii[2 * lasts][piece]
        errors = np.abs(centres - own.points_at(fractions))
        errors += np.abs(first_radii + fractions * (last_radii - first_radii) - self._radii[probes])
        largest = np.maximum.reduceat(errors, counts.cumsum() - counts)
        worst = np.zeros(len(firsts), dtype=int)
        is_worst = errors == largest[piece]
        worst[piece[is_worst]] = probes[is_worst] // 2
        return largest, worst
