"""Sweeps along one rail: Szilvási-Nagy and Vendel 4, and Patrikalakis 8.3 and 8.6."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.interpolate import PchipInterpolator

from ...core.arrays import Booleans, Floats
from ...core.errors import ContourError, Remark, format_number, require_at_most, require_one_of
from ...core.tolerances import SAME_POINT, require_tolerance
from ...core.vectors import norms
from ...curves.moving_frame import FIXED_UP, FRENET, ROTATION_MINIMISING, MovingFrame
from ...curves.parameters import merged
from ...curves.space_curve import SpaceCurve
from .blended_frame import BLENDED, BlendedFrame
from .placing import ALIGNMENTS, AUTO, CENTRED, Figure, stood
from .rails import has_corners, with_eased_tips
from .seating import seated
from .sections import MOST_SECTIONS, Profile, Sections, Tip, require_alike
from .shearing import ShearedFrame
from .sweep import DEFAULT_TOLERANCE, Slices, Sweep
from .transitions import SMOOTH, TRANSITIONS

FRAMES = (ROTATION_MINIMISING, FRENET, FIXED_UP, BLENDED)
MOST_TWISTS = 1000

RailFrame = MovingFrame | BlendedFrame

_LARGEST_SCALE = 1e6
"""A larger factor is taken for a mistake."""

_SAME_STATION = 1e-6
"""Sections within this part of the rail's length stand at one station."""

_HALF_TURN = 3.2
"""The most twist in one band: a little over π, so that an exact half turn stays whole."""

_NARROWEST_BAND = 1e-2
"""A cut for the twist is left out if its parameter is this near a joint."""

_WHOLE_TURNS = 1e-9
"""In radians. A twist this near to whole turns closes."""


@dataclass(frozen=True)
class SweepOptions:
    """How the profile travels. `twist` is in radians, right-handed, over the whole rail.

    `scales` are factors at even steps from the start of the rail to its end.
    """

    frame: str = ROTATION_MINIMISING
    up: tuple[float, ...] = (0, 0, 1)
    scales: tuple[float, ...] = (1, 1)
    twist: float = 0
    alignment: str = AUTO
    tolerance: float = DEFAULT_TOLERANCE
    between: str = SMOOTH

    def __post_init__(self) -> None:
        require_one_of(self.frame, FRAMES, "frame")
        require_one_of(self.alignment, ALIGNMENTS, "alignment")
        require_one_of(self.between, TRANSITIONS, "between")
        require_tolerance(self.tolerance)
        require_at_most(len(self.scales), MOST_SECTIONS, "scale factors")
        scales = np.array(self.scales, dtype=float)
        usable = (
            len(scales) > 1 and 0 <= scales.min() <= scales.max() < _LARGEST_SCALE and scales.any()
        )
        if not usable or not scales[1:-1].all():
            raise ContourError("scale factors must be positive; only the first or last may be 0")
        if not abs(self.twist) <= MOST_TWISTS * math.tau:
            raise ContourError(f"the twist must be an angle of at most {MOST_TWISTS} turns")

    @property
    def is_plain(self) -> bool:
        return self.twist == 0 and set(self.scales) == {1}


def frame_along(
    rail: SpaceCurve, options: SweepOptions, twistable: Booleans | None = None
) -> tuple[RailFrame, list[Remark]]:
    if options.frame == BLENDED:
        frame = BlendedFrame(rail)
        return frame, frame.degeneracies()
    return MovingFrame(rail, options.frame, options.up, twistable), []


def one_rail_sweep(
    rail: SpaceCurve, profiles: Sequence[Profile | Tip], options: SweepOptions
) -> Sweep:
    """The profiles, which are in space, carried along the rail.

    An open rail starts at the end that is nearer to the first profile. It ends at a tip.
    """
    require_alike([each for each in profiles if not isinstance(each, Tip)])
    figures = [each if isinstance(each, Tip) else Figure.of(each) for each in profiles]
    seating = seated(rail, figures, keep_start=len(set(options.scales)) > 1)
    rail = seating.rail
    reach = max(options.scales) * seating.reach(centred=options.alignment == CENTRED)
    eased, remarks = eased_rail(rail, reach, options.tolerance)
    parameters = seating.parameters_on(eased)
    frame, degeneracies = frame_along(eased, options)
    remarks += degeneracies
    local: list[Profile | Tip] = []
    normal = np.eye(3)[2]
    for figure, is_seated, origin, axes in zip(
        figures, seating.is_seated, *frame.upright_at(parameters), strict=True
    ):
        if isinstance(figure, Tip):
            local.append(Tip(axes @ (figure.point - origin) * (options.alignment != CENTRED)))
            continue
        standing = stood(figure, origin, axes, is_seated, options.alignment)
        local.append(standing.profile)
        remarks += standing.remarks
        if len(figures) == 1:
            normal = standing.normal
    tolerance = options.tolerance / max(1, *options.scales)
    sections = sections_at(eased, parameters, local, tolerance, options.between)
    return carry(frame, sections, options, normal, remarks)


def eased_rail(rail: SpaceCurve, reach: float, tolerance: float) -> tuple[SpaceCurve, list[Remark]]:
    """As `with_eased_tips`, with a remark if that moves the rail by more than the tolerance."""
    eased, deviation, place = with_eased_tips(rail, reach)
    message = (
        "two control points coincide here, where any profile would fold; "
        f"the rail was eased by {format_number(deviation)} mm"
    )
    return eased, [Remark(message, place)] if deviation > tolerance else []


