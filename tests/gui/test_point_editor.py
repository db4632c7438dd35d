"""Drawing and editing points, with real pointer and key events."""

import FreeCAD
import FreeCADGui
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import ContourWorkbench as contour
from ContourWorkbench.gui.panel import Panel
from support import judge, mouse, window
from support.documents import PLATE, sketch

WAVE = [(-30, 0), (-15, 14), (0, 10), (15, -12), (30, 0)]
TILT = Placement(Vector(3, -4, 12), Rotation(Vector(1, 0.3, 0), 35))


def near(points):
    """Equal to within a pixel or two."""
    return pytest.approx(np.array([tuple(Vector(*point)) for point in points]), abs=0.5)


def points_of(obj):
    return np.array([tuple(obj.getGlobalPlacement().multVec(point)) for point in obj.Points])


def passes(curve, point):
    return np.linalg.norm(np.vstack(curve) - Vector(*point), axis=1).min() < 1


def start(command="Contour_ArcSpline", *selection, **view):
    panel = window.press(command, *selection)
    mouse.frame(**view)
    return panel


def edit(obj, **view):
    panel = window.double_click(obj)
    mouse.frame(**view)
    return panel


def test_drawing_a_closed_spline_with_a_sharp_point(doc):
    panel = start()
    assert not panel.message.isVisible()
    mouse.click((-30, 0))
    mouse.click((-10, 20))
    mouse.move((20, 15))
    assert passes(panel.tool.curve, (20, 15)) and len(panel.obj.Points) == 2
    mouse.click((20, 15), holding="shift")
    mouse.click((0, 30))
    mouse.key("BackSpace")
    mouse.click((5, -15))
    assert FreeCADGui.Selection.getSelection() == []
    mouse.click((-30, 0))
    mouse.key("Return")
    spline = doc.ArcSpline
    assert Panel.current is None and spline.Shape.isClosed() and spline.Sharp == [2]
    assert points_of(spline) == near([(-30, 0), (-10, 20), (20, 15), (5, -15)])
    assert len(judge.kinks(spline.Shape.Edges)) == 1
    assert window.console_text().splitlines()[-3].endswith("sharp=[2], closed=True)")
    doc.undo()
    assert doc.Objects == []


def test_dragging_previews_and_undoes(doc):
    spline = contour.make_arc_spline(WAVE, "through")
    panel, steps = edit(spline), doc.UndoCount
    mouse.hold((0, 10), (2, 25))
    assert passes(panel.tool.curve, (2, 25)) and points_of(spline) == near(WAVE)
    mouse.release()
    assert spline.Shape.distToShape(Part.Vertex(2, 25, 0))[0] < 0.5
    mouse.key("ctrl+z")
    assert points_of(spline) == near(WAVE)
    mouse.key("ctrl+y")
    window.click("Ok")
    assert points_of(spline)[2:3] == near([(2, 25)]) and doc.UndoCount == steps + 1
    doc.undo()
    assert points_of(spline) == near(WAVE)


def test_inserting_deleting_and_sharpening_keep_the_flags_with_their_points(doc):
    spline = contour.make_arc_spline(WAVE, "through")
    edit(spline)
    mouse.click((15, -12), times=2)
    assert spline.Sharp == [3]
    mouse.drag((-22.5, 7), (-28, 12))
    assert points_of(spline) == near([WAVE[0], (-28, 12), *WAVE[1:]]) and spline.Sharp == [4]
    mouse.key("s")
    mouse.click((0, 10))
    mouse.key("Delete")
    assert points_of(spline) == near([WAVE[0], (-28, 12), WAVE[1], *WAVE[3:]])
    assert spline.Sharp == [1, 3]
    mouse.key("Escape")
    assert Panel.current is None and points_of(spline) == near(WAVE) and spline.Sharp == []


def test_a_point_stays_in_its_plane_in_a_container_seen_in_perspective(doc):
    part, spline = doc.addObject("App::Part"), contour.make_arc_spline(WAVE)
    part.addObject(spline)
    part.Placement = TILT
    mouse.view().setCameraType("Perspective")
    edit(spline, height=60, direction="Isometric")
    mouse.drag(TILT.multVec(Vector(0, 10)), TILT.multVec(Vector(5, 25)))
    assert tuple(spline.Points[2]) == pytest.approx((5, 25, 0), abs=0.6)
    assert spline.Points[2].z == 0


