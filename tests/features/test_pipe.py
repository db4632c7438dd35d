"""Pipes, and sweeps along many random rails."""

import math

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import ContourWorkbench as contour
from support.documents import line, polygon, show
from support.rails import FIGURE_3, S_BEND, random_walk, smooth_chain, trefoil, turtle
from support.sweeps import (
    largest_crease,
    pipe_overlaps,
    piped,
    rail_object,
    random_rail,
    rectangle,
    size_that_fits,
    stand_at_start,
    swept,
)


def surfaces(shape):
    return {type(face.Surface).__name__ for face in shape.Faces}


def test_a_line_gives_a_cylinder_and_a_circle_a_torus(doc):
    rail = show(doc, line((1, 2, 3), (1, 32, 43)))
    cylinder = contour.make_pipe(rail, "0.25 in")
    assert cylinder.Shape.Volume == pytest.approx(math.pi * 6.35**2 * 50)
    assert surfaces(cylinder.Shape) == {"Cylinder", "Plane"}
    assert (cylinder.Limit, contour.max_pipe_radius(rail)) == ("none", math.inf)
    ring = show(doc, Part.makeCircle(20, Vector(1, 2, 3), Vector(1, 1, 1)))
    for wall, area in ((0, 25), (2, 16)):
        torus = piped(ring, 5, wall=wall)
        assert torus.Volume == pytest.approx(2 * math.pi**2 * 20 * area)
        assert (torus.ShapeType, surfaces(torus)) == ("Solid", {"Toroid"})


def test_a_tube_along_an_s_bend(doc):
    rail = contour.make_smooth_corners(show(doc, polygon(S_BEND, False)), 10)
    tube = contour.make_pipe(rail, 4, wall=1)
    assert tube.Shape.Volume == pytest.approx(math.pi * 7 * rail.Shape.Length, rel=1e-6)
    assert surfaces(tube.Shape) == {"Cylinder", "Toroid", "BSplineSurface", "Plane"}
    assert (tube.Limit, tube.MaxRadius.Value) == ("curvature", pytest.approx(10 / 1.389, rel=1e-3))
    assert largest_crease(tube.Shape, sharp=4) < 1e-5  # two rims at each end


def test_the_tolerance_holds(doc):
    rail = contour.make_blended_curve(random_walk(5, 3))
    pipe = contour.make_pipe(rail, 2, tolerance=1e-5)
    face = max(pipe.Shape.Faces, key=lambda face: face.Area).Surface
    grid = [(u, v) for u in (0.1, 0.45, 0.7) for v in np.linspace(*face.bounds()[2:], 12)]
    gaps = [Part.Vertex(face.value(*at)).distToShape(rail.Shape)[0] - 2 for at in grid]
    assert np.abs(gaps).max() <= pipe.Deviation.Value + 2e-7 <= 1e-5


@pytest.mark.parametrize("rail", [trefoil(), smooth_chain(random_walk(3, 4), closed=True)])
def test_closed_rails_in_space_close_their_seam(doc, rail):
    tube = piped(rail_object(doc, rail), 1, wall=0.5)
    assert len(tube.Shells) == 2
    assert tube.Volume == pytest.approx(0.75 * math.pi * rail.length, rel=1e-5)


def test_a_radius_that_does_not_fit_names_the_place_and_one_that_does(doc):
    rail = rail_object(doc, turtle(30, (10, 270), 7))
    with pytest.raises(contour.ContourError, match=r"\((17|23), 3\).*end to body") as refusal:
        contour.make_pipe(rail, 4)
    assert doc.Objects == [rail]
    pipe = contour.make_pipe(rail, size_that_fits(refusal.value))
    assert pipe.Radius.Value == pytest.approx(3, abs=2e-4)
    pipe.Radius = 3
    doc.recompute()
    assert "Invalid" in pipe.State
    assert pipe.Shape.isNull()


