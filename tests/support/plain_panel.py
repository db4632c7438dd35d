"""A panel with a field of each kind and no feature, for the tests of what all panels share."""

from PySide import QtGui

from ContourWorkbench.gui.fields import number_box, quantity_box
from ContourWorkbench.gui.panel import Panel
from support import window


class PlainPanel(Panel):
    """`previewed` lists the depth at each preview. A depth under 5 is an error."""

    def __init__(self, document):
        super().__init__(document, "Plain", "Contour_Offset")
        self.previewed = []
        self.accepted = None
        self._work = []
        self.depth = quantity_box("mm", 8, lambda _: self.preview_soon(), (0, 100))
        self.passes = number_box(1, lambda _: self.preview_soon(), whole=True)
        self.line = QtGui.QLineEdit()
        self.line.textChanged.connect(lambda _: self.preview_soon())
        self.text = QtGui.QPlainTextEdit()
        self.text.textChanged.connect(lambda: self.preview_soon())
        self.more = self.add_group("More", "more", is_open=True)
        for name in ("depth", "passes", "line", "text"):
            field = getattr(self, name)
            field.setObjectName(name)
            rows = self.more.rows if name == "passes" else self.rows
            rows.addRow(name.capitalize(), field)
        self.start()
        window.settle()

    def during_next_preview(self, work):
        self._work.append(work)

    def compute_preview(self):
        self.previewed.append(self.depth.value())
        if self._work:
            self._work.pop(0)()
        self.say("too shallow" if self.depth.value() < 5 else None)

    def accept(self):
        self.accepted = self.depth.value()
        return super().accept()
