"""The V-Carve command."""

from ..._translation import QT_TRANSLATE_NOOP
from ...features.base.sources import Links
from ..command import MACHINING, Command


class VCarve(Command):
    NAME = "Contour_VCarve"
    TOOLBAR, ORDER = MACHINING, 2
    TITLE = QT_TRANSLATE_NOOP("Contour_VCarve", "V-Carve")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_VCarve",
        "Carves letters and shapes with a V-bit, sharp into every corner.\n"
        "Select level, closed outlines, such as Lettering or a Trace.",
    )

    def run(self, selection: Links) -> None:
        from ..machining.carving_panel import NewCarvingPanel  # loading CAM takes a second

        NewCarvingPanel(self.drawings(selection), self.title, self.NAME).start()
