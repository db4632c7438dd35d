"""The operation that cuts along an outline, or to one side of it (Kramer V.10)."""

import json
import math
from collections.abc import Sequence

import numpy as np
from FreeCAD import Vector

from .._translation import QT_TRANSLATE_NOOP
from ..features.base.argument_types import DocumentObject
from ..features.base.context import Context
from ..features.base.corner_names import GONE, NamedFrame, renamed, vertices_by_name
from ..features.base.properties import Property, as_length
from ..geometry.core.errors import ContourError
from ..geometry.outlines.outline import Outline
from ..geometry.toolpaths.cutting import DIRECTIONS, RELIEFS, SIDES, Cutting, Tabbing
from ..geometry.toolpaths.planning import plan
from ..geometry.toolpaths.reversal import headings_of, reversed_at
from ..geometry.toolpaths.safe_arcs import LARGEST_RADIUS
from ..shapes.planes import moved
from .model import gap_of, shape_of_spans
from .outline_operation import OutlineOperation, Settings, spindle_sense
from .releases import cam_module
from .solids import source_placement
from .tabs import TAB_PROPERTIES, read_tabbing, store_tabs

NO_RELIEF = "none"
_FIRST_FORMATS_ARC_RADIUS = 1000

RELIEF = Property(
    "Relief",
    "Enumeration",
    QT_TRANSLATE_NOOP("App::Property", "Cut into inside corners, so that square parts fit"),
    choices=(NO_RELIEF, *RELIEFS),
)
LARGEST_ARC_RADIUS = Property(
    "LargestArcRadius",
    "Length",
    QT_TRANSLATE_NOOP("App::Property", "An arc of a larger radius is written as lines"),
    LARGEST_RADIUS,
    limits=(0, LARGEST_RADIUS),
)


