"""Sweeps along one rail: Szilvási-Nagy and Vendel 4, and Patrikalakis 8.3 and 8.6."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import PchipInterpolator

from ...core.arrays import Booleans, Floats
from ...core.errors import ContourError, Remark, require_at_most, require_one_of
from ...core.tolerances import SAME_POINT, SWEPT_KINK, require_tolerance
from ...curves.moving_frame import FIXED_UP, FRENET, ROTATION_MINIMISING, MovingFrame
from ...curves.parameters import merged
from ...curves.space_curve import SpaceCurve
from .blended_frame import BLENDED, BlendedFrame
from .placing import ALIGNMENTS, AUTO, Figure, stood
from .sections import MOST_SECTIONS, Profile, Sections, require_alike
from .sweep import DEFAULT_TOLERANCE, Slices, Sweep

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

    def __post_init__(self) -> None:
        require_one_of(self.frame, FRAMES, "frame")
        require_one_of(self.alignment, ALIGNMENTS, "alignment")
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


def one_rail_sweep(rail: SpaceCurve, profiles: Sequence[Profile], options: SweepOptions) -> Sweep:
    """The profiles, which are in space, carried along the rail.

    An open rail starts at the end that is nearer to the first profile.
    """
    require_alike(profiles)
    figures = [Figure.of(profile) for profile in profiles]
    seats = [figure.seat_on(rail) for figure in figures]
    if not rail.closed and seats[0] is not None and rail.lengths_at(seats[0]) > rail.length / 2:
        rail, seats = rail.reversed(), [s if s is None else len(rail) - s for s in seats]
    frame, remarks = frame_along(rail, options)
    spare = rail.parameters_at(np.linspace(0, rail.length, len(seats), endpoint=not rail.closed))
    section_parameters = np.array(
        [spare[k] if seat is None else seat for k, seat in enumerate(seats)]
    )
    standings = [
        stood(figure, origin, axes, seat is not None, options.alignment)
        for figure, seat, origin, axes in zip(
            figures, seats, *frame.upright_at(section_parameters), strict=True
        )
    ]
    remarks += [remark for standing in standings for remark in standing.remarks]
    sections = sections_at(
        rail,
        section_parameters,
        [each.profile for each in standings],
        options.tolerance / max(1, *options.scales),
    )
    normal = standings[0].normal if len(standings) == 1 else np.eye(3)[2]
    return carry(frame, sections, options, normal, remarks)


def sections_at(
    rail: SpaceCurve, parameters: Floats, profiles: Sequence[Profile], tolerance: float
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
        ordered, stations[order].tolist(), rail.length, rail.closed, tolerance=tolerance
    )


def carry(
    frame: RailFrame,
    sections: Sections,
    options: SweepOptions,
    normal: Floats,
    remarks: list[Remark],
) -> Sweep:
    """The sections, whose planes have this `normal` in the frame, scaled and twisted along it."""
    rail = frame.rail
    scale_at = _scale_law(rail, options)
    twist_rate = options.twist / rail.length

    def axes_at(parameters: Floats) -> tuple[Floats, Floats]:
        origins, axes = frame.at(parameters)
        if options.is_plain:
            return origins, axes
        lengths = rail.lengths_at(parameters)
        turns = twist_rate * (lengths - sections.stations[0])[:, None]
        x, y, z = axes.swapaxes(0, 1)
        turned = [np.cos(turns) * x + np.sin(turns) * y, np.cos(turns) * y - np.sin(turns) * x, z]
        return origins, np.stack(turned, axis=1) * scale_at(lengths)[:, None, None]

    def slices_at(parameters: Floats) -> Slices:
        origins, axes = axes_at(parameters)
        lengths = parameters if sections.is_constant else rail.lengths_at(parameters)
        if isinstance(frame, BlendedFrame):
            normals = rail.tangents_at(parameters)
        else:
            normals = normal @ (axes if options.is_plain else frame.at(parameters)[1])
        return Slices(origins, normals, sections.poles_at(lengths) @ axes)

    half_turns = np.linspace(0, rail.length, 2 + int(abs(options.twist) / _HALF_TURN))
    cuts = merged(np.arange(len(rail) + 1.0), rail.parameters_at(half_turns), _NARROWEST_BAND)
    marks = np.linspace(0, rail.length, len(options.scales))
    marks = marks if sections.is_constant else np.append(marks, sections.stations)
    breaks = merged(cuts, np.append(frame.breaks, rail.parameters_at(marks)))
    is_square = (
        isinstance(frame, MovingFrame)
        and rail.kinks.max() <= SWEPT_KINK
        and np.abs(sections.poles[..., 2]).max() < SAME_POINT
    )
    rigid = axes_at if sections.is_constant else None
    return Sweep(
        rail,
        sections,
        slices_at,
        cuts,
        breaks,
        rigid,
        bool(is_square),
        max(options.scales),
        remarks,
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
