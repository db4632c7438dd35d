"""Sabin 3.3 and 3.4: the generated basis functions against the published nets and constants."""

from collections import defaultdict

import numpy as np
import pytest

from ContourWorkbench import ContourError
from ContourWorkbench.geometry.surfaces.triangles import patches
from ContourWorkbench.geometry.surfaces.triangles.bases import DIRECTIONS, Triangle, lattice_basis
from ContourWorkbench.geometry.surfaces.triangles.spheres import POLYHEDRA, polyhedron_named

QUARTIC = """
             1   1   1   1
       1   2   3   4   3   2   1
     1   3   4   6   6   4   3   1
   1   4   6   8  10   8   6   4   1
 1   3   6  10  12  12  10   6   3   1
   2   4   8  12  12  12   8   4   2
 1   3   6  10  12  12  10   6   3   1
   1   4   6   8  10   8   6   4   1
     1   3   4   6   6   4   3   1
       1   2   3   4   3   2   1
             1   1   1   1
"""
CUBIC = """
     1   1   1
   1   2   2   1
 1   2   3   2   1
   1   2   2   1
     1   1   1
"""

b = (5**0.5 - 1) / 2
A, B, C, D, E, F = 1 - b / 2, 1.5 + b / 2, b / 8, 19 / 8 - 2 * b, 3 * b / 4 - 0.25, 0.5 + 3 * b
P, Q = (1 + 3 * B) / 4, (1 + 3 * A) / 4

# The divisor; then the nets on the function's own face, an edge neighbour and a vertex neighbour.
SPHERE_NETS = {
    "tetrahedron": (18, [6, 8, 8, 8, 21, 8, 6, 8, 8, 6], [6, 8, 2, 8, -1, 0, 6, 2, 0, 0], None),
    "octahedron": (
        12,
        [3, 5, 5, 5, 12, 5, 3, 5, 5, 3],
        [3, 5, 1, 5, 0, 0, 3, 1, 0, 0],
        [3, 1, 1, 0, 0, 0, 0, 0, 0, 0],
    ),
    "icosahedron": (
        5,
        [1, P, P, B, F, B, P, F, F, P, 1, P, B, P, 1],
        [1, P, Q, B, D, A / 2, P, D, E, 0, 1, Q, A / 2, 0, 0],
        [1, Q, 1 / 4, A / 2, C, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
    ),
}

ORDERS = [(0, 0, 0), (1, 1, 1), (2, 2, 2), (3, 3, 3), (4, 4, 4), (0, 1, 1), (1, 1, 2), (1, 2, 2)]


def diagram(function):
    """The coefficients that are not zero, in rows from the top."""
    rows = defaultdict(dict)
    for triangle, net in function.pieces.items():
        sites = patches.exponents(function.degree) @ triangle.corners
        for (x, y), value in zip(sites[net != 0], net[net != 0], strict=True):
            assert rows[y].setdefault(x, value) == value
    return [[rows[y][x] for x in sorted(rows[y])] for y in sorted(rows, reverse=True)]


@pytest.mark.parametrize(
    ("order", "text", "divisor", "triangles"), [(2, QUARTIC, 24, 24), (1, CUBIC, 3, 13)]
)
def test_lattice_nets(order, text, divisor, triangles):
    function = lattice_basis(order, order, order)
    assert diagram(function) == [list(map(int, row.split())) for row in text.strip().splitlines()]
    assert (function.divisor, len(function.pieces)) == (divisor, triangles)


@pytest.mark.parametrize("orders", ORDERS)
def test_lattice_functions_sum_to_one(orders):
    function = lattice_basis(*orders)
    for inverted in (0, 1):
        total = sum(net for place, net in function.pieces.items() if place.inverted == inverted)
        assert (total == function.divisor).all()


def jump_across(function, side, order):
    """The largest jump of a derivative across this side of any upright triangle."""
    zero, jumps = np.zeros(patches.point_count(function.degree)), []
    step_x, step_y = [(0, 0), (-1, 0), (0, -1)][side]
    for x, y in np.ndindex(12, 12):
        pair = Triangle(x - 6, y - 6, 0), Triangle(x - 6 + step_x, y - 6 + step_y, 1)
        near, far = (function.pieces.get(triangle, zero)[:, None] for triangle in pair)
        for _ in range(order):
            near = patches.derivative(near, patches.inward_from(side))
            far = patches.derivative(far, -patches.inward_from(side))
        row = patches.row_along(patches.degree_of(near), side)
        jumps.append(np.abs(near[row] - far[row][::-1]).max())
    return max(jumps)


@pytest.mark.parametrize("orders", ORDERS)
def test_lattice_functions_have_exactly_the_asked_continuity(orders):
    function = lattice_basis(*orders)
    sides = {(1, 0): 2, (-1, 1): 0, (0, -1): 1}
    for direction, order in zip(DIRECTIONS, orders, strict=True):
        jumps = [jump_across(function, sides[direction], k) for k in range(order + 2)]
        assert max(jumps[:-1]) == 0 < jumps[-1]


def test_impossible_orders_are_refused():
    with pytest.raises(ContourError, match="no basis has the orders"):
        lattice_basis(0, 0, 3)


@pytest.mark.parametrize("name", POLYHEDRA)
def test_sphere_nets(name):
    polyhedron = polyhedron_named(name)
    divisor, own, by_edge, by_vertex = SPHERE_NETS[name]
    powers, home = patches.exponents(polyhedron.degree), polyhedron.faces[0]
    assert polyhedron.basis.sum(axis=0) == pytest.approx(1)
    for face, net in zip(polyhedron.faces, polyhedron.basis[0], strict=True):
        shared = np.isin(face, home)
        nearness = (polyhedron.vertices[face] @ polyhedron.centres[0]).round(9)
        turned = net[patches.index_of(powers @ patches.CORNERS[np.argsort(-nearness)])]
        expected = [np.zeros(len(net)), by_vertex, by_edge, own][shared.sum()]
        assert divisor * turned == pytest.approx(expected, abs=1e-12)
