"""Scenarios with `"model": "length"`."""
