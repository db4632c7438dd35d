"""Open outlines that a person would read as one border with gaps in it."""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Floats, Integers
from ..outlines.spans import Spans
from .joining import gaps_between
from .partners import FREE, Walks, partner_table, walks_of
from .strands import Strands

_MOST_ROUNDS = 8
_WIDEST_GAP = 0.3  # of the loop's size


class BrokenLoops(NamedTuple):
    """Loops of open strands, with straight `links` across their gaps.

    Link i goes on from the end of strand i, and `members` has the loop of both. `widths` says
    which `gap` would close each link. `openness` is a loop's links over its strands, in length.
    """

    strands: Strands
    members: Integers
    links: Spans
    widths: Floats
    openness: Floats

    @property
    def has_narrow_gaps(self) -> Booleans:
        """Whether all gaps of each loop are small beside its size, as those of a spiral are not."""
        firsts = np.flatnonzero(np.diff(self.members, prepend=-1))
        boxes = self.strands.boxes
        extents = np.maximum.reduceat(boxes[:, 2:], firsts) - np.minimum.reduceat(
            boxes[:, :2], firsts
        )
        return np.maximum.reduceat(self.widths, firsts) <= _WIDEST_GAP * extents.max(axis=1)

    def borders(self, chosen: Booleans) -> tuple[Spans, Integers]:
        """All spans of the chosen loops, links included, and the loop of each."""
        spans = Spans.concatenate([self.strands.spans, self.links])
        loops = np.append(self.members[self.strands.owners], self.members)
        return spans[chosen[loops]], loops[chosen[loops]]


def broken_loops(strands: Strands) -> BrokenLoops:
    """Joins the ends of open strands, the nearest first and however far apart they are.

    Any chain that is left then closes on itself, so that every strand is in a loop.
    """
    partners = np.full(2 * len(strands), FREE)
    widths = np.zeros(len(partners))
    for _ in range(_MOST_ROUNDS):
        pairs = gaps_between(strands, np.flatnonzero(partners == FREE), np.inf, hairpins=True)
        if not len(pairs.ones):
            break
        partners = np.maximum(partners, partner_table(len(strands), pairs.ones, pairs.others))
        widths[pairs.ones] = widths[pairs.others] = pairs.widths

    entries, members, _ = walks_of(partners)
    steps = np.arange(len(entries))
    is_last = np.diff(members, append=-1) != 0
    following = steps + 1
    following[is_last] = steps[np.roll(is_last, 1)]
    exits = entries ^ 1
    starts = strands.end_points[exits]
    links = Spans(starts, strands.end_points[entries[following]], np.zeros(len(starts)))
    link_widths = np.where(partners[exits] == FREE, links.lengths, widths[exits])

    turned = strands.along(Walks(entries, steps, strands.closed))
    openness = np.bincount(members, links.lengths) / np.bincount(members, turned.lengths)
    return BrokenLoops(turned, members, links, link_widths, openness)
