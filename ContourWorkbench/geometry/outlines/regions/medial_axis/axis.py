"""The medial axis of each of many regions, as a graph of lines and arcs."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ....core.arrays import Floats, Integers
from ....core.errors import require_at_most
from ....core.progress import tracked
from ....core.tolerances import require_tolerance
from ...outline import Outline
from ...spans import Spans
from ..nesting import Region, regions
from .boundary import Boundary
from .branch_fitting import fitted_pieces
from .graph import branches_of
from .sampling import sampled_axis

MOST_SPANS = 200_000

_SPANS_AT_ONCE = 1_000
_SAMPLING_SHARE = 0.2
_FITTING_SHARE = 0.6
"""What these two leave of the tolerance is for pruning."""


class MedialAxis(NamedTuple):
    """The centres of the largest discs within one connected `region`, as a graph.

    Span i of `spans` runs from the node `nodes[i, 0]` to `nodes[i, 1]`. `radii` has the radius at
    each node, which changes evenly along a span. Spans that follow one another in a branch do so in
    the arrays too. The axis of a circle is one span of no length.
    """

    region: Region
    spans: Spans
    nodes: Integers
    radii: Floats


def medial_axes(loops: Sequence[Outline], tolerance: float = 0.01) -> list[MedialAxis]:
    """The medial axis of each connected area within closed outlines that do not cross.

    A loop within another is a hole. The union of an axis's discs is its region, within `tolerance`,
    and a twig that would add less is left out.
    """
    require_tolerance(tolerance)
    require_at_most(sum(map(len, loops)), MOST_SPANS, "lines and arcs")
    batches = list(_batches(regions(loops))) if loops else []
    return [axis for batch in tracked(batches) for axis in _axes(batch, tolerance)]


def _batches(areas: list[Region]) -> Iterator[list[Region]]:
    """Many small regions share the overhead of each step; all at once would take much memory."""
    batch, count = [], 0
    for area in areas:
        batch.append(area)
        count += len(area.border) + sum(map(len, area.holes))
        if count >= _SPANS_AT_ONCE:
            yield batch
            batch, count = [], 0
    if batch:
        yield batch


def _axes(areas: list[Region], tolerance: float) -> Iterator[MedialAxis]:
    boundary = Boundary([loop for area in areas for loop in (area.border, *area.holes)])
    samples = sampled_axis(boundary, _SAMPLING_SHARE * tolerance)
    branches = branches_of(samples, _SAMPLING_SHARE * tolerance)
    rows = [branch * 2 if len(branch) == 1 else branch for branch in branches]
    discs = np.concatenate(rows)
    counts = np.array([len(row) for row in rows])
    pieces = fitted_pieces(
        samples.centres[discs], samples.radii[discs], counts, _FITTING_SHARE * tolerance
    )
    ends = discs[np.column_stack([pieces.firsts, pieces.lasts])]
    spans = Spans(samples.centres[ends[:, 0]], samples.centres[ends[:, 1]], pieces.bulges)
    area_of_loop = np.repeat(np.arange(len(areas)), [1 + len(area.holes) for area in areas])
    owners = area_of_loop[samples.loops[ends[:, 0]]]
    for index, area in enumerate(areas):
        own = owners == index
        used, nodes = np.unique(ends[own], return_inverse=True)
        yield MedialAxis(area, spans[own], nodes.reshape(-1, 2), samples.radii[used])
