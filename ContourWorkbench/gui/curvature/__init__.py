"""What the Curvature command draws: combs, colour maps and their legend, and the plot."""
