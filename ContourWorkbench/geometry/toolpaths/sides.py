"""Which outlines of a drawing are cut, and on which side."""

from collections.abc import Sequence

from ..core.errors import Remark
from ..outlines.outline import Outline
from .open_lines import remarks_on_open_lines
from .overlapping_loops import borders_of


def walls_of(outlines: Sequence[Outline], side: str) -> tuple[list[Outline], list[Remark]]:
    """The outlines to cut along. Inside and outside refer to the area that they cover together.

    An open line has no inside, and is left out of such a cut. It is refused if the closed outlines
    would be cut on the wrong side without it.
    """
    if side in ("on", "left", "right"):
        return list(outlines), []
    loops = [outline for outline in outlines if outline.closed]
    lines = [outline for outline in outlines if not outline.closed]
    remarks = remarks_on_open_lines(lines, loops, clears=side == "inside") if lines else []
    borders, more_remarks = borders_of(loops)
    return borders, remarks + more_remarks
