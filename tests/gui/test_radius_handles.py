"""Dragging radii with the real pointer."""

import math

import pytest
from FreeCAD import Placement, Rotation, Vector

import ContourWorkbench as contour
from support import mouse, window
from support.documents import radii, sketch

RECTANGLE = [(0, 0), (60, 0), (60, 30), (0, 30)]


def handle(radius):
    """The middle of an arc in the corner at the origin."""
    return Vector(1, 1) * radius * (1 - math.sqrt(0.5))


def test_a_handle_drags_one_radius_and_stops_at_the_largest_that_fits(doc):
    source = sketch(doc, RECTANGLE)
    source.Placement = pose = Placement(Vector(5, 0, 7), Rotation(20, 0, 25))
    rounded = contour.make_rounded(source, 4)
    window.double_click(rounded)
    mouse.frame((25, 20, 0), 60)
    mouse.drag(pose.multVec(handle(4)), pose.multVec(handle(15)))
    assert radii(rounded.Shape) == pytest.approx([4, 4, 4, 15], abs=0.6)
    mouse.drag(pose.multVec(handle(15)), pose.multVec(handle(70)))
    assert rounded.Corners == {"Vertex1": "26 mm"} and rounded.isValid()
    mouse.key("ctrl+z")
    mouse.drag(pose.multVec(handle(15)), pose.multVec(handle(-10)))
    assert radii(rounded.Shape) == pytest.approx([4] * 3)
    mouse.click(pose.Base, times=2)
    assert rounded.Corners == {}


def test_a_dragged_radius_is_in_the_recorded_call(doc):
    window.press("Contour_RoundCorners", sketch(doc, RECTANGLE))
    mouse.frame((30, 15, 0), 60)
    mouse.drag(handle(15), handle(6))
    mouse.key("Return")
    assert radii(doc.Rounded.Shape)[0] == pytest.approx(6, abs=0.6)
    assert "corners={'Vertex1': " in window.console_text().splitlines()[-3]
