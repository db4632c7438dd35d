"""Where a swept surface cuts through itself, on a mesh of it: Patrikalakis 8.4, for any profile."""

import numpy as np

from ...core.arrays import Booleans, Floats, Integers, quotient
from ...core.box_tree import BoxTree
from ...core.errors import require_at_most
from ...core.plane import cross
from ...core.progress import checkpoint
from ...core.vectors import dots, norms
from ...curves.curvature import view_normal
from ...curves.moving_frame import perpendiculars
from .sweep import Sweep

MOST_MESH_POINTS = 4_000_000

_SAG = 0.003  # of the section's size
_JITTER = 1e-7
"""Of the section's size. The mesh is shaken, so that no edge meets another exactly."""

_EDGES = np.array([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)])
_TRIANGLES = np.array([(0, 1, 2), (0, 2, 3)])

_SMALLEST_SECTION = 0.1
"""Of the largest. Smaller sections count as this, or a tip would be refined without end."""

_CLOSEST_ROWS = 1e-4
"""Of the largest section. Rows much closer than the shaking would cross one another."""


class SweptMesh:
    """A grid of points, with a row for each of many sections. A *band* lies between two rows.

    The rows are close enough for sections that are scaled by about `size`.
    The points are shaken by a tiny amount, so that faces which overlap in one plane cross too.
    """

    def __init__(self, sweep: Sweep, capped: bool, size: float) -> None:
        self._closed, self._capped = sweep.rail.closed, capped and not sweep.rail.closed
        self._spine, self._normals, self._offsets = _rows(sweep, size)
        self._edges = np.vstack([np.c_[rows[:-1], rows[1:]] for rows in sweep.sections.sampling[1]])
        shake = np.random.default_rng(0).uniform(-_JITTER, _JITTER, self._offsets.shape)
        self._offsets += shake * norms(self._offsets).max(axis=1)[:, None, None]

    def collision(self, size: float) -> Floats | None:
        """A place at which the surface cuts itself when the sections are scaled by `size`."""
        points = self._spine[:, None] + size * self._offsets
        if self._capped:
            for end in (points, points[::-1]):
                if (place := self._through_cap(end)) is not None:
                    return place
        # Padding to a power of two makes each band one node of the tree.
        depth = (len(self._edges) - 1).bit_length()
        width = 1 << depth
        lows, highs = (np.full((len(points) - 1, width, 3), far) for far in (np.inf, -np.inf))
        for boxes, extreme in ((lows, np.minimum), (highs, np.maximum)):
            along = extreme(points[:-1], points[1:])
            boxes[:, : len(self._edges)] = extreme(*(along[:, ends] for ends in self._edges.T))

        def wanted(level: int, i: Integers, j: Integers) -> Booleans:
            return self._may_meet(points, i, j) if level == depth else np.ones(len(i), dtype=bool)

        for pair in BoxTree(lows.reshape(-1, 3), highs.reshape(-1, 3)).overlaps(0, wanted):
            first, second = (self._quads(points, *np.divmod(each, width)) for each in pair)
            for edges, faces in ((first, second), (second, first)):
                if (place := _piercing(edges, faces)) is not None:
                    return place
        return None

    def _quads(self, points: Floats, bands: Integers, edges: Integers) -> Floats:
        return points[bands[:, None] + [0, 0, 1, 1], self._edges[edges][:, [0, 1, 1, 0]]]

    def _may_meet(self, points: Floats, i: Integers, j: Integers) -> Booleans:
        """Which bands are no neighbours, and are not parted by a likely plane."""
        possible = (j - i > 1) & ~(self._closed & (j - i == len(points) - 2))
        middles = (self._spine[:-1] + self._spine[1:]) / 2
        for directions in (self._normals[i + 1], middles[j] - middles[i], -self._normals[i]):
            for batch in np.array_split(
                np.flatnonzero(possible), 1 + len(i) * points[0].size // 2**22
            ):
                direction = directions[batch, :, None]
                own, other = (
                    np.hstack([points[k[batch]] @ direction, points[k[batch] + 1] @ direction])
                    for k in (i, j)
                )
                possible[batch] = own.max(axis=(1, 2)) >= other.min(axis=(1, 2))
        return possible

    def _through_cap(self, points: Floats) -> Floats | None:
        """A place at which the surface passes through the inside of its first section."""
        normal, origin = view_normal(points[0]), points[0, 0]
        heights = (points[2:] - origin) @ normal
        rows, columns = np.nonzero(heights[:-1] * heights[1:] < 0)
        fractions = heights[rows, columns] / (heights[rows, columns] - heights[rows + 1, columns])
        starts, ends = points[rows + 2, columns], points[rows + 3, columns]
        piercings = starts + fractions[:, None] * (ends - starts)
        piercings = piercings[norms(piercings - origin) < norms(points[0] - origin).max()]
        x = perpendiculars(normal)
        to_plane = x + 1j * np.cross(normal, x)
        for place in piercings:
            first, second = ((points[0] - place) @ to_plane)[self._edges.T]
            straddling = (first.imag > 0) != (second.imag > 0)
            if (straddling & ((cross(first, second) > 0) == (second.imag > 0))).sum() % 2:
                return place
        return None


