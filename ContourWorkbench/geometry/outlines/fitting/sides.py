"""Which side of its source a one-sided fit must stay on."""

from collections.abc import Sequence
from dataclasses import replace

from ...core.errors import ContourError
from ..regions.nesting import nesting
from .source import FitSource

SIDES = ("both", "outside", "inside")

# The values of `FitSource.side`.
_RIGHT = 1
_LEFT = -1


def on_side(sources: Sequence[FitSource], side: str) -> list[FitSource]:
    """The sources, to be fitted on one of the `SIDES` of the region that they bound.

    A hole is outside that region, so a fit outside makes it smaller.
    """
    if side == "both":
        return list(sources)
    loops = [source.outline for source in sources]
    for loop in loops:
        if not loop.closed:
            raise ContourError(
                f"the outline is open here, so it has no {side}; close it, or fit on both sides",
                complex(loop.vertices[-1]),
            )
    holes = nesting(loops).depths % 2 == 1
    sided = []
    for source, is_hole in zip(sources, holes, strict=True):
        counter_clockwise = source.outline.area > 0
        # A counter-clockwise loop has its interior on the left. A hole's region is its exterior.
        outside = _RIGHT if counter_clockwise != is_hole else _LEFT
        sided.append(replace(source, side=outside if side == "outside" else -outside))
    return sided
