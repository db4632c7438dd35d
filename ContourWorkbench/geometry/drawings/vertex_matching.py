"""Recognises the vertices of a drawing after it has been edited."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ..core.arrays import Floats
from ..core.tolerances import SAME_POINT

# Both edges are the best evidence, then the position, then one edge.
_SCORE_OF_MARKS = (0.0, 1.0, 4.0)
_SCORE_OF_POSITION = 1.5


@dataclass(frozen=True)
class Landmarks:
    """The vertices of some chains, laid end to end. `chains` has each one's size and closedness.

    `marks` has, for each vertex, any lasting identities of the edge ends that meet there.
    """

    points: Floats
    chains: Sequence[tuple[int, bool]]
    marks: Sequence[Sequence[str]]

    @cached_property
    def neighbours(self) -> list[tuple[int | None, int | None]]:
        """The vertices before and after each one."""
        pairs: list[tuple[int | None, int | None]] = []
        for size, closed in self.chains:
            own = range(len(pairs), len(pairs) + size)
            ring = [own[-1] if closed else None, *own, own[0] if closed else None]
            pairs += zip(ring[:-2], ring[2:], strict=True)
        return pairs

    def run(self, start: int, side: int, stops: set[int]) -> tuple[list[int], int | None]:
        """The vertices from `start` on, up to one of `stops`; and that one, or None at an end."""
        passed, vertex = [], self.neighbours[start][side]
        while vertex is not None and vertex not in stops:
            passed.append(vertex)
            vertex = self.neighbours[vertex][side]
        return passed, vertex


def follow(old: Landmarks, new: Landmarks) -> dict[int, int]:
    """The new index of each old vertex that is recognised. One that is in doubt is left out."""
    alike = list(old.chains) == list(new.chains)
    found = _by_evidence(old, new)
    marked = {mark for marks in old.marks for mark in marks}.intersection(
        mark for marks in new.marks for mark in marks
    )
    # A copy moved by its own width puts some vertices exactly where others were.
    if alike and not marked and len(found) < len(old.points) and _congruent(old, new):
        return {index: index for index in range(len(old.points))}
    found |= dict(_between_known(old, new, found))
    if alike:
        taken, first = set(found.values()), 0
        for size, _ in old.chains:
            own = range(first, first + size)
            if not any(index in found or index in taken for index in own):
                found |= {index: index for index in own}
            first += size
    return found


def _by_evidence(old: Landmarks, new: Landmarks) -> dict[int, int]:
    holders = defaultdict(list)
    for index, marks in enumerate(new.marks):
        for mark in marks:
            holders[mark].append(index)
    scores: dict[tuple[int, int], float] = defaultdict(float)
    for before, here in enumerate(cKDTree(new.points).query_ball_point(old.points, SAME_POINT)):
        shared = Counter(after for mark in old.marks[before] for after in holders[mark])
        for after, count in shared.items():
            scores[before, after] += _SCORE_OF_MARKS[min(count, 2)]
        for after in here:
            scores[before, after] += _SCORE_OF_POSITION
    rivals: dict[tuple[int, int], list[float]] = defaultdict(list)
    for pair, score in scores.items():
        for key in enumerate(pair):
            rivals[key].append(score)
    return {
        pair[0]: pair[1]
        for pair, score in scores.items()
        if all(sum(rival >= score for rival in rivals[key]) == 1 for key in enumerate(pair))
    }


def _between_known(
    old: Landmarks, new: Landmarks, known: dict[int, int]
) -> Iterator[tuple[int, int]]:
    """Vertices that have only moved: as many lie between the same known ones as before."""
    stops, new_stops = set(known), set(known.values())
    for start, image in known.items():
        for side in (0, 1):
            passed, stop = old.run(start, side, stops)
            goal = None if stop is None else known[stop]
            runs = (new.run(image, way, new_stops) for way in (0, 1) if passed)
            fitting = [run for run, end in runs if end == goal and len(run) == len(passed)]
            if fitting:
                shifts = [np.abs(new.points[run] - old.points[passed]).sum() for run in fitting]
                yield from zip(passed, fitting[int(np.argmin(shifts))], strict=True)


def _congruent(old: Landmarks, new: Landmarks) -> bool:
    """Whether every vertex is as far from the one before, and from the first, as it was."""
    before, after = (
        np.linalg.norm([points - np.roll(points, 1, axis=0), points - points[0]], axis=2)
        for points in (old.points, new.points)
    )
    return bool(np.abs(before - after).max() < SAME_POINT)
