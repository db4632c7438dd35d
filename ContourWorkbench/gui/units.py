"""Numbers as the user types and reads them: in millimetres or inches, with a point or a comma.

Values are always in millimetres, degrees and millimetres per minute. FreeCAD's own fields choose a
unit by the size of the value, so that a bare number may mean nanometres or yards. Here it does not.
"""

import math
import re
from typing import NamedTuple

import FreeCAD
from PySide import QtCore

INCH = 25.4

_ARITHMETIC = re.compile(
    r"(?P<number>[-+*/^(). \d]+(?:[eE][-+]?\d+)?)(?P<symbol>\D*?)(?P<factors>(?:[*/][. \d]+)*)"
)
_AFTER_A_UNIT = re.compile(r"""(?<=[mnu"°]) *(?=[-+])""", re.IGNORECASE)
"""Parts the terms of "1 in + 2 mm"."""
_MIXED_FRACTION = re.compile(r"(?<![\d./])(\d+)(?: +|-)(\d+)/([1-9]\d*)(?![\d.])")
_SPELLINGS = {"inch": "in", "inches": "in", "″": "in", "”": "in", "''": "in", "ipm": "in/min"}


class Unit(NamedTuple):
    """What a bare number means. `size` is in our own unit, which FreeCAD spells `base`."""

    suffix: str = ""
    size: float = 1
    base: str = ""
    decimals: int = 4
    step: float = 1
    thousands: bool = False
    """Whether values are so large that "12,000" is twelve thousand."""


DEGREES = Unit("°", base="deg")
_MILLIMETRES = Unit(" mm", base="mm")
_INCHES = Unit(" in", INCH, "mm", decimals=6, step=0.01)
_METRIC_FEED = Unit(" mm/min", base="mm/min", decimals=2, step=50, thousands=True)
_IMPERIAL_FEED = Unit(" in/min", INCH, "mm/min", decimals=3, step=2)


def is_imperial() -> bool:
    """Whether the unit system measures lengths in inches or feet."""
    _, factor, _ = FreeCAD.Units.Quantity("1 in").getUserPreferred()
    return not math.isclose(factor, 10 ** round(math.log10(factor)))


def length_unit() -> Unit:
    return _INCHES if is_imperial() else _MILLIMETRES


def feed_unit() -> Unit:
    """Per minute. In FreeCAD's usual mm/s, a feed typed from habit would be 60 times too fast."""
    return _IMPERIAL_FEED if is_imperial() else _METRIC_FEED


def unit_for(base: str) -> Unit:
    """The user's unit for values in "mm" or "deg"."""
    return DEGREES if base == "deg" else length_unit()


def round_length(length: float) -> float:
    """A starting value that is round in the user's unit: 3 mm, or else 1/8 in."""
    inches = length / INCH
    if not is_imperial() or math.isclose(inches, round(inches, 4), rel_tol=1e-9):
        return length
    if abs(inches) < 0.055:
        return round(float(f"{inches:.1g}") * INCH, 12)
    parts = 16 if abs(inches) < 0.3 else 8 if abs(inches) < 0.9 else 4
    return round(round(inches * parts) / parts * INCH, 12)


def round_feed(feed: float) -> float:
    """A starting value that is round in the user's unit: 600 mm/min, or else 24 in/min."""
    return round(float(f"{feed / INCH:.2g}") * INCH, 9) if is_imperial() else feed


def decimal_text(number: float, decimals: int, digits: int = 3) -> str:
    """With no trailing zeros, and with more decimals if that many `digits` need them."""
    if 1e-12 < abs(number) < math.inf:
        decimals = max(decimals, digits - 1 - math.floor(math.log10(abs(number))))
    text = f"{round(number, decimals) + 0.0:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def in_locale(text: str) -> str:
    """A number with the user's decimal separator."""
    return text.replace(".", QtCore.QLocale().decimalPoint())


def field_text(value: float, unit: Unit) -> str:
    """A value as a field shows it."""
    return in_locale(decimal_text(value / unit.size, unit.decimals)) + unit.suffix


def quantity_text(value: float, unit: str = "mm", digits: int = 0) -> str:
    """A length or an angle that is only read, with enough digits for a small one."""
    shown_in = unit_for(unit)
    number = value / shown_in.size
    text = decimal_text(number, 0, digits or (3 if abs(number) < 0.1 else 5))
    return in_locale(text) + shown_in.suffix


def read_number(text: str, unit: Unit) -> float | None:
    """The value of "1,5", "1 1/2", "3*2" or "6 mm", or None if the text has none in this unit."""
    text = _with_decimal_points(text.strip().replace("\N{MINUS SIGN}", "-"), unit)
    text = _MIXED_FRACTION.sub(lambda m: repr(int(m[1]) + int(m[2]) / int(m[3])), text)
    text = re.sub(r"' *[-+]", "' ", text)  # a hyphen between feet and inches adds them
    value = sum(_term_value(term, unit) for term in _AFTER_A_UNIT.split(text))
    return float(f"{value:.14g}") if math.isfinite(value) else None


def _term_value(text: str, unit: Unit) -> float:
    """Arithmetic with at most one unit, or feet and inches; otherwise not a number."""
    if not re.search(r"\d", text):  # FreeCAD reads "mm" as 1 mm
        return math.nan
    parts = _ARITHMETIC.fullmatch(text.removeprefix("+"))
    if parts is None:
        return _in_base(text, unit.base)
    symbol = parts["symbol"].strip().lower()
    is_own = symbol in ("", unit.suffix.strip().lower())
    size = unit.size if is_own else _in_base(f"1 {_SPELLINGS.get(symbol, symbol)}", unit.base)
    return _in_base(f"({parts['number']}){parts['factors']}", "") * size


def _with_decimal_points(text: str, unit: Unit) -> str:
    """Both separators are decimal, since keypads have either, unless one clearly groups digits."""
    grouping = "." if QtCore.QLocale().decimalPoint() == "," else ","
    if unit.thousands and unit.decimals == 0:
        grouping = "., "
    grouped = re.match(rf"[1-9]\d{{0,2}}(?:[{grouping}]\d{{3}})+(?!\d)(?P<more>[.,]\d)?", text)
    if grouped and (unit.thousands or grouped["more"]):
        text = re.sub(rf"(?<=\d)[{grouping}](?=\d{{3}})", "", text)
    return text.replace(",", ".")


def _in_base(text: str, base: str) -> float:
    """Not a number unless FreeCAD reads the text as a quantity of the same kind as `base`."""
    one = FreeCAD.Units.Quantity(f"1 {base}")
    try:
        quantity = FreeCAD.Units.Quantity(text)
    except (ValueError, TypeError, ArithmeticError, RuntimeError):
        return math.nan
    return quantity.Value / one.Value if quantity.Unit == one.Unit else math.nan
