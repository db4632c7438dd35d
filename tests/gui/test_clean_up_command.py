"""Clean Up in the window."""

import FreeCADGui
import Part
from FreeCAD import Vector
from pytest import approx

from support import window
from support.documents import polygon, show


def source(doc):
    border = polygon([(0.5, 0), (60, 0), (60, 40), (0, 40), (0, 0)], closed=False)
    hole = Part.makeCircle(5, Vector(40, 25))
    return show(doc, [border, hole, hole.copy()])


def headings(panel):
    return [panel.list.topLevelItem(row).text(0) for row in range(panel.list.topLevelItemCount())]


def test_the_counts_and_marks_follow_the_gap(doc):
    panel = window.press("Contour_CleanUp", source(doc))
    assert {"Gaps closed: 0", "Doubles removed: 1", "Open ends: 2"} <= {*headings(panel)}
    window.enter(panel, "Gap", 0.5)
    assert {"Gaps closed: 1", "Open ends: 0"} <= {*headings(panel)}
    assert [flaw.kind for flaw in panel.marks.flaws] == ["gap", "double"]
    window.click("Ok")
    assert "make_cleaned(" in window.console_text() and doc.Cleaned.Shape.Wires[0].isClosed()


def test_a_click_zooms_to_the_flaw_and_cancel_leaves_no_mark(doc):
    drawing = source(doc)
    window.look("Top")
    view = FreeCADGui.getDocument(doc.Name).ActiveView
    nodes = view.getSceneGraph().getNumChildren()
    panel = window.press("Contour_CleanUp", drawing)
    panel.list.setCurrentItem(panel.list.topLevelItem(4).child(0))
    camera = view.getCameraNode()
    assert camera.position.getValue().getValue()[:2] == approx((0.5, 0), abs=1e-3)
    assert camera.height.getValue() == approx(20)
    window.click("Cancel")
    assert doc.Objects == [drawing] and view.getSceneGraph().getNumChildren() == nodes
