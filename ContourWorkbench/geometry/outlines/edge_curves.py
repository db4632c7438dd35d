"""The line or circle on which each span lies, in the form that a CAD kernel's edge needs."""

import math
from typing import NamedTuple

import numpy as np

from ..core.arrays import Complexes, Floats
from ..core.plane import unit
from ..core.tolerances import RESOLUTION
from .outline import Outline

_FLAT_BULGE = 2e-8
"""A flatter arc is nearer to its chord than a circle in double precision could be to it."""

_ROUNDING = 2e-15
"""The error of a point on a line or circle, relative to the numbers that it is computed from."""

_WHOLE_CIRCLE_SLACK = 1e-12


class EdgeCurves(NamedTuple):
    """One entry for each edge. Its parameter, a length or an angle, runs from 0 to its `extent`.

    A line has the radius 0, and sets out from its origin along its axis. A circle has its centre
    there, its axis points to its start, and its radius is positive if it runs counter-clockwise.
    `vertices` are the edges' starts and an open outline's end, and the curves pass within
    `vertex_tolerances` of them.
    """

    origins: Complexes
    axes: Complexes
    radii: Floats
    extents: Floats
    vertices: Complexes
    vertex_tolerances: Floats


def is_circle(outline: Outline) -> bool:
    """Whether it is two arcs of one circle. Their bulges are then each other's reciprocal."""
    if len(outline) != 2 or not outline.closed:
        return False
    return bool(abs(outline.bulges.prod() - 1) < _WHOLE_CIRCLE_SLACK)


def edge_curves(outline: Outline) -> EdgeCurves:
    """Each span is one edge, except that two arcs that make a circle are one."""
    whole_circle = is_circle(outline)
    spans = outline.spans[:1] if whole_circle else outline.spans
    origins = spans.starts.copy()
    axes = unit(spans.chords)
    radii = np.zeros(len(spans))
    extents = np.abs(spans.chords)

    curved = np.abs(spans.bulges) >= _FLAT_BULGE
    arcs = spans[curved]
    origins[curved] = arcs.centres
    axes[curved] = -1j * arcs.start_tangents * np.sign(arcs.bulges)
    radii[curved] = arcs.radii
    extents[curved] = math.tau if whole_circle else np.abs(arcs.sweeps)

    errors = _ROUNDING * (np.abs(origins) + np.abs(radii))
    errors_before = errors[np.arange(len(errors)) - 1]
    tolerances = np.maximum(RESOLUTION, np.maximum(errors, errors_before))
    vertices = spans.starts
    if not outline.closed:
        vertices = np.append(vertices, spans.ends[-1])
        # The first tolerance covers the last edge too.
        tolerances = np.append(tolerances, tolerances[0])
    return EdgeCurves(origins, axes, radii, extents, vertices, tolerances)
