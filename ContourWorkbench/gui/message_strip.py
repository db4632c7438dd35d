"""Keeps a panel's message in sight while the form is longer than the window."""

from collections.abc import Callable

from PySide import QtCore, QtGui

_LOOK_AGAIN = 100  # milliseconds; a widget hears nothing when the area around it is scrolled
_LINES = 2


class MessageStrip(QtGui.QLabel):
    """Repeats the start of `message` along the form's lower edge, while that is scrolled away.

    It lies over the form, since a message above the fields would move them under the pointer.
    A click on it calls `reveal`.
    """

    def __init__(
        self, form: QtGui.QWidget, message: QtGui.QLabel, reveal: Callable[[], None]
    ) -> None:
        super().__init__(form)
        self._form = form
        self._message = message
        self._reveal = reveal
        self.setTextFormat(QtCore.Qt.PlainText)
        self.setWordWrap(True)
        self.setAlignment(QtCore.Qt.AlignTop)
        self.setCursor(QtCore.Qt.PointingHandCursor)
        self.hide()
        self._timer = QtCore.QTimer(self)
        self._timer.timeout.connect(self._follow)

    def start(self) -> None:
        self._timer.start(_LOOK_AGAIN)

    def stop(self) -> None:
        self._timer.stop()

    def mousePressEvent(self, _: QtGui.QMouseEvent) -> None:
        self._reveal()

    def _follow(self) -> None:
        shown = self._form.visibleRegion().boundingRect()
        box = self._message.geometry()
        metrics = self.fontMetrics()
        height = min((_LINES + 1) * metrics.lineSpacing(), box.height())
        is_below = box.top() + height > shown.bottom() + 1
        is_above = box.bottom() - height < shown.top() - 1
        if not self._message.isVisible() or not (is_below or is_above):
            self.hide()
            return
        arrow = "\N{DOWNWARDS ARROW}" if is_below else "\N{UPWARDS ARROW}"
        text = " ".join([arrow, *self._message.text().splitlines()])
        left = max(box.left(), shown.left())
        width = min(box.right(), shown.right()) + 1 - left
        room = round((_LINES - 0.6) * width)  # wrapping leaves part of each line empty
        self.setText(metrics.elidedText(text, QtCore.Qt.ElideRight, room))
        if self.styleSheet() != self._message.styleSheet():
            self.setStyleSheet(self._message.styleSheet())
        self.setGeometry(left, shown.bottom() + 1 - height, width, height)
        if self.isHidden():
            self.raise_()
            self.show()
