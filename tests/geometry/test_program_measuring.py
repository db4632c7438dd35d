"""The rules about material, on small programs whose result is known."""

import math
import random

import numpy as np
import pytest

from ContourWorkbench.geometry import Outline
from ContourWorkbench.geometry.outlines.spans import Spans
from ContourWorkbench.geometry.programs.approach import nearest_approach
from ContourWorkbench.geometry.programs.cutters import Cutter
from ContourWorkbench.geometry.programs.fidelity import Posting, verified
from ContourWorkbench.geometry.programs.findings import KINDS
from ContourWorkbench.geometry.programs.machining import Machining
from ContourWorkbench.geometry.programs.measuring import measured
from ContourWorkbench.geometry.programs.reading import read_program
from ContourWorkbench.geometry.programs.work import Intent, Solid, Stock, Tab, Task, Work

SQUARE = Outline([0j, 20, 20 + 20j, 20j], closed=True)
SHEET = Stock(-50 - 50j, 50 + 50j, top=0, bottom=-6)
MILL = Cutter(2)
V_BIT = Cutter(6, angle=math.pi / 2)
BALL = Cutter(2, corner_radius=2)
START = "G17 G21 G90 T1 M6\nM3 S9000 F600\nG0 Z5\n"


def kinds(lines, cutter=MILL, intent=None, *, solids=(), start=START, meant=None):
    def program(body):
        return read_program(start + body.replace("|", "\n") + "\nM5\nM2")

    work = Work(SHEET, solids, [Task("Cut", cutter, intent or Intent())])
    runs, findings = verified(program(lines), program(meant or lines).moves, work.tasks, Posting())
    return {one.kind for one in findings + measured(runs[0], Machining(runs[0], work, 0.001))}


def test_the_nearest_approach_is_that_of_dense_samples():
    random = np.random.default_rng(3)

    def spans():
        starts, ends = random.normal(size=(2, 300, 2)) @ [1, 1j]
        return Spans(starts, ends, random.normal(size=300) * random.integers(0, 2, 300) / 2)

    first, second = spans(), spans()
    sampled = second.distances(first.points_at(np.linspace(0, 1, 1500)[:, None])).min(axis=0)
    found = nearest_approach(first, second).distances
    assert (found <= sampled + 1e-9).all() and found == pytest.approx(sampled, abs=0.005)


@pytest.mark.parametrize(
    ("cutter", "cut", "spoils"),
    [
        (V_BIT, "G0 X0 Y0|G1 Z0|X5 Y5 Z-5|X15|X20 Y0 Z0", False),
        (V_BIT, "G0 X0 Y0|G1 Z0|X5 Y5 Z-5.06|X15|X20 Y0 Z0", True),
        (V_BIT, "G0 X-5 Y5|G1 Z-1", True),
        (Cutter(6, angle=math.pi / 2, tip_radius=0.5), "G0 X5 Y5|G1 Z-4.5", False),
        (Cutter(6, angle=math.pi / 2, tip_radius=0.5), "G0 X5 Y5|G1 Z-4.6", True),
        (BALL, "G0 X1.74 Y5|G1 Z-1|Y9", False),
        (BALL, "G0 X1.66 Y5|G1 Z-1|Y9", True),
        (BALL, "G0 X0 Y5|G1 Z0|X2 Z-2", True),  # both its ends are clear
    ],
)
def test_a_cutter_stays_in_its_region_at_the_surface(cutter, cut, spoils):
    found = kinds(cut, cutter, Intent("inside", [SQUARE], top=0, floor=-6, clears=True))
    assert found == ({"gouge"} if spoils else set())


@pytest.mark.parametrize(
    ("tip", "spoils"),
    [("X1.415 Y1.415", False), ("X2 Y0", False), ("X1.3 Y1.3", True), ("X2 Y-2", True)],
)
def test_a_relief_ends_at_its_corner(tip, spoils):
    cut = f"G0 X10 Y2|G1 Z-2|X2|{tip}|X2 Y2|Y10"
    assert kinds(cut, intent=Intent("inside", [SQUARE], 0, -2)) == {"gouge"}
    found = kinds(cut, intent=Intent("inside", [SQUARE], 0, -2, relieves=True))
    assert found == ({"gouge"} if spoils else set())


@pytest.mark.parametrize(
    ("rapid", "hits"),
    [("X5", False), ("X5 Y0.1", True), ("X10.1", True), ("Z1|X5|Z-2", False), ("Z-2.1", True)],
)
def test_a_rapid_move_may_run_only_where_the_cutter_has_been(rapid, hits):
    assert kinds(f"G0 X0 Y0|G1 Z-2|X10|G0 {rapid}") == ({"rapid"} if hits else set())


def test_a_ball_end_is_measured_against_a_slope():
    ramp = np.array([[[0, 0, -5], [5, 0, 0], [5, 9, 0]], [[0, 0, -5], [5, 9, 0], [0, 9, -5]]])
    resting = -4 + 2 * math.sqrt(2) - 2
    for error, wanted in ((0, set()), (-0.08, {"gouge"})):
        cut = f"G0 X1 Y3|G1 Z{resting + error:.3f}|Y6"
        assert kinds(cut, BALL, solids=[Solid("Ramp", [], ramp.astype(float))]) == wanted


