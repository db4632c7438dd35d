"""Trace and Centre Line in the window."""

import Part
from pytest import approx

from support import window
from support.documents import show
from support.pictures import looped_stroke, penned, saved

GREY = 1 - penned([looped_stroke(1)], 3, 110, 130)


def test_a_chosen_file_previews_over_its_picture_and_is_recorded(doc, tmp_path):
    panel = window.press("Contour_Trace")
    assert panel.obj.Shape.isNull() and panel.backdrop.getNumChildren() == 0
    panel.file.line.setText(str(saved(GREY, tmp_path / "loop.png")))
    window.await_preview(panel)
    assert len(panel.obj.Shape.Wires) == 2 and panel.backdrop.getNumChildren() == 1
    window.enter(panel, "Width", 55)
    window.enter(panel, "CentreLine", True)
    window.click("Ok")
    assert "loop.png', width=55, centre_line=True)" in window.console_text()
    assert len(doc.Trace.Shape.Wires) == 1

    colour = doc.Trace.ViewObject.LineColor
    (tmp_path / "loop.png").unlink()
    panel = window.double_click(doc.Trace)
    window.enter(panel, "CentreLine", False)
    assert len(doc.Trace.Shape.Wires) == 2 and panel.backdrop.getNumChildren() == 1
    window.click("Cancel")
    assert len(doc.Trace.Shape.Wires) == 1 and doc.Trace.ViewObject.LineColor == colour


def test_an_image_plane_is_traced_and_cancel_shows_it_again(doc, tmp_path):
    plane = window.image_plane(doc, (255 * GREY).astype("uint8"), 55, tmp_path)
    panel = window.press("Contour_Trace", plane)
    assert len(panel.obj.Shape.Wires) == 2 and not plane.Visibility
    window.click("Cancel")
    assert doc.Objects == [plane] and plane.Visibility
    window.press("Contour_Trace", plane)
    window.click("Ok")
    assert doc.Trace.ViewObject.claimChildren() == [plane]


def test_centre_line(doc):
    panel = window.press("Contour_CentreLine", show(doc, Part.makePlane(30, 2)))
    window.enter(panel, "Extend", False)
    window.click("Ok")
    assert doc.CentreLine.Shape.Length == approx(28, abs=0.01)
