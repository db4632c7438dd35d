"""The unit of a drawing's numbers. Headers often name none, or their program's default."""

from typing import NamedTuple

from ...core.errors import format_number

UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
"""The units that a user can name, in millimetres."""
SPELLINGS = dict.fromkeys(("inch", "inches"), "in")

LARGEST_LIKELY = 6500
"""In millimetres: a little more than the longest sheets, of 20 feet."""
_SMALLEST_LIKELY = 2

_RARE_UNITS = {"km": 1e6, "mil": 0.0254, "yd": 914.4, "µm": 1e-3, "dm": 100.0, "µin": 2.54e-5}
_HEADER_CODES = {"1": "in", "2": "ft", "4": "mm", "5": "cm", "6": "m", "7": "km", "8": "µin"}
_HEADER_CODES |= {"9": "mil", "10": "yd", "13": "µm", "14": "dm"}


class ChosenUnit(NamedTuple):
    """`doubt` says why the user should check the size, and is empty if there is no reason."""

    name: str
    millimetres: float
    doubt: str = ""


def chosen_unit(wanted: str, header_code: str, width: float, height: float) -> ChosenUnit:
    """For "auto", the header's unit; but millimetres if that is none, or makes the size absurd."""
    if wanted != "auto":
        return ChosenUnit(wanted, UNITS[wanted])
    claimed = _HEADER_CODES.get(header_code)
    factors = UNITS | _RARE_UNITS
    extent = max(width, height)
    name = "mm"
    if claimed is None:
        reason = "the file names no unit, so it is read in mm"
    elif claimed != "mm" and extent * factors[claimed] > LARGEST_LIKELY:
        metres = format_number(round(extent * factors[claimed] / 1000, 1))
        reason = f"the file's unit, {claimed}, would make it {metres} m long, so it is read in mm"
    elif claimed == "mm" and _SMALLEST_LIKELY <= extent <= LARGEST_LIKELY:
        return ChosenUnit("mm", 1.0)
    else:
        name = claimed
        reason = f"the file's unit is {'inches' if claimed == 'in' else claimed}"
    size = format_size(width * factors[name], height * factors[name])
    doubt = f"{reason}: the drawing measures {size}; if that is wrong, choose the units"
    return ChosenUnit(name, factors[name], doubt)


def format_size(width: float, height: float) -> str:
    return f"{format_number(round(width, 2))} × {format_number(round(height, 2))} mm"
