"""Document objects and their `make_*` functions. Private: use the console API.

A *feature* is a parametric object in a FreeCAD document. The object holds the properties and the
shape; its *proxy*, an instance of a class here, builds the shape and keeps nothing that is saved.
The objects or edges that it follows are its *sources*.

Each module holds one feature, in which the work passes through these stages:

- The `make_*` function hands its arguments to `create`, which checks them and sets the properties.
- At each recompute the proxy reads the sources through `shapes.read`,
- has `geometry` compute the result, for no mathematics belongs here,
- and makes a shape of it through `shapes.write`.

| Toolbar  | Modules                                                                |
| Outlines | `rounded`, `arc_spline`, `arc_fit`, `offset`, `sketch`                 |
| Curves   | `blended_curve`, `smooth_corners`, `spline_fit`, `faired`              |
| Surfaces | `sweep`, `pipe`, `triangle_patch`, `lattice_surface`, `sphere_surface` |
| Inspect  | `curvature`, `intersections`                                           |

`sketch` alone makes no feature, but a plain sketch. `base` holds what the features have in common.
Saved documents name each feature's module and class, so neither may be renamed.
"""
