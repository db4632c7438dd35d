"""Where a fit keeps its corners, which lines and arcs it keeps, and what is left to fit."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.ndimage import median_filter

from ...core.arrays import Booleans, Floats
from ...core.plane import turn
from ...core.tolerances import CUSP_ANGLE, TANGENT_ANGLE
from ..spans import Spans
from .arc_runs import Anchor, SmoothStretch
from .estimate import single_arcs
from .joined_sources import JoinedSources
from .source import FitOptions, FitSource

_SAMPLING_KINK = np.radians(0.5)
"""The samples of a smooth curve meet at less than this, unless they crowd around a cusp."""


_CROWD = 0.01
"""Corners among samples that are nearer than this share of the tolerance are one corner."""

_ABSORBED = 1.7
"""A span can merge with its neighbours if they are within this many tolerances of an arc that
ends on them. That is more than one, since the fit's joints need not lie on the source."""


@dataclass(frozen=True, eq=False)
class FitTask:
    """A stretch to fit, and its `original` lines and arcs if they would do as they are."""

    stretch: SmoothStretch
    original: Spans | None


SourceParts = list[FitTask | Spans]
"""The parts of one source in order: stretches to fit, and spans to keep."""


class Planner:
    """Divides the sources of a source at their corners, and at the spans that are kept."""

    def __init__(
        self, joined: JoinedSources, sources: list[FitSource], options: FitOptions
    ) -> None:
        self._joined, self._sources, self._options = joined, sources, options
        self._exact = joined.exact.copy()
        if options.largest_radius:
            curvatures = np.abs(joined.spans.curvatures)
            self._exact &= (curvatures == 0) | (curvatures * options.largest_radius >= 1 - 1e-9)
        between_exact = self._exact & np.roll(self._exact, 1)
        lengths = joined.spans.lengths
        crowded = np.minimum(lengths, np.roll(lengths, 1)) < joined.tolerance / 200
        smooth = np.where(between_exact, TANGENT_ANGLE, _SAMPLING_KINK * np.where(crowded, 20, 1))
        self._kinks = np.abs(joined.turns) > smooth
        self._corners = self._find_corners(between_exact)
        self._kinks &= ~self._corners & options.tangent
        self._kept = self._exact if options.keep_exact else self._find_kept(between_exact)
        # A line that runs into a polyline has no end of its own: the vertices fall at random.
        lines = self._exact & (joined.spans.bulges == 0) & (joined.biases == 0) & options.tangent
        fading = lines & np.roll(lines, 1) & (self._kept != np.roll(self._kept, 1))
        self._kinks |= fading & ~self._corners

    def plan(self, index: int) -> SourceParts:
        """The parts of one source. Those of a closed one start at any of its corners."""
        outline, first = self._sources[index].outline, int(self._joined.firsts[index])
        count = len(outline)
        first += count * outline.closed
        lap = np.arange(first, first + count)
        cuts = lap[self._corners[lap] | self._kept[lap] | self._kept[lap - 1]].tolist()
        if not outline.closed:
            cuts = sorted({first, *cuts, first + count})
        elif cuts:
            cuts.append(cuts[0] + count)
        else:
            start = Anchor(self._joined.starts[first], outline.vertices[0])
            end = replace(start, station=self._joined.starts[first + count])
            return [
                FitTask(
                    SmoothStretch(start, end, cyclic=True), self._original(first, first + count)
                )
            ]
        parts: SourceParts = []
        for low, high in pairwise(cuts):
            if not self._kept[low]:
                parts.append(self._task(low, high))
                continue
            parts += self._kept_part(low)
            if self._is_kink(high) and self._kept[high]:
                parts.append(self._task(high, high))
        return parts

    def _find_corners(self, between_exact: Booleans) -> Booleans:
        """Whether each span starts at a corner or an open end; one more value closes the source."""
        joined, options = self._joined, self._options
        angle = min(options.corner_angle + 1e-6, CUSP_ANGLE)
        corners = self._kinks & (np.abs(joined.turns) > angle)
        if options.keep_exact:
            corners |= self._kinks & (self._exact | np.roll(self._exact, 1)) | between_exact
        noisy = np.array([source.noisy for source in self._sources])[joined.owners]
        if noisy.any():
            corners &= ~(noisy & _is_scatter(joined, corners, angle))
        corners[joined.firsts] = True
        corners[_echoes(joined, corners)] = False
        return corners

    def _find_kept(self, between_exact: Booleans) -> Booleans:
        """The lines and arcs that no arc could cover together with their neighbours."""
        joined, corners = self._joined, self._corners
        kinked = self._kinks | np.roll(self._kinks, -1)
        # A smooth run of arcs is refitted whole, and stays if that gains nothing.
        settled = corners | between_exact
        chained = settled & np.roll(settled, -1) & ~kinked & (joined.spans.bulges != 0)
        alone = corners & np.roll(corners, -1)
        # Rounding a kink may cut into the side that a one-sided fit must spare.
        index = np.flatnonzero(self._exact & ~chained & ~alone & ~(kinked & (joined.biases != 0)))

        runs = np.cumsum(corners)[index] - 1
        lowest, highest = joined.starts[corners][runs], joined.ends[np.roll(corners, -1)][runs]
        starts, ends = joined.starts[index], joined.ends[index]
        absorbed = np.zeros(len(index), dtype=bool)
        for low, high, possible in (
            (np.maximum(2 * starts - ends, lowest), ends, starts > lowest),
            (starts, np.minimum(2 * ends - starts, highest), ends < highest),
        ):
            ask = possible & ~absorbed
            absorbed[ask] = (
                single_arcs(joined, low[ask], high[ask])[1] < _ABSORBED * joined.tolerance
            )
        kept = self._exact & alone
        kept[index] = ~absorbed
        if self._options.shortest_piece:
            kept &= alone | (joined.spans.lengths >= self._options.shortest_piece)
        return kept

    def _is_kink(self, joint: int) -> bool:
        return joint < len(self._kinks) and bool(self._kinks[joint])

    def _setback(self, joint: int) -> float:
        """How much a kept span gives up to the arc that rounds a kink at one of its ends."""
        if not self._is_kink(joint):
            return 0.0
        joined = self._joined
        sides = [side for side in (joint - 1, joint) if self._kept[side]]
        angle = abs(joined.turns[joint])
        if angle <= TANGENT_ANGLE:
            return float(joined.spans.lengths[joint - 1 : joint + 1].min() / 3)
        reach = 0.9 * joined.tolerance / np.tan(angle / 4)
        return float(min(reach, joined.spans.lengths[sides].min() / 3))

    def _kept_fractions(self, span: int) -> tuple[float, float]:
        """What stays of a kept span. The half of a line towards a kink becomes a lead."""
        spans = self._joined.spans
        head, tail = (self._setback(joint) / spans.lengths[span] for joint in (span, span + 1))
        if spans.bulges[span] == 0:
            head, tail = 0.5 * bool(head), 0.5 * bool(tail)
        return head, 1 - tail

    def _kept_part(self, span: int) -> SourceParts:
        first, last = self._kept_fractions(span)
        whole = self._joined.spans[span : span + 1]
        if (first, last) == (0, 1):
            return [whole]
        return [whole.between(first, last)] if first < last else []

    def _task(self, low: int, high: int) -> FitTask:
        """The task for the spans from `low` up to `high`."""
        joined = self._joined
        start = Anchor(joined.starts[low], joined.spans.starts[low])
        end = Anchor(joined.ends[high - 1], joined.spans.ends[high - 1])
        if not self._corners[low]:
            start = self._anchor_on(low - 1, self._kept_fractions(low - 1)[1], low)
        if not self._corners[high % len(self._corners)]:
            end = self._anchor_on(high, self._kept_fractions(high)[0], high)
        kinked = self._is_kink(low) or self._is_kink(high)
        return FitTask(SmoothStretch(start, end), None if kinked else self._original(low, high))

    def _anchor_on(self, span: int, fraction: float, joint: int) -> Anchor:
        """The anchor on a kept span, for the stretch that lies beyond its end at `joint`."""
        joined, kept = self._joined, self._joined.spans[span]
        length, setback = joined.spans.lengths[span], self._setback(joint)
        return Anchor(
            station=joined.starts[span] + fraction * length,
            point=complex(kept.points_at(fraction)),
            tangent=complex(kept.tangents_at(fraction)) if self._options.tangent else None,
            lead=length / 2 - setback if setback and kept.bulges == 0 else 0.0,
        )

    def _original(self, low: int, high: int) -> Spans | None:
        usable = self._exact[low:high].all() and not self._kinks[low:high].any()
        return self._joined.spans[low:high] if usable else None


