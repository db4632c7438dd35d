"""Drawings with several faults at once are cut as their clean originals are."""

import numpy as np
import Part
import pytest

from ContourWorkbench.geometry.outlines.regions.offsets import offset_region
from ContourWorkbench.geometry.toolpaths.sides import walls_of
from ContourWorkbench.shapes.read.drawing import Drawing
from ContourWorkbench.shapes.read.fit_sources import fitted_outlines
from ContourWorkbench.shapes.read.sources import SourceShape
from support import THOROUGH, spoiling
from support.regions import even_odd, rings

DRAWINGS = 1000 if THOROUGH else 40
ONCE_FAILED = [394, 879, 991]
CUTTER_RADIUS = 0.5
ALLOWED = 0.1  # the gap


def check(seed):
    """Returns how far the cutter's path is from that round the clean drawing."""
    rng = np.random.default_rng(seed)
    clean = spoiling.clean_drawing(rng)
    shape, names = spoiling.spoiled(rng, clean)
    outlines = fitted_outlines(Drawing([SourceShape(shape)]), 0.005).outlines
    assert sum(outline.closed for outline in outlines) == len(clean), names
    scored = any("score_lines" in own for own in names)
    strays = [outline.length for outline in outlines if not outline.closed]
    assert scored or max(strays, default=0) < 2 * ALLOWED, names

    paths = offset_region(walls_of(outlines, "outside")[0], CUTTER_RADIUS)
    uncut = even_odd(paths, 1e-3)
    expected = spoiling.area_of(clean).buffer(CUTTER_RADIUS)
    assert len(paths) == len(rings(expected)), names
    distance = uncut.boundary.hausdorff_distance(expected.boundary)
    assert distance < ALLOWED, names
    return distance


@pytest.mark.parametrize("seed", sorted({*range(DRAWINGS), *ONCE_FAILED}))
def test_a_spoiled_drawing_is_cut_as_the_clean_one(seed):
    check(seed)


def test_a_small_tooth_with_a_blunt_tip_is_no_step_back():
    points = [(0, 0), (40, 0), (40, 18), (20, 20), (20, 20.06), (10, 1), (0, 20), (0, 0)]
    wire = Part.makePolygon([(x, y, 0) for x, y in points])
    (outline,) = Drawing([SourceShape(wire)]).outlines()
    assert len(outline) == 7 and outline.bounds[3] == 20.06
