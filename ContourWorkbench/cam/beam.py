"""The operation that cuts or scores with a laser or a plasma torch. Saved documents name it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import Path
from FreeCAD import Vector

from .._translation import QT_TRANSLATE_NOOP
from ..features.base.argument_types import DocumentObject
from ..features.base.context import Context
from ..features.base.properties import Property
from ..geometry.core.errors import ContourError, Remark
from ..geometry.core.progress import tracked
from ..geometry.outlines.spans import Spans
from ..geometry.programs.cutters import Cutter
from ..geometry.programs.work import Intent, Tab
from ..geometry.toolpaths.beams.burning import MOST_PASSES, Burning
from ..geometry.toolpaths.beams.planning import plan_burns
from ..geometry.toolpaths.cutting import MOST_TABS, SIDES
from ..geometry.toolpaths.feed_moves import Motion, feed_moves
from ..geometry.toolpaths.passes import Cut
from ..geometry.toolpaths.sides import walls_of
from ..geometry.toolpaths.solids.stages import Stage
from .arguments import LARGEST_SIZE, within
from .model import gap_of, shape_of_spans
from .moves import comment, feed_commands
from .operation import LARGEST_ARC_RADIUS, require_same_heading
from .outline_operation import OutlineOperation, Settings, spindle_sense
from .releases import cam_module
from .stock import follow_depth
from .tabs import TAB_PLACES, read_positions, store_tabs

BEAM_ON = {"laser": "M4", "plasma": "M3"}
"""With M4, grbl's laser mode lowers the power as the head slows, so that corners do not char."""
MACHINES = tuple(BEAM_ON)

POWER_LIMITS = 1, 1_000_000
DELAY_LIMITS = 0, 60

_BEAM_OFF = "M5"


class BeamSettings(NamedTuple):
    """The keywords of `make_beam_job` that its operation keeps, in millimetres and seconds."""

    side: str = "outside"
    power: int = 1000
    kerf: float = 0.0
    passes: int = 1
    machine: str = "laser"
    lead: float = 0.0
    pierce_delay: float = 0.0
    tabs: int = 0
    tab_width: float | None = None
    tab_positions: tuple[tuple[float, float], ...] = ()


