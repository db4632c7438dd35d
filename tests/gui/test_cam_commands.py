"""CAM's own commands on our operations, and typing into the panels of Machine Outline."""

import FreeCADGui
import pytest
from PySide import QtGui

import ContourWorkbench as contour
from ContourWorkbench.cam.releases import OLD_LAYOUT, cam_module
from support import keyboard, window
from support.documents import SQUARE, polygon, show


@pytest.mark.parametrize("is_edited", [False, True])
def test_a_depth_is_typed_slowly_through_zero(doc, is_edited):
    square = show(doc, polygon(SQUARE))
    if is_edited:
        job = contour.make_job(square, tool_diameter=2, depth=3)
        FreeCADGui.ActiveDocument.setEdit(job.Operations.Group[0])
        window.settle()
    else:
        window.press("Contour_MachineOutline", square)
    keyboard.activate()
    fields = FreeCADGui.getMainWindow().findChildren(QtGui.QAbstractSpinBox, "depth")
    (field,) = [one for one in fields if one.isVisible()]
    field.setFocus()
    field.selectAll()
    keyboard.press(["0", "period", "7", "5", "Return"], 0.55)
    for _ in range(20):
        if FreeCADGui.Control.activeDialog():
            window.settle(0.1)
    assert not FreeCADGui.Control.activeDialog()
    assert doc.MachineOutline.Path.BoundBox.ZMin == pytest.approx(-0.75)


@pytest.mark.skipif(OLD_LAYOUT, reason="FreeCAD 0.20 has no such module")
def test_cams_menu_takes_our_operations_for_its_own(doc):
    utilities = cam_module("Dressup.Utils")
    if not hasattr(utilities, "isOp"):
        pytest.skip("this CAM does not ask which objects are operations")
    square = show(doc, polygon(SQUARE))
    for side in ("outside", "pocket"):
        assert utilities.isOp(
            contour.make_job(square, side, tool_diameter=2, depth=1).Operations.Group[0]
        )
    assert not utilities.isOp(contour.make_offset(square, 1))
