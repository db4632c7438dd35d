"""The base class of features that give each corner of a frame a radius (Kramer III.1)."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar

from ..._translation import QT_TRANSLATE_NOOP
from ...geometry.core.errors import ContourError, Remark
from ...geometry.outlines.rounding.corners import Growth
from ...geometry.outlines.rounding.radii import AUTO, KEYWORDS, Radius, RoundingOptions
from .argument_types import DocumentObject, RadiusLike
from .context import Context
from .corner_names import GONE, NamedFrame, renamed, vertices_by_name
from .feature import Feature
from .properties import Property, as_length

LENGTH = "length"


class CornerFeature(Feature):
    """A subclass implements `frames`, builds from `asked_radii`, and fills in `Radii`."""

    PROPERTIES: ClassVar[tuple[Property, ...]] = (
        Property(
            "Radius",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "The radius of every corner that has no entry"),
        ),
        Property(
            "RadiusMode",
            "Enumeration",
            QT_TRANSLATE_NOOP(
                "App::Property",
                "What a corner with no entry gets: its fair share, an arc that joins the one "
                "before or after it, or the length in Radius",
            ),
            choices=(*KEYWORDS, LENGTH),
        ),
        Property(
            "Corners",
            "Map",
            QT_TRANSLATE_NOOP(
                "App::Property", "By vertex name: a radius, auto, join_back or join_ahead"
            ),
        ),
        Property(
            "Rounding",
            "Float",
            QT_TRANSLATE_NOOP("App::Property", "The automatic radii, in percent of the fair share"),
            100.0,
            limits=(0, 100),
        ),
        Property(
            "Growth",
            "Enumeration",
            QT_TRANSLATE_NOOP("App::Property", "What neighbouring automatic corners keep equal"),
            choices=[rule.value for rule in Growth],
        ),
        Property(
            "ShrinkToFit",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Use the fair share where a radius does not fit"),
        ),
        Property(
            "Radii",
            "FloatList",
            QT_TRANSLATE_NOOP("App::Property", "The radius of each corner in turn, in millimetres"),
            result=True,
        ),
        Property("CornerMemory", "String", "", result=True, hidden=True),
    )

    def frames(self, obj: DocumentObject, context: Context) -> list[NamedFrame]:
        """The frames that the source gives. The corner table lists their corners, in this order."""
        raise NotImplementedError

    @staticmethod
    def radius_values(
        radius: RadiusLike, corners: Mapping[str, RadiusLike] | None
    ) -> dict[str, Any]:
        """The property values for the console's `radius` and `corners`."""
        if corners is not None and not isinstance(corners, Mapping):
            raise ContourError('corners must be a dictionary, such as {"Vertex3": 5}')
        general = as_radius(radius, "radius")
        return {
            "Radius": None if isinstance(general, str) else general,
            "RadiusMode": general if isinstance(general, str) else LENGTH,
            "Corners": {
                str(name): radius_text(value, name) for name, value in (corners or {}).items()
            },
        }

    def asked_radii(
        self,
        obj: DocumentObject,
        context: Context,
        frames: Sequence[NamedFrame],
        sharp: Iterable[tuple[int, int]] = (),
    ) -> list[list[Radius]]:
        """What is asked of each vertex of each frame. Entries first follow their vertices.

        The general radius passes over the `sharp` vertices, given by their frame and their index.
        """
        asked = [[self.general_radius(obj)] * len(frame.points) for frame in frames]
        for index, vertex in sharp:
            asked[index][vertex] = 0.0
        if not obj.Corners:
            obj.CornerMemory = ""
            return asked
        entries, obj.CornerMemory = renamed(obj.Corners, obj.CornerMemory, frames, obj)
        if entries != obj.Corners:
            obj.Corners = entries
        located, corners = vertices_by_name(frames), [set(frame.corners) for frame in frames]
        given: dict[tuple[int, int], Radius] = {}
        for name, text in entries.items():
            if name not in located:
                raise _unknown_name(name, text, frames)
            index, vertex = located[name]
            radius, place = as_radius(text, name), frames[index].points[vertex]
            if given.setdefault((index, vertex), radius) != radius:
                raise ContourError("this corner has two entries; remove one", place, name)
            if vertex not in corners[index] and radius not in (0, AUTO):
                context.warn([Remark(f"is no corner, so its radius {text} is unused", place, name)])
            asked[index][vertex] = radius
        return asked

    def general_radius(self, obj: DocumentObject) -> Radius:
        return obj.Radius.Value if obj.RadiusMode == LENGTH else obj.RadiusMode

    def rounding_options(self, obj: DocumentObject) -> RoundingOptions:
        return RoundingOptions(obj.Rounding / 100, Growth(obj.Growth), obj.ShrinkToFit)

    def arguments(self, obj: DocumentObject) -> dict[str, Any]:
        corners = {name: as_radius(text, name) for name, text in obj.Corners.items()}
        return super().arguments(obj) | {"radius": self.general_radius(obj), "corners": corners}

    def onChanged(self, obj: DocumentObject, name: str) -> None:
        """Whoever sets a radius wants to see it used."""
        replaying = "Restore" in obj.State or obj.Document.Transacting
        if name == "Radius" and not replaying and obj.RadiusMode != LENGTH:
            obj.RadiusMode = LENGTH


def as_radius(value: Any, what: str) -> Radius:
    if isinstance(value, str) and value.strip() in KEYWORDS:
        return value.strip()
    try:
        length = as_length(value, what)
    except ContourError:
        length = -1
    if length < 0:
        raise ContourError(
            f"{what} must be a length of zero or more, or one of {KEYWORDS}, not {value!r}"
        )
    return length


def radius_text(value: Any, what: str) -> str:
    """A radius as `Corners` stores it."""
    radius = as_radius(value, what)
    return radius if isinstance(radius, str) else f"{radius:.15g} mm"


def _unknown_name(name: str, text: str, frames: Sequence[NamedFrame]) -> ContourError:
    if name.startswith(GONE):
        return ContourError(
            f"this corner is gone from the source, so its radius {text} has no place; "
            "remove its entry from Corners, or undo the change",
            name=name.removeprefix(GONE),
        )
    return ContourError(
        f"the source has no such vertex; names look like {frames[0].name(0)!r}", name=name
    )
