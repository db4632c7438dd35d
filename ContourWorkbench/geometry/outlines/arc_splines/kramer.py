"""Kramer's arc splines: the expert method (III.2), the easy one (III.3) and its variant (IV.4)."""

import numpy as np

from ...core.arrays import Booleans, Complexes, Floats, quotient
from ...core.plane import turn, unit
from ...core.tolerances import RESOLUTION
from .. import biarc, bulges
from ..equal_parts import equal_parts
from ..merging import divided
from ..outline import Outline
from ..rounding.corners import StraightCorner
from ..rounding.fair_share import Frame, fair_share
from ..rounding.fillets import with_fillets
from .controls import JOINT_MARGIN, LARGEST_TURN, Controls

# Towards half a turn two tangents meet ever further away, and beyond it they meet behind. The paper
# leaves it to the user to avoid that; here such a stretch gets several corners.
_WIDEST_CORNER = np.radians(150)
# Where one end angle of a chord is a smaller part of the other, the tangents all but meet at an
# end. Two corners that close together would leave no room for an arc.
_LEAST_BALANCE = 0.01


def three_point_arcs(controls: Controls) -> Outline:
    """The expert method's arcs: each from an even point, through the next, to the one after."""
    count = len(controls.points)
    if count % 2 == controls.closed:
        kind, parity = ("a closed", "even") if controls.closed else ("an open", "odd")
        raise controls.error(
            count - 1,
            "the expert method takes the ends of each arc and one point between, so "
            f"{kind} spline needs an {parity} number of points, not {count}; add or remove one",
        )
    for index in 2 * np.flatnonzero(controls.sharp[1::2]) + 1:
        raise controls.error(
            index, "in the expert method this point lies inside an arc; only even ones can be sharp"
        )
    # An arc through three points sweeps twice the turn at the middle one.
    factors = bulges.from_angle(controls.turns[1::2])
    return Outline(np.append(controls.starts[::2], controls.ends[-1]), factors)


def expert(controls: Controls) -> Outline:
    """The frame around the three-point arcs, rounded with their own arms as fair shares."""
    arcs = three_point_arcs(controls)
    sweeps = np.abs(arcs.spans.sweeps)
    counts = np.where(sweeps > _WIDEST_CORNER, np.ceil(sweeps / (2 * np.pi / 3)), 1)
    spans = divided(arcs, counts).spans
    parts = equal_parts(counts)
    is_sharp = controls.sharp_starts[::2][parts.origins] & (parts.ranks == 0)

    kept = np.column_stack([is_sharp, np.ones_like(is_sharp)])
    corners = np.column_stack([spans.starts, spans.poles])[kept]
    shares = np.column_stack([np.zeros(len(spans)), np.abs(spans.poles - spans.starts)])[kept]
    return _rounded(controls, corners, shares == 0, shares)


def easy(controls: Controls) -> Outline:
    """The frame of the tangents at the points, rounded by fair share."""
    corners, pinned = easy_frame(controls)
    return _rounded(controls, corners, pinned, None)


def easy_frame(controls: Controls) -> tuple[Complexes, Booleans]:
    """The corners of the easy method's frame, but for an open end, and which are not to be rounded.

    Those are the sharp points, and points in line with their neighbours, so that a straight run
    stays straight. Where a tangent lies along its chord, the two tangents meet at the chord's other
    end. That is the limit from both the convex and the inflected side.
    """
    first, last = controls.circle_angles
    inflected, bypassed = _inflections(controls)
    meets_start = np.abs(last) <= _LEAST_BALANCE * np.abs(first)
    meets_end = np.abs(first) <= _LEAST_BALANCE * np.abs(last)
    convex = ~(inflected | meets_start | meets_end)
    wide = convex & (np.abs(last - first) > _WIDEST_CORNER)
    pinned = controls.turns == 0

    candidates = np.zeros((len(first), 5), dtype=complex)
    candidates[:, 0] = controls.starts
    candidates[:, 1] = controls.starts + _arms(controls)[0]
    if wide.any():
        angles = first[wide], last[wide]
        joints = biarc.fair_joints(*angles, JOINT_MARGIN)
        pairs = biarc.biarcs(controls.starts[wide], controls.ends[wide], *angles, joints)
        halves = pairs[..., None].between(np.array([0, 0.5]), np.array([0.5, 1]))
        candidates[wide, 1:] = halves.poles.reshape(-1, 4)
    at_start = pinned | bypassed | meets_start | np.roll(meets_end, 1)
    kept = np.column_stack([at_start, convex, wide, wide, wide])
    return candidates[kept], (pinned[:, None] & (np.arange(5) == 0))[kept]


