"""Removing straight segments, against the closed forms of Kramer IV; and merging spans."""

import numpy as np
import pytest

from ContourWorkbench.geometry.outlines.merging import divided, merged
from ContourWorkbench.geometry.outlines.outline import Outline
from ContourWorkbench.geometry.outlines.straights import without_straights

QUARTER = np.tan(np.pi / 8)


def rounded_rectangle(width, height, radius):
    x, y, r = width / 2, height / 2, radius
    half = [(x, -y + r), (x, y - r), (x - r, y), (-x + r, y)]
    return Outline(half + [(-u, -v) for u, v in half], [0, QUARTER] * 4, closed=True)


def test_a_line_and_an_arc_become_the_biarc_of_least_ratio():
    result = without_straights(Outline([(0, 0), (1, 0), (2, 1)], [0, QUARTER]))
    assert result.spans.radii == pytest.approx([3.618034, 0.690983])
    assert result.vertices[[0, -1]].tolist() == [0, 2 + 1j]


def test_a_line_between_arcs_is_shared_as_their_radii():
    outline = Outline([(-1, 1), (0, 0), (8, 0), (11, -3)], [QUARTER, 0, -QUARTER])
    result = without_straights(outline)
    assert len(result) == 4
    assert result.vertices[2] == pytest.approx(2)
    assert result.spans.start_tangents[2] == pytest.approx(1)


def test_a_rounded_square_becomes_a_circle():
    assert without_straights(rounded_rectangle(10, 10, 1)).spans.radii == pytest.approx([5, 5])


@pytest.mark.parametrize(
    "outline",
    [
        rounded_rectangle(40, 10, 2),
        Outline([-15 - 5j, 15 - 5j, 15 + 5j, -15 + 5j], [0, 1, 0, 1], closed=True),
    ],
)
def test_a_closed_outline_keeps_its_extent_and_has_only_tangent_arcs(outline):
    result = without_straights(outline)
    assert result.bounds == pytest.approx((-20, -5, 20, 5))
    assert result.bulges.min() > 0
    assert np.abs(result.turns).max() < 1e-12
    for same in (outline.reversed(), outline.started_at(1)):
        assert without_straights(same).distance_to(result.spans.midpoints).max() < 1e-12


def test_lines_between_sharp_corners_stay():
    outline = Outline([(0, 0), (10, 0), (10, 10), (0, 10)], [0, 0.2, 0, 0], closed=True)
    result = without_straights(outline)
    assert result.vertices == pytest.approx(outline.vertices)
    assert result.bulges == pytest.approx(outline.bulges)


def test_merging_undoes_dividing_even_across_the_seam():
    outline = rounded_rectangle(40, 10, 2)
    result = merged(divided(outline, np.full(8, 3)).started_at(1))
    assert len(result) == 8
    assert result.area == pytest.approx(400 - (4 - np.pi) * 4)


def test_a_slowly_tightening_spiral_is_not_merged_into_one_arc():
    curvatures = 1e-3 + 5e-8 * np.arange(2000)
    headings = np.cumsum(curvatures) - curvatures / 2
    spiral = Outline(np.append(0, np.cumsum(np.exp(1j * headings))), np.tan(curvatures / 4))
    assert merged(spiral).distance_to(spiral.vertices).max() < 1e-6


def test_a_sliver_does_not_link_unlike_arcs_into_one():
    outline = Outline([-20 + 0.04j, 0, 1e-5, 20], [np.tan(np.arctan(0.002) / 2), 0, 0])
    assert merged(outline).distance_to(outline.spans.midpoints).max() < 1e-7
