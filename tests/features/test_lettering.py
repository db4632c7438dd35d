"""Lettering, against fontTools' reading of the same fonts."""

import math
import shutil
from pathlib import Path

import FreeCAD
import numpy as np
import Part
import pytest
from fontTools.misc.bezierTools import cubicPointAtT
from fontTools.pens.basePen import BasePen
from fontTools.ttLib import TTFont
from FreeCAD import Placement, Rotation, Vector
from PIL import ImageFont, features
from pytest import approx
from shapely.geometry import MultiLineString, MultiPoint

import ContourWorkbench as contour
from ContourWorkbench import ContourError
from ContourWorkbench.geometry.files.fonts import read_typeface
from support.curves import SANS, SCRIPT
from support.documents import show


class Flattening(BasePen):
    def __init__(self, glyphs):
        super().__init__(glyphs)
        self.contours = []

    def _moveTo(self, point):
        self.contours.append([point])

    def _lineTo(self, point):
        self.contours[-1].append(point)

    def _curveToOne(self, *poles):
        start = self._getCurrentPoint()
        self.contours[-1] += [cubicPointAtT(start, *poles, t) for t in np.linspace(0, 1, 99)]

    def _closePath(self):
        self._lineTo(self.contours[-1][0])


def curves_of(face, letter):
    pen = Flattening(face.getGlyphSet())
    face.getGlyphSet()[face.getBestCmap()[ord(letter)]].draw(pen)
    return pen.contours


def points_of(shape, count=40):
    return np.array([point for wire in shape.Wires for point in wire.discretize(count)])


def face_of(shape):
    return Part.makeFace(shape.Wires, "Part::FaceMakerBullseye")


def box_of(shape):
    points = points_of(shape, 400)
    return [*points.min(axis=0)[:2], *points.max(axis=0)[:2]]


def radii_from_origin(shape):
    radii = np.linalg.norm(points_of(shape, 200), axis=1)
    return radii.min(), radii.max()


@pytest.mark.parametrize(("font", "letter"), [(SANS, "g"), (SANS, "8"), (SCRIPT, "S")])
def test_a_letter_is_within_the_tolerance_of_the_fonts_curves(doc, font, letter):
    ours = contour.make_lettering(letter, font, 30)
    face = TTFont(font)
    scale = 30 / max(y for contour in curves_of(face, "H") for _, y in contour)
    theirs = MultiLineString([scale * np.array(one) for one in curves_of(face, letter)])
    points = MultiPoint([point[:2] for point in points_of(ours.Shape, 400)])
    assert max(theirs.distance(point) for point in points.geoms) <= 0.01
    assert 0 < ours.Deviation.Value <= 0.01
    assert {type(edge.Curve) for edge in ours.Shape.Edges} <= {Part.Line, Part.Circle}


def test_capitals_have_the_height_and_letters_their_advance(doc):
    # DejaVu Sans: H is 1493 units high and 1540 wide, with 201 on either side.
    letters = contour.make_lettering("HH", SANS, 14.93, spacing=2)
    assert box_of(letters.Shape) == approx([2.01, 0, 2 * 15.4 + 2 - 2.01, 14.93], abs=1e-3)
    assert len(letters.Shape.Edges) == 24


def test_pairs_are_kerned(doc):
    right = {
        text: box_of(contour.make_lettering(text, SANS, 14.93).Shape)[2] for text in ("AV", "V")
    }
    assert right["AV"] - right["V"] == approx(14.01 - 1.31, abs=0.02)


@pytest.mark.parametrize("font", [SCRIPT, SANS])
def test_kerning_is_that_of_harfbuzz(font):
    if not features.check("raqm"):
        pytest.skip("this Pillow has no HarfBuzz")
    face = TTFont(font)
    theirs = ImageFont.truetype(font, face["head"].unitsPerEm)
    height = max(y for contour in curves_of(face, "H") for _, y in contour)
    pairs = [first + second for first in "AFPTVWry7" for second in "AVaeoy.,"]
    ours = read_typeface(Path(font), pairs).kerning
    for pair in pairs:
        lengths = [theirs.getlength(pair, features=[on, "-calt"]) for on in ("kern", "-kern")]
        assert ours.get(pair, 0) * height == approx(lengths[0] - lengths[1], abs=1)
    assert len(ours) > 10


