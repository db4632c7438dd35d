"""The Export G-code command."""

from ..._translation import QT_TRANSLATE_NOOP
from ...features.base.sources import Links
from ..command import MACHINING, Command


class ExportGcode(Command):
    NAME = "Contour_ExportGcode"
    TOOLBAR, ORDER = MACHINING, 4
    TITLE = QT_TRANSLATE_NOOP("Contour_ExportGcode", "Export G-code")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_ExportGcode",
        "Checks a Job, and writes it as G-code whose arcs any controller accepts.\n"
        "Select the Job or one of its operations, if the document has several.",
    )

    def run(self, selection: Links) -> None:
        from ..machining.export_panel import ExportPanel  # loading CAM takes a second

        ExportPanel(selection, self.title, self.NAME).start()
