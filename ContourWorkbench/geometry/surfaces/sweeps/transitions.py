"""How one section turns into the next: the interpolation rule of Patrikalakis 8.6."""

from collections.abc import Sequence

import numpy as np
from scipy.interpolate import CubicHermiteSpline, CubicSpline

from ...core.arrays import Booleans, Complexes, Floats, Integers, quotient
from ...core.plane import cross, dot, unit
from ...core.tolerances import SAME_POINT

SMOOTH, STRAIGHT = "smooth", "straight"
TRANSITIONS = (SMOOTH, STRAIGHT)

_STEEPEST = 3
"""A cubic keeps between its ends if both its slopes lie from 0 to this many times its chord's."""

_UNSEEN = 1e-5
"""Of the sections' size, or in radians: an overshoot so small is left alone."""

_PARALLEL = 1e-6
_FRACTIONS = np.linspace(0, 1, 41)[:, None]


class Transition:
    """A smooth law through the `poles` of sections at rising `stations`, on a rail of `length`.

    Angle and shape are interpolated apart, so that a section that only turns keeps its size. Both
    follow a cubic spline, whose slopes are lessened only where it would go beyond the sections on
    either side. That is judged on a polygon for each section, with these `corners`; `edges`
    pairs the corners. `lines` pairs the poles of straight edges.
    """

    def __init__(
        self,
        poles: Floats,
        stations: Floats,
        length: float,
        closed: bool,
        *,
        corners: Floats,
        edges: Integers,
        lines: Sequence[tuple[int, int]],
    ) -> None:
        plane = poles[..., 0] + 1j * poles[..., 1]
        centres = plane.mean(axis=1, keepdims=True)
        shapes = plane - centres
        steps = np.angle((shapes[:-1].conj() * shapes[1:]).sum(axis=1))
        turns = np.append(0, np.where(_keeps_an_edge(plane, lines), 0, steps).cumsum())[:, None]
        unturning = np.exp(-1j * turns)
        values = np.hstack([centres, turns, shapes * unturning, poles[..., 2]])
        polygons = (corners[..., 0] + 1j * corners[..., 1] - centres) * unturning
        columns = np.hstack([values, polygons, corners[..., 2]])
        if closed:
            stations = np.append(stations, stations[0] + length)
            columns = np.vstack([columns, columns[:1]])
            spline = CubicSpline(stations, columns, bc_type="periodic")
        else:
            # A level start or end leaves no crease where the section goes on unchanged.
            gaps = stations[0], length - stations[-1]
            ends = [(1 if gap > 0 else 2, 0 * columns[0]) for gap in gaps]
            spline = CubicSpline(stations, columns, bc_type=ends)
        slopes = spline(stations, 1)
        # For each interval: its rise, and the rise at the slope of each of its ends.
        widths = np.diff(stations)[:, None]
        rises = np.array([np.diff(columns, axis=0), slopes[:-1] * widths, slopes[1:] * widths])
        count = values.shape[1]
        outwards = _outward_rises(rises, columns, count, edges)
        size = np.abs(polygons).max()
        factors = np.tile(_slope_factors(outwards, _UNSEEN * size, closed)[:, None], count)
        factors[:, 1] = _slope_factors(rises[..., 1:2].real, _UNSEEN, closed)
        self.eased: Floats = stations[factors.min(axis=1) < 1] % length
        """The stations at which the slope was lessened."""
        self._law = CubicHermiteSpline(
            stations,
            columns[:, :count],
            slopes[:, :count] * factors,
            extrapolate="periodic" if closed else True,
        )

    def __call__(self, stations: Floats) -> Floats:
        values = self._law(stations)
        shapes = values[:, 2:].reshape(len(values), 2, -1)
        plane = values[:, :1] + np.exp(1j * values[:, 1:2].real) * shapes[:, 0]
        return np.stack([plane.real, plane.imag, shapes[:, 1].real], axis=-1)


def _keeps_an_edge(plane: Complexes, lines: Sequence[tuple[int, int]]) -> Booleans:
    """For each section but the last: whether a straight edge has the same direction in the next.

    Then the section changes its shape without turning, and a turn would rock that edge.
    """
    starts, ends = np.array(lines, dtype=int).reshape(-1, 2).T
    directions = unit(plane[:, ends] - plane[:, starts])
    before, after = directions[:-1], directions[1:]
    parallel = (np.abs(cross(before, after)) < _PARALLEL) & (dot(before, after) > 0)
    return np.asarray(parallel.any(axis=1))


def _outward_rises(rises: Complexes, columns: Complexes, count: int, edges: Integers) -> Floats:
    """The rises of each polygon's corners across its edges, and along the rail.

    The first `count` columns are the law's own, and the rest the polygons' corners and depths.
    """
    corners = (columns.shape[1] - count) // 2
    own = slice(count, count + corners)
    turned = np.exp(1j * columns[:-1, 1:2].real)
    moves = rises[..., :1] + turned * rises[..., own]
    polygons = columns[:, own]
    directions = unit(polygons[:, edges[:, 1]] - polygons[:, edges[:, 0]])
    directions = turned * unit(directions[:-1] + directions[1:])
    across = [cross(directions, moves[..., end]) for end in edges.T]
    return np.concatenate([*across, rises[..., count + corners :].real], axis=-1)


def _slope_factors(rises: Floats, unseen: float, closed: bool) -> Floats:
    """A factor on the slope at each section, with which no measure leaves its interval's range."""
    chords, at_start, at_end = rises
    factors = np.ones(len(chords) + 1)
    t = _FRACTIONS
    pending = set(range(len(chords)))
    while pending:
        k = min(pending)
        pending.remove(k)
        slopes = np.array([factors[k] * at_start[k], factors[k + 1] * at_end[k]])
        path = t * t * (3 - 2 * t) * chords[k] + t * (1 - t) * ((1 - t) * slopes[0] - t * slopes[1])
        if (np.abs(path - chords[k] / 2) - np.abs(chords[k]) / 2).max() <= unseen:
            continue
        allowed = quotient(_STEEPEST * chords[k], slopes, 1).clip(0, 1)
        allowed[np.abs(slopes) < min(unseen, SAME_POINT)] = 1
        factors[k : k + 2] *= allowed.min(axis=1)
        if closed:
            factors[[0, -1]] = factors[[0, -1]].min()
        for end, neighbour in enumerate((k - 1, k + 1)):
            if allowed[end].min() < 1 - _UNSEEN and (closed or 0 <= neighbour < len(chords)):
                pending.add(neighbour % len(chords))
    return factors
