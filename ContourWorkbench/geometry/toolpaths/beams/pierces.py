"""Leads from a pierce in the waste to the start of a cut.

A loop is joined by a quarter circle. In a small hole, a line from its middle keeps the pierce
further from the wall. A cut that begins at a tab gets a line too, since an arc would cut behind it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans, Complexes, Floats
from ...core.plane import cross
from ...core.progress import checkpoint
from ...outlines.nearest import nearest_spans
from ...outlines.outline import Outline, all_spans
from ...outlines.spans import Spans
from ..clearance import keeps_clear
from ..tracks import Tracks
from .burning import Burning

_SHRINKING = 0.8
_SMALLEST_LEAD = 0.1
_ROOM = 0.8  # in leads: how far from every path a pierce must be
_JOINT = 0.01  # so much of a lead's end is not measured, as without a kerf it touches the wall
_QUARTER_CIRCLE = np.tan(np.pi / 8)


class Pierces(NamedTuple):
    """The `leads` that end at some starts, and their `sizes`, which are 0 where none fits."""

    leads: Spans
    sizes: Floats


class PierceFinder:
    """Finds the largest leads in the waste, which is on the left of the `paths`."""

    def __init__(
        self, paths: Sequence[Outline], walls: Sequence[Outline], burning: Burning
    ) -> None:
        self._paths = Tracks(paths)
        self._walls = all_spans(walls)[0]
        self._burning = burning
        self._following = np.argsort(self._paths.previous)

    def pierces(self, starts: Complexes, headings: Complexes, curved: Booleans) -> Pierces:
        """For cuts that leave `starts` in unit directions. The `curved` ones may have an arc."""
        leads = Spans(starts.copy(), starts, np.zeros(len(starts)))
        sizes = np.zeros(len(starts))
        size = self._burning.lead
        while size >= min(self._burning.lead, _SMALLEST_LEAD) and not sizes.all():
            checkpoint()
            for may_have, arm, bulge in ((curved, 1j - 1, _QUARTER_CIRCLE), (True, 1j, 0)):
                tried = np.flatnonzero(may_have & (sizes == 0))
                ends = starts[tried]
                trial = Spans(ends + size * arm * headings[tried], ends, np.full(len(ends), bulge))
                fits = self._fit(trial, size)
                leads.starts[tried[fits]] = trial.starts[fits]
                leads.bulges[tried[fits]] = bulge
                sizes[tried[fits]] = size
            size *= _SHRINKING
        return Pierces(leads, sizes)

    def _fit(self, leads: Spans, size: float) -> Booleans:
        fits = self._depths_in_waste(leads.starts) >= _ROOM * size
        if fits.any():
            measured = leads[fits].between(0, 1 - min(_JOINT / size, 0.5))
            fits[fits] = keeps_clear(measured, self._walls, self._burning.kerf / 2)
        return fits

    def _depths_in_waste(self, points: Complexes) -> Floats:
        """The distance to the nearest path, negative on its right."""
        spans = self._paths.spans
        index, distances = nearest_spans(spans, points)
        fractions = spans[index].fractions_of(points).clip(0, 1)
        # At a corner, only the mean of its two directions tells the side.
        tangents = spans[index].tangents_at(fractions)
        closed = self._paths.closed[self._paths.owners[index]]
        before = self._paths.previous[index]
        after = self._following[index]
        tangents += spans.end_tangents[before] * ((fractions == 0) & (closed | (before < index)))
        tangents += spans.start_tangents[after] * ((fractions == 1) & (closed | (after > index)))
        sides = cross(tangents, points - spans[index].points_at(fractions))
        return np.copysign(distances, sides)
