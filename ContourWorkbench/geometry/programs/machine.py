"""A controller's modes, and the order in which it obeys the words of a line."""

import math

import numpy as np

from .cycles import CYCLES
from .dialects import COMMON, Dialect
from .motion import COLUMNS, Mover, Words
from .program import FLOOD, MIST, Program, ProgramMoves

INCH = 25.4

_MOTIONS = CYCLES | {0, 1, 2, 3}
_PROBES = {38.2, 38.3, 38.4, 38.5}
_FIXTURES = {54, 55, 56, 57, 58, 59, 59.1, 59.2, 59.3}
_HOMINGS = {28, 30, 53}
_UNITS: dict[float, float] = {20: INCH, 21: 1.0, 70: INCH, 71: 1.0}
_WITHOUT_EFFECT = {40, 43, 49, 61, 61.1, 64, 94, 97, 28.1, 30.1}  # on the tip's way in the work
_KNOWN_MODES = {17, 18, 19, 80, 90, 90.1, 91, 91.1, 98, 99}.union(
    _UNITS, _FIXTURES, _PROBES, _WITHOUT_EFFECT
)
_ENDS = {2, 30, 99}
_MOVING_WORDS = frozenset("XYZIJK")
_OTHER_AXES = frozenset("ABCUVW")
_LARGEST_TOOL = 2**31


