import re

import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import ContourWorkbench as contour
from ContourWorkbench.cam.machine_posts import needs_machine
from ContourWorkbench.cam.releases import OLD_LAYOUT
from support.documents import line, show
from support.machining import cut_points, level_moves, plate, refused, signed_area


@pytest.fixture
def job(doc):
    return contour.make_job(show(doc, plate()), "outside", tool_diameter=6, depth=2)


def test_stale_failed_and_tilted_outlines_are_refused(doc, job, tmp_path, run):
    doc.Source.Placement = Placement(Vector(), Rotation(Vector(1, 0, 0), 90))
    refused(job, tmp_path, "recompute")
    doc.recompute()
    refused(job, tmp_path, "not level")
    assert doc.MachineOutline.Path.Commands == []
    job.Model.Group[0].Placement = doc.Source.Placement.inverse()
    doc.recompute()
    assert cut_points(run(job))[:, 1].max() == 43
    doc.Source.Shape = line((0, 0), (5, 0))
    doc.recompute()
    refused(job, tmp_path, "is open")
    doc.removeObject("Source")
    doc.recompute()
    refused(job, tmp_path, "deleted")


def test_an_unsafe_setup_is_refused(doc, job, tmp_path, run):
    operation, controller = doc.MachineOutline, job.Tools.Group[0]
    operation.setExpression("SafeHeight", None)
    for obj, name, value, message in [
        (operation, "SafeHeight", -1, "SafeHeight"),
        (operation, "Depth", 0, "FinalDepth"),
        (operation, "Active", False, "no active operation"),
        (operation, "ToolController", None, "tool controller"),
        (operation, "Placement", Placement(Vector(1, 0, 0), Rotation()), "Placement"),
        (controller, "HorizFeed", 0, "feed"),
    ]:
        before = getattr(obj, name)
        setattr(obj, name, value)
        doc.recompute()
        refused(job, tmp_path, message)
        setattr(obj, name, before)
    doc.recompute()
    assert level_moves(run(job), -2)
    refused(job, tmp_path, "post must be", "os")
    refused(job, tmp_path, "wrote no moves", arguments="--nonsense")
    refused(job, tmp_path, "more decimals", arguments="--precision=1")
    refused(operation, tmp_path, "must be a CAM Job")
    with pytest.raises(contour.ContourError, match="cannot be written"):
        contour.export_gcode(job, tmp_path / "no" / "folder.nc")


def test_labels_stay_comments_and_exporting_changes_nothing(doc, job, tmp_path, run):
    expected = len(run(job, inches=True))
    doc.MachineOutline.Label = "Lid (top)\nG0 Z-50 ! Größe"
    doc.MachineOutline.Comment = "MSG, hello"
    job.Tools.Group[0].Label = "probeopen (6 mm)"
    doc.recompute()
    for post in ("linuxcnc", "grbl"):
        assert len(run(job, post)) == expected
        text = (tmp_path / "part.nc").read_text()
        assert "G21" in text
        assert not any(word in text for word in ("MSG,", "(probeopen", "!"))
    assert not any("Touched" in obj.State for obj in doc.Objects)


def test_a_reversed_spindle_still_climbs(doc, job, run):
    controller = job.Tools.Group[0]
    controller.SpindleDir = "Reverse"
    if hasattr(controller.Tool, "SpindleDirection"):
        controller.Tool.SpindleDirection = "Reverse"
    doc.recompute()
    assert signed_area(level_moves(run(job), -2)) > 0


def feed_moves(text):
    """The kind and the end of each feed move, in dialects that rs274 does not read."""
    found, motion, place = [], None, dict.fromkeys("XYZ", np.nan)
    for block in re.sub(r"\(.*\)|;.*", "", text).splitlines():
        words = [(key, float(value)) for key, value in re.findall(r"([GXYZ]) ?(-?[\d.]+)", block)]
        motion = next((value for key, value in words if key == "G" and value <= 3), motion)
        target = place | {key: value for key, value in words if key != "G"}
        if motion and target != place:
            found.append(("line" if motion == 1 else "arc", list(target.values())))
        place = target
    return found


@pytest.mark.skipif(OLD_LAYOUT, reason="in FreeCAD 0.20 these posts fail on any Job")
@pytest.mark.parametrize("post", ["fanuc", "jtech", "nccad", "KineticNCBeamicon2", "rrf"])
def test_other_posts_write_every_move_in_one_document_after_another(doc, tmp_path, run, post):
    if post in ("fanuc", "jtech") and FreeCAD.Version()[:2] == ["0", "21"]:
        pytest.skip("in FreeCAD 0.21 this post fails on any Job")
    for radius in (5, 7):
        document = FreeCAD.newDocument()
        source = show(document, plate(Part.makeCircle(radius, Vector(30, 20))))
        job = contour.make_job(source, "outside", tool_diameter=3, depth=2, step_down=1)
        wanted = [move for move in run(job) if move.kind != "rapid"]
        written = feed_moves(contour.export_gcode(job, tmp_path / "other.nc", post))
        assert [kind for kind, _ in written] == [move.kind for move in wanted]
        ends = np.array([move.points[-1] for move in wanted])
        assert np.array([end for _, end in written]) == pytest.approx(ends, abs=0.006)
        FreeCAD.closeDocument(document.Name)


@pytest.mark.skipif(FreeCAD.Version()[0] == "0", reason="FreeCAD has this post from 1.0 on")
def test_a_post_that_writes_no_moves_is_refused(job, tmp_path):
    if needs_machine(job, "generic"):
        pytest.skip("after FreeCAD 1.1, this post writes a whole program")
    refused(job, tmp_path, "wrote no moves", post="generic")
