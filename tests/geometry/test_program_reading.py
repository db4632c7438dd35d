"""The reader of G-code, against LinuxCNC's own and against nonsense."""

import cmath
import os
import random
import re
import subprocess

import numpy as np
import pytest

from ContourWorkbench.geometry.programs.dialects import dialect_of
from ContourWorkbench.geometry.programs.reading import read_program
from support import THOROUGH

PROGRAMS = 300 if THOROUGH else 15
START = "G17 G21 G90\nT1 M6\nM3 S1000 F100\nG0 Z5\nG0 X0 Y0\n"
AXES = {17: (0, 1, 2), 18: (2, 0, 1), 19: (1, 2, 0)}


def random_program(chance):
    """Every stretch begins at a known place, so that its arcs are true."""
    lines = [START]
    for _ in range(8):
        plane = chance.choice([17, 17, 18, 19])
        first, second, normal = AXES[plane]
        here = [round(chance.uniform(-5, 5), 3) for _ in range(3)]
        lines.append(f"G80 G90 G{plane} G{chance.choice([20, 21])}")
        lines.append("g1 x{} y{} (a remark) z{} F90 ; more".format(*here))
        relative = chance.random() < 0.4
        lines.append("N10 G91" if relative else "/G90")
        base = [0, 0, 0] if relative else here
        way = chance.choice(["line", "arc", "radius", "cycle"])
        if way == "line":
            lines.append(f"G0 X{chance.uniform(-3, 3):.3f}\nY -.5\nG01 Z+1.")
        elif way == "cycle":
            cycle = chance.choice(["G81", "G82 P1", "G83 Q0.7", "G73 Q0.7", "G85", "G89 P1"])
            levels = f"R{chance.uniform(-2, 4):.2f} Z-3.3"
            lines.append(f"G17 G{chance.choice([98, 99])} {cycle} X1 Y2 {levels}\nX2 L2")
        else:
            centre = cmath.rect(chance.uniform(1, 4), chance.uniform(0, 7))
            end = centre - centre * cmath.exp(1j * chance.uniform(0.3, 2.8))
            words = zip((first, second, normal), (end.real, end.imag, 0.5), strict=True)
            target = " ".join(f"{'XYZ'[axis]}{base[axis] + way:.6f}" for axis, way in words)
            form = f"{'IJK'[first]}{centre.real:.6f} {'IJK'[second]}{centre.imag:.6f}"
            form += chance.choice(["", " P2"])
            if way == "radius":
                form = f"R{chance.choice([-1, 1]) * abs(centre):.6f}"
            lines.append(f"G{chance.choice([2, 3])} {target} {form}")
    return "\n".join([*lines, "M2\n"])


def linuxcnc_figures(text, folder):
    """The length of all cuts, and where the straight ones end; or None if it rejects the text."""
    (folder / "a.ngc").write_text(text)
    (folder / "tools").write_text("T1 P1\n")
    command = ["rs274", "-g", "-t", "tools", "a.ngc"]
    home = os.environ | {"HOME": str(folder)}  # two runs would share its tool table there
    run = subprocess.run(command, cwd=folder, env=home, input=b"", capture_output=True)
    if run.returncode:
        return None
    scale, plane, here, lengths, ends = 1, 17, np.zeros(3), [0, 0], []
    for name, given in re.findall(r"([A-Z_]+)\((.*)\)", run.stdout.decode()):
        if name == "USE_LENGTH_UNITS":
            scale = 25.4 if "INCH" in given else 1
        elif name == "SELECT_PLANE":
            plane = {"XY": 17, "XZ": 18, "YZ": 19}[given[-2:]]
        elif name.startswith("STRAIGHT"):
            there = scale * np.array(given.split(",")[:3], dtype=float)
            lengths[name == "STRAIGHT_TRAVERSE"] += np.linalg.norm(there - here)
            here = there
            ends.append(there)
        elif name == "ARC_FEED":
            v = np.array(given.split(","), dtype=float)
            axes = list(AXES[plane])
            end, centre = scale * complex(*v[:2]), scale * complex(*v[2:4])
            arm = complex(*here[axes[:2]]) - centre
            sweep = np.sign(v[4]) * cmath.phase((end - centre) / arm) % (2 * np.pi)
            sweep += 2 * np.pi * (abs(v[4]) - 1)
            lengths[0] += np.hypot(sweep * abs(arm), scale * v[5] - here[axes[2]])
            here = here.copy()
            here[axes] = end.real, end.imag, scale * v[5]
    return lengths[0], np.array(ends[2:])


