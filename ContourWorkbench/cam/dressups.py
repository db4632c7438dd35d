"""FreeCAD's holding tags, dogbones, leads and ramps, on an operation of ours."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from FreeCAD import Vector

from .. import _hooks
from ..features.base.argument_types import AngleLike, DocumentObject, LengthLike, PointLike
from ..features.base.documents import one_step, require_recomputed
from ..features.base.properties import as_angle, as_count, as_length
from ..geometry.core.arrays import Floats
from ..geometry.core.errors import ContourError, format_number, require_at_most, require_one_of
from ..geometry.core.plane import turn
from ..geometry.core.tolerances import SAME_POINT
from ..geometry.toolpaths.tag_positions import even_positions, nearest_positions
from .arguments import as_point
from .beam import BeamCut
from .entries import layers
from .moves import read_moves
from .operation import MachineOutline
from .outline_operation import OutlineOperation
from .readiness import bone_side
from .releases import (
    LEADS_FAIL_ON_DOGBONES,
    OLD_LAYOUT,
    cam_module,
    entry_dressup,
    is_job,
    job_of,
    set_ramp_slope,
    working_in,
)
from .review import toolpath_faults
from .tags import is_tags

MOST_TAGS = 200

_OWN_SETTINGS = {"tags": "Tabs", "dogbone": "Relief", "lead": "Lead", "ramp": "RampAngle"}
_LEAST_CORNER = np.radians(1)


def add_dressup(
    target: DocumentObject,
    kind: str,
    **settings: LengthLike | AngleLike | Sequence[PointLike] | Floats | None,
) -> DocumentObject:
    """Dress up an operation, or a Job's last one, and return the dress-up that takes its place.

    | `kind`    | `settings`                                                                    |
    | "tags"    | `count` on each outer loop, or `positions`; `width`, `height` and `angle`     |
    | "dogbone" | `style`, such as "Dogbone" or "T-bone horizontal"                             |
    | "lead"    | `radius` of the arcs that lead in and out                                     |
    | "ramp"    | `angle` to the horizontal                                                     |

    A lead goes beneath any tags, which keep their place: it would lead in and out of each of them.
    A dress-up that would cut into the part, or a tag that would not stand, raises `ContourError`.
    """
    require_one_of(kind, _KINDS, "kind")
    make = _KINDS[kind]
    known = make.__kwdefaults__ or {}
    for name in settings.keys() - known.keys():
        raise ContourError(f"{kind} has no setting {name!r}, only {', '.join(known)}")
    job, base = _entry(target)
    _require_not_doubled(layers(base)[-1], kind)
    with _recomputed_after(job), one_step(job.Document, "Dress Up"), working_in(job.Document):
        entries, operation = job.Operations.Group, layers(base)[-1]
        helical = getattr(operation, "HelicalMoves", False)
        tags = _lowest_tags(base) if kind == "lead" else None
        dressed = base if tags is None else tags.Base
        try:
            # These two rebuild every move from an edge, and their helix is up to 0.05 mm off.
            if helical and kind in ("tags", "ramp"):
                operation.HelicalMoves = False
            require_recomputed(base)
            earlier = {fault.kind for fault in toolpath_faults(job, base)}
            dressup = make(dressed, **settings)
            outermost = dressup if tags is None else base
            if tags is not None:
                tags.Base = dressup
            job.Operations.Group = [outermost if entry is base else entry for entry in entries]
            _hooks.attach_cam_view(dressup)
            require_recomputed(outermost)
            _require_harmless(outermost, job, earlier, kind)
        except BaseException:
            if tags is not None:
                tags.Base = dressed
            job.Operations.Group = entries
            if helical:
                operation.HelicalMoves = True
            raise
        (base if tags is None else dressup).Visibility = False
        job.Document.recompute([job], True)
    return dressup


def _require_not_doubled(operation: DocumentObject, kind: str) -> None:
    """A dress-up takes the operation's own tabs, reliefs and leads for more of the wall."""
    if not isinstance(operation.Proxy, MachineOutline):
        return
    own = operation.Proxy.settings(operation)
    present = {
        "tags": "tabs" if own.tabs or own.tab_positions else None,
        "dogbone": "corner relief" if own.relief else None,
        "lead": "leads" if own.lead else None,
    }.get(kind)
    if present is not None:
        raise ContourError(
            f"the operation already has {present} of its own; "
            f"change its {_OWN_SETTINGS[kind]} in place of adding this dress-up"
        )


