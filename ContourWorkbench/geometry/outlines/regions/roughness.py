"""Trying again without the specks of the outlines, when an offset or a union does not link up.

Spans of a few microns give candidates that cross one another too flatly to be told apart. No tool
or drawing means them, so the work is repeated without them, taking out as little as will do.
"""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from ...core.errors import ContourError
from ..nearest import nearest_spans
from ..outline import Outline, all_spans
from .margins import UnresolvedError

_Resolved = TypeVar("_Resolved")

_SPECK_SIZES = (3e-6, 2e-5, 1.2e-4, 7e-4, 2e-3, 5e-3)
_LEAST_SPECKS_IN_OUTLINES = 1000  # so that tiny outlines keep their shape


def despite_specks(
    work: Callable[[Sequence[Outline], float], _Resolved], outlines: Sequence[Outline]
) -> _Resolved:
    """The result of `work` on the outlines, or failing that, on ever smoother ones.

    It is also given the size of what was taken out, at most 0.005 mm. If all attempts fail, the
    error is placed on the outlines.
    """
    try:
        return work(outlines, 0)
    except UnresolvedError as error:
        failure = error.remark
    spans = all_spans(outlines)[0]
    extent = max(np.ptp(spans.starts.real), np.ptp(spans.starts.imag), spans.lengths.max())
    for size in _SPECK_SIZES:
        if size * _LEAST_SPECKS_IN_OUTLINES > extent:
            break
        smoothed = (_without_specks(outline, size) for outline in outlines)
        try:
            return work([outline for outline in smoothed if outline is not None], size)
        except UnresolvedError:
            continue
    stray = np.array([failure.place], dtype=complex)
    cause = spans[nearest_spans(spans, stray).indices]
    place = cause.points_at(cause.fractions_of(stray).clip(0, 1))[0]
    raise ContourError(failure.message, complex(place))


def _without_specks(outline: Outline, size: float) -> Outline | None:
    """Without the vertices within `size` of the one before, or None if too few are left."""
    is_speck = outline.spans.lengths <= size
    if not is_speck.any():
        return outline
    vertices = outline.vertices
    kept = np.ones(len(outline), dtype=bool)
    anchor = vertices[0]
    for index in np.flatnonzero(is_speck).tolist():
        if index == 0 or kept[index - 1]:
            anchor = vertices[index]
        kept[index] = abs(vertices[index + 1] - anchor) > size
    # Each span that stays starts where the one before it has ended.
    ends = vertices[1:][kept]
    if len(ends) < 1 + outline.closed:
        return None
    start = ends[-1] if outline.closed else vertices[0]
    points = np.append(start, ends)
    has_chord = points[1:] != points[:-1]
    return Outline(
        np.append(start, ends[has_chord]), np.where(is_speck, 0, outline.bulges)[kept][has_chord]
    )
