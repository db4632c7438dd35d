"""Sources from sampled spans, from measured points and from plane functions."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans, Complexes, Floats
from ...core.errors import ContourError, Remark, format_number
from ...core.plane import as_rows
from ...core.repeats import find_repeats
from ...core.tolerances import RESOLUTION, require_coordinates
from ..outline import Outline
from ..spans import Spans
from .sampling import sample_curves
from .source import FitSource

_FUNCTION_INTERVALS = 500
"""A function is first sampled in so many intervals, which are then halved where it needs more."""

_SIZE_PER_GAP = 1000
"""Points close by themselves only if they extend this many times as far as their ends are apart.
In a smaller figure, the gap may be meant."""

_LEAST_LOOP = 3
"""So many points must be left for a loop, once the last has been taken for the first."""


class SourceWithRemarks(NamedTuple):
    """A `source`, and `remarks` on what was mended to make it."""

    source: FitSource
    remarks: list[Remark]


def source_of_spans(spans: Spans, exact: Booleans, *, closed: bool, slack: float) -> FitSource:
    """Spans that follow one another, of which some may have no length."""
    outline = Outline.from_spans(spans, closed=closed)
    # The outline leaves out the spans without length, so their flags must go too.
    has_length = spans.lengths > RESOLUTION
    return FitSource(outline, exact[has_length], slack)


def source_of_points(points: Complexes, *, closed: bool, widest_gap: float) -> SourceWithRemarks:
    """The polyline through measured points. Ends that nearly coincide are joined, with a remark."""
    require_coordinates(points)
    points = points[find_repeats(points, RESOLUTION).kept]
    if len(points) < 2:
        raise ContourError("a fit needs at least two different points")

    gap = float(abs(points[-1] - points[0]))
    size = np.ptp(as_rows(points), axis=0).max()
    closable_gap = max(RESOLUTION, min(widest_gap, size / _SIZE_PER_GAP))
    slack = 0.0
    remarks = []
    if len(points) > _LEAST_LOOP and gap <= closable_gap:
        # The last point moves onto the first, which uses up that much of the tolerance.
        points = points[:-1]
        closed = True
        slack = gap
        if gap > RESOLUTION:
            message = f"a gap of {format_number(gap)} mm was closed"
            remarks.append(Remark(message, complex(points[0])))

    outline = Outline(points, closed=closed)
    exact = np.ones(len(outline), dtype=bool)
    return SourceWithRemarks(FitSource(outline, exact, slack, noisy=True), remarks)


def function_breaks(first: float, last: float) -> Floats:
    """Parameters at which to start sampling. They are uneven, so that no period hides a wave."""
    # The multiples of an irrational number never repeat their part after the point.
    widths = 1 + (np.arange(_FUNCTION_INTERVALS) * np.sqrt(2)) % 1
    widths_before = np.cumsum(widths) - widths
    starts = first + (last - first) * widths_before / widths.sum()
    return np.append(starts, last)


def source_of_function(
    function: Callable[[Floats], Complexes], first: float, last: float, deviation: float
) -> FitSource:
    """A curve that is given for many parameters at once, sampled to within `deviation`.

    It is closed if its ends are no further apart than that.
    """
    breaks = function_breaks(first, last)
    (spans,), slack = sample_curves(lambda _, parameters: function(parameters), [breaks], deviation)
    gap = float(abs(spans.ends[-1] - spans.starts[0]))
    closed = gap <= max(deviation, RESOLUTION)
    if closed:
        slack += gap
    exact = np.zeros(len(spans), dtype=bool)
    return source_of_spans(spans, exact, closed=closed, slack=slack)
