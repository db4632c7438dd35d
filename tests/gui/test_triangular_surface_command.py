"""Triangular Surface in the window: its three kinds, and the control net."""

import FreeCAD
import numpy as np
import Part
import pytest
from PySide import QtGui

import ContourWorkbench as contour
from ContourWorkbench.gui.panel import Panel
from support import window
from support.decorations import drawn_points
from support.documents import show
from support.triangles import lattice_rows, open_corner, rounded_corner, triangle_net

COMMAND = "Contour_TriangularSurface"


def test_three_edges_are_filled_and_sewn_in_one_step(doc):
    rounded, ball = rounded_corner()
    source, steps = show(doc, rounded), doc.UndoCount
    rims = [edge for edge in ball.Edges if not edge.Degenerated]
    numbers = [n for n, edge in enumerate(rounded.Edges, 1) if any(map(edge.isSame, rims))]
    panel = window.press(COMMAND, *((source, f"Edge{number}") for number in numbers))
    assert (panel.obj.Shape.ShapeType, source.Visibility) == ("Face", True)
    window.enter(panel, "Sew", True)
    window.click("Ok")
    assert (doc.TrianglePatch.Shape.ShapeType, source.Visibility) == ("Solid", False)
    assert "sew=True)" in window.console_text().splitlines()[-3]
    assert doc.UndoCount == steps + 1
    doc.undo()
    assert (doc.Objects, source.Visibility) == ([source], True)


def test_cancel_shows_a_sewn_source_again(doc):
    source = show(doc, open_corner())
    assert window.press(COMMAND, source).obj.Shape.ShapeType == "Solid"
    window.click("Cancel")
    assert (doc.Objects, source.Visibility) == ([source], True)


@pytest.mark.parametrize(
    ("kind", "faces"),
    [("Bezier triangle or fill", 1), ("Lattice surface", 4), ("Closed surface", 8)],
)
def test_each_kind_starts_without_a_selection(doc, kind, faces):
    window.enter(window.press(COMMAND), "Kind", kind)
    if kind == "Closed surface":
        window.enter(Panel.current, "Polyhedron", "octahedron")
    else:
        window.enter(Panel.current, "Size", 3)
    window.click("Ok")
    (surface,) = doc.Objects
    assert (surface.Shape.isValid(), len(surface.Shape.Faces)) == (True, faces)


def test_selected_points_can_be_cut_into_rows(doc):
    points = np.concatenate(lattice_rows([4, 4, 4], seed=1))
    panel = window.press(COMMAND, show(doc, [Part.Vertex(*point) for point in points]))
    assert "12 points are not a triangular number" in panel.message.text()
    panel.form.findChild(QtGui.QLineEdit, "RowLengths").setText("4 4 4")
    window.click("Ok")
    assert len(doc.LatticeSurface.Shape.Faces) == 12


def test_the_net_follows_the_points_hides_and_reopens(doc, tmp_path):
    net = triangle_net(2, seed=1)
    patch = contour.make_triangle_patch(triangle_net(2))
    patch.Points = [FreeCAD.Vector(*point) for point in net]
    doc.recompute()
    assert drawn_points(patch)[1] == pytest.approx(net, abs=1e-5)
    patch.ViewObject.ShowNet = False
    assert drawn_points(patch) == []
    patch.ViewObject.ShowNet = True
    doc.saveAs(str(tmp_path / "patch.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    patch = FreeCAD.openDocument(str(tmp_path / "patch.FCStd")).TrianglePatch
    window.settle(0.05)
    assert drawn_points(patch)[1] == pytest.approx(net, abs=1e-5)
    patch.Visibility = False
    assert drawn_points(patch) == []
