"""The task panels of V-Carve: one makes a carving, and one edits it."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..._translation import translate
from ...cam.carving import TOLERANCE_LIMITS, VCarve
from ...cam.carving_job import ANGLE_LIMITS, carving_keywords, carving_of
from ...cam.releases import job_of
from ...cam.stock import stated_thickness, takes_thickness
from ...cam.tools import USUAL_FEED, is_controller
from ...features.base.argument_types import DocumentObject
from ...features.base.sources import Links
from ...geometry.toolpaths.carving.settings import DEFAULT_RIDGE_HEIGHT
from ..calls import Call
from ..fields import text_label
from ..panel import Panel
from ..units import quantity_text, round_length
from .form import Form, tips_of
from .job_row import add_job_row, jobs_of, likely_job
from .operation_panel import EditOperationPanel, NewOperationPanel, OperationPanel
from .tool_rows import ToolRows
from .z_zero import ZZeroRow

_V_BITS = ("vbit", "chamfer")
_USUAL_DIAMETER = 12
_ZERO_FOR_NONE = ("flat_depth", "clearing_diameter", "thickness")
_tip = tips_of(VCarve)


class CarvingForm(Form):
    """Its values are keywords of `make_carving`. With `jobs`, the carving is a new one."""

    def __init__(
        self,
        panel: Panel,
        given: Mapping[str, Any],
        job: DocumentObject | None,
        jobs: Sequence[DocumentObject] | None = None,
    ) -> None:
        zeros = {name: given[name] or 0.0 for name in _ZERO_FOR_NONE if name in given}
        super().__init__(panel, "VCarve", {**given, **zeros})
        self._job = job
        if jobs is not None:
            add_job_row(self, jobs, job)
        plain, diameter = translate("Contour", "V-bit"), round_length(_USUAL_DIAMETER)
        self.tools = ToolRows(self, plain, job, kinds=_V_BITS, diameter=diameter)
        tip = translate("Contour", "The angle between the two sides of the V")
        self.add_angle("tool_angle", 90, tip, ANGLE_LIMITS[1], when=self._shows_bit)
        tip = translate("Contour", "Of the sheet or the stock; 0 if you do not know it")
        self.add_length("thickness", 0.0, tip, when=self._takes_thickness, remembered=False)
        self._show_thickness()
        self.add_length("flat_depth", 0.0, _tip("FlatDepth"))
        tip = translate("Contour", "An end mill that clears wide floors first; 0 is none")
        self.add_length("clearing_diameter", 0.0, tip)
        self.deepest = text_label()
        self.layout.addRow(translate("Contour", "Greatest depth"), self.deepest)
        self._z_zero = ZZeroRow(self.layout)

        self.begin_group(translate("Contour", "Passes and feeds"), "feeds")
        self.tools.add_rates()
        self.add_length("step_down", None, translate("Contour", "The most that one pass cuts"))
        self.begin_group(translate("Contour", "More"), "more")
        tip = translate("Contour", "The width of the bit's flat tip")
        self.add_length("tip_diameter", 0.0, tip, when=self._shows_bit)
        self.add_length("ridge_height", round_length(DEFAULT_RIDGE_HEIGHT), _tip("RidgeHeight"))
        self.add_length("tolerance", 0.01, _tip("Tolerance"), least=TOLERANCE_LIMITS[0])
        self.end_groups()
        self.refresh()

    def edited(self, keyword: str) -> None:
        if keyword in ("tool_angle", "tip_diameter"):
            self.set("tool", None)
        else:
            self.tools.edited(keyword)
        if keyword == "job":
            self._job = self.values["job"]
            self._show_thickness()

    def keywords(self) -> dict[str, Any]:
        keywords = self.used() | self.tools.keywords()
        if keywords["tool"] is not None:
            keywords = {
                k: v for k, v in keywords.items() if k not in ("tool_angle", "tip_diameter")
            }
        return keywords | {name: keywords.get(name) or None for name in _ZERO_FOR_NONE}

    def show_result(self, operation: DocumentObject | None) -> None:
        self.deepest.setText("" if operation is None else quantity_text(operation.Depth.Value))
        self._z_zero.display(None if operation is None else job_of(operation))
        if operation is not None and self.values["step_down"] is None:
            self.display("step_down", operation.StepDown.Value)
        if self.values["plunge_feed"] is None:
            self.display("plunge_feed", (self.values["feed"] or USUAL_FEED) / 2)

    def remember(self) -> None:
        super().remember()
        self.tools.remember()

    def _takes_thickness(self) -> bool:
        return self._job is None or takes_thickness(self._job)

    def _show_thickness(self) -> None:
        if self._job is not None:
            self.set("thickness", stated_thickness(self._job) or 0.0)

    def _shows_bit(self) -> bool:
        """Another tool has sizes of its own."""
        tool = self.values["tool"]
        return tool is None or (is_controller(tool) and tool is self.given.get("tool"))


class _CarvingPanel(OperationPanel):
    carving: CarvingForm

    def show_result(self, operation: DocumentObject | None) -> None:
        self.carving.show_result(operation)

    def remember(self) -> None:
        self.carving.remember()


class NewCarvingPanel(_CarvingPanel, NewOperationPanel):
    def __init__(self, selection: Links, title: str, icon_name: str) -> None:
        super().__init__(selection, title, icon_name)
        jobs = jobs_of(self.document)
        self.carving = CarvingForm(self, {}, likely_job(jobs, [obj for obj, _ in selection]), jobs)

    def call(self) -> Call:
        return Call("make_carving", self.base, **self.carving.keywords())

    def label(self) -> str:
        return translate("Contour", "Carve {}")


class EditCarvingPanel(_CarvingPanel, EditOperationPanel):
    def __init__(self, operation: DocumentObject, title: str, icon_name: str) -> None:
        carving = carving_of(operation) or operation
        super().__init__(carving, title, icon_name)
        self.initial = carving_keywords(carving)
        self.carving = CarvingForm(self, self.initial, job_of(carving))

    def keywords(self) -> dict[str, Any]:
        keywords = self.carving.keywords()
        if keywords["tool"] is not None:
            del keywords["tool_diameter"]
        return keywords
