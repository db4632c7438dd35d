"""What a cutter that comes from above may take from around a solid.

The *shadow* at a height is the plan of all of the solid that is higher. A cutter whose tip is at
that height must keep out of it, which takes care of overhangs, chamfers and fillets alike. The rest
is *air*, and each connected area of it is a *room*. A *floor* is a level face that looks up. A
*level* is the height of a floor, of the foot of a wall, or of the solid's underside.

- `shadows` has a solid as `shapes.read.solids` gives it, and its shadow at any height.
- `descent` follows the loops that were picked down through the levels, to where their walls end.
- `stages` turns what was picked into outlines to cut, each set with its side and its floor.
"""
