"""What the document objects have in common: how they are made, recomputed, saved and opened.

A *link* is an object with the names of its chosen elements, and a *source* is the shape that it
leads to. A *remark* is a warning that names a place. A *result* property is set by the recompute;
all others are inputs. The *format version* says which properties a saved object has, and what they
mean.

An object's life passes through these modules:

- Called: `argument_types` says what a console function takes, `properties` converts the values, and
  `sources` turns objects and selections into links.
- Made: `feature.Feature.create` adds the object, within one undo step from `documents`, which
  leaves no trace if the first recompute fails.
- Recomputed: `life_cycle` encloses the feature's `build`, which reads its sources and leaves its
  remarks through a `context.Context`. A failure empties the object and its toolpaths.
- Opened: `life_cycle` adds missing properties and migrates an older format. An object of a newer
  format keeps its shape, and is not built again.

The operations in `cam` have the same life cycle. A feature derives from `Feature` or one of these:

- `curve_feature`: the result is wires, or lines and arcs in one plane.
- `points_feature`: the input is points; `net_feature` adds a surface's control net.
- `corner_feature`: each corner has a radius, which `corner_names` keeps with it through edits.
"""
