"""The value type of every planar result: Sabin 2.2's profile, Kramer's contour outline."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Complexes, Floats, Integers
from ..core.errors import ContourError
from ..core.plane import as_complex, as_rows, cross, turn
from ..core.tolerances import RESOLUTION, require_coordinates
from .equal_parts import chords_needed, equal_parts
from .nearest import nearest_spans
from .spans import Spans

_LARGEST_BULGE = 1e12


class Outline:
    """An immutable chain of lines and arcs: n + 1 points and the n bulge factors between them.

    A bulge factor is tan(sweep / 4): positive is counter-clockwise and zero is a line. The outline
    is closed if it ends exactly where it starts, so a circle is two spans. No chord is zero.

    Points are given as rows of (x, y) or as complex numbers. Without `bulges` the outline is a
    polyline. `closed=True` appends the first point, unless the last one is already that.
    """

    def __init__(
        self, points: ArrayLike, bulges: ArrayLike | None = None, *, closed: bool = False
    ) -> None:
        vertices = as_complex(points)
        if vertices.ndim != 1 or len(vertices) < 2:
            raise ContourError("an outline needs a list of at least two points")
        require_coordinates(vertices)
        if closed and vertices[0] != vertices[-1]:
            vertices = np.append(vertices, vertices[0])
        count = len(vertices) - 1
        factors = np.zeros(count) if bulges is None else np.array(bulges, dtype=float)
        if factors.shape != (count,):
            raise ContourError(f"{count} spans need {count} bulge factors, not {factors.size}")
        for faulty, fault in (
            (vertices[1:] == vertices[:-1], "the point is repeated; remove one of the two"),
            (~(np.abs(factors) < _LARGEST_BULGE), "the bulge factor is not finite; split the arc"),
        ):
            if faulty.any():
                raise ContourError(fault, complex(vertices[faulty.argmax()]))
        vertices.flags.writeable = factors.flags.writeable = False
        self._vertices, self._bulges = vertices, factors

    @staticmethod
    def from_spans(spans: Spans, *, closed: bool, shortest: float = RESOLUTION) -> Outline:
        """Chain spans that follow one another, dropping any no longer than `shortest`."""
        kept = spans[spans.lengths > shortest]
        if len(kept) == 0:
            raise ContourError("the outline has no length", complex(spans.starts[0]))
        vertices = np.append(kept.starts, kept.starts[0] if closed else spans.ends[-1])
        if not closed:
            vertices[0] = spans.starts[0]
        return Outline(vertices, kept.bulges)

    @staticmethod
    def circle(centre: ArrayLike, radius: float) -> Outline:
        """A counter-clockwise circle, from its rightmost point."""
        return Outline(as_complex(centre) + np.array([radius, -radius]), [1, 1], closed=True)

    @property
    def vertices(self) -> Complexes:
        """The n + 1 points as complex numbers."""
        return self._vertices

    @property
    def points(self) -> Floats:
        """The n + 1 points as rows of (x, y)."""
        return as_rows(self._vertices)

    @property
    def bulges(self) -> Floats:
        return self._bulges

    @property
    def closed(self) -> bool:
        return bool(self._vertices[0] == self._vertices[-1])

    @cached_property
    def spans(self) -> Spans:
        return Spans(self._vertices[:-1], self._vertices[1:], self._bulges)

    def __len__(self) -> int:
        """The number of spans."""
        return len(self._bulges)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Outline)
            and np.array_equal(self._vertices, other._vertices)
            and np.array_equal(self._bulges, other._bulges)
        )

    def __hash__(self) -> int:
        return hash((*self._vertices.tolist(), *self._bulges.tolist()))

    def __repr__(self) -> str:
        return f"<Outline: {'closed' if self.closed else 'open'}, {len(self)} spans>"

    @property
    def length(self) -> float:
        return float(self.spans.lengths.sum())

    @property
    def area(self) -> float:
        """The enclosed area, positive if counter-clockwise. A chord closes an open outline."""
        arms = self._vertices - self._vertices[0]
        return float(cross(arms[:-1], arms[1:]).sum() / 2 + self.spans.segment_areas.sum())

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """The tight box, as (least x, least y, greatest x, greatest y)."""
        low, high = (as_rows(corners) for corners in self.spans.bounds)
        (left, bottom), (right, top) = low.min(axis=0).tolist(), high.max(axis=0).tolist()
        return left, bottom, right, top

    @property
    def turns(self) -> Floats:
        """The left turn of the tangent at the start of each span; zero at an open start."""
        angles = turn(np.roll(self.spans.end_tangents, 1), self.spans.start_tangents)
        if not self.closed:
            angles[0] = 0
        return angles

    def distance_to(self, points: ArrayLike) -> Floats:
        """The distance from a point, or from each of many, to the nearest point of the outline."""
        targets = as_complex(points)
        require_coordinates(targets.ravel())
        return nearest_spans(self.spans, targets.ravel()).distances.reshape(targets.shape)[()]

    def polyline(self, deflection: float) -> Outline:
        """Lines with their ends on the outline, nowhere further from it than `deflection`."""
        spans = self.spans
        # However coarse the deflection, no chord spans more than two radians: loops keep an area.
        counts = np.maximum(chords_needed(spans, deflection), np.ceil(np.abs(spans.angles)))
        parts = equal_parts(counts)
        starts = spans[parts.origins].points_at(parts.fractions_at(0))
        return Outline(np.append(starts, spans.ends[-1]))

    def translated(self, offset: ArrayLike) -> Outline:
        """(xxi) Moved by a vector."""
        return Outline(self._vertices + as_complex(offset), self._bulges)

    def rotated(self, angle: float, centre: ArrayLike = 0j) -> Outline:
        """(xxi) Turned counter-clockwise by `angle` radians."""
        return self._multiplied(np.exp(1j * angle), centre)

    def scaled(self, factor: float, centre: ArrayLike = 0j) -> Outline:
        """(xxii) Scaled alike in every direction."""
        return self._multiplied(factor, centre)

    def mirrored(self, point: ArrayLike = 0j, direction: ArrayLike = 1 + 0j) -> Outline:
        """(xxiii) Reflected in the line through `point` along `direction`."""
        origin, axis = as_complex(point), as_complex(direction)
        if axis == 0:
            raise ContourError("the mirror line needs a direction that is not zero")
        images = origin + np.conj(self._vertices - origin) * (axis / np.conj(axis))
        return Outline(images, -self._bulges)

    def reversed(self) -> Outline:
        """(xxiv) Travelled the other way."""
        return Outline(self._vertices[::-1], -self._bulges[::-1])

    def started_at(self, index: int) -> Outline:
        """The same closed outline, starting at another of its points."""
        if not self.closed:
            raise ContourError("only a closed outline can start at another point")
        starts = np.roll(self._vertices[:-1], -index)
        return Outline(starts, np.roll(self._bulges, -index), closed=True)

    def _multiplied(self, factor: complex, centre: ArrayLike) -> Outline:
        origin = as_complex(centre)
        return Outline(origin + (self._vertices - origin) * factor, self._bulges)


def all_spans(outlines: Sequence[Outline]) -> tuple[Spans, Integers]:
    """The spans of one or more outlines, and the index of the outline that each belongs to."""
    owners = np.repeat(np.arange(len(outlines)), [len(outline) for outline in outlines])
    return Spans.concatenate(outline.spans for outline in outlines), owners