def sections_at(
    rail: SpaceCurve,
    parameters: Floats,
    profiles: Sequence[Profile | Tip],
    tolerance: float,
    between: str = SMOOTH,
) -> Sections:
    """Profiles in the frame's coordinates, at these parameters of the rail and in any order."""
    stations = rail.lengths_at(parameters)
    slack = _SAME_STATION * rail.length
    stations = np.where(stations > rail.length - slack, rail.length * (not rail.closed), stations)
    stations = np.where(stations < slack, 0, stations)
    order = stations.argsort()
    gaps = np.diff(stations[order])
    if gaps.min(initial=math.inf) < slack:
        raise ContourError(
            "two sections stand at the same place on the rail; move one of them along it",
            rail.points_at(parameters[order[gaps.argmin()]]),
        )
    ordered = [profiles[k] for k in order]
    return Sections(
        ordered,
        stations[order].tolist(),
        rail.length,
        rail.closed,
        tolerance=tolerance,
        between=between,
    )


def carry(
    frame: RailFrame,
    sections: Sections,
    options: SweepOptions,
    normal: Floats,
    remarks: list[Remark],
    *,
    long_mitres: bool = False,
) -> Sweep:
    """The sections, whose planes have this `normal` in the frame, scaled and twisted along it."""
    rail = frame.rail
    mitred: RailFrame | ShearedFrame = frame
    cuts: Floats = np.arange(len(rail) + 1.0)
    if isinstance(frame, MovingFrame) and has_corners(rail):
        reach = max(options.scales) * float(norms(sections.sampled(sections.poles)).max())
        spared = np.zeros(0) if sections.is_constant else sections.stations
        mitred = ShearedFrame(frame, math.inf if long_mitres else reach, spared)
        cuts = mitred.cuts
    scale_at = _scale_law(rail, options)
    twist_rate = options.twist / rail.length

    def axes_at(carrier: RailFrame | ShearedFrame, parameters: Floats) -> tuple[Floats, Floats]:
        origins, axes = carrier.at(parameters)
        if options.is_plain:
            return origins, axes
        lengths = rail.lengths_at(parameters)
        turns = twist_rate * (lengths - sections.stations[0])[:, None]
        x, y, z = axes.swapaxes(0, 1)
        turned = [np.cos(turns) * x + np.sin(turns) * y, np.cos(turns) * y - np.sin(turns) * x, z]
        return origins, np.stack(turned, axis=1) * scale_at(lengths)[:, None, None]

    def slices_at(carrier: RailFrame | ShearedFrame, parameters: Floats) -> Slices:
        origins, axes = axes_at(carrier, parameters)
        lengths = parameters if sections.is_constant else rail.lengths_at(parameters)
        if isinstance(frame, BlendedFrame):
            normals = rail.tangents_at(parameters)
        else:
            normals = normal @ (axes if options.is_plain else carrier.at(parameters)[1])
        return Slices(origins, normals, sections.poles_at(lengths) @ axes)

    half_turns = np.linspace(0, rail.length, 2 + int(abs(options.twist) / _HALF_TURN))
    cuts = merged(cuts, rail.parameters_at(sections.abrupt))
    cuts = merged(cuts, rail.parameters_at(half_turns), _NARROWEST_BAND)
    marks = np.linspace(0, rail.length, len(options.scales))
    marks = marks if sections.is_constant else np.append(marks, sections.stations)
    breaks = merged(cuts, np.append(frame.breaks, rail.parameters_at(marks)))
    is_upright = (
        isinstance(frame, MovingFrame) and np.abs(sections.poles[..., 2]).max() < SAME_POINT
    )
    is_rigid = is_upright and sections.is_constant and options.is_plain
    fades_early = isinstance(mitred, ShearedFrame) and mitred.fades_early
    again = partial(carry, frame, sections, options, normal, remarks, long_mitres=True)
    return Sweep(
        *(rail, sections, partial(slices_at, mitred), cuts, breaks),
        axes_at=partial(axes_at, mitred) if sections.is_constant else None,
        is_square=bool(is_upright) and not has_corners(rail),
        magnification=max(options.scales),
        remarks=remarks,
        unmitred_at=None if mitred is frame else partial(slices_at, frame),
        rigid_frame=frame if is_rigid and isinstance(frame, MovingFrame) else None,
        with_long_mitres=again if fades_early else None,
    )


def _scale_law(rail: SpaceCurve, options: SweepOptions) -> Callable[[Floats], Floats]:
    """A curve through the scale factors that never overshoots them."""
    scales = np.array(options.scales, dtype=float)
    step = rail.length / (len(scales) - 1)
    if not rail.closed:
        return PchipInterpolator(step * np.arange(len(scales)), scales)
    if (
        scales[0] != scales[-1]
        or not scales[0]
        or abs(math.remainder(options.twist, math.tau)) > _WHOLE_TURNS
    ):
        raise ContourError(
            "on a closed rail the profile must return as it set out; "
            "use whole turns of twist, and end with the scale factor that you start with",
            rail.points_at(0),
        )
    return PchipInterpolator(
        step * np.arange(-1, len(scales) + 1), [scales[-2], *scales, scales[1]]
    )
