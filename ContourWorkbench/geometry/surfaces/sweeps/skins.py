"""From a sweep to its faces, by whichever way its rail and its section need."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ...core.errors import Remark
from .misfits import Misfit, too_large
from .mitre_drift import mitre_drift
from .mouldings.moulding import Moulding
from .mouldings.trimming import Trimmed, trimmed
from .patches import Patches, patches
from .rails import has_corners
from .soundness import misfit_of, require_simple_sections
from .sweep import Sweep

_OFFERED = 0.999
"""Of the size at which a moulding would just touch itself."""


class Skin(NamedTuple):
    """The faces, and what there is to say about them."""

    faces: Patches | Trimmed
    remarks: list[Remark]


def skin_of(
    sweep: Sweep,
    tolerance: float,
    *,
    capped: bool,
    refusal: Callable[[Misfit, Sweep], Exception] = too_large,
) -> Skin:
    """Raises the `refusal` unless the surface, with its ends if `capped`, is free of itself."""
    require_simple_sections(sweep)
    moulding = Moulding.of(sweep)
    misfit = None
    if moulding is not None and (has_corners(sweep.rail) or moulding.folds):
        layout = moulding.layout()
        if layout.overlap() is None:
            return Skin(trimmed(moulding, layout, tolerance), sweep.remarks)
        misfit = moulding_misfit(moulding, 1)
        # Parts whose footprints overlap may still pass over one another, which a mesh can tell.
        if misfit is not None and not all(piece.is_line for piece in sweep.rail.pieces):
            raise refusal(misfit, sweep)
    found = misfit_of(sweep, capped=capped)
    if found is not None and sweep.with_long_mitres is not None:
        sweep = sweep.with_long_mitres()
        found = misfit_of(sweep, capped=capped)
    if found is not None:
        raise refusal(found if misfit is None or found.size > misfit.size else misfit, sweep)
    faces, drift = patches(sweep, tolerance), mitre_drift(sweep)
    deviation = faces.deviation + drift.distance
    remarks = [drift.remark] if deviation > max(tolerance, faces.deviation) else []
    return Skin(replace(faces, deviation=deviation), sweep.remarks + remarks)


def moulding_misfit(moulding: Moulding, scale: float) -> Misfit | None:
    """For the section so scaled. The size offered is tried, as it may get other mitres."""
    misfit = None
    size = 1.0
    while size and (overlap := moulding.layout(scale * size).overlap()) is not None:
        size *= overlap.size * _OFFERED
        misfit = Misfit(size, moulding.lifted(overlap.place), overlap.cause)
    return misfit
