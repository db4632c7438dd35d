"""The fallback where refinement does not converge: biarcs, halved until they hold the tolerance."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Booleans, Floats
from ...core.errors import ContourError, require_at_most
from ...core.progress import checkpoint
from ...core.tolerances import RESOLUTION
from .. import biarc
from ..spans import Spans
from .arc_runs import ArcRun, Batch, SmoothStretch, Trial
from .estimate import LARGEST_ANGLE, beside_source, runs_through, single_arcs
from .joined_sources import JoinedSources
from .source import MOST_PIECES
from .verify import holding, judged

_JOINT = np.dtype([("station", float), ("point", complex), ("tangent", complex)])
_Joints = NDArray[np.void]
"""An array of `_JOINT` records."""

_SLOPE = 0.03
"""A one-sided run leaves a corner no more steeply, so that it clears the corner's other leg."""


def repaired(
    joined: JoinedSources, attempts: Sequence[tuple[SmoothStretch, Trial | None]], *, tangent: bool
) -> list[Trial]:
    """For each stretch a run that holds the tolerance, with the good parts of its failed trial.

    It is smooth, unless the curve turns back in a space too small for any arc.
    """
    if not attempts:
        return []
    rows = [_sound_joints(joined, stretch, trial, tangent) for stretch, trial in attempts]
    owners = np.repeat(np.arange(len(rows)), [len(row) - 1 for row in rows])
    tails = np.concatenate([row[:-1] for row in rows])
    heads = np.concatenate([row[1:] for row in rows])
    found, total = [], 0
    while len(owners):
        checkpoint()
        require_at_most(total + len(owners), MOST_PIECES, "pieces")
        pending: Booleans = np.ones(len(owners), dtype=bool)
        for bridge in (_arcs, _biarcs, _lines) if tangent else (_kinked_arcs, _lines):
            spans, stations, usable = bridge(joined, tails, heads)
            usable &= pending & (np.abs(spans.angles) <= LARGEST_ANGLE).all(axis=1)
            usable[usable] = holding(joined, spans[usable], stations[usable])
            each = np.repeat(owners[usable], spans.bulges.shape[1])
            found.append((each, stations[usable, :-1].ravel(), biarc.chain(spans[usable])))
            pending, total = pending & ~usable, total + len(each)
        owners, tails, heads = owners[pending], tails[pending], heads[pending]
        middles = _between(joined, tails, heads)
        owners, tails, heads = np.tile(owners, 2), np.r_[tails, middles], np.r_[middles, heads]

    owners, stations = (np.concatenate([level[column] for level in found]) for column in (0, 1))
    spans = Spans.concatenate(level[2] for level in found)
    groups = np.split(np.lexsort([stations, owners]), np.cumsum(np.bincount(owners))[:-1])
    runs = [
        ArcRun.of(stretch, np.append(stations[group], row["station"][-1]), spans[group])
        for (stretch, _), row, group in zip(attempts, rows, groups, strict=True)
    ]
    return [replace(trial, repaired=True) for trial in judged(joined, Batch.of(runs))]


def _sound_joints(
    joined: JoinedSources, stretch: SmoothStretch, trial: Trial | None, tangent: bool
) -> _Joints:
    """The joints of a trial, with those of the pieces that fail put back on the source."""
    if trial is None:
        stations = np.linspace(*stretch.bounds, 2 + 2 * stretch.cyclic)
        run = runs_through(joined, [(stretch, stations)], tangent=tangent)[0]
        failing: Booleans = np.ones(len(run), dtype=bool)
    else:
        run, failing = trial.run, trial.loads > 1
    joints = np.empty(len(run) + 1, _JOINT)
    joints["station"], joints["point"] = run.stations, run.points
    joints["tangent"] = np.exp(1j * run.headings)
    doubtful = np.append(failing, False) | np.append(False, failing)
    if stretch.cyclic:
        doubtful[[0, -1]] = doubtful[0] | doubtful[-1]
    inward = np.minimum(run.stations - run.stations[0], run.stations[-1] - run.stations)
    moved = _on_source(joined, run.stations, _SLOPE * (inward + stretch.cyclic))
    for end, anchor in ((0, stretch.start), (-1, stretch.end)):
        if not stretch.cyclic:
            # At a corner the source has two tangents. This takes the one within the stretch.
            inside = joined.tangents_at(np.array(anchor.station + (end + 0.5) * RESOLUTION))
            moved[end] = anchor.station, anchor.point, anchor.tangent or inside
    joints[doubtful] = moved[doubtful]
    if stretch.cyclic:
        joints[-1] = joints["station"][-1], joints["point"][0], joints["tangent"][0]
    crowded = np.diff(run.stations) < 3 * joined.tolerance
    idle = doubtful[1:-1] & (crowded[:-1] | crowded[1:])
    return np.delete(joints, 1 + np.flatnonzero(idle))


