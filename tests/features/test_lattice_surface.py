"""make_lattice_surface: the ways to give rows, and what the object then follows."""

import numpy as np
import Part
import pytest
from FreeCAD import Vector

import ContourWorkbench as contour
from support.documents import polygon, show
from support.triangles import largest_crease, largest_curvature_jump, lattice_rows

ROWS = lattice_rows([1, 2, 3, 4], seed=1)
FLAT = lattice_rows([1, 2, 3, 4])


def test_rows_make_one_smooth_shell_that_survives_step(doc, tmp_path):
    shell = contour.make_lattice_surface(ROWS).Shape
    assert (shell.ShapeType, shell.isValid(), len(shell.Faces)) == ("Shell", True, 9)
    shell.exportStep(str(tmp_path / "lattice.step"))
    again = Part.read(str(tmp_path / "lattice.step"))
    assert (again.isValid(), len(again.Edges)) == (True, 18)
    assert max(largest_crease(again), largest_curvature_jump(again)) < 1e-6


def test_every_way_to_give_the_rows_makes_the_same_surface(doc, tmp_path):
    np.savetxt(tmp_path / "net.csv", np.concatenate(ROWS), delimiter=",")
    ways = [
        [[Vector(*point) for point in row] for row in ROWS],
        ROWS[::-1],
        [row[::-1] for row in ROWS],
        np.concatenate(ROWS),
        tmp_path / "net.csv",
        show(doc, [Part.Vertex(*point) for point in np.concatenate(ROWS)]),
        [show(doc, Part.Vertex(*ROWS[0][0])), *(show(doc, polygon(r, False)) for r in ROWS[1:])],
    ]
    area = contour.make_lattice_surface(ROWS).Shape.Area
    assert [contour.make_lattice_surface(w).Shape.Area for w in ways] == pytest.approx([area] * 7)


def test_a_square_grid_of_heights_covers_its_square(doc):
    grid = np.array([[(x, y, 0) for x in range(0, 40, 10)] for y in range(0, 30, 10)])
    assert contour.make_lattice_surface(grid).Shape.Area == pytest.approx(600)


@pytest.mark.parametrize("continuity", ["curvature", "slope"])
def test_interpolation_passes_through_the_points(doc, continuity):
    surface = contour.make_lattice_surface(ROWS, continuity=continuity)
    vertices = [Part.Vertex(*point) for point in np.concatenate(ROWS)]
    assert surface.Shape.distToShape(vertices[4])[0] > 0.01
    surface.Interpolate = True
    doc.recompute()
    assert max(surface.Shape.distToShape(vertex)[0] for vertex in vertices) < 1e-6
    assert largest_crease(surface.Shape) < 1e-9


def test_a_twisted_net_gets_a_warning(doc):
    assert contour.make_lattice_surface(ROWS).Warnings == []
    twisted = contour.make_lattice_surface([ROWS[0], ROWS[1][::-1], *ROWS[2:]])
    assert "the net doubles back between points" in twisted.Warnings[0]


@pytest.mark.parametrize(
    ("rows", "keywords", "message"),
    [
        ([], {}, "no points"),
        ([ROWS[0], ROWS[2]], {}, "row 1 has 3 points after a row of 1"),
        ([[], ROWS[1]], {}, "none empty"),
        (np.concatenate(ROWS)[:8], {}, "8 points are not a triangular number"),
        (np.concatenate(ROWS), {"row_lengths": [3, 3]}, "add up to 6, but there are 10"),
        (ROWS, {"continuity": "G3"}, "continuity must be one of"),
        (lattice_rows([3, 3]), {"continuity": "slope"}, "needs rows of 1, 2, 3"),
        ([FLAT[0], FLAT[1][::-1], *FLAT[2:]], {}, "folds over"),
    ],
)
def test_bad_rows_are_named(doc, rows, keywords, message):
    with pytest.raises(contour.ContourError, match=message):
        contour.make_lattice_surface(rows, **keywords)
    assert doc.Objects == []
