"""Triangular Surface, the Bezier triangle: Sabin 3.2."""

import math

import numpy as np
import Part

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.arrays import Floats
from ..geometry.core.errors import ContourError, Remark, format_number, require_at_most
from ..geometry.core.tolerances import RESOLUTION
from ..geometry.surfaces.triangles import fill, patches
from ..geometry.surfaces.triangles.folds import doubling_back, require_unfolded
from ..geometry.surfaces.triangles.mesh import PatchMesh
from ..shapes.planes import from_vectors, to_vectors
from ..shapes.read.holes import Rim, find_rims, read_side
from ..shapes.write.sewing import sewn_in
from ..shapes.write.triangles import HIGHEST_DEGREE, face_of
from .base.argument_types import DocumentObject, LengthLike, PointsLike
from .base.context import Context
from .base.net_feature import NO_NET, ControlNet, NetFeature
from .base.properties import Property

_VISIBLE_CREASE = 0.1
"""In degrees. A tangent fill warns of more."""


def make_triangle_patch(
    points: PointsLike,
    *,
    tolerance: LengthLike = 0.01,
    tangent: bool = True,
    degree: int = 0,
    sew: bool = False,
) -> DocumentObject:
    """A Bezier triangle, from its control points or filling three edges.

    Control points come in rows of 1, 2, 3, ... from one corner, laid end to end. Edges are given
    as `(body, ["Edge2", "Edge5", "Edge9"])`, as a face or wire that has three, or as a shell with
    one three-sided hole.

    The keywords are for a fill. It keeps within `tolerance` of the edges and, if `tangent`,
    continues the faces beside them. A `degree` of 0 is chosen automatically. With `sew` the result
    includes those faces' shape, and is a solid if that closes it.
    """
    return TrianglePatch.create_from_points(
        points, Tolerance=tolerance, Tangent=tangent, Degree=degree, Sew=sew
    )


class TrianglePatch(NetFeature):
    NAME = "TrianglePatch"
    PROPERTIES = (
        Property(
            "Tolerance",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "How far the sides of a fill may be from its edges"),
            default=0.01,
            limits=(RESOLUTION, math.inf),
        ),
        Property(
            "Tangent",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Let a fill continue the faces beside its edges"),
            default=True,
        ),
        Property(
            "Degree",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "The degree of a fill; 0 is the lowest that serves"),
            limits=(0, fill.HIGHEST_DEGREE),
        ),
        Property(
            "Sew",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Sew a fill into the shape that has the hole"),
        ),
        Property(
            "Deviation",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "How far the sides of a fill are from its edges"),
            result=True,
        ),
        Property(
            "Crease",
            "Angle",
            QT_TRANSLATE_NOOP(
                "App::Property", "The largest angle between a fill and a face beside"
            ),
            result=True,
        ),
        Property(
            "Poles",
            "VectorList",
            QT_TRANSLATE_NOOP("App::Property", "The control points of the patch"),
            result=True,
        ),
    )

    def rims(self, obj: DocumentObject, context: Context) -> list[Rim] | None:
        """The edges to fill, or None if the patch is made from control points."""
        return find_rims(context.sources()) if obj.Base else None

    def control_net(self, obj: DocumentObject, context: Context) -> ControlNet:
        if self.rims(obj, context) and not obj.Poles:
            return NO_NET
        poles = from_vectors(obj.Poles) if obj.Poles else self._own_net(obj, context)
        return ControlNet(poles, patches.net_lines(patches.degree_of(poles)))

    def mesh(self, obj: DocumentObject, points: Floats) -> PatchMesh:
        require_unfolded(points[None], np.arange(len(points))[None], spare_corners=True)
        return PatchMesh.of_one(points)

    def build(self, obj: DocumentObject, context: Context) -> Part.Shape:
        obj.Poles, obj.Deviation, obj.Crease = [], 0, 0
        rims = self.rims(obj, context)
        if rims is None:
            (net,) = self.mesh(obj, self._own_net(obj, context)).nets
            context.warn(doubling_back(net, patches.net_triangles(patches.degree_of(net))))
        else:
            net = self._filling_net(obj, context, rims)
        obj.Poles = to_vectors(net)
        return (
            sewn_in(face_of(net), rims, obj.Deviation.Value) if rims and obj.Sew else face_of(net)
        )

    def _own_net(self, obj: DocumentObject, context: Context) -> Floats:
        points = self.points(obj, context).points
        require_at_most(len(points), patches.point_count(HIGHEST_DEGREE), "points of one patch")
        if patches.degree_for(len(points)) == 0:
            raise ContourError("one point makes no patch; give 3, 6, 10, ... points")
        return points

    def _filling_net(self, obj: DocumentObject, context: Context, rims: list[Rim]) -> Floats:
        sides = [read_side(rim) for rim in rims]
        found = fill.fill_hole(sides, obj.Tolerance.Value, tangent=obj.Tangent, degree=obj.Degree)
        creases = {name: math.degrees(angle) for name, angle in found.creases.items()}
        obj.Deviation, obj.Crease = found.deviation, max(creases.values(), default=0)
        context.warn(
            Remark(f"a crease of {format_number(angle)}° is left along this edge", name=name)
            for name, angle in creases.items()
            if obj.Tangent and angle > _VISIBLE_CREASE
        )
        return found.net
