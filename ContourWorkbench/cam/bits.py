"""Tool bits: what shape one has, and how each release of FreeCAD makes one or finds its library."""

import json
import math
import re
from pathlib import Path
from typing import Any, NamedTuple

from ..features.base.argument_types import DocumentObject
from ..features.base.properties import as_length
from ..geometry.core.errors import ContourError, format_number
from ..geometry.programs.cutters import Cutter
from .releases import HAS_TOOL_FACTORY, cam_module

END_MILL_LABEL = "End mill"

_NO_SIDE_CUTTERS = ("drill", "probe", "reamer", "tap")
_FINEST_TIP = 1e-4  # the sketch of FreeCAD's V-bit cannot have a tip of no width


class LibraryBit(NamedTuple):
    """A bit's file. `number` is the tool's in a library that lists it, or else 0."""

    name: str
    path: str
    diameter: float
    kind: str
    number: int = 0

    @property
    def cuts_sideways(self) -> bool:
        return self.kind not in _NO_SIDE_CUTTERS


def is_bit(obj: Any) -> bool:
    return hasattr(obj, "BitBody") and hasattr(obj, "Diameter")


def inputs_of(obj: DocumentObject) -> list[DocumentObject]:
    """All that an object depends on, but for the bodies that only picture its tool bits.

    FreeCAD 1.1 builds those anew after the recompute, and leaves them marked as changed.
    """
    involved = obj.OutListRecursive
    bodies = [one.BitBody for one in involved if is_bit(one) and one.BitBody is not None]
    pictures = {part for body in bodies for part in (body, *body.OutListRecursive)}
    return [one for one in involved if one not in pictures]


def kind_of(bit: DocumentObject) -> str:
    """The name of its shape in small letters alone, such as "endmill", "vbit" or "ballend"."""
    return _plain_kind(getattr(bit, "ShapeType", "") or getattr(bit, "ShapeName", ""))


def _plain_kind(name: str) -> str:
    return re.sub("[^a-z]", "", Path(name).stem.lower())


def cutter_of(bit: DocumentObject) -> Cutter:
    """The shape of a bit. One that is not known counts as an end mill of its full diameter."""
    kind = kind_of(bit)
    radius = float(bit.Diameter) / 2
    flutes = _size(bit, "CuttingEdgeHeight") or math.inf
    if kind == "ballend":
        return Cutter(radius, corner_radius=radius, flutes=flutes)
    if kind == "bullnose":
        # Before 1.1, FreeCAD gives the radius of the flat instead.
        older = hasattr(bit, "FlatRadius")
        corner = radius - _size(bit, "FlatRadius") if older else _size(bit, "CornerRadius")
        return Cutter(radius, corner_radius=min(max(corner, 0), radius), flutes=flutes)
    if kind in ("vbit", "chamfer") and 0 < _size(bit, "CuttingEdgeAngle") < 180:
        return _cone(bit, kind, radius, flutes)
    if kind == "drill":
        angle = math.radians(_size(bit, "TipAngle") or 180)
        return Cutter(radius, angle=angle, cuts_sideways=False)
    return Cutter(radius, flutes=flutes, cuts_sideways=kind not in _NO_SIDE_CUTTERS)


def _cone(bit: DocumentObject, kind: str, radius: float, edge_height: float) -> Cutter:
    """The `edge_height` of a chamfer mill is that of its cone, and a V-bit's lies above that."""
    angle = math.radians(_size(bit, "CuttingEdgeAngle"))
    tip = min(_size(bit, "TipDiameter") / 2, radius)
    if kind == "chamfer":
        # Its sizes can disagree with its angle. The wider cone is the one that spoils nothing.
        angle = max(angle, 2 * math.atan2(radius - tip, edge_height))
        return Cutter(radius, angle=angle, tip_radius=tip, flutes=edge_height)
    flutes = edge_height + (radius - tip) / math.tan(angle / 2)
    return Cutter(radius, angle=angle, tip_radius=tip, flutes=flutes)


def _size(bit: DocumentObject, name: str) -> float:
    return float(getattr(bit, name, 0))


