"""The lines, arcs and polylines of a DXF file, read by FreeCAD's own importer in place of ezdxf."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import FreeCAD
import Part

from ...geometry.core.errors import ContourError
from ...geometry.core.progress import tracked
from ...geometry.files.dxf.figures import FigureList, Figures, Triple
from ...geometry.files.dxf.plain_copy import add_polyline_of, plain_copy
from ...geometry.files.dxf.records import Record

_PREFERENCES = "User parameter:BaseApp/Preferences/Mod"
_OWN_GROUP = "ContourDxfImport"


def read_with_freecad(batches: Sequence[Sequence[Record]]) -> list[Figures]:
    """The figures of each batch of curves."""
    with tempfile.TemporaryDirectory() as folder, _plain_options() as options:
        return [_figures(batch, Path(folder, "curves.dxf"), options) for batch in tracked(batches)]


@contextmanager
def _plain_options() -> Iterator[str]:
    """A group of preferences in place of the user's, which could scale or skip curves."""
    options = f"{_PREFERENCES}/{_OWN_GROUP}"
    group = FreeCAD.ParamGet(options)
    group.SetBool("dxfUseDraftVisGroups", False)
    group.SetBool("groupLayers", True)
    group.SetInt("DxfImportMode", 3)  # one compound, from FreeCAD 1.1 on
    try:
        yield options
    finally:
        del group
        FreeCAD.ParamGet(_PREFERENCES).RemGroup(_OWN_GROUP)


def _figures(records: Sequence[Record], file: Path, options: str) -> Figures:
    figures = FigureList()
    simple = []
    for record in records:
        # Of a polyline, FreeCAD loses the height and the joints, and fails on a repeated vertex.
        if record.kind.endswith("POLYLINE"):
            add_polyline_of(figures, record)
        elif not _is_speck(record):
            simple.append(record)
    if not simple:
        return figures.figures()
    file.write_text(plain_copy(simple), encoding="ascii")
    for edge in tracked(_imported_edges(file, options)):
        curve = edge.Curve
        first, last = edge.ParameterRange
        if isinstance(curve, Part.Line | Part.LineSegment):
            figures.add_line(_triple(curve.value(first)), _triple(curve.value(last)))
        else:
            axes = (_triple(axis * curve.Radius) for axis in (curve.XAxis, curve.YAxis))
            figures.add_conic(_triple(curve.Location), next(axes), next(axes), first, last - first)
    return figures.figures()


def _is_speck(record: Record) -> bool:
    """Whether it has no length, which FreeCAD takes for an error or for a whole circle."""
    if record.kind == "LINE":
        return record.point(10) == record.point(11)
    return record.number(40) == 0 or (
        record.kind == "ARC" and record.number(50) == record.number(51)
    )


def _imported_edges(file: Path, options: str) -> list[Part.Edge]:
    import Import

    active = FreeCAD.ActiveDocument
    scratch = FreeCAD.newDocument("DxfImport", hidden=True, temp=True)
    try:
        scratch.UndoMode = 0  # or closing it would end a task panel's transaction
        Import.readDXF(str(file), scratch.Name, False, options)
        shapes = [obj.Shape for obj in scratch.Objects if obj.isDerivedFrom("Part::Feature")]
        return [edge for shape in shapes for edge in shape.Edges]
    except (RuntimeError, Part.OCCError) as error:
        raise ContourError(
            f"FreeCAD's importer cannot read it ({error}); install the Python package ezdxf"
        ) from error
    finally:
        FreeCAD.closeDocument(scratch.Name)
        if active is not None:
            FreeCAD.setActiveDocument(active.Name)


def _triple(vector: FreeCAD.Vector) -> Triple:
    return vector.x, vector.y, vector.z
