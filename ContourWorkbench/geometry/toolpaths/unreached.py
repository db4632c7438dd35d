"""The stretches of wall that the cutter is too large to reach, and what to say of them.

A *remnant* is a run of wall that the cutter does not touch. Most are plain inside corners, which
every machinist expects, so those get one remark in all. A slot or an outline gets its own.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..core.errors import Remark
from ..core.grouping import components
from ..core.nearness import clusters
from ..core.plane import turn
from ..core.tolerances import RESOLUTION
from ..outlines.nearest import nearest_spans
from ..outlines.outline import Outline, all_spans
from ..outlines.spans import Spans
from .cutting import Cutting
from .paths import wall_distance
from .touches import Touches

NOTABLE_LEFTOVER = 0.01
"""Material thinner than this is not worth a warning."""

_SHORTEST = 10 * RESOLUTION
_PROBES = np.linspace(0, 1, 9)
_SHARPEST_CORNER = np.radians(161)  # a wall that turns further is the end of a slot
_CURVED_SIDES = 2
"""A corner between arcs may keep this many times what the same corner between lines would."""


class Unreached(NamedTuple):
    """The `spans` of wall that keep notable material, and `remarks` on them, worst first."""

    spans: Spans
    remarks: list[Remark]


class _Remnants(NamedTuple):
    """For each untouched span, the `labels` of its remnant; and two facts about each remnant."""

    labels: Integers
    has_ends: Booleans
    left_turns: Floats


def unreached(
    paths: Sequence[Outline], walls: Sequence[Outline], touched: Touches, cutting: Cutting
) -> Unreached:
    """What the paths leave. They may have reliefs, but `touched` is of the paths without."""
    parts = _untouched(all_spans(walls)[0], touched)
    # On the line, only the second of two shared edges is left untouched.
    if len(parts) == 0 or cutting.side == "on":
        return Unreached(parts[:0], [])
    distance = wall_distance(cutting)
    probes = parts[:, None].points_at(_PROBES)
    gaps = nearest_spans(all_spans(paths)[0], probes.ravel()).distances.reshape(probes.shape)
    remnants = _remnants(parts)

    worst_first = np.argsort(-gaps.max(axis=1), kind="stable")
    first_of_each = np.unique(remnants.labels[worst_first], return_index=True)[1]
    worst = worst_first[np.sort(first_of_each)]
    worst = worst[gaps[worst].max(axis=1) - distance > NOTABLE_LEFTOVER]
    labels = remnants.labels[worst]
    leftovers = gaps[worst].max(axis=1) - distance
    places = probes[worst, gaps[worst].argmax(axis=1)]

    has_ends = remnants.has_ends[labels]
    to_cutter = remnants.left_turns[labels] * (-1 if cutting.right_of_walls else 1)
    is_corner = has_ends & _is_plain_corner(to_cutter, leftovers, distance)
    remarks = [
        Remark(_message(leftovers[index], has_ends[index]), complex(places[index]))
        for index in np.flatnonzero(~is_corner)
    ]
    if is_corner.any():
        remarks.append(_corner_remark(leftovers[is_corner], places[is_corner], cutting))
    return Unreached(parts[np.isin(remnants.labels, labels)], remarks)


def _untouched(walls: Spans, touched: Touches) -> Spans:
    # On one number line, span i lies from 2i to 2i + 1, and the stretches between count as touched.
    lows, highs = 2 * touched.walls + np.sort(touched.fractions, axis=0)
    span_starts = 2 * np.arange(len(walls) + 1)
    lows = np.append(lows, span_starts - 1)
    highs = np.append(highs, span_starts)
    order = np.argsort(lows)
    touched_up_to = np.maximum.accumulate(highs[order])[:-1]
    touched_again = lows[order][1:]
    is_gap = touched_up_to < touched_again
    index = (touched_up_to[is_gap] // 2).astype(int)
    parts = walls[index].between(
        touched_up_to[is_gap] - 2 * index, touched_again[is_gap] - 2 * index
    )
    return parts[parts.lengths > _SHORTEST]


def _remnants(parts: Spans) -> _Remnants:
    start_nodes, end_nodes = clusters(np.append(parts.starts, parts.ends), _SHORTEST).reshape(2, -1)
    node_count = max(start_nodes.max(), end_nodes.max()) + 1
    labels = components(node_count, start_nodes, end_nodes)[start_nodes]

    starting_at = np.full(node_count, -1)
    starting_at[start_nodes] = np.arange(len(parts))
    following = starting_at[end_nodes]
    is_last = following < 0
    kinks = np.where(is_last, 0, turn(parts.end_tangents, parts.start_tangents[following]))
    left_turns = np.bincount(labels, parts.sweeps + kinks).astype(float)
    return _Remnants(labels, np.bincount(labels, is_last) > 0, left_turns)


def _is_plain_corner(turns: Floats, leftovers: Floats, distance: float) -> Booleans:
    """Whether the wall turns towards the cutter, and keeps about what that turn explains."""
    between_lines = distance / np.cos(turns.clip(0, _SHARPEST_CORNER) / 2) - distance
    return (turns < _SHARPEST_CORNER) & (leftovers <= _CURVED_SIDES * between_lines)


def _message(leftover: float, has_ends: bool) -> str:
    if has_ends:
        return f"the cutter is too large to reach here, and stays {leftover:.2f} mm short"
    return "the cutter is too large for this outline, which is not cut at all"


def _corner_remark(leftovers: Floats, places: Complexes, cutting: Cutting) -> Remark:
    count = len(leftovers)
    corners = "1 inside corner keeps" if count == 1 else f"{count} inside corners keep"
    remedy = "a smaller cutter" if cutting.relief else "a relief, or a smaller cutter,"
    return Remark(
        f"{corners} the cutter's radius, with up to {leftovers[0]:.2f} mm left; "
        f"{remedy} would reach further",
        complex(places[0]),
    )
