"""Planar chains of lines and arcs, which carry every planar result: Sabin 2.2.

A *span* is one line or arc, given by its ends and its *bulge factor*, tan(sweep / 4). An *outline*
is spans end to end. Points are complex numbers, and turns are positive to the left. A *fraction*
runs from 0 to 1 along one span, and a *station* is a length from the start of an outline.

- The values: `spans` holds any number of spans as arrays, and `outline` a chain of them.
- Making spans: `bulges` from other data of an arc, and `biarc` between two tangents.
- Finding points: `stations` along an outline, `nearest` to other points, and `crossings` between
  spans. That takes the close pairs from `span_index`, and solves each with `circles`.
- The same shape in other spans: `equal_parts` and `merging`.
- Nearly the same shape: `straights` without lines, and `constrainable` for a sketch's solver.
- For a CAD kernel: `edge_curves` has the line or circle of each edge, and `near_tangency` the
  joints that a sketch may constrain as tangent.

The packages build on these modules, and each may import those before it: `regions`, `rounding`,
`arc_splines`, `fitting`.
"""

from . import bulges

__all__ = ["bulges"]
