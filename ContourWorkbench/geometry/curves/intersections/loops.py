"""Cuts a path at its crossings, and takes its loops out.

A path's parameter is a piece's number plus the fraction of it. A stretch is given by its range of
parameters. On a closed path one may end beyond the last piece, and then goes on through the first.
"""

import numpy as np

from ...core.arrays import Floats
from ...core.vectors import norms
from .. import bezier
from .paths import BezierPath

ParameterRange = tuple[float, float]

_NO_LENGTH = 1e-9
"""A shorter range of parameters is one cut that was found twice."""


def stretches_between(path: BezierPath, cuts: Floats) -> list[ParameterRange]:
    """The stretches into which the path falls when it is cut at these parameters."""
    count = len(path.pieces)
    if path.closed and len(cuts):
        bounds = np.append(np.sort(cuts), cuts.min() + count)
    else:
        bounds = np.concatenate([[0], np.sort(cuts), [count]])
    return _stretches(bounds[:-1], bounds[1:])


def stretches_without_loops(path: BezierPath, crossings: Floats) -> list[ParameterRange]:
    """What is left without the loops between these pairs of parameters. The stretches join up.

    The longest loop goes first, with all crossings on it, so the result does not depend on the
    direction or the start. Of the two sides of a closed path, the shorter is the loop.
    """
    count = len(path.pieces)
    loops = np.sort(crossings, axis=1)
    marks = bezier.projected(bezier.evaluate(path.pieces[:, None], np.linspace(0, 1, 9)))
    lengths = np.append(0, np.cumsum(norms(np.diff(marks, axis=1))))
    sizes = np.diff(np.interp(8 * loops, np.arange(len(lengths)), lengths))[:, 0]
    across_seam = path.closed & (sizes > lengths[-1] / 2)
    sizes[across_seam] = lengths[-1] - sizes[across_seam]

    order = loops.argsort(axis=None).argsort().reshape(loops.shape)
    gone, removed = np.zeros(loops.size, dtype=bool), []
    first, last = 0.0, float(count)
    for index in np.argsort(-sizes):
        start, end = order[index]
        if gone[start] or gone[end]:
            continue
        if across_seam[index]:
            gone[: start + 1] = gone[end:] = True
            first, last = loops[index]
        else:
            gone[start : end + 1] = True
            removed.append(tuple(loops[index]))
    bounds = np.concatenate([[first], np.ravel(sorted(removed)), [last]])
    return _stretches(bounds[0::2], bounds[1::2])


def _stretches(starts: Floats, ends: Floats) -> list[ParameterRange]:
    real = ends - starts > _NO_LENGTH
    return list(zip(starts[real].tolist(), ends[real].tolist(), strict=True))
