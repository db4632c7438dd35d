"""Which of many spans come near one another."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..core.arrays import Integers, quotient
from ..core.boxes import Boxes, overlapping_boxes
from .spans import Spans


def near_pairs(
    first: Spans, second: Spans | None, margin: float
) -> Iterator[tuple[Integers, Integers]]:
    """Batches of index pairs, among them every pair of spans within `margin` of each other.

    Without `second`, the pairs are of two different spans of `first`, each pair once. A span whose
    ends coincide stands for a point.
    """
    others = None if second is None else boxes_around(second, margin / 2)
    return overlapping_boxes(boxes_around(first, margin / 2), others)


def boxes_around(spans: Spans, margin: float) -> Boxes:
    chords, bulges = np.abs(spans.chords), np.abs(spans.bulges)
    # An arc of more than a half circle is as wide as its circle.
    widths = chords * np.where(bulges > 1, (bulges + 1 / bulges.clip(min=1)) / 2, 1)
    return Boxes(
        (spans.starts + spans.ends) / 4 + spans.midpoints / 2,
        quotient(spans.chords, chords, 1),
        (widths + 1j * spans.sagittas) / 2 + margin * (1 + 1j),
    )
