"""Checks the keywords that `make_job` and `edit_operation` have in common."""

from collections.abc import Callable, Sequence
from typing import Any

from FreeCAD import Document

from ..features.base.properties import as_angle, as_count, as_length
from ..geometry.core.errors import ContourError, require_one_of
from ..geometry.programs.cutters import Cutter
from ..geometry.toolpaths.cutting import DIRECTIONS, POCKET, RELIEFS, SIDES, TAB_SHAPES
from .arguments import (
    as_depth,
    as_depths,
    as_feed,
    as_point,
    as_points,
    as_size,
    as_spindle_speed,
    as_step_over,
)
from .outline_operation import Settings
from .tools import Rates, Tool, as_tool

_Reader = Callable[[Any, str], Any]


def _optional(read: _Reader) -> _Reader:
    return lambda value, what: None if value is None else read(value, what)


def _one_of(choices: Sequence[str]) -> _Reader:
    def read(value: Any, what: str) -> Any:
        require_one_of(value, choices, what)
        return value

    return read


_READERS: dict[str, _Reader] = {
    "side": _one_of((*SIDES, POCKET)),
    "depth": _optional(as_size),
    "direction": _one_of(DIRECTIONS),
    "allowance": as_length,
    "ramp_angle": as_angle,
    "end_depth": _optional(as_depth),
    "start_point": _optional(as_point),
    "depths": as_depths,
    "tabs": as_count,
    "tab_width": _optional(as_size),
    "tab_height": _optional(as_size),
    "tab_shape": _one_of(TAB_SHAPES),
    "slug_tabs": lambda value, _: bool(value),
    "tab_positions": as_points,
    "relief": _optional(_one_of(RELIEFS)),
    "lead": as_depth,
    "finish": as_depth,
    "largest_arc_radius": as_length,
    "step_over": as_step_over,
    "rest_after": _optional(as_size),
}
"""For each field of `Settings`."""


def checked_settings(others: Settings, **given: Any) -> Settings:
    """The settings that are `given` as a user would, and the `others` besides."""
    settings = others._replace(**{name: _READERS[name](one, name) for name, one in given.items()})
    if settings.rest_after is not None and settings.side != POCKET:
        raise ContourError('rest_after is for the side "pocket" alone; leave it out')
    return settings


def checked_rates(feed: Any, plunge_feed: Any, spindle_speed: Any) -> Rates:
    return Rates(
        _optional(as_feed)(feed, "feed"),
        _optional(as_feed)(plunge_feed, "plunge_feed"),
        _optional(as_spindle_speed)(spindle_speed, "spindle_speed"),
    )


def checked_tool(tool: Any, tool_diameter: Any, document: Document) -> Tool:
    if (tool is None) == (tool_diameter is None):
        raise ContourError("give either tool_diameter or tool")
    if tool is not None:
        return as_tool(tool, document)
    return Cutter(as_size(tool_diameter, "tool_diameter") / 2)
