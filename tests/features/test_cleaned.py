"""Clean Up, and the same reading in the other commands."""

import re

import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from pytest import approx

import ContourWorkbench as contour
from support import REPOSITORY, judge, spoiling
from support.documents import import_dxf, line, polygon, show, vertex_at

PLATE = [(0, 0), (60, 0), (60, 40), (0, 40)]


def counts(obj):
    return obj.Gaps, obj.Doubles, obj.Specks, obj.Crossings, obj.OpenEnds


def messy(doc):
    border = polygon([(0.05, 0), *PLATE[1:], (0, 0)], closed=False)
    hole = Part.makeCircle(5, Vector(40, 25))
    strays = [
        line((9, 9), (9.01, 9)),
        line((10, 30), (10, 50)),
        Part.makeCircle(0.3, Vector(20, 9)),
    ]
    return show(doc, [border, hole, hole.copy(), *strays])


def test_each_flaw_is_counted_and_placed(doc):
    cleaned = contour.make_cleaned(messy(doc))
    assert counts(cleaned) == (1, 1, 1, 1, 2) and cleaned.Shape.isValid()
    places = dict(zip(cleaned.MarkKinds, map(tuple, cleaned.Marks), strict=True))
    assert [places[kind] for kind in ("gap", "speck", "crossing", "open end")] == [
        approx(point) for point in [(0, 0, 0), (9, 9, 0), (10, 40, 0), (10, 50, 0)]
    ]
    assert [wire.isClosed() for wire in cleaned.Shape.Wires] == [True, True, False, True]


def test_what_is_open_or_tiny_can_be_dropped(doc):
    cleaned = contour.make_cleaned(messy(doc), drop_open=True, smallest=1)
    assert Part.makeFace(cleaned.Shape.Wires, "Part::FaceMakerBullseye").Area == approx(
        2400 - 25 * np.pi
    )
    cleaned.Smallest = 100
    doc.recompute()
    assert "nothing is left" in cleaned.getStatusString() and cleaned.Shape.isNull()


def test_it_follows_its_source_and_reopens(doc, tmp_path):
    source = messy(doc)
    cleaned = contour.make_cleaned(source, 0.01)
    assert cleaned.OpenEnds == 4
    source.Placement = Placement(Vector(1, 2, 3), Rotation(Vector(1, 0, 0), 90))
    cleaned.Gap = 0.1
    doc.recompute()
    doc.saveAs(str(tmp_path / "cleaned.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    cleaned = FreeCAD.openDocument(str(tmp_path / "cleaned.FCStd")).Cleaned
    assert counts(cleaned) == (1, 1, 1, 1, 2) and tuple(cleaned.Marks[0]) == approx((1, 2, 3))


def test_splines_stay_splines_and_can_be_extruded(doc):
    curve = spoiling.bezier(0.03, 20 + 30j, 40 + 30j, 60)
    source = show(doc, [curve.reversed(), line((0, 0), (60, 0)), curve.copy()])
    source.Placement = Placement(Vector(1, 2, 3), Rotation(Vector(1, 2, 3), 50))
    cleaned = contour.make_cleaned(source)
    assert judge.deviation(cleaned.Shape.Edges, source.Shape.Edges, 1e-3) < 0.031
    assert len(cleaned.Shape.Edges) == 2
    prism = doc.addObject("Part::Extrusion", "Prism")
    prism.Base, prism.DirMode, prism.LengthFwd, prism.Solid = cleaned, "Normal", 2, True
    doc.recompute()
    assert prism.Shape.isValid() and prism.Shape.Volume == approx(2 * 900, rel=0.002)


def test_flattening_projects_onto_the_plane_of_most_edges(doc):
    tilted = Part.makeCircle(5, Vector(20, 20, 3), Vector(0, 0.6, 0.8))
    raised = Part.makeCircle(5, Vector(40, 20, 9))
    source = show(
        doc, [polygon([*PLATE[:3], (0, 40, 0.3)]), tilted, raised, line((9, 9), (9, 9, 5))]
    )
    cleaned = contour.make_cleaned(source)
    assert cleaned.Shape.BoundBox.ZLength < 1e-6
    areas = [Part.Face(wire).Area for wire in cleaned.Shape.Wires]
    assert areas == approx([2400, 20 * np.pi, 25 * np.pi], rel=1e-3)
    with pytest.raises(contour.ContourError, match="not flat"):
        contour.make_cleaned(source, flatten=False)


@pytest.mark.parametrize("name", ["two-gaps", "doubled-side-split", "doubled-plate-0.01"])
@pytest.mark.parametrize(
    "make",
    [
        lambda base: contour.make_rounded(base, 3),
        lambda base: contour.make_offset(base, -2),
        contour.make_arc_fit,
        contour.to_sketch,
    ],
)
def test_every_command_reads_the_same(doc, name, make):
    clean, spoiled = (
        make(import_dxf(doc, REPOSITORY / "tests" / "drawings" / f"{one}.dxf")).Shape
        for one in ("clean", name)
    )
    assert judge.deviation(clean.Edges, spoiled.Edges, 1e-3) < 1e-6
    assert spoiled.Length == approx(clean.Length)


def test_an_object_that_was_saved_without_the_repair_keeps_its_result(doc, tmp_path):
    source = show(doc, polygon([(0.05, 0), *PLATE[1:], (0, 0)], closed=False))
    rounded = contour.make_rounded(source, 3, corners={vertex_at(source, 60, 0): 9})
    assert rounded.Shape.isClosed()
    rounded.removeProperty("Repairs")
    doc.saveAs(str(tmp_path / "old.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    rounded = FreeCAD.openDocument(str(tmp_path / "old.FCStd")).Rounded
    rounded.touch()
    rounded.Document.recompute()
    assert not rounded.Shape.isClosed()
    assert rounded.Shape.Length == approx(199.95 - 15 * (2 - np.pi / 2))


@pytest.mark.parametrize(("count", "radius"), [(32, 10), (12, 3), (90, 200)])
def test_fit_arcs_tells_how_a_faceted_circle_becomes_one(doc, count, radius):
    points = radius * np.exp(2j * np.pi * np.arange(count) / count)
    source = show(doc, polygon(np.column_stack([points.real, points.imag])))
    (hint,) = contour.make_arc_fit(source).Warnings
    found = re.search(r"a circle.*tolerance of (\S+) mm and a corner angle of (\d+)°", hint)
    fit = contour.make_arc_fit(source, float(found[1]), corner_angle=float(found[2]))
    assert fit.Pieces == 1 and fit.Warnings == []


def test_a_row_of_sums_is_mentioned(doc, tmp_path):
    (tmp_path / "rib.csv").write_text("n,x,y\nA,0,0\nB,9,4\nC,20,0\nTotal,29,4\n")
    curve = contour.make_blended_curve(tmp_path / "rib.csv")
    assert len(curve.Points) == 3 and "rib.csv, line 5" in curve.Warnings[0]
