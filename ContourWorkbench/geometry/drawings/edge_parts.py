"""From repaired strands back to the drawing's edges, or to parts of them."""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from .strands import Strands

_SAME_FRACTION = 1e-9


class EdgeParts(NamedTuple):
    """The parts of all chains, in order of travel. `counts` and `closed` are for each chain.

    A part runs along one of the `edges` from one fraction to another, and then from its start to
    its end as the repair has moved them. With equal fractions it is a line across a gap.
    """

    edges: Integers
    firsts: Floats
    lasts: Floats
    starts: Complexes
    ends: Complexes
    counts: Integers
    closed: Booleans


def edge_parts(strands: Strands) -> EdgeParts:
    """A chain runs the way its earliest edge was drawn, and a closed one starts with that edge."""
    strands = _in_drawing_order(strands)
    strokes = strands.strokes
    senses = np.sign(strokes.lasts - strokes.firsts)
    goes_on = (strokes.edges[1:] == strokes.edges[:-1]) & (senses[1:] == senses[:-1])
    goes_on &= np.abs(strokes.firsts[1:] - strokes.lasts[:-1]) <= _SAME_FRACTION
    starts_part = np.append(True, ~goes_on)
    starts_part[strands.heads] = True
    firsts = np.flatnonzero(starts_part)
    lasts = np.append(firsts[1:], len(strokes)) - 1
    return EdgeParts(
        strokes.edges[firsts],
        strokes.firsts[firsts],
        strokes.lasts[lasts],
        strands.spans.starts[firsts],
        strands.spans.ends[lasts],
        np.bincount(strands.owners[firsts]),
        strands.closed,
    )


def _in_drawing_order(strands: Strands) -> Strands:
    strokes = strands.strokes
    is_bridge = strokes.firsts == strokes.lasts
    ages = 2 * strokes.edges + np.where(is_bridge, 1, np.minimum(strokes.firsts, strokes.lasts))
    earliest = np.lexsort((ages, strands.owners))[strands.heads]
    backwards = (strokes.firsts > strokes.lasts)[earliest]
    open_starts = np.where(backwards, strands.tails, strands.heads)
    starts = np.where(strands.closed, earliest, open_starts)

    owners = strands.owners
    heads = strands.heads[owners]
    steps = (np.arange(len(owners)) - heads) * np.where(backwards, -1, 1)[owners]
    index = heads + (starts[owners] - heads + steps) % strands.counts[owners]
    turned = Strands(strokes[index].reversed_where(backwards[owners]), owners, strands.closed)
    return turned[np.argsort(ages[earliest], kind="stable")]
