"""Curvature in the window: the live comb, the plot and the maps."""

import FreeCAD
import FreeCADGui
import numpy as np
import Part
import pytest
from pivy import coin

import ContourWorkbench as contour
from support import window
from support.decorations import drawn_nodes, drawn_points
from support.documents import SQUARE, arc, line, polygon, show

COMMAND = "Contour_Curvature"


def comb_radii(obj):
    """How far the feet and the tips of the teeth are from the origin."""
    radii = np.linalg.norm(drawn_points(obj)[0], axis=-1)
    return radii[0::2].mean(), radii[1::2].mean()


def test_the_comb_follows_its_source_through_undo_and_reopening(doc, tmp_path):
    circle = doc.addObject("Part::Circle", "Circle")
    circle.Radius = 10
    doc.recompute()
    window.enter(window.press(COMMAND, circle), "Scale", 200)
    window.click("Ok")
    assert "scale=200)" in window.console_text().splitlines()[-3]
    assert circle.Visibility
    assert comb_radii(doc.Curvature) == pytest.approx((10, 14), rel=1e-3)
    doc.openTransaction("Grow")
    circle.Radius = 20
    doc.recompute()
    doc.commitTransaction()
    assert comb_radii(doc.Curvature)[0] == pytest.approx(20)
    doc.undo()
    window.settle(0.05)
    assert comb_radii(doc.Curvature)[0] == pytest.approx(10)
    doc.saveAs(str(tmp_path / "comb.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    comb = FreeCAD.openDocument(str(tmp_path / "comb.FCStd")).Curvature
    window.settle(0.05)
    assert comb_radii(comb) == pytest.approx((10, 14), rel=1e-3)


def test_joints_are_listed_captioned_and_plotted(doc):
    edges = [line((0, 9), (0, 0)), line((0, 0), (10, 0)), arc((10, 0), (14, 4), (10, 8))]
    panel = window.press(COMMAND, show(doc, edges))
    assert "1 G0, 1 G1, 0 G2" in panel.summary.text()
    assert "0.25 / mm in curvature, 19 mm along" in panel.summary.text()
    captions = [node.string[0].getString().strip() for node in drawn_nodes(panel.obj, coin.SoText2)]
    assert captions == ["G0", "G1"]
    picture = panel.plot.grab().toImage()

    def depth_of_curve(share):
        x = int(share * picture.width())
        column = [picture.pixelColor(x, y) for y in range(picture.height())]
        return np.argmax([colour.blue() - colour.red() for colour in column])

    assert depth_of_curve(0.8) < depth_of_curve(0.4) - 100


def test_straight_edges_have_a_flat_comb(doc):
    panel = window.press(COMMAND, show(doc, polygon(SQUARE)))
    panel.plot.grab()
    teeth = drawn_points(panel.obj)[0]
    assert (teeth[0::2] == teeth[1::2]).all()


def test_one_edge_of_a_solid_gets_its_own_comb(doc):
    panel = window.press(COMMAND, (show(doc, Part.makeCone(10, 2, 10)), "Edge1"))
    assert (panel.obj.Display, panel.obj.SmallestRadius.Value) == ("comb", pytest.approx(2))


def test_a_map_is_red_where_the_face_bends_most(doc):
    panel = window.press(COMMAND, (show(doc, Part.makeCone(10, 2, 10)), "Face1"))
    assert panel.obj.Display == "mean"
    heights = drawn_points(panel.obj)[0][:, 2]
    colours = drawn_nodes(panel.obj, coin.SoMaterial)[0].diffuseColor
    assert np.argmax(colours[int(heights.argmax())].getValue()) == 0
    assert np.argmax(colours[int(heights.argmin())].getValue()) == 2


@pytest.mark.parametrize("display", ["gaussian", "absolute", "inflections", "reflections"])
def test_every_map_draws_and_leaves_fit_all_alone(doc, display):
    source = show(doc, Part.makeCylinder(0.1, 0.3, FreeCAD.Vector(50, 0, 0)))
    window.look("Front")
    camera = FreeCADGui.ActiveDocument.ActiveView.getCameraNode()
    height = camera.height.getValue()
    colours = contour.make_curvature(source, display, density=10)
    window.look("Front")
    assert len(drawn_nodes(colours, coin.SoIndexedFaceSet)) == 1
    assert len(drawn_nodes(colours, coin.SoImage)) == (display != "reflections")
    assert camera.height.getValue() == pytest.approx(height, rel=0.05)
