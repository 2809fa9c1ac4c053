"""Figures: the one style, and sketches of railway things."""
