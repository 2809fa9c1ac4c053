"""Figures: the one style, sketches of railway things, and pictures of a case."""
