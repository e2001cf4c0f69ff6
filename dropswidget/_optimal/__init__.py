"""Optimal control. Nothing else in the package depends on this."""
