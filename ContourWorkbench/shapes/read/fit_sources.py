"""Drawings with curves of any kind, and Python functions, as sources for a fit of arcs."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import Part

from ...geometry.core.arrays import Complexes, Floats, Integers
from ...geometry.core.errors import ContourError
from ...geometry.core.tolerances import SAME_POINT
from ...geometry.outlines.fitting.breaks import first_breaks, knot_fractions
from ...geometry.outlines.fitting.fit import FittedOutlines, fit_sources
from ...geometry.outlines.fitting.functions import function_point
from ...geometry.outlines.fitting.inputs import function_breaks, source_of_function, source_of_spans
from ...geometry.outlines.fitting.sampling import sample_curves
from ...geometry.outlines.fitting.source import SAMPLING_SHARE, FitOptions, FitSource
from ...geometry.outlines.spans import Spans
from ..planes import Plane, from_vectors
from .drawing import Chain, Drawing
from .edges import EdgeKind

_CORNER_ANGLE = math.radians(1)


def fitted_outlines(drawing: Drawing, tolerance: float) -> FittedOutlines:
    """An outline in the drawing's plane for each of its chains, in their order and direction.

    Lines, arcs and corners stay exactly as they are, and other curves become tangent arcs. The
    tolerance holds against the drawing as it was mended.
    """
    options = FitOptions(tolerance, corner_angle=_CORNER_ANGLE, keep_exact=True)
    if all(chain.exact for chain in drawing.chains):
        return FittedOutlines(drawing.outlines(), 0.0, [])
    return fit_sources(sources_of_drawing(drawing, tolerance), options)


def sources_of_drawing(drawing: Drawing, tolerance: float) -> list[FitSource]:
    """A source in the drawing's plane for each of its chains, fine enough for the tolerance."""
    curved = [
        (chain, index)
        for chain in drawing.chains
        for index in np.flatnonzero(chain.kinds == EdgeKind.CURVE).tolist()
    ]
    samples: dict[tuple[Chain, int], Spans] = {}
    slack = 0.0
    if curved:
        curves = _EdgeCurves(curved, drawing.plane)
        sampled, slack = sample_curves(curves, curves.breaks, SAMPLING_SHARE * tolerance)
        samples = dict(zip(curved, sampled, strict=True))
    return [_source(chain, drawing.plane, samples, slack) for chain in drawing.chains]


def _source(
    chain: Chain, plane: Plane, samples: dict[tuple[Chain, int], Spans], slack: float
) -> FitSource:
    if chain.exact:
        outline = chain.outline(plane)
        return FitSource(outline, np.ones(len(outline), dtype=bool))
    plain, edges = chain.spans(plane)
    bounds = np.searchsorted(edges, np.arange(len(chain) + 1))
    parts = [
        samples[chain, index]
        if kind == EdgeKind.CURVE
        else plain[bounds[index] : bounds[index + 1]]
        for index, kind in enumerate(chain.kinds.tolist())
    ]
    exact = np.repeat(chain.kinds != EdgeKind.CURVE, [len(part) for part in parts])
    return source_of_spans(Spans.concatenate(parts), exact, closed=chain.closed, slack=slack)


class _EdgeCurves:
    """Edges as OpenCASCADE evaluates them, for fractions from 0 to 1 in the order of travel.

    The move of an end that closed a gap is spread over the whole edge, so that it makes no kink.
    """

    def __init__(self, curved: list[tuple[Chain, int]], plane: Plane) -> None:
        self._plane = plane
        self._curves = [chain.edges[index].Curve for chain, index in curved]
        ranges = np.array([chain.edges[index].ParameterRange for chain, index in curved])
        forward = np.array([chain.forward[index] for chain, index in curved])
        self._firsts, self._lasts = np.where(forward[:, None], ranges, ranges[:, ::-1]).T
        self.breaks = list(map(_breaks, self._curves, self._firsts, self._lasts))
        moves = np.array([[c.joints[i : i + 2], c.probes[i, ::4]] for c, i in curved])
        self._moves = plane.flattened(moves[:, 0]) - plane.flattened(moves[:, 1])

    def __call__(self, owners: Integers, fractions: Floats) -> Complexes:
        parameters = self._firsts[owners] * (1 - fractions) + self._lasts[owners] * fractions
        pairs = zip(owners.tolist(), parameters.tolist(), strict=True)
        points = from_vectors([self._curves[owner].value(parameter) for owner, parameter in pairs])
        moves = self._moves[owners, 0] * (1 - fractions) + self._moves[owners, 1] * fractions
        return self._plane.flattened(points) + moves


def _breaks(curve: Any, first: float, last: float) -> Floats:
    """Fractions of the way from `first` to `last`: the knots, and more for a higher degree."""
    while isinstance(curve, Part.OffsetCurve):
        curve = curve.BasisCurve
    if isinstance(curve, Part.BSplineCurve):
        knots = knot_fractions(np.array(curve.getKnots()), curve.isPeriodic(), first, last)
        return first_breaks(curve.Degree, knots)
    return first_breaks(curve.Degree if isinstance(curve, Part.BezierCurve) else None)


def sample_function(
    function: Callable[[float], Any], first: float, last: float, deviation: float
) -> tuple[FitSource, Plane]:
    """A flat curve from a function of one parameter, and the plane that the source lies in.

    The function returns a vector, a pair or triple, a complex number, or y for the given x.
    """

    def in_space(parameters: Floats) -> Floats:
        return np.array([function_point(function, parameter) for parameter in parameters.tolist()])

    def in_plane(parameters: Floats) -> Complexes:
        points = in_space(parameters)
        heights = np.abs(plane.heights(points))
        if heights.max() > SAME_POINT:
            raise ContourError("the curve leaves its plane here", points[heights.argmax()])
        return plane.flattened(points)

    plane = Plane.of_points(in_space(function_breaks(first, last)))
    return source_of_function(in_plane, first, last, deviation), plane
