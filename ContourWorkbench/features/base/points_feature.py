"""The base class of features that are shaped by a list of points."""

import os
from contextlib import suppress
from typing import Any, ClassVar, NamedTuple

import FreeCAD
import numpy as np

from ..._translation import QT_TRANSLATE_NOOP
from ...geometry.core.arrays import Complexes, Floats
from ...geometry.core.errors import ContourError, Remark, format_number, require_at_most
from ...geometry.core.tolerances import SAME_POINT, require_coordinates
from ...geometry.files.point_files import read_point_file, read_points
from ...shapes.planes import Plane, from_vectors, moved, to_vectors
from .argument_types import DocumentObject
from .context import Context
from .feature import Feature
from .properties import Property, as_direction
from .sources import names_objects, offset_between

MOST_POINTS = 1_000_000


class FollowedPoints(NamedTuple):
    """Rows of (x, y, z). `closed` is true if they are the vertices of one closed wire."""

    points: Floats
    closed: bool = False


class PointsFeature(Feature):
    """Follows the vertices of `Base`, or else holds `Points` of its own, relative to its Placement.

    It combines with the other base classes: `class ArcSpline(PointsFeature, OutlineFeature)`.
    """

    PROPERTIES: ClassVar[tuple[Property, ...]] = (
        Property(
            "Points",
            "VectorList",
            QT_TRANSLATE_NOOP(
                "App::Property", "The points, relative to Placement, if Base is empty"
            ),
        ),
        Property("FileRemarks", "StringList", "", result=True, hidden=True),
    )

    @classmethod
    def create_from_points(cls, points: Any, **values: Any) -> DocumentObject:
        """`create`, from vectors, tuples, an array, a point file, or objects to follow.

        A file is read once. Flat points for a curve are stored in their plane, as its Placement.
        """
        if names_objects(points):
            return cls.create(Base=points, **values)
        if isinstance(points, str | os.PathLike):
            points, remarks = read_point_file(points)
            values["FileRemarks"] = [str(remark) for remark in remarks]
        rows = as_points(points)
        placement = cls.placement_for(rows)
        local = to_vectors(moved(rows, placement.inverse()))
        for declared in cls._directions():
            if values.get(declared.name) is not None:
                direction = as_direction(values[declared.name], declared.keyword)
                values[declared.name] = placement.Rotation.inverted().multVec(direction)
        return cls.create(Points=local, Placement=placement, **values)

    @classmethod
    def placement_for(cls, points: Floats) -> FreeCAD.Placement:
        """The Placement that `create_from_points` gives an object with these points."""
        if cls.TYPE == "Part::Part2DObjectPython" and len(points):
            with suppress(ContourError):
                return Plane.of_points(points).placement
        return FreeCAD.Placement()

    def points(self, obj: DocumentObject, context: Context) -> FollowedPoints:
        """The points, in the coordinates in which `build` works."""
        if not obj.Base and not obj.Points:
            raise ContourError("there are no points, or their source was deleted; give some")
        found = _vertices(obj, context) if obj.Base else FollowedPoints(from_vectors(obj.Points))
        require_coordinates(found.points)
        context.warn(Remark(text) for text in obj.FileRemarks)
        return found

    def planar_points(self, obj: DocumentObject, context: Context) -> tuple[Complexes, bool]:
        """`points` that must be flat, as x + iy. Their plane becomes the context's."""
        points, closed = self.points(obj, context)
        if obj.Base:
            context.plane = Plane.of_points(points, context.sources()[0].shape.Placement)
            return context.plane.flattened(points), closed
        context.plane, heights = Plane(obj.Placement), np.abs(points[:, 2])
        if heights.max() > SAME_POINT:
            raise ContourError(
                f"the points are not flat: this one lies {format_number(heights.max())} mm off "
                "the plane; move it into the plane",
                moved(points[heights.argmax()], obj.Placement),
                f"point {heights.argmax()}",
            )
        return points[:, 0] + 1j * points[:, 1], closed

    def arguments(self, obj: DocumentObject) -> dict[str, Any]:
        own = [tuple(point) for point in moved(from_vectors(obj.Points), obj.Placement).tolist()]
        arguments = super().arguments(obj) | {"points": obj.Base or own}
        for declared in self._directions():
            stored = declared.read(obj)
            direction = stored if obj.Base else obj.Placement.Rotation.multVec(stored)
            arguments[declared.keyword] = tuple(direction) if direction.Length else None
        return arguments

    def preview(self, obj: DocumentObject, points: Floats) -> list[Floats]:
        """Polylines that show the result for other points, if the mouse editor serves this kind."""
        raise NotImplementedError

    def drag_preview(self, obj: DocumentObject, points: Floats, dragged: int) -> list[Floats]:
        """As `preview`, but it may leave out what the move of that one point does not change."""
        return self.preview(obj, points)

    @classmethod
    def _directions(cls) -> list[Property]:
        """Vectors, such as end tangents, are stored in the coordinates of the points."""
        return [declared for declared in cls.properties().values() if declared.kind == "Vector"]


def as_points(points: Any) -> Floats:
    """Rows of (x, y, z), from vectors, pairs, triples, an array, or the path of a point file."""
    if isinstance(points, str | os.PathLike):
        return read_points(points)
    try:
        require_at_most(len(points), MOST_POINTS, "points")
        if not isinstance(points, np.ndarray):
            points = [(*point, 0) if len(point) == 2 else tuple(point) for point in points]
        rows = np.array(points if len(points) else np.zeros((0, 3))).astype(
            float, casting="same_kind"
        )
    except ContourError:
        raise
    except (TypeError, ValueError):
        rows = np.zeros(0)
    if rows.ndim != 2 or rows.shape[1] not in (2, 3):
        raise ContourError(
            "points must be vectors, rows of (x, y) or (x, y, z), a document object, or a path"
        )
    require_coordinates(rows)
    return np.pad(rows, ((0, 0), (0, 3 - rows.shape[1])))


def _vertices(obj: DocumentObject, context: Context) -> FollowedPoints:
    """Along the wire if the sources are one; else in the order of the sources' vertices."""
    sources = context.sources()
    parts = [part for source in sources for part in source.parts() if not part.isNull()]
    if parts and all(part.countElement("Edge") for part in parts):
        chain, *others = context.read(sources).chains
        if not others:
            return FollowedPoints(chain.joints[: len(chain) + (not chain.closed)], chain.closed)
        context.warn([Remark("the source is several wires; its vertices are taken as numbered")])
    points = [vertex.Point for part in parts for vertex in part.Vertexes]
    for cloud in (source for source, _ in obj.Base if source.isDerivedFrom("Points::Feature")):
        offset = offset_between(cloud, obj)
        points += [offset.multVec(point) for point in cloud.Points.Points]
    if not points:
        raise ContourError("the source has no vertices; select points, a sketch or a wire")
    require_at_most(len(points), MOST_POINTS, "points")
    return FollowedPoints(from_vectors(points))
