"""Judges the program for a part by the material that it leaves at each moment."""

import math

import numpy as np

from . import carving, parts
from .pockets import centre_area
from .regions import even_odd, rectangle, rings

ACCURACY = 0.002


def require_sound_part(loops, settings, moves, tabs, warnings):
    """`settings` are keywords of `make_job`, and `tabs` are rows of x, y and z."""
    radius = settings["tool_diameter"] / 2
    distance = radius + settings.get("allowance", 0)
    corners = parts.inside_corners(loops, settings["side"]) if settings.get("relief") else []
    assert parts.deepest_bite(loops, moves, distance, corners) < ACCURACY
    assert abs(moves[:, [2, 5]].min() + settings["depth"]) < ACCURACY
    for tab in tabs:
        assert abs(tab[2] + settings["depth"] - settings["tab_height"]) < 1e-6
        width = parts.tab_width(loops, moves, tab, radius, settings["tab_width"])
        assert -ACCURACY < width - settings["tab_width"] < 0.01
    if settings.get("tabs") and settings["side"] == "outside" and "tab" not in "".join(warnings):
        assert len(tabs) >= settings["tabs"]
        assert parts.loose_parts(loops, moves, radius, tabs[0][2] - 0.01) == []
    assert len(_wall_left(loops, settings, moves, tabs)) == 0
    assert _heaviest_cut(moves, radius) < settings["step_down"] + ACCURACY
    if settings.get("ramp_angle") and "ramp" not in "".join(warnings):
        assert _deepest_plunge(moves, radius, settings["ramp_angle"]) < 0.02


def _wall_left(loops, settings, moves, tabs):
    """Points within the cutter's reach, at the walls and off the tabs, that are not cut through."""
    radius = settings["tool_diameter"] / 2
    waste = loops
    if settings["side"] == "outside":
        left, bottom, right, top = even_odd(loops).bounds
        waste = [*loops, rectangle(left - 30, bottom - 30, right + 30, top + 30)]
    centres = centre_area(waste, radius + settings.get("allowance", 0) - 0.001)
    walls = even_odd(loops).boundary
    edge = centres.buffer(radius - 0.006, 64)
    along = np.random.default_rng(0).random(40)
    probes = [ring.interpolate(at, normalized=True) for ring in rings(edge) for at in along]
    # In a sharp wedge, the least play lets the cutter seem to reach much further.
    beside_wall = settings.get("allowance", 0) + 0.008
    points = np.array([one.coords[0] for one in probes if walls.distance(one) < beside_wall])
    assert len(points) > 0
    for tab in tabs:
        reach = settings["tab_width"] + settings["tab_height"] + 4 * radius
        points = points[np.hypot(*(points - tab[:2]).T) > reach]
    return points[carving.heights(points, moves, 2 * radius) > ACCURACY - settings["depth"]]


def _heaviest_cut(moves, radius):
    """Of some moves: the most material that stood at the axis, where they end."""
    cutting = np.flatnonzero(moves[:, 5] < 0)
    lengths = np.hypot(*(moves[cutting, 3:5] - moves[cutting, :2]).T)
    weights = (lengths + 0.01) / (lengths + 0.01).sum()
    chosen = np.unique(np.random.default_rng(0).choice(cutting, 40, p=weights))
    return max(_standing(moves, index, moves[index, None, 3:5], radius) for index in chosen)


def _deepest_plunge(moves, radius, angle):
    """The most material under the cutter's middle that a steeper move than a ramp goes through."""
    lengths = np.hypot(*(moves[:, 3:5] - moves[:, :2]).T)
    drops = moves[:, 2] - moves[:, 5]
    steep = np.flatnonzero(drops > lengths * math.tan(math.radians(angle)) + 0.002)
    steep = steep[moves[steep, 5] < 0]
    steep = steep[:: 1 + len(steep) // 40]
    return max((_standing(moves, i, moves[i, None, 3:5], radius) for i in steep), default=0)


def _standing(moves, index, points, radius):
    return carving.heights(points, moves[:index], 2 * radius).max() - moves[index, 5]