class MachineOutline(OutlineOperation):
    NAME = "MachineOutline"
    PROPERTIES = (
        Property(
            "CutSide",
            "Enumeration",
            QT_TRANSLATE_NOOP(
                "App::Property", "Where the cutter runs; left and right are along the drawing"
            ),
            choices=SIDES,
        ),
        Property(
            "CutDirection",
            "Enumeration",
            QT_TRANSLATE_NOOP(
                "App::Property", "Auto climbs inside and outside, and otherwise goes as drawn"
            ),
            choices=DIRECTIONS,
        ),
        Property(
            "Allowance",
            "Distance",
            QT_TRANSLATE_NOOP("App::Property", "Stock to leave on the wall, for another operation"),
        ),
        Property(
            "RampAngle",
            "Angle",
            QT_TRANSLATE_NOOP("App::Property", "The slope down into each pass; 0 plunges"),
            limits=(0, 89),
        ),
        Property(
            "HelicalMoves",
            "Bool",
            QT_TRANSLATE_NOOP(
                "App::Property", "Descend along arcs by G2 and G3; CAM's tags need this off"
            ),
            True,
        ),
        Property(
            "UseEndDepth",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Change the depth evenly along each outline"),
        ),
        Property(
            "EndDepth",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "The depth at the end of each outline"),
        ),
        Property(
            "Depths",
            "Map",
            QT_TRANSLATE_NOOP("App::Property", "By the name of a source's vertex: the depth there"),
        ),
        *TAB_PROPERTIES,
        RELIEF,
        Property(
            "Lead",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "The radius of the arcs that lead in and out, or 0"),
        ),
        Property(
            "Finish",
            "Length",
            QT_TRANSLATE_NOOP(
                "App::Property", "What roughing leaves for a last pass at full depth"
            ),
        ),
        LARGEST_ARC_RADIUS,
        Property("StartsAtJoints", "Bool", "", True, hidden=True),
        Property("VertexMemory", "String", "", result=True, hidden=True),
        Property("HeadingMemory", "String", "", result=True, hidden=True),
        # FreeCAD's dogbones and leads tell from these two on which side the material is.
        Property("Side", "String", "", result=True, hidden=True),
        Property("Direction", "String", "", result=True, hidden=True),
    )

    def opFeatures(self, obj: DocumentObject) -> int:
        names = "Tool", "Depths", "StepDown", "Heights", "StartPoint", "Coolant"
        return sum(getattr(cam_module("Op.Base"), f"Feature{name}") for name in names)

    def migrate(self, obj: DocumentObject, version: int) -> None:
        """The moves stay as they were, since CAM's tags and leads depend on where a cut starts."""
        super().migrate(obj, version)
        obj.StartsAtJoints = False
        obj.LargestArcRadius = _FIRST_FORMATS_ARC_RADIUS

    def empty(self, obj: DocumentObject) -> None:
        super().empty(obj)
        obj.PlacedTabs = []

    def configure(self, obj: DocumentObject, settings: Settings) -> None:
        super().configure(obj, settings)
        obj.CutSide, obj.CutDirection = settings.side, settings.direction
        obj.Allowance = settings.allowance
        self.properties()["RampAngle"].assign(obj, settings.ramp_angle)
        obj.UseEndDepth = settings.end_depth is not None
        obj.EndDepth = obj.Depth if settings.end_depth is None else settings.end_depth
        obj.Depths = {name: f"{depth:.15g} mm" for name, depth in settings.depths.items()}
        diameter = float(obj.ToolController.Tool.Diameter)
        values = {
            "Tabs": settings.tabs,
            "TabWidth": settings.tab_width or diameter,
            "TabHeight": settings.tab_height or 0,
            "TabShape": settings.tab_shape,
            "SlugTabs": settings.slug_tabs,
            "TabPositions": [Vector(x, y) for x, y in settings.tab_positions],
            "Relief": settings.relief or NO_RELIEF,
            "Lead": settings.lead,
            "Finish": settings.finish,
            "LargestArcRadius": settings.largest_arc_radius,
        }
        for name, value in values.items():
            self.properties()[name].assign(obj, value)

    def settings(self, obj: DocumentObject) -> Settings:
        shared = super().settings(obj)
        return shared._replace(
            side=obj.CutSide,
            direction=obj.CutDirection,
            allowance=obj.Allowance.Value,
            ramp_angle=obj.RampAngle.Value,
            end_depth=obj.EndDepth.Value if obj.UseEndDepth else None,
            depths={name: as_length(text, name) for name, text in obj.Depths.items()},
            tabs=obj.Tabs,
            tab_width=obj.TabWidth.Value,
            tab_height=obj.TabHeight.Value or None,
            tab_shape=obj.TabShape,
            slug_tabs=obj.SlugTabs,
            tab_positions=tuple((point.x, point.y) for point in obj.TabPositions),
            relief=_relief(obj),
            lead=obj.Lead.Value,
            finish=obj.Finish.Value,
            largest_arc_radius=obj.LargestArcRadius.Value,
        )

    def cut(self, obj: DocumentObject, outlines: list[Outline], context: Context) -> None:
        require_same_heading(obj, outlines)
        cutting = self._cutting(obj, None if self.stage.is_held else read_tabbing(obj, outlines))
        planned = plan(outlines, cutting)
        context.warn(planned.remarks)
        obj.Unreached = shape_of_spans(planned.unreached, context.plane)
        tab_top = obj.StartDepth.Value - cutting.tab_depth
        if self.stage.is_held:
            obj.PlacedTabs = []
        else:
            store_tabs(obj, planned.tabs, planned.snapped_positions, tab_top, outlines)
        obj.Side = "Inside" if cutting.side == "inside" else "Outside"
        obj.Direction = "CW" if cutting.climbs == (obj.Side == "Outside") else "CCW"
        self.add_cuts(obj, planned.cuts, obj.StartDepth.Value)

    def _cutting(self, obj: DocumentObject, tabs: Tabbing | None) -> Cutting:
        top, direction = obj.StartDepth.Value, obj.CutDirection
        above = round(top - self.level(obj), 9)
        if direction == "auto" and obj.CutSide in ("inside", "outside"):
            direction = "climb"
        if spindle_sense(obj.ToolController) < 0 and direction != "auto":
            direction = "conventional" if direction == "climb" else "climb"
        return Cutting(
            self.stage.side,
            self.radius,
            depth=top - self.stage.floor,
            step_down=obj.StepDown.Value,
            direction=direction,
            allowance=obj.Allowance.Value,
            gap=gap_of(obj.Outline),
            start_point=complex(obj.StartPoint.x, obj.StartPoint.y) if obj.UseStartPoint else None,
            end_depth=above + obj.EndDepth.Value if obj.UseEndDepth else None,
            depths_at={point: above + depth for point, depth in _chosen_depths(obj).items()},
            ramp_angle=math.radians(obj.RampAngle.Value),
            tabs=tabs,
            relief=_relief(obj),
            lead=obj.Lead.Value,
            finish=obj.Finish.Value,
            thickness=top - obj.OpStockZMin.Value,
            starts_at_joints=obj.StartsAtJoints,
            fit_deviation=_fit_deviation(obj) if obj.Depths else 0,
        )


