"""An arm of several spans, as seen from the corner that it leads away from."""

import cmath
import math
from typing import NamedTuple

import numpy as np

from ..equal_parts import equal_parts
from ..spans import Spans
from .corners import point_along, segment_area

_WIDEST_SWEEP = math.pi / 2
"""Wider arcs are divided, so that a point on a circle has only one station near its span."""


class ArmSpan(NamedTuple):
    """A line or an arc that leads away from a corner at the origin.

    `normal` points to the inside of the corner, and `bend` is the curvature towards that side.
    `station` is the length of arm before the span.
    """

    start: complex
    tangent: complex
    normal: complex
    bend: float
    length: float
    station: float

    @property
    def end_station(self) -> float:
        return self.station + self.length

    def point(self, station: float) -> complex:
        local = point_along(self.bend, station - self.station)
        return self.start + local.real * self.tangent + local.imag * self.normal

    def normal_at(self, station: float) -> complex:
        turned = cmath.exp(1j * self.bend * (station - self.station))
        return turned.real * self.normal - turned.imag * self.tangent

    def swept_area(self, station: float) -> float:
        """What a ray from the corner sweeps up to the station, positive towards the inside."""
        inward = (self.normal / self.tangent).imag
        triangle = inward * (self.start.conjugate() * self.point(station)).imag / 2
        turned = self.bend * (station - self.station)
        return triangle + (segment_area(1 / self.bend, turned) if self.bend else 0)


class Arm:
    """Tangent `spans` from a corner outwards, whose inside is on the left if `inward` is 1."""

    def __init__(self, spans: Spans, inward: float) -> None:
        counts = np.maximum(np.ceil(np.abs(spans.sweeps) / _WIDEST_SWEEP), 1)
        counts[0] = 1  # the corner's own formulas take the first span whole
        corner = spans.starts[0]
        moved = Spans(spans.starts - corner, spans.ends - corner, spans.bulges)
        self._spans = equal_parts(counts).cut_from(moved)
        self._inward = inward
        tangents, lengths = self._spans.start_tangents, self._spans.lengths
        columns = (
            self._spans.starts,
            tangents,
            inward * 1j * tangents,
            inward * self._spans.curvatures,
            lengths,
            np.cumsum(lengths) - lengths,
        )
        rows = zip(*(column.tolist() for column in columns), strict=True)
        self.spans = [ArmSpan(*row) for row in rows]
        self.areas = np.cumsum([0, *(span.swept_area(span.end_station) for span in self.spans)])
        """The swept area before each span."""

    def centre_lines(self, indices: list[int], radius: float) -> Spans:
        """Where the centres lie of the circles with this radius that touch these spans."""
        spans = self._spans[indices]
        shift = self._inward * 1j * radius
        return Spans(
            spans.starts + shift * spans.start_tangents,
            spans.ends + shift * spans.end_tangents,
            spans.bulges,
        )
