"""The spans of a chain of lines and arcs, from its joints and its edges' probes.

The *origin* of a vertex is i if it is joint i, or ~i if it is the middle of edge i.
"""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..core.grouping import ranks
from ..outlines import bulges
from ..outlines.spans import Spans
from .probes import MIDDLE_PROBE

_NEARLY_FULL = 40  # an arc this many times as long as its chord is ill-defined by its ends


class EdgeSpans(NamedTuple):
    """The `spans`, and the number of the edge that each is part of."""

    spans: Spans
    edges: Integers


def span_origins(joints: Floats, lengths: Floats, straight: Booleans) -> Integers:
    """The origin of each span's start. A circle, or nearly one, becomes two spans."""
    chords = np.linalg.norm(np.diff(joints, axis=0), axis=1)
    halved = ~straight & (lengths > _NEARLY_FULL * chords)
    edge, half = ranks(1 + halved)
    return np.where(half == 0, edge, ~edge)


def edge_spans(
    joints: Complexes, probes: Complexes, straight: Booleans, origins: Integers
) -> EdgeSpans:
    """The spans that start at these origins. Each that is not straight passes through a probe."""
    second_half = origins < 0
    first_half = np.append(second_half[1:], False)
    edges = np.where(second_half, ~origins, origins)
    starts = np.where(second_half, probes[edges, MIDDLE_PROBE], joints[edges])
    ends = np.append(starts[1:], joints[-1])
    middles = probes[edges, MIDDLE_PROBE + second_half - first_half]
    factors = bulges.from_point_on_arc(starts, ends, middles)
    factors[straight[edges]] = 0
    return EdgeSpans(Spans(starts, ends, factors), edges)