def _lowest_tags(entry: DocumentObject) -> DocumentObject | None:
    return next(filter(is_tags, reversed(layers(entry))), None)


def _require_harmless(
    dressup: DocumentObject, job: DocumentObject, earlier: set[str], kind: str
) -> None:
    """Faults of the `earlier` kinds were there without it, and are left to the export."""
    for fault in toolpath_faults(job, dressup):
        if fault.kind not in earlier:
            own = _OWN_SETTINGS[kind]
            raise ContourError(
                f"{fault.message}. In place of this dress-up, set the operation's {own}"
            )


@contextmanager
def _recomputed_after(job: DocumentObject) -> Iterator[None]:
    """A refused dress-up must not leave the Job out of date."""
    try:
        yield
    except ContourError:
        job.Document.recompute([job], True)
        raise


def _entry(target: DocumentObject) -> tuple[DocumentObject, DocumentObject]:
    """The Job, and the entry in it that is the target or already dresses it."""
    job = job_of(target) if hasattr(target, "InList") else None
    if job is not None:
        entries = [one for one in job.Operations.Group if is_job(target) or target in layers(one)]
        proxy = layers(entries[-1])[-1].Proxy if entries else None
        if isinstance(proxy, BeamCut):
            raise ContourError("a beam takes no dress-up; give make_beam_job its tabs or lead")
        if isinstance(proxy, OutlineOperation):
            return job, entries[-1]
    raise ContourError("target must be a Job or an operation that make_job made")


def _diameter(base: DocumentObject) -> float:
    return float(layers(base)[-1].ToolController.Tool.Diameter)


def _positive(value: float, what: str, most: float = np.inf) -> float:
    if not 0 < value <= most:
        limit = f" and at most {format_number(most)}" if most < np.inf else ""
        raise ContourError(f"{what} must be more than 0{limit}, not {format_number(value)}")
    return value


def _require_side(base: DocumentObject, what: str) -> None:
    if getattr(layers(base)[-1], "CutSide", "on") == "on":
        raise ContourError(f"{what} need a cut to the left, right, inside or outside")


def _tags(
    base: DocumentObject,
    *,
    count: int = 4,
    positions: Sequence[PointLike] | None = None,
    width: LengthLike | None = None,
    height: LengthLike | None = None,
    angle: AngleLike = 90,
) -> DocumentObject:
    moves = read_moves(layers(base)[-1].Path.Commands)
    floor = float(moves.heights.min())
    depth = layers(base)[-1].StartDepth.Value - floor
    width = _positive(as_length(_diameter(base) if width is None else width, "width"), "width")
    height = _positive(
        as_length(depth / 3 if height is None else height, "height"), "height", depth
    )
    if positions is None:
        if any(getattr(layers(base)[-1], name, False) for name in ("UseEndDepth", "Depths")):
            raise ContourError("the depth of this cut varies; give the tags' positions")
        if any(getattr(layers(base)[-1], name, 0) > 0 for name in ("Lead", "Finish")):
            raise ContourError(
                "tags cannot be spread round a cut with a lead or a finishing pass; "
                "set the operation's Tabs, or give the tags' positions"
            )
        count = int(_positive(as_count(count, "count"), "count", MOST_TAGS))
        points = even_positions(moves, count, width + _diameter(base))
    else:
        wanted = np.array([complex(*as_point(one, "positions")) for one in positions])
        points = nearest_positions(moves, wanted)
    require_at_most(len(points), MOST_TAGS, "tags")

    job, _ = _entry(base)
    tags = base.Document.addObject("Path::FeaturePython", "DressupTag")
    cam_module("Dressup.Tags").ObjectTagDressup(tags, base)
    job.Operations.addObject(tags)  # after FreeCAD 1.1, it computes only within a Job
    tags.Width, tags.Height = width, height
    tags.Angle = _positive(as_angle(angle, "angle"), "angle", 90)
    tags.Positions = [Vector(point.real, point.imag, floor) for point in points]
    require_recomputed(tags)
    for index in tags.Disabled:
        message = "this tag overlaps another, or the start of the cut; move it, or use fewer"
        raise ContourError(message, tags.Positions[index])
    return tags


