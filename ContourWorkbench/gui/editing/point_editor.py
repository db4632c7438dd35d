"""Draws and edits the points of any `PointsFeature` that has a `preview`."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from FreeCAD import Placement

from ...features.base.argument_types import DocumentObject
from ...features.base.context import Context
from ...features.base.curve_feature import OutlineFeature
from ...features.base.points_feature import FollowedPoints
from ...features.base.sources import container_placement
from ...geometry.core.arrays import Complexes, Floats, quotient
from ...geometry.core.errors import ContourError
from ...geometry.core.plane import dot
from ...shapes.planes import from_vectors, moved, to_vectors
from .camera import UP, rounded_to_pixels
from .layers import BLUE, GREEN, GREY, ORANGE, handles, polylines
from .point_list import PointList
from .tool import MOST_HANDLES, REACH, Pointer, Tool
from .working_plane import working_plane

_FLAT = 1e-6


class PointEditor(Tool):
    """While `adding`, each click appends a point. At any time a point can be dragged.

    Points that follow a source can only be made sharp or smooth, and those of a net only moved.
    `shown` and `curve` are what the view shows, which is ahead of the object during a drag.
    """

    PICKING = False

    def __init__(self, obj: DocumentObject, view: Any, changed: Callable[[], None]) -> None:
        super().__init__(obj, view, changed)
        self.is_net = hasattr(obj.Proxy, "net")
        self.has_sharp = "Sharp" in obj.PropertiesList
        self.adding = self.resizable and not obj.Points
        self.selected: int | None = None
        self._stored = self.shown = self._grabbed = self._read()
        self.curve: list[Floats] = []
        self.keys |= {"S": self.toggle_sharp, "Del": self.delete, "Backspace": self.delete}

    @property
    def resizable(self) -> bool:
        """Whether points can be added and deleted."""
        return not (self.is_net or self.obj.Base) and len(self.obj.Points) <= MOST_HANDLES

    def refresh(self) -> None:
        self._stored = self._read()
        self.frame = container_placement(self.obj).multiply(
            Placement() if self.obj.Base else self.obj.Placement
        )
        if self.selected is not None and self.selected >= len(self._stored):
            self.selected = None
        self._show(self._stored)

    def set_adding(self, adding: bool) -> None:
        self.adding = adding and self.resizable
        self.changed()

    def toggle_sharp(self) -> None:
        if self.has_sharp and self.selected is not None:
            self._store(self._stored.toggled(self.selected))

    def delete(self) -> None:
        """Remove the selected point, and select the one before it."""
        if self.resizable and self.selected is not None:
            index = self.selected
            self.selected = max(index - 1, 0)
            self.adding |= len(self._stored) <= 2
            self._store(self._stored.without(index))

    def replace_points(self, points: Floats) -> None:
        """Start again from points in the coordinates of the object's container."""
        placement = self.obj.Proxy.placement_for(points)
        fresh = PointList(moved(points, placement.inverse()), np.zeros(len(points), bool), False)
        self.adding, self.selected = False, None
        self._store(fresh, Placement=placement)

    def hover(self, pointer: Pointer | None) -> None:
        if not self.adding or not len(self._stored):
            return
        trial = self._stored
        if pointer is not None:
            index = self.handle_at(trial.points, pointer)
            if self._closes(index):
                trial = replace(trial, closed=True)
            elif index is None:
                trial = self._appended(pointer)
        self._show(trial)

    def click(self, pointer: Pointer) -> None:
        if not self.adding:
            self.selected = None
            self.changed()
            return
        if self.handle_at(self._stored.points, pointer) is not None:
            self.set_adding(len(self._stored) < 2)  # a double click, whose first half added it
            return
        values = {}
        if not len(self._stored):
            self.frame = working_plane(self.obj.Document, self.camera(Placement()), pointer.pixel)
            values["Placement"] = container_placement(self.obj).inverse().multiply(self.frame)
        trial = self._appended(pointer)
        if trial is not self._stored:
            self.selected = len(trial) - 1
            self._store(trial, **values)

    def double_click(self, pointer: Pointer) -> bool:
        if self.adding or self.handle_at(self._stored.points, pointer) is None:
            return False
        self.toggle_sharp()
        return True

    def grab(self, pointer: Pointer) -> bool:
        self._grabbed, index = self._stored, self.handle_at(self._stored.points, pointer)
        if index is None and self.resizable and not self.adding:
            index = self._insert_under(pointer)
        if index is None:
            return False
        self.selected = index
        self._show(self._grabbed)
        return True

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        if self.obj.Base or self.selected is None:
            return
        origin = self._grabbed.points[self.selected]
        pixel = complex(self.camera().pixels(origin)) + pointer.pixel - start.pixel
        point = self._dragged_to(pixel, origin, upright=pointer.control)
        if point is not None:
            self._show(self._grabbed.moved(self.selected, point), dragged=self.selected)

    def drop(self, dragged: bool) -> None:
        if self.shown is not self._stored:
            self._store(self.shown)
        elif self.adding and not dragged and self._closes(self.selected):
            self.adding = False
            self._store(replace(self._stored, closed=True))
        else:
            on_last = not dragged and self.selected == len(self._stored) - 1 > 0
            self.set_adding(self.adding and not on_last)

    def _closes(self, index: int | None) -> bool:
        return index == 0 and len(self._stored) > 2 and "Closed" in self.obj.PropertiesList

    def _appended(self, pointer: Pointer) -> PointList:
        stored = self._stored
        level = stored.points[-1] if len(stored) else np.zeros(3)
        point = self._on_level(pointer.pixel, level)
        if point is None or len(stored) >= MOST_HANDLES:
            return stored
        return stored.inserted(len(stored), point, pointer.shift and self.has_sharp)

    def _insert_under(self, pointer: Pointer) -> int | None:
        """If the pointer is on the curve or between two points, hold a new point there."""
        camera, polygon = self.camera(), self._stored.polygon
        if len(polygon) < 2 or len(self._stored) >= MOST_HANDLES:
            return None
        found = [
            _nearest_on(line, camera.pixels(line), pointer.pixel) for line in (polygon, *self.curve)
        ]
        gap, _, point = min(found, key=lambda entry: entry[0])
        if gap > REACH:
            return None
        index = found[0][1] + 1
        self._grabbed = self._stored.inserted(index, point)
        return index

    def _dragged_to(self, pixel: complex, origin: Floats, upright: bool) -> Floats | None:
        """Flat points stay in their plane. Others move across the view, or `upright` along Z."""
        camera, spatial = self.camera(), not isinstance(self.obj.Proxy, OutlineFeature)
        if spatial and upright:
            rise = camera.along_line(pixel, origin, UP)
            return None if rise is None else origin + rise * UP
        flat = not self.is_net and np.ptp(self._grabbed.points[:, 2]) < _FLAT
        point = self._on_level(pixel, origin) if flat or not spatial else None
        if point is None and spatial:
            return camera.on_plane(pixel, origin, camera.backward)
        return point

    def _on_level(self, pixel: complex, level: Floats) -> Floats | None:
        camera = self.camera()
        point = camera.on_plane(pixel, level, UP)
        return (
            None
            if point is None
            else np.append(rounded_to_pixels(point[:2], camera.pixel_size(point)), level[2])
        )

    @cached_property
    def _followed(self) -> FollowedPoints:
        if self.has_sharp:
            with suppress(ContourError):  # the panel shows it
                return self.obj.Proxy.points(self.obj, Context(self.obj))
        return FollowedPoints(np.zeros((0, 3)))

    def _read(self) -> PointList:
        obj = self.obj
        if obj.Base:
            points, closed = self._followed
        else:
            points, closed = from_vectors(obj.Points), False
        points = points[:0] if len(points) > MOST_HANDLES else points
        sharp = np.isin(np.arange(len(points)), obj.Sharp if self.has_sharp else [])
        return PointList(points, sharp, closed or getattr(obj, "Closed", False))

    def _values(self, points: PointList) -> dict[str, Any]:
        """The properties that go with the points, of those that the object has."""
        values = {"Sharp": np.flatnonzero(points.sharp).tolist(), "Closed": points.closed}
        return {name: value for name, value in values.items() if hasattr(self.obj, name)}

    def _store(self, points: PointList, **values: Any) -> None:
        if self.obj.Base:
            self.commit(Sharp=self._values(points)["Sharp"])
        else:
            self.commit(Points=to_vectors(points.points), **self._values(points), **values)

    def _show(self, shown: PointList, dragged: int | None = None) -> None:
        self.shown, self.curve, points = shown, [], shown.points
        legs = [] if self.is_net or self.obj.Base else [shown.polygon]
        if self.is_net and shown is not self._stored:  # at rest, the object shows its own net
            with suppress(ContourError):
                legs = list(points[self.obj.Proxy.net(self.obj)])
        if len(points) > 1 and not self.obj.Base:
            with suppress(ContourError):  # the legs show the way until there is a curve again
                feature, trial = self.obj.Proxy, _Trial(self.obj, self._values(shown))
                self.curve = (
                    feature.preview(trial, points)
                    if dragged is None
                    else feature.drag_preview(trial, points, dragged)
                )
        self.layers.show(
            self.frame,
            polylines(legs, GREY, 1, dashed=True),
            polylines(self.curve, BLUE, 2),
            handles(points[:0] if self.selected is None else points[self.selected], GREEN, size=13),
            handles(points[~shown.sharp], BLUE),
            handles(points[shown.sharp], ORANGE, "SQUARE_FILLED"),
        )


class _Trial:
    """An object as it would be with other values for some properties."""

    def __init__(self, obj: DocumentObject, values: dict[str, Any]) -> None:
        vars(self).update(values, _obj=obj)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._obj, name)


def _nearest_on(line: Floats, pixels: Complexes, pixel: complex) -> tuple[float, int, Floats]:
    """For a polyline that appears at `pixels`: its gap to a pixel, the nearest leg, and point."""
    legs, offsets = np.diff(pixels), pixel - pixels[:-1]
    fractions = np.clip(quotient(dot(offsets, legs), dot(legs, legs), 0), 0, 1)
    gaps = np.abs(offsets - fractions * legs)
    leg = int(gaps.argmin())
    return float(gaps[leg]), leg, line[leg] + fractions[leg] * (line[leg + 1] - line[leg])
