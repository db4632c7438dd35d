"""The chains of a drawing as frames whose corners have names."""

from typing import NamedTuple

import numpy as np

from ...geometry.core.errors import ContourError
from ...geometry.curves.spatial_frame import LineCorner, SpatialFrame
from ...geometry.drawings.fitted_origins import fitted_origins
from ...geometry.drawings.probes import MIDDLE_PROBE
from ...geometry.outlines.merging import without_idle_vertices
from ...geometry.outlines.outline import Outline
from ...geometry.outlines.rounding.corners import StraightCorner
from ...geometry.outlines.rounding.frames import traced_frame
from ...geometry.outlines.rounding.planar import PlanarFrame
from ...shapes.read.drawing import Chain, Drawing
from ...shapes.read.edges import EdgeKind
from .corner_names import NamedFrame


class FlatFrame(NamedTuple):
    named: NamedFrame
    frame: PlanarFrame


class FrameInSpace(NamedTuple):
    named: NamedFrame
    frame: SpatialFrame


def is_flat(drawing: Drawing) -> bool:
    try:
        return drawing.plane is not None
    except ContourError:
        return False


def flat_frame(
    drawing: Drawing, chain: Chain, outline: Outline, *, reframe: bool, past_joints: bool
) -> FlatFrame:
    """The frame of a chain from its `outline`, in which any splines are fitted with arcs.

    `reframe` turns the arcs back into corners. `past_joints` is that of `PlanarFrame`.
    """
    origins, counted = chain.origins, None
    if not chain.exact:
        flattened = drawing.plane.flattened
        origins, counted = fitted_origins(outline, flattened(chain.joints), flattened(chain.probes))
    if reframe:
        plain, kept = without_idle_vertices(outline)
        origins = origins[kept if outline.closed else np.append(kept, -1)]
        outline, _, traced = traced_frame(plain)
        at_start = origins[np.maximum(traced, ~traced)]
        origins, counted = np.where(traced < 0, np.minimum(at_start, ~at_start), at_start), None
    frame = PlanarFrame(
        outline, lambda vertex: named.name(vertex), counted=counted, past_joints=past_joints
    )
    points = drawing.plane.lifted(frame.vertices)
    own = origins if counted is None else origins[counted]
    named = NamedFrame(drawing, chain, points, own, frame.corners)
    return FlatFrame(named, frame)


def frame_in_space(
    drawing: Drawing, chain: Chain, line_corner: LineCorner = StraightCorner
) -> FrameInSpace:
    """The frame of a chain of lines and arcs; `line_corner` is that of `SpatialFrame`."""
    if not chain.exact:
        index = int(np.argmax(chain.kinds == EdgeKind.CURVE))
        raise ContourError(
            "this edge is neither a line nor an arc, and the drawing is not flat; select the "
            "edges of one plane, or redraw it with lines and arcs",
            chain.probes[index, MIDDLE_PROBE],
            drawing.edge_name(chain, index),
        )
    origins = chain.origins
    edges = np.maximum(origins, ~origins)
    points = chain.joints[edges]
    points[origins < 0] = chain.probes[edges[origins < 0], MIDDLE_PROBE]
    # A circle is two spans, whose middles are the probes on either side of its own.
    probes = MIDDLE_PROBE + (origins < 0) - (np.roll(origins, -1) < 0)
    middles = {
        vertex: chain.probes[edge, probes[vertex]]
        for vertex, edge in enumerate(edges.tolist())
        if edge < len(chain) and chain.kinds[edge] == EdgeKind.ARC
    }
    frame = SpatialFrame(
        points,
        chain.closed,
        lambda vertex: named.name(vertex),
        middles=middles,
        line_corner=line_corner,
    )
    named = NamedFrame(drawing, chain, points, origins, frame.corners)
    return FrameInSpace(named, frame)