def _fit_deviation(obj: DocumentObject) -> float:
    (source,) = obj.Outline.Objects
    return float(source.Deviation if obj.Solid is None else source.Tolerance)


def _relief(obj: DocumentObject) -> str | None:
    return None if obj.Relief == NO_RELIEF else str(obj.Relief)


def require_same_heading(obj: DocumentObject, outlines: list[Outline]) -> None:
    """Redrawing one edge can reverse a chain, and the cutter would then run through the part."""
    other = {"left": "right", "right": "left"}.get(obj.CutSide)
    if other is None:
        obj.HeadingMemory = ""
        return
    known = json.loads(obj.HeadingMemory or "{}").get(obj.CutSide)
    place = None if known is None else reversed_at(outlines, np.array(known) @ [1, 1j])
    if place is not None:
        raise ContourError(
            "the drawing now runs the other way here, which exchanges its left and right; "
            f'choose the side "{other}" to cut where it did before',
            place,
        )
    headings = headings_of(outlines)
    pairs = np.stack([headings.real, headings.imag], axis=-1).round(4).tolist()
    obj.HeadingMemory = json.dumps({obj.CutSide: pairs})


def nearest_vertex(obj: DocumentObject, point: Sequence[float]) -> str:
    """The name of the source's vertex that lies nearest to a point in the Job."""
    frames = _source_frames(obj)
    gaps = [
        np.linalg.norm(moved(one.points, source_placement(obj.Outline)) - point, axis=1)
        for one in frames
    ]
    index = int(np.argmin([one.min() for one in gaps]))
    return frames[index].name(int(gaps[index].argmin()))


def _source_frames(obj: DocumentObject) -> list[NamedFrame]:
    """The vertices of an operation's source, which `Depths` may name."""
    drawing = Context(obj.Outline.Objects[0]).drawing()
    counts = [len(chain) + (not chain.closed) for chain in drawing.chains]
    return [
        NamedFrame(drawing, chain, chain.joints[:count], np.arange(count), [])
        for chain, count in zip(drawing.chains, counts, strict=True)
    ]


def _chosen_depths(obj: DocumentObject) -> dict[complex, float]:
    """`Depths` by their points in the Job. The entries first follow their vertices."""
    if not obj.Depths:
        obj.VertexMemory = ""
        return {}
    frames = _source_frames(obj)
    entries, obj.VertexMemory = renamed(obj.Depths, obj.VertexMemory, frames, obj)
    if entries != obj.Depths:
        obj.Depths = entries
    located, depths = vertices_by_name(frames), dict[complex, float]()
    for name, text in entries.items():
        if name not in located:
            raise ContourError(
                "has a depth, but is no vertex of the source; remove its entry from Depths",
                name=name.removeprefix(GONE),
            )
        frame, vertex = located[name]
        point, depth = (
            moved(frames[frame].points[vertex], source_placement(obj.Outline)),
            as_length(text, name),
        )
        if depths.setdefault(complex(*point[:2]), depth) != depth:
            raise ContourError("this vertex has two depths; remove one", point, name)
    return depths
