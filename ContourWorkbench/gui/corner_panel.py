"""The task panel of a feature that gives corners their radii."""

from typing import ClassVar

from PySide import QtCore, QtGui

from .._translation import translate
from ..features.base.corner_feature import radius_text
from ..geometry.core.errors import ContourError
from .corner_table import CornerTable
from .feature_panel import FeaturePanel
from .fields import Field
from .picks import watching_picks


class CornerPanel(FeaturePanel):
    """A subclass lists its own properties after these `FIELDS`."""

    FIELDS: ClassVar[tuple[str, ...]] = (
        "RadiusMode",
        "Radius",
        "Rounding",
        "Growth",
        "ShrinkToFit",
    )

    _has_refused_entry = False

    def build(self) -> None:
        super().build()
        hint = translate(
            "Contour",
            "Pick a corner in the 3D view to find its row. Its own radius is a length, auto, "
            "join_back or join_ahead; leave it empty for the general one.",
        )
        self.table = CornerTable(self.obj, self._set_corners)
        self.table.load()
        self.table.setToolTip(hint)
        self.column.addWidget(self.table)
        self.cleanup.enter_context(watching_picks(self.table.show_pick))
        for source, _ in self.obj.Base:  # its vertices must be there to be picked
            self.cleanup.callback(setattr, source, "Visibility", source.Visibility)
            source.Visibility = True

    def add_field(self, name: str) -> None:
        if name != "Rounding":
            super().add_field(name)
            return
        slider, percent, row = QtGui.QSlider(QtCore.Qt.Horizontal), QtGui.QLabel(), QtGui.QWidget()
        slider.setObjectName(name)
        slider.setRange(0, 100)
        slider.valueChanged.connect(lambda value: self.change(name, float(value)))
        layout = QtGui.QHBoxLayout(row)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(slider)
        layout.addWidget(percent)

        def show(value: float) -> None:
            slider.setValue(round(value))
            percent.setText(f"{value:g} %")

        self.rows.addRow(translate("Contour", "Rounding"), row)
        self.fields[name] = Field(row, show)

    def refresh(self) -> None:
        super().refresh()
        self.table.refresh()
        self._has_refused_entry = False

    def accept(self) -> bool:
        """Pressing OK ends the typing in a cell, whose refusal must then be seen once."""
        if self._has_refused_entry:
            self._has_refused_entry = False
            return self.refuse()
        return super().accept()

    def _set_corners(self, rows: list[list[str]], text: str) -> None:
        try:
            value = text and radius_text(text, translate("Contour", "the radius"))
        except ContourError as error:
            self._has_refused_entry = True
            self.table.refresh()
            self.say(error)
            return
        self._has_refused_entry = False
        replaced = {name for names in rows for name in names}
        entries = {name: old for name, old in self.obj.Corners.items() if name not in replaced}
        self.change("Corners", entries | {names[0]: value for names in rows if value})
