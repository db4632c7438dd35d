"""Centre Line: the single strokes of closed outlines, such as letters."""

import math
from collections.abc import Sequence

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.centre_lines.lines import centre_lines
from ..geometry.core.errors import ContourError, Remark, require_at_most
from ..geometry.outlines.outline import Outline
from ..geometry.outlines.regions.combining import drawn_region
from ..geometry.outlines.regions.offsets import MOST_SPANS
from ..shapes.read.fit_sources import fitted_outlines
from .base.argument_types import DocumentObject, LengthLike, LinksLike
from .base.context import Context
from .base.curve_feature import OutlineFeature
from .base.properties import Property

_LEAST_TOLERANCE = 1e-4
_SPLINE_SHARE = 0.25
"""Of the tolerance, for the arcs that stand for the source's splines."""


def make_centre_line(
    base: LinksLike, *, extend: bool = True, tolerance: LengthLike = 0.02
) -> DocumentObject:
    """The lines that a pen would follow to draw the areas within closed outlines.

    Strokes continue through their crossings, and a dot becomes a small circle. With `extend`, a
    stroke runs right up to a square end; at a round one it stops in the middle.
    """
    return CentreLine.create(Base=base, Extend=extend, Tolerance=tolerance)


class CentreLine(OutlineFeature):
    NAME = "CentreLine"
    COMMAND = "Contour_CentreLine"
    PROPERTIES = (
        Property(
            "Extend",
            "Bool",
            QT_TRANSLATE_NOOP(
                "App::Property", "Strokes run up to their square ends, not half a width short"
            ),
            True,
        ),
        Property(
            "Tolerance",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "How closely the arcs follow the strokes' middles"),
            0.02,
            limits=(_LEAST_TOLERANCE, math.inf),
        ),
        Property(
            "Deviation",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "How far the arcs can be from the strokes' middles"),
            result=True,
        ),
    )

    def build_outlines(self, obj: DocumentObject, context: Context) -> Sequence[Outline]:
        obj.Deviation = 0
        sources = context.sources()
        require_at_most(sum(source.edge_count() for source in sources), MOST_SPANS, "edges")
        read = fitted_outlines(context.read_planar(sources), _SPLINE_SHARE * obj.Tolerance.Value)
        context.warn(read.remarks)
        closed = [outline for outline in read.outlines if outline.closed]
        loops = drawn_region(closed) if closed else []
        paths = [outline for outline in read.outlines if not outline.closed]
        if not loops:
            raise ContourError(
                "this outline borders no area, so it has no centre line; engrave it as it is, or "
                "close it with Clean Up",
                complex(read.outlines[0].vertices[0]),
            )
        message = "this outline is open, so it was kept as a stroke"
        context.warn(Remark(message, complex(path.vertices[0])) for path in paths)
        lines = centre_lines(loops, obj.Tolerance.Value - read.deviation, extend=obj.Extend)
        obj.Deviation = read.deviation + lines.deviation
        return [*lines.outlines, *paths]