def _on_source(joined: JoinedSources, stations: Floats, room: Floats) -> _Joints:
    joints = np.empty(len(stations), _JOINT)
    joints["station"], joints["point"] = stations, beside_source(joined, stations, room)
    joints["tangent"] = joined.tangents_at(stations)
    return joints


def _between(joined: JoinedSources, tails: _Joints, heads: _Joints) -> _Joints:
    """A joint on the source between each two, in a direction that overlooks small ripples."""
    lengths = heads["station"] - tails["station"]
    if lengths.min(initial=np.inf) < _shortest_bridge(joined) / 16:
        raise ContourError(
            "no lines and arcs hold the tolerance here; raise it, or fit on both sides",
            complex(tails["point"][lengths.argmin()]),
        )
    offsets = [np.abs(ends["point"] - joined.points_at(ends["station"])) for ends in (tails, heads)]
    room = np.mean(offsets, axis=0) + _SLOPE * lengths / 2
    joints = _on_source(joined, tails["station"] + lengths / 2, room)
    before, after = (joined.points_at(joints["station"] + way * lengths / 8) for way in (-1, 1))
    joints["tangent"] = np.exp(1j * np.angle(after - before))
    return joints


# Each way to bridge two joints gives a row of spans, their stations, and whether they may be used.
Bridges = tuple[Spans, Floats, Booleans]


def _single(tails: _Joints, heads: _Joints, angles: Floats, usable: Booleans) -> Bridges:
    spans = Spans(tails["point"], heads["point"], np.tan(angles / 2))
    return spans[:, None], np.stack([tails["station"], heads["station"]], axis=1), usable


def _apart(tails: _Joints, heads: _Joints) -> Booleans:
    return np.abs(heads["point"] - tails["point"]) > 10 * RESOLUTION


def _end_angles(tails: _Joints, heads: _Joints) -> tuple[Floats, Floats]:
    return biarc.end_angles(heads["point"] - tails["point"], tails["tangent"], heads["tangent"])


def _arcs(joined: JoinedSources, tails: _Joints, heads: _Joints) -> Bridges:
    first, last = _end_angles(tails, heads)
    return _single(
        tails, heads, (last - first) / 2, (np.abs(first + last) < 1e-7) & _apart(tails, heads)
    )


def _kinked_arcs(joined: JoinedSources, tails: _Joints, heads: _Joints) -> Bridges:
    angles = single_arcs(joined, tails["station"], heads["station"]).angles
    return _single(tails, heads, angles, _apart(tails, heads))


def _lines(joined: JoinedSources, tails: _Joints, heads: _Joints) -> Bridges:
    short = heads["station"] - tails["station"] < _shortest_bridge(joined)
    return _single(tails, heads, np.zeros(len(tails)), short)


def _shortest_bridge(joined: JoinedSources) -> float:
    """Over less than this length, a line bridges what no biarc can."""
    return max(joined.tolerance / 500, 20 * RESOLUTION)


def _biarcs(joined: JoinedSources, tails: _Joints, heads: _Joints) -> Bridges:
    first, last = _end_angles(tails, heads)
    usable = np.maximum(np.abs(first), np.abs(last)) < LARGEST_ANGLE
    pairs = biarc.biarcs(tails["point"], heads["point"], first * usable, last * usable)
    usable &= np.abs(pairs.chords).min(axis=1) > 10 * RESOLUTION
    starts, ends = tails["station"], heads["station"]
    middles = joined.stations_beside(pairs.ends[:, 0], (starts + ends) / 2, (ends - starts) / 2.2)
    return pairs, np.stack([starts, middles, ends], axis=1), usable