def _dogbone(base: DocumentObject, *, style: str = "Dogbone") -> DocumentObject:
    _require_side(base, "dogbones")
    bones = cam_module("Dressup.DogboneII").Create(base, "DressupDogbone")
    require_one_of(style, bones.getEnumerationsOfProperty("Style"), "style")
    bones.Style, bones.Side = style, bone_side(layers(base)[-1])
    require_recomputed(bones)
    if not bones.Proxy.bones or not _has_corner(base):
        between = " between two lines" if OLD_LAYOUT else ""
        raise ContourError(f"the cut has no inside corner{between} to put a dogbone in")
    return bones


def _has_corner(base: DocumentObject) -> bool:
    """Whether one cutting move meets the next at an angle."""
    moves = read_moves(base.Path.Commands)
    spans = moves.spans[~moves.rapid & (moves.spans.lengths > SAME_POINT)]
    turns = np.abs(turn(spans[:-1].end_tangents, spans[1:].start_tangents))
    return bool(((spans.ends[:-1] == spans.starts[1:]) & (turns > _LEAST_CORNER)).any())


def _lead(base: DocumentObject, *, radius: LengthLike | None = None) -> DocumentObject:
    _require_side(base, "leads")
    if LEADS_FAIL_ON_DOGBONES and any(hasattr(one, "BoneBlacklist") for one in layers(base)):
        raise ContourError(
            "this FreeCAD's lead fails on its dogbones; use the operation's own lead and relief"
        )
    size = _positive(
        as_length(_diameter(base) / 2 if radius is None else radius, "radius"), "radius"
    )
    lead = _entry_dressup(base, "LeadInOut")
    for name in {"Length", "LengthOut", "RadiusIn", "RadiusOut"} & set(lead.PropertiesList):
        lead.setExpression(name, None)
        setattr(lead, name, size)
    for name in {"AngleIn", "AngleOut"} & set(lead.PropertiesList):
        setattr(lead, name, 90)  # a quarter circle, as in the releases that have no such angle
    return lead


def _ramp(base: DocumentObject, *, angle: AngleLike = 10) -> DocumentObject:
    ramp = _entry_dressup(base, "RampEntry")
    set_ramp_slope(ramp, _positive(as_angle(angle, "angle"), "angle", 89))
    ramp.UseStartDepth = True
    ramp.setExpression("DressupStartDepth", f"{layers(base)[-1].Name}.StartDepth")
    return ramp


def _entry_dressup(base: DocumentObject, name: str) -> DocumentObject:
    dressup = base.Document.addObject("Path::FeaturePython", f"{name}Dressup")
    # FreeCAD 0.20 expects an operation here, and reads its tool and whether it is active.
    operation = layers(base)[-1]
    entry_dressup(name, dressup, operation).setup(dressup)
    dressup.Base = base
    if OLD_LAYOUT and not hasattr(base, "Active"):
        base.addProperty("App::PropertyBool", "Active", "Path")
        base.setExpression("Active", f"{operation.Name}.Active")
    return dressup


_KINDS: dict[str, Callable[..., DocumentObject]] = {
    "tags": _tags,
    "dogbone": _dogbone,
    "lead": _lead,
    "ramp": _ramp,
}
