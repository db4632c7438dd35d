"""Where lines and arcs cross, touch or overlap."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Complexes, Floats, Integers, quotient
from ..core.errors import require_at_most
from ..core.nearness import clusters
from ..core.plane import unit
from ..core.tolerances import RESOLUTION
from .outline import Outline, all_spans
from .span_index import near_pairs
from .spans import Spans

MOST_CONTACTS = 1_000_000


class Contacts(NamedTuple):
    """Points that two spans share: each span's index, and the fraction of its length there."""

    first: Integers
    second: Integers
    first_fractions: Floats
    second_fractions: Floats
    points: Complexes


def contacts(spans: Spans, others: Spans | None = None, tolerance: float = RESOLUTION) -> Contacts:
    """Where `spans` meet `others`, or without those one another, to within `tolerance`.

    These are the crossings, one point for each tangency, and every end of a span that lies on
    another. So an overlap shows as its two ends, and spans that join meet at their joint. A point
    may be listed more than once.
    """
    partners = spans if others is None else others
    indices, fractions = np.zeros(0, dtype=int), np.zeros(0)
    batches, count = [Contacts(indices, indices, fractions, fractions, fractions + 0j)], 0
    for i, j in near_pairs(spans, others, 2 * tolerance):
        pair, on_first, on_second, points = _pair_contacts(spans[i], partners[j], tolerance)
        batches.append(Contacts(i[pair], j[pair], on_first, on_second, points))
        count += len(pair)
        require_at_most(count, MOST_CONTACTS, "crossings and joints")
    return Contacts(*(np.concatenate(column) for column in zip(*batches, strict=True)))


def self_crossings(outline: Outline) -> Complexes:
    """The points where an outline crosses, touches or retraces itself, in order along it."""
    return crossings([outline])


def crossings(outlines: Sequence[Outline]) -> Complexes:
    """The points where outlines cross, touch or retrace themselves or one another."""
    if not outlines:
        return np.zeros(0, dtype=complex)
    points = meetings(outlines)[0]
    return points[np.sort(np.unique(clusters(points, 4 * RESOLUTION), return_index=True)[1])]


def new_crossing(
    results: Sequence[Outline], sources: Callable[[], Sequence[Outline]]
) -> complex | None:
    """If the results cross in more places than their sources, the place least like any of theirs.

    The sources are made on demand.
    """
    found = crossings(results)
    if len(found) == 0 or len(found) <= len(known := crossings(sources())):
        return None
    gaps = [min(abs(known - point), default=0) for point in found[:1000]]
    return complex(found[gaps.index(max(gaps))])


def meetings(outlines: Sequence[Outline]) -> tuple[Complexes, Integers, Integers]:
    """The `crossings`, some more than once, with the indices of the two outlines at each."""
    spans, owners = all_spans(outlines)
    found = contacts(spans)
    lengths, owner = spans.lengths, owners[found.first]
    stations = np.cumsum(lengths) - lengths
    here = stations[found.first] + found.first_fractions * lengths[found.first]
    there = stations[found.second] + found.second_fractions * lengths[found.second]
    laps = np.where([outline.closed for outline in outlines], np.bincount(owners, lengths), np.inf)
    between = np.minimum(np.abs(here - there), laps[owner] - np.abs(here - there))
    # The two sides of a cusp stay within the resolution of each other for about this long.
    joint = 4 * np.sqrt(RESOLUTION * np.minimum(lengths[found.first], lengths[found.second]))
    apart = (owner != owners[found.second]) | (between > joint + 4 * RESOLUTION)
    chosen = np.flatnonzero(apart)[np.argsort(np.minimum(here, there)[apart])]
    return found.points[chosen], owner[chosen], owners[found.second[chosen]]


def circle_crossings(spans: Spans, others: Spans, tolerance: float) -> Floats:
    """Two rows of fractions along `spans`, where their full circles or lines meet the others'.

    A tangency within `tolerance` gives its point twice. Where there is no such point the fraction
    is infinite. The result is most precise if `spans` are the shorter ones.

    In the frame of its midpoint, a span of curvature k is p(u) = u / (1 - iku/2), a line included.
    The other circle, of curvature c, is the zero set of F(p) = F(0) + 2 g·p - c|p|². Together they
    give a u² + 2 g.x u + F(0) = 0, whose discriminant is the squared sine of the crossing angle.
    """
    k, c = spans.curvatures, others.curvatures
    into_frame = np.conj(unit(spans.chords))
    middle = (others.midpoints - spans.midpoints) * into_frame
    normal = 1j * unit(others.chords) * into_frame
    value = -2 * (middle * np.conj(normal)).real - c * np.abs(middle) ** 2
    gradient = normal + c * middle
    a, b = value * k**2 / 4 + k * gradient.imag - c, gradient.real
    discriminant = b**2 - a * value

    # Circles that overlap or miss by h have a discriminant of about 2h times their relative bend.
    bend = np.abs(k - c * np.sign(gradient.imag + k * value / 2))
    tangent = np.abs(discriminant) <= 2 * tolerance * bend
    stable = -b - np.copysign(np.sqrt(np.where(tangent, 0, discriminant.clip(min=0))), b)
    far = quotient(stable, a, np.inf)
    roots = np.array([np.where(tangent, far, quotient(value, stable, np.inf)), far])
    real = np.isfinite(roots) & (tangent | (discriminant > 0))
    roots = np.where(real, roots, 0)
    along = quotient(2 * np.arctan(k * roots / 2), k, roots)
    return np.where(real, 0.5 + quotient(along, spans.lengths, 0), np.inf)


def _pair_contacts(
    first: Spans, second: Spans, tolerance: float
) -> tuple[Integers, Floats, Floats, Complexes]:
    """The contacts of each span with its partner: pair index, both fractions, and point."""
    count = len(first)
    both, pairs = Spans.concatenate([first, second]), np.arange(count)
    swap = count * (first.lengths > second.lengths)
    short, long = both[pairs + swap], both[pairs + count - swap]
    fractions = circle_crossings(short, long, tolerance)
    # Spans of one circle cross wherever rounding has it; only their ends mean anything.
    probes = np.array([short.starts, short.midpoints, short.ends])
    coincide = np.abs(long.signed_distances(probes)).max(axis=0) < tolerance / 2
    inner = (fractions > 0) & (fractions < 1) & ~coincide
    inner[1] &= fractions[0] != fractions[1]

    crossing = np.nonzero(inner)[1]
    pair = [crossing]
    points = [short[crossing].points_at(fractions[inner])]
    for ends, partner, is_new in (
        (first.starts, second, True),
        (first.ends, second, True),
        (second.starts, first, (second.starts != first.starts) & (second.starts != first.ends)),
        (second.ends, first, (second.ends != first.starts) & (second.ends != first.ends)),
    ):
        on_circle = is_new & (np.abs(partner.signed_distances(ends)) <= tolerance)
        pair.append(pairs[on_circle])
        points.append(ends[on_circle])

    index, point = np.concatenate(pair), np.concatenate(points)
    candidates = both[np.array([index, index + count])]
    along = candidates.fractions_of(point).clip(0, 1)
    on_both = (np.abs(candidates.points_at(along) - point) <= tolerance).all(axis=0)
    return index[on_both], along[0, on_both], along[1, on_both], point[on_both]
