"""Moves the joints of runs towards the least maximum error: Sabin 2.4, arc spline approximation.

As in Sabin, each step is a Gauss-Newton step on a high power of the errors that keeps the run
smooth to first order, and a correction of one or two steps then makes it smooth again.

Joints also move along the curve, which he could not make converge. Two things mend that. A joint
slides along an arc, not along its tangent: otherwise it leaves the curve by more than the whole
tolerance. And only this motion, the one that is far from linear, is damped.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from ...core.arrays import Booleans, Complexes, Floats, quotient
from ...core.plane import dot, unit
from ...core.progress import checkpoint
from ...core.tolerances import RESOLUTION
from .arc_runs import ArcRun, Batch, Trial
from .banded import JointEquations
from .estimate import LARGEST_ANGLE
from .joined_sources import JoinedSources
from .probes import Probes
from .verify import judged

_STIFFNESS = 1e3
"""How much more a kink weighs than the error it would cause over the length of its piece."""

_POWERS = [4, 4, 6, 8, 12, 16, 24, 40, 64]
_LAST_POWERS = [64, 64, 64]
_NEAR_MISS = 1.05
"""Below this load, a few more steps often save a piece, or several on a symmetric curve."""

_PIECES_AT_ONCE = 2000
_LARGEST_KINK = 1e-8
_LARGEST_SLIDE = 0.6
"""The fraction of its length that a piece may lose in one step."""

_STRIDE = 1.9
"""Newton's step on a high power of the errors falls far short, so it is lengthened this much."""

_SHORT = 5
"""A piece is kept from shrinking far below this many tolerances. Left alone, it may shrink to a
corner in all but name, which an offset or a machine would treat as one."""

_PUSH = 10
"""The load that a piece of no length counts as."""

_LENGTHENING = np.array([-1.0, 0, 0, 1, 0, 0])
"""The derivatives of a piece's length by the motions of its joints."""


def refined(
    joined: JoinedSources, runs: Sequence[ArcRun], *, tangent: bool, shortest: float = 0
) -> list[Trial]:
    """The runs made smooth, with their joints moved to lessen the largest error, and measured."""

    def improved(runs: Sequence[ArcRun], *, rough: bool) -> Iterator[Trial]:
        ends = np.cumsum([len(run) for run in runs]) // _PIECES_AT_ONCE
        for _, members in groupby(zip(ends, runs, strict=True), key=lambda pair: pair[0]):
            batch = Batch.of([run for _, run in members])
            refinement = Refinement(joined, batch, tangent=tangent, shortest=shortest)
            if rough:
                refinement.settle()
            refinement.improve(_POWERS if rough else _LAST_POWERS)
            smooth = refinement.finish()
            yield from judged(joined, refinement.batch, smooth)

    trials = list(improved(runs, rough=True))
    near = [index for index, trial in enumerate(trials) if 1 < trial.load < _NEAR_MISS]
    again = improved([trials[index].run for index in near], rough=False)
    for index, trial in zip(near, again, strict=True):
        trials[index] = min(trials[index], trial, key=lambda each: each.load)
    return trials


