"""From geometry to Part shapes.

Lines stay lines and arcs stay arcs, and edges keep their order and direction. A *trace* is the
curve of an edge among the parameters of a surface. A *use* is an edge or face with the direction in
which a wire or shell takes it.

Large shapes are written as BREP text, since Part's own builders are slow on them or loosen their
tolerances. That has three stages:

1. The geometry chooses each curve and surface, and `brep_geometry` gives its text.
2. `wires` (for outlines), `sweeps` or `triangles` adds vertices, edges and faces to the one
   `brep.BrepWriter`, each once, so that neighbours share them.
3. The writer numbers them, and has OpenCASCADE read the text.

The rest uses Part's builders: `splines` for B-splines, `space_curves` for wires in space, `sewing`
for a patch in its hole, and `sketches` for Sketcher geometry with its constraints.
"""
