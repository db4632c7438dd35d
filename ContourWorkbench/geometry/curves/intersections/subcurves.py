"""What subdivision makes of Bezier pieces, and Lasser's tests on their polygons."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Booleans, Floats, Integers, quotient
from ...core.boxes import Boxes, overlapping_boxes
from ...core.vectors import norms, units
from .. import bezier
from ..curvature import view_axes, view_normal

_FLAT_TURN = 0.25
"""In radians. The polygon of a flat subcurve turns by less."""

_EVEN_RATIO = 1.5
"""The legs of a flat subcurve differ by no larger factor, and nor do its weights."""


_TINY = 16
"""In rounding errors for each pole: the size below which a polygon's legs point anywhere."""


@dataclass(frozen=True, eq=False)
class Subcurves:
    """Homogeneous Bezier `poles`, and the `parameters` on the chains at which each starts and ends.

    Lengths up to `noise` are rounding errors.
    """

    poles: Floats
    parameters: Floats
    noise: float

    @staticmethod
    def concatenate(batches: Iterable[Subcurves]) -> Subcurves:
        poles, parameters, noises = zip(
            *((b.poles, b.parameters, b.noise) for b in batches), strict=True
        )
        return Subcurves(np.concatenate(poles), np.concatenate(parameters), noises[0])

    def __len__(self) -> int:
        return len(self.poles)

    def __getitem__(self, index: Integers | Booleans | slice) -> Subcurves:
        return Subcurves(self.poles[index], self.parameters[index], self.noise)

    def halves(self) -> tuple[Subcurves, Subcurves]:
        before, after = bezier.split(self.poles)
        parameters = np.insert(self.parameters, 1, self.parameters.mean(axis=1), axis=1)
        return Subcurves(before, parameters[:, :2], self.noise), Subcurves(
            after, parameters[:, 1:], self.noise
        )

    def parameters_at(self, fractions: Floats) -> Floats:
        """The parameters at one fraction, or at a row of them, for each subcurve."""
        starts, ends = self.parameters.T
        return (starts + fractions.T * (ends - starts)).T

    @cached_property
    def polygons(self) -> Floats:
        return bezier.projected(self.poles)

    @cached_property
    def boxes(self) -> tuple[Floats, Floats]:
        """The lowest and highest corners of the min-max boxes."""
        by_pole = np.ascontiguousarray(self.polygons.swapaxes(0, 1))
        return by_pole.min(axis=0), by_pole.max(axis=0)

    @cached_property
    def sizes(self) -> Floats:
        return norms(self.boxes[1] - self.boxes[0])

    @cached_property
    def legs(self) -> Floats:
        return np.diff(self.polygons, axis=1)

    @cached_property
    def directions(self) -> Floats:
        """Unit vectors along the chords."""
        return units(self.polygons[:, -1] - self.polygons[:, 0])

    @cached_property
    def turns(self) -> Floats:
        return angle_sums(self.legs, self.noise)

    @property
    def tiny(self) -> Booleans:
        """Which subcurves are too small for their polygons to tell a direction."""
        return self.sizes < _TINY * self.poles.shape[1] * self.noise

    @cached_property
    def flat(self) -> Booleans:
        """Which subcurves are so nearly straight and even in speed that Newton's method is safe."""
        lengths, weights = norms(self.legs), self.poles[..., -1]
        even = (lengths.max(axis=1) <= _EVEN_RATIO * lengths.min(axis=1)) & (
            weights.max(axis=1) <= _EVEN_RATIO * weights.min(axis=1)
        )
        return self.tiny | (even & (self.turns < _FLAT_TURN))

    def boxes_meet(self, others: Subcurves, tolerance: float) -> Booleans:
        """The min-max box test, of each subcurve against its partner."""
        (low, high), (other_low, other_high) = self.boxes, others.boxes
        return np.maximum(low - other_high, other_low - high).max(axis=1) <= tolerance


def angle_sums(legs: Floats, noise: float) -> Floats:
    """Lasser's Σ|α| of each polygon, which no turn of its curve's tangent exceeds."""
    return bezier.leg_turns(real_legs(legs, noise))


def real_legs(legs: Floats, noise: float) -> Floats:
    """The legs, with each that has no length replaced by a neighbour that has.

    Otherwise a repeated pole would hide the angle there.
    """
    real = norms(legs) > noise
    latest = np.maximum.accumulate(np.where(real, np.arange(legs.shape[1]), -1), axis=1)
    latest = np.where(latest < 0, real.argmax(axis=1)[:, None], latest)
    return np.take_along_axis(legs, latest[..., None], axis=1)


def near_polygons(
    first: Floats, second: Floats | None, margin: float
) -> Iterator[tuple[Integers, Integers]]:
    """Batches of index pairs, among them all polygons whose hulls come within `margin`.

    Without `second`, the pairs are of two different polygons of `first`, each pair once.
    """
    axes = view_axes(view_normal(first.reshape(-1, 3)))

    def boxes(polygons: Floats) -> Boxes:
        plane = polygons @ (axes[0] + 1j * axes[1])
        chords = plane[:, -1] - plane[:, 0]
        along = quotient(chords, np.abs(chords), 1)
        turned = (plane - plane[:, :1]) * np.conj(along)[:, None]
        low = turned.real.min(axis=1) + 1j * turned.imag.min(axis=1)
        high = turned.real.max(axis=1) + 1j * turned.imag.max(axis=1)
        centres = plane[:, 0] + (low + high) / 2 * along
        return Boxes(centres, along, (high - low + margin * (1 + 1j)) / 2)

    return overlapping_boxes(boxes(first), None if second is None else boxes(second))
