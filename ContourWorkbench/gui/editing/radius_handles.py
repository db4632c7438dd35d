"""A handle on each corner of a Rounded object, which drags its radius."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...features.base.argument_types import DocumentObject
from ...features.base.context import Context
from ...features.base.corner_feature import radius_text
from ...features.base.corner_names import NamedFrame
from ...features.base.sources import container_placement
from ...geometry.core.arrays import Complexes, Floats
from ...geometry.core.errors import ContourError
from ...geometry.core.plane import in_space
from ...geometry.outlines.nearest import nearest_spans
from ...geometry.outlines.rounding.planar import PlanarFrame, Rounding
from ...geometry.outlines.rounding.radii import Radius
from ..fields import quantity_text
from ..overlay import caption
from .camera import UP, rounded_to_pixels
from .layers import BLUE, handles, polylines
from .tool import MOST_HANDLES, Pointer, Tool

# At a shallow corner the arc hardly moves as it grows, so there the handle lags the pointer.
_LEAST_TRAVEL = 40  # pixels from no radius to the largest


@dataclass(frozen=True)
class _Corner:
    named: NamedFrame
    frame: PlanarFrame
    asked: list[Radius]
    vertex: int
    radius: float

    @property
    def names(self) -> list[str]:
        return self.named.names(self.vertex)


class RadiusHandles(Tool):
    """A drag gives a corner its own radius, up to the largest that fits. A double click clears it.

    `points` are the handles, in the middle of each arc, relative to `frame`.
    """

    def __init__(self, obj: DocumentObject, view: Any, changed: Callable[[], None]) -> None:
        super().__init__(obj, view, changed)
        self.points: Floats = np.zeros((0, 3))
        self._corners: list[_Corner] = []
        self._held = 0
        self._largest = self._radius = 0.0

    def refresh(self) -> None:
        obj, context = self.obj, Context(self.obj)
        # With radii that shrink, the handles are there to mend one that does not fit.
        self._options = replace(obj.Proxy.rounding_options(obj), shrink_to_fit=True)
        self._corners = []
        points: list[Complexes] = [np.zeros(0, dtype=complex)]
        with suppress(ContourError):  # the panel shows it
            flat = obj.Proxy.flat_frames(obj, context, context.drawing())
            pairs = flat.frames
            self.frame = container_placement(obj).multiply(pairs[0][0].drawing.plane.placement)
            radii = obj.Proxy.flat_radii(obj, context, flat)
            if sum(len(named.corners) for named, _ in pairs) <= MOST_HANDLES:
                for (named, frame), asked in zip(pairs, radii, strict=True):
                    rounding = frame.rounded(asked, self._options)
                    points.append(_middles(frame, rounding, list(named.corners)))
                    self._corners += [
                        _Corner(named, frame, asked, vertex, float(rounding.radii[vertex]))
                        for vertex in named.corners
                    ]
        self.points = in_space(np.concatenate(points))
        self.layers.show(self.frame, handles(self.points, BLUE, "DIAMOND_FILLED", 11))

    def grab(self, pointer: Pointer) -> bool:
        index = self.handle_at(self.points, pointer)
        if index is None:
            return False
        corner = self._corners[index]
        self._held, self._radius = index, corner.radius
        self._largest = corner.frame.largest_radius(corner.asked, corner.vertex, self._options)
        return True

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        corner, camera, point = self._corners[self._held], self.camera(), self.points[self._held]
        before, after = (camera.on_plane(one.pixel, point, UP) for one in (start, pointer))
        if before is None or after is None or self._largest == 0:
            return
        bisector, pixel_size = corner.frame.bisectors[corner.vertex], camera.pixel_size(point)
        rate = max(abs(bisector), _LEAST_TRAVEL * pixel_size / self._largest)
        travel = (after - before) @ in_space(bisector) / abs(bisector)
        wanted = rounded_to_pixels(corner.radius + travel / rate, pixel_size / rate)
        self._preview(corner, float(np.clip(wanted, 0, self._largest)))

    def drop(self, dragged: bool) -> None:
        corner = self._corners[self._held]
        if self._radius == corner.radius:
            self.refresh()
        else:
            name = corner.names[0]
            self.commit(Corners=self._others(corner) | {name: radius_text(self._radius, name)})

    def double_click(self, pointer: Pointer) -> bool:
        index = self.handle_at(self.points, pointer)
        if index is not None:
            self.commit(Corners=self._others(self._corners[index]))
        return index is not None

    def _others(self, corner: _Corner) -> dict[str, str]:
        return {name: text for name, text in self.obj.Corners.items() if name not in corner.names}

    def _preview(self, corner: _Corner, radius: float) -> None:
        asked = [*corner.asked[: corner.vertex], radius, *corner.asked[corner.vertex + 1 :]]
        try:
            rounding = corner.frame.rounded(asked, self._options)
        except ContourError:
            return  # a neighbour that joins this arc would outgrow its own corner
        self._radius = radius
        point = in_space(_middles(corner.frame, rounding, [corner.vertex]))
        line = rounding.outline.polyline(self.camera().pixel_size(point[0]) / 2).vertices
        self.layers.show(
            self.frame,
            polylines([in_space(line)], BLUE, 2),
            handles(point, BLUE, "DIAMOND_FILLED", 11),
            caption(quantity_text(radius), point[0], BLUE),
        )


def _middles(frame: PlanarFrame, rounding: Rounding, corners: list[int]) -> Complexes:
    """The middle of the arc at each corner, or beside a curved arm, a point of it near that."""
    guesses = frame.vertices[corners] + frame.bisectors[corners] * rounding.radii[corners]
    spans = rounding.outline.spans[nearest_spans(rounding.outline.spans, guesses)[0]]
    return spans.points_at(np.clip(spans.fractions_of(guesses), 0, 1))
