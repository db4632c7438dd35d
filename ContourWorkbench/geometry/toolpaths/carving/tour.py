"""One walk over a shape's medial axis and floors, which never leaves the shape."""

import heapq
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans, Complexes, Floats, Integers
from ...core.tolerances import RESOLUTION
from ...outlines.regions.medial_axis.axis import MedialAxis
from ...outlines.spans import Spans
from ..passes import Cut
from .settings import Carving

_SEARCH_STEPS = 40


class _Step(NamedTuple):
    """Along a span of the axis, to the node `end`."""

    span: int
    forward: bool
    end: int


class _Detour(NamedTuple):
    """A floor's cut, with its straight links from one node and back to another."""

    cut: Cut
    start: int
    end: int


class Tour:
    """Its depths fill each disc, so they may lie above the surface or below the floor."""

    def __init__(self, axis: MedialAxis, floors: Sequence[Cut], carving: Carving) -> None:
        self._spans, self._nodes, self._radii = axis.spans, axis.nodes, axis.radii
        self._carving = carving
        self._split_at_surface()
        self._detours = [self._tied(cut) for cut in floors]
        self._depths = (self._radii - carving.tip_radius) / carving.flare
        self._lengths = self._spans.lengths.tolist()
        self._steps: list[list[_Step]] = [[] for _ in self._radii]
        for span, (first, last) in enumerate(self._nodes.tolist()):
            self._steps[first].append(_Step(span, True, last))
            self._steps[last].append(_Step(span, False, first))
        # Walking from one far end to the other leaves the least to go back over.
        one = self._furthest_from(0)
        self.ends = one, self._furthest_from(one)

    def point(self, node: int) -> complex:
        span, forward, _ = self._steps[node][0]
        return complex((self._spans.starts if forward else self._spans.ends)[span])

    def walk(self, start: int, goal: int, cut_depth: float) -> tuple[list[Cut], int]:
        """From `start` over all that lies below `cut_depth`, and the node where that ends.

        What leads to `goal` is left for last.
        """
        is_uncut = (self._depths[self._nodes].max(axis=1) > cut_depth + RESOLUTION).tolist()
        detours: dict[int, list[_Detour]] = {}
        for detour in self._detours:
            detours.setdefault(detour.start, []).append(detour)
        distances = self._search(goal, lambda _: False)[0]
        is_twig = self._twigs(goal)

        def has_work(node: int) -> bool:
            return bool(detours.get(node)) or any(is_uncut[one.span] for one in self._steps[node])

        parts: list[Cut] = []
        steps: list[_Step] = []
        here = start
        while (way := self._search(here, has_work)[1]) is not None:
            steps += way
            here = steps[-1].end if way else here
            if detours.get(here):
                detour = detours[here].pop()
                parts += [self._cut(steps), detour.cut]
                steps, here = [], detour.end
                continue
            step = max(
                (one for one in self._steps[here] if is_uncut[one.span]),
                key=lambda one: (
                    is_twig[one.end] and distances[one.end] > distances[here],
                    distances[one.end] - distances[here] >= 0,
                ),
            )
            is_uncut[step.span] = False
            steps.append(step)
            here = step.end
        return [*parts, self._cut(steps)], here

    def _cut(self, steps: list[_Step]) -> Cut:
        index = np.array([step.span for step in steps], dtype=int)
        forward = np.array([step.forward for step in steps], dtype=bool)
        own, depths = self._spans[index], self._depths[self._nodes[index]].T
        starts, ends = np.where(forward, [own.starts, own.ends], [own.ends, own.starts])
        spans = Spans(starts, ends, np.where(forward, own.bulges, -own.bulges))
        return Cut(spans, np.where(forward, depths, depths[::-1]))

    def _search(
        self, start: int, is_wanted: Callable[[int], bool]
    ) -> tuple[dict[int, float], list[_Step] | None]:
        """Dijkstra's: the distances of the nodes seen, and the way to the nearest wanted one."""
        distances: dict[int, float] = {}
        arrivals: dict[int, tuple[int, _Step]] = {}
        queue: list[tuple[float, int, int, _Step | None]] = [(0.0, start, start, None)]
        while queue:
            distance, node, previous, step = heapq.heappop(queue)
            if node in distances:
                continue
            distances[node] = distance
            if step is not None:
                arrivals[node] = previous, step
            if is_wanted(node):
                way = []
                while node != start:
                    node, step = arrivals[node]
                    way.append(step)
                return distances, way[::-1]
            for onward in self._steps[node]:
                if onward.end not in distances:
                    further = distance + self._lengths[onward.span]
                    heapq.heappush(queue, (further, onward.end, node, onward))
        return distances, None

    def _furthest_from(self, start: int) -> int:
        distances = self._search(start, lambda _: False)[0]
        return max(distances, key=distances.__getitem__)

    def _twigs(self, goal: int) -> list[bool]:
        """Which nodes lie on dead ends, other than the one that leads to the goal."""
        degrees = [len(own) for own in self._steps]
        is_twig = [False] * len(degrees)
        leaves = [node for node, degree in enumerate(degrees) if degree == 1 and node != goal]
        for leaf in leaves:
            is_twig[leaf] = True
            for _, _, inner in self._steps[leaf]:
                degrees[inner] -= 1
                if degrees[inner] == 1 and inner != goal and not is_twig[inner]:
                    leaves.append(inner)
        return is_twig

    def _tied(self, cut: Cut) -> _Detour:
        first, last = cut.spans.starts[:1], cut.spans.ends[-1:]
        start, start_point = self._node_over(complex(first[0]))
        end, end_point = self._node_over(complex(last[0]))
        straight = np.zeros(1)
        spans = [Spans(start_point, first, straight), cut.spans, Spans(last, end_point, straight)]
        depths = np.pad(cut.depths, ((0, 0), (1, 1)), constant_values=self._carving.floor_depth)
        return _Detour(Cut(Spans.concatenate(spans), depths), start, end)

    def _node_over(self, point: complex) -> tuple[int, Complexes]:
        """A new node at the disc that holds the point best, so that a link stays on the floor."""
        first, last = self._radii[self._nodes].T

        def clearances(fractions: Floats) -> Floats:
            gaps = np.abs(self._spans.points_at(fractions) - point)
            return first + fractions * (last - first) - gaps

        low: Floats = np.zeros(len(first))
        high = low + 1
        for _ in range(_SEARCH_STEPS):
            one, two = (2 * low + high) / 3, (low + 2 * high) / 3
            falls: Booleans = clearances(one) > clearances(two)
            low, high = np.where(falls, low, one), np.where(falls, two, high)
        span = np.array([clearances(low).argmax()])
        return len(self._radii), self._split(span, low[span])

    def _split_at_surface(self) -> None:
        """A flat tip leaves the material before it reaches a corner, and need go no further."""
        first, last = self._radii[self._nodes].T - self._carving.tip_radius
        spans = np.flatnonzero(first * last < 0)
        self._split(spans, first[spans] / (first - last)[spans])

    def _split(self, spans: Integers, fractions: Floats) -> Complexes:
        """Add a node on each of these spans, and return their points."""
        starts, ends = self._nodes[spans].T
        nodes = len(self._radii) + np.arange(len(spans))
        radii = self._radii[starts] + fractions * (self._radii[ends] - self._radii[starts])
        before = self._spans[spans].between(0, fractions)
        after = self._spans[spans].between(fractions, 1)
        others = ~np.isin(np.arange(len(self._spans)), spans)
        self._spans = Spans.concatenate([self._spans[others], before, after])
        self._nodes = np.vstack([self._nodes[others], np.c_[starts, nodes], np.c_[nodes, ends]])
        self._radii = np.append(self._radii, radii)
        return before.ends
