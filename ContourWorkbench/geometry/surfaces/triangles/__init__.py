"""Triangular Bezier patches, and the surfaces that Sabin's chapter 3 builds from them."""
