"""Fairs the splines among curves that lie end to end. Those that join smoothly are one *run*."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans, Integers
from ...core.progress import tracked
from ...core.tolerances import FAIRED_KINK
from ...core.vectors import angles, norms
from ..bspline import SplineCurve
from .curve import FairedCurve, ends_of, fair_curve

_GAPS_IN_TOLERANCE = 20  # a gap within a run is taken out of the tolerance, so it must be small


class FairedRun(NamedTuple):
    """The numbers of a run's `curves`, and whether the outcome's curve has `replaced` them.

    A curve that may not change is a run of its own, without an `outcome`.
    """

    curves: Integers
    outcome: FairedCurve | None = None
    replaced: bool = False


class SmoothRuns:
    """The runs of the `free` curves. `widest_gap` is the furthest that two ends miss each other."""

    def __init__(self, curves: Sequence[SplineCurve], free: Booleans, closed: bool) -> None:
        self._curves = curves
        self._free = free
        points, tangents = np.array([ends_of(curve) for curve in curves]).transpose(1, 2, 0, 3)
        # Entry k is about the joint before curve k.
        self._gaps = norms(points[0] - np.roll(points[1], 1, axis=0))
        self._smooth = angles(tangents[0], np.roll(tangents[1], 1, axis=0)) < FAIRED_KINK
        self._smooth[0] &= closed
        self.widest_gap = float(self._gaps[0 if closed else 1 :].max(initial=0))

    def faired(self, tolerance: float, method: str, keep_tangents: bool) -> Iterator[FairedRun]:
        """Every run in order. Smooth joints between runs stay smooth."""
        for run in tracked(self._runs(tolerance / _GAPS_IN_TOLERANCE)):
            if not self._free[run[0]]:
                yield FairedRun(run)
                continue
            joints_at_ends = [run[0], (run[-1] + 1) % len(self._curves)]
            at_start, at_end = (self._smooth[joints_at_ends] | keep_tangents).tolist()
            gap = float(self._gaps[run[1:]].max(initial=0))
            whole = SplineCurve.joined([self._curves[k] for k in run])
            outcome = fair_curve(
                whole, tolerance - gap, method=method, keep_tangents=(at_start, at_end)
            )
            replaced = outcome.curve is not whole
            if replaced:
                outcome = outcome._replace(deviation=outcome.deviation + gap)
            yield FairedRun(run, outcome, replaced)

    def _runs(self, widest_gap: float) -> list[Integers]:
        both_free = self._free & np.roll(self._free, 1)
        continues = self._smooth & both_free & (self._gaps <= widest_gap)
        # A run may pass the start of a closed loop, so begin where a run does.
        order = np.roll(np.arange(len(self._curves)), -int(continues.argmin()))
        return list(np.split(order, np.flatnonzero(~continues[order][1:]) + 1))
