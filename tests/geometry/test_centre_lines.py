"""Centre lines, against the paths from which GEOS made the strokes."""

import numpy as np
import pytest
from pytest import approx
from shapely.geometry import LineString, MultiLineString, Point, Polygon

from ContourWorkbench.geometry import Outline
from ContourWorkbench.geometry.centre_lines.lines import centre_lines
from ContourWorkbench.geometry.outlines.fitting.polylines import with_polylines_fitted
from support.pictures import errors, looped_stroke, rows_of, text_loops

SQUARE = {"cap_style": 2, "join_style": 2}


def fitted(rows):
    outlines = [Outline(row[np.append(True, np.abs(np.diff(row)) > 1e-9)]) for row in rows]
    return with_polylines_fitted(outlines, 0.005).outlines


def stroked(paths, radius=1, **style):
    area = MultiLineString([[(z.real, z.imag) for z in path] for path in paths])
    area = area.buffer(radius, **style)
    return fitted([np.array(ring.coords) @ [1, 1j] for ring in (area.exterior, *area.interiors)])


FIGURES = {
    "bar": [[0, 20]],
    "L": [[20j, 0, 12]],
    "T": [[-10, 10], [0, -20j]],
    "H": [[0, 20j], [12, 12 + 20j], [10j, 12 + 10j]],
    "frame": [[0, 20, 20 + 12j, 12j, 0]],
    "star": [[-12 * z, 12 * z] for z in np.exp(1j * np.pi * np.arange(3) / 3)],
    **{
        f"X {a}°": [[-25, 25], np.array([-25, 25]) * np.exp(1j * np.radians(a))]
        for a in (20, 45, 90)
    },
}


@pytest.mark.parametrize("pose", [1, np.exp(0.7j), -100j], ids=["level", "turned", "large"])
@pytest.mark.parametrize("name", FIGURES)
def test_straight_strokes_come_back_as_their_lines(name, pose):
    paths = [np.array(path) * pose + (5 + 3j) for path in FIGURES[name]]
    lines = centre_lines(stroked(paths, abs(pose), **SQUARE), 0.01 * abs(pose)).outlines
    assert sorted(map(len, lines)) == sorted(len(path) - 1 for path in paths)
    found = [row / pose for row in rows_of(lines)]
    assert errors(found, [path / pose for path in paths])[1] < 0.02


def test_a_stroke_stops_short_of_a_round_end_and_if_asked_of_a_square_one():
    bar = [np.array([0, 20])]
    assert centre_lines(stroked(bar), 0.01).outlines[0].length == approx(20, abs=0.02)
    short = centre_lines(stroked(bar, **SQUARE), 0.01, extend=False)
    assert short.outlines[0].length == approx(18, abs=0.02)


def test_the_bar_of_a_narrow_h_is_kept():
    paths = [np.array(path) for path in ([0, 20j], [2.8, 2.8 + 20j], [10j, 2.8 + 10j])]
    lines = centre_lines(stroked(paths, **SQUARE), 0.01).outlines
    assert len(lines) == 3 and errors(rows_of(lines), paths)[1] < 0.3


def test_a_looped_stroke_is_one_line():
    path = looped_stroke(3, 10)
    (line,) = centre_lines(stroked([path], 0.7), 0.02).outlines
    assert errors(rows_of([line]), [path])[1] < 0.06


def test_a_figure_of_eight_is_one_closed_line():
    t = np.linspace(0, 2 * np.pi, 300)
    path = 20 * np.cos(t) + 8j * np.sin(2 * t)
    (line,) = centre_lines(stroked([path]), 0.02).outlines
    assert line.closed and errors(rows_of([line]), [path])[1] < 0.06


def test_a_ring_gives_its_middle_circle_within_the_stated_deviation():
    fit = centre_lines([Outline.circle(0j, 10), Outline.circle(0j, 8)], 0.01)
    (ring,) = fit.outlines
    assert ring.closed and len(ring) == 2
    assert np.abs(np.abs(rows_of([ring])[0]) - 9).max() <= fit.deviation <= 0.01


@pytest.mark.parametrize(
    "blot",
    [
        Outline.circle(3 + 4j, 2),
        Outline([1 + 2j, 5 + 2j, 5 + 6j, 1 + 6j], closed=True),
        Outline([1 + 1.6j, 5 + 1.6j, 5 + 6.4j, 1 + 6.4j], closed=True),
    ],
)
def test_a_dot_is_kept_as_a_small_circle(blot):
    (dot,) = centre_lines([blot], 0.01).outlines
    assert dot.bounds == approx((2.5, 3.5, 3.5, 4.5), abs=0.01)


@pytest.mark.parametrize("name", ["DejaVuSans", "DejaVuSerif", "DejaVuSans-Bold"])
def test_the_strokes_of_letters_stay_within_them_and_reach_every_part(name):
    for letter in "AKMWg8&%":
        rows = text_loops(letter, 14, name)
        area = Polygon()
        for row in rows:
            area = area.symmetric_difference(Polygon(np.column_stack([row.real, row.imag])))
        lines = centre_lines(fitted(rows), 0.02).outlines
        strokes = MultiLineString([LineString(line.polyline(0.005).points) for line in lines])
        assert area.buffer(0.03).contains(strokes), letter
        width = 2 * area.area / area.length
        furthest = max(strokes.distance(Point(z.real, z.imag)) for row in rows for z in row[::3])
        assert furthest < 2 * width, letter
