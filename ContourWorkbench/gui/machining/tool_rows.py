"""The rows of a `Form` that choose the tool, and those for its feeds and speed."""

from collections.abc import Collection
from typing import Any

from PySide import QtGui

from ..._translation import translate
from ...cam.arguments import SPINDLE_LIMITS
from ...cam.bits import kind_of, library_bits
from ...cam.tools import USUAL_FEED, USUAL_SPINDLE_SPEED, is_controller, rates_of
from ...features.base.argument_types import DocumentObject
from .. import preferences
from .form import Form

_NARROWEST = 12  # characters; a long name must not widen the panel


class ToolRows:
    """`tool` is None for a plain tool of `tool_diameter`, a controller, or a library bit's name.

    Choosing a controller brings its feeds, and typing a diameter goes back to the plain tool.
    """

    def __init__(
        self,
        form: Form,
        plain: str,
        job: DocumentObject | None,
        *,
        kinds: Collection[str] = (),
        diameter: float | None = None,
    ) -> None:
        """Only tools of these `kinds` are offered, if any are given."""
        self._kinds = kinds
        self._form = form
        self._plain = plain
        self._bits = {
            bit.name: bit for bit in library_bits() if bit.cuts_sideways and self._suits(bit.kind)
        }
        self._tools: list[Any] = []
        self._combo = QtGui.QComboBox()
        self._combo.setSizeAdjustPolicy(QtGui.QComboBox.AdjustToMinimumContentsLengthWithIcon)
        self._combo.setMinimumContentsLength(_NARROWEST)
        self._fill(job)
        self._combo.currentIndexChanged.connect(lambda index: self._chosen(index))
        tip = translate("Contour", "A tool controller of the Job, or a bit of your library")
        form.add("tool", None, tip, self._combo, self._show, shows_none=True, remembered=False)
        tip = translate("Contour", "The diameter of the cutter")
        form.add_length("tool_diameter", diameter or preferences.tool_diameter(), tip)
        if "tool" not in form.given:
            form.set("tool", preferences.remembered(form.memory_key("tool"), None))
        self._show_diameter()

    def add_rates(self) -> None:
        form = self._form
        form.add_feed("feed", preferences.feed(), translate("Contour", "The feed along the cut"))
        tip = translate("Contour", "The feed straight down; at first, half the feed")
        form.add_feed("plunge_feed", None, tip)
        tip = translate("Contour", "0 is for a spindle that you switch by hand")
        form.add_count("spindle_speed", USUAL_SPINDLE_SPEED, tip, SPINDLE_LIMITS, " rpm")

    def edited(self, keyword: str) -> None:
        form, tool = self._form, self._form.values["tool"]
        if keyword == "tool_diameter":
            form.set("tool", None)
        elif keyword == "job":
            self._fill(form.values["job"])
            form.set("tool", tool)
        elif keyword == "tool":
            self._show_diameter()
            rates = rates_of(tool)._asdict() if is_controller(tool) else {}
            for name, rate in rates.items():
                if rate is not None:
                    form.set(name, rate)

    def keywords(self) -> dict[str, Any]:
        """For a call. What it would take anyway is left out, to keep the recorded line short."""
        values = self._form.values
        usual = {"feed": USUAL_FEED, "spindle_speed": USUAL_SPINDLE_SPEED}
        rates = {name: values[name] for name in ("feed", "plunge_feed", "spindle_speed")}
        if not is_controller(values["tool"]) and "tool" not in self._form.given:
            rates = {
                name: None if rate == usual.get(name) else rate for name, rate in rates.items()
            }
        diameter = values["tool_diameter"] if values["tool"] is None else None
        return {"tool": values["tool"], "tool_diameter": diameter, **rates}

    def remember(self) -> None:
        """A controller is of one Job, and is found again by its bit's name or its diameter."""
        tool = self._form.values["tool"]
        name = tool.Tool.Label if is_controller(tool) else tool
        preferences.remember(self._form.memory_key("tool"), name if name in self._bits else None)

    def _suits(self, kind: str) -> bool:
        return not self._kinds or kind in self._kinds

    def _fill(self, job: DocumentObject | None) -> None:
        controllers = [] if job is None else [one for one in job.Tools.Group if one.Tool]
        controllers = [one for one in controllers if self._suits(kind_of(one.Tool))]
        self._tools = [None, *controllers, *self._bits]
        labels = [f"T{one.ToolNumber}: {one.Label.removeprefix('TC: ')}" for one in controllers]
        labels += [translate("Contour", "Library: {}").format(name) for name in self._bits]
        self._combo.blockSignals(True)
        self._combo.clear()
        self._combo.addItems([self._plain, *labels])
        self._combo.blockSignals(False)

    def _chosen(self, index: int) -> None:
        self._form.edit("tool", self._tools[index])

    def _show(self, tool: Any) -> None:
        index = self._tools.index(tool) if tool in self._tools else 0
        self._form.values["tool"] = self._tools[index]
        self._combo.setCurrentIndex(index)

    def _show_diameter(self) -> None:
        tool = self._form.values["tool"]
        if tool is not None:
            is_named = isinstance(tool, str)
            diameter = self._bits[tool].diameter if is_named else float(tool.Tool.Diameter)
            self._form.set("tool_diameter", diameter)
