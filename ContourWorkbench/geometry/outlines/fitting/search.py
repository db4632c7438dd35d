"""The search for the least number of pieces. Each round tries a run for all stretches at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import maximum_filter1d

from ...core.arrays import Floats, Integers
from .arc_runs import Seed, SmoothStretch, Trial
from .estimate import runs_through, single_arcs
from .joined_sources import JoinedSources
from .refine import refined
from .repair import repaired

_GROWING_ROUNDS = 10
_THINNING_ROUNDS = 8

_FEW = 4
"""So few pieces are spread afresh at each trial. In a longer run joints come and go singly."""

_HOPE = 1.2
"""One piece fewer is tried if the cube law predicts a load below this."""

_FAR_OFF = 2.0
"""Above this load the cube law is no guide: the run has missed a feature of the curve."""


@dataclass(eq=False)
class StretchSearch:
    """What is known about one stretch. Its `best` run holds the tolerance."""

    stretch: SmoothStretch
    proposal: Floats | None
    """The change points to try next."""
    best: Trial | None = None
    nearest: Trial | None = None
    """The smooth run that failed by least."""
    too_few: int = 0
    """The greatest number of pieces that the cube law rules out."""
    stride: float = 0.3
    """The proportion of the pieces to drop at once where the cube law does not hold."""


def fewest_pieces(joined: JoinedSources, seeds: Sequence[Seed], *, tangent: bool) -> list[Trial]:
    """For each stretch and its first change points, a run that holds the tolerance."""
    searches = [
        StretchSearch(stretch, _evened(joined, stretch, stations)) for stretch, stations in seeds
    ]
    for done in range(_GROWING_ROUNDS):
        for search, trial in _round(joined, searches, tangent):
            _grow(joined, search, trial, haste=2 ** max(0, done - 1))

    failed = [search for search in searches if search.best is None]
    attempts = [(search.stretch, search.nearest) for search in failed]
    for search, trial in zip(failed, repaired(joined, attempts, tangent=tangent), strict=True):
        search.best, search.too_few = trial, 0
    if not tangent:
        _adopt_smooth_runs(joined, searches, seeds)

    for search in searches:
        search.proposal = _fewer(joined, search)
    for _ in range(_THINNING_ROUNDS):
        for search, trial in _round(joined, searches, tangent):
            if trial.load <= 1:
                search.best = trial
            else:
                search.too_few, search.stride = len(trial.run), search.stride / 2
            search.proposal = _fewer(joined, search)
    return [search.best for search in searches if search.best]


def _adopt_smooth_runs(
    joined: JoinedSources, searches: list[StretchSearch], seeds: Sequence[Seed]
) -> None:
    """On a smooth curve the best run is nearly smooth, and is found sooner if it must be."""
    chosen = [index for index, (_, stations) in enumerate(seeds) if len(stations) > 3]
    trials = fewest_pieces(joined, [seeds[index] for index in chosen], tangent=True)
    for search, trial in zip((searches[index] for index in chosen), trials, strict=True):
        if search.best and len(trial.run) <= len(search.best.run):
            search.best, search.too_few = trial, 0


def _round(
    joined: JoinedSources, searches: list[StretchSearch], tangent: bool
) -> list[tuple[StretchSearch, Trial]]:
    active = [search for search in searches if search.proposal is not None]
    seeds = [(each.stretch, each.proposal) for each in active if each.proposal is not None]
    if not seeds:
        return []
    runs = runs_through(joined, seeds, tangent=tangent)
    return list(zip(active, refined(joined, runs, tangent=tangent), strict=True))


def _grow(joined: JoinedSources, search: StretchSearch, trial: Trial, haste: int) -> None:
    """Take note of a trial. If it failed, propose more pieces: `haste` more, if as many fail."""
    stretch, count = search.stretch, len(trial.run)
    if trial.load <= 1:
        search.best, search.proposal = trial, None
        if count > _FEW and _weights(trial.loads).sum() < search.too_few - 1:
            search.too_few = 0  # so much room shows that the failures had their joints misplaced
        return
    if trial.load < (search.nearest.load if search.nearest else math.inf):
        search.nearest = trial
    stations, loads = stretch.inner(trial.run.stations), stretch.inner(trial.loads)
    if trial.load < _FAR_OFF or count <= 2:
        search.too_few = count
    if trial.load < _FAR_OFF and len(loads) <= _FEW and not joined.is_rough(*stretch.bounds):
        search.proposal = _spread(stations, _weights(loads), len(loads) + 1)
    else:
        search.proposal = _with_worst_divided(stations, loads, haste)


def _with_worst_divided(stations: Floats, loads: Floats, least: int) -> Floats:
    """With as many more joints as the cube law asks for, where the loads peak."""
    failing = np.where(loads > 1, np.minimum(loads, 8), 1)
    peaks = np.count_nonzero(np.diff(maximum_filter1d(failing, 5) > 1, prepend=False)) / 2
    count = max(least, math.ceil(peaks), round(np.sum(np.cbrt(failing) - 1)))
    chosen = _spaced(np.argsort(-loads)[: max(1, np.count_nonzero(loads > 1))], count)
    return np.sort(np.append(stations, (stations[chosen] + stations[chosen + 1]) / 2))


def _spaced(candidates: Integers, count: int) -> Integers:
    """The first `count` of some indices, skipping those next to one that is taken."""
    taken: set[int] = set()
    for index in candidates.tolist():
        if len(taken) < count and taken.isdisjoint((index - 1, index + 1)):
            taken.add(index)
    return np.array(sorted(taken), dtype=int)


def _fewer(joined: JoinedSources, search: StretchSearch) -> Floats | None:
    """Change points for fewer pieces than the best run has, if there is hope for them."""
    assert search.best
    stretch, trial = search.stretch, search.best
    stations, loads = stretch.inner(trial.run.stations), stretch.inner(trial.loads)
    least = max(search.too_few - stretch.leads + 1, 1 + stretch.cyclic)
    if len(loads) <= least:
        return None
    count = len(loads)
    if joined.is_rough(*stretch.bounds) or trial.repaired:
        surplus = min(math.ceil(search.stride * count), (count - least + 1) // 2)
        return _without_idlest(joined, stations, surplus)
    weights = _weights(loads)
    needed = max(math.ceil(weights.sum() / np.cbrt(_HOPE)), least)
    if count <= _FEW:
        needed = min(needed, count - (trial.load < 0.6))  # the law is poor for so few
        return _spread(stations, weights, needed) if needed < count else None
    surplus = math.ceil((count - needed) * 2 * search.stride)
    return _without_idlest(joined, stations, surplus) if surplus > 0 else None


def _without_idlest(joined: JoinedSources, stations: Floats, count: int) -> Floats:
    """Without up to `count` joints, no two adjacent, whose pieces are most nearly one arc."""
    errors = single_arcs(joined, stations[:-2], stations[2:]).errors
    return np.delete(stations, 1 + _spaced(np.argsort(errors)[: 2 * count], count))


def _evened(joined: JoinedSources, stretch: SmoothStretch, stations: Floats) -> Floats:
    """The first change points, with the short last piece shared out among the others."""
    if len(stations) == 2:
        return np.linspace(*stretch.bounds, 2 + stretch.cyclic)
    if joined.is_rough(*stretch.bounds):
        return stations
    weights, lengths = np.ones(len(stations) - 1), np.diff(stations)
    weights[-1] = np.clip(lengths[-1] / lengths[-2], 0.3, 1)
    return _spread(stations, weights, math.ceil(weights.sum()))


def _weights(loads: Floats) -> Floats:
    """How many pieces each is worth, since errors grow as the cube of the length."""
    return np.cbrt(np.maximum(loads, loads.max() / 10 + 1e-9))


def _spread(stations: Floats, weights: Floats, count: int) -> Floats:
    """Change points for `count` pieces, with an equal share of the weights for each."""
    totals = np.append(0, np.cumsum(weights))
    return np.interp(np.linspace(0, totals[-1], count + 1), totals, stations)
