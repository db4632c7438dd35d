"""Outlines as closed rounds of spans, so that an offset needs no case for an open end."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Booleans, Floats, Integers
from ...core.plane import turn
from ..outline import Outline, all_spans
from ..spans import Spans
from .margins import Margins


class Circuit(NamedTuple):
    """Spans, with the index of the one that `follows` each. Corner i is at the end of span i.

    `turns_back` marks the corners at the ends of open outlines, where a span is followed by its
    own reverse.
    """

    spans: Spans
    follows: Integers
    turns_back: Booleans

    @staticmethod
    def of(outlines: Sequence[Outline], *, both_sides: bool) -> Circuit:
        """With `both_sides`, the outlines' n spans come first, and span n + i is span i reversed.

        A closed outline then makes two rounds, and an open one makes one, there and back. Without
        `both_sides`, all outlines must be closed.
        """
        spans = all_spans(outlines)[0]
        count = len(spans)
        lasts = np.cumsum([len(outline) for outline in outlines]) - 1
        firsts = np.append(0, lasts[:-1] + 1)
        closed = np.array([outline.closed for outline in outlines])
        follows: Integers = np.arange(count) + 1
        follows[lasts] = np.where(closed, firsts, count + lasts)
        if both_sides:
            follows_backwards = count + np.arange(count) - 1
            follows_backwards[firsts] = np.where(closed, count + lasts, firsts)
            follows = np.append(follows, follows_backwards)
            spans = Spans.concatenate([spans, spans.reversed()])
        turns_back = np.abs(follows - np.arange(len(spans))) == count
        return Circuit(spans, follows, turns_back)

    def corner_turns(self, margins: Margins) -> Floats:
        """The left turn at each corner. At a cusp, the curvatures tell which way it turns."""
        before = self.spans
        after = self.spans[self.follows]
        turns = turn(before.end_tangents, after.start_tangents)

        # Seen from the corner, the spans part at the angle `opening`, and curve towards or away
        # from each other by `bend`. If towards, they get opening² / (2 bend) apart and then cross.
        opening = np.pi - np.abs(turns)
        bend = before.curvatures + after.curvatures
        is_cusp = opening < np.sqrt(2 * margins.cusp * np.abs(bend))
        changes_side = is_cusp & (turns * bend > 0)
        turns = np.where(changes_side, turns - np.copysign(2 * np.pi, turns), turns)
        return np.where(self.turns_back, np.pi, turns)
