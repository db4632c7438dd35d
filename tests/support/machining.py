"""What a machine would do with a program, according to rs274 and to grbl's own rules."""

import cmath
import math
import re
from typing import NamedTuple

import numpy as np
import Part
from FreeCAD import Vector
from scipy.spatial import cKDTree

import ContourWorkbench as contour

from .gcode import interpret


class Move(NamedTuple):
    """`kind` is "rapid", "line" or "arc". `points` are (x, y, z) along it, in millimetres."""

    kind: str
    points: np.ndarray
    feed: float


def moves(path, spacing=0.5):
    """The moves of a program that both LinuxCNC and grbl accept, less the first, from nowhere."""
    text = path.read_text()
    assert grbl_objections(text) == []
    scale = 25.4 if "G20" in text else 1
    found, here, height, feed = [], 0j, 0.0, 0.0
    for name, values in interpret(path):
        v = [scale * value for value in values]
        if name == "SET_FEED_RATE":
            feed = v[0]
            continue
        there, last = complex(v[0], v[1]), v[5] if name == "ARC_FEED" else v[2]
        if name == "ARC_FEED":
            centre, sense = complex(v[2], v[3]), math.copysign(1, v[4])
            ratio = (there - centre) / (here - centre)
            sweep = (sense * cmath.phase(ratio)) % math.tau or math.tau
            t = np.linspace(0, 1, 3 + int(sweep * abs(here - centre) / spacing))
            plan = centre + (here - centre) * abs(ratio) ** t * np.exp(1j * sense * sweep * t)
        else:
            t = np.linspace(0, 1, 3 + int(abs(there - here) / spacing))
            plan = here + (there - here) * t
        kind = {"ARC_FEED": "arc", "STRAIGHT_FEED": "line", "STRAIGHT_TRAVERSE": "rapid"}[name]
        found.append(Move(kind, np.c_[plan.real, plan.imag, height + (last - height) * t], feed))
        here, height = there, last
    return found[1:]


def refused(job, tmp_path, message, *arguments, **options):
    """Asserts that the export is refused in words that match, and writes no file."""
    import pytest

    with pytest.raises(contour.ContourError, match=message):
        contour.export_gcode(job, tmp_path / "refused.nc", *arguments, **options)
    assert not (tmp_path / "refused.nc").exists()


def cut_points(found):
    """Points along all feed moves that are below z = 0."""
    points = np.vstack([move.points for move in found if move.kind != "rapid"])
    return points[points[:, 2] < -1e-6]


def level_moves(found, z):
    return [
        move
        for move in found
        if move.kind != "rapid" and np.abs(move.points[:, 2] - z).max() < 2e-3
    ]


def lowest_sideways_rapid(found):
    rapids = [move.points for move in found if move.kind == "rapid"]
    return min(points[:, 2].min() for points in rapids if np.ptp(points[:, :2], axis=0).any())


def distances(points, shape, deflection=2e-5):
    """From the plan of each point to the edges of a shape, as OpenCASCADE samples them."""
    chains = [np.array(edge.discretize(Deflection=deflection))[:, :2] for edge in shape.Edges]
    starts = np.vstack([chain[:-1] for chain in chains]) @ [1, 1j]
    sides = np.vstack([np.diff(chain, axis=0) for chain in chains]) @ [1, 1j]
    counts = np.ceil(np.abs(sides) / 0.05).astype(int)
    owners = np.repeat(np.arange(len(sides)), counts)
    marks = starts[owners] + sides[owners] * np.concatenate([np.arange(n) / n for n in counts])
    tree = cKDTree(np.c_[marks.real, marks.imag], balanced_tree=False, compact_nodes=False)
    near = owners[tree.query(points[:, :2], k=16)[1]]
    arms = (points[:, :2] @ [1, 1j])[:, None] - starts[near]
    return np.abs(arms - sides[near] * (arms / sides[near]).real.clip(0, 1)).min(axis=1)


def signed_area(found):
    x, y, _ = np.vstack([move.points for move in found]).T
    return (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def plate(*holes):
    """60 × 40 mm, with these wires in it."""
    corners = [Vector(0, 0), Vector(60, 0), Vector(60, 40), Vector(0, 40), Vector(0, 0)]
    return Part.Compound([Part.makePolygon(corners), *holes])


def grbl_objections(text):
    """The lines that grbl 1.1 would reject, or take for a full circle, in its single precision."""
    objections, here, scale, motion = [], np.zeros(2, np.float32), np.float32(1), None
    for line in text.splitlines():
        code = re.sub(r"\([^)]*\)|\s", "", line)
        if len(code) >= 80 or not line.isascii() or re.search(r"[!?~()]", code):
            objections.append(line)
        pairs = re.findall(r"([A-Z])(-?[\d.]+)", code)
        codes = [float(value) for letter, value in pairs if letter == "G"]
        scale = np.float32(25.4) if 20 in codes else scale
        motion = next((g for g in codes if g <= 3), motion)
        words = {letter: np.float32(value) * scale for letter, value in pairs}
        there = np.array([words.get("X", here[0]), words.get("Y", here[1])], np.float32)
        if motion in (2, 3) and words.keys() & {"I", "J"}:
            offset = np.array([words.get("I", 0), words.get("J", 0)], np.float32)
            radius = np.hypot(*offset)
            mismatch = abs(np.hypot(*(there - here - offset)) - radius)
            rejected = mismatch > 0.005 and (mismatch > 0.5 or mismatch > 0.001 * radius)
            if rejected or np.hypot(*(there - here)) <= 5e-7 * radius:
                objections.append(line)
        here = there
    return objections
