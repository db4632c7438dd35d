"""The models of a Job that is made from a solid. Saved documents name this module and its classes.

The Job holds the solid itself, so that the stock, CAM's simulator and the export's check see it.
Beside it, each operation has a model of the faces and edges that were picked on that solid.
"""

import json

import Part
from FreeCAD import Placement, Rotation, Vector

from .._translation import QT_TRANSLATE_NOOP
from ..features.base.argument_types import DocumentObject, LengthLike
from ..features.base.context import Context
from ..features.base.documents import failure_of
from ..features.base.feature import Feature
from ..features.base.properties import Property
from ..features.base.sources import Links, container_placement, document_of
from ..features.offset import fit_tolerance
from ..geometry.core.errors import ContourError
from ..geometry.outlines.outline import Outline
from ..geometry.toolpaths.cutting import POCKET
from ..geometry.toolpaths.solids import stages
from ..geometry.toolpaths.solids.shadows import SAME_HEIGHT
from ..geometry.toolpaths.solids.stages import Staging
from ..shapes.planes import Plane
from ..shapes.read.drawing import Drawing
from ..shapes.read.fit_sources import fitted_outlines
from ..shapes.read.picks import Likeness, read_picks, recognised
from ..shapes.read.solids import Facing, SolidReader, facing
from .model import level_plane


def is_solid(obj: DocumentObject) -> bool:
    shape = Part.getShape(obj)
    return not shape.isNull() and shape.countElement("Solid") > 0


def picks_solids(links: Links) -> bool:
    """Whether the links name solids, or their elements. They must not mix those with drawings."""
    solid = {is_solid(obj) for obj in {obj for obj, _ in links}}
    if len(solid) > 1:
        raise ContourError("a solid and a drawing are picked together; machine each by itself")
    return solid == {True}


def picks_floors(links: Links) -> bool:
    """Whether only level faces are picked that look up from below the top of their solid."""
    for obj, names in links:
        shape = Part.getShape(obj)
        top = max(vertex.Z for vertex in Part.getShape(whole_of(obj)).Vertexes or shape.Vertexes)
        for name in names:
            face = shape.getElement(name) if name.startswith("Face") else None
            if face is None or facing(face) is not Facing.FLOOR:
                return False
            if top - SAME_HEIGHT < face.Vertexes[0].Z:
                return False
    return True


def whole_of(obj: DocumentObject) -> DocumentObject:
    """The Body of a feature, whose later features belong to the part too; or else the object."""
    body = obj.getParentGeoFeatureGroup()
    in_body = body is not None and body.isDerivedFrom("PartDesign::Body")
    return body if in_body and obj.isDerivedFrom("PartDesign::Feature") else obj


class _Model(Feature):
    COMMAND = "Contour_MachineOutline"

    @classmethod
    def _hidden(cls, links: Links) -> DocumentObject:
        """A new object outside any container, whose shape is in the document's coordinates."""
        obj = document_of(links).addObject(cls.TYPE, cls.NAME)
        cls().adopt(obj)
        obj.Base = links
        obj.Visibility = False
        return obj

    @staticmethod
    def _built(obj: DocumentObject) -> DocumentObject:
        obj.Document.recompute([obj], True)
        failure = failure_of(obj)
        if failure is not None:  # even in a preview, since CAM cannot make a Job of nothing
            raise failure
        return obj


class JobSolid(_Model):
    """Follows a solid wherever it is moved, which a Job's own copy of it would not."""

    NAME = "MachinedSolid"

    @classmethod
    def of(cls, solid: DocumentObject) -> DocumentObject:
        return cls._built(cls._hidden([(solid, ("",))]))

    def build(self, obj: DocumentObject, context: Context) -> Part.Shape:
        (source,) = context.sources()
        if source.shape.isNull() or not source.shape.Solids:
            raise ContourError("is no longer a solid; mend it", name=source.name)
        return Part.Compound(source.shape.Solids)


class SolidPicks(_Model):
    """The picked faces and edges, as they lie in the Job. For a whole solid, all its edges."""

    NAME = "MachinedFaces"
    PROPERTIES = (
        fit_tolerance(0.001),
        Property(
            "Solids",
            "LinkListGlobal",
            QT_TRANSLATE_NOOP(
                "App::Property", "The solids among the Job's models that were picked"
            ),
            hidden=True,
        ),
        Property("PickMemory", "String", "", result=True, hidden=True),
    )

    @classmethod
    def of(
        cls, links: Links, models: list[DocumentObject], tolerance: LengthLike
    ) -> DocumentObject:
        obj = cls._hidden([_on_last_feature(*link) for link in links])
        obj.Solids = list(dict.fromkeys(models))
        cls.properties()["Tolerance"].assign(obj, tolerance)
        return cls._built(obj)

    def build(self, obj: DocumentObject, context: Context) -> Part.Shape:
        known = {key: Likeness(*one) for key, one in json.loads(obj.PickMemory or "{}").items()}
        seen: dict[str, Likeness] = {}
        picked = []
        for (source, _), read in zip(obj.Base, context.sources(), strict=True):
            shape = read.shape
            shape.Placement = _into_job(source, obj.Solids).multiply(shape.Placement)
            for name in read.elements:
                key = f"{source.Name}.{name.lstrip('?')}"
                try:
                    seen[key] = recognised(shape, name, known.get(key))
                except ContourError as error:
                    raise ContourError(error.remark.message, name=source.Label) from None
                picked.append(shape.getElement(seen[key].name))
        obj.PickMemory = json.dumps(seen)
        return Part.Compound(_solid_of(obj).Edges if is_whole(obj) else picked)


