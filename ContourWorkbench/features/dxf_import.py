"""Import DXF: the lines and curves of a file, as one plain object for each layer."""

from collections.abc import Iterable

import FreeCAD

from .. import _hooks
from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.errors import ContourError
from ..geometry.files.dxf.reading import read_dxf
from ..shapes.read.dxf_importer import read_with_freecad
from ..shapes.write.figures import figures_to_shape
from .base.argument_types import DocumentObject, FilePath
from .base.documents import one_step
from .base.life_cycle import WARNINGS
from .base.properties import Property, as_path

_FILE_UNIT = Property(
    "FileUnit",
    "String",
    QT_TRANSLATE_NOOP("App::Property", "The unit in which the file's numbers were read"),
    result=True,
)


def import_dxf(
    path: FilePath, *, units: str = "auto", layers: str | Iterable[str] | None = None
) -> list[DocumentObject]:
    """The lines and curves of a DXF file in the active document: an object for each layer.

    Each is labelled by its layer, and does not follow the file. `layers` names those to read; by
    default, all that the file shows. `units` is "mm", "cm", "m", "in" or "ft". "auto" trusts the
    file unless it would be absurdly large. An uncertain unit and what was left out are printed,
    and kept in each object's `Warnings`.
    """
    file = as_path(path, "path")
    with _hooks.show_progress(file.name):
        drawing = read_dxf(file, units, _layer_names(layers), read_with_freecad)
        shapes = {layer: figures_to_shape(figures) for layer, figures in drawing.layers.items()}
    objects = []
    with one_step(None, "Import DXF") as document:
        for layer, shape in shapes.items():
            obj = document.addObject("Part::Feature", "Layer")
            obj.Label = layer
            obj.Shape = shape
            for declared, value in ((WARNINGS, drawing.remarks), (_FILE_UNIT, drawing.unit)):
                declared.add_to(obj)
                setattr(obj, declared.name, value)
            objects.append(obj)
        document.recompute(objects)
    for remark in drawing.remarks:
        FreeCAD.Console.PrintWarning(f"{file.name}: {remark}\n")
    return objects


def _layer_names(layers: object) -> list[str] | None:
    if layers is None:
        return None
    names = (
        list(layers) if isinstance(layers, Iterable) and not isinstance(layers, str) else [layers]
    )
    if not names or not all(isinstance(name, str) for name in names):
        raise ContourError(f"layers must name at least one layer, not {layers!r}")
    return list(map(str, names))
