"""Timing, memory and reporting for the benchmarks. Run one with `tools/run benchmarks/NAME.py`."""

import gc
import re
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import FreeCAD

# The benchmarks use the tests' inputs and independent measurement, in `support`.
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

Result = TypeVar("Result")


def timed(work: Callable[[], Result], repeats: int = 3) -> tuple[float, Result]:
    """The least processor time, in seconds, that the work took in `repeats` runs; its result."""
    times = []
    for _ in range(repeats):
        gc.collect()
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return min(times), result


def recompute_time(*objects: FreeCAD.DocumentObject) -> float:
    """As `timed`, for one recompute of each. An operation's own `execute` would run twice."""

    def recompute() -> None:
        for obj in objects:
            obj.touch()
            obj.recompute()

    return timed(recompute)[0]


def memory_growth(work: Callable[[], object]) -> float:
    """How far the process's peak resident memory rose during the work, in megabytes.

    Memory that earlier work freed is reused unseen, so measure this first in a benchmark.
    """
    gc.collect()
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before = _megabytes("VmRSS")
    work()
    return _megabytes("VmHWM") - before


def _megabytes(field: str) -> float:
    return int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


class Report:
    """Prints figures as a Markdown table, and ends with status 1 if one misses its target."""

    def __init__(self, title: str) -> None:
        self._missed = False
        for level in ("Msg", "Wrn", "Err"):
            FreeCAD.Console.SetStatus("Console", level, False)
        print(f"\n## {title}\n\n| Measure | Figure | Target |\n|---|---|---|")

    def figure(
        self,
        name: str,
        value: float,
        *,
        at_most: float | None = None,
        at_least: float | None = None,
    ) -> None:
        target, met = "", True
        if at_most is not None:
            target, met = f"at most {at_most:g}", value <= at_most
        if at_least is not None:
            target, met = f"at least {at_least:g}", value >= at_least
        self._missed |= not met
        shown = f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"
        print(f"| {name} | {shown} | {target}{'' if met else ': MISSED'} |", flush=True)

    def finish(self) -> None:
        sys.exit(int(self._missed))
