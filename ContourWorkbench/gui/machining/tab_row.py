"""The row of a form that keeps the tabs which are placed in the 3D view."""

from contextlib import suppress

from PySide import QtGui

from ..._translation import translate
from ...features.base.argument_types import DocumentObject
from ...geometry.core.errors import ContourError
from ..editing.layers import view_of
from ..fields import text_label
from .form import Condition, Form
from .tab_handles import Positions, TabHandles


class TabPositionsRow:
    """Fills `tab_positions` in a form that also has a number of `tabs`."""

    def __init__(self, form: Form, when: Condition) -> None:
        self._form = form
        self._handles: TabHandles | None = None
        button = QtGui.QPushButton(translate("Contour", "Spread evenly"))
        button.clicked.connect(lambda: self._place(()))
        tip = translate(
            "Contour",
            "Drag a tab in the 3D view to move it. Double-click the path to add one, "
            "or a tab to remove it.",
        )

        def show(positions: Positions) -> None:
            button.setEnabled(bool(positions))

        form.add("tab_positions", (), tip, button, show, when=when, remembered=False)
        form.layout.addRow(text_label(tip))

    def start(self) -> None:
        """Have handles in the 3D view, if there is one, until the panel closes."""
        panel = self._form.panel
        with suppress(ContourError):
            self._handles = TabHandles(view_of(panel.document), self._take_handles)
            panel.cleanup.callback(self._handles.close)

    def follow(self, operation: DocumentObject | None) -> None:
        """Put the handles on the tabs of a preview."""
        if self._handles is not None:
            self._handles.follow(operation, self._form.values["tab_positions"])

    def _take_handles(self, positions: Positions) -> None:
        if not positions and self._handles is not None and not len(self._handles.points):
            self._form.set("tabs", 0)  # or the last tab's removal would bring them all back
        self._place(positions)

    def _place(self, positions: Positions) -> None:
        self._form.display("tab_positions", positions)
        self._form.edit("tab_positions", tuple(positions))
