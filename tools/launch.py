"""Runs the script that `tools/run` names as FreeCAD's main program, and exits with its status.

Left to itself, FreeCAD exits with 0 after an exception, or never exits when its window is open.
"""

import faulthandler
import os
import runpy
import sys
import traceback
from pathlib import Path

import FreeCAD


def run(arguments: list[str]) -> int:
    # The script takes the place of `__main__`, where recorded commands expect `App` and `Gui`.
    console = {k: v for k, v in vars(sys.modules["__main__"]).items() if not k.startswith("_")}
    try:
        if arguments[0] == "-m":
            sys.argv = arguments[1:]
            runpy.run_module(arguments[1], console, run_name="__main__", alter_sys=True)
        else:
            sys.argv = arguments
            sys.path.insert(0, str(Path(arguments[0]).resolve().parent))
            runpy.run_path(arguments[0], console, run_name="__main__")
    except SystemExit as stop:
        if isinstance(stop.code, str):
            print(stop.code, file=sys.stderr)
            return 1
        return int(stop.code or 0)
    except BaseException:
        traceback.print_exc()
        return 1
    return 0


def main() -> None:
    # The window redirects both streams to its report view.
    sys.stdout = os.fdopen(1, "w", buffering=1, encoding="utf-8", closefd=False)
    sys.stderr = os.fdopen(2, "w", buffering=1, encoding="utf-8", closefd=False)
    faulthandler.enable()
    # Shortly before tools/run gives up, show where a script hangs.
    faulthandler.dump_traceback_later(max(1, int(os.environ["CONTOUR_TIMEOUT"]) - 5))
    arguments = Path(os.environ["FREECAD_USER_HOME"], "arguments").read_text(encoding="utf-8")
    status = run(arguments.split("\0")[:-1])
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(status)


if FreeCAD.GuiUp:
    from PySide import QtCore

    QtCore.QTimer.singleShot(0, main)
else:
    main()
