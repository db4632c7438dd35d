"""The chains of a flat drawing as wires, with their splines as they are."""

from collections.abc import Sequence

import Part

from ...geometry.core.progress import tracked
from ...geometry.core.tolerances import SAME_POINT
from ..planes import Plane
from ..read.chains import Chain
from .space_curves import joined_edges
from .wires import outlines_to_shape

_WIDEST_MISS = 10 * SAME_POINT  # the reader leaves ends alone that miss by less


def chains_to_shape(chains: Sequence[Chain], plane: Plane) -> Part.Shape:
    """A wire for one chain, or a compound of wires. Its Placement is the plane's."""
    outlines = [chain.outline(plane) for chain in chains if chain.exact]
    if len(outlines) == len(chains):
        return outlines_to_shape(outlines, plane)
    exact = iter(outlines_to_shape(outlines).Wires if outlines else [])
    wires = [next(exact) if chain.exact else _wire(chain, plane) for chain in tracked(chains)]
    shape = wires[0] if len(wires) == 1 else Part.Compound(wires)
    shape.Placement = plane.placement
    return shape


def _wire(chain: Chain, plane: Plane) -> Part.Wire:
    """In the plane's own coordinates."""
    into_plane = plane.placement.inverse().toMatrix()
    edges = []
    for edge, forward in zip(chain.edges, chain.forward.tolist(), strict=True):
        own = edge.Curve.toShape(*edge.ParameterRange)
        own.transformShape(into_plane, True)
        edges.append(own if forward else own.reversed())
    return joined_edges(edges, _WIDEST_MISS)
