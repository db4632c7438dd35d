"""Seeded random parts with random settings: nothing of the solid goes, and the export agrees."""

import random

import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import ContourWorkbench as contour
from support import THOROUGH, carving
from support.documents import show
from support.solids import block, bore, face_at, level_edges, slab, surface_points

PARTS = 60 if THOROUGH else 2


def random_part(draw):
    part = slab()
    rim = draw.choice([None, 0, 10])
    if rim is not None:
        part = part.makeChamfer(draw.uniform(0.5, 2), level_edges(part, rim))
    for _ in range(draw.randint(2, 5)):
        x, y, z = draw.uniform(0, 55), draw.uniform(0, 35), draw.choice([-1, 2, 4, 7])
        size = draw.uniform(6, 18)
        kind = draw.choice(["pocket", "bore", "countersink", "ear", "beneath"])
        if kind == "pocket":
            part = part.cut(block(x, y, z, size, draw.uniform(4, 15), 12))
        elif kind == "bore":
            part = part.cut(bore(x, y, size / 2, z))
        elif kind == "countersink":
            part = part.cut([bore(x, y, 3), Part.makeCone(3, 6, 3, Vector(x, y, 7.5))])
        elif kind == "ear":
            part = part.fuse(bore(60, y, size / 2, max(z, 0), draw.choice([8, 10])))
        else:
            part = part.cut(block(x, y, -1, size, size, 4))
    return part


@pytest.mark.parametrize("seed", range(PARTS))
def test_a_random_part_is_pocketed_and_cut_out_unharmed(doc, tmp_path, seed):
    draw = random.Random(seed)
    part = show(doc, random_part(draw))
    part.Placement = Placement(Vector(), Rotation(Vector(0, 0, 1), draw.uniform(0, 360)))
    cut = {"tool_diameter": draw.choice([2, 3, 4]), "step_down": 5}
    job = None
    try:
        job = contour.make_job(part, "pocket", step_over=90, **cut)
    except contour.ContourError as error:
        assert "no floor" in str(error) or "fits nowhere" in str(error)
    options = {"tabs": draw.choice([0, 3]), "lead": draw.choice([0, 2])}
    options |= {"finish": draw.choice([0, 0.3]), "ramp_angle": draw.choice([0, 10])}
    pick = draw.choice([part, face_at(part, 10)])
    job = contour.make_job(pick, "outside", job=job, **cut, **options)
    contour.export_gcode(job, tmp_path / "part.nc")

    moves = carving.chords(tmp_path / "part.nc", deflection=0.002)
    points = surface_points(part.Shape)
    left = carving.heights(points[:, :2], moves, cut["tool_diameter"] - 0.05, top=10)
    assert (left - points[:, 2]).min() > -0.025
    assert moves[:, 5].min() == 0
