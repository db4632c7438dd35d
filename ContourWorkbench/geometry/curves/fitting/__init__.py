"""Least-squares B-splines through ordered points: Patrikalakis 8.1.

The *joints* of a fit are its ends and corners, which it passes exactly, and a *run* lies between
two of them. The *inner* knots are the simple ones that the fit is free to choose. Together they are
the *breaks*, and a *span* lies between two breaks. *Guides* are points made up between the given
ones, so that the spline cannot swing out there; their *slack* widens the tolerance for them. A
point's *foot* is the nearest point of the spline. An *error* is a share of what is allowed, so a
fit holds if none is above one.

`spline.fit_spline` is the entry for points. `refit.refit` is that for a curve: it samples the
curve, fits the samples, and measures the result against the whole curve. The stages are:

- `corners` finds where the points turn abruptly.
- `guided_points` gives the points chord-length parameters, and makes the guides.
- `knots` adds knots until the fit holds, spreads them by error, and thins them.
- `least_squares` fits each set of knots that is tried. In turn it moves the poles, with
  `normal_equations`, and each parameter to its point's foot.
"""
