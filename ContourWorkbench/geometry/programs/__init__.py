"""Reading a G-code program back, and measuring it against the work.

The *work* is the stock, the solids and the *tasks*. A task is an operation's cutter and its
*intent*: what it is to cut, and so what it is to leave. A *finding* is a fault or a warning.
`work`, `cutters` and `findings` hold these. A *bite* is how far a cutter reaches past an obstacle.

1. `reading` splits the text into words, and `machine` obeys them, with `motion`, `arcs`, `cycles`
   and `dialects`. The result is a `program`. `mending` adds the modes and the end that it lacks.
2. `fidelity` holds it against the moves that were meant, which `comparison` pairs with its own.
   That also tells the task of each move.
3. `measuring` applies the rules about material: `rapids`, `gouges` with `reliefs`, and `holding`
   with `rings` and `scores`. All ask `machining` for moves and material, and rest on `bites` and
   `approach`, or on `slopes` for a solid's sloping faces.
4. `layout` tells whether a pocket has come to lie on a part since the two were made.

`overview` gives a program's size, its running time and a map of what it leaves, which `picture`
shades.
"""
