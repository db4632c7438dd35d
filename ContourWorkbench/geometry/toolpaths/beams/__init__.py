"""Where a laser or a plasma torch burns, and in which order. A beam has no depth, and is switched.

A *burn* is what is cut from switching the beam on to switching it off. It begins at a *pierce*,
which a *lead* keeps in the waste. The *kerf* is the width of the cut, and a tab is a *gap* in it.

`planning.plan_burns` is the entry, and `burning` holds what is asked of it. It offsets the walls by
half the kerf, cuts lines that coincide once, and orders and tabs the paths as for a mill. `pierces`
finds the leads.
"""
