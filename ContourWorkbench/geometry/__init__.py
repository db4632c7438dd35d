"""The mathematics, on numpy and scipy alone: it works in plain Python, without FreeCAD.

Lengths are millimetres and angles are radians. Only the names in `__all__` are public.
"""

from .._lazy import lazy_exports

__all__, __getattr__, __dir__ = lazy_exports(
    __name__,
    {
        "core.errors": ["ContourError"],
        "files.point_files": ["read_points"],
        "outlines": ["bulges"],
        "outlines.rounding.frames": ["frame_of"],
        "outlines.rounding.planar": ["round_corners"],
        "outlines.regions.booleans": ["union_of", "difference_of", "intersection_of"],
        "outlines.regions.offsets": ["offset_around", "offset_beside", "offset_region"],
        "outlines.regions.union": ["united"],
        "outlines.regions.medial_axis.axis": ["medial_axes"],
        "outlines.outline": ["Outline"],
        "outlines.spans": ["Spans"],
        "files.outline_text": ["format_outlines", "parse_outlines"],
        "surfaces.triangles.bases": ["lattice_basis"],
        "surfaces.triangles.joins": [
            "check_triangles",
            "check_triangle_and_rectangle",
            "rectangle_beside_triangle",
            "triangle_beside_rectangle",
            "triangle_beside_triangle",
        ],
    },
)