@pytest.mark.parametrize("seed", range(PROGRAMS))
def test_the_moves_are_those_of_linuxcnc(tmp_path, seed):
    text = random_program(random.Random(seed))
    program = read_program(text)
    figures = linuxcnc_figures(text, tmp_path)
    assert (figures is None) == bool(program.objections)
    if figures is not None:
        length, ends = figures
        moves = program.moves[2:]
        lengths = np.hypot(moves.spans.lengths, moves.end_heights - moves.start_heights)
        assert lengths[~moves.rapid].sum() == pytest.approx(length, rel=1e-3)
        own = np.c_[moves.ends.real, moves.ends.imag, moves.end_heights]
        assert np.abs(own[:, None] - ends).max(axis=2).min(axis=0).max() < 0.01


@pytest.mark.parametrize(
    ("line", "kind"),
    [
        ("(lid (2))", "syntax"),
        ("(open", "syntax"),
        ("G1 X1 X2", "syntax"),
        ("G0 G1 X1", "syntax"),
        ("G1 X1,5", "syntax"),
        ("G1 Xnan", "syntax"),
        ("G2 X2 I1 J-1e-05", "syntax"),
        ("G80\nX1", "syntax"),
        ("G81 X1 Z3 R1", "syntax"),
        (f"({'long' * 70})", "syntax"),
        ("G2 X2 I1.1", "arc"),
        ("G2 X5 R1", "arc"),
        ("G2 X0.001 I0.0005", "arc"),
    ],
)
def test_what_linuxcnc_rejects_is_a_fault(tmp_path, line, kind):
    text = f"{START}{line}\nM2\n"
    assert linuxcnc_figures(text, tmp_path) is None
    assert [(one.kind, one.is_fault) for one in read_program(text).objections] == [(kind, True)]


def test_grbl_is_stricter_about_radii_and_long_lines():
    def kinds(line):
        return [one.kind for one in read_program(START + line, dialect_of("grbl")).objections]

    assert [kinds(f"G2 X{x} I1") for x in (2.004, 2.006)] == [[], ["arc"]]
    assert kinds("G2 X20.009 I10") == []
    assert kinds("G1 X1." + "0" * 80) == ["syntax"]


def test_each_move_knows_the_state_of_the_machine():
    text = START + "M8 G55\nG0 Z1\nG0 X0 Y0\nG1 X1\nT2\nM4 S5 M9\nX2\nM6\nG20 X1 F10\nM30\nX9"
    program = read_program(text)
    cuts = program.moves[~program.moves.rapid]
    assert cuts.speeds.tolist() == [1000, -5, 0]
    assert cuts.tools.tolist() == [1, 1, 2]
    assert cuts.coolants.tolist() == [2, 0, 0]
    assert cuts.feeds.tolist() == [100, 100, 254]
    assert set(cuts.fixtures) == {55} and program.has_end


@pytest.mark.parametrize("newline", ["\r\n", "\r", " \n\n"])
def test_line_ends_and_a_byte_order_mark_change_nothing(newline):
    text = random_program(random.Random(1))
    other = read_program("\ufeff" + text.replace("\n", newline))
    assert other.moves.ends[2:] == pytest.approx(read_program(text).moves.ends[2:])
    assert other.unset == set()


@pytest.mark.filterwarnings("error")
def test_no_text_raises():
    chance = random.Random(5)
    pieces = [*"GMXYZIJKRPQLFST#[]()%;/$-+.\n\0é ", "G2", "G83", "G91", "G92", "G28", "G18", "0"]
    pieces += ["9" * 200, "1e9", "X[1]", "Q[1]", "P[1]", "L[1]", "R[1]", "S[1]", "Z#1", "Q.000001"]
    for _ in range(PROGRAMS * 20):
        text = list(random_program(chance))
        for _ in range(12):
            at = chance.randrange(len(text))
            text[at : at + chance.randrange(3)] = [chance.choice(pieces)]
        program = read_program("".join(text))
        assert all(one.message for one in program.objections)
