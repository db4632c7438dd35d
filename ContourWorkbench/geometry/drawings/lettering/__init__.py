"""Text as lines and arcs, on a straight baseline or along an outline: Kramer VI.

A *glyph* is the shape of one character, as *contours* of Bezier curves. Its *advance* is the room
that it takes on the *baseline*. A font's lengths are in heights of its capitals.

`layout.lettering` is the entry. The stages are:

1. `files.fonts` reads the glyphs that a text needs, as a `glyphs.Typeface`.
2. `glyphs` fits each with arcs, once however often it occurs.
3. `baselines` finds the line that each row of text stands on.
4. `layout` sets each glyph on it, unbent, and `ink` unites those that overlap.
"""
