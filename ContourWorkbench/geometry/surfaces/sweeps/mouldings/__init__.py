"""A *moulding* is one section that follows a flat rail rigidly, trimmed where it meets itself.

Each point of the section keeps its height above the rail's plane and its *depth*, the distance to
the left of the rail. So its path is an offset of the rail, and trimming is a problem in the plane.

- `carriers` cuts the rail into lines, arcs and stretches of spline, each of which carries one band.
- `joints` finds, for any depth, where one band ends and the next begins: at a seam or a mitre.
- `wavefront` moves the offset out from the rail. Bands shrink to nothing, and new mitres begin.
- `layout` joins the two sides, and refuses a moulding that runs into a distant part of itself.
- `moulding` lifts the plane into space, `rims` gives the edges across it, and `trimming` the faces.
"""