def _on_last_feature(
    obj: DocumentObject, names: tuple[str, ...]
) -> tuple[DocumentObject, tuple[str, ...]]:
    """A Body's faces are numbered anew by each further feature, but its last feature's are not."""
    if "" in names:
        return whole_of(obj), ("",)
    is_body = obj.isDerivedFrom("PartDesign::Body")
    return (obj.Tip if is_body and obj.Tip is not None else obj), names


def model_of(solid: DocumentObject, models: list[DocumentObject]) -> DocumentObject | None:
    """The one of a Job's models that is this solid, or a copy of it."""
    for model in models:
        (original, *_) = getattr(model, "Objects", None) or [model]
        if isinstance(getattr(original, "Proxy", None), JobSolid) and original.Base:
            original = original.Base[0][0]
        if solid in (model, original):
            return model
    return None


def _into_job(source: DocumentObject, models: list[DocumentObject]) -> Placement:
    """From the document's coordinates to those in which the Job holds the source's solid."""
    solid = whole_of(source)
    model = model_of(solid, models)
    if model is None:
        raise ContourError("is no longer among the Job's models; machine it anew", name=solid.Label)
    if model is not solid and isinstance(getattr(model.Objects[0], "Proxy", None), JobSolid):
        return model.Placement
    own = container_placement(solid).multiply(Part.getShape(solid).Placement)
    return model.Placement.multiply(own.inverse())


def source_placement(model: DocumentObject) -> Placement:
    """From the document's coordinates to the Job's, for the source of an operation's model."""
    picks = picks_of(model)
    return model.Placement if picks is None else _into_job(picks.Base[0][0], picks.Solids)


def is_whole(picks: DocumentObject) -> bool:
    """Whether a `SolidPicks` stands for all of its solid."""
    return any("" in names or not names for _, names in picks.Base)


def _solid_of(picks: DocumentObject) -> Part.Shape:
    return Part.Compound([model.Shape for model in picks.Solids])


def picks_of(model: DocumentObject | None) -> DocumentObject | None:
    """The `SolidPicks` that an operation's model is a copy of, unless it is a flat drawing."""
    originals = getattr(model, "Objects", [])
    return next(
        (one for one in originals if isinstance(getattr(one, "Proxy", None), SolidPicks)), None
    )


class PickedSolid:
    """A solid in a Job with what was picked on it. A depth counts down from `height`."""

    def __init__(self, picks: DocumentObject) -> None:
        if picks.Shape.isNull():
            raise ContourError("the solid to cut was deleted, or has failed; machine it anew")
        self._tolerance = picks.Tolerance.Value
        self._shape = picks.Shape
        reader = SolidReader(_solid_of(picks), self._tolerance)
        elements = [] if is_whole(picks) else picks.Shape.SubShapes
        self.terrain = reader.terrain
        self.picks, self.height = read_picks(elements, reader)

    @property
    def plane(self) -> Plane:
        return Plane(Placement(Vector(0, 0, self.height), Rotation()))

    def staging(self, side: str, radius: float, allowance: float, lead: float) -> Staging:
        """What a cutter is to cut on a side, keeping an allowance, with leads of a radius."""
        reach = 2 * (radius + max(allowance, 0) + lead)
        if side == POCKET:
            return stages.pocket_stages(self.terrain, self.picks, reach)
        if side in ("inside", "outside"):
            return stages.wall_stages(self.terrain, self.picks, side, reach)
        outlines = self._picked_outlines(side)
        if side == "on":
            return stages.stages_on(self.terrain, outlines, self.height, radius)
        return stages.stages_beside(self.terrain, outlines, self.height, side, radius + allowance)

    def _picked_outlines(self, side: str) -> list[Outline]:
        if self.picks.is_whole:
            if side != "on":
                raise ContourError(f"a whole solid has no {side}; choose the side outside")
            return self.terrain.shadow(self.terrain.bottom).loops
        drawing = Drawing.of(self._shape)
        drawing.plane = level_plane(drawing)
        return list(fitted_outlines(drawing, self._tolerance).outlines)
