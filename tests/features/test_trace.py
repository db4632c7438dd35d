"""Trace and Centre Line as document objects."""

import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from pytest import approx

import ContourWorkbench as contour
from ContourWorkbench.features import centre_line
from support.documents import line, polygon, show
from support.pictures import rendered, saved

TILTED = Placement(Vector(5, 6, 7), Rotation(Vector(1, 0, 0), 90))


def bar_picture(path, right=160.0, **options):
    bar = np.array([20 + 20j, right + 20j, right + 40j, 20 + 40j, 20 + 20j])
    return saved(1 - rendered([bar], 200, 100), path, **options)


def box(obj):
    b = obj.Shape.BoundBox
    return approx((b.XMin, b.XMax, b.YMin, b.YMax, b.ZMin, b.ZMax), abs=0.06)


def test_a_file_has_its_corner_at_the_origin_and_its_own_size_or_the_given_one(doc, tmp_path):
    trace = contour.make_trace(bar_picture(tmp_path / "bar.png", dpi=(254, 254)))
    assert box(trace) == (2, 16, 2, 4, 0, 0) and len(trace.Shape.Edges) == 4
    trace.Width = 100
    trace.Placement = Placement(Vector(0, 0, 3), Rotation())
    doc.recompute()
    assert box(trace) == (10, 80, 10, 20, 3, 3) and Part.Face(trace.Shape).isValid()
    trace.CentreLine = True
    doc.recompute()
    assert box(trace) == (10, 80, 15, 15, 3, 3)


def test_a_document_recomputes_and_copies_after_the_file_is_gone(doc, tmp_path):
    path = bar_picture(tmp_path / "bär.png")
    contour.make_trace(path, 100)
    assert path.stat().st_mode & 0o200
    path.unlink()
    doc.saveAs(str(tmp_path / "bar.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    opened = FreeCAD.openDocument(str(tmp_path / "bar.FCStd"))
    for trace in (opened.Trace, opened.copyObject(opened.Trace)):
        trace.Width = 50
        opened.recompute()
        assert box(trace) == (5, 40, 5, 10, 0, 0)


def test_another_file_is_taken_and_undo_brings_back_the_first(doc, tmp_path):
    first = bar_picture(tmp_path / "first.png")
    trace = contour.make_trace(first, 100)
    first.unlink()
    doc.openTransaction("Another")
    trace.File = str(bar_picture(tmp_path / "second.png", right=100.0))
    doc.recompute()
    doc.commitTransaction()
    assert box(trace) == (10, 50, 10, 20, 0, 0)
    doc.undo()
    trace.touch()
    doc.recompute()
    assert box(trace) == (10, 80, 10, 20, 0, 0)


def test_the_trace_of_an_image_plane_follows_its_size_and_placement(doc, tmp_path):
    plane = doc.addObject("Image::ImagePlane", "Plane")
    with pytest.raises(contour.ContourError, match="has no picture"):
        contour.make_trace(plane)
    plane.ImageFile = str(bar_picture(tmp_path / "bar.png"))
    plane.XSize, plane.YSize = 100, 50
    trace = contour.make_trace(plane)
    assert box(trace) == (-40, 30, -15, -5, 0, 0)
    plane.YSize = 25
    plane.Placement = TILTED
    doc.recompute()
    assert box(trace) == (-35, 35, 6, 6, -0.5, 4.5)


def test_bad_arguments_leave_no_object(doc, tmp_path):
    path = bar_picture(tmp_path / "bar.png")
    square = show(doc, Part.makePlane(5, 5))
    for arguments, keywords, reason in [
        ([square], {}, "image plane"),
        ([None], {}, "path of a file"),
        ([""], {}, "no picture"),
        ([path, 0.001], {}, "width must be at least 0.02"),
        ([path], {"threshold": 100}, "1 to 99"),
        ([path], {"speck": 500}, "specks"),
    ]:
        with pytest.raises(contour.ContourError, match=reason):
            contour.make_trace(*arguments, **keywords)
    assert doc.Objects == [square]


def test_a_width_or_a_plane_that_gives_no_size_is_refused(doc, tmp_path):
    path = bar_picture(tmp_path / "bar.png")
    with pytest.raises(contour.ContourError, match="width must be"):
        contour.make_trace(path, 2e7)
    planes = [doc.addObject("Image::ImagePlane", "Plane") for _ in range(2)]
    for plane in planes:
        plane.ImageFile = str(path)
    with pytest.raises(contour.ContourError, match="one image plane"):
        contour.make_trace(planes)
    for plane, side in zip(planes, ("XSize", "YSize"), strict=True):
        setattr(plane, side, 0)
        with pytest.raises(contour.ContourError, match="must be at least"):
            contour.make_trace(plane, 100)


@pytest.mark.parametrize("dpi", [1, 50_000])
def test_an_absurd_resolution_is_taken_for_96_dpi(doc, tmp_path, dpi):
    trace = contour.make_trace(bar_picture(tmp_path / "bar.png", dpi=(dpi, dpi)))
    assert trace.Shape.BoundBox.XLength == approx(140 / 96 * 25.4, abs=0.06)


def test_the_limits_of_a_centre_line(doc, monkeypatch):
    bar = show(doc, Part.makePlane(30, 2))
    with pytest.raises(contour.ContourError, match=r"tolerance must be 0\.0001 or more"):
        contour.make_centre_line(bar, tolerance=5e-5)
    monkeypatch.setattr(centre_line, "MOST_SPANS", 3)
    with pytest.raises(contour.ContourError, match="4 edges are more than the limit of 3"):
        contour.make_centre_line(bar)


def test_a_centre_line_follows_overlapping_outlines_on_any_plane(doc):
    bars = [
        polygon([(0, 9), (20, 9), (20, 11), (0, 11)]),
        polygon([(9, 0), (11, 0), (11, 20), (9, 20)]),
    ]
    cross = show(doc, bars)
    strokes = contour.make_centre_line(cross)
    cross.Placement = TILTED
    doc.recompute()
    assert [wire.Length for wire in strokes.Shape.Wires] == approx([20, 20], abs=0.01)
    assert box(strokes) == (5, 25, 6, 6, 7, 27) and 0 < strokes.Deviation <= strokes.Tolerance


def test_open_outlines_are_kept_beside_closed_ones_and_refused_alone(doc):
    stroke = show(doc, line((0, 10), (7, 10)))
    with pytest.raises(contour.ContourError, match="no centre line"):
        contour.make_centre_line(stroke)
    both = contour.make_centre_line([stroke, show(doc, Part.makePlane(30, 2))])
    assert both.Shape.Length == approx(37, abs=0.01) and "kept as a stroke" in both.Warnings[0]
