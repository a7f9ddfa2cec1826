"""Scenarios with `"model": "age"`."""
