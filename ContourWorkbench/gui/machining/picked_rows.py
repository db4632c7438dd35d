"""The rows of a `Form` that are filled in the 3D view: the start, and depths at vertices."""

from collections.abc import Mapping
from functools import partial

from PySide import QtGui

from ..._translation import translate
from ...cam.operation import nearest_vertex
from ...features.base.argument_types import DocumentObject
from ..fields import quantity_box, quantity_text
from ..groups import form_layout
from ..picks import Pick
from .form import Condition, Form


class StartPointRow:
    """A button that waits for a click on an outline, and that then clears the point again."""

    def __init__(self, form: Form) -> None:
        self._form = form
        self._button = QtGui.QPushButton()
        self._button.setCheckable(True)
        self._button.clicked.connect(lambda: self._clear())
        tip = translate("Contour", "Press, then click an outline in the 3D view")
        form.add(
            "start_point", None, tip, self._button, self._show, remembered=False, shows_none=True
        )

    def picked(self, pick: Pick) -> None:
        if pick.element and self._button.isChecked():
            self._take((round(pick.point[0], 4), round(pick.point[1], 4)))

    def _clear(self) -> None:
        if self._form.values["start_point"] is not None:
            self._take(None)

    def _take(self, point: tuple[float, float] | None) -> None:
        self._button.setChecked(False)
        self._show(point)
        self._form.edit("start_point", point)

    def _show(self, point: tuple[float, float] | None) -> None:
        self._button.setText(
            translate("Contour", "Pick a point")
            if point is None
            else translate("Contour", "Clear {}, {}").format(*map(quantity_text, point))
        )


class VertexDepthRows:
    """A button that waits for a click on a vertex, above a field for each vertex so far."""

    def __init__(self, form: Form, when: Condition) -> None:
        self._form = form
        self._names: set[str] = set()
        self._button = QtGui.QPushButton(translate("Contour", "Pick a vertex"))
        self._button.setObjectName("vertex_depths")
        self._button.setCheckable(True)
        holder = QtGui.QWidget()
        self._rows = form_layout(holder)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.addRow(self._button)
        tip = translate("Contour", "Press, then click a vertex in the 3D view")
        label = translate("Contour", "Vertex depths")
        form.add("depths", {}, tip, holder, self._show, label=label, when=when, remembered=False)

    def picked(self, pick: Pick, operation: DocumentObject | None) -> None:
        if pick.element and self._button.isChecked() and operation is not None:
            self._button.setChecked(False)
            name = nearest_vertex(operation, pick.point)
            if name not in self._names:
                self._set(name, operation.Depth.Value)
                self._show(self._form.values["depths"])

    def _show(self, depths: Mapping[str, float]) -> None:
        for name in sorted(depths.keys() - self._names):
            self._add(name, depths[name])

    def _add(self, name: str, depth: float) -> None:
        box = quantity_box("mm", depth, partial(self._set, name))
        box.setObjectName(name)
        keep = QtGui.QCheckBox(name)
        keep.setChecked(True)
        keep.toggled.connect(box.setEnabled)
        keep.toggled.connect(lambda on: self._set(name, box.value() if on else None))
        self._rows.addRow(keep, box)
        self._names.add(name)

    def _set(self, name: str, depth: float | None) -> None:
        depths = {**self._form.values["depths"], name: depth}
        self._form.edit("depths", {key: one for key, one in depths.items() if one is not None})
