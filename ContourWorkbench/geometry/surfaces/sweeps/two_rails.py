"""Sweeps between two rails: Szilvási-Nagy and Vendel, section 5, extended to any profile."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from ...core.errors import ContourError, Remark, format_number, require_one_of
from ...core.tolerances import RESOLUTION, SAME_POINT, SWEPT_KINK
from ...core.vectors import across, dots, norms, units
from ...curves import bezier
from ...curves.bspline import SplineCurve
from ...curves.moving_frame import ROTATION_MINIMISING, corner_error
from ...curves.parameters import merged
from ...curves.pieces import Piece
from ...curves.space_curve import SpaceCurve
from .blended_frame import BLENDED
from .one_rail import SweepOptions, frame_along, sections_at
from .pairing import Pairing, runs_against
from .placing import AUTO, Figure, nearest_parameter
from .sections import Profile, Sections, require_alike
from .sweep import Slices, Sweep

UNIFORM, WIDTH, LEGS = "uniform", "width", "legs"
STRETCHES = (AUTO, UNIFORM, WIDTH, LEGS)
BY_LENGTH = "length"
PAIRINGS = (AUTO, BY_LENGTH)

_ON_RAIL = 0.02  # of the distance between the ends of an open profile

_LEAST_WIDTH = 1e-3
"""In radii of the profile. Rails that cut its plane closer together do so at one point."""

_CUSP_CHECK_INSET = 1e-3
"""How far from the rail's ends, as a parameter, the search for cusps stays."""

_CHORD_INSET = 1e-5
"""Where the rails end in one point, the chord's direction is taken this far from the end."""


@dataclass(frozen=True, eq=False)
class _Bridge:
    """A profile, its parameter on each rail, and the two points of it that follow the rails."""

    profile: Profile
    seat: Floats
    anchors: Floats


def two_rail_sweep(
    first: SpaceCurve,
    second: SpaceCurve,
    profiles: Sequence[Profile],
    options: SweepOptions,
    stretch: str = AUTO,
    pairing: str = AUTO,
) -> Sweep:
    """The profiles, which are drawn across both rails, carried along them.

    `stretch` says how a profile follows the distance between the rails: scaled as a whole, in
    width only, or by the paper's rule, where each end leg of a cubic Bezier curve travels in the
    frame of its own rail. That is the default for such a curve.
    """
    require_alike(profiles)
    _require_usable(first, second, options, stretch, pairing)
    figures = [Figure.of(profile) for profile in profiles]
    bridges = [_bridge(figure, first, second) for figure in figures]
    if runs_against(first, second, bridges[0].seat):
        second = second.reversed()
        bridges = [_bridge(figure, first, second) for figure in figures]
    by_vertex = pairing == AUTO and len(first) == len(second) > 1
    paired = Pairing(first, second, np.array([bridge.seat for bridge in bridges]), by_vertex)
    generator = _generator(bridges) if stretch in (AUTO, LEGS) else None
    if generator is not None:
        sweep = _with_legs(paired, bridges[0].seat, generator, options, by_vertex)
    elif stretch == LEGS or options.frame != ROTATION_MINIMISING:
        raise ContourError(
            "only a single cubic Bezier curve from rail to rail has legs that travel in a frame; "
            "draw one, or leave the frame and the stretch at their defaults"
        )
    else:
        sweep = _stretched(paired, bridges, stretch != WIDTH, options)
    for bridge in bridges:
        for rail, at, anchor in zip((first, second), bridge.seat, bridge.anchors, strict=True):
            if (gap := float(norms(rail.points_at(at) - anchor))) > options.tolerance:
                message = f"the profile was stretched by {format_number(gap)} mm to meet the rail"
                sweep.remarks.append(Remark(message, anchor))
    return sweep


def _require_usable(
    first: SpaceCurve, second: SpaceCurve, options: SweepOptions, stretch: str, pairing: str
) -> None:
    require_one_of(stretch, STRETCHES, "stretch")
    require_one_of(pairing, PAIRINGS, "pairing")
    if not options.is_plain or options.alignment != AUTO:
        raise ContourError(
            "two rails fix the size and the pose of the profile; "
            "leave scale, twist and alignment at their defaults"
        )
    if first.closed != second.closed:
        end = (second if first.closed else first).points_at(0)
        raise ContourError("this rail is open and the other is closed; make them alike", end)
    for rail in (first, second):
        if rail.kinks.max() > SWEPT_KINK:
            raise corner_error(rail, int(rail.kinks.argmax()))


