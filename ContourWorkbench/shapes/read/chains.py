"""A drawing's edges, put end to end."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import Part

from ...geometry.core.arrays import Booleans, Floats, Integers
from ...geometry.core.progress import tracked
from ...geometry.curves.bspline import SplineCurve
from ...geometry.drawings.chain_spans import EdgeSpans, edge_spans, span_origins
from ...geometry.outlines.outline import Outline
from ..planes import Plane
from .altered_edges import altered_edge
from .edges import EdgeKind, MeasuredEdges, measure
from .repairs import ChainParts
from .splines import curve_from_edge


@dataclass(frozen=True, eq=False)
class Chain:
    """Edges in order of travel. Edge i runs from joint i to joint i + 1.

    `forward` says whether it is travelled with its parameter rising. An edge that a repair has
    altered is a new one, and `originals` has the source's own. An end may miss its joint by the
    drawing's `shift`. `probes` has five points along each edge, in order of travel. `sources` has
    the index of each edge's source. The `rough_lengths` are exact only for lines and arcs.
    """

    edges: list[Part.Edge]
    originals: list[Part.Edge]
    forward: Booleans
    kinds: Integers
    joints: Floats
    probes: Floats
    rough_lengths: Floats
    sources: Integers
    closed: bool

    def __len__(self) -> int:
        return len(self.edges)

    @property
    def exact(self) -> bool:
        """Whether it consists of lines and arcs alone."""
        return bool((self.kinds != EdgeKind.CURVE).all())

    @cached_property
    def length(self) -> float:
        return float(sum(edge.Length for edge in self.edges))

    @cached_property
    def origins(self) -> Integers:
        """For each vertex of the chain's outline: i for joint i, or ~i for the middle of edge i.

        A circle, or nearly one, becomes two spans. A closed outline's first vertex counts once.
        """
        starts = span_origins(self.joints, self.rough_lengths, self.kinds == EdgeKind.LINE)
        return starts if self.closed else np.append(starts, len(self))

    def curves(self) -> list[SplineCurve]:
        """Each edge as a B-spline that runs in the direction of travel."""
        curves = map(curve_from_edge, self.edges)
        return [one if on else one.reversed() for one, on in zip(curves, self.forward, strict=True)]

    def outline(self, plane: Plane) -> Outline:
        """The chain as it lies in the plane. It must be `exact`."""
        spans = self.spans(plane).spans
        return Outline(np.append(spans.starts, spans.ends[-1]), spans.bulges)

    def spans(self, plane: Plane) -> EdgeSpans:
        """The spans in the plane, and the edge of each. Only those of lines and arcs are right."""
        return edge_spans(
            plane.flattened(self.joints),
            plane.flattened(self.probes),
            self.kinds == EdgeKind.LINE,
            self.origins if self.closed else self.origins[:-1],
        )


def chains_of(
    edges: list[Part.Edge],
    measured: MeasuredEdges,
    owners: Integers,
    parts: ChainParts,
    altered: Integers,
    onto: Plane | None,
) -> list[Chain]:
    """The chains of the parts. The `altered` ones get new edges, projected `onto` any plane."""
    originals = [edges[index] for index in parts.edges.tolist()]
    as_drawn = parts.firsts < parts.lasts
    forward = as_drawn == measured.rising[parts.edges]
    kinds = measured.kinds[parts.edges]
    lengths = measured.loose.lengths[parts.edges]
    probes = measured.loose.probes[parts.edges]
    probes[~as_drawn] = probes[~as_drawn, ::-1]

    own = list(originals)
    if len(altered):
        fractions = np.column_stack([parts.firsts, parts.lasts])
        ends = np.stack([parts.starts, parts.ends], axis=1)
        for part in tracked(altered.tolist()):
            own[part] = altered_edge(own[part], kinds[part], fractions[part], ends[part], onto)
        anew = measure([own[part] for part in altered.tolist()])
        forward[altered] = True
        kinds[altered] = anew.kinds
        lengths[altered] = anew.loose.lengths
        probes[altered] = anew.loose.probes

    stops = np.cumsum(parts.counts)
    joints = np.insert(parts.starts, stops, parts.ends[stops - 1], axis=0)
    sources = owners[parts.edges]
    chains = []
    for number, (start, stop) in enumerate(pairwise([0, *stops.tolist()])):
        chains.append(
            Chain(
                edges=own[start:stop],
                originals=originals[start:stop],
                forward=forward[start:stop],
                kinds=kinds[start:stop],
                joints=joints[start + number : stop + number + 1],
                probes=probes[start:stop],
                rough_lengths=lengths[start:stop],
                sources=sources[start:stop],
                closed=bool(parts.closed[number]),
            )
        )
    return chains
