"""The fields that say how an outline is cut, for a new operation and for an existing one."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide import QtGui

from ..._translation import translate
from ...cam.arguments import LARGEST_SIZE
from ...cam.job import POCKET
from ...cam.operation import MachineOutline, nearest_vertex
from ...cam.outline_operation import Settings
from ...features.base.argument_types import DocumentObject
from ...geometry.toolpaths.cutting import DIRECTIONS
from ..fields import in_words, quantity_box, quantity_text
from ..picks import Pick

MOST_REMARKS = 4


class CutForm:
    """Adds its rows to a form, and calls `on_edit` whenever `settings` have changed.

    `add_tool` adds the rows for the tool, which come before the settings that are seldom changed.
    """

    def __init__(
        self,
        rows: QtGui.QFormLayout,
        settings: Settings,
        sides: Sequence[str],
        on_edit: Callable[[], None],
        add_tool: Callable[[], None],
    ) -> None:
        self._rows, self._on_edit, self._settings = rows, on_edit, settings
        self._add("side", "CutSide", self._choice("side", sides))
        self._add("depth", "Depth", self._quantity("depth", "mm", (0, LARGEST_SIZE)))
        add_tool()
        self._add("direction", "CutDirection", self._choice("direction", DIRECTIONS))
        self._allowance = self._quantity("allowance", "mm", (-LARGEST_SIZE, LARGEST_SIZE))
        self._add("allowance", "Allowance", self._allowance)
        self._ramp = self._quantity("ramp_angle", "deg", (0, 89))
        self._add("ramp_angle", "RampAngle", self._ramp)

        self._sloped = QtGui.QCheckBox(translate("Contour", "End depth"))
        self._sloped.setObjectName("sloped")
        self._sloped.setChecked(settings.end_depth is not None)
        end_depth = (settings.depth or 1) if settings.end_depth is None else settings.end_depth
        self._end_depth = quantity_box("mm", end_depth, lambda _: self._set_end_depth())
        self._end_depth.setObjectName("end_depth")
        self._sloped.toggled.connect(lambda _: self._set_end_depth())
        rows.addRow(self._sloped, self._end_depth)

        self._start = QtGui.QPushButton()
        self._start.setToolTip(translate("Contour", "Press, then click an outline in the 3D view"))
        self._vertex = QtGui.QPushButton(translate("Contour", "Pick a vertex"))
        self._vertex.setToolTip(translate("Contour", "Press, then click a vertex in the 3D view"))
        for name, caption, button in (
            ("start_point", translate("Contour", "Start point"), self._start),
            ("vertex_depths", translate("Contour", "Vertex depths"), self._vertex),
        ):
            button.setCheckable(True)
            button.setObjectName(name)
            rows.addRow(caption, button)
        self._start.clicked.connect(lambda: self._clear_start())
        self._depths = QtGui.QFormLayout()
        rows.addRow(self._depths)
        for name in settings.depths:
            self._add_vertex(name)
        self._refresh()

    @property
    def settings(self) -> Settings:
        """Without what is greyed out, because the side has no use for it."""
        settings = self._settings
        if settings.side == POCKET:
            return settings._replace(ramp_angle=0, end_depth=None, depths={})
        return settings._replace(allowance=0) if settings.side == "on" else settings

    def picked(self, pick: Pick, operation: DocumentObject | None) -> None:
        """Take a click in the 3D view, if one of the two buttons waits for it."""
        if not pick.element:
            return
        if self._start.isChecked():
            self._start.setChecked(False)
            self._set("start_point", (round(pick.point[0], 4), round(pick.point[1], 4)))
        elif self._vertex.isChecked() and operation is not None:
            self._vertex.setChecked(False)
            name = nearest_vertex(operation, pick.point)
            if name not in self._settings.depths:
                self._set_depth(name, self._settings.depth or 1)
                self._add_vertex(name)

    def _add(self, keyword: str, property_name: str, widget: QtGui.QWidget) -> None:
        widget.setObjectName(keyword)
        widget.setToolTip(
            translate("App::Property", MachineOutline.properties()[property_name].tooltip)
        )
        self._rows.addRow(in_words(keyword), widget)

    def _choice(self, keyword: str, choices: Sequence[str]) -> QtGui.QWidget:
        combo = QtGui.QComboBox()
        combo.addItems([in_words(choice) for choice in choices])
        combo.setCurrentIndex(choices.index(getattr(self._settings, keyword)))
        combo.currentIndexChanged.connect(lambda index: self._set(keyword, choices[index]))
        return combo

    def _quantity(self, keyword: str, unit: str, bounds: tuple[float, float]) -> QtGui.QWidget:
        value = getattr(self._settings, keyword)
        return quantity_box(unit, value, partial(self._set, keyword), bounds)

    def _add_vertex(self, name: str) -> None:
        box = quantity_box("mm", self._settings.depths[name], partial(self._set_depth, name))
        box.setObjectName(name)
        keep = QtGui.QCheckBox(name)
        keep.setChecked(True)
        keep.toggled.connect(box.setEnabled)
        keep.toggled.connect(
            lambda on: self._set_depth(name, box.property("rawValue") if on else None)
        )
        self._depths.addRow(keep, box)

    def _set_depth(self, name: str, depth: float | None) -> None:
        depths = {**self._settings.depths, name: depth}
        self._set("depths", {key: value for key, value in depths.items() if value is not None})

    def _set_end_depth(self) -> None:
        sloped = self._sloped.isChecked()
        self._set("end_depth", self._end_depth.property("rawValue") if sloped else None)

    def _clear_start(self) -> None:
        if self._settings.start_point is not None:
            self._start.setChecked(False)
            self._set("start_point", None)

    def _set(self, keyword: str, value: Any) -> None:
        if value != getattr(self._settings, keyword):
            self._settings = self._settings._replace(**{keyword: value})
            self._refresh()
            self._on_edit()

    def _refresh(self) -> None:
        side, start = self._settings.side, self._settings.start_point
        self._allowance.setEnabled(side != "on")
        for widget in (self._ramp, self._sloped, self._vertex):
            widget.setEnabled(side != POCKET)
        self._end_depth.setEnabled(side != POCKET and self._sloped.isChecked())
        self._start.setText(
            translate("Contour", "Pick a point")
            if start is None
            else translate("Contour", "Clear {}, {}").format(*map(quantity_text, start))
        )


def remarks_of(operation: DocumentObject) -> list[str]:
    """The first warnings of an operation and of the outline that it cuts."""
    originals = getattr(operation.Outline, "Objects", [])
    remarks = [text for obj in (*originals, operation) for text in getattr(obj, "Warnings", [])]
    more = [translate("Contour", "More are in the Warnings property.")]
    return remarks[:MOST_REMARKS] + more * (len(remarks) > MOST_REMARKS)