def _echoes(joined: JoinedSources, corners: Booleans) -> list[int]:
    """The samples around a cusp make a crowd of corners. These are all of it but the sharpest."""
    joints = np.append(np.flatnonzero(corners), len(corners))
    exact = np.append(0, np.cumsum(joined.exact))
    apart = joined.ends[joints[1:] - 1] - joined.starts[joints[:-1]] > _CROWD * joined.tolerance
    apart |= np.diff(exact[joints]) > 0
    if apart.all():
        return []
    # Open ends, and the ends of lines and arcs, must stay whatever their turn.
    turns = np.where(joined.exact | np.roll(joined.exact, 1), np.inf, np.abs(joined.turns))
    turns[joined.firsts] = np.inf
    turns = np.append(turns, np.inf)
    echoes = []
    for crowd in np.split(joints, np.flatnonzero(apart) + 1):
        others = np.delete(crowd, turns[crowd].argmax())
        echoes += others[np.isfinite(turns[others])].tolist()
    return echoes


def _is_scatter(joined: JoinedSources, corners: Booleans, angle: float) -> Booleans:
    """Which turns among measured points may be noise: they do not stand out at a larger scale."""
    lengths = joined.spans.lengths
    roughness = median_filter(np.abs(np.diff(joined.turns, append=0)), 15)
    heights = np.abs(joined.turns) * np.minimum(lengths, np.roll(lengths, 1))
    scatter = ((roughness > angle / 8) | _is_step(joined, corners)) & (
        heights < 6 * joined.tolerance
    )

    # Over this length, scatter within the tolerance cannot turn a chord by the corner angle.
    reach = 4 * joined.tolerance / max(angle, 0.05)
    index = np.flatnonzero(scatter & corners)
    near, far = (_turns_over(joined, joined.starts[index], scale * reach) for scale in (1, 2))
    # A bend turns twice as much over twice the length, and a corner no more.
    sharp = (near > angle) & (far < 1.4 * near)
    index, near = index[sharp], near[sharp]
    clusters = np.flatnonzero(np.diff(joined.starts[index]) > reach) + 1
    for members, turns in zip(np.split(index, clusters), np.split(near, clusters), strict=True):
        if len(members):
            scatter[members[turns.argmax()]] = False
    return scatter


def _is_step(joined: JoinedSources, corners: Booleans) -> Booleans:
    """Which corners are undone by another close by, as where coordinates were rounded."""
    index = np.flatnonzero(corners)
    opposed = joined.turns[index[:-1]] * joined.turns[index[1:]] < 0
    paired = opposed & (np.diff(joined.starts[index]) < 2 * joined.tolerance)
    steps = np.zeros_like(corners)
    steps[index[:-1][paired]] = steps[index[1:][paired]] = True
    return steps


def _turns_over(joined: JoinedSources, stations: Floats, reach: float) -> Floats:
    """The turn between the chords before and after each station; zero too near an open end."""
    owners = joined.owners[joined.spans_at(stations)]
    lowest = joined.starts[joined.firsts[owners]]
    highest = joined.ends[np.append(joined.firsts[1:], 0)[owners] - 1]
    around = stations + np.array([[-reach], [0], [reach]])
    room = (around[0] >= lowest) & (around[2] <= highest)
    return np.abs(turn(*np.diff(joined.points_at(around), axis=0))) * room
