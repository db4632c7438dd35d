"""What a feature reads and reports during one recompute."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from ..._translation import QT_TRANSLATE_NOOP
from ...geometry.core.errors import ContourError, Flaw, Remark
from ...geometry.drawings.reaches import DEFAULT_GAP, LARGEST_GAP
from ...shapes.planes import Plane
from ...shapes.read.drawing import Drawing
from ...shapes.read.sources import SourceShape
from .argument_types import DocumentObject
from .properties import Property
from .sources import read_sources

Placed = TypeVar("Placed", Remark, Flaw)

DRAWING_GAP = Property(
    "Gap",
    "Length",
    QT_TRANSLATE_NOOP(
        "App::Property", "Ends this far apart are joined, and nearer edges count once"
    ),
    DEFAULT_GAP,
    limits=(0, LARGEST_GAP),
)
"""For a feature whose user may set the gap."""

_MOST_WARNINGS = 20


class Context:
    """Reads an object's sources, in the coordinates of its container, and collects remarks.

    Once `plane` is known, a complex place in a remark or an error is shown as a point in space.
    """

    def __init__(self, obj: DocumentObject) -> None:
        self.obj = obj
        self.plane: Plane | None = None
        self._remarks: list[Remark] = []
        self._drawings: list[Drawing] = []

    @property
    def gap(self) -> float | None:
        """The `gap` of the object's drawings: its own, the usual one, or None for no repair."""
        if self.obj.Proxy.properties().get("Gap") is DRAWING_GAP:
            return float(self.obj.Gap.Value)
        return DEFAULT_GAP if getattr(self.obj, "Repairs", True) else None

    def sources(self, link_property: str = "Base") -> list[SourceShape]:
        links = getattr(self.obj, link_property)
        if not links:
            raise ContourError(f"{link_property} is empty, or its object was deleted; choose one")
        return read_sources(links, self.obj)

    def drawing(self, link_property: str = "Base") -> Drawing:
        return self.read(self.sources(link_property))

    def planar_drawing(self, link_property: str = "Base") -> Drawing:
        return self.read_planar(self.sources(link_property))

    def read_planar(self, sources: list[SourceShape]) -> Drawing:
        """As `read`, for a drawing that must be flat. Its plane becomes the context's."""
        drawing = self.read(sources)
        self.plane = drawing.plane
        return drawing

    def read(self, sources: list[SourceShape], *, flatten: bool = False) -> Drawing:
        """A drawing of these sources, whose mending is reported with the other remarks."""
        self._drawings.append(Drawing(sources, self.gap, flatten=flatten))
        return self._drawings[-1]

    def warn(self, remarks: Iterable[Remark]) -> None:
        self._remarks += remarks

    def warnings(self) -> list[str]:
        mended = [remark for drawing in self._drawings for remark in drawing.remarks]
        remarks = mended + self._remarks
        texts = [str(self.in_space(remark)) for remark in remarks[:_MOST_WARNINGS]]
        rest = len(remarks) - len(texts)
        return [*texts, f"and {rest} more"] if rest else texts

    def in_space(self, placed: Placed) -> Placed:
        if self.plane is None or not isinstance(placed.place, complex):
            return placed
        return replace(placed, place=self.plane.lifted(placed.place))
