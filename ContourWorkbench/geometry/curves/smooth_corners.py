"""Gives a plain rounding continuous curvature, by one of two blends."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats
from ..core.errors import ContourError, format_limit, format_number
from ..core.progress import tracked
from ..core.tolerances import require_tolerance
from .blended import TRIGONOMETRIC
from .blended_runs import BlendedRun, with_jumps_only
from .clothoids import Ramp
from .easing import Eased, eased
from .pieces import Piece
from .plain_runs import PlainPart, PlainRun, part_pieces
from .spatial_frame import SHORTEST_SETBACK

CLOTHOID = "clothoid"
BLENDS = (TRIGONOMETRIC, CLOTHOID)

_SHORTEST_TRANSITION = SHORTEST_SETBACK / 2
_SAMPLES = np.linspace(0, 1, 9)


class Smoothing(NamedTuple):
    """A curve, and how far it is from the blend's formula and from the plain lines and arcs."""

    pieces: list[Piece]
    deviation: float
    rounding_deviation: float


def require_transition(transition: float | None) -> None:
    if transition is not None and not _SHORTEST_TRANSITION <= transition < math.inf:
        least = format_number(_SHORTEST_TRANSITION)
        raise ContourError(f"the transition must be a length of at least {least} mm")


def with_blends(runs: Sequence[PlainRun], transition: float | None, tolerance: float) -> Smoothing:
    """Blend trigonometrically, over `transition` on each side of each joint.

    Without one, each joint gets a tenth of the radius, or a quarter of what it joins if less.
    """
    require_transition(transition)
    blended = [BlendedRun(part, transition) for run in runs for part in with_jumps_only(run)]
    if transition is not None:
        _require_room(blended, transition)
    curves, distances = zip(*(run.blended() for run in blended), strict=True)
    batches, deviations = zip(*(curve.pieces(tolerance) for curve in curves), strict=True)
    pieces = [piece for batch in batches for piece in batch]
    return Smoothing(pieces, max(deviations), max(distances))


def with_clothoids(
    runs: Sequence[PlainRun], transition: float | None, tolerance: float, *, polyline: bool
) -> Smoothing:
    """Ease each joint with a clothoid; the arguments are those of `easing.eased`."""
    require_transition(transition)
    require_tolerance(tolerance)
    results = [eased(run, transition, polyline=polyline) for run in runs]
    parts = [part for result in results for part in result.parts]
    plain = iter(part_pieces([part for part in parts if isinstance(part, PlainPart)]))
    pieces, deviations = zip(
        *(
            part.piece(tolerance) if isinstance(part, Ramp) else (next(plain), 0.0)
            for part in tracked(parts)
        ),
        strict=True,
    )
    return Smoothing(list(pieces), max(deviations), max(map(_distance, runs, results)))


def _distance(run: PlainRun, result: Eased) -> float:
    points, stations = list[Floats](), list[Floats]()
    for part, station in zip(*result, strict=True):
        if isinstance(part, Ramp):
            points.append(part.start + part.offsets(_SAMPLES))
        else:
            points.append(PlainRun([part], closed=False).at(_SAMPLES * part.length)[0])
        stations.append(station + _SAMPLES * part.length)
    return run.distance(np.vstack(points), np.concatenate(stations))


def _require_room(runs: list[BlendedRun], transition: float) -> None:
    room, part = min((run.tightest() for run in runs), key=lambda found: found[0])
    if transition > room:
        what = "line" if part.is_line else "arc"
        if part.corner is not None:
            what += " beside this corner" if part.is_line else " of this corner"
        raise ContourError(
            f"transition {format_number(transition)} mm does not fit on the {what}; the "
            f"largest that fits is {format_limit(room)} mm. Use less, or leave it automatic",
            *part.locate(),
        )
