"""What a beam burns, according to LinuxCNC's rs274. Shares no code with the workbench."""

import re
from typing import NamedTuple

import numpy as np
from shapely.geometry import LineString

from .carving import _helix
from .gcode import _canonical_calls

_SENSES = {"START_SPINDLE_CLOCKWISE": "M3", "START_SPINDLE_COUNTERCLOCKWISE": "M4"}
_MOVES = "STRAIGHT_TRAVERSE", "STRAIGHT_FEED", "ARC_FEED"


class Burn(NamedTuple):
    """From switching the beam on to switching it off. `points` are rows of (x, y) in mm."""

    code: str
    power: float
    points: list
    waits: list
    feeds: set

    @property
    def line(self):
        return LineString(self.points)


def burns(path):
    """The burns of a program. It must not move in z, travel with the beam on, or feed without."""
    text = path.read_text()
    assert not re.search(r"Z", re.sub(r"\(.*\)", "", text))
    scale = 25.4 if "G20" in text else 1
    found, burn, here, power, feed = [], None, None, 0.0, 0.0
    for name, arguments in re.findall(r"([A-Z_]+)\((.*)\)", _canonical_calls(path)):
        if name == "SET_SPINDLE_SPEED":
            power = float(arguments.split(",")[-1])
        elif name == "SET_FEED_RATE":
            feed = scale * float(arguments)
        elif name in _SENSES:
            assert here is not None, "the beam is lit before the head is in place"
            assert burn is None, "the beam is lit twice"
            burn = Burn(_SENSES[name], power, [here], [], set())
            found.append(burn)
        elif name == "STOP_SPINDLE_TURNING":
            burn = None
        elif name == "DWELL":
            assert burn is not None and len(burn.points) == 1, "it waits, but not at a pierce"
            burn.waits.append(float(arguments))
        elif name in _MOVES:
            assert (burn is None) == (name == "STRAIGHT_TRAVERSE"), f"{name}({arguments})"
            values = [float(value) for value in arguments.split(",")]
            there = scale * values[0], scale * values[1]
            if name == "ARC_FEED":
                centre = scale * complex(*values[2:4])
                arc = _helix(np.append(here, 0), np.append(there, 0), centre, values[4], 1e-4)
                burn.points.extend(tuple(point[:2]) for point in arc[1:])
            elif burn is not None:
                burn.points.append(there)
            if burn is not None:
                burn.feeds.add(round(feed))
            here = there
    assert burn is None, "the beam is left on"
    return found
