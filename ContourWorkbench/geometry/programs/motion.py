"""The position of a machine, and the moves that its motion words make."""

import cmath
import math
from array import array

from ..core.tolerances import LARGEST_COORDINATE
from .arcs import arc_by_centre, arc_by_radius
from .cycles import PECKING, strokes
from .findings import Finding, finding

Words = dict[str, float]

COLUMNS = 11
"""Of a row: the start's x, y and z, the end's, the bulge, whether rapid, feed, line and state."""

_PLANES = {17: (0, 1, 2), 18: (2, 0, 1), 19: (1, 2, 0)}  # the two axes of each, and its normal
_WIDEST_SPAN = 1.2 * math.pi  # clear of the half circles that posts write
_UPRIGHT_DEFLECTION = 0.001
_MOST_PARTS = 10_000  # of one arc or cycle
_MOST_OBJECTIONS = 100


class Mover:
    """Makes rows of moves from words. Its modes are set from outside."""

    def __init__(self) -> None:
        self.position = [math.nan] * 3
        self.origin = [0.0] * 3  # where G92 has put the program's zero
        self.scale = 1.0
        self.plane = 17
        self.relative = False
        self.absolute_centres = False
        self.returns_to_start = False
        self.feed = 0.0
        self.state = 0
        self.line = 0
        self.line_text = ""
        self.rows = array("d")
        self.objections: list[Finding] = []
        self._cycle_words: Words = {}
        self._height_before_cycles = math.nan

    @property
    def has_moved(self) -> bool:
        return len(self.rows) > 0

    def reject(self, reason: str, kind: str = "syntax") -> None:
        remedy = "correct the post's arguments or the operation, or use another post-processor"
        self._object(kind, f"would be rejected, as {reason}; {remedy}", is_fault=True)

    def cannot_follow(self, reason: str) -> None:
        self._object("unchecked", f"was not checked, as {reason}; read it yourself", is_fault=False)

    def _object(self, kind: str, text: str, *, is_fault: bool) -> None:
        same_kind = sum(one.kind == kind for one in self.objections)
        if same_kind < _MOST_OBJECTIONS:
            place = self.position if math.isfinite(sum(self.position)) else None
            quoted = f"line {self.line}, {self.line_text.strip()[:60]!r},"
            self.objections.append(finding(kind, f"{quoted} {text}", place, is_fault=is_fault))

    def target(self, words: Words) -> list[float]:
        base = self.position if self.relative else self.origin
        end = self.position.copy()
        if "X" in words:
            end[0] = base[0] + words["X"] * self.scale
        if "Y" in words:
            end[1] = base[1] + words["Y"] * self.scale
        if "Z" in words:
            end[2] = base[2] + words["Z"] * self.scale
        return end

    def straight(self, words: Words, *, rapid: bool) -> None:
        end = self.target(words)
        sideways = "X" in words or "Y" in words
        # From an unknown place, a rapid move in Z alone is how every program begins.
        if sideways or not rapid or math.isfinite(end[0] + end[1] + end[2]):
            self._move(end, rapid=rapid)
        elif math.isfinite(end[2]):
            self.position[2] = end[2]
            self._move(end, rapid=True)
        self.position = end

    def arc(self, words: Words, sense: int) -> None:
        target = self.target(words)
        first, second, normal = _PLANES[self.plane]
        start = complex(self.position[first], self.position[second])
        end = complex(target[first], target[second])
        offset = complex(words.get("IJK"[first], 0), words.get("IJK"[second], 0)) * self.scale
        turns = words.get("P", 1)
        if not abs(start) + abs(end) + abs(offset) + abs(words.get("R", 0)) < LARGEST_COORDINATE:
            self._move(target, rapid=False)
            return
        if "R" in words:
            arc = arc_by_radius(start, end, words["R"] * self.scale, sense)
        else:
            origin = complex(self.origin[first], self.origin[second])
            centre = offset + (origin if self.absolute_centres else start)
            arc = arc_by_centre(start, end, centre, sense)
        if arc.objection:
            self.reject(arc.objection, "arc")
        if not (1 <= turns <= _MOST_PARTS and turns % 1 == 0):
            self.reject("the arc's P is no count of turns", "arc")
            turns = 1
        sweep = arc.sweep and arc.sweep + sense * math.tau * (turns - 1)
        parts = math.ceil(abs(sweep) / _WIDEST_SPAN) or 1
        bulge = math.tan(sweep / parts / 4)
        if self.plane != 17:  # a span lies in plan, so an upright arc becomes lines
            per_radian = math.sqrt(abs(start - arc.centre) / (8 * _UPRIGHT_DEFLECTION))
            parts = min(max(parts, math.ceil(abs(sweep) * per_radian)), _MOST_PARTS)
            bulge = 0
        start_level = self.position[normal]
        for part in range(1, parts):
            point = arc.centre + (start - arc.centre) * cmath.exp(1j * sweep * part / parts)
            between = [0.0] * 3
            between[first] = point.real
            between[second] = point.imag
            between[normal] = start_level + (target[normal] - start_level) * part / parts
            self._move(between, rapid=False, bulge=bulge)
        self._move(target, rapid=False, bulge=bulge)

    def begin_cycles(self) -> None:
        self._cycle_words = {}
        self._height_before_cycles = self.position[2]

    def cycle(self, code: float, words: Words) -> None:
        self._cycle_words |= {key: words[key] * self.scale for key in "RZQ" if key in words}
        given = self._cycle_words
        if self.plane != 17:
            self.cannot_follow("it drills in another plane than XY")
            return
        if not given.keys() >= set("RZQ" if code in PECKING else "RZ"):
            self.reject("the cycle lacks its R, Z or Q")
            return
        before = self._height_before_cycles
        start = given["R"] + (before if self.relative else self.origin[2])
        bottom = given["Z"] + (start if self.relative else self.origin[2])
        peck = given["Q"] if code in PECKING else math.inf
        repeats = words.get("L", 1)
        if not (bottom <= start and peck > 0 and repeats >= 1):
            self.reject("the cycle's R lies below its Z, or its Q or L is not positive")
            return
        if not repeats * (1 + (start - bottom) / peck) <= _MOST_PARTS:
            self.reject(f"the cycle has more than {_MOST_PARTS:,} strokes")
            return
        back = before if self.returns_to_start and before > start else start
        if self.position[2] < start:
            self._move([*self.position[:2], start], rapid=True)
        for _ in range(int(repeats)):
            hole = self.target(words)[:2]
            self._move([*hole, self.position[2]], rapid=True)
            for stroke in strokes(code, start, bottom, peck, back):
                self._move([*hole, stroke.height], rapid=stroke.rapid)

    def go_home(self, axes: str) -> None:
        """To a place in the machine's own coordinates, where Z is taken to be clear of the work."""
        for index, axis in enumerate("XYZ"):
            if axis in axes:
                self.position[index] = math.inf if axis == "Z" else math.nan

    def _move(self, end: list[float], *, rapid: bool, bulge: float = 0) -> None:
        self.rows.extend((*self.position, *end, bulge, rapid, self.feed, self.line, self.state))
        self.position = end
