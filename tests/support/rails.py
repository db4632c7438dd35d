"""Curves in space for the tests and benchmarks of blended curves, sweeps and pipes."""

import numpy as np

from ContourWorkbench.geometry.curves.approximation import approximate
from ContourWorkbench.geometry.curves.blended import DEFAULT_TOLERANCE
from ContourWorkbench.geometry.curves.pieces import Arc, Piece, arc_pieces, line_piece
from ContourWorkbench.geometry.curves.smooth_corners import with_blends
from ContourWorkbench.geometry.curves.space_curve import SpaceCurve
from ContourWorkbench.geometry.curves.spatial_frame import SpatialFrame
from ContourWorkbench.geometry.outlines.rounding.radii import RoundingOptions

FIGURE_3 = [(0, 0, 0), (20, 0, 0), (20, 25, 0), (20, 25, 30), (45, 35, 30)]
S_BEND = [(0, 0, 0), (30, 0, 0), (30, 40, 0), (60, 40, 0)]


def smoothing(points, radii="auto", transition=None, closed=False):
    radii = radii if isinstance(radii, list) else [radii] * len(points)
    frame = SpatialFrame(np.array(points, dtype=float), closed)
    return with_blends(frame.rounded(radii, RoundingOptions()).runs, transition, DEFAULT_TOLERANCE)


def smooth_chain(points, radii="auto", transition=None, closed=False):
    return SpaceCurve(smoothing(points, radii, transition, closed).pieces, closed)


def polyline(*points, closed=False):
    points = np.array([*points, *points[: int(closed)]], dtype=float)
    return SpaceCurve([line_piece(*points[k : k + 2]) for k in range(len(points) - 1)], closed)


def turtle(*moves, closed=False):
    """From the origin along x: a length goes straight, and (radius, degrees) turns left."""
    place, heading, pieces = np.zeros(3), 0.0, []
    for move in moves:
        ahead = np.array([np.cos(heading), np.sin(heading), 0])
        if isinstance(move, tuple):
            axis, turn = np.array([0, 0, np.sign(move[1])]), np.radians(move[1])
            pieces += arc_pieces(
                [Arc(place, place + move[0] * np.cross(axis, ahead), axis, abs(turn))]
            )
            heading += turn
        else:
            pieces.append(line_piece(place, place + move * ahead))
        place = pieces[-1].end
    return SpaceCurve(pieces, closed)


def traced(function, closed=False):
    """The chain of a function from 0..1 to (x, y, z)."""
    (spline,) = approximate(
        lambda _, t: np.transpose(function(t))[:, None], [np.linspace(0, 1, 9)], 1e-9
    ).splines
    return SpaceCurve([Piece(spline)], closed)


def helix(radius, pitch, turns):
    angle = 2 * np.pi * turns
    return traced(
        lambda t: (radius * np.cos(angle * t), radius * np.sin(angle * t), pitch * turns * t)
    )


def trefoil(size=10):
    def knot(t):
        a = 2 * np.pi * t
        x, y = np.sin(a) + 2 * np.sin(2 * a), np.cos(a) - 2 * np.cos(2 * a)
        return size * np.array([x, y, -np.sin(3 * a)])

    return traced(knot, closed=True)


def random_walk(seed, corners, drift=0.0):
    """A polyline with legs of 20 to 40 and turns of 20° to 120°, which `drift` pulls along x."""
    random = np.random.default_rng(seed)
    legs = [np.array([1.0, 0, 0])]
    while len(legs) <= corners:
        leg = random.normal(size=3) + np.array([drift, 0, 0])
        leg /= np.linalg.norm(leg)
        if -0.5 < leg @ legs[-1] < 0.94 and (leg[0] > 0.3 or not drift):
            legs.append(leg)
    steps = np.array(legs) * random.uniform(20, 40, (len(legs), 1))
    return np.vstack([np.zeros(3), steps.cumsum(axis=0)])


def joint_jumps(chain):
    """The largest jumps of position, tangent and curvature vector between a chain's pieces."""
    ends = []
    for piece in [*chain.pieces, *chain.pieces[: int(chain.closed)]]:
        point, first, second = piece.spline.derivatives(np.array([0.0, 1.0]), 2)
        speed = np.linalg.norm(first, axis=1, keepdims=True)
        ends.append([point, first / speed, np.cross(np.cross(first, second), first) / speed**4])
    ends = np.array(ends)
    return np.linalg.norm(ends[1:, :, 0] - ends[:-1, :, 1], axis=-1).max(axis=0)
