"""The first change points, from Sabin's tangent-discontinuous fit (2.4), and runs through them.

The longest arc that fits a Cornu spiral has Sabin's error δC S² / (72 √3), just as each piece of
the best smooth run has. So these change points are spaced evenly in the integral of
|dκ/ds|^(1/3), without a derivative being taken of data that may be rough.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Complexes, Floats, quotient
from ...core.plane import turn, unit
from ...core.progress import checkpoint
from .arc_runs import ArcRun, Batch, BatchLayout, Seed, SmoothStretch
from .joined_sources import JoinedSources

LARGEST_ANGLE = 2.8
"""The largest half sweep of a piece. Nearer a full circle its chord fixes it too poorly."""

_PROBES = (np.arange(14) + 0.5) / 14
_TRIALS = np.linspace(0, 1, 9)
_ARCS_AT_ONCE = 20_000


class SingleArcs(NamedTuple):
    """Half the sweep of each arc, and its error at a few probes: infinite if it will not do."""

    angles: Floats
    errors: Floats


def single_arcs(joined: JoinedSources, starts: Floats, ends: Floats) -> SingleArcs:
    """The best arc between each two stations."""
    if len(starts) > _ARCS_AT_ONCE:
        halves = zip(np.array_split(starts, 2), np.array_split(ends, 2), strict=True)
        angles, errors = np.hstack([single_arcs(joined, *half) for half in halves])
        return SingleArcs(angles, errors)
    checkpoint()
    points = joined.points_at(starts[:, None] + (ends - starts)[:, None] * np.r_[0, _PROBES, 1])
    first, inner, last = points[:, :1], points[:, 1:-1], points[:, -1:]
    # The argument of each product is half the sweep of the arc through that probe (2.2 vi). Turned
    # back by the angle of another arc, its imaginary part is the chord times the error (xviii).
    products = np.conj(inner - first) * (last - inner)
    angles = np.angle((products * np.abs(products)).sum(axis=1))
    misfits = products * np.exp(-1j * angles[:, None])
    scaled = np.where(misfits.real >= 0, np.abs(misfits.imag), np.abs(misfits)).max(axis=1)
    errors = quotient(scaled, np.abs(last - first)[:, 0], np.inf)
    # A curve that winds right round may pass every probe, but is much longer than the arc.
    chords = np.abs(last - first)[:, 0]
    wound = (ends - starts) * np.sinc(angles / np.pi) > 2 * chords + joined.tolerance
    return SingleArcs(angles, np.where(wound | (np.abs(angles) > LARGEST_ANGLE), np.inf, errors))


def change_points(joined: JoinedSources, stretches: Sequence[SmoothStretch]) -> list[Floats]:
    """For each stretch, the stations reached by the longest arcs that fit, one after another.

    They stop on each side of a hairpin: an arc may cut across it, but a smooth run cannot.
    """
    here, ends = np.array([stretch.bounds for stretch in stretches]).T
    found = [[station] for station in here]
    going = np.arange(len(stretches))
    hairpins, clearance = np.append(joined.hairpins, np.inf), joined.tolerance / 100
    while len(going):
        stops = hairpins[np.searchsorted(hairpins, here[going] + clearance)]
        stops = np.where(stops < ends[going] - clearance, stops, ends[going])
        here[going] = _furthest(joined, here[going], stops)
        for index in going:
            found[index].append(here[index])
        going = going[here[going] < ends[going]]
    return [np.array(stations) for stations in found]


def _furthest(joined: JoinedSources, starts: Floats, ends: Floats) -> Floats:
    """How far one arc reaches from each start, by narrowing a bracket on a logarithmic scale."""
    margins, rows = joined.margins[joined.spans_at(starts)], np.arange(len(starts))
    rests = ends - starts
    short, long = np.minimum(margins, rests), rests
    for _ in range(3):
        trials = short[:, None] * (long / short)[:, None] ** _TRIALS
        origins = np.repeat(starts, len(_TRIALS) - 1)
        errors = single_arcs(joined, origins, origins + trials[:, 1:].ravel()).errors
        fitting = np.cumprod(errors.reshape(len(rows), -1) <= margins[:, None], axis=1).sum(axis=1)
        short, long = trials[rows, fitting], trials[rows, np.minimum(fitting + 1, len(_TRIALS) - 1)]
    return np.where(short > rests - margins / 2, ends, starts + short)


def runs_through(joined: JoinedSources, seeds: Sequence[Seed], *, tangent: bool) -> list[ArcRun]:
    """For each stretch and its change points, a run that is near the source and nearly smooth."""
    rows = [_with_leads(*seed) for seed in seeds]
    layout = BatchLayout([stretch for stretch, _ in seeds], [len(row) for row in rows])
    stations = np.concatenate(rows)
    tails, heads, firsts, lasts = layout.tails, layout.heads, layout.firsts, layout.lasts
    points = beside_source(joined, stations)
    anchored = ~layout.cyclic
    points[firsts[anchored]] = [s.start.point for s in layout.stretches if not s.cyclic]
    points[lasts] = [stretch.end.point for stretch in layout.stretches]
    points[lasts[layout.cyclic]] = points[firsts[layout.cyclic]]

    angles = single_arcs(joined, stations[tails], stations[heads]).angles
    angles = np.clip(angles, -LARGEST_ANGLE, LARGEST_ANGLE)
    directions = unit(points[heads] - points[tails])
    leaving = np.zeros_like(points)
    arriving = np.zeros_like(points)
    leaving[tails] = directions * np.exp(-1j * angles)
    arriving[heads] = directions * np.exp(1j * angles)
    straight = np.zeros(len(points), dtype=bool)
    straight[firsts] = [stretch.start.lead > 0 for stretch in layout.stretches]
    straight[lasts - 1] |= [stretch.end.lead > 0 for stretch in layout.stretches]
    sweeps = 2 * angles
    tangents = leaving
    if tangent:
        # The shorter of two pieces bends to meet the longer at less cost.
        weights = np.zeros(len(points))
        weights[tails] = np.abs(points[heads] - points[tails]) * np.where(straight[tails], 1e9, 1)
        weighted: Complexes = arriving * np.roll(weights, 1) + leaving * weights
        tangents = _common_tangents(layout, weighted)
        sweeps += turn(tangents[tails], leaving[tails]) + turn(arriving[heads], tangents[heads])
    turned: Floats = np.zeros(len(points))
    turned[heads] = sweeps
    turned = np.cumsum(turned)
    headings = turned + (np.angle(tangents[firsts]) - turned[firsts])[layout.joint_owners]
    if tangent:
        # The sum has gathered rounding errors, which must not reach the anchors.
        headings += turn(np.exp(1j * headings), tangents)
    return Batch(layout, stations, points, headings, straight).runs()


def _with_leads(stretch: SmoothStretch, stations: Floats) -> Floats:
    if not stretch.leads:
        return stations
    before, after = ([end.station] if end.lead else [] for end in (stretch.start, stretch.end))
    return np.concatenate([before, stations, after])


def beside_source(
    joined: JoinedSources, stations: Floats, room: Floats | float = np.inf
) -> Complexes:
    """The points in the middle of the permitted band, but within `room` of the source."""
    index = joined.spans_at(stations)
    biases = np.clip(joined.biases[index], -room, room)
    # Inside a tight bend there is less room than that.
    biases = biases / np.maximum(1, -3 * biases * joined.spans.curvatures[index])
    return joined.points_at(stations) - 1j * biases * joined.tangents_at(stations)


def _common_tangents(layout: BatchLayout, tangents: Complexes) -> Complexes:
    """The mean tangents at the joints, with the ends of each run as its stretch demands."""
    for stretch, first, last in zip(layout.stretches, layout.firsts, layout.lasts, strict=True):
        if stretch.cyclic:
            tangents[first] = tangents[last] = tangents[first] + tangents[last]
        for joint, anchor in ((first, stretch.start), (last, stretch.end)):
            if anchor.tangent is not None:
                tangents[joint] = anchor.tangent
    return tangents
