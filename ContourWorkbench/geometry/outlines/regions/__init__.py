"""Closed outlines as the borders of regions: what lies within what, booleans and offsets.

A *loop* is a closed outline. A region lies on the left of its loops, so a border runs
counter-clockwise and a hole clockwise. Results are exact: lines stay lines and arcs stay arcs.

`offsets`, `union` and `booleans` are the entries. A boolean is a union that counts differently, and
all work in the same stages:

1. Gather *candidates*, spans among which the whole result lies. For a union those are the loops'
   own. For an offset, `circuit` closes the outlines into rounds, `raw_offset` makes their parallels
   and joins, and `shaving` drops what is plainly too near.
2. `arrangement` cuts the candidates at their intersections, into *pieces* between *nodes*. Pieces
   that coincide are *twins*.
3. Keep the pieces that border the result. No piece changes sides along its length, so one probe
   decides: its distance for an offset, and its winding number, from `nesting`, for a union.
4. `walks` links the kept pieces head to tail, and each walk becomes an outline.

`combining` reads the loops of a drawing as regions, for Combine.

`margins` names the small lengths by which these stages decide. If the pieces do not link up, it
repeats the work at another tolerance, and after that `roughness` tries without the shortest spans.

`medial_axis` finds the largest discs within a region.
"""
