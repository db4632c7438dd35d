"""Lasser's divide and conquer, on all pieces at once.

Genus one is a single subcurve, which may cross itself. Genus two is a subcurve with the one that
follows it. Genus three is any other pair. The angle criterion clears the first two and the min-max
boxes clear the third; what is not cleared is halved.
"""

from collections.abc import Iterator

import numpy as np

from ...core.arrays import Booleans, Floats, quotient
from ...core.errors import require_at_most
from ...core.progress import checkpoint
from .search_chains import SearchChains
from .settling import SubcurveIntersections, settle
from .subcurves import Subcurves, angle_sums, near_polygons

MOST_INTERSECTIONS = 500_000
_PAIRS_AT_ONCE = 10_000

SubcurvePairs = tuple[Subcurves, Subcurves]

_SMALLEST = 4
"""In tolerances: the size at which halving stops. What still turns back may be a cusp."""


def mutual_intersections(
    first: Subcurves, second: Subcurves, tolerance: float
) -> SubcurveIntersections:
    """Lasser II: the intersections of any of the `first` pieces with any of the `second`."""
    near = near_polygons(first.polygons, second.polygons, tolerance)
    return _genus_three(((first[i], second[j]) for i, j in near), first, tolerance)


def self_intersections(
    pieces: Subcurves, chains: SearchChains, tolerance: float
) -> tuple[SubcurveIntersections, Floats]:
    """Lasser III and IV: the intersections among the pieces, but for those at joints.

    Also returns the parameters where the angle criterion fails at every size, which may be cusps.
    """
    simple, siblings = _genus_one(pieces, tolerance)
    following = chains.successors
    joined = following >= 0
    neighbours = _gathered([siblings, (pieces[joined], pieces[following[joined]])])
    cleared, strangers = _genus_two(neighbours, tolerance)

    def candidates() -> Iterator[SubcurvePairs]:
        yield strangers
        for i, j in near_polygons(pieces.polygons, None, tolerance):
            apart = (following[i] != j) & (following[j] != i)
            yield pieces[i[apart]], pieces[j[apart]]

    small = Subcurves.concatenate([simple, *cleared])
    suspects = small.parameters[small.sizes <= _SMALLEST * tolerance].mean(axis=1)
    return _genus_three(candidates(), pieces, tolerance), suspects


def _genus_one(subcurves: Subcurves, tolerance: float) -> tuple[Subcurves, SubcurvePairs]:
    """The subcurves that cannot cross themselves, and the pairs of halves made on the way."""
    simple, siblings = [], []
    while len(subcurves):
        checkpoint()
        cleared = _cannot_return(subcurves.turns, subcurves.sizes, subcurves.sizes, tolerance)
        simple.append(subcurves[cleared])
        siblings.append(subcurves[~cleared].halves())
        subcurves = Subcurves.concatenate(siblings[-1])
    return Subcurves.concatenate(simple), _gathered(siblings)


def _genus_two(pairs: SubcurvePairs, tolerance: float) -> tuple[SubcurvePairs, SubcurvePairs]:
    """The neighbours that meet only at their joint, and the pairs of genus three split off."""
    before, after = pairs
    harmless, strangers = [], []
    while True:
        checkpoint()
        # The angle at the joint counts too.
        turns = angle_sums(np.concatenate([before.legs, after.legs], axis=1), before.noise)
        smaller, larger = np.sort([before.sizes, after.sizes], axis=0)
        cleared = _cannot_return(turns, smaller, larger, tolerance)
        harmless.append((before[cleared], after[cleared]))
        halve_before = ~cleared & (before.sizes >= after.sizes)
        halve_after = ~cleared & ~halve_before
        far_before, near_before = before[halve_before].halves()
        near_after, far_after = after[halve_after].halves()
        strangers += [(far_before, after[halve_before]), (before[halve_after], far_after)]
        if cleared.all():
            return _gathered(harmless), _gathered(strangers)
        before, after = _gathered(
            [(near_before, after[halve_before]), (before[halve_after], near_after)]
        )


def _cannot_return(turns: Floats, smaller: Floats, larger: Floats, tolerance: float) -> Booleans:
    """The angle criterion, with room for the tolerance. At a cusp, only size ends the search."""
    return (turns < np.pi - quotient(2 * tolerance, smaller, np.inf)) | (
        larger <= _SMALLEST * tolerance
    )


def _genus_three(
    candidates: Iterator[SubcurvePairs], pieces: Subcurves, tolerance: float
) -> SubcurveIntersections:
    found = [settle(pieces[:0], pieces[:0], tolerance)[0]]
    count = 0
    for pairs in candidates:
        pending = _batches(pairs)
        while pending:
            checkpoint()
            first, second = pending.pop()
            near = first.boxes_meet(second, tolerance)
            first, second = first[near], second[near]
            unsettled = ~(first.flat & second.flat)
            if not unsettled.all():
                ready = ~unsettled
                intersections, unsettled[ready] = settle(first[ready], second[ready], tolerance)
                found.append(intersections)
                count += len(intersections.gaps)
                require_at_most(count, MOST_INTERSECTIONS, "intersections")
            pending += _batches(_halved(first[unsettled], second[unsettled]))
    return SubcurveIntersections.concatenate(found)


def _halved(first: Subcurves, second: Subcurves) -> SubcurvePairs:
    """Each pair as two. The subcurve that is not flat is halved, or else the larger one."""
    halve_first = np.where(first.flat == second.flat, first.sizes >= second.sizes, second.flat)
    return _gathered(
        [(half, second[halve_first]) for half in first[halve_first].halves()]
        + [(first[~halve_first], half) for half in second[~halve_first].halves()]
    )


def _gathered(batches: list[SubcurvePairs]) -> SubcurvePairs:
    first, second = zip(*batches, strict=True)
    return Subcurves.concatenate(first), Subcurves.concatenate(second)


def _batches(pairs: SubcurvePairs) -> list[SubcurvePairs]:
    first, second = pairs
    rows = (slice(start, start + _PAIRS_AT_ONCE) for start in range(0, len(first), _PAIRS_AT_ONCE))
    return [(first[batch], second[batch]) for batch in rows]
