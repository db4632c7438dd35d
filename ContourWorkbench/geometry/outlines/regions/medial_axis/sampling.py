"""Discs that lie densely enough along the medial axis, and the gaps that link them."""

from typing import NamedTuple

import numpy as np

from ....core.arrays import Booleans, Complexes, Floats, Integers, quotient
from ....core.plane import dot
from ....core.progress import checkpoint
from .boundary import Boundary

_MOST_ROUNDS = 60
_NARROWEST_GAP = 1e-8
"""In fractions of a slot."""


class AxisSamples(NamedTuple):
    """Discs, the loop that each touches, and the (n, 2) pairs of discs that gaps link."""

    centres: Complexes
    radii: Floats
    loops: Integers
    links: Integers


class _Feet(NamedTuple):
    """In the order of the boundary. A gap follows each; once `even`, it needs no more discs.

    `opposites` has the point of the same disc's other foot, where that is known.
    """

    positions: Floats
    discs: Integers
    even: Booleans
    opposites: Complexes


def overhangs(centres: Complexes, radii: Floats, first: Integers, second: Integers) -> Floats:
    """How far the smaller of each two discs reaches beyond the larger."""
    return np.abs(centres[first] - centres[second]) - np.abs(radii[first] - radii[second])


def sampled_axis(boundary: Boundary, tolerance: float) -> AxisSamples:
    """Between two linked discs, centre and radius are linear to within the tolerance."""
    positions = boundary.first_positions()
    found = boundary.discs(positions)
    centres, radii, loops = found.centres, found.radii, boundary.loops_at(positions)
    feet = _Feet(np.zeros(0), np.zeros(0, dtype=int), np.zeros(0, dtype=bool), np.zeros(0, complex))
    even: Booleans = np.zeros(len(positions), dtype=bool)
    for _ in range(_MOST_ROUNDS):
        checkpoint()
        numbers = np.arange(len(centres) - len(positions), len(centres))
        feet = _with(feet, _Feet(positions, numbers, even, found.other_feet))
        has_other = ~np.isnan(found.other_positions)
        others = found.other_positions[has_other]
        inherited = feet.even[np.searchsorted(feet.positions, others) - 1]
        no_hints = np.full(len(others), complex(np.nan))
        feet = _with(feet, _Feet(others, numbers[has_other], inherited, no_hints))

        following = _following(boundary.loops_at(feet.positions))
        first, second = feet.discs, feet.discs[following]
        slot_ends = np.floor(feet.positions) + 1
        ends = np.where(following > np.arange(len(following)), feet.positions[following], slot_ends)
        ends = np.minimum(ends, slot_ends)
        twins = _twins(first, second)
        is_open = overhangs(centres, radii, first, second) > tolerance
        is_open &= ends - feet.positions > _NARROWEST_GAP
        # An axis bends no more tightly than half its radius, so a short stretch of it is even.
        is_short = np.abs(centres[first] - centres[second]) ** 2 < tolerance * np.minimum(
            radii[first], radii[second]
        )
        is_done = feet.even | feet.even[twins] | is_short | (twins < np.arange(len(twins)))
        gaps = np.flatnonzero(is_open & ~(is_done & (twins >= 0)))
        if len(gaps) == 0:
            break

        positions = (feet.positions[gaps] + ends[gaps]) / 2
        hints = feet.opposites[gaps], feet.opposites[following[gaps]]
        found = boundary.discs(positions, hints)
        errors = _errors(centres, radii, first[gaps], second[gaps], found.centres, found.radii)
        even = (twins[gaps] >= 0) & (errors <= tolerance)
        feet.even[gaps] = even
        centres, radii = np.append(centres, found.centres), np.append(radii, found.radii)
        loops = np.append(loops, boundary.loops_at(positions))
    links = np.unique(np.sort(np.column_stack([first, second])[first != second]), axis=0)
    return AxisSamples(centres, radii, loops, links)


def _with(feet: _Feet, more: _Feet) -> _Feet:
    order = np.argsort(np.append(feet.positions, more.positions), kind="stable")
    return _Feet(*(np.append(old, new)[order] for old, new in zip(feet, more, strict=True)))


def _following(loops: Integers) -> Integers:
    """The next foot on the same loop."""
    following = np.arange(1, len(loops) + 1)
    firsts = np.flatnonzero(np.diff(loops, prepend=-1))
    following[np.roll(firsts, -1) - 1] = firsts
    return following


def _twins(first: Integers, second: Integers) -> Integers:
    """For each gap, the one that links the same two discs the other way round, or -1."""
    count = int(first.max()) + 1
    keys, reversed_keys = first * count + second, second * count + first
    order = np.argsort(keys)
    found = order[np.searchsorted(keys[order], reversed_keys).clip(max=len(keys) - 1)]
    return np.where((keys[found] == reversed_keys) & (first != second), found, -1)


def _errors(
    centres: Complexes,
    radii: Floats,
    first: Integers,
    second: Integers,
    new_centres: Complexes,
    new_radii: Floats,
) -> Floats:
    """How far each new disc is from those that lie evenly between two old ones."""
    chords, offsets = centres[second] - centres[first], new_centres - centres[first]
    fractions = quotient(dot(offsets, chords), dot(chords, chords), 0).clip(0, 1)
    between = radii[first] + fractions * (radii[second] - radii[first])
    return np.abs(offsets - fractions * chords) + np.abs(new_radii - between)
