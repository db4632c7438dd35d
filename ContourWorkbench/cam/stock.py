"""A Job's stock: the sheet or block that we fit to its models, and whether its thickness is known.

*Our* stock is a box round the models whose placement follows them. Round a solid, it is as thick as
that. Under flat drawings, it is as thick as was stated, or else it follows the deepest cut, and is
only a guess. A stock that the user chose is never changed.
"""

import math
import re

from ..features.base.argument_types import DocumentObject
from ..features.base.properties import Property
from ..geometry.core.errors import ContourError, format_number
from .arguments import as_size
from .entries import layers

_MARGIN = 5
_SAME_THICKNESS = 1e-3
_STATED = -1.0
_HEIGHT_OF_A_CUT = re.compile(r"(?m)^G0?[123] .*Z(-?[\d.]+)")

_GUESS = Property("GuessedDepth", "Distance", "", _STATED, result=True, hidden=True)
"""The `ExtZneg` that we last guessed. Any other value there was stated, or typed by the user."""
_THICKNESS = Property("StatedThickness", "Distance", "", 0.0, result=True, hidden=True)
_REMAINDER = Property("StatedRemainder", "Distance", "", _STATED, result=True, hidden=True)
"""The `ExtZneg` that last made up the stated thickness. Another was typed by the user."""


def solid_models(job: DocumentObject) -> list[DocumentObject]:
    """The Job's models that have solids. These are to stay."""
    shaped = (model for model in job.Model.Group if hasattr(model, "Shape"))
    return [model for model in shaped if not model.Shape.isNull() and model.Shape.Solids]


def thickness_is_known(job: DocumentObject) -> bool:
    """Whether the stock's underside is the bed, rather than a guess."""
    stock = job.Stock
    if not _surrounds_models(stock) or solid_models(job):
        return True
    return hasattr(stock, _GUESS.name) and stock.GuessedDepth != stock.ExtZneg


def depth_below_stock(job: DocumentObject, operation: DocumentObject) -> float:
    """How far an operation's path cuts below the stock; 0 if the thickness is only a guess."""
    if job.Stock is None or not thickness_is_known(job):
        return 0.0
    # The path's own box takes in the origin, and a list of its commands is slow to make.
    heights = _HEIGHT_OF_A_CUT.findall(operation.Path.toGCode())
    lowest = min(map(float, heights), default=math.inf)
    return max(0.0, job.Stock.Shape.BoundBox.ZMin - lowest)


def takes_thickness(job: DocumentObject) -> bool:
    """Whether a thickness can be stated for its stock."""
    return job.Stock is not None and (is_ours(job.Stock) or not thickness_is_known(job))


def is_ours(stock: DocumentObject) -> bool:
    paths = (path for path, _ in stock.ExpressionEngine)
    return _surrounds_models(stock) and any("Placement" in path for path in paths)


def _surrounds_models(stock: DocumentObject) -> bool:
    return hasattr(stock, "ExtZneg")


def fit_stock(
    job: DocumentObject, diameter: float, *, thickness: float | None = None, fresh: bool = False
) -> None:
    """Fit our stock to the Job's models, with room for a cutter. Call it before the recompute.

    A `fresh` Job's stock becomes ours, and so does CAM's guess under flat drawings once their
    `thickness` is stated.
    """
    stock = job.Stock
    if stock is None:
        raise ContourError("has no stock; give it one", name=job.Label)
    restated = thickness is not None and not thickness_is_known(job)
    if _surrounds_models(stock) and (fresh or (restated and not is_ours(stock))):
        stock.ExtZneg = _MARGIN  # it must never be without height
        stock.ExtZpos = 0
        _guess(stock, _MARGIN)
        place_stock(job)
    if is_ours(stock):
        if not hasattr(stock, _GUESS.name):
            _guess(stock, stock.ExtZneg.Value)
        if solid_models(job) and stock.GuessedDepth == stock.ExtZneg:
            _guess(stock, 0)
        for side in ("ExtXneg", "ExtXpos", "ExtYneg", "ExtYpos"):
            setattr(stock, side, max(diameter + _MARGIN, getattr(stock, side).Value))
        place_stock(job)
    if thickness is not None:
        state_thickness(job, thickness)


