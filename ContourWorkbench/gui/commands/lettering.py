"""The Lettering command."""

from typing import ClassVar

import FreeCAD
from PySide import QtGui

from ..._translation import QT_TRANSLATE_NOOP, translate
from ...features.base.sources import Links, read_sources
from ...geometry.core.errors import ContourError
from ...geometry.files.fonts import FONT_SUFFIXES, find_font, installed_fonts
from .. import preferences
from ..calls import Call
from ..command import DRAWINGS, FeatureCommand
from ..feature_panel import FeaturePanel
from ..fields import Field, in_words, quantity_box
from ..units import round_length
from ..view_provider import ViewProvider

_USUAL_FONTS = ("DejaVu Serif", "Georgia", "Times New Roman", "Arial")
_USUAL_HEIGHT = 20
_HEIGHTS_IN_OUTLINE = 25
_FARTHEST = 1e7
_TEXT_ROWS = 3.6
_FONT_KEY = "Lettering/font"


class LetteringPanel(FeaturePanel):
    FIELDS = ("Text", "Font", "Height", "Alignment", "Side", "Flip", "Offset", "Start")
    GROUPS: ClassVar = {
        QT_TRANSLATE_NOOP("Contour", "More"): ("Spacing", "LineSpacing", "Tolerance", "Deviation")
    }
    FORGOTTEN = ("Text", "Font", "Flip", "Start", "Alignment")

    def build(self) -> None:
        super().build()
        tip = translate("Contour", "Where straight text starts: its Placement")
        self._position = {}
        for axis in "xy":
            box = quantity_box("mm", 0, self._move, (-_FARTHEST, _FARTHEST))
            box.setObjectName(f"position_{axis}")
            box.setToolTip(tip)
            above_the_group = self.rows.rowCount() - 1
            self.rows.insertRow(above_the_group, axis.upper(), box)
            self._position[axis] = box

    def add_field(self, name: str) -> None:
        own = {"Text": self._text_field, "Font": self._font_field}
        if name not in own:
            super().add_field(name)
            return
        field = self.fields[name] = own[name]()
        tooltip = self.obj.Proxy.properties()[name].tooltip
        field.widget.setToolTip(translate("App::Property", tooltip))
        self.rows.addRow(in_words(name.lower()), field.widget)

    def start(self) -> None:
        super().start()
        self.fields["Text"].widget.selectAll()
        self.fields["Text"].widget.setFocus()

    def refresh(self) -> None:
        super().refresh()
        for name in ("Side", "Flip", "Offset", "Start"):
            self.show_field(name, bool(self.obj.Base))
        has_formula = any("Placement" in path for path, _ in self.obj.ExpressionEngine)
        for axis, box in self._position.items():
            box.display(getattr(self.obj.Placement.Base, axis))
            box.setEnabled(not has_formula)
            self.show_row(box, not self.obj.Base)

    def accept(self) -> bool:
        font = self.obj.Font
        accepted = super().accept()
        if accepted:
            preferences.remember(_FONT_KEY, font)
        return accepted

    def _move(self, *_: object) -> None:
        now = self.obj.Placement
        place = FreeCAD.Vector(*(box.value() for box in self._position.values()), now.Base.z)
        self.change("Placement", FreeCAD.Placement(place, now.Rotation))

    def _text_field(self) -> Field:
        editor = QtGui.QPlainTextEdit()
        editor.setObjectName("Text")
        editor.setTabChangesFocus(True)
        editor.setFixedHeight(round(_TEXT_ROWS * editor.fontMetrics().lineSpacing()))
        editor.textChanged.connect(lambda: self.change("Text", editor.toPlainText()))

        def show(text: str) -> None:
            if text != editor.toPlainText() and not editor.hasFocus():
                editor.setPlainText(text)

        return Field(editor, show)

    def _font_field(self) -> Field:
        combo, browse, row = QtGui.QComboBox(), QtGui.QToolButton(), QtGui.QWidget()
        combo.setObjectName("Font")
        combo.setSizePolicy(QtGui.QSizePolicy.Ignored, QtGui.QSizePolicy.Fixed)
        combo.addItems(list(installed_fonts()))
        combo.currentTextChanged.connect(lambda font: self.change("Font", font))
        browse.setText("…")
        browse.setToolTip(translate("Contour", "Choose a font's file"))
        layout = QtGui.QHBoxLayout(row)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(combo, 1)
        layout.addWidget(browse)

        def show(font: str) -> None:
            if combo.findText(font) < 0:
                combo.addItem(font)
            combo.setCurrentIndex(combo.findText(font))

        def choose() -> None:
            patterns = " ".join(f"*{suffix}" for suffix in FONT_SUFFIXES)
            fonts = f"{translate('Contour', 'Fonts')} ({patterns})"
            if path := QtGui.QFileDialog.getOpenFileName(self.form, "", "", fonts)[0]:
                show(path)

        browse.clicked.connect(lambda: choose())
        return Field(row, show)


class LetteringView(ViewProvider):
    """The outline that the text follows is still wanted, to be cut out."""

    REPLACES_SOURCES = False


class Lettering(FeatureCommand):
    NAME = "Contour_Lettering"
    TOOLBAR, ORDER = DRAWINGS, 3
    TITLE = QT_TRANSLATE_NOOP("Contour_Lettering", "Lettering")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_Lettering",
        "Writes text as lines and arcs, ready to carve or cut.\n"
        "Select an outline for it to follow, or nothing for straight text.",
    )
    PANEL = LetteringPanel
    VIEW_PROVIDER = LetteringView

    def call(self, selection: Links) -> Call:
        text, font = translate("Contour", "Text"), _starting_font()
        if not selection:
            return Call("make_lettering", text, font, round_length(_USUAL_HEIGHT))
        along = self.drawings(selection)
        length = sum(edge.Length for source in read_sources(along) for edge in source.edges())
        height = float(f"{min(_USUAL_HEIGHT, length / _HEIGHTS_IN_OUTLINE):.1g}")
        return Call("make_lettering", text, font, height, along=along, alignment="centre")


def _starting_font() -> str:
    """The last one, or a usual one, or any."""
    for font in (preferences.remembered(_FONT_KEY, ""), *_USUAL_FONTS, *installed_fonts()):
        if font and find_font(font):
            return str(font)
    raise ContourError(translate("Contour", "no font is installed; install one, and restart"))
