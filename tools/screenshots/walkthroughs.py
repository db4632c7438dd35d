"""The walk-throughs: tools/run 1.1 --gui tools/screenshots/walkthroughs.py"""

import pathlib  # CAM takes the name Path in a script
import tempfile

import FreeCAD
from scene import save, window

from ContourWorkbench.gui import preferences
from support import keyboard, walkthroughs
from support.user import User

window.activate()
keyboard.activate()
for name, follow in {
    "Bracket": walkthroughs.bracket,
    "Part": walkthroughs.body,
    "Sign": walkthroughs.carved_sign,
}.items():
    preferences.forget()
    with tempfile.TemporaryDirectory() as folder:
        follow(User(save), FreeCAD.newDocument(name), pathlib.Path(folder))
    FreeCAD.closeDocument(name)
