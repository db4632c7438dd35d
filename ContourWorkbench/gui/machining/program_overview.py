"""A program at a glance: the picture of what it leaves, and its figures."""

import math

import FreeCAD
from PySide import QtCore, QtGui

from ..._translation import translate
from ...cam.review import Review
from ...geometry.programs import picture
from ..fields import text_label
from ..groups import form_layout
from ..units import decimal_text, in_locale, is_imperial, length_unit
from .z_zero import ZZeroRow

_CELLS = 600  # about two for each pixel of the panel
_PICTURE_HEIGHT = 190
_RING = 9


class ProgramOverview(QtGui.QWidget):
    """The `figures` are labels by the names "size", "lowest", "tools" and "time"."""

    def __init__(self) -> None:
        super().__init__()
        self.sheet = SheetView()
        captions = {
            "size": translate("Contour", "Size of the path"),
            "lowest": translate("Contour", "Lowest Z"),
            "tools": translate("Contour", "Tools"),
            "time": translate("Contour", "Estimated time"),
        }
        self.figures = {name: text_label() for name in captions}
        self.figures["time"].setToolTip(
            translate("Contour", "At the full feeds, without acceleration and tool changes")
        )
        rows = form_layout(self)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.addRow(self.sheet)
        rows.addRow(_legend())
        self.z_zero = ZZeroRow(rows)
        for name, caption in captions.items():
            rows.addRow(caption, self.figures[name])
        self.hide()

    def display(self, reviewed: Review) -> None:
        """Without any cut, there is nothing to show."""
        extent = reviewed.extent
        self.setVisible(extent is not None)
        if extent is None:
            return
        size = extent.high - extent.low
        tools = (
            f"T{one.number}  {_with_diameter(one.label, one.diameter)}" for one in reviewed.tools
        )
        self.figures["size"].setText(
            f"{_number(size.real)} \N{MULTIPLICATION SIGN} {_length(size.imag)}"
        )
        self.figures["lowest"].setText(_length(extent.lowest))
        self.figures["tools"].setText("\n".join(tools))
        self.figures["time"].setText(duration_text(reviewed.seconds))
        self.sheet.display(reviewed.picture(_CELLS))


class SheetView(QtGui.QWidget):
    """The picture, as large as it fits, with a ring round one point."""

    def __init__(self) -> None:
        super().__init__()
        self.picture: picture.Picture | None = None
        self._image = QtGui.QImage()
        self._ringed: complex | None = None
        self.setFixedHeight(_PICTURE_HEIGHT)

    def display(self, shown: picture.Picture | None) -> None:
        self.picture = shown
        if shown is not None:
            height, width, _ = shown.colours.shape
            pixels = shown.colours.tobytes()
            layout = QtGui.QImage.Format_RGB888
            self._image = QtGui.QImage(pixels, width, height, 3 * width, layout).copy()
        self.ring(None)

    def ring(self, point: FreeCAD.Vector | None) -> None:
        self._ringed = None if point is None else complex(point.x, point.y)
        self.update()

    def paintEvent(self, _: QtGui.QPaintEvent) -> None:
        if self.picture is None:
            return
        density = self.devicePixelRatioF()
        image = self._image.scaled(
            self.size() * density, QtCore.Qt.KeepAspectRatio, QtCore.Qt.SmoothTransformation
        )
        image.setDevicePixelRatio(density)
        margin = QtCore.QPointF(
            (self.width() - image.width() / density) / 2,
            (self.height() - image.height() / density) / 2,
        )
        painter = QtGui.QPainter(self)
        painter.drawImage(margin, image)
        if self._ringed is not None:
            scale = image.width() / density / self._image.width()
            centre = margin + QtCore.QPointF(*self.picture.position_of(self._ringed)) * scale
            painter.setRenderHint(QtGui.QPainter.Antialiasing)
            painter.setPen(QtGui.QPen(QtGui.QColor("red"), 2))
            painter.drawEllipse(centre, _RING, _RING)
        painter.end()


def duration_text(seconds: float) -> str:
    """Rounded up: to seconds below ten minutes, and to minutes from there on."""
    minutes, rest = divmod(math.ceil(seconds), 60)
    if minutes < 10:
        return f"{minutes} min {rest} s" if minutes else f"{rest} s"
    hours, minutes = divmod(minutes + bool(rest), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"


def _with_diameter(label: str, diameter: float) -> str:
    size = _length(diameter)
    return label if label.endswith(f" {size}") else f"{label}, Ø {size}"


def _number(length: float) -> str:
    decimals = 4 if is_imperial() else 2
    return in_locale(decimal_text(round(length / length_unit().size, decimals), decimals))


def _length(length: float) -> str:
    return _number(length) + length_unit().suffix


def _legend() -> QtGui.QLabel:
    meanings = {
        picture.THROUGH: translate("Contour", "Through"),
        picture.TAB: translate("Contour", "Tab"),
        picture.DEEP_FLOOR: translate("Contour", "Not through"),
    }
    entries = (
        f'<span style="color: {QtGui.QColor(*colour).name()}">\N{BLACK SQUARE}</span> {meaning}'
        for colour, meaning in meanings.items()
    )
    legend = QtGui.QLabel(" &nbsp; ".join(entries))
    legend.setAlignment(QtCore.Qt.AlignCenter)
    return legend
