"""Surfaces over a regular triangular lattice, with edge and corner conditions: Sabin 3.3.

Sabin's reflected waves are realised as ghosts: basis functions just outside the boundary, whose
amplitudes make the boundary the B-spline of the boundary points alone. Every step is a sparse
matrix, so the same matrices serve to interpolate.
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from ...core.arrays import Booleans, Floats, Integers
from ...core.errors import ContourError
from . import patches
from .bases import TRIANGLE_CORNERS, LatticeBasis, lattice_basis
from .folds import require_unfolded
from .lattice import STEPS, Lattice
from .mesh import PatchMesh

_INSET = 1 / 2
"""How far the cubic's boundary amplitudes lie from their points towards their neighbours' mean."""

_BEYOND_SIDES = np.array([(0, 0), (-1, 0), (0, -1)])
"""The cells of the inverted triangles across the sides of the upright one at the origin."""


def quartic_surface(lattice: Lattice, points: Floats, *, interpolate: bool = False) -> PatchMesh:
    """The curvature-continuous surface, with one patch to each triangle of points.

    Its boundary is the natural cubic B-spline. With `interpolate`, the patches' corners are the
    points themselves.
    """
    matrix = _nets(lattice, lattice_basis(2, 2, 2), lattice.cells, lattice.inverted)
    matrix = matrix @ _quartic_amplitudes(lattice)
    if interpolate:
        patch, corner = np.divmod(np.unique(lattice.triangles, return_index=True)[1], 3)
        points = _interpolating(lattice, points, matrix, 4, patch, patches.CORNERS[corner])
    nets = (matrix @ points).reshape(len(lattice.triangles), -1, 3)
    nets = _pin_blunt_corners(lattice, nets, points)
    require_unfolded(nets, lattice.triangles)
    return PatchMesh(nets, lattice.triangles)


def cubic_surface(lattice: Lattice, points: Floats, *, interpolate: bool = False) -> PatchMesh:
    """The slope-continuous surface, with an upright patch to each point and inverted ones between.

    Its boundary is the quadratic B-spline. With `interpolate`, an inner point is at the centre of
    its patch, a boundary point at the middle of its patch's outer side, and a corner at the corner.
    """
    if (lattice.valences == 3).any():
        raise ContourError(
            "the slope-continuous cubic needs rows of 1, 2, 3, ... points; "
            "choose curvature continuity for a lattice with blunt corners"
        )
    numbers, between = np.arange(len(points)), lattice.inverted == 0
    inverted = np.repeat([0, 1], [len(points), between.sum()])
    cells = np.concatenate([lattice.coordinates, lattice.cells[between]])
    # Side s of a point's patch is on the boundary if both neighbours beyond it are missing.
    outer = lattice.neighbours.reshape(-1, 3, 2).max(axis=-1) < 0
    basis = lattice_basis(1, 1, 1)
    on_upright, on_inverted = _cubic_amplitudes(lattice, outer)
    matrix = _nets(lattice, basis, cells, inverted) @ on_upright
    matrix += _nets(lattice, basis.half_turned(), cells, inverted) @ on_inverted
    if interpolate:
        sites = ~outer / (~outer).sum(axis=-1, keepdims=True)
        points = _interpolating(lattice, points, matrix, 3, numbers, sites)
    nets = (matrix @ points).reshape(len(cells), -1, 3)
    for patch in np.flatnonzero(lattice.valences == 2):
        _sharpen_corner(nets[patch], int(outer[patch].argmin()), points[patch])
    require_unfolded(nets, np.r_[numbers, lattice.triangles[between, 0]][:, None])
    vertices = (cells[:, None] + TRIANGLE_CORNERS[inverted]).reshape(-1, 2)
    return PatchMesh(nets, np.unique(vertices, axis=0, return_inverse=True)[1].reshape(-1, 3))


def _nets(
    lattice: Lattice, basis: LatticeBasis, cells: Integers, inverted: Integers
) -> sparse.csr_matrix:
    """The matrix from the amplitudes in all slots to these triangles' nets, laid end to end."""
    count = patches.point_count(basis.degree)
    shape = (len(cells) * count, lattice.slot_count)
    matrix = sparse.csr_matrix(shape)
    for kind in (0, 1):
        chosen = np.flatnonzero(inverted == kind)
        pieces = [piece for piece in basis.pieces if piece.inverted == kind]
        weights = np.array([basis.pieces[piece] for piece in pieces]).T / basis.divisor
        slots = lattice.slot_at(cells[chosen, None] - np.array(pieces)[:, :2])
        rows = chosen[:, None] * count + np.arange(count)
        matrix += _weighted_rows(rows, slots[:, None], weights, shape)
    return matrix


def _quartic_amplitudes(lattice: Lattice) -> sparse.csr_matrix:
    """The matrix from the points to the amplitude in each slot.

    A ghost beside an edge is the third corner of the boundary triangle, mirrored in the edge's
    middle. A ghost beyond a corner continues a line of the net.
    """
    slots, point, end, third, before = _around_ghosts(lattice)
    beside = (end >= 0) & (third >= 0)
    beyond = ~np.isin(slots, slots[beside])
    own = _own_slots(lattice)
    return (
        own
        + _weighted_rows(slots[beside], np.c_[point, end, third][beside], (1, 1, -1), own.shape)
        + _weighted_rows(slots[beyond], np.c_[point, before][beyond], (2, -1), own.shape)
    )


