"""Puts a clothoid at each joint of a run: its curvature is continuous, and never overshoots."""

from __future__ import annotations

import math
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ..core.progress import tracked
from ..core.tolerances import SAME_POINT
from ..core.vectors import units
from .bend_fitting import Bend, CurvatureSteps, EasedBend
from .clothoids import ClothoidCorner, Ramp
from .plain_runs import PlainPart, PlainRun

_SLIVER = 0.01
"""A part that is shorter than this fraction of its neighbours, and turns less in radians, goes."""


class Eased(NamedTuple):
    """Lines, arcs and ramps in order, each with about the station of the run where it starts."""

    parts: list[PlainPart | Ramp]
    stations: list[float]


def eased(run: PlainRun, transition: float | None, *, polyline: bool) -> Eased:
    """The run with ramps, which reach `transition` to each side of a joint where there is room.

    The run of a `polyline` has one arc in each bend, for which a `ClothoidCorner` has left room.
    """
    parts = run.parts if polyline else _without_slivers(run)
    stations = dict(
        zip(parts, np.cumsum([0, *(one.length for one in parts)]).tolist(), strict=False)
    )
    first = next((n for n, part in enumerate(parts) if part.is_line), 0) if run.closed else 0
    parts = parts[first:] + parts[:first]
    groups = [(is_line, list(group)) for is_line, group in groupby(parts, lambda one: one.is_line)]
    lines = [group if is_line else [] for is_line, group in groups]
    lines.append(lines[0] if run.closed else [])
    stretches, from_start, from_end = {}, dict[PlainPart, float](), dict[PlainPart, float]()
    for index, (is_line, arcs) in enumerate(tracked(groups)):
        if is_line:
            continue
        before = lines[index - 1][-1] if index else None
        after = next(iter(lines[index + 1]), None)
        if polyline:
            stretch = _clothoid_corner(arcs[0], transition)
        else:
            stretch = Bend(arcs, before, after, run.closed and len(groups) == 1).eased(transition)
        stretches[index] = stretch
        if before is not None:
            from_end[before] = stretch.before
        if after is not None:
            from_start[after] = stretch.after

    result = Eased([], [])
    for index, (is_line, group) in enumerate(groups):
        station = stations[group[0]]
        if is_line:
            station += from_start.get(group[0], 0)
            own: list[PlainPart | Ramp] = [
                line.between(from_start.get(line, 0), line.length - from_end.get(line, 0))
                for line in group
            ]
        else:
            station -= stretches[index].before
            own = stretches[index].parts
        for part in own:
            if part.length > SAME_POINT / 10:
                result.parts.append(part)
                result.stations.append(station)
            station += part.length
    return result


def _without_slivers(run: PlainRun) -> list[PlainPart]:
    """A sliver's ramps would be slivers too. The gap that it leaves is closed with the others."""
    sizes = np.minimum(run.lengths, run.radii)
    beside = np.minimum(np.roll(sizes, 1), np.roll(sizes, -1))
    is_sliver = (run.lengths < _SLIVER * beside) & (run.lengths < _SLIVER * run.radii)
    # A gap can be closed only within a bend.
    is_sliver &= np.isfinite(np.roll(run.radii, 1)) & np.isfinite(np.roll(run.radii, -1))
    is_sliver[[0, -1]] &= run.closed
    is_sliver |= run.lengths < SAME_POINT
    return [part for part, drop in zip(run.parts, is_sliver, strict=True) if not drop]


def _clothoid_corner(arc: PlainPart, transition: float | None) -> EasedBend:
    shape = ClothoidCorner(arc.sweep, transition).shape(arc.radius)
    taken = shape.setback - arc.radius * math.tan(arc.sweep / 2)
    bend = 1 / arc.radius
    steps = CurvatureSteps(
        np.array([shape.ramp_length, arc.length - shape.ramp_length, shape.ramp_length]),
        np.array([0, bend, bend]),
        np.array([bend, bend, 0]),
        start=-taken,
    )
    return EasedBend(steps.parts(arc.start, arc.tangent, units(arc.curvature)), taken, taken)
