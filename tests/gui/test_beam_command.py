import Part
from FreeCAD import Vector
from pytest import approx

import ContourWorkbench as contour
from support import mouse, window
from support.beams import burns
from support.documents import line, show
from support.machining import plate

COMMAND = "Contour_LaserAndPlasma"


def enter(panel, **values):
    for name, value in values.items():
        window.enter(panel, name, value)
    panel.preview()


def burnt(job, tmp_path):
    contour.export_gcode(job, tmp_path / "beam.nc", "grbl")
    return burns(tmp_path / "beam.nc")


def test_a_plasma_cut_is_previewed_recorded_and_undone(doc, tmp_path):
    source = show(doc, plate(Part.makeCircle(8, Vector(20, 20))))
    steps = doc.UndoCount
    panel = window.press(COMMAND, source)
    enter(panel, machine="plasma", side="inside", kerf=50)
    assert "fits nowhere" in panel.message.text()
    enter(panel, side="outside", kerf=1.2, pierce_delay=0.8)
    window.click("Ok")
    call = "feed=2000, power=1, kerf=1.2, machine='plasma', lead=4, pierce_delay=0.8)"
    assert call in window.console_text()
    assert [(burn.code, *burn.waits) for burn in burnt(doc.Job, tmp_path)] == [("M3", 0.8)] * 2
    assert COMMAND in doc.BeamCut.ViewObject.Proxy.getIcon()
    assert doc.UndoCount == steps + 1
    doc.undo()
    assert doc.Objects == [source]


def test_cancel_leaves_nothing(doc):
    source = show(doc, plate())
    enter(window.press(COMMAND, source), tabs=2)
    window.click("Cancel")
    assert doc.Objects == [source]


def test_a_second_cut_joins_the_beams_job_and_not_a_mills(doc, tmp_path):
    part = show(doc, plate())
    mill = contour.make_job(part, tool_diameter=3, depth=1)
    enter(window.press(COMMAND, show(doc, line((5, 5), (20, 5)))), side="on", power=100)
    window.click("Ok")
    enter(window.press(COMMAND, part), side="outside", power=900)
    window.click("Ok")
    assert len(mill.Operations.Group) == 1
    assert [burn.power for burn in burnt(doc.Job001, tmp_path)] == [100, 900]


def test_a_double_click_edits_the_cut(doc, tmp_path):
    job = contour.make_beam_job(show(doc, plate()), feed=600, power=500)
    enter(window.double_click(doc.BeamCut), power=700, feed=300, tabs=2)
    assert len(doc.BeamCut.PlacedTabs) == 2
    window.click("Cancel")
    (burn,) = burnt(job, tmp_path)
    assert (burn.power, burn.feeds) == (500, {600})

    enter(window.double_click(doc.BeamCut), power=700, feed=300, kerf=0.2)
    window.click("Ok")
    (burn,) = burnt(job, tmp_path)
    assert (burn.power, burn.feeds, burn.line.bounds[0]) == (700, {300}, approx(-0.1))
    assert "power=700, feed=300, kerf=0.2)" in window.console_text()


def test_a_gap_is_dragged_and_follows_the_drawing(doc, tmp_path):
    def gaps():
        ends = [burn.points[index] for burn in burnt(doc.Job, tmp_path) for index in (0, -1)]
        pairs = zip(ends[1::2], [*ends[2::2], ends[0]], strict=True)
        return sorted((round((a[0] + b[0]) / 2), round((a[1] + b[1]) / 2)) for a, b in pairs)

    source = show(doc, plate())
    panel = window.press(COMMAND, source)
    enter(panel, machine="laser", side="outside", tabs=1)
    mouse.frame((30, 20, 0))
    mouse.drag(panel.operation.PlacedTabs[0], (10, -4, 0))
    window.await_preview(panel)
    window.click("Ok")
    assert gaps() == [(10, 0)]

    panel = window.double_click(doc.BeamCut)
    mouse.frame((30, 20, 0))
    mouse.click((60, 30, 0), times=2)
    window.await_preview(panel)
    window.click("Ok")
    source.Placement.Base = Vector(100, 0)
    doc.recompute()
    assert gaps() == [(110, 0), (160, 30)]
    contour.edit_operation(doc.BeamCut, tabs=3)
    assert len(gaps()) == 3


def test_a_mills_cut_does_not_join_the_beams_job(doc):
    source = show(doc, plate())
    contour.make_beam_job(source, feed=600, power=500)
    assert window.press("Contour_MachineOutline", source).cut.values["job"] is None
