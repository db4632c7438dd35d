"""Seeded clean drawings, and the same as careless programs export them.

A drawing is a list of loops, and a loop is a list of Part edges in order of travel.
"""

import cmath
import math

import numpy as np
import Part
from FreeCAD import Placement, Vector
from shapely.geometry import Polygon

LARGEST_FAULT = 0.045
"""No spoiling moves anything further, so that two together stay within the usual gap."""


def vector(point):
    return Vector(point.real, point.imag)


def line(start, end):
    return Part.LineSegment(vector(start), vector(end)).toShape()


def bezier(*poles):
    curve = Part.BezierCurve()
    curve.setPoles([vector(pole) for pole in poles])
    return curve.toShape()


def ring(loop, deflection=1e-3):
    points = [point for edge in loop for point in edge.discretize(Deflection=deflection)[:-1]]
    return Polygon([(point.x, point.y) for point in points])


def area_of(drawing):
    """The material of a clean drawing, as GEOS has it."""
    area = Polygon()
    for loop in drawing:
        area = area.symmetric_difference(ring(loop))
    return area


def clean_drawing(rng):
    """One or two parts with holes, of lines, arcs and splines, anywhere in the plane."""
    size = rng.choice([30, 60, 200, 1000])
    origin = complex(*rng.uniform(-1, 1, 2)) * rng.choice([0, 100, 1e4])
    heading = cmath.exp(1j * rng.choice([0, rng.uniform(0, math.tau)]))
    drawing = []
    for part in range(rng.integers(1, 3)):
        centre = origin + 1.6 * size * part * heading
        drawing.append(_loop(rng, centre, size / 2, heading))
        for side in (-1, 1)[: rng.integers(0, 3)]:
            drawing.append(_loop(rng, centre + side * 0.1 * size * heading, size / 16, heading))
    return drawing


def _loop(rng, centre, radius, heading):
    kind = rng.choice(["circle", "ellipse", "rectangle", "rounded", "facets", "mixed", "mixed"])
    if kind == "circle":
        return [Part.makeCircle(radius, vector(centre))]
    if kind == "ellipse":
        return [Part.Ellipse(vector(centre), radius, 0.7 * radius).toShape()]
    if kind == "rounded":
        return _rounded_square(centre, 0.7 * radius * heading)
    if kind == "rectangle":
        corners = np.array([0.8 + 0.6j, -0.8 + 0.6j, -0.8 - 0.6j, 0.8 - 0.6j])
    elif kind == "facets":
        turns = np.linspace(0, math.tau, min(int(8 * radius), rng.choice([24, 90])), endpoint=False)
        corners = np.exp(1j * turns) * (0.9 + 0.1 * np.cos(3 * turns))
    else:
        count = rng.integers(5, 10)
        turns = (np.arange(count) + rng.uniform(0, 0.4, count)) * math.tau / count
        corners = rng.uniform(0.75, 1, count) * np.exp(1j * turns)
    corners = centre + radius * heading * corners
    sides = zip(corners, np.roll(corners, -1), strict=True)
    return [_side(rng, *ends) if kind == "mixed" else line(*ends) for ends in sides]


def _rounded_square(centre, half):
    edges = []
    for quarter in half * np.array([1, 1j, -1, -1j]):
        bend = 0.7 + 0.7j + 0.3 * cmath.exp(0.25j * math.pi)
        a, b, c, d = centre + quarter * np.array([1 - 0.7j, 1 + 0.7j, bend, 0.7 + 1j])
        edges += [line(a, b), Part.Arc(vector(b), vector(c), vector(d)).toShape()]
    return edges


def _side(rng, start, end):
    first, second = rng.uniform(0.03, 0.12, 2) * rng.choice([-1, 1], 2)
    chord = end - start
    kind = rng.integers(3)
    if kind == 0:
        return line(start, end)
    if kind == 1:
        return Part.Arc(*map(vector, (start, start + chord * (0.5 + 1j * first), end))).toShape()
    return bezier(start, start + chord * (0.3 + 1j * first), end - chord * (0.3 + 1j * second), end)


def part_of(edge, first, last):
    """Between two fractions. A line or an arc may also be prolonged."""
    low, high = edge.ParameterRange
    if isinstance(edge.Curve, Part.BezierCurve | Part.BSplineCurve):
        first, last = max(first, 0), min(last, 1)
    return edge.Curve.toShape(low + (high - low) * first, low + (high - low) * last)


