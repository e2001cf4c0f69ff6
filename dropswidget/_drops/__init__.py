"""Decomposed operators, and the physics that is read from them."""
