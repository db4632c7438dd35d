"""A Job's memory of how each operation lay on the parts of the others, when the later was made."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import product

from ..features.base.argument_types import DocumentObject
from ..features.base.properties import Property
from ..geometry.outlines.outline import Outline
from ..geometry.programs.findings import Finding, finding
from ..geometry.programs.layout import APART, Lying, lying_of, strayed
from ..geometry.programs.work import Intent
from .entries import class_name, layers
from .intents import intent_of
from .outline_operation import OutlineOperation

_LAYOUTS = Property("FirstLayouts", "Map", "", result=True, hidden=True)
"""By the names of an operation and of one that makes parts, with a space between."""


def note_layouts(job: DocumentObject, new: DocumentObject) -> None:
    """Take it as meant how a `new` operation lies on the Job's parts, or others on its parts."""
    layouts = {}
    reader = _Reader()
    for key, (marker, maker) in _pairs(job.Operations.Group).items():
        if new in (marker, maker):
            lying = reader.lying(marker, maker)
            layouts[key] = APART if lying is None else lying.layout
    if layouts:
        if not hasattr(job, _LAYOUTS.name):
            _LAYOUTS.add_to(job)
        job.FirstLayouts = job.FirstLayouts | layouts


def layout_warnings(job: DocumentObject, entries: Sequence[DocumentObject]) -> Iterator[Finding]:
    """One for each of the entries that has come to lie on another's part since they were made."""
    layouts = getattr(job, _LAYOUTS.name, {})
    reader = _Reader()
    for key, (marker, maker) in _pairs(entries).items():
        lying = reader.lying(marker, maker) if key in layouts else None
        if lying is None:
            continue
        for index in strayed(layouts[key], lying.layout)[:1]:
            text = (
                f"cuts into the part of {maker.Label} here, and did not lie so when the operations "
                "were made; move one of the drawings, or if it is meant, make this operation anew"
            )
            place = lying.places[index]
            point = place.real, place.imag, reader.intent(marker).top
            yield finding("gouge", text, point, marker.Label, is_fault=False)


def _pairs(entries: Sequence[DocumentObject]) -> dict[str, tuple[DocumentObject, DocumentObject]]:
    """Each operation of ours that may cut into a part, with each that makes parts."""
    operations = [one for one in (layers(entry)[-1] for entry in entries) if _has_outlines(one)]
    makers = [one for one in operations if getattr(one, "CutSide", "") == "outside"]
    markers = [one for one in operations if one not in makers and one.Solid is None]
    return {f"{one.Name} {other.Name}": (one, other) for one, other in product(markers, makers)}


def _has_outlines(operation: DocumentObject) -> bool:
    """A carving's floor has only those of its V-bit's operation."""
    is_ours = isinstance(getattr(operation, "Proxy", None), OutlineOperation)
    if not is_ours or class_name(operation) == "CarvingFloor":
        return False
    return operation.isValid() and operation.Active and operation.Outline is not None


class _Reader:
    """Reads each operation's outlines once, and only if its box meets another's."""

    def __init__(self) -> None:
        self.intent: Callable[..., Intent] = cache(intent_of)
        self._parts: Callable[..., Sequence[Outline]] = cache(self._parts_of)

    def lying(self, marker: DocumentObject, maker: DocumentObject) -> Lying | None:
        """None if they plainly lie apart."""
        one, other = (operation.Outline.Shape.BoundBox for operation in (marker, maker))
        if one.XMin > other.XMax or other.XMin > one.XMax:
            return None
        if one.YMin > other.YMax or other.YMin > one.YMax:
            return None
        intent = self.intent(marker)
        parts = self._parts(maker)
        if not (intent.outlines and parts):
            return None
        return lying_of(intent.outlines, parts, clears=intent.clears)

    def _parts_of(self, maker: DocumentObject) -> Sequence[Outline]:
        if maker.Solid is None:
            return self.intent(maker).outlines
        deepest = maker.Proxy.stages(maker)[-1]
        return deepest.outlines if deepest.side == "outside" else []
