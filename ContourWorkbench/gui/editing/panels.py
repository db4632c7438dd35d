"""Task panels with a tool in the 3D view, and the command for features that are drawn there."""

from collections.abc import Callable
from typing import ClassVar

from PySide import QtCore, QtGui

from ..._translation import translate
from ...features.base.sources import Links
from ...geometry.core.errors import ContourError
from ...geometry.files.point_files import read_point_file
from ..command import FeatureCommand
from ..feature_panel import FeaturePanel
from ..fields import text_label
from .layers import view_of
from .point_editor import PointEditor
from .tool import MOST_HANDLES, Tool
from .working_plane import is_image


class ToolPanel(FeaturePanel):
    """A panel that is joined by a `TOOL` for as long as it is open."""

    TOOL: ClassVar[type[Tool]]

    def build(self) -> None:
        super().build()
        self.tool = self.TOOL(self.obj, view_of(self.document), self._tool_acted)
        self.cleanup.callback(self.tool.close)
        # The panel cannot close, and remove the tool, while that is handling a key.
        self.tool.keys |= dict.fromkeys(("Return", "Enter"), lambda: self._soon(self.confirm))
        self.tool.keys["Esc"] = self.escape

    def start(self) -> None:
        super().start()
        self._soon(self.tool.take_keys)

    def refresh(self) -> None:
        self.tool.refresh()
        super().refresh()

    def escape(self) -> None:
        self._soon(self.reject)

    def _tool_acted(self) -> None:
        # FreeCAD drops mouse events during a recompute, such as the rest of a double click.
        if "Touched" in self.obj.State:
            self.preview()
        else:
            self._show()

    def _soon(self, action: Callable[[], object]) -> None:
        QtCore.QTimer.singleShot(0, lambda: self.current is self and action())


class PointsPanel(ToolPanel):
    """The panel of a `PointsFeature`, whose points are drawn and edited in the 3D view."""

    TOOL = PointEditor
    tool: PointEditor

    def build(self) -> None:
        super().build()
        editor = self.tool
        self._hint, self._buttons = text_label(), {}
        grid = QtGui.QGridLayout()
        for index, (name, text, action) in enumerate(
            (
                ("Add", translate("Contour", "Add points"), self._toggle_adding),
                ("Delete", translate("Contour", "Delete"), editor.delete),
                ("Toggle", translate("Contour", "Sharp"), editor.toggle_sharp),
                ("Undo", translate("Contour", "Undo"), editor.undo),
                ("Redo", translate("Contour", "Redo"), editor.redo),
                ("File", translate("Contour", "From file…"), self._choose_file),
            )
        ):
            button = self._buttons[name] = QtGui.QPushButton(text)
            button.setObjectName(name)
            button.setFocusPolicy(QtCore.Qt.NoFocus)  # the keys stay with the 3D view
            button.setCheckable(name in ("Add", "Toggle"))
            button.clicked.connect(lambda *_, action=action: action())
            grid.addWidget(button, *divmod(index, 3))
        # Above the message, so that they do not jump as it comes and goes.
        self.column.insertLayout(1, grid)
        self.column.insertWidget(2, self._hint)
        for name in ("Add", "Delete", "File"):
            self._buttons[name].setVisible(not (editor.is_net or self.obj.Base))
        self._buttons["Toggle"].setVisible(editor.has_sharp)
        for widget in (self._hint, self._buttons["Undo"], self._buttons["Redo"]):
            widget.setVisible(editor.has_sharp or not self.obj.Base)

    def refresh(self) -> None:
        super().refresh()
        editor, buttons = self.tool, self._buttons
        chosen = editor.selected is not None
        buttons["Add"].setEnabled(editor.resizable)
        buttons["Add"].setChecked(editor.adding)
        buttons["Delete"].setEnabled(chosen)
        buttons["Toggle"].setEnabled(chosen)
        buttons["Toggle"].setChecked(editor.selected in getattr(self.obj, "Sharp", ()))
        buttons["Undo"].setEnabled(bool(editor.past))
        buttons["Redo"].setEnabled(bool(editor.future))
        self._hint.setText(self._instructions())
        if editor.adding and (editor.curve or len(self.obj.Points) < 3):
            self.say(None, self.obj.Warnings)  # to be unfinished is no error

    def accept(self) -> bool:
        self.tool.adding &= len(self.obj.Points) < 2
        accepted = super().accept()
        if not accepted:
            super().refresh()
        return accepted

    def escape(self) -> None:
        if self.tool.adding and self.obj.Points:
            self._toggle_adding()
        else:
            super().escape()

    def load(self, path: str) -> None:
        """Replace the points by those of a file."""
        try:
            points, remarks = read_point_file(path)
            self.obj.FileRemarks = [str(remark) for remark in remarks]
            self.tool.replace_points(points)
        except ContourError as error:
            self.say(error)
        else:
            self.tool.view.fitAll()

    def _toggle_adding(self) -> None:
        self.tool.set_adding(not self.tool.adding)

    def _choose_file(self) -> None:
        kinds = translate("Contour", "Point files (*.csv *.tsv *.txt *.dat *.xyz);;All files (*)")
        path, _ = QtGui.QFileDialog.getOpenFileName(self.form, self.edit.title, "", kinds)
        if path:
            self.load(path)

    def _instructions(self) -> str:
        editor = self.tool
        if len(self.obj.Points) > MOST_HANDLES:
            return translate("Contour", "There are too many points to edit one by one.")
        if self.obj.Base:
            texts = [translate("Contour", "The points follow their source; move them there.")]
        elif editor.adding:
            texts = [
                translate("Contour", "Click to add points; on the first one to close the curve."),
                translate("Contour", "Shift+click adds a sharp point.") * editor.has_sharp,
                translate("Contour", "Enter finishes."),
            ]
        elif editor.is_net:
            texts = [translate("Contour", "Drag a point across the view, or with Ctrl along Z.")]
        else:
            texts = [translate("Contour", "Drag a point, or click the curve to insert one.")]
        if editor.has_sharp and not editor.adding:
            texts.append(translate("Contour", "Double-click a point to make it sharp or smooth."))
        return " ".join(filter(None, texts))


class PointsCommand(FeatureCommand):
    """Makes a feature from the selected points, or without any lets the user draw them."""

    PANEL: ClassVar[type[FeaturePanel]] = PointsPanel

    def points(self, selection: Links) -> Links:
        """The `points` argument to start from. A selected image is only there to be traced."""
        sources = [(obj, names) for obj, names in selection if not is_image(obj)]
        vertices = all(name.startswith("Vertex") for _, names in sources for name in names)
        return sources if vertices and len(sources) != 1 else self.drawings(sources)
