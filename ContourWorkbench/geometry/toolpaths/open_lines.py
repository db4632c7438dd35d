"""Whether the open lines of a drawing can be left out of a cut beside its closed outlines.

An open line is harmless, such as a score line, unless it is a border with gaps: then the holes
within it would be cut as parts, and an island would be cleared away with its pocket. Nor
may it enclose an area on the outside of an outline, since the cutter would run through that.
"""

from collections.abc import Sequence

import numpy as np

from ..core.arrays import Booleans, Complexes, Floats, Integers
from ..core.errors import (
    OPEN_END,
    ContourError,
    Flaw,
    Remark,
    format_number,
    format_place,
    format_rounded_up,
)
from ..drawings.open_outlines import BrokenLoops, broken_loops
from ..drawings.reaches import DEFAULT_GAP, gap_factor
from ..drawings.report import one_of
from ..drawings.strands import Strands
from ..outlines.crossings import span_intersections
from ..outlines.nearest import nearest_spans
from ..outlines.outline import Outline, all_spans
from ..outlines.regions.nesting import nesting, winding_numbers
from ..outlines.spans import Spans

# The gaps of a loop, over the length that is drawn of it.
NEARLY_CLOSED = 0.1
MOSTLY_CLOSED = 0.75

_PROBES = np.array([0.05, 0.3, 0.55, 0.8])
_RAYS = np.exp(2j * np.pi * (np.arange(24) + 0.4597) / 24)
_LEAST_RAYS_BLOCKED = 22
_MOST_LOOPS_SIGHTED = 50
_LEAST_GAP = 1e-3
_LEAST_DETOUR = 1.1  # in chords: a straighter line across a notch is a fold or a centre line
_MOST_GAPS_NAMED = 4
_WRONG_SIDE = "what lies within would be cut on the wrong side"


def remarks_on_open_lines(
    lines: Sequence[Outline], loops: Sequence[Outline], *, clears: bool
) -> list[Remark]:
    """Say that the `lines` are left out, or refuse them. `clears` is for a cut inside the loops."""
    broken = broken_loops(Strands.of(lines))
    factor = gap_factor(Strands.of([*lines, *loops]).size)
    if not loops:
        raise _without_inside(broken, factor)

    depths = _depths(broken.strands, loops)
    tied = _tied_to_one(broken.strands, loops, DEFAULT_GAP * factor)
    _require_no_annex(broken.strands[tied & (depths == 0)])
    in_nothing = np.bincount(broken.members, depths) == 0
    nearly_closed = (broken.openness <= NEARLY_CLOSED) & broken.has_narrow_gaps
    borders = nearly_closed | (in_nothing & (broken.openness <= MOSTLY_CLOSED))
    around = _around_any(broken, borders, loops)
    if around.any():
        raise _refusal(broken, around, factor, f"and without it {_WRONG_SIDE}")
    islands = nearly_closed & (np.bincount(broken.members, depths % 2) > 0)
    if clears and islands.any():
        raise _refusal(broken, islands, factor, "and without it the island would be cut away")
    _require_not_surrounded(loops, broken.strands[depths == 0])
    dividing = tied & (depths == 1) & (not clears)
    return _left_out(broken, nearly_closed, dividing, factor)


def _probes(strands: Strands) -> Complexes:
    """A row of points spread along each strand."""
    reached = np.cumsum(strands.spans.lengths)
    stations = (np.cumsum(strands.lengths) - strands.lengths)[:, None] + np.outer(
        strands.lengths, _PROBES
    )
    index = np.searchsorted(reached, stations).clip(max=len(reached) - 1)
    spans = strands.spans[index]
    return spans.points_at(1 - (reached[index] - stations) / spans.lengths)


