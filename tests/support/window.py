"""Works FreeCAD's real window as a user would, for tests/gui and tools/screenshots."""

import time
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from ContourWorkbench.gui.fields import FeedBox
from ContourWorkbench.gui.panel import Panel
from ContourWorkbench.gui.wrappers import forgotten_when_deleted


def activate():
    """Show the workbench in a window of a fixed size."""
    window = FreeCADGui.getMainWindow()
    window.showNormal()
    window.setGeometry(0, 0, 1280, 800)
    FreeCADGui.activateWorkbench("ContourWorkbench")
    settle()
    tasks = window.findChild(QtGui.QDockWidget, "Tasks")
    if tasks is not None:
        window.resizeDocks([tasks], [350], QtCore.Qt.Horizontal)
    settle()


def settle(seconds=0.0):
    """Let the window handle its events, for at least this long."""
    end = time.monotonic() + seconds
    for _ in range(3):
        QtGui.QApplication.processEvents()
    while time.monotonic() < end:
        time.sleep(0.005)
        QtGui.QApplication.processEvents()
    QtCore.QCoreApplication.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)


def press(command, *selection):
    """Select objects or (object, element) pairs, and run a command. Returns its panel, if any."""
    FreeCADGui.Selection.clearSelection()
    for item in selection:
        FreeCADGui.Selection.addSelection(*(item if isinstance(item, tuple) else [item]))
    FreeCADGui.runCommand(command)
    settle()
    return Panel.current


def double_click(obj):
    """Open an object's panel as the tree does."""
    obj.ViewObject.doubleClicked()
    settle()
    return Panel.current


def enter(panel, name, value):
    """Put a value into the widget of that name, and wait for the preview."""
    widget = panel.form.findChild(QtGui.QWidget, name)
    if isinstance(widget, QtGui.QComboBox):
        widget.setCurrentIndex(widget.findText(value.replace("_", " "), QtCore.Qt.MatchFixedString))
    elif isinstance(widget, QtGui.QCheckBox):
        widget.setChecked(value)
    elif isinstance(widget, FeedBox):
        widget.setValue(value * widget.unit.size)
    elif widget.property("rawValue") is not None:
        widget.setProperty("rawValue", float(value))
    else:
        widget.setValue(value)
    await_preview(panel)


def await_preview(panel):
    """Wait until the panel has previewed the last edit, and shows what it has to say."""
    settle()
    while Panel.current is panel and any(
        timer.isSingleShot() and timer.isActive()
        for timer in panel.form.findChildren(QtCore.QTimer)
    ):
        settle(0.01)


def click(button):
    """Click "Ok", "Cancel" or "Close" on the open task panel."""
    wanted = getattr(QtGui.QDialogButtonBox, button)
    for box in FreeCADGui.getMainWindow().findChildren(QtGui.QDialogButtonBox):
        if box.isVisible() and box.button(wanted) is not None:
            # FreeCAD wraps the box itself for a CAM panel.
            forgotten_when_deleted(box).button(wanted).click()
            settle()
            return
    raise AssertionError(f"no {button} button is shown")


def message():
    """The text of the message box that is open, which is then closed; or None."""
    boxes = FreeCADGui.getMainWindow().findChildren(QtGui.QMessageBox)
    texts = [box.text() for box in boxes if box.isVisible()]
    for box in boxes:
        box.close()
    settle()
    return texts[0] if texts else None


def console_text():
    """All that the Python console shows."""
    return (
        FreeCADGui.getMainWindow().findChild(QtGui.QPlainTextEdit, "Python console").toPlainText()
    )


def look(direction="Top"):
    """Turn the 3D view to "Top", "Isometric" or another standard view, and fit everything in."""
    view = FreeCADGui.getDocument(FreeCAD.ActiveDocument.Name).ActiveView
    getattr(view, f"view{direction}")()
    settle()
    view.fitAll()
    settle(0.1)


def screenshot(path):
    """Save what the screen shows of the window, as a PNG. A palette would lose small marks."""
    from PIL import Image

    window = FreeCADGui.getMainWindow()
    for dock in window.findChildren(QtGui.QDockWidget):
        if dock.objectName() in ("Report view", "Python console"):
            dock.hide()
    settle(0.5)
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    QtGui.QApplication.primaryScreen().grabWindow(window.winId()).save(str(path))
    Image.open(path).convert("RGB").save(path, optimize=True)


def image_plane(doc, greys, width, folder):
    """An image plane of this width that shows an array of grey values."""
    from PIL import Image

    path = Path(folder) / "picture.png"
    Image.fromarray(greys.astype("uint8")).convert("RGB").save(path)
    image = doc.addObject("Image::ImagePlane", "Picture")
    image.ImageFile = str(path)
    image.XSize, image.YSize = width, width * greys.shape[0] / greys.shape[1]
    return image