def all_arcs(controls: Controls) -> Outline:
    """Biarcs of least R/r that touch the easy method's frame.

    They touch it at the points. At an inflection the middle two points are corners of the
    frame, and the biarcs touch the three arms there at their midpoints instead.
    """
    first, last = controls.circle_angles
    inflected, bypassed = _inflections(controls)
    start_arms, end_arms = _arms(controls)
    starts, ends, directions = controls.starts, controls.ends, unit(controls.chords)
    leaving, arriving = directions * np.exp(1j * first), directions * np.exp(1j * last)

    # Each chord has up to three points of tangency: its start or one near it, its middle, and one
    # near its end. Its end itself is the start of the next chord.
    candidates = [starts + bypassed * start_arms / 2, (starts + ends) / 2, ends + end_arms / 2]
    kept = np.column_stack([~inflected, inflected, ~inflected & np.roll(bypassed, -1)])
    points = np.column_stack(candidates)[kept]
    outward = np.column_stack([leaving, directions, arriving])[kept]
    before = np.where(controls.sharp_starts, np.roll(arriving, 1), leaving)
    inward = np.roll(np.column_stack([before, directions, arriving])[kept], -1)
    targets = np.append(points[1:], points[0] if controls.closed else ends[-1])

    angles = biarc.end_angles(targets - points, outward, inward)
    pairs = biarc.biarcs(points, targets, *angles, biarc.fair_joints(*angles, JOINT_MARGIN))
    return Outline.from_spans(biarc.chain(pairs), closed=controls.closed, shortest=0)


def _inflections(controls: Controls) -> tuple[Booleans, Booleans]:
    """Which chords are the middle of an inflection, and which start at an end of one."""
    inflected = controls.turns * np.roll(controls.turns, -1) < 0
    return inflected, inflected | np.roll(inflected, 1)


def _arms(controls: Controls) -> tuple[Complexes, Complexes]:
    """From the start and the end of each convex chord to where the tangents there meet.

    Those of a wide chord are cut to the chord's length.
    """
    first, last = controls.circle_angles
    sine = np.sin(np.abs(last - first))
    wide = np.abs(last - first) > _WIDEST_CORNER
    from_start = np.where(wide, 1, quotient(np.sin(np.abs(last)), sine, 0))
    from_end = np.where(wide, 1, quotient(np.sin(np.abs(first)), sine, 0))
    chords = controls.chords
    return chords * from_start * np.exp(1j * first), -chords * from_end * np.exp(1j * last)


def _rounded(
    controls: Controls, corners: Complexes, pinned: Booleans, shares: Floats | None
) -> Outline:
    """The frame with all corners but the `pinned` rounded, from these first shares if given."""
    vertices = np.append(corners, corners[0] if controls.closed else controls.ends[-1])
    arms = np.diff(vertices)
    turns = turn(np.roll(arms, 1), arms)
    folded = (np.abs(arms) < RESOLUTION) | (~pinned & (np.abs(turns) > LARGEST_TURN))
    if folded.any():
        raise controls.error(
            controls.nearest(corners[folded.argmax()]),
            "the spline would fold back on itself near here; add or move points",
        )
    bubbles = [
        None if is_pinned else StraightCorner(angle)
        for angle, is_pinned in zip(turns.tolist(), pinned, strict=True)
    ]
    frame = Frame(np.abs(arms).tolist(), bubbles if controls.closed else [*bubbles, None])
    pairs = None if shares is None else [(share, share) for share in shares.tolist()]
    return with_fillets(Outline(vertices), fair_share(frame, shares=pairs))
