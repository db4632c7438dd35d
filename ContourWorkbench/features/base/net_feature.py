"""The base class of surfaces that are shaped by a net of control points."""

from typing import NamedTuple

import numpy as np

from ...geometry.core.arrays import Floats, Integers
from ...geometry.surfaces.triangles import patches
from ...geometry.surfaces.triangles.mesh import PatchMesh
from .argument_types import DocumentObject
from .context import Context
from .points_feature import PointsFeature


class ControlNet(NamedTuple):
    """Rows of (x, y, z), and the pairs of their indices that are joined in a drawing."""

    points: Floats
    lines: Integers


NO_NET = ControlNet(np.zeros((0, 3)), np.zeros((0, 2), dtype=int))


class NetFeature(PointsFeature):
    COMMAND = "Contour_TriangularSurface"

    def control_net(self, obj: DocumentObject, context: Context) -> ControlNet:
        """The net to show, in the coordinates in which `build` works, even if it folds."""
        raise NotImplementedError

    def mesh(self, obj: DocumentObject, points: Floats) -> PatchMesh:
        """The surface that the object would be with these as its own points."""
        raise NotImplementedError

    def net(self, obj: DocumentObject) -> Integers:
        """For the mouse editor: the pairs of points to join."""
        return self.control_net(obj, Context(obj)).lines

    def preview(self, obj: DocumentObject, points: Floats) -> list[Floats]:
        """For the mouse editor: the outline of each patch of `mesh`."""
        rim = [patches.positions_along(side, np.linspace(0, 1, 9)) for side in range(3)]
        return list(patches.evaluate(self.mesh(obj, points).nets, np.concatenate(rim)))
