"""The fields of a machining panel, each under the keyword of the console API that it fills."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from PySide import QtGui

from ..._translation import translate
from ...cam.arguments import LARGEST_SIZE
from .. import preferences
from ..fields import FeedBox, in_words, number_box, quantity_box
from ..groups import Group
from ..panel import Panel

Condition = Callable[[], bool]


def tips_of(*kinds: Any) -> Callable[[str], str]:
    """Gives the tooltip of a property of these classes by its name. A later class prevails."""
    declared = {name: one for kind in kinds for name, one in kind.properties().items()}
    return lambda name: translate("App::Property", declared[name].tooltip)


@dataclass
class _Row:
    widget: QtGui.QWidget
    show: Callable[[Any], None]
    default: Any
    applies: Condition | None
    is_remembered: bool
    group: Group | None


class Form:
    """Adds rows to a panel, keeps their `values`, and asks for a preview after each edit.

    A row starts with its value in `given`, or else the last one used under the name `memory`, or
    else its default. A value of None is left to the operation, and `display` shows what that chose.
    A row is hidden while its condition `when` is false.
    """

    def __init__(self, panel: Panel, memory: str, given: Mapping[str, Any]) -> None:
        self.panel = panel
        self.values: dict[str, Any] = {}
        self.touched: set[str] = set()
        """The keywords that the user has edited."""
        self._memory = memory
        self.given = given
        self._rows: dict[str, _Row] = {}
        self._group: Group | None = None
        self._is_showing = False

    def edited(self, keyword: str) -> None:
        """For a subclass: the user has changed this value, and others may depend on it."""

    def memory_key(self, keyword: str) -> str:
        return f"{self._memory}/{keyword}"

    def begin_group(self, title: str, key: str) -> None:
        """The rows that follow fold away under this heading."""
        self._group = Group(title, f"{self._memory}/{key}")
        self._group.setObjectName(f"{key}_group")
        self.panel.rows.addRow(self._group)

    def end_groups(self) -> None:
        self._group = None

    def add_length(
        self, keyword: str, default: float | None, tip: str, *, least: float = 0, **options: Any
    ) -> None:
        box = quantity_box("mm", 0, partial(self.edit, keyword), (least, LARGEST_SIZE))
        self.add(keyword, default, tip, box, box.display, **options)

    def add_angle(
        self, keyword: str, default: float, tip: str, most: float, **options: Any
    ) -> None:
        box = quantity_box("deg", 0, partial(self.edit, keyword), (0, most))
        self.add(keyword, default, tip, box, box.display, **options)

    def add_feed(self, keyword: str, default: float | None, tip: str, **options: Any) -> None:
        box = FeedBox(1, partial(self.edit, keyword))
        self.add(keyword, default, tip, box, box.display, **options)

    def add_count(
        self,
        keyword: str,
        default: int,
        tip: str,
        bounds: tuple[float, float],
        suffix: str = "",
        **options: Any,
    ) -> None:
        box = number_box(0, partial(self.edit, keyword), bounds, suffix=suffix, whole=True)
        self.add(keyword, default, tip, box, box.display, **options)

    def add_switch(self, keyword: str, default: bool, tip: str, **options: Any) -> None:
        check = QtGui.QCheckBox()
        check.toggled.connect(partial(self.edit, keyword))
        self.add(keyword, default, tip, check, check.setChecked, **options)

    def add_choice(
        self, keyword: str, choices: Sequence[str | None], tip: str, **options: Any
    ) -> None:
        """The first choice is the default, and None is shown as "None"."""
        combo = QtGui.QComboBox()
        combo.addItems([in_words(choice or "none") for choice in choices])
        combo.currentIndexChanged.connect(lambda index: self.edit(keyword, choices[index]))

        def show(choice: str | None) -> None:
            self.values[keyword] = choice if choice in choices else choices[0]
            combo.setCurrentIndex(choices.index(self.values[keyword]))

        self.add(keyword, choices[0], tip, combo, show, shows_none=True, **options)

    def add(
        self,
        keyword: str,
        default: Any,
        tip: str,
        widget: QtGui.QWidget,
        show: Callable[[Any], None],
        *,
        label: str | QtGui.QWidget | None = None,
        when: Condition | None = None,
        remembered: bool = True,
        shows_none: bool = False,
    ) -> None:
        """A row with any widget, which calls `edit`, and in which `show` puts a value."""

        def show_any(value: Any) -> None:
            if value is not None or shows_none:
                show(value)

        widget.setObjectName(keyword)
        widget.setToolTip(tip)
        self.layout.addRow(in_words(keyword) if label is None else label, widget)
        self._rows[keyword] = _Row(widget, show_any, default, when, remembered, self._group)
        self.recall(keyword)

    @property
    def layout(self) -> QtGui.QFormLayout:
        """Where the next row goes."""
        return self.panel.rows if self._group is None else self._group.rows

    def widget(self, keyword: str) -> Any:
        return self._rows[keyword].widget

    def recall(self, keyword: str) -> None:
        """Give a row the value that it would start with."""
        row = self._rows[keyword]
        value = row.default
        if keyword in self.given:
            value = self.given[keyword]
        elif row.is_remembered:
            value = preferences.remembered(self.memory_key(keyword), row.default)
        self.set(keyword, value)

    def set(self, keyword: str, value: Any) -> None:
        """Change a value and show it, as no edit of the user's."""
        self.values[keyword] = value
        self.display(keyword, value)

    def display(self, keyword: str, value: Any) -> None:
        self._is_showing = True
        try:
            self._rows[keyword].show(value)
        finally:
            self._is_showing = False

    def edit(self, keyword: str, value: Any) -> None:
        """Take a value from the user."""
        if not self._is_showing:
            self.values[keyword] = value
            self.touched.add(keyword)
            self.edited(keyword)
            self.refresh()
            self.panel.preview_soon()

    def applies(self, keyword: str) -> bool:
        condition = self._rows[keyword].applies
        return condition is None or condition()

    def used(self) -> dict[str, Any]:
        """The values of the rows that apply."""
        return {key: value for key, value in self.values.items() if self.applies(key)}

    def refresh(self) -> None:
        """Hide the rows that do not apply, and the groups that have no others."""
        in_use: dict[Group, bool] = {}
        for keyword, row in self._rows.items():
            self.panel.show_row(row.widget, self.applies(keyword))
            if row.group is not None:
                in_use[row.group] = in_use.get(row.group, False) or self.applies(keyword)
        for group, is_used in in_use.items():
            group.setVisible(is_used)

    def remember(self) -> None:
        """Keep the values for the next panel. Of those that were given, only the edited ones."""
        for keyword, value in self.used().items():
            is_own = keyword not in self.given or keyword in self.touched
            if self._rows[keyword].is_remembered and is_own:
                preferences.remember(self.memory_key(keyword), value)
