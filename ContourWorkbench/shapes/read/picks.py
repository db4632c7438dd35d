"""The faces and edges that were picked on a solid: finding them again, and what they stand for."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import Part
from FreeCAD import Placement
from scipy.spatial import cKDTree

from ...geometry.core.errors import ContourError
from ...geometry.toolpaths.level import level_height
from ...geometry.toolpaths.solids.shadows import SAME_HEIGHT
from ...geometry.toolpaths.solids.stages import PickedFloor, PickedRim, Picks
from .solids import Facing, SolidReader, edge_height, facing, in_plan, points_of

_RIM_PROBES = np.array([0.11, 0.5, 0.89])
_LEAST_SHARED_AREA = 1e-4


class Likeness(NamedTuple):
    """An element as it was last seen: its name, what sort it is, and its centre and size."""

    name: str
    sort: str
    measures: list[float]


def recognised(shape: Part.Shape, name: str, known: Likeness | None) -> Likeness:
    """The element of this name, or the `known` one if an edit has renumbered it.

    That is one that has not changed, or else the one of its name if it is still of its sort, or
    else the only one of its sort. Without any of these, it raises `ContourError`.
    """
    name = (name if known is None else known.name).lstrip("?")
    kind = name.rstrip("0123456789")
    if kind not in ("Face", "Edge"):
        raise ContourError(f"{name} cannot be cut; pick a face, an edge or the whole solid")
    local = shape.copy(False)
    local.Placement = Placement()
    elements = local.Faces if kind == "Face" else local.Edges
    heights = [vertex.Z for vertex in local.Vertexes]
    ends = {"top": max(heights), "bottom": min(heights)}

    def likeness(index: int) -> Likeness:
        return _likeness(f"{kind}{index + 1}", elements[index], ends)

    index = int(name.removeprefix(kind) or 0) - 1
    named = [likeness(index)] if 0 <= index < len(elements) else []
    if named and (known is None or _is_unchanged(named[0], known)):
        return named[0]
    if known is not None:
        alike = [one for one in map(likeness, range(len(elements))) if one.sort == known.sort]
        unchanged = [one for one in alike if _is_unchanged(one, known)]
        found = unchanged or [one for one in named if one in alike] or alike
        if len(found) == 1:
            return found[0]
    raise ContourError(f"no longer has the {name} that was picked; machine it anew")


def _likeness(name: str, element: Part.Shape, ends: dict[str, float]) -> Likeness:
    is_face = element.ShapeType == "Face"
    if not is_face and element.Degenerated:
        return Likeness(name, "point", [])
    sort = [(element.Surface if is_face else element.Curve).TypeId]
    if is_face:
        sort.append(facing(element).value)
    for end, height in ends.items():
        if any(abs(vertex.Z - height) < SAME_HEIGHT for vertex in element.Vertexes):
            sort.append(end)
    size = element.Area if is_face else element.Length
    return Likeness(name, " ".join(sort), [*element.CenterOfMass, size])


def _is_unchanged(one: Likeness, known: Likeness) -> bool:
    return one.sort == known.sort and np.allclose(one.measures, known.measures, rtol=0, atol=1e-5)


class ReadPicks(NamedTuple):
    """`height` is that from which a depth counts."""

    picks: Picks
    height: float


def read_picks(elements: Sequence[Part.Shape], reader: SolidReader) -> ReadPicks:
    """Elements of a solid, or of an earlier state of it, as floors and rims of the solid as it is.

    With no elements, or with its underside among them, the whole solid is picked.
    """
    terrain = reader.terrain
    floors: list[Part.Face] = []
    edges: list[Part.Edge] = []
    for element in elements:
        if element.ShapeType == "Edge":
            edges.append(_require_level(element))
        elif facing(element) is Facing.FLOOR:
            floors.append(element)
        elif facing(element) is Facing.CEILING:
            if terrain.bottom + SAME_HEIGHT < element.Vertexes[0].Z:
                raise ContourError(
                    "this face looks down, where no cutter reaches it; turn the part over",
                    tuple(element.CenterOfMass),
                )
            return ReadPicks(Picks(), terrain.top)
        else:
            edges += _rims_of(element)
    picks = Picks(_present_floors(floors, reader), _rims(edges, reader))
    height = max((height for height, _ in (*picks.floors, *picks.rims)), default=terrain.top)
    return ReadPicks(picks, terrain.top if height == terrain.bottom else height)


def _require_level(edge: Part.Edge) -> Part.Edge:
    level_height(points_of(edge))
    return edge


def _rims_of(face: Part.Face) -> list[Part.Edge]:
    """The level edges of a curved wall, such as a hole's. A plane is a part that lies askew."""
    rims = [edge for edge in face.Edges if edge_height(edge) is not None]
    rims = [edge for edge in rims if not isinstance(edge.Curve, Part.Line | Part.LineSegment)]
    if isinstance(face.Surface, Part.Plane) or not rims:
        level_height(np.vstack([points_of(edge) for edge in face.Edges if not edge.Degenerated]))
    return rims


def _present_floors(picked: list[Part.Face], reader: SolidReader) -> list[PickedFloor]:
    """The floors of the solid that share some area with these faces, by their heights."""
    found: dict[float, dict[int, Part.Face]] = defaultdict(dict)
    for face in picked:
        height = reader.level_of(face.Vertexes[0].Z)
        there = dict(enumerate(reader.floors_at(height)))
        near = {key: one for key, one in there.items() if _boxes_meet(one, face)}
        same = {key: one for key, one in near.items() if _is_same_face(one, face)}
        same = same or {
            k: one for k, one in near.items() if one.common(face).Area > _LEAST_SHARED_AREA
        }
        if not same:
            raise ContourError(
                "a later feature has covered or removed the face that was picked here; "
                "machine the solid anew",
                tuple(face.CenterOfMass),
            )
        found[height] |= same
    return [PickedFloor(z, reader.edges_in_plan(faces.values())) for z, faces in found.items()]


def _boxes_meet(one: Part.Face, other: Part.Face) -> bool:
    box = one.BoundBox
    box.enlarge(SAME_HEIGHT)
    return bool(box.intersect(other.BoundBox))


def _is_same_face(one: Part.Face, other: Part.Face) -> bool:
    return bool(abs(one.Area - other.Area) + (one.CenterOfMass - other.CenterOfMass).Length < 1e-6)


def _rims(edges: list[Part.Edge], reader: SolidReader) -> list[PickedRim]:
    """An edge beneath a chamfer or fillet stands for the wall above that."""
    if not edges:
        return []
    probes = np.vstack([points_of(edge, _RIM_PROBES) for edge in edges])
    tree = cKDTree(probes)
    for face in reader.overhangs():
        own = [points_of(edge, _RIM_PROBES) for edge in face.Edges if edge_height(edge) is not None]
        if own and tree.query(np.vstack(own))[0].min() < SAME_HEIGHT:
            probes = np.vstack([probes, *own])
    heights = np.array([reader.level_of(round(z, 6)) for z in probes[:, 2].tolist()])
    return [PickedRim(z, in_plan(probes[heights == z])) for z in np.unique(heights).tolist()]
