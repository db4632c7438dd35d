"""An arc spline by any of the four methods, with the warnings that go with it."""

from collections.abc import Iterable
from dataclasses import dataclass

from numpy.typing import ArrayLike

from ...core.errors import ContourError, Remark
from ..merging import merged
from ..outline import Outline
from ..straights import without_straights
from . import guidelines, kramer
from .controls import Controls
from .through import through

METHODS = ("easy", "expert", "biarc", "through")


@dataclass(frozen=True)
class ArcSpline:
    """The `outline` that a `method` made of the `controls`."""

    outline: Outline
    method: str
    controls: Controls

    def remarks(self) -> list[Remark]:
        """Warnings that name the points to mend. Finding them takes longer than the spline did."""
        remarks = []
        if self.method == "expert":
            remarks = guidelines.arc_remarks(self.controls)
        elif self.method != "through":
            remarks = guidelines.turn_remarks(self.controls)
        return remarks + guidelines.stray_remarks(self.controls, self.outline)


def arc_spline(
    points: ArrayLike,
    method: str = "easy",
    *,
    sharp: Iterable[int] = (),
    closed: bool = False,
    start_tangent: complex | None = None,
    end_tangent: complex | None = None,
    remove_straights: bool = False,
    rough: bool = False,
) -> ArcSpline:
    """Lines and arcs through or near plane points, tangent except at the indices in `sharp`.

    The end tangents point along the direction of travel, and are for an open "through" spline.
    A `rough` spline is quicker, and looks the same, but may have more spans.
    """
    if method not in METHODS:
        raise ContourError(f"there is no method {method!r}; choose from {', '.join(METHODS)}")
    if (start_tangent, end_tangent) != (None, None) and (closed or method != "through"):
        raise ContourError(
            'end tangents are for an open spline by the method "through"; clear them'
        )
    controls = Controls.checked(points, sharp, closed)
    if method == "through":
        outline = through(controls, start_tangent, end_tangent, rough=rough)
    else:
        build = {"easy": kramer.easy, "expert": kramer.expert, "biarc": kramer.all_arcs}[method]
        outline = build(controls)
    if remove_straights:
        outline = without_straights(outline)
    elif not rough:
        outline = merged(outline)
    return ArcSpline(outline, method, controls)
