"""Finds the seats of all the sections on one rail, and the part of the rail that they use."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from ...core.errors import ContourError
from ...core.vectors import norms
from ...curves.parameters import SAME_PARAMETER
from ...curves.parts import pieces_between
from ...curves.space_curve import SpaceCurve
from .placing import Figure, nearest_parameter
from .rails import without_idle_vertices
from .sections import Tip


@dataclass(frozen=True, eq=False)
class Seating:
    """A parameter of the rail for each figure. One that is not seated was given a spare place."""

    rail: SpaceCurve
    figures: Sequence[Figure | Tip]
    parameters: Floats
    is_seated: list[bool]

    def reach(self, *, centred: bool) -> float:
        """About how far the sections will reach from the rail."""
        origins = self.rail.points_at(self.parameters)
        return max(
            figure.radius + float(norms(figure.centre - origin)) * (is_seated and not centred)
            for figure, origin, is_seated in zip(self.figures, origins, self.is_seated, strict=True)
            if isinstance(figure, Figure)
        )

    def parameters_on(self, rail: SpaceCurve) -> Floats:
        """The same seats on a rail that differs only in its pieces."""
        if rail is self.rail:
            return self.parameters
        return rail.parameters_at(
            self.rail.lengths_at(self.parameters) * rail.length / self.rail.length
        )


def seated(drawn: SpaceCurve, figures: Sequence[Figure | Tip], *, keep_start: bool) -> Seating:
    """The rail is rid of idle vertices, cut off at tips, and starts near the first figure."""
    rail = _up_to_tips(without_idle_vertices(drawn, keep_start=keep_start), figures)
    seats = [_seat(figure, rail) for figure in figures]
    leading = next((k for k, seat in enumerate(seats) if seat is not None), 0)
    if not isinstance(figures[leading], Tip):
        leading = 0
    seat = seats[leading]
    # A tip that comes after profiles without a seat shows where the rail ends.
    if (
        seat is not None
        and not rail.closed
        and (rail.lengths_at(seat) > rail.length / 2) == (leading == 0)
    ):
        rail = rail.reversed()
        seats = [each if each is None else len(rail) - each for each in seats]
    stations = np.linspace(0, rail.length, len(seats), endpoint=not rail.closed)
    if rail.closed and rail is not drawn and None in seats:
        start = rail.lengths_at(nearest_parameter(rail, drawn.pieces[0].start))
        stations = (stations + start) % rail.length
    spare = rail.parameters_at(stations)
    parameters = [spare[k] if seat is None else seat for k, seat in enumerate(seats)]
    return Seating(rail, figures, np.array(parameters), [seat is not None for seat in seats])


def _seat(figure: Figure | Tip, rail: SpaceCurve) -> float | None:
    return (
        nearest_parameter(rail, figure.point) if isinstance(figure, Tip) else figure.seat_on(rail)
    )


def _up_to_tips(rail: SpaceCurve, figures: Sequence[Figure | Tip]) -> SpaceCurve:
    tips = [figure for figure in figures if isinstance(figure, Tip)]
    if not tips:
        return rail
    if rail.closed:
        message = (
            "a sweep can end in a point only on an open rail; open the rail, or draw a section"
        )
        raise ContourError(message, tips[0].point)
    seats = {figure: seat for figure in figures if (seat := _seat(figure, rail)) is not None}
    order = sorted(seats, key=seats.__getitem__)
    inner = [figure for figure in order[1:-1] if isinstance(figure, Tip)]
    if inner:
        message = "only the first or the last section can be a point; move this one to an end"
        raise ContourError(message, inner[0].point)
    first, last = 0.0, float(len(rail))
    starts, ends = (isinstance(order[end], Tip) for end in (0, -1))
    if len(order) == 1:
        ends = bool(rail.lengths_at(seats[order[0]]) > rail.length / 2)
        starts = not ends
    first = seats[order[0]] if starts else first
    last = seats[order[-1]] if ends else last
    if not SAME_PARAMETER < last - first < len(rail) - SAME_PARAMETER:
        return rail
    return SpaceCurve(pieces_between(rail, first, last), closed=False)
