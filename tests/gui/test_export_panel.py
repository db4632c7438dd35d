import FreeCAD
import FreeCADGui
import pytest
from PySide import QtGui

import ContourWorkbench as contour
from ContourWorkbench.gui.machining import export_panel
from ContourWorkbench.gui.machining.program_overview import duration_text
from ContourWorkbench.gui.panel import Panel
from support import window
from support.documents import line, polygon, show

PLATE = [(0, 0), (50.8, 0), (50.8, 25.4), (0, 25.4)]


@pytest.fixture
def job(doc):
    cut = {"tool_diameter": 6.35, "depth": 2.54, "step_down": 3, "thickness": 2.54}
    return contour.make_job(show(doc, polygon(PLATE)), "outside", **cut)


def export(path, *selection):
    panel = window.press("Contour_ExportGcode", *selection)
    panel.file.setText(str(path))
    return panel


def figures(panel):
    return {name: label.text() for name, label in panel.overview.figures.items()}


def question():
    boxes = FreeCADGui.getMainWindow().findChildren(QtGui.QMessageBox)
    (box,) = [box for box in boxes if box.isVisible()]
    return box


def answer(button):
    box = question()
    text = box.text()
    box.button(getattr(QtGui.QMessageBox, button)).click()
    window.settle()
    return text


def test_a_sound_job_shows_its_figures_and_its_post_is_remembered(job, doc, tmp_path):
    doc.saveAs(str(tmp_path / "lid.FCStd"))
    panel = window.press("Contour_ExportGcode")
    shown = figures(panel)
    assert (shown["size"], shown["lowest"]) == ("57.15 \xd7 31.75 mm", "-2.54 mm")
    assert shown["tools"].startswith("T1") and shown["tools"].endswith("6.35 mm")
    assert 17 < int(shown["time"].removesuffix(" s")) < 25  # 172 mm at 600 mm/min, and a plunge
    assert panel.verdict.isVisible() and panel.overview.sheet.isVisible()
    window.enter(panel, "post", "grbl")
    panel.arguments.setText("--precision=4")
    window.click("Ok")
    assert "Z-2.5400" in (tmp_path / "lid.nc").read_text()
    assert "post='grbl', arguments='--precision=4')" in window.console_text()

    panel = window.press("Contour_ExportGcode")
    assert (panel.post.currentText(), panel.arguments.text()) == ("grbl", "--precision=4")
    window.enter(panel, "post", "linuxcnc")
    assert panel.arguments.text() == ""


def test_an_inch_user_reads_and_gets_inches(job, doc, tmp_path):
    doc.MachineOutline.ToolController.SpindleSpeed = 0
    FreeCAD.Units.setSchema(3)
    try:
        panel = export(tmp_path / "part.nc")
        assert (figures(panel)["size"], figures(panel)["lowest"]) == (
            "2.25 \xd7 1.25 in",
            "-0.1 in",
        )
        assert ") in" in panel.findings.list.item(0).text()
        window.enter(panel, "accept_spindle", True)
        window.click("Ok")
    finally:
        FreeCAD.Units.setSchema(0)
    assert "G20" in (tmp_path / "part.nc").read_text()


def test_a_fault_is_marked_and_stops_the_export_until_it_is_accepted(job, doc, tmp_path):
    file = tmp_path / "part.nc"
    doc.MachineOutline.ToolController.SpindleSpeed = 0
    panel = export(file)
    window.click("Ok")
    assert "Correct the faults" in panel.message.text() and not file.exists()
    assert [kind for kind, box in panel.findings.boxes.items() if box.isVisible()] == ["spindle"]
    panel.findings.list.setCurrentRow(0)
    camera = FreeCADGui.ActiveDocument.ActiveView.getCameraNode()
    eye = FreeCAD.Vector(*camera.position.getValue().getValue())
    sight = FreeCADGui.ActiveDocument.ActiveView.getViewDirection()
    assert panel.reviewed.findings[0].point.distanceToLine(eye, sight) < 0.01
    window.enter(panel, "accept_spindle", True)
    window.click("Ok")
    assert file.exists() and "accept=('spindle',)" in window.console_text()
    assert export(file).findings.accepted == set()


def test_a_new_fault_is_not_accepted_unseen(job, doc, tmp_path):
    doc.MachineOutline.ToolController.SpindleSpeed = 0
    panel = export(tmp_path / "part.nc")
    window.enter(panel, "accept_spindle", True)
    window.enter(panel, "split_tools", True)
    assert panel.findings.accepted == {"spindle"}
    groove = show(doc, line((0, 40), (20, 40)))
    contour.make_job(groove, tool=doc.MachineOutline.ToolController, depth=1, job=job)
    job.Operations.Group[-1].ToolController.SpindleSpeed = 0
    doc.MachineOutline.Active = False
    doc.recompute()
    window.click("Ok")
    assert panel.findings.accepted == set() and Panel.current is panel


def test_a_post_that_refuses_its_arguments_leaves_nothing_to_accept(job, tmp_path):
    panel = export(tmp_path / "part.nc")
    panel.arguments.setText("--precision=0")
    window.click("Ok")
    assert "Fault (post)" in panel.findings.list.item(0).text()
    assert not any(box.isVisible() for box in panel.findings.boxes.values())
    assert not panel.overview.isVisible() and Panel.current is panel


