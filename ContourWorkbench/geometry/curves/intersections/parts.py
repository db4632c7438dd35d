"""Parts of Bezier pieces under subdivision, and the tests that Lasser makes on their polygons."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...core.arrays import Booleans, Floats, Integers, quotient
from ...core.boxes import Boxes, overlapping_boxes
from ...core.vectors import angles, norms, units
from .. import bezier
from ..curvature import view_axes, view_normal

_FLAT_TURN = 0.25
_EVEN_RATIO = 1.5


@dataclass(frozen=True, eq=False)
class Parts:
    """Homogeneous Bezier `poles`, and the `places` on the chains at which each starts and ends.

    Lengths up to `noise` are rounding errors.
    """

    poles: Floats
    places: Floats
    noise: float

    @staticmethod
    def concatenate(batches: Iterable[Parts]) -> Parts:
        poles, places, noises = zip(*((b.poles, b.places, b.noise) for b in batches), strict=True)
        return Parts(np.concatenate(poles), np.concatenate(places), noises[0])

    def __len__(self) -> int:
        return len(self.poles)

    def __getitem__(self, index: Any) -> Parts:
        return Parts(self.poles[index], self.places[index], self.noise)

    def halves(self) -> tuple[Parts, Parts]:
        before, after = bezier.split(self.poles)
        places = np.insert(self.places, 1, self.places.mean(axis=1), axis=1)
        return Parts(before, places[:, :2], self.noise), Parts(after, places[:, 1:], self.noise)

    def places_at(self, parameters: Floats) -> Floats:
        """The places at one parameter, or at a row of them, for each part."""
        starts, ends = self.places.T
        return (starts + parameters.T * (ends - starts)).T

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
        """Which parts are too small for their polygons to tell a direction."""
        return self.sizes < 16 * self.poles.shape[1] * self.noise

    @cached_property
    def flat(self) -> Booleans:
        """Which parts are so nearly straight and even in speed that Newton's method is safe."""
        lengths, weights = norms(self.legs), self.poles[..., -1]
        even = (lengths.max(axis=1) <= _EVEN_RATIO * lengths.min(axis=1)) & (
            weights.max(axis=1) <= _EVEN_RATIO * weights.min(axis=1)
        )
        return self.tiny | (even & (self.turns < _FLAT_TURN))

    def boxes_meet(self, others: Parts, tolerance: float) -> Booleans:
        """The min-max box test, of each part against its partner."""
        (low, high), (other_low, other_high) = self.boxes, others.boxes
        return np.maximum(low - other_high, other_low - high).max(axis=1) <= tolerance


def angle_sums(legs: Floats, noise: float) -> Floats:
    """Lasser's Σ|α| of each polygon, which no turn of its curve's tangent exceeds."""
    legs = real_legs(legs, noise)
    return angles(legs[:, :-1], legs[:, 1:]).sum(axis=1)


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
