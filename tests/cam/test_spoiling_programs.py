"""Jobs that would spoil the work. Each comes out harmless, or is refused with its place."""

import re

import Part
import Path
import pytest
from FreeCAD import Vector

import ContourWorkbench as contour
from ContourWorkbench.cam.releases import cam_module
from support.cam_objects import array_of, box_stock, custom, faults, kinds, stock_operation, stop
from support.documents import line, polygon, show
from support.gcode import spindle_speeds
from support.machining import cut_points, moves, plate, refused

THROUGH = {"tool_diameter": 3, "depth": 6, "thickness": 6}


def square(x, size=20):
    return polygon([(x, 0), (x + size, 0), (x + size, size), (x, size)])


@pytest.fixture
def job(doc):
    return contour.make_job(show(doc, plate()), "outside", **THROUGH)


@pytest.mark.parametrize(
    "notch",
    [
        [(27, 40), (27, 10), (33, 10), (33, 40)],
        [(26.5, 40), (27.5, 10), (32.5, 10), (33.5, 40)],
        [(27, 40), (27, 10), (32.99, 10), (32.99, 40)],
    ],
    ids=["exact", "tapered", "narrow"],
)
def test_a_dogbone_goes_no_further_than_its_corner_needs(doc, run, notch):
    corners = [(0, 0), (0, 40), *notch, (60, 40), (60, 0)]
    job = contour.make_job(show(doc, polygon(corners)), "outside", tool_diameter=6, depth=3)
    try:
        contour.add_dressup(job, "dogbone")
    except contour.ContourError as error:
        assert re.search(r"\(.*\): cuts .* into the part|no inside corner", str(error))
    points = cut_points(run(job))
    over_plate = (abs(points[:, 0] - 30) < 30) & (points[:, 1] > 0)
    assert abs(points).max() < 64 and points[over_plate, 1].min() > 9.9


def test_leads_do_not_cut_tags_off_the_sheet(doc, run):
    job = contour.make_job(show(doc, plate()), "outside", tool_diameter=6, depth=6, step_down=3)
    tags = contour.add_dressup(job, "tags", width=6)
    try:
        contour.add_dressup(job, "lead")
    except contour.ContourError as error:
        assert "tab" in str(error)
    points = cut_points(run(job))
    floor = points[points[:, 2] < -5.9, :2] @ [1, 1j]
    assert min(abs(floor - complex(tag.x, tag.y)).min() for tag in tags.Positions) > 5.9


def test_tags_come_back_with_their_plate_and_their_operation(doc, run):
    second = show(doc, square(40))
    both = doc.addObject("Part::Compound", "Both")
    both.Links = [show(doc, square(0)), second]
    doc.recompute()
    job = contour.make_job(both, "outside", **THROUGH)
    tags = contour.add_dressup(job, "tags", count=2)
    before = cut_points(run(job))
    second.Placement.Base = Vector(5, 5, 0)
    doc.recompute()
    assert faults(job) == {"tabs"}
    second.Placement.Base = Vector()
    doc.recompute()
    assert cut_points(run(job)) == pytest.approx(before)
    for active in (False, True):
        tags.Base.Active = active
        doc.recompute()
    assert cut_points(run(job)) == pytest.approx(before)
    tags.Disabled = [0]
    doc.recompute()
    assert faults(job) == set()
    tags.Disabled = [0, 1]
    doc.recompute()
    if tags.Disabled:
        assert faults(job) == {"tabs"}
    else:  # after 1.1, FreeCAD switches them on again
        assert cut_points(run(job)) == pytest.approx(before)


@pytest.mark.parametrize("own_tabs", [False, True])
def test_a_finishing_cut_must_not_take_the_tabs(doc, tmp_path, own_tabs):
    source = show(doc, plate())
    options = {"tool_diameter": 3, "depth": 6}
    job = contour.make_job(source, "outside", allowance=0.3, tabs=3 * own_tabs, **options)
    if not own_tabs:
        contour.add_dressup(job, "tags")
    assert kinds(job) == set()
    contour.make_job(source, "outside", job=job, **options)
    refused(job, tmp_path, r"\(.*\): MachineOutline001 would undo this tab")


