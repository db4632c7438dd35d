"""Kramer's fair share algorithm (II.3 and II.4), on arm lengths and corners alone.

It needs no coordinates, so it serves planar and spatial frames alike.
"""

import heapq
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...core.progress import checkpoint
from .corners import AHEAD, BACK, Corner, Growth, Setbacks, StraightCorner, ordered

_TIE = 1 + 1e-9


@dataclass(frozen=True)
class Frame:
    """Vertices joined by arms: arm i, of length `lengths[i]`, runs from vertex i to the next.

    A closed frame has as many vertices as arms, and an open one has one more. `corners` holds
    None for a vertex with nothing to round: an open end, or a smooth joint.
    """

    lengths: Sequence[float]
    corners: Sequence[Corner | None]

    def neighbour(self, vertex: int, side: int) -> int:
        return (vertex + (1 if side == AHEAD else -1)) % len(self.corners)

    def arm(self, vertex: int, side: int) -> float:
        return self.lengths[vertex if side == AHEAD else vertex - 1]


def bubble(corner: Corner, side: int, setback: float) -> Setbacks:
    """Both setbacks of the bubble that has this one."""
    return ordered(side, setback, corner.across(side, setback))


def fair_share(
    frame: Frame,
    fixed: Mapping[int, Setbacks] | None = None,
    *,
    growth: Growth = Growth.SETBACK,
    largest_radii: Mapping[int, float] | None = None,
    shares: Sequence[Sequence[float]] | None = None,
) -> list[Setbacks]:
    """The setbacks at every vertex, once each bubble has grown until it touches another.

    Vertices in `fixed` keep the setbacks given (II.4.3), and a bubble also stops at its entry in
    `largest_radii`. `shares` replaces the first fair shares by the caller's, a pair for each vertex
    (II.4.2). Where two of those both claim more than half an arm, each gets half, so that the
    result does not depend on the numbering. Takes O(n log n) time.
    """
    frozen: dict[int, Setbacks] = dict(fixed or {})
    growing: dict[int, Corner] = {}
    for vertex, corner in enumerate(frame.corners):
        if corner is None:
            frozen[vertex] = (0.0, 0.0)
        elif vertex not in frozen:
            growing[vertex] = corner

    def limit(vertex: int, side: int) -> float:
        corner, radius = growing[vertex], (largest_radii or {}).get(vertex)
        reach = corner.reach(side)
        return reach if radius is None else min(reach, corner.setback(side, radius))

    def share(vertex: int, side: int) -> float:
        other, length = frame.neighbour(vertex, side), frame.arm(vertex, side)
        if other in frozen:
            return max(0.0, length - frozen[other][1 - side])
        if shares is not None:
            mine, theirs = shares[vertex][side], shares[other][1 - side]
            return length / 2 if min(mine, theirs) > length / 2 else min(mine, length)
        return _touching_setback(growing[vertex], side, growing[other], length, growth)

    def claim(vertex: int) -> tuple[float, int, int, float]:
        """The size at which the bubble would freeze now, and on which arm at what setback."""
        setbacks = [min(share(vertex, side), limit(vertex, side)) for side in (BACK, AHEAD)]
        corner = growing[vertex]
        side = BACK if corner.across(BACK, setbacks[BACK]) <= setbacks[AHEAD] else AHEAD
        return corner.size(growth, side, setbacks[side]), vertex, side, setbacks[side]

    claims = {vertex: claim(vertex) for vertex in growing}
    queue = sorted(claims.values())
    while queue:
        checkpoint(1 - len(growing) / len(claims))
        # Bubbles that tie freeze together, before any gives up arm to another.
        tied, size = [], queue[0][0]
        while queue and queue[0][0] <= size * _TIE:
            entry = heapq.heappop(queue)
            _, vertex, side, setback = entry
            if vertex in growing and claims[vertex] == entry:
                frozen[vertex] = bubble(growing.pop(vertex), side, setback)
                tied.append(vertex)
        for vertex in {frame.neighbour(one, side) for one in tied for side in (BACK, AHEAD)}:
            if vertex in growing:
                claims[vertex] = claim(vertex)
                heapq.heappush(queue, claims[vertex])
    return [frozen[vertex] for vertex in range(len(frame.corners))]


def _touching_setback(near: Corner, side: int, far: Corner, length: float, growth: Growth) -> float:
    """The setback at which two bubbles that grow alike touch on the arm between them."""
    if isinstance(near, StraightCorner) and isinstance(far, StraightCorner):
        near_size, far_size = near.size(growth, side, 1), far.size(growth, 1 - side, 1)
        return length * (far_size / (near_size + far_size))

    near_reach, far_reach = near.reach(side), far.reach(1 - side)

    def lead(setback: float) -> float:
        # A bubble at its reach grows no further, so beyond it the other one always wins.
        mine = near.size(growth, side, setback) if setback <= near_reach else math.inf
        rest = length - setback
        theirs = far.size(growth, 1 - side, rest) if rest <= far_reach else math.inf
        return math.atan(mine / length) - math.atan(theirs / length)

    if near_reach + far_reach <= length:
        return near_reach
    from scipy.optimize import brentq  # slow to import, and polylines do without it

    return brentq(lead, 0, length, xtol=1e-15 * length, maxiter=300)
