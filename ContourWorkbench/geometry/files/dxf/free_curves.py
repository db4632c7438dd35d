"""Ellipses and splines as figures, straight from their records.

Importers disagree about them: FreeCAD's closes an elliptic arc, and the curve that ezdxf draws
through fit points depends on its release.
"""

import math
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Floats
from ...core.errors import ContourError
from ...core.progress import tracked
from ...core.vectors import norms, units
from ...curves.bspline import SplineCurve
from .figures import FigureList, Figures
from .records import NORMAL, Record
from .splines import spline_of_poles, spline_through

FREE_CURVES = ("ELLIPSE", "SPLINE")

_ROUNDED_TURN = 1e-5
"""Files give 2π to as few as five decimals. An ellipse this near to a whole turn is whole."""
_POLE = 10
_FIT_POINT = 11
_START_TANGENT = 12
_END_TANGENT = 13
_KNOT = 40
_WEIGHT = 41
_DEGREE = 71
_CLOSED = 1 | 2
_LARGEST_NUMBER = 1e15


def read_free_curves(records: Sequence[Record]) -> Figures:
    """The figures of those records that are `FREE_CURVES`."""
    figures = FigureList()
    for record in tracked(records):
        if record.kind == "ELLIPSE":
            _add_ellipse(figures, record)
        elif record.kind == "SPLINE":
            figures.splines.append(_spline(record))
    return figures.figures()


def _add_ellipse(figures: FigureList, record: Record) -> None:
    record.require(10, 20, 11, 21, 40)
    major = np.array(record.point(11))
    normal = np.array(record.point(NORMAL, default_z=1))
    across = units(np.cross(normal if normal.any() else (0, 0, 1), major))
    minor = across * norms(major) * record.number(40)
    first = record.number(41)
    sweep = (record.number(42, math.tau) - first) % math.tau
    if min(sweep, math.tau - sweep) < _ROUNDED_TURN:
        sweep = math.tau
    figures.add_conic(record.point(10), record.point(11), tuple(minor.tolist()), first, sweep)


def _spline(record: Record) -> SplineCurve:
    poles = _points(record, _POLE)
    fit_points = _points(record, _FIT_POINT)
    tangents = np.array([record.point(_START_TANGENT), record.point(_END_TANGENT)])
    knots = np.array(record.numbers(_KNOT))
    weights = np.array(record.numbers(_WEIGHT))
    degree = int(record.number(_DEGREE, 3))
    closed = record.flag(_CLOSED)
    try:
        if len(fit_points) and not len(poles):
            return spline_through(fit_points, *tangents, closed=closed)
        return spline_of_poles(poles, degree, knots, weights, closed=closed)
    except ContourError as error:
        raise record.damage(error.remark.message) from None


def _points(record: Record, code: int) -> Floats:
    x, y, z = (record.numbers(code + step) for step in (0, 10, 20))
    if len(y) != len(x) or len(z) not in (0, len(x)):
        raise record.damage("has a point that lacks a coordinate")
    points = np.column_stack([x, y, z or np.zeros(len(x))])
    if (np.abs(points) > _LARGEST_NUMBER).any():
        raise record.damage("has a point at an absurd distance")
    return points