@pytest.mark.parametrize(
    ("shape", "arguments", "message"),
    [
        (polygon(S_BEND, False), {"radius": 1, "bend_radius": -1}, "bend.radius must"),
        ([line((0, 0), (9, 0)), line((0, 5), (9, 5))], {"radius": 1}, "2 separate curves"),
        (line((0, 0), (9, 0)), {"radius": 0}, "radius must be"),
        (line((0, 0), (9, 0)), {"radius": None}, "radius must be"),
        (line((0, 0), (9, 0)), {"radius": 1, "wall": 1}, "wall of 1 mm"),
        (line((0, 0), (9, 0)), {"radius": 1, "tolerance": 0}, "tolerance must be"),
    ],
)
def test_bad_input_is_refused(doc, shape, arguments, message):
    with pytest.raises(contour.ContourError, match=message):
        contour.make_pipe(show(doc, shape), **arguments)


@pytest.mark.parametrize(("size", "distance"), [(0.002, 0), (1, 1e6), (1e4, 0)])
def test_any_size_and_place(doc, size, distance):
    source = show(doc, polygon(np.array(FIGURE_3) * size, False))
    source.Placement = Placement(Vector(distance, 0, 0), Rotation(10, 20, 30))
    rail = contour.make_smooth_corners(source, 5 * size)
    volume = piped(rail, 2 * size).Volume
    assert volume == pytest.approx(4 * math.pi * size**2 * rail.Shape.Length, rel=1e-4)


def test_a_rail_as_it_comes_from_a_file(doc):
    edges = rail_object(doc, turtle(20, (10, 90), 15, (8, -120))).Shape.Edges
    edges[1].translate(Vector(1e-4, 0, 0))
    edges[2].rotate(Vector(30, 10, 0), Vector(0, 0, 1), 0.005)
    pipe = contour.make_pipe(show(doc, [edges[2], edges[0].reversed(), edges[3], edges[1]]), 3)
    assert pipe.Shape.Volume == pytest.approx(9 * math.pi * sum(e.Length for e in edges), rel=1e-4)
    assert pipe.Warnings


@pytest.mark.parametrize("first", range(0, 200, 50))
def test_random_rails_give_a_valid_solid_or_a_right_refusal(doc, first):
    outcomes = set()
    for seed in range(first, first + 50):
        rail, radius = random_rail(doc, seed), 1 + seed * 0.618 % 1 * 6
        try:
            shape = piped(rail, radius)
        except contour.ContourError as refusal:
            assert size_that_fits(refusal) < radius
            assert pipe_overlaps(rail.Shape, 1.02 * radius), seed
            outcomes.add("refused")
        else:
            assert (shape.ShapeType, shape.isValid()) == ("Solid", True), seed
            assert seed % 5 or not pipe_overlaps(rail.Shape, 0.98 * radius), seed
            outcomes.add("made")
        for obj in doc.Objects[::-1]:
            doc.removeObject(obj.Name)
    assert outcomes == {"made", "refused"}


@pytest.mark.parametrize("seed", [0, 4, 8])
def test_solids_pass_the_boolean_check_a_cut_and_step(doc, seed, tmp_path):
    rail = random_rail(doc, seed)
    if seed == 4:
        profile = stand_at_start(doc, rectangle(2, 1), rail)
        shape, area = swept(rail, profile, solid=True), 2
    else:
        shape, area = piped(rail, 1), math.pi
    shape.check(True)
    volume = area * rail.Shape.Length
    box = Part.makeBox(400, 400, 400, Vector(shape.BoundBox.Center.x, -200, -200))
    outside, inside = shape.cut(box), shape.common(box)
    assert outside.isValid()
    assert 0 < inside.Volume == pytest.approx(volume - outside.Volume, rel=1e-3)
    shape.exportStep(str(tmp_path / "sweep.step"))
    again = Part.read(str(tmp_path / "sweep.step"))
    assert again.isValid()
    assert again.Solids[0].Volume == pytest.approx(volume, rel=1e-4)