def test_pasted_text_needs_no_glyphs_for_what_prints_nothing(doc):
    pasted = contour.make_lettering("\ufeffNo.\u00a04\u200b", SCRIPT, 10)
    assert box_of(pasted.Shape) == approx(box_of(contour.make_lettering("No. 4", SCRIPT, 10).Shape))


@pytest.mark.parametrize(("angles", "flip"), [((0, 360), True), ((180, 360), False)])
def test_letters_inside_a_bend_keep_their_heads_apart(doc, angles, flip):
    bowl = show(doc, Part.makeCircle(30, Vector(), Vector(0, 0, 1), *angles))
    side = "inside" if flip else "outside"
    letters = contour.make_lettering("TTTT", SANS, 10, along=bowl, side=side, flip=flip, spacing=1)
    assert len(letters.Shape.Wires) == 4 and letters.Warnings == []
    assert radii_from_origin(letters.Shape) == approx((20, 30), abs=0.1)


def test_a_bend_that_runs_letters_together_is_named(doc):
    step = show(doc, Part.makePolygon([(0, 0, 0), (30, 0, 0), (30, 30, 0), (60, 30, 0)]))
    (warning,) = contour.make_lettering("HHHHH", SANS, 10, along=step).Warnings
    assert "runs letters into each other" in warning
    ring = show(doc, Part.makeCircle(60))
    assert contour.make_lettering("minimum", SCRIPT, 20, along=ring, spacing=-1).Warnings == []


@pytest.mark.parametrize(("alignment", "left"), [("left", 0), ("centre", -15.4), ("right", -30.8)])
def test_several_lines_are_aligned(doc, alignment, left):
    letters = contour.make_lettering("H\r\n\nHH", "DejaVu Sans", 14.93, alignment=alignment)
    assert box_of(letters.Shape)[:2] == approx([left + 2.01, -3 * 14.93], abs=1e-3)


def test_letters_that_overlap_are_united_and_can_be_extruded(doc):
    letters = contour.make_lettering("minimum", SCRIPT, 30, spacing=-0.5)
    face = face_of(letters.Shape)
    assert len(face.Faces) == 3 and face.isValid()  # the word and its two dots


@pytest.mark.parametrize("drawn", [1, -1])
@pytest.mark.parametrize(
    ("side", "flip", "near", "far", "top"),
    [
        ("outside", False, 52, 62, True),
        ("inside", False, 38, 48, True),
        ("inside", True, 38, 48, False),
        ("outside", True, 52, 62, False),
    ],
)
def test_text_along_a_circle(doc, drawn, side, flip, near, far, top):
    circle = show(doc, Part.makeCircle(50, Vector(), Vector(0, 0, drawn)))
    letters = contour.make_lettering(
        "LIII", SANS, 10, along=circle, side=side, flip=flip, offset=2, alignment="centre"
    )
    assert radii_from_origin(letters.Shape) == approx((near, far), abs=0.3)
    left, bottom, right, _ = box_of(letters.Shape)
    assert (bottom > 0) == top and left == approx(-right, abs=1)
    ell = max(letters.Shape.Wires, key=lambda wire: len(wire.Edges))
    assert ell.BoundBox.XMin == approx(left, abs=0.01)


