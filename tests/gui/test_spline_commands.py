"""Fit Spline, Fair and Intersections in the window."""

import numpy as np
import Part
from FreeCAD import Vector
from pytest import approx

from support import window
from support.documents import SQUARE, polygon, show
from support.splines import noisy_dome, noisy_parabola

LOOPED = [(0, 0), (50, 0), (50, -10), (40, -10), (40, 30), (0, 30)]


def last_call():
    return next(line for line in window.console_text().splitlines()[::-1] if "contour.make" in line)


def test_fit_spline(doc):
    x = np.linspace(0, 60, 50)
    source = show(doc, polygon(np.column_stack([x, 5 * np.sin(x / 6)]).tolist(), closed=False))
    panel = window.press("Contour_FitSpline", source)
    assert 0 < panel.obj.Deviation.Value <= 0.01
    window.enter(panel, "Poles", 4)
    assert "set Poles to 0" in panel.message.text()
    window.click("Ok")
    assert doc.SplineFit.Shape.Edges[0].Curve.NbPoles == 4 and last_call().endswith("poles=4)")


def test_fair_and_cancel(doc):
    source = show(doc, noisy_parabola())
    panel = window.press("Contour_Fair", source)
    window.enter(panel, "Tolerance", 0.08)
    assert panel.fields["InflectionsAfter"].widget.text() == "0"
    assert not panel.fields["KeepBoundary"].widget.isVisible()
    window.click("Cancel")
    assert doc.Objects == [source] and source.Visibility


def test_fair_a_face(doc):
    panel = window.press("Contour_Fair", show(doc, noisy_dome(count=5)))
    assert panel.fields["KeepBoundary"].widget.isVisible()
    window.click("Ok")
    assert doc.Faired.Shape.Faces and doc.Faired.Deviation.Value > 0


def test_intersections_between_two_objects_are_listed(doc):
    square, circle = show(doc, polygon(SQUARE)), show(doc, Part.makeCircle(5, Vector(5, 5)))
    panel = window.press("Contour_Intersections", square, circle)
    assert panel.list.count() == 4 and panel.list.item(0).text().startswith("touch (5, 0)")
    assert "1" in panel.fields["Tolerance"].widget.text()  # and not 0.0000 mm
    marks = panel.obj.ViewObject.Proxy.root
    plain = marks.getNumChildren()
    panel.list.setCurrentRow(2)
    assert marks.getNumChildren() == plain + 1
    window.click("Ok")
    assert doc.Intersections.Touches == 4 and square.Visibility and circle.Visibility
    assert "tolerance" not in last_call()


def test_a_wire_without_loops_takes_its_sources_place(doc):
    source = show(doc, polygon(LOOPED))
    window.enter(window.press("Contour_Intersections", source), "Result", "remove_loops")
    window.click("Ok")
    assert doc.Intersections.Shape.Length == approx(140) and not source.Visibility
    assert last_call().endswith("result='remove_loops')")
    doc.undo()
    assert doc.Objects == [source] and source.Visibility
