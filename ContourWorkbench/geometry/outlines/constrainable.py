"""Tiny changes that let a constraint solver hold an outline where it is."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from ..core.arrays import Booleans, Integers
from ..core.grouping import ranks
from . import bulges
from .outline import Outline

_NEWTON_STEPS = 2


def flat_arc_parts(outline: Outline, largest_radius: float, tolerance: float) -> Integers:
    """Into how many arcs `without_flat_arcs` turns each span; zero for one that stays."""
    spans = outline.spans
    flat = (spans.bulges != 0) & (np.abs(spans.radii) > largest_radius)
    return np.where(flat, np.ceil(np.sqrt(2 * spans.sagittas / tolerance)), 0).astype(int)


def without_flat_arcs(outline: Outline, parts: Integers, radius: float) -> Outline:
    """Spans replaced by their count of arcs of a smaller `radius`, with tangent lines between.

    The ends of each span keep their position and direction. A count of zero keeps the span.
    """
    spans = outline.spans
    owner, rank = ranks(1 + 2 * parts)  # each span's start, then both ends of each of its arcs
    new = rank > 0
    part, at_end = np.divmod(rank[new] - 1, 2)
    count = parts[owner[new]]
    arcs = spans[owner[new]].between(part / count, (part + 1) / count)
    reach = np.where(at_end, arcs.end_tangents, -arcs.start_tangents)
    vertices, factors = spans.starts[owner], np.where(parts == 0, spans.bulges, 0)[owner]
    vertices[new] = arcs.poles + reach * radius * np.tan(np.abs(arcs.angles))
    factors[new] = np.where(at_end, 0, arcs.bulges)
    return Outline(np.append(vertices, outline.vertices[-1]), factors)


def made_tangent(outline: Outline, joints: Booleans) -> Outline:
    """The nearest outline that is tangent, to rounding, at the start of each span in `joints`.

    It must be nearly so already. Lines stay lines, and the other vertices stay where they are.
    """
    count = len(outline)
    if not joints.any():
        return outline
    same = sparse.identity(count, format="csr")
    before = same[np.arange(count) - 1]
    # From the moves of the vertices to those of the chords. An open outline's ends do not move.
    chord_moves = (before.T - same) @ sparse.diags(joints.astype(float))
    for _ in range(_NEWTON_STEPS):
        spans = outline.spans
        swings = 1j / np.conj(spans.chords)  # a chord's turn for each move of its end
        bends = (spans.bulges != 0) * 4 / spans.lengths  # an end angle's for a move of the middle
        rates = sparse.hstack(
            [
                (same - before) @ sparse.diags(swings.real) @ chord_moves,
                (same - before) @ sparse.diags(swings.imag) @ chord_moves,
                -(same + before) @ sparse.diags(bends),
            ],
            format="csr",
        )[joints]
        normal = rates @ rates.T
        normal += sparse.diags(1e-14 * normal.diagonal())
        x, y, middles = np.split(rates.T @ spsolve(normal.tocsc(), -outline.turns[joints]), 3)
        vertices = outline.vertices + np.append(x + 1j * y, x[0] + 1j * y[0])
        outline = Outline(vertices, bulges.from_angle(spans.angles + bends * middles))
    return outline
