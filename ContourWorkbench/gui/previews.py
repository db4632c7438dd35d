"""When a form's preview is computed: after a pause, once at a time, and without losing a key."""

from collections.abc import Callable

from PySide import QtCore, QtGui

from .edits import quiet_console
from .held_input import HeldInput
from .number_box import NumberBox

_PAUSE_IN_TYPING = 450  # milliseconds
_PAUSE_IN_CLICKING = 60  # a slider makes many edits in a row


class Previewer:
    """Calls `compute` for the edits in a `form`, with the report view kept quiet."""

    def __init__(self, form: QtGui.QWidget, compute: Callable[[], object]) -> None:
        self.is_running = False
        self._form, self._compute = form, compute
        self._input = HeldInput()
        self._is_stopped = False
        self._timer = QtCore.QTimer(form)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(lambda: self._run(gives_way=True))

    @property
    def is_pending(self) -> bool:
        """Whether an edit has not been previewed yet."""
        return not self._is_stopped and self._timer.isActive()

    @property
    def was_interrupted(self) -> bool:
        """Whether the running preview has given way to a key or a click, and will be repeated."""
        return self.is_running and self._input.was_interrupted

    def soon(self) -> None:
        if not self._is_stopped:
            is_typing = field_being_typed(self._form) is not None
            self._timer.start(_PAUSE_IN_TYPING if is_typing else _PAUSE_IN_CLICKING)

    def now(self) -> None:
        self._run(gives_way=False)

    def finish(self) -> None:
        if self.is_pending:
            self.now()

    def stop(self) -> None:
        """For good, since the form is closing."""
        self._is_stopped = True
        self._timer.stop()
        self._input.discard()

    def _run(self, gives_way: bool) -> None:
        if self.is_running or self._is_stopped:  # the progress dialog lets timers fire
            self.soon()
            return
        self._timer.stop()
        self.is_running = True
        try:
            with self._input.during_work(gives_way), quiet_console():
                self._compute()
        finally:
            self.is_running = False
        if self._input.was_interrupted and not self._is_stopped:
            self._timer.start(_PAUSE_IN_TYPING)


def field_being_typed(form: QtGui.QWidget) -> QtGui.QWidget | None:
    """The field for a number or for text that has been typed into, and not left since."""
    for box in form.findChildren(NumberBox):
        if box.is_being_typed:
            return box
    for line in form.findChildren(QtGui.QLineEdit):
        if line.hasFocus() and line.isModified():
            return line
    for text in form.findChildren(QtGui.QPlainTextEdit):
        if text.hasFocus() and text.document().isModified():
            return text
    return None