def moved(edge, shift):
    copy = edge.copy()
    copy.transformShape(Placement(vector(shift), Vector(0, 0, 1), 0).toMatrix(), True)
    return copy


def end_of(edge, fraction):
    low, high = edge.ParameterRange
    parameter = low + (high - low) * fraction
    point, tangent = edge.valueAt(parameter), edge.tangentAt(parameter)
    return complex(point.x, point.y), complex(tangent.x, tangent.y)


def _fault(rng):
    return LARGEST_FAULT * rng.choice([1, 0.5, 0.2, 0.02, 0.004]) * rng.uniform(0.5, 1)


def _shift(rng):
    return _fault(rng) * cmath.exp(1j * rng.uniform(0, math.tau))


def _some(rng, loop):
    return rng.permutation(len(loop))[: rng.integers(1, 4)].tolist()


# Each spoiling changes the `edges` of a loop in place, and returns any that it adds.


def gaps(rng, loop, edges):
    for index in _some(rng, loop):
        edges[index] = part_of(loop[index], 0, 1 - _fault(rng) / loop[index].Length)
    return []


def overshoots(rng, loop, edges):
    for index in _some(rng, loop) if len(loop) > 1 else []:
        extra = _fault(rng) / loop[index].Length
        edges[index] = part_of(loop[index], -extra, 1 + extra)
    return []


def rounding(rng, loop, edges):
    size = rng.choice([1e-5, 1e-3, 1e-2])
    edges[:] = [moved(edge, size * complex(*rng.uniform(-1, 1, 2))) for edge in edges]
    return []


def doubled_edges(rng, loop, edges):
    return [moved(loop[index], rng.choice([0, _shift(rng)])) for index in _some(rng, loop)]


def doubled_in_parts(rng, loop, edges):
    added = []
    for index in _some(rng, loop):
        cuts = [0, *np.sort(rng.uniform(0.1, 0.9, 2)), 1]
        added += [part_of(loop[index], *cuts[n : n + 2]) for n in range(3) if rng.random() < 0.7]
    return added


def overlapping_halves(rng, loop, edges):
    index = _some(rng, loop)[0]
    second = part_of(edges[index], 0.4, 1)
    edges[index] = part_of(edges[index], 0, 0.65)
    return [second]


def doubled_loop(rng, loop, edges):
    shift = rng.choice([0, _shift(rng)])
    copy = [moved(edge, shift) for edge in loop]
    return copy + (gaps(rng, copy[:], copy) if rng.random() < 0.3 else [])


def specks(rng, loop, edges):
    added = []
    for index in _some(rng, loop):
        point, tangent = end_of(loop[index], rng.choice([0, rng.random()]))
        point += rng.choice([0, 0.5j * tangent])
        added.append(line(point, point + _shift(rng)))
    return added


def tiny_loops(rng, loop, edges):
    point, tangent = end_of(edges[_some(rng, loop)[0]], 0)
    return [bezier(point, point + 0.1 * tangent, point + 0.1j * tangent, point)]


def steps_back(rng, loop, edges):
    index = _some(rng, loop)[0]
    step = _fault(rng) / loop[index].Length
    added = [part_of(edges[index], 0.5 - step, 0.5), part_of(edges[index], 0.5 - step, 1)]
    edges[index] = part_of(edges[index], 0, 0.5)
    return added


def score_lines(rng, loop, edges):
    point, tangent = end_of(loop[_some(rng, loop)[0]], rng.choice([0, rng.random()]))
    return [line(point, point + 0.8 * tangent * cmath.exp(1j * rng.choice([-1.3, 1.3])))]


CHANGES = [gaps, overshoots, rounding, overlapping_halves, steps_back]
ADDITIONS = [doubled_edges, doubled_in_parts, doubled_loop, specks, tiny_loops, score_lines]


def spoiled(rng, drawing):
    """The edges, in any order and direction, with several spoilings; and the names of those."""
    result, names = [], []
    for loop in drawing:
        edges, added = list(loop), []
        chosen = [one for one in CHANGES + ADDITIONS if rng.random() < 0.3]
        for spoiling in chosen:
            added += spoiling(rng, loop, edges)
        names.append([spoiling.__name__ for spoiling in chosen])
        result += edges + added
    result = [edge.copy() if rng.random() < 0.5 else edge.copy().reversed() for edge in result]
    order = rng.permutation(len(result)) if rng.random() < 0.5 else range(len(result))
    return Part.Compound([result[index] for index in order]), names
