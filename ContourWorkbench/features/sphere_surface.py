"""Triangular Surface, the closed surface on a regular polyhedron: Sabin 3.4."""

import numpy as np
import Part

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.arrays import Floats
from ..geometry.core.errors import ContourError, Remark
from ..geometry.core.vectors import norms
from ..geometry.surfaces.triangles.mesh import PatchMesh
from ..geometry.surfaces.triangles.spheres import POLYHEDRA, polyhedron_named
from ..shapes.planes import from_vectors, to_vectors
from ..shapes.write.triangles import shell_of
from .base.argument_types import DocumentObject, LengthLike, PointsLike
from .base.context import Context
from .base.net_feature import ControlNet, NetFeature
from .base.properties import Property, as_length


def make_sphere_surface(
    polyhedron: str = "icosahedron", points: PointsLike | None = None, *, radius: LengthLike = 10
) -> DocumentObject:
    """A smooth solid, shaped by one control point for each face of a regular polyhedron.

    The "tetrahedron" takes 4 points, the "octahedron" 8 and the "icosahedron" 20. They lie roughly
    like the corners of a tetrahedron, a cube or a dodecahedron, in any order. Without `points`,
    they lie exactly so, at `radius` from the origin.
    """
    if points is None:
        distance = as_length(radius, "radius")
        if distance <= 0:
            raise ContourError(f"radius must be more than 0, not {radius!r}")
        points = distance * polyhedron_named(str(polyhedron)).centres
    return SphereSurface.create_from_points(points, Polyhedron=polyhedron)


class SphereSurface(NetFeature):
    NAME = "SphereSurface"
    PROPERTIES = (
        Property(
            "Polyhedron",
            "Enumeration",
            QT_TRANSLATE_NOOP(
                "App::Property", "The layout of 20, 8 or 4 patches; changing it resets the points"
            ),
            choices=POLYHEDRA[::-1],
        ),
    )

    def control_net(self, obj: DocumentObject, context: Context) -> ControlNet:
        polyhedron, points = polyhedron_named(obj.Polyhedron), self.points(obj, context).points
        return ControlNet(points, polyhedron.order_of(points)[polyhedron.lines])

    def mesh(self, obj: DocumentObject, points: Floats) -> PatchMesh:
        polyhedron = polyhedron_named(obj.Polyhedron)
        return polyhedron.surface(points, polyhedron.order_of(points))

    def build(self, obj: DocumentObject, context: Context) -> Part.Shape:
        polyhedron, points = polyhedron_named(obj.Polyhedron), self.points(obj, context).points
        order = polyhedron.order_of(points)
        if (np.diff(order) < 0).any():
            context.warn(
                [Remark("the points fold in their own order, so they are joined by place")]
            )
        return Part.Solid(shell_of(polyhedron.surface(points, order)))

    def onChanged(self, obj: DocumentObject, name: str) -> None:
        """A finished object that gets another polyhedron starts from regular points of its size."""
        if name != "Polyhedron" or "Restore" in obj.State or obj.Document.Transacting:
            return
        is_new = obj.Shape.isNull() and self.failure is None
        if is_new or obj.Base or not obj.Points:
            return
        points, centres = from_vectors(obj.Points), polyhedron_named(obj.Polyhedron).centres
        if len(points) != len(centres):
            middle = points.mean(axis=0)
            obj.Points = to_vectors(middle + centres * norms(points - middle).mean())
