"""The bubbles of a corner whose arms run on past tangent joints.

As a bubble grows, its two tangent points slide outwards. While they stay on one span of each arm,
it is in one *stage*. It stops growing at the end of an arm, or once it is a half circle or a line.
Where an arm bends more tightly than the bubble, a tangent point cannot slide on. A larger bubble
then *skips* that bend, and touches the arm beyond it.
"""

import cmath
import math
from bisect import bisect_left
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...core.tolerances import RESOLUTION, TANGENT_ANGLE
from ..crossings import span_intersections
from ..spans import Spans
from .arms import Arm
from .corners import AHEAD, BACK, Corner, Growth, Setbacks, ordered, segment_area

_HALVINGS = 50
_SAME_RADIUS = 1e-9
"""Radii that differ relatively by less are equal."""
_SKIP_GROWTH = 1 + 1e-6
"""The bubble after a skip is this much larger, so that the search cannot find the last again."""
_LONGEST_SKIP = math.tau
"""In radii: a bubble skips no more of an arm than its own circumference."""
_KINK_SLIP = 4 * TANGENT_ANGLE
"""In radii: how far the kink of a tangent joint may set a tangent point back."""


class _Bubble(NamedTuple):
    setbacks: Setbacks
    radius: float


class _Stage(NamedTuple):
    """The index of the span on each arm, the bubbles at both ends, and whether a skip led here."""

    spans: tuple[int, int]
    first: _Bubble
    last: _Bubble
    after_skip: bool


