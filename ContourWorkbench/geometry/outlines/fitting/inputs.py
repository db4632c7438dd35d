"""Sources from points, from sampled spans and from plane functions, and the side to stay on."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ...core.arrays import Booleans, Complexes, Floats
from ...core.errors import ContourError, Remark, format_number
from ...core.plane import as_rows
from ...core.tolerances import RESOLUTION, require_coordinates
from ..outline import Outline
from ..regions.nesting import nesting
from ..spans import Spans
from .sampling import sample_curves
from .source import FitSource

SIDES = ("both", "outside", "inside")

_FUNCTION_INTERVALS = 500


def source_of_spans(spans: Spans, exact: Booleans, *, closed: bool, slack: float) -> FitSource:
    """Spans that follow one another, of which some may have no length."""
    return FitSource(
        Outline.from_spans(spans, closed=closed), exact[spans.lengths > RESOLUTION], slack
    )


def source_of_points(
    points: Complexes, *, closed: bool, widest_gap: float
) -> tuple[FitSource, list[Remark]]:
    """The polyline through measured points. Ends that nearly meet are joined, with a remark."""
    require_coordinates(points)
    points = points[np.append(True, np.abs(np.diff(points)) > RESOLUTION)]
    if len(points) < 2:
        raise ContourError("a fit needs at least two different points")
    gap, size = float(abs(points[-1] - points[0])), np.ptp(as_rows(points), axis=0).max()
    meets = len(points) > 3 and gap <= max(RESOLUTION, min(widest_gap, size / 1000))
    outline = Outline(points[:-1] if meets else points, closed=closed or meets)
    remarks = []
    if meets and gap > RESOLUTION:
        remarks = [Remark(f"a gap of {format_number(gap)} mm was closed", complex(points[0]))]
    return FitSource(outline, np.ones(len(outline), dtype=bool), gap * meets, noisy=True), remarks


def function_breaks(first: float, last: float) -> Floats:
    """Parameters at which to start sampling. They are uneven, so that no period hides a wave."""
    steps = 1 + np.arange(_FUNCTION_INTERVALS) * np.sqrt(2) % 1
    return np.append(first + (last - first) * (np.cumsum(steps) - steps) / steps.sum(), last)


def source_of_function(
    function: Callable[[Floats], Complexes], first: float, last: float, deviation: float
) -> FitSource:
    """A curve that is given for many parameters at once. It is closed if its ends meet."""
    breaks = function_breaks(first, last)
    (spans,), slack = sample_curves(lambda _, parameters: function(parameters), [breaks], deviation)
    gap = float(abs(spans.ends[-1] - spans.starts[0]))
    closed = gap <= max(deviation, RESOLUTION)
    exact = np.zeros(len(spans), dtype=bool)
    return source_of_spans(spans, exact, closed=closed, slack=slack + gap * closed)


def on_side(sources: Sequence[FitSource], side: str) -> list[FitSource]:
    """The sources, to be fitted on one of the `SIDES` of the region that they bound.

    A hole is outside that region, so a fit outside makes it smaller.
    """
    if side == "both":
        return list(sources)
    loops = [source.outline for source in sources]
    for loop in loops:
        if not loop.closed:
            raise ContourError(
                f"the outline is open here, so it has no {side}; close it, or fit on both sides",
                complex(loop.vertices[-1]),
            )
    borders = nesting(loops).depths % 2 == 0
    return [
        replace(source, side=1 if (source.outline.area > 0) ^ border ^ (side == "outside") else -1)
        for source, border in zip(sources, borders, strict=True)
    ]
