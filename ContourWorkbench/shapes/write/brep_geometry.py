"""Curves and surfaces in the words of a BREP file. Each text starts with the code of its kind."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from ...geometry.core.arrays import Floats
from ...geometry.surfaces import simplest

_DIGITS = 15  # of a spline's largest coordinate
_UNIT_SPEED_SLACK = 1e-12


class CurveText(NamedTuple):
    """The text of a curve, and the parameters between which an edge uses it."""

    text: str
    first: float
    last: float


def curve_text(curve: simplest.SimplestCurve) -> CurveText:
    match curve:
        case simplest.LineCurve(start, direction, _):
            text = f"1 {_numbers(start, direction)}"
        case simplest.CircleCurve(axes, radius, _):
            text = f"2 {_numbers(*axes)} {radius}"
        case simplest.PoleCurve(poles, degree, knots):
            text = _spline_curve(degree, len(poles), _rounded(poles), knots)
    return CurveText(text, *simplest.parameter_range(curve))


def surface_text(surface: simplest.SimplestSurface) -> str:
    match surface:
        case simplest.PlaneSurface(axes):
            return f"1 {_numbers(*axes)}"
        case simplest.CylinderSurface(axes, radius):
            return f"2 {_numbers(*axes)} {radius}"
        case simplest.ConeSurface(axes, radius, half_angle):
            return f"3 {_numbers(*axes)} {radius}\n{half_angle}"
        case simplest.TorusSurface(axes, major_radius, minor_radius):
            return f"5 {_numbers(*axes)} {major_radius} {minor_radius}"
        case simplest.ExtrudedSurface(curve, direction):
            return f"6 {_numbers(direction)}\n{curve_text(curve).text}"
        case simplest.RevolvedSurface(curve, centre, axis):
            return f"7 {_numbers(centre, axis)}\n{curve_text(curve).text}"
        case simplest.PoleSurface(poles, degrees, knots):
            return _spline_surface(degrees, poles.shape, _rounded(poles), knots)


def flat_curve(origin: complex, axis: complex, radius: float) -> str:
    """In the XY plane: a line if `radius` is 0, or a circle, counter-clockwise if it is positive.

    `axis` is the line's direction, or that from the circle's centre to its start.
    """
    # Turning floats into text takes most of a wire's time, so the axis is turned only once.
    x = repr(axis.real)
    y = repr(axis.imag)
    if radius == 0:
        return f"1 {origin.real!r} {origin.imag!r} 0 {x} {y} 0"
    normal = "0 0 1" if radius > 0 else "0 0 -1"
    across = f"{_negated(y)} {x}" if radius > 0 else f"{y} {_negated(x)}"
    return f"2 {origin.real!r} {origin.imag!r} 0 {normal} {x} {y} 0 {across} 0 {abs(radius)!r}"


def straight_trace(start: complex, end: complex, first: float, last: float) -> str:
    """A curve that runs evenly from one point u + iv to another, between these parameters."""
    velocity = (end - start) / (last - first)
    if abs(abs(velocity) - 1) > _UNIT_SPEED_SLACK:
        # A line has unit speed, so this needs a B-spline of degree 1.
        return f"7 0 0 1 2 2 {start.real} {start.imag} {end.real} {end.imag} {first} 2 {last} 2"
    origin = start - first * velocity
    return f"1 {origin.real} {origin.imag} {velocity.real} {velocity.imag}"


def bezier_curve(poles: Floats) -> str:
    """A curve in space, or with poles of two coordinates, a trace."""
    return f"6 0 {len(poles) - 1} {_numbers(poles)}"


def bezier_surface(poles: Floats) -> str:
    return f"8 0 0 {poles.shape[0] - 1} {poles.shape[1] - 1} {_numbers(poles)}"


def exact_spline_curve(curve: simplest.PoleCurve) -> str:
    """As `curve_text`, but with every digit of the poles."""
    return _spline_curve(curve.degree, len(curve.poles), _numbers(curve.poles), curve.knots)


def exact_spline_surface(surface: simplest.PoleSurface) -> str:
    """As `surface_text`, but with every digit of the poles."""
    poles, degrees, knots = surface
    return _spline_surface(degrees, poles.shape, _numbers(poles), knots)


def _spline_curve(degree: int, pole_count: int, poles: str, knots: Floats) -> str:
    distinct = _distinct(knots)
    return f"7 0 0 {degree} {pole_count} {len(distinct)} {poles} {' '.join(distinct)}"


def _spline_surface(
    degrees: tuple[int, int], pole_counts: tuple[int, ...], poles: str, knots: tuple[Floats, Floats]
) -> str:
    u_knots, v_knots = map(_distinct, knots)
    counts = f"{pole_counts[0]} {pole_counts[1]} {len(u_knots)} {len(v_knots)}"
    return f"9 0 0 0 0 {degrees[0]} {degrees[1]} {counts} {poles} {' '.join(u_knots + v_knots)}"


def _distinct(knots: Floats) -> list[str]:
    """Each knot once, with its multiplicity."""
    return [f"{value!r} {count}" for value, count in Counter(knots.tolist()).items()]


def _numbers(*arrays: Floats) -> str:
    return " ".join([repr(value) for array in arrays for value in array.ravel().tolist()])


def _negated(number: str) -> str:
    return number[1:] if number[0] == "-" else "-" + number


def _rounded(poles: Floats) -> str:
    """As whole numbers with one exponent, which are written and read several times as fast."""
    largest = np.abs(poles).max() + 1e-9  # never zero, for the logarithm
    decimals = _DIGITS - 1 - math.floor(math.log10(largest))
    whole_numbers = np.rint(poles * 10.0**decimals).astype(np.int64)
    return (f"%de-{decimals} " * poles.size) % tuple(whole_numbers.ravel().tolist())
