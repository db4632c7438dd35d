"""Writes the captions that panels make from property names to a file that `lupdate` can read."""

import inspect
import json
import sys
from pathlib import Path

import ContourWorkbench as contour
from ContourWorkbench._translation import caption
from ContourWorkbench.cam.beam import MACHINES
from ContourWorkbench.features.base.feature import Feature
from ContourWorkbench.geometry.toolpaths.cutting import (
    DIRECTIONS,
    POCKET,
    RELIEFS,
    SIDES,
    TAB_SHAPES,
)


def descendants(base: type[Feature]) -> list[type[Feature]]:
    return [base, *(one for child in base.__subclasses__() for one in descendants(child))]


for name in contour.__all__:
    getattr(contour, name)  # imports its feature
captions = {
    caption(word)
    for feature in descendants(Feature)
    for declared in feature.properties().values()
    if not declared.hidden
    for word in (declared.keyword, *declared.choices)
}
machining = *inspect.signature(contour.make_job).parameters, *SIDES, POCKET, *DIRECTIONS
machining += (*inspect.signature(contour.make_beam_job).parameters, *MACHINES)
captions |= set(map(caption, (*machining, *RELIEFS, *TAB_SHAPES, "none", "through")))
lines = [f'translate("Contour", {json.dumps(text)})\n' for text in sorted(captions)]
Path(sys.argv[1]).write_text("".join(lines))
