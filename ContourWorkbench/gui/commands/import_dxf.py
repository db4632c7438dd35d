"""The Import DXF command."""

from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from ..._translation import QT_TRANSLATE_NOOP, translate
from ...features.base.argument_types import DocumentObject
from ...features.base.properties import as_path
from ...features.base.sources import Links
from ...geometry.core.errors import ContourError
from ...geometry.files.dxf.reading import DxfLayer, dxf_layers
from ...geometry.files.dxf.units import UNITS
from ..calls import Call
from ..command import DRAWINGS, Command
from ..editing.layers import fit_view
from ..edits import Edit, withdraw_preview
from ..fields import quantity_text, text_label
from ..file_field import FileField, folder_of
from ..panel import Panel
from ..preferences import remember, remembered
from ..progress import show_progress

_LAST_FOLDER = "ImportDxf/folder"
_UNIT_CHOICES = ("auto", *UNITS)
_LIST_HEIGHT = 140


class ImportPanel(Panel):
    """Previews the import in a transaction, and shows the size that the unit gives it."""

    def __init__(self, title: str) -> None:
        self._made_document = FreeCAD.ActiveDocument is None
        super().__init__(FreeCAD.ActiveDocument or FreeCAD.newDocument(), title, ImportDxf.NAME)
        self._title = title
        self._previewed: list[DocumentObject] = []
        self._listed_path = ""
        self._offered: list[DxfLayer] = []

        self.file = FileField("DXF (*.dxf *.DXF);;* (*)", self.preview_soon, saves=False)
        self.file.folder = remembered(_LAST_FOLDER, str(folder_of(self.document)))
        self.units = QtGui.QComboBox()
        self.units.setObjectName("units")
        self.units.addItems([translate("Contour", "Automatic"), *UNITS])
        self.units.currentIndexChanged.connect(lambda _: self.preview_soon())
        self.size = text_label()
        self.layers = QtGui.QListWidget()
        self.layers.setObjectName("layers")
        self.layers.setMaximumHeight(_LIST_HEIGHT)
        self.layers.itemChanged.connect(lambda _: self.preview_soon())
        self.rows.addRow(translate("Contour", "File"), self.file)
        self.rows.addRow(translate("Contour", "Units"), self.units)
        self.rows.addRow(translate("Contour", "Size"), self.size)
        self.rows.addRow(translate("Contour", "Layers"), self.layers)
        self.preview()

    def compute_preview(self) -> None:
        self._withdraw()
        self.size.setText("")
        if not self.file.path:
            self.say(None, [translate("Contour", "Choose a DXF file.")])
            return
        try:
            self._list_layers()
            self._previewed = self._begin().run()
        except ContourError as error:
            FreeCAD.closeActiveTransaction(True)
            self.say(error)
            return
        self._show_size()
        self.say(None, self._previewed[0].Warnings)

    def accept(self) -> bool:
        self.finish_preview()
        if not self._previewed:
            return self.refuse()
        self._withdraw()
        try:
            self._begin().record("layers")
        except ContourError as error:
            FreeCAD.closeActiveTransaction(True)
            self.say(error)
            return self.refuse()
        FreeCAD.closeActiveTransaction()
        remember(_LAST_FOLDER, str(Path(self.file.path).parent))
        return super().accept()

    def reject(self) -> bool:
        self._withdraw()
        self.close()
        if self._made_document and not self.document.Objects:
            FreeCAD.closeDocument(self.document.Name)
        return True

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        self._previewed = [one for one in self._previewed if one is not obj]

    def _begin(self) -> Call:
        """Opens the transaction, and returns the call that the fields describe."""
        FreeCAD.setActiveDocument(self.document.Name)
        Edit.begin(self._title)
        ticks = [
            self.layers.item(row).checkState() == QtCore.Qt.Checked
            for row in range(self.layers.count())
        ]
        names = [layer.name for layer, ticked in zip(self._offered, ticks, strict=True) if ticked]
        if self._offered and not names:
            raise ContourError(translate("Contour", "tick at least one layer"))
        as_in_file = ticks == [layer.shown for layer in self._offered]
        units = _UNIT_CHOICES[self.units.currentIndex()]
        return Call("import_dxf", self.file.path, units=units, layers=None if as_in_file else names)

    def _withdraw(self) -> None:
        if self._previewed:
            previewed = {obj.Name for obj in self._previewed}
            self._previewed = []
            withdraw_preview(self.document, {obj.Name for obj in self.document.Objects} - previewed)

    def _list_layers(self) -> None:
        if self.file.path == self._listed_path:
            return
        self.layers.clear()
        self._offered = []
        self._listed_path = ""
        with show_progress(self._title):
            self._offered = dxf_layers(as_path(self.file.path, "path"))
        self._listed_path = self.file.path
        for layer in self._offered:
            item = QtGui.QListWidgetItem(f"{layer.name} ({layer.edge_count})")
            item.setCheckState(QtCore.Qt.Checked if layer.shown else QtCore.Qt.Unchecked)
            self.layers.addItem(item)

    def _show_size(self) -> None:
        box = FreeCAD.BoundBox()
        for obj in self._previewed:
            box.add(obj.Shape.optimalBoundingBox(False))
        size = " × ".join(quantity_text(length, "mm") for length in (box.XLength, box.YLength))
        text = translate("Contour", "{}, with the file read in {}")
        self.size.setText(text.format(size, self._previewed[0].FileUnit))
        fit_view(self.document)


class ImportDxf(Command):
    NAME = "Contour_ImportDxf"
    TOOLBAR, ORDER = DRAWINGS, 1
    TITLE = QT_TRANSLATE_NOOP("Contour_ImportDxf", "Import DXF")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_ImportDxf",
        "Reads the lines and curves of a DXF file, as one object for each layer.\n"
        "Select the file, its layers and its units in the panel.",
    )

    def IsActive(self) -> bool:
        """It may be the first thing that a user does, so it makes a document if need be."""
        return not FreeCADGui.Control.activeDialog()

    def run(self, selection: Links) -> None:
        ImportPanel(self.title).start()