class Refinement:
    """The search for better joints, with a damping for each run as in Levenberg-Marquardt.

    With `shortest`, pieces are also pushed towards at least that length.
    """

    def __init__(
        self, joined: JoinedSources, batch: Batch, *, tangent: bool, shortest: float = 0
    ) -> None:
        self._joined, self._tangent = joined, tangent
        floors = np.minimum(_SHORT * joined.tolerance, batch.spans.lengths / 2)
        self._shortest: Floats = np.maximum(floors, max(shortest, RESOLUTION))
        self._layout = batch.layout
        self._equations = JointEquations(batch.layout, tangent=tangent)
        self._dampings = np.full(len(batch.layout.stretches), 0.03)
        self._strides = np.full_like(self._dampings, _STRIDE)
        self.batch = batch

    def settle(self) -> None:
        """Make the runs smooth and near the source, leaving their joints where they are on it."""
        for _ in range(2):
            trial = self._step(
                Probes(self._joined, self.batch), 2, np.full_like(self._dampings, 30)
            )
            self.batch = self.batch.updated(self._sound(trial), trial)

    def improve(self, powers: list[int]) -> None:
        """For each of `powers`, one step to lessen the sum of the errors to that power."""
        probes = Probes(self._joined, self.batch)
        for power in powers:
            checkpoint()
            trial = self._step(probes, power, self._dampings, self._strides)
            tried = Probes(self._joined, trial)
            better = self._sound(trial) & (
                self._costs(trial, tried, power) < self._costs(self.batch, probes, power)
            )
            self._dampings = np.clip(self._dampings * np.where(better, 0.25, 10), 1e-4, 1e3)
            self._strides = np.where(better, _STRIDE, 1)
            if better.all():
                self.batch, probes = trial, tried
            elif better.any():
                self.batch = self.batch.updated(better, trial)
                probes = Probes(self._joined, self.batch)

    def finish(self) -> Booleans:
        """Remove the last of the kinks; say which pieces are now sound and smooth."""
        probes = Probes(self._joined, self.batch)
        trial = self._step(probes, 2, np.full_like(self._dampings, 30), strides=0)
        self.batch = self.batch.updated(self._sound(trial), trial)
        kinks = np.abs(self._faults(self.batch)).max(axis=1)
        # The direction of a short chord far from the origin is known no better than this.
        spans = self.batch.spans
        kinks -= quotient(1e-15 * np.abs(spans.starts), np.abs(spans.chords), 0).clip(max=1e-5)
        # Where a run failed to become smooth at all, only its worst pieces are to blame.
        limits = np.maximum(self._layout.largest(kinks) / 4, _LARGEST_KINK)
        return self._sound_pieces(self.batch) & (kinks <= limits[self._layout.piece_owners])

    def _step(
        self, probes: Probes, power: int, dampings: Floats, strides: Floats | float = 1
    ) -> Batch:
        batch, layout = self.batch, self._layout
        along = self._directions(batch)
        lengths = np.maximum(batch.spans.lengths, RESOLUTION)
        worst = layout.largest(np.maximum.reduceat(np.abs(probes.loads), probes.firsts)) + 1e-9
        worst, dampings = worst[layout.piece_owners], dampings[layout.piece_owners]

        matrices, gradients = _normal_equations(probes, along, power, worst, dampings)
        matrices += _outer(_LENGTHENING * (np.sqrt(dampings) * 3 * worst / lengths)[:, None])
        for column in (0, 3):
            matrices[:, column, column] += dampings * (worst / lengths) ** 2
        lacks = self._lacks(batch)
        pushes = _LENGTHENING * ((lacks > 0) * _PUSH / self._shortest)[:, None]
        matrices += _outer(pushes)
        gradients -= pushes * lacks[:, None]

        weights = _STIFFNESS * (lengths / self._joined.tolerance + 10)
        constraints = self._constraints(batch, along) * weights[:, None, None]
        self._equations.factorise(matrices + constraints.transpose(0, 2, 1) @ constraints)

        def restoring(state: Batch) -> Floats:
            return np.einsum("pc,pcj->pj", self._faults(state) * weights[:, None], constraints)

        gradients *= np.broadcast_to(strides, len(layout.firsts))[layout.piece_owners, None]
        batch = self._moved(batch, self._equations.solve(-gradients - restoring(batch)))
        for _ in range(2):
            batch = self._moved(batch, self._equations.solve(-restoring(batch)))
        return self._restationed(batch)

    def _directions(self, batch: Batch) -> Complexes:
        """The direction in which each joint slides."""
        if self._tangent:
            return np.exp(1j * batch.headings)
        layout = self._layout
        sums = np.zeros(len(batch.points), dtype=complex)
        sums[layout.tails] = batch.spans.start_tangents
        sums[layout.heads] += batch.spans.end_tangents
        firsts, lasts = layout.firsts[layout.cyclic], layout.lasts[layout.cyclic]
        sums[firsts] = sums[lasts] = sums[firsts] + sums[lasts]
        return unit(sums)

    def _faults(self, batch: Batch) -> Floats:
        """Two angles for each piece that must be zero: its skew, and its sweep if it is a line."""
        sweeps = batch.angles * batch.straight[self._layout.tails]
        return np.stack([batch.skews * self._tangent, sweeps], axis=1)

    def _constraints(self, batch: Batch, along: Complexes) -> Floats:
        """The derivatives of `_faults` by the six motions of each piece's joints."""
        rows = np.zeros((len(batch.angles), 2, 6))
        if self._tangent:
            rows[:, 0] = [0, 0, 0.5, 0, 0, 0.5] - self._chord_changes(batch, along).imag
        rows[batch.straight[self._layout.tails], 1] = [0, 0, -0.5, 0, 0, 0.5]
        return rows

    def _chord_changes(self, batch: Batch, along: Complexes) -> Complexes:
        """The derivatives of the logarithm of each chord: its relative growth, and its turn."""
        ends = np.repeat(np.stack([along[self._layout.tails], along[self._layout.heads]], 1), 3, 1)
        return ends * [-1, -1j, 0, 1, 1j, 0] * quotient(1, batch.spans.chords, 0)[:, None]

    def _lacks(self, batch: Batch) -> Floats:
        return _PUSH * np.maximum(1.05 - batch.spans.lengths / self._shortest, 0)

    def _moved(self, batch: Batch, motions: Floats) -> Batch:
        layout = self._layout
        losses = motions[layout.tails, 0] - motions[layout.heads, 0]
        excess = layout.largest(quotient(losses, _LARGEST_SLIDE * batch.spans.lengths, 0))
        slides, shifts, turns = motions.T / np.maximum(excess, 1)[layout.joint_owners]
        bends = turns
        if not self._tangent:
            curvatures = np.zeros(len(slides))
            curvatures[layout.tails] = batch.spans.curvatures / 2
            curvatures[layout.heads] += batch.spans.curvatures / 2
            bends = slides * curvatures
        steps = self._directions(batch) * (slides + 1j * shifts) * np.exp(0.5j * bends)
        points = batch.points + steps
        points[layout.lasts[layout.cyclic]] = points[layout.firsts[layout.cyclic]]
        return replace(
            batch, stations=batch.stations + slides, points=points, headings=batch.headings + turns
        )

    def _restationed(self, batch: Batch) -> Batch:
        """With the station of each joint that can move brought abreast of it."""
        layout, joined = self._layout, self._joined
        slips = dot(batch.points - joined.points_at(batch.stations), self._directions(batch))
        slips[layout.firsts[~layout.cyclic]] = 0
        slips[layout.lasts] = slips[layout.firsts]
        return replace(batch, stations=batch.stations + slips)

    def _sound(self, batch: Batch) -> Booleans:
        return self._layout.every(self._sound_pieces(batch))

    def _sound_pieces(self, batch: Batch) -> Booleans:
        """Which pieces have some length, and are in order beside their own source."""
        layout = self._layout
        advances = batch.stations[layout.heads] - batch.stations[layout.tails]
        good = (
            (advances > 0)
            & (np.abs(batch.spans.chords) > 2 * RESOLUTION)
            & (np.abs(batch.angles) <= LARGEST_ANGLE)
        )
        drifts = batch.stations[layout.firsts] - [s.start.station for s in layout.stretches]
        return good & (np.abs(drifts) <= layout.total(advances) / 2)[layout.piece_owners]

    def _costs(self, batch: Batch, probes: Probes, power: int) -> Floats:
        layout = self._layout
        sums = np.add.reduceat(np.abs(probes.loads).clip(1e-9, 1e4) ** power, probes.firsts)
        kinks = np.abs(self._faults(batch)).max(axis=1) * batch.spans.lengths
        costs = layout.total(sums) ** (1 / power) + layout.largest(kinks) / self._joined.tolerance
        return costs + np.sqrt(layout.total(self._lacks(batch) ** 2))


def _normal_equations(
    probes: Probes, along: Complexes, power: int, worst: Floats, dampings: Floats
) -> tuple[Floats, Floats]:
    """For each piece, the (6, 6) Hessian and the gradient of the sum of its loads to a power."""
    weights = np.abs(probes.loads / worst[probes.owners]) ** (power - 2)
    basis, mixtures = probes.basis, probes.mixtures(along)
    # Probes far below the worst weigh next to nothing; the damping stops them from running wild.
    floors = (1e-3 + np.minimum(dampings, 3)) * (power > 2)
    weighted = basis * ((power - 1) * weights + floors[probes.owners])
    moments = np.add.reduceat(weighted[:, None] * basis, probes.firsts, axis=2).transpose(2, 0, 1)
    slopes = np.add.reduceat(basis * (weights * probes.loads), probes.firsts, axis=1)
    return mixtures.transpose(0, 2, 1) @ moments @ mixtures, np.einsum(
        "bp,pbj->pj", slopes, mixtures
    )


def _outer(rows: Floats) -> Floats:
    return rows[:, :, None] * rows[:, None, :]
