"""The arcs of a program: where they run, and which of them a controller rejects."""

import cmath
import math
from typing import NamedTuple

_SMALLEST_RADIUS = 0.00127  # LinuxCNC's
_SMALLEST_SWEEP = 5e-7  # grbl makes a full circle of less
_SAME_END = 1e-9
_REACH_OF_RADIUS = 1e-3  # by which the ends of a half circle may be too far apart


class ProgramArc(NamedTuple):
    """An arc in its own plane. The `sweep` is positive counter-clockwise."""

    centre: complex
    sweep: float
    objection: str = ""


def arc_by_centre(start: complex, end: complex, centre: complex, sense: int) -> ProgramArc:
    """Ends that coincide make a full circle. grbl's rule for the radii includes LinuxCNC's."""
    radius = abs(start - centre)
    end_radius = abs(end - centre)
    if min(radius, end_radius) < _SMALLEST_RADIUS:
        return ProgramArc(centre, 0, "the arc has no radius")
    if abs(end - start) < _SAME_END:
        return ProgramArc(centre, sense * math.tau)
    sweep = (sense * cmath.phase((end - centre) / (start - centre))) % math.tau
    mismatch = abs(end_radius - radius)
    objection = ""
    if mismatch > 0.005 and (mismatch > 0.5 or mismatch > 0.001 * radius):
        objection = f"the arc's ends differ by {mismatch:.3f} mm in their distance from its centre"
    elif sweep <= _SMALLEST_SWEEP:
        objection = "the arc is so short that it would be taken for a full circle"
    return ProgramArc(centre, sense * sweep, objection)


def arc_by_radius(start: complex, end: complex, radius: float, sense: int) -> ProgramArc:
    """A negative radius asks for the longer of the two arcs."""
    half_chord = abs(end - start) / 2
    if half_chord < _SAME_END or half_chord > abs(radius) + _REACH_OF_RADIUS:
        return ProgramArc(start, 0, "no arc of this radius joins its ends")
    rise = math.sqrt(max(radius * radius - half_chord * half_chord, 0))
    leftward = 1j * (end - start) / (2 * half_chord)
    centre = (start + end) / 2 + leftward * rise * sense * math.copysign(1, radius)
    return arc_by_centre(start, end, centre, sense)
