"""Traces of pictures whose true outlines are known. Lengths are pixels."""

import sys

import numpy as np
import pytest
from PIL import Image
from pytest import approx

from ContourWorkbench.geometry import ContourError
from ContourWorkbench.geometry.files.picture_files import read_picture
from ContourWorkbench.geometry.outlines.crossings import intersection_points
from ContourWorkbench.geometry.pictures import borders
from ContourWorkbench.geometry.pictures.trace import TraceOptions, traced
from support import pictures
from support.pictures import as_image, errors, noisy, penned, photographed, rendered, rows_of

FLAG = [np.array([20.3 + 15.2j, 140.6 + 20.4j, 60.1 + 50.7j, 25.5 + 85.2j, 20.3 + 15.2j])]
FLAG_INK = rendered(FLAG, 160, 100)


def trace(grey, **options):
    return traced(grey, complex(*grey.shape[::-1]), TraceOptions(**options))


def disc(centre, radius):
    return centre + radius * np.exp(1j * np.linspace(0, 2 * np.pi, 200))


def test_a_polygon_comes_back_as_its_lines_with_sharp_corners():
    (outline,) = trace(1 - FLAG_INK).outlines
    assert len(outline) == 4 and outline.area > 0
    rms, worst = errors(rows_of([outline]), FLAG)
    assert rms < 0.07 and worst < 0.6


@pytest.mark.parametrize("radius", [4, 9, 40])
def test_a_disc_gets_no_corner(radius):
    true = [disc(50.3 + 50.1j, radius)]
    (outline,) = trace(noisy(1 - rendered(true, 100, 100), 0.01)).outlines
    assert np.abs(outline.turns).max() < 1e-3 and errors(rows_of([outline]), true)[1] < 0.25


def test_noisy_text_is_nowhere_a_pixel_off():
    true = pictures.text_loops("Wamb8k", 70)
    result = trace(noisy(1 - rendered(true, 360, 110)))
    rms, worst = errors(rows_of(result.outlines), true)
    assert len(result.outlines) == len(true) and rms < 0.1 and worst < 1
    assert len(intersection_points(result.outlines)) == 0


@pytest.mark.parametrize("spoil", [lambda ink: noisy(1 - ink), photographed])
def test_a_looped_pen_stroke_is_one_line(spoil):
    path = pictures.looped_stroke()
    (line,) = trace(spoil(penned([path], 2.5, 340, 130)), centre_line=True).outlines
    assert errors(rows_of([line]), [path])[0] < 0.15


@pytest.mark.parametrize("is_light", [False, True])
def test_uneven_light_neither_adds_ink_nor_hollows_a_large_shape(is_light):
    true = [disc(130 + 150j, 100), disc(480 + 150j, 90), disc(480 + 150j, 84)[::-1]]
    ink = rendered(true, 600, 300)
    result = trace(photographed(1 - ink if is_light else ink))
    assert len(result.outlines) == 3 and result.remarks == []
    assert errors(rows_of(result.outlines), true)[0] < 0.3


def test_black_and_grey_shapes_both_keep_their_size():
    true = [disc(50 + 50j, 30), disc(150 + 50j, 30)]
    grey = 1 - rendered(true[:1], 200, 100) - 0.5 * rendered(true[1:], 200, 100)
    assert errors(rows_of(trace(grey).outlines), true)[1] < 0.25


def test_specks_and_pinholes_go_and_a_dot_stays():
    grey = 1 - penned(
        [np.array([20 + 30j, 180 + 30j]), np.array([90 + 60j, 90.1 + 60j])], 5, 200, 90
    )
    grey[70:73, 20:23] = grey[10:12, 150:153] = 0
    grey[29:31, 50:53] = 1
    result = trace(grey)
    assert (len(result.outlines), result.specks) == (2, 3)
    assert len(trace(grey, speck=1).outlines) == 5 and len(trace(grey, speck=12).outlines) == 1


def test_the_threshold_the_ink_and_the_tolerance_can_be_set():
    grey = photographed(FLAG_INK, blur=2)
    thick, thin = (trace(grey, threshold=level).outlines[0] for level in (0.25, 0.75))
    assert thick.area > thin.area + 2 * thin.length
    paper = trace(1 - FLAG_INK, ink="light")
    assert sum(loop.area for loop in paper.outlines) == approx(16_000 - FLAG_INK.sum(), rel=0.01)
    assert "edge was taken for ink" in paper.remarks[0].message
    assert trace(grey, tolerance=0.05).deviation <= 0.05 < trace(grey).deviation


