"""From the grey levels of a picture to outlines. Lengths are pixels, from the lower left corner.

*Ink* is what is traced, and *paper* is the rest; either may be the darker. *Coverage* is 0 on paper
and 1 in ink, whatever the light. A *border* is a closed line of equal coverage. The *softness* is
the standard deviation of the blur at the borders. A *cell* is a square of pixels.

`trace.traced` is the entry. The stages are:

1. `paper` tells ink from paper on a grid of cells, and finds the paper's level everywhere.
2. `coverage` measures each pixel between the paper and the ink near it.
3. `borders` follows the threshold between the pixels, and drops the specks.
4. `sharpening` rebuilds the corners that blur has rounded, from their `flanks`.
5. `trace` fits lines and arcs between the corners.
"""
