"""Trace: the ink of a picture as lines and arcs (Kramer VI)."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import FreeCAD

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.arrays import Floats
from ..geometry.core.errors import ContourError, format_number
from ..geometry.core.tolerances import LARGEST_COORDINATE
from ..geometry.files.picture_files import read_picture
from ..geometry.outlines.outline import Outline
from ..geometry.pictures.coverage import INKS
from ..geometry.pictures.trace import TraceOptions, traced
from ..shapes.planes import Plane
from .base.argument_types import DocumentObject, FilePath, LengthLike
from .base.context import Context
from .base.curve_feature import OutlineFeature
from .base.properties import Property, as_path
from .base.sources import names_objects, offset_between

_SMALLEST_PIXEL = 1e-4
"""In mm. Below this, the pieces would be too short for FreeCAD's edges."""


def make_trace(
    image: FilePath | DocumentObject,
    width: LengthLike | None = None,
    *,
    centre_line: bool = False,
    threshold: float = 50,
    ink: str = "auto",
    speck: LengthLike = 0,
    tolerance: LengthLike = 0,
) -> DocumentObject:
    """The outlines of the ink in a picture file or an image plane, or else its `centre_line`.

    A file is copied into the document, with its lower left corner at the origin. `width` is that of
    the whole picture; by default the file's resolution or the plane's size gives it. `threshold` is
    the percentage of the way from paper to ink, whose levels are found for each part of the
    picture. `ink` is "auto", "dark" or "light". Marks and holes smaller than `speck` are dropped.
    For `speck` and `tolerance`, zero chooses what suits the picture.
    """
    source: dict[str, Any] = {"Base": image}
    if not names_objects(image):
        source = {"File": "" if image == "" else str(as_path(image, "image").absolute())}
    return Trace.create(
        **source,
        Width=width,
        CentreLine=centre_line,
        Threshold=threshold,
        Ink=ink,
        Speck=speck,
        Tolerance=tolerance,
    )


class PlacedPicture(NamedTuple):
    """Grey levels, with the lower left `corner` and the `size` that they have in the trace."""

    grey: Floats
    corner: complex
    size: complex


class Trace(OutlineFeature):
    NAME = "Trace"
    COMMAND = "Contour_Trace"
    PROPERTIES = (
        Property(
            "File",
            "File",
            QT_TRANSLATE_NOOP("App::Property", "The picture, of which the document keeps a copy"),
        ),
        Property(
            "Width",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "Of the whole picture; 0 keeps its own size"),
            limits=(0, LARGEST_COORDINATE),
        ),
        Property(
            "CentreLine",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Follow the pen's strokes instead of their edges"),
        ),
        Property(
            "Threshold",
            "Float",
            QT_TRANSLATE_NOOP(
                "App::Property", "Percent of the way from paper to ink; lower takes fainter lines"
            ),
            50.0,
            limits=(1, 99),
        ),
        Property(
            "Ink",
            "Enumeration",
            QT_TRANSLATE_NOOP("App::Property", "Whether the dark or the light parts are traced"),
            choices=tuple(INKS),
        ),
        Property(
            "Speck",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "Smaller marks and holes are dropped; 0 chooses"),
        ),
        Property(
            "Tolerance",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "How closely the arcs follow the ink; 0 chooses"),
        ),
        Property(
            "Deviation",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "The measured distance from the lines as found"),
            result=True,
        ),
        Property(
            "SpecksDropped",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "How many small marks and holes were left out"),
            result=True,
        ),
        Property("Copy", "FileIncluded", "", result=True, hidden=True),
        Property("CopiedFile", "String", "", result=True, hidden=True),
    )

    def arguments(self, obj: DocumentObject) -> dict[str, Any]:
        own = {"image": obj.Base[0][0] if obj.Base else obj.File, "width": obj.Width.Value or None}
        return super().arguments(obj) | own

    def build_outlines(self, obj: DocumentObject, context: Context) -> Sequence[Outline]:
        picture = placed_picture(obj)
        if obj.Base:
            plane = obj.Base[0][0]
            context.plane = Plane(offset_between(plane, obj).multiply(plane.Placement))
        least = _SMALLEST_PIXEL * picture.grey.shape[1]
        if picture.size.real < least or picture.size.imag <= 0:
            raise ContourError(f"width must be at least {format_number(least)} mm for this picture")
        options = TraceOptions(
            obj.CentreLine, obj.Threshold / 100, obj.Ink, obj.Speck.Value, obj.Tolerance.Value
        )
        trace = traced(picture.grey, picture.size, options)
        obj.Deviation = trace.deviation
        obj.SpecksDropped = trace.specks
        context.warn(trace.remarks)
        return [outline.translated(picture.corner) for outline in trace.outlines]


def is_image_plane(obj: FreeCAD.DocumentObject) -> bool:
    return obj.isDerivedFrom("Image::ImagePlane")


def placed_picture(obj: DocumentObject) -> PlacedPicture:
    """The picture of a Trace. A `File` that is new to it is copied into the document."""
    if obj.Base:
        return _plane_picture(obj)
    is_copied = bool(obj.Copy) and obj.File in (obj.CopiedFile, "")
    if not is_copied and not obj.File:
        raise ContourError("there is no picture; choose a PNG or JPEG file")
    picture = read_picture(Path(obj.Copy if is_copied else obj.File))
    if not is_copied:
        _keep_copy(obj)
    width = obj.Width.Value or picture.width
    rows, columns = picture.grey.shape
    return PlacedPicture(picture.grey, 0j, complex(width, width * rows / columns))


def _keep_copy(obj: DocumentObject) -> None:
    """FreeCAD moves a file that is in the document's own folder, so it is given one made there."""
    temporary = Path(obj.Document.getTempFileName("picture"))
    temporary.write_bytes(Path(obj.File).read_bytes())
    obj.Copy = str(temporary), f"{obj.Name}.picture"
    obj.CopiedFile = obj.File


def _plane_picture(obj: DocumentObject) -> PlacedPicture:
    """An image plane is centred on its origin, and shows its file without any orientation tag."""
    plane = obj.Base[0][0]
    if len(obj.Base) > 1 or not is_image_plane(plane):
        raise ContourError("image must be one image plane, or the path of a picture file")
    if not plane.ImageFile:
        raise ContourError("has no picture; give it a PNG or JPEG file", name=plane.Label)
    size = complex(plane.XSize.Value, plane.YSize.Value)
    if obj.Width.Value and size.real:
        size *= obj.Width.Value / size.real
    return PlacedPicture(read_picture(Path(plane.ImageFile), upright=False).grey, -size / 2, size)
