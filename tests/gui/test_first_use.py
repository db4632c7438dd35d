"""What someone who is new to the workbench sees: fields, messages, the work zero and the tree."""

import ctypes

import FreeCAD
import FreeCADGui
import Part
import pytest
from FreeCAD import Vector
from PySide import QtCore, QtGui

from ContourWorkbench.gui.groups import Group
from ContourWorkbench.gui.messages import labels_of
from ContourWorkbench.gui.panel import Panel
from support import keyboard, window
from support.documents import show

MACHINE = "Contour_MachineOutline"


def field(panel, name):
    return panel.form.findChild(QtGui.QWidget, name)


def sheet(doc, label="Plate", height=0):
    plate = show(doc, Part.makePlane(60, 40, Vector(0, 0, height)).OuterWire)
    plate.Label = label
    return plate


def test_a_number_typed_after_one_click_replaces_the_value(doc):
    panel = window.press(MACHINE, sheet(doc))
    window.enter(panel, "depth", 12)
    keyboard.activate()
    depth = field(panel, "depth")
    for x in (depth.width() // 2, 22):  # beyond the text, and within it
        field(panel, "tabs").setFocus()
        keyboard.send(*keyboard.click_at(depth, QtCore.QPoint(x, depth.height() // 2)))
        assert depth.lineEdit().selectedText() == "12 mm"
        window.settle(QtGui.QApplication.doubleClickInterval() / 1000)
    keyboard.send(*keyboard.click_at(depth))
    assert not depth.lineEdit().hasSelectedText()  # a second click places the caret
    keyboard.send(*keyboard.click_at(field(panel, "tool_diameter")), *keyboard.strokes("5"))
    window.click("Ok")
    assert doc.MachineOutline.ToolController.Tool.Diameter.Value == 5


def test_a_warning_below_the_fold_is_repeated_in_sight_and_a_click_leads_to_it(doc):
    panel = window.press(MACHINE, sheet(doc))
    for group in panel.form.findChildren(Group):
        group.set_open(True)
    window.settle(0.25)
    assert not panel.strip.isVisible()
    window.enter(panel, "side", "inside")
    window.settle(0.25)
    assert panel.message.isVisible() and panel.message.visibleRegion().isEmpty()
    assert panel.strip.visibleRegion().boundingRect() == panel.strip.rect()
    assert panel.message.text()[:15] in panel.strip.text()
    keyboard.activate()
    place = panel.strip.mapToGlobal(panel.strip.rect().center()) * panel.strip.devicePixelRatioF()
    keyboard.send("mousemove", place.x(), place.y(), "click", 1)
    window.settle(0.25)
    assert not panel.message.visibleRegion().isEmpty() and not panel.strip.isVisible()


def test_the_panels_say_where_z_zero_is(doc):
    panel = window.press(MACHINE, show(doc, Part.makeBox(60, 40, 15)))
    assert field(panel, "z_zero").text() == "Underside of the stock"
    window.enter(panel, "thickness", 18)
    assert field(panel, "z_zero").text() == "15 mm below the top of the stock"
    window.click("Ok")
    panel = window.press("Contour_ExportGcode")
    assert field(panel, "z_zero").text() == "15 mm below the top of the stock"


@pytest.mark.parametrize(
    ("command", "height", "text"),
    [(MACHINE, 0, "Top of the stock"), ("Contour_VCarve", -2, "2 mm above the top of the stock")],
)
def test_z_zero_of_a_drawing_follows_its_plane(doc, command, height, text):
    panel = window.press(command, show(doc, Part.makePlane(20, 4, Vector(0, 0, height))))
    assert field(panel, "z_zero").text() == text


def test_a_blind_pocket_of_a_solid_is_not_called_through(doc):
    tray = Part.makeBox(60, 40, 15).cut(Part.makeBox(20, 20, 5, Vector(10, 10, 10)))
    panel = window.press(MACHINE, show(doc, tray))
    window.enter(panel, "side", "pocket")
    assert field(panel, "through").isChecked() and field(panel, "depth").value() == 5
    assert labels_of(panel.form)["through"] == "As modelled"


def test_a_refused_cut_through_the_sheet_shows_the_sheet_as_its_depth(doc):
    panel = window.press(MACHINE, show(doc, Part.makeCircle(1)))
    window.enter(panel, "side", "inside")
    window.enter(panel, "thickness", 12)
    assert panel.failure is not None and field(panel, "depth").value() == 12


def test_a_cut_into_the_bed_is_announced_in_its_panel(doc):
    panel = window.press(MACHINE, sheet(doc, height=20))
    window.enter(panel, "depth", 14)
    assert not panel.message.isVisible()  # nobody has given the thickness
    window.enter(panel, "thickness", 12)
    assert "cuts 2 mm below the stock" in panel.message.text()
    window.enter(panel, "depth", 13)
    assert not panel.message.isVisible()


def top_of_the_tree(doc):
    window.settle(0.4)  # the tree follows by a timer
    for tree in FreeCADGui.getMainWindow().findChildren(QtGui.QTreeWidget):
        model = tree.model()
        for root in (model.index(row, 0) for row in range(model.rowCount())):
            nested = [model.index(row, 0, root) for row in range(model.rowCount(root))]
            for item in (root, *nested):  # up to 0.21, documents lie under "Application"
                if item.data() == doc.Label:
                    # CAM hides the body of a bit, whose row may then stay at the top.
                    rows = [n for n in range(model.rowCount(item)) if not tree.isRowHidden(n, item)]
                    return {model.index(row, 0, item).data() for row in rows}
    return None


def test_operations_are_named_after_their_drawings_and_hold_their_helpers(doc):
    block = show(doc, Part.makeBox(80, 60, 5, Vector(-10, -10, -5)))
    block.Label = "Block"
    panel = window.press(MACHINE, sheet(doc, "Tray {0}"))
    window.enter(panel, "side", "pocket")
    window.enter(panel, "tool_diameter", 6)
    window.click("Ok")
    window.press(MACHINE, block)
    window.click("Ok")
    assert [one.Label for one in doc.Job.Operations.Group] == ["Pocket Tray {0}", "Cut Block"]
    assert [one.Label for one in doc.Job.Model.Group] == [
        "Model-Tray {0} outline",
        "Model-Block solid",
        "Model-Block outline",
    ]
    assert top_of_the_tree(doc) == {"Block", "Tray {0}", "Job"}


def test_straight_text_is_placed_in_its_panel(doc):
    panel = window.press("Contour_Lettering")
    before = panel.obj.Shape.BoundBox.Center
    window.enter(panel, "position_x", 12)
    window.enter(panel, "position_y", -40)
    window.click("Ok")
    assert (doc.Lettering.Shape.BoundBox.Center - before).isEqual(Vector(12, -40, 0), 1e-6)
    assert field(window.double_click(doc.Lettering), "position_y").value() == -40
    window.click("Cancel")
    assert not field(window.press("Contour_Lettering", sheet(doc)), "position_x").isVisible()


@pytest.fixture
def freed_memory_is_spoiled():
    """By glibc's M_PERTURB. Otherwise, using a deleted widget crashes only now and then."""
    mallopt = ctypes.CDLL(None).mallopt
    mallopt(-6, 0xA5)
    yield
    mallopt(-6, 0)


@pytest.mark.usefixtures("freed_memory_is_spoiled")
def test_closing_the_window_of_a_document_closes_its_panel(doc, tmp_path):
    """Unlike `closeDocument`, this deletes the 3D view first."""
    other = FreeCAD.newDocument()
    name = other.Name
    window.press(MACHINE, sheet(other))
    other.saveAs(str(tmp_path / "other.FCStd"))
    FreeCADGui.runCommand("Std_Save")  # or FreeCAD would ask
    FreeCADGui.getMainWindow().findChild(QtGui.QMdiArea).closeActiveSubWindow()
    window.settle(0.2)
    assert name not in FreeCAD.listDocuments() and Panel.current is None
