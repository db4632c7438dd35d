"""Curves in space: Bezier curves, B-splines, and the rails that are made of them.

A *pole* is a control point. A *piece* is one edge of a chain, and a *joint* is where two meet. A
*span* is one polynomial part of a curve. A *parameter* is a curve's own, a *fraction* runs from 0
to 1 along one span, and a *station* is a length from the start.

The forms of a curve, each built on those before it:

- `bezier` works on many Bezier curves at once, and `bezier_chains` puts them end to end.
- `bspline` holds B-spline curves and surfaces as values, and `basis` their basis as a matrix.
- `multiplicities` converts their knots to and from OpenCASCADE's form, and `conics` gives an arc of
  an ellipse as Bezier curves.
- `approximation` turns any smooth function into a B-spline, within a tolerance.
- `pieces` holds lines, arcs and free-form edges alike, as polynomial B-splines.
- `space_curve` joins pieces into a curve with lengths and tangents, and `moving_frame` carries
  axes along it. `parameters` merges and searches the parameters of such a curve.

What makes curves: `blended` passes one through points, `fitting` fits a spline to points or curves,
and `fairing` smooths one.

What rounds them: `spatial_frame` puts arcs in the corners, which gives `plain_runs` of tangent
lines and arcs. `smooth_corners` then makes their curvature continuous, with the trigonometric
blend of `blended_runs`, or with the `clothoids` that `easing` and `bend_fitting` put in.

What measures them: `curvature` for one spline, `curvature_profile` along a chain, `distances`
between two, and `intersections`.
"""
