"""The plane on which a new curve is drawn."""

import sys

import FreeCAD
import numpy as np
from FreeCAD import Placement, Rotation, Vector

from ...features.base.argument_types import DocumentObject
from ...features.base.sources import global_placement
from ...geometry.core.arrays import Floats
from ...shapes.planes import moved
from .camera import Camera

_PRINCIPAL = (Rotation(), Rotation(Vector(1, 0, 0), 90), Rotation(Vector(1, 1, 1), 120))
_EDGE_ON = 0.2


def is_image(obj: DocumentObject) -> bool:
    return bool(obj.TypeId == "Image::ImagePlane")


def working_plane(document: FreeCAD.Document, camera: Camera, pixel: complex) -> Placement:
    """The plane for a first click at `pixel`, with a camera in the document's coordinates.

    That is the nearest image under it, or else Draft's working plane unless it is seen edge-on, or
    else whichever of the XY, XZ and YZ planes faces the viewer most.
    """
    hits = [
        (float(point @ camera.backward), global_placement(image))
        for image in document.Objects
        if is_image(image) and image.Visibility
        if (point := _on_image(image, camera, pixel)) is not None
    ]
    if hits:
        return max(hits, key=lambda hit: hit[0])[1]
    facing = max(_PRINCIPAL, key=lambda rotation: abs(_normal(rotation) @ camera.backward))
    chosen = _draft_plane()
    if chosen is None or abs(_normal(chosen.Rotation) @ camera.backward) < _EDGE_ON:
        return Placement(Vector(), facing)
    return chosen


def _normal(rotation: Rotation) -> Floats:
    return np.array(rotation.multVec(Vector(0, 0, 1)))


def _on_image(image: DocumentObject, camera: Camera, pixel: complex) -> Floats | None:
    placement = global_placement(image)
    point = camera.on_plane(pixel, np.array(placement.Base), _normal(placement.Rotation))
    if point is None:
        return None
    x, y, _ = np.abs(moved(point, placement.inverse()))
    return point if 2 * x <= float(image.XSize) and 2 * y <= float(image.YSize) else None


def _draft_plane() -> Placement | None:
    """Draft is slow to load, and unless it is loaded nobody has set its plane."""
    module = sys.modules.get("WorkingPlane")
    if hasattr(module, "get_working_plane"):
        plane = module.get_working_plane(update=False)  # type: ignore[union-attr]
        return None if plane.auto else plane.get_placement()
    plane = getattr(FreeCAD, "DraftWorkingPlane", None)
    return None if plane is None or plane.weak else plane.getPlacement()
