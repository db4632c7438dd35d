"""The intersections of paths of Bezier pieces: the search, from its input to its results."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from ...core.arrays import Booleans, Floats, Integers
from ...core.errors import require_at_most
from ...core.tolerances import RESOLUTION
from ...core.vectors import norms
from .. import bezier
from .chains import Chains
from .groups import POINT_LENGTH, Groups, grouped
from .overlaps import find_overlaps
from .parts import Parts
from .points import best_points, find_cusps
from .search import mutual_contacts, self_contacts

MOST_PIECES = 200_000

Kind = Literal["crossing", "touch", "cusp", "overlap"]


class Path(NamedTuple):
    """Homogeneous Bezier `pieces` (n, order, 4), each starting where the one before it ends."""

    pieces: Floats
    closed: bool = False


class Spot(NamedTuple):
    """A point of a path. Paths are numbered through the first and then the second list."""

    path: int
    piece: int
    parameter: float

    @property
    def position(self) -> float:
        return self.piece + self.parameter


class Meeting(NamedTuple):
    """An intersection, with its spot on each curve. An overlap runs on from there to its `end`."""

    kind: Kind
    point: Floats
    spots: tuple[Spot, Spot]
    end: tuple[Spot, Spot] | None = None


def find_meetings(
    first: Sequence[Path], second: Sequence[Path] | None = None, tolerance: float = RESOLUTION
) -> list[Meeting]:
    """Where the `first` paths meet the `second` or, without those, themselves and one another.

    Curves meet where they come within the tolerance. The meetings are in order along the first.
    """
    paths = [*first, *(second or [])]
    require_at_most(sum(len(path.pieces) for path in paths), MOST_PIECES, "polynomial pieces")
    if not first or (second is not None and not second):
        return []
    layout = _Layout(paths)
    chains = layout.chains
    noise = 2 * np.finfo(float).eps * np.abs(bezier.projected(chains.pieces)).max()
    tolerance = max(tolerance, 32 * chains.pieces.shape[1] * noise)
    parts = Parts(chains.pieces, chains.starts[:, None] + [0, 1], noise)
    if second is None:
        contacts, suspects = self_contacts(parts, chains, tolerance)
        cusps = find_cusps(suspects, parts, chains, tolerance)
    else:
        in_first = chains.owners < len(first)
        contacts, cusps = mutual_contacts(parts[in_first], parts[~in_first], tolerance), np.zeros(0)

    meetings: list[Meeting] = []
    if len(contacts.gaps):
        groups = grouped(contacts, chains, tolerance)
        overlaps, ends = find_overlaps(groups, chains, tolerance)
        begins = layout.meetings(["overlap"] * len(ends), *chains.locate(ends[:, 0]))
        stops = layout.spots(*chains.locate(ends[:, 1]))
        meetings += [begin._replace(end=stop) for begin, stop in zip(begins, stops, strict=True)]
        single = ~groups.rooted
        single[overlaps] = False
        if single.any():
            pieces, parameters, crosses = best_points(_chosen(groups, single), chains, tolerance)
            kinds: list[Kind] = ["crossing" if cross else "touch" for cross in crosses]
            meetings += layout.meetings(kinds, pieces, parameters)
        for turn in chains.points_at(ends[groups.rooted[overlaps], :, 0]).reshape(-1, 3):
            cusps = cusps[norms(chains.points_at(cusps) - turn) > 4 * POINT_LENGTH * tolerance]
    meetings += layout.meetings(["cusp"] * len(cusps), *chains.locate(cusps[:, None] + [0, 0]))
    return sorted(map(_in_order, meetings), key=lambda meeting: meeting.spots)


class _Layout:
    """The paths as chains of one degree about the origin, and the way back."""

    def __init__(self, paths: Sequence[Path]) -> None:
        degree = max(path.pieces.shape[1] for path in paths) - 1
        pieces = [bezier.elevate(path.pieces, degree) for path in paths]
        # A closed chain needs three pieces for each to have two different neighbours.
        self._shares = [3 if path.closed and len(path.pieces) < 3 else 1 for path in paths]
        for index in np.flatnonzero(np.array(self._shares) > 1):
            thirds = bezier.between(pieces[index][:, None], [0, 1 / 3, 2 / 3], [1 / 3, 2 / 3, 1])
            pieces[index] = np.concatenate(thirds)
        poles = np.concatenate(pieces)
        points = bezier.projected(poles).reshape(-1, 3)
        self._centre = ((points.min(axis=0) + points.max(axis=0)) / 2).round()
        poles[..., :3] -= poles[..., 3:] * self._centre
        owners = np.repeat(np.arange(len(paths)), [len(own) for own in pieces])
        self.chains = Chains(poles, owners, np.array([path.closed for path in paths]))

    def spots(self, pieces: Integers, parameters: Floats) -> list[tuple[Spot, Spot]]:
        """From pairs of the chains' pieces, and of parameters on them."""
        paths = self.chains.owners[pieces]
        shares = np.array(self._shares)[paths]
        own, third = np.divmod(pieces - self.chains.firsts[paths], shares)
        columns = paths.tolist(), own.tolist(), ((third + parameters) / shares).tolist()
        return [
            (Spot(path[0], piece[0], t[0]), Spot(path[1], piece[1], t[1]))
            for path, piece, t in zip(*columns, strict=True)
        ]

    def meetings(self, kinds: list[Kind], pieces: Integers, parameters: Floats) -> list[Meeting]:
        points = bezier.rational_derivatives(self.chains.pieces[pieces], parameters, 0)[0]
        middles = points.mean(axis=1) + self._centre
        return list(map(Meeting, kinds, middles, self.spots(pieces, parameters)))


def _chosen(groups: Groups, chosen: Booleans) -> Groups:
    members = chosen[groups.labels]
    labels = (np.cumsum(chosen) - 1)[groups.labels[members]]
    return Groups(groups.contacts.take(members), labels, groups.rooted[chosen])


def _in_order(meeting: Meeting) -> Meeting:
    """A point's earlier spot comes first. An overlap keeps running forwards on its first."""
    one, other = meeting.spots
    if meeting.end is None and other < one:
        return meeting._replace(spots=(other, one))
    return meeting