def _within(probes: Complexes, spans: Spans, owners: Integers) -> tuple[Integers, Integers]:
    """The pairs of a row of probes and a loop that holds most of the row."""
    rows, loops = winding_numbers(probes.ravel(), spans, owners).nonzero()
    pairs, counts = np.unique([rows // probes.shape[1], loops], axis=1, return_counts=True)
    inner, outer = pairs[:, counts > probes.shape[1] / 2]
    return inner, outer


def _depths(strands: Strands, loops: Sequence[Outline]) -> Integers:
    """How many loops lie around each strand."""
    return np.bincount(_within(_probes(strands), *all_spans(loops))[0], minlength=len(strands))


def _tied_to_one(lines: Strands, loops: Sequence[Outline], reach: float) -> Booleans:
    """Whether each line leads from an outermost loop to another point of the same."""
    spans, owners = all_spans(loops)
    nearest = nearest_spans(spans, lines.end_points)
    hosts = owners[nearest.indices]
    ends = lines.end_points
    tied: Booleans = nearest.distances.reshape(-1, 2).max(axis=1) <= reach
    tied &= (hosts[0::2] == hosts[1::2]) & (np.abs(ends[0::2] - ends[1::2]) > 2 * reach)
    if tied.any():
        tied &= nesting(loops).depths[hosts[0::2]] == 0
    return tied


def _require_no_annex(lines: Strands) -> None:
    """The lines lie outside the loops that they are tied to. A bent one may border a flap."""
    ends = lines.end_points.reshape(-1, 2)
    is_bent = lines.lengths > _LEAST_DETOUR * np.abs(ends[:, 0] - ends[:, 1])
    if is_bent.any():
        places = ends[is_bent].ravel().tolist()
        raise ContourError(
            f"an open line leaves a closed outline here and returns to it at "
            f"{format_place(places[1])}{one_of(int(is_bent.sum()))}, so it is not clear whether "
            "the area between them belongs to the part; if it does, close the line, and if not, "
            "drop it with Clean Up",
            places[0],
            flaws=[Flaw(OPEN_END, place) for place in places],
        )


def _around_any(broken: BrokenLoops, chosen: Booleans, loops: Sequence[Outline]) -> Booleans:
    """Which of the chosen broken loops lie around a closed one."""
    around = np.zeros(len(chosen), dtype=bool)
    if chosen.any():
        around[_within(_probes(Strands.of(loops)), *broken.borders(chosen))[1]] = True
    return around


def _require_not_surrounded(loops: Sequence[Outline], lines: Strands) -> None:
    """Lines that cross or branch can make a border too: then they block the view all round."""
    if len(lines) < 2:
        return
    outermost = np.flatnonzero(nesting(loops).depths == 0)
    sighted = outermost[:: 1 + len(outermost) // _MOST_LOOPS_SIGHTED]
    points = np.array([loops[index].vertices[0] for index in sighted])
    reach = 2 * lines.size
    starts: Complexes = points.repeat(len(_RAYS))
    rays = Spans(starts, (points[:, None] + reach * _RAYS).ravel(), np.zeros(len(starts)))
    found = span_intersections(rays, lines.spans)
    # A line that merely ends on the outline blocks nothing.
    apart = found.first_fractions * reach > _LEAST_GAP
    blocked = np.bincount(np.unique(found.first[apart]) // len(_RAYS), minlength=len(points))
    if blocked.max() >= _LEAST_RAYS_BLOCKED:
        around = np.unique(
            lines.owners[found.second[found.first // len(_RAYS) == blocked.argmax()]]
        )
        ends = lines[around].end_points.tolist()
        inner = format_place(complex(points[blocked.argmax()]))
        raise ContourError(
            f"open lines surround the outline at {inner}, "
            f"and this is one of their ends; if they are a border, {_WRONG_SIDE}, so join them; "
            "if not, select only the closed outlines, or drop the open ones with Clean Up",
            ends[0],
            flaws=[Flaw(OPEN_END, end) for end in ends],
        )


def _without_inside(broken: BrokenLoops, factor: float) -> ContourError:
    borders = (broken.openness <= MOSTLY_CLOSED) & broken.has_narrow_gaps
    if borders.any():
        other_way = ', or cut on the side "left" or "right"'
        return _refusal(broken, borders, factor, "so it has no inside", other_way)
    ends = broken.strands.end_points.tolist()
    return ContourError(
        'this outline is open, so it has no inside; close it, or cut "on", "left" or "right" of it',
        ends[0],
        flaws=[Flaw(OPEN_END, end) for end in ends],
    )


def _refusal(
    broken: BrokenLoops, loops: Booleans, factor: float, harm: str, other_way: str = ""
) -> ContourError:
    blamed = np.flatnonzero(loops[broken.members])
    blamed = blamed[np.argsort(-broken.widths[blamed].round(6), kind="stable")]
    places = broken.links[blamed].midpoints.tolist()
    widths = broken.widths[blamed].tolist()
    named = [
        f"{format_number(width)} mm at {format_place(place)}"
        for place, width in zip(places[:_MOST_GAPS_NAMED], widths, strict=False)
    ]
    if len(places) > len(named):
        named.append(f"{len(places) - len(named)} more")
    gaps = (
        f"gaps of {', '.join(named[:-1])} and {named[-1]}" if named[1:] else f"a gap of {named[0]}"
    )
    remedy = f"set gap to {_closing_gap(broken.widths[blamed], factor)} mm"
    if not broken.has_narrow_gaps[loops].all():
        remedy = "if it is no border, select only the closed outlines"
    ends = np.append(broken.links.starts[blamed], broken.links.ends[blamed]).tolist()
    return ContourError(
        f"this outline is open, with {gaps}, {harm}; close it, or {remedy}{other_way}",
        places[0],
        flaws=[Flaw(OPEN_END, end) for end in ends],
    )


def _closing_gap(widths: Floats, factor: float) -> str:
    """The least `gap` of two digits that closes all these."""
    return format_rounded_up(max(float(widths.max()) / factor, _LEAST_GAP))


def _left_out(
    broken: BrokenLoops, nearly_closed: Booleans, dividing: Booleans, factor: float
) -> list[Remark]:
    remarks = []
    loops = np.flatnonzero(nearly_closed)
    if len(loops):
        widths = broken.widths[nearly_closed[broken.members]]
        message = (
            f"this outline is open, and is not cut{one_of(len(loops))}; "
            f"close it, or set gap to {_closing_gap(widths, factor)} mm"
        )
        widest = np.flatnonzero(nearly_closed[broken.members])[widths.argmax()]
        remarks.append(Remark(message, complex(broken.links[widest].midpoints)))
    if dividing.any():
        message = (
            f"this line across the outline is left out{one_of(int(dividing.sum()))}, so its two "
            "sides stay one piece; if they are two parts, draw them the cutter's width apart, "
            'or cut on the side "on"'
        )
        remarks.append(Remark(message, complex(broken.strands.end_points[2 * dividing.argmax()])))
    lines = np.flatnonzero(~nearly_closed[broken.members] & ~dividing)
    if len(lines):
        longest = lines[broken.strands.lengths[lines].argmax()]
        message = (
            f'this open line is left out{one_of(len(lines))}; a cut on the side "on" follows it'
        )
        remarks.append(Remark(message, complex(broken.strands.end_points[2 * longest])))
    return remarks
