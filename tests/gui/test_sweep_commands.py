"""Blended Curve, Smooth Corners, Sweep and Pipe in the window."""

import math

import Part
from FreeCAD import Vector
from PySide import QtGui
from pytest import approx

from support import window
from support.documents import PLATE, arc, line, polygon, radii, show, sketch
from support.rails import FIGURE_3, turtle
from support.sweeps import rail_object, rectangle, stand


def recorded_call():
    return [text for text in window.console_text().splitlines() if "contour.make_" in text][-1]


def test_blended_curve_takes_a_tangent(doc):
    panel = window.press("Contour_BlendedCurve", sketch(doc, PLATE, closed=False))
    panel.fields["StartTangent"].widget.findChildren(QtGui.QAbstractSpinBox)[2].setValue(1)
    window.click("Ok")
    edge = doc.BlendedCurve.Shape.Edges[0]
    assert edge.tangentAt(edge.FirstParameter).isEqual(Vector(0, 0, 1), 1e-9)
    assert recorded_call().endswith("start_tangent=(0, 0, 1))")


def test_smooth_corners_lists_the_corners_of_a_polyline_in_space(doc):
    panel = window.press("Contour_SmoothCorners", show(doc, polygon(FIGURE_3, False)))
    assert panel.table.rowCount() == 3
    window.enter(panel, "Radius", 4)
    window.enter(panel, "Transition", 0.5)
    window.click("Ok")
    assert radii(doc.SmoothCorners.Shape) == approx([4] * 3)
    assert recorded_call().endswith("radius=4, transition=0.5)")


def test_sweep_makes_a_solid_of_a_closed_profile(doc):
    rail, profile = show(doc, line((0, 0), (30, 0))), stand(doc, rectangle(4, 2))
    assert window.press("Contour_Sweep", rail) is None
    assert "Select the rail" in window.message()
    panel = window.press("Contour_Sweep", rail, profile)
    window.enter(panel, "Turns", 1)
    window.enter(panel, "Twist", 90)
    window.click("Ok")
    assert doc.Sweep.Shape.Volume == approx(240, rel=1e-5)
    assert recorded_call().endswith("solid=True, twist=450)")
    assert doc.Sweep.ViewObject.claimChildren() == [rail, profile]


def test_sweep_knows_a_second_rail_and_lets_it_be_changed(doc):
    rails = [show(doc, line((0, y), (30, y))) for y in (0, 10)]
    profile = show(doc, arc((0, 0, 0), (0, 5, 5), (0, 10, 0)))
    panel = window.press("Contour_Sweep", *rails, profile)
    assert panel.obj.Shape.Area == approx(150 * math.pi, rel=1e-5)
    window.enter(panel, "SecondRail", "None")
    assert (len(panel.obj.Profiles), panel.obj.SecondRail) == (2, [])
    window.click("Cancel")
    assert doc.Objects == [*rails, profile]


def test_pipe_shows_its_limit_and_keeps_the_panel_open_beyond_it(doc):
    panel = window.press("Contour_Pipe", rail_object(doc, turtle(30, (10, 270), 7)))
    assert panel.fields["Limit"].widget.text().startswith("End to body, at (")
    window.enter(panel, "Radius", 4)
    assert not panel.accept()
    window.enter(panel, "Radius", 2)
    window.click("Ok")
    assert doc.Pipe.Shape.Volume == approx(4 * math.pi * (37 + 15 * math.pi))


def test_pipe_runs_along_one_edge_of_a_body(doc):
    panel = window.press("Contour_Pipe", (show(doc, Part.makeBox(30, 30, 30)), "Edge1"))
    assert panel.obj.Shape.Volume == approx(30 * math.pi)
    window.click("Cancel")
