"""Warnings where control points break Kramer's guidelines, or the spline strays (V.1 and V.2)."""

import numpy as np

from ...core.arrays import Booleans, Floats
from ...core.errors import Remark, format_number
from ..crossings import new_crossing
from ..nearest import nearest_spans
from ..outline import Outline
from .controls import Controls
from .kramer import three_point_arcs

_ROUNDING = 1e-6
_LARGEST_TURN = 90
_LARGEST_SWEEP = 120
_LARGEST_MISMATCH = 30
# Both are multiples of the longer of the chords nearby. A half circle strays by half its chord.
_LARGEST_MISS = 0.25
_LARGEST_STRAY = 0.45
_MOST_OF_A_KIND = 5


def turn_remarks(controls: Controls) -> list[Remark]:
    """III.3: at a smooth point the direction should not change by more than a right angle."""
    turns = np.degrees(np.abs(controls.turns))
    return _remarks(
        controls,
        turns,
        turns > _LARGEST_TURN + _ROUNDING,
        f"the direction changes by {{}}°, more than the {_LARGEST_TURN}° that suit this method; "
        "add points around it, or make it sharp",
    )


def arc_remarks(controls: Controls) -> list[Remark]:
    """III.2 and V.2: no arc should exceed a third of a circle, or start across the last one."""
    arcs = three_point_arcs(controls)
    sweeps, kinks = np.zeros((2, len(controls.points)))
    sweeps[1::2] = np.degrees(np.abs(arcs.spans.sweeps))
    kinks[: 2 * len(arcs) : 2] = np.degrees(np.abs(arcs.turns))
    return _remarks(
        controls,
        sweeps,
        sweeps > _LARGEST_SWEEP + _ROUNDING,
        "its arc sweeps {}°, more than a third of a circle; mark it as two arcs",
    ) + _remarks(
        controls,
        kinks,
        (kinks > _LARGEST_MISMATCH) & ~controls.sharp,
        "the arcs on its two sides meet at {}°; move the points beside it, or make it sharp",
    )


def stray_remarks(controls: Controls, outline: Outline) -> list[Remark]:
    """Where the outline misses a point, swings far from the chords, or loops though they do not."""
    polygon = Outline(np.append(controls.starts, controls.ends[-1]))
    lengths = polygon.spans.lengths
    padded = np.pad(lengths, 1, mode="wrap" if controls.closed else "edge")
    at_points = np.maximum(padded[:-1], padded[1:])
    misses = outline.distance_to(controls.points)
    remarks = _remarks(
        controls,
        misses,
        misses > _LARGEST_MISS * at_points[: len(misses)],
        "the spline misses it by {} mm; add points around it, or make it sharp",
    )

    samples = outline.spans[:, None].points_at(np.array([0.25, 0.5, 0.75, 1])).ravel()
    chords, distances = nearest_spans(polygon.spans, samples)
    strays = np.zeros(len(lengths))
    np.maximum.at(strays, chords, distances)
    remarks += _remarks(
        controls,
        strays,
        strays > _LARGEST_STRAY * np.maximum(at_points[:-1], at_points[1:]),
        "the spline strays {} mm from the line to the next point; space the points more evenly",
    )
    loop = new_crossing([outline], lambda: [polygon])
    if loop is not None:
        message = "the spline crosses itself near here, where the points do not; add or move points"
        remarks.append(controls.remark(controls.nearest(loop), message))
    return remarks


def _remarks(controls: Controls, values: Floats, faulty: Booleans, message: str) -> list[Remark]:
    """The message, with the value put in, for the first few faulty points."""
    indices = np.flatnonzero(faulty)
    remarks = [
        controls.remark(index, message.format(format_number(float(f"{values[index]:.4g}"))))
        for index in indices[:_MOST_OF_A_KIND]
    ]
    if len(indices) > _MOST_OF_A_KIND:
        remarks.append(Remark(f"the same holds at {len(indices) - _MOST_OF_A_KIND} more points"))
    return remarks
