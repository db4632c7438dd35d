"""Which outlines of a drawing are cut, and on which side."""

from collections.abc import Sequence

from ..core.errors import ContourError, Remark, format_number
from ..outlines.crossings import intersection_points
from ..outlines.outline import Outline
from ..outlines.regions.union import united


def walls_of(outlines: Sequence[Outline], side: str) -> tuple[list[Outline], list[Remark]]:
    """The outlines to cut along. Inside and outside refer to the area that they cover together."""
    if side in ("on", "left", "right"):
        return list(outlines), []
    for outline in outlines:
        if not outline.closed:
            gap = format_number(abs(outline.vertices[-1] - outline.vertices[0]))
            raise ContourError(
                f"this outline is open, with its ends {gap} mm apart, so it has no inside; "
                'close it, or cut on the side "left" or "right"',
                complex(outline.vertices[0]),
            )
    message = "outlines meet here, so they are cut as one shape"
    return united(outlines), [
        Remark(message, complex(at)) for at in intersection_points(outlines)[:1]
    ]
