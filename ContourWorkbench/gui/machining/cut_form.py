"""The form of Machine Outline, for a new operation and for an existing one."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from PySide import QtGui

from ..._translation import translate
from ...cam.arguments import LARGEST_SIZE
from ...cam.model import JobOutline
from ...cam.operation import MachineOutline
from ...cam.outline_operation import Settings
from ...cam.pocket import ObjectPocket
from ...cam.releases import job_of
from ...cam.stock import solid_models, stated_thickness, takes_thickness
from ...cam.tools import rates_of
from ...features.base.argument_types import DocumentObject
from ...geometry.drawings.reaches import DEFAULT_GAP
from ...geometry.toolpaths.cutting import DIRECTIONS, MOST_TABS, POCKET, RELIEFS, SIDES, TAB_SHAPES
from ...geometry.toolpaths.safe_arcs import LARGEST_RADIUS
from .. import preferences
from ..fields import quantity_box, text_label
from ..panel import Panel
from ..picks import Pick
from ..units import round_length
from .form import Form, tips_of
from .job_row import add_job_row
from .picked_rows import StartPointRow, VertexDepthRows
from .tab_row import TabPositionsRow
from .tool_rows import ToolRows
from .z_zero import ZZeroRow

_OF_EACH_SIDE = ("depth", "tabs", "relief", "lead", "finish")
"""Remembered for each side, since the tabs and depth of a cut-out would spoil an engraving."""

_OPTIONAL = ("thickness", "rest_after")
"""Zero stands for none."""

_TOLERANCE = 0.001
_MEMORY = "MachineOutline"
_tip = tips_of(JobOutline, ObjectPocket, MachineOutline)


def last_side() -> str:
    return str(preferences.remembered(f"{_MEMORY}/side", SIDES[0]))


class CutForm(Form):
    """`keywords` are those of `make_job`. With `jobs` to choose from, the operation is new."""

    def __init__(
        self,
        panel: Panel,
        sides: Sequence[str],
        given: Mapping[str, Any],
        *,
        job: DocumentObject | None,
        jobs: Sequence[DocumentObject] | None,
        on_solid: bool,
    ) -> None:
        super().__init__(panel, _MEMORY, given)
        self._job = job
        self._on_solid = on_solid
        if jobs is not None:
            add_job_row(self, jobs, job)
        self.add_choice("side", sides, _tip("CutSide"), remembered=not on_solid)
        self.tools = ToolRows(self, translate("Contour", "End mill"), job)
        self._add_depths()
        self.add_count("tabs", 0, _tip("Tabs"), (0, MOST_TABS), when=self._is_along)
        self._z_zero = ZZeroRow(self.layout)
        self._add_feeds()
        self._add_tabs()
        self._add_walls()
        self._add_entry()
        self._add_drawing()
        self.end_groups()
        self._moves = text_label()
        self._moves.setObjectName("moves")
        self.layout.addRow(translate("Contour", "Moves"), self._moves)
        if "through" not in given:
            self._start_thickness()
            self._imply_depth()
        self.refresh()

    def _add_depths(self) -> None:
        tip = translate("Contour", "Of the sheet or the stock; 0 if you do not know it")
        self.add_length("thickness", 0.0, tip, when=self._has_our_stock, remembered=False)
        # On a solid it ends on any floor, so "Through" would alarm whoever cuts a blind pocket.
        label = translate("Contour", "As modelled") if self._on_solid else None
        options = {"label": label, "when": self._has_underside, "remembered": False}
        self.add_switch("through", False, _tip("Through"), **options)
        self.add_length("depth", round_length(1.0), _tip("Depth"))
        self.widget("depth").typed.connect(lambda: self._depth_typed())

    def _add_feeds(self) -> None:
        self.begin_group(translate("Contour", "Passes and feeds"), "feeds")
        tip = translate("Contour", "How deep each pass cuts")
        self.add_length("step_down", round_length(1.0), tip)
        tip = translate("Contour", "How far the rings lie apart, in percent of the diameter")
        self.add_count("step_over", 50, tip, (1, 100), " %", when=self._is_pocket)
        self.tools.add_rates()
        self.add_choice("direction", DIRECTIONS, _tip("CutDirection"))

    def _add_tabs(self) -> None:
        self.begin_group(translate("Contour", "Tab sizes and places"), "tabs")
        self.add_length("tab_width", None, _tip("TabWidth"), when=self._has_tabs)
        self.add_length(
            "tab_height", None, _tip("TabHeight"), when=self._has_tabs, remembered=False
        )
        self.add_choice("tab_shape", TAB_SHAPES, _tip("TabShape"), when=self._has_tabs)
        self.add_switch("slug_tabs", False, _tip("SlugTabs"), when=self._has_tabs)
        self.tab_row = TabPositionsRow(self, self._has_tabs)

    def _add_walls(self) -> None:
        self.begin_group(translate("Contour", "Walls and corners"), "walls")
        self.add_choice("relief", (None, *RELIEFS), _tip("Relief"), when=self._has_wall)
        self.add_length("finish", 0.0, _tip("Finish"), when=self._has_wall)
        self.add_length(
            "allowance",
            0.0,
            _tip("Allowance"),
            least=-LARGEST_SIZE,
            label=translate("Contour", "Stock to leave"),
            when=self._has_wall,
            remembered=False,
        )
        self.add_length(
            "rest_after", 0.0, _tip("RestAfter"), when=self._is_pocket, remembered=False
        )

    def _add_entry(self) -> None:
        self.begin_group(translate("Contour", "Entry and slopes"), "entry")
        self.add_angle("ramp_angle", 0.0, _tip("RampAngle"), 89)
        self.add_length(
            "lead", 0.0, _tip("Lead"), when=lambda: self._has_wall() and self._is_along()
        )
        self._start = StartPointRow(self)
        sloped = QtGui.QCheckBox(translate("Contour", "End depth"))
        sloped.setObjectName("sloped")

        def take(*_: object) -> None:
            box.setEnabled(sloped.isChecked())
            self.edit("end_depth", box.value() if sloped.isChecked() else None)

        def show(depth: float | None) -> None:
            box.display(self.values["depth"] if depth is None else depth)
            sloped.setChecked(depth is not None)
            box.setEnabled(depth is not None)

        box = quantity_box("mm", 0, take, (0, LARGEST_SIZE))
        sloped.toggled.connect(take)
        options = {"label": sloped, "when": self._is_along, "remembered": False, "shows_none": True}
        self.add("end_depth", None, _tip("EndDepth"), box, show, **options)
        self._vertices = VertexDepthRows(self, self._is_along)

    def _add_drawing(self) -> None:
        self.begin_group(translate("Contour", "Accuracy"), "accuracy")
        self.add_length("tolerance", _TOLERANCE, _tip("Tolerance"))
        self.add_length(
            "gap", DEFAULT_GAP, _tip("Gap"), when=lambda: not self._on_solid, remembered=False
        )
        self.add_length("largest_arc_radius", LARGEST_RADIUS, _tip("LargestArcRadius"))

    def _is_pocket(self) -> bool:
        return bool(self.values["side"] == POCKET)

    def _is_along(self) -> bool:
        return not self._is_pocket()

    def _has_wall(self) -> bool:
        return bool(self.values["side"] != "on")

    def _has_tabs(self) -> bool:
        return self._is_along() and bool(self.values["tabs"] or self.values["tab_positions"])

    def _has_our_stock(self) -> bool:
        return self._job is None or takes_thickness(self._job)

    def _has_underside(self) -> bool:
        if self._on_solid:
            return self._has_wall()
        if self.values["thickness"]:
            return True
        job = self._job
        is_known = job is not None and (not self._has_our_stock() or bool(solid_models(job)))
        return is_known and self.values["side"] in ("inside", "outside")

    def memory_key(self, keyword: str) -> str:
        side = f"{self.values['side']}/" if keyword in _OF_EACH_SIDE else ""
        return super().memory_key(side + keyword)

    def edited(self, keyword: str) -> None:
        if keyword == "job":
            self._job = self.values["job"]
            self._start_thickness()
        elif keyword == "side":
            for untouched in set(_OF_EACH_SIDE) - self.touched - self.given.keys():
                self.recall(untouched)
        elif keyword == "depth":
            self.set("through", False)
        elif keyword == "through" and not self.values["through"]:
            self.values["depth"] = self.widget("depth").value()
        elif keyword == "tabs":
            self.set("tab_positions", ())
        self.tools.edited(keyword)
        if "through" not in self.given and not self.touched & {"depth", "through"}:
            self._imply_depth()
        if not self._cuts_through():  # the field may still show how deep it went through
            self.display("depth", self.values["depth"])

    def _cuts_through(self) -> bool:
        return bool(self.values["through"]) and self.applies("through")

    def _depth_typed(self) -> None:
        """A typed depth is meant, also if it is the one that the field showed for Through."""
        if self._cuts_through():
            self.edit("depth", self.widget("depth").value())

    def _start_thickness(self) -> None:
        """A Job has its own sheet, and a solid its own thickness."""
        if self._job is not None:
            self.set("thickness", stated_thickness(self._job) or 0.0)
        elif "thickness" not in self.touched:
            last = preferences.remembered(self.memory_key("thickness"), 0.0)
            self.set("thickness", 0.0 if self._on_solid else last)

    def _imply_depth(self) -> None:
        """Until the user says otherwise, a part is cut out and a floor is reached."""
        cuts_out = self._on_solid or self.values["side"] in ("inside", "outside")
        self.set("through", cuts_out and self._has_underside())
        sheet = self.values["thickness"] if self.values["through"] and not self._on_solid else 0
        self.display("depth", sheet or self.values["depth"])

    def picked(self, pick: Pick, operation: DocumentObject | None) -> None:
        """Take a click in the 3D view, if a button waits for it."""
        self._start.picked(pick)
        self._vertices.picked(pick, operation)

    def keywords(self) -> dict[str, Any]:
        """What the form shows. A setting that the side has no use for has its default."""
        keywords = Settings()._asdict() | self.used() | self.tools.keywords()
        keywords |= {name: keywords.get(name) or None for name in (*_OPTIONAL, "depths")}
        if keywords.pop("through", False):
            keywords["depth"] = None
        return keywords

    def show_result(self, operation: DocumentObject | None) -> None:
        """Show the number of moves, and the values that were left to the operation."""
        moves = "" if operation is None else operation.Path.toGCode()
        self._moves.setText(str(len(re.findall(r"(?m)^G0?[123] ", moves)) or ""))
        if operation is None or operation.ToolController is None:
            return
        if self._cuts_through():
            self.display("depth", operation.Depth.Value)
        job = job_of(operation)
        self._z_zero.display(job)
        if not self.values["thickness"] and job is not None and solid_models(job):
            self.display("thickness", round(job.Stock.Shape.BoundBox.ZLength, 4))
        chosen = operation.Proxy.settings(operation)._asdict()
        chosen |= rates_of(operation.ToolController)._asdict()
        for keyword in ("tab_width", "tab_height", "plunge_feed"):
            if self.values[keyword] is None:
                self.display(keyword, chosen[keyword])

    def remember(self) -> None:
        super().remember()
        self.tools.remember()
        if not self._on_solid and self.applies("thickness"):
            preferences.remember(self.memory_key("thickness"), self.values["thickness"])
