"""What the document objects share."""