class LongCorner:
    """A `Corner` between two runs of tangent spans, each given from the corner outwards.

    `near` is the corner between the first span of each, and `sense` is 1 if it turns left.
    """

    def __init__(self, near: Corner, back: Spans, ahead: Spans, sense: float) -> None:
        self._near = near
        self._sense = sense
        self._arms = Arm(back, -sense), Arm(ahead, sense)

    @property
    def largest_fair_radius(self) -> float:
        """A fair share never skips, since that would swallow a bend that was drawn on purpose."""
        pairs = zip(self._stages, self._stages[1:], strict=False)
        return next((one.last.radius for one, later in pairs if later.after_skip), math.inf)

    def reach(self, side: int) -> float:
        # Adding up an arm's spans must not make the whole arm seem out of reach.
        return self._stages[-1].last.setbacks[side] + RESOLUTION

    def across(self, side: int, setback: float) -> float:
        return self._bubble(side, setback).setbacks[1 - side]

    def radius(self, side: int, setback: float) -> float:
        return self._bubble(side, setback).radius

    def setback(self, side: int, radius: float) -> float:
        least = radius * (1 - _SAME_RADIUS)
        index = bisect_left(self._stages, least, key=lambda stage: stage.last.radius)
        if index == len(self._stages):
            return math.inf
        stage = self._stages[index]
        if radius >= stage.last.radius:
            return stage.last.setbacks[side]
        if index == 0:
            return self._near.setback(side, radius)
        return self._with_radius(stage, radius).setbacks[side]

    def size(self, growth: Growth, side: int, setback: float) -> float:
        index = self._stage_index(side, setback)
        setbacks, radius = self._bubble(side, setback)
        if index == 0:
            return self._near.size(growth, side, setbacks[side])
        if growth is Growth.SETBACK:
            return sum(setbacks) / 2
        if growth is Growth.RADIUS:
            return radius
        indices = self._stages[index].spans
        spans = [arm.spans[span] for arm, span in zip(self._arms, indices, strict=True)]
        back, ahead = (span.point(at) for span, at in zip(spans, setbacks, strict=True))
        if growth is Growth.CENTRE_DISTANCE:
            return abs(back + radius * spans[BACK].normal_at(setbacks[BACK]))
        area = self._sense * (ahead.conjugate() * back).imag / 2
        for arm, span, own, at in zip(self._arms, indices, spans, setbacks, strict=True):
            area += arm.areas[span] + own.swept_area(at)
        sweep = 2 * math.asin(min(1, abs(ahead - back) / (2 * radius)))
        return math.sqrt(max(0, area - segment_area(radius, sweep)))

    def settled(self, setbacks: Setbacks) -> Setbacks:
        """The same, unless one ends within a skipped bend; then those of the bubble before it."""
        for side in (BACK, AHEAD):
            last = self._stages[self._stage_index(side, setbacks[side])].last
            if setbacks[side] > last.setbacks[side]:
                return last.setbacks
        return setbacks

    def _stage_index(self, side: int, setback: float) -> int:
        """The stage that holds the setback; within a skipped bend, the one before."""
        stages = self._stages
        index = bisect_left(stages, setback, key=lambda stage: stage.last.setbacks[side])
        if index == len(stages):
            return index - 1
        skipped = stages[index].after_skip and setback < stages[index].first.setbacks[side]
        return index - skipped

    def _bubble(self, side: int, setback: float) -> _Bubble:
        index = self._stage_index(side, setback)
        stage = self._stages[index]
        if setback >= stage.last.setbacks[side]:
            return stage.last
        if index == 0:
            return self._near_bubble(side, setback)
        return self._touching(stage.spans, side, setback) or stage.first

    def _near_bubble(self, side: int, setback: float) -> _Bubble:
        setbacks = ordered(side, setback, self._near.across(side, setback))
        return _Bubble(setbacks, self._near.radius(side, setback))

    def _with_radius(self, stage: _Stage, radius: float) -> _Bubble:
        """Found along the arm on which the bubble slides further, where it is better defined."""
        slides = np.subtract(stage.last.setbacks, stage.first.setbacks)
        side = int(slides.argmax())
        low, high = stage.first, stage.last
        for _ in range(_HALVINGS):
            halfway = (low.setbacks[side] + high.setbacks[side]) / 2
            middle = self._touching(stage.spans, side, halfway)
            if middle is None:
                break
            low, high = (middle, high) if middle.radius < radius else (low, middle)
        return low

    def _touching(self, indices: tuple[int, int], side: int, setback: float) -> _Bubble | None:
        """The bubble that touches one span at this setback, and the other span's whole circle.

        There is none if it would be a half circle or more, or would not fit within a span's bend.
        """
        own = self._arms[side].spans[indices[side]]
        other = self._arms[1 - side].spans[indices[1 - side]]
        # In the other span's axes, x runs along it from its start and y to the inside.
        point, normal = (
            complex((vector / other.tangent).real, (vector / other.normal).real)
            for vector in (own.point(setback) - other.start, own.normal_at(setback))
        )
        # The power of the point is zero on that circle, and has the gradient i - bend·point.
        power = point.imag - other.bend * abs(point) ** 2 / 2
        gradient = 1j - other.bend * point
        if power <= 0:
            return None
        curvature = (1 - (gradient * normal.conjugate()).real) / power
        if curvature <= max(0, own.bend, other.bend) * (1 + _SAME_RADIUS):
            return None
        centre = point + normal / curvature
        along = centre.real
        if other.bend:
            along = math.atan2(other.bend * along, 1 - other.bend * centre.imag) / other.bend
        # Below a half circle, the normal at one tangent point leans outwards along the other arm.
        if (normal / cmath.exp(1j * other.bend * along)).real <= 0:
            return None
        return _Bubble(ordered(side, setback, other.station + along), 1 / curvature)

    @cached_property
    def _stages(self) -> list[_Stage]:
        stage, crossed = self._first_stage()
        stages = [stage]
        while crossed is not None:
            back, ahead = stage.spans
            indices = (back + (crossed == BACK), ahead + (crossed == AHEAD))
            if indices[crossed] == len(self._arms[crossed].spans):
                break
            first = stage.last
            too_tight = self._arms[crossed].spans[indices[crossed]].bend * first.radius
            skips = too_tight * _SKIP_GROWTH >= 1
            if skips:
                landing = self._landing(indices, first)
                if landing is None:
                    break
                indices, first = landing
            last, crossed = self._stage_end(indices, first)
            stage = _Stage(indices, first, last, skips)
            stages.append(stage)
        return stages

    def _first_stage(self) -> tuple[_Stage, int | None]:
        """And the side on which the bubble leaves its span, or None if it stops growing."""
        lengths = [arm.spans[0].length for arm in self._arms]
        limits = [min(lengths[side], self._near.reach(side)) for side in (BACK, AHEAD)]
        side = BACK if self._near.across(BACK, limits[BACK]) <= limits[AHEAD] else AHEAD
        last = self._near_bubble(side, limits[side])
        stage = _Stage((0, 0), _Bubble((0.0, 0.0), 0.0), last, False)
        return stage, side if limits[side] == lengths[side] and last.radius < math.inf else None

    def _stage_end(self, indices: tuple[int, int], first: _Bubble) -> tuple[_Bubble, int | None]:
        """The last bubble on these spans, and the side on which it leaves, as `_first_stage`."""
        ends = [
            arm.spans[index].end_station for arm, index in zip(self._arms, indices, strict=True)
        ]
        slip = _KINK_SLIP * first.radius

        def within(side: int, setback: float) -> _Bubble | None:
            found, other = self._touching(indices, side, setback), 1 - side
            if found is None or found.radius < first.radius - slip:
                return None
            on_span = (
                first.setbacks[other] - slip <= found.setbacks[other] <= ends[other] + RESOLUTION
            )
            return found if on_span else None

        for side in (BACK, AHEAD):
            if last := within(side, ends[side]):
                return last, side
        last, beyond = first, ends[BACK]
        for _ in range(_HALVINGS):
            halfway = (last.setbacks[BACK] + beyond) / 2
            if found := within(BACK, halfway):
                last = found
            else:
                beyond = halfway
        return last, None

    def _landing(
        self, indices: tuple[int, int], before: _Bubble
    ) -> tuple[tuple[int, int], _Bubble] | None:
        """The first spans from these on that a slightly larger bubble touches, and that bubble."""
        radius = before.radius * _SKIP_GROWTH
        candidates = []
        for arm, first, setback in zip(self._arms, indices, before.setbacks, strict=True):
            furthest = setback + _LONGEST_SKIP * radius
            stop = bisect_left(arm.spans, furthest, key=lambda span: span.station)
            candidates.append([n for n in range(first, stop) if arm.spans[n].bend * radius < 1])
        if not all(candidates):
            return None
        centres = span_intersections(
            self._arms[BACK].centre_lines(candidates[BACK], radius),
            self._arms[AHEAD].centre_lines(candidates[AHEAD], radius),
        )
        landings = []
        for back, ahead, fraction in zip(*centres[:3], strict=True):
            spans = candidates[BACK][back], candidates[AHEAD][ahead]
            span = self._arms[BACK].spans[spans[BACK]]
            bubble = self._touching(spans, BACK, span.station + float(fraction) * span.length)
            if bubble and min(np.subtract(bubble.setbacks, before.setbacks)) >= 0:
                landings.append((spans, bubble))
        return min(landings, key=lambda landing: sum(landing[1].setbacks), default=None)
