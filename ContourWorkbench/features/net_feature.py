"""The base class of surfaces that are shaped by a net of control points."""

from typing import NamedTuple

import numpy as np

from ..geometry.arrays import Floats, Integers
from .context import Context
from .points_feature import PointsFeature
from .sources import DocumentObject


class ControlNet(NamedTuple):
    """Rows of (x, y, z), and the pairs of their indices that are joined in a drawing."""

    points: Floats
    lines: Integers


NO_NET = ControlNet(np.zeros((0, 3)), np.zeros((0, 2), dtype=int))


class NetFeature(PointsFeature):
    COMMAND = "Contour_TriangularSurface"

    def net(self, obj: DocumentObject, context: Context) -> ControlNet:
        """The net to show, in the coordinates in which `build` works, even if it folds."""
        raise NotImplementedError
