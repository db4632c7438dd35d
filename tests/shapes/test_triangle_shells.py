"""The Part faces of triangular patches are exact, valid and smooth, by OpenCASCADE's measure."""

import numpy as np
import Part
import pytest
from FreeCAD import Vector

from ContourWorkbench.geometry.surfaces.triangles import patches
from ContourWorkbench.geometry.surfaces.triangles.lattice import Lattice
from ContourWorkbench.geometry.surfaces.triangles.lattice_surfaces import (
    cubic_surface,
    quartic_surface,
)
from ContourWorkbench.shapes.write.triangles import HIGHEST_DEGREE, face_of, shell_of
from support.triangles import largest_crease, largest_curvature_jump, lattice_rows, triangle_net


@pytest.mark.parametrize("degree", [1, 2, 3, 8, 9, HIGHEST_DEGREE])
def test_a_face_is_its_patch_and_no_more(degree):
    net = triangle_net(degree, seed=degree)
    face = face_of(net)
    assert face.isValid()
    for point in patches.evaluate(net, np.random.default_rng(1).dirichlet([2, 2, 2], 5)):
        place = face.Surface.parameter(Vector(*point))
        assert (face.valueAt(*place) - Vector(*point)).Length < 1e-7
        assert face.isPartOfDomain(*place)
    assert face_of(triangle_net(degree)).Area == pytest.approx(3**0.5 * 25 * degree**2)


@pytest.mark.parametrize(("scale", "offset"), [(1e-3, 0), (1, 1e6), (2e4, 0)])
@pytest.mark.parametrize("degree", [4, 14])
def test_faces_are_valid_at_any_size_and_place(degree, scale, offset):
    assert face_of(triangle_net(degree, seed=1) * scale + offset).isValid()


@pytest.mark.parametrize("lengths", [[1, 2, 3, 4, 5], [4, 4, 4], [2, 2], [2, 3, 2], [3, 4, 4, 3]])
def test_the_quartic_keeps_slope_and_curvature(lengths):
    shell = shell_of(quartic_surface(Lattice(lengths), np.concatenate(lattice_rows(lengths, 1))))
    assert isinstance(shell, Part.Shell)
    assert shell.isValid()
    assert largest_crease(shell) < 1e-9
    assert largest_curvature_jump(shell) < 1e-9


@pytest.mark.parametrize("lengths", [[1, 2, 3], [5, 4, 3, 2, 1]])
def test_the_cubic_keeps_slope_but_not_curvature(lengths):
    shell = shell_of(cubic_surface(Lattice(lengths), np.concatenate(lattice_rows(lengths, 2))))
    assert shell.isValid()
    assert largest_crease(shell) < 1e-9
    assert largest_curvature_jump(shell) > 1e-3
