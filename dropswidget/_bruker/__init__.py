"""Bruker data sets and pulse programs. Nothing else in the package depends on this."""
