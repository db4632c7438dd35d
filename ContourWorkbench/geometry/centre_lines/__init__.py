"""The lines that a pen would follow to draw a region: its medial axis, made fit to engrave.

A *limb* is a branch of the axis, as points with radii. A *spur* is a limb that only leads into a
corner or a bump. A *junction* is where limbs come together: a fork, forks whose discs overlap, or a
corner. It draws the axis aside, so the limbs are cut back there, to *stumps*. A *bridge* joins two
stumps that continue one another. An end without a junction is *free*.

`lines.centre_lines` is the entry. The stages are:

1. `limbs` samples the axis and prunes the spurs.
2. `junctions` finds the junctions, and `bridges` joins the stumps at each.
3. `free_ends` leads the other ends to where the stroke ends.
4. `lines` follows the bridges from limb to limb, and fits lines and arcs.
"""
