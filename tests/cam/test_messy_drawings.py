"""Drawings as other programs export them, judged by the programs that cut them."""

import numpy as np
import Part
import pytest
from FreeCAD import Vector
from pytest import approx
from shapely.geometry import LineString, MultiPoint, Point, box
from shapely.ops import unary_union

import ContourWorkbench as contour
from support import REPOSITORY, machining, sample
from support.documents import import_dxf, line, polygon, show

DRAWINGS = REPOSITORY / "tests" / "drawings"
CORNERS = [(0, 0), (60, 0), (60, 40), (0, 40)]
PLATE = box(0, 0, 60, 40).difference(Point(40, 25).buffer(5, 128))


def hole(x=40, y=25):
    return Part.makeCircle(5, Vector(x, y))


def loose(corners):
    return [edge.copy() for edge in polygon(corners).Edges]


def inset(by):
    return [(by, by), (60 - by, by), (60 - by, 40 - by), (by, 40 - by)]


def cut(source, side="outside", diameter=3, **options):
    return contour.make_job(source, side, tool_diameter=diameter, depth=1, **options)


def warnings_of(job):
    objects = [obj for obj in job.Document.Objects if hasattr(obj, "Warnings")]
    return " / ".join(text for obj in objects for text in obj.Warnings)


def tracks(job, tmp_path):
    """The level moves of the posted program, in order."""
    contour.export_gcode(job, tmp_path / "cut.nc")
    found = machining.level_moves(machining.moves(tmp_path / "cut.nc", spacing=0.1), -1)
    return [LineString(move.points[:, :2]) for move in found]


def assert_cuts_round(job, tmp_path, part, within=0.003):
    path = unary_union(tracks(job, tmp_path))
    expected = part.buffer(1.5, 128).boundary
    assert path.within(expected.buffer(within)) and expected.within(path.buffer(within))


def assert_none_is_cut_loose(lines, kerf=0.2):
    """Each move must start in material that still hangs on the sheet."""
    sheet = unary_union(lines).envelope.buffer(10)
    for count, move in enumerate(lines):
        left = sheet.difference(unary_union([one.buffer(kerf / 2) for one in lines[:count]]))
        held = max(getattr(left, "geoms", [left]), key=lambda piece: piece.area)
        assert held.intersects(move.interpolate(0.5, normalized=True)), move.coords[0]


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("clean", ""),
        ("gap-0.01", "(0, 0): a gap of 0.01 mm was closed"),
        ("two-gaps", "a gap of 0.01 mm was closed (one of 2"),
        ("score-line", "(10, 10): this open line is left out"),
        ("doubled-side-split", "doubled edge"),
        ("doubled-plate-0.01", "doubled edge"),
    ],
)
def test_a_spoiled_file_is_cut_as_the_clean_one(doc, tmp_path, name, said):
    job = cut(import_dxf(doc, DRAWINGS / f"{name}.dxf"))
    assert_cuts_round(job, tmp_path, PLATE)
    assert said in warnings_of(job) and bool(said) == bool(warnings_of(job))


def overshooting(by):
    sides = [((-by, 0), (60 + by, 0)), ((60, -by), (60, 40 + by))]
    return [line(*ends) for ends in [*sides, ((60 + by, 40), (-by, 40)), ((0, 40 + by), (0, -by))]]


SPOILED = {
    "overshoots": lambda: overshooting(0.05),
    "overshoots of nearly the gap": lambda: overshooting(0.095),
    "one long overshoot": lambda: [line((-3, 0), (60, 0)), *loose(CORNERS)[1:]],
    "a stray speck": lambda: [*loose(CORNERS), line((9, 9), (9.0005, 9))],
    "a short line on a side": lambda: [*loose(CORNERS), line((20, 0), (25, 0))],
    "overlapping halves": lambda: [
        line((0, 0), (35, 0)),
        line((25, 0), (60, 0)),
        *loose(CORNERS)[1:],
    ],
    "a circle and its halves": lambda: [
        *loose(CORNERS),
        *(hole().Curve.toShape(start, start + np.pi) for start in (0, np.pi)),
    ],
    "a copy 0.004 inside": lambda: loose(CORNERS) + loose(inset(0.004)),
    "a copy 0.09 inside": lambda: [polygon(CORNERS), polygon(inset(0.09))],
    "a shifted copy": lambda: [*loose(CORNERS), *loose(np.add(CORNERS, 0.01)), hole(40.01, 25.01)],
    "two laps": lambda: [polygon(CORNERS + CORNERS)],
    "a fold line through the hole": lambda: [*loose(CORNERS), line((40, 0), (40, 40))],
    "a diagonal": lambda: [*loose(CORNERS), line((0, 0), (60, 40))],
}


