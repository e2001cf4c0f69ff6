"""Homework that checks itself."""
