"""Combine, Import DXF and Export Outlines in the real window."""

import math
import sys

import FreeCAD
import Part
import pytest
from FreeCAD import Vector
from PySide import QtCore, QtGui
from pytest import approx

import ContourWorkbench as contour
from ContourWorkbench.gui.panel import Panel
from support import window
from support.documents import show

TAGS = """0 SECTION 2 HEADER 9 $INSUNITS 70 1 0 ENDSEC 0 SECTION 2 ENTITIES
0 CIRCLE 8 Cut 10 0 20 0 40 2 0 LINE 8 Marks 10 0 20 0 11 1 21 0 0 TEXT 1 A 0 ENDSEC 0 EOF"""


@pytest.fixture
def dxf(tmp_path):
    path = tmp_path / "it's a disc.dxf"
    path.write_text("\n".join(TAGS.split()))
    return path


def choose(panel, path):
    panel.file.line.setText(str(path))
    window.await_preview(panel)


def test_combine_swaps_and_records_one_call(doc):
    plate, disc = show(doc, Part.makePlane(60, 40), "Plate"), show(doc, Part.makeCircle(8), "Disc")
    panel = window.press("Contour_Combine", disc, plate)
    window.enter(panel, "Operation", "subtract")
    assert Part.Face(panel.obj.Shape.Wires[0]).Area == approx(48 * math.pi)
    panel.form.findChild(QtGui.QPushButton, "Swap").click()
    window.await_preview(panel)
    window.click("Ok")
    assert Part.Face(doc.Combined.Shape.Wires[0]).Area == approx(2400 - 16 * math.pi)
    call = window.console_text().split("contour.make_combined(")[-1]
    assert call.index("Plate") < call.index("Disc") and ".Base" not in call
    assert not plate.Visibility and not disc.Visibility
    doc.undo()
    assert doc.Objects == [plate, disc]
    plate.Visibility = True
    window.press("Contour_Combine", plate, disc)
    assert not plate.Visibility
    window.click("Cancel")
    assert plate.Visibility


def test_import_shows_the_size_and_takes_the_chosen_unit_and_layers(doc, dxf):
    panel = window.press("Contour_ImportDxf")
    choose(panel, dxf)
    assert [obj.Label for obj in doc.Objects] == ["Cut", "Marks"]
    assert "101" in panel.size.text() and "text (1)" in panel.message.text()
    window.enter(panel, "units", "cm")
    panel.layers.item(1).setCheckState(QtCore.Qt.Unchecked)
    window.click("Ok")
    (obj,) = doc.Objects
    assert (obj.Label, obj.Shape.Length) == ("Cut", approx(40 * math.pi))
    assert "units='cm', layers=['Cut'])" in window.console_text()
    assert doc.UndoCount == 1


def test_import_stays_open_on_a_bad_file_and_cancels_without_a_trace(doc, dxf):
    kept = show(doc, Part.makeCircle(1))
    panel = window.press("Contour_ImportDxf")
    choose(panel, dxf)
    choose(panel, dxf.with_name("none.dxf"))
    window.click("Ok")
    assert Panel.current is panel and "no such file" in panel.message.text()
    assert doc.Objects == [kept]
    choose(panel, dxf)
    window.click("Cancel")
    assert doc.Objects == [kept] and doc.UndoCount == 0


def test_import_needs_no_document_and_no_ezdxf(doc, dxf, monkeypatch):
    monkeypatch.setitem(sys.modules, "ezdxf", None)
    FreeCAD.closeDocument(doc.Name)
    window.settle()
    window.press("Contour_ImportDxf")
    window.click("Cancel")
    assert FreeCAD.listDocuments() == {}
    panel = window.press("Contour_ImportDxf")
    choose(panel, dxf)
    assert "FreeCAD's importer" in panel.message.text()
    window.click("Ok")
    (document,) = FreeCAD.listDocuments().values()
    assert [obj.Label for obj in document.Objects] == ["Cut", "Marks"] and document.UndoCount == 1


def test_export_writes_the_chosen_format_and_tolerance(doc, tmp_path):
    ellipse = show(doc, Part.Ellipse(Vector(), 40, 15).toShape())
    panel = window.press("Contour_ExportOutlines", ellipse)
    fine = panel.count.text()
    choose(panel, tmp_path / "none" / "part.svg")
    assert panel.format.currentText() == "SVG"
    window.click("Ok")
    assert Panel.current is panel and "cannot be written" in panel.message.text()
    choose(panel, tmp_path / "part.svg")
    window.enter(panel, "format", "DXF")
    window.enter(panel, "tolerance", 0.5)
    assert panel.count.text() != fine
    window.click("Ok")
    assert Panel.current is None and "part.dxf', tolerance=0.5)" in window.console_text()
    assert contour.import_dxf(tmp_path / "part.dxf")[0].Shape.Length == approx(182, abs=2)