def test_it_follows_its_outline_and_its_text(doc):
    line = show(doc, Part.makeLine((100, 5, 0), (0, 5, 0)))
    letters = contour.make_lettering("H", SANS, 14.93, along=line, start=10)
    assert box_of(letters.Shape)[:2] == approx([12.01, 5], abs=1e-3)
    line.Placement = Placement(Vector(0, 0, 7), Rotation(Vector(1, 0, 0), 90))
    letters.Text = "HH"
    doc.recompute()
    box = letters.Shape.BoundBox
    assert (box.ZMin, box.ZMax, box.YLength) == approx((12, 26.93, 0), abs=1e-3)
    assert len(letters.Shape.Wires) == 2
    doc.removeObject(line.Name)
    doc.recompute()
    assert letters.Shape.isNull() and "deleted" in letters.getStatusString()


def test_a_letter_on_a_corner_leans_halfway(doc):
    roof = show(doc, Part.makePolygon([(0, 0, 0), (40, 30, 0), (80, 0, 0)]))
    left, bottom, right, top = box_of(
        contour.make_lettering("I", SANS, 10, along=roof, alignment="centre").Shape
    )
    assert ((left + right) / 2, bottom, top) == approx((40, 30, 40), abs=0.01)


def test_a_document_keeps_its_letters_without_the_font(doc, tmp_path):
    font = shutil.copy(SANS, tmp_path / "Only here.ttf")
    area = face_of(contour.make_lettering("Cabin\nNo. 4", font, 20).Shape).Area
    doc.saveCopy(str(tmp_path / "sign.FCStd"))
    font.unlink()
    opened = FreeCAD.openDocument(str(tmp_path / "sign.FCStd"))
    try:
        letters = opened.Lettering
        assert "is missing here" in letters.Warnings[0]
        assert face_of(letters.Shape).Area == approx(area)
        letters.Height = 40
        opened.recompute()
        assert face_of(letters.Shape).Area == approx(4 * area, rel=2e-3)
        assert "is missing here" in letters.Warnings[0]
        letters.Text = "Cabins"
        opened.recompute()
        assert "no 's' (U+0073)" in letters.getStatusString()
    finally:
        FreeCAD.closeDocument(opened.Name)


def test_a_font_from_another_system_is_found_by_its_name(doc):
    assert contour.make_lettering("A", r"C:\Windows\Fonts\dejavusans.TTF", 5).Warnings == []


def test_text_that_is_too_long_names_the_height_that_fits(doc):
    arc = show(doc, Part.makeCircle(20, Vector(), Vector(0, 0, 1), 0, 180))
    with pytest.raises(ContourError, match="longer than its outline") as caught:
        contour.make_lettering("HHHH", SANS, 20, along=arc)
    largest = float(str(caught.value).split("fits is ")[1].split()[0])
    assert largest == approx(20 * math.pi / 4 * 1493 / 1540, abs=1e-3)
    contour.make_lettering("HHHH", SANS, largest, along=arc)
    with pytest.raises(ContourError, match="runs 3 mm past this end"):
        contour.make_lettering("H", SANS, 10, along=arc, start=-3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("a\u4e2d", SANS, 5), r"no glyph for '中' \(U\+4E2D\)"),
        (("a\x07", SANS, 5), r"no glyph for U\+0007"),
        ((" \n", SANS, 5), "text is empty"),
        (("a" * 10_001, SANS, 5), "limit"),
        ((5, SANS, 5), "text must be"),
        (("a", "No Such Font", 5), "there is no font"),
        (("a", __file__, 5), "no TrueType or OpenType font"),
        (("a", SANS, 0), "height must be"),
    ],
)
def test_what_cannot_be_written_is_named(doc, arguments, message):
    with pytest.raises(ContourError, match=message):
        contour.make_lettering(*arguments)
    assert doc.Objects == []


@pytest.mark.parametrize("kept", [0, 10, 300, 20_000, 200_000])
def test_a_font_that_is_cut_short_is_refused(doc, tmp_path, kept):
    (tmp_path / "short.ttf").write_bytes(Path(SANS).read_bytes()[:kept])
    with pytest.raises(ContourError, match=r"short\.ttf"):
        contour.make_lettering("a", tmp_path / "short.ttf", 5)
