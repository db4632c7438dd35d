"""How fair a curve is, and the choice of the fairest of several."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

import numpy as np

from ...core.arrays import Floats
from ...core.errors import require_one_of
from ...core.tolerances import FAIRED_KINK
from ...core.vectors import norms
from .. import curvature
from ..bspline import SplineCurve
from .local import LOCAL_METHODS

METHODS = ("global", *LOCAL_METHODS)

Spline = TypeVar("Spline")


class Fairness(NamedTuple):
    """The number of `inflections`, and the `largest_jump` of the curvature's slope, in 1/mm².

    `roughness` sums the square roots of all jumps, so that one tight bend does not hide the rest.
    A curve is `broken` if its curvature itself jumps. Corners count for none of the three.
    """

    inflections: int
    largest_jump: float
    roughness: float
    broken: bool

    @staticmethod
    def of(curve: SplineCurve, normal: Floats) -> "Fairness":
        smooth = curvature.joint_turns(curve)[1] < FAIRED_KINK
        _, before, after = curvature.derivatives_at_joints(curve, 3)
        slopes, bends = curvature.curvature_slopes, curvature.curvature_binormals
        jumps = norms(slopes(*after[1:]) - slopes(*before[1:]))[smooth]
        steps = norms(bends(*after[1:3]) - bends(*before[1:3]))[smooth]
        scale = norms(bends(*after[1:3])).max(initial=0) + 1 / np.ptp(curve.poles, axis=0).max()
        return Fairness(
            len(curvature.inflections(curve, normal)),
            float(jumps.max(initial=0)),
            float(np.sqrt(jumps).sum()),
            bool(steps.max(initial=0) > 1e-3 * scale),
        )

    @staticmethod
    def together(parts: Iterable["Fairness"]) -> "Fairness":
        inflections, jumps, roughness, broken = zip(Fairness(0, 0, 0, False), *parts, strict=True)
        return Fairness(sum(inflections), max(jumps), sum(roughness), any(broken))

    def improves_on(self, other: "Fairness") -> bool:
        """Fairer in some way that is worth moving the curve for, and in no way less fair."""
        if self.inflections > other.inflections:
            return False
        if other.broken and not self.broken:
            return True
        gain = self.inflections < other.inflections or self.roughness < 0.98 * other.roughness
        return gain and self.largest_jump <= other.largest_jump + 1e-12


def require_method(name: str) -> None:
    require_one_of(name, METHODS, "method")


def fairest_first(
    candidates: Iterable[Spline], judge: Callable[[Spline], Fairness], before: Fairness
) -> list[tuple[Spline, Fairness]]:
    """The candidates that are fairer than `before`; inflections count first, then roughness."""
    judged = ((candidate, judge(candidate)) for candidate in candidates)
    better = [pair for pair in judged if pair[1].improves_on(before)]
    return sorted(better, key=lambda pair: (pair[1].inflections, pair[1].roughness))
