"""The pocket planner's links, limits and progress. tests/cam judges whole programs."""

import numpy as np
import pytest
from pytest import approx
from shapely.geometry import LineString

from ContourWorkbench import ContourError
from ContourWorkbench.geometry import Outline
from ContourWorkbench.geometry.core.progress import watched_by
from ContourWorkbench.geometry.outlines.regions.nesting import oriented
from ContourWorkbench.geometry.outlines.spans import Spans
from ContourWorkbench.geometry.toolpaths.pockets.links import Stop, link
from ContourWorkbench.geometry.toolpaths.pockets.planning import plan_pocket, pocket_cuts
from ContourWorkbench.geometry.toolpaths.pockets.pocketing import Pocketing
from ContourWorkbench.geometry.toolpaths.pockets.zones import root_zones
from support.regions import dumbbell, even_odd, rectangle

WITH_ISLANDS = oriented([dumbbell(), rectangle(5, 5, 15, 15), Outline.circle((40, 10), 6)])


def test_a_link_between_any_two_corners_stays_in_its_zone():
    (zone,) = root_zones(WITH_ISLANDS)
    floor = even_odd(WITH_ISLANDS).buffer(1e-3)
    corners = zone.border.starts.tolist()
    for start, end in zip(corners, corners[7:] + corners[:7], strict=True):
        way = Spans.concatenate(link(Stop(start, zone), Stop(end, zone)))
        assert np.append(way.starts, end) == approx(np.append(start, way.ends), abs=1e-5)
        points = way[:, None].points_at(np.linspace(0, 1, 200)).ravel()
        assert floor.contains(LineString(np.c_[points.real, points.imag]))


@pytest.mark.parametrize("width", [12, 17.99, 18, 18.01, 30, 30.01])
def test_no_ridge_stays_where_a_ring_shrinks_to_a_line(width):
    (cut,) = plan_pocket([rectangle(0, 0, 50, width)], Pocketing(3, 1, 1, step_over=100)).cuts
    grid = np.add.outer(np.linspace(3, 47, 89), 1j * np.linspace(3, width - 3, 49)).ravel()
    assert cut.spans[:, None].distances(grid).min(axis=0).max() <= 3


def test_no_loops_make_no_cuts():
    assert pocket_cuts([], Pocketing(1, 1, 1, step_over=80)).cuts == []


def test_planning_shows_progress_and_can_be_cancelled():
    def cancel_halfway(done):
        if done is not None and 0.5 < done < 1:
            raise ContourError("cancelled")

    with watched_by(cancel_halfway), pytest.raises(ContourError, match="cancelled"):
        plan_pocket([rectangle(0, 0, 50, 50)], Pocketing(1, 1, 1))


@pytest.mark.parametrize(
    ("size", "pocketing", "message"),
    [
        (1000, Pocketing(0.5, 1, 1, step_over=1), "rings, at this step_over"),
        (20, Pocketing(1, 100, 0.002), "moves"),
    ],
)
def test_too_much_work_is_refused(size, pocketing, message):
    with pytest.raises(ContourError, match=message):
        plan_pocket([rectangle(0, 0, size, size)], pocketing)
