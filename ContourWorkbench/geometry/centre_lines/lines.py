"""The whole way from closed outlines to their centre lines."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ..core.progress import tracked
from ..outlines.fitting.fit import FittedOutlines
from ..outlines.fitting.marked import MarkedRow, fitted_rows
from ..outlines.outline import Outline, all_spans
from ..outlines.regions.medial_axis.axis import MedialAxis, medial_axes
from .bridges import bypassed_links, leads_at, plain_row
from .free_ends import end_points
from .junctions import CutAxis, LimbEnd, cut_axis
from .limbs import Limb, Stump, pruned_axis

_AXIS_SHARE = 0.25
_SAMPLING_SHARE = 0.05
"""What these two leave of the tolerance is for the fit."""
_CORNER_ANGLE = math.radians(40)
_LONGEST_DOT = 0.7
_DOT_RADIUS = 0.25
"""In radii of its largest disc: a blot with no longer an axis is a dot, drawn as such a circle."""


def centre_lines(
    loops: Sequence[Outline], tolerance: float, *, extend: bool = True
) -> FittedOutlines:
    """The strokes of the areas within closed outlines that do not cross.

    They lie within `tolerance` of the medial axis, except at junctions and ends. A dot becomes a
    small circle. `extend` leads a stroke with a square end right up to that.
    """
    cut_axes = []
    dots = []
    for axis in tracked(medial_axes(loops, _AXIS_SHARE * tolerance)):
        pruned = pruned_axis(axis, _SAMPLING_SHARE * tolerance)
        if sum(limb.length for limb in pruned.limbs) > _LONGEST_DOT * axis.radii.max():
            cut_axes.append(cut_axis(pruned))
        else:
            dots.append(_dot(axis, pruned.limbs))

    stumps = [_stump(axis, end) for axis in cut_axes for end in axis.free]
    tips = iter(end_points(stumps, all_spans(loops)[0], extend=extend) if stumps else ())
    rows = [
        _without_repeats(row, _SAMPLING_SHARE * tolerance)
        for axis in tracked(cut_axes)
        for row in _strokes(axis, {end: next(tips) for end in axis.free})
    ]
    used = (_AXIS_SHARE + _SAMPLING_SHARE) * tolerance
    fit = fitted_rows([row for row in rows if len(row.points) > 1], tolerance - used, _CORNER_ANGLE)
    return FittedOutlines(fit.outlines + dots, fit.deviation + used, [])


def _dot(axis: MedialAxis, limbs: list[Limb]) -> Outline:
    centres = np.append(axis.spans.starts, axis.spans.ends)
    centre = centres[axis.radii[axis.nodes.T.ravel()].argmax()]
    if limbs:
        centre = np.mean([limb.points[[0, -1]] for limb in limbs])
    return Outline.circle(centre, _DOT_RADIUS * float(axis.radii.max()))


def _leaving(axis: CutAxis, end: LimbEnd) -> Limb:
    index, side = end
    return axis.limbs[index].reversed() if side else axis.limbs[index]


def _stump(axis: CutAxis, end: LimbEnd) -> Stump:
    return _leaving(axis, end).stump()


def _strokes(axis: CutAxis, tips: dict[LimbEnd, complex]) -> Iterator[MarkedRow]:
    """The rows from end to end across the bridges, and then those that close on themselves."""
    leads = {end: plain_row(np.array([tip])) for end, tip in tips.items()}
    partners = {}
    for junction in axis.junctions:
        stumps = [_stump(axis, own) for own in junction.ends]
        found = leads_at(junction, stumps)
        yield from (plain_row(link.points) for link in bypassed_links(junction, stumps, found))
        for own, lead in zip(junction.ends, found, strict=True):
            leads[own] = lead.row
            if lead.partner is not None:
                partners[own] = junction.ends[lead.partner]

    taken: set[int] = set()
    open_ends = [end for end in leads if end not in partners]
    for start in [*open_ends, *((index, 0) for index in range(len(axis.limbs)))]:
        if start[0] in taken:
            continue
        is_open = start in leads and start not in partners
        parts = [plain_row(leads[start].points[::-1])] if is_open else []
        end: LimbEnd | None = start
        while end is not None and end[0] not in taken:
            taken.add(end[0])
            parts.append(plain_row(_leaving(axis, end).points))
            far = end[0], 1 - end[1]
            parts += [leads[far]] if far in leads else []
            end = partners.get(far)
        if not is_open:
            parts.append(plain_row(parts[0].points[:1]))
        yield MarkedRow(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def _without_repeats(row: MarkedRow, nearest: float) -> MarkedRow:
    """Of points nearer together than `nearest`, whose directions mean nothing, the last stays."""
    is_kept = np.append(np.abs(np.diff(row.points)) > nearest, True)
    points = row.points[is_kept]
    points[0] = row.points[0]
    return MarkedRow(points, row.corners[is_kept])
