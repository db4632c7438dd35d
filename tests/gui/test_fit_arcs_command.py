"""Fit Arcs in the window."""

import Part
from FreeCAD import Placement, Rotation, Units, Vector
from pytest import approx

import ContourWorkbench as contour
from support import window
from support.documents import show

COMMAND = "Contour_FitArcs"


def half_ellipse(doc):
    arc = Part.Ellipse(Vector(), 60, 25).toShape(0, 3)
    return show(doc, [arc, Part.makeLine(*(vertex.Point for vertex in arc.Vertexes))])


def marked(panel):
    """The smooth and the sharp marks, in the document's coordinates."""
    return [
        [
            panel.obj.Placement.multVec(Vector(*point.getValue()))
            for point in panel.marks.getChild(index).getChild(2).point.getValues()
        ]
        for index in (1, 2)
    ]


def test_the_count_the_deviation_and_the_marks_follow_the_tolerance(doc):
    source = half_ellipse(doc)
    source.Placement = Placement(Vector(1, 2, 3), Rotation(Vector(1, 0, 1), 30))
    panel = window.press(COMMAND, source)
    fine = panel.obj.Pieces
    window.enter(panel, "Tolerance", 0.2)
    assert panel.fields["Pieces"].widget.text() == str(len(panel.obj.Shape.Edges))
    assert panel.obj.Pieces < fine and 0.01 < panel.obj.Deviation.Value <= 0.2
    shown = Units.Quantity(panel.fields["Deviation"].widget.text())
    assert shown.Value == approx(panel.obj.Deviation.Value, rel=0.01)
    smooth, sharp = marked(panel)
    assert (len(smooth), len(sharp)) == (panel.obj.Pieces - 2, 2)
    for mark in smooth + sharp:
        gap = min((vertex.Point - mark).Length for vertex in panel.obj.Shape.Vertexes)
        assert gap == approx(0, abs=1e-4)
    window.click("Ok")
    assert doc.ArcFit.ViewObject.RootNode.findChild(panel.marks) == -1
    assert "make_arc_fit(" in window.console_text() and "tolerance=0.2" in window.console_text()


def test_an_error_shows_in_the_panel_and_cancel_restores(doc):
    fit = contour.make_arc_fit(lambda t: (t, t * t), interval=(-3, 3))
    pieces, panel = fit.Pieces, window.double_click(fit)
    window.enter(panel, "Side", "outside")
    assert "open here" in panel.message.text() and panel.marks.getNumChildren() == 0
    window.click("Cancel")
    assert (fit.Side, fit.Pieces, len(fit.Shape.Edges)) == ("both", pieces, pieces)


def test_deleting_the_object_closes_its_panel(doc):
    panel = window.press(COMMAND, half_ellipse(doc))
    doc.removeObject(panel.obj.Name)
    window.settle()
    assert type(panel).current is None
