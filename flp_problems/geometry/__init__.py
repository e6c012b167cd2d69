"""Rectangles on a floor: what the models with a floor share."""
