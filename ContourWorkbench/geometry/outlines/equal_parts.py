"""Cutting spans into parts of equal length."""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats, Integers
from ..core.grouping import ranks
from .spans import Spans


class EqualParts(NamedTuple):
    """The parts of many spans, in order: each is number `ranks` of `counts` on span `origins`."""

    origins: Integers
    ranks: Integers
    counts: Integers

    def fractions_at(self, within: float) -> Floats:
        """Where on its span each part starts (0), has its middle (0.5) or ends (1)."""
        return (self.ranks + within) / self.counts

    def cut_from(self, spans: Spans) -> Spans:
        return spans[self.origins].between(self.fractions_at(0), self.fractions_at(1))


class SpanMarks(NamedTuple):
    """Points on spans: the index of each one's span, and the fraction of its length."""

    origins: Integers
    fractions: Floats


def equal_parts(counts: Floats | Integers) -> EqualParts:
    """The parts of spans that are each cut into their whole count. Zero leaves a span out."""
    whole_counts = counts.astype(int)
    origins, rank = ranks(whole_counts)
    return EqualParts(origins, rank, whole_counts[origins])


def even_marks(counts: Integers) -> SpanMarks:
    """The points that cut each span into its count of equal parts, with both of its ends."""
    origins, rank = ranks(counts + 1)
    return SpanMarks(origins, rank / counts[origins])


def chords_needed(spans: Spans, deflection: float) -> Floats:
    """How many equal chords follow each span within `deflection`; at least one."""
    # An arc of length s and curvature k lies at most k s² / 8 from its chord.
    chords_per_length = np.sqrt(np.abs(spans.curvatures) / (8 * deflection))
    return np.ceil(spans.lengths * chords_per_length).clip(min=1)
