"""Rows of a panel that fold away under a heading."""

from PySide import QtCore, QtGui

from . import preferences


def form_layout(widget: QtGui.QWidget | None = None) -> QtGui.QFormLayout:
    """Rows whose fields take the whole width on every platform."""
    rows = QtGui.QFormLayout() if widget is None else QtGui.QFormLayout(widget)
    rows.setFieldGrowthPolicy(QtGui.QFormLayout.AllNonFixedFieldsGrow)
    return rows


class Group(QtGui.QWidget):
    """A heading and its `rows`. Whether the user left it open is remembered under `key`."""

    def __init__(self, title: str, key: str, is_open: bool = False) -> None:
        super().__init__()
        self.heading, self.body = QtGui.QToolButton(), QtGui.QWidget()
        self.heading.setText(title)
        self.heading.setAutoRaise(True)
        self.heading.setToolButtonStyle(QtCore.Qt.ToolButtonTextBesideIcon)
        self.heading.setSizePolicy(QtGui.QSizePolicy.Expanding, QtGui.QSizePolicy.Fixed)
        self.heading.setStyleSheet("QToolButton { border: none; font-weight: bold }")
        self.heading.clicked.connect(lambda *_: self._toggle())
        self.rows = form_layout(self.body)
        self.rows.setContentsMargins(12, 0, 0, 0)
        column = QtGui.QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.heading)
        column.addWidget(self.body)
        self._key = f"Groups/{key}"
        self.set_open(preferences.remembered(self._key, is_open))

    @property
    def is_open(self) -> bool:
        return not self.body.isHidden()

    def set_open(self, is_open: bool) -> None:
        self.body.setVisible(is_open)
        self.heading.setArrowType(QtCore.Qt.DownArrow if is_open else QtCore.Qt.RightArrow)

    def _toggle(self) -> None:
        self.set_open(not self.is_open)
        preferences.remember(self._key, self.is_open)
