"""The panels of Machine Outline: one makes an operation, and one edits it, in the same form."""

from typing import Any

import FreeCADGui

from ..._translation import translate
from ...cam.editing import edit_operation, keywords_of
from ...cam.releases import job_of
from ...cam.solids import is_solid, picks_floors
from ...cam.stock import stated_thickness
from ...features.base.argument_types import DocumentObject
from ...features.base.properties import Property
from ...features.base.sources import Links
from ...geometry.toolpaths.cutting import POCKET, SIDES
from ..calls import Call, literal
from ..picks import watching_picks
from .cut_form import CutForm, last_side
from .job_row import jobs_of, likely_job
from .likely_side import likely_side
from .operation_panel import NewOperationPanel, OperationPanel

_OF_THE_JOB = ("job", "tool", "tool_diameter", "thickness")
"""A change of these makes a new operation again. Any other edits it, which is quick."""

_OF_THE_TOOL = {"tool", "tool_diameter", "feed", "plunge_feed", "spindle_speed"}
_KEYWORDS = {"ExtraOffset": "allowance"}
"""Of the properties that are not named after theirs."""


class _CutPanel(OperationPanel):
    """What both panels do in the 3D view."""

    cut: CutForm

    def start(self) -> None:
        picks = watching_picks(lambda pick: self.cut.picked(pick, self.operation))
        self.cleanup.enter_context(picks)
        self.cut.tab_row.start()
        super().start()

    def show_result(self, operation: DocumentObject | None) -> None:
        self.cut.show_result(operation)
        self.cut.tab_row.follow(operation)

    def remember(self) -> None:
        self.cut.remember()


class JobPanel(_CutPanel, NewOperationPanel):
    def __init__(self, selection: Links, title: str, icon_name: str) -> None:
        super().__init__(selection, title, icon_name)
        self._made_with: list[Any] = []
        self._is_as_made = False
        jobs = jobs_of(self.document)
        job = likely_job(jobs, [obj for obj, _ in selection])
        on_solid = any(is_solid(obj) for obj, _ in self.base)
        if on_solid:
            side: str | None = POCKET if picks_floors(self.base) else "outside"
        else:
            side = likely_side(self.base, job, last_side())
        given = {} if side is None else {"side": side}
        self.cut = CutForm(self, (*SIDES, POCKET), given, job=job, jobs=jobs, on_solid=on_solid)

    def call(self) -> Call:
        keywords = self.cut.keywords()
        job, thickness = keywords.get("job"), keywords["thickness"]
        if job is not None and thickness == stated_thickness(job) and keywords["depth"] is not None:
            del keywords["thickness"]
        return Call("make_job", self.base, **keywords)

    def label(self) -> str:
        is_pocket = self.cut.values["side"] == POCKET
        return translate("Contour", "Pocket {}") if is_pocket else super().label()

    def apply(self) -> None:
        keywords = self.cut.keywords()
        fixed = [keywords["side"] == POCKET, *(keywords.pop(name, None) for name in _OF_THE_JOB)]
        self._is_as_made = False
        if self.operation is None or fixed != self._made_with:
            self._is_as_made = True
            self._made_with = fixed
            super().apply()
        else:
            rates = {name: self.cut.values[name] for name in ("feed", "spindle_speed")}
            plunge_feed = keywords["plunge_feed"] or rates["feed"] / 2
            edit_operation(self.operation, **(keywords | rates | {"plunge_feed": plunge_feed}))

    def accept(self) -> bool:
        """The call itself is tried once more, since a recorded one must not fail."""
        if self.previewer.is_pending or not self._is_as_made:
            self._made_with = []
            self.preview()
        return super().accept()


class EditPanel(_CutPanel):
    def __init__(self, operation: DocumentObject, title: str, icon_name: str) -> None:
        super().__init__(operation.Document, title, icon_name)
        self.operation = self._edited = operation
        self._initial = keywords_of(operation)
        self._changed: set[str] = set()
        given = self._initial | {
            "through": self._initial["depth"] is None,
            "depth": self._initial["depth"] or operation.Depth.Value,
            "thickness": self._initial["thickness"] or 0.0,
            "rest_after": self._initial["rest_after"] or 0.0,
        }
        sides = (POCKET,) if given["side"] == POCKET else SIDES
        on_solid = operation.Solid is not None
        self.cut = CutForm(self, sides, given, job=job_of(operation), jobs=None, on_solid=on_solid)
        self._opened_with = self.cut.keywords()
        self._lock_formulas()

    def _lock_formulas(self) -> None:
        """A field whose property follows a formula only shows its value."""
        formulas = dict(self._edited.ExpressionEngine)
        for name, formula in formulas.items():
            keyword = _KEYWORDS.get(name) or Property(name, "", "").keyword
            if keyword in self.cut.values and not formula.startswith("Op"):
                self.cut.widget(keyword).setEnabled(False)
                self.cut.widget(keyword).setToolTip(f"= {formula}")

    def _changes(self, ever: set[str]) -> dict[str, Any]:
        """The keywords that differ from the operation's own, and those in `ever` besides."""
        keywords = self.cut.keywords()
        differing = {
            name
            for name in keywords
            if literal(keywords[name]) != literal(self._opened_with.get(name))
        }
        names = differing | ever
        if names & _OF_THE_TOOL:
            names |= _OF_THE_TOOL
        changes = {name: keywords[name] for name in keywords if name in names}
        return {
            name: one
            for name, one in changes.items()
            if one is not None or name not in _OF_THE_TOOL
        }

    def apply(self) -> None:
        changes = self._changes(self._changed)
        if self._changed & _OF_THE_TOOL:  # each tool that is tried would stay in the Job
            self.withdraw()
        self._changed |= changes.keys()
        if changes:
            self.begin()
            edit_operation(self._edited, **changes)

    def record(self) -> None:
        changes = self._changes(set())
        if changes:
            words = [f"{name}={literal(value)}" for name, value in changes.items()]
            FreeCADGui.doCommand("import ContourWorkbench as contour")
            FreeCADGui.doCommand(
                f"contour.edit_operation({literal(self._edited)}, {', '.join(words)})"
            )

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        if obj is self._edited:
            self.close()
