"""Operations that spoil one another's parts, each beside the sound Jobs that look like it."""

import FreeCAD
import Part
import pytest
from FreeCAD import Vector
from shapely.geometry import LineString, Point, box
from shapely.ops import unary_union

import ContourWorkbench as contour
from ContourWorkbench.geometry.programs.findings import KINDS
from support.beams import burns
from support.cam_objects import solid_job, stock_operation
from support.documents import line, polygon, show
from support.machining import moves
from support.solids import slab

CUT = {"feed": 600, "power": 1000}
SCORE = {"feed": 3000, "power": 300}
MILL = {"tool_diameter": 4, "thickness": 6, "step_down": 6}


def rectangle(left, bottom, right, top):
    return polygon([(left, bottom), (right, bottom), (right, top), (left, top)])


def circle(x, y, radius):
    return Part.Wire(Part.makeCircle(radius, Vector(x, y)))


def found(job):
    """The kinds of finding, each with whether it is a fault."""
    job.Document.recompute()
    return {(one.kind, one.is_fault) for one in contour.check_job(job)}


@pytest.fixture
def forced(tmp_path):
    """Writes a Job's program whatever its faults."""

    def write(job):
        job.Document.recompute()
        contour.export_gcode(job, tmp_path / "forced.nc", accept=KINDS)
        return tmp_path / "forced.nc"

    return write


def milled_from(part, file, radius):
    """The area of a part that the cutter takes below z = 0."""
    runs = [move.points[move.points[:, 2] < -0.01, :2] for move in moves(file)]
    swept = [LineString(run).buffer(radius - 0.05) for run in runs if len(run) > 1]
    return unary_union(swept).intersection(part).area


# A beam on the line

BORDER = rectangle(0, 0, 60, 40)
FRAME = rectangle(5, 5, 55, 35)
HOLE = circle(20, 20, 5)
ROSETTE = [circle(x, y, 9) for x in (0, 5, 10) for y in (0, 5)]


def beam_job(doc, *operations):
    job = None
    for shape, side, settings in operations:
        job = contour.make_beam_job(show(doc, shape), side, job=job, **settings)
    return job


@pytest.mark.parametrize(
    ("border", "inner"),
    [
        (("on", CUT), ("on", CUT)),
        (("on", CUT | {"machine": "plasma"}), ("inside", CUT | {"machine": "plasma", "feed": 360})),
        (("on", CUT | {"power": 250, "passes": 4}), ("inside", CUT)),
        (("on", CUT), ("on", SCORE)),
        (("left", CUT), ("inside", CUT)),
        (("outside", CUT), ("on", SCORE)),
    ],
    ids=["on", "slow hole", "passes", "then a score", "beside", "outside, then a score"],
)
def test_a_beam_frees_a_part_before_the_cuts_in_it(doc, forced, border, inner):
    job = beam_job(doc, (BORDER, *border), (HOLE, *inner))
    first, second = burns(forced(job))
    pieces = box(-50, -50, 150, 150).difference(first.line.buffer(0.01)).geoms
    assert min(pieces, key=lambda piece: piece.area).contains(second.line)

    (finding,) = contour.check_job(job)
    assert (finding.kind, finding.is_fault) == ("loose", False)
    assert "BeamCut001" in finding.message and "as BeamCut frees it if" in finding.message
    assert second.line.distance(Point(finding.point.x, finding.point.y)) < 0.01
    job.Operations.Group = job.Operations.Group[::-1]
    assert found(job) == set()


@pytest.mark.parametrize(
    "operations",
    [
        [(FRAME, "on", SCORE), (HOLE, "on", SCORE), (BORDER, "outside", CUT)],
        [(FRAME, "on", SCORE), (HOLE, "on", CUT), (BORDER, "on", CUT)],
        [(BORDER, "on", CUT | {"tabs": 2}), (HOLE, "on", CUT)],
        [(BORDER, "on", CUT), (BORDER, "on", CUT), (circle(80, 20, 5), "on", CUT)],
        [(ROSETTE, "on", SCORE), (line((30, 0), (40, 0)), "on", SCORE)],
        [(BORDER, "outside", CUT | {"tabs": 2}), (BORDER, "on", SCORE)],
    ],
    ids=["scored frame", "all on the line", "tabs", "twice", "a pattern", "a score over tabs"],
)
def test_a_beam_on_the_line_that_frees_nothing_early_has_no_finding(doc, operations):
    assert found(beam_job(doc, *operations)) == set()


