"""A progress dialog with a Cancel button, for work that takes longer than a second."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import FreeCADGui
from PySide import QtCore, QtGui

from .._translation import translate
from ..geometry.core.errors import ContourError
from ..geometry.core.progress import watched_by
from .held_input import HeldInput

_PATIENCE = 1.0  # seconds
_REFRESH = 0.1
_CANCELLED = "the work was cancelled; recompute to finish it"


@contextmanager
def show_progress(title: str) -> Iterator[None]:
    dialog = None
    due = time.monotonic() + _PATIENCE

    def watch(done: float | None) -> None:
        nonlocal dialog, due
        held = HeldInput.current
        if held is not None and held.stops_work:
            raise ContourError(_CANCELLED)
        if time.monotonic() < due:
            return
        dialog = dialog or _open_dialog(title)
        dialog.setMaximum(0 if done is None else 100)
        dialog.setValue(int(100 * (done or 0)))
        QtGui.QApplication.processEvents()
        due = time.monotonic() + _REFRESH
        if dialog.wasCanceled():
            raise ContourError(_CANCELLED)

    try:
        with watched_by(watch):
            yield
    finally:
        if dialog is not None:
            dialog.hide()
            dialog.deleteLater()


def _open_dialog(title: str) -> QtGui.QProgressDialog:
    cancel = translate("Contour", "Cancel")
    dialog = QtGui.QProgressDialog("", cancel, 0, 100, FreeCADGui.getMainWindow())
    label = QtGui.QLabel(title)
    label.setTextFormat(QtCore.Qt.PlainText)
    dialog.setLabel(label)
    dialog.setWindowTitle(translate("Contour", "Computing"))
    if HeldInput.current is None:
        # Nothing may change the document in the middle of its recompute.
        dialog.setWindowModality(QtCore.Qt.ApplicationModal)
    else:
        # Qt discards the keys that are sent to a window behind a modal one.
        dialog.setAttribute(QtCore.Qt.WA_ShowWithoutActivating)
        dialog.setWindowFlag(QtCore.Qt.WindowDoesNotAcceptFocus)
        dialog.canceled.connect(HeldInput.current.cancel)
    dialog.setAutoReset(False)
    dialog.setAutoClose(False)
    dialog.show()
    return dialog
