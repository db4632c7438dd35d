"""Linking the pieces of an arrangement, head to tail. A *walk* is the indices of such pieces."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ...core.arrays import Integers
from ...core.progress import checkpoint
from ..nearest import nearest_spans
from .arrangement import Pieces
from .margins import UnresolvedError

_SIGHTS_PER_PIECE = 100
"""Pieces are sighted so near their node that the shortest has hardly begun to turn."""


class _Bearings(NamedTuple):
    """The angle at which each piece is seen from its tail, and from its head."""

    from_tail: list[float]
    from_head: list[float]


def closed_walks(pieces: Pieces) -> list[Integers]:
    """A walk round each simple loop. Areas on the left that only touch stay apart.

    Pieces that lead nowhere are left out. Those are stubs beyond a grazing crossing and second
    ways between two nodes, all very near a loop. Anything else raises `UnresolvedError`.
    """
    loops = [np.array(loop) for loop in _leftmost_loops(pieces)]
    used = np.zeros(len(pieces), dtype=bool)
    for loop in loops:
        used[loop] = True
    harmless = pieces.margins.stray
    strays = pieces.spans[~used & (pieces.spans.lengths > harmless)].midpoints
    if len(strays) and used.any():
        strays = strays[nearest_spans(pieces.spans[used], strays).distances > harmless]
    if len(strays):
        raise UnresolvedError(
            "outlines graze each other too closely here to tell whether they meet; "
            "change the distance or the drawing by 0.001 mm",
            _dead_end(pieces, complex(strays[0])),
        )
    return loops


def longest_walks(pieces: Pieces) -> list[Integers]:
    """All the pieces, linked into open walks as long as possible and then closed ones."""
    leaving = _leaving(pieces)
    heads = pieces.heads.tolist()
    count = len(pieces.nodes)
    # An open walk must start at a node for each piece more that leaves it than arrives.
    surplus = np.bincount(pieces.tails, minlength=count) - np.bincount(heads, minlength=count)
    open_starts = np.repeat(np.arange(count), surplus.clip(min=0))
    walks = []
    for node in [*open_starts.tolist(), *pieces.tails.tolist()]:
        walk = []
        while leaving[node]:
            piece = leaving[node].pop(0)
            walk.append(piece)
            node = heads[piece]
        if walk:
            walks.append(np.array(walk))
    return walks


def _dead_end(pieces: Pieces, otherwise: complex) -> complex:
    """A node at which pieces arrive and none goes on. That is where the trouble starts."""
    dead_ends = np.setdiff1d(pieces.heads, pieces.tails)
    if not len(dead_ends):
        return otherwise
    # Stubs end nowhere too, but they are short.
    arriving = np.flatnonzero(np.isin(pieces.heads, dead_ends))
    return complex(pieces.nodes[pieces.heads[arriving[pieces.spans.lengths[arriving].argmax()]]])


def _leaving(pieces: Pieces) -> dict[int, list[int]]:
    """The pieces that leave each node."""
    leaving = defaultdict(list)
    for piece, tail in enumerate(pieces.tails.tolist()):
        leaving[tail].append(piece)
    return leaving


def _leftmost_loops(pieces: Pieces) -> list[list[int]]:
    """Follow pieces, keeping left; cut off each loop as it closes; back out of dead ends."""
    untried = _leaving(pieces)
    tails = pieces.tails.tolist()
    heads = pieces.heads.tolist()
    from_tail, from_head = _bearings(pieces)
    loops = []
    for node in tails:
        trail: list[int] = []
        steps_to = {node: 0}  # for each node on the trail, how many pieces come before it
        way_back = 0.0
        while untried[node] or trail:
            choices = untried[node]
            if not choices:
                del steps_to[node]
                node = tails[trail.pop()]
                way_back = from_head[trail[-1]] if trail else 0.0
                continue
            # The sharpest left turn is the first piece clockwise from the way back.
            clockwise = [(way_back - from_tail[choice]) % (2 * np.pi) for choice in choices]
            piece = choices.pop(clockwise.index(min(clockwise)))
            trail.append(piece)
            node = heads[piece]
            way_back = from_head[piece]
            if node not in steps_to:
                steps_to[node] = len(trail)
                continue
            checkpoint()
            loop = trail[steps_to[node] :]
            loops.append(loop)
            del trail[steps_to[node] :]
            for piece in loop[1:]:
                del steps_to[tails[piece]]
    return loops


def _bearings(pieces: Pieces) -> _Bearings:
    """All pieces at a node are sighted equally far along, which tells tangent ones apart."""
    spans = pieces.spans
    sight = np.full(len(pieces.nodes), np.inf)
    for ends in (pieces.tails, pieces.heads):
        np.minimum.at(sight, ends, spans.lengths / _SIGHTS_PER_PIECE)
    from_tail = np.angle(spans.start_tangents) + spans.curvatures * sight[pieces.tails]
    from_head = np.angle(-spans.end_tangents) - spans.curvatures * sight[pieces.heads]
    return _Bearings(from_tail.tolist(), from_head.tolist())
