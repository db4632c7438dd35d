"""The Machine Outline command."""

from ..._translation import QT_TRANSLATE_NOOP
from ...features.base.sources import Links
from ..command import MACHINING, Command
from ..view_provider import ViewProvider


class MachinedOutlineView(ViewProvider):
    REPLACES_SOURCES = False


class MachineOutline(Command):
    NAME = "Contour_MachineOutline"
    TOOLBAR, ORDER = MACHINING, 1
    TITLE = QT_TRANSLATE_NOOP("Contour_MachineOutline", "Machine Outline")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_MachineOutline",
        "Cuts along outlines, to one side of them, or as a pocket, in a new or existing Job.\n"
        "Select a level sketch, wire or text; or a solid, or some of its faces or edges.",
    )
    VIEW_PROVIDER = MachinedOutlineView

    def run(self, selection: Links) -> None:
        from ...cam.solids import is_solid
        from ..machining.job_panel import JobPanel  # loading CAM takes a second

        # One edge of a solid is that of a hole or an outline, and not the whole of it.
        picks = [
            picked if is_solid(picked[0]) and picked[1][0].startswith("Edge") else drawing
            for picked, drawing in zip(selection, self.drawings(selection), strict=True)
        ]
        JobPanel(picks, self.title, self.NAME).start()
