"""The cutter's paths beside the walls that it leaves, and the walls that it cannot reach."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats, Integers
from ..core.errors import ContourError, Remark, format_number
from ..core.grouping import components
from ..core.nearness import clusters
from ..core.tolerances import RESOLUTION
from ..outlines.nearest import nearest_spans
from ..outlines.outline import Outline, all_spans
from ..outlines.regions.offsets import offset_beside, offset_region
from ..outlines.spans import Spans
from .cutting import Cutting

NOTABLE_LEFTOVER = 0.01
"""Material thinner than this is not worth a warning."""

# The cutter counts as this much thinner, so that it enters slots and holes of exactly its size.
_PLAY = 2e-5
_OFF_MIDDLE = 0.4597  # symmetric drawings cross in the middle of their spans


class Touches(NamedTuple):
    """For each span of the paths: the wall span that it cuts, from one fraction to another."""

    walls: Integers
    fractions: Floats


def cutter_paths(walls: Sequence[Outline], cutting: Cutting) -> list[Outline]:
    """The paths of the cutter's axis, each in its direction of travel."""
    if cutting.side == "on":
        return list(walls)
    on_right = cutting.side in ("right", "outside")
    offset = offset_beside if cutting.side in ("left", "right") else offset_region
    paths = offset(walls, _distance(cutting) * (1 if on_right else -1))
    if not paths:
        raise ContourError(
            f"a cutter of diameter {format_number(2 * cutting.radius)} mm fits nowhere on this "
            "side of the outline; use a smaller one, or less allowance"
        )
    return [path.reversed() for path in paths] if on_right == cutting.climbs else paths


def touches(paths: Sequence[Outline], walls: Sequence[Outline], cutting: Cutting) -> Touches:
    spans, wall_spans = all_spans(paths)[0], all_spans(walls)[0]
    along = np.array([[0], [1], [_OFF_MIDDLE]])
    to_wall = _distance(cutting) * (-1j if cutting.climbs else 1j)
    points = spans.points_at(along) + to_wall * spans.tangents_at(along)
    index = nearest_spans(wall_spans, points[2])[0]
    return Touches(index, wall_spans[index].fractions_of(points[:2]).clip(0, 1))


def unreached(
    paths: Sequence[Outline], walls: Sequence[Outline], touched: Touches, cutting: Cutting
) -> tuple[Spans, list[Remark]]:
    """The parts of the walls that keep notable material, and a remark on each, worst first."""
    parts = _untouched(all_spans(walls)[0], touched)
    if len(parts) == 0:
        return parts, []
    probes = parts[:, None].points_at(np.linspace(0, 1, 9))
    gaps = nearest_spans(all_spans(paths)[0], probes.ravel())[1].reshape(probes.shape)
    leftovers = gaps.max(axis=1) - _distance(cutting)
    nodes = clusters(np.append(parts.starts, parts.ends), 10 * RESOLUTION).reshape(2, -1)
    places = components(nodes.max() + 1, *nodes)[nodes[0]]
    worst_first = np.argsort(-leftovers, kind="stable")
    worst = worst_first[np.sort(np.unique(places[worst_first], return_index=True)[1])]
    worst = worst[leftovers[worst] > NOTABLE_LEFTOVER]
    open_places = places[np.bincount(nodes.ravel())[nodes].min(axis=0) == 1]
    remarks = [
        Remark(
            f"the cutter is too large to reach here, and stays {leftovers[part]:.2f} mm short"
            if ends
            else "the cutter is too large for this outline, which is not cut at all",
            complex(probes[part, gaps[part].argmax()]),
        )
        for part, ends in zip(worst, np.isin(places[worst], open_places), strict=True)
    ]
    return parts[np.isin(places, places[worst])], remarks


def _distance(cutting: Cutting) -> float:
    return 0 if cutting.side == "on" else cutting.radius + cutting.allowance - _PLAY


def _untouched(walls: Spans, touched: Touches) -> Spans:
    """Span i is laid out from 2i to 2i + 1, and the stretches between spans count as touched."""
    low, high = 2 * touched.walls + np.sort(touched.fractions, axis=0)
    between = 2 * np.arange(len(walls) + 1)
    low, high = np.append(low, between - 1), np.append(high, between)
    order = np.argsort(low)
    first, last = np.maximum.accumulate(high[order])[:-1], low[order][1:]
    first, last = first[first < last], last[first < last]
    index = (first // 2).astype(int)
    parts = walls[index].between(first - 2 * index, last - 2 * index)
    return parts[parts.lengths > 10 * RESOLUTION]
