"""Widgets that edit or show one value, with lengths and angles in the user's unit system."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import FreeCAD
from PySide import QtCore, QtGui

from .._translation import caption, translate
from ..features.base.argument_types import DocumentObject
from ..features.base.properties import Property
from .formulas import Formula
from .number_box import NumberBox
from .units import Unit, feed_unit, in_locale, unit_for
from .units import quantity_text as quantity_text

_UNITS = {"Length": "mm", "Distance": "mm", "Angle": "deg"}
_FEEDS = (0.1, 1e6)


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
        return Field(box, Formula(box, obj, declared.name).display)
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
        return Field(line, partial(_show_text, line))
    box = number_box(0, on_edit, declared.bounds, whole=declared.kind == "Integer")
    return Field(box, box.display)


def _vector_field(on_edit: Callable[[FreeCAD.Vector], None]) -> Field:
    def edited(_: float) -> None:
        on_edit(FreeCAD.Vector(*(box.value() for box in boxes)))

    row = QtGui.QWidget()
    boxes = [number_box(0, edited, (-math.inf, math.inf)) for _ in "xyz"]
    layout = QtGui.QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    for box in boxes:
        box.setButtonSymbols(QtGui.QAbstractSpinBox.NoButtons)
        box.setSizePolicy(QtGui.QSizePolicy.Ignored, QtGui.QSizePolicy.Fixed)
        layout.addWidget(box)

    def show(vector: FreeCAD.Vector) -> None:
        for box, value in zip(boxes, vector, strict=True):
            box.display(value)

    return Field(row, show)


def _show_text(line: QtGui.QLineEdit, text: str) -> None:
    if text != line.text() and not line.hasFocus():
        line.setText(text)


def quantity_box(
    unit: str,
    value: float,
    on_edit: Callable[[float], None] | None = None,
    bounds: tuple[float, float] = (0, math.inf),
) -> NumberBox:
    """The field for a value in "mm" or "deg"."""
    return NumberBox(unit_for(unit), value, on_edit, bounds)


def number_box(
    value: float,
    on_edit: Callable[[Any], None] | None = None,
    bounds: tuple[float, float] = (0, math.inf),
    *,
    suffix: str = "",
    whole: bool = False,
) -> NumberBox:
    """The field for a number that is the same in every unit system. A `whole` one is an `int`."""
    unit = Unit(suffix, decimals=0, thousands=True) if whole else Unit(suffix)
    return NumberBox(unit, value, on_edit, bounds)


def show_quantity(box: NumberBox, value: float) -> None:
    box.display(value)


class FeedBox(NumberBox):
    """Shows mm/min, or in/min where lengths are imperial; `feed` is in mm/min."""

    def __init__(self, feed: float, on_edit: Callable[[float], None] | None = None) -> None:
        super().__init__(feed_unit(), feed, on_edit, _FEEDS)

    @property
    def feed(self) -> float:
        return self.value()

    @feed.setter
    def feed(self, feed: float) -> None:
        self.setValue(feed)


def text_label(text: str = "") -> QtGui.QLabel:
    """A label that wraps, can be copied from, and never takes its text for markup."""
    label = QtGui.QLabel(text)
    label.setTextFormat(QtCore.Qt.PlainText)
    label.setWordWrap(True)
    label.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
    return label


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
    return in_locale(f"{value:.4g}") if isinstance(value, float) else str(value)
