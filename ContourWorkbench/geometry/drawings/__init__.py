"""From loose edges to chains."""
