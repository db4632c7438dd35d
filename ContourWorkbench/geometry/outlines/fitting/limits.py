"""Lines where lines will do, and the limits of a machine: a largest radius and a shortest piece."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.arrays import Booleans, Floats
from ...core.errors import require_at_most
from ...core.progress import checkpoint
from .. import biarc
from ..spans import Spans
from .arc_runs import ArcRun, Batch, Trial
from .joined_sources import JoinedSources
from .refine import refined
from .source import MOST_PIECES, FitOptions
from .verify import holding, judged

_FLAT_SAGITTAS = (0.7, 0.05)
"""A piece that is within such a share of the tolerance of its chord is tried as a line."""


def straightened(
    joined: JoinedSources, trials: Sequence[Trial], options: FitOptions
) -> list[Trial]:
    """With lines in place of very flat arcs, wherever the tolerance still holds."""
    trials = list(trials)
    for share in _FLAT_SAGITTAS:
        chosen = {}
        for index, trial in enumerate(trials):
            run, spans = trial.run, trial.run.spans
            flat = (spans.sagittas < share * joined.tolerance) & (np.abs(spans.sweeps) < 0.01)
            flat &= ~run.straight[:-1]
            if flat.any():
                chosen[index] = replace(run, straight=run.straight | np.append(flat, False))
        results = refined(joined, list(chosen.values()), tangent=options.tangent)
        for index, result in zip(chosen, results, strict=True):
            if result.load <= 1:
                trials[index] = result
    return trials


def lengthened(joined: JoinedSources, trials: Sequence[Trial], options: FitOptions) -> list[Trial]:
    """With pieces brought up to the shortest length, as far as the tolerance allows."""

    def lack(trial: Trial) -> float:
        return float(np.maximum(options.shortest_piece - trial.run.spans.lengths, 0).sum())

    trials = list(trials)
    for share in (1, 1, 0.5):
        chosen = [index for index, trial in enumerate(trials) if lack(trial) > 0]
        runs, shortest = [trials[index].run for index in chosen], share * options.shortest_piece
        results = refined(joined, runs, tangent=options.tangent, shortest=shortest)
        for index, result in zip(chosen, results, strict=True):
            if result.load <= 1 and lack(result) < lack(trials[index]):
                trials[index] = result
    return trials


def too_flat(spans: Spans, largest_radius: float) -> Booleans:
    """Which spans are arcs of more than the largest radius."""
    return (spans.bulges != 0) & (np.abs(spans.curvatures) * largest_radius < 1 - 1e-9)


def within_radius(joined: JoinedSources, trial: Trial, options: FitOptions) -> Trial:
    """With each arc that is too flat replaced by lines, joined by arcs of the largest radius."""
    run = trial.run
    spans, starts, ends = run.spans, run.stations[:-1], run.stations[1:]
    pending = np.flatnonzero(too_flat(spans, options.largest_radius))
    if len(pending) == 0:
        return trial
    kept = np.delete(np.arange(len(spans)), pending)
    found, count = [(starts[kept], spans[kept])], 1
    while len(pending):
        checkpoint()
        require_at_most(3 * count * len(pending), MOST_PIECES, "pieces")
        for outside in (False, True):
            rows, fractions = _facets(spans[pending], count, options, outside)
            stations = starts[pending, None] + (ends - starts)[pending, None] * fractions
            reaches = np.diff(stations).min(axis=1, keepdims=True) / 3
            stations[:, 1:-1] = joined.stations_beside(
                rows.ends[:, :-1], stations[:, 1:-1], reaches
            )
            good = holding(joined, rows, stations)
            found.append((stations[good, :-1].ravel(), biarc.chain(rows[good])))
            pending = pending[~good]
            if len(pending) == 0:
                break
        count += 1 + count // 4
    stations = np.concatenate([stations for stations, _ in found])
    order = np.argsort(stations)
    pieces = Spans.concatenate(pieces for _, pieces in found)[order]
    faceted = ArcRun.of(run.stretch, np.append(stations[order], ends[-1]), pieces)
    return judged(joined, Batch.of([faceted]))[0]


def _facets(arcs: Spans, count: int, options: FitOptions, outside: bool) -> tuple[Spans, Floats]:
    """For each arc a row of spans with the same ends and end tangents, and where they start.

    Each of `count` equal parts of the arc becomes a line between two tighter arcs, which lie
    inside it, or a tighter arc between two lines, which lie `outside`. The starts are fractions of
    the arc, with a last value of one.
    """
    cuts = np.linspace(0, 1, count + 1)
    parts = arcs[:, None].between(cuts[:-1], cuts[1:])
    if not options.tangent:
        return Spans(parts.starts, parts.ends, 0 * parts.bulges), np.tile(cuts, (len(arcs), 1))
    ratios = options.largest_radius * np.abs(parts.curvatures)
    # The tighter arcs are the part's halves, or the part itself, shrunk about a point.
    if outside:
        first, last = (
            end + (parts.poles - end) * (1 - ratios) for end in (parts.starts, parts.ends)
        )
        bulges = [0 * ratios, parts.bulges, 0 * ratios]
        edge = (1 - ratios) / 2
    else:
        first, last = (end + (parts.midpoints - end) * ratios for end in (parts.starts, parts.ends))
        bulges = [np.tan(parts.angles / 4), 0 * ratios, np.tan(parts.angles / 4)]
        edge = ratios / 2
    columns = (
        [parts.starts, first, last],
        [first, last, parts.ends],
        bulges,
        [0 * edge, edge, 1 - edge],
    )
    *row, fractions = (np.stack(column, axis=2).reshape(len(arcs), -1) for column in columns)
    of_arc = np.repeat(cuts[:-1], 3) + fractions / count
    return Spans(*row), np.pad(of_arc, ((0, 0), (0, 1)), constant_values=1)
