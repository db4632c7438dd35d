"""Lines and arcs in space that follow one another tangentially: a rounding, not yet smoothed."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..core.arrays import Complexes, Floats, quotient
from ..core.errors import Place
from ..core.tolerances import LARGEST_COORDINATE, TANGENT_ANGLE
from ..core.vectors import across, angles, dots, norms, units
from ..outlines.outline import Outline
from .pieces import Arc, Piece, arc_pieces, line_piece

_PROJECTIONS = 3


@dataclass(frozen=True, eq=False)
class PlainPart:
    """A line or an arc. Its `curvature` points from its start to its centre.

    `corner` gives the place and the name of the corner that it rounds, or lies beside.
    """

    start: Floats
    tangent: Floats
    curvature: Floats
    length: float
    corner: Callable[[], tuple[Place, str]] | None = None

    @staticmethod
    def through(start: Floats, middle: Floats | None, end: Floats) -> PlainPart:
        """The arc through three points, or without the middle one, the line."""
        chord = end - start
        if middle is None:
            return PlainPart(start, units(chord), np.zeros(3), float(norms(chord)))
        half_sweep = float(angles(middle - start, end - middle))
        along, outward = units(chord), units(across(middle - start, units(chord)))
        sine, cosine = math.sin(half_sweep), math.cos(half_sweep)
        radius = float(norms(chord)) / (2 * sine)
        tangent, inward = cosine * along + sine * outward, sine * along - cosine * outward
        return PlainPart(start, tangent, inward / radius, 2 * half_sweep * radius)

    @property
    def is_line(self) -> bool:
        return not self.curvature.any()

    @property
    def radius(self) -> float:
        return math.inf if self.is_line else 1 / math.hypot(*self.curvature)

    @property
    def sweep(self) -> float:
        return self.length / self.radius

    @property
    def end(self) -> PlainPart:
        """The part of no length at its end."""
        return self.between(self.length, self.length)

    def between(self, first: float, last: float) -> PlainPart:
        """From one station of it to another."""
        length = max(0.0, last - first)
        if self.is_line:
            return replace(self, start=self.start + first * self.tangent, length=length)
        radius = self.radius
        inward, turn = self.curvature * radius, first / radius
        sine, cosine = math.sin(turn), math.cos(turn)
        shift = radius * (sine * self.tangent + 2 * math.sin(turn / 2) ** 2 * inward)
        tangent = cosine * self.tangent + sine * inward
        curvature = (cosine * inward - sine * self.tangent) / radius
        return PlainPart(self.start + shift, tangent, curvature, length, self.corner)

    def locate(self) -> tuple[Place, str]:
        return (self.start, "") if self.corner is None else self.corner()


class PlainRun:
    """Tangent parts, from a sharp corner or an end to the next, or all the way round."""

    def __init__(self, parts: Sequence[PlainPart], closed: bool) -> None:
        self.parts = list(parts)
        self.closed = closed
        self.lengths = np.array([part.length for part in parts])
        self.bounds = np.append(0, self.lengths.cumsum())
        self.radii = np.array([part.radius for part in parts])
        self._starts = np.array([part.start for part in parts])
        self._tangents = np.array([part.tangent for part in parts])
        self._curvatures = np.array([part.curvature for part in parts])

    def at(self, stations: Floats) -> tuple[Floats, Floats]:
        """The points and the unit tangents."""
        stations = stations % self.bounds[-1] if self.closed else stations
        part = (np.searchsorted(self.bounds, stations, "right") - 1).clip(0, len(self.parts) - 1)
        along = (stations - self.bounds[part])[:, None]
        tangents, curvatures = self._tangents[part], self._curvatures[part]
        turns = along / self.radii[part, None]
        forward = along * np.sinc(turns / np.pi)
        inward = (along * np.sinc(turns / math.tau)) ** 2 / 2
        points = self._starts[part] + forward * tangents + inward * curvatures
        return points, np.cos(turns) * tangents + forward * curvatures

    def distance(self, points: Floats, stations: Floats) -> float:
        """How far the furthest of the points is from the run. Each lies near its station."""
        for _ in range(_PROJECTIONS):
            nearest, tangents = self.at(stations)
            stations = stations + dots(points - nearest, tangents)
        return float(norms(points - self.at(stations)[0]).max(initial=0))


def runs_between(parts: Sequence[PlainPart], breaks: Sequence[bool]) -> list[PlainRun]:
    """A run from each part that `breaks` marks; with none marked, one closed run."""
    firsts = np.flatnonzero(breaks).tolist()
    if not firsts:
        return [PlainRun(parts, closed=True)]
    twice = [*parts, *parts[: firsts[0]]]
    bounds = zip(firsts, [*firsts[1:], len(twice)], strict=True)
    return [PlainRun(twice[first:stop], closed=False) for first, stop in bounds]


def runs_of_outline(outline: Outline, lifted: Callable[[Complexes], Floats]) -> list[PlainRun]:
    """The runs of an outline, whose plane `lifted` puts into space."""
    spans = outline.spans
    origin, x_end, y_end = lifted(np.array([0, 1, 1j]))
    x_axis, y_axis = units(x_end - origin), units(y_end - origin)
    tangents, curvatures = (
        np.outer(vectors.real, x_axis) + np.outer(vectors.imag, y_axis)
        for vectors in (spans.start_tangents, 1j * spans.start_tangents * spans.curvatures)
    )
    columns = lifted(spans.starts), tangents, curvatures, spans.lengths.tolist()
    breaks = np.abs(outline.turns) >= TANGENT_ANGLE
    breaks[0] |= not outline.closed
    return runs_between([PlainPart(*row) for row in zip(*columns, strict=True)], breaks.tolist())


def part_pieces(parts: Sequence[PlainPart]) -> list[Piece]:
    """A piece for each part. An arc whose centre is too far away to place its ends is a line."""
    curved = [part for part in parts if part.radius < LARGEST_COORDINATE]
    arcs = dict(zip(curved, arc_pieces([_arc(part) for part in curved]), strict=True))
    return [arcs.get(part) or line_piece(part.start, part.end.start) for part in parts]


def _arc(part: PlainPart) -> Arc:
    spoke = quotient(part.curvature, dots(part.curvature, part.curvature), 0)
    return Arc(part.start, part.start + spoke, units(np.cross(part.tangent, spoke)), part.sweep)