def test_ink_that_runs_out_of_the_picture_is_closed_along_its_edge():
    (outline,) = trace(1 - FLAG_INK[:, 40:]).outlines
    assert outline.closed and outline.area == approx(FLAG_INK[:, 40:].sum(), rel=0.01)


def with_alpha(level):
    return Image.merge("LA", [Image.new("L", (160, 100), level), as_image(FLAG_INK)])


def turned_with_tag(path):
    tags = Image.Exif()
    tags[0x0112] = 6
    as_image(1 - FLAG_INK).rotate(90, expand=True).save(path, "JPEG", exif=tags, quality=90)


def coloured(ink, paper):
    return Image.composite(
        *(Image.new("RGB", (160, 100), c) for c in (ink, paper)), as_image(FLAG_INK)
    )


FILES = {
    "black on clear": lambda path: with_alpha(0).save(path),
    "white on clear": lambda path: with_alpha(255).convert("RGBA").save(path),
    "palette": lambda path: coloured("navy", "ivory").quantize(16).save(path),
    "equal brightness": lambda path: coloured((255, 0, 0), (0, 130, 0)).save(path),
    "CMYK": lambda path: coloured("black", "white").convert("CMYK").save(path, "JPEG"),
    "one bit": lambda path: Image.fromarray(FLAG_INK[::-1] < 0.5).save(path),
    "16 bits": lambda path: Image.fromarray((6e4 - 4e4 * FLAG_INK[::-1]).astype("u2")).save(path),
    "light on dark": lambda path: as_image(0.1 + 0.7 * FLAG_INK).save(path),
    "orientation tag": turned_with_tag,
}


@pytest.mark.parametrize("kind", FILES)
def test_every_kind_of_file_gives_the_same_outline(kind, tmp_path):
    FILES[kind](tmp_path / "flag.png")
    (outline,) = trace(read_picture(tmp_path / "flag.png").grey).outlines
    assert errors(rows_of([outline]), FLAG)[0] < (0.3 if kind == "one bit" else 0.15)


@pytest.mark.parametrize(
    "grey",
    [
        np.ones((50, 80)),
        np.zeros((50, 80)),
        noisy(np.full((300, 400), 0.7)),
        photographed(np.zeros((300, 400))),
    ],
    ids=["white", "black", "noise", "shadow"],
)
def test_a_blank_picture_is_refused(grey):
    with pytest.raises(ContourError, match="blank"):
        trace(grey)


def test_files_that_cannot_be_traced_are_refused(tmp_path):
    whole = pictures.saved(noisy(1 - FLAG_INK), tmp_path / "whole.png").read_bytes()
    (tmp_path / "cut.png").write_bytes(whole[: len(whole) // 2])
    (tmp_path / "text.png").write_text("no picture")
    Image.new("1", (5001, 5000)).save(tmp_path / "large.png")
    Image.new("L", (50, 1)).save(tmp_path / "thin.png")
    reasons = {"cut": "damaged", "text": "not a picture", "large": "limit", "thin": "across"}
    for name, reason in (reasons | {"missing": "no file"}).items():
        with pytest.raises(ContourError, match=reason):
            read_picture(tmp_path / f"{name}.png")


def test_a_picture_that_pillow_finds_too_large_is_refused_by_our_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 100)
    with pytest.raises(ContourError, match="limit of 25,000,000 pixels"):
        read_picture(pictures.saved(1 - FLAG_INK, tmp_path / "flag.png"))


def test_only_the_listed_formats_are_opened(tmp_path):
    as_image(FLAG_INK).save(tmp_path / "flag.png", "PCX")
    with pytest.raises(ContourError, match="save it again as PNG"):
        read_picture(tmp_path / "flag.png")


def test_a_threshold_that_nothing_reaches_is_refused():
    with pytest.raises(ContourError, match="reaches the threshold"):
        borders.borders_of(0.4 * FLAG_INK, 0.5, 0)


def test_a_faint_picture_is_refused_as_such():
    with pytest.raises(ContourError, match="too faint"):
        trace(1 - 0.01 * FLAG_INK)


def test_a_tolerance_far_below_a_pixel_adds_no_more_arcs():
    fine, finest = (trace(1 - FLAG_INK, tolerance=one).outlines[0] for one in (0.02, 1e-4))
    assert len(finest) == len(fine)


def test_too_much_outline_is_refused(monkeypatch):
    monkeypatch.setattr(borders, "MOST_BORDER", 100)
    with pytest.raises(ContourError, match="pixels of outline"):
        trace(1 - FLAG_INK)


def test_a_missing_library_is_named_with_the_remedy(monkeypatch):
    monkeypatch.setitem(sys.modules, "contourpy", None)
    with pytest.raises(ContourError, match="python3-matplotlib"):
        trace(1 - FLAG_INK)