def test_a_piece_that_is_surely_loose_is_named_once(doc):
    job = beam_job(
        doc, (circle(90, 0, 9), "on", CUT), (BORDER, "outside", CUT), (HOLE, "inside", CUT)
    )
    (finding,) = contour.check_job(job)
    assert finding.kind == "loose" and "only scores" not in finding.message


def test_a_beam_on_the_line_may_undo_tabs(doc):
    job = beam_job(doc, (BORDER, "outside", CUT | {"tabs": 2}), (BORDER, "on", CUT))
    assert found(job) == {("tabs", False)}


# A part that is moved


def milling_job(doc, *operations):
    """The Job, and the drawing of each operation."""
    job = None
    drawings = [show(doc, shape) for shape, _, _ in operations]
    for drawing, (_, side, depth) in zip(drawings, operations, strict=True):
        job = contour.make_job(drawing, side, depth=depth, job=job, **MILL)
    return job, drawings


def test_a_part_is_moved_over_a_pocket(doc, forced, tmp_path):
    job, (_, part) = milling_job(
        doc, (rectangle(100, 10, 120, 30), "pocket", 2), (BORDER, "outside", 6)
    )
    for shift, marred in [(30, 0), (45, 5), (80, 20), (0, 0)]:
        part.Placement.Base.x = shift
        taken = milled_from(box(shift, 0, shift + 60, 40), forced(job), 2)
        assert taken == pytest.approx(20 * marred, abs=8)
        assert found(job) == ({("gouge", False)} if marred else set())

    doc.saveAs(str(tmp_path / "sheet.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    reopened = FreeCAD.openDocument(str(tmp_path / "sheet.FCStd"))
    reopened.Source001.Placement.Base.x = 45
    reopened.recompute()
    (finding,) = contour.check_job(reopened.Job)
    assert "cuts into the part of MachineOutline" in finding.message
    assert 100 <= finding.point.x <= 105


@pytest.mark.parametrize("kind", ["wide pocket", "hole", "carving", "score", "solid"])
def test_whatever_a_part_is_moved_over_is_named(doc, kind):
    part = show(doc, slab() if kind == "solid" else BORDER)
    circles = [circle(130, 20, 5), circle(190, 20, 5)]
    mark = show(doc, rectangle(95, -5, 165, 45) if kind == "wide pocket" else circles)
    mark.Placement.Base.z = part.Shape.BoundBox.ZMax
    job = contour.make_job(part, "outside", tool_diameter=4, thickness=10, step_down=10, tabs=2)
    if kind == "carving":
        contour.make_carving(mark, tool_diameter=12, job=job)
    elif kind == "score":
        contour.make_beam_job(mark, "on", job=job, **SCORE)
    else:
        side = "inside" if kind == "hole" else "pocket"
        contour.make_job(mark, side, tool_diameter=8, depth=None if kind == "hole" else 1, job=job)
    assert found(job) == set()
    part.Placement.Base.x = 100
    assert found(job) == {("gouge", False)}


def test_pockets_that_were_made_in_their_parts_may_be_changed(doc):
    recess, rebate, lap = circle(20, 20, 6), rectangle(0, 0, 60, 6), rectangle(50, 15, 65, 45)
    job, (pockets, part) = milling_job(
        doc, ([recess, rebate, lap], "pocket", 2), (BORDER, "outside", 6)
    )
    assert found(job) == set()
    pockets.Shape = Part.Compound([lap, circle(20, 22, 8), rebate])
    pockets.Placement.Base = part.Placement.Base = Vector(70, 9, 0)
    assert found(job) == set()
    part.Placement.Base.x += 18  # and its pockets stay behind
    assert found(job) == {("gouge", False)}
    pockets.Shape = Part.Compound([lap, recess, rebate, circle(0, 25, 5)])
    pockets.Placement.Base = part.Placement.Base
    assert found(job) == set()


def test_a_pocket_that_is_made_anew_on_the_part_is_meant(doc):
    job, (part, pocket) = milling_job(doc, (BORDER, "outside", 5), (circle(90, 20, 5), "pocket", 2))
    part.Placement.Base.x = 60
    assert found(job) == {("gouge", False)}
    old = job.Operations.Group[-1]
    old.Active = False
    assert found(job) == set()
    doc.removeObject(old.Name)
    contour.make_job(pocket, "pocket", depth=2, job=job, **MILL)
    assert found(job) == set()


def test_a_part_may_lie_in_a_hole_that_another_operation_cuts(doc):
    job, (inner, _, _) = milling_job(
        doc,
        (circle(30, 20, 6), "outside", 6),
        (circle(30, 20, 16), "inside", 6),
        (BORDER, "outside", 6),
    )
    assert found(job) == set()
    inner.Placement.Base.x = 7
    assert ("gouge", True) in found(job)


# CAM's own Profile, with its cutter of 5 mm


def flat_job(doc, *shapes):
    return solid_job(show(doc, list(shapes)))


def profile(job, *shapes, **properties):
    """Of those faces or edges of the Job's model that these shapes have."""
    model = job.Model.Group[0]
    kind = "Face" if shapes[0].Faces else "Edge"
    wanted = [one.CenterOfMass for shape in shapes for one in getattr(shape, f"{kind}s")]
    sizes = [one.Length for shape in shapes for one in getattr(shape, f"{kind}s")]
    names = [
        f"{kind}{rank}"
        for rank, one in enumerate(getattr(model.Shape, f"{kind}s"), start=1)
        if any(
            one.CenterOfMass.isEqual(centre, 1e-6) and abs(one.Length - size) < 1e-6
            for centre, size in zip(wanted, sizes, strict=True)
        )
    ]
    settings = {"Side": "Outside", "StartDepth": 0, "FinalDepth": -6, "StepDown": 6} | properties
    operation = stock_operation(job, "Profile", Base=[(model, names)], **settings)
    assert operation.Path.Length > 10
    return operation


@pytest.mark.parametrize(
    ("left", "as_faces", "depth", "spoils"),
    [(63, False, 6, True), (63, True, 6, True), (50, False, 6.5, True), (65, False, 6, False)],
    ids=["edges", "faces", "overlapping", "a cutter apart"],
)
def test_two_profiles_keep_out_of_each_others_parts(doc, forced, left, as_faces, depth, spoils):
    shapes = [BORDER, rectangle(left, 5, left + 30, 35)]
    shapes = [Part.Face(one) for one in shapes] if as_faces else shapes
    job = flat_job(doc, *shapes)
    profile(job, shapes[0])
    profile(job, shapes[1], FinalDepth=-depth)
    assert (milled_from(box(0, 0, 60, 40), forced(job), 2.5) > 50) == spoils

    findings = contour.check_job(job)
    messages = " ".join(one.message for one in findings if one.is_fault)
    assert bool(findings) == spoils
    assert ("into the part of Profile here" in messages) == spoils
    assert ("into the part of Profile001 here" in messages) == spoils


def test_one_profile_keeps_out_of_its_own_parts(doc, forced):
    shapes = [BORDER, rectangle(63, 5, 93, 35)]
    job = flat_job(doc, *shapes)
    profile(job, *shapes, HandleMultipleFeatures="Individually")
    assert milled_from(box(0, 0, 60, 40), forced(job), 2.5) > 50
    assert ("gouge", True) in found(job)


@pytest.mark.parametrize("beside", [{"Side": "Outside"}, {"UseComp": False}], ids=["outside", "on"])
def test_a_profile_and_our_operation_keep_out_of_each_others_parts(doc, beside):
    job = flat_job(doc, BORDER)
    profile(job, BORDER, **beside)
    contour.make_job(show(doc, rectangle(62, 0, 80, 40)), "outside", job=job, **MILL)
    messages = " ".join(one.message for one in contour.check_job(job) if one.is_fault)
    assert "into the part of MachineOutline" in messages
    assert ("into the part of Profile" in messages) == ("Side" in beside)


def test_profiles_that_make_one_part_have_no_finding(doc):
    oval = Part.Wire(Part.Ellipse(Vector(75, 40), 20, 12).toShape())
    border, window, inner = rectangle(0, 0, 120, 80), circle(28, 40, 22), circle(28, 40, 8)
    boss, groove = circle(105, 15, 5), rectangle(60, 62, 110, 72)
    job = flat_job(doc, border, window, inner, boss, groove, oval)
    profile(job, groove, UseComp=False, FinalDepth=-1)
    profile(job, boss, FinalDepth=-2)
    profile(job, inner)
    profile(job, window, oval, Side="Inside", FinalDepth=-5.8)
    profile(job, border, OffsetExtra=0.5, FinalDepth=-5.5)
    profile(job, border)
    assert found(job) == set()

    job.Operations.Group = job.Operations.Group[3:4]
    profile(job, border, inner, HandleMultipleFeatures="Individually")
    assert not any(is_fault for _, is_fault in found(job))
