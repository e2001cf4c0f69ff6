"""Tensor operator bases: pure maths on arrays, with frames on the last axis."""
