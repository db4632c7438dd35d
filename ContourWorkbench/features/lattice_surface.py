"""Triangular Surface, the B-spline over a triangular lattice: Sabin 3.3."""

import os
from collections.abc import Sequence
from typing import Any, TypeGuard

import numpy as np
import Part

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.arrays import Floats
from ..geometry.core.errors import ContourError, require_at_most
from ..geometry.surfaces.triangles import patches
from ..geometry.surfaces.triangles.folds import doubling_back
from ..geometry.surfaces.triangles.lattice import MOST_POINTS, Lattice, leans_back
from ..geometry.surfaces.triangles.lattice_surfaces import cubic_surface, quartic_surface
from ..geometry.surfaces.triangles.mesh import PatchMesh
from ..shapes.planes import from_vectors
from ..shapes.write.triangles import shell_of
from .base.argument_types import DocumentObject, PointLike, PointsLike
from .base.context import Context
from .base.net_feature import ControlNet, NetFeature
from .base.points_feature import as_points
from .base.properties import Property
from .base.sources import names_objects

_SURFACES = {"curvature": quartic_surface, "slope": cubic_surface}


def make_lattice_surface(
    rows: PointsLike | Sequence[Sequence[PointLike]],
    *,
    continuity: str = "curvature",
    interpolate: bool = False,
    row_lengths: Sequence[int] = (),
    lean: str = "auto",
) -> DocumentObject:
    """A smooth shell of triangular patches, shaped by rows of control points.

    Rows may grow by one point each, then stay equal, then shrink by one each. They are lists of
    points, or one object for each row. Or they are laid end to end, as any `points`, and cut into
    `row_lengths`: by default 1, 2, 3, ...

    `continuity` is "curvature" for quartic patches or "slope" for cubic ones. With `interpolate`
    the surface passes through the points. Rows of equal length `lean` half a step "ahead" or
    "back" each; "auto" takes the way that makes the net's lines shorter.
    """
    if _is_nested(rows):
        own = [as_points(row) for row in rows]
        rows, row_lengths = np.concatenate(own), [len(row) for row in own]
    return LatticeSurface.create_from_points(
        rows, RowLengths=row_lengths, Continuity=continuity, Interpolate=interpolate, Lean=lean
    )


class LatticeSurface(NetFeature):
    NAME = "LatticeSurface"
    PROPERTIES = (
        Property(
            "RowLengths",
            "IntegerList",
            QT_TRANSLATE_NOOP(
                "App::Property", "How many points each row has; if empty, 1, 2, 3 and so on"
            ),
        ),
        Property(
            "Continuity",
            "Enumeration",
            QT_TRANSLATE_NOOP(
                "App::Property", "What is continuous: curvature (quartic) or only slope (cubic)"
            ),
            choices=tuple(_SURFACES),
        ),
        Property(
            "Interpolate",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Let the surface pass through the points"),
        ),
        Property(
            "Lean",
            "Enumeration",
            QT_TRANSLATE_NOOP("App::Property", "Which way rows of equal length are staggered"),
            choices=("auto", "ahead", "back"),
        ),
    )

    def arguments(self, obj: DocumentObject) -> dict[str, Any]:
        arguments = super().arguments(obj)
        return arguments | {"rows": arguments["points"]}

    def control_net(self, obj: DocumentObject, context: Context) -> ControlNet:
        points, lengths = self._rows(obj, context)
        return ControlNet(points, _lattice(points, lengths, obj.Lean).lines)

    def mesh(self, obj: DocumentObject, points: Floats) -> PatchMesh:
        lattice = _lattice(points, obj.RowLengths, obj.Lean)
        return _SURFACES[obj.Continuity](lattice, points, interpolate=obj.Interpolate)

    def build(self, obj: DocumentObject, context: Context) -> Part.Shape:
        points, lengths = self._rows(obj, context)
        lattice = _lattice(points, lengths, obj.Lean)
        context.warn(doubling_back(points, lattice.triangles))
        return shell_of(_SURFACES[obj.Continuity](lattice, points, interpolate=obj.Interpolate))

    def _rows(self, obj: DocumentObject, context: Context) -> tuple[Floats, Sequence[int]]:
        """The points, and the lengths of their rows if those are known."""
        if len(obj.Base) > 1 and not obj.RowLengths:
            whole = (source.shape for source in context.sources() if not source.elements)
            rows = [[vertex.Point for vertex in shape.Vertexes] for shape in whole]
            if len(rows) == len(obj.Base) and max(map(len, rows)) > 1:
                return from_vectors([point for row in rows for point in row]), list(map(len, rows))
        return self.points(obj, context).points, obj.RowLengths


def _lattice(points: Floats, lengths: Sequence[int], lean: str) -> Lattice:
    require_at_most(len(points), MOST_POINTS, "lattice points")
    lengths = lengths or range(1, patches.degree_for(len(points)) + 2)
    if sum(lengths) != len(points):
        raise ContourError(
            f"the row lengths add up to {sum(lengths)}, but there are {len(points)} points; "
            "correct the row lengths"
        )
    back = leans_back(lengths, points) if lean == "auto" else lean == "back"
    return Lattice(lengths, lean_back=back)


def _is_nested(rows: Any) -> TypeGuard[Sequence[Sequence[PointLike]]]:
    """Whether this is a list of lists of points."""
    if isinstance(rows, str | os.PathLike) or names_objects(rows):
        return False
    try:
        return any(len(row) == 0 or hasattr(row[0], "__len__") for row in rows[:2])
    except (TypeError, KeyError):
        return False
