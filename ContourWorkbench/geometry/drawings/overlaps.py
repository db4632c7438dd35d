"""Where strokes run along one another, so that one hides the other.

Strokes that merely draw near, as the sides of a cusp or of a tangent circle do, hide nothing. They
show themselves by *parting*: they go on side by side, and drift out of reach.
"""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Floats, Integers
from ..core.errors import require_at_most
from ..core.plane import dot
from ..core.tolerances import SAME_POINT
from ..outlines.span_index import near_pairs
from ..outlines.spans import Spans
from .joining import SIDE_BY_SIDE
from .strands import Strands
from .strokes import Stretches

_MOST_OVERLAPS = 3_000_000
_STEADY_SLOPE = 1e-4  # strokes that draw apart more slowly are parallel
_LONGEST_WEDGE = 100  # in reaches: strokes that stay near for longer are doubled, even if they part


class Overlaps(NamedTuple):
    """The `hidden` strokes from `firsts` to `lasts` lie along the `hiding` ones.

    `nearest` and `furthest` are the least and the greatest distance between them there.
    """

    hidden: Integers
    firsts: Floats
    lasts: Floats
    hiding: Integers
    same_way: Booleans
    nearest: Floats
    furthest: Floats

    def where(self, kept: Booleans) -> "Overlaps":
        return Overlaps._make(column[kept] for column in self)

    @property
    def stretches(self) -> Stretches:
        return Stretches(self.hidden, self.firsts, self.lasts)

    def lengths(self, spans: Spans) -> Floats:
        return (self.lasts - self.firsts) * spans.lengths[self.hidden]


def overlaps_within(strands: Strands, reach: float, precedence: Integers) -> Overlaps:
    """Of two strokes that overlap, that with the lower number in `precedence` hides the other."""
    batches = []
    count = 0
    for first, second in near_pairs(strands.spans, None, reach):
        first_hides = precedence[first] < precedence[second]
        hidden = np.where(first_hides, second, first)
        hiding = np.where(first_hides, first, second)
        batches.append(_side_by_side(strands.spans, hidden, strands.spans, hiding, reach))
        count += len(batches[-1].hidden)
        require_at_most(count, _MOST_OVERLAPS, "overlaps between edges")
    return _without_wedges(batches, strands, strands, reach)


def overlaps_under(strands: Strands, covers: Strands, reach: float) -> Overlaps:
    """Where the strokes of `covers` hide those of `strands`."""
    batches = [
        _side_by_side(strands.spans, hidden, covers.spans, hiding, reach)
        for hidden, hiding in near_pairs(strands.spans, covers.spans, reach)
    ]
    return _without_wedges(batches, strands, covers, reach)


def longest_first(strands: Strands) -> Integers:
    """A precedence by which long strands stay whole, then long edges, and then early ones."""
    strokes = strands.strokes
    edge_lengths = np.bincount(strokes.edges, strands.spans.lengths)[strokes.edges]
    # Lengths count only by their octave, so that a copy does not win here and there by a hair.
    octaves = np.floor(np.log2([edge_lengths, strands.lengths[strands.owners]]))
    return np.argsort(np.lexsort((strokes.edges, *-octaves)))


def _side_by_side(
    spans: Spans, hidden: Integers, covers: Spans, hiding: Integers, reach: float
) -> Overlaps:
    """The stretch of each span that lies abreast of its cover, if it comes within reach of that."""
    own = spans[hidden]
    shadows = own.fractions_of(np.array([covers.starts[hiding], covers.ends[hiding]])).clip(0, 1)
    abreast = np.abs(shadows[1] - shadows[0]) * own.lengths > SAME_POINT
    hidden = hidden[abreast]
    hiding = hiding[abreast]
    firsts, lasts = np.sort(shadows[:, abreast], axis=0)

    own = spans[hidden]
    cover = covers[hiding]
    middles = (firsts + lasts) / 2
    points = own.points_at([firsts, middles, lasts])
    distances = cover.distances(points)
    cover_tangents = cover.tangents_at(cover.fractions_of(points[1]).clip(0, 1))
    cosines = dot(own.tangents_at(middles), cover_tangents)
    nearest = distances.min(axis=0)
    found = Overlaps(hidden, firsts, lasts, hiding, cosines > 0, nearest, distances.max(axis=0))
    return found.where((nearest <= reach) & (np.abs(cosines) > SIDE_BY_SIDE))


def _without_wedges(
    batches: list[Overlaps], strands: Strands, covers: Strands, reach: float
) -> Overlaps:
    """The overlaps that keep within reach, except for short runs of them that end by parting."""
    none: Integers = np.zeros(0, dtype=int)
    batches = batches or [_side_by_side(strands.spans, none, covers.spans, none, reach)]
    found = Overlaps(*map(np.concatenate, zip(*batches, strict=True)))
    parts = found.furthest > reach
    if not parts.any():
        return found

    lengths = found.lengths(strands.spans)
    own_lengths = strands.spans.lengths[found.hidden]
    stations = strands.stations[found.hidden] + found.firsts * own_lengths
    pairs = strands.owners[found.hidden] * len(covers) + covers.owners[found.hiding]
    keys = 2 * pairs + found.same_way
    order = np.lexsort((stations, keys))
    jumps = stations[order[1:]] - (stations + lengths)[order[:-1]]
    starts_run = np.append(True, (np.diff(keys[order]) != 0) | (jumps > reach))
    runs = np.empty(len(order), dtype=int)
    runs[order] = np.cumsum(starts_run) - 1

    is_short = np.bincount(runs, lengths * ~parts) < _LONGEST_WEDGE * reach
    is_wedge = (np.bincount(runs, parts) > 0) & is_short
    steady = found.furthest - found.nearest <= _STEADY_SLOPE * lengths
    return found.where(~parts & (steady | ~is_wedge[runs]))
