"""The Laser and Plasma command."""

from ..._translation import QT_TRANSLATE_NOOP
from ...features.base.sources import Links
from ..command import MACHINING, Command


class LaserAndPlasma(Command):
    NAME = "Contour_LaserAndPlasma"
    TOOLBAR, ORDER = MACHINING, 3
    TITLE = QT_TRANSLATE_NOOP("Contour_LaserAndPlasma", "Laser and Plasma")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_LaserAndPlasma",
        "Cuts or scores outlines with a beam, in a new or existing Job.\n"
        "Select a level sketch, wire or text, or a sheet drawn as a solid.",
    )

    def run(self, selection: Links) -> None:
        from ..machining.beam_panel import NewBeamPanel  # loading CAM takes a second

        NewBeamPanel(self.drawings(selection), self.title, self.NAME).start()
