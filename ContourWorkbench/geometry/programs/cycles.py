"""Canned cycles, as LinuxCNC runs them."""

import math
from collections.abc import Iterator
from typing import NamedTuple

CYCLES = frozenset({73, 74, 81, 82, 83, 84, 85, 86, 89})
PECKING = frozenset({73, 83})
TAPPING = frozenset({74, 84})

_FEEDING_OUT = frozenset({74, 84, 85, 89})
_PECK_CLEARANCE = 0.254


class Stroke(NamedTuple):
    """A move along the axis of a hole."""

    height: float
    rapid: bool


def strokes(
    cycle: float, start: float, bottom: float, peck: float, back: float
) -> Iterator[Stroke]:
    """From above a hole down to `start`, on to its `bottom`, and `back` up."""
    yield Stroke(start, rapid=True)
    if cycle in PECKING:
        for count in range(1, math.ceil((start - bottom) / peck - 1e-9)):
            reached = start - count * peck
            yield Stroke(reached, rapid=False)
            if cycle == 83:
                yield Stroke(start, rapid=True)
            yield Stroke(reached + _PECK_CLEARANCE, rapid=True)
    yield Stroke(bottom, rapid=False)
    if cycle in _FEEDING_OUT:
        yield Stroke(back if cycle == 89 else start, rapid=False)
    yield Stroke(back, rapid=True)
