"""Marks the flaws of a drawing in the 3D view, for as long as a panel is open."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

import FreeCAD
import numpy as np
from FreeCAD import Placement

from ..geometry.core.arrays import Floats
from ..geometry.core.errors import CROSSING, DOUBLE, GAP, OPEN_END, SPECK, ContourError, Flaw
from ..geometry.core.plane import in_space
from ..shapes.planes import moved
from .editing.layers import Layers, handles, view_of
from .overlay import Colour, Node, caption

COLOURS = {
    GAP: (0.0, 0.65, 0.25),
    DOUBLE: (0.05, 0.4, 0.9),
    SPECK: (0.45, 0.45, 0.45),
    CROSSING: (0.85, 0.2, 0.85),
    OPEN_END: (0.9, 0.1, 0.1),
}

_SHAPES = {DOUBLE: "SQUARE_FILLED", CROSSING: "DIAMOND_FILLED", OPEN_END: "SQUARE_FILLED"}
_MARKER_SIZE = 11
_VIEW_IN_FLAWS = 40
_VIEW_HEIGHTS = (0.5, 20.0)  # millimetres: the closest and the widest look at a flaw


class FlawMarks:
    """Coloured markers in front of everything else. Put `remove` on the panel's `cleanup`.

    `colours` has one for each kind. Without a 3D view it shows nothing.
    """

    def __init__(self, document: FreeCAD.Document, colours: Mapping[str, Colour] = COLOURS) -> None:
        self._colours = colours
        self.flaws: list[Flaw] = []
        self._frame = Placement()
        self._layers: Layers | None = None
        with suppress(ContourError):
            self._view = view_of(document)
            self._layers = Layers(self._view, picking=True)

    def show(self, flaws: Sequence[Flaw], frame: Placement | None = None) -> None:
        """Replace the marks. Places are relative to `frame`, or else to the document."""
        self.flaws = list(flaws)
        self._frame = Placement() if frame is None else frame
        self._draw()

    def show_refusal(self, error: object) -> None:
        """Mark the flaws that an error blames; None, or any other error, clears the marks."""
        self.show(error.flaws if isinstance(error, ContourError) else [])

    def zoom_to(self, index: int) -> None:
        """Name the flaw with this index, and bring it to the middle of the view, close up."""
        if self._layers is None:
            return
        flaw = self.flaws[index]
        self._draw(caption(flaw.kind, _point(flaw), self._colours[flaw.kind]))
        height = float(np.clip(_VIEW_IN_FLAWS * flaw.size or np.inf, *_VIEW_HEIGHTS))
        camera = self._view.getCameraNode()
        if hasattr(camera, "heightAngle"):
            camera.focalDistance.setValue(height / 2 / np.tan(camera.heightAngle.getValue() / 2))
        else:
            camera.height.setValue(height)
        way_back = -np.array(self._view.getViewDirection()) * camera.focalDistance.getValue()
        camera.position.setValue(*(moved(_point(flaw), self._frame) + way_back).tolist())

    def remove(self) -> None:
        if self._layers is not None:
            self._layers.remove()
            self._layers = None

    def _draw(self, *captions: Node) -> None:
        if self._layers is None:
            return
        markers = []
        for kind, colour in self._colours.items():
            points = np.array([_point(flaw) for flaw in self.flaws if flaw.kind == kind])
            markers.append(
                handles(points, colour, _SHAPES.get(kind, "CIRCLE_FILLED"), _MARKER_SIZE)
            )
        self._layers.show(self._frame, *markers, *captions)


def _point(flaw: Flaw) -> Floats:
    if isinstance(flaw.place, complex):
        return in_space(np.array(flaw.place))
    return np.array(list(flaw.place), dtype=float)
