"""Random rails with corners, and an independent judge of what fits on them."""

import math
from itertools import pairwise

import numpy as np
import Part
from FreeCAD import Vector
from scipy.spatial import cKDTree

from support.rails import random_walk

_SAMPLES = 120


def cornered_edges(seed, *, flat, closed):
    """Lines, arcs and splines between the corners of a random walk, or of a random star."""
    random = np.random.default_rng([seed, 1])
    count = int(random.integers(3, 7))
    if closed:
        angles = (np.arange(count) + random.uniform(-0.25, 0.25, count)) * math.tau / count
        radii = random.uniform(22, 45, count)
        heights = random.uniform(-10, 10, count) * (not flat)
        points = np.c_[radii * np.cos(angles), radii * np.sin(angles), heights]
        points = np.vstack([points, points[:1]])
    elif flat:
        headings = np.cumsum(random.uniform(0.3, 2.1, count) * random.choice([-1, 1], count))
        steps = np.c_[np.cos(headings), np.sin(headings), 0 * headings]
        points = np.vstack([np.zeros(3), np.cumsum(steps * random.uniform(8, 40, (count, 1)), 0)])
    else:
        points = random_walk(seed, count - 1)
    kinds = random.integers(0, 3, count) * (seed % 3 > 0)
    return [
        _edge(random, *ends, kind, flat) for ends, kind in zip(pairwise(points), kinds, strict=True)
    ]


def _edge(random, start, end, kind, flat):
    chord = end - start
    aside = np.cross((0, 0, 1) if flat else random.normal(size=3), chord)
    aside *= np.linalg.norm(chord) / np.linalg.norm(aside)
    if kind == 0:
        return Part.makeLine(Vector(*start), Vector(*end))
    if kind == 1:
        middle = start + chord / 2 + aside * random.uniform(0.03, 0.15) * random.choice([-1, 1])
        return Part.Arc(Vector(*start), Vector(*middle), Vector(*end)).toShape()
    inner = [start + chord * t + aside * random.uniform(-0.15, 0.15) for t in (1 / 3, 2 / 3)]
    curve = Part.BezierCurve()
    curve.setPoles([Vector(*point) for point in (start, *inner, end)])
    return curve.toShape()


def tangent(edge, end):
    return np.array(edge.tangentAt(edge.ParameterRange[end]))


def mitre_slopes(edges, closed):
    """The sum of tan(turn / 2) over the corners."""
    cosines = [
        tangent(edges[k - 1], 1) @ tangent(edges[k], 0) for k in range(not closed, len(edges))
    ]
    return np.tan(np.arccos(cosines) / 2).sum()


def mitred_pipe_overlaps(edges, closed, radii, *, local=True):
    """By brute force, for a round bar whose radius along each edge is `radii(fractions of rail)`.

    It overlaps if a point of the skin along one edge lies inside the bar along another. With
    `local`, it also does if an edge has no room for its bend and its mitres.
    """
    lengths = np.array([edge.Length for edge in edges])
    stations = np.append(0, lengths.cumsum()) / lengths.sum()
    bars = []
    for k, edge in enumerate(edges):
        before = tangent(edges[k - 1], 1) if closed or k else tangent(edge, 0)
        last = k == len(edges) - 1
        after = tangent(edge, 1) if last and not closed else tangent(edges[0 if last else k + 1], 0)
        bars.append(_Bar(edge, before, after, radii(np.linspace(*stations[k : k + 2], _SAMPLES))))
    if local and any(bar.is_cramped for bar in bars):
        return True
    return any(one is not other and other.holds(one.skin) for one in bars for other in bars)


class _Bar:
    """Along one edge, taken straight on at both ends and cut off at the planes of its mitres."""

    def __init__(self, edge, before, after, radii):
        points = np.array(edge.discretize(_SAMPLES))
        first, last = tangent(edge, 0), tangent(edge, 1)
        self._planes = [(points[0], before + first), (points[-1], -after - last)]
        slopes = [
            (other - own * (own @ other)) / (1 + own @ other)
            for own, other in ((first, before), (last, after))
        ]
        bend = max(edge.curvatureAt(t) for t in np.linspace(*edge.ParameterRange, 60))
        if bend:
            taken = np.linalg.norm(slopes, axis=1).sum() * radii.max()
        else:
            taken = np.linalg.norm(slopes[0] * radii[0] - slopes[1] * radii[-1])
        # Inside a corner, the offsets of a line and a circle meet only up to R·cos²(turn / 2).
        sharpest = 1 + np.linalg.norm(slopes, axis=1).max() ** 2
        self.is_cramped = taken / edge.Length + bend * sharpest * radii.max() > 1
        beyond = np.linspace(0, 1, 40)[1:, None] * radii.max()
        ends = [beyond * np.linalg.norm(slope) + 1e-6 * beyond for slope in slopes]
        self._spine = np.vstack(
            [points[0] - ends[0][::-1] * first, points, points[-1] + ends[1] * last]
        )
        self._radii = np.pad(radii, len(beyond), mode="edge")
        ahead = np.gradient(self._spine, axis=0)
        x = np.cross(ahead, (0.3, 0.5, 0.8))
        y = np.cross(ahead, x)
        x, y = (each * (self._radii / np.linalg.norm(each, axis=1))[:, None] for each in (x, y))
        angles = np.linspace(0, math.tau, 48)[:, None, None]
        skin = (self._spine + np.cos(angles) * x + np.sin(angles) * y).reshape(-1, 3)
        self.skin = skin[self._between_mitres(skin)]

    def _between_mitres(self, points):
        return np.all([(points - origin) @ normal > 1e-6 for origin, normal in self._planes], 0)

    def holds(self, points):
        points = points[self._between_mitres(points)]
        gaps, nearest = cKDTree(self._spine).query(points, distance_upper_bound=self._radii.max())
        near = np.isfinite(gaps)
        return bool((gaps[near] < 0.99 * self._radii[nearest[near]]).any())