@pytest.mark.parametrize("name", SPOILED)
def test_a_spoiled_plate_is_cut_as_the_clean_one(doc, tmp_path, name):
    job = cut(show(doc, [hole(), *SPOILED[name]()]))
    assert_cuts_round(job, tmp_path, PLATE)
    assert warnings_of(job)


def test_a_step_back_is_passed_over(doc, tmp_path):
    job = cut(import_dxf(doc, DRAWINGS / "back-step.dxf"))
    assert_cuts_round(job, tmp_path, MultiPoint([*CORNERS, (30, 45)]).convex_hull)
    assert "45): one speck, step back" in warnings_of(job)


def test_a_border_with_bridges_is_refused_with_the_gap_that_closes_them(doc, tmp_path):
    source = import_dxf(doc, DRAWINGS / "bridges.dxf")
    with pytest.raises(contour.ContourError, match=r"set gap to 0\.5 mm") as refusal:
        cut(source)
    assert "0.5 mm at (0.25, 0)" in str(refusal.value)
    assert "0.5 mm at (59.75, 40)" in str(refusal.value)
    assert sorted(tuple(flaw.place) for flaw in refusal.value.flaws) == [
        (0, 0, 0),
        (0.5, 0, 0),
        (59.5, 40, 0),
        (60, 40, 0),
    ]
    assert_cuts_round(cut(source, gap=0.5), tmp_path, PLATE)


def test_the_gap_can_be_changed_afterwards(doc):
    job = cut(import_dxf(doc, DRAWINGS / "gap-0.01.dxf"))
    job.Model.Group[0].Objects[0].Gap = 0.005
    doc.recompute()
    (operation,) = job.Operations.Group
    assert "set gap to 0.01 mm" in operation.getStatusString() and not operation.Path.Commands


@pytest.mark.parametrize(
    "border",
    [
        lambda: loose(CORNERS)[1:],
        lambda: overshooting(2),
        lambda: [*overshooting(-0.5), line((0.2, 0.2), (9, 9)), line((59, 41), (70, 50))],
        lambda: overshooting(40),
    ],
    ids=["a side missing", "long overshoots", "lines beside the gaps", "a grid"],
)
def test_a_hole_is_never_cut_as_a_part(doc, border):
    with pytest.raises(contour.ContourError, match="wrong side") as refusal:
        cut(show(doc, [hole(), *border()]))
    assert refusal.value.flaws


def test_an_open_island_is_not_cleared_away(doc):
    source = show(doc, [polygon(CORNERS), hole().Curve.toShape(0.2, 2 * np.pi)])
    with pytest.raises(contour.ContourError, match=r"island.*set gap to 1 mm"):
        cut(source, "pocket")
    assert "is open, and is not cut; close it, or set gap to 1 mm" in warnings_of(cut(source))


def test_a_flap_that_is_scored_round_a_hole_is_left_out(doc, tmp_path):
    flap = polygon([(30, 15), (50, 15), (50, 35), (30, 35)], closed=False)
    assert_cuts_round(cut(show(doc, [polygon(CORNERS), hole(), flap])), tmp_path, PLATE)


@pytest.mark.parametrize("inset", [0, 10], ids=["at its corners", "on a side"])
def test_the_cutter_does_not_run_through_a_flap(doc, inset):
    corners = [(60, inset), (90, inset), (90, 40 - inset), (60, 40 - inset)]
    flap = polygon(corners, closed=False)
    with pytest.raises(contour.ContourError, match="belongs to the part") as refusal:
        cut(show(doc, [polygon(CORNERS), flap]))
    assert sorted(flaw.place[1] for flaw in refusal.value.flaws) == [inset, 40 - inset]
    assert "one shape" in warnings_of(cut(show(doc, [polygon(CORNERS), polygon(corners)])))


def test_a_line_across_a_notch_is_left_out(doc):
    notched = polygon([(0, 0), (20, 0), (20, 9), (30, 9), (30, 0), *CORNERS[1:]])
    assert "open line is left" in warnings_of(cut(show(doc, [notched, line((20, 0), (30, 0))])))


def test_parts_with_one_line_between_them_are_said_to_stay_one_piece(doc):
    source = show(doc, [*loose(CORNERS), line((20, 0), (20, 40))])
    assert "left out" in warnings_of(cut(source, "pocket"))
    assert "one piece" not in warnings_of(doc.Job)
    assert "its two sides stay one piece" in warnings_of(cut(source))


@pytest.mark.parametrize("shift", [(0.12, 0), (0.3, 0.3)])
def test_a_copy_beyond_the_gap_is_named(doc, shift):
    copy = [polygon(np.add(CORNERS, shift)), hole(40 + shift[0], 25 + shift[1])]
    said = warnings_of(cut(show(doc, [polygon(CORNERS), hole(), *copy])))
    assert "one line drawn twice" in said and "lost" not in said


