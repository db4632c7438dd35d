"""Divides each source into the spans that are kept and the stretches that are left to fit.

Joints and spans share their indices, as in `corners`: span i runs from joint i to joint i + 1.
"""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans
from ...core.tolerances import TANGENT_ANGLE
from ..spans import Spans
from .arc_runs import Anchor, SmoothStretch
from .corners import classify_joints
from .joined_sources import JoinedSources
from .kept import keepable_spans, kept_spans
from .source import FitOptions, FitSource

_ROUNDING_SHARE = 0.9
"""The share of the tolerance by which the arc that rounds a kink may pass the kink itself."""

_SETBACKS_PER_SPAN = 3
"""A span is at least as long as so many setbacks, so that some stays between two kinks."""

_LEAD_FRACTION = 0.5
"""A kept line hands this much of itself to the stretch at a kink. There it becomes a lead: still a
line, but the fit chooses where it ends."""


@dataclass(frozen=True, eq=False)
class FitTask:
    """A stretch to fit, and its `original` lines and arcs if they would do as they are."""

    stretch: SmoothStretch
    original: Spans | None


SourceParts = list[FitTask | Spans]
"""The parts of one source in order: stretches to fit, and spans to keep."""


class _KeptRange(NamedTuple):
    """The fractions of a kept span between which it stays."""

    start: float
    end: float


class Planner:
    """Divides the sources at their corners, and at the spans that are kept."""

    def __init__(
        self, joined: JoinedSources, sources: list[FitSource], options: FitOptions
    ) -> None:
        self._joined = joined
        self._sources = sources
        self._options = options
        self._exact = keepable_spans(joined, options)
        noisy = np.array([source.noisy for source in sources])[joined.owners]
        joints = classify_joints(joined, self._exact, noisy, options)
        self._corners = joints.corners
        self._kept = kept_spans(joined, self._exact, joints, options)
        self._kinks = joints.kinks | self._loose_line_ends()

    def plan(self, index: int) -> SourceParts:
        """The parts of one source. Those of a closed one start at any of its corners."""
        outline = self._sources[index].outline
        count = len(outline)
        first = int(self._joined.firsts[index])
        if outline.closed:
            first += count  # the middle lap has the same source on both sides
        lap = np.arange(first, first + count)
        cuts = lap[self._corners[lap] | self._kept[lap] | self._kept[lap - 1]].tolist()
        if not outline.closed:
            cuts = sorted({first, *cuts, first + count})
        elif cuts:
            cuts.append(cuts[0] + count)
        else:
            return [self._cyclic_task(first, first + count, outline.vertices[0])]

        parts: SourceParts = []
        for low, high in pairwise(cuts):
            if not self._kept[low]:
                parts.append(self._task(low, high))
                continue
            parts += self._kept_part(low)
            if self._is_kink(high) and self._kept[high]:
                # Between two kept spans, the stretch is only what they give up to round the kink.
                parts.append(self._task(high, high))
        return parts

    def _loose_line_ends(self) -> Booleans:
        """The joints where a kept line runs into a polyline that is refitted.

        The polyline's vertices fall at random, so the line has no end of its own there. Taking the
        joint for a kink leaves the end to the fit.
        """
        joined = self._joined
        two_sided = joined.biases == 0
        lines = self._exact & (joined.spans.bulges == 0) & two_sided & self._options.tangent
        between_lines = lines & np.roll(lines, 1)
        one_is_kept = self._kept != np.roll(self._kept, 1)
        return between_lines & one_is_kept & ~self._corners

    def _is_kink(self, joint: int) -> bool:
        return joint < len(self._kinks) and bool(self._kinks[joint])

    def _is_corner(self, joint: int) -> bool:
        """The joint after the last span is the end of a source, and so a corner."""
        return joint == len(self._corners) or bool(self._corners[joint])

    def _setback(self, joint: int) -> float:
        """The length that a kept span gives up to the arc that rounds a kink at this end of it."""
        if not self._is_kink(joint):
            return 0.0
        lengths = self._joined.spans.lengths
        angle = abs(self._joined.turns[joint])
        if angle <= TANGENT_ANGLE:
            # A loose end of a line need not turn, and then the tolerance sets no bound.
            return float(lengths[joint - 1 : joint + 1].min() / _SETBACKS_PER_SPAN)
        # An arc tangent to both sides at a length d from the kink passes it at d tan(angle / 4).
        within_tolerance = _ROUNDING_SHARE * self._joined.tolerance / np.tan(angle / 4)
        kept_sides = [side for side in (joint - 1, joint) if self._kept[side]]
        return float(min(within_tolerance, lengths[kept_sides].min() / _SETBACKS_PER_SPAN))

    def _kept_range(self, span: int) -> _KeptRange:
        return _KeptRange(self._given_up(span, span), 1 - self._given_up(span, span + 1))

    def _given_up(self, span: int, joint: int) -> float:
        """The fraction of a kept span that goes to the stretch beyond its end at `joint`."""
        spans = self._joined.spans
        setback = self._setback(joint)
        if setback and spans.bulges[span] == 0:
            return _LEAD_FRACTION
        return setback / spans.lengths[span]

    def _kept_part(self, span: int) -> SourceParts:
        """What stays of a kept span: nothing, if it is a line that is all leads."""
        kept = self._kept_range(span)
        whole = self._joined.spans[span : span + 1]
        if kept.start == 0 and kept.end == 1:
            return [whole]
        return [whole.between(kept.start, kept.end)] if kept.start < kept.end else []

    def _cyclic_task(self, low: int, high: int, point: complex) -> FitTask:
        """The task for a whole lap, from `point` round to it, with no corner and no kept span."""
        start = Anchor(self._joined.starts[low], point)
        end = replace(start, station=self._joined.starts[high])
        return FitTask(SmoothStretch(start, end, cyclic=True), self._original(low, high))

    def _task(self, low: int, high: int) -> FitTask:
        """The task from joint `low` to joint `high`. Each is a corner or an end of a kept span."""
        joined = self._joined
        if self._is_corner(low):
            start = Anchor(joined.starts[low], joined.spans.starts[low])
        else:
            start = self._anchor_on(low - 1, self._kept_range(low - 1).end, low)
        if self._is_corner(high):
            end = Anchor(joined.ends[high - 1], joined.spans.ends[high - 1])
        else:
            end = self._anchor_on(high, self._kept_range(high).start, high)
        kinked = self._is_kink(low) or self._is_kink(high)
        return FitTask(SmoothStretch(start, end), None if kinked else self._original(low, high))

    def _anchor_on(self, span: int, fraction: float, joint: int) -> Anchor:
        """The anchor on a kept span, for the stretch that lies beyond its end at `joint`."""
        kept = self._joined.spans[span]
        length = self._joined.spans.lengths[span]
        setback = self._setback(joint)
        has_lead = setback > 0 and kept.bulges == 0
        return Anchor(
            station=self._joined.starts[span] + fraction * length,
            point=complex(kept.points_at(fraction)),
            tangent=complex(kept.tangents_at(fraction)) if self._options.tangent else None,
            lead=_LEAD_FRACTION * length - setback if has_lead else 0.0,
        )

    def _original(self, low: int, high: int) -> Spans | None:
        """The spans between two joints, if they are true lines and arcs without a kink."""
        usable = self._exact[low:high].all() and not self._kinks[low:high].any()
        return self._joined.spans[low:high] if usable else None
