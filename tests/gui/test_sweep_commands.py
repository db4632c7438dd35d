"""Blended Curve, Smooth Corners, Sweep and Pipe in the window."""

import math

import Part
import pytest
from FreeCAD import Vector
from PySide import QtGui
from pytest import approx

from support import window
from support.documents import PLATE, arc, line, polygon, radii, show, sketch
from support.rails import FIGURE_3, turtle
from support.sweeps import circle, rail_object, rectangle, stand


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


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("rail", "profile"),
    [
        (line((0, 0), (30, 0)), polygon([(0, 0), (4, 0), (0, 2)])),
        (line((0, 0), (5, 0)), circle(20)),
        (polygon([(-50, 0), (50, 0), (50, 60), (-50, 60)]), rectangle(8, 4, centre=(4, 2))),
        (polygon([(-50, 0), (50, 0), (50, 60), (-50, 60)]), arc((0, 0), (3, 3), (6, 0))),
    ],
)
def test_sweep_tells_rail_from_profile_in_either_order(doc, rail, profile, order):
    objects = [show(doc, rail), stand(doc, profile)]
    panel = window.press("Contour_Sweep", *objects[::order])
    assert panel.obj.Base[0][0] is objects[0]
    window.click("Cancel")


def test_a_button_swaps_rail_and_profile(doc):
    rail, profile = show(doc, line((0, 0), (30, 0))), stand(doc, circle(2))
    panel = window.press("Contour_Sweep", rail, profile)
    for base, solid in ((profile, False), (rail, True)):
        panel.form.findChild(QtGui.QPushButton, "Swap").click()
        panel.preview()
        assert (panel.obj.Base[0][0], panel.obj.Solid) == (base, solid)
    window.click("Ok")
    assert doc.Sweep.Shape.Volume == approx(120 * math.pi)


def test_sweep_takes_a_point_and_goes_straight(doc):
    tip, rail = show(doc, Part.Vertex(30, 0, 0)), show(doc, line((0, 0), (30, 0)))
    panel = window.press("Contour_Sweep", tip, stand(doc, rectangle(4, 2)), rail)
    window.enter(panel, "Between", "Straight")
    window.click("Ok")
    assert doc.Sweep.Shape.Volume == approx(80)
    assert 'between="straight"' in recorded_call().replace("'", '"')


def test_pipe_mitres_a_polyline_or_bends_it(doc):
    panel = window.press("Contour_Pipe", show(doc, polygon([(0, 0), (30, 0), (30, 30)], False)))
    assert panel.obj.Shape.Volume == approx(4 * math.pi * 60, rel=1e-5)
    window.enter(panel, "BendRadius", 10)
    window.click("Ok")
    assert doc.Pipe.Shape.Volume == approx(4 * math.pi * (40 + 5 * math.pi))
    assert recorded_call().endswith("bend_radius=10)")
