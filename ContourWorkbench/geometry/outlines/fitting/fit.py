"""The whole fit: from sources to outlines."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise

import numpy as np

from ...core.arrays import Complexes, Floats
from ...core.errors import ContourError, Remark, format_number, require_at_most
from ...core.tolerances import TANGENT_ANGLE
from ..crossings import intersection_points
from ..merging import merged
from ..outline import Outline
from ..regions.nesting import nesting
from ..spans import Spans
from . import limits
from .arc_runs import Anchor, Seed, SmoothStretch, Trial
from .estimate import beside_source, change_points
from .joined_sources import JoinedSources
from .plan import FitTask, Planner
from .sampling import MOST_SPANS
from .search import fewest_pieces
from .source import LEAST_TOLERANCE, MOST_PIECES, FitOptions, FitSource

_WINDOW = 64
"""A stretch of many more pieces is cut, so that one hard bend cannot hold up all the rest."""

_LARGEST_SLACK = 0.9

_CLOSER_SHARES = (1 / 2, 1 / 4, 1 / 8, 1 / 16)
"""The shares of the tolerance that are tried where a one-sided fit finds too little room."""

_FACETED_SHARE = 0.5
"""The share of the tolerance for a run whose flat arcs have yet to be replaced."""


@dataclass(frozen=True)
class FittedOutlines:
    """An outline for each source, a bound on their two-sided distance, and any remarks."""

    outlines: list[Outline]
    deviation: float
    remarks: list[Remark]


def fit_sources(sources: Sequence[FitSource], options: FitOptions) -> FittedOutlines:
    """The fewest lines and arcs that were found within the tolerance of each source."""
    require_at_most(sum(len(source.outline) for source in sources), MOST_SPANS, "samples")
    slack = max(source.slack for source in sources)
    if slack > _LARGEST_SLACK * options.tolerance:
        raise ContourError(
            f"mending or sampling has moved the source by up to {format_number(slack)} mm; "
            f"close its gaps, or give a tolerance of at least {format_number(2 * slack)} mm"
        )
    fit = _fit_each(sources, options)
    if any(source.side for source in sources):
        fit = _within_gaps(fit, sources, options)
    return replace(fit, remarks=fit.remarks[:1] + _shortness_remarks(fit.outlines, options))


def _fit_each(sources: Sequence[FitSource], options: FitOptions) -> FittedOutlines:
    joined = JoinedSources(sources, options.tolerance)
    planner = Planner(joined, list(sources), options)
    plans = [planner.plan(index) for index in range(len(sources))]
    tasks = [part for plan in plans for part in plan if isinstance(part, FitTask)]
    fitted = dict(
        zip(tasks, _fitted(joined, [task.stretch for task in tasks], options), strict=True)
    )

    outlines, deviation, remarks = [], 0.0, []
    for source, plan in zip(sources, plans, strict=True):
        parts, worst = [], 0.0
        for part in plan:
            if not isinstance(part, FitTask):
                parts.append(part)
                continue
            trials = fitted[part]
            spans = Spans.concatenate(trial.run.spans for trial in trials)
            if part.original is not None and _is_as_good(part.original, spans, options):
                parts.append(part.original)
                continue
            parts.append(spans)
            worst = max(worst, *(float(trial.deviations.max()) for trial in trials))
            remarks += _kink_remarks(spans) if options.tangent else []
        outline = Outline.from_spans(Spans.concatenate(parts), closed=source.outline.closed)
        outlines.append(outline if options.keep_exact else merged(outline))
        deviation = max(deviation, worst + source.slack)
    return FittedOutlines(outlines, deviation, remarks)


def _fitted(
    joined: JoinedSources, stretches: list[SmoothStretch], options: FitOptions
) -> list[list[Trial]]:
    """For each stretch, runs that follow one another along it and meet all the options."""
    groups = _searched(joined, stretches, options)
    if options.largest_radius:
        again = [
            index
            for index, group in enumerate(groups)
            if any(limits.too_flat(t.run.spans, options.largest_radius).any() for t in group)
        ]
        narrower = joined.narrowed(_FACETED_SHARE)
        for index, group in zip(
            again, _searched(narrower, [stretches[index] for index in again], options), strict=True
        ):
            groups[index] = [limits.within_radius(joined, trial, options) for trial in group]
    return groups


def _searched(
    joined: JoinedSources, stretches: list[SmoothStretch], options: FitOptions
) -> list[list[Trial]]:
    if not stretches:
        return []
    estimates = change_points(joined, stretches)
    require_at_most(sum(map(len, estimates)) - len(estimates), MOST_PIECES, "pieces")
    groups = [
        _windows(joined, *seed, options.tangent) for seed in zip(stretches, estimates, strict=True)
    ]
    seeds = [seed for group in groups for seed in group]
    trials = fewest_pieces(joined, seeds, tangent=options.tangent)
    trials = limits.straightened(joined, trials, options)
    if options.shortest_piece:
        trials = limits.lengthened(joined, trials, options)
    remaining = iter(trials)
    return [list(islice(remaining, len(group))) for group in groups]


def _windows(
    joined: JoinedSources, stretch: SmoothStretch, stations: Floats, tangent: bool
) -> list[Seed]:
    """A stretch and its change points in parts, each cut in the middle of a long piece."""
    count = round(len(stations) / _WINDOW)
    if count < 2:
        return [(stretch, stations)]
    lengths = np.diff(stations)
    even = np.arange(1 - stretch.cyclic, count) * (len(lengths) // count)
    pieces = np.array([first + lengths[first : first + 8].argmax() for first in even])
    middles = stations[pieces] + lengths[pieces] / 2
    chords = joined.points_at(stations[pieces + 1]) - joined.points_at(stations[pieces])
    anchors = [
        Anchor(station, point, chord / abs(chord) if tangent else None)
        for station, point, chord in zip(
            middles, beside_source(joined, middles), chords, strict=True
        )
    ]
    if stretch.cyclic:
        lap = stations[-1] - stations[0]
        anchors.append(replace(anchors[0], station=anchors[0].station + lap))
        stations = np.append(stations, stations[1:] + lap)
    else:
        anchors = [stretch.start, *anchors, stretch.end]
    windows = []
    for window in (SmoothStretch(*ends) for ends in pairwise(anchors)):
        low, high = window.bounds
        inner = stations[np.searchsorted(stations, low, "right") : np.searchsorted(stations, high)]
        windows.append((window, np.r_[low, inner, high]))
    return windows


def _within_gaps(
    fit: FittedOutlines, sources: Sequence[FitSource], options: FitOptions
) -> FittedOutlines:
    """Outlines that have left a narrow gap are fitted again, more and more closely."""
    loops = [source.outline for source in sources]
    found = _trespasses(fit.outlines, loops)
    if len(found) == 0 or len(intersection_points(loops)):
        return fit
    outlines, deviation, remarks = list(fit.outlines), fit.deviation, fit.remarks
    least = max(LEAST_TOLERANCE, 2 * max(source.slack for source in sources))
    for tolerance in (options.tolerance * share for share in _CLOSER_SHARES):
        if tolerance < least:
            break
        chosen = [k for k, each in enumerate(outlines) if each.distance_to(found).min() < least]
        closer = _fit_each([sources[k] for k in chosen], replace(options, tolerance=tolerance))
        for index, outline in zip(chosen, closer.outlines, strict=True):
            outlines[index] = outline
        deviation, remarks = max(deviation, closer.deviation), remarks + closer.remarks
        if len(found := _trespasses(outlines, loops)) == 0:
            return FittedOutlines(outlines, deviation, remarks)
    raise ContourError(
        "the gap here is too narrow for a one-sided fit; lower the tolerance", complex(found[0])
    )


def _trespasses(outlines: list[Outline], loops: list[Outline]) -> Complexes:
    """Where one-sided fits have passed each other: they cross, or have changed sides all round."""
    swapped = nesting(outlines).depths != nesting(loops).depths
    swapped |= [new.area * old.area < 0 for new, old in zip(outlines, loops, strict=True)]
    starts = np.array([outline.vertices[0] for outline in outlines])
    return np.append(intersection_points(outlines), starts[swapped])


def _is_as_good(original: Spans, fitted: Spans, options: FitOptions) -> bool:
    def demerits(spans: Spans) -> tuple[int, int]:
        return int((spans.lengths < options.shortest_piece).sum()), len(spans)

    return demerits(original) <= demerits(fitted)


def _kink_remarks(spans: Spans) -> list[Remark]:
    kinks = np.abs(spans.end_tangents[:-1] - spans.start_tangents[1:]) > TANGENT_ANGLE
    message = "the curve turns too tightly for an arc, so the fit has a corner"
    return [Remark(message, complex(place)) for place in spans.ends[:-1][kinks][:1]]


def _shortness_remarks(outlines: list[Outline], options: FitOptions) -> list[Remark]:
    spans = Spans.concatenate(outline.spans for outline in outlines)
    count = int((spans.lengths < options.shortest_piece - 1e-9).sum())
    if count == 0:
        return []
    message = (
        f"this piece is only {format_number(spans.lengths.min())} mm long (pieces below the "
        f"shortest length: {count}); a larger tolerance or corner angle allows longer ones"
    )
    return [Remark(message, complex(spans.midpoints[spans.lengths.argmin()]))]
