"""A sweep as a function of the rail's parameter."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats
from ...core.errors import Remark
from ...core.vectors import norms
from ...curves.moving_frame import MovingFrame
from ...curves.parameters import merged
from ...curves.space_curve import SpaceCurve
from .sections import Sections

DEFAULT_TOLERANCE = 1e-4

REACH_MARGIN = 1.003
"""Covers how far a surface can bulge between its samples."""


class Slices(NamedTuple):
    """Cross-sections: their points on the spine, their unit normals, and their poles from there."""

    spine: Floats
    normals: Floats
    offsets: Floats

    @property
    def poles(self) -> Floats:
        return self.spine[:, None] + self.offsets


@dataclass(frozen=True, eq=False)
class Sweep:
    """The surface R(s, t) of Patrikalakis 8.3.2, with the parameter of `rail` as s.

    It is smooth between the `breaks`, and has a continuous derivative between the `cuts`, which
    are among them. `axes_at` is given if one section moves in them, so faces may be exact.
    With `is_square`, all sections lie in the normal planes of the rail. No section is scaled by
    more than `magnification`. `rigid_frame` is given if one square section moves in it, unscaled
    and untwisted. `with_long_mitres` gives a sweep whose mitres beside curves fold less readily.
    `unmitred_at` is given if the slices are sheared towards mitres, and gives them without that.
    """

    rail: SpaceCurve
    sections: Sections
    slices_at: Callable[[Floats], Slices]
    cuts: Floats
    breaks: Floats
    axes_at: Callable[[Floats], tuple[Floats, Floats]] | None = None
    is_square: bool = False
    magnification: float = 1
    remarks: list[Remark] = field(default_factory=list)
    unmitred_at: Callable[[Floats], Slices] | None = None
    rigid_frame: MovingFrame | None = None
    with_long_mitres: Callable[[], Sweep] | None = None

    def sample_parameters(self, per_span: int) -> Floats:
        return merged(self.breaks, self.rail.sample_parameters(per_span))

    def reach(self) -> float:
        """A little more than the greatest distance of a section from the spine, without mitres."""
        slices_at = self.unmitred_at or self.slices_at
        samples = self.sample_parameters(4)
        batches = np.array_split(samples, 1 + len(samples) // 256)
        sampled = (self.sections.sampled(slices_at(batch).offsets) for batch in batches)
        return REACH_MARGIN * max(float(norms(points).max()) for points in sampled)