def test_copies_are_held_to_what_their_original_keeps(doc, job):
    array = array_of(job, doc.MachineOutline, Vector(80, 0, 0))
    assert kinds(job) == set()
    for offset, wanted in [((62, 0, 0), "gouge"), ((80, 0, -6), "rapid")]:
        array.Offset = Vector(*offset)
        doc.recompute()
        assert wanted in faults(job)
    array.Offset = Vector(80, 0, 0)
    doc.recompute()
    tags = contour.add_dressup(doc.MachineOutline, "tags")
    doc.recompute()
    assert faults(job) == {"tabs"}
    array.Base = [tags]
    doc.recompute()
    assert kinds(job) == set()


def test_a_lead_that_plunges_rapidly_is_refused(doc, job):
    lead = contour.add_dressup(job, "lead")
    lead.RapidPlunge = True
    doc.recompute()
    assert faults(job) == {"rapid"}


def test_a_raised_stock_is_never_met_by_a_rapid_move(doc, job, run):
    stock = box_stock(job, (-10, -10, -6), (80, 60, 6))
    stock.Height = 10.5
    doc.recompute()
    rapids = [move.points for move in run(job) if move.kind == "rapid"]
    assert min(points[-1, 2] for points in rapids) > 4.5
    doc.MachineOutline.Path = Path.Path(
        [Path.Command("G0", {"X": 0, "Y": -2, "Z": z}) for z in (20, 3)]
    )
    for obj in doc.Objects:
        obj.purgeTouched()
    assert "rapid" in faults(job)


@pytest.mark.parametrize(("apart", "wanted"), [(2, {"gouge"}), (3, set())])
def test_one_operation_keeps_out_of_anothers_part(doc, apart, wanted):
    job = contour.make_job(show(doc, square(0)), "outside", **THROUGH)
    contour.make_job(show(doc, square(20 + apart)), "outside", job=job, **THROUGH)
    assert faults(job) - {"loose"} == wanted
    for finding in contour.check_job(job)[: 2 * len(wanted)]:
        assert "cuts 1 mm into the part of" in finding.message
        assert 20 <= finding.point.x <= 22
    assert wanted or not kinds(job)


@pytest.mark.parametrize("thickness", [6, None])
def test_a_hole_in_a_loose_part_is_a_fault_if_the_thickness_is_known(doc, thickness):
    options = {"tool_diameter": 3, "depth": 6, "thickness": thickness}
    job = contour.make_job(show(doc, plate()), "outside", **options)
    contour.make_job(show(doc, Part.makeCircle(5, Vector(30, 20))), "inside", job=job, **options)
    (finding,) = contour.check_job(job)
    assert (finding.kind, finding.is_fault) == ("loose", thickness is not None)
    assert finding.point.distanceToPoint(Vector(30, 20, -3)) < 6
    job.Operations.Group = job.Operations.Group[::-1]
    doc.recompute()
    assert kinds(job) == set()


def test_a_fault_spares_the_old_file_until_its_kind_is_accepted(doc, job, tmp_path):
    file = tmp_path / "part.nc"
    doc.MachineOutline.Depth = 7
    doc.recompute()
    text = contour.export_gcode(job, file)
    doc.MachineOutline.Depth = 12
    doc.recompute()
    for accept in ((), ["gouge"]):
        with pytest.raises(contour.ContourError, match="6 mm below the stock"):
            contour.export_gcode(job, file, accept=accept)
    assert file.read_bytes() == text.encode()
    assert "Z-12" in contour.export_gcode(job, file, accept="depth")
    refused(job, tmp_path, "each kind in accept", accept=["deep"])


def test_a_cut_deeper_than_the_flutes_is_a_warning(doc):
    job = contour.make_job(show(doc, plate()), "outside", tool_diameter=6, depth=60, step_down=30)
    job.Tools.Group[0].Tool.CuttingEdgeHeight = 30
    doc.recompute()
    assert (kinds(job), faults(job)) == ({"flutes"}, set())


def with_second_tool(doc, job):
    contour.make_job(show(doc, line((80, 0), (90, 0))), tool_diameter=6, depth=1, job=job)


def test_two_cutters_never_share_a_number(doc, job, tmp_path):
    with_second_tool(doc, job)
    job.Tools.Group[1].ToolNumber = job.Tools.Group[0].ToolNumber
    doc.recompute()
    assert re.findall(r"M6 T(\d)", contour.export_gcode(job, tmp_path / "a.nc")) == ["1", "2"]
    assert (kinds(job), faults(job)) == ({"tool"}, set())


