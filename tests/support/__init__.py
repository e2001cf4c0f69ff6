"""Helpers that the tests, the benchmarks and the gallery share."""
