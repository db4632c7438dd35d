"""The Trace command."""

from contextlib import suppress
from typing import Any, ClassVar

import numpy as np
from pivy import coin

from ..._translation import QT_TRANSLATE_NOOP, translate
from ...features.base.sources import Links
from ...features.trace import PlacedPicture, is_image_plane, placed_picture
from ...geometry.core.errors import ContourError
from ...geometry.core.plane import in_space
from ..calls import Call
from ..command import DRAWINGS, FeatureCommand
from ..editing.layers import fit_view
from ..feature_panel import FeaturePanel
from ..file_field import FileField, folder_of
from ..overlay import Node, group, node, unlit

_KINDS = "*.png *.jpg *.jpeg *.bmp *.gif *.tif *.tiff *.webp"
_TEXTURE_SIZE = 2048
_BLACK_SHOWN_AS = 0.45
"""The picture is paled, so that lines show on its ink."""
_BEHIND = 1e-3
"""In widths of the picture: how far it lies behind the lines."""
_LINE_COLOUR = (0.9, 0.1, 0.1)


class TracePanel(FeaturePanel):
    """While it is open, the picture lies behind the trace, which is drawn in red."""

    FIELDS = ("Width", "CentreLine", "Threshold", "Deviation", "SpecksDropped")
    GROUPS: ClassVar = {QT_TRANSLATE_NOOP("Contour", "More"): ("Ink", "Speck", "Tolerance")}
    FORGOTTEN = ("Width", "Threshold", "Ink", "Speck", "Tolerance")

    def build(self) -> None:
        if not self.obj.Base:
            kinds = translate("Contour", "Pictures ({})").format(_KINDS)
            self.file = FileField(kinds, lambda: self.change("File", self.file.path), saves=False)
            self.file.folder = str(folder_of(self.document))
            self.file.line.setText(self.obj.File)
            self.rows.addRow(translate("Contour", "Picture"), self.file)
        super().build()

        view = self.obj.ViewObject
        self.backdrop = group()
        self._shown: tuple[str, float] | None = None
        view.RootNode.addChild(self.backdrop)
        self.cleanup.callback(view.RootNode.removeChild, self.backdrop)
        self.cleanup.callback(self._colour_lines, view.LineColor)
        self._colour_lines(_LINE_COLOUR)
        # Our own copy of the picture stands in for an image plane, which would hide the lines.
        for plane, _ in self.obj.Base:
            self.cleanup.callback(_show, plane.ViewObject, plane.Visibility)
            _show(plane.ViewObject, False)

    def refresh(self) -> None:
        super().refresh()
        wanted = self.obj.File, self.obj.Width.Value
        if wanted == self._shown:
            return
        was_edited = self._shown is not None
        self._shown = wanted
        self.backdrop.removeAllChildren()
        with suppress(ContourError):  # the panel has already said why
            self.backdrop.addChild(_backdrop(placed_picture(self.obj)))
            if was_edited and not self.obj.Base:
                fit_view(self.document)

    def _colour_lines(self, colour: tuple[float, ...]) -> None:
        with suppress(ReferenceError, RuntimeError, AttributeError):  # it may have been deleted
            self.obj.ViewObject.LineColor = colour


def _show(view: Any, visible: bool) -> None:
    with suppress(ReferenceError, RuntimeError):  # it may have been deleted
        view.Visibility = visible


def _backdrop(picture: PlacedPicture) -> Node:
    step = -(-max(picture.grey.shape) // _TEXTURE_SIZE)
    paled = _BLACK_SHOWN_AS + (1 - _BLACK_SHOWN_AS) * picture.grey[::step, ::step]
    texture = coin.SoTexture2()
    texture.image.setValue(
        coin.SbVec2s(*paled.shape[::-1]), 1, (255 * paled).astype(np.uint8).tobytes()
    )
    square = np.array([[0.0, 0], [1, 0], [1, 1], [0, 1]])
    corners = in_space(picture.corner + square @ [picture.size.real, 1j * picture.size.imag])
    corners[:, 2] = -_BEHIND * picture.size.real
    return unlit(
        (1, 1, 1),
        node(coin.SoPickStyle, style=coin.SoPickStyle.UNPICKABLE),
        node(coin.SoComplexity, textureQuality=0.9),
        texture,
        node(coin.SoTextureCoordinate2, point=square),
        node(coin.SoCoordinate3, point=corners),
        coin.SoFaceSet(),
    )


class Trace(FeatureCommand):
    NAME = "Contour_Trace"
    TOOLBAR, ORDER = DRAWINGS, 4
    TITLE = QT_TRANSLATE_NOOP("Contour_Trace", "Trace")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_Trace",
        "Turns a logo, a drawing or a signature in a picture into lines and arcs.\n"
        "Select an image plane, or nothing to choose a file.",
    )
    PANEL = TracePanel

    def call(self, selection: Links) -> Call:
        planes = [obj for obj, _ in selection if is_image_plane(obj)]
        return Call("make_trace", planes[0] if planes else "")
