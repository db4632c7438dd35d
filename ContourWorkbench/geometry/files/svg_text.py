"""Outlines as SVG: true arcs at true size, with one unit to the millimetre."""

import math
from collections.abc import Iterator, Sequence
from xml.sax.saxutils import quoteattr

import numpy as np

from ..core.progress import tracked
from ..outlines.merging import divided
from ..outlines.outline import Outline
from .outline_layers import OutlineLayer, as_circle, bounds_of, decimal

_MARGIN = 1.0  # laser drivers clip a line that lies on the edge of the page
_HAIRLINE = 0.025  # they engrave a wider line in place of cutting it
_WIDEST_SWEEP = math.radians(150)
"""SVG gives an arc by its radius, which fixes the centre of a half circle poorly."""
_FLAT_SAGITTA = 1e-7


def format_svg(layers: Sequence[OutlineLayer]) -> str:
    """A group for each layer, and a path or circle for each outline. SVG's y runs downwards."""
    left, bottom, right, top = bounds_of(layers)
    width = decimal(right - left + 2 * _MARGIN)
    height = decimal(top - bottom + 2 * _MARGIN)
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<svg xmlns="http://www.w3.org/2000/svg" version="1.1"',
        '     xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"',
        f'     width="{width}mm" height="{height}mm"',
        f'     viewBox="{decimal(left - _MARGIN)} {decimal(-top - _MARGIN)} {width} {height}">',
    ]
    style = f'fill="none" stroke="#000000" stroke-width="{_HAIRLINE}"'
    for number, layer in enumerate(layers, start=1):
        label = quoteattr("".join(filter(str.isprintable, layer.name)))
        lines.append(f'<g id="layer{number}" inkscape:groupmode="layer" inkscape:label={label}>')
        lines += (f"  <{_element(outline)} {style}/>" for outline in tracked(layer.outlines))
        lines.append("</g>")
    return "\n".join([*lines, "</svg>", ""])


def _element(outline: Outline) -> str:
    circle = as_circle(outline)
    if circle is None:
        return f'path d="{" ".join(_commands(outline))}"'
    x, y = decimal(circle.centre.real), decimal(-circle.centre.imag)
    return f'circle cx="{x}" cy="{y}" r="{decimal(circle.radius)}"'


def _commands(outline: Outline) -> Iterator[str]:
    spans = divided(outline, np.abs(outline.spans.sweeps) // _WIDEST_SWEEP + 1).spans
    yield f"M {_point(complex(spans.starts[0]))}"
    columns = spans.ends.tolist(), spans.radii.tolist(), spans.sagittas.tolist()
    for end, radius, sagitta in zip(*columns, strict=True):
        if sagitta < _FLAT_SAGITTA:
            yield f"L {_point(end)}"
        else:
            size = decimal(abs(radius))
            yield f"A {size} {size} 0 0 {int(radius < 0)} {_point(end)}"
    if outline.closed:
        yield "Z"


def _point(point: complex) -> str:
    return f"{decimal(point.real)} {decimal(-point.imag)}"
