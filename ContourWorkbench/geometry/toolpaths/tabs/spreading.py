"""Chooses among the sites of one path, so that its tabs are evenly spread and hold the part."""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats, Integers
from .sites import Sites

_LEAST_SPACING = 1.25
"""In footprints, so that the cutter reaches the floor between two tabs."""

_ROOMY_SPACING = 3
"""In footprints. A part with less room gets fewer tabs rather than tabs on its corners."""

_LONGEST_GAP = 0.6
"""Of a loop. With more of it between two tabs, the part could swing up about them."""

_FEWEST_THAT_HOLD = 2
_MOST_TRIALS = 32
_COST_OF_IMBALANCE = 2
_GAIN_OF_LEVERAGE = 0.3
_DECIMALS = 6  # of a cost, so that rounding does not choose among the equals of a symmetric part


class Room(NamedTuple):
    """The `length` of a path, whether it is `closed`, and the `footprint` of each tab on it."""

    length: float
    closed: bool
    footprint: float


def spread(sites: Sites, count: int, room: Room) -> Integers:
    """The indices of `count` sites, or of as many as the path has room for.

    They are all firm and clean, or else all firm, unless that would leave the part on a hinge.
    """
    count = min(count, int(room.length / (_LEAST_SPACING * room.footprint)))
    is_good = [sites.is_firm & sites.is_clean, sites.is_firm]
    while count > 0 and len(sites.costs):
        is_cramped = room.length / count < _ROOMY_SPACING * room.footprint
        clean_or_fewer = is_cramped and count > _FEWEST_THAT_HOLD and sites.is_clean.any()
        allowed = sites.is_clean if clean_or_fewer else np.ones(len(sites.costs), dtype=bool)
        longest_gap = room.length * (1 if count == 1 or not room.closed else _LONGEST_GAP)
        for wanted, gap in (*((good, longest_gap) for good in is_good), (allowed, room.length)):
            indices = np.flatnonzero(wanted & allowed)
            best = _best(sites.take(indices), count, room, gap)
            if best is not None:
                return indices[best]
        count -= 1 + count // 20
    return np.zeros(0, dtype=int)


def _best(sites: Sites, count: int, room: Room, longest_gap: float) -> Integers | None:
    if len(sites.costs) < count:
        return None
    trials = _trials(sites, count, room.length, closed=room.closed)
    gaps = _gaps(sites.stations[trials], room.length)
    # On an open path, nothing leads from the last tab round to the first.
    between = gaps if room.closed else gaps[:, :-1]
    is_usable = (between >= _LEAST_SPACING * room.footprint) & (between <= longest_gap + 1e-6)
    trials = trials[is_usable.all(axis=1)]
    if len(trials) == 0:
        return None
    return np.asarray(trials[_costs(sites, trials, room.length).round(_DECIMALS).argmin()])


def _trials(sites: Sites, count: int, length: float, *, closed: bool) -> Integers:
    """Rows of `count` sites near even steps. Round a loop, each starts from a site that holds."""
    spacing = length / count
    firsts = np.flatnonzero(sites.holds if sites.holds.any() else ~sites.holds)
    by_cost = np.argsort(sites.costs[firsts].round(_DECIMALS), kind="stable")
    firsts = firsts[by_cost[:_MOST_TRIALS]]
    origins = sites.stations[firsts] if closed else np.array([spacing / 2])
    targets = origins[:, None] + spacing * np.arange(count)
    offsets = np.abs(targets[..., None] - sites.stations)
    if closed:
        offsets = np.abs((offsets + length / 2) % length - length / 2)
    trials = (sites.costs + _spacing_costs(offsets, spacing)).round(_DECIMALS).argmin(axis=2)
    if closed:
        trials[:, 0] = firsts
    return np.take_along_axis(trials, sites.stations[trials].argsort(axis=1), axis=1)


def _spacing_costs(offsets: Floats, spacing: float) -> Floats:
    """From half a spacing on these rise steeply, or two tabs would often want the same site."""
    in_halves = np.abs(2 * offsets / spacing)
    return in_halves**2 + in_halves**8


def _gaps(stations: Floats, lap: float) -> Floats:
    return np.diff(stations, axis=1, append=stations[:, :1] + lap)


def _costs(sites: Sites, trials: Integers, length: float) -> Floats:
    """Tabs hold best if they are balanced about the part's middle, and far from it."""
    spacing = length / trials.shape[1]
    unevenness = ((_gaps(sites.stations[trials], length) / spacing - 1) ** 2).mean(axis=1)
    arms = sites.points - sites.points.mean()
    arms = arms[trials] / max(np.abs(arms).max(), 1e-9)
    imbalance = _COST_OF_IMBALANCE * np.abs(arms.mean(axis=1))
    leverage = _GAIN_OF_LEVERAGE * np.abs(arms).mean(axis=1)
    return np.asarray(sites.costs[trials].mean(axis=1) + unevenness + imbalance - leverage)
