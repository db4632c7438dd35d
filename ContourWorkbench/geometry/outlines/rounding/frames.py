"""The frame around an outline (Kramer I.3), and the vertices that matter in one."""

import math

import numpy as np

from ...core.arrays import Booleans, Floats, Integers
from ...core.grouping import ranks
from ...core.tolerances import TANGENT_ANGLE
from ..outline import Outline
from ..spans import Spans

_LONGEST_SWEEP = math.radians(179)  # a half circle's tangents never meet, and nearly so is as bad
_LARGEST_SHIFT = 2e-4


def without_idle_vertices(outline: Outline) -> tuple[Outline, Integers]:
    """Merge spans that continue one line or one circle; also, the index of each vertex kept.

    The indices are those of the starts of the new spans. Merging moves nothing by more than
    0.0002 mm, so a gentle curve made of many lines stays as it is.
    """
    kept: Integers = np.arange(len(outline))
    for largest_turn in (
        1e-9,
        TANGENT_ANGLE,
    ):  # exact runs first: a run that fails is not merged at all
        spans = outline.spans
        curvatures, before = spans.curvatures, np.roll(spans.curvatures, 1)
        idle = (np.abs(outline.turns) < largest_turn) & np.isclose(
            curvatures, before, rtol=largest_turn, atol=0
        )
        idle[0] &= outline.closed
        if idle.any() and not idle.all():
            first = int(idle.argmin())
            outline = outline.started_at(first) if first else outline
            outline, starts = _merged(outline, np.roll(idle, -first))
            kept = np.roll(kept, -first)[starts]
    return outline, kept


def _merged(outline: Outline, idle: Booleans) -> tuple[Outline, Integers]:
    def join(starts: Integers) -> Spans:
        angles = np.add.reduceat(outline.spans.angles, starts)
        ends = np.append(starts[1:], len(outline))
        return Spans(outline.vertices[starts], outline.vertices[ends], np.tan(angles / 2))

    starts, run = np.flatnonzero(~idle), np.cumsum(~idle) - 1
    merged, spans = join(starts)[run], outline.spans
    shifts = np.maximum(merged.distances(spans.starts), merged.distances(spans.midpoints))
    unsafe = (shifts > _LARGEST_SHIFT) | (np.abs(merged.bulges) > 20) | (merged.chords == 0)
    starts = np.flatnonzero(~idle | np.isin(run, run[unsafe]))
    return Outline.from_spans(join(starts), closed=outline.closed, shortest=0), starts


def frame_of(outline: Outline) -> tuple[Outline, Floats]:
    """A polyline around the outline, and the radius at each of its points that rounds it back."""
    frame, radii, _ = traced_frame(outline)
    return frame, radii


def traced_frame(outline: Outline) -> tuple[Outline, Floats, Integers]:
    """`frame_of`, and where each point came from: i for vertex i, and ~i for the arc of span i.

    An arc gives one corner, where its end tangents meet, or from a half circle on, two.
    """
    spans = outline.spans
    pieces = np.where(spans.bulges == 0, 0, 1 + np.abs(spans.sweeps) // _LONGEST_SWEEP).astype(int)
    owner, rank = ranks(pieces + 1)  # each span's start, and then its poles
    is_pole = rank > 0
    arcs, parts = spans[owner[is_pole]], pieces[owner[is_pole]]
    points = spans.starts[owner]
    radii: Floats = np.zeros(len(owner))
    points[is_pole] = arcs.between((rank[is_pole] - 1) / parts, rank[is_pole] / parts).poles
    radii[is_pole] = np.abs(arcs.radii)

    is_corner = np.abs(outline.turns) >= TANGENT_ANGLE
    is_corner |= (pieces == 0) & (np.roll(pieces, 1) == 0)
    is_corner[0] |= not outline.closed
    needed = is_pole | is_corner[owner]
    points, radii, origins = points[needed], radii[needed], np.where(is_pole, ~owner, owner)[needed]
    if outline.closed:
        return Outline(points, closed=True), radii, origins
    frame = Outline(np.append(points, spans.ends[-1]))
    return frame, np.append(radii, 0), np.append(origins, len(outline))
