"""Newton's method on pairs of Bezier curves, to full precision.

`poles` (n, 2, order, 4) holds the pairs in homogeneous coordinates and `fractions` (n, 2) holds a
point of each curve. Fractions never leave [0, 1].
"""

from collections.abc import Callable

import numpy as np

from ...core.arrays import Floats, quotient
from ...core.vectors import across, dots, norms, units
from .. import bezier

_MOST_STEPS = 30
_CONVERGED = 1e-11
"""After so small a step of a fraction, the next would be lost in rounding."""


def gaps_at(poles: Floats, fractions: Floats) -> Floats:
    points = bezier.rational_derivatives(poles, fractions, 0)[0]
    return norms(points[:, 1] - points[:, 0])


def sines_at(poles: Floats, fractions: Floats) -> Floats:
    """The sine of the angle between the tangents."""
    tangents = units(bezier.rational_derivatives(poles, fractions, 1)[1])
    return norms(np.cross(tangents[:, 0], tangents[:, 1]))


def closest_fractions(poles: Floats, fractions: Floats) -> Floats:
    """Where the curves cross or pass closest. Each step goes to that point of their tangents."""
    return _iterate(_closing_steps, poles, fractions)


def parallel_fractions(poles: Floats, fractions: Floats) -> Floats:
    """Where the curves are abreast and parallel: a touch, which is a double root of the gap."""
    return _iterate(_aligning_steps, poles, fractions)


def _iterate(
    steps_of: Callable[[Floats, Floats], Floats], poles: Floats, fractions: Floats
) -> Floats:
    fractions, active = fractions.copy(), np.arange(len(poles))
    for _ in range(_MOST_STEPS):
        if len(active) == 0:
            break
        steps = steps_of(poles[active], fractions[active])
        fractions[active] = (fractions[active] + steps).clip(0, 1)
        active = active[np.abs(steps).max(axis=1) > _CONVERGED]
    return fractions


def _closing_steps(poles: Floats, fractions: Floats) -> Floats:
    (point, other), (a, b) = bezier.rational_derivatives(poles, fractions, 1).swapaxes(1, 2)
    normal = np.cross(a, b)
    wanted = quotient(dots(np.cross(other - point, b), normal), dots(normal, normal), 0)
    return _steps_abreast(wanted, other - point, a, b, fractions)


def _aligning_steps(poles: Floats, fractions: Floats) -> Floats:
    points, velocities, accelerations = bezier.rational_derivatives(poles, fractions, 2)
    tangents, speeds = units(velocities), norms(velocities)
    curvatures = quotient(across(accelerations, tangents), speeds[..., None] ** 2, 0)
    offset, parting = points[:, 1] - points[:, 0], curvatures[:, 0] - curvatures[:, 1]
    # How far the first tangent leans from the second curve's, at the point abreast of it.
    lean = across(tangents[:, 0], tangents[:, 1])
    lean += curvatures[:, 1] * dots(offset, tangents[:, 0])[:, None]
    wanted = quotient(-dots(lean, parting), dots(parting, parting) * speeds[:, 0], 0)
    return _steps_abreast(wanted, offset, velocities[:, 0], velocities[:, 1], fractions)


def _steps_abreast(
    wanted: Floats, offset: Floats, a: Floats, b: Floats, fractions: Floats
) -> Floats:
    """The `wanted` step along `a` as far as both ranges allow, and the step abreast along `b`."""
    s, t = fractions.T
    step_s = np.clip(wanted, -s, 1 - s)
    free_t = quotient(dots(step_s[:, None] * a - offset, b), dots(b, b), 0)
    step_t = np.clip(free_t, -t, 1 - t)
    back_s = quotient(dots(step_t[:, None] * b + offset, a), dots(a, a), 0)
    return np.column_stack([np.where(step_t == free_t, step_s, back_s.clip(-s, 1 - s)), step_t])
