"""The intersections that are single points: crossings, touches and cusps."""

import numpy as np

from ...core.arrays import Booleans, Floats, Integers, quotient
from ...core.progress import checkpoint
from ...core.vectors import across, angles, dots, norms, units
from .. import bezier
from . import newton
from .groups import POINT_LENGTH, IntersectionGroups
from .search_chains import SearchChains
from .subcurves import Subcurves, real_legs

_TANGENTIAL = 0.05
"""Below this sine of the angle between two curves, their intersection may be a double root."""

_PARALLEL = 1e-9
"""Below this sine, Newton's method has found the very point at which the curves touch."""

_SAME_CUSP = 1e-5
"""Cusps whose parameters are closer are one, reached from several suspects."""

_BESIDE_CUSP = 1e-2
"""The step of the fraction to either side, at which the tangents must be opposed."""

_AT_END = 1e-6
"""A standstill at a fraction this near 0 or 1 belongs to the joint, which has its own test."""


def best_points(
    groups: IntersectionGroups, chains: SearchChains, tolerance: float
) -> tuple[Integers, Floats, Booleans]:
    """For each group: the two pieces, the polished fractions, and whether the curves cross."""
    members, labels = groups.members, groups.labels
    pieces = chains.locate(members.cells.mean(axis=2))[0]
    poles, found = chains.pieces[pieces], members.marks[:, 1] - chains.starts[pieces]
    marked = chains.points_at(members.marks[..., 0])
    closest = groups.least(members.gaps)
    centres = marked[closest, 1]
    reach = np.maximum.reduceat(norms(marked - centres[labels, None]).max(axis=1), groups.firsts)

    def polished(fractions: Floats) -> Booleans:
        points = bezier.rational_derivatives(poles[:, 0], fractions[:, 0], 0)[0]
        stays = norms(points - centres[labels]) <= (2 * reach + POINT_LENGTH * tolerance)[labels]
        return stays & (newton.gaps_at(poles, fractions) <= tolerance)

    roots = newton.closest_fractions(poles, found)
    better = polished(roots) & (newton.gaps_at(poles, roots) <= newton.gaps_at(poles, found))
    roots = np.where(better[:, None], roots, found)
    best = groups.least(newton.gaps_at(poles, roots))
    sines = newton.sines_at(poles, roots)
    crosses = (np.bincount(labels) == 1) & (reach == 0) & (sines[best] > _TANGENTIAL)
    crosses &= _clear_of_joints(poles[best], centres, POINT_LENGTH * tolerance / _TANGENTIAL)
    unsure = ~crosses
    radii = reach[unsure] + 2 * tolerance
    crosses[unsure] = _change_sides(members.marks[closest[unsure], 1], radii, chains, tolerance)

    grazing = ~crosses[labels] & (sines < _TANGENTIAL)
    parallel = found.copy()
    parallel[grazing] = newton.parallel_fractions(poles[grazing], found[grazing])
    leans = np.where(grazing & polished(parallel), newton.sines_at(poles, parallel), np.inf)
    level = groups.least(leans)
    tangent = leans[level] < _PARALLEL
    fractions = np.where(tangent[:, None], parallel[level], roots[best])
    return pieces[np.where(tangent, level, best)], fractions, crosses


def find_cusps(
    suspects: Floats, subcurves: Subcurves, chains: SearchChains, tolerance: float
) -> Floats:
    """The parameters where a chain turns right round, at a joint or near one of the `suspects`."""
    joined = np.flatnonzero(chains.successors >= 0)
    legs = real_legs(subcurves.legs, subcurves.noise)
    arriving, leaving = legs[joined, -1], legs[chains.successors[joined], 0]
    opening = angles(-arriving, leaving)
    reverses = opening * np.minimum(norms(arriving), norms(leaving)) <= 2 * tolerance
    at_joints = chains.starts[joined[reverses & (opening < _TANGENTIAL)]] + 1
    parameters = np.sort(np.append(at_joints, _standstills(suspects, chains, tolerance)))
    repeated = np.diff(parameters) < _SAME_CUSP
    return np.delete(parameters, np.flatnonzero(repeated) + 1)


def _standstills(suspects: Floats, chains: SearchChains, tolerance: float) -> Floats:
    """The cusps within pieces: minima of the speed that are zero, as far as the tolerance tells."""
    piece, t = chains.locate(suspects)
    poles = chains.pieces[piece]
    for _ in range(40 if len(suspects) else 0):
        _, first, second = bezier.rational_derivatives(poles, t, 2)
        t = (t - quotient(dots(first, second), dots(second, second), 0)).clip(0, 1)
    _, first, second, third = bezier.rational_derivatives(poles, t, 3)
    speeds, twist = norms(first), across(third, units(second))
    # Next to a cusp lies a small loop, of about this width. If it is too thin to be found as a
    # crossing, it must not go unreported.
    width = speeds * np.sqrt(quotient(speeds, norms(twist), np.inf).clip(max=1))
    stops = (speeds <= tolerance) | ((dots(first, twist) < 0) & (width <= tolerance / 2))
    around = (t[:, None] + [-_BESIDE_CUSP, _BESIDE_CUSP]).clip(0, 1)
    before, after = bezier.rational_derivatives(poles[:, None], around, 1)[1].swapaxes(0, 1)
    inner = (t > _AT_END) & (t < 1 - _AT_END)
    return (chains.starts[piece] + t)[stops & inner & (dots(before, after) < 0)]


def _clear_of_joints(poles: Floats, points: Floats, margin: float) -> Booleans:
    ends = bezier.projected(poles[:, :, [0, -1]])
    return norms(ends - points[:, None, None]).min(axis=(1, 2)) > margin


def _change_sides(pairs: Floats, radii: Floats, chains: SearchChains, tolerance: float) -> Booleans:
    """Whether the chains cross at these pairs of parameters, be it at corners or tangentially.

    Four branches leave a ball around the point. It grows until they are distinct; the chains cross
    if their branches then alternate around it. A chain that ends within the ball only touches.
    """
    parameters, centres = pairs.repeat(2, axis=1), chains.points_at(pairs[:, :1])
    senses = np.array([-1.0, 1.0, -1.0, 1.0])
    crosses, active = np.zeros(len(pairs), dtype=bool), np.arange(len(pairs))
    while len(active):
        checkpoint()
        points, leave = chains.exits(parameters[active], senses, centres[active], radii[:, None])
        apart = norms(points[:, :2, None] - points[:, None, 2:]).min(axis=(1, 2))
        through, distinct = leave.all(axis=1), apart > tolerance
        crosses[active] = through & distinct & _alternate(points - centres[active])
        radii = radii * quotient(1.5 * tolerance, apart, np.inf).clip(1.25, 3)
        active, radii = active[through & ~distinct], radii[through & ~distinct]
    return crosses


def _alternate(branches: Floats) -> Booleans:
    """Whether the first two of four vectors part the last two, in the plane that fits them best."""
    plane = np.linalg.svd(branches)[2][:, :2]
    x, y = plane.swapaxes(0, 1)[:, :, None]
    bearings = np.arctan2(dots(branches, y), dots(branches, x))
    turned = (bearings[:, 1:] - bearings[:, :1]) % (2 * np.pi)
    return (turned[:, 1] < turned[:, 0]) != (turned[:, 2] < turned[:, 0])