ROUND = "G0 X8 Y-2|G1 Z-6|X-2|Y22|X22|Y-2|X14|G0 Z5"
TABBED = Intent("outside", [SQUARE], 0, -6, tabs=[Tab(11 - 2j, -4)])


def test_a_tab_must_join_its_part_to_the_sheet():
    assert kinds(ROUND + "|X8|G1 Z-4|X14", intent=TABBED) == set()
    assert kinds(ROUND + "|X8|G1 Z-4|X14|G0 Z5|X11 Y-5|G1 Z-6", intent=TABBED) == {"tabs"}
    behind = "|X8|G1 Z-4|X14|Z-6|Y-9|X8|Y-2"  # the tab stands, on an island
    assert kinds(ROUND + behind, intent=TABBED) == {"tabs"}


@pytest.mark.parametrize(("last", "wanted"), [("X11.9", {"loose"}), ("X12.1", set())])
def test_a_piece_is_loose_once_the_kerfs_meet(last, wanted):
    cut = ROUND.replace("X14", last) + "|X10 Y10|G1 Z-1|X12"
    lines = [Outline([8 - 2j, -2 - 2j, -2 + 22j, 22 + 22j, 22 - 2j, 11 - 2j])]
    lines.append(Outline([10 + 10j, 12 + 10j]))
    assert kinds(cut, intent=Intent("on", lines, 0, -6)) == wanted


@pytest.mark.parametrize("kerf", [0, 0.2])
def test_a_beam_is_on_only_in_its_cuts_and_leaves_its_gaps(kerf):
    low, high = -kerf / 2, 20 + kerf / 2
    cut = f"G0 X9 Y{low}|M4 S800|G1 X{low} F900|Y{high}|X{high}|Y{low}|X10|M5"
    intent = Intent("outside", [SQUARE], 0, -6, tabs=[Tab(9.5 + 1j * low, 0)])

    def found(lines, meant=None):
        beam = Cutter(kerf / 2, is_beam=True)
        return kinds(lines, beam, intent, start="G17 G21 G90\n", meant=meant)

    assert found(cut + "|G0 X5 Y5") == set()
    assert found(cut.replace("M5", "G0 X5 Y5")) == {"rapid"}
    assert found(cut.replace("X10", "X9")) == {"tabs"}
    assert found(cut.replace(f"Y{high}", "Y19.8")) == {"gouge"}
    assert found(cut.replace("S800", "S80"), cut) == {"spindle"}


def test_a_drill_only_plunges():
    drill = Cutter(2, angle=2, cuts_sideways=False)
    assert kinds("G0 X0 Y0|G83 Z-6.9 R1 Q2", drill) == set()
    assert kinds("G0 X0 Y0|G81 Z-7.1 R1", drill) == {"depth"}
    assert kinds("G0 X0 Y0|G1 Z-1|X5", drill) == {"tool"}


MEANT = "M8|G0 X0 Y0|G1 Z-1|G2 X2 Y0 I1|G0 Z5|X9|G1 Z-1|X12"


@pytest.mark.parametrize(
    ("old", "new", "wanted"),
    [
        ("X12", "X10|X12", set()),
        ("X9|G1 Z-1", "X9|G1 Z0|G0 Z1|G1 Z-1", set()),
        ("X12", "X12.01", {"moves"}),
        ("|X12", "", {"moves"}),
        ("G2", "G3", {"moves"}),
        ("X9|", "X900|X9|", {"moves"}),
        ("X12", "X12 F10", {"feed"}),
        ("X12", "X12 S10", {"spindle"}),
        ("X12", "M9|X12", {"coolant"}),
        ("X9|", "T2 M6 M3|X9|", {"tool"}),
        ("M8", "M8 G55", {"moves"}),
        ("X0 Y0", "X0", {"position", "moves"}),
    ],
)
def test_the_text_does_what_was_meant(old, new, wanted):
    assert kinds(MEANT.replace(old, new), meant=MEANT) == wanted


@pytest.mark.filterwarnings("error")
def test_no_damage_makes_the_check_itself_fail():
    chance = random.Random(2)
    sound = ROUND + "|X8|G1 Z-4|X14|G2 X18 I2|G0 Z5|G83 X5 Y5 Z-3 R1 Q1|G80"
    damage = ["", "G91", "G28", "G55", "G20", "G53 Z0", "G92 X0", "M2", "X[1]", "Z#1", "G18", "G0"]
    damage += ["X3599879", "Z-1" + "0" * 30, "G2 I5", "G1 Z-6", "T2 M6", "Y" + "9" * 99]
    for _ in range(60):
        lines = sound.split("|")
        for _ in range(chance.randrange(1, 4)):
            lines[chance.randrange(len(lines))] = chance.choice(damage)
        cutter = chance.choice([MILL, V_BIT, BALL])
        for meant in (sound, None):
            assert kinds("|".join(lines), cutter, TABBED, meant=meant) <= KINDS.keys()
    assert kinds("", meant=sound) == kinds(sound, meant="G0 Z9") & {"moves"} == {"moves"}
    assert kinds("", start="") == set()
