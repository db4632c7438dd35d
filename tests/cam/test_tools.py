"""Tools: which object and number each has, and how wide it cuts."""

import json
import math
import re

import FreeCAD
import Part
import pytest
from FreeCAD import Vector

import ContourWorkbench as contour
from ContourWorkbench.cam.bits import cutter_of, library_bits
from ContourWorkbench.cam.releases import HAS_TOOL_FACTORY, working_in
from ContourWorkbench.cam.tools import Rates, tool_controller
from ContourWorkbench.geometry.programs.cutters import Cutter
from support.documents import show
from support.machining import cut_points, distances, level_moves, plate, refused


def disc(doc, x):
    return show(doc, Part.makeCircle(5, Vector(x, 0)))


def test_one_cutter_at_two_feeds_is_one_tool_with_one_number(doc, run, tmp_path):
    job = None
    for index, (diameter, feed) in enumerate([(3, 500), (3, 800), (4, 800), (3, 500)]):
        source = disc(doc, 30 * index)
        job = contour.make_job(
            source, "outside", tool_diameter=diameter, depth=1, feed=feed, job=job
        )
    slow, fast, other = job.Tools.Group
    assert slow.Tool is fast.Tool
    assert [one.ToolNumber for one in (slow, fast, other)] == [1, 1, 2]

    slow.Tool.Diameter = 6
    doc.recompute()
    points = cut_points(run(job))
    for x, radius in ((0, 8), (30, 8), (60, 7), (90, 8)):
        near = points[abs(points[:, 0] - x) < 12]
        assert abs(near[:, :2] @ [1, 1j] - x) == pytest.approx(radius, abs=0.002)


def test_a_controller_brings_its_feeds_unless_others_are_given(doc, run):
    job = contour.make_job(disc(doc, 0), tool_diameter=3, depth=1, feed=450, spindle_speed=7000)
    (controller,) = job.Tools.Group
    contour.make_job(disc(doc, 30), tool=controller, depth=2, job=job)
    assert job.Operations.Group[-1].ToolController is controller
    contour.make_job(disc(doc, 60), tool=controller, depth=3.5, feed=600, job=job)
    contour.make_job(disc(doc, 90), tool=controller.Tool, depth=4, feed=700, job=job)
    found = run(job)
    feeds = [level_moves(found, z)[0].feed for z in (-2, -3.5, -4)]
    assert feeds == [450, 600, 700]
    assert [one.SpindleSpeed for one in job.Tools.Group] == [7000, 7000, 10_000]
    assert {(one.Tool.Name, one.ToolNumber) for one in job.Tools.Group} == {
        (controller.Tool.Name, 1)
    }

    second = contour.make_job(disc(doc, 120), tool=controller, depth=1)
    assert [one.Tool for one in second.Tools.Group] == [controller.Tool]
    assert level_moves(run(second), -1)[0].feed == 450


@pytest.mark.parametrize(
    ("name", "depth", "radius"),
    [
        ("60degree_Vbit", 2, lambda tip: tip / 2 + 2 * math.tan(math.radians(30))),
        ("6mm_Ball_End", 1, lambda _: math.sqrt(5)),
        ("6mm_Ball_End", 4, lambda _: 3),
        ("6mm_Bullnose", 0.5, lambda _: 1.5 + math.sqrt(1.25)),
    ],
)
def test_a_side_cut_is_offset_by_the_radius_at_its_depth(doc, run, name, depth, radius):
    source = show(doc, plate())
    job = contour.make_job(source, "outside", tool=name, depth=depth)
    (controller,) = job.Tools.Group
    wanted = radius(float(getattr(controller.Tool, "TipDiameter", 0)))
    assert distances(cut_points(run(job)), source.Shape) == pytest.approx(wanted, abs=0.002)
    assert sum(hasattr(obj, "BitBody") for obj in doc.Objects) == 1


def test_a_v_bit_that_is_swapped_in_is_offset_by_its_own_radius(doc, run):
    source = show(doc, plate())
    job = contour.make_job(source, "outside", tool_diameter=3, depth=2)
    (bit,) = (one for one in library_bits() if "60degree_Vbit" in one.path)
    with working_in(doc):
        controller = doc.MachineOutline.ToolController = tool_controller(job, bit, Rates())
    for _ in range(2):  # 1.1 builds the bit's picture in between
        doc.recompute()
    wanted = float(controller.Tool.TipDiameter) / 2 + 2 * math.tan(math.radians(30))
    assert distances(cut_points(run(job)), source.Shape) == pytest.approx(wanted, abs=0.002)


