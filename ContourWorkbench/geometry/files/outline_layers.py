"""What the writers of DXF and SVG share: named layers of outlines, circles, and plain numbers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.tolerances import SAME_POINT
from ..outlines.outline import Outline

_DECIMALS = 10


class OutlineLayer(NamedTuple):
    """Outlines under a name, which is a user's text and may hold any character."""

    name: str
    outlines: Sequence[Outline]


class WholeCircle(NamedTuple):
    centre: complex
    radius: float


def as_circle(outline: Outline) -> WholeCircle | None:
    """The circle that the outline is, in however many arcs it was drawn; or None."""
    if not outline.closed or not ((outline.bulges > 0).all() or (outline.bulges < 0).all()):
        return None
    spans = outline.spans
    widest = np.abs(spans.bulges).argmax()
    circle = WholeCircle(complex(spans[widest].centres), abs(float(spans[widest].radii)))
    distances = np.abs(np.array([spans.starts, spans.midpoints]) - circle.centre)
    is_round = np.abs(distances - circle.radius).max() < SAME_POINT
    return circle if is_round and round(abs(spans.sweeps.sum()) / np.pi) == 2 else None


def bounds_of(layers: Sequence[OutlineLayer]) -> tuple[float, float, float, float]:
    """As `Outline.bounds`, around all the layers."""
    boxes = np.array([outline.bounds for layer in layers for outline in layer.outlines])
    left, bottom = boxes[:, :2].min(axis=0).tolist()
    right, top = boxes[:, 2:].max(axis=0).tolist()
    return left, bottom, right, top


def decimal(value: float, decimals: int = _DECIMALS) -> str:
    """A number without an exponent, which some cutting programs cannot read."""
    return f"{round(value, decimals) + 0.0:.{decimals}f}".rstrip("0").rstrip(".")