class Machine(Mover):
    """Runs lines of words, and gives the `Program` that they make."""

    def __init__(self, dialect: Dialect = COMMON) -> None:
        super().__init__()
        self.dialect = dialect
        self.has_end = False
        self.task = 0
        self._motion: float | None = None
        self._speed = 0.0
        self._spindle_sense = 0
        self._next_tool = 0.0
        self._tool = 0.0
        self._coolant = 0
        self._fixture = 0.0
        self._states = [self._current_state()]
        self._not_yet_set = set() if dialect.fixed_modes else {"units", "distance", "plane"}
        self._unset: set[str] = set()
        self._scales: set[float] = set()
        self._turns_the_work = False
        self._dwell_seconds = 0.0

    def run(self, g_codes: list[float], m_codes: list[float], words: Words) -> None:
        moves = not _MOVING_WORDS.isdisjoint(words)
        if len(g_codes) > 1 and len(_MOTIONS.intersection(g_codes)) > 1:
            self.reject("it has two kinds of motion")
        if 80 in g_codes:
            self._motion = None
        for code in g_codes:
            if code != self._motion:
                self._set_mode(code)
        if 4 in g_codes and "P" not in words and "S" in words:  # Marlin's dwell, in seconds
            words["P"] = words.pop("S") / self.dialect.dwell_unit
        if m_codes or "S" in words or "T" in words:
            self._switch(m_codes, words)
        if "F" in words:
            self.feed = words["F"] * self.scale * self.dialect.feed_unit
            if self.feed < 0:
                self.reject("its feed is negative")
        for code in g_codes:
            if code not in _MOTIONS and self._takes_axes(code, words):
                moves = False
        if not _OTHER_AXES.isdisjoint(words) and any(words.get(axis) for axis in _OTHER_AXES):
            self._turns_the_work = True
        if moves:
            self._travel(words)
        if m_codes and not _ENDS.isdisjoint(m_codes):
            self.has_end = True

    def begin_task(self, task: int) -> None:
        self.task = task
        self._note_state()

    def _set_mode(self, code: float) -> None:
        if code in _MOTIONS:
            if code in CYCLES and self._motion not in CYCLES:
                self.begin_cycles()
            self._motion = code
        elif code in _PROBES:
            self._motion = code
        elif code in _UNITS:
            self.scale = _UNITS[code]
            self._not_yet_set.discard("units")
        elif code in (90, 91):
            self.relative = code == 91
            self._not_yet_set.discard("distance")
        elif code in (17, 18, 19):
            self.plane = int(code)
            self._not_yet_set.discard("plane")
        elif code in (90.1, 91.1):
            self.absolute_centres = code == 90.1
        elif code in (98, 99):
            self.returns_to_start = code == 98
        elif code in _FIXTURES:
            if self._fixture not in (0, code):
                self.position = [math.nan] * 3
            self._fixture = code
            self._note_state()

    def _takes_axes(self, code: float, words: Words) -> bool:
        """Obey a code that holds for one line. True if the line's X, Y and Z are then no move."""
        axes = "".join(axis for axis in "XYZ" if axis in words)
        if code in _HOMINGS:
            if code != 53 and axes and not self.relative:
                self.straight(words, rapid=True)
            self.go_home(axes if axes or code == 53 else "XYZ")
        elif code == 4:
            self._dwell_seconds += max(0.0, words.get("P", 0)) * self.dialect.dwell_unit
        elif code == 92:
            for index in map("XYZ".index, axes):
                self.origin[index] = self.position[index] - words["XYZ"[index]] * self.scale
        elif code in (92.1, 92.2):
            self.origin = [0.0] * 3
        elif code in _KNOWN_MODES:
            return False
        else:
            self.cannot_follow(f"G{code:g} is not known here")
            return code in (10, 43.1, 52, 68)
        return True

    def _switch(self, m_codes: list[float], words: Words) -> None:
        if words.get("S", 0) < 0 or not 0 <= words.get("T", 0) < _LARGEST_TOOL:
            self.reject("its speed or its tool's number is out of range")
            return
        self._next_tool = words.get("T", self._next_tool)
        if 6 in m_codes or ("T" in words and self.dialect.changes_tool_at_t):
            self._tool = self._next_tool
            self._spindle_sense = 0
        self._speed = words.get("S", self._speed)
        for code in m_codes:
            if code in (3, 4, 5):
                self._spindle_sense = {3: 1, 4: -1, 5: 0}[int(code)]
            elif code in (7, 8):
                self._coolant |= MIST if code == 7 else FLOOD
            elif code == 9:
                self._coolant = 0
            elif code == 98:
                self.cannot_follow("it calls a subroutine")
        self._note_state()

    def _travel(self, words: Words) -> None:
        motion = self._motion
        if self._not_yet_set:
            self._unset |= self._not_yet_set - ({"plane"} if motion in (0, 1) else set())
        self._scales.add(self.scale)
        if motion in (0, 1):
            self.straight(words, rapid=motion == 0)
        elif motion in (2, 3):
            self.arc(words, 1 if motion == 3 else -1)
        elif motion is None:
            self.reject("no G0, G1, G2 or G3 is in force")
        elif motion in CYCLES:
            self.cycle(motion, words)
        else:  # a probe stops where it touches
            self.go_home("".join(axis for axis in "XYZ" if axis in words))

    def _current_state(self) -> tuple[float, ...]:
        speed = self._spindle_sense * self._speed
        return speed, self._tool, self._coolant, self._fixture, self.task

    def _note_state(self) -> None:
        current = self._current_state()
        if current != self._states[-1]:
            self.state = len(self._states)
            self._states.append(current)

    def program(self) -> Program:
        rows = np.array(self.rows).reshape(-1, COLUMNS)
        x0, y0, z0, x1, y1, z1, bulges, rapid, feeds, lines, states = rows.T
        speeds, tools, coolants, fixtures, tasks = np.array(self._states)[states.astype(int)].T
        with np.errstate(invalid="ignore"):
            moves = ProgramMoves(
                starts=x0 + 1j * y0,
                ends=x1 + 1j * y1,
                bulges=bulges.copy(),
                start_heights=z0.copy(),
                end_heights=z1.copy(),
                rapid=rapid != 0,
                feeds=feeds.copy(),
                speeds=speeds.copy(),
                tools=tools.astype(np.int32),
                coolants=coolants.astype(np.int8),
                fixtures=fixtures.copy(),
                lines=lines.astype(np.int32),
                tasks=tasks.astype(np.int32),
            )
        return Program(
            moves,
            self.objections,
            self._unset,
            self._scales,
            has_end=self.has_end or self.dialect.fixed_modes,
            leaves_spindle_on=self._spindle_sense * self._speed != 0,
            turns_the_work=self._turns_the_work,
            dwell_seconds=self._dwell_seconds,
        )
