"""Samples the curvature of Part edges of any kind, wire by wire."""

import math
from contextlib import suppress

import numpy as np
from FreeCAD import Vector

from ...geometry.core.errors import ContourError, require_at_most
from ...geometry.core.progress import tracked
from ...geometry.curves.curvature_profile import CurvatureProfile, curvature_profile
from .drawing import Drawing
from .splines import curve_from_edge

MOST_EDGES = 20_000


def curvature_profiles(drawing: Drawing, samples: int) -> list[CurvatureProfile]:
    """A profile of each chain. Those of a flat drawing are all seen from its plane's normal."""
    require_at_most(sum(map(len, drawing.chains)), MOST_EDGES, "edges")
    normal = None
    with suppress(ContourError):
        normal = np.array(drawing.plane.placement.Rotation.multVec(Vector(0, 0, 1)))
    total = sum(chain.length for chain in drawing.chains)
    return [
        curvature_profile(
            [curve_from_edge(edge) for edge in tracked(chain.edges)],
            chain.forward,
            math.ceil(samples * chain.length / total),
            closed=chain.closed,
            normal=normal,
        )
        for chain in drawing.chains
    ]
