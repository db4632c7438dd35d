"""How the outlines of a pocket, a hole or an engraving lie on parts, and whether that has changed.

A pocket within a part, or across its edge, looks the same whether it is meant or not. Only how it
lay before can tell. A *layout* is a text with one letter for each outline.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Booleans, Complexes, Integers
from ..core.grouping import successive_marks
from ..outlines.crossings import span_intersections
from ..outlines.nearest import nearest_spans
from ..outlines.outline import Outline, all_spans
from .machining import lie_within
from .work import ORDINARY_SLACK

APART = "a"
"""Alone, it is also the layout of any number of outlines that all lie apart."""
_WITHIN = "w"
_ACROSS = "x"


class Lying(NamedTuple):
    """For each outline: whether it `enters` the parts, whether it `leaves` them, and a place.

    The place is on a part if the outline enters one. Running along a wall is neither.
    """

    enters: Booleans
    leaves: Booleans
    places: Complexes

    @property
    def layout(self) -> str:
        return "".join(np.where(self.enters, np.where(self.leaves, _ACROSS, _WITHIN), APART))


def lying_of(outlines: Sequence[Outline], parts: Sequence[Outline], *, clears: bool) -> Lying:
    """`parts` are closed. If the area within the outlines is cleared, it may also cover one."""
    probes, owners, within = _probed(outlines, parts)
    enters = np.bincount(owners[within], minlength=len(outlines)) > 0
    leaves = np.bincount(owners[~within], minlength=len(outlines)) > 0
    places = np.array([outline.vertices[0] for outline in outlines], dtype=complex)
    if clears:
        on_walls, _, is_covered = _probed(parts, outlines)
        spans, span_owners = all_spans(outlines)
        if is_covered.any():
            covering = span_owners[nearest_spans(spans, on_walls[is_covered]).indices]
            enters[covering] = True
            places[covering] = on_walls[is_covered]
    places[owners[within]] = probes[within]
    return Lying(enters, leaves, places)


def strayed(before: str, now: str) -> list[int]:
    """The outlines that have come onto a part, or across its edge, from one layout to the other.

    An edit may change the order of a drawing's outlines, so their counts decide whether any has.
    Once some were added or removed, that is known only if all lay apart.
    """
    if set(before) == {APART}:
        before = APART * len(now)
    is_worse = now.count(APART) < before.count(APART) or now.count(_ACROSS) > before.count(_ACROSS)
    if len(before) != len(now) or not is_worse:
        return []
    changes = {(APART, _WITHIN), (APART, _ACROSS), (_WITHIN, _ACROSS)}
    return [index for index, pair in enumerate(zip(before, now, strict=True)) if pair in changes]


class _Probes(NamedTuple):
    points: Complexes
    owners: Integers
    within: Booleans


def _probed(outlines: Sequence[Outline], loops: Sequence[Outline]) -> _Probes:
    """The middles of the outlines' spans, as the loops divide them, but for those on a loop."""
    spans, owners = all_spans(outlines)
    walls = all_spans(loops)[0]
    found = span_intersections(spans, walls)
    every = np.arange(len(spans))
    index = np.concatenate([found.first, every, every])
    fractions = np.concatenate([found.first_fractions, np.zeros(len(spans)), np.ones(len(spans))])
    first, last = successive_marks(index, fractions)
    points = spans[index[first]].points_at((fractions[first] + fractions[last]) / 2)
    is_clear = nearest_spans(walls, points).distances > ORDINARY_SLACK
    points = points[is_clear]
    return _Probes(points, owners[index[first]][is_clear], lie_within(points, loops))