def test_a_stop_is_no_tool_change_but_a_file_for_each_tool_is(doc, job, tmp_path):
    stop(job)
    with_second_tool(doc, job)
    contour.make_job(show(doc, line((80, 9), (90, 9))), tool_diameter=3, depth=1, job=job)
    refused(job, tmp_path, "no tool change.*split_tools", "grbl")
    contour.export_gcode(job, tmp_path / "lid.nc", "grbl", split_tools=True)
    files = sorted(tmp_path.glob("lid*"))
    assert [file.name for file in files] == ["lid-1-T1.nc", "lid-2-T2.nc", "lid-3-T1.nc"]
    assert [cut_points(moves(file))[:, 1].max() for file in files] == [41.5, 0, 9]
    assert [spindle_speeds(file) for file in files] == [[10_000]] * 3


@pytest.mark.parametrize(
    ("name", "value", "wanted"),
    [("Diameter", 5, "gouge"), ("Diameter", 2, "uncut")],
)
def test_a_toolpath_for_another_cutter_is_refused(doc, job, name, value, wanted):
    setattr(job.Tools.Group[0].Tool, name, value)
    for obj in doc.Objects:
        obj.purgeTouched()
    assert faults(job) == {wanted}


def test_freecads_profile_needs_a_feed_and_a_spindle_of_its_own(doc, job):
    bare = cam_module("Tool.Controller").Create("Bare", toolNumber=7)
    job.Proxy.addToolController(bare)
    stock_operation(job, "Profile", bare, FinalDepth=-1)
    assert faults(job) >= {"feed", "spindle"}


def test_no_position_depends_on_where_the_machine_stood(doc):
    source = show(doc, line((-1, 0), (-1, 20)))
    job = contour.make_job(source, tool_diameter=2, depth=2)
    assert "position" in faults(job, arguments="--axis-modal")


def test_comments_are_not_obeyed_unless_written_as_gcode(doc, job, tmp_path):
    doc.MachineOutline.Comment = "MC_RUN_COMMAND: G0 Z-20"
    custom(job, "(MSG, Remove the clamps)", "(MC_RUN_COMMAND: $H)").Comment = "MSG, not this"
    doc.recompute()
    lines = contour.export_gcode(job, tmp_path / "a.nc", "grbl").splitlines()
    assert {"(MSG, Remove the clamps)", "$H"} <= set(lines)
    assert not {"G0 Z-20", "(MSG, not this)"} & set(lines)


def test_gcode_that_the_user_wrote_is_measured_too(doc, job):
    job.Operations.Group = []
    custom(job, "G0 Z5", "G0 X-10 Y20", "G1 Z-2 F5", "G1 X10 F5", "G0 Z5")
    job.Operations.Group = [*job.Operations.Group, doc.MachineOutline]
    doc.recompute()
    assert faults(job) == {"gouge"}


def test_coolant_and_fixture_are_always_written(doc, job, tmp_path):
    doc.MachineOutline.CoolantMode = "Flood"
    contour.add_dressup(job, "ramp")
    contour.add_dressup(job, "tags")
    job.Fixtures = []
    doc.recompute()
    for post in ("linuxcnc", "smoothie"):
        text = contour.export_gcode(job, tmp_path / "a.nc", post)
        assert re.search(r"(?s)G54.*\nM8.*\nG1 .*\nM9", text)


@pytest.mark.parametrize("order", ["Fixture", "Tool", "Operation"])
def test_the_work_is_done_in_each_fixture(doc, job, order):
    with_second_tool(doc, job)
    job.Fixtures = ["G54", "G55"]
    job.OrderOutputBy = order
    doc.recompute()
    assert kinds(job) == set()


def test_arcs_survive_two_decimals(doc, run):
    circles = [Part.makeCircle(0.6 + 0.137 * n, Vector(11.113 * n, n / 7)) for n in range(30)]
    arcs = [Part.ArcOfCircle(one.Curve, n, n + 2).toShape() for n, one in enumerate(circles)]
    job = contour.make_job(show(doc, Part.Compound(arcs)), tool_diameter=1, depth=1)
    assert sum(move.kind == "arc" for move in run(job, "grbl", arguments="--precision=2")) > 25


def test_modes_and_the_end_are_written_where_the_post_leaves_them_out(job, tmp_path):
    text = contour.export_gcode(job, tmp_path / "a.nc", arguments="--preamble=G40 --postamble=G40")
    assert "G17 G90\n" in text and text.endswith("M5\nM2\n")
