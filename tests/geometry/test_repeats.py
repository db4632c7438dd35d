"""Points that repeat the one before them."""

import numpy as np
import pytest

from ContourWorkbench.geometry.core.plane import in_space
from ContourWorkbench.geometry.core.repeats import find_repeats


@pytest.mark.parametrize("form", [np.asarray, in_space])
def test_only_a_point_within_reach_of_the_one_before_is_dropped(form):
    repeats = find_repeats(form(np.array([0, 0, 2j, 2.5j, 3.25j, 0])), 0.5)
    assert repeats.kept.tolist() == [0, 2, 4, 5]
    assert repeats.new_indices.tolist() == [0, 0, 1, 1, 2, 3]


@pytest.mark.parametrize("count", [0, 1])
def test_a_row_without_a_second_point_has_no_repeats(count):
    assert find_repeats(np.zeros((count, 3)), 0.5).dropped.tolist() == [False] * count
