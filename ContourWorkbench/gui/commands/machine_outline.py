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
        "Select a level sketch, wire, text or face, or some of its edges.",
    )
    VIEW_PROVIDER = MachinedOutlineView

    def run(self, selection: Links) -> None:
        from ..machining.job_panel import JobPanel  # loading CAM takes a second

        JobPanel(self.drawings(selection), self.title, self.NAME).start()
