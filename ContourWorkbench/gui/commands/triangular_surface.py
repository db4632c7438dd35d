"""The Triangular Surface command: a Bezier triangle, a lattice surface or a closed surface."""

from contextlib import suppress

import numpy as np
from PySide import QtCore, QtGui

from ..._translation import QT_TRANSLATE_NOOP, translate
from ...features.base.sources import Links, read_sources
from ...geometry.core.arrays import Floats
from ...geometry.core.errors import ContourError
from ...geometry.surfaces.triangles import patches
from ...shapes.planes import to_vectors
from ...shapes.read.holes import find_rims
from .. import preferences
from ..calls import Call
from ..command import SURFACES, FeatureCommand
from ..editing.panels import PointsPanel
from ..edits import Creation
from ..fields import number_box
from ..net_view import NetView

_KINDS = {
    "TrianglePatch": QT_TRANSLATE_NOOP("Contour_TriangularSurface", "Bezier triangle or fill"),
    "LatticeSurface": QT_TRANSLATE_NOOP("Contour_TriangularSurface", "Lattice surface"),
    "SphereSurface": QT_TRANSLATE_NOOP("Contour_TriangularSurface", "Closed surface"),
}
_POLYHEDRA = {4: "tetrahedron", 8: "octahedron", 20: "icosahedron"}
_LARGEST_PATCH = 10
"""A selection of more points than this starts as a lattice."""

_FILL_FIELDS = ("Tolerance", "Tangent", "Degree", "Sew", "Deviation", "Crease")


class TriangularSurfacePanel(PointsPanel):
    def build(self) -> None:
        self.kind = self.obj.Proxy.NAME
        if isinstance(self.edit, Creation):
            self._add_kind()
            if not self.obj.Base and self.kind != "SphereSurface":
                self._add_size()
        if self.kind == "LatticeSurface" and self.obj.Base:
            self._add_row_lengths()
        super().build()
        if self.kind == "TrianglePatch" and not _is_hole(self.obj.Base):
            for name in _FILL_FIELDS:
                self.show_field(name, False)

    def refresh(self) -> None:
        super().refresh()
        if self.kind == "LatticeSurface":
            self.show_field("Lean", bool(self.obj.RowLengths) or len(self.obj.Base) > 1)

    def _add_kind(self) -> None:
        combo, kinds = QtGui.QComboBox(), list(_KINDS)
        combo.addItems([translate("Contour_TriangularSurface", text) for text in _KINDS.values()])
        combo.setCurrentIndex(kinds.index(self.kind))
        # The panel cannot be closed from within a signal of its own widget.
        combo.currentIndexChanged.connect(
            lambda index: QtCore.QTimer.singleShot(0, lambda: self._restart_as(kinds[index]))
        )
        self._add_row("Kind", translate("Contour_TriangularSurface", "Kind"), combo)

    def _add_size(self) -> None:
        size = patches.degree_for(len(self.obj.Points)) + 1
        spin = number_box(size, bounds=(2, 20), whole=True)
        spin.setToolTip(translate("Contour_TriangularSurface", "Starts again from a regular net"))
        spin.valueChanged.connect(
            lambda _: self.change("Points", to_vectors(_dome(int(spin.value()))))
        )
        self._add_row("Size", translate("Contour_TriangularSurface", "Points on a side"), spin)

    def _add_row_lengths(self) -> None:
        line = QtGui.QLineEdit(" ".join(map(str, self.obj.RowLengths)))
        line.setPlaceholderText("1 2 3 ...")
        line.textChanged.connect(self._set_row_lengths)
        self._add_row("RowLengths", translate("Contour_TriangularSurface", "Row lengths"), line)

    def _add_row(self, name: str, label: str, widget: QtGui.QWidget) -> None:
        widget.setObjectName(name)
        self.rows.addRow(label, widget)

    def _set_row_lengths(self, text: str) -> None:
        words = text.replace(",", " ").split()
        if all(word.isdecimal() and len(word) < 6 for word in words):
            self.change("RowLengths", list(map(int, words)))
        else:
            self.say(translate("Contour_TriangularSurface", "Row lengths are whole numbers"))

    def _restart_as(self, kind: str) -> None:
        if self.current is self:
            call = _call_for(kind, self.obj.Base)
            self.reject()
            type(self)(Creation(call, self.edit.title)).start()


class TriangularSurface(FeatureCommand):
    NAME = "Contour_TriangularSurface"
    TOOLBAR, ORDER = SURFACES, 3
    TITLE = QT_TRANSLATE_NOOP("Contour_TriangularSurface", "Triangular Surface")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_TriangularSurface",
        "Makes a three-sided patch, a smooth lattice of them, or a smooth closed surface.\n"
        "Select the three edges round a hole, or control points; or nothing, for a net to drag.",
    )
    PANEL = TriangularSurfacePanel
    VIEW_PROVIDER = NetView

    def call(self, selection: Links) -> Call:
        if not selection:
            return _call_for("LatticeSurface", [])
        if len(selection) == 1:
            selection = self.drawings(selection)
        count = _count(selection, "Vertex")
        elements = [name for _, names in selection for name in names]
        if _is_hole(selection) or any(name.startswith(("Edge", "Face")) for name in elements):
            return _call_for("TrianglePatch", selection)
        if count in _POLYHEDRA:
            return _call_for("SphereSurface", selection)
        is_patch = count <= _LARGEST_PATCH or _count(selection, "Face") > 0
        return _call_for("TrianglePatch" if is_patch else "LatticeSurface", selection)


def _call_for(kind: str, selection: Links) -> Call:
    if kind == "SphereSurface":
        polyhedron = _POLYHEDRA.get(_count(selection, "Vertex"), "icosahedron")
        return Call("make_sphere_surface", polyhedron, selection or None)
    if kind == "LatticeSurface":
        return Call("make_lattice_surface", selection or _dome(5))
    keywords = {"tolerance": preferences.tolerance(), "sew": _is_whole_shell(selection)}
    return Call("make_triangle_patch", selection or _dome(4), **keywords)


def _dome(points_on_side: int) -> Floats:
    """A net to start from: an equilateral triangle of side 60, raised in the middle."""
    positions = patches.exponents(points_on_side - 1) / (points_on_side - 1)
    corners = np.array([(0, 20 * 3**0.5), (-30, -10 * 3**0.5), (30, -10 * 3**0.5)])
    return np.c_[positions @ corners, 20 * (1 - np.sum(positions**2, axis=-1))].round(3) + 0.0


def _is_hole(selection: Links) -> bool:
    with suppress(ContourError):
        return find_rims(read_sources(selection)) is not None
    return False


def _is_whole_shell(selection: Links) -> bool:
    return all("" in names for _, names in selection) and _count(selection, "Face") > 1


def _count(selection: Links, element: str) -> int:
    parts = (part for source in read_sources(selection) for part in source.parts())
    return sum(part.countElement(element) for part in parts if not part.isNull())