def test_each_tool_gets_a_file_and_none_is_replaced_unasked(doc, tmp_path):
    job = contour.make_job(show(doc, line((0, 0), (9, 0))), tool_diameter=2, depth=1)
    contour.make_job(show(doc, line((0, 9), (9, 9))), tool_diameter=3, depth=1, job=job)
    old = tmp_path / "part-2-T2.nc"
    old.write_text("old")
    panel = export(tmp_path / "part.nc")
    window.enter(panel, "split_tools", True)
    assert panel.written.text().split() == ["part-1-T1.nc", old.name]
    window.click("Ok")
    assert old.name in answer("No")
    assert (list(tmp_path.glob("*.nc")), old.read_text(), Panel.current) == ([old], "old", panel)
    window.click("Ok")
    answer("Yes")
    assert "Y9" in old.read_text() and "Y9" not in (tmp_path / "part-1-T1.nc").read_text()
    assert Panel.current is None


def test_the_selected_job_is_taken_and_its_deletion_closes_the_panel(job, doc):
    other = contour.make_job(show(doc, line((0, 0), (9, 0))), tool_diameter=2, depth=1)
    panel = window.press("Contour_ExportGcode", other)
    assert figures(panel)["size"] == "9 \xd7 0 mm" and other.Label in panel.file.text()
    panel.file.setText("")
    window.click("Ok")
    assert "name" in panel.message.text()
    doc.removeObject(other.Name)
    assert Panel.current is None


def test_times_are_rounded_up():
    texts = [duration_text(seconds) for seconds in (0.2, 61, 601, 3599)]
    assert texts == ["1 s", "1 min 1 s", "11 min", "1 h 0 min"]


def test_without_a_job_there_is_no_panel(doc):
    assert window.press("Contour_ExportGcode") is None and "no Job" in window.message()


def test_the_panel_checks_what_was_changed_without_a_recompute(job, doc):
    doc.Source.Shape = polygon([(0, 0), (10, 0), (10, 10), (0, 10)])
    assert figures(window.press("Contour_ExportGcode"))["size"] == "16.35 \xd7 16.35 mm"


def test_a_cancelled_check_shows_no_old_verdict_and_ok_repeats_it(job, tmp_path, monkeypatch):
    def cancelled(*_, **__):
        raise contour.ContourError("cancelled")

    panel = export(tmp_path / "part.nc")
    with monkeypatch.context() as patch:
        patch.setattr(export_panel, "review", cancelled)
        panel.preview()
        assert not panel.verdict.isVisible() and not panel.overview.isVisible()
        window.click("Ok")
    assert panel.message.text() == "Cancelled" and not (tmp_path / "part.nc").exists()
    window.click("Ok")
    assert (tmp_path / "part.nc").exists()


def test_a_name_stays_in_the_documents_folder_and_a_typed_one_is_kept(job, doc, tmp_path):
    other = contour.make_job(show(doc, line((0, 0), (9, 0))), tool_diameter=2, depth=1)
    other.Label = "1/4 inch"
    doc.saveAs(str(tmp_path / "lid.FCStd"))
    panel = window.press("Contour_ExportGcode", other)
    assert panel.file.text() == str(tmp_path / "lid-1_4 inch.nc")
    panel.file.setText("mine.tap")
    window.enter(panel, "job", job.Label)
    assert figures(panel)["lowest"] == "-2.54 mm"
    window.click("Ok")
    assert (tmp_path / "mine.tap").exists()
    assert window.press("Contour_ExportGcode").file.text().endswith(".tap")


def test_the_last_post_is_not_offered_to_a_job_for_another_machine(job, tmp_path):
    window.enter(export(tmp_path / "part.nc"), "post", "grbl")
    window.click("Ok")
    assert Panel.current is None
    job.PostProcessor = ["another"]  # the list of choices differs between releases
    job.PostProcessor = "another"
    assert window.press("Contour_ExportGcode").post.currentText() == "linuxcnc"


def test_a_file_is_kept_by_enter_and_by_closing_the_panel(job, tmp_path):
    file = tmp_path / "part.nc"
    file.write_text("old")
    (tmp_path / "part-1-T1.nc").write_text("older")
    panel = export(file)
    assert "do not run: part-1-T1.nc" in panel.message.text()
    window.click("Ok")
    question().defaultButton().click()
    assert file.read_text() == "old"
    window.click("Ok")
    panel.close()
    assert window.message() is None and file.read_text() == "old"


def test_a_fault_is_not_hidden_behind_the_question_whether_to_replace(job, doc, tmp_path):
    (tmp_path / "part.nc").write_text("old")
    doc.MachineOutline.ToolController.SpindleSpeed = 0
    export(tmp_path / "part.nc")
    window.click("Ok")
    assert window.message() is None


def test_a_browsed_file_is_not_asked_about_twice(job, tmp_path):
    file = tmp_path / "part.nc"
    file.write_text("old")
    export(file).file_field.browsed = str(file)
    window.click("Ok")
    assert "G21" in file.read_text()


def test_the_chosen_finding_goes_when_it_is_corrected(job, doc, tmp_path):
    doc.MachineOutline.ToolController.SpindleSpeed = 0
    panel = export(tmp_path / "part.nc")
    panel.findings.list.setCurrentRow(0)
    doc.MachineOutline.ToolController.SpindleSpeed = 9000
    doc.recompute()
    window.await_preview(panel)
    assert panel.verdict.isVisible() and not panel.findings.isVisible()
