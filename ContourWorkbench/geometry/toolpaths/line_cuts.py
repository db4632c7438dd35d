"""Cuts on the line: a shared edge is cut once, and no piece is freed before what lies within it.

The lines divide the sheet into faces. The *depth* of a face is the fewest lines that part it from
the outside, and a line's *level* is the sum of the depths on its two sides. Cutting the highest
levels first leaves each face tied to a shallower one until all within it is cut. Gaps that the
kerf will open, and those of a nearly closed border, count as lines for this.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import shortest_path

from ..core.arrays import Integers
from ..core.grouping import components
from ..core.tolerances import RESOLUTION, SAME_POINT
from ..drawings.faces import Network
from ..drawings.joining import landings
from ..drawings.open_outlines import broken_loops
from ..drawings.overlaps import overlaps_within
from ..drawings.reaches import DEFAULT_GAP, Reaches
from ..drawings.strands import Strands
from ..drawings.strokes import Stretches, Strokes
from ..outlines.outline import Outline
from ..outlines.regions.arrangement import Pieces
from ..outlines.regions.margins import Margins
from ..outlines.regions.nesting import winding_numbers
from ..outlines.spans import Spans
from .open_lines import MOSTLY_CLOSED

_LEAST_SHARED = 4  # in reaches: outlines that meet for a shorter way only touch
_SIGHT = 1e-3


def line_stages(paths: Sequence[Outline], kerf: float) -> Integers:
    """For each path, the stage from 0 in which it is cut. No two paths may share a stretch.

    Within a stage, any order will do in which a closed path comes after all that it encloses. If
    that is enough for the whole drawing, there is one stage.
    """
    levels = None
    if len(paths) > 1 and not all(path.closed for path in paths):
        strands = Strands.of(paths)
        levels = _levels(strands, _links(strands, max(kerf, DEFAULT_GAP)))
    if levels is None:
        return np.zeros(len(paths), dtype=int)
    return np.unique(-levels, axis=0, return_inverse=True)[1].ravel()


def each_line_once(outlines: Sequence[Outline], gap: float = DEFAULT_GAP) -> list[Outline]:
    """The outlines, with each stretch that they share to within `gap` as one path of its own.

    Those that share nothing stay as they are.
    """
    strands = Strands.of(outlines).narrowed()
    reach = Reaches.of(gap, strands.size).double
    found = overlaps_within(strands, reach, np.arange(len(strands.owners)))
    hidden_owners = strands.owners[found.hidden]
    hiding_owners = strands.owners[found.hiding]
    # An outline may have a narrow slit of its own, but what it exactly retraces is shared.
    found = found.where((hidden_owners != hiding_owners) | (found.furthest <= 10 * SAME_POINT))
    pairs = strands.owners[found.hidden] * len(strands) + strands.owners[found.hiding]
    pair_of = np.unique(pairs, return_inverse=True)[1]
    found = found.where(
        np.bincount(pair_of, found.lengths(strands.spans))[pair_of] > _LEAST_SHARED * reach
    )
    if not len(found.hidden):
        return list(outlines)

    ends = strands.spans[found.hidden].points_at([found.firsts, found.lasts])
    firsts, lasts = np.sort(strands.spans[found.hiding].fractions_of(ends).clip(0, 1), axis=0)
    hiding = Stretches(found.hiding, firsts, lasts)
    shared = Stretches.concatenate([found.stretches, hiding])
    kept_once = Stretches.concatenate([found.stretches, hiding.complement(len(strands.owners))])
    is_whole = ~np.isin(np.arange(len(strands)), strands.owners[shared.strokes])
    untouched = np.flatnonzero(is_whole[strands.owners])
    all_of = Stretches(untouched, np.zeros(len(untouched)), np.ones(len(untouched)))
    own_parts = strands.without(Stretches.concatenate([shared, all_of]))
    parts = Strands.concatenate([own_parts, strands.without(kept_once)])
    whole = [outlines[index] for index in np.flatnonzero(is_whole).tolist()]
    return whole + _outlines(parts[parts.lengths > reach])


def _outlines(strands: Strands) -> list[Outline]:
    bounds = pairwise([*strands.heads.tolist(), len(strands.owners)])
    return [
        Outline.from_spans(strands.spans[start:stop], closed=closed)
        for (start, stop), closed in zip(bounds, strands.closed.tolist(), strict=True)
    ]


def _links(strands: Strands, reach: float) -> Spans:
    """Lines from open ends to what lies within reach, and across the gaps of broken borders."""
    landed = landings(strands, strands.open_ends, reach)
    feet = strands.spans[landed.strokes].points_at(landed.fractions)
    broken = broken_loops(strands[~strands.closed])
    links = Spans.concatenate(
        [
            Spans(strands.end_points[landed.ends], feet, np.zeros(len(feet))),
            broken.links[broken.openness[broken.members] <= MOSTLY_CLOSED],
        ]
    )
    return links[links.lengths > RESOLUTION]


def _levels(strands: Strands, links: Spans) -> Integers | None:
    """The lowest and the highest level along each strand, or None if no open one frees anything."""
    pieces = Pieces.cut(Spans.concatenate([strands.spans, links]), Margins(SAME_POINT))
    leaders = pieces.twins().leaders
    single, twin_of = np.unique(leaders, return_inverse=True)
    distinct = pieces[single]
    zeros = np.zeros(len(distinct))
    apart = Strands.apart(Strokes(distinct.snapped, distinct.origins, zeros, zeros + 1))
    network = Network.of(apart, np.column_stack([distinct.tails, distinct.heads]).ravel(), _SIGHT)

    drawn = np.flatnonzero(pieces.origins < len(strands.owners))
    owners = strands.owners[pieces.origins[drawn]]
    if not (network.divides[twin_of[drawn]] & ~strands.closed[owners]).any():
        return None
    levels = _depths(network, apart.spans).reshape(-1, 2).sum(axis=1)[twin_of[drawn]]
    lowest = np.full(len(strands), levels.max())
    highest = np.zeros(len(strands), dtype=int)
    np.minimum.at(lowest, owners, levels)
    np.maximum.at(highest, owners, levels)
    return np.column_stack([lowest, highest])


def _depths(network: Network, spans: Spans) -> Integers:
    """The depth of the face on each side of the network's spans."""
    faces = network.faces
    sheet = faces.max() + 1
    # The outside of a cluster is part of the smallest face of another that lies around it.
    outer_sides = np.flatnonzero(network.outside)
    outer_sides = outer_sides[np.unique(faces[outer_sides], return_index=True)[1]]
    around = np.full(len(outer_sides), sheet)
    inner = np.flatnonzero(~network.outside)
    both_ways = Spans.concatenate([spans, spans.reversed()])
    rims = both_ways[inner // 2 + len(spans) * (inner % 2)]
    held, holders = winding_numbers(spans.starts[outer_sides // 2], rims, faces[inner]).nonzero()
    cluster_of = np.zeros(sheet, dtype=int)
    cluster_of[faces] = network.clusters
    foreign = np.flatnonzero(cluster_of[holders] != network.clusters[outer_sides[held]])
    largest_first = foreign[np.argsort(-network.areas[holders[foreign]])]
    around[held[largest_first]] = holders[largest_first]

    areas = components(sheet + 1, faces[outer_sides], around)
    left, right = areas[faces].reshape(-1, 2).T
    neighbours = coo_matrix((np.ones(len(left)), (left, right)), shape=(sheet + 1, sheet + 1))
    depths = shortest_path(
        neighbours.tocsr(), directed=False, unweighted=True, indices=areas[sheet]
    )
    return np.nan_to_num(depths[areas[faces]], posinf=0).astype(int)
