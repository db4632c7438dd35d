"""The task panels of Laser and Plasma: one makes an operation, and one edits it."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from ..._translation import translate
from ...cam.beam import DELAY_LIMITS, MACHINES, POWER_LIMITS, BeamCut
from ...cam.beam_job import beam_keywords
from ...cam.model import JobOutline
from ...features.base.argument_types import DocumentObject
from ...features.base.sources import Links
from ...geometry.drawings.reaches import DEFAULT_GAP
from ...geometry.toolpaths.beams.burning import MOST_PASSES, usual_tab_width
from ...geometry.toolpaths.cutting import MOST_TABS, SIDES
from .. import preferences
from ..calls import Call
from ..fields import number_box
from ..panel import Panel
from ..units import round_feed, round_length
from .form import Form, tips_of
from .job_row import add_job_row, jobs_of, likely_job
from .operation_panel import EditOperationPanel, NewOperationPanel, OperationPanel
from .tab_row import TabPositionsRow

_SIDES = sorted(SIDES, key=lambda side: side != "outside")
_TOLERANCE = 0.001

_USUAL = {
    "laser": {"feed": 600, "power": 1000, "kerf": 0.15, "lead": 0, "pierce_delay": 0},
    "plasma": {"feed": 2000, "power": 1, "kerf": 1.5, "lead": 4, "pierce_delay": 0.5},
}
"""What each kind of machine starts with. These values are also remembered for each."""
_tip = tips_of(JobOutline, BeamCut)


class BeamForm(Form):
    """Its values are keywords of `make_beam_job`. With `jobs`, the operation is a new one."""

    def __init__(
        self,
        panel: Panel,
        given: Mapping[str, Any],
        jobs: Sequence[DocumentObject] | None = None,
        job: DocumentObject | None = None,
    ) -> None:
        super().__init__(panel, "LaserAndPlasma", given)
        if jobs is not None:
            add_job_row(self, jobs, job)
        self.add_choice("machine", MACHINES, _tip("Machine"))
        self.add_choice("side", _SIDES, _tip("CutSide"))
        self.add_count("power", 1, _tip("Power"), POWER_LIMITS)
        self.add_feed("feed", None, translate("Contour", "How fast the beam moves as it cuts"))
        self.add_count("passes", 1, _tip("Passes"), (1, MOST_PASSES))
        self.add_length("kerf", 0, _tip("Kerf"))
        self.add_length("lead", 0, _tip("Lead"), when=lambda: self.values["side"] != "on")
        delay = number_box(0, partial(self.edit, "pierce_delay"), DELAY_LIMITS, suffix=" s")
        self.add("pierce_delay", 0, _tip("PierceDelay"), delay, delay.display, when=self._waits)
        self.add_count("tabs", 0, _tip("Tabs"), (0, MOST_TABS), remembered=False)
        tip = translate("Contour", "What each tab leaves standing")
        self.add_length("tab_width", None, tip, when=self._has_tabs)
        self.begin_group(translate("Contour", "Tab places"), "tabs")
        self.tab_row = TabPositionsRow(self, self._has_tabs)
        self.end_groups()
        if jobs is not None:
            self.begin_group(translate("Contour", "Drawing"), "drawing")
            self.add_length("tolerance", _TOLERANCE, _tip("Tolerance"))
            self.add_length("gap", DEFAULT_GAP, _tip("Gap"))
            self.end_groups()
            self._start_machine()
        self.refresh()

    def keywords(self) -> dict[str, Any]:
        """A row that is hidden counts as zero."""
        keywords = {"lead": 0.0, "pierce_delay": 0.0, "tab_positions": ()} | self.used()
        return keywords | {"tab_width": self.values["tab_width"] or None}

    def memory_key(self, keyword: str) -> str:
        if keyword in _USUAL["laser"]:
            keyword = f"{self.values['machine']}/{keyword}"
        return super().memory_key(keyword)

    def edited(self, keyword: str) -> None:
        if keyword == "machine" and not self.given:
            self._start_machine()
        elif keyword == "tabs":
            self.set("tab_positions", ())

    def _has_tabs(self) -> bool:
        return bool(self.values["tabs"] or self.values.get("tab_positions"))

    def _start_machine(self) -> None:
        """Show the values last used with this kind of machine, except where one was typed."""
        usual = _USUAL[self.values["machine"]]
        usual = usual | {"feed": round_feed(usual["feed"]), "lead": round_length(usual["lead"])}
        for keyword in usual.keys() - self.touched:
            self.set(keyword, preferences.remembered(self.memory_key(keyword), usual[keyword]))

    def _waits(self) -> bool:
        return self.values["machine"] == "plasma" or bool(self.given.get("pierce_delay"))


class _BeamPanel(OperationPanel):
    beam: BeamForm

    def start(self) -> None:
        self.beam.tab_row.start()
        super().start()

    def show_result(self, operation: DocumentObject | None) -> None:
        self.beam.tab_row.follow(operation)
        if not self.beam.values["tab_width"]:
            self.beam.display("tab_width", usual_tab_width(self.beam.values["kerf"]))

    def remember(self) -> None:
        self.beam.remember()


class NewBeamPanel(_BeamPanel, NewOperationPanel):
    def __init__(self, selection: Links, title: str, icon_name: str) -> None:
        super().__init__(selection, title, icon_name)
        jobs = jobs_of(self.document)
        job = likely_job(jobs, [obj for obj, _ in selection], for_beam=True)
        self.beam = BeamForm(self, {}, jobs, job)

    def call(self) -> Call:
        return Call("make_beam_job", self.base, **self.beam.keywords())


class EditBeamPanel(_BeamPanel, EditOperationPanel):
    def __init__(self, operation: DocumentObject, title: str, icon_name: str) -> None:
        super().__init__(operation, title, icon_name)
        self.initial = beam_keywords(operation)
        self.beam = BeamForm(self, self.initial)

    def keywords(self) -> dict[str, Any]:
        return self.beam.keywords()
