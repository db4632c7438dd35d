"""The intersections of paths of Bezier pieces: the search, from its input to its results."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from ...core.arrays import Booleans, Floats, Integers
from ...core.errors import require_at_most
from ...core.tolerances import RESOLUTION
from ...core.vectors import norms
from .. import bezier
from .groups import POINT_LENGTH, IntersectionGroups, grouped
from .overlaps import find_overlaps
from .points import best_points, find_cusps
from .search import mutual_intersections, self_intersections
from .search_chains import SearchChains
from .subcurves import Subcurves

MOST_PIECES = 200_000

IntersectionKind = Literal["crossing", "touch", "cusp", "overlap"]

_FINEST_TOLERANCE = 32
"""In rounding errors for each pole. Below this, halving would sort noise."""

_TURN_REACH = 4 * POINT_LENGTH
"""In tolerances. A cusp this near an overlap that starts at a sharp turn is that turn."""


class BezierPath(NamedTuple):
    """Homogeneous Bezier `pieces` (n, order, 4), each starting where the one before it ends."""

    pieces: Floats
    closed: bool = False


class PathPoint(NamedTuple):
    """A point of a path. Paths are numbered through the first and then the second list."""

    path: int
    piece: int
    fraction: float

    @property
    def parameter(self) -> float:
        return self.piece + self.fraction


class PathIntersection(NamedTuple):
    """An intersection, with its point on each path. An overlap runs on to its `end`."""

    kind: IntersectionKind
    point: Floats
    on_paths: tuple[PathPoint, PathPoint]
    end: tuple[PathPoint, PathPoint] | None = None


def path_intersections(
    first: Sequence[BezierPath],
    second: Sequence[BezierPath] | None = None,
    tolerance: float = RESOLUTION,
) -> list[PathIntersection]:
    """Where the `first` paths meet the `second` or, without those, themselves and one another.

    Curves meet where they come within the tolerance. The results are in order along the first.
    """
    paths = [*first, *(second or [])]
    require_at_most(sum(len(path.pieces) for path in paths), MOST_PIECES, "polynomial pieces")
    if not first or (second is not None and not second):
        return []
    joined = _JoinedPaths(paths)
    chains = joined.chains
    noise = 2 * np.finfo(float).eps * np.abs(bezier.projected(chains.pieces)).max()
    tolerance = max(tolerance, _FINEST_TOLERANCE * chains.pieces.shape[1] * noise)
    subcurves = Subcurves(chains.pieces, chains.starts[:, None] + [0, 1], noise)
    if second is None:
        found, suspects = self_intersections(subcurves, chains, tolerance)
        cusps = find_cusps(suspects, subcurves, chains, tolerance)
    else:
        in_first = chains.owners < len(first)
        found = mutual_intersections(subcurves[in_first], subcurves[~in_first], tolerance)
        cusps = np.zeros(0)

    intersections: list[PathIntersection] = []
    if len(found.gaps):
        groups = grouped(found, chains, tolerance)
        overlaps, ends = find_overlaps(groups, chains, tolerance)
        begins = joined.intersections(["overlap"] * len(ends), *chains.locate(ends[:, 0]))
        stops = joined.on_paths(*chains.locate(ends[:, 1]))
        intersections += [
            begin._replace(end=stop) for begin, stop in zip(begins, stops, strict=True)
        ]
        single = ~groups.rooted
        single[overlaps] = False
        if single.any():
            pieces, fractions, crosses = best_points(_chosen(groups, single), chains, tolerance)
            kinds: list[IntersectionKind] = ["crossing" if cross else "touch" for cross in crosses]
            intersections += joined.intersections(kinds, pieces, fractions)
        for turn in chains.points_at(ends[groups.rooted[overlaps], :, 0]).reshape(-1, 3):
            cusps = cusps[norms(chains.points_at(cusps) - turn) > _TURN_REACH * tolerance]
    intersections += joined.intersections(
        ["cusp"] * len(cusps), *chains.locate(cusps[:, None] + [0, 0])
    )
    return sorted(map(_in_order, intersections), key=lambda intersection: intersection.on_paths)


class _JoinedPaths:
    """The paths as chains of one degree about the origin, and the way back."""

    def __init__(self, paths: Sequence[BezierPath]) -> None:
        degree = max(path.pieces.shape[1] for path in paths) - 1
        pieces = [bezier.elevate(path.pieces, degree) for path in paths]
        # A closed chain needs three pieces for each to have two different neighbours.
        self._divisions = [3 if path.closed and len(path.pieces) < 3 else 1 for path in paths]
        for index in np.flatnonzero(np.array(self._divisions) > 1):
            thirds = bezier.between(pieces[index][:, None], [0, 1 / 3, 2 / 3], [1 / 3, 2 / 3, 1])
            pieces[index] = np.concatenate(thirds)
        poles = np.concatenate(pieces)
        points = bezier.projected(poles).reshape(-1, 3)
        centre = ((points.min(axis=0) + points.max(axis=0)) / 2).round()
        poles[..., :3] -= poles[..., 3:] * centre
        origins = np.broadcast_to(centre, (len(poles), 3))
        owners = np.repeat(np.arange(len(paths)), [len(own) for own in pieces])
        closed = np.array([path.closed for path in paths])
        self.chains = SearchChains(poles, origins, owners, closed)

    def on_paths(self, pieces: Integers, fractions: Floats) -> list[tuple[PathPoint, PathPoint]]:
        """From pairs of the chains' pieces, and of fractions on them."""
        paths = self.chains.owners[pieces]
        divisions = np.array(self._divisions)[paths]
        own, third = np.divmod(pieces - self.chains.firsts[paths], divisions)
        columns = paths.tolist(), own.tolist(), ((third + fractions) / divisions).tolist()
        return [
            (PathPoint(path[0], piece[0], t[0]), PathPoint(path[1], piece[1], t[1]))
            for path, piece, t in zip(*columns, strict=True)
        ]

    def intersections(
        self, kinds: list[IntersectionKind], pieces: Integers, fractions: Floats
    ) -> list[PathIntersection]:
        points = self.chains.local_derivatives(pieces, fractions, 0)[0]
        middles = points.mean(axis=1) + self.chains.origins[0]
        return list(map(PathIntersection, kinds, middles, self.on_paths(pieces, fractions)))


def _chosen(groups: IntersectionGroups, chosen: Booleans) -> IntersectionGroups:
    kept = chosen[groups.labels]
    labels = (np.cumsum(chosen) - 1)[groups.labels[kept]]
    return IntersectionGroups(groups.members.take(kept), labels, groups.rooted[chosen])


def _in_order(intersection: PathIntersection) -> PathIntersection:
    """The earlier of the two points comes first, but an overlap keeps running forwards."""
    one, other = intersection.on_paths
    if intersection.end is None and other < one:
        return intersection._replace(on_paths=(other, one))
    return intersection
