"""A drag on a spline of 200 points, against a recompute: tools/run --gui benchmarks/editing.py"""

import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import FreeCAD
import numpy as np
from measure import Report
from pivy import coin

import ContourWorkbench as contour
from ContourWorkbench.gui.editing.tool import Pointer
from support import window

STEPS = 31
ANGLES = np.linspace(0, np.pi * 2, 200, endpoint=False)
RADII = 100 + 12 * np.sin(11 * ANGLES) + 5 * np.cos(23 * ANGLES + 1)
POINTS = np.column_stack([RADII * np.cos(ANGLES), RADII * np.sin(ANGLES)])

CURVES: dict[str, Callable[..., Any]] = {
    f"Arc Spline, {method}": partial(contour.make_arc_spline, method=method)
    for method in ("easy", "expert", "biarc", "through")
}
CURVES |= {"Blended Curve": contour.make_blended_curve, "Fit Spline": contour.make_spline_fit}


def typical(work: Callable[[int], object], steps: int, clock=time.process_time) -> float:
    """The median time of the steps, in seconds."""
    times = []
    for step in range(steps):
        start = clock()
        work(step)
        times.append(clock() - start)
    return statistics.median(times)


def measure(report: Report, name: str, make: Callable[..., Any]) -> None:
    document = FreeCAD.newDocument()
    obj = make(POINTS, closed=True)
    window.look("Top")
    editor = window.double_click(obj).tool
    start = Pointer(complex(editor.camera().pixels(editor.shown.points[50])))

    def recompute(_: int) -> None:
        obj.touch()
        document.recompute()

    def drag(step: int) -> None:
        editor.drag(start, Pointer(start.pixel + step * 0.5j))
        if not editor.curve:
            raise AssertionError("the drag shows no curve")

    paintings, scene, counter = [], editor.view.getSceneGraph(), coin.SoCallback()
    counter.setCallback(
        lambda _, action: action.isOfType(coin.SoGLRenderAction.getClassTypeId())
        and paintings.append(action)
    )

    def frame(step: int) -> None:
        drag(step)
        painted = len(paintings)
        while len(paintings) == painted:
            window.settle()

    whole = typical(recompute, 9)
    editor.grab(start)
    preview = typical(drag, STEPS)
    report.figure(f"{name}: preview, ms", 1000 * preview)
    report.figure(f"{name}: preview / recompute", preview / whole, at_most=0.333)
    scene.addChild(counter)
    rate = 1 / typical(frame, STEPS, time.perf_counter)
    scene.removeChild(counter)
    report.figure(f"{name}: frames a second, with painting", rate)
    window.click("Cancel")
    FreeCAD.closeDocument(document.Name)


window.activate()
results = Report("Dragging one of 200 points")
for title, maker in CURVES.items():
    measure(results, title, maker)
results.finish()
