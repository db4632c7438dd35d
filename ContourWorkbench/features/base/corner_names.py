"""Names the vertices of a frame, and keeps a named entry with its vertex as the source changes."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count

import FreeCAD
import numpy as np
from scipy.spatial import cKDTree

from ...geometry.core.arrays import Floats, Integers
from ...geometry.core.errors import format_place
from ...geometry.drawings.vertex_matching import Landmarks, follow
from ...shapes.planes import moved
from ...shapes.read.drawing import WIDEST_GAP, Chain, Drawing
from .argument_types import DocumentObject

GONE = "gone: "
"""Starts the key of an entry whose vertex no longer exists."""

_MOST_PRIMES = 4

# Older releases have only an edge's tag, which changes when the document is reopened.
_SAVES_IDS = int(FreeCAD.Version()[0]) >= 1


@dataclass(frozen=True)
class NamedFrame:
    """The vertices of one frame, a closed one's first only once, and which of them are `corners`.

    `points` are in space. `origins` says where in the drawing's chain each comes from, as
    `Chain.origins` does.
    """

    drawing: Drawing
    chain: Chain
    points: Floats
    origins: Integers
    corners: Sequence[int]

    def names(self, vertex: int) -> list[str]:
        """A vertex has several names where the source's edges do not share it."""
        rank = self._ranks[vertex]
        suffix = "'" * rank if rank <= _MOST_PRIMES else f"'{rank}"
        return [name + suffix for name in self.drawing.names(self.chain, int(self.origins[vertex]))]

    @cached_property
    def _ranks(self) -> list[int]:
        """How many earlier vertices have the same origin, as the corners within one edge do."""
        counters: defaultdict[int, Iterator[int]] = defaultdict(count)
        return [next(counters[origin]) for origin in self.origins.tolist()]

    def name(self, vertex: int) -> str:
        return next(iter(self.names(vertex)), "")


def vertices_by_name(frames: Sequence[NamedFrame]) -> dict[str, tuple[int, int]]:
    """The frame and the vertex that each name stands for, with or without its object's name."""
    sources = frames[0].drawing.sources
    prefixes = ["", f"{sources[0].name}."] if len(sources) == 1 else [""]
    return {
        prefix + name: (index, vertex)
        for index, frame in enumerate(frames)
        for vertex in range(len(frame.points))
        for name in frame.names(vertex)
        for prefix in prefixes
    }


def renamed(
    entries: Mapping[str, str], memory: str, frames: Sequence[NamedFrame], obj: DocumentObject
) -> tuple[dict[str, str], str]:
    """The entries under their vertices' present names, and the `memory` to pass next time.

    A key that the memory does not know is a present name already.
    """
    landmarks, located = _landmarks(frames, obj), vertices_by_name(frames)
    vertices = [
        (i, vertex) for i, frame in enumerate(frames) for vertex in range(len(frame.points))
    ]
    known = json.loads(memory) if memory else {"keys": {}}
    result = {key: value for key, value in entries.items() if key not in known["keys"]}
    if len(result) < len(entries):
        chains = [(size, closed) for size, closed in known["chains"]]
        successors = follow(Landmarks(np.array(known["places"]), chains, known["marks"]), landmarks)
        for key in entries.keys() & known["keys"].keys():
            index, place = known["keys"][key]
            if index not in successors:
                name = f"{GONE}{key} {place}"
            else:
                frame, vertex = vertices[successors[index]]
                name = key if located.get(key) == (frame, vertex) else frames[frame].name(vertex)
            result.setdefault(name, entries[key])
    numbers = {vertex: number for number, vertex in enumerate(vertices)}
    keys = {
        key: (numbers[frame, vertex], format_place(frames[frame].points[vertex]))
        for key in result.keys() & located.keys()
        for frame, vertex in [located[key]]
    }
    places, marks = landmarks.points.tolist(), landmarks.marks
    record = {"keys": keys, "places": places, "chains": landmarks.chains, "marks": marks}
    return result, json.dumps(record, sort_keys=True)


def _landmarks(frames: Sequence[NamedFrame], obj: DocumentObject) -> Landmarks:
    """In each source's own coordinates, so that its Placement plays no part."""
    sources = frames[0].drawing.sources
    points = np.vstack([frame.points for frame in frames])
    owners = np.concatenate(
        [
            frame.chain.sources.take(np.maximum(frame.origins, ~frame.origins), mode="clip")
            for frame in frames
        ]
    )
    marks: list[list[str]] = [[] for _ in points]
    for owner in np.unique(owners).tolist():
        own = np.flatnonzero(owners == owner)
        points[own] = moved(points[own], sources[owner].shape.Placement.inverse())
        ends = _sketch_ends(obj.Document.getObject(sources[owner].name))
        if ends:
            gaps, nearest = cKDTree(points[own]).query(list(ends.values()))
            for mark, gap, index in zip(ends, gaps, own[nearest], strict=True):
                marks[index] += [mark] if gap <= WIDEST_GAP else []
    return Landmarks(points, [(len(frame.points), frame.chain.closed) for frame in frames], marks)


def _sketch_ends(source: DocumentObject) -> dict[str, tuple[float, ...]]:
    """The ends of a sketch's edges, by what identifies each edge through edits."""
    if not source.isDerivedFrom("Sketcher::SketchObject"):
        return {}
    return {
        f"{source.Name}.{identity}.{end}": tuple(getattr(geometry, end))
        for index, geometry in enumerate(source.Geometry)
        if hasattr(geometry, "StartPoint") and not source.getConstruction(index)
        for identity in [source.getGeometryId(index) if _SAVES_IDS else geometry.Tag]
        for end in ("StartPoint", "EndPoint")
    }