def _bridge(figure: Figure, first: SpaceCurve, second: SpaceCurve) -> _Bridge:
    rails, curve = (first, second), figure.profile[0]
    if len(figure.profile) == 1 and not curve.closed:
        for way in (curve, curve.reversed()):
            ends = way.points_at([0, len(way)])
            seat = [nearest_parameter(rail, end) for rail, end in zip(rails, ends, strict=True)]
            feet = np.array([rail.points_at(at) for rail, at in zip(rails, seat, strict=True)])
            if norms(feet - ends).max() < _ON_RAIL * norms(ends[1] - ends[0]):
                return _Bridge([way], np.array(seat), ends)
    seats = [at for rail in rails if (at := figure.seat_on(rail)) is not None]
    if len(seats) == 2:
        feet = np.array([rail.points_at(at) for rail, at in zip(rails, seats, strict=True)])
        near = norms(feet - figure.centre).max() < 2 * figure.radius
        if near and norms(feet[1] - feet[0]) > _LEAST_WIDTH * figure.radius:
            return _Bridge(figure.profile, np.array(seats), feet)
    raise ContourError(
        "this profile does not reach from one rail to the other; draw it with an end on each, "
        "or in a plane that both pass through at different points",
        figure.centre,
    )


def _generator(bridges: Sequence[_Bridge]) -> Floats | None:
    """The four control points, if the only profile is a cubic Bezier curve from rail to rail."""
    pieces = [piece for bridge in bridges for curve in bridge.profile for piece in curve.pieces]
    spline = pieces[0].spline
    if len(pieces) > 1 or spline.degree not in (2, 3) or len(spline.poles) != spline.degree + 1:
        return None
    poles = bezier.elevate(spline.poles, 3)
    return poles if norms(poles[[0, -1]] - bridges[0].anchors).max() < RESOLUTION else None


def _knots(paired: Pairing) -> tuple[Floats, Floats]:
    """The cuts and the breaks that the two rails themselves call for."""
    cuts = paired.cuts
    return cuts, merged(cuts, np.append(paired.first.knots, paired.inverse(paired.second.knots)))


def _with_legs(
    paired: Pairing, seat: Floats, poles: Floats, options: SweepOptions, by_vertex: bool
) -> Sweep:
    rails = paired.first, paired.second
    (first, remarks), (second, more) = (frame_along(rail, options) for rail in rails)
    legs = [
        frame.upright_at(at)[1] @ leg
        for frame, at, leg in zip((first, second), seat, poles[[1, 2]] - poles[[0, 3]], strict=True)
    ]
    partner: Callable[[Floats], Floats] = paired
    cuts, breaks = _knots(paired)
    breaks = merged(breaks, np.append(first.breaks, paired.inverse(second.breaks)))
    if options.frame == BLENDED and by_vertex:  # the paper gives both rails the same parameter
        count, shift = len(paired.first), paired.shift
        partner = (lambda at: (at + shift) % count) if shift else (lambda at: at)
        breaks = merged(cuts, np.append(first.breaks, (second.breaks - shift) % count))

    def slices_at(parameters: Floats) -> Slices:
        others = partner(parameters)
        (start, start_axes), (end, end_axes) = first.at(parameters), second.at(others)
        spine = (start + end) / 2
        polygon = [start, start + legs[0] @ start_axes, end + legs[1] @ end_axes, end]
        tangents = rails[0].tangents_at(parameters) + rails[1].tangents_at(others)
        normals = units(across(tangents, units(end - start)))
        return Slices(spine, normals, np.stack(polygon, axis=1) - spine[:, None])

    # Open rails may end in one point, where the cubic has no shape, so the ends are only neared.
    samples = merged(breaks, rails[0].sample_parameters(8)).clip(
        _CUSP_CHECK_INSET, len(rails[0]) - _CUSP_CHECK_INSET
    )
    _require_no_cusp(slices_at(samples))
    generator = SpaceCurve([Piece(SplineCurve.from_breaks([0, 1], poles))], closed=False)
    sections = Sections([[generator]], tolerance=options.tolerance)
    return Sweep(rails[0], sections, slices_at, cuts, breaks, remarks=remarks + more)


