"""Measures Part edges for the drawing reader."""

import math
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np
import Part
from FreeCAD import Vector

from ...geometry.core.arrays import Booleans, Floats, Integers
from ...geometry.core.errors import ContourError
from ...geometry.core.progress import tracked
from ...geometry.core.tolerances import LARGEST_COORDINATE
from ...geometry.core.vectors import norms
from ...geometry.drawings.chaining import LooseEdges
from ...geometry.drawings.probes import PROBE_FRACTIONS, circle_signature, is_straight, line_probes
from ...geometry.outlines.fitting.breaks import knot_fractions
from ..planes import from_vectors
from .sources import vertex_finder
from .splines import bspline_of_edge

_WHOLE_TURN = math.tau - 1e-9


class EdgeKind(IntEnum):
    """A spline that is straight counts as a line."""

    LINE = 0
    ARC = 1
    CURVE = 2


class MeasuredEdges(NamedTuple):
    """The edges to be chained, and what a chain needs to know of them besides.

    `kinds` has each edge's `EdgeKind`, and `rising` says whether it was drawn with its parameter
    rising. `poles` are those of the edges that are neither lines nor arcs. `knots` has, for
    splines of several pieces, the fractions at which those join.
    """

    loose: LooseEdges
    kinds: Integers
    rising: Booleans
    poles: list[Floats]
    knots: dict[int, Floats]


def measure(edges: Sequence[Part.Edge]) -> MeasuredEdges:
    """Lines are only collected in the loop, and measured all at once, since they are many.

    A spline's length is taken along its probes, since the true one takes longer than all the rest.
    """
    count = len(edges)
    probes: Floats = np.zeros((count, len(PROBE_FRACTIONS), 3))
    lengths = np.zeros(count)
    kinds = np.full(count, EdgeKind.LINE)
    line_ends: list[Vector] = []
    whole_circles: dict[int, Floats] = {}
    poles = []
    knots: dict[int, Floats] = {}
    for index, edge in enumerate(tracked(edges)):
        if edge.Degenerated:
            line_ends += [edge.Vertexes[0].Point] * 2
            continue
        curve = edge.Curve
        first, last = edge.ParameterRange
        if isinstance(curve, Part.Circle):
            kinds[index] = EdgeKind.ARC
            lengths[index] = curve.Radius * (last - first)
            if last - first > _WHOLE_TURN:
                centre, axis = from_vectors([curve.Location, curve.Axis])
                whole_circles[index] = circle_signature(centre, axis, curve.Radius)
        elif not isinstance(curve, Part.Line | Part.LineSegment):
            own_poles = from_vectors(bspline_of_edge(edge).getPoles())
            _require_within_reach(own_poles)
            start, end = from_vectors([curve.value(first), curve.value(last)])
            if not is_straight(own_poles, start, end):
                kinds[index] = EdgeKind.CURVE
                poles.append(own_poles)
                if isinstance(curve, Part.BSplineCurve) and curve.NbKnots > 2:
                    own_knots = np.array(curve.getKnots())
                    as_drawn = (last, first) if edge.Orientation == "Reversed" else (first, last)
                    knots[index] = knot_fractions(own_knots, curve.isPeriodic(), *as_drawn)
        if kinds[index] == EdgeKind.LINE:
            line_ends += [curve.value(first), curve.value(last)]
        else:
            parameters = (first + (last - first) * PROBE_FRACTIONS).tolist()
            probes[index] = from_vectors([curve.value(parameter) for parameter in parameters])

    straight = kinds == EdgeKind.LINE
    ends = from_vectors(line_ends)
    _require_within_reach(np.vstack([ends, probes.reshape(-1, 3)]))
    probes[straight] = line_probes(ends[0::2], ends[1::2])
    lengths[straight] = np.linalg.norm(ends[1::2] - ends[0::2], axis=1)
    curved = kinds == EdgeKind.CURVE
    lengths[curved] = norms(np.diff(probes[curved], axis=1)).sum(axis=1)
    rising = np.array([edge.Orientation != "Reversed" for edge in edges])
    probes[~rising] = probes[~rising, ::-1]
    signatures = probes.copy()
    for index, signature in whole_circles.items():
        signatures[index] = signature
    loose = LooseEdges(probes, signatures, lengths, straight, vertex_finder(edges, as_drawn=True))
    return MeasuredEdges(loose, kinds, rising, poles, knots)


def _require_within_reach(points: Floats) -> None:
    if not (np.abs(points) <= LARGEST_COORDINATE).all():
        raise ContourError("the drawing reaches beyond 10 km from the origin; check its units")