class BeamCut(OutlineOperation):
    """Its tool controller gives the feed alone: the operation itself switches the beam."""

    NAME = "BeamCut"
    PROPERTIES = (
        Property(
            "CutSide",
            "Enumeration",
            QT_TRANSLATE_NOOP(
                "App::Property", "Where the beam runs; left and right are along the drawing"
            ),
            choices=SIDES,
        ),
        Property(
            "Machine",
            "Enumeration",
            QT_TRANSLATE_NOOP("App::Property", "A laser is lit by M4, and a plasma torch by M3"),
            choices=MACHINES,
        ),
        Property(
            "Power",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "The S word; on grbl, $30 is full power"),
            limits=POWER_LIMITS,
        ),
        Property(
            "Kerf",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "The width of the cut"),
            limits=(0, LARGEST_SIZE),
        ),
        Property(
            "Passes",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "How often each path is cut"),
            1,
            limits=(1, MOST_PASSES),
        ),
        Property(
            "Lead",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "How far out in the waste each cut is pierced"),
            limits=(0, LARGEST_SIZE),
        ),
        Property(
            "PierceDelay",
            "Float",
            QT_TRANSLATE_NOOP("App::Property", "The seconds to wait after each pierce"),
            limits=DELAY_LIMITS,
        ),
        Property(
            "Tabs",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "How many gaps in the cut hold each part"),
            limits=(0, MOST_TABS),
        ),
        Property(
            "TabWidth",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "The width of a tab; 0 is 1 mm, or two kerfs"),
            limits=(0, LARGEST_SIZE),
        ),
        *TAB_PLACES,
        LARGEST_ARC_RADIUS,
        Property("HeadingMemory", "String", "", result=True, hidden=True),
        # A beam has no depth. This one only gives the sheet a thickness where none is stated.
        Property("Depth", "Length", "", 1.0, hidden=True),
        Property("Through", "Bool", "", hidden=True),
    )

    def opFeatures(self, obj: DocumentObject) -> int:
        """Without heights, CAM adds no retreat. The coolant serves for air assist."""
        names = "Tool", "Depths", "Coolant"
        return sum(getattr(cam_module("Op.Base"), f"Feature{name}") for name in names)

    def opSetDefaultValues(self, obj: DocumentObject, job: DocumentObject) -> None:
        for name in ("StartDepth", "FinalDepth"):
            obj.setEditorMode(name, ["Hidden"])

    def configure_beam(self, obj: DocumentObject, settings: BeamSettings) -> None:
        values = {
            "CutSide": settings.side,
            "Machine": settings.machine,
            "Power": settings.power,
            "Kerf": settings.kerf,
            "Passes": settings.passes,
            "Lead": settings.lead,
            "PierceDelay": settings.pierce_delay,
            "Tabs": settings.tabs,
            "TabWidth": settings.tab_width or 0,
            "TabPositions": [Vector(x, y) for x, y in settings.tab_positions],
        }
        for name, value in values.items():
            self.properties()[name].assign(obj, value)

    def beam_settings(self, obj: DocumentObject) -> BeamSettings:
        return BeamSettings(
            side=obj.CutSide,
            power=obj.Power,
            kerf=obj.Kerf.Value,
            passes=obj.Passes,
            machine=obj.Machine,
            lead=obj.Lead.Value,
            pierce_delay=obj.PierceDelay,
            tabs=obj.Tabs,
            tab_width=obj.TabWidth.Value or None,
            tab_positions=tuple((point.x, point.y) for point in obj.TabPositions),
        )

    def settings(self, obj: DocumentObject) -> Settings:
        return Settings(side=obj.CutSide, depth=obj.Depth.Value)

    def empty(self, obj: DocumentObject) -> None:
        super().empty(obj)
        obj.PlacedTabs = []

    def opExecute(self, obj: DocumentObject) -> None:
        assert self._staged is not None
        context = self._context
        self._require_limits(obj)
        context.warn(list(_remarks(obj)))
        follow_depth(self.job)
        stages = _through_stages(self._staged.stages, obj.CutSide, context)
        require_same_heading(obj, [outline for stage in stages for outline in stage.outlines])
        *upper, last = stages
        positions = read_positions(obj, last.outlines)
        plans = [plan_burns(stage.outlines, _burning(obj, stage.side)) for stage in upper]
        plans.append(plan_burns(last.outlines, _burning(obj, last.side, positions)))
        for planned in plans:
            context.warn(planned.remarks)
        middles = np.concatenate([planned.tabs for planned in plans])
        store_tabs(obj, middles, plans[-1].snapped_positions, self.level(obj), last.outlines)
        unreached = Spans.concatenate(planned.unreached for planned in plans)
        obj.Unreached = shape_of_spans(unreached, context.plane)
        self.commandlist = [comment(text) for text in (obj.Label, obj.Comment) if text]
        self.commandlist += self._commands(obj, [burn for one in plans for burn in one.burns])

    def cutter(self, obj: DocumentObject) -> Cutter:
        return Cutter(obj.Kerf.Value / 2, is_beam=True)

    def intent(self, obj: DocumentObject) -> Intent:
        """Power does not tell how deep a beam goes. On the line it scores, unless it has tabs."""
        side = obj.CutSide
        level = self.level(obj)
        feed = 0 if obj.ToolController is None else obj.ToolController.HorizFeed.Value
        cuts_through = side != "on" or obj.Tabs > 0 or bool(obj.TabPositions)
        intent = Intent(
            top=level,
            floor=obj.JobStock.Shape.BoundBox.ZMin if cuts_through else level,
            marks=obj.Solid is None or side == "on",
            dose=obj.Power * obj.Passes / feed if feed else 0,
            tabs=[Tab(complex(tab.x, tab.y), tab.z) for tab in obj.PlacedTabs],
        )
        if obj.Solid is not None:
            return intent
        (stage,) = self.stages(obj)
        walls = walls_of(stage.outlines, side)[0]
        return replace(intent, side="beside" if side in ("left", "right") else side, outlines=walls)

    def _require_limits(self, obj: DocumentObject) -> None:
        """The property editor knows no limits."""
        for name in ("Power", "PierceDelay"):
            declared = self.properties()[name]
            within(declared.read(obj), declared.bounds, name, "")

    def _commands(self, obj: DocumentObject, burns: list[Spans]) -> list[Path.Command]:
        """Each burn begins with a rapid move and a pierce, and ends with the beam off."""
        feed = self.horizFeed
        motion = Motion(0, 0, 0, feed, feed, False, obj.LargestArcRadius.Value)
        moves = feed_moves([Cut(burn, np.zeros((2, len(burn)))) for burn in burns], motion)
        feeds = feed_commands(moves, with_heights=False)
        pierce = [Path.Command(BEAM_ON[obj.Machine], {"S": obj.Power})]
        if obj.PierceDelay:
            pierce.append(Path.Command("G4", {"P": obj.PierceDelay}))
        commands = [Path.Command(_BEAM_OFF)]  # whatever the machine did before
        for first, end in tracked(list(pairwise([*moves.firsts.tolist(), len(feeds)]))):
            start = complex(moves.ends[first])
            commands.append(Path.Command("G0", {"X": start.real, "Y": start.imag}))
            # A cut's first move is a mill's plunge.
            commands += [*pierce, *feeds[first + 1 : end], Path.Command(_BEAM_OFF)]
        return commands


def _burning(obj: DocumentObject, side: str, positions: tuple[complex, ...] = ()) -> Burning:
    return Burning(
        side,
        kerf=obj.Kerf.Value,
        passes=obj.Passes,
        lead=obj.Lead.Value,
        tabs=obj.Tabs,
        tab_width=obj.TabWidth.Value or None,
        gap=gap_of(obj.Outline),
        tab_positions=positions,
    )


def _through_stages(stages: list[Stage], side: str, context: Context) -> list[Stage]:
    """Without the walls of a solid that end on a floor, where a beam would not stop."""
    blind = [stage for stage in stages if stage.floor is not None and side != "on"]
    places = [complex(stage.outlines[0].vertices[0]) for stage in blind]
    message = "this wall does not go through the solid, so a beam cannot cut it"
    if len(blind) == len(stages):
        raise ContourError(f"{message}; select an outline that does", places[0])
    context.warn([Remark(message, place) for place in places])
    return [stage for stage in stages if stage.floor is None or side == "on"]


def _remarks(obj: DocumentObject) -> Iterator[Remark]:
    if obj.Machine == "plasma" and obj.CutSide != "on" and not obj.Lead.Value:
        yield Remark("each pierce will mark the edge of the part; give a lead")
    if obj.Machine == "laser" and obj.PierceDelay:
        yield Remark("in grbl's laser mode the beam is dark while it waits out pierce_delay")
    if spindle_sense(obj.ToolController) != 0:
        yield Remark(
            "has a spindle speed, with which CAM's own Post Process would light the beam before "
            "the first cut; set it to 0",
            name=obj.ToolController.Label,
        )
