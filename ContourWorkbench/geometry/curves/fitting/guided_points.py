"""What a fit has to follow: the points, and a guide that holds it between them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans, Floats, Integers, quotient
from ...core.vectors import across, angles, norms, units


class Targets(NamedTuple):
    """`points` at rising `parameters`. Each may be missed by the tolerance plus its `slack`."""

    parameters: Floats
    points: Floats
    slack: Floats


@dataclass(frozen=True, eq=False)
class GuidedPoints:
    """`points` at their chord-length `parameters` (8.1); a closed row repeats its first.

    `joints` has the parameters of the ends and corners, and a *run* lies between two of them.
    `leans` (2, n - 1, 3) says how the guide leaves each chord at its start and at its end.
    """

    points: Floats
    parameters: Floats
    joints: Floats
    periodic: bool
    leans: Floats

    @staticmethod
    def through(points: Floats, corners: Integers, *, closed: bool, polyline: bool) -> GuidedPoints:
        """Through distinct points. A `polyline` is meant as it is, and not as a curve's samples.

        A closed row with corners starts at the first of them, and is not periodic.
        """
        if closed:
            start = corners[0] if len(corners) else 0
            points = np.take(points, start + np.arange(len(points) + 1), axis=0, mode="wrap")
            corners = corners - start
        periodic = closed and len(corners) == 0
        chords = np.diff(points, axis=0)
        parameters = np.append(0, np.cumsum(norms(chords)))
        joints = np.union1d(corners, [0, len(chords)]).astype(int)
        leans: Floats = np.zeros((2, *chords.shape))
        if not polyline:
            leans = _leans(chords, joints[:0] if periodic else joints[:-1])
        return GuidedPoints(points, parameters, parameters[joints], periodic, leans)

    def parameters_at(self, positions: Floats) -> Floats:
        """From the numbers of points, which need not be whole."""
        return np.interp(positions, np.arange(len(self.points)), self.parameters)

    def targets(self, indices: Integers) -> Targets:
        return Targets(self.parameters[indices], self.points[indices], np.zeros(len(indices)))

    def guides(self, parameters: Floats, leeway: float = 1.0) -> Targets:
        """Points of a cubic over each chord. The less sure its shape is, the more slack it has.

        `leeway` multiplies the slack, but never beyond a quarter of the chord.
        """
        chord, lengths, fraction = self._located(parameters)
        arch, along = lengths * fraction * (1 - fraction), fraction[:, None]
        first, last = self.leans[:, chord]
        points = (1 - along) * self.points[chord] + along * self.points[chord + 1]
        points += arch[:, None] * ((1 - along) * first + along * last)
        doubt = 0.7 * norms(first - last) + 0.1 * norms(first + last)
        return Targets(parameters, points, arch * (leeway * doubt).clip(max=1))

    def headings(self, guides: Targets, least_chord: float) -> Floats:
        """The direction from each guide to the next, if they share a long chord; or else zero.

        Its length says how much it counts: 1 in the middle of the chord, and 0 at the points,
        where the guide may have a kink.
        """
        chord, lengths, fraction = self._located(guides.parameters)
        middles = (fraction[:-1] + fraction[1:]) / 2
        counts = 4 * middles * (1 - middles) * (np.diff(chord) == 0) * (lengths[1:] > least_chord)
        return units(np.diff(guides.points, axis=0)) * counts[:, None]

    def _located(self, parameters: Floats) -> tuple[Integers, Floats, Floats]:
        """The chord at each parameter, its length, and the fraction of it that lies behind."""
        chord = np.searchsorted(self.parameters[1:-1], parameters, "right")
        lengths = self.parameters[chord + 1] - self.parameters[chord]
        return chord, lengths, quotient(parameters - self.parameters[chord], lengths, 0)


def _leans(chords: Floats, run_starts: Integers) -> Floats:
    """At both ends of each chord: the slope of the curve off the chord, as a vector across it."""
    starts_run = np.isin(np.arange(len(chords)), run_starts)
    ends_run = np.roll(starts_run, -1)
    first = _start_leans(chords, starts_run)
    last = _start_leans(-chords[::-1], ends_run[::-1])[::-1]
    return np.array(
        [np.where(starts_run[:, None], last, first), np.where(ends_run[:, None], first, last)]
    )


def _start_leans(chords: Floats, starts_run: Booleans) -> Floats:
    """The gentler of two guesses, so that a long chord next to a bend stays straight.

    One is the circle through the chord and the point before it. The other continues the circle
    through the two chords before it.
    """
    lengths, directions = norms(chords), units(chords)
    before = np.roll(directions, 1, axis=0)
    turns = angles(before, directions) * ~starts_run
    fractions = lengths / (lengths + np.roll(lengths, 1))
    own = units(across(before, directions)) * (turns * fractions)[:, None]
    bending = units(across(np.roll(before, 1, axis=0), before))
    onward = np.roll(turns * fractions, 1)[:, None]
    continued = np.cos(onward) * before - np.sin(onward) * bending
    other = units(across(continued, directions)) * angles(continued, directions)[:, None]
    gentler = np.where((norms(other) < norms(own))[:, None], other, own)
    return units(gentler) * 2 * np.tan(norms(gentler).clip(max=2) / 2)[:, None]
