"""Panels open and close properly after other documents have come and gone, and after a fault."""

import sys

import FreeCAD
import FreeCADGui
import pytest

from ContourWorkbench.gui.panel import Panel
from support import window
from support.documents import SQUARE, polygon, show
from support.user import report_view

DOCUMENTS = 8
"""Enough for some 3D view to get the address of a deleted one."""


def round_a_square_in_a_new_document():
    document = FreeCAD.newDocument("Next")
    panel = window.press("Contour_RoundCorners", show(document, polygon(SQUARE)))
    assert panel is not None
    panel.tool.take_keys()
    window.click("Ok")
    assert Panel.current is None and len(document.Objects[-1].Shape.Edges) >= 4
    return document


def test_a_panel_opens_while_another_workbench_holds_the_views_of_closed_documents():
    held = []
    for _ in range(DOCUMENTS):
        foreign = FreeCAD.newDocument("Foreign")
        held.append(FreeCADGui.getDocument(foreign.Name).ActiveView.graphicsView())
        FreeCAD.closeDocument(foreign.Name)
        window.settle()
        round_a_square_in_a_new_document()


def test_the_view_that_a_panel_worked_in_is_forgotten_with_its_document():
    for _ in range(DOCUMENTS):
        name = round_a_square_in_a_new_document().Name
        view = FreeCADGui.getDocument(name).ActiveView.graphicsView()
        FreeCAD.closeDocument(name)
        window.settle()
        with pytest.raises(RuntimeError, match="already deleted"):
            view.width()


def test_closing_another_document_leaves_the_panel_open_and_the_report_view_empty(doc):
    other = FreeCAD.newDocument("Other", hidden=True)
    FreeCAD.setActiveDocument(doc.Name)
    panel = window.press("Contour_RoundCorners", show(doc, polygon(SQUARE)))
    before = report_view()
    FreeCAD.closeDocument(other.Name)
    assert report_view() == before
    assert Panel.current is panel and FreeCADGui.Control.activeDialog()


def test_a_fault_in_ok_is_reported_and_leaves_the_panel_to_be_cancelled(doc, monkeypatch):
    square = show(doc, polygon(SQUARE))
    panel = window.press("Contour_RoundCorners", square)
    reported = []
    monkeypatch.setattr(sys, "excepthook", lambda kind, error, trace: reported.append(kind))
    monkeypatch.setattr(panel, "accept", lambda: 1 / 0)
    window.click("Ok")
    assert reported == [ZeroDivisionError] and FreeCADGui.Control.activeDialog()
    window.click("Cancel")
    assert doc.Objects == [square]
