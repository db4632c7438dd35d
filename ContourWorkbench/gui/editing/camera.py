"""Between points in space and pixels of a 3D view, for whole arrays and in double precision."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from FreeCAD import Placement, Vector
from numpy.typing import ArrayLike

from ...geometry.core.arrays import Complexes, Floats
from ...shapes.planes import moved

UP = np.array([0.0, 0.0, 1.0])

# Seen at less than about five degrees, a pixel spans too much of a plane to place a point by.
_LEAST_FACING = 0.08


@dataclass(frozen=True)
class Camera:
    """A pixel is x + iy from the view's top left corner. The camera looks down its own Z axis.

    `scale` is the pixels to a millimetre: everywhere, or in `perspective` at a depth of one.
    """

    placement: Placement
    centre: complex
    scale: float
    perspective: bool

    @staticmethod
    def of(view: Any, width: float, height: float, frame: Placement) -> Camera:
        """The view's camera, for points whose coordinates are relative to `frame`."""
        node, perspective = view.getCameraNode(), view.getCameraType() == "Perspective"
        position = Vector(*node.position.getValue().getValue())
        placement = frame.inverse().multiply(Placement(position, view.getCameraOrientation()))
        if perspective:
            extent = 2 * math.tan(node.heightAngle.getValue() / 2)
        else:
            extent = node.height.getValue()
        return Camera(
            placement, complex(width, height) / 2, min(width, height) / extent, perspective
        )

    @property
    def backward(self) -> Floats:
        """The unit vector from the scene towards the viewer."""
        return np.array(self.placement.Rotation.multVec(Vector(0, 0, 1)))

    def pixels(self, points: Floats) -> Complexes:
        """Where rows of (x, y, z) appear. Those behind a perspective camera land far outside."""
        seen = moved(points, self.placement.inverse())
        depths = np.maximum(-seen[..., 2], 1e-9) if self.perspective else 1
        return self.centre + (seen[..., 0] - 1j * seen[..., 1]) * self.scale / depths

    def pixel_size(self, point: Floats) -> float:
        """The millimetres that one pixel covers at a point."""
        depth = -moved(point, self.placement.inverse())[2] if self.perspective else 1
        return abs(float(depth)) / self.scale

    def on_plane(self, pixel: complex, origin: Floats, normal: Floats) -> Floats | None:
        """The point of a plane under a pixel; None if the plane is edge-on or out of sight."""
        offset = (pixel - self.centre) / self.scale
        aim = np.array([offset.real, -offset.imag, -1])
        start, through = moved(
            np.array([aim * (1, 1, 0) * (not self.perspective), aim]), self.placement
        )
        direction = (through - start) / np.linalg.norm(through - start)
        if abs(direction @ normal) < _LEAST_FACING:
            return None
        distance = (origin - start) @ normal / (direction @ normal)
        return None if self.perspective and distance <= 0 else start + distance * direction

    def along_line(self, pixel: complex, origin: Floats, direction: Floats) -> float | None:
        """How far along a unit `direction` from `origin` a pixel lies; None if it is end-on."""
        normal = self.backward - (self.backward @ direction) * direction
        size = float(np.linalg.norm(normal))
        point = self.on_plane(pixel, origin, normal / size) if size > _LEAST_FACING else None
        return None if point is None else float((point - origin) @ direction)


def rounded_to_pixels(values: ArrayLike, pixel_size: float) -> Floats:
    """Without the decimals that are finer than the mouse can aim."""
    return np.round(np.asarray(values), -math.floor(math.log10(pixel_size))) + 0.0
