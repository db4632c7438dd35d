"""The V-Carve command, through its button and panel."""

import Part
from pytest import approx

import ContourWorkbench as contour
from ContourWorkbench.gui.panel import Panel
from support import curves, window
from support.documents import line, show

COMMAND = "Contour_VCarve"


def test_a_carving_is_made_edited_and_undone(doc):
    letters = contour.make_lettering("I", curves.SANS, 74.65)  # 10.1 mm wide
    panel = window.press(COMMAND, letters)
    window.enter(panel, "tool_angle", 120)
    assert panel.carving.deepest.text().startswith("2.91")
    window.click("Ok")
    assert "make_carving(" in window.console_text() and doc.VCarve.Depth.Value < 3

    window.double_click(doc.VCarve)
    panel = Panel.current
    for name, value in {"tool_angle": 90, "flat_depth": 2, "clearing_diameter": 4}.items():
        window.enter(panel, name, value)
    window.click("Ok")
    assert [one.Depth.Value for one in doc.Job.Operations.Group] == approx([2, 2])
    assert float(doc.VCarve.ToolController.Tool.CuttingEdgeAngle) == approx(90)
    assert contour.check_job(doc.Job) == []

    before = doc.Objects
    window.double_click(doc.CarvingFloor)
    window.enter(Panel.current, "clearing_diameter", 0)
    window.click("Cancel")
    assert set(doc.Objects) == set(before) and contour.check_job(doc.Job) == []
    doc.undo()
    doc.recompute()
    assert len(doc.Job.Operations.Group) == 1 and doc.VCarve.Depth.Value == approx(2.916, abs=0.01)


def test_an_open_line_is_refused_in_the_panel(doc):
    source = show(doc, line((0, 0), (20, 0)))
    assert "cut on it" in window.press(COMMAND, source).message.text()
    window.click("Cancel")
    assert doc.Objects == [source]


def test_the_panel_refuses_to_carve_through_the_sheet(doc):
    panel = window.press(COMMAND, show(doc, Part.makeCircle(4)))
    for name, value in {"tool_angle": 90, "flat_depth": 0, "thickness": 3}.items():
        window.enter(panel, name, value)
    assert "in stock of 3 mm" in panel.message.text()
    window.enter(panel, "thickness", 6)
    window.click("Ok")
    window.enter(window.double_click(doc.VCarve), "thickness", 8)
    window.click("Ok")
    assert doc.Job.Stock.Shape.BoundBox.ZLength == approx(8)
