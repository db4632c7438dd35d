"""What the Curvature command draws: combs, colour maps and their legend, and the plot.

A *profile* is the curvature along one wire, and a *map* that over one face. The feature measures
them; this package only draws. A *comb* has a *tooth* at each sample, whose length shows the
curvature there.

- `view` asks the feature for its profiles or maps whenever its shape changes, and picks a display.
- `comb` draws the profiles, with marks at inflections, joints and the worst jump.
- `maps` draws colours, inflection lines or reflection lines on the faces, and `legend` the scale.
- `plot` draws the signed curvature against the station, in the task panel.
"""
