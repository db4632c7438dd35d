"""The console API of Contour Workbench.

The names in `__all__`, and those in `ContourWorkbench.geometry.__all__`, are public and keep
working in later releases. Every other module and name is private. Each name is imported on first
use, so that starting FreeCAD loads neither numpy nor scipy.
"""

from . import _python  # noqa: F401  before anything that an old Python cannot run
from ._lazy import lazy_exports

__version__ = "0.1.0"

__all__, __getattr__, __dir__ = lazy_exports(
    __name__,
    {
        "geometry.core.errors": ["ContourError"],
        "features.rounded": ["make_rounded"],
        "features.arc_spline": ["make_arc_spline"],
        "features.arc_fit": ["make_arc_fit"],
        "features.offset": ["make_offset"],
        "features.combined": ["make_combined"],
        "features.outline_export": ["export_outlines"],
        "features.dxf_import": ["import_dxf"],
        "features.cleaned": ["make_cleaned"],
        "features.trace": ["make_trace"],
        "features.centre_line": ["make_centre_line"],
        "features.lettering": ["make_lettering"],
        "features.sketch": ["to_sketch"],
        "features.blended_curve": ["make_blended_curve"],
        "features.smooth_corners": ["make_smooth_corners"],
        "features.spline_fit": ["make_spline_fit"],
        "features.faired": ["make_faired"],
        "features.curvature": ["curvature", "surface_curvature", "make_curvature"],
        "features.intersections": ["intersections", "make_intersections"],
        "features.sweep": ["make_sweep"],
        "features.pipe": ["make_pipe", "max_pipe_radius"],
        "features.triangle_patch": ["make_triangle_patch"],
        "features.lattice_surface": ["make_lattice_surface"],
        "features.sphere_surface": ["make_sphere_surface"],
        "cam.job": ["make_job"],
        "cam.editing": ["edit_operation"],
        "cam.beam_job": ["make_beam_job"],
        "cam.carving_job": ["make_carving"],
        "cam.dressups": ["add_dressup"],
        "cam.export": ["check_job", "export_gcode"],
    },
)
