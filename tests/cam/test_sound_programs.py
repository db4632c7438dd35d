"""A false alarm is a fault too: ordinary Jobs have no finding."""

import FreeCAD
import Part
import pytest
from FreeCAD import Vector

import ContourWorkbench as contour
from ContourWorkbench.cam import posting
from ContourWorkbench.cam.releases import OLD_LAYOUT, is_job
from ContourWorkbench.cam.review import review
from support import REPOSITORY
from support.cam_objects import copy_of, faults, remark, solid_job, stock_operation
from support.documents import line, show
from support.machining import plate


def messages(job, *arguments, **options):
    return [finding.message for finding in contour.check_job(job, *arguments, **options)]


@pytest.fixture
def block(doc):
    """60 × 40 × 10, with a pocket 4 deep, a hole of 5, a bore of 12 and a chamfered edge."""
    box = Part.makeBox(60, 40, 10)
    edge = next(one for one in box.Edges if one.BoundBox.YMin == 40 and one.BoundBox.ZMin == 10)
    holes = [Part.makeCylinder(r, 10, Vector(48, y, 0)) for r, y in ((2.5, 8), (6, 25))]
    pocket = Part.makeBox(25, 20, 4, Vector(6, 8, 6))
    return solid_job(show(doc, box.makeChamfer(2, [edge]).cut([pocket, *holes])))


def faces(job, height, width):
    model = job.Model.Group[0]
    boxes = [face.BoundBox for face in model.Shape.Faces]
    names = [
        f"Face{index + 1}"
        for index, box in sorted(enumerate(boxes), key=lambda pair: pair[1].ZLength)
        if (box.ZMin, box.XLength) == pytest.approx((height, width), abs=0.1)
    ]
    return [(model, names[:1])]


def test_freecads_own_operations_on_a_block(doc, block):
    hole, bore, floor = faces(block, 0, 5), faces(block, 0, 12), faces(block, 6, 25)
    drilling = stock_operation(block, "Drilling", Base=hole)
    stock_operation(block, "Helix", Base=bore)
    stock_operation(block, "Adaptive", Base=floor)
    stock_operation(block, "PocketShape", Base=floor)
    stock_operation(block, "Profile")
    assert [entry.Name for entry in block.Operations.Group if entry.Path.Size < 5] == []
    assert messages(block) == []
    drilling.PeckEnabled = True
    drilling.PeckDepth = 3
    block.Operations.Group = [drilling]
    doc.recompute()
    for post, arguments in [("linuxcnc", "--inches"), ("grbl", "--translate_drill")]:
        assert messages(block, post, arguments=arguments) == []


def test_freecads_own_operations_keep_out_of_the_solid(doc, block):
    pocket = stock_operation(block, "PocketShape", Base=faces(block, 6, 25), FinalDepth=5.5)
    (finding,) = contour.check_job(block)[:1]
    assert "cuts 0.5 mm into the solid" in finding.message
    pocket.Active = False
    cuts = ["G0 Z20", "G0 X30 Y41.5", "G1 Z8.5 F5", "G0 Z20"]
    written = stock_operation(block, "Custom", Gcode=cuts)
    assert faults(block) == {"gouge"}  # in the chamfer alone
    written.Gcode = [cut.replace("8.5", "9") for cut in cuts]
    doc.recompute()
    assert messages(block) == []


def test_a_plate_is_engraved_pocketed_drilled_and_cut_out(doc):
    sheet = {"tool_diameter": 3, "thickness": 6}
    job = contour.make_job(show(doc, line((-5, 35), (70, 35))), depth=0.5, **sheet)
    for side, centre, radius, depth in [
        ("pocket", (15, 15), 8, 2),
        ("outside", (45, 20), 6, 1),
        ("inside", (30, 5), 3, 6),
        ("pocket", (60, 5), 5, 6),
    ]:
        circle = show(doc, Part.makeCircle(radius, Vector(*centre)))
        contour.make_job(circle, side, depth=depth, job=job, **sheet)
    remark(job, "Now the outline (last)")
    contour.make_job(show(doc, plate()), "outside", depth=6.5, tabs=3, lead=2, job=job, **sheet)
    copy_of(job, job.Operations.Group[-1])
    assert messages(job) == messages(job, "grbl", inches=True) == []


def test_a_review_gives_the_size_the_time_and_what_is_left(doc):
    options = {"tool_diameter": 4, "depth": 3, "feed": 600, "plunge_feed": 600}
    reviewed = review(contour.make_job(show(doc, plate()), "outside", **options))
    assert reviewed.extent == pytest.approx((-2 - 2j, 62 + 42j, -3))
    assert [(tool.number, tool.diameter) for tool in reviewed.tools] == [(1, 4)]
    assert reviewed.seconds == pytest.approx((200 + 4 * 3.1416 + 6) / 10, abs=0.4)
    left = reviewed.height_map(300)
    kerf = (left.heights < -2.99).sum() * left.cell**2
    assert kerf == pytest.approx(200 * 4 + 3.1416 * 16, rel=0.08)


def test_the_jobs_of_a_released_document_have_no_finding():
    name = f"format-1-freecad-{'0.20' if OLD_LAYOUT else '1.0'}.FCStd"
    document = FreeCAD.openDocument(str(REPOSITORY / "tests" / "fixtures" / name))
    try:
        document.recompute()
        assert [messages(job) for job in filter(is_job, document.Objects)] == [[]]
    finally:
        FreeCAD.closeDocument(document.Name)


def test_a_long_toolpath_is_posted_like_a_short_one(doc, monkeypatch):
    source = show(doc, plate(Part.makeCircle(7.3, Vector(30, 20))))
    job = contour.make_job(source, "outside", tool_diameter=3, thickness=6, tabs=3)

    def lines(post):
        reviewed = review(job, post)
        assert reviewed.findings == []
        return [line for line in reviewed.sections[0].text.splitlines() if "Time" not in line]

    short = [lines(post) for post in ("linuxcnc", "grbl")]
    monkeypatch.setattr(posting, "_LONG_PATH", 10)
    monkeypatch.setattr(posting, "_BATCH_CHARACTERS", 200)
    assert [lines(post) for post in ("linuxcnc", "grbl")] == short
