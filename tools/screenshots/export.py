"""Pictures of Export G-code: tools/run 1.1 --gui tools/screenshots/export.py"""

import FreeCAD
from scene import REPOSITORY, save, window

from ContourWorkbench.cam.review import review
from support.sheets import sampler

window.activate()
job = sampler(FreeCAD.newDocument("Coaster"))
review(job).picture(900).save(REPOSITORY / "docs" / "images" / "export-sheet.png")

panel = window.press("Contour_ExportGcode")
panel.file.setText("Coaster.nc")
window.look("Isometric")
save("export-gcode")
window.click("Cancel")
