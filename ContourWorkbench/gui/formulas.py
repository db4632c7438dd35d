"""Lets a field's property follow a formula, which is edited in FreeCAD's own dialog."""

import FreeCADGui
from PySide import QtCore, QtGui

from .._translation import translate
from ..features.base.argument_types import DocumentObject
from .number_box import NumberBox


class Formula:
    """Adds the usual button to a box, and the key "=". With a formula, the box only shows it."""

    def __init__(self, box: NumberBox, obj: DocumentObject, name: str) -> None:
        self._box, self._obj, self._name = box, obj, name
        self._stock_box: QtGui.QWidget | None = None
        self._button = QtGui.QAction(box)
        self._button.triggered.connect(lambda *_: self._open())
        box.lineEdit().addAction(self._button, QtGui.QLineEdit.TrailingPosition)
        box.open_formula = self._open
        self._show_formula()

    def display(self, value: float) -> None:
        self._show_formula()
        self._box.display(value)

    def _show_formula(self) -> None:
        formula = dict(self._obj.ExpressionEngine).get(self._name)
        picture = "bound-expression" if formula else "bound-expression-unset"
        self._button.setIcon(FreeCADGui.getIcon(picture))
        self._button.setToolTip(formula or translate("Contour", "Enter a formula (=)"))
        self._box.setReadOnly(bool(formula))

    def _open(self) -> None:
        """Python can reach the dialog only through a box of FreeCAD's, which stays hidden."""
        if self._stock_box is None:
            self._stock_box = FreeCADGui.UiLoader().createWidget("Gui::QuantitySpinBox")
            self._stock_box.setParent(self._box)
            self._stock_box.hide()
            self._stock_box.setProperty("unit", self._box.unit.base)
            self._binding = FreeCADGui.ExpressionBinding(self._stock_box)
            self._binding.bind(self._obj, self._name)
            signal = QtCore.SIGNAL("showFormulaDialog(bool)")
            QtCore.QObject.connect(self._stock_box, signal, self._dialog_shown)
        self._stock_box.resize(self._box.size())
        key = QtGui.QKeyEvent(
            QtCore.QEvent.KeyPress, QtCore.Qt.Key_Equal, QtCore.Qt.NoModifier, "="
        )
        QtGui.QApplication.sendEvent(self._stock_box, key)

    def _dialog_shown(self, shown: bool) -> None:
        if not shown:
            self._box.discard_text()
            self._show_formula()
            self._box.valueChanged.emit(self._box.value())  # for a preview