def _cubic_amplitudes(
    lattice: Lattice, outer: Booleans
) -> tuple[sparse.csr_matrix, sparse.csr_matrix]:
    """The matrices from the points to the amplitudes on upright and on inverted triangles.

    A ghost midway between each two boundary points makes the boundary their B-spline, but leaves
    no slope across it. So the boundary amplitudes move inward, and an inverted ghost across each
    `outer` side takes the same amount away from the boundary curve again.
    """
    slots, point, end, third, _ = _around_ghosts(lattice)
    beside = (end >= 0) & (third >= 0)
    own, count = _own_slots(lattice), len(lattice.coordinates)
    middles = _weighted_rows(slots[beside], np.c_[point, end][beside], (1 / 2, 1 / 2), own.shape)
    point, step = np.nonzero((lattice.neighbours >= 0) & outer.any(axis=-1, keepdims=True))
    pairs = np.c_[lattice.neighbours[point, step], point]
    weights = np.outer(_INSET / lattice.valences[point], (1, -1))
    insets = _weighted_rows(point, pairs, weights, (count, count))
    point, side = np.nonzero(outer)
    across = lattice.slot_at(lattice.coordinates[point] + _BEYOND_SIDES[side])
    mirrors = _weighted_rows(across, point[:, None], (-1,), own.shape)
    return own + own @ insets + middles, mirrors @ insets


def _own_slots(lattice: Lattice) -> sparse.csr_matrix:
    """The matrix that puts each point in its slot."""
    numbers = np.arange(len(lattice.coordinates))
    shape = (lattice.slot_count, len(numbers))
    return _weighted_rows(lattice.slot_at(lattice.coordinates), numbers[:, None], (1,), shape)


def _around_ghosts(lattice: Lattice) -> tuple[Integers, ...]:
    """For each missing neighbour of a point: its slot, the point, and the next three neighbours."""
    point, step = np.nonzero(lattice.neighbours < 0)
    following = (lattice.neighbours[point, (step + turn) % 6] for turn in (1, 2, 3))
    return lattice.slot_at(lattice.coordinates[point] + STEPS[step]), point, *following


def _interpolating(
    lattice: Lattice,
    points: Floats,
    nets: sparse.csr_matrix,
    degree: int,
    patch: Integers,
    sites: Floats,
) -> Floats:
    """The control points that put each of `points` at its site (u, v, w) on its `patch`."""
    count, size = patches.point_count(degree), len(points)
    columns = patch[:, None] * count + np.arange(count)
    weights = patches.basis(degree, sites)
    values = _weighted_rows(np.arange(size), columns, weights, (size, nets.shape[0])) @ nets
    # The surface passes through its corner control points once they are pinned or sharpened.
    corner = 1.0 * (lattice.valences < 4)
    return spsolve((sparse.diags(1 - corner) @ values + sparse.diags(corner)).tocsc(), points)


def _pin_blunt_corners(lattice: Lattice, nets: Floats, points: Floats) -> Floats:
    """Pull each 120° corner of the quartic surface to its control point.

    No ghost points can do that and keep the boundary a B-spline. Take weights a, b, c of the
    corner, its neighbour on the boundary and its inner neighbour. On both patches of the
    corner, the quintic a³((a + b)² - ac - 2bc) is the B-spline a³ on the boundary, vanishes to
    second order at the far side, and has no slope across their common side. So adding it
    keeps both the boundary's kind and curvature continuity.
    """
    triangles = lattice.triangles
    valences = lattice.valences[triangles]
    if not (valences == 3).any():
        return nets
    nets = patches.elevate(nets, 5)
    powers = np.array([(5, 0, 0), (4, 1, 0), (3, 2, 0), (4, 0, 1), (3, 1, 1)])
    coefficients = np.array([1, 2 / 5, 1 / 10, -1 / 5, -1 / 10])[:, None]
    for patch, corner in np.argwhere(valences == 3):
        point = triangles[patch, corner]
        order = (corner + np.arange(3)) % 3
        sharing = np.isin(triangles, triangles[patch, order[:2]]).sum(axis=-1) == 2
        if sharing.sum() == 2:  # The next corner is the inner neighbour.
            order = order[[0, 2, 1]]
        indices = patches.index_of(powers @ patches.CORNERS[order])
        nets[patch, indices] += coefficients * (points[point] - nets[patch, indices[0]])
    return nets


def _sharpen_corner(net: Floats, corner: int, point: Floats) -> None:
    """Run the outer sides of the cubic's corner patch straight to `point`.

    The three control points that this sets take no part in the conditions across the inner side.
    """
    apex = patches.CORNERS[corner]
    net[patches.index_of(3 * apex)] = point
    for other in np.delete(patches.CORNERS, corner, axis=0):
        near, far = patches.index_of(np.array([2 * apex + other, apex + 2 * other]))
        net[near] = (point + net[far]) / 2


def _weighted_rows(
    rows: Integers, columns: Integers, weights: Floats | Sequence[float], shape: tuple[int, int]
) -> sparse.csr_matrix:
    """A matrix in which each of `rows` has `weights` in its `columns`, along their last axis."""
    rows, columns, weights = np.broadcast_arrays(rows[..., None], columns, weights)
    return sparse.csr_matrix((weights.ravel(), (rows.ravel(), columns.ravel())), shape)