def _rows(sweep: Sweep, size: float) -> tuple[Floats, Floats, Floats]:
    """Spine points, normals and offsets of sections so close that the bands follow the surface."""

    def rows_at(parameters: Floats) -> tuple[Floats, Floats, Floats]:
        checkpoint()
        corners = sweep.sections.sampling[0].shape[0]
        require_at_most(len(parameters) * corners, 2 * MOST_MESH_POINTS, "points to check")
        spine, normals, offsets = sweep.slices_at(parameters)
        return spine, normals, sweep.sections.sampled(offsets)

    samples = sweep.sample_parameters(2)
    for _ in range(10):
        middles = (samples[:-1] + samples[1:]) / 2
        spine, normals, offsets = rows_at(np.insert(samples, np.arange(1, len(samples)), middles))
        points = spine[:, None] + size * offsets
        sizes = size * np.ptp(offsets, axis=1).max(axis=1) / 2
        sags = norms(points[1::2] - (points[:-1:2] + points[2::2]) / 2).max(axis=1)
        coarse = sags > _SAG * np.maximum(sizes[1::2], _SMALLEST_SECTION * sizes.max())
        if not coarse.any():
            break
        samples = np.union1d(samples, middles[coarse])
    travelled = np.append(0, norms(np.diff(spine[::2], axis=0)).cumsum()) / (
        _CLOSEST_ROWS * sizes.max()
    )
    rows = 2 * np.unique(np.floor(travelled), return_index=True)[1]
    return spine[rows], normals[rows], offsets[rows]


def _piercing(first: Floats, second: Floats) -> Floats | None:
    """For pairs of quadrilaterals: a point where an edge of the first passes through the second."""
    for triangle in _TRIANGLES:
        corners = second[:, triangle] - second[:, :1]
        normals = np.cross(corners[:, 1], corners[:, 2])
        points = first - second[:, :1]
        heights = dots(points, normals[:, None])[:, _EDGES]
        pair, edge = np.nonzero(heights[..., 0] * heights[..., 1] < 0)
        before, after = heights[pair, edge].T
        starts, ends = (points[pair, end] for end in _EDGES[edge].T)
        piercings = starts + quotient(before, before - after, 0)[:, None] * (ends - starts)
        spokes = corners[pair] - piercings[:, None]
        areas = dots(np.cross(spokes, np.roll(spokes, -1, axis=1)), normals[pair, None])
        inside = np.flatnonzero((areas >= 0).all(axis=1))
        if len(inside):
            return piercings[inside[0]] + second[pair[inside[0]], 0]
    return None