@pytest.mark.parametrize("centre", [(30, 0), (60, 40)])
def test_a_hole_that_becomes_a_bump_points_to_combine(doc, centre):
    said = warnings_of(cut(show(doc, [polygon(CORNERS), hole(*centre)])))
    assert said.count("subtract it with Combine") == 1


def test_a_thin_wall_is_cut_with_a_warning(doc):
    job = cut(show(doc, [polygon(CORNERS), polygon(inset(0.4))]))
    assert "the wall between them is only 0.4 mm thin" in warnings_of(job)


def test_a_copy_with_a_notch_is_refused(doc):
    notched = polygon([(0, 0), (20, 0), (20, 9), (30, 9), (30, 0), *CORNERS[1:]])
    with pytest.raises(contour.ContourError, match="not clear which is the part"):
        cut(show(doc, [polygon(CORNERS), notched]))


def test_a_hole_over_the_edge_is_named(doc):
    said = warnings_of(cut(import_dxf(doc, DRAWINGS / "hole-over-edge.dxf")))
    assert "(55.2, 20): the outline of 10 × 10 mm" in said and "Combine" in said


def test_a_hole_under_two_bars_is_named(doc):
    bars = [polygon([(-30, -9), (30, -9), (30, 9), (-30, 9)])]
    bars.append(polygon([(-9, -30), (9, -30), (9, 30), (-9, 30)]))
    said = warnings_of(cut(show(doc, [*bars, hole(0, 0)])))
    assert "(0, 0): the outline of 10 × 10 mm" in said and said.count("Combine") == 1


def test_two_levels_are_refused_and_flattened_by_clean_up(doc, tmp_path):
    source = import_dxf(doc, DRAWINGS / "two-levels.dxf")
    with pytest.raises(contour.ContourError, match=r"0\.1 mm off its plane; Clean Up flattens it"):
        cut(source)
    job = cut(contour.make_cleaned(source))
    assert_cuts_round(job, tmp_path, PLATE)
    assert "flattened by up to 0.1 mm" in warnings_of(job)


def test_plates_that_share_a_side_are_cut_as_one(doc, tmp_path):
    both = PLATE.union(box(60, 0, 120, 40).difference(Point(90, 20).buffer(5, 128)))
    assert_cuts_round(cut(import_dxf(doc, DRAWINGS / "shared-side.dxf")), tmp_path, both)


class TestOnTheLine:
    def test_a_shared_side_is_cut_once(self, doc, tmp_path):
        lines = tracks(cut(import_dxf(doc, DRAWINGS / "shared-side.dxf"), "on"), tmp_path)
        assert sum(one.length for one in lines) == approx(360 + 20 * np.pi, abs=0.01)
        assert_none_is_cut_loose(lines)

    def test_a_border_with_bridges_comes_after_its_hole(self, doc, tmp_path):
        lines = tracks(cut(import_dxf(doc, DRAWINGS / "bridges.dxf"), "on"), tmp_path)
        assert_none_is_cut_loose(lines, kerf=1)

    @pytest.mark.filterwarnings("ignore:.*invalid escape sequence")
    def test_tiny_loops_do_not_open_a_border(self, doc, tmp_path):
        import importSVG

        importSVG.insert(str(DRAWINGS / "corner-loop.svg"), doc.Name)
        doc.recompute()
        sources = [obj for obj in doc.Objects if obj.isDerivedFrom("Part::Feature")]
        assert [wire.isClosed() for wire in contour.make_cleaned(sources).Shape.Wires] == [True] * 2
        assert_none_is_cut_loose(tracks(cut(sources, "on"), tmp_path))


@pytest.mark.parametrize(
    ("name", "loops", "said"),
    [
        ("UniversalBox.svg", 34, ""),
        ("RoundedBox.svg", 5, "this open line is left out (one of 196"),
        ("4_world.dxf", None, "doubled edges were left out"),
        ("Turbocad_12.5.dxf", 3, ""),
    ],
)
@pytest.mark.filterwarnings("ignore:.*invalid escape sequence")
def test_samples_are_cut_out(doc, name, loops, said):
    if name.endswith(".svg"):
        import importSVG

        importSVG.insert(str(sample(name)), doc.Name)
        doc.recompute()
        sources = [obj for obj in doc.Objects if obj.isDerivedFrom("Part::Feature")]
    else:
        sources = contour.import_dxf(sample(name))
    job = cut(sources, diameter=0.5, tolerance=0.01)
    wires = job.Model.Group[0].Shape.Wires
    assert loops in (None, sum(wire.isClosed() for wire in wires)) and said in warnings_of(job)


def test_a_spiral_is_not_offered_a_gap(doc):
    turns = np.linspace(1, 25, 200)
    spiral = polygon(np.column_stack([turns * np.cos(turns), turns * np.sin(turns)]), closed=False)
    with pytest.raises(contour.ContourError, match="no inside; close it, or cut"):
        cut(show(doc, spiral))
