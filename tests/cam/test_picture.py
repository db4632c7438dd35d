import numpy as np
import pytest

import ContourWorkbench as contour
from ContourWorkbench.cam.review import review
from ContourWorkbench.geometry.programs.picture import SCORCH, SURFACE, TAB, THROUGH
from support.documents import SQUARE, line, polygon, show
from support.sheets import STAR, sampler


def colour_at(picture, point):
    column, row = picture.position_of(point)
    return tuple(picture.colours[int(row), int(column)].tolist())


def test_each_kind_of_cut_looks_different(doc, tmp_path):
    job = sampler(doc)
    picture = review(job).picture(500)
    assert colour_at(picture, 55 + 58j) == colour_at(picture, -2 - 1j) == THROUGH
    assert colour_at(picture, 55 + 12j) == SURFACE
    tabs = [complex(tab.x, tab.y) for tab in job.Operations.Group[-1].PlacedTabs]
    assert [colour_at(picture, tab) for tab in tabs] == [TAB] * 4
    floor = {colour_at(picture, 30 + 30j + step) for step in (0, 9, -15j, 7 + 7j)}
    assert len(floor) == 1 and floor.isdisjoint({SURFACE, THROUGH, TAB})
    start, end = (complex(*point) for point in STAR[1:3])
    across = 1j * (end - start) / abs(end - start)
    sides = [sum(colour_at(picture, (start + end) / 2 + way * across)) for way in (1, -1)]
    assert abs(sides[0] - sides[1]) > 60

    images = pytest.importorskip("PIL.Image")
    picture.save(tmp_path / "sheet.png")
    assert np.array_equal(images.open(tmp_path / "sheet.png"), picture.colours)


def test_a_tab_that_is_cut_away_is_not_shown(doc):
    source = show(doc, polygon([(0, 0), (50, 0), (50, 50), (0, 50)]))
    job = contour.make_job(source, "outside", tool_diameter=4, depth=4, thickness=4, tabs=3)
    contour.make_job(source, "outside", tool_diameter=4, depth=4, job=job)
    assert not (review(job).picture(200).colours == TAB).all(axis=-1).any()


@pytest.mark.parametrize(("side", "is_through"), [("inside", True), ("pocket", False)])
def test_only_a_cut_out_goes_through_a_sheet_of_unknown_thickness(doc, side, is_through):
    job = contour.make_job(show(doc, polygon(SQUARE)), side, tool_diameter=3, depth=1)
    assert (colour_at(review(job).picture(100), 5 + 1j) == THROUGH) == is_through


def test_a_beam_without_a_kerf_shows_its_cuts_marks_and_tabs(doc):
    job = contour.make_beam_job(show(doc, line((2, 5), (8, 5))), "on", feed=900, power=100)
    contour.make_beam_job(show(doc, polygon(SQUARE)), feed=300, power=900, tabs=2, job=job)
    colours = {tuple(one) for one in review(job).picture(100).colours.reshape(-1, 3).tolist()}
    assert colours == {SURFACE, THROUGH, SCORCH, TAB}
