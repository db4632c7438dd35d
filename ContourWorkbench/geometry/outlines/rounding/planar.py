"""Rounds the corners of a planar frame: Kramer I and II, extended to arms that are arcs."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Complexes, Floats
from ...core.errors import Remark, require_one_of
from ...core.tolerances import TANGENT_ANGLE
from ..merging import without_idle_vertices
from ..outline import Outline
from ..spans import Spans
from .corners import AHEAD, BACK, STRAIGHT_TURN, Corner, CurvedCorner, Growth, StraightCorner
from .fair_share import Frame
from .radii import AUTO, Radius, RoundingOptions
from .roundable import RoundableFrame

_SHORTEST_SPAN = 1e-6  # OpenCASCADE cannot tell the ends of a shorter edge apart reliably
_SHORTEST_OF_WHOLE = 1e-5  # the same limit for a tiny outline, in parts of its length
_FLAT_SWEEP = 1e-7


@dataclass(frozen=True)
class Rounding:
    """A rounded outline, and the radius that each vertex of its frame was given."""

    outline: Outline
    radii: Floats
    remarks: list[Remark]


class PlanarFrame(RoundableFrame):
    """An outline seen as a frame. Vertices in the middle of a line or an arc play no part.

    Vertices are counted as in the outline, a closed one's first only once. `name_of` names one for
    messages.
    """

    def __init__(self, outline: Outline, name_of: Callable[[int], str] = "point {}".format) -> None:
        self.vertices = outline.vertices
        self._outline, starts = without_idle_vertices(outline)
        self._turns = self._outline.turns
        self._doubled_back = []
        spans = self._outline.spans
        curvatures = spans.curvatures.tolist()
        corners = [
            self._corner(vertex, turn, curvatures[vertex - 1], curvatures[vertex])
            for vertex, turn in enumerate(self._turns.tolist())
        ]
        super().__init__(
            _frame=Frame(spans.lengths.tolist(), corners + ([] if outline.closed else [None])),
            _count=len(outline) + (not outline.closed),
            _sources=starts.tolist() + ([] if outline.closed else [len(outline)]),
            _points=self._outline.vertices,
            _doubled_back=self._doubled_back,
            _name_of=name_of,
            _noun="outline",
        )

    @cached_property
    def bisectors(self) -> Complexes:
        """At each corner, the way to the middle of an arc of radius 1 if both arms were lines."""
        halves = self._turns / 2
        inward = self._outline.spans.start_tangents * np.exp(-1j * halves) * 1j * np.sign(halves)
        bisectors: Complexes = np.zeros(self._count, dtype=complex)
        bisectors[self._sources[: len(halves)]] = inward * np.tan(halves) * np.tan(halves / 2)
        return bisectors

    def rounded(self, asked: Sequence[Radius], options: RoundingOptions) -> Rounding:
        """Round each vertex as `asked`; entries for vertices that are no corners are ignored."""
        assignment = self._assign(asked, options)
        outline = with_fillets(self._outline, assignment.setbacks, self._turns)
        return Rounding(outline, self._all_radii(assignment), assignment.remarks)

    def _corner(self, vertex: int, turn: float, before: float, after: float) -> Corner | None:
        straight = before == after == 0
        if abs(turn) < (STRAIGHT_TURN if straight else TANGENT_ANGLE):
            return None
        if abs(turn) > math.pi - (STRAIGHT_TURN if straight else TANGENT_ANGLE):
            # At a cusp, only the curvatures tell on which side the gap between the arms opens.
            if math.isclose(before, -after, rel_tol=TANGENT_ANGLE):
                self._doubled_back.append(vertex)
                return None
            sense = -math.copysign(1, before + after)
            turn = self._turns[vertex] = sense * (sense * turn % math.tau)
        if straight:
            return StraightCorner(turn)
        sense = math.copysign(1, turn)
        return CurvedCorner(turn, (sense * before, sense * after))


def with_fillets(frame: Outline, setbacks: ArrayLike, turns: Floats | None = None) -> Outline:
    """Replace each corner by the bubble with these setbacks, a (back, ahead) pair per vertex."""
    arms, pairs = frame.spans, np.asarray(setbacks, dtype=float)
    count = len(arms)
    ahead, back = pairs[:count, AHEAD], np.roll(pairs[:, BACK], -1)[:count]
    rests = arms.between(ahead / arms.lengths, 1 - back / arms.lengths)
    # The fillet at the start of each arm turns as far as all that it replaces.
    sweeps = (frame.turns if turns is None else turns) + arms.curvatures * ahead
    sweeps += np.roll(arms.curvatures * back, 1)
    starts = np.roll(rests.ends, 1)
    if not frame.closed:
        starts[0] = rests.starts[0]
    fillets = Spans(
        starts, rests.starts, np.where(np.abs(sweeps) < _FLAT_SWEEP, 0, np.tan(sweeps / 4))
    )
    in_order = np.arange(2 * count).reshape(2, count).T.ravel()
    spans = Spans.concatenate([fillets, rests])[in_order]
    shortest = min(_SHORTEST_SPAN, _SHORTEST_OF_WHOLE * frame.length)
    rounded = Outline.from_spans(spans, closed=frame.closed, shortest=shortest)
    if frame.closed:
        return rounded
    return Outline(np.append(rounded.vertices[:-1], frame.vertices[-1]), rounded.bulges)


def round_corners(
    frame: Outline,
    radii: Radius | Sequence[Radius] = AUTO,
    *,
    rounding: float = 100,
    growth: str = "setback",
    shrink_to_fit: bool = False,
) -> Outline:
    """The frame with its corners rounded; the arguments are those of `make_rounded`.

    `radii` is one entry for all corners, or one for each vertex.
    """
    count = len(frame) + (not frame.closed)
    asked = [radii] * count if isinstance(radii, str | float | int | Real) else list(radii)
    options = RoundingOptions(rounding / 100, growth_rule(growth), shrink_to_fit)
    return PlanarFrame(frame).rounded(asked, options).outline


def growth_rule(name: str) -> Growth:
    require_one_of(name, [rule.value for rule in Growth], "growth")
    return Growth(name)