def _require_no_cusp(slices: Slices) -> None:
    """Where the cubic, seen along the rails, passes through a cusp, its sweep starts to cut itself.

    The loop that follows may be too brief and thin to be seen, but it adds a turn to the tangent.
    """
    legs = across(np.diff(slices.offsets, axis=1), slices.normals[:, None])
    tangents = bezier.bernstein(2, (np.arange(32) + 0.5) / 32) @ legs
    before, after = tangents[:, :-1], tangents[:, 1:]
    sines = dots(np.cross(before, after), slices.normals[:, None])
    jumps = np.abs(np.diff(np.arctan2(sines, dots(before, after)).sum(axis=1))) > np.pi
    if jumps.any():
        raise ContourError(
            "the profile's legs cross or point backwards here, so that it makes a loop; "
            "shorten them, or use the uniform stretch",
            slices.spine[jumps.argmax()],
        )


def _stretched(
    paired: Pairing, bridges: Sequence[_Bridge], uniform: bool, options: SweepOptions
) -> Sweep:
    """The frame has X along the chord between the rails, and Z as near their tangents as can be."""
    rail = paired.first
    frames = [frame_along(each, SweepOptions())[0] for each in (rail, paired.second)]

    def chords_at(parameters: Floats) -> tuple[Floats, Floats, Floats]:
        (start, start_axes), (end, end_axes) = (
            frames[0].at(parameters),
            frames[1].at(paired(parameters)),
        )
        return (start + end) / 2, end - start, start_axes[:, 2] + end_axes[:, 2]

    widest = float(norms(chords_at(rail.sample_parameters(2))[1]).max())

    def factors(widths: Floats) -> Floats:
        return (widths[..., None] / widest) ** np.array([1, uniform, uniform])

    seats = np.array([bridge.seat[0] for bridge in bridges])
    local = []
    for bridge, tangent in zip(bridges, chords_at(seats)[2], strict=True):
        chord = bridge.anchors[1] - bridge.anchors[0]
        matrix = _chord_axes(chord, tangent) / factors(norms(chord))[:, None]
        shift = -matrix @ bridge.anchors.mean(axis=0)
        local.append([curve.moved(matrix, shift) for curve in bridge.profile])
    sections = sections_at(rail, seats, local, options.tolerance, options.between)

    def slices_at(parameters: Floats) -> Slices:
        spine, chords, tangents = chords_at(parameters)
        widths = norms(chords)
        pointed = widths < SAME_POINT  # rails that end in one point have no chord there
        if pointed.any():
            chords[pointed] = chords_at(
                parameters[pointed].clip(_CHORD_INSET, len(rail) - _CHORD_INSET)
            )[1]
        axes = _chord_axes(chords, tangents)
        poles = sections.poles_at(rail.lengths_at(parameters))
        return Slices(spine, axes[:, 2], poles @ (axes * factors(widths * ~pointed)[..., None]))

    cuts, breaks = _knots(paired)
    _require_apart(rail, merged(breaks, rail.sample_parameters(8)), chords_at)
    cuts = merged(cuts, rail.parameters_at(sections.abrupt))
    return Sweep(rail, sections, slices_at, cuts, merged(cuts, np.append(breaks, seats)))


def _chord_axes(chords: Floats, tangents: Floats) -> Floats:
    x = units(chords)
    z = units(across(tangents, x))
    return np.stack([x, np.cross(z, x), z], axis=-2)


def _require_apart(
    rail: SpaceCurve, samples: Floats, chords_at: Callable[[Floats], tuple[Floats, Floats, Floats]]
) -> None:
    spine, chords, tangents = chords_at(samples if rail.closed else samples[1:-1])
    sides = _chord_axes(chords, tangents)[:, 1]
    flips = np.einsum("ij,ij->i", sides[:-1], sides[1:]) <= 0
    if flips.any():
        raise ContourError(
            "the rails cross or run one behind the other here, so no profile fits between them; "
            "keep them side by side",
            spine[flips.argmax()],
        )
