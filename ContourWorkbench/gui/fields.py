"""Widgets that edit or show one value, with lengths and angles in the user's unit system."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from .._translation import caption, translate
from ..features.base.argument_types import DocumentObject
from ..features.base.properties import Property

_UNITS = {"Length": "mm", "Distance": "mm", "Angle": "deg"}
_LARGEST = 1e9


class Field(NamedTuple):
    """A widget, and the way to show a value in it."""

    widget: QtGui.QWidget
    show: Callable[[Any], None]


def field_for(
    obj: DocumentObject, declared: Property, on_edit: Callable[[Any], None]
) -> Field | None:
    """The field for a property, or None if it is of a kind that needs a widget of its own."""
    if declared.kind == "Vector" and not declared.result:
        return _vector_field(on_edit)
    if declared.kind not in (*_UNITS, "Bool", "Enumeration", "Float", "Integer", "String"):
        return None
    if declared.result:
        label = text_label()
        return Field(label, lambda value: label.setText(_text(value, declared)))
    if declared.kind in _UNITS:
        box = quantity_box(_UNITS[declared.kind], 0, on_edit, declared.bounds)
        FreeCADGui.ExpressionBinding(box).bind(obj, declared.name)
        return Field(box, partial(show_quantity, box))
    if declared.kind == "Bool":
        check = QtGui.QCheckBox()
        check.toggled.connect(on_edit)
        return Field(check, check.setChecked)
    if declared.kind == "Enumeration":
        combo, choices = QtGui.QComboBox(), list(declared.choices)
        combo.addItems([in_words(choice) for choice in choices])
        combo.currentIndexChanged.connect(lambda index: on_edit(choices[index]))
        return Field(combo, lambda value: combo.setCurrentIndex(choices.index(value)))
    if declared.kind == "String":
        line = QtGui.QLineEdit()
        line.textEdited.connect(on_edit)
        return Field(line, line.setText)
    spin = QtGui.QSpinBox() if declared.kind == "Integer" else QtGui.QDoubleSpinBox()
    spin.setRange(*map(type(spin.value()), _finite(declared.bounds)))
    if declared.kind == "Float":
        spin.setDecimals(3)
    spin.valueChanged.connect(lambda _: on_edit(spin.value()))
    return Field(spin, spin.setValue)


def _vector_field(on_edit: Callable[[FreeCAD.Vector], None]) -> Field:
    row, spins = QtGui.QWidget(), [QtGui.QDoubleSpinBox() for _ in "xyz"]
    layout = QtGui.QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    for spin in spins:
        spin.setRange(-_LARGEST, _LARGEST)
        spin.setDecimals(3)
        spin.setButtonSymbols(QtGui.QAbstractSpinBox.NoButtons)
        spin.setSizePolicy(QtGui.QSizePolicy.Ignored, QtGui.QSizePolicy.Fixed)
        spin.valueChanged.connect(lambda _: on_edit(FreeCAD.Vector(*(s.value() for s in spins))))
        layout.addWidget(spin)

    def show(vector: FreeCAD.Vector) -> None:
        for spin, value in zip(spins, vector, strict=True):
            if not spin.hasFocus():
                spin.setValue(value)

    return Field(row, show)


def quantity_box(
    unit: str,
    value: float,
    on_edit: Callable[[float], None] | None = None,
    bounds: tuple[float, float] = (0, math.inf),
) -> QtGui.QWidget:
    """FreeCAD's spin box for "mm" or "deg". Its "rawValue" property is in that unit."""
    box = FreeCADGui.UiLoader().createWidget("Gui::QuantitySpinBox")
    least, most = _finite(bounds)
    for name, setting in {"unit": unit, "rawUnit": unit, "minimum": least, "maximum": most}.items():
        box.setProperty(name, setting)
    show_quantity(box, value)
    if on_edit is not None:
        QtCore.QObject.connect(box, QtCore.SIGNAL("valueChanged(double)"), on_edit)
    return box


def show_quantity(box: QtGui.QWidget, value: float) -> None:
    """Set a `quantity_box`. FreeCAD's two decimals would show a usual tolerance as zero."""
    quantity = FreeCAD.Units.Quantity(f"{value:.17g} {box.property('rawUnit')}")
    shown = abs(value) / quantity.getUserPreferred()[1]
    decimals = max(4, quantity.Format["Precision"], -math.floor(math.log10(shown or 1)))
    quantity.Format = quantity.Format | {"Precision": min(decimals, 9)}
    box.setProperty("value", quantity)


class FeedBox(QtGui.QDoubleSpinBox):
    """Shows mm/min, or in/min where lengths are imperial; `feed` is in mm/min.

    FreeCAD's own box shows mm/s by default, where a feed typed from habit is 60 times too fast.
    """

    def __init__(self, feed: float) -> None:
        super().__init__()
        _, factor, _ = FreeCAD.Units.Quantity("1 in").getUserPreferred()
        metric = math.isclose(factor, 10 ** round(math.log10(factor)))
        self._unit = 1 if metric else 25.4
        self.setSuffix(" mm/min" if metric else " in/min")
        self.setRange(0.1, 1e6 / self._unit)
        self.setSingleStep(50 if metric else 2)
        self.feed = feed

    @property
    def feed(self) -> float:
        return round(self.value() * self._unit, 9)

    @feed.setter
    def feed(self, feed: float) -> None:
        self.setValue(feed / self._unit)


def text_label(text: str = "") -> QtGui.QLabel:
    """A label that wraps, can be copied from, and never takes its text for markup."""
    label = QtGui.QLabel(text)
    label.setTextFormat(QtCore.Qt.PlainText)
    label.setWordWrap(True)
    label.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
    return label


def quantity_text(value: float, unit: str = "mm", digits: int = 0) -> str:
    """A length or an angle in the user's unit system, with enough digits for a small one."""
    _, factor, symbol = FreeCAD.Units.Quantity(f"{value:.17g} {unit}").getUserPreferred()
    shown = value / factor
    return f"{shown:.{digits or (3 if abs(shown) < 1 else 5)}g} {symbol}".replace(" °", "°")


def in_words(name: str) -> str:
    """The caption for a keyword or a choice, in the user's language."""
    return translate("Contour", caption(name))


def _text(value: Any, declared: Property) -> str:
    if isinstance(value, float) and not math.isfinite(value):
        return translate("Contour", "No limit")
    if declared.kind in _UNITS:
        return quantity_text(value, _UNITS[declared.kind])
    if isinstance(value, bool):
        return translate("Contour", "Yes") if value else translate("Contour", "No")
    return f"{value:.4g}" if isinstance(value, float) else str(value)


def _finite(bounds: tuple[float, float]) -> tuple[float, float]:
    return float(max(bounds[0], -_LARGEST)), float(min(bounds[1], _LARGEST))
