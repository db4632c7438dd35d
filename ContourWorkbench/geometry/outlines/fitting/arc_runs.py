"""Stretches of the sources, the runs of arcs that are fitted to them, and batches of those."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...core.arrays import Booleans, Complexes, Floats, Integers
from ..spans import Spans


@dataclass(frozen=True)
class Anchor:
    """Where a run must start or end and, unless `tangent` is None, in which direction.

    With a `lead`, the run's piece here is a line of about that length. It stays on a line of the
    source, while its other end is free to slide.
    """

    station: float
    point: complex
    tangent: complex | None = None
    lead: float = 0.0


@dataclass(frozen=True, eq=False)
class SmoothStretch:
    """A part of the source without corners. A `cyclic` one is a whole lap, and its anchors move."""

    start: Anchor
    end: Anchor
    cyclic: bool = False

    @property
    def bounds(self) -> tuple[float, float]:
        """The stations between the leads."""
        return self.start.station + self.start.lead, self.end.station - self.end.lead

    @property
    def leads(self) -> int:
        return bool(self.start.lead) + bool(self.end.lead)

    def inner(self, values: Floats) -> Floats:
        """The values of a run's joints or pieces, without those of its leads."""
        return values[bool(self.start.lead) : len(values) - bool(self.end.lead)]


Seed = tuple[SmoothStretch, Floats]
"""A stretch, and the stations of its change points from one of its `bounds` to the other."""


@dataclass(frozen=True, eq=False)
class ArcRun:
    """Arcs along a stretch. Each array has a value for each joint, both ends included.

    A piece runs between two `points` and sweeps the difference of their `headings`, which are
    angles that are not wrapped. It stands for the source between their `stations`. In a smooth
    run each piece's chord lies midway between its headings, so that these are its tangents.
    `straight` marks the joints where a piece starts that must be a line.
    """

    stretch: SmoothStretch
    stations: Floats
    points: Complexes
    headings: Floats
    straight: Booleans

    @staticmethod
    def of(stretch: SmoothStretch, stations: Floats, spans: Spans) -> ArcRun:
        """The run of spans that follow one another."""
        headings = np.angle(spans.start_tangents[0]) + np.append(0, np.cumsum(spans.sweeps))
        straight = np.append(np.abs(spans.bulges) < 1e-10, False)
        return ArcRun(
            stretch, stations, np.append(spans.starts, spans.ends[-1]), headings, straight
        )

    def __len__(self) -> int:
        """The number of pieces."""
        return len(self.points) - 1

    @cached_property
    def spans(self) -> Spans:
        bulges = np.where(self.straight[:-1], 0, np.tan(np.diff(self.headings) / 4))
        return Spans(self.points[:-1], self.points[1:], bulges)


@dataclass(frozen=True, eq=False)
class Trial:
    """A run, and for each piece its deviation and the share of the permitted band that it uses.

    In a run that has failed to become smooth, the pieces to blame have infinite loads.
    """

    run: ArcRun
    deviations: Floats
    loads: Floats
    repaired: bool = False

    @cached_property
    def load(self) -> float:
        return float(self.loads.max())


class BatchLayout:
    """Where the joints and pieces of several runs lie when their arrays are joined."""

    def __init__(self, stretches: Sequence[SmoothStretch], joint_counts: Sequence[int]) -> None:
        self.stretches = stretches
        self.lasts: Integers = np.cumsum(joint_counts) - 1
        """The last joint of each run."""
        self.firsts: Integers = self.lasts + 1 - joint_counts
        self.joint_owners: Integers = np.repeat(np.arange(len(stretches)), joint_counts)
        self.tails: Integers = np.delete(np.arange(len(self.joint_owners)), self.lasts)
        """The joint where each piece starts."""
        self.heads: Integers = self.tails + 1
        self.piece_owners: Integers = self.joint_owners[self.tails]
        self.first_pieces: Integers = self.firsts - np.arange(len(stretches))
        self.cyclic: Booleans = np.array([stretch.cyclic for stretch in stretches])

    def largest(self, values: Floats) -> Floats:
        """For each run, the largest of the values of its pieces."""
        return np.maximum.reduceat(values, self.first_pieces)

    def every(self, flags: Booleans) -> Booleans:
        """For each run, whether the flags of all its pieces are set."""
        return np.logical_and.reduceat(flags, self.first_pieces)

    def total(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.first_pieces)

    def split(self, values: Floats) -> list[Floats]:
        """The values of the pieces, run by run."""
        return np.split(values, self.first_pieces[1:])


@dataclass(frozen=True, eq=False)
class Batch:
    """Runs with their arrays joined, to be worked on all at once."""

    layout: BatchLayout
    stations: Floats
    points: Complexes
    headings: Floats
    straight: Booleans

    @staticmethod
    def of(runs: Sequence[ArcRun]) -> Batch:
        layout = BatchLayout([run.stretch for run in runs], [len(run) + 1 for run in runs])
        rows = ((run.stations, run.points, run.headings, run.straight) for run in runs)
        return Batch(layout, *(np.concatenate(column) for column in zip(*rows, strict=True)))

    def runs(self) -> list[ArcRun]:
        joints = map(slice, self.layout.firsts, self.layout.lasts + 1)
        return [
            ArcRun(
                stretch,
                self.stations[own],
                self.points[own],
                self.headings[own],
                self.straight[own],
            )
            for stretch, own in zip(self.layout.stretches, joints, strict=True)
        ]

    def updated(self, chosen: Booleans, other: Batch) -> Batch:
        """This batch, with the chosen runs as they are in `other`."""
        joints = chosen[self.layout.joint_owners]
        return replace(
            self,
            stations=np.where(joints, other.stations, self.stations),
            points=np.where(joints, other.points, self.points),
            headings=np.where(joints, other.headings, self.headings),
        )

    @cached_property
    def angles(self) -> Floats:
        """Half the sweep of each piece."""
        return (self.headings[self.layout.heads] - self.headings[self.layout.tails]) / 2

    @cached_property
    def spans(self) -> Spans:
        tails, heads = self.layout.tails, self.layout.heads
        return Spans(self.points[tails], self.points[heads], np.tan(self.angles / 2))

    @property
    def intervals(self) -> tuple[Floats, Floats]:
        """The stations where the pieces start, and those where they end."""
        return self.stations[self.layout.tails], self.stations[self.layout.heads]

    @cached_property
    def skews(self) -> Floats:
        """The angle from each piece's tangents to its headings: zero in a smooth run."""
        mean_headings = self.headings[self.layout.tails] + self.angles
        return np.angle(np.exp(1j * mean_headings) * np.conj(self.spans.chords))