def test_points_that_follow_a_sketch_can_only_be_made_sharp(doc):
    panel = start("Contour_ArcSpline", sketch(doc, PLATE), centre=(30, 20, 0))
    mouse.drag((60, 20), (70, 30))
    mouse.click((35, 40), times=2)
    window.click("Ok")
    assert doc.ArcSpline.Sharp == [4] and doc.ArcSpline.Points == [] and not panel.tool.adding


@pytest.mark.parametrize("command", ["Contour_BlendedCurve", "Contour_FitSpline"])
def test_the_other_curves_are_drawn_in_the_same_way(doc, command):
    panel = start(command)
    for point in WAVE[:3]:
        mouse.click(point)
    mouse.move(WAVE[3])
    assert passes(panel.tool.curve, WAVE[3])
    mouse.click(WAVE[3], times=2)
    mouse.drag(WAVE[1], (-12, 20))
    mouse.key("Return")
    (curve,) = doc.Objects
    assert points_of(curve) == near([WAVE[0], (-12, 20), *WAVE[2:4]])
    assert curve.Shape.distToShape(Part.Vertex(-12, 20, 0))[0] < 0.5


def test_a_point_of_a_net_moves_across_the_view_or_along_z_and_cannot_be_deleted(doc):
    net = [(0, 30, 0), (-15, 0, 5), (15, 0, 5), (-30, -30, 0), (0, -30, 5), (30, -30, 0)]
    patch = contour.make_triangle_patch(net)
    edit(patch)
    mouse.drag(net[0], (5, 38, 0))
    mouse.key("Delete")
    mouse.frame(direction="Isometric")
    mouse.drag(net[5], (30, -30, 20), holding="ctrl")
    window.click("Ok")
    assert points_of(patch) == near([(5, 38, 0), *net[1:5], (30, -30, 20)])
    assert patch.Shape.distToShape(Part.Vertex(30, -30, 20))[0] < 0.5


def test_tracing_over_an_image_draws_on_its_plane(doc, tmp_path):
    image = window.image_plane(doc, np.full((8, 8), 200), 90, tmp_path)
    image.Placement = TILT
    doc.recompute()
    start("Contour_ArcSpline", image)
    traced = [TILT.multVec(Vector(*point)) for point in WAVE[:3]]
    for point in traced:
        mouse.click(point)
    window.click("Ok")
    assert points_of(doc.ArcSpline) == near(traced)
    heights = [TILT.inverse().multVec(vertex.Point).z for vertex in doc.ArcSpline.Shape.Vertexes]
    assert heights == pytest.approx([0] * len(heights), abs=1e-9)


@pytest.mark.parametrize("style", ["CAD", "Gesture"])
def test_navigation_goes_on_while_drawing_on_the_plane_that_faces_the_viewer(doc, style):
    mouse.view().setNavigationType(f"Gui::{style}NavigationStyle")
    panel = start(direction="Front")
    mouse.click((-20, 0, 5))
    before = mouse.view().viewPosition().Base
    mouse.drag((0, 0, 0), (15, 0, 0), button=2 if style == "CAD" else 3)
    assert (mouse.view().viewPosition().Base - before).Length == pytest.approx(15, abs=8)
    mouse.click((10, 0, 20))
    mouse.drag((-20, 0, 5), (-25, 0, -10))
    assert points_of(panel.obj) == near([(-25, 0, -10), (10, 0, 20)])


def test_escape_ends_the_drawing_before_it_cancels(doc):
    scene = mouse.view().getSceneGraph()
    nodes = scene.getNumChildren()
    panel = start()
    mouse.click((0, 0))
    mouse.key("Return")
    assert Panel.current is panel and "two different points" in panel.message.text()
    mouse.click((20, 5))
    mouse.key("Escape")
    mouse.click((0, 25))
    assert len(panel.obj.Points) == 2
    mouse.key("Escape")
    assert doc.Objects == [] and scene.getNumChildren() == nodes


def test_closing_the_document_ends_the_editor(doc):
    start()
    mouse.click((0, 0))
    FreeCAD.closeDocument(doc.Name)
    window.settle(0.05)
    assert Panel.current is None
