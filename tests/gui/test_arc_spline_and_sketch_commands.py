"""The panels of Arc Spline and To Sketch."""

import Part
import pytest
from FreeCAD import Vector

import ContourWorkbench as contour
from ContourWorkbench.gui.panel import Panel
from support import window
from support.documents import PLATE, show, sketch


def test_a_point_file_with_a_given_tangent(doc, tmp_path):
    path = tmp_path / "points.csv"
    path.write_text("0;0\n10,5;8\n20;oops\n")
    panel = window.press("Contour_ArcSpline")
    panel.load(str(path))
    assert "line 3" in panel.message.text()
    path.write_text("0;0\n10,5;8\n20;3\n30;9\n")
    panel.load(str(path))
    window.enter(panel, "Method", "through")
    window.enter(panel, "StartTangentGiven", True)
    window.enter(panel, "StartTangent", 90)
    window.click("Ok")
    first = doc.ArcSpline.Shape.Edges[0]
    assert tuple(first.tangentAt(first.FirstParameter)) == pytest.approx((0, 1, 0))
    assert doc.ArcSpline.Shape.distToShape(Part.Vertex(10.5, 8, 0))[0] < 1e-7


def test_to_sketch_is_made_on_ok_and_undoes_in_one_step(doc):
    rounded = contour.make_rounded(sketch(doc, PLATE), 4)
    before = doc.Objects
    window.press("Contour_ToSketch", rounded)
    window.click("Cancel")
    assert doc.Objects == before
    window.press("Contour_ToSketch", rounded)
    window.click("Ok")
    assert doc.Sketch001.ConstraintCount == 12 and not rounded.Visibility
    assert "contour.to_sketch(" in window.console_text().splitlines()[-2]
    doc.undo()
    assert doc.Objects == before and rounded.Visibility


def test_to_sketch_fits_a_curve_within_the_typed_tolerance(doc):
    ellipse = show(doc, Part.Ellipse(Vector(), 6, 3).toShape())
    panel = window.press("Contour_ToSketch", ellipse)
    window.enter(panel, "tolerance", 0.2)
    window.click("Ok")
    assert 4 <= len(doc.Sketch.Geometry) <= 6 and Panel.current is None
