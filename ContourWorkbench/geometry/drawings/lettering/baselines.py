"""The line on which a row of text stands, beside an outline."""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Complexes, Floats
from ...core.errors import ContourError, format_number
from ...core.plane import unit
from ...core.tolerances import SAME_POINT
from ...outlines.outline import Outline
from ...outlines.regions.offsets import offset_beside
from ...outlines.stations import nearest_stations, vertex_stations

_LEAST_REACH = 1e-4
"""Even an accent, which has no advance, needs a chord."""
_LEAST_BEND = 0.01
"""In radians. A wave that ends as it began bends neither way."""


class Poses(NamedTuple):
    """Points of a baseline, and the unit direction in which a glyph stands at each."""

    points: Complexes
    directions: Complexes


def reading_way(outline: Outline, flip: bool) -> Outline:
    """Clockwise, or from left to right, however it was drawn; with `flip`, the other way."""
    chord = outline.vertices[-1] - outline.vertices[0]
    rightward = chord.real if abs(chord.real) > SAME_POINT else chord.imag
    as_read = outline.area < 0 if outline.closed else rightward > 0
    return outline if as_read != flip else outline.reversed()


def bends_left(way: Outline) -> bool:
    """Whether it turns more to the left, where the heads of the letters are, than to the right."""
    if way.closed:
        return way.area > 0
    spans = way.spans
    corners = np.angle(spans.start_tangents[1:] / spans.end_tangents[:-1])
    return bool(spans.sweeps.sum() + corners.sum() > _LEAST_BEND)


def baseline_beside(way: Outline, leftward: float) -> Outline:
    """The parallel of the outline. Where that falls into parts, the longest."""
    parallels = offset_beside([way], -leftward) if abs(leftward) > SAME_POINT else [way]
    if not parallels:
        raise ContourError(
            f"the outline has no room for text {format_number(abs(leftward))} mm inside it; "
            "use less height or offset, or the other side",
            complex(way.vertices[0]),
        )
    return max(parallels, key=lambda parallel: parallel.length)


def upright_station(loop: Outline, way: Outline) -> float:
    """Where text on a loop beside `way` stands upright: in the middle, at the top or the bottom."""
    left, _, right, _ = way.bounds
    extreme = loop.bounds[3] if way.area < 0 else loop.bounds[1]
    return float(nearest_stations(loop, np.array([complex((left + right) / 2, extreme)]))[0])


def poses_on(baseline: Outline, middles: Floats, widths: Floats) -> Poses:
    """A glyph leans as the chord under it does, and so turns by halves at a corner."""
    bounds, spans = vertex_stations(baseline), baseline.spans

    def points_at(stations: Floats) -> Complexes:
        stations = stations % bounds[-1] if baseline.closed else stations
        index = (np.searchsorted(bounds, stations, "right") - 1).clip(0, len(spans) - 1)
        return spans[index].points_at((stations - bounds[index]) / spans.lengths[index])

    reach = np.maximum(widths / 2, _LEAST_REACH)
    return Poses(points_at(middles), unit(points_at(middles + reach) - points_at(middles - reach)))
