"""Finds where a sweep folds over or cuts through itself, and the largest size that fits.

A size is a factor on every section, about the spine.
"""

import math

import numpy as np

from ...core.arrays import Floats, quotient
from ...core.errors import ContourError
from ...core.progress import tracked
from ...core.tolerances import SAME_POINT
from ...core.vectors import dots, norms
from ...outlines.crossings import intersection_points
from .collisions import SweptMesh
from .misfits import CUTS_ITSELF, RAIL_CROSSES, TOO_SHORT, TOO_TIGHT, Misfit
from .pipe_limits import pipe_limit
from .sweep import Sweep

_MARGIN = 1.01  # covers what sampling and meshing can miss
_OFFERED = 0.996  # a profile that is drawn at the offered size gets a slightly different mesh
_LEAST_SIZE = 1e-3
_SECTIONS_BETWEEN = 8

_JUST_BELOW = 1 - 1e-3
"""A size that was found clear is checked again at this factor, so that it is not a tie."""

_BRACKET = 1.005
"""The search for the largest size ends when its bounds are within this factor."""

_DIFFERENCE_STEP = 1e-4
"""Of the way between two samples: the step over which a point's motion is taken."""

_FLAT = 0.1
"""A section that is deeper than this part of its size is no plane figure."""


def misfit_of(sweep: Sweep, *, capped: bool) -> Misfit | None:
    """None if the surface, and with `capped` its flat ends too, is free of itself."""
    certain = 0.0
    if sweep.is_square:
        # All that lies within a pipe which does not meet itself is sound.
        limit = pipe_limit(sweep.rail)
        certain = limit.radius / sweep.reach()
        if certain > 1:
            return None
        if certain == 0 and _surrounds_spine(sweep):
            return Misfit(0, limit.place, RAIL_CROSSES)
    folding, place = _folding_size(sweep)
    size = min(1.0, folding / _MARGIN)
    cause = TOO_SHORT if all(piece.is_line for piece in sweep.rail.pieces) else TOO_TIGHT
    least = _LEAST_SIZE * size
    # A smaller size needs a finer mesh, which may find what the coarser one has missed.
    while size > max(certain, least):
        mesh = SweptMesh(sweep, capped, size)
        collision = mesh.collision(size * _MARGIN * _JUST_BELOW)
        if collision is None:
            break
        cause = CUTS_ITSELF
        size, place = _largest_clear(mesh, certain, least, size, collision)
    return Misfit(_OFFERED * max(size, certain), place, cause) if size < 1 else None


def _largest_clear(
    mesh: SweptMesh, certain: float, least: float, high: float, place: Floats
) -> tuple[float, Floats]:
    """The largest size below `high` at which the mesh is clear, and where it then nearly meets."""
    low = 0.0
    while high > least and high > _BRACKET * low:
        size = math.sqrt(low * high) if low else high / 2
        if size > certain and (collision := mesh.collision(size * _MARGIN)) is not None:
            high, place = size, collision
        else:
            low = size
    return low, place


def _surrounds_spine(sweep: Sweep) -> bool:
    points = sweep.sections.sampled(sweep.sections.drawn[None])[0] @ [1, 1j, 0]
    loops = zip(sweep.sections.sampling[1], sweep.sections.closed_loops, strict=True)
    return any(
        closed and abs(np.diff(np.unwrap(np.angle(points[rows]))).sum()) > math.pi
        for rows, closed in loops
    )


def _folding_size(sweep: Sweep) -> tuple[float, Floats]:
    """The least size at which a point of a section stops moving forward, and where on the spine.

    For a square section this is where 1 - κ·offset vanishes, as in equation (8.45).
    """
    samples = sweep.sample_parameters(1)
    at = np.linspace(samples[:-1], samples[1:], 12, axis=1)
    step = _DIFFERENCE_STEP * np.diff(samples)[:, None]
    at = at.clip(at[:, :1] + 2 * step, at[:, -1:] - 2 * step)
    pairs = np.array([(at - step).ravel(), (at + step).ravel()])
    least, place = math.inf, np.zeros(3)
    for batch in tracked(np.array_split(pairs, 1 + pairs.shape[1] // 512, axis=1)):
        before, after = map(sweep.slices_at, batch)
        normals = before.normals + after.normals
        forward = dots(after.spine - before.spine, normals)
        moves = sweep.sections.sampled(after.offsets - before.offsets)
        backward = -dots(moves, normals[:, None]).min(axis=1)
        sizes = np.where(forward > 0, quotient(forward, backward.clip(min=0), np.inf), 0)
        if sizes.min() < least:
            least, place = float(sizes.min()), before.spine[sizes.argmin()]
    return least, place


def require_simple_sections(sweep: Sweep) -> None:
    """No section may cross itself: neither a given one nor one on the way between two."""
    sections, rail = sweep.sections, sweep.rail
    stations = sections.stations
    if rail.closed and not sections.is_constant:
        stations = np.append(stations, stations[0] + rail.length)
    between = np.linspace(stations[:-1], stations[1:], _SECTIONS_BETWEEN, False)[1:].ravel()
    checked = np.append(sections.stations, between % rail.length)
    for index, poles in enumerate(tracked(list(sections.poles_at(checked)))):
        if np.ptp(poles, axis=0).max() < SAME_POINT:
            continue
        if np.ptp(poles[:, 2]) > _FLAT * norms(poles - poles[0]).max():
            continue  # a curve that leaves the plane can pass over itself
        if len(intersection_points(sections.outlines(poles))):
            if index < len(sections.stations):
                cause = "the profile here crosses or touches itself; correct its drawing"
            else:
                cause = "the section crosses itself here on its way between two; add one between"
            at = rail.parameters_at(checked[index : index + 1])
            raise ContourError(cause, sweep.slices_at(at).spine[0])
