"""Scenarios with `"model": "matrix"`."""