def state_thickness(job: DocumentObject, thickness: float | None) -> None:
    """Make our stock this thick below its top, or with None, let it follow the depth again."""
    stock = job.Stock
    if not is_ours(stock):
        has = stock.Shape.BoundBox.ZLength
        if thickness is not None and abs(thickness - has) > _SAME_THICKNESS:
            raise ContourError(
                f"thickness is {format_number(thickness)} mm, but the Job has a stock of its own, "
                f"{format_number(has)} mm thick; change that stock, or leave thickness out"
            )
        return
    if thickness is None:
        _guess(stock, 0 if solid_models(job) else stock.ExtZneg.Value)
        return
    _guess(stock, _remainder(job, thickness))
    stock.GuessedDepth = _STATED
    for declared in (_THICKNESS, _REMAINDER):
        if not hasattr(stock, declared.name):
            declared.add_to(stock)
    stock.StatedThickness = thickness - stock.ExtZpos.Value
    stock.StatedRemainder = stock.ExtZneg


def _remainder(job: DocumentObject, thickness: float) -> float:
    """How much of a sheet lies below the Job's models."""
    boxes = [model.Shape.BoundBox for model in job.Model.Group if not model.Shape.isNull()]
    height = max(box.ZMax for box in boxes) - min(box.ZMin for box in boxes)
    filled = height + job.Stock.ExtZpos.Value
    if thickness < filled - _SAME_THICKNESS:
        raise ContourError(
            f"thickness is {format_number(thickness)} mm, but the work is "
            f"{format_number(filled)} mm high; give at least that, or leave thickness out"
        )
    return float(max(round(thickness - filled, 9), 0))


def keep_thickness(job: DocumentObject) -> None:
    """Keep a stated sheet that thick when its models change in height, or the bed would be cut.

    An operation calls this before it is recomputed.
    """
    stock = job.Stock
    is_stated = is_ours(stock) and hasattr(stock, _REMAINDER.name)
    is_stated = is_stated and stock.GuessedDepth.Value == _STATED
    if not is_stated or stock.StatedRemainder != stock.ExtZneg:
        return
    remainder = _remainder(job, stock.StatedThickness.Value + stock.ExtZpos.Value)
    if abs(remainder - stock.ExtZneg.Value) > _SAME_THICKNESS:
        was_current = "Touched" not in stock.State
        stock.ExtZneg = stock.StatedRemainder = remainder
        if was_current:  # it rebuilds its shape at once
            stock.purgeTouched()


def change_thickness(job: DocumentObject, thickness: object) -> None:
    """Take the keyword `thickness` of an edit."""
    if thickness is None:
        state_thickness(job, None)
    else:
        fit_stock(job, 0, thickness=as_size(thickness, "thickness"))


def stated_thickness(job: DocumentObject) -> float | None:
    """The thickness of our stock, unless it only follows the depth or a solid."""
    stock = job.Stock
    if stock is None or not is_ours(stock) or not hasattr(stock, _GUESS.name):
        return None
    return None if stock.GuessedDepth == stock.ExtZneg else round(stock.Shape.BoundBox.ZLength, 6)


def follow_depth(job: DocumentObject) -> None:
    """Let a sheet whose thickness nobody gave reach down to the Job's deepest cut.

    An operation calls this as it is recomputed, since the stock cannot depend on it in turn.
    """
    stock = job.Stock
    if not (is_ours(stock) and hasattr(stock, _GUESS.name)) or thickness_is_known(job):
        return
    operations = [layers(entry)[-1] for entry in job.Operations.Group]
    floors = [one.Proxy.lowest(one) for one in operations if hasattr(one, "JobStock")]
    depth = round(stock.Placement.Base.z - min(floors), 9)
    if depth > 0 and depth != stock.ExtZneg.Value:
        was_current = "Touched" not in stock.State
        _guess(stock, depth)
        if was_current:  # it rebuilds its shape at once, and its top has not moved
            stock.purgeTouched()


def _guess(stock: DocumentObject, depth: float) -> None:
    if not hasattr(stock, _GUESS.name):
        _GUESS.add_to(stock)
    stock.ExtZneg = stock.GuessedDepth = depth


def place_stock(job: DocumentObject) -> None:
    for axis in "XYZ":
        least = "; ".join(f"{model.Name}.Shape.BoundBox.{axis}Min" for model in job.Model.Group)
        job.Stock.setExpression(f"Placement.Base.{axis.lower()}", f"min({least})")
