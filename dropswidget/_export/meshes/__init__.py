"""Droplets as triangles, and those as pixels."""
