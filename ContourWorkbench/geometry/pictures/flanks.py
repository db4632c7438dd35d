"""The sides of a corner, and where they would intersect."""

import cmath
import math
from typing import NamedTuple

import numpy as np

from ..core.arrays import Complexes

_TURNS = (math.radians(10), math.radians(170))
_SHORTEST_CURVED = 8
_LEAST_SAGITTA = 0.04
"""In softnesses. A shorter or flatter flank is taken for straight: its bend may be noise."""
_NEWTON_STEPS = 3


class FlankLine(NamedTuple):
    """A point, and a direction of length one."""

    point: complex
    direction: complex


class Flank(NamedTuple):
    """A parabola, which lies `bend` × x² to the left of its tangent `line` at a distance x."""

    line: FlankLine
    bend: float

    def tangent_near(self, point: complex) -> FlankLine:
        origin, direction = self.line
        x = ((point - origin) / direction).real
        slope = complex(1, 2 * self.bend * x)
        return FlankLine(
            origin + direction * complex(x, self.bend * x**2), direction * slope / abs(slope)
        )


def flank_through(points: Complexes, softness: float) -> Flank:
    """The line or parabola of least squares through evenly spaced points, in their direction."""
    ranks = np.arange(len(points)) - (len(points) - 1) / 2
    slope = complex(ranks @ points / (ranks @ ranks)) or 1
    line = FlankLine(complex(points.mean()), slope / abs(slope))
    squares = (ranks * abs(slope)) ** 2
    centred = squares - squares.mean()
    bend = float(centred @ ((points - line.point) / line.direction).imag / (centred @ centred))
    if len(points) < _SHORTEST_CURVED or abs(bend) * squares[0] < _LEAST_SAGITTA * softness:
        return Flank(line, 0.0)
    return Flank(
        line._replace(point=line.point - 1j * line.direction * bend * squares.mean()), bend
    )


class Wedge(NamedTuple):
    """A corner's `point`, its left `turn`, and the direction in which it points."""

    point: complex
    turn: float
    outwards: complex


def wedge_between(before: Flank, after: Flank, near: complex) -> Wedge | None:
    """The intersection near a point, or None if the flanks are nearly parallel there."""
    wedge = None
    for _ in range(_NEWTON_STEPS):
        first, second = before.tangent_near(near), after.tangent_near(near)
        turn = cmath.phase(second.direction / first.direction)
        # Curved flanks may only graze, or miss one another. The last estimate then stands.
        if not _TURNS[0] < abs(turn) < _TURNS[1] or (wedge and wedge.turn * turn < 0):
            break
        offset = (second.point - first.point) / second.direction
        near = first.point - first.direction * offset.imag / math.sin(turn)
        outwards = first.direction - second.direction
        wedge = Wedge(near, turn, outwards / abs(outwards))
    return wedge
