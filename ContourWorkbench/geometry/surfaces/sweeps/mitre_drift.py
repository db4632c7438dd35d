"""How far the shear towards a mitre takes the faces from the true sweep.

The shear shifts each point along the rail's tangent. The point's true path leaves that tangent in
two ways: it bends with the rail, and it slants where the section grows, twists or changes.
"""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats, quotient
from ...core.errors import Remark, format_number
from ...core.progress import tracked
from ...core.tolerances import SAME_POINT
from ...core.vectors import across, dots, norms, units
from .sections import Sections
from .sweep import Sweep

_FRACTIONS = np.linspace(1e-4, 1 - 1e-4, 9)
"""Where each smooth stretch is measured. Its very ends may belong to its neighbours."""

_DIFFERENCE_STEP = 5e-5
"""Of such a stretch: the step to either side over which a point's motion is taken."""

_BATCH = 64


class MitreDrift(NamedTuple):
    """The greatest distance of the faces from the true sweep, and where on the rail."""

    distance: float
    place: Floats

    @property
    def remark(self) -> Remark:
        message = (
            f"to close this mitre, the faces were moved by up to {format_number(self.distance)} mm;"
            " round the corner to keep the tolerance"
        )
        return Remark(message, self.place)


def mitre_drift(sweep: Sweep) -> MitreDrift:
    """Beyond a corner, the true sweep is taken to go on bending and changing as it arrives."""
    if sweep.unmitred_at is None:
        return MitreDrift(0.0, sweep.rail.pieces[0].start)
    bounds = sweep.sample_parameters(1)
    starts, widths = bounds[:-1, None], np.diff(bounds)[:, None]
    parameters = starts + widths * _FRACTIONS
    steps = np.broadcast_to(_DIFFERENCE_STEP * widths, parameters.shape)
    batches = np.array_split(np.arange(len(starts)), 1 + len(starts) // _BATCH)
    distances = np.concatenate(
        [_distances(sweep, parameters[own].ravel(), steps[own].ravel()) for own in tracked(batches)]
    )
    worst = distances.argmax()
    return MitreDrift(float(distances[worst]), sweep.rail.points_at(parameters.flat[worst]))


def _distances(sweep: Sweep, parameters: Floats, steps: Floats) -> Floats:
    """For each parameter, the most that a point of the section is off its true path."""
    assert sweep.unmitred_at is not None
    rail, sampled = sweep.rail, sweep.sections.sampled
    before, true, after = (sweep.unmitred_at(parameters + side * steps) for side in (-1, 0, 1))
    offsets = sampled(true.offsets)
    shifts = norms(sampled(sweep.slices_at(parameters).offsets) - offsets)

    tangents = rail.tangents_at(parameters)[:, None]
    moves = sampled(after.offsets - before.offsets)
    forward = norms(after.spine - before.spine)[:, None] + dots(moves, tangents)
    aside = across(moves, tangents)
    sideways = np.abs(dots(aside, units(offsets))) if _is_round(sweep.sections) else norms(aside)
    slanting = quotient(shifts * sideways, forward.clip(min=0), np.inf)

    # A point's path has the radius `room` / κ, and a tangent leaves it by hypot(r, shift) - r.
    curvatures = rail.curvatures_on(*rail.locate(parameters))[:, None]
    room = (1 - dots(offsets, curvatures)).clip(min=0)
    turns = norms(curvatures) * shifts
    bending = quotient(turns * shifts, room + np.hypot(room, turns), 0)
    return np.minimum(slanting + bending, shifts).max(axis=1)


def _is_round(sections: Sections) -> bool:
    """Circles about the rail slide within themselves as they twist."""
    arcs = [strip.piece and strip.piece.arc for strip in sections.strips]
    return all(sections.closed_loops) and all(
        arc and norms(arc.centre) < SAME_POINT for arc in arcs
    )
