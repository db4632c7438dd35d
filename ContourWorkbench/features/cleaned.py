"""Clean Up: a drawing as the reader has repaired it, with its flaws counted and placed."""

from collections import Counter

import numpy as np
import Part

from .._translation import QT_TRANSLATE_NOOP
from ..geometry.core.errors import (
    CROSSING,
    DOUBLE,
    GAP,
    OPEN_END,
    SPECK,
    ContourError,
    Flaw,
    Remark,
)
from ..geometry.drawings.reaches import DEFAULT_GAP
from ..geometry.drawings.report import left_out
from ..geometry.drawings.strands import Strands
from ..geometry.outlines.crossings import intersection_points
from ..geometry.outlines.outline import Outline
from ..shapes.planes import Plane, from_vectors, to_vectors
from ..shapes.read.fit_sources import sources_of_drawing
from ..shapes.write.chains import chains_to_shape
from .base.argument_types import DocumentObject, LengthLike, LinksLike
from .base.context import DRAWING_GAP, Context
from .base.curve_feature import CurveFeature
from .base.properties import Property

COUNTS = {
    GAP: "Gaps",
    DOUBLE: "Doubles",
    SPECK: "Specks",
    CROSSING: "Crossings",
    OPEN_END: "OpenEnds",
}
"""The property that counts each kind of flaw."""

_CROSSING_TOLERANCE = 1e-4  # of the drawing's size: how closely splines are searched for crossings


def make_cleaned(
    base: LinksLike,
    gap: LengthLike = DEFAULT_GAP,
    *,
    flatten: bool = True,
    drop_open: bool = False,
    smallest: LengthLike = 0,
) -> DocumentObject:
    """A drawing as a person reads it: wires without gaps, doubled edges, specks or steps back.

    Free ends up to `gap` apart are joined, and edges within it count once. `flatten` projects a
    drawing that is not flat onto the plane of most of its edges. `drop_open` leaves open outlines
    out, and `smallest` those that measure less across. Splines stay splines.
    """
    return Cleaned.create(
        Base=base, Gap=gap, Flatten=flatten, DropOpen=drop_open, Smallest=smallest
    )


class Cleaned(CurveFeature):
    NAME = "Cleaned"
    COMMAND = "Contour_CleanUp"
    PROPERTIES = (
        DRAWING_GAP,
        Property(
            "Flatten",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Project the drawing onto the plane of most edges"),
            True,
        ),
        Property(
            "DropOpen",
            "Bool",
            QT_TRANSLATE_NOOP("App::Property", "Leave out the outlines that do not close"),
        ),
        Property(
            "Smallest",
            "Length",
            QT_TRANSLATE_NOOP("App::Property", "Leave out the outlines that measure less across"),
        ),
        Property(
            "Gaps",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "The gaps and overshot corners that were closed"),
            result=True,
        ),
        Property(
            "Doubles",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "The doubled edges and outlines that were left out"),
            result=True,
        ),
        Property(
            "Specks",
            "Integer",
            QT_TRANSLATE_NOOP(
                "App::Property", "The specks, steps back and tiny loops that were left out"
            ),
            result=True,
        ),
        Property(
            "Crossings",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "The points where outlines still cross or touch"),
            result=True,
        ),
        Property(
            "OpenEnds",
            "Integer",
            QT_TRANSLATE_NOOP("App::Property", "The ends of the outlines that do not close"),
            result=True,
        ),
        Property("Marks", "VectorList", "", result=True, hidden=True),
        Property("MarkKinds", "StringList", "", result=True, hidden=True),
        Property("MarkSizes", "FloatList", "", result=True, hidden=True),
    )

    def build(self, obj: DocumentObject, context: Context) -> Part.Shape:
        _record(obj, [], None)
        drawing = context.read(context.sources(), flatten=obj.Flatten)
        context.plane = drawing.plane
        tolerance = _CROSSING_TOLERANCE * drawing.size
        outlines = [source.outline for source in sources_of_drawing(drawing, tolerance)]
        strands = Strands.of(outlines)
        tiny = strands.sizes < obj.Smallest.Value
        dropped_open = ~strands.closed & ~tiny & obj.DropOpen
        kept = np.flatnonzero(~tiny & ~dropped_open).tolist()

        starts = strands.end_points[0::2]
        flaws = drawing.flaws()
        flaws += [
            Flaw(SPECK, *pair) for pair in zip(starts[tiny], strands.sizes[tiny], strict=True)
        ]
        flaws += _crossings([outlines[index] for index in kept])
        flaws += [Flaw(OPEN_END, end) for end in strands[~strands.closed & ~tiny].end_points]
        _record(obj, flaws, drawing.plane)
        for dropped, what in ((tiny, "small outline"), (dropped_open, "open outline")):
            if dropped.any():
                message = left_out(int(dropped.sum()), what, f"{what}s")
                context.warn([Remark(message, complex(starts[dropped][0]))])
        if not kept:
            raise ContourError(
                "every outline is open or too small, so nothing is left; "
                "widen gap, switch drop_open off, or lower smallest",
                complex(starts[0]),
            )
        return chains_to_shape([drawing.chains[index] for index in kept], drawing.plane)


def flaws_of(obj: DocumentObject) -> list[Flaw]:
    """The flaws of a cleaned drawing, in the coordinates of the object's container."""
    return list(map(Flaw, obj.MarkKinds, from_vectors(obj.Marks), obj.MarkSizes))


def _crossings(outlines: list[Outline]) -> list[Flaw]:
    return [Flaw(CROSSING, point) for point in intersection_points(outlines).tolist()]


def _record(obj: DocumentObject, flaws: list[Flaw], plane: Plane | None) -> None:
    places = np.array([flaw.place for flaw in flaws], dtype=complex)
    obj.Marks = [] if plane is None else to_vectors(plane.lifted(places))
    obj.MarkKinds = [flaw.kind for flaw in flaws]
    obj.MarkSizes = [float(flaw.size) for flaw in flaws]
    counts = Counter(flaw.kind for flaw in flaws)
    for kind, name in COUNTS.items():
        setattr(obj, name, counts[kind])
