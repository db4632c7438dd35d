import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import ContourWorkbench as contour
from ContourWorkbench.geometry import offset_region, united
from ContourWorkbench.shapes.read.drawing import Drawing
from ContourWorkbench.shapes.read.fit_sources import fitted_outlines
from support import curves
from support.documents import SQUARE, line, polygon, show, sketch
from support.machining import distances, plate
from support.regions import distance_error, even_odd, geos_disagreement


def area(obj):
    return Part.makeFace(obj.Shape.Wires, "Part::FaceMakerBullseye").Area


def test_a_plate_grows_and_its_hole_shrinks_on_any_plane(doc):
    source = show(doc, plate(Part.makeCircle(8, Vector(30, 20))))
    offset = contour.make_offset(source, "2 mm")
    source.Placement = Placement(Vector(5, 6, 7), Rotation(Vector(1, 2, 3), 140))
    doc.recompute()
    assert offset.Shape.isValid()
    assert area(offset) == pytest.approx(2400 + 400 + 4 * np.pi - 36 * np.pi)
    assert offset.Shape.distToShape(source.Shape)[0] == pytest.approx(2)
    again = contour.make_offset(offset, -2, join="sharp")
    assert area(again) == pytest.approx(2400 - 64 * np.pi)


def test_an_offset_is_padded(doc):
    body = doc.addObject("PartDesign::Body", "Body")
    body.addObject(source := sketch(doc, SQUARE))
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length = contour.make_offset(source, 1, join="sharp"), 2
    doc.recompute()
    assert pad.Shape.Volume == pytest.approx(288)


def test_nothing_left_is_an_error(doc):
    source = show(doc, polygon([(0, 0), (100, 0), (100, 30), (0, 30)]))
    with pytest.raises(contour.ContourError, match="nothing is left"):
        contour.make_offset(source, -16)
    assert doc.Objects == [source]


def test_an_open_outline_is_offset_to_its_right_or_all_round(doc):
    source = show(doc, line((0, 0), (10, 0)))
    assert [vertex.Y for vertex in contour.make_offset(source, 2).Shape.Vertexes] == [-2, -2]
    assert area(contour.make_offset(source, 2, both_sides=True)) == pytest.approx(40 + 4 * np.pi)


def test_overlapping_outlines_are_united_or_refused(doc):
    source = show(doc, [polygon(SQUARE), polygon(np.add(SQUARE, 5).tolist())])
    offset = contour.make_offset(source, 0)
    assert area(offset) == pytest.approx(175)
    assert "united" in offset.Warnings[0]
    with pytest.raises(contour.ContourError, match="switch Unite on"):
        contour.make_offset(source, 1, unite=False)


def test_splines_are_fitted_within_the_tolerance_shown(doc):
    source = show(doc, curves.cam())
    offset = contour.make_offset(source, -3, tolerance=0.005)
    points = np.array([point for edge in offset.Shape.Edges for point in edge.discretize(9)])
    error = np.abs(distances(points, source.Shape) - 3).max()
    assert error - 1e-4 < offset.Deviation.Value <= 0.005


@pytest.mark.parametrize("name", ["sans text", "script text"])
def test_glyphs_keep_the_distance_and_agree_with_geos(name):
    drawing = Drawing.of(Part.Compound(curves.corpus()[name]))
    loops = united(fitted_outlines(drawing, 0.01).outlines)
    letters = even_odd(loops, 1e-3)
    for distance in (-0.6, -0.2, 0.3, 1, 3):
        results = offset_region(loops, distance)
        assert distance_error(results, loops, distance) < 1e-6
        assert geos_disagreement(results, letters, distance) is None
