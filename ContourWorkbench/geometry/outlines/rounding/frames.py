"""The frame around an outline (Kramer I.3)."""

import math
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.grouping import ranks
from ...core.tolerances import TANGENT_ANGLE
from ..equal_parts import equal_parts
from ..outline import Outline

_LONGEST_SWEEP = math.radians(179)  # a half circle's tangents never meet, and nearly so is as bad


class TracedFrame(NamedTuple):
    """A frame, with the radius at each of its points and the origin of each.

    An origin is i for the outline's vertex i, and ~i for the arc of its span i.
    """

    frame: Outline
    radii: Floats
    origins: Integers


def frame_of(outline: Outline) -> tuple[Outline, Floats]:
    """A polyline around the outline, and the radius at each of its points that rounds it back."""
    frame, radii, _ = traced_frame(outline)
    return frame, radii


def traced_frame(outline: Outline) -> TracedFrame:
    """`frame_of`, and where each point came from.

    An arc gives one corner, where its end tangents meet, or from a half circle on, two.
    """
    spans = outline.spans
    pieces = np.where(spans.bulges == 0, 0, 1 + np.abs(spans.sweeps) // _LONGEST_SWEEP).astype(int)
    owner, rank = ranks(pieces + 1)  # each span's start, and then its poles
    is_pole = rank > 0
    parts = equal_parts(pieces)
    points = spans.starts[owner]
    radii: Floats = np.zeros(len(owner))
    points[is_pole] = parts.cut_from(spans).poles
    radii[is_pole] = np.abs(spans[parts.origins].radii)

    is_corner = np.abs(outline.turns) >= TANGENT_ANGLE
    is_corner |= (pieces == 0) & (np.roll(pieces, 1) == 0)
    is_corner[0] |= not outline.closed
    needed = is_pole | is_corner[owner]
    points, radii, origins = points[needed], radii[needed], np.where(is_pole, ~owner, owner)[needed]
    if outline.closed:
        return TracedFrame(Outline(points, closed=True), radii, origins)
    frame = Outline(np.append(points, spans.ends[-1]))
    return TracedFrame(frame, np.append(radii, 0), np.append(origins, len(outline)))
