"""Sound programs, damaged at random. What an independent carving shows spoiled is a fault."""

import random
import re

import numpy as np
import Part
import pytest
from FreeCAD import Vector

import ContourWorkbench as contour
from ContourWorkbench.cam.review import review
from ContourWorkbench.geometry.programs.fidelity import Posting, verified
from ContourWorkbench.geometry.programs.machining import Machining
from ContourWorkbench.geometry.programs.measuring import measured
from ContourWorkbench.geometry.programs.reading import read_program
from support import THOROUGH
from support.carving import chords, heights
from support.documents import polygon, show

DAMAGES = 300 if THOROUGH else 30
GOUGE = 0.05
CORNERS = [(0, 0), (50, 0), (50, 30), (30, 30), (30, 18), (0, 18)]
INWARD = [(1, 1), (-1, 1), (-1, -1), (1, -1), (1, -1), (1, -1)]


def damaged(text, chance):
    lines = text.splitlines()
    moving = [n for n, line in enumerate(lines) if re.match(r"G[0-3] ", line)]
    number = chance.choice(moving[2:])
    words = lines[number].split()
    which = chance.randrange(1, len(words))
    way = chance.choice(["drop", "move", "move", "rapid", "tab"])
    if way == "drop":
        del words[which]
    elif way == "move":
        shift = chance.choice([-1, 1]) * 10 ** chance.uniform(-1.3, 1)
        words[which] = f"{words[which][0]}{float(words[which][1:]) + shift:.3f}"
    elif way == "rapid":
        words = ["G0", *(word for word in words[1:] if word[0] in "XYZ")]
    lines[number] = " ".join(words)
    if way == "tab":
        number = chance.choice([n for n in moving if "Z-4.500" in lines[n]])
        near = slice(number - 2, number + 3)
        lines[near] = [line.replace("Z-4.500", "Z-6.000") for line in lines[near]]
    return "\n".join(lines)


def test_a_retreat_that_stops_short_is_not_the_operations_move(doc):
    circles = [Part.makeCircle(4, Vector(x, 0)) for x in (0, 30)]
    sound = review(
        contour.make_job(show(doc, Part.Compound(circles)), "inside", tool_diameter=3, depth=2)
    )
    text = sound.sections[0].text
    short = re.sub(r"(?m)^(G[23] .*\nG0 )Z\S+", r"\1Z-1", text, count=1)
    meant = read_program(text).moves
    findings = verified(read_program(short), meant, sound.machining.work.tasks, Posting()).findings
    assert [one.kind for one in findings] == ["moves"]


def test_every_gouge_and_every_lost_tab_is_a_fault(doc, tmp_path):
    wires = [polygon(CORNERS), Part.Wire(Part.makeCircle(4, Vector(40, 12)))]
    options = {"tool_diameter": 3, "thickness": 6, "step_down": 3, "tabs": 3, "tab_height": 1.5}
    job = contour.make_job(show(doc, Part.Compound(wires)), "outside", depth=6, lead=1, **options)
    sound = review(job)
    assert sound.findings == []
    text = sound.sections[0].text
    work = sound.machining.work
    meant = read_program(text).moves
    inset = np.array(CORNERS) + GOUGE * np.array(INWARD)
    inner = Part.Compound([polygon(inset.tolist()), Part.makeCircle(4 + GOUGE, Vector(40, 12))])
    in_part = [point for edge in inner.Edges for point in edge.discretize(Distance=0.7)]
    tabs = doc.MachineOutline.PlacedTabs
    points = np.array([*in_part, *tabs])[:, :2]
    least = np.array([-GOUGE] * len(in_part) + [-5.9] * len(tabs))

    (tmp_path / "sound.nc").write_text(text)
    assert (heights(points, chords(tmp_path / "sound.nc"), 3) >= least).all()

    chance = random.Random(12)
    spoiled = 0
    for _ in range(DAMAGES):
        file = tmp_path / "damaged.nc"
        file.write_text(damaged(text, chance))
        program = read_program(file.read_text())
        runs, findings = verified(program, meant, work.tasks, Posting())
        try:
            left = heights(points, chords(file), 3)
        except ValueError:
            assert any(one.is_fault for one in findings), "LinuxCNC rejects it"
            continue
        if (left < least).any():
            spoiled += 1
            # Each half of the check finds it alone, so a damaged toolpath is caught as well.
            assert any(one.is_fault for one in findings)
            in_material = measured(runs[0], Machining(runs[0], work, 0.001))
            changed = set(file.read_text().splitlines()) - set(text.splitlines())
            assert {"gouge", "tabs"} & {one.kind for one in in_material}, changed
    assert spoiled == pytest.approx(DAMAGES * 0.4, abs=DAMAGES * 0.3)