def new_bit(document: Any, cutter: Cutter) -> DocumentObject:
    """An end mill, or a V-bit if the cutter is a cone. The document must be the active one."""
    shape = "v-bit.fcstd" if cutter.is_cone else "endmill.fcstd"
    if HAS_TOOL_FACTORY:
        bit = cam_module("Tool.Bit").Factory.Create("ToolBit", shape)
    else:
        bit = cam_module("Tool.toolbit").ToolBit.from_shape_id(shape).attach_to_doc(document)
    reshape(bit, cutter)
    bit.Visibility = False
    return bit


def reshape(bit: DocumentObject, cutter: Cutter) -> None:
    """Give an end mill or a V-bit the sizes of a cutter of its kind, and a label that says so."""
    diameter = 2 * cutter.radius
    bit.Diameter = diameter
    bit.Label = f"{END_MILL_LABEL} {format_number(diameter)} mm"
    if cutter.is_cone:
        degrees = math.degrees(cutter.angle)
        bit.CuttingEdgeAngle = degrees
        bit.TipDiameter = max(2 * cutter.tip_radius, _FINEST_TIP)
        cone_height = cutter.radius / math.tan(cutter.angle / 2)
        bit.Length = max(float(bit.Length), 2 * (cone_height + float(bit.CuttingEdgeHeight)))
        bit.ShankDiameter = min(float(bit.ShankDiameter), diameter / 2)
        bit.Label = f"V-bit {format_number(degrees)} deg {format_number(diameter)} mm"


def load_bit(document: Any, found: LibraryBit) -> DocumentObject:
    """A copy of a library's bit. The document must be the active one."""
    try:
        if HAS_TOOL_FACTORY:
            bit = cam_module("Tool.Bit").Factory.CreateFrom(found.path)
        else:
            bit = cam_module("Tool.toolbit").ToolBit.from_file(found.path).attach_to_doc(document)
    except (OSError, KeyError, ValueError, TypeError) as error:
        message = f"FreeCAD cannot load this bit or its shape; mend it in the library: {error}"
        raise ContourError(message, name=found.name) from error
    bit.Visibility = False
    return bit


def library_bits() -> list[LibraryBit]:
    """The bits in the user's tool folders, by name. Files that cannot be read are passed over."""
    found: dict[str, LibraryBit] = {}
    for library_folder, bit_folder in _tool_folders():
        numbers = _listed_numbers(library_folder, bit_folder)
        for path in (*numbers, *sorted(bit_folder.glob("*.fctb"))):
            try:
                bit = read_bit(path)
            except ContourError:
                continue
            found.setdefault(path.name, bit._replace(number=numbers.get(path, 0)))
        if found:
            break
    return sorted(found.values(), key=lambda bit: (bit.kind != "endmill", bit.kind, bit.diameter))


def read_bit(path: Path) -> LibraryBit:
    try:
        declared = json.loads(path.read_text(encoding="utf-8"))
        diameter = as_length(declared["parameter"]["Diameter"].replace(",", "."), "Diameter")
        kind = _plain_kind(declared.get("shape-type") or declared["shape"])
        return LibraryBit(str(declared["name"]), str(path), diameter, kind)
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise ContourError(f"is no tool bit that can be read: {error}", name=path.name) from error


def _tool_folders() -> list[tuple[Path, Path]]:
    """Folders of libraries with those of their bits: the user's, and then FreeCAD's own."""
    preferences = cam_module("Preferences")
    if HAS_TOOL_FACTORY:
        libraries = Path(preferences.lastPathToolLibrary())
        bits = (libraries.parent / "Bit", Path(preferences.lastPathToolBit()))
        return [(libraries, folder) for folder in bits]
    roots = (preferences.getAssetPath() / "Tools", preferences.getBuiltinAssetPath())
    return [(root / "Library", root / "Bit") for root in roots]


def _listed_numbers(library_folder: Path, bit_folder: Path) -> dict[Path, int]:
    numbers: dict[Path, int] = {}
    for library in sorted(library_folder.glob("*.fctl")):
        try:
            for entry in json.loads(library.read_text(encoding="utf-8"))["tools"]:
                numbers.setdefault(bit_folder / entry["path"], int(entry["nr"]))
        except (OSError, ValueError, KeyError, TypeError):
            continue
    return numbers