@pytest.mark.parametrize("name", ["5mm_Drill", "probe"])
def test_a_drill_or_a_probe_is_refused_also_when_it_is_swapped_in(doc, tmp_path, name):
    source = show(doc, plate())
    with pytest.raises(contour.ContourError, match="cannot cut sideways"):
        contour.make_job(source, "outside", tool=name, depth=1)
    job = contour.make_job(source, "outside", tool_diameter=3, depth=1)
    (bit,) = (one for one in library_bits() if name in one.path)
    with working_in(doc):
        doc.MachineOutline.ToolController = tool_controller(job, bit, Rates())
    doc.recompute()
    refused(job, tmp_path, "cannot cut sideways")


def test_a_v_bit_is_made_once_for_its_shape(doc):
    job = contour.make_job(disc(doc, 0), tool_diameter=12, depth=1)
    wanted = Cutter(6, angle=math.radians(30))
    with working_in(doc):
        first, second = (tool_controller(job, wanted, Rates(feed)) for feed in (300, 400))
    doc.recompute()
    assert (first.Tool, first.ToolNumber) == (second.Tool, 2)
    assert cutter_of(first.Tool).radii_at(10) == pytest.approx(2.6795, abs=1e-3)
    assert [obj.Label for obj in doc.Objects if "Invalid" in obj.State] == []


@pytest.fixture
def library(tmp_path):
    """A user's library, with one good bit as tool 7 and one that is damaged."""
    tools = tmp_path / "Tools"
    for folder in ("Bit", "Library"):
        (tools / folder).mkdir(parents=True)
    parameters = {"Diameter": "0.125 in", "CuttingEdgeHeight": "12 mm", "ShankDiameter": "3 mm"}
    bit = {"version": 2, "name": "Downcut", "shape": "endmill.fcstd", "shape-type": "Endmill"}
    bit |= {"parameter": parameters, "attribute": {}}
    (tools / "Bit/downcut.fctb").write_text(json.dumps(bit))
    (tools / "Bit/damaged.fctb").write_text("{")
    listed = {"tools": [{"nr": 7, "path": "downcut.fctb"}], "version": 1}
    (tools / "Library/Mine.fctl").write_text(json.dumps(listed))
    group, key, folder = "Mod/CAM/Tools", "ToolPath", tmp_path
    if HAS_TOOL_FACTORY:
        group = "Mod/CAM" if FreeCAD.Version()[0] != "0" else "Mod/Path"
        key, folder = "LastPathToolLibrary", tools / "Library"
    preferences = FreeCAD.ParamGet(f"User parameter:BaseApp/Preferences/{group}")
    before = preferences.GetString(key)
    preferences.SetString(key, str(folder))
    yield
    preferences.SetString(key, before) if before else preferences.RemString(key)


def test_a_bit_of_the_users_library_keeps_its_number(doc, library, tmp_path):
    assert [bit.name for bit in library_bits()] == ["Downcut"]
    job = contour.make_job(disc(doc, 0), tool="Downcut", depth=1)
    contour.make_job(disc(doc, 30), tool="Downcut", depth=1, feed=300, job=job)
    first, second = job.Tools.Group
    assert first.Tool is second.Tool
    assert cutter_of(first.Tool) == Cutter(pytest.approx(1.5875), flutes=12)
    assert set(re.findall(r"\bT(\d+)", contour.export_gcode(job, tmp_path / "part.nc"))) == {"7"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "either tool_diameter or tool"),
        ({"tool": "5mm_Endmill", "tool_diameter": 3}, "either tool_diameter or tool"),
        ({"tool": "Spoon"}, "not in the library"),
        ({"tool": "missing.fctb"}, "can be read"),
        ({"tool": 3}, "tool must be"),
    ],
)
def test_what_is_no_tool_is_refused(doc, options, message):
    with pytest.raises(contour.ContourError, match=message):
        contour.make_job(disc(doc, 0), depth=1, **options)
