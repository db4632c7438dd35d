"""Lasser's divide and conquer, on all pieces at once.

Genus one is a single part, which may cross itself. Genus two is a part with the one that follows
it. Genus three is any other pair. The angle criterion clears the first two and the min-max boxes
clear the third; what is not cleared is halved.
"""

from collections.abc import Iterator

import numpy as np

from ...core.arrays import Booleans, Floats, quotient
from ...core.errors import require_at_most
from ...core.progress import checkpoint
from .chains import Chains
from .contacts import Contacts, settle
from .parts import Parts, angle_sums, near_polygons

MOST_CONTACTS = 500_000
_PAIRS_AT_ONCE = 10_000

Pairs = tuple[Parts, Parts]


def mutual_contacts(first: Parts, second: Parts, tolerance: float) -> Contacts:
    """Lasser II: the contacts of any of the `first` pieces with any of the `second`."""
    near = near_polygons(first.polygons, second.polygons, tolerance)
    return _genus_three(((first[i], second[j]) for i, j in near), first, tolerance)


def self_contacts(pieces: Parts, chains: Chains, tolerance: float) -> tuple[Contacts, Floats]:
    """Lasser III and IV: the contacts among the pieces of the chains, but for those at joints.

    Also returns the places where the angle criterion fails at every size, which may be cusps.
    """
    simple, siblings = _genus_one(pieces, tolerance)
    following = chains.successors
    joined = following >= 0
    neighbours = _gathered([siblings, (pieces[joined], pieces[following[joined]])])
    cleared, strangers = _genus_two(neighbours, tolerance)

    def candidates() -> Iterator[Pairs]:
        yield strangers
        for i, j in near_polygons(pieces.polygons, None, tolerance):
            apart = (following[i] != j) & (following[j] != i)
            yield pieces[i[apart]], pieces[j[apart]]

    small = Parts.concatenate([simple, *cleared])
    suspects = small.places[small.sizes <= 4 * tolerance].mean(axis=1)
    return _genus_three(candidates(), pieces, tolerance), suspects


def _genus_one(parts: Parts, tolerance: float) -> tuple[Parts, Pairs]:
    """The parts that cannot cross themselves, and the pairs of halves made on the way."""
    simple, siblings = [], []
    while len(parts):
        checkpoint()
        cleared = _cannot_return(parts.turns, parts.sizes, parts.sizes, tolerance)
        simple.append(parts[cleared])
        siblings.append(parts[~cleared].halves())
        parts = Parts.concatenate(siblings[-1])
    return Parts.concatenate(simple), _gathered(siblings)


def _genus_two(pairs: Pairs, tolerance: float) -> tuple[Pairs, Pairs]:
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
    return (turns < np.pi - quotient(2 * tolerance, smaller, np.inf)) | (larger <= 4 * tolerance)


def _genus_three(candidates: Iterator[Pairs], pieces: Parts, tolerance: float) -> Contacts:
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
                contacts, unsettled[ready] = settle(first[ready], second[ready], tolerance)
                found.append(contacts)
                count += len(contacts.gaps)
                require_at_most(count, MOST_CONTACTS, "intersections")
            pending += _batches(_halved(first[unsettled], second[unsettled]))
    return Contacts.concatenate(found)


def _halved(first: Parts, second: Parts) -> Pairs:
    """Each pair as two. The part that is not flat is halved, or else the larger one."""
    halve_first = np.where(first.flat == second.flat, first.sizes >= second.sizes, second.flat)
    return _gathered(
        [(half, second[halve_first]) for half in first[halve_first].halves()]
        + [(first[~halve_first], half) for half in second[~halve_first].halves()]
    )


def _gathered(batches: list[Pairs]) -> Pairs:
    first, second = zip(*batches, strict=True)
    return Parts.concatenate(first), Parts.concatenate(second)


def _batches(pairs: Pairs) -> list[Pairs]:
    first, second = pairs
    rows = (slice(start, start + _PAIRS_AT_ONCE) for start in range(0, len(first), _PAIRS_AT_ONCE))
    return [(first[batch], second[batch]) for batch in rows]
